"""Functions of one value: exact however they are spelt, refused if they jump, and approximated on request."""

import numpy as np
import pytest

from sbml_relu.converters.onnx_reader import read_graph, read_onnx
from sbml_relu.converters.onnx_reader.operators.pointwise import CURVED
from tests.converters.onnx_reader.graphs import (
    assert_close,
    checked_network,
    parsed,
    refusal,
    session_of,
    weights,
)

CONSTANTS = {"zero": 0.0, "one": 1.0, "two": 2.0, "three": 3.0, "six": 6.0, "half": 0.5, "tenth": 0.1}
CONSTANTS |= {"sixth": 1 / 6, "root": 2**0.5, "each": [0.2, 0.5, 1.5], "far": -1e20, "tiny": 1e-6}
CONSTANTS |= {"shape": [1, 3], "flat": [-1], "big": 500.0}
MASKED = "c = Less(h, zero) n = NonZero(c) p = Transpose(n) "


def hidden(activation, opset=20, **constants):
    body = f"h = Gemm(x, w, b) {activation} y = MatMul(a, last)"
    layers = {"w": weights(2, 3), "b": weights(3), "last": weights(3, 2)}
    return parsed("(float[1,2] x) => (y)", body, opset, **layers, **CONSTANTS, **constants)


def alone(activation, opset=20):
    return parsed("(float[N,1] h) => (a)", activation, opset, **CONSTANTS)


@pytest.mark.parametrize(
    ("activation", "kinks"),
    [
        ("c = Greater(h, zero) m = Mul(h, tenth) a = Where(c, h, m)", 1),
        ("c = GreaterOrEqual(h, zero) m = Mul(each, h) a = Where(c, h, m)", 1),
        ("c = Less(h, each) a = Where(c, each, h)", 1),
        ("c = Greater(h, zero) f = Cast <to=1> (c) a = Mul(f, h)", 1),
        ("c = Greater(h, zero) i = Cast <to=7> (c) f = CastLike(i, h) a = Mul(h, f)", 1),
        ("c = Less(h, zero) e = Expand(c, shape) z = ConstantOfShape(shape) a = Where(e, z, h)", 1),
        ("s = Sign(h) a = Mul(s, h)", 1),
        ("s = Sign(h) m = Abs(h) d = Sub(m, each) r = Relu(d) a = Mul(s, r)", 2),
        ("m = Abs(h) c = Less(m, one) s = Sign(h) a = Where(c, h, s)", 2),
        ("d = Sub(h, one) q = Mul(d, d) a = Sqrt(q)", 1),
        ("c = Greater(h, three) m = Mul(h, sixth) l = Add(m, half) a = Where(c, one, l)", 1),
        ("c = Equal(h, half) a = Where(c, half, h)", 0),
        ("c = IsNaN(h) a = Where(c, zero, h)", 0),
        ("c = Less(h, far) a = Where(c, far, h)", 1),
        ("s = Shrink <bias=0.5> (h) a = Max(s, h)", 2),
        ("a = ThresholdedRelu <alpha=0.0> (h)", 1),
        ("a = Shrink <lambd=0.5, bias=0.5> (h)", 2),
        (
            "c = Greater(h, zero) r = Where(c, h, zero) d = Less(r, one) "
            "s = Where(d, r, one) a = Mul(s, each)",
            2,
        ),
        (MASKED + "g = GatherND(h, p) m = Mul(g, tenth) u = Reshape(m, flat) a = ScatterND(h, p, u)", 1),
        (
            MASKED + "i = Cast <to=7> (c) t = ReduceSum(i) k = Reshape(t, flat) "
            "u = Expand(zero, k) a = ScatterND(h, p, u)",
            1,
        ),
    ],
)
def test_a_continuous_spelling_is_compiled_exactly(activation, kinks):
    network = checked_network(hidden(activation))
    assert network.rectified.sum() == 3 * kinks
    assert read_onnx(hidden(activation), approximate=0.1).interface.approximation is None


def test_a_spelt_relu_keeps_whole_weights():
    network = read_onnx(alone("c = Greater(h, three) d = Sub(h, three) a = Where(c, d, zero)"))
    assert network.forms.toarray().tolist() == [[1, 0, -3], [0, 1, 0]]


