"""Oversize models are refused before the memory is spent."""

import subprocess
import sys
import tracemalloc

import numpy as np
import pytest

from sbml_relu.converters.onnx_reader import read_onnx
from tests.converters.onnx_reader.graphs import parsed, refusal, weights

HUGE = 1_000_000
CONSTANTS = {
    "huge": [HUGE, HUGE],
    "images": [HUGE, HUGE, 2, 2],
    "pads": [0, 0, 0, 0, 0, 0, HUGE, HUGE],
    "column": [HUGE, 1],
    "row": [1, HUGE],
    "small": np.ones((1, 1)),
    "kernel": np.ones((1, 1, 2, 2)),
    "low": np.int32(-2e9),
    "high": np.int32(2e9),
    "step": np.int32(1),
    "forever": 2**62,
    "yes": True,
}


def refusal_and_peak(model):
    tracemalloc.start()
    try:
        return refusal(model), tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    "body",
    [
        "y = ConstantOfShape(huge)",
        "y = Expand(small, huge)",
        "y = Tile(small, huge)",
        "y = Pad(kernel, pads)",
        "y = Range(low, high, step)",
        "a = ConstantOfShape(column) b = ConstantOfShape(row) y = Add(a, b)",
        "a = ConstantOfShape(column) b = ConstantOfShape(row) y = MatMul(a, b)",
        "y = Expand(x, images)",
        "y = Tile(x, images)",
        "y = Pad(x, pads)",
        'y = Resize <mode="linear"> (x, "", "", images)',
        f"y = Conv <pads=[0, 0, {HUGE}, {HUGE}]> (x, kernel)",
        f"y = ConvTranspose <strides=[{HUGE}, {HUGE}]> (x, kernel)",
        f"y = MaxPool <kernel_shape=[{HUGE}, 1], pads=[{HUGE - 1}, 0, {HUGE - 1}, 0]> (x)",
    ],
)
def test_a_tiny_file_that_asks_for_a_huge_tensor(body):
    message, peak = refusal_and_peak(parsed("(float[1,1,2,2] x) => (y)", body, **CONSTANTS))
    assert "the limit is" in message
    assert peak < 60e6


@pytest.mark.parametrize("shape", ["1,1000000000000", "1,10000000"])
def test_a_huge_input(shape):
    message, peak = refusal_and_peak(parsed(f"(float[{shape}] x) => (y)", "y = Relu(x)"))
    assert "the limit is" in message
    assert peak < 1e6


def test_a_tensor_that_declares_more_than_it_holds():
    model = parsed("(float[1] x) => (y)", "y = Add(x, w)", w=[1.0])
    model.graph.initializer[0].dims[:] = [HUGE, HUGE]
    assert "'w' has 1,000,000,000,000 elements" in refusal(model)
    model.graph.initializer[0].dims[:] = [5]
    assert "'w' is damaged" in refusal(model)


def test_a_shape_with_a_million_axes():
    body = "long = Expand(forever, count) y = Reshape(x, long)"
    assert "1,000,000 entries" in refusal(parsed("(float[1] x) => (y)", body, count=[HUGE], **CONSTANTS))


def test_a_constant_index_far_out_of_range():
    model = parsed("(float[1] x) => (y)", "y = GatherElements(data, far)", data=[1.0, 2.0], far=[2**62])
    assert "out of range" in refusal(model)


def test_an_endless_loop_of_constants():
    body = """c = Loop(forever, yes, small)
              <body = b (int64 i, bool go, float[1,1] v) => (bool on, float[1,1] w)
              { on = Identity(go) w = Neg(v) }> y = Add(x, c)"""
    assert "is a loop" in refusal(parsed("(float[1] x) => (y)", body, **CONSTANTS))


@pytest.mark.parametrize(("last", "cause"), [("local.F0", "call themselves"), ("Relu", "the limits are")])
def test_functions_that_expand_without_end(last, cause):
    header = '<domain: "local", opset_import: ["": 18, "local": 1]>'
    callees = [*(f"local.F{level}" for level in range(1, 40)), last]
    functions = " ".join(
        f"{header} F{level} (a) => (c) {{ b = {callee}(a) c = {callee}(b) }}"
        for level, callee in enumerate(callees)
    )
    assert cause in refusal(parsed("(float[1] x) => (y)", "y = local.F0(x)", functions=functions))


@pytest.mark.slow
def test_many_steps_on_a_large_tensor():
    body = " ".join(f"x{step + 1} = Neg(x{step})" for step in range(5000))
    assert "too many steps" in refusal(parsed("(float[2000000] x0) => (x5000)", body))


def test_the_limit_on_entries_can_be_moved():
    model = parsed("(float[1,10] x) => (y)", "y = MatMul(x, w)", w=weights(10, 10))
    assert "at least 200 product entries" in refusal(model, max_entries=199)
    assert read_onnx(model, max_entries=200).output_weights.nnz == 100


def test_an_unfit_node_is_reported_before_a_limit():
    model = parsed(
        "(float[1,10] x) => (y)", "a = MatMul(x, w) e = Elu(a) y = MatMul(e, w)", w=weights(10, 10)
    )
    assert "Elu" in refusal(model, max_entries=100)


@pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on address space")
def test_a_wide_network_is_refused_under_a_memory_cap(tmp_path):
    constants = {"a": np.ones((4096, 4096), np.float32), "b": np.ones((4096, 10))}
    model = parsed("(float[N,4096] x) => (y)", "h = MatMul(x, a) r = Relu(h) y = MatMul(r, b)", **constants)
    path = tmp_path / "wide.onnx"
    path.write_bytes(model.SerializeToString())
    script = """
import resource, sys
from sbml_relu.converters.onnx_reader import read_onnx
cap = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize() + (400 << 20)
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
read_onnx(sys.argv[1])
"""
    result = subprocess.run([sys.executable, "-c", script, path], capture_output=True, text=True, timeout=60)
    assert "InputError: The CRN would have at least 33,554,432 product entries" in result.stderr
