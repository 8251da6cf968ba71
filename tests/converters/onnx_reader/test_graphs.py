"""Graphs and files as exporters write them."""

import gzip

import numpy as np
import onnx
import pytest
from onnx import helper

from sbml_relu.converters.onnx_names import store_names
from sbml_relu.converters.onnx_reader import read_graph, read_onnx
from sbml_relu.core.interface import Interface
from sbml_relu.errors import InputError
from tests.converters.onnx_reader.graphs import (
    assert_close,
    checked_network,
    onnxruntime_outputs,
    parsed,
    refusal,
    tensor,
    weights,
)


@pytest.fixture
def layer():
    return parsed("(float[N,3] x) => (y)", "a = MatMul(x, w) y = Relu(a)", w=weights(3, 2))


def assert_is_layer(source):
    rows = weights(4, 3)
    expected = np.maximum(rows @ weights(3, 2), 0)
    assert_close(read_onnx(source)(rows), expected)
    assert_close(onnxruntime_outputs(source, rows), expected)


def test_inputs_and_outputs_keep_their_order_and_names():
    signature = "(float[1,2] b, float unread, float[1] a) => (y, c, b, y)"
    interface = read_onnx(parsed(signature, "y = Neg(a) c = Constant <value_floats=[2.0]> ()")).interface
    assert interface.inputs == ("b[0]", "b[1]", "unread", "a")
    assert interface.outputs == ("y", "c", "b[0]", "b[1]", "y")
    assert (interface.title, len(interface.notes)) == ("", 1)


def test_stored_names_replace_those_of_the_tensors(layer):
    store_names(layer, Interface(("a", "b", "c"), ("p", "q")))
    assert read_onnx(layer).interface.outputs == ("p", "q")


def test_unsorted_and_dead_nodes_and_initializers_listed_as_inputs():
    body = "y = Relu(a) dead = Tanh(a) deader = Mul(dead, x) a = MatMul(x, w)"
    assert_is_layer(parsed("(float[N,3] x, float[3,2] w) => (y)", body, w=weights(3, 2)))


def test_the_model_given_is_left_as_it_was(layer):
    before = layer.SerializeToString()
    assert_is_layer(layer)
    assert layer.SerializeToString() == before


def test_gzipped_file(layer, tmp_path):
    path = tmp_path / "net.v2.onnx.gz"
    path.write_bytes(gzip.compress(layer.SerializeToString()))
    assert_is_layer(path)
    assert read_onnx(path).interface.title == "net.v2"


def test_sparse_initializer(layer):
    values = tensor(weights(3, 2).ravel(), "w")
    layer.graph.sparse_initializer.append(helper.make_sparse_tensor(values, tensor(np.arange(6)), [3, 2]))
    del layer.graph.initializer[:]
    assert_close(read_onnx(layer)(np.eye(3)), np.maximum(weights(3, 2), 0))


@pytest.fixture
def external(layer, tmp_path):
    path = tmp_path / "models" / "net.onnx"
    path.parent.mkdir()
    onnx.save(layer, path, save_as_external_data=True, location="net.data", size_threshold=0)
    return path


def test_external_data(external):
    assert_is_layer(external)
    assert "another file" in refusal(onnx.load(external, load_external_data=False))
    external.with_suffix(".data").write_bytes(b"1234")
    assert "too short" in refusal(external)
    external.with_suffix(".data").unlink()
    assert "net.data, which is missing" in refusal(external)


@pytest.mark.parametrize("way", ["relative", "absolute", "link"])
def test_external_data_outside_the_folder_is_not_read(external, tmp_path, way):
    outside = external.with_suffix(".data").rename(tmp_path / "net.data")
    external.with_name("link").symlink_to(outside)
    model = onnx.load(external, load_external_data=False)
    location = next(entry for entry in model.graph.initializer[0].external_data if entry.key == "location")
    location.value = {"relative": "../net.data", "absolute": str(outside), "link": "link"}[way]
    external.write_bytes(model.SerializeToString())
    assert "outside its folder" in refusal(external)


@pytest.mark.parametrize(
    "call", ["local.Outer <s=2.0> (x)", "local.Outer(x)", "local.Leak <slope=0.25> (x)", "local.Leak(x)"]
)
def test_local_functions_are_inlined_with_their_default_attributes(call):
    header = '<domain: "local", opset_import: ["": 18, "local": 1]>'
    functions = f"""
        {header} Leak <slope: float = 0.5> (a) => (b) {{ b = LeakyRelu <alpha: float = @slope> (a) }}
        {header} Outer <s> (a) => (b) {{ x = local.Leak <slope: float = @s> (a) b = Neg(x) }}"""
    assert checked_network(parsed("(float[3] x) => (y)", f"y = {call}", functions=functions)).n_units == 3


