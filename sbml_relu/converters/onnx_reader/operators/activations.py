"""Elementwise piecewise-linear operators. Each kink takes one ReLU unit."""

import numpy as np
from numpy.typing import ArrayLike

from sbml_relu.converters.onnx_reader.call import Call
from sbml_relu.converters.onnx_reader.operators.arithmetic import per_channel
from sbml_relu.converters.onnx_reader.symbolic import extrema
from sbml_relu.converters.onnx_reader.symbolic.signal import Signal


def relu(call: Call) -> Signal:
    return call.signal().rectified()


def _leaky(x: Signal, slope: ArrayLike) -> Signal:
    """slope * x + (1 - slope) * relu(x)"""
    x = x.broadcast(np.shape(slope))
    slopes = x.for_stored(slope)
    x = x.shared((slopes != 0).astype(np.intp) + (slopes != 1))
    return x.times(slope).plus(x.rectified(slopes != 1).times(np.subtract(1, slope)))


def leaky_relu(call: Call) -> Signal:
    return _leaky(call.signal(), call.numbers("alpha", 0.01))


def prelu(call: Call) -> Signal:
    slope, x = call.floats(1), call.signal()
    if call.opset < 7 and slope.size > 1 and slope.ndim == 1 < len(x.shape):
        slope = per_channel(slope, x)
    return _leaky(x, slope)


def absolute(call: Call) -> Signal:
    return _leaky(call.signal(), -1)


def clip(call: Call) -> Signal:
    low, high = (
        call.operand(place, infinite=True) if call.has(place) else call.numbers(name, default, infinite=True)
        for place, name, default in ((1, "min", -np.inf), (2, "max", np.inf))
    )
    if any(call.has(place) and call.attribute(name) is not None for place, name in ((1, "min"), (2, "max"))):
        raise ValueError("a bound is given twice")
    if max(low.size, high.size) > 1:
        raise ValueError("a bound is not a single number")
    low, high = (
        bound.reshaped(()) if isinstance(bound, Signal) else bound.reshape(()) for bound in (low, high)
    )
    return extrema.minimum([extrema.maximum([call.signal(), low]), high])


def hard_sigmoid(call: Call) -> Signal:
    line = call.signal().times(call.numbers("alpha", 0.2)).plus(call.numbers("beta", 0.5))
    return extrema.minimum([extrema.maximum([line, np.zeros(())]), np.ones(())])


def maximum(call: Call) -> Signal:
    return extrema.maximum(call.all_operands(infinite=True))


def minimum(call: Call) -> Signal:
    return extrema.minimum(call.all_operands(infinite=True))
