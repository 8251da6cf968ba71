import inspect
import json
from dataclasses import replace

import numpy as np
import pandas
import pytest

import sbml_relu as sr
from sbml_relu import cli
from sbml_relu.core.sparse import scaled_rows
from sbml_relu.theory.tubes import Tubes
from tests.support import DATA, ROOT, command, needs_data, random_onnx

IRIS = ROOT / "examples" / "iris.csv"
LOOP = "A + B -> C|C -> A + Y"
HAND_WRITTEN = {
    "loop with two reactants": (LOOP, {"A": 0.3, "B": 2}),
    "loop that never starts": (LOOP, {"B": 2}),
    "catalysts": ("A + K -> 2 Y + K|B + L -> Y + L|Y + Z -> W", {"A": 1, "K": 0.5, "B": 2, "Z": 1.5}),
    "third order": ("2 A + B -> 3 C|C + D -> Y", {"A": 3, "B": 2, "D": 5}),
}


def written(text, **amounts):
    crn = sr.parse_crn(text.replace("|", "\n"))
    return replace(crn, initial=[amounts.get(name, 0) for name in crn.species])


@pytest.fixture(scope="module")
def iris():
    return sr.compile_network(sr.read_onnx(ROOT / "examples" / "iris.onnx"))


@pytest.fixture(params=[*HAND_WRITTEN, "real", "bimolecular"])
def model(request, tmp_path):
    if request.param in HAND_WRITTEN:
        text, amounts = HAND_WRITTEN[request.param]
        return written(text, **amounts)
    random_onnx(tmp_path / "n.onnx", 1, "rational", [2, 3, 2])
    return sr.compile_network(
        sr.read_onnx(tmp_path / "n.onnx"), stoichiometry=request.param, input=[0.7, -1.3]
    )


@pytest.mark.parametrize("leak", [0, 0.05])
def test_tubes_end_where_roadrunner_takes_a_perturbed_copy(model, leak):
    random, count = np.random.default_rng(0), len(model.reactions)
    start = model.initial * np.exp(0.2 * random.standard_normal(len(model.species)))
    shares, leaked = 1 - 0.3 * random.random(count), leak * random.random(count)
    made = model.flow.produced
    copy = sr.CRN(
        model.species,
        model.reactions,
        model.reactants,
        model.products - made + scaled_rows(made, shares),
        start + made.T @ leaked,
    )
    simulator = sr.to_roadrunner(copy)
    simulator.simulate(times=[0, *np.logspace(0, 9, 10)])
    ends = Tubes(model).ends(start[:, None], shares[:, None], leaked[:, None])[:, 0]
    assert ends == pytest.approx([simulator[f"[{name}]"] for name in model.species], abs=1e-4)


def test_a_loop_that_turns_a_million_times():
    crn = written(LOOP, A=1e-6, B=1)
    ends = Tubes(crn).ends(np.tile(crn.initial[:, None], 2), np.array([[1, 1 - 1e-5], [1, 1]]), None)
    assert ends[crn.index("Y")] == pytest.approx([1, 0.1], rel=1e-4)


def test_slopes_are_those_of_small_errors(model):
    tubes, step = Tubes(model), 1e-6
    weights = np.random.default_rng(0).standard_normal((len(model.species), 1))
    start, each = model.initial[:, None], np.eye(len(model.reactions))
    of_starts, of_shares, _ = tubes.slopes(start, weights)
    base = weights.T @ tubes.ends(start, None, None)
    more = tubes.ends(start * (1 + step * np.eye(len(start))), None, None)
    less = tubes.ends(np.tile(start, len(each)), 1 - step * each, None)
    assert (weights.T @ more - base)[0] / step == pytest.approx(of_starts[:, 0], abs=1e-4)
    assert (base - weights.T @ less)[0] / step == pytest.approx(of_shares[:, 0], abs=1e-4)


@pytest.mark.parametrize(
    ("errors", "shift", "error"),
    [
        ({"spread": 0.2}, 6 * (np.exp(0.02) - 1), 6 * np.sqrt(np.exp(0.08) - 2 * np.exp(0.02) + 1)),
        ({"loss": 0.3}, -0.9, 1.8 / np.sqrt(3)),
        ({"leak": 0.5}, 0.5, 1 / np.sqrt(3)),
    ],
)
@pytest.mark.parametrize("unit", [None, "10nM", "2molecules"])
def test_each_error_has_its_stated_distribution(errors, shift, error, unit):
    crn = written("X -> 2 Y").with_ports(["X"], ["Y"])
    found = sr.tolerance(crn.with_unit(unit) if unit else crn, [[3]], **{"spread": 0, "loss": 0, **errors})
    assert (found.rows, found.trials, found.agreement) == (1, 10_000, None)
    assert found.by_output[0]["shift"] == pytest.approx(shift, abs=0.04)
    assert found.output_error == pytest.approx(error, rel=0.03)
    (culprit,) = found.species + found.reactions
    assert culprit["effect"] == pytest.approx(error, rel=0.05)


