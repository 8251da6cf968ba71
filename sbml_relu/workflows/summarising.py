"""Measuring a compiled CRN against its source."""

from collections import Counter
from dataclasses import replace

import numpy as np

from sbml_relu.compiler.splitting import list_lengths
from sbml_relu.converters.onnx_reader import Reading
from sbml_relu.core.crn import (
    CRN,
    continuous,
    counts_molecules,
    has_whole_coefficients,
    off_rails,
    output_encoding,
)
from sbml_relu.core.network import Network
from sbml_relu.core.sparse import Floats
from sbml_relu.errors import InputError
from sbml_relu.theory.exact import output_rails
from sbml_relu.workflows.reference import fitted_to, reference, require_agreement
from sbml_relu.workflows.sampling import sample_rows
from sbml_relu.workflows.summary import FORMULAS, Summary

_WORRYING_GROWTH, _WORRYING_ROUNDING, _WORRYING_NOISE = 1000, 0.01, 1e-5


def summarise(network: Network, crn: CRN, file: str | None, graph: Reading | None = None) -> Summary:
    """With the `graph` that the network was read from, refuse a reading that onnxruntime contradicts."""
    rows = sample_rows(crn.interface) if graph is None else fitted_to(graph, sample_rows(crn.interface))
    read = expected = network(rows)
    source, doubts = FORMULAS, []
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