def test_a_function_may_branch_and_end_in_a_head():
    function = """<domain: "local", opset_import: ["": 18]> F (a, flag) => (b) {
        x = If(flag) <then_branch = t () => (float[3] p) { p = Relu(a) },
                      else_branch = e () => (float[3] q) { q = Neg(a) }>
        b = Softmax(x) }"""
    model = parsed("(float[3] x) => (y)", "y = local.F(x, yes)", functions=function, yes=True)
    assert read_onnx(model)([1, -2, 3]).tolist() == [[1, 0, 3]]
    assert onnxruntime_outputs(model, np.array([[1.0, -2, 3]])).tolist() == [[1, 0, 3]]
    model.functions[0].opset_import[0].version = 11
    assert "different versions" in refusal(model)


def test_a_condition_on_a_shape_picks_its_branch():
    body = """n = Size(x) single = Equal(n, one) a = Neg(x)
        y = If(single) <then_branch = t () => (float p) { p = Tanh(a) },
                        else_branch = e () => (float[3] q) { q = Relu(a) }>"""
    assert checked_network(parsed("(float[3] x) => (y)", body, one=1)).n_units == 3


@pytest.mark.parametrize("opset", [10, 13, 21])
def test_quantised_weights_are_folded(opset):
    body = "w = DequantizeLinear(q, scale, zero) y = MatMul(x, w)"
    constants = {"q": np.int8([[-128, 3], [127, 0]]), "scale": 0.25, "zero": np.int8(-3)}
    assert checked_network(parsed("(float[1,2] x) => (y)", body, opset, **constants)).output_weights.nnz == 4


def test_matlab_dense_layers():
    body = "c = Sub(x, mean) a = Conv(c, k) r = Relu(a) y = Gemm <transB=1> (r, w, b)"
    mean, k, w = weights(1, 1, 1, 5), weights(4, 1, 1, 5), weights(2, 4)
    model = parsed("(float[1,1,1,5] x) => (y)", body, 8, mean=mean, k=k, w=w, b=[1.0, 2.0])
    rows = weights(6, 5)
    expected = np.maximum((rows - mean.ravel()) @ k.reshape(4, 5).T, 0) @ w.T + [1, 2]
    assert_close(read_onnx(model)(rows), expected)
    assert_close(onnxruntime_outputs(model, rows), expected)


def test_opset_6_broadcasts_from_an_axis():
    body = "c = Mul <broadcast=1, axis=1> (ones, b) a = Add <broadcast=1, axis=1> (x, b) y = Add(a, c)"
    model = parsed("(float[1,2,2] x) => (y)", body, 6, b=[10.0, 20.0], ones=np.ones((1, 2, 2)))
    assert read_onnx(model)([1, 2, 3, 4]).tolist() == [[21, 22, 43, 44]]


def test_onnxruntime_runs_opset_6():
    body = "a = Gemm <broadcast=1> (x, w, b) y = Relu(a)"
    assert_is_layer(parsed("(float[1,3] x) => (y)", body, 6, w=weights(3, 2), b=np.zeros(2)))


def test_integer_images_are_read_after_their_cast():
    model = parsed("(uint8[1,2] x) => (y)", "f = Cast <to=1> (x) y = Div(f, top)", top=255.0)
    assert_close(read_onnx(model)([255, 51]), onnxruntime_outputs(model, np.array([[255.0, 51]])))
    with pytest.raises(InputError, match="whole numbers"):
        onnxruntime_outputs(model, np.array([[0.5, 1]]))


def test_precision_sees_a_cast_to_a_narrower_type():
    assert (
        read_graph(parsed("(double[2] x) => (y)", "h = Cast <to=10> (x) y = Cast <to=11> (h)")).epsilon
        == 2**-10
    )


def test_what_onnxruntime_cannot_run_is_an_input_error(layer, capfd):
    with pytest.raises(InputError, match="takes 3 input values"):
        onnxruntime_outputs(layer, np.zeros((1, 2)))
    layer.graph.input[0].type.tensor_type.elem_type = onnx.TensorProto.DOUBLE
    with pytest.raises(InputError, match="onnxruntime cannot run"):
        onnxruntime_outputs(layer, np.zeros((1, 3)))
    assert capfd.readouterr() == ("", "")
