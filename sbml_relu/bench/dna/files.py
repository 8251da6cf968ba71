"""The circuit as PIL, and the table of what to mix."""

import re
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from typing import TextIO

from sbml_relu.bench.dna.gates import Complex, Layout, domain_length, strand_length
from sbml_relu.core.crn import CRN, NO_RAIL, input_encoding, output_encoding
from sbml_relu.support.text import one_line
from sbml_relu.tables import write_csv

_TERMS_SHOWN = 12
_ByReaction = Mapping[str, float]


def pil_lines(layout: Layout, fuel: _ByReaction, use: _ByReaction, notes: Sequence[str]) -> Iterator[str]:
    """The kernel notation that Peppercorn reads."""
    crn = layout.crn
    origin = f" from {crn.interface.title}" if crn.interface.title else ""
    for note in (
        f"A DNA strand-displacement circuit written by sbml-relu{origin}, in the scheme of Soloveichik, "
        "Seelig and Winfree (PNAS 2010).",
        *notes,
        "The amount of a species S is the sum of its signals S, S__1, S__2 and so on.",
    ):
        yield from (f"# {line}" for line in textwrap.wrap(one_line(note), 108))
    yield f"# To enumerate: peppercorn --condensed {_peppercorn_options(layout)} FILE.pil"
    yield from ("", "# Inputs, and the nM by which their rails differ", *_ports(crn, "x"))
    yield from ("", "# Outputs, and the nM by which their rails differ", *_ports(crn, "y"))
    yield from ("", "# Domains: a and c are toeholds, b names a species, and h is a signal's history")
    for signals in layout.signals:
        for domain in (*signals[0].strands[0][1:], *(signal.strands[0][0] for signal in signals)):
            yield f"length {domain} = {domain_length(domain)}"
    yield from ("", "# Signals")
    for signals, amount in zip(layout.signals, crn.initial.tolist(), strict=True):
        yield _declared(signals[0], amount)
        yield from (_declared(signal, 0) for signal in signals[1:])
    for n, (name, gate) in enumerate(zip(crn.reactions, layout.gates, strict=True)):
        yield from ("", f"# {name}: {crn.equation(n, _TERMS_SHOWN)}, uses up to {use[name]:.4g} nM")
        yield from (_declared(own, fuel[name]) for own in gate.fuels)


def _declared(own: Complex, amount: float) -> str:
    return f"{own.name} = {own.kernel} @initial {abs(amount):.14g} nM"


def _peppercorn_options(layout: Layout) -> str:
    """Any two complexes may touch by a toehold, and the names that Peppercorn makes up must be free."""
    largest = max(len(own.strands) for gate in layout.gates for own in gate.fuels)
    prefix = "e"
    while any(re.fullmatch(rf"{prefix}\d+", name) for name in layout.crn.species):
        prefix += "e"
    return f"--max-complex-size {2 * largest + 2}" + f" --complex-prefix {prefix}" * (prefix != "e")


def _ports(crn: CRN, letter: str) -> Iterator[str]:
    names, rails, (scales, offsets) = (
        (crn.interface.inputs, crn.ports.inputs, input_encoding(crn))
        if letter == "x"
        else (crn.interface.outputs, crn.ports.outputs, output_encoding(crn))
    )
    for name, pair, scale, offset in zip(names, rails, scales, offsets, strict=True):
        difference = " - ".join(crn.species[rail] for rail in pair if rail != NO_RAIL)
        value = f"(value {'-' if offset > 0 else '+'} {abs(offset):.14g})" if offset else "value"
        yield f"#   {one_line(name)}: {difference} = {value} * {scale:.14g} nM"


def write_mix(stream: TextIO, layout: Layout, fuel: _ByReaction, use: _ByReaction) -> None:
    """A row for each thing that goes into the tube: the fuels, the biases, and last the inputs."""
    crn = layout.crn

    def row(own: Complex, role: str, purpose: str, amount: float, used: str = "") -> list[str]:
        lengths = " + ".join(str(strand_length(strand)) for strand in own.strands)
        return [own.name, role, purpose, f"{amount:.14g}", used, lengths, own.kernel]

    rows = [
        row(
            own,
            "fuel",
            crn.equation(n, _TERMS_SHOWN),
            fuel[name],
            "0" if own is gate.back else f"{use[name]:.6g}",
        )
        for n, (name, gate) in enumerate(zip(crn.reactions, layout.gates, strict=True))
        for own in gate.fuels
    ]
    inputs = {
        int(rail): name
        for name, pair in zip(crn.interface.inputs, crn.ports.inputs, strict=True)
        for rail in pair
    }
    for species in sorted(layout.added, key=inputs.__contains__):
        role = "input" if species in inputs else "bias"
        rows.append(row(layout.signals[species][0], role, inputs.get(species, ""), crn.initial[species]))
    write_csv(stream, ["name", "role", "for", "nM", "most used (nM)", "nucleotides", "structure"], rows)
