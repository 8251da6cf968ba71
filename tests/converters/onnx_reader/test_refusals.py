"""What cannot be compiled is refused, with the node, the cause and the remedy."""

import gzip

import numpy as np
import pandas as pd
import pytest

import sbml_relu as sr
from tests.converters.onnx_reader.graphs import parsed, refusal, weights


def network(body, opset=18, **constants):
    return parsed("(float[1,2] x) => (y)", body, opset, **constants)


def test_every_offending_node_is_listed_and_no_other():
    body = """[first] a = Tanh(x) [fine] b = MatMul(a, w) [second] c = Sign(b) [third] d = Mul(c, x)
              [shape] s = Shape(d) [cast] f = Cast <to=1> (s) [scale] e = Mul(d, f)
              [fourth] g = Dropout(e, half, yes) [fifth] h = Sigmoid(g) [relu] i = Relu(h)
              [sixth] j = local.Custom(i) [head] y = Softmax(j)"""
    message = refusal(network(body, w=weights(2, 2), half=0.5, yes=True))
    assert "because of 6 nodes" in message
    assert all(f"'{name}'" in message for name in ("first", "second", "third", "fourth", "fifth", "sixth"))


@pytest.mark.parametrize(
    ("body", "opset", "cause"),
    [
        ("y = Elu(x)", 18, "is curved"),
        ("n = Gather <axis=1> (x, back) c = Less(x, n) y = Where(c, zero, x)", 18, "Where ('y') switches on"),
        ("y = Floor(x)", 18, "jumps by 1 at every whole number"),
        ("y = Sin(x)", 18, "not one of the functions that `approximate` replaces"),
        ("y = Add(x, masked)", 18, "-inf, a mask"),
        ("s = Where(first_only, x, masked) y = Softmax(s)", 18, "-inf, a mask"),
        (
            "i = Cast <to=7> (x) y = ai.onnx.ml.OneHotEncoder <cats_int64s=[0]> (i)",
            18,
            "Encode the categories",
        ),
        ("y = Div(one, x)", 18, "is curved"),
        ("n = Gather <axis=1> (x, back) y = Div(x, n)", 18, "not piecewise linear"),
        ("t = Transpose(x) y = MatMul(x, t)", 18, "not piecewise linear"),
        ("y = Div(x, zero)", 18, "divides by zero"),
        ("y = Cast <to=6> (x)", 18, "rounds to int32"),
        ("y = QuantizeLinear(x, one)", 18, "hide a ReLU"),
        ("n = Gather <axis=1> (x, back) y = PRelu(x, n)", 18, "only a constant"),
        ("y = Dropout(x)", 6, "training mode"),
        ("y = BatchNormalization <training_mode=1> (x, two, two, two, two)", 18, "training mode"),
        ("r = RandomNormal <shape=[2]> () y = Add(x, r)", 18, "is random"),
        ("y = LayerNormalization(x, two)", 18, "a norm of its input"),
        ("y = Relu <alpha=0.5> (x)", 18, "attribute 'alpha'"),
        ("y = LeakyRelu <alpha=1> (x)", 18, "attribute 'alpha'"),
        ("y = local.Relu(x)", 18, "not a supported operator"),
        ("y = Relu(x)", 99, "opset 99"),
        ("y = Relu(x)", 5, "opset 5"),
        ("y = Relu(x, x)", 18, "too many inputs"),
        ("y = MatMul(x, three)", 18, "cannot be multiplied"),
        ("y = Relu(nothing)", 18, "never defined"),
        ("y = Relu(x) y = Neg(x)", 18, "defined twice"),
        ("a = Add(x, y) y = Relu(a)", 18, "cycle"),
        ("y = Max(x, infinite)", 18, "infinite"),
        ("y = Clip(x, undefined)", 18, "'undefined', which holds NaN"),
    ],
)
def test_cause_is_named(body, opset, cause):
    constants = {"zero": 0.0, "one": 1.0, "two": np.ones(2), "three": np.ones(3), "back": [1, 0]}
    constants |= {"masked": [0, -np.inf], "first_only": [True, False]}
    assert cause in refusal(network(body, opset, infinite=np.inf, undefined=np.nan, **constants))


@pytest.mark.parametrize("value", [np.nan, np.inf])
@pytest.mark.parametrize("operator", ["MatMul", "Gemm", "Add", "Mul", "PRelu"])
def test_a_weight_that_is_no_number_is_named(operator, value):
    assert "'fc.weight'" in refusal(
        network(f'y = {operator}(x, "fc.weight")', **{"fc.weight": [[1], [value]]})
    )


@pytest.mark.parametrize(
    ("signature", "cause"),
    [
        ("(string[2] x) => (y)", "is string"),
        ("(float[] x) => (y)", "no shape"),
        ("(float[1,0] x) => (y)", "no elements"),
        ("(uint8[2] x) => (y)", "wraps around"),
        ("(float[2] x) => ()", "no outputs"),
    ],
)
def test_unusable_inputs_and_outputs(signature, cause):
    assert cause in refusal(parsed(signature, "y = Add(x, x)"))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "does not exist"),
        (b"", "is empty"),
        (b"Dear reader, this is\nno network.", "not an ONNX model"),
        (b"\x08\x07", "not an ONNX model"),
        (network("y = MatMul(x, w)", w=weights(2, 50)).SerializeToString()[:200], "cut short"),
        (b"version https://git-lfs.github.com/spec/v1\n", "git lfs pull"),
    ],
    ids=["missing", "empty", "text", "no graph", "truncated", "pointer"],
)
def test_files_that_hold_no_model(tmp_path, content, cause):
    path = tmp_path / "net.onnx"
    if content is not None:
        path.write_bytes(content)
    assert cause in refusal(path)


def assert_seen_as(path, kind):
    """By its name, and by its content alone."""
    disguised = path.with_name("net.onnx")
    disguised.write_bytes(gzip.compress(path.read_bytes()))
    for message in (refusal(path), refusal(disguised)):
        assert kind in message and "may be swapped" in message


@pytest.mark.parametrize("suffix", [".xml", ".ant", ".crn", ".omex", ".cps"])
def test_a_model_where_the_network_belongs(tmp_path, suffix):
    if suffix == ".cps":
        pytest.importorskip("basico")
    path = tmp_path / f"relu{suffix}"
    sr.save(sr.compile_network(sr.read_onnx(network("y = Relu(x)"))), path)
    assert_seen_as(path, " model")


@pytest.mark.parametrize("name", ["rows.csv", "rows.tsv", "rows.xlsx", "rows.npy"])
def test_a_table_where_the_network_belongs(tmp_path, name):
    table, path = pd.DataFrame({"a": [1.5, 2], "b": [3, 4]}), tmp_path / name
    if name.endswith("sv"):
        table.to_csv(path, sep="," if name.endswith("csv") else "\t", index=False)
    else:
        table.to_excel(path) if name.endswith("xlsx") else np.save(path, table.to_numpy())
    assert_seen_as(path, "a table")
