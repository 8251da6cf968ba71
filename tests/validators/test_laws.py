"""What the reader makes of rate laws, and of values that a file leaves out."""

import re

import pytest

import sbml_relu as sr
from tests.support import antimony


def codes(model):
    return [finding.code for finding in sr.check(model).findings]


def as_sbml(folder, text, edit=lambda text: text):
    path = folder / "model.xml"
    path.write_text(edit(sr.load(antimony(folder, text)).source))
    return path


FALLING = {
    "2 A => C; k*A*(A-1)/2": 1.5,
    "2 A + B -> C; v*(A-1)*B*k*A": 3,
    "2 A => C; k*(A^2 - A)": 3,
    "2 A + B => C; k*A*A*B - B*A*k": 3,
    "3 A => C; k*A*(A-1)*(A-2)/6": 0.5,
    "3 A => C; k*(A^3 - 3*A^2 + 2*A)": 3,
    "2 A + 2 B => C; pairs(A)*pairs(B)*k": 0.75,
    "2 D => C; w*k*D*(D - 1/w)": 12,
}


def test_falling_factorials_are_one_forward_reaction(tmp_path):
    reactions = "|".join(FALLING)
    values = "k = 3; compartment v = 1, w = 4; species D in w"
    crn = sr.load(antimony(tmp_path, f"function pairs(n) n*(n-1)/2 end | {reactions} | {values}"))
    assert crn.rates == pytest.approx(list(FALLING.values()))
    assert [finding.code for finding in crn.caveats] == ["counts-molecules"] * len(FALLING)


def test_factors_that_do_not_match_the_coefficients_do_not_count_molecules(tmp_path):
    wrong = "A => C; A*(A-1) | 2 A => C; A*(A-2) | 3 A => C; A*(A-1) | 2 A => C; A*(1-A) | 2 A => C; A-1"
    assert "counts-molecules" not in codes(antimony(tmp_path, wrong))


@pytest.mark.parametrize("law", ["kf*A", "k*A | k := 2*kf", "k*A | k = kf/2"])
def test_a_constant_without_a_value_is_named(law, tmp_path):
    report = sr.check(antimony(tmp_path, f"J: A => B; {law} | A = 1"))
    (finding,) = report.findings
    assert (finding.code, report.non_competitive, report.proved_species) == ("missing-value", True, ())
    assert "needs kf," in finding.message


def test_a_missing_stoichiometry_is_named_and_nothing_is_invented(tmp_path):
    text = "A + B => 2 C; A*B | A = 1; B = 1"
    report = sr.check(as_sbml(tmp_path, text, lambda sbml: re.sub(' stoichiometry="1"', "", sbml)))
    (finding,) = report.findings
    assert (finding.code, finding.species, report.non_competitive) == ("missing-value", ("A", "B"), None)
    assert "attribute" in finding.message
