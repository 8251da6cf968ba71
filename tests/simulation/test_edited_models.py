"""Models as people write and edit them: the right answer, or a refusal."""

import numpy as np
import pandas
import pytest

import sbml_relu as sr
from tests.support import ROOT, antimony

KINETIC = ["roadrunner", "copasi"]


@pytest.fixture
def edited(tmp_path):
    sr.write_onnx(sr.formula_network("relu(a - 2*b + 1)"), tmp_path / "f.onnx")
    sr.onnx2sbml(tmp_path / "f.onnx", tmp_path / "f.ant")

    def edit(old, new):
        text = (tmp_path / "f.ant").read_text()
        assert old in text
        (tmp_path / "edited.ant").write_text(text.replace(old, new))
        return sr.load(tmp_path / "edited.ant")

    return edit


@pytest.mark.parametrize("engine", ["exact", *KINETIC])
def test_a_species_computed_from_another(engine, tmp_path):
    crn = sr.load(antimony(tmp_path, "A + B => C; A*B | A = 1; B = 2*A; C = 0"))
    with pytest.raises(sr.InputError, match="computes B from the initial amount of A"):
        sr.run(crn, pandas.DataFrame({"A": [5]}), engine)
    ends = sr.run(crn, [[5, 2, 0], [1, 2, 0]], engine).outputs
    assert ends == pytest.approx(np.array([[3, 0, 2], [0, 1, 1]]), abs=1e-5)


@pytest.mark.parametrize("engine", KINETIC)
def test_a_constant_computed_from_a_species(engine, tmp_path):
    crn = sr.load(antimony(tmp_path, "species A, B | A => B; A | B => A; T - A | A = 1; B = 0; T = A + B"))
    assert sr.run(crn, [1, 0], engine).outputs[0] == pytest.approx([0.5, 0.5])
    with pytest.raises(sr.InputError, match="computes T"):
        sr.run(crn, [10, 0], engine)


@pytest.mark.parametrize(
    "addition",
    [
        "at time > 1: y_0_pos = y_0_pos + x_0",
        "at time > x_0: y_0_pos = 0",
        "p = 2*x_0; => y_0_pos; p*exp(-time)",
        "p' = x_1; p = 0",
    ],
)
def test_an_input_that_acts_beyond_its_rails(addition, edited):
    crn = edited("\nend", f"\n{addition}\nend")
    with pytest.raises(sr.InputError, match="reads x_"):
        sr.run(crn, [5, 1], "roadrunner")
    assert sr.simulate(crn, duration=0.5).outputs.shape[2] == len(crn.species)


@pytest.mark.parametrize("engine", ["exact", *KINETIC])
@pytest.mark.parametrize(("old", "new"), [("x_0 = 0.0", "x_0 = 1/3"), ("\nend", "\ny_1 := 2*y_0 + x_0\nend")])
def test_harmless_edits(old, new, engine, edited, tmp_path):
    crn = edited(old, new)
    assert sr.run(crn, [[5, 1], [0, 0]], engine).outputs.ravel() == pytest.approx([4, 1])
    assert sr.verify(tmp_path / "f.onnx", crn).proof == "equal"


def test_what_is_not_understood_is_not_called_different(edited, tmp_path):
    crn = edited("y_0_pos - y_0_neg", "abs(y_0_pos - y_0_neg)")
    assert sr.verify(tmp_path / "f.onnx", crn).equivalent is None


def test_names_that_change_places_are_not_proved(edited, tmp_path):
    assert sr.verify(tmp_path / "f.onnx", edited('is "a"', 'is "dose"')).equivalent
    assert "'b' where the network has 'a'" in sr.verify(tmp_path / "f.onnx", edited('is "a"', 'is "b"')).place
    iris, path = ROOT / "examples" / "iris.onnx", tmp_path / "iris.ant"
    sr.onnx2sbml(iris, path)
    path.write_text(path.read_text().replace('"setosa", "versicolor"', '"versicolor", "setosa"'))
    assert sr.verify(iris, path).equivalent is None
    path.write_text(path.read_text().replace('"versicolor", "setosa"', '"Versicolor", "Setosa"'))
    assert sr.verify(iris, path).equivalent is None


@pytest.mark.parametrize("engine", KINETIC)
@pytest.mark.parametrize("doubt", ["", "| at time > 1e30: k = 2"])
def test_traces_beside_water(engine, doubt, tmp_path):
    crn = sr.load(
        antimony(tmp_path, f"A + B + $W => C; k*A*B*W | k = 1; A = 1e-8; B = 2e-8; W = 55.5 {doubt}")
    )
    assert sr.run(crn, crn.initial, engine).outputs[0, crn.index("C")] == pytest.approx(1e-8, rel=1e-5, abs=0)
    # A falls as 1 / (2 exp(kWAt) - 1).
    expected = np.log(5.5) / 55.5e-8
    assert sr.simulate(crn, engine=engine).time_to_reach(0.9)[crn.index("C")] == pytest.approx(
        expected, rel=0.11
    )


