"""Multiplication by fractions, with whole coefficients."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from sbml_relu.compiler.circuit import Circuit, Kind
from sbml_relu.core.sparse import Floats, Ints
from sbml_relu.errors import InputError
from sbml_relu.support import limits


@dataclass(frozen=True, eq=False)
class Edges:
    """Weighted connections between nodes. A weight is a signed numerator over a denominator."""

    sources: Ints
    targets: Ints
    numerators: Floats
    denominators: Floats

    def __getitem__(self, which: np.ndarray) -> "Edges":
        return Edges(
            self.sources[which], self.targets[which], self.numerators[which], self.denominators[which]
        )

    def by_source(self) -> list["Edges"]:
        order = np.argsort(self.sources, kind="stable")
        parts = np.split(order, np.flatnonzero(np.diff(self.sources[order])) + 1)
        return [self[part] for part in parts if len(part)]


def connect_one_by_one(circuit: Circuit, edges: Edges, bimolecular: bool) -> None:
    """The paper's modules: fan-out to a species F per weight, then `q F -> p Y` or a chain of its own."""
    chained = (edges.denominators > 1) & bimolecular
    circuit.reserve(2 * len(chained) + int(np.log2(edges.denominators[chained]).sum()))
    copies = circuit.add(
        [f"F_{n}" for n in range(len(chained))], Kind.SUM, divisor=np.where(chained, 1, edges.denominators)
    )
    circuit.connect(edges.sources, copies)
    circuit.connect(copies[~chained], edges.targets[~chained], edges.numerators[~chained])
    for edge in Edges(copies, edges.targets, edges.numerators, edges.denominators)[chained].by_source():
        whole = int(abs(edge.numerators[0]) // edge.denominators[0])
        digits = np.array([whole >> place & 1 for place in range(whole.bit_length())], dtype=bool)
        if whole:
            label = circuit.names[edge.sources[0]]
            doublings = circuit.add([f"L_{label}_{place}" for place in range(len(digits))], Kind.SUM)
            circuit.connect(edge.sources, doublings[:1])
            circuit.connect(doublings[:-1], doublings[1:], 2.0)
            circuit.connect(doublings[digits], edge.targets, np.sign(edge.numerators))
        _halve(circuit, edge)


def connect_shared(circuit: Circuit, edges: Edges, bimolecular: bool) -> None:
    """Let all the weights of a value share its dividing reactions."""
    fractional = edges.denominators > 1
    # Doublings are unimolecular, so the whole part of a weight ends up as one coefficient.
    direct = np.where(
        fractional, np.trunc(edges.numerators / edges.denominators) * bimolecular, edges.numerators
    )
    circuit.connect(edges.sources[direct != 0], edges.targets[direct != 0], direct[direct != 0])
    for outgoing in edges[fractional].by_source():
        (_halve if bimolecular else _divide)(circuit, outgoing)


def _divide(circuit: Circuit, edges: Edges) -> None:
    """One reaction `q D -> p Y + ...` serves every denominator that divides q."""
    label = circuit.names[edges.sources[0]]
    while len(edges.targets):
        divisor = edges.denominators.max()
        served = divisor % edges.denominators == 0
        node = circuit.add([f"D_{label}_{divisor:.0f}"], Kind.SUM, divisor=divisor)
        circuit.connect(edges.sources[:1], node)
        circuit.connect(
            node, edges.targets[served], (edges.numerators * (divisor / edges.denominators))[served]
        )
        edges = edges[~served]


def _halve(circuit: Circuit, edges: Edges) -> None:
    """Chains of `2 R -> R'` for the fractional parts. Stage n emits to the targets whose nth digit is 1."""
    label, first = circuit.names[edges.sources[0]], 0
    for lead, period, denominators in _share_chains(tuple(np.unique(edges.denominators).tolist())):
        served = edges[np.isin(edges.denominators, denominators)]
        length = lead + period
        stages = circuit.add([f"R_{label}_{first + n}" for n in range(length)], Kind.SUM, divisor=2.0)
        first += length
        circuit.connect(np.append(edges.sources[0], stages[:-1]), stages)
        if period:
            circuit.connect(stages[-1:], stages[lead])
        digits = np.empty((length, len(served.targets)), dtype=bool)
        rest = np.abs(served.numerators) % served.denominators
        for place in range(length):
            digits[place], rest = np.divmod(2 * rest, served.denominators)
        places, which = np.nonzero(digits)
        circuit.connect(stages[places], served.targets[which], np.sign(served.numerators[which]))


def _share_chains(denominators: tuple[float, ...]) -> list[tuple[int, int, list[float]]]:
    """Chains as (digits before the loop, digits in it, denominators served), merged where that is shorter."""
    chains: list[tuple[int, int, list[float]]] = []
    for denominator in denominators:
        lead, period = _expansion(int(denominator))
        for index, (other_lead, other_period, served) in enumerate(chains):
            joint = (max(lead, other_lead), math.lcm(period, other_period) or period + other_period)
            if sum(joint) <= lead + period + other_lead + other_period:
                chains[index] = (*joint, [*served, denominator])
                break
        else:
            chains.append((lead, period, [denominator]))
    return chains


@cache
def _expansion(denominator: int) -> tuple[int, int]:
    """How many binary digits of 1/denominator come before the repeating part, and how many repeat."""
    lead = (denominator & -denominator).bit_length() - 1
    odd = denominator >> lead
    if odd == 1:
        return lead, 0
    for period in range(1, limits.CHAIN_LENGTH - lead + 1):
        if pow(2, period, odd) == 1:
            return lead, period
    raise InputError(
        f"A weight with the denominator {denominator:,} needs a chain of more than {limits.CHAIN_LENGTH:,} "
        "reactions, which is the limit. Round it with --bits, or use --stoichiometry integer."
    )
