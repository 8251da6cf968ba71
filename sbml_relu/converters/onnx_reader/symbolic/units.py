"""The units of a network under construction, and the limits on its size."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from sbml_relu.core.interface import Interface
from sbml_relu.core.network import Network
from sbml_relu.core.sparse import Bools, Floats, Ints, Matrix
from sbml_relu.errors import InputError
from sbml_relu.support import limits

# Forms have a column for every value that may ever exist, so old ones fit new ones without resizing.
WIDTH = 2**31 - 1
# As many as NumPy can broadcast.
MOST_AXES = 32
# A weight acts on both rails of the value that it reads.
_ENTRIES_PER_WEIGHT = 2


def require_elements(shape: Sequence[int], what: str = "A tensor") -> None:
    """Refuse a tensor that is too large to hold."""
    if len(shape) > MOST_AXES:
        raise InputError(
            f"{what} has {len(shape):,} axes, and the limit is {MOST_AXES}. Export the model again."
        )
    # An empty axis must not hide the others, which are still counted through.
    elements = math.prod(max(int(length), 1) for length in shape)
    if elements > limits.TENSOR_ELEMENTS:
        raise InputError(
            f"{what} has {elements:,} elements, and the limit is {limits.TENSOR_ELEMENTS:,}. "
            "Use a smaller network, input or batch."
        )


@dataclass(frozen=True)
class Block:
    """Units that were made in one step, and read earlier values only."""

    values: Ints
    weights: Matrix
    bias: Floats
    rectified: bool


class Units:
    """The units made so far for one row of a batch of `batch` rows."""

    def __init__(self, n_inputs: int, batch: int, max_entries: int) -> None:
        self.batch = batch
        self.max_entries = max_entries
        self.n_inputs = self.n_values = n_inputs
        self.blocks: list[Block] = []
        self._n_weights = 0
        self.require_weights(n_inputs)

    def require_weights(self, more: int) -> None:
        """Refuse to go on if the network has no room for this many more weights."""
        limits.require_entries(_ENTRIES_PER_WEIGHT * (self._n_weights + int(more)), self.max_entries)

    def require_shape(self, shape: Sequence[int]) -> None:
        """Refuse a signal that is too large, before it is made."""
        require_elements(shape)
        limits.require_entries(math.prod(map(int, shape)) // self.batch, self.max_entries)

    def add(self, weights: Matrix, bias: Floats, *, rectified: bool) -> Ints:
        """Make a unit of each row, and give the numbers of their values."""
        count = len(bias)
        self.require_weights(max(weights.nnz, count))
        self.blocks.append(Block(self.n_values + np.arange(count), weights, bias, rectified))
        self._n_weights += max(weights.nnz, count)
        self.n_values += count
        return self.blocks[-1].values

    def needed(self, outputs: Matrix) -> Bools:
        """The inputs, and all values of each block that these forms depend on."""
        needed = np.arange(self.n_values) < self.n_inputs
        needed[outputs.indices] = True
        for block in reversed(self.blocks):
            if needed[block.values].any():
                needed[block.values] = needed[block.weights.indices] = True
        return needed

    def network(self, outputs: Matrix, output_bias: Floats, interface: Interface) -> Network:
        needed = self.needed(outputs)
        blocks = [block for block in self.blocks if needed[block.values].any()]
        numbers = np.cumsum(needed) - 1
        weights, outputs = (
            sparse.csr_array((part.data, numbers[part.indices], part.indptr), (part.shape[0], needed.sum()))
            for part in (sparse.vstack([outputs[:0], *(block.weights for block in blocks)], "csr"), outputs)
        )
        bias = np.concatenate([[], *(block.bias for block in blocks)])
        rectified = np.repeat(
            [block.rectified for block in blocks], [len(block.bias) for block in blocks] or 0
        )
        return Network(weights, bias, rectified, outputs, output_bias, interface)
