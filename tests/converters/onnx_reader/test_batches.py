"""One row is compiled exactly when the graph treats its rows apart and alike."""

import numpy as np
import pytest

from sbml_relu.converters.onnx_reader import onnxruntime_outputs, read_onnx
from tests.converters.onnx_reader.graphs import assert_close, checked_network, parsed, weights

CONSTANTS = {
    "w": weights(4, 4),
    "mix": weights(3, 3),
    "per_row": weights(3, 1),
    "same": np.ones((3, 1)),
    "rows": [3, 2, 2],
    "across": [4, 3],
    "flat": [-1],
    "first": [0],
    "swap": [0, 2, 1],
}


def batch_of_three(body, **constants):
    return parsed("(float[3,4] x) => (y)", body, **CONSTANTS, **constants)


@pytest.mark.parametrize(
    "body",
    [
        "a = MatMul(x, w) y = Relu(a)",
        "y = Add(x, same)",
        "y = Concat <axis=1> (same, x)",
        "y = Reshape(x, rows)",
        "y = Reshape(x, flat)",
        "y = ReduceMax(x, flat)",
        "t = Transpose(x) a = MatMul(w, t) r = Relu(a) y = Transpose(r)",
        "a = Gemm <transB=1> (w, x) y = Transpose(a)",
        "s = Shape(x) n = Gather(s, first) t = Concat <axis=0> (n, flat) y = Reshape(x, t)",
    ],
)
def test_rows_apart_and_alike_are_a_batch(body):
    model = batch_of_three(body)
    network = checked_network(model)
    assert network.n_inputs == 4
    assert "batch of 3 rows" in network.interface.notes[0]
    rows = weights(7, 4)
    assert_close(network(rows), onnxruntime_outputs(model, rows))


@pytest.mark.parametrize(
    "body",
    [
        "y = MatMul(mix, x)",
        "y = Add(x, per_row)",
        "y = Max(x, per_row)",
        "y = Concat <axis=1> (per_row, x)",
        "y = Concat <axis=0> (x, x)",
        "y = ReduceSum(x, first)",
        "m = ReduceMean(x, first) y = Sub(x, m)",
        "y = Gather(x, first)",
        "y = Gather(x, swap)",
        "y = Transpose(x)",
        "a = Reshape(x, across) y = MatMul(a, mix)",
        "a = Reshape(x, across) t = Transpose(a) y = Add(x, t)",
    ],
)
def test_other_graphs_are_compiled_whole(body):
    network = checked_network(batch_of_three(body))
    assert (network.n_inputs, network.interface.notes) == (12, ())


@pytest.mark.parametrize(("axis", "inputs", "classes"), [(1, 4, 4), (0, 12, 0)])
def test_a_head_across_rows_joins_them(axis, inputs, classes):
    network = read_onnx(batch_of_three(f"y = Softmax <axis={axis}> (x)"))
    assert (network.n_inputs, len(network.interface.classes)) == (inputs, classes)


@pytest.mark.parametrize(
    ("inputs", "count"),
    [
        ("float[3] x, float[3] z", 6),
        ("float[3,1] x, float[1,3] z", 6),
        ("float[N,3] x, float[?,3] z", 6),
        ("float[5,3] x, float[5,1] z", 4),
    ],
)
def test_a_batch_is_a_leading_axis_that_all_inputs_share(inputs, count):
    assert checked_network(parsed(f"({inputs}) => (y)", "y = Max(x, z)")).n_inputs == count


def test_a_large_batch_costs_the_entries_of_one_row():
    model = parsed("(float[512,100] x) => (y)", "a = MatMul(x, w) y = Relu(a)", w=weights(100, 100))
    assert read_onnx(model, max_entries=25_000).n_units == 100


def test_open_axes_beyond_the_batch_are_reported():
    network = checked_network(parsed("(float[N,T,2] x) => (y)", "y = Relu(x)"))
    assert "[1, 1, 2]" in network.interface.notes[0]
