import json
import subprocess
import sys

import numpy as np
import pandas
import pytest

import sbml_relu as sr
from sbml_relu.theory.bench_errors import BenchErrors
from sbml_relu.training.draws import Draws
from sbml_relu.training.reactions import Pass, Reactions
from sbml_relu.training.rounding import size_of, whole
from tests.support import DATA, ROOT, command, in_onnxruntime, needs_data

IRIS = ROOT / "examples" / "iris.csv"
QUICK = {"epochs": 250, "restarts": 1}


def measurements(alike=False):
    """Columns of unlike scales, one signed and one on a baseline, and a target that bends."""
    plain = np.random.default_rng(0).uniform(-1, 1, (400, 3))
    values = 900 * plain + np.array([0, 1800, 900]) if alike else plain * [0.01, 50, 3] + [0, 1000, 3]
    table = pandas.DataFrame(values, columns=["signed", "high", "plain"])
    return table.assign(dose=7000 + 900 * np.abs(plain[:, 0] - plain[:, 1]))


def reactions(crn):
    return [crn.equation(r) for r in range(len(crn.reactions))]


def test_iris_keeps_its_accuracy_under_errors(tmp_path, capsys):
    model = tmp_path / "iris.xml"
    options = ["--target", "species", "--budget", 30, "--epochs", 1500, "--restarts", 1, "-o", model]
    status, report, _ = command(capsys, "sbml-relu", "train", IRIS, *options)
    crn, found = sr.load(model), sr.tolerance(model, IRIS, "species")
    assert status == 0
    assert found.accuracy > 0.95
    assert f"{100 * found.ideal_accuracy:.2f} %, or {100 * found.accuracy:.2f} % with errors" in report
    assert f"{crn.products.sum():.0f} product molecules of a budget of 30" in report
    assert "No score here is a fair test" in report
    assert not crn.interface.input_encodings
    assert not {f"x_{i}_neg" for i in range(4)} & set(crn.species)


@pytest.mark.parametrize("rescale", [False, True])
@pytest.mark.parametrize("task", ["classification", "regression"])
def test_the_onnx_gives_the_same_reactions(task, rescale, tmp_path):
    table = measurements(alike=not rescale)
    if task == "classification":
        table["dose"] = pandas.qcut(table["dose"], 3, labels=["low", "middle", "top"]).astype(str)
    result = sr.train(table, "dose", budget=25, rescale=rescale, output=tmp_path / "n.onnx", **QUICK)
    crn = sr.load(sr.onnx2sbml(tmp_path / "n.onnx").file)
    assert reactions(crn) == reactions(result.crn)
    assert crn.initial == pytest.approx(result.crn.initial, abs=1e-9)
    assert crn.products.sum() == result.product_molecules <= 25
    assert not (crn.products.data % 1).any()
    assert crn.reactants.sum(axis=1).max() <= 2
    verdict = sr.verify(tmp_path / "n.onnx", crn)
    assert verdict.equivalent
    assert verdict.proof
    offsets = [encoding.offset != 0 for encoding in crn.interface.input_encodings]
    assert offsets[:2] == [True, rescale]
    # Values below all that training saw are taken too.
    rows = np.float32(
        table.iloc[:20, :3].to_numpy() - table.std(numeric_only=True).to_numpy()[:3] * [2, 1, 0]
    )
    assert sr.run(crn, rows).outputs == pytest.approx(in_onnxruntime(tmp_path / "n.onnx", rows), 1e-5, 1e-3)


@pytest.mark.parametrize("size", [{"budget": 30}, {"hidden": 6}])
def test_rescaling_learns_raw_columns(size):
    table = measurements()
    result = sr.train(
        table, "dose", **size, rescale=True, holdout=0.25, epochs=300, restarts=1 if "budget" in size else 4
    )
    assert result.holdout_score < 0.3 * table["dose"].std()
    assert not (result.crn.products.data % 1).any()
    assert "on 100 rows that it never saw" in str(result)


def test_an_outputs_bias_counts_as_pipetted():
    # With the sum's own coefficients, the output needs no bias at all.
    rows = np.random.default_rng(0).uniform(0, 10, (300, 3))
    result = sr.train(rows, rows.sum(axis=1), budget=3, spread=0.2, loss=0, epochs=400, restarts=1)
    assert reactions(result.crn) == [f"x_{i}_pos -> y_0_pos" for i in range(3)]
    assert result.training_score < 0.5


def test_one_wild_value_does_not_set_a_scale(caplog):
    flowers = pandas.read_csv(IRIS)
    flowers.loc[3, ["petal length", "petal width"]] = -9999
    assert sr.train(flowers, "species", budget=20, rescale=True, **QUICK).scores_with_errors["training"] > 0.9
    assert "petal length is -9999 in one row" in caplog.text


def test_a_target_that_no_reaction_helps_with():
    rows, targets = np.split(np.random.default_rng(0).standard_normal((200, 3)), [2], axis=1)
    result = sr.train(rows, 0.003 + 1e-4 * targets[:, 0], budget=20, **QUICK)
    assert result.training_score < 1.2e-4
    assert "No reaction was worth its molecules" in str(result)


@pytest.mark.slow
def test_without_errors_a_simple_function_is_found_exactly():
    rows = np.random.default_rng(0).standard_normal((500, 3))
    targets = np.abs(rows[:, 0]) + rows[:, 1]
    result = sr.train(rows, targets, budget=20, spread=0, loss=0, epochs=500, restarts=2)
    assert result.training_score < 0.02


