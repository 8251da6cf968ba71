import itertools
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

import sbml_relu as sr
from tests.support import XNOR, in_onnxruntime, random_onnx

OPTIONS = list(
    itertools.product(
        ["none", "paper", "full"], ["real", "integer", "bimolecular"], [None, 2, 5], [None, (0, 3), (-1, 0.5)]
    )
)


@pytest.mark.parametrize("kind", ["float", "ternary", "rational"])
@pytest.mark.parametrize("seed", [1, 3, *(pytest.param(n, marks=pytest.mark.slow) for n in (0, 2, 4, 5))])
def test_every_combination_of_options_agrees_with_onnxruntime(kind, seed, tmp_path):
    path, random = tmp_path / "n.onnx", np.random.default_rng(seed)
    inputs = random_onnx(path, seed, kind)
    network = sr.read_onnx(path)
    samples = {
        span: random.uniform(*(span or (-4, 4)), (20, inputs)) for span in {option[3] for option in OPTIONS}
    }
    answers = {span: in_onnxruntime(path, rows) for span, rows in samples.items()}
    for optimize, stoichiometry, most, span in OPTIONS:
        crn = sr.compile_network(
            network, optimize=optimize, stoichiometry=stoichiometry, max_products=most, input_range=span
        )
        rows, expected = samples[span], answers[span]
        tolerance = (1e-3 if crn.bits else 1e-5) * max(1, np.abs(expected).max())
        assert (crn.bits is None) or (kind == "float" and stoichiometry != "real")
        assert np.abs(sr.run(crn, rows).outputs - expected).max() < tolerance

        # Adding the same to both rails of an input changes nothing.
        starts, pairs = crn.start(rows), crn.ports.inputs[crn.ports.inputs[:, 1] >= 0]
        starts[:, pairs] += random.uniform(0, 2, (len(rows), len(pairs), 1))
        ends = sr.run(replace(crn, declared_ports=None), starts).outputs
        assert np.abs(ends[:, crn.ports.outputs] @ [1, -1] - expected).max() < tolerance

        assert np.bincount(crn.reactants.indices, minlength=1).max() <= 1
        assert not np.isin(crn.ports.outputs, crn.reactants.indices).any()
        if stoichiometry != "real":
            assert not (crn.products.data % 1).any()
            assert crn.products.sum(axis=1).max(initial=0) <= (most or np.inf)
        assert np.diff(crn.products.indptr).max(initial=0) <= (most or np.inf)
        if stoichiometry != "integer":
            assert crn.reactants.sum(axis=1).max(initial=0) <= 2


@pytest.mark.parametrize("optimize", ["none", "paper", "full"])
def test_stoichiometries_agree_on_whole_weights(optimize):
    network = sr.Network.from_layers([[[3, -1], [2, 5]], [[1, -4]]], [[0.5, -1], [2]])
    crns = [
        sr.compile_network(network, optimize=optimize, stoichiometry=s)
        for s in ("real", "integer", "bimolecular")
    ]
    assert len({tuple(map(crn.equation, range(len(crn.reactions)))) for crn in crns}) == 1


FRACTIONS = [Fraction(19, 6), Fraction(1, 3), Fraction(5, 7)] + [
    Fraction(int(p), int(q)) for p, q in np.random.default_rng(0).integers([-60, 2], 60, (7, 2))
]


@pytest.mark.parametrize("factor", FRACTIONS, ids=str)
@pytest.mark.parametrize("optimize", ["none", "full"])
def test_fractions_are_exact_in_bimolecular(factor, optimize):
    network = sr.Network.from_layers([[[np.float32(factor)]]], [[0]])
    crn = sr.compile_network(network, optimize=optimize, stoichiometry="bimolecular")
    expected = [float(factor * 6), float(factor * -2)]
    assert sr.run(crn, [[6], [-2]]).outputs.ravel() == pytest.approx(expected, rel=1e-13)
    assert sr.run(crn, [[6], [-2]], "roadrunner").outputs.ravel() == pytest.approx(expected, rel=1e-5)


