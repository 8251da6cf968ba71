"""Sparse-array helpers shared by the two types and the passes over them."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.intp]
Bools: TypeAlias = NDArray[np.bool_]
Matrix: TypeAlias = sparse.csr_array


def tidy(matrix: Any) -> Matrix:
    """A float64 CSR copy with sorted indices and neither repeated nor zero entries."""
    result = sparse.csr_array(matrix, dtype=np.float64, copy=True)
    result.sum_duplicates()
    result.eliminate_zeros()
    return result


def frozen(values: Any, dtype: Any = np.float64) -> NDArray[Any]:
    result = np.array(values, dtype=dtype)
    result.flags.writeable = False
    return result


def frozen_matrix(matrix: Any) -> Matrix:
    result = tidy(matrix)
    result.data.flags.writeable = False
    return result


def from_entries(rows: Any, columns: Any, values: Any, shape: tuple[int, int]) -> Matrix:
    """The matrix with these entries; repeated ones add up."""
    rows, columns = np.asarray(rows, dtype=np.intp), np.asarray(columns, dtype=np.intp)
    values = np.broadcast_to(np.asarray(values, dtype=np.float64), rows.shape)
    return tidy(sparse.coo_array((values, (rows, columns)), shape=shape))


def from_triples(entries: Sequence[tuple[int, int, float]], shape: tuple[int, int]) -> Matrix:
    rows, columns, values = np.array(entries, dtype=float).reshape(-1, 3).T
    return from_entries(rows, columns, values, shape)


def selection_matrix(columns: Ints, width: int) -> Matrix:
    """A row for each of these columns that picks it. A negative one, such as a missing rail, picks none."""
    rows = np.flatnonzero(columns >= 0)
    return from_entries(rows, columns[rows], 1, (len(columns), width))


def with_data(matrix: Matrix, data: Any) -> Matrix:
    """The same pattern with other values; zeros are dropped."""
    result = sparse.csr_array((data, matrix.indices, matrix.indptr), matrix.shape, np.float64, copy=True)
    result.eliminate_zeros()
    return result


def positive_part(matrix: Matrix) -> Matrix:
    return with_data(matrix, np.maximum(matrix.data, 0))


def pattern(matrix: Matrix) -> Matrix:
    return with_data(matrix, matrix.data != 0)


def row_sizes(matrix: Matrix) -> Ints:
    return np.asarray(np.diff(matrix.indptr), dtype=np.intp)


def column_sizes(matrix: Matrix) -> Ints:
    return np.bincount(matrix.indices, minlength=matrix.shape[1])


def entry_rows(matrix: Matrix) -> Ints:
    """The row of each stored entry."""
    return np.repeat(np.arange(matrix.shape[0]), row_sizes(matrix))


def row_entries(matrix: Matrix, row: int) -> list[tuple[int, float]]:
    span = slice(matrix.indptr[row], matrix.indptr[row + 1])
    return list(zip(matrix.indices[span].tolist(), matrix.data[span].tolist(), strict=True))


def spans(starts: Any, sizes: Any) -> Ints:
    """The ranges start..start+size, one after another."""
    offsets = np.repeat(starts - (np.cumsum(sizes) - sizes), sizes)
    return np.asarray(offsets + np.arange(len(offsets)), dtype=np.intp)


def compact(matrix: Matrix) -> tuple[Ints, Matrix]:
    """The columns in use, and the matrix with those alone."""
    used, indices = np.unique(matrix.indices, return_inverse=True)
    return used, sparse.csr_array((matrix.data, indices, matrix.indptr), shape=(matrix.shape[0], len(used)))


def levels(reads: Matrix) -> list[Ints]:
    """Group the rows of an acyclic square matrix so that each row reads only rows of earlier groups."""
    readers = sparse.csr_array(reads.T)
    waiting, fan_out = row_sizes(reads), row_sizes(readers)
    ready = np.flatnonzero(waiting == 0)
    groups = []
    while len(ready):
        groups.append(ready)
        reached, times = np.unique(
            readers.indices[spans(readers.indptr[ready], fan_out[ready])], return_counts=True
        )
        waiting[reached] -= times
        ready = reached[waiting[reached] == 0].astype(np.intp)
    return groups


def reachable(edges: Matrix, start: Bools) -> Bools:
    """The nodes that `start` leads to, itself included; row i lists the successors of node i."""
    from scipy.sparse import csgraph

    size = len(start)
    graph = sparse.vstack([edges, sparse.csr_array(start[None, :].astype(float))], format="csr")
    graph.resize((size + 1, size + 1))
    found = np.zeros(size + 1, dtype=bool)
    found[csgraph.breadth_first_order(graph, size, return_predecessors=False)] = True
    return found[:size]


class RowStore:
    """Sparse rows, at first those of the identity, that can be replaced at a cost of their own size."""

    def __init__(self, rows: int, width: int) -> None:
        self.width = width
        self.starts, self.sizes = np.arange(rows), (np.arange(rows) < width).astype(np.intp)
        self.indices, self.data, self.used = np.arange(rows), np.ones(rows), rows

    def get(self, rows: Ints) -> Matrix:
        entries = spans(self.starts[rows], self.sizes[rows])
        offsets = np.append(0, np.cumsum(self.sizes[rows]))
        return sparse.csr_array((self.data[entries], self.indices[entries], offsets), (len(rows), self.width))

    def put(self, rows: Ints, matrix: Matrix) -> None:
        end = self.used + matrix.nnz
        if end > len(self.data):
            self.indices, self.data = np.resize(self.indices, 2 * end), np.resize(self.data, 2 * end)
        self.indices[self.used : end], self.data[self.used : end] = matrix.indices, matrix.data
        self.starts[rows], self.sizes[rows] = self.used + matrix.indptr[:-1], row_sizes(matrix)
        self.used = end

    def reset(self, rows: Ints) -> None:
        self.starts[rows], self.sizes[rows] = rows, 1


def scaled_rows(matrix: Matrix, factors: Any) -> Matrix:
    return with_data(matrix, matrix.data * np.repeat(factors, row_sizes(matrix)))
