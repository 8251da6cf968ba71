"""onnxruntime's fused operators, and scattering."""

import itertools

import numpy as np
import pytest

from sbml_relu.converters.onnx_reader import read_graph
from tests.converters.onnx_reader.graphs import (
    assert_close,
    checked_network,
    parsed,
    refusal,
    single_node,
    weights,
)


def fused_gemm(attributes):
    body = f"y = com.microsoft.FusedGemm <transB=1, alpha=0.5, beta=2.0, {attributes}> (x, w, b)"
    return parsed("(float[2,3] x) => (y)", body, w=weights(4, 3), b=weights(4))


@pytest.mark.parametrize(
    "attributes",
    [
        'activation="Relu"',
        'activation="LeakyRelu", activation_alpha=0.3',
        'activation="HardSigmoid", activation_alpha=0.3, activation_beta=0.4',
    ],
)
def test_fused_gemm(attributes):
    assert checked_network(fused_gemm(attributes)).n_inputs == 3


def test_a_head_inside_a_fused_node():
    reading, rows = read_graph(fused_gemm('activation="Sigmoid"')), weights(5, 3)
    assert_close(reading.network(rows), 0.5 * rows @ weights(4, 3).T + 2 * weights(4))
    assert_close(reading.network(rows), reading.onnxruntime_outputs(rows))


@pytest.mark.parametrize("attributes", ['activation="ScaledTanh"', 'activation="Relu", activation_alpha=0.1'])
def test_a_fused_node_that_is_not_understood(attributes):
    assert "Gemm ('y')" in refusal(fused_gemm(attributes))


@pytest.mark.parametrize("inputs", ["x, k", "x, k, b", "x, k, b, x"])
@pytest.mark.parametrize(
    "activation",
    ['"Relu"', '"Clip", activation_params=[-1.0, 2.0]', '"HardSigmoid", activation_params=[0.1, 0.3]'],
)
def test_fused_conv(inputs, activation):
    body = f"y = com.microsoft.FusedConv <pads=[1,1,1,1], activation={activation}> ({inputs})"
    checked_network(parsed("(float[1,2,3,3] x) => (y)", body, k=weights(2, 2, 3, 3), b=weights(2)))


@pytest.mark.parametrize("inputs", ["x, w", "w, x"])
@pytest.mark.parametrize("flags", list(itertools.product((0, 1), repeat=4)))
def test_fused_matmul(inputs, flags):
    attributes = "transA={}, transB={}, transBatchA={}, transBatchB={}".format(*flags)
    body = f"y = com.microsoft.FusedMatMul <alpha=0.5, {attributes}> ({inputs})"
    checked_network(parsed("(float[2,2,2,2] x) => (y)", body, w=weights(2, 2, 2, 2)))


@pytest.mark.parametrize("varying", [(0,), (2,), (0, 2)])
@pytest.mark.parametrize("reduction", ["add", "max", "min", "none"])
@pytest.mark.parametrize(
    ("operator", "axis", "repeating", "distinct", "updates"),
    [
        ("ScatterElements", 1, [[0, 0, -1], [2, 3, 2]], [[0, 1, -1], [2, 3, 0]], (2, 3)),
        ("ScatterElements", 0, [[1, 0], [1, 0]], [[1, 0], [0, 1]], (2, 2)),
        ("ScatterND", None, [[1], [-1], [0]], [[-1], [0]], None),
    ],
)
def test_scattering(operator, axis, repeating, distinct, updates, reduction, varying):
    indices = np.array(distinct if reduction == "none" else repeating)
    shapes = {0: (2, 4), 2: updates or (len(indices), 4)}
    data, new = (shape if place in varying else weights(*shape) for place, shape in shapes.items())
    checked_network(single_node(operator, [data, indices, new], axis=axis, reduction=reduction))


def test_the_scatter_of_opset_9():
    checked_network(single_node("Scatter", [(1, 3), [[2, 0]], (1, 2)], 9, axis=1))


def test_scattering_within_each_row_of_a_batch():
    model = single_node(
        "ScatterElements", [np.zeros((5, 2)), [[0, 1, 1]] * 5, (5, 3)], axis=1, reduction="add"
    )
    assert checked_network(model).n_inputs == 3


@pytest.mark.parametrize(
    ("mode", "stride"), list(itertools.product(("SAME_UPPER", "SAME_LOWER"), range(1, 9)))
)
def test_same_padding_is_right_or_refused_where_onnxruntime_shifts_the_windows(mode, stride):
    model = single_node("Conv", [(1, 1, 8), np.ones((1, 1, 1))], auto_pad=mode, strides=[stride])
    if 7 % stride > (1 if mode == "SAME_UPPER" else 2):
        assert "in different ways" in refusal(model)
    else:
        checked_network(model)
