"""Convolution and pooling: operators that slide a window along the spatial axes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sbml_relu.converters.onnx_reader import refusals
from sbml_relu.converters.onnx_reader.call import Call
from sbml_relu.converters.onnx_reader.operators.arithmetic import per_channel
from sbml_relu.converters.onnx_reader.refusals import RefusedError
from sbml_relu.converters.onnx_reader.symbolic.extrema import window_maxima
from sbml_relu.converters.onnx_reader.symbolic.products import mapped
from sbml_relu.converters.onnx_reader.symbolic.signal import Array, Shape, Signal
from sbml_relu.converters.onnx_reader.symbolic.units import require_elements
from sbml_relu.core.sparse import Ints, Matrix, from_entries, row_sizes, spans

_AMBIGUOUS = "has padding that runtimes read in different ways. Export the network with explicit pads."


@dataclass(frozen=True)
class _Axis:
    """Tap t of window w lies at `w * stride + t * dilation - before`, on an axis of `length` elements."""

    length: int
    windows: int
    taps: int
    stride: int
    dilation: int
    before: int
    after: int

    def places(self) -> Ints:
        """Where each tap (rows) of each window (columns) lies."""
        if min(self.windows, self.length) < 1:
            raise ValueError("the window is larger than the padded input")
        require_elements([self.taps, self.windows], "The set of windows")
        taps, windows = np.ogrid[: self.taps, : self.windows]
        return np.asarray(windows * self.stride + taps * self.dilation - self.before)


def _setting(call: Call, name: str, count: int, least: int) -> list[int]:
    values = list(call.attribute(name) or [least] * count)
    # The upper end keeps the arithmetic on places within 64 bits.
    if len(values) != count or not all(least <= value < 2**31 for value in values):
        raise ValueError(f"{name} is {values}, but must be {count} numbers of at least {least}")
    return values


def _settings(call: Call, x: Signal, kernel: Sequence[int]) -> list[tuple[int, ...]]:
    """For each spatial axis: the input's length, taps, stride, dilation, and the two stated pads."""
    rank = len(x.shape) - 2
    if rank < 1 or len(kernel) != rank or min(kernel) < 1:
        raise ValueError(f"the kernel shape {list(kernel)} does not fit the input shape {list(x.shape)}")
    if list(call.attribute("kernel_shape") or kernel) != list(kernel):
        raise ValueError("kernel_shape differs from the shape of the weights")
    strides, dilations = (_setting(call, name, rank, 1) for name in ("strides", "dilations"))
    pads = _setting(call, "pads", 2 * rank, 0)
    if any(pads) and _auto_pad(call) != "NOTSET":
        raise RefusedError(_AMBIGUOUS)
    return list(zip(x.shape[2:], kernel, strides, dilations, pads[:rank], pads[rank:], strict=True))


def _auto_pad(call: Call) -> str:
    if not call.attribute("auto_pad"):
        return "NOTSET"
    return call.choice("auto_pad", "NOTSET", "VALID", "SAME_UPPER", "SAME_LOWER")


def _halves(call: Call, total: int) -> tuple[int, int]:
    before = total // 2 if _auto_pad(call) == "SAME_UPPER" else total - total // 2
    return before, total - before


def _sliding_axes(call: Call, x: Signal, kernel: Sequence[int]) -> list[_Axis]:
    axes = []
    for length, taps, stride, dilation, before, after in _settings(call, x, kernel):
        reach = (taps - 1) * dilation + 1
        if _auto_pad(call).startswith("SAME"):
            needed = (length - 1) // stride * stride + reach - length
            # onnxruntime shifts the windows where the padding would be negative, and in pooling it overlooks
            # the dilation.
            shifted = needed < (-1 if _auto_pad(call) == "SAME_UPPER" else -2)
            if shifted or (call.node.op_type != "Conv" and (reach > taps or needed < -1)):
                raise RefusedError(_AMBIGUOUS)
            before, after = _halves(call, max(needed, 0))
        spare = length + before + after - reach
        windows = spare // stride + 1
        if call.attribute("ceil_mode") and spare % stride and windows * stride < length + before:
            if _auto_pad(call) == "VALID":
                raise RefusedError(_AMBIGUOUS)
            windows += 1
        axes.append(_Axis(length, windows, taps, stride, dilation, before, after))
    return axes


def _transposed_axes(call: Call, x: Signal, kernel: Sequence[int]) -> list[_Axis]:
    """The axes of the convolution that this one is the transpose of."""
    settings = _settings(call, x, kernel)
    extra = _setting(call, "output_padding", len(kernel), 0)
    wanted = list(call.attribute("output_shape") or [None] * len(kernel))
    if len(wanted) == len(x.shape):
        wanted = wanted[2:]
    axes = []
    for (windows, taps, stride, dilation, before, after), more, length in zip(
        settings, extra, wanted, strict=True
    ):
        full = stride * (windows - 1) + more + (taps - 1) * dilation + 1
        if length is None and _auto_pad(call).startswith("SAME"):
            length = windows * stride
            if length > full:
                raise RefusedError(_AMBIGUOUS)
        if length is None:
            length = full - before - after
        else:
            before, after = _halves(call, max(full - length, 0))
        axes.append(_Axis(length, windows, taps, stride, dilation, before, after))
    return axes


