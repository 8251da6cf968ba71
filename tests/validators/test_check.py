import collections
import contextlib
import re
import zipfile

import numpy as np
import pytest

import sbml_relu as sr
from tests.support import DATA, antimony, needs_data

SBML = DATA / "sbml"
VALUES = "| k = 2; K = 0.5; A = 1; B = 2"
CASES = {
    "A + B => C; k*A*B": (True, ""),
    "2 A => C + B; k*A^2 | 2 C => A; K*C*C": (True, ""),
    "A => C; k*A/(K + A) | B => C; k*B^2/(K^2 + B^2)": (True, ""),
    "function f(s, v) v*s/(1 + s) end | A => C; f(A, k)": (True, ""),
    "A + B => C + B; k*A*B | C => D; k*C*B": (True, ""),
    "A + B => 2 B; k*A*B": (True, ""),
    "$A + B => C; k*A*B | $A + C => D; k*A*C": (True, ""),
    "A + B => C; k*A*B | C => B + D; K*C": (True, ""),
    "A => B; k*A | total := k*B + time": (True, ""),
    "A => B; k*A | A => C; K*A": (False, "competition"),
    "A => C; k*A | B => C; k*B*A": (False, "competition"),
    "A => C; k*A | B => C; k*B*p | p := 2*q | q := A": (False, "competition"),
    "A => C; k*A | B => C; k*B*p | p' = A; p = 0": (False, "competition"),
    "function f(s) 1/(1 + s) end | A => C; k*A | B => C; B*f(A)": (False, "competition"),
    "A => C; k*A | J: B => D; k*B | I: A -o J;": (False, "competition"),
    "A -> B; k*A | B => C; k*B": (True, ""),
    "A => B; k*A - K*B | B => C; k*B": (False, "competition"),
    "A => B; k*A | B => A; K*B": (True, "may-not-stop"),
    "A => 2 B; k*A | 2 B => A; K*B^2": (True, "may-not-stop"),
    " => A; k": (True, "may-not-stop"),
    "A -> B; k*A - K*B": (True, "reversible"),
    "A -> B; k*A*B - K*B": (False, "competition"),
    "A => B; -k*A": (False, "reversible"),
    "A => B; k*A - K": (True, "reversible"),
    "A => C; k": (True, "unfair-rate-law"),
    "A => C; 0*A": (True, "unfair-rate-law"),
    "A + B => C; k*A": (True, "unfair-rate-law"),
    "A + B => C; k*(A + B)": (True, "unfair-rate-law"),
    "A => C; k*A*exp(-time)": (True, "unfair-rate-law"),
    "A => C; (k - K)*A": (True, "unfair-rate-law"),
    "A => C; k*A/C": (True, "unfair-rate-law"),
    "A => C; piecewise(k*A, A > K, 0)": (True, "unfair-rate-law"),
    "A => C; k*max(A - K, 0)": (True, "unfair-rate-law"),
    "A => C; k*A | at time > 1: A = 3": (True, "event"),
    "A => C; k*A | at time > 1: k = 0": (True, "event"),
    "$B + A => C; k*A*B | B' = -B": (True, "rule"),
    "C => D; k*C | C = k/K": (True, "rate-dependent-start"),
    "C => D; k*C | C = -1": (True, "unknown-initial-state"),
    "compartment v = 1; v' = 1; species C in v, D in v | C => D; k*C": (True, "variable-compartment"),
    "A => C; ": (True, "no-rate-law"),
    "species A, B": (None, "no-reactions"),
    "A => n C; k*A | n := 1 + time": (None, "variable-stoichiometry"),
}


@pytest.mark.parametrize("text", CASES)
def test_verdicts(text, tmp_path):
    non_competitive, code = CASES[text]
    report = sr.check(antimony(tmp_path, text + VALUES))
    assert report.non_competitive is non_competitive
    assert report.rate_independent == ("not_proved" if code else "proved")
    assert not code or code in [finding.code for finding in report.findings]


