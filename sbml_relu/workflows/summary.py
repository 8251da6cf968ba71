"""What an experimentalist weighs about a compiled CRN."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np

from sbml_relu.compiler.splitting import list_lengths
from sbml_relu.converters.onnx_reader import Reading
from sbml_relu.core.crn import (
    CRN,
    continuous,
    counts_molecules,
    has_whole_coefficients,
    input_encoding,
    off_rails,
    output_encoding,
)
from sbml_relu.core.network import Network
from sbml_relu.core.sparse import Floats
from sbml_relu.errors import InputError
from sbml_relu.support.notebook import preformatted
from sbml_relu.support.text import aligned, listed, ranges
from sbml_relu.theory.exact import output_rails
from sbml_relu.workflows.reference import fitted_to, reference, require_agreement
from sbml_relu.workflows.sampling import sample_rows
from sbml_relu.workflows.suggestions import next_commands

_FORMULAS = "the formulas"
_ORDERS = {1: "unimolecular", 2: "bimolecular"}
_WORRYING_GROWTH, _WORRYING_ROUNDING, _WORRYING_NOISE = 1000, 0.01, 1e-5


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
    reference: str = _FORMULAS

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


def summarise(network: Network, crn: CRN, file: str | None, graph: Reading | None = None) -> Summary:
    """With the `graph` that the network was read from, refuse a reading that onnxruntime contradicts."""
    rows = sample_rows(crn.interface) if graph is None else fitted_to(graph, sample_rows(crn.interface))
    read = expected = network(rows)
    source, doubts = _FORMULAS, []
    if graph is not None:
        try:
            judged = reference(graph, rows)
        except InputError as error:
            source = "our own reading of the file"
            doubts.append(f"The model was NOT checked against the file. {error}")
        else:
            require_agreement(judged, network, rows)
            source, expected = "onnxruntime", np.where(np.isfinite(judged.outputs), judged.outputs, read)
    rails = output_rails(crn, rows)
    with np.errstate(invalid="ignore", over="ignore"):
        found = off_rails(crn, rails[:, :, 0] - rails[:, :, 1])
        rails = output_rails(continuous(crn), rows) if counts_molecules(crn) else rails
        drift = _largest_gap(off_rails(crn, rails[:, :, 0] - rails[:, :, 1]), read)
        scales, offsets = output_encoding(crn)
        sizes = np.nan_to_num(np.abs((read - offsets) * scales).max(axis=1))
        typical = np.median(sizes[sizes > 0]) if sizes.any() else np.inf
        growth = max(1.0, float(np.nan_to_num(np.median(rails.max(axis=(1, 2))) / typical, nan=1.0)))
        error_found, scale = _largest_gap(found, expected), float(np.nan_to_num(np.abs(expected)).max())
    if crn.interface.approximation and source == "onnxruntime":
        crn = _with_note(
            crn,
            f"On {len(rows)} random inputs the approximation is within {error_found:.2g} of onnxruntime, "
            f"where outputs reach {scale:.3g}.",
        )
    orders = crn.reactants.sum(axis=1)
    return Summary(
        crn=crn,
        file=file,
        inputs=crn.interface.inputs,
        outputs=crn.interface.outputs,
        species=len(crn.species),
        reactions=len(crn.reactions),
        reactions_by_order=dict(sorted(Counter(map(int, orders)).items())),
        product_entries=int(crn.products.nnz),
        product_molecules=float(crn.products.sum()),
        longest_product_list=int(list_lengths(crn.products).max(initial=0)),
        largest_coefficient=float(max(crn.products.data.max(initial=0), crn.reactants.data.max(initial=0))),
        whole_coefficients=has_whole_coefficients(crn),
        depth=len(crn.flow.stages),
        bits=crn.bits,
        rail_growth=growth,
        output_error=error_found,
        output_scale=scale,
        notes=crn.interface.notes,
        warnings=(*doubts, *_warnings(crn.bits, growth, drift / (scale or 1.0), orders.max(initial=0))),
        reference=source,
    )


def _largest_gap(found: Floats, expected: Floats) -> float:
    return float(np.nan_to_num(np.abs(found - expected), nan=np.inf).max())


def _with_note(crn: CRN, note: str) -> CRN:
    interface = replace(crn.interface, notes=(*crn.interface.notes, note))
    return replace(crn, declared_ports=replace(crn.ports, interface=interface))


def _warnings(bits: int | None, growth: float, error_share: float, highest_order: float) -> list[str]:
    warnings = []
    if growth > _WORRYING_GROWTH:
        warnings.append(
            f"The rails grow {growth:.2g} times larger than the outputs, so an error of 1 part in that many "
            "in a concentration is as large as the answer. Fewer layers, smaller weights or an "
            "--input-range help, and `sbml-relu tolerance` shows what errors at the bench would do."
        )
    if bits and error_share > _WORRYING_ROUNDING:
        warnings.append(
            f"Rounding to {bits} bits moves the outputs by {100 * error_share:.2g} % of their scale. "
            "Raise --bits."
        )
    elif not bits and error_share > _WORRYING_NOISE:
        warnings.append(
            f"Floating-point error in these rails moves the outputs by {100 * error_share:.2g} % of their "
            "scale, in any simulator. Do not rely on this model."
        )
    if highest_order > 2:
        warnings.append(
            f"A reaction needs {highest_order:,.0f} molecules to meet, which is slow in a lab and in a "
            "simulator. --stoichiometry bimolecular needs two at most."
        )
    return warnings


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
