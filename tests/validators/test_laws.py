"""What the reader makes of rate laws, and of values that a file leaves out."""

import collections
import random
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


def test_an_id_that_nothing_defines_is_named(tmp_path):
    path = as_sbml(tmp_path, "A => B; k*A | k = 1", lambda sbml: sbml.replace("<ci> k ", "<ci> typo "))
    (finding,) = [finding for finding in sr.check(path).findings if finding.code == "missing-value"]
    assert "needs typo," in finding.message


def test_a_missing_stoichiometry_is_named_and_nothing_is_invented(tmp_path):
    text = "A + B => 2 C; A*B | A = 1; B = 1"
    report = sr.check(as_sbml(tmp_path, text, lambda sbml: re.sub(' stoichiometry="1"', "", sbml)))
    (finding,) = report.findings
    assert (finding.code, finding.species, report.non_competitive) == ("missing-value", ("A", "B"), None)
    assert "attribute" in finding.message


def messages(report):
    return "\n".join(finding.message for finding in report.findings)


def test_the_law_gives_the_direction_and_the_flag_only_where_it_does_not(tmp_path):
    one_way = {
        "plain": "A -> B; k*A",
        "saturated": "A -> B; k*A/(k + A)",
        "no_way_back": "A -> B; k*A - off*B",
        "in_a_function": "A -> B; net(k, A, off, B)",
        "by_a_rule": "A -> B; (k*A - twice_off*B^2)/(1 + A)",
        "no_way_forth": "A -> B; off*A - k*B",
        "cancelled": "A -> B; k*A - (k - same)*B",
        "never_negative": "A => B; k*(1 - exp(-A))",
        "unreadable": "A => B; drifting*A",
        "lawless": "A => B;",
    }
    two_way = {
        "net_rate": "A => B; k*A - k*B",
        "offset": "A => B; k*A - 1e-3",
        "crowded": "A => B; k*A*(1 - A/1e6)",
        "periodic": "A => B; A*sin(time)",
        "flipped": "A => B; switch*A",
        "unreadable_marked": "A -> B; drifting*A",
        "lawless_marked": "A -> B;",
    }
    lines = [f"{name}: {text}" for name, text in (one_way | two_way).items()]
    values = """k = 2; same = 2; off = 0; twice_off := 2*off; drifting = 1; drifting' = -drifting
        switch = 1; at time > 1: switch = -1"""
    crn = sr.load(antimony(tmp_path, "|".join(["function net(f, s, r, p) f*s - r*p end", *lines, values])))
    assert collections.Counter(crn.reactions) == dict.fromkeys(one_way, 1) | dict.fromkeys(two_way, 2)
    doubted = {name for finding in crn.caveats if finding.blocks_proof for name in finding.reactions}
    assert doubted == {"never_negative", "unreadable", "lawless", "cancelled", *two_way}


@pytest.mark.parametrize(("law", "end"), [("k*A - off*B", [0, 5]), ("off*A - k*B", [5, 0])])
def test_a_constant_at_zero_switches_its_direction_off(law, end, tmp_path):
    crn = sr.load(antimony(tmp_path, f"A -> B; {law} | k = 2; off = 0; A = 2; B = 3"))
    (finding,) = sr.check(crn).findings
    assert (finding.code, "off at 0" in finding.message) == ("zero-constant", True)
    for engine in ("exact", "roadrunner"):
        assert sr.run(crn, crn.initial, engine).outputs[0] == pytest.approx(end, abs=1e-5)


def test_a_sign_that_other_constants_would_turn_proves_nothing(tmp_path):
    assert sr.check(antimony(tmp_path, "A -> B; (k - K)*B | k = 1; K = 2; B = 1")).proved_species == ()


@pytest.mark.parametrize(
    "reaction",
    ["0.1 A + 0.2 A => 0.3 A + B; A", "0.1 A + 0.2 A + -0.3 A => B; A", "n A => B; A | n = 0.1 + 0.2 - 0.3"],
)
def test_a_rounding_residue_is_no_consumption(reaction, tmp_path):
    crn = sr.load(antimony(tmp_path, f"{reaction} | A = 1"))
    assert codes(crn) == ["may-not-stop"]
    with pytest.raises(sr.InputError, match="may-not-stop"):
        sr.run(crn, crn.initial)


def test_a_small_coefficient_is_no_residue():
    crn = sr.CRN(("A", "B", "C"), ("r",), [[1e-14, 1, 0]], [[0, 0, 1]], [1e-14, 5, 0])
    assert sr.run(crn, crn.initial).outputs[0, 2] == pytest.approx(1)


@pytest.mark.parametrize("doubt", ["S = -2", "S = -0.5", "S = 1/0", "S = k", "S := 2", "S = 1; S' = -1"])
def test_doubt_reaches_the_laws_that_read_a_boundary_species(doubt, tmp_path):
    text = f"species $S; A => B; k*A/(1 + p); p := S | X => Y; 2*X | k = 1; A = 1; {doubt}"
    assert sr.check(antimony(tmp_path, text)).proved_species == ("X", "Y")


def test_messages_show_reactions_as_the_file_has_them(tmp_path):
    text = """J0: A + $F => 2 C; A*F*E | J1: E -> D; E - D*G | J2: D => ; D*A | J3: $F => G; F | F = 1"""
    report = sr.check(antimony(tmp_path, text))
    shown = set(re.findall(r"(J\d)(?: backwards)? \(([^,)]*)", messages(report) + str(report)))
    assert shown == {("J0", "A + F -> 2 C"), ("J1", "E -> D"), ("J2", "D ->"), ("J3", "F -> G")}
    assert "J0 (A + F -> 2 C, at a rate that depends on E)" in messages(report)
    assert "J1 backwards (E -> D" in messages(report)


def random_model(seed):
    """A chain whose laws are mostly fair, with terms that are switched off, cancel or run backwards."""
    chance, lines = random.Random(seed), []
    for n in range(2):
        used, made, other = f"S{n}", f"S{n + 1}", chance.choice(["S0", "S2", "E", "F"])
        forth = chance.choice([f"k*{used}", f"k*{used}/(K + {used})", f"k*{used}*F", f"k*{used}*E", "off"])
        back = (
            chance.choice(["off", "off", "0", "off*k", "(k - same)", "K"])
            + f"*{chance.choice([made, other])}"
        )
        law = chance.choice(
            [forth, f"{forth} - {back}", f"v*({forth} - {back})/(1 + F)", f"{forth} + {back}"]
        )
        lines.append(f"{used} {chance.choice(['->', '=>'])} {chance.choice([1, 2])} {made}; {law}")
    starts = "; ".join(f"{name} = {chance.choice([0, 1, 2.5])}" for name in ("S0", "S1", "S2", "E", "F"))
    return "|".join(["species E, $F", *lines, "k = 2; same = 2; K = 0.5; off = 0; v = 3", starts])


@pytest.mark.parametrize("count", [12, pytest.param(200, marks=pytest.mark.slow)])
def test_random_laws_that_are_proved_end_where_roadrunner_ends(count, tmp_path):
    proved = 0
    for seed in range(count):
        crn = sr.load(antimony(tmp_path, random_model(seed)))
        if sr.check(crn).rate_independent == "proved":
            proved += 1
            for end in sr.simulate(crn, runs=2).states[:, -1]:
                assert end == pytest.approx(sr.run(crn, crn.initial).outputs[0], abs=1e-4), seed
    assert count // 6 <= proved < count
