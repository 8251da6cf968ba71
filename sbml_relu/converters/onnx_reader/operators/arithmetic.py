"""Elementwise affine operators."""

import functools
from dataclasses import replace

import numpy as np
from onnx import TensorProto

from sbml_relu.converters.onnx_reader import refusals
from sbml_relu.converters.onnx_reader.call import Call
from sbml_relu.converters.onnx_reader.refusals import NonlinearError, RefusedError
from sbml_relu.converters.onnx_reader.symbolic.signal import Array, Signal
from sbml_relu.core.sparse import Floats


def _pair(call: Call) -> tuple[Signal | Floats, Signal | Floats]:
    """Both operands, lined up for NumPy's broadcasting also where opset 6 names an axis."""
    left, right = call.operand(0), call.operand(1)
    if call.attribute("axis") is not None and right.size > 1:
        trailing = len(left.shape) - call.axis(len(left.shape), 0) - len(right.shape)
        if trailing < 0:
            raise ValueError("the second input does not fit at its axis")
        shape = (*right.shape, *[1] * trailing)
        right = right.reshaped(shape) if isinstance(right, Signal) else right.reshape(shape)
    return left, right


def _total(terms: list[Signal | Floats]) -> Signal:
    first = next(place for place, term in enumerate(terms) if isinstance(term, Signal))
    start = terms[first]
    assert isinstance(start, Signal)
    return functools.reduce(Signal.plus, terms[:first] + terms[first + 1 :], start)


def add(call: Call) -> Signal:
    return _total(list(_pair(call)))


def subtract(call: Call) -> Signal:
    left, right = _pair(call)
    return _total([left, right.times(-1) if isinstance(right, Signal) else -right])


def multiply(call: Call) -> Signal:
    if call.varies(0) and call.varies(1):
        raise NonlinearError(refusals.PRODUCT)
    left, right = _pair(call)
    signal, factor = (left, right) if isinstance(left, Signal) else (right, left)
    assert isinstance(signal, Signal) and not isinstance(factor, Signal)
    return signal.times(factor)


def divide(call: Call) -> Signal:
    if call.varies(1):
        raise NonlinearError(refusals.PRODUCT)
    signal, divisor = _pair(call)
    assert isinstance(signal, Signal) and not isinstance(divisor, Signal)
    if not divisor.all():
        raise RefusedError(f"divides by zero in {call.node.input[1]!r}. Remove features that never vary.")
    return signal.times(1 / divisor)


def negate(call: Call) -> Signal:
    return call.signal().times(-1)


def total(call: Call) -> Signal:
    return _total(call.all_operands())


def mean(call: Call) -> Signal:
    return total(call).times(1 / len(call.operands))


def per_channel(values: Array, x: Signal) -> Array:
    """One value per channel, shaped to broadcast along the second axis of `x`."""
    if values.shape != (x.shape[1:2] or (1,)):
        raise ValueError(f"{values.size} values do not fit the channels of the shape {list(x.shape)}")
    return values.reshape(-1, *[1] * (len(x.shape) - 2))


def batch_normalization(call: Call) -> Signal:
    # Opsets 7 to 13 mark training by the presence of the outputs for the statistics.
    if call.attribute("training_mode") or call.old_style_training or any(call.node.output[1:]):
        raise RefusedError(refusals.TRAINING)
    x = call.signal()
    parameters = [call.floats(place) for place in range(1, 5)]
    if call.attribute("spatial", 1) or parameters[0].shape == x.shape[1:2]:
        scale, bias, centre, variance = (per_channel(values, x) for values in parameters)
    else:
        scale, bias, centre, variance = (values.reshape(x.shape[1:]) for values in parameters)
    spread = variance + call.numbers("epsilon", 1e-5)
    if (spread <= 0).any():
        raise ValueError(f"the variance {call.node.input[4]!r} is not positive")
    return x.plus(-centre).times(scale / np.sqrt(spread)).plus(bias)


def scaler(call: Call) -> Signal:
    x = call.signal()
    offset, scale = (
        values.reshape(()) if values.size == 1 else values.reshape(x.shape[-1])
        for values in (call.numbers("offset", 0), call.numbers("scale", 1))
    )
    if len(x.shape) > 2 and max(offset.size, scale.size) > 1:
        raise ValueError("its input is not a table of rows")
    return replace(x.plus(-offset).times(scale), element_type=TensorProto.FLOAT)
