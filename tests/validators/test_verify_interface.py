"""`verify` judges the interface too, and claims no more than it has proved."""

from dataclasses import replace

import numpy as np
import onnx
import pytest
from onnx import helper

import sbml_relu as sr
from tests.support import ACAS, antimony, command, in_onnxruntime, needs_data, random_onnx

POSITIVE, NEGATIVE = "piecewise(x_9, x_9 > 0, 0)", "piecewise(-x_9, x_9 < 0, 0)"


@pytest.fixture
def edited(tmp_path):
    sr.write_onnx(sr.Network.from_layers([np.ones((1, 10))], [[0]]), tmp_path / "sum.onnx")
    sr.onnx2sbml(tmp_path / "sum.onnx", tmp_path / "sum.ant")

    def edit(old, new):
        text = (tmp_path / "sum.ant").read_text()
        assert old in text
        return sr.verify(tmp_path / "sum.onnx", antimony(tmp_path, text.replace(old, new)))

    return edit


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (POSITIVE, "max(x_9, 0)"),
        (POSITIVE, "(abs(x_9) + x_9) / 2"),
        (POSITIVE, "piecewise(0, x_9 <= 0, x_9)"),
        (POSITIVE, "x_9 * (x_9 >= 0)"),
        (NEGATIVE, "max(0, -x_9)"),
        (NEGATIVE, "-min(x_9, 0)"),
        ("y_0_pos - y_0_neg", "-y_0_neg + y_0_pos"),
        ("y_0_pos - y_0_neg", "(3*y_0_pos - 3*y_0_neg) / 3"),
    ],
)
def test_equivalent_spellings_are_proved(old, new, edited):
    assert edited(old, new).proof == "equal"


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (NEGATIVE, "0"),
        (POSITIVE, "min(max(x_9, 0), 1e9)"),
        (POSITIVE, "piecewise(x_9, x_9 > 1e-9, 0)"),
        (POSITIVE, "piecewise(x_9, x_9 > 0, 1, x_9 == 0, 0)"),
        (POSITIVE, "piecewise(0, x_9 == 77, max(x_9, 0))"),
        (POSITIVE, "1.000001 * max(x_9, 0)"),
        (POSITIVE, "max(x_8, 0)"),
        (POSITIVE, "x_9"),
        ("y_0_pos - y_0_neg", "y_0_pos - y_0_neg + 1e-6"),
        ("y_0_pos - y_0_neg", "y_0_pos - y_0_neg + x_0"),
        ("x_9 = 0.0;", "x_9 = -3; lowest_x_9 = 0;"),
    ],
)
def test_other_wirings_are_not(old, new, edited):
    result = edited(old, new)
    assert not result.equivalent
    assert result.place


def test_a_narrowed_range_is_always_shown(edited):
    assert "-inf:inf (x_0 to x_8), -inf:2 (x_9)" in str(edited("x_9 = 0.0;", "x_9 = 0; highest_x_9 = 2;"))


def test_the_class_must_be_read_alike(tmp_path):
    heads = {"max": ("ArgMax", {}), "min": ("ArgMin", {}), "last": ("ArgMax", {"select_last_index": 1})}
    for name, (operator, attributes) in heads.items():
        nodes = [
            helper.make_node("Relu", ["x"], ["s"]),
            helper.make_node(operator, ["s"], ["y"], axis=1, **attributes),
        ]
        ends = (
            [helper.make_tensor_value_info("x", 1, [1, 3])],
            [helper.make_tensor_value_info("y", 7, [1, 1])],
        )
        model = helper.make_model(
            helper.make_graph(nodes, "g", *ends), opset_imports=[helper.make_opsetid("", 14)], ir_version=7
        )
        onnx.save(model, tmp_path / f"{name}.onnx")
    file = sr.onnx2sbml(tmp_path / "max.onnx").file
    assert [sr.verify(tmp_path / f"{name}.onnx", file).equivalent for name in heads] == [True, None, None]


def test_a_bound_that_says_nothing_is_no_success(tmp_path, capsys):
    random_onnx(tmp_path / "n.onnx", 1, sizes=[12, 20, 20, 20, 2])
    file = sr.onnx2sbml(tmp_path / "n.onnx", stoichiometry="bimolecular", bits=4).file
    status, text, _ = command(capsys, "sbml-relu", "verify", tmp_path / "n.onnx", file)
    assert (status, text[:15], "exceeds the outputs" in text, "PROVED" in text) == (
        1,
        "NO USEFUL BOUND",
        True,
        False,
    )


@pytest.mark.parametrize("seed", range(4))
def test_bounds_hold_and_are_near_the_error_with_few_inputs(seed, tmp_path):
    random_onnx(tmp_path / "n.onnx", seed, sizes=[2, 6, 6, 2])
    network = sr.read_onnx(tmp_path / "n.onnx")
    crn = sr.compile_network(network, stoichiometry="bimolecular", bits=8)
    rows = np.random.default_rng(0).uniform(-1, 1, (20_000, 2))
    error = np.abs(sr.run(crn, rows).outputs - network(rows)).max()
    assert error <= sr.verify(tmp_path / "n.onnx", crn).bound <= 15 * error


@needs_data
@pytest.mark.slow
def test_acas_xu_at_12_bits():
    result = sr.verify(ACAS, sr.compile_network(sr.read_onnx(ACAS), stoichiometry="bimolecular", bits=12))
    assert result.rows_agree
    assert result.output_scale < result.bound < 4800
    assert result.equivalent is None


