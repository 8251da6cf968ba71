import itertools
from dataclasses import replace

import numpy as np
import pytest

import sbml_relu as sr
from tests.support import ACAS, DATA, PAPER, XNOR, antimony, in_onnxruntime, needs_data, random_onnx

SOURCES = [DATA / "paper" / f"{name}.onnx" for name in PAPER] + [ACAS]


@needs_data
@pytest.mark.parametrize("optimize", ["none", "paper", "full"])
@pytest.mark.parametrize("source", SOURCES, ids=lambda path: path.stem)
def test_published_networks_are_proved_equal_and_come_back(source, optimize, tmp_path):
    crn = sr.load(sr.onnx2sbml(source, tmp_path / "m.xml", optimize=optimize).file)
    result = sr.verify(source, crn)
    assert (result.equivalent, result.proof, result.rows_agree) == (True, "equal", True)
    network = sr.sbml2onnx(crn, tmp_path / "back.onnx")
    assert network.n_units == (crn.reactants.sum(axis=1) == 2).sum()
    rows = np.random.default_rng(0).standard_normal((20, network.n_inputs))
    expected = in_onnxruntime(source, rows)
    assert (
        np.abs(in_onnxruntime(tmp_path / "back.onnx", rows) - expected).max() < 1e-4 * np.abs(expected).max()
    )


@pytest.mark.parametrize("kind", ["float", "ternary", "rational"])
@pytest.mark.parametrize("seed", range(4))
def test_every_option_is_proved_and_bounds_hold(kind, seed, tmp_path):
    path = tmp_path / "n.onnx"
    inputs = random_onnx(path, seed, kind)
    network = sr.read_onnx(path)
    extras = [{}, {"max_products": 3, "input_range": (0, 2), "bits": 5}]
    for optimize, stoichiometry, extra in itertools.product(
        ["none", "paper", "full"], ["real", "integer", "bimolecular"], extras
    ):
        crn = sr.compile_network(network, optimize=optimize, stoichiometry=stoichiometry, **extra)
        result = sr.verify(path, crn)
        assert result.equivalent, (optimize, stoichiometry, extra, str(result))
        if stoichiometry == "real" or kind == "ternary":
            assert result.proof == "equal"
        elif result.proof == "bounded":
            rows = np.random.default_rng(0).uniform(*np.transpose(result.input_range), (500, inputs))
            assert np.abs(sr.run(crn, rows).outputs - network(rows)).max() <= result.bound


def changed(crn, random):
    """The CRN with one coefficient or one initial concentration changed."""
    kind = random.choice(["products", "products", "reactants", "initial"])
    step = random.choice([1, 1e-3])
    if kind == "initial":
        initial = crn.initial.copy()
        initial[random.choice(np.setdiff1d(range(len(initial)), crn.ports.inputs))] += step
        return replace(crn, initial=initial)
    matrix = getattr(crn, kind).copy()
    matrix.data[random.integers(matrix.nnz)] += step
    return replace(crn, **{kind: matrix})


@pytest.mark.parametrize(
    ("source", "options"),
    [
        (XNOR, {"optimize": "none", "stoichiometry": "integer"}),
        (None, {}),
        (None, {"stoichiometry": "bimolecular", "bits": 8}),
        pytest.param(
            DATA / "paper" / "heart_deep.onnx", {"optimize": "paper"}, marks=[needs_data, pytest.mark.slow]
        ),
        pytest.param(ACAS, {}, marks=[needs_data, pytest.mark.slow]),
        pytest.param(DATA / "paper" / "mnist.onnx", {}, marks=[needs_data, pytest.mark.slow]),
    ],
)
def test_every_single_change_that_matters_is_caught(source, options, tmp_path):
    if source is None:
        random_onnx(source := tmp_path / "n.onnx", 1, sizes=[3, 6, 5, 2])
    network = sr.read_onnx(source)
    crn, random = sr.compile_network(network, **options), np.random.default_rng(0)
    rows = random.standard_normal((600, len(crn.interface.inputs))) * np.repeat([1, 30, 1000], 200)[:, None]
    before, witnesses = sr.run(crn, rows).outputs, 0
    for _ in range(40):
        mutant = changed(crn, random)
        result = sr.verify(source, mutant)
        if result.equivalent:
            assert sr.run(mutant, rows).outputs == pytest.approx(before, abs=1e-9 * np.abs(before).max())
        else:
            assert result.place
        if result.witness:
            witnesses += 1
            assert sr.run(mutant, result.witness).outputs.tolist() != network(result.witness).tolist()
    assert witnesses >= 10


