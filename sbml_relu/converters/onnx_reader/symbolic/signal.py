"""A tensor whose elements are affine forms in the network's inputs and units."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

from sbml_relu.converters.onnx_reader.symbolic.units import WIDTH, Units
from sbml_relu.core.sparse import Bools, Floats, Ints, Matrix, row_sizes, with_data

Shape: TypeAlias = tuple[int, ...]
Array: TypeAlias = NDArray[Any]

# What a linear unit costs besides its weights (species and reactions), counted in weights.
HOLDING_COST = 3


class RowsDifferError(Exception):
    """The graph does not treat the rows of its batch apart and alike."""


@dataclass(frozen=True, eq=False)
class Signal:
    """Element i, in C order, is `weights[i] @ values + offset[i]`.

    Of a batch, only the elements of the first row are stored. The flat tensor then has the layout
    (-1, batch, run): each row's elements come in runs of that length. A step that would combine
    rows, or treat one unlike another, raises RowsDifferError.
    """

    units: Units
    shape: Shape
    weights: Matrix
    offset: Floats
    run: int
    element_type: int = 0  # only carried along, for whoever reads the graph

    @classmethod
    def of_values(cls, units: Units, shape: Shape, values: Ints, element_type: int) -> "Signal":
        count = len(values)
        weights = sparse.csr_array((np.ones(count), values, np.arange(count + 1)), (count, WIDTH))
        return cls(units, shape, weights, np.zeros(count), count, element_type)

    @classmethod
    def of_constant(cls, units: Units, constant: Array) -> "Signal":
        """A signal that does not vary; its leading axis is the batch."""
        units.require_shape(constant.shape)
        if units.batch > 1 and (constant.size % units.batch or not constant.size):
            raise RowsDifferError
        run = constant.size // units.batch
        zero = cls(units, constant.shape, sparse.csr_array((run, WIDTH)), np.zeros(run), run)
        return zero.plus(constant)

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    @property
    def stored(self) -> int:
        return len(self.offset)

    def reshaped(self, shape: Shape) -> "Signal":
        return replace(self, shape=shape)

    def require_within_row(self, block: int) -> None:
        """Make sure that each `block` consecutive elements belong to one row."""
        if self.units.batch > 1 and self.run % block:
            raise RowsDifferError

    def for_stored(self, constant: ArrayLike) -> Floats:
        """The number that a broadcast constant has for each stored element."""
        spread = np.broadcast_to(np.asarray(constant, dtype=np.float64), self.shape)
        if self.units.batch == 1:
            return spread.ravel()
        rows = spread.reshape(-1, self.units.batch, self.run)
        if (rows != rows[:, :1]).any():
            raise RowsDifferError
        return rows[:, 0].ravel()

    def broadcast(self, shape: Sequence[int]) -> "Signal":
        """The signal spread over the shape that it has in common with `shape`."""
        common = np.broadcast_shapes(self.shape, tuple(shape))
        if math.prod(common) == self.size:
            return self.reshaped(common)
        self.units.require_shape(common)
        return rearranged([self], lambda index: np.broadcast_to(index, common))

    def transposed(self, order: Sequence[int]) -> "Signal":
        return rearranged([self], lambda index: index.transpose(order))

    def times(self, constant: ArrayLike) -> "Signal":
        wide = self.broadcast(np.shape(constant))
        factors = wide.for_stored(constant)
        data = wide.weights.data * np.repeat(factors, row_sizes(wide.weights))
        return replace(wide, weights=with_data(wide.weights, data), offset=wide.offset * factors)

    def plus(self, other: "Signal | ArrayLike") -> "Signal":
        if not isinstance(other, Signal):
            wide = self.broadcast(np.shape(other))
            return replace(wide, offset=wide.offset + wide.for_stored(other))
        left, right = self.broadcast(other.shape), other.broadcast(self.shape)
        if self.units.batch > 1 and left.run != right.run:
            raise RowsDifferError
        weights = left.weights + right.weights
        self.units.require_weights(weights.nnz)
        return replace(left, weights=weights, offset=left.offset + right.offset)

    def rectified(self, where: Bools | None = None) -> "Signal":
        """A ReLU unit for each stored element. Outside `where`, the weights are taken to be zero."""
        chosen = np.ones(self.stored, dtype=bool) if where is None else where
        offset = np.where(chosen, 0, np.maximum(self.offset, 0))
        return replace(self, weights=self._as_units(chosen, rectified=True), offset=offset)

    def worth_holding(self, reads: Ints | int) -> Bools:
        """The elements that take fewer weights as a linear unit than written out at each read."""
        sizes = row_sizes(self.weights)
        return np.asarray((sizes * reads > sizes + reads + HOLDING_COST) & np.isfinite(self.offset))

    def shared(self, reads: Ints | int) -> "Signal":
        """The same signal, made cheap to read this many times."""
        chosen = self.worth_holding(reads)
        if not chosen.any():
            return self
        rest = with_data(self.weights, self.weights.data * np.repeat(~chosen, row_sizes(self.weights)))
        weights = rest + self._as_units(chosen, rectified=False)
        return replace(self, weights=weights, offset=np.where(chosen, 0, self.offset))

    def held(self) -> "Signal":
        """The same signal, with a linear unit for each stored element."""
        weights = self._as_units(np.ones(self.stored, dtype=bool), rectified=False)
        return replace(self, weights=weights, offset=np.zeros(self.stored))

    def _as_units(self, chosen: Bools, *, rectified: bool) -> Matrix:
        forms = self.weights if chosen.all() else self.weights[np.flatnonzero(chosen)]
        values = self.units.add(forms, self.offset[chosen], rectified=rectified)
        starts = np.concatenate([[0], np.cumsum(chosen)])
        return sparse.csr_array((np.ones(len(values)), values, starts), self.weights.shape)


def rearranged(parts: Sequence[Signal | Array], arrange: Callable[..., Array]) -> Signal:
    """Move elements as `arrange` moves those of one NumPy array per part. One part must be a signal."""
    signals = [part for part in parts if isinstance(part, Signal)]
    units = signals[0].units
    units.require_shape([sum(part.size for part in parts)])
    units.require_weights(sum(signal.weights.nnz for signal in signals))
    constants = np.concatenate([[], *(part.ravel() for part in parts if not isinstance(part, Signal))])
    stored = sum(signal.stored for signal in signals)
    moved = np.asarray(arrange(*_labels(parts, stored, len(constants))))
    labels, run = _first_row(moved.ravel(), stored, constants, units.batch)
    if len(parts) == 1 and np.array_equal(labels, np.arange(stored)):
        return replace(signals[0], shape=moved.shape, run=run)
    pool = sparse.vstack([*(signal.weights for signal in signals), sparse.csr_array((1, WIDTH))], "csr")
    rows = np.where(labels < 0, stored, labels)
    units.require_weights(row_sizes(pool)[rows].sum())
    offset = np.concatenate([*(signal.offset for signal in signals), constants])[labels]
    return replace(signals[0], shape=moved.shape, weights=pool[rows], offset=offset, run=run)


def _labels(parts: Sequence[Signal | Array], stored: int, n_constants: int) -> list[Ints]:
    """Label stored element i of batch row b as `b * stored + i`, and constants with negative numbers."""
    labels = []
    next_stored, next_constant = 0, -n_constants
    for part in parts:
        if isinstance(part, Signal):
            flat = np.arange(next_stored, next_stored + part.stored)
            next_stored += part.stored
            if part.units.batch > 1:
                flat = flat.reshape(-1, 1, part.run) + stored * np.arange(part.units.batch)[:, None]
        else:
            flat = np.arange(next_constant, next_constant + part.size)
            next_constant += part.size
        labels.append(flat.reshape(part.shape))
    return labels


def _first_row(labels: Ints, stored: int, constants: Floats, batch: int) -> tuple[Ints, int]:
    """The labels of the batch's first row and the length of its runs, if every row is arranged like it."""
    if batch == 1:
        return labels, len(labels)
    row = labels // stored
    run = int(np.argmax(row == 1) - np.argmax(row == 0)) if len(labels) else 0
    if run <= 0 or len(labels) % (batch * run):
        raise RowsDifferError
    blocks = labels.reshape(-1, batch, run)
    first = np.broadcast_to(blocks[:, :1], blocks.shape)
    fixed = first < 0
    alike = np.where(fixed, blocks < 0, blocks == first + stored * np.arange(batch)[:, None])
    if first.max() >= stored or not alike.all():
        raise RowsDifferError
    if (constants[blocks[fixed]] != constants[first[fixed]]).any():
        raise RowsDifferError
    return blocks[:, 0].ravel(), run
