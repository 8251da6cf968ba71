"""How many units and weights each construction takes."""

import numpy as np
import pytest

from sbml_relu.converters.onnx_reader import read_onnx
from tests.converters.onnx_reader.graphs import checked_network, parsed, single_node, weights


def size(network):
    return network.weights.nnz + network.output_weights.nnz


@pytest.mark.parametrize(
    ("operator", "operands", "attributes", "units", "levels"),
    [
        ("Relu", [(5,)], {}, 5, 1),
        ("LeakyRelu", [(5,)], {}, 5, 1),
        ("PRelu", [(3,), [0.0, 0.5, 1.0]], {}, 2, 1),
        ("Abs", [(5,)], {}, 5, 1),
        ("HardSigmoid", [(5,)], {}, 10, 2),
        ("Clip", [(5,), 0.0, 6.0], {}, 10, 2),
        ("Clip", [(5,), 0.0, np.inf], {}, 5, 1),
        ("Clip", [(5,), float(np.finfo(np.float32).min), 1.0], {}, 5, 1),
        ("Clip", [(5,)], {}, 0, 0),
        ("Max", [(5,), 1.0, 2.0, -np.inf], {}, 5, 1),
        ("Min", [(5,), (5,), (5,)], {}, 10, 2),
        ("ReduceMax", [(16,)], {}, 15, 4),
        ("ReduceMin", [(17,)], {}, 16, 5),
        ("MaxPool", [(1, 1, 4, 4)], {"kernel_shape": [2, 2], "strides": [2, 2]}, 12, 2),
        ("MaxPool", [(1, 1, 2)], {"kernel_shape": [2], "pads": [1, 1]}, 1, 1),
    ],
)
def test_each_kink_takes_one_unit(operator, operands, attributes, units, levels):
    network = checked_network(single_node(operator, operands, **attributes))
    assert (network.rectified.sum(), network.n_units, len(network.levels)) == (units, units, levels)


def test_a_relu_keeps_every_element_in_order():
    matrix = np.array([[0, 0.1, 0.1], [0, -2, -2]])
    model = parsed("(float[1,2] x) => (y)", "a = Gemm(x, w, b) y = Relu(a)", w=matrix, b=[3.0, 1.0, 1.0])
    network = checked_network(model)
    assert network.rectified.tolist() == [True] * 3
    assert (network.weights.toarray()[:, :2] == matrix.T.astype(np.float32)).all()
    assert network.bias.tolist() == [3, 1, 1]


def test_distant_bounds_do_not_drown_the_signal():
    network = read_onnx(single_node("Clip", [(1,), -1e20, 1e20]))
    assert network([[1e-3], [-1e21]]).ravel().tolist() == [1e-3, pytest.approx(-1e20)]


def test_padding_with_minus_infinity_takes_no_unit():
    body = "p = Pad(x, pads, low) y = MaxPool <kernel_shape=[2], strides=[2]> (p)"
    model = parsed("(float[1,1,4] x) => (y)", body, pads=[0, 0, 1, 0, 0, 1], low=-np.inf)
    assert checked_network(model).n_units == 1


def test_pooled_maxima_are_held_for_a_convolution():
    body = "p = MaxPool <kernel_shape=[2,2], strides=[2,2]> (x) y = Conv <pads=[1,1,1,1]> (p, w)"
    network = checked_network(parsed("(float[1,2,8,8] x) => (y)", body, w=weights(4, 2, 3, 3)))
    assert (~network.rectified).sum() == 32
    assert network.output_weights.nnz == 4 * 2 * 10 * 10


@pytest.mark.parametrize(("middle", "held", "entries"), [(2, 2, 80), (30, 0, 400)])
def test_two_linear_layers_merge_only_where_that_is_smaller(middle, held, entries):
    body = "h = MatMul(x, a) y = MatMul(h, b)"
    model = parsed("(float[1,20] x) => (y)", body, a=weights(20, middle), b=weights(middle, 20))
    network = checked_network(model)
    assert (network.n_units, size(network)) == (held, entries)


@pytest.mark.parametrize(
    "block",
    [
        "a{0} = MatMul(x{0}, w) r{0} = Relu(a{0}) b{0} = MatMul(r{0}, w) x{1} = Add(x{0}, b{0})",
        "r{0} = Relu(x{0}) b{0} = MatMul(r{0}, w) x{1} = Add(x{0}, b{0})",
        "a{0} = MatMul(x{0}, w) x{1} = LeakyRelu(a{0})",
    ],
)
def test_size_is_linear_in_depth(block):
    def network(depth):
        body = " ".join(block.format(level, level + 1) for level in range(depth))
        return checked_network(parsed(f"(float[1,8] x0) => (x{depth})", body, w=weights(8, 8) / 4))

    assert size(network(40)) < 4.5 * size(network(10))