def test_dead_duplicate_and_never_switching_units_go():
    first = [[1, -1], [2, -2], [1, 1], [3, 1]]
    second = [[1, 1, 1, 0], [-1, 0, -1, 0]]
    network = sr.Network.from_layers([first, second, [[1, 5]]], [[1, 2, 0, 0], [0, 0], [0]])
    crn = sr.compile_network(network)
    assert (crn.reactants.sum(axis=1) == 2).sum() == 2
    rows = np.random.default_rng(0).normal(0, 10, (100, 2))
    assert sr.run(crn, rows).outputs == pytest.approx(network(rows))


def test_input_range_drops_rails_and_units_and_is_enforced(tmp_path):
    network = sr.formula_network("relu(a + 1) + relu(-a - b - 3) + relu(a - b)")
    sr.save(sr.compile_network(network, input_range=[(0, 2), (-1, 1)]), tmp_path / "m.xml")
    crn = sr.load(tmp_path / "m.xml")
    assert "x_0_neg" not in crn.species
    assert len(crn.reactions) == 4
    assert sr.run(crn, [2, -1]).outputs.tolist() == [[6]]
    for attempt in (sr.run, sr.simulate):
        with pytest.raises(sr.InputError, match=r"input 1 \(b\) is 1.5, outside the range -1:1"):
            attempt(crn, [1, 1.5])


def test_guard_against_fill_in(tmp_path):
    random_onnx(tmp_path / "n.onnx", 1, sizes=[200, 120, 120, 120, 120, 5])
    network = sr.read_onnx(tmp_path / "n.onnx")
    entries = {level: sr.compile_network(network, optimize=level) for level in ("none", "paper", "full")}
    assert entries["paper"].products.nnz > 2 * entries["none"].products.nnz > 200_000
    assert entries["full"].products.nnz <= 1.25 * entries["none"].products.nnz
    assert len(entries["full"].reactions) < len(entries["none"].reactions)
    rows = np.random.default_rng(0).standard_normal((5, 200))
    assert sr.run(entries["full"], rows).outputs == pytest.approx(network(rows), rel=1e-5)


def test_swamped_outputs_are_refused_and_warned_of(tmp_path):
    random = np.random.default_rng(0)
    layers = [random.standard_normal((30, 30)) / 4 for _ in range(30)]
    sr.write_onnx(sr.Network.from_layers(layers, [np.zeros(30)] * 30), tmp_path / "n.onnx")
    summary = sr.onnx2sbml(tmp_path / "n.onnx", optimize="none")
    assert any("Do not rely" in warning for warning in summary.warnings)
    with pytest.raises(sr.NotSettledError, match="lost in rounding"):
        sr.run(summary.crn, np.ones(30))


def test_summary_reports_rounding(tmp_path):
    random_onnx(tmp_path / "n.onnx", 1, sizes=[3, 8, 2])
    coarse, fine = (
        sr.onnx2sbml(tmp_path / "n.onnx", stoichiometry="bimolecular", bits=bits) for bits in (2, None)
    )
    assert coarse.output_error > 100 * fine.output_error > 0
    assert "Raise --bits" in " ".join(coarse.warnings)
    assert (fine.bits, fine.warnings, set(fine.reactions_by_order)) == (16, (), {1, 2})


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"optimize": "best"}, "Choose from full"),
        ({"bits": 0}, "from 1 to 40"),
        ({"max_products": 1}, "2 or more"),
        ({"input": [1]}, "takes 2 input values"),
        ({"input": [1, np.nan]}, "finite"),
        ({"input_range": (1, 0)}, "LO at most HI"),
        ({"input_range": [(0, 1)] * 3}, "or 2 times"),
        ({"input_range": (0, 1), "input": [2, 0]}, "outside the range"),
        ({"max_entries": 5}, "`max_entries`"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(sr.InputError, match=message):
        sr.compile_network(sr.read_onnx(XNOR), **options)
