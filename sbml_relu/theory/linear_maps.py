"""The matrix products of the exact engine, each in its fastest form. A batch has a column per sample."""

from collections.abc import Callable

import numpy as np
from scipy import sparse

from sbml_relu.core.sparse import Floats, Matrix, compact

LinearMap = Callable[[Floats], Floats]

_DENSE_SHARE = 0.08
_FEWEST_ENTRIES_TO_FOLD = 4096
# Folding subtracts sums of up to this many times the largest input, and so loses that much precision.
_LARGEST_GAIN_TO_FOLD = 1e5


def linear_map(matrix: Matrix) -> LinearMap:
    """The product with a matrix, kept dense over the columns that it reads where that is faster."""
    used = compact(matrix)[0]
    if len(used) and matrix.nnz >= _DENSE_SHARE * matrix.shape[0] * (used[-1] + 1 - used[0]):
        read = slice(used[0], used[-1] + 1)
        dense = matrix[:, read].toarray()
        return lambda values: np.asarray(dense @ values[read])
    return lambda values: np.asarray(matrix @ values)


def rail_map(of_positive: Matrix, of_negative: Matrix, may_fold: bool) -> LinearMap:
    """From signed values x to `of_positive @ max(x, 0) + of_negative @ max(-x, 0)`."""
    both = sparse.hstack([of_positive, of_negative], format="csr")
    dense = both.nnz >= max(_FEWEST_ENTRIES_TO_FOLD, _DENSE_SHARE * both.shape[0] * both.shape[1])
    if may_fold and dense and abs(both).sum(axis=1).max() <= _LARGEST_GAIN_TO_FOLD:
        return _folded(of_positive.toarray(), of_negative.toarray())
    product = linear_map(both)

    def on_rails(values: Floats) -> Floats:
        rails = np.empty((2, *values.shape))
        np.maximum(values, 0, out=rails[0])
        np.subtract(rails[0], values, out=rails[1])
        return product(rails.reshape(-1, values.shape[1]))

    return on_rails


def _folded(of_positive: Floats, of_negative: Floats) -> LinearMap:
    """The same map as `even @ |x| + odd @ x`.

    The two rails of a value have the same even part and opposite odd parts, which halves the work.
    """
    even, odd = (of_positive + of_negative) / 2, (of_positive - of_negative) / 2
    signs = np.sign(odd[np.arange(len(odd)), (odd != 0).argmax(axis=1)])[:, None]
    even, even_rows = np.unique(even, axis=0, return_inverse=True)
    odd, odd_rows = np.unique(odd * signs, axis=0, return_inverse=True)

    def folded(values: Floats) -> Floats:
        result: Floats = (odd @ values)[odd_rows.ravel()]
        result *= signs
        result += (even @ np.abs(values))[even_rows.ravel()]
        return result

    return folded