def test_change_in_a_unit_that_random_rows_never_switch_on(tmp_path):
    sr.write_onnx(sr.formula_network("relu(a - b) + relu(a + b - 500)"), tmp_path / "n.onnx")
    sr.compile_formulas("relu(a - b) + relu(a + b - 501)", output=tmp_path / "m.xml")
    result = sr.verify(tmp_path / "n.onnx", tmp_path / "m.xml")
    assert (result.equivalent, result.rows_agree) == (False, True)
    assert "M_1" in result.place
    assert sum(result.witness) > 500


def test_order_and_names_of_species_and_reactions_do_not_matter(tmp_path):
    random_onnx(tmp_path / "n.onnx", 2, sizes=[3, 6, 5, 2])
    crn, random = sr.compile_network(sr.read_onnx(tmp_path / "n.onnx")), np.random.default_rng(0)
    rows, columns = random.permutation(len(crn.reactions)), random.permutation(len(crn.species))
    names = tuple(f"s{n}" for n in columns)
    shuffled = sr.CRN(
        names,
        crn.reactions,
        crn.reactants[rows][:, columns],
        crn.products[rows][:, columns],
        crn.initial[columns],
    )
    ports = [
        [(f"s{plus}", f"s{minus}") for plus, minus in side] for side in (crn.ports.inputs, crn.ports.outputs)
    ]
    assert sr.verify(tmp_path / "n.onnx", shuffled.with_ports(*ports)).proof == "equal"


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("y_0_pos - y_0_neg", "y_0_pos + y_0_neg"),
        ("x_0 > 0, 0", "x_0 > -9, 0"),
        ("M_0 in cell = 0.0", "M_0 in cell = x_1/1000"),
        ("cell * k_0 * x_0_pos", "cell * k_0 * x_0_pos - M_0"),
        ("\nend", "\nat time > 1e9: y_0_pos = 0\nend"),
    ],
)
def test_edits_outside_the_stoichiometry_are_caught(old, new, tmp_path):
    sr.onnx2sbml(XNOR, tmp_path / "m.ant")
    text = (tmp_path / "m.ant").read_text()
    assert old in text
    assert not sr.verify(XNOR, antimony(tmp_path, text.replace(old, new))).equivalent


def test_verify_in_a_kinetic_engine():
    result = sr.verify(XNOR, sr.compile_network(sr.read_onnx(XNOR)), [[1, 1], [0, 1]], "roadrunner")
    assert (result.equivalent, result.rows) == (True, 2)


def test_a_chelu_crn_becomes_a_ternary_network(tmp_path):
    crn = sr.parse_crn("A + B -> C + D; C + E -> F; D -> G; F + G -> H")
    network = sr.sbml2onnx(crn, tmp_path / "n.onnx")
    assert network.n_units == 3
    assert set(np.abs(network.forms.data)) == {1}
    rows = np.random.default_rng(0).uniform(0, 3, (5, len(crn.species)))
    assert in_onnxruntime(tmp_path / "n.onnx", rows) == pytest.approx(
        sr.run(crn, rows, "roadrunner").outputs, abs=1e-5
    )
    assert sr.verify(tmp_path / "n.onnx", crn).proof == "equal"


def test_higher_orders_and_linear_loops_lift():
    crn = sr.parse_crn("A + 2 B + C -> X; 2 X -> R + Y; 2 R -> X")
    rows = np.random.default_rng(0).uniform(0, 3, (5, len(crn.species)))
    assert sr.lift(crn)(rows) == pytest.approx(sr.run(crn, rows, "roadrunner").outputs, abs=1e-5)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("A + E -> B + E", "catalyst"),
        ("A + B -> C; C -> B", "not feed-forward"),
        ("A -> B; A -> C", "compete"),
    ],
)
def test_what_has_no_network_is_refused(text, message):
    with pytest.raises(sr.InputError, match=message):
        sr.lift(sr.parse_crn(text))
