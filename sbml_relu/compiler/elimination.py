"""Which unimolecular reactions of a Circuit stay, and what each reaction then makes.

Node n has the rails 2n and 2n + 1, and the reaction that uses up rail r has the flux r. One more flux,
always 1, stands for the initial state. All that ever arrives on a rail is a sum of fluxes, its *total*.
Eliminating the reaction of a rail puts the rail's total in the place of its flux.
"""

import itertools
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from sbml_relu.compiler.circuit import Kind
from sbml_relu.core.sparse import (
    Bools,
    Floats,
    Ints,
    Matrix,
    RowStore,
    compact,
    entry_rows,
    from_entries,
    levels,
    pattern,
    positive_part,
    row_sizes,
)
from sbml_relu.support import limits

_UNGUARDED_ENTRIES = 100_000
_ALLOWED_FILL_IN = 1.25
_ENTRIES_AT_ONCE = 4_000_000
# What is left when opposite paths cancel in floating point, relative to their size.
_CANCELLATION_NOISE = 2.0**-50


@dataclass(frozen=True, eq=False)
class Rails:
    """`totals` has a row per rail and a column per flux. The rails of an eliminated SUM are empty."""

    totals: Matrix
    eliminated: Bools


class _TooManyEntriesError(Exception):
    def __init__(self, found: int) -> None:
        self.found = found


def rail_weights(weights: Matrix, bias: Floats, unsigned_inputs: Ints) -> Matrix:
    """The weights between rails, with the bias in a last column. A negative weight crosses the rails."""
    size = 2 * len(bias)
    rows, columns, crossed = 2 * entry_rows(weights), 2 * weights.indices.astype(np.intp), weights.data < 0
    present = np.abs(weights.data) * ~np.isin(weights.indices, unsigned_inputs)
    return from_entries(
        np.concatenate([rows + crossed, rows + ~crossed, np.arange(0, size, 2) + (bias < 0)]),
        np.concatenate([columns, columns + 1, np.full(len(bias), size)]),
        np.concatenate([np.abs(weights.data), present, np.abs(bias)]),
        (size, size + 1),
    )


def eliminate(feeds: Matrix, kinds: Ints, removable: Bools, netting: bool, max_entries: int) -> Rails:
    """Eliminate the unimolecular reactions of the removable nodes. With netting, guard against fill-in."""
    unoptimised = feeds[:, :-1].nnz + int((kinds == Kind.RELU).sum())
    budget = min(int(_ALLOWED_FILL_IN * unoptimised), max_entries)
    ceiling = min(max(budget, _UNGUARDED_ENTRIES), max_entries) if netting else max_entries
    try:
        return _Elimination(feeds, kinds, netting).freely(removable, ceiling)
    except _TooManyEntriesError as error:
        if not netting:
            limits.require_entries(error.found, max_entries, "use --optimize full")
    return _Elimination(feeds, kinds, netting).within(removable, budget - unoptimised)


def _both_rails(nodes: Ints) -> Ints:
    return (2 * nodes[:, None] + np.arange(2)).ravel()


