"""The reactions among a circuit's strands and complexes, derived gate by gate.

Signals that differ in their history domains react alike, so each species stands for the sum of its signals,
and each `held` complex for the sum of its kinds. That is exact. Waste takes no part, and is left out.
"""

from collections.abc import Iterator

import numpy as np

from sbml_relu.bench.dna.gates import Gate, Layout
from sbml_relu.core.crn import CRN
from sbml_relu.core.sparse import Floats, Matrix, from_triples, row_entries

# Per nM and second, as Peppercorn estimates them for these domains at 25 °C.
DISPLACEMENT, EXCHANGE = 6.5e-4, 4.5e-4
_Step = tuple[str, list[str], list[tuple[str, float]], float]


def strand_reactions(layout: Layout, fuel: Floats) -> CRN:
    """The model's species keep their places, and the fuels and intermediates follow them."""
    crn = layout.crn
    initial = dict(zip(crn.species, crn.initial.tolist(), strict=True))
    steps: list[_Step] = []
    for reaction, (gate, amount) in enumerate(zip(layout.gates, fuel.tolist(), strict=True)):
        initial |= {own.name: amount for own in gate.fuels}
        initial |= {name: 0.0 for name in (gate.held, gate.released) if name}
        steps += _steps(crn, reaction, gate)
    index, shape = {name: n for n, name in enumerate(initial)}, (len(steps), len(initial))
    names, reactants, products, rates = zip(*steps, strict=True)
    return CRN(
        tuple(initial),
        names,
        from_triples([(n, index[name], 1) for n, side in enumerate(reactants) for name in side], shape),
        from_triples([(n, index[name], k) for n, side in enumerate(products) for name, k in side], shape),
        np.array(list(initial.values())),
        crn.declared_ports,
        np.array(rates),
        bits=crn.bits,
        unit=crn.unit,
    )


def _steps(crn: CRN, reaction: int, gate: Gate) -> Iterator[_Step]:
    name, taker = crn.reactions[reaction], gate.entry.name
    first, last = (crn.species[gate.reactants[n]] for n in (0, -1))
    if gate.back and gate.held:
        yield f"{name}_bind", [first, taker], [(gate.held, 1), (gate.back.name, 1)], EXCHANGE
        yield f"{name}_undo", [gate.held, gate.back.name], [(first, 1), (taker, 1)], EXCHANGE
        taker = gate.held
    yield f"{name}_take", [last, taker], [(gate.released, 1)] if gate.released else [], DISPLACEMENT
    if gate.translator and gate.released:
        products = [(crn.species[species], count) for species, count in row_entries(crn.products, reaction)]
        yield f"{name}_give", [gate.released, gate.translator.name], products, DISPLACEMENT


def totals(layout: Layout, strands: CRN) -> Matrix:
    """From the circuit's species to the model's: what is free, and what a gate holds."""
    size = len(layout.crn.species)
    held = [(gate.reactants[0], strands.index(gate.held), 1.0) for gate in layout.gates if gate.held]
    return from_triples([*((s, s, 1.0) for s in range(size)), *held], (size, len(strands.species)))
