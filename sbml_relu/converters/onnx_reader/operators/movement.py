"""Operators that move, repeat or drop elements."""

import itertools

import numpy as np
from numpy.lib.array_utils import normalize_axis_tuple

from sbml_relu.converters.onnx_reader import refusals
from sbml_relu.converters.onnx_reader.call import Call
from sbml_relu.converters.onnx_reader.refusals import NonlinearError, RefusedError
from sbml_relu.converters.onnx_reader.symbolic.signal import Array, Signal, rearranged
from sbml_relu.converters.onnx_reader.symbolic.units import require_elements


def transpose(call: Call) -> Signal:
    x = call.signal()
    order = list(call.attribute("perm") or reversed(range(len(x.shape))))
    if sorted(order) != list(range(len(x.shape))):
        raise ValueError(f"perm is {order}, but the input has {len(x.shape)} axes")
    return x.transposed(order)


def concat(call: Call) -> Signal:
    parts = call.all_operands(infinite=True)
    axis = call.required("axis")
    # PyTorch joins an empty vector to tensors of any rank.
    parts = [part for part in parts if isinstance(part, Signal) or part.shape != (0,)]
    return rearranged(parts, lambda *indices: np.concatenate(indices, axis))


def _sliced(x: Signal, slices: dict[int, slice]) -> Signal:
    return rearranged(
        [x], lambda index: index[*(slices.get(axis, slice(None)) for axis in range(index.ndim))]
    )


