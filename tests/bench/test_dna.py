"""The fuel, the strand-level model, the summary and the files of `dna`."""

import itertools
import json
import os
import re
import subprocess
import sys
import zipfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas
import pytest

import sbml_relu as sr
from tests.bench.circuits import FLOWERS, formula, iris, random_crn
from tests.support import ROOT, command

VIRGINICA = [6.3, 2.8, 5.1, 1.5]


def declared(path):
    """Each complex of a .pil file with its strands and its nM, and the length of each domain."""
    text, complexes = path.read_text("utf-8"), {}
    for name, kernel, amount in re.findall(r"^(\w+) = (.*) @initial (\S+) nM$", text, re.M):
        opened, strands = [], [[]]
        for word in kernel.split():
            if word == "+":
                strands.append([])
            else:
                opened += [word[:-1]] * word.endswith("(")
                strands[-1].append(opened.pop() + "*" if word == ")" else word.rstrip("("))
        complexes[name] = list(map(tuple, strands)), float(amount)
    return complexes, {name: int(size) for name, size in re.findall(r"^length (\w+) = (\d+)$", text, re.M)}


def end_state(strands, duration=1e9):
    course = sr.simulate(strands, duration=duration)
    return dict(zip(strands.species, course.states[0, -1], strict=True))


def test_the_summary_counts_what_the_file_holds(tmp_path):
    circuit = sr.dna(iris(), [tmp_path / "c.pil", tmp_path / "mix.csv"], input=VIRGINICA, unit="5nM")
    complexes, lengths = declared(tmp_path / "c.pil")
    strands = {strand for own, _ in complexes.values() for strand in own}
    assert (circuit.gates, circuit.fuels, circuit.strands) == (11, 25, len(strands))
    assert circuit.longest_strand == max(sum(lengths[d.rstrip("*")] for d in own) for own in strands) == 160
    assert circuit.total_dna == pytest.approx(sum(len(own) * amount for own, amount in complexes.values()))
    assert [complexes[f"x_{i}_pos"][1] for i in range(4)] == pytest.approx(5 * np.array(VIRGINICA))
    assert "suffices for the given input" in (tmp_path / "c.pil").read_text("utf-8")
    mix = pandas.read_csv(tmp_path / "mix.csv").set_index("name")
    assert dict(mix["nM"][mix["nM"] > 0]) == {name: nm for name, (_, nm) in complexes.items() if nm}
    assert mix["role"].value_counts().to_dict() == {"fuel": 25, "input": 8, "bias": 6}


def test_every_flower_gets_its_class_from_the_strands(tmp_path, capsys):
    sr.save(iris(), model := tmp_path / "iris.xml")
    status, out, err = command(
        capsys, "sbml-relu", "dna", model, "--inputs", FLOWERS, "-o", tmp_path / "c.xml", "--json"
    )
    summary = json.loads(out)
    assert (status, err, summary["covers"]) == (0, "", "the 150 rows of iris.csv")
    assert 0 < summary["median_hours_to_settle"] < summary["hours_to_settle"] < 10
    strands, exact = sr.run(tmp_path / "c.xml", FLOWERS, "roadrunner"), sr.run(model, FLOWERS)
    assert strands.classes == exact.classes
    np.testing.assert_allclose(strands.outputs, exact.outputs, atol=1e-6)


@pytest.mark.parametrize("suffix", [".ant", ".crn", ".omex", pytest.param(".cps", marks=pytest.mark.slow)])
def test_other_formats(suffix, tmp_path):
    sr.dna(iris(), path := tmp_path / f"c{suffix}", input=VIRGINICA)
    engine = "copasi" if suffix == ".cps" else "roadrunner"
    outputs = sr.run(path, [VIRGINICA], engine).outputs
    np.testing.assert_allclose(outputs, sr.run(iris(), [VIRGINICA]).outputs, atol=1e-5)


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("min(a, b)", [[2, 2], [0, 0], [-1, -1], [1e-3, 50], [50, 1e-3]]),
        ("relu(a - b)", [[3, 3], [3, 3.0001], [-2, 1]]),
        ("19/6 * x", [[1], [-7.3]]),
        ("abs(a - 3/7 * b) + max(a, 1)", [[3, 7], [1, 0], [-2, 5]]),
    ],
)
def test_ties_halvings_and_loops_end_where_the_model_does(text, rows):
    crn = formula(text)
    outputs = sr.run(sr.dna(crn, inputs=rows).crn, rows, "roadrunner").outputs
    np.testing.assert_allclose(outputs, sr.run(crn, rows).outputs, atol=1e-4)