def test_intervals_cover_the_truth():
    # The first output leads by one standard deviation of the difference of the logarithms.
    crn = written("A -> Y|B -> Z").with_ports(["A", "B"], ["Y", "Z"])
    row = [[np.exp(0.1 * np.sqrt(2)), 1]]
    truth = {"agreement": 0.841345, "output_error": np.sqrt(np.mean(np.square(row)) * 0.010176)}
    runs = [sr.tolerance(crn, row, spread=0.1, loss=0, trials=300, seed=seed) for seed in range(100)]
    for name, value in truth.items():
        assert 88 <= sum(run.intervals[name][0] <= value <= run.intervals[name][1] for run in runs) < 100


def test_no_errors_change_nothing(iris):
    found = sr.tolerance(iris, IRIS, "species", spread=0, loss=0)
    assert (found.agreement, found.output_error, found.species, found.by_kind) == (1, 0, (), {})
    assert found.accuracy == pytest.approx(sr.run(iris, IRIS, target="species").score.accuracy)


def test_the_worst_kind_and_species_come_first():
    crn = written("A -> Y|B -> 5 Y").with_ports(["A", "B"], ["Y"])
    table = pandas.DataFrame({"A": [1, 2], "B": [1, 2], "dose": [6, 13]})
    found = sr.tolerance(crn, table, "dose", spread=0.01, loss=0.2)
    assert list(found.by_kind) == ["loss", "spread"]
    assert [species["id"] for species in found.species] == ["B", "A"]
    assert found.reactions[0]["description"] == "B -> 5 Y"
    assert found.target_error > found.ideal_target_error == pytest.approx(np.sqrt(0.5))
    assert f"target error  {found.target_error:.3g}" in str(found)


def test_the_command(iris, tmp_path, capsys):
    sr.save(iris, model := tmp_path / "iris.xml")
    arguments = ["tolerance", model, "--inputs", IRIS, "--target", "species", "--trials", 10, "--seed", 3]
    status, text, _ = command(capsys, "sbml-relu", *arguments, "--plot", tmp_path / "t.svg")
    found = json.loads(command(capsys, "sbml-relu", *arguments, "--json")[1])
    assert status == 0
    assert found["accuracy"] == sr.tolerance(iris, IRIS, "species", trials=10, seed=3).accuracy
    assert found["accuracy"] != sr.tolerance(iris, IRIS, "species", trials=10).accuracy
    assert 0.5 < found["accuracy"] < found["ideal_accuracy"] <= 1
    assert f"{100 * found['agreement']:.2f} %" in text
    assert "loss alone" in (tmp_path / "t.svg").read_text()


@pytest.mark.parametrize("name", ["tolerance", "train"])
def test_commands_and_functions_have_the_same_default_errors(name):
    options = {option.name: option.default for option in cli._commands.commands[name].params}
    parameters = inspect.signature(getattr(sr, name)).parameters
    assert all(options[kind] == parameters[kind].default for kind in ("spread", "loss", "leak"))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"spread": 5}, "5 % is 0.05"),
        ({"loss": -0.1}, "loss of -0.1"),
        ({"leak": float("nan")}, "leak of nan"),
        ({"trials": 0}, "0 trials"),
        ({"trials": 10**9}, "the limit is"),
        ({"seed": -1}, "seed"),
        ({"plot": "t.txt"}, "picture format"),
        ({"target": "colour"}, "no column 'colour'"),
        ({"target": ["setosa"] * 150}, "name of"),
        ({"inputs": np.zeros((0, 4))}, "no rows"),
        ({"model": written("A -> B|A -> C")}, "compete"),
    ],
)
def test_refusals(iris, options, cause):
    with pytest.raises(sr.InputError, match=cause):
        sr.tolerance(**{"model": iris, "inputs": IRIS, **options})


@pytest.mark.slow
@needs_data
def test_the_papers_digits_fall_through_loss():
    digits = np.load(DATA / "datasets" / "mnist14.npz")
    pixels = digits["test_x"].reshape(10_000, -1) / 1020
    table = pandas.DataFrame(pixels - pixels.mean(axis=0)).add_prefix("x_").assign(digit=digits["test_y"])
    crn = sr.compile_network(sr.read_onnx(DATA / "paper" / "mnist.onnx"), optimize="paper")
    found = sr.tolerance(crn, table, "digit")
    assert found.ideal_accuracy == 0.9391
    assert 0.6 < found.accuracy < 0.7
    assert next(iter(found.by_kind)) == "loss"