def test_a_reading_that_onnxruntime_contradicts_writes_nothing(tmp_path):
    """In float32 the graph loses its input beside 1e9, and in real numbers it does not."""
    constants = [onnx.numpy_helper.from_array(np.float32([1e9]), "large")]
    nodes = [
        helper.make_node("Add", ["x", "large"], ["sum"]),
        helper.make_node("Sub", ["sum", "large"], ["y"]),
    ]
    ends = ([helper.make_tensor_value_info(name, 1, [1, 1])] for name in "xy")
    graph = helper.make_graph(nodes, "g", *ends, constants)
    onnx.save(
        helper.make_model(graph, opset_imports=[helper.make_opsetid("", 14)], ir_version=7),
        tmp_path / "n.onnx",
    )
    with pytest.raises(sr.InputError, match="read the file differently"):
        sr.onnx2sbml(tmp_path / "n.onnx")
    assert not (tmp_path / "n.xml").exists()


def test_the_summary_measures_against_onnxruntime(tmp_path):
    random_onnx(tmp_path / "n.onnx", 1, sizes=[3, 8, 2])
    summary = sr.onnx2sbml(tmp_path / "n.onnx")
    rows = np.random.default_rng(0).standard_normal((100, 3))
    error = np.abs(sr.run(summary.crn, rows).outputs - in_onnxruntime(tmp_path / "n.onnx", rows)).max()
    assert (summary.reference, summary.output_error) == ("onnxruntime", pytest.approx(error, rel=0.7))
    assert summary.output_error > 1e-9


def test_the_summary_says_when_onnxruntime_cannot_judge(tmp_path):
    ends = ([helper.make_tensor_value_info(name, onnx.TensorProto.BFLOAT16, [1, 1])] for name in "xy")
    graph = helper.make_graph([helper.make_node("Abs", ["x"], ["y"])], "g", *ends)
    onnx.save(
        helper.make_model(graph, opset_imports=[helper.make_opsetid("", 14)], ir_version=7),
        tmp_path / "n.onnx",
    )
    summary = sr.onnx2sbml(tmp_path / "n.onnx")
    assert "our own reading" in str(summary)
    assert "NOT checked" in summary.warnings[0]


def test_an_approximation_is_never_proved_equal(tmp_path, capsys):
    random_onnx(tmp_path / "n.onnx", 1, sizes=[3, 6, 2])
    model = onnx.load(tmp_path / "n.onnx")
    model.graph.node[1].op_type = "Tanh"
    model.graph.output.append(helper.make_tensor_value_info("z0", 1, ["batch", 6]))
    onnx.save(model, tmp_path / "n.onnx")
    arguments = (tmp_path / "n.onnx", "--approximate", 0.01, "--keep", "z1", "--input-range", "-0.7:1.3")
    status, text, _ = command(capsys, "onnx2sbml", *arguments)
    assert (status, "approximates" in text) == (0, True)
    crn = sr.load(tmp_path / "n.xml")
    assert (crn.interface.kept_outputs, "of onnxruntime" in crn.interface.notes[-1]) == (("z1",), True)
    result = sr.verify(tmp_path / "n.onnx", crn)
    assert (result.equivalent, result.proof, str(result)[:12]) == (True, "approximate", "APPROXIMATES")
    rows = np.random.default_rng(1).uniform(-0.7, 1.3, (300, 3))
    assert (
        1e-4
        < np.abs(sr.run(crn, rows).outputs - in_onnxruntime(tmp_path / "n.onnx", rows)).max()
        <= result.bound
    )
    assert not sr.verify(tmp_path / "n.onnx", replace(crn, initial=crn.initial + 1e-3)).equivalent


def test_a_long_chain_is_refused_at_once(tmp_path):
    chain = sr.parse_crn("\n".join(f"A{n} + B{n} -> A{n + 1}" for n in range(5000)))
    with pytest.raises(sr.InputError, match="5,000 reactions in a row"):
        sr.sbml2onnx(chain, tmp_path / "n.onnx")


def test_swapped_arguments_and_wrong_suffixes(tmp_path, capsys):
    random_onnx(tmp_path / "n.onnx", 1)
    network, model = tmp_path / "n.onnx", sr.onnx2sbml(tmp_path / "n.onnx").file
    for arguments, cause in [
        (("sbml-relu", "verify", model, network), "swapped"),
        (("sbml-relu", "simulate", network), "ONNX network"),
        (("sbml2onnx", network), "ONNX network"),
        (("onnx2sbml", model, "-o", tmp_path / "m.ant"), "swapped"),
        (("sbml2onnx", model, "-o", tmp_path / "back.xml"), "End it in .onnx"),
        (("sbml-relu", "simulate", model, "-o", tmp_path / "course.png"), ".csv"),
        (("sbml-relu", "convert", model, "-o", tmp_path / "back.onnx"), "model format"),
    ]:
        status, _, message = command(capsys, *arguments)
        assert (status, cause in message) == (2, True), message


def test_another_output_scale_is_shown_to_differ(tmp_path):
    random_onnx(tmp_path / "n.onnx", 1, sizes=[3, 4, 2])
    text = (tmp_path / sr.onnx2sbml(tmp_path / "n.onnx", tmp_path / "m.ant", unit="10nM").file).read_text()
    result = sr.verify(
        tmp_path / "n.onnx", antimony(tmp_path, text.replace("scale_y_0 = 10", "scale_y_0 = 20"))
    )
    assert result.equivalent is False
    assert result.model_outputs[0] == pytest.approx(result.network_outputs[0] / 2)