def _contacts(x: Signal, axes: Sequence[_Axis]) -> tuple[Ints, Ints, Ints]:
    """Flat numbers of the tap, the window and the element, wherever a tap lies on an element."""
    x.units.require_shape([axis.windows for axis in axes])
    x.units.require_shape([axis.length for axis in axes])
    tap = window = element = np.zeros(1, dtype=np.intp)
    for axis in axes:
        places = axis.places()
        inside = (places >= 0) & (places < axis.length)
        x.units.require_weights(len(tap) * int(np.count_nonzero(inside)))
        taps, windows = np.nonzero(inside)
        tap = np.add.outer(tap * axis.taps, taps).ravel()
        window = np.add.outer(window * axis.windows, windows).ravel()
        element = np.add.outer(element * axis.length, places[inside]).ravel()
    return tap, window, element


def _convolution(call: Call, x: Signal, kernels: Array, axes: Sequence[_Axis]) -> Matrix:
    """The matrix from (channel, element) to (kernel, window)."""
    groups = call.attribute("group", 1)
    n_kernels, depth = kernels.shape[:2]
    if groups < 1 or n_kernels % groups:
        raise ValueError(f"{n_kernels} kernels do not make {groups} groups")
    windows, elements = math.prod(a.windows for a in axes), math.prod(a.length for a in axes)
    shape = (n_kernels * windows, groups * depth * elements)
    x.units.require_shape([max(shape)])
    tap, window, element = _contacts(x, axes)
    kernels = kernels.reshape(n_kernels, depth, -1)
    uses = np.bincount(tap, minlength=kernels.shape[2])
    x.units.require_weights(uses @ np.count_nonzero(kernels, axis=(0, 1)))
    kernel, layer, taps = np.nonzero((kernels != 0) & (uses > 0))
    channel = kernel // (n_kernels // groups) * depth + layer
    contacts = np.argsort(tap, kind="stable")[spans((np.cumsum(uses) - uses)[taps], uses[taps])]
    rows = np.repeat(kernel * windows, uses[taps]) + window[contacts]
    columns = np.repeat(channel * elements, uses[taps]) + element[contacts]
    return from_entries(rows, columns, np.repeat(kernels[kernel, layer, taps], uses[taps]), shape)


def _convolved(call: Call, x: Signal, operator: Matrix, spatial: Shape) -> Signal:
    if operator.shape[1] != math.prod(x.shape[1:]):
        raise ValueError(f"the weights do not fit the {x.shape[1]} channels of the input")
    result = mapped(x, operator, (x.shape[0], operator.shape[0] // math.prod(spatial), *spatial))
    return result.plus(per_channel(call.floats(2), result)) if call.has(2) else result


def _kernels(call: Call) -> Array:
    if call.varies(0) and call.varies(1):
        raise RefusedError(refusals.PRODUCT)
    return call.weights(1)


def conv(call: Call) -> Signal:
    kernels, x = _kernels(call), call.signal()
    axes = _sliding_axes(call, x, kernels.shape[2:])
    return _convolved(call, x, _convolution(call, x, kernels, axes), tuple(axis.windows for axis in axes))


def conv_transpose(call: Call) -> Signal:
    kernels, x = _kernels(call), call.signal()
    axes = _transposed_axes(call, x, kernels.shape[2:])
    operator = _convolution(call, x, kernels, axes).T.tocsr()
    return _convolved(call, x, operator, tuple(axis.length for axis in axes))


def _pool(call: Call) -> tuple[Signal, list[_Axis], Matrix, Shape]:
    """The input, its axes, the matrix that marks each window's elements, and the result's shape."""
    x = call.signal()
    axes = _sliding_axes(call, x, call.required("kernel_shape"))
    _, window, element = _contacts(x, axes)
    spatial = tuple(axis.windows for axis in axes)
    windows = from_entries(window, element, 1, (math.prod(spatial), math.prod(x.shape[2:])))
    return x, axes, windows, (*x.shape[:2], *spatial)


def max_pool(call: Call) -> Signal:
    x, _, windows, shape = _pool(call)
    return window_maxima(x, windows, shape)


def average_pool(call: Call) -> Signal:
    x, axes, windows, shape = _pool(call)
    counts: Array = row_sizes(windows)
    if call.attribute("count_include_pad"):
        # What ceil_mode adds beyond the padding is not counted.
        along = [(axis.places() < axis.length + axis.after).sum(axis=0, dtype=float) for axis in axes]
        counts = math.prod(np.ix_(*along), start=np.ones(1)).ravel()
    if not counts.all():
        raise ValueError("a window holds nothing but padding")
    windows.data /= np.repeat(counts, row_sizes(windows))
    return mapped(x, windows, shape)