@pytest.mark.parametrize("engine", KINETIC)
def test_a_small_output_beside_a_large_one(engine):
    crn = sr.compile_formulas("a", "min(b, c)").crn
    assert sr.run(crn, [1e6, 1e-6, 2e-6], engine).outputs[0] == pytest.approx([1e6, 1e-6], rel=1e-5, abs=0)


def test_gillespie_does_not_time_other_laws_as_mass_action(tmp_path):
    crn = sr.load(antimony(tmp_path, "A => B; 0.001*A/(5 + A) | A = 1"))
    assert sr.run(crn, [1, 0], "gillespie").outputs.tolist() == [[0, 1]]
    with pytest.raises(sr.InputError, match="mass action only"):
        sr.simulate(crn, engine="gillespie")


def test_a_misspelt_species_gets_a_notice(caplog):
    sr.run(sr.parse_crn("A + B -> C"), pandas.DataFrame({"A": [5], "BB": [7]}))
    assert "'BB' is no species" in caplog.text


@pytest.mark.parametrize("suffix", [".xml", ".ant", ".crn"])
def test_a_constant_function(suffix, tmp_path):
    sr.write_onnx(sr.Network.from_layers([[[0]]], [[5]]), tmp_path / "n.onnx")
    file = sr.onnx2sbml(tmp_path / "n.onnx", tmp_path / f"m{suffix}").file
    for engine in ("exact", *KINETIC):
        assert sr.run(file, [3], engine).outputs.tolist() == [[5]]
    assert sr.verify(tmp_path / "n.onnx", file).proof == "equal"


def test_rounding_in_onnxruntime_is_no_difference(tmp_path, caplog):
    sr.write_onnx(sr.Network.from_layers([[[1]], [[1]]], [[1e4], [-1e4]]), tmp_path / "n.onnx")
    assert sr.verify(tmp_path / "n.onnx", sr.onnx2sbml(tmp_path / "n.onnx").file).proof == "equal"
    assert "own rounding" in caplog.text


def test_new_ports_and_inputs_keep_the_guards(tmp_path):
    species = sr.load(antimony(tmp_path, "species A = 1, B, C = 0 | B = 2*A | A + B => C; A*B"))
    with pytest.raises(sr.InputError, match="computes B"):
        species.with_ports(["A"], ["C"])
    assert sr.run(species.with_ports(["A", "B"], ["C"]), [5, 10]).outputs.tolist() == [[5]]

    constant = sr.load(antimony(tmp_path, "species A = 1, D = 2, C = 0 | A => n C; A | n = D"))
    for change in (lambda: constant.with_input([1, 7, 0]), lambda: constant.with_ports(["D"], ["C"])):
        with pytest.raises(sr.InputError, match="computes"):
            change()
    assert sr.run(constant.with_ports(["A"], ["C"]), [5]).outputs.tolist() == [[10]]


def test_labelled_values_go_by_name_everywhere(tmp_path):
    iris = ROOT / "examples" / "iris.onnx"
    flower = {"petal length": 1.4, "Petal.Width": 0.2, "sepal length": 5.1, "sepal width": 3.5}
    crn, ordered = sr.compile_network(sr.read_onnx(iris)), [5.1, 3.5, 1.4, 0.2]
    for row in (pandas.Series(flower), pandas.DataFrame([flower])):
        assert sr.run(crn, row).classes == ("setosa",)
        assert sr.simulate(crn, row).input.tolist() == ordered
        assert crn.with_input(row).stored_input.tolist() == ordered
        assert sr.convert(crn, tmp_path / "m.xml", input=row).stored_input.tolist() == ordered
        assert sr.onnx2sbml(iris, tmp_path / "m.xml", input=row).crn.stored_input.tolist() == ordered
    with pytest.raises(sr.InputError, match="another input"):
        crn.with_input(pandas.Series({f"{name} (cm)": value for name, value in flower.items()}))
    assert crn.with_input(pandas.Series(ordered)).stored_input.tolist() == ordered


@pytest.mark.parametrize("ports", [[("A",)], [("A", "B", "C")], [0]])
def test_what_is_no_port(ports):
    with pytest.raises(sr.InputError, match="no port"):
        sr.parse_crn("A + B -> C").with_ports(ports, ["C"])
