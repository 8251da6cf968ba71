"""Small ONNX models for tests, and onnxruntime run on them with none of our code in between."""

import numpy as np
import onnx
import onnxruntime
import pytest
from onnx import helper, numpy_helper

from sbml_relu.converters.onnx_reader import read_graph, read_onnx
from sbml_relu.errors import InputError


def parsed(signature, body, opset=18, functions="", **constants):
    """A model from ONNX's text syntax. Keywords are initializers; float64 ones are stored as float32."""
    header = f'<ir_version: 10, opset_import: ["": {opset}, "ai.onnx.ml": 3, "local": 1, "com.microsoft": 1]>'
    model = onnx.parser.parse_model(f"{header} g {signature} {{ {body} }} {functions}")
    model.graph.initializer.extend(tensor(value, name) for name, value in constants.items())
    return model


def tensor(value, name=None):
    array = np.asarray(value)
    return numpy_helper.from_array(array.astype(np.float32) if array.dtype == float else array, name)


def single_node(operator, operands, opset=18, outputs=1, **attributes):
    """A tuple among the operands is the shape of a graph input, None is left out, the rest are constants."""
    named = [("" if operand is None else f"in{i}", operand) for i, operand in enumerate(operands)]
    results = [f"out{i}" for i in range(outputs)]
    attributes = {name: value for name, value in attributes.items() if value is not None}
    graph = helper.make_graph(
        [helper.make_node(operator, [name for name, _ in named], results, **attributes)],
        "g",
        [helper.make_tensor_value_info(n, onnx.TensorProto.FLOAT, x) for n, x in named if type(x) is tuple],
        [helper.make_empty_tensor_value_info(name) for name in results],
        [tensor(x, name) for name, x in named if name and type(x) is not tuple],
    )
    return helper.make_model(graph, opset_imports=[helper.make_opsetid("", opset)], ir_version=10)


def session_of(model):
    options = onnxruntime.SessionOptions()
    options.log_severity_level = 4
    options.intra_op_num_threads = 1
    options.graph_optimization_level = onnxruntime.GraphOptimizationLevel.ORT_DISABLE_ALL
    return onnxruntime.InferenceSession(model.SerializeToString(), options)


def run_once(model, seed=0):
    """Random inputs, and the outputs that onnxruntime gives for them."""
    session, rng = session_of(model), np.random.default_rng(seed)
    feeds = {
        value.name: 3 * rng.normal(size=[n if isinstance(n, int) else 1 for n in value.shape])
        for value in session.get_inputs()
    }
    feeds = {name: np.asarray(value, np.float32) for name, value in feeds.items()}
    return list(feeds.values()), session.run(None, feeds)


def as_rows(network, inputs, outputs):
    """Whole tensors as the rows of a network, which may stand for one row of a batch."""
    batch = sum(np.size(value) for value in inputs) // network.n_inputs
    return [np.hstack([np.reshape(x, (batch, -1)) for x in side]).astype(float) for side in (inputs, outputs)]


def assert_close(found, expected, tolerance=1e-5):
    assert found.shape == expected.shape
    np.testing.assert_allclose(found, expected, rtol=0, atol=tolerance * max(np.abs(expected).max(), 0.1))


def checked_network(model):
    """The model's network, once it has been seen to agree with onnxruntime."""
    network = read_onnx(model)
    for seed in range(3):
        rows, expected = as_rows(network, *run_once(model, seed))
        assert_close(network(rows), expected)
    return network


def onnxruntime_outputs(source, rows, **options):
    return read_graph(source, **options).onnxruntime_outputs(rows)


def refusal(source, **options):
    with pytest.raises(InputError) as caught:
        read_onnx(source, **options)
    return str(caught.value)


def weights(*shape):
    return np.random.default_rng(shape).normal(size=shape)
