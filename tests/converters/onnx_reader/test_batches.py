"""One row is compiled exactly when the graph treats its rows apart and alike."""

import tracemalloc

import numpy as np
import pytest

from sbml_relu.converters.onnx_reader import read_graph, read_onnx
from tests.converters.onnx_reader.graphs import (
    assert_close,
    checked_network,
    onnxruntime_outputs,
    parsed,
    refusal,
    weights,
)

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


HUGE = 789_444


@pytest.mark.parametrize(
    "body",
    [
        "a = MatMul(x, w) y = Relu(a)",
        "f = Reshape(x, cube) t = Transpose <perm=[0,2,1]> (f) g = Flatten(t) y = MatMul(g, w)",
        "t = Transpose(x) c = Reshape(t, columns) y = Gemm <transA=1> (c, w)",
        "z = ConstantOfShape(table) a = Add(x, z) h = Slice(a, first, seven, last) y = Relu(h)",
    ],
)
def test_a_huge_batch_costs_one_row(body):
    def model(batch):
        shapes = {"cube": [batch, 4, 4], "table": [batch, 16], "first": [0], "seven": [7], "last": [1]}
        shapes["columns"] = [16, batch]
        return parsed(f"(float[{batch},16] x) => (y)", body, w=weights(16, 64), **shapes)

    rows = weights(100, 16)
    tracemalloc.start()
    reading = read_graph(model(HUGE))
    found = reading.onnxruntime_outputs(rows)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 10e6
    assert f"batch of {HUGE} rows" in reading.network.interface.notes[0]
    assert_close(reading.network(rows), checked_network(model(1))(rows))
    assert_close(reading.network(rows), found)


def test_the_length_of_a_large_batch_may_enter_the_values():
    body = "n = Size(x) f = Cast <to=1> (n) y = Div(x, f)"
    assert read_onnx(parsed("(float[2000,2] x) => (y)", body))([4000, 8000]).tolist() == [[1, 2]]


@pytest.mark.parametrize(
    "body",
    [
        "m = ReduceMean(x, first) y = Sub(x, m)",
        "a = Slice(x, first, cut) b = Slice(x, cut, end) n = Neg(b) y = Concat <axis=0> (a, n)",
        "y = Add(x, per_row)",
    ],
)
def test_a_large_batch_whose_rows_differ_is_compiled_whole(body):
    constants = {"first": [0], "cut": [300], "end": [2**62], "per_row": weights(1100, 1)}
    assert checked_network(parsed("(float[1100,1] x) => (y)", body, **constants)).n_inputs == 1100


@pytest.mark.parametrize(
    ("inputs", "body", "count"),
    [
        ("float[?,?] x", "y = MatMul(x, w)", 3),
        ("float[?] x", "y = MatMul(x, w)", 3),
        ("float[8,F] x", "t = Transpose(w) y = Gemm <transB=1> (x, t)", 3),
        ("float[N,F] x", "c = Sub(x, mean) y = MatMul(c, w)", 3),
        ("float[N,F] x", "y = ai.onnx.ml.LinearRegressor <coefficients=[1.0,2.0,3.0,4.0], targets=2> (x)", 2),
        ("float[N,T,2] x", "f = Flatten(x) y = MatMul(f, wide)", 10),
        ("float[N,F] x, float[N,G] z", "a = MatMul(x, w) b = MatMul(z, wide) y = Add(a, b)", 13),
    ],
)
def test_the_weights_fix_an_open_length(inputs, body, count):
    model = parsed(f"({inputs}) => (y)", body, w=weights(3, 2), wide=weights(10, 2), mean=weights(3))
    reading, rows = read_graph(model), weights(5, count)
    assert_close(reading.network(rows), reading.onnxruntime_outputs(rows))
    assert "which the weights fix" in reading.network.interface.notes[-1]


def test_open_lengths_that_can_be_shared_out_in_several_ways_are_refused():
    body = "c = Concat <axis=1> (x, z) a = MatMul(c, w) y = MatMul(a, last)"
    model = parsed("(float[N,F] x, float[N,G] z) => (y)", body, w=weights(5, 4), last=weights(4, 1))
    assert "that the weights do not fix" in refusal(model)