@pytest.mark.parametrize("seed", [pytest.param(n, marks=[pytest.mark.slow] * (n > 4)) for n in range(40)])
def test_random_circuits_use_the_fuel_foretold(seed):
    crn = random_crn(seed)
    circuit = sr.dna(crn)
    end = end_state(circuit.crn)
    for reaction, use in circuit.use.items():
        left = sum(end.get(f"{kind}_{reaction}", 0) for kind in ("fuel_G", "fuel_L", "held"))
        assert circuit.fuel[reaction] - left == pytest.approx(use, abs=0.01)
        assert circuit.fuel[reaction] >= 2 * use * (1 - 1e-9)
    held = dict(re.findall(r"(\w+) in (held_\w+)", " ".join(circuit.warnings)))
    amounts = [end[name] + end.get(held.get(name), 0) for name in crn.species]
    np.testing.assert_allclose(amounts, 10 * sr.run(crn, [crn.initial]).outputs[0], atol=0.01)


def test_the_hours_are_those_of_roadrunner():
    circuit = sr.dna(iris(), input=VIRGINICA)
    course = sr.simulate(circuit.crn)
    assert circuit.hours_to_decision == pytest.approx(course.decision[1] / 3600, rel=0.11)
    assert circuit.hours_to_settle == pytest.approx(course.time_to_reach(0.99).max() / 3600, rel=0.11)
    assert sr.dna(iris(), input=VIRGINICA, unit="1nM").hours_to_settle == pytest.approx(
        10 * circuit.hours_to_settle, rel=0.11
    )


def test_a_circuit_too_slow_to_wait_for_says_so():
    circuit = sr.dna(formula("min(a, b)"), input=[1, 1], unit="1fM")
    assert circuit.hours_to_decision is None
    assert "over 100,000 hours" in str(circuit)


def test_an_output_that_is_used_up_is_not_held_by_its_gate():
    circuit = sr.dna(sr.modules.single_rail_maximum(), input=[2, 5])
    assert sr.run(circuit.crn, [[2, 5]], "roadrunner").outputs[0] == pytest.approx([5])


def test_outputs_that_a_gate_would_hide_are_not_offered():
    crn = sr.parse_crn("A -> P; B -> N; P + N -> ").with_ports(["A", "B"], [("P", "N")])
    circuit = sr.dna(crn, input=[5, 2])
    assert circuit.crn.declared_ports is None
    assert "P in held_r_2" in circuit.warnings[0]
    end = end_state(circuit.crn)
    assert end["P"] < 29 < end["P"] + end["held_r_2"] == pytest.approx(30)


def test_the_fuel_for_a_range_covers_all_of_it():
    crn = formula("abs(a - 2 * b) + min(a, 1/3 * c) - relu(c - b)", input_range=[(-2, 3), (0, 4), (-5, -1)])
    whole = sr.dna(crn)
    assert whole.covers == "all inputs in the range -2:3 (x_0), 0:4 (x_1), -5:-1 (x_2)"
    assert not whole.warnings
    grid = list(itertools.product(*(np.linspace(*ends, 4) for ends in crn.interface.input_range)))
    for reaction, use in sr.dna(crn, inputs=grid).use.items():
        assert use <= whole.use[reaction] * (1 + 1e-12)


def test_without_any_input_a_range_is_assumed_and_stated():
    circuit = sr.dna(iris())
    assert "range -10:10" in circuit.covers
    assert "`input` or `inputs`" in circuit.warnings[0]
    corners = list(itertools.product([-10, 10], repeat=4))
    assert sr.run(circuit.crn, corners, "roadrunner").classes == sr.run(iris(), corners).classes
    assert sr.dna(formula("2 * x", input_range=(100, np.inf))).covers.endswith("100:110")
    assert sr.dna(formula("2 * x"), fuel="1uM").covers.endswith("-50:50")
    assert sr.dna(iris(input=VIRGINICA)).covers == "the stored input (6.3, 2.8, 5.1, 1.5)"