@pytest.mark.parametrize("approximate", [None, 0.1])
@pytest.mark.parametrize(
    ("activation", "jump"),
    [
        ("a = Sign(h)", "by 2 at 0"),
        ("a = ThresholdedRelu <alpha=0.25> (h)", "by 0.25 at 0.25"),
        ("a = Shrink <lambd=1.5, bias=0.5> (h)", "by 1 at -1.5"),
        ("c = Greater(h, big) a = Where(c, zero, h)", "by 500 at 500"),
        ("c = Equal(h, tenth) a = Where(c, zero, h)", "by 0.1 at 0.1"),
        ("c = Greater(h, zero) m = Add(h, tiny) a = Where(c, m, h)", "by 1e-06 at 0"),
        ("d = Sub(h, one) m = Abs(d) c = Less(m, tiny) a = Where(c, three, h)", "by 2 at 0.999999"),
        ("c = Greater(h, one) t = Tanh(h) a = Where(c, one, t)", "by 0.238406 at 1"),
        (MASKED + "g = GatherND(h, p) u = Add(g, two) a = ScatterND(h, p, u)", "by 2 at 0"),
    ],
)
def test_a_jump_is_refused_with_its_place_and_size(activation, jump, approximate):
    assert f"jumps {jump}," in refusal(hidden(activation), approximate=approximate)


def test_a_continuous_spelling_is_not_blamed_for_an_earlier_fault():
    message = refusal(
        hidden("t = Tanh(h) g = MatMul(t, w3) c = Less(g, zero) a = Where(c, zero, g)", w3=weights(3, 3))
    )
    assert "because of 1 node" in message
    assert "`approximate`" in message and "`sbml_relu.train` with `teacher`" in message


ACTIVATIONS = {
    "a = Tanh(h)": 10,
    "a = Sigmoid(h)": 6,
    "a = Elu <alpha=1.5> (h)": 8,
    "a = Celu <alpha=2.0> (h)": 8,
    "a = Selu(h)": 8,
    "a = Gelu(h)": 9,
    'a = Gelu <approximate="tanh"> (h)': 9,
    "d = Div(h, root) e = Erf(d) s = Add(e, one) m = Mul(h, s) a = Mul(m, half)": 9,
    "s = Sigmoid(h) a = Mul(h, s)": 10,
    "a = Softplus(h)": 9,
    "a = Mish(h)": 9,
    "a = HardSwish(h)": 11,
    "s = Add(h, three) c = Clip(s, zero, six) m = Mul(h, c) a = Div(m, six)": 11,
    "a = Softsign(h)": 14,
    "e = Exp(h) d = Sub(e, one) c = Greater(h, zero) a = Where(c, h, d)": 6,
    "a = com.microsoft.QuickGelu(h)": 9,
    "a = com.microsoft.FastGelu(h)": 9,
}


@pytest.mark.parametrize("tolerance", [0.3, 0.01, 1e-4])
@pytest.mark.parametrize("activation", ACTIVATIONS)
def test_the_pieces_keep_within_the_tolerance_everywhere(activation, tolerance):
    model = alone(activation)
    network = read_onnx(model, approximate=tolerance)
    rows = np.float32([*np.linspace(-12, 12, 4001), *np.sinh(np.linspace(-15, 15, 301))])[:, None]
    (expected,) = session_of(model).run(None, {"h": rows})
    bound = network.interface.approximation.bound
    assert (np.abs(network(rows) - expected) <= bound + 1e-6 * (1 + np.abs(rows))).all()
    assert bound <= tolerance
    if tolerance == 0.01:
        assert network.rectified.sum() <= ACTIVATIONS[activation]
        assert f"({network.rectified.sum()} kinks), within 0.01" in network.interface.notes[0]


