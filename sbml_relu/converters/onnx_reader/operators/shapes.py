"""Operators that leave the elements and their order as they are, and those that read or make constants."""

import math
from dataclasses import replace

import numpy as np
from numpy.lib.array_utils import normalize_axis_tuple
from onnx import helper

from sbml_relu.converters.onnx_reader import refusals
from sbml_relu.converters.onnx_reader.call import Call
from sbml_relu.converters.onnx_reader.refusals import NonlinearError, RefusedError
from sbml_relu.converters.onnx_reader.symbolic.signal import Array, Shape, Signal
from sbml_relu.converters.onnx_reader.tensors import EPSILON, WIDE_INTEGERS, to_array, type_name
from sbml_relu.converters.onnx_reader.values import Value, element_type

_CONSTANT_TYPES = {"float": np.float32, "int": np.int64, "string": np.object_}


def _with_shape(call: Call, shape: Shape) -> Value:
    x = call.value(0)
    if math.prod(shape) != math.prod(x.shape) or min(shape, default=0) < 0:
        raise ValueError(f"the shape {list(x.shape)} cannot become {list(shape)}")
    return x.reshape(shape) if isinstance(x, np.ndarray) else x.reshaped(shape)


def identity(call: Call) -> Value:
    return call.value(0)


def imputer(call: Call) -> Signal:
    """Inputs are finite, so a missing value that is marked by NaN never occurs."""
    if not math.isnan(call.attribute("replaced_value_float", 0)):
        raise RefusedError("replaces one exact value, which is a jump. Mark missing values with NaN.")
    return call.signal()


def dropout(call: Call) -> list[Value]:
    training = call.old_style_training or (call.has(2) and call.constant(2).item())
    if training and (call.constant(1).item() if call.has(1) else call.attribute("ratio", 0.5)):
        raise RefusedError(refusals.TRAINING)
    x = call.value(0)
    # The mask is defined from opset 12 on: nothing is dropped.
    return [x, np.ones(x.shape, dtype=bool)] if any(call.used[1:]) and call.opset >= 12 else [x]


def reshape(call: Call) -> Value:
    shape, old = call.required_integers("shape", 1), call.value(0).shape
    if not call.attribute("allowzero"):
        shape = [length or old[axis] for axis, length in enumerate(shape)]
    if shape.count(-1) == 1:
        shape[shape.index(-1)] = math.prod(old) // -math.prod(shape)
    return _with_shape(call, tuple(shape))


def flatten(call: Call) -> Value:
    old, axis = call.value(0).shape, call.attribute("axis", 1)
    if abs(axis) > len(old):
        raise ValueError(f"there is no axis {axis}")
    return _with_shape(call, (math.prod(old[:axis]), math.prod(old[axis:])))


def squeeze(call: Call) -> Value:
    axes, old = call.integers("axes", 1), call.value(0).shape
    if axes == [] and 1 in old:
        raise RefusedError("has an empty list of axes, which runtimes read in different ways. Name the axes.")
    gone = normalize_axis_tuple(axes, len(old)) if axes else [axis for axis, n in enumerate(old) if n == 1]
    return _with_shape(call, tuple(length for axis, length in enumerate(old) if axis not in gone))


def unsqueeze(call: Call) -> Value:
    axes, shape = call.required_integers("axes", 1), list(call.value(0).shape)
    for axis in sorted(normalize_axis_tuple(axes, len(shape) + len(axes))):
        shape.insert(axis, 1)
    return _with_shape(call, tuple(shape))


def _cast(call: Call, to: int) -> Signal:
    if to in EPSILON:
        return replace(call.signal(), element_type=to)
    x = call.signal()
    if to != x.element_type and not (x.element_type in WIDE_INTEGERS and to in WIDE_INTEGERS):
        raise NonlinearError(
            f"rounds to {type_name(to)}, which makes steps. Export the network with float values throughout."
        )
    return replace(x, element_type=to)


def cast(call: Call) -> Signal:
    return _cast(call, call.required("to"))


def cast_like(call: Call) -> Signal | Array:
    to = element_type(call.value(1))
    if call.varies(0):
        return _cast(call, to)
    return call.constant(0).astype(helper.tensor_dtype_to_np_dtype(to))


def shape_of(call: Call) -> Array:
    return np.array(call.value(0).shape[call.attribute("start") : call.attribute("end")], dtype=np.int64)


def size_of(call: Call) -> Array:
    return np.array(math.prod(call.value(0).shape), dtype=np.int64)


def constant(call: Call) -> Array:
    (attribute,) = call.node.attribute
    value = call.attribute(attribute.name)
    if attribute.name in ("value", "sparse_value"):
        return to_array(value)
    return np.array(value, dtype=_CONSTANT_TYPES[attribute.name.removeprefix("value_").removesuffix("s")])
