"""What a circuit amounts to: its strands, its hours, and what its builder should beware of."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from sbml_relu.bench.dna.circuit import ESTIMATES, DnaCircuit
from sbml_relu.bench.dna.fuel import Need
from sbml_relu.bench.dna.gates import (
    LONG_DOMAIN,
    TOEHOLD,
    Layout,
    strand_length,
)
from sbml_relu.bench.dna.kinetics import strand_reactions
from sbml_relu.bench.dna.timing import rows_to_time, timing
from sbml_relu.core.crn import unit_size
from sbml_relu.core.encoding import NANOMOLAR, Unit
from sbml_relu.core.sparse import Floats
from sbml_relu.errors import worded
from sbml_relu.support.text import listed

_LONG_STRAND, _MUCH_FUEL, _THIN_EXCESS = 200, 10_000, 1.2
# The strand that a gate releases has a long domain and a toehold for its reactant and for each product.
_MOST_PRODUCTS = _LONG_STRAND // (TOEHOLD + LONG_DOMAIN) - 1


def assess(layout: Layout, need: Need, fuel: Floats, in_tube: bool, has_ports: bool) -> DnaCircuit:
    """The hours are those of the input `in_tube`, or else of the need's samples."""
    crn, strands = layout.crn, strand_reactions(layout, fuel)
    if in_tube:
        starts, timed = crn.initial[None], "the input in the tube"
    else:
        starts = crn.start(rows_to_time(strands, need.samples))
        timed = f"{len(starts):,} of these inputs"
    hours = timing(layout, strands, starts)
    notes = (
        f"The fuel suffices for {need.inputs}. For other inputs a gate may run out, and the answer is then "
        "wrong without a sign.",
        ESTIMATES,
        *crn.interface.notes,
    )
    longest = max(map(strand_length, layout.strands))
    warnings = tuple(map(worded, _warnings(layout, need, fuel, longest)))
    if has_ports and not layout.hiding:
        interface = replace(crn.interface, notes=notes)
        strands = replace(strands, declared_ports=replace(crn.ports, interface=interface))
    else:
        strands = replace(strands, declared_ports=None, unit=Unit(1.0, NANOMOLAR))
    per_gate = [sum(len(own.strands) for own in gate.fuels) for gate in layout.gates]
    return DnaCircuit(
        crn=strands,
        files=(),
        unit=unit_size(crn),
        gates=len(layout.gates),
        fuels=sum(len(gate.fuels) for gate in layout.gates),
        strands=len(layout.strands),
        longest_strand=longest,
        total_dna=float(fuel @ per_gate + crn.initial.sum()),
        fuel=dict(zip(crn.reactions, fuel.tolist(), strict=True)),
        use=dict(zip(crn.reactions, need.use.tolist(), strict=True)),
        covers=need.inputs,
        timed=timed if hours else "",
        hours_to_decision=_finite(hours.decision.max()) if hours else None,
        hours_to_settle=_finite(hours.settling.max()) if hours else None,
        median_hours_to_decision=_finite(np.median(hours.decision)) if hours else None,
        median_hours_to_settle=_finite(np.median(hours.settling)) if hours else None,
        notes=notes,
        warnings=warnings,
        _layout=layout,
    )


def _finite(hours: np.floating[Any]) -> float | None:
    return float(hours) if np.isfinite(hours) else None


def _warnings(layout: Layout, need: Need, fuel: Floats, longest: int) -> Iterator[str]:
    crn = layout.crn
    if need.assumed:
        yield (
            f"The model stores no input and has no closed range, so the fuel is sized for {need.inputs}. "
            "Give --input or --inputs to size it for yours."
        )
    if longest > _LONG_STRAND:
        yield (
            f"A strand of {longest:,} nucleotides is hard to synthesise. Convert the network again with "
            f"--max-products {_MOST_PRODUCTS} or less to stay within {_LONG_STRAND}. "
            "sbml2onnx gives the network of a trained model."
        )
    if fuel.max() > _MUCH_FUEL:
        yield (
            f"A fuel at {fuel.max() / 1000:.3g} µM is costly and leaks fast. A smaller --unit needs less, "
            "and so may the rows of --inputs in place of a range."
        )
    if (thin := fuel < _THIN_EXCESS * need.use).any():
        yield (
            f"The fuel of {listed([crn.reactions[r] for r in np.flatnonzero(thin)])} is nearly used up, so "
            "the circuit is slow, and a small error in an amount makes it run out. Raise --fuel."
        )
    if hidden := [f"{crn.species[gate.reactants[0]]} in {gate.held}" for gate in layout.hiding]:
        yield (
            f"Two outputs react with each other, so what is left of one is partly held by the gate: "
            f"{listed(hidden)}. Add that to the free strands. The strand-level model has no x_i and y_j."
        )