def test_fuel_that_would_run_out_is_refused(tmp_path):
    with pytest.raises(sr.InputError, match=r"gate of r_8 \(M_0 \+ I_0_neg .* 112.5\d* nM.*230nM"):
        sr.dna(iris(), tmp_path / "c.pil", inputs=FLOWERS, fuel="112nM")
    assert not list(tmp_path.iterdir())
    rows = pandas.read_csv(FLOWERS).to_numpy()[::10, :4].astype(float)
    barely = sr.dna(iris(), inputs=FLOWERS, fuel="0.113 uM")
    assert "r_8 is nearly used up" in barely.warnings[0]
    assert sr.run(barely.crn, rows, "roadrunner").classes == sr.run(iris(), rows).classes


@pytest.mark.parametrize(
    ("text", "enough", "too_much", "fuel"),
    [("2 * x", [1.99], [2.01], "fuel_G_"), ("A + B -> C", [1.99, 500], [2.01, 500], "fuel_L_")],
)
def test_a_run_that_empties_a_gate_gives_no_answer(text, enough, too_much, fuel, tmp_path, capsys):
    crn = sr.parse_crn(text).with_ports(["A", "B"], ["C"]) if "->" in text else formula(text)
    sr.dna(crn, path := tmp_path / "c.xml", input=np.ones(len(enough)))
    for row in (enough, enough[::-1]):
        assert sr.run(path, [row], "roadrunner").outputs == pytest.approx(sr.run(crn, [row]).outputs)
    for row in (too_much, too_much[::-1]):
        with pytest.raises(sr.NotSettledError, match=f"Row 2: The 20 nM of {fuel}r_0 ran out"):
            sr.run(path, [enough, row], "roadrunner")
    status, _, err = command(capsys, "sbml-relu", "simulate", path, "--input", ",".join(map(str, too_much)))
    assert status == 1
    assert "ran out" in err


def test_no_rows_are_missed_in_a_long_table():
    rows = np.ones((400_000, 1))
    rows[-7] = 5
    assert sr.dna(formula("2 * x"), input=[1], inputs=rows).use == {"r_0": 50, "r_1": 0}


def test_the_input_in_the_tube_is_covered_beside_the_rows():
    assert max(sr.dna(formula("2 * x"), input=[9], inputs=[[1]]).use.values()) == 90
    assert max(sr.dna(formula("2 * x", input=[9]), inputs=[[1]]).use.values()) == 90


def test_units_scales_and_offsets(tmp_path):
    crn = formula("relu(a - b)")
    encodings = {"input_encodings": (sr.Encoding(0.5, 100),) * 2, "output_encodings": (sr.Encoding(0.5, -1),)}
    ports = replace(crn.ports, interface=replace(crn.interface, **encodings))
    crn = replace(crn, declared_ports=ports).with_unit("2nM")
    circuit = sr.dna(crn, tmp_path / "c.pil", input=[107, 104])
    assert declared(tmp_path / "c.pil")[0]["x_0_pos"][1] == 7
    assert "x_0_pos - x_0_neg = (value - 100) * 1 nM" in (tmp_path / "c.pil").read_text("utf-8")
    assert sr.run(circuit.crn, [[107, 104]], "roadrunner").outputs[0] == pytest.approx([2])
    assert sr.dna(crn, input=[107, 104], unit="4nM").use == {n: 2 * use for n, use in circuit.use.items()}
    assert sr.dna(crn.with_unit("1000molecules"), input=[107, 104]).unit == 10


def test_names_stay_distinct(tmp_path):
    crn = sr.parse_crn("X -> 3 A + A__1 + fuel_G_r_0 + released_r_0; X @i 1")
    end = end_state(sr.dna(crn, tmp_path / "c.pil").crn)
    names = re.findall(r"^(?:length )?(\w+) =", (tmp_path / "c.pil").read_text("utf-8"), re.M)
    assert len(names) == len(set(names))
    assert [end[name] for name in crn.species] == pytest.approx([0, 30, 10, 10, 10], abs=1e-6)