def test_min_after_max_competes_in_y_and_the_rest_is_still_proved():
    crn = sr.parse_crn("X1 -> A1 + Y; X2 -> A2 + Y; A1 + A2 -> M; M + Y ->; Y + X3 -> Z")
    report = sr.check(crn)
    (finding,) = report.findings
    assert (finding.code, finding.species, finding.reactions) == ("competition", ("Y",), ("r_3", "r_4"))
    assert "Y + X3 -> Z" in finding.message
    assert set(report.proved_species) == {"X1", "X2", "A1", "A2"}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("A + B -> C + D; C -> E", [True, True, True, True]),
        ("2 A -> B", [True, True, True, False]),
        ("A -> 2 B", [True, True, True, False]),
        ("2 X -> R + Y; 2 R -> X", [True, False, True, False]),
        ("A -> B; A -> C", [True, True, False, False]),
        ("-> A", [False, True, True, False]),
    ],
)
def test_classes(text, expected):
    assert list(sr.check(sr.parse_crn(text)).classes.values()) == expected


@pytest.mark.parametrize(
    ("text", "moved"),
    [
        ("A => C; k*A | A => D; k*A", True),
        ("A => C; 3*A | A => D; A", True),
        ("A -> B; k*A - K*B", True),
        ("A + B => C; k*A*B", False),
        ("E => C; k*E | E => D; k*E | E = 1e-8; species $W = 55.5", True),
    ],
)
def test_probe(text, moved, tmp_path):
    probe = sr.check(antimony(tmp_path, text + VALUES), probe=True).probe
    assert probe.moved is moved
    if "->" in text:
        ends = [3 * s["K" if probe.species == "A" else "k"] / (s["k"] + s["K"]) for s in probe.settings]
        assert probe.values == pytest.approx(ends)


def random_crn(seed):
    random = np.random.default_rng(seed)
    names = [f"S{n}" for n in range(7)]
    pool = list(random.permutation(names))
    lines = []
    while pool and len(lines) < 4:
        used = [pool.pop() for _ in range(min(len(pool), random.integers(1, 3)))]
        helpers = list(random.choice(names, int(random.random() < 0.2)))
        left = [f"{random.integers(1, 3)} {name}" for name in used]
        right = [f"{random.integers(1, 3)} {name}" for name in random.choice(names, random.integers(0, 3))]
        lines.append(f"{' + '.join(left + helpers)} -> {' + '.join(right + helpers)}")
    return sr.parse_crn(
        "\n".join(lines + [f"{name} @i {random.choice([0, 0.5, 1, 2.25])}" for name in names])
    )


def assert_proved_species_end_as_predicted(crn, species):
    """At random rates in roadrunner, the proved species end where their own reactions alone end exactly."""
    columns = [crn.index(name) for name in species]
    rows = np.flatnonzero(abs(crn.flow.net[:, columns]).sum(axis=1))
    parts = (crn.reactants[rows], crn.products[rows], crn.initial)
    closed = sr.CRN(crn.species, tuple(crn.reactions[r] for r in rows), *parts, volumes=crn.volumes)
    expected = sr.run(closed, crn.initial).outputs[0, columns]
    proved = sr.check(crn).rate_independent == "proved"
    ends = sr.simulate(crn, runs=3).states[:, -1] if proved else late_states(crn)
    scale = max(np.abs(expected).max(), crn.initial[columns].max())
    assert np.abs(ends[:, columns] - expected).max() <= (1e-4 if proved else 1e-2) * scale


def late_states(crn):
    """The unproved rest of a model may stop the simulator, sooner at some rates than at others."""
    for duration in (1e9, 1e6, 1e4):
        states = []
        for seed in range(3):
            with contextlib.suppress(sr.NotSettledError):
                states.append(sr.simulate(crn, seed=seed, duration=duration).states[0, -1])
        if states:
            return np.array(states)
    raise sr.NotSettledError("No run lasted.")


