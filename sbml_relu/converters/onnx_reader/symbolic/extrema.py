"""Maxima of signals, from max(a, b) = b + relu(a - b)."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy import sparse

from sbml_relu.converters.onnx_reader.symbolic.products import for_each_block
from sbml_relu.converters.onnx_reader.symbolic.signal import Array, Shape, Signal, rearranged
from sbml_relu.core.sparse import Ints, Matrix, column_sizes, row_sizes, spans

# Exporters write the largest float32 for "no bound".
_NO_BOUND = float(np.finfo(np.float32).max)
# With a constant b further below zero than this, b + relu(a - b) would drown the digits of a.
FAR = 1e3


def window_maxima(x: Signal, windows: Matrix, shape: Shape) -> Signal:
    """In each block of `x`, the largest of the elements that each row of `windows` marks.

    Each window is a balanced tree: n elements take n - 1 ReLU units in ceil(log2 n) levels.
    """
    whole = for_each_block(x, windows)
    members, sizes = whole.indices.astype(np.intp), row_sizes(whole)
    if not sizes.all():
        raise ValueError("a maximum is taken over no elements")
    run = x.run // windows.shape[1] * windows.shape[0]
    x = x.shared(column_sizes(whole))
    while len(members) > len(sizes):
        place = spans(np.zeros_like(sizes), sizes)
        left = np.flatnonzero(place % 2 == 0)
        # The odd one out meets itself, which takes no unit.
        right = left + (place + 1 < np.repeat(sizes, sizes))[left]
        x = _larger(x, members[left], members[right])
        members, sizes = np.arange(len(left)), (sizes + 1) // 2
    return replace(_elements(x, members), shape=shape, run=run)


def maximum(parts: Sequence[Signal | Array]) -> Signal:
    """The elementwise maximum of broadcast signals and constants. One part must be a signal."""
    signals = [part for part in parts if isinstance(part, Signal)]
    constants = [part for part in parts if not isinstance(part, Signal)]
    shape = np.broadcast_shapes(*(part.shape for part in parts))
    signals[0].units.require_shape([*shape, len(parts)])
    floor = [np.maximum.reduce(np.broadcast_arrays(*constants))] if constants else []
    stacked = rearranged([*signals, *floor], lambda *all_: np.stack(np.broadcast_arrays(*all_), axis=-1))
    return window_maxima(stacked, sparse.csr_array(np.ones((1, stacked.shape[-1]))), shape)


def minimum(parts: Sequence[Signal | Array]) -> Signal:
    return maximum([part.times(-1) if isinstance(part, Signal) else -part for part in parts]).times(-1)


def _elements(x: Signal, index: Ints) -> Signal:
    """Stored elements of `x`, as a flat signal."""
    x.units.require_weights(row_sizes(x.weights)[index].sum())
    shape = (x.units.batch * len(index),)
    return replace(x, shape=shape, weights=x.weights[index], offset=x.offset[index], run=len(index))


def _larger(x: Signal, left: Ints, right: Ints) -> Signal:
    sizes = row_sizes(x.weights)
    constant = sizes == 0
    # The base is written out twice, so the shorter form is the better one.
    cost = np.where(constant & (x.offset < -FAR), np.inf, sizes)
    both_constant = constant[left] & constant[right]
    left_is_base = np.where(both_constant, x.offset[left] > x.offset[right], cost[left] < cost[right])
    base, other = np.where(left_is_base, left, right), np.where(left_is_base, right, left)
    decided = both_constant | (constant[other] & (x.offset[other] <= -_NO_BOUND))
    result = _elements(x, base)
    gap = _elements(x, np.where(decided, base, other)).plus(result.times(-1))
    gap = replace(gap, offset=np.where(decided, 0, gap.offset))
    return result.plus(gap.rectified(row_sizes(gap.weights) > 0))