def test_long_strands_point_to_shorter_lists():
    assert "`max_products` 9" in sr.dna(sr.parse_crn("X -> 10 Y; X @i 1")).warnings[0]
    fitting = sr.dna(sr.parse_crn("X -> 9 Y; X @i 1"))
    assert (fitting.longest_strand, fitting.warnings) == (200, ())
    assert sr.dna(iris(input_range=(0, 8), max_products=3)).longest_strand == 80


@pytest.mark.parametrize(
    ("make", "options", "message"),
    [
        (lambda: formula("0.3 * x", stoichiometry="real"), [], "fractional .* --stoichiometry bimolecular"),
        (
            lambda: formula("x / 3", stoichiometry="integer"),
            [],
            "two molecules .* --stoichiometry bimolecular",
        ),
        (lambda: sr.parse_crn("A -> B; A -> C"), [], "compete"),
        (lambda: sr.parse_crn("A -> 2000000 B"), [], "limit is 1,000,000.*--max-products"),
        (iris, ["--fuel", "1000molecules"], "--fuel, which is a concentration"),
        (iris, ["--fuel", "0nM"], "--fuel, which is a concentration"),
        (iris, ["--unit", "10"], "--unit, which is a concentration"),
        (iris, ["--input", "1,2"], "takes 4 input values"),
        (iris, ["--input", "1e300,1,1,1"], "smaller inputs"),
        (lambda: iris(input_range=(0, 8)), ["--input", "9,1,1,1"], "outside the range"),
        (iris, ["-o", "circuit.png"], r"End it in \.pil"),
    ],
)
def test_refusals(make, options, message, tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    sr.save(make(), "model.xml")
    status, out, err = command(capsys, "sbml-relu", "dna", "model.xml", "-o", "c.pil", *options)
    assert (status, out) == (2, "")
    assert re.search(message, err, re.DOTALL)
    assert [path.name for path in tmp_path.iterdir()] == ["model.xml"]


def test_the_model_is_neither_replaced_nor_a_network(tmp_path):
    sr.save(iris(), model := tmp_path / "model.xml")
    with pytest.raises(sr.InputError, match="would replace an input"):
        sr.dna(model, model)
    with pytest.raises(sr.InputError, match="the model comes first"):
        sr.dna("circuit.pil", model)
    with pytest.raises(sr.InputError, match="Give values as `input`"):
        sr.dna(model, VIRGINICA)
    with pytest.raises(sr.InputError, match="holds one `input`"):
        sr.dna(model, input=[VIRGINICA] * 2)
    with pytest.raises(sr.InputError, match="onnx2sbml"):
        sr.dna(ROOT / "examples" / "iris.onnx")


@pytest.mark.slow
@pytest.mark.parametrize("suffix", [".omex", ".cps"])
def test_a_large_ready_to_run_file_runs_long_enough(suffix, tmp_path):
    crn = formula(" + ".join(f"min(a / 2, b + {n})" for n in range(12)), optimize="none")
    circuit = sr.dna(crn, path := tmp_path / f"c{suffix}", input=[9, 1])
    assert len(circuit.crn.species) > 200
    if suffix == ".omex":
        with zipfile.ZipFile(path) as archive:
            text = "".join(archive.read(name).decode() for name in archive.namelist() if "sedml" in name)
        # The archive raises all rate constants, to shorten its course.
        pace = float(re.search(r'k_0\S* newValue="(.*?)"', text)[1]) / circuit.crn.rates[0]
        duration = pace * max(map(float, re.findall(r'outputEndTime="(.*?)"', text)))
    else:
        duration = float(
            re.search(r'name="Values" type="string" value=".*?(\S+?)\s*"', path.read_text("utf-8"))[1]
        )
    outputs = sr.simulate(path, duration=duration).outputs[0, -1]
    assert outputs == pytest.approx(sr.run(crn, [[9, 1]]).outputs[0], rel=1e-4)


@pytest.mark.slow
def test_from_a_table_to_a_circuit(tmp_path):
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    subprocess.run(["sh", ROOT / "examples" / "dna.sh"], cwd=tmp_path, env=environment, check=True)
    classes = sr.run(tmp_path / "circuit.xml", FLOWERS, "roadrunner").classes
    assert classes == sr.run(tmp_path / "model.xml", FLOWERS).classes
    assert (pandas.read_csv(FLOWERS)["species"] == list(classes)).mean() > 0.9