@pytest.mark.parametrize("operator", sorted(CURVED))
def test_every_curved_operator_is_followed_over_a_range(operator):
    model = alone(f"a = {operator}(h{', three' * (operator == 'Pow')})", 24 if operator == "Swish" else 20)
    low = 0.25 if operator in ("Log", "Reciprocal", "Sqrt") else -2
    reading = read_graph(model, approximate=0.01, input_range=(low, 3))
    rows = np.linspace(low, 3, 501)[:, None]
    assert np.abs(reading.network(rows) - reading.onnxruntime_outputs(rows)).max() <= 0.01


@pytest.mark.parametrize("activation", ["e = Exp(h) s = Add(e, one) a = Log(s)", "s = Sigmoid(h) a = Log(s)"])
def test_a_spelling_that_overflows_far_out(activation):
    reading, rows = read_graph(alone(activation), approximate=0.01), np.linspace(-8, 60, 500)[:, None]
    assert np.abs(reading.network(rows) - reading.onnxruntime_outputs(rows)).max() <= 0.01


@pytest.mark.parametrize(
    "activation", ["a = Exp(h)", "a = Mul(h, h)", "m = Abs(h) s = Add(m, one) a = Log(s)"]
)
def test_a_function_that_never_straightens_needs_a_range(activation):
    assert "Narrow them with `input_range`" in refusal(hidden(activation), approximate=0.01)
    exact, kept = (
        read_onnx(hidden(activation), approximate=0.01, input_range=(-end, end))
        for end in (2 / 3, 0.666666666666667)
    )
    assert (exact.forms != kept.forms).nnz == 0


def test_a_bounded_activation_bounds_the_next():
    model = hidden("t = Tanh(h) g = MatMul(t, w3) a = Exp(g)", w3=weights(3, 3))
    assert np.isfinite(read_onnx(model, approximate=0.01).interface.approximation.bound)


def test_a_range_leaves_out_the_kinks_beyond_it():
    network = read_onnx(alone("a = Tanh(h)"), approximate=0.01, input_range=(0, 1))
    assert (network.rectified.sum(), network.interface.input_range) == (2, ((0, 1),))


@pytest.mark.parametrize("seed", range(12))
def test_the_bound_holds_through_several_layers(seed):
    rng = np.random.default_rng(seed)
    steps = rng.choice(["Tanh", "Sigmoid", "Gelu", "Elu", "Softplus", "Relu", "Abs"], 3)
    body = " ".join(
        f"g{i} = Gemm(x{i}, w{i}, b) x{i + 1} = {step}(g{i})" for i, step in enumerate(["Tanh", *steps])
    )
    layers = {f"w{i}": 1.5 * rng.normal(size=(2, 2)) for i in range(5)}
    model = parsed("(float[N,2] x0) => (y)", body + " y = MatMul(x4, w4)", 20, b=rng.normal(size=2), **layers)
    reading = read_graph(model, approximate=0.05, input_range=(-2, 2) if seed % 2 else None)
    rows = rng.uniform(-2, 2, (500, 2))
    error = np.abs(reading.network(rows) - reading.onnxruntime_outputs(rows)).max()
    assert 0 < error <= reading.network.interface.approximation.bound


def test_a_head_is_dropped_and_not_approximated():
    model = parsed("(float[1,2] x) => (y)", "s = MatMul(x, w) y = Sigmoid(s)", w=weights(2, 1))
    network = read_onnx(model, approximate=0.01)
    assert (network.interface.approximation, network.interface.classes) == (None, ("0", "1"))


def test_a_shortcut_around_the_last_activation_is_approximated():
    model = parsed("(float[1,2] x) => (y)", "s = MatMul(x, w) t = Tanh(s) y = Add(x, t)", w=weights(2, 2))
    rows = weights(50, 2)
    assert_close(read_onnx(model, approximate=1e-3)(rows), rows + np.tanh(rows @ weights(2, 2)), 1e-3)


@pytest.mark.parametrize("tolerance", [0, -1, np.nan, np.inf, True, "0.1"])
def test_a_tolerance_is_a_positive_number(tolerance):
    assert "a positive number" in refusal(alone("a = Tanh(h)"), approximate=tolerance)


def test_a_tolerance_that_takes_too_many_pieces():
    assert "a larger tolerance" in refusal(hidden("a = Tanh(h)"), approximate=1e-9)
