"""Peppercorn enumerates the written strands, and crnverifier compares what it finds with the CRN."""

import re
import subprocess
import sys

import pytest
from crnverifier import crn_bisimulation_test

import sbml_relu as sr
from sbml_relu.core.sparse import row_entries
from tests.bench.circuits import formula, iris, random_crn

slow = pytest.mark.slow
MODELS = [
    pytest.param(sr.modules.relu, id="relu"),
    pytest.param(sr.modules.minimum, id="min"),
    pytest.param(lambda: sr.parse_crn("2 R -> 2 Y"), id="halving"),
    pytest.param(lambda: formula("x / 3", input_range=(0, 5)), id="repeating fraction"),
    pytest.param(lambda: sr.parse_crn("A + B -> ; C -> "), id="no products", marks=slow),
    pytest.param(lambda: sr.parse_crn("2 A -> A + Y"), id="gives back one of two"),
    pytest.param(lambda: sr.parse_crn("A + C -> 2 C + B; B + C -> C"), id="shared catalyst", marks=slow),
    pytest.param(
        lambda: sr.parse_crn("A + C -> C + Y").with_ports(["A", "C"], ["A"]), id="catalyst first", marks=slow
    ),
    pytest.param(
        lambda: sr.parse_crn("e1 + strand -> length + state + e12"), id="reserved names", marks=slow
    ),
    pytest.param(iris, id="iris", marks=slow),
    pytest.param(lambda: formula("19/6 * x"), id="signed repeating fraction", marks=slow),
    *(
        pytest.param(lambda seed=seed: random_crn(seed), id=f"random {seed}", marks=[slow] * (seed > 0))
        for seed in range(20)
    ),
]


def enumerated(path):
    """The condensed reactions, by the command that the file gives. Its objects allow one run a process."""
    text = path.read_text("utf-8")
    options = re.search(r"peppercorn (.*) FILE.pil", text)[1].split()
    # Peppercorn leaves out what is absent. The other signals of a species must come from the gates.
    text = re.sub(r"^(?!\w+__\d+ )(.*@initial) 0 nM", r"\1 1 nM", text, flags=re.M)
    program = "from peppercornenumerator.peppercorn import main; main()"
    result = subprocess.run(
        [sys.executable, "-c", program, *options], input=text, capture_output=True, text=True
    )
    assert result.returncode == 0, result.stderr
    found = re.findall(r"^reaction \[condensed\s*= *(\S+) /nM/s *\] (.*) -> (.*)", result.stdout, re.M)
    return [(left.split(" + "), right.split(" + "), float(rate)) for rate, left, right in found]


def sides(crn):
    return [
        [
            sorted(crn.species[s] for s, count in row_entries(matrix, r) for _ in range(int(count)))
            for matrix in (crn.reactants, crn.products)
        ]
        for r in range(len(crn.reactions))
    ]


def species_of(name):
    return re.sub(r"__\d+$", "", name)


def lumped(reactions, known):
    """Without waste and histories, and with each intermediate named after the fuel that it reacts with."""
    names = {}
    for left, _, _ in reactions:
        for one, other in (left, left[::-1]):
            if species_of(one) in known:
                names[one] = species_of(one)
            elif other.startswith(("fuel_T_", "fuel_B_")):
                names[one] = other.replace("fuel_T_", "released_").replace("fuel_B_", "held_")
    result = {}
    for left, right, rate in reactions:
        made = [names.get(name, species_of(name)) for name in right]
        key = tuple(sorted(names[name] for name in left)), tuple(sorted(n for n in made if n in known))
        result.setdefault(key, []).append(rate)
    return result


def bisimilar(crn, reactions):
    """Fuels are taken as always there and waste as never, and only the signals' meaning is given."""
    reacting = {name for left, _, _ in reactions for name in left if not name.startswith("fuel_")}
    signals = {n for left, right, _ in reactions for n in left + right if species_of(n) in crn.species}
    kept = [[[n for n in side if n in reacting | signals] for side in both] for *both, _ in reactions]
    formal = sides(crn)
    meaning = {name: [species_of(name)] for name in signals}
    return crn_bisimulation_test(
        formal, kept, {n for both in formal for side in both for n in side}, meaning
    )[0]


@pytest.mark.parametrize("make", MODELS)
def test_the_judges_agree(make, tmp_path):
    crn = make()
    circuit = sr.dna(crn, tmp_path / "circuit.pil")
    reactions = enumerated(tmp_path / "circuit.pil")
    found = lumped(reactions, set(circuit.crn.species))
    derived = dict(
        zip((tuple(map(tuple, both)) for both in sides(circuit.crn)), circuit.crn.rates, strict=True)
    )
    assert found.keys() == derived.keys()
    for reaction, rates in found.items():
        assert rates == pytest.approx([derived[reaction]] * len(rates), rel=0.05)
    assert bisimilar(crn, reactions)


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        pytest.param("a_Y_neg( b_Y_neg c_Y_neg", "a_Y_neg( b_Y_pos c_Y_neg", id="wrong product"),
        pytest.param(") a_M* @", ") a_Y_pos* @", id="wrong toehold"),
    ],
)
def test_one_wrong_gate_fails(right, wrong, tmp_path):
    crn, path = sr.modules.relu(), tmp_path / "circuit.pil"
    sr.dna(crn, path)
    text = path.read_text("utf-8")
    assert text.count(right) == 1
    path.write_text(text.replace(right, wrong), "utf-8")
    assert not bisimilar(crn, enumerated(path))


def test_the_circuit_of_another_model_fails(tmp_path):
    sr.dna(sr.parse_crn("X_pos -> M + Y_pos; M + X_neg -> Y_neg + Y_pos"), tmp_path / "circuit.pil")
    assert not bisimilar(sr.modules.relu(), enumerated(tmp_path / "circuit.pil"))