def test_held_out_rows_take_no_part_in_training():
    # Labels without any meaning can only be learned by heart.
    random = np.random.default_rng(0)
    rows, labels = random.random((80, 60)), np.repeat(["a", "b"], 40)
    result = sr.train(rows, labels, budget=200, holdout=0.5, **QUICK)
    assert result.training_score > 0.95
    assert result.holdout_score < 0.75


def test_training_under_a_leak_withstands_it():
    blind, aware = (sr.train(IRIS, "species", budget=20, leak=leak, **QUICK) for leak in (0, 2))
    assert (
        aware.scores_with_errors["training"] > 0.1 + sr.tolerance(blind.crn, IRIS, "species", leak=2).accuracy
    )


@pytest.mark.parametrize("budget", [3, 4, 7, 10**15])
def test_any_budget_is_kept(budget):
    result = sr.train(IRIS, "species", 6, budget=budget, epochs=60, restarts=2)
    assert result.crn.products.sum() <= budget


def test_a_seed_gives_one_file(tmp_path):
    for name, seed in (("a", 1), ("b", 1), ("c", 2)):
        sr.train(
            IRIS, "species", budget=20, output=tmp_path / f"{name}.crn", seed=seed, epochs=20, restarts=2
        )
    first, again, other = ((tmp_path / f"{name}.crn").read_bytes() for name in "abc")
    assert first == again != other


def test_rounding_drops_the_weakest_molecules_first():
    latent = [np.float32([[[2.6, -0.9], [0.2, 0.55]]]), np.float32([[[-1.7, 1.0]]])]
    assert [level.tolist() for level in whole(latent, 99)] == [[[[3, -1], [0, 1]]], [[[-2, 1]]]]
    assert [level.tolist() for level in whole(latent, 6)] == [[[[2, -1], [0, 0]]], [[[-2, 1]]]]
    assert size_of(whole(latent, 1)) == 1


def test_gradients_are_those_of_the_tubes():
    random = np.random.default_rng(0)
    networks = Reactions.drawn(1, [3, 4, 2, 2], np.zeros((2, 1), np.float32), random)
    inputs, slope = random.random((3, 40), np.float32), random.standard_normal((1, 2, 40), np.float32)
    draws = Draws(BenchErrors(0.1, 0.2), inputs, 8, 40, 5, random)

    def tubes():
        draws.random = np.random.default_rng(1)
        return Pass(networks, networks.latent, inputs, draws, 0.0, np.float32([[1], [2]]))

    for array, gradient in zip(networks.parameters, tubes().gradients(slope)[0], strict=True):
        step, sums = 2e-4 * random.standard_normal(array.shape, np.float32), []
        for factor in (1, -2):
            array += factor * step
            sums.append(np.sum(tubes().outputs * slope, dtype=float))
        array += step
        assert (sums[0] - sums[1]) / 2 == pytest.approx(np.sum(gradient * step), rel=0.03, abs=2e-5)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"budget": 2}, "too small to give each class a score"),
        ({"budget": 0}, "budget of 0"),
        ({"budget": 2.5}, "whole number"),
        ({"budget": None}, "size is missing"),
        ({"sparsity": 0.5}, "for ternary networks"),
        ({"holdout": 20}, "shares"),
        ({"holdout": 0.001}, "too few to test on"),
        ({"loss": 10}, "5 % is 0.05"),
        ({"target": None}, "nothing to learn from"),
        ({"input_range": (0, 1)}, "where to sample"),
        ({"output": "model.txt"}, "end it in .onnx"),
    ],
)
def test_refusals(options, cause):
    with pytest.raises(sr.InputError, match=cause):
        sr.train(**{"data": IRIS, "target": "species", "budget": 30, **options})


def test_a_baseline_gets_a_warning(caplog):
    sr.train(pandas.read_csv(IRIS).iloc[:, :4] + 100, np.arange(150) // 50, budget=9, epochs=1, restarts=1)
    assert "takes that baseline off" in caplog.text


@pytest.mark.slow
@needs_data
def test_virus_meets_its_aim_with_default_settings(tmp_path, capsys):
    training, test = (DATA / "datasets" / f"virus_{part}.csv" for part in ("train", "test"))
    target, model = pandas.read_csv(test).columns[-1], tmp_path / "virus.xml"
    command(
        capsys, "sbml-relu", "train", training, "--target", target, "--budget", 80, "--rescale", "-o", model
    )
    printed = command(
        capsys, "sbml-relu", "tolerance", model, "--inputs", test, "--target", target, "--json"
    )[1]
    assert json.loads(printed)["accuracy"] >= 0.91


@pytest.mark.slow
@needs_data
def test_digits_meet_their_aim_in_a_short_run():
    digits = np.load(DATA / "datasets" / "mnist14.npz")
    result = sr.train(digits["train_x"].reshape(60_000, -1), digits["train_y"], budget=500, epochs=30)
    table = pandas.DataFrame(digits["test_x"].reshape(10_000, -1)).add_prefix("x_").assign(y=digits["test_y"])
    assert result.product_molecules <= 500
    assert sr.tolerance(result.crn, table, "y").accuracy >= 0.94


@pytest.mark.slow
def test_the_example(tmp_path):
    script = [sys.executable, ROOT / "examples" / "budget.py", "--epochs=300", "--folder", tmp_path]
    subprocess.run(script, check=True, capture_output=True)
    assert sr.tolerance(tmp_path / "iris_budget.xml", IRIS, "species").accuracy > 0.95
    assert (tmp_path / "iris_budget.png").exists()
