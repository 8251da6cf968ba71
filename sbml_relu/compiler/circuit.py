"""The step between a Network and its CRN: dual-rail nodes, joined by weights that a reaction can emit."""

from enum import IntEnum
from typing import Any

import numpy as np

from sbml_relu.core.sparse import Floats, Ints, Matrix, from_entries
from sbml_relu.support import limits


class Kind(IntEnum):
    INPUT = 0
    SUM = 1
    RELU = 2
    OUTPUT = 3


class Circuit:
    """A graph under construction. Each node is a pair of species that collects a weighted sum.

    A SUM passes its total on, divided by its divisor q (`q S -> ...`, for each rail). A RELU passes on
    the positive part. Only nodes with a divisor above 1 may form loops.
    """

    def __init__(self, max_entries: int) -> None:
        self.max_entries = max_entries
        self.names: list[str] = []
        self.n_edges = 0
        self._nodes: list[tuple[Any, ...]] = []
        self._edges: list[tuple[Any, ...]] = []
        self.add([], Kind.SUM)
        self.connect([], [], [])

    def add(self, names: list[str], kind: Any, bias: Any = 0.0, divisor: Any = 1.0) -> Ints:
        nodes = np.arange(len(self.names), len(self.names) + len(names))
        self.names += names
        self._nodes.append(tuple(np.broadcast_to(part, len(names)) for part in (kind, bias, divisor)))
        return nodes

    def connect(self, sources: Any, targets: Any, weights: Any = 1.0) -> None:
        self._edges.append(tuple(np.broadcast_arrays(targets, sources, weights)))
        self.n_edges += len(self._edges[-1][0])
        self.reserve(0)

    def reserve(self, edges: int) -> None:
        """Refuse now if this many more edges would pass the limit. Each is an entry on both rails."""
        limits.require_entries(2 * (self.n_edges + edges), self.max_entries)

    def arrays(self) -> tuple[Matrix, Ints, Floats, Floats]:
        """The weights (a row per target), and each node's kind, bias and divisor."""
        kinds, bias, divisors = (np.concatenate(part) for part in zip(*self._nodes, strict=True))
        targets, sources, weights = (np.concatenate(part) for part in zip(*self._edges, strict=True))
        return from_entries(targets, sources, weights, (len(kinds), len(kinds))), kinds, bias, divisors