class _Elimination:
    def __init__(self, feeds: Matrix, kinds: Ints, netting: bool) -> None:
        self.feeds, self.kinds, self.netting = feeds, kinds, netting
        self.emitted = RowStore(feeds.shape[1], feeds.shape[1])
        self.eliminated = np.zeros(len(kinds), dtype=bool)
        between = feeds[:, :-1]
        self.reads = from_entries(entry_rows(between) // 2, between.indices // 2, 1, (len(kinds), len(kinds)))

    def freely(self, removable: Bools, ceiling: int) -> Rails:
        entries = 0
        for nodes in self._levels(removable):
            totals = self._totals(nodes, ceiling, already=entries)
            entries += self._entries(totals)[self.kinds[nodes] == Kind.RELU].sum()
            self._substitute(nodes, totals)
        return self._finish(ceiling)

    def within(self, removable: Bools, slack: int) -> Rails:
        """Eliminate level by level, as far as `slack` more entries allow."""
        readers = sparse.csr_array(self.reads.T)
        cost = self._entries(self.feeds)
        for nodes in self._levels(removable):
            totals = self._totals(nodes)
            saved = np.where(self.kinds[nodes] == Kind.RELU, 1, cost[nodes])
            sizes = row_sizes(totals).reshape(-1, 2)
            grown = np.where(self.kinds[nodes] == Kind.RELU, sizes[:, 0] + 1, sizes.sum(axis=1)) - 2
            at_most = np.maximum(grown, 0) * row_sizes(readers)[nodes] - saved
            cheapest = np.argsort(at_most, kind="stable")
            # The whole level often costs far less than its bound, since its units feed the same rails.
            for chosen in (np.arange(len(nodes)), cheapest[np.cumsum(at_most[cheapest]) <= slack]):
                affected = np.unique(readers[nodes[chosen]].indices).astype(np.intp)
                room = slack + saved[chosen].sum() + cost[affected].sum()
                self._substitute(nodes[chosen], totals[_both_rails(chosen)])
                try:
                    cost[affected] = self._entries(self._totals(affected, room))
                except _TooManyEntriesError:
                    self.emitted.reset(_both_rails(nodes))
                    self.eliminated[nodes] = False
                else:
                    slack = room - cost[affected].sum()
                    break
        return self._finish()

    def _levels(self, removable: Bools) -> list[Ints]:
        nodes = np.flatnonzero(removable)
        return [nodes[level] for level in levels(self.reads[nodes][:, nodes])]

    def _substitute(self, nodes: Ints, totals: Matrix) -> None:
        rails = _both_rails(nodes)
        # The negative rail of a ReLU still emits through `M + I -> ...`.
        replaced = np.flatnonzero((rails % 2 == 0) | (self.kinds[rails // 2] != Kind.RELU))
        self.emitted.put(rails[replaced], totals[replaced])
        self.eliminated[nodes] = True

    def _finish(self, ceiling: float = np.inf) -> Rails:
        nodes = np.flatnonzero(~self.eliminated | (self.kinds == Kind.RELU))
        totals = self._totals(nodes, ceiling)
        rows = _both_rails(nodes)[entry_rows(totals)]
        return Rails(from_entries(rows, totals.indices, totals.data, self.feeds.shape), self.eliminated)

    def _totals(self, nodes: Ints, ceiling: float = np.inf, already: int = 0) -> Matrix:
        """What arrives on both rails of these nodes. Works in pieces, to stop before memory runs out."""
        used, feeds = compact(self.feeds[_both_rails(nodes)])
        emitted = self.emitted.get(used)
        bound = np.minimum(pattern(feeds) @ row_sizes(emitted), emitted.shape[1]).reshape(-1, 2).sum(axis=1)
        cuts = [0, *(2 + 2 * np.flatnonzero(np.diff(np.cumsum(bound) // _ENTRIES_AT_ONCE))), feeds.shape[0]]
        pieces = []
        for start, stop in itertools.pairwise(cuts):
            piece = feeds[start:stop] @ emitted
            pieces.append(_netted(piece) if self.netting else piece)
            already += int(self._entries(pieces[-1]).sum())
            if already > ceiling:
                raise _TooManyEntriesError(already)
        return sparse.vstack(pieces, format="csr")

    @staticmethod
    def _entries(totals: Matrix) -> Ints:
        """Product entries per node: the initial state is not one."""
        nodes = entry_rows(totals)[totals.indices != totals.shape[1] - 1] // 2
        return np.bincount(nodes, minlength=totals.shape[0] // 2)


def _netted(totals: Matrix) -> Matrix:
    """Take from both rails of each node what they have in common, flux by flux."""
    plus, minus = totals[0::2], totals[1::2]
    noise = _CANCELLATION_NOISE * plus.minimum(minus)
    net = plus - minus
    net = net.multiply(positive_part(abs(net) - noise) != 0)
    rows = 2 * entry_rows(net) + (net.data < 0)
    return from_entries(rows, net.indices, np.abs(net.data), totals.shape)
