"""What an experimentalist weighs about a compiled CRN."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from sbml_relu.core.crn import (
    CRN,
    input_encoding,
    output_encoding,
)
from sbml_relu.core.sparse import Floats
from sbml_relu.support.notebook import preformatted
from sbml_relu.support.text import aligned, listed, ranges
from sbml_relu.workflows.suggestions import next_commands

FORMULAS = "the formulas"
_ORDERS = {1: "unimolecular", 2: "bimolecular"}


@dataclass(frozen=True, eq=False, repr=False)
class Summary:
    """What a conversion made. The last three figures are measured on 100 seeded random inputs.

    Attributes
    ----------
    crn : CRN
        The compiled model.
    file : str or None
        Where it was written.
    inputs, outputs : tuple of str
        Their names.
    species, reactions : int
        How many there are.
    reactions_by_order : dict of int to int
        The number of reactions with each number of reactant molecules.
    product_entries : int
        The pairs of a reaction and one of its products.
    product_molecules : float
        The sum of all product coefficients.
    longest_product_list : int
        The most molecules that one reaction makes. A fractional coefficient counts as one.
    largest_coefficient : float
        Among reactants and products.
    whole_coefficients : bool
        Whether every coefficient is a whole number.
    depth : int
        The longest path of reactions.
    bits : int or None
        The precision to which weights were rounded, if any were.
    rail_growth : float
        The median of the largest output rail over the median of the largest output.
    output_error : float
        The largest difference between the CRN's equilibrium and the `reference`.
    output_scale : float
        The largest output.
    notes, warnings : tuple of str
        What a user of the model should read.
    reference : str
        "onnxruntime", on the user's file; "the formulas"; or "our own reading of the file" where onnxruntime
        cannot run it.
    """

    crn: CRN
    file: str | None
    inputs: tuple[str, ...]
    outputs: tuple[str, ...]
    species: int
    reactions: int
    reactions_by_order: dict[int, int]
    product_entries: int
    product_molecules: float
    longest_product_list: int
    largest_coefficient: float
    whole_coefficients: bool
    depth: int
    bits: int | None
    rail_growth: float
    output_error: float
    output_scale: float
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    reference: str = FORMULAS

    def to_dict(self) -> dict[str, Any]:
        """The attributes but `crn`, with its unit, encodings and approximation, ready for JSON."""
        interface, approximation = self.crn.interface, self.crn.interface.approximation
        return {name: value for name, value in vars(self).items() if name != "crn"} | {
            "unit": self.crn.unit and str(self.crn.unit),
            "input_encodings": [asdict(own) for own in interface.input_encodings],
            "output_encodings": [asdict(own) for own in interface.output_encodings],
            "approximation": approximation
            and {
                name: value if np.isfinite(value) else None for name, value in asdict(approximation).items()
            },
        }

    def __str__(self) -> str:
        return summary_text(self)

    def __repr__(self) -> str:
        return f"<Summary: {self.species:,} species, {self.reactions:,} reactions, in {self.file}>"

    def _repr_html_(self) -> str:
        return preformatted("\n".join([str(self), *self.notes, *self.warnings]))


def _ports(letter: str, names: Sequence[str]) -> str:
    labels = [name if name == f"{letter}_{n}" else f"{letter}_{n} ({name})" for n, name in enumerate(names)]
    return f"{len(names):,}: {listed(labels, 4)}"


def _encodings(letter: str, scales: Floats, offsets: Floats) -> str:
    shifted = [
        f"({letter}_{n} - {offset:g})".replace("- -", "+ ") if offset else f"{letter}_{n}"
        for n, offset in enumerate(offsets)
    ]
    return listed([f"{scale:g} * {value}" for scale, value in zip(scales, shifted, strict=True)], 4)


def _interface_rows(crn: CRN) -> Iterator[tuple[str, str]]:
    interface = crn.interface
    yield "inputs", _ports("x", interface.inputs)
    yield "outputs", _ports("y", interface.outputs)
    if interface.input_range:
        yield "input range", ranges(interface.input_range)
    if crn.unit:
        yield "unit", f"{crn.unit}, with time in seconds"
    if interface.input_encodings:
        yield "input rails hold", _encodings("x", *input_encoding(crn))
    if interface.output_encodings:
        yield "output rails hold", _encodings("y", *output_encoding(crn))
    if approximation := interface.approximation:
        yield (
            "approximates",
            f"each activation within {approximation.tolerance:g}; the outputs within "
            f"{approximation.bound:.3g} at worst",
        )


def summary_text(summary: Summary) -> str:
    orders = [
        f"{count:,} {_ORDERS.get(order, f'of order {order}')}"
        for order, count in summary.reactions_by_order.items()
    ]
    cause = f"weights rounded to {summary.bits} bits" if summary.bits else "no weight rounded"
    rows = [
        *_interface_rows(summary.crn),
        ("species", f"{summary.species:,}"),
        ("reactions", f"{summary.reactions:,}: {listed(orders)}"),
        *([("product molecules", f"{summary.product_molecules:,.0f}")] if summary.whole_coefficients else []),
        ("longest product list", f"{summary.longest_product_list:,}"),
        ("largest coefficient", f"{summary.largest_coefficient:,.6g}"),
        ("depth", f"{summary.depth:,} reactions in a row"),
        ("rail growth", f"the output rails are {summary.rail_growth:,.3g} times the outputs"),
        (
            "output error",
            f"{summary.output_error:.2g} against {summary.reference} on random inputs, where outputs reach "
            f"{summary.output_scale:.3g} ({cause})",
        ),
    ]
    lines = [f"Wrote {summary.file}" if summary.file else "Compiled a CRN", *aligned(rows)]
    if not summary.whole_coefficients:
        lines.append(
            "Fractional coefficients simulate well, but no lab can build them: "
            "--stoichiometry bimolecular makes them whole."
        )
    return "\n".join(lines + (next_commands(summary.crn, summary.file) if summary.file else []))
