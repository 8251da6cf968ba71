from fractions import Fraction

import numpy as np
import pytest

import sbml_relu as sr
from sbml_relu import modules

ROWS = np.random.default_rng(0).normal(0, 3, (50, 3))
A, B, C = ROWS.T


@pytest.mark.parametrize("stoichiometry", ["real", "integer", "bimolecular"])
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "min(max(a, 19/6*b), c - 5/7) + abs(a)/3",
            np.minimum(np.maximum(A, 19 / 6 * B), C - 5 / 7) + abs(A) / 3,
        ),
        ("clip(a - -b, -1, 2.5) * 2 - relu(+c) / -4", np.clip(A + B, -1, 2.5) * 2 + np.maximum(C, 0) / 4),
        ("max(lambda, time, 1e-1 * é, 0.125)", np.maximum(np.max([A, B, C / 10], axis=0), 0.125)),
        ("a - a + 0*b + c/1009 + max(1, 2)", C / 1009 + 2),
        ("clip(a, b, c)", np.clip(A, B, C)),
    ],
)
def test_formulas_are_exact(text, expected, stoichiometry):
    crn = sr.compile_formulas(text, stoichiometry=stoichiometry).crn
    assert crn.bits is None
    assert sr.run(crn, ROWS).outputs[:, 0] == pytest.approx(expected, abs=1e-11)


def test_inputs_by_first_appearance_and_named_outputs():
    network = sr.formula_network("max(z, 2*k)", "gap = abs(a - z)")
    assert (network.interface.inputs, network.interface.outputs) == (("z", "k", "a"), ("y_0", "gap"))
    assert network([1, 2, 5]).tolist() == [[4, 4]]


def test_python_operators():
    a, b, c = map(sr.variable, "abc")
    network = sr.formula_network(
        sr.minimum(sr.maximum(a, 19 / 6 * b), c - Fraction(5, 7)) + abs(a) / 3, 1 - sr.clip(-b, 0, 1)
    )
    text = sr.formula_network("min(max(a, 19/6*b), c - 5/7) + abs(a)/3")
    assert network(ROWS) == pytest.approx(np.column_stack([text(ROWS), 1 - np.clip(-B, 0, 1)]))
    with pytest.raises(sr.InputError, match=r"sbml_relu\.minimum"):
        max(a, b)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a*b", "product of two signals"),
        ("1/a", "division by a signal"),
        ("a/(1-1)", "divides by zero"),
        ("a^2", "a power"),
        ("2a", r"needs a \*"),
        ("sin(a)", "no function sin"),
        ("min(a)", "2 or more"),
        ("", "found the end"),
        ("__import__('os').system('true')", "no function"),
        ("1e999999999*a", "between 1e-300"),
        ("(" * 5000 + "a" + ")" * 5000, "nests more than 100"),
        ("a/100003", "chain of more than"),
    ],
    ids=lambda value: value[:20],
)
def test_refusals(text, message):
    with pytest.raises(sr.InputError, match=message):
        sr.compile_formulas(text, stoichiometry="bimolecular")


@pytest.mark.parametrize(
    ("module", "expected"),
    [
        (modules.fan_out(3), [A, A, A]),
        (modules.add(3), [A + B + C]),
        (modules.multiply(Fraction(-5, 7)), [-5 / 7 * A]),
        (modules.multiply(19 / 6, bimolecular=True), [19 / 6 * A]),
        (modules.relu(), [np.maximum(A, 0)]),
        (modules.minimum(), [np.minimum(A, B)]),
        (modules.maximum(), [np.maximum(A, B)]),
        (sr.compose(modules.maximum(), modules.minimum()), [np.minimum(np.maximum(A, B), C)]),
        (sr.compose(sr.compose(modules.fan_out(2), modules.add()), modules.relu()), [np.maximum(2 * A, 0)]),
        (
            sr.compose(sr.compile_formulas("a - 1", "abs(b)").crn, sr.compile_formulas("max(p, q) + 2").crn),
            [np.maximum(A - 1, abs(B)) + 2],
        ),
    ],
)
def test_modules_and_compositions(module, expected, tmp_path):
    sr.save(module, tmp_path / "m.xml")
    rows = ROWS[:, : len(module.interface.inputs)]
    assert sr.run(tmp_path / "m.xml", rows).outputs == pytest.approx(np.transpose(expected))
    assert sr.run(tmp_path / "m.xml", rows[:2], "roadrunner").outputs == pytest.approx(
        np.transpose(expected)[:2], abs=1e-5
    )
    assert sr.check(module).composable


def test_single_rail_maximum_computes_but_does_not_compose():
    module = modules.single_rail_maximum()
    assert sr.run(module, [[1, 3], [5, 2]]).outputs.ravel().tolist() == [3, 5]
    report = sr.check(module)
    assert (report.non_competitive, report.composable) == (True, False)
    with pytest.raises(sr.InputError, match=r"r_3 \((M \+ Y|Y \+ M) ->\)"):
        sr.compose(module, modules.minimum())


def test_composition_refuses_what_could_leave_the_second_range():
    with pytest.raises(sr.InputError, match="range"):
        sr.compose(modules.relu(), sr.compile_formulas("relu(a)", input_range=(0, 1)).crn)