def split(call: Call) -> list[Signal]:
    sizes, x = call.integers("split", 1), call.signal()
    axis, count = call.axis(len(x.shape), 0), len(call.node.output)
    if not sizes:
        piece = -(-x.shape[axis] // count)
        sizes = [piece] * (count - 1) + [x.shape[axis] - piece * (count - 1)]
    if len(sizes) != count or sum(sizes) != x.shape[axis] or min(sizes) < 0:
        raise ValueError(f"{x.shape[axis]} elements do not split into {count} parts of {sizes}")
    # Each part takes a pass over the whole.
    require_elements([count, x.size], "The input, counted once for each part,")
    bounds = itertools.pairwise(itertools.accumulate(sizes, initial=0))
    return [_sliced(x, {axis: slice(*pair)}) for pair in bounds]


def slice_(call: Call) -> Signal:
    starts, ends = call.required_integers("starts", 1), call.required_integers("ends", 2)
    axes = call.integers("axes", 3) or range(len(starts))
    steps = call.integers("steps", 4) or [1] * len(starts)
    x = call.signal()
    slices = {}
    for axis, start, end, step in zip(
        normalize_axis_tuple(axes, len(x.shape)), starts, ends, steps, strict=True
    ):
        if step < 0 and end in (2**31 - 1, 2**63 - 1):
            raise RefusedError(
                "goes backwards to the largest index, which runtimes read in different ways. "
                "Give a negative end."
            )
        # Going backwards from before the beginning, ONNX takes the first element and Python none.
        slices[axis] = slice(max(start, -x.shape[axis]), end, step)
    return _sliced(x, slices)


def constant_indices(call: Call) -> Array:
    indices = call.constant(1)
    if indices.dtype.kind != "i":
        raise ValueError("the indices are not integers")
    return indices


def _taken(x: Signal, indices: Array, axis: int) -> Signal:
    x.units.require_shape([*x.shape[:axis], indices.size, *x.shape[axis + 1 :]])
    return rearranged([x], lambda index: index.take(indices, axis))


def gather(call: Call) -> Signal:
    indices, x = constant_indices(call), call.signal()
    return _taken(x, indices, call.axis(len(x.shape), 0))


def element_places(call: Call) -> list[Array]:
    """An index for each axis of the data, as GatherElements and ScatterElements read theirs."""
    indices = constant_indices(call)
    if indices.ndim != len(call.value(0).shape):
        raise ValueError("the indices and the data differ in rank")
    places: list[Array] = list(np.indices(indices.shape, sparse=True))
    places[call.axis(indices.ndim, 0)] = indices
    return places


def gather_elements(call: Call) -> Signal:
    places, x = element_places(call), call.signal()
    x.units.require_shape(call.constant(1).shape)
    return rearranged([x], lambda index: index[*places])


def gather_nd(call: Call) -> Signal:
    indices, x = constant_indices(call), call.signal()
    shared = call.attribute("batch_dims", 0)
    if not 0 <= shared < indices.ndim or indices.shape[:shared] != x.shape[:shared]:
        raise ValueError("batch_dims does not fit the shapes")
    x.units.require_shape([*indices.shape[:-1], *x.shape[shared + indices.shape[-1] :]])
    leading: list[Array] = list(np.indices(indices.shape[:-1], sparse=True))[:shared]
    return rearranged([x], lambda index: index[*leading, *np.moveaxis(indices, -1, 0)])


def array_feature_extractor(call: Call) -> Signal:
    indices, x = constant_indices(call), call.signal()
    table = x.reshaped((1, x.size)) if len(x.shape) == 1 else x
    return _taken(table, indices.ravel(), len(table.shape) - 1)


def expand(call: Call) -> Signal:
    shape = call.required_integers("shape", 1)
    return call.signal().broadcast(shape)


def tile(call: Call) -> Signal:
    repeats, x = call.required_integers("repeats", 1), call.signal()
    x.units.require_shape([length * max(times, 1) for length, times in zip(x.shape, repeats, strict=True)])
    return rearranged([x], lambda index: np.tile(index, repeats))


def where(call: Call) -> Signal:
    if call.varies(0):
        raise NonlinearError(refusals.SWITCH)
    condition = call.constant(0)
    parts = [call.operand(place, infinite=True) for place in (1, 2)]
    units = call.signal(1 if call.varies(1) else 2).units
    units.require_shape(np.broadcast_shapes(condition.shape, *(part.shape for part in parts)))
    return rearranged(parts, lambda chosen, other: np.asarray(np.where(condition, chosen, other)))


def pad(call: Call) -> Signal:
    mode = call.choice("mode", "constant", "reflect", "edge", "wrap")
    pads = call.required_integers("pads", 1)
    # Minus infinity is the padding that a MaxPool ignores.
    filler = call.operand(2, infinite=True) if call.has(2) else call.numbers("value", 0, infinite=True)
    x = call.signal()
    axes = normalize_axis_tuple(call.integers("axes", 3) or range(len(x.shape)), len(x.shape))
    widths = [(0, 0)] * len(x.shape)
    for axis, before, after in zip(axes, pads[: len(axes)], pads[len(axes) :], strict=True):
        widths[axis] = (before, after)
    cuts = [(max(-before, 0), max(-after, 0)) for before, after in widths]
    if any(sum(cut) > length for cut, length in zip(cuts, x.shape, strict=True)):
        raise ValueError("negative pads remove more than there is")
    x = _sliced(x, {axis: slice(before, x.shape[axis] - after) for axis, (before, after) in enumerate(cuts)})
    added = [(max(before, 0), max(after, 0)) for before, after in widths]
    x.units.require_shape([length + sum(pair) for length, pair in zip(x.shape, added, strict=True)])
    if mode == "constant":
        return rearranged([x, filler], lambda index, fill: np.pad(index, added, constant_values=fill.item()))
    return rearranged([x], lambda index: np.pad(index, added, mode))  # type: ignore[call-overload]


def _blocks(call: Call) -> tuple[Signal, int, bool]:
    """The input, the block size, and whether a channel's number starts with its place in the block."""
    size = call.required("blocksize")
    if size < 1:
        raise ValueError("blocksize is not positive")
    return call.signal(), size, call.choice("mode", "DCR", "CRD") == "DCR"


def depth_to_space(call: Call) -> Signal:
    x, size, place_first = _blocks(call)
    n, _, height, width = x.shape
    apart = (n, size, size, -1, height, width) if place_first else (n, -1, size, size, height, width)
    order = (0, 3, 4, 1, 5, 2) if place_first else (0, 1, 4, 2, 5, 3)
    shape = (n, -1, height * size, width * size)
    return rearranged([x], lambda index: index.reshape(apart).transpose(order).reshape(shape))


def space_to_depth(call: Call) -> Signal:
    x, size, place_first = _blocks(call)
    n, channels, height, width = x.shape
    apart = (n, channels, height // size, size, width // size, size)
    order = (0, 3, 5, 1, 2, 4) if place_first else (0, 1, 3, 5, 2, 4)
    shape = (n, -1, height // size, width // size)
    return rearranged([x], lambda index: index.reshape(apart).transpose(order).reshape(shape))
