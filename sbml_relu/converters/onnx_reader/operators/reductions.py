"""Sums, means and extremes along axes."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from numpy.lib.array_utils import normalize_axis_index
from scipy import sparse

from sbml_relu.converters.onnx_reader.call import Call
from sbml_relu.converters.onnx_reader.operators import activations
from sbml_relu.converters.onnx_reader.symbolic.extrema import window_maxima
from sbml_relu.converters.onnx_reader.symbolic.products import along_axis, mapped
from sbml_relu.converters.onnx_reader.symbolic.signal import Shape, Signal
from sbml_relu.core.sparse import Matrix

Combine = Callable[[Signal, Matrix, Shape], Signal]


def _means(x: Signal, window: Matrix, shape: Shape) -> Signal:
    return mapped(x, window / window.nnz, shape)


def minima(x: Signal, window: Matrix, shape: Shape) -> Signal:
    return window_maxima(x.times(-1), window, shape).times(-1)


def _over_axes(x: Signal, axes: Sequence[int], combine: Combine, keep: bool = True) -> Signal:
    others = [axis for axis in range(len(x.shape)) if axis not in axes]
    shape = tuple(n if axis in others else 1 for axis, n in enumerate(x.shape) if keep or axis in others)
    length = math.prod(x.shape[axis] for axis in axes)
    if not length:
        raise ValueError("it reduces an empty tensor")
    return combine(x.transposed([*others, *axes]), sparse.csr_array(np.ones((1, length))), shape)


def _reduce(call: Call, x: Signal, combine: Combine) -> Signal:
    axes = call.integers("axes", 1)
    if not axes and call.attribute("noop_with_empty_axes"):
        return x
    rank = len(x.shape)
    chosen = sorted({normalize_axis_index(axis, rank) for axis in axes or range(rank)})
    return _over_axes(x, chosen, combine, keep=bool(call.attribute("keepdims", 1)))


def reduce_sum(call: Call) -> Signal:
    return _reduce(call, call.signal(), mapped)


def reduce_mean(call: Call) -> Signal:
    return _reduce(call, call.signal(), _means)


def reduce_max(call: Call) -> Signal:
    return _reduce(call, call.signal(), window_maxima)


def reduce_min(call: Call) -> Signal:
    return _reduce(call, call.signal(), minima)


def reduce_l1(call: Call) -> Signal:
    return _reduce(call, activations.absolute(call), mapped)


def global_average_pool(call: Call) -> Signal:
    x = call.signal()
    return _over_axes(x, range(2, len(x.shape)), _means)


def global_max_pool(call: Call) -> Signal:
    x = call.signal()
    return _over_axes(x, range(2, len(x.shape)), window_maxima)


def cumulative_sum(call: Call) -> Signal:
    x = call.signal()
    axis = normalize_axis_index(call.constant(1).item(), len(x.shape))
    length = x.shape[axis]
    x.units.require_weights(length * (length - 1) // 2)
    earlier = np.tri(length, k=-bool(call.attribute("exclusive")), dtype=bool)
    return along_axis(
        x, axis, sparse.csr_array(earlier.T if call.attribute("reverse") else earlier, dtype=float)
    )