@pytest.mark.parametrize("count", [60, pytest.param(400, marks=pytest.mark.slow)])
def test_random_crns_that_are_proved_end_as_predicted(count):
    seen = collections.Counter()
    for seed in range(count):
        crn = random_crn(seed)
        report = sr.check(crn)
        if report.rate_independent == "proved":
            assert_proved_species_end_as_predicted(crn, crn.species)
            seen.update(whole=1, loops=bool(crn.flow.loops), catalysts=crn.flow.catalysts.nnz > 0)
        elif report.proved_species:
            try:
                assert_proved_species_end_as_predicted(crn, report.proved_species)
                seen.update(partly=1)
            except sr.NotSettledError:
                # The rest of the model may grow without bound, which stops the simulator.
                assert (
                    "may-not-stop" in [finding.code for finding in report.findings]
                    or not report.non_competitive
                )
    assert min(seen[kind] for kind in ("whole", "loops", "catalysts", "partly")) >= count // 30, seen


def test_exact_engine_with_compartments_and_amounts(tmp_path):
    text = """compartment big = 4, small = 0.5; species A in big = 1, C in small = 0
        substanceOnly species B in small = 3; 2 A + B => 3 C; 0.1*A^2*B"""
    path = antimony(tmp_path, text)
    for engine in ("exact", "roadrunner", "copasi"):
        assert sr.run(path, [[1, 0, 6], [2, 1, 2]], engine).outputs == pytest.approx(
            np.array([[0, 12, 2], [1.5, 7, 0]]), abs=1e-4
        )


def test_exact_engine_refuses_with_the_reason(tmp_path):
    with pytest.raises(sr.InputError, match="compete for it"):
        sr.run(sr.parse_crn("A -> B; A -> C"), [1, 0, 0])


@needs_data
@pytest.mark.parametrize(
    ("number", "verdicts"),
    [(267, (True, "proved")), (486, (True, "not_proved")), (1045, (False, "not_proved"))],
)
def test_named_biomodels(number, verdicts):
    report = sr.check(next(SBML.glob(f"biomodels/BIOMD{number:010}*")))
    assert (report.non_competitive, report.rate_independent) == verdicts


@needs_data
def test_a_test_suite_case_has_one_verdict_in_all_its_levels():
    for case in sorted(SBML.glob("testsuite/0*")):
        reports = [sr.check(path) for path in case.glob("*-sbml-l?v?.xml")]
        assert len({(report.non_competitive, report.rate_independent) for report in reports}) == 1, case.name


@needs_data
def test_genome_scale_report_stays_short():
    assert len(str(sr.check(SBML / "other" / "cobrapy_iJO1366.xml.gz")).splitlines()) < 30


@needs_data
@pytest.mark.slow
@pytest.mark.parametrize("pattern", ["biomodels/*", "other/*", "testsuite/*/*.xml"])
def test_every_shared_model_gets_a_sound_verdict(pattern):
    for path in sorted(SBML.glob(pattern)):
        crn = sr.load(path)
        if species := sr.check(crn).proved_species:
            print(path.name)
            assert_proved_species_end_as_predicted(crn, species)


def test_archive_with_submodels(tmp_path):
    text = antimony(
        tmp_path,
        "model part() A => B; 2*A; A = 1; end | "
        "model main() p: part(); q: part(); species A; p.A is A; q.A is A; end",
    )
    import antimony as library

    library.loadAntimonyFile(str(text))
    with zipfile.ZipFile(tmp_path / "m.omex", "w") as archive:
        archive.writestr("models/m.xml", library.getCompSBMLString("main"))
        archive.writestr(
            "manifest.xml",
            '<omexManifest><content location="./models/m.xml" format="x/sbml"/></omexManifest>',
        )
    report = sr.check(tmp_path / "m.omex")
    assert (report.n_reactions, report.non_competitive) == (2, False)


def test_an_error_that_leaves_a_model_gives_a_verdict_but_no_proof(tmp_path):
    sr.save(sr.parse_crn("A -> B"), tmp_path / "m.xml")
    text = (tmp_path / "m.xml").read_text()
    (tmp_path / "m.xml").write_text(re.sub("</model>", "<listOfEvent/></model>", text))
    report = sr.check(tmp_path / "m.xml")
    assert (report.non_competitive, report.rate_independent, report.proved_species) == (
        True,
        "not_proved",
        (),
    )
