"""What an experimentalist weighs about a compiled CRN."""

import shlex
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from sbml_relu.compiler.splitting import list_lengths
from sbml_relu.core.crn import CRN, has_whole_coefficients
from sbml_relu.core.interface import Interface
from sbml_relu.core.network import Network
from sbml_relu.core.sparse import Floats
from sbml_relu.support.notebook import preformatted
from sbml_relu.support.text import aligned, listed, ranges
from sbml_relu.theory.exact import output_rails

_SAMPLE_ROWS, _INPUTS_SHOWN = 100, 8
_ORDERS = {1: "unimolecular", 2: "bimolecular"}
_WORRYING_GROWTH, _WORRYING_ROUNDING, _WORRYING_NOISE = 1000, 0.01, 1e-5


@dataclass(frozen=True, eq=False, repr=False)
class Summary:
    """`rail_growth`, `output_error` and `output_scale` are measured on 100 seeded random inputs.

    They are the median of the largest output rail over the median of the largest output; the largest
    difference between the CRN's equilibrium and the network; and the largest output.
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

    def to_dict(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "crn"}

    def __str__(self) -> str:
        return summary_text(self)

    def __repr__(self) -> str:
        return f"<Summary: {self.species:,} species, {self.reactions:,} reactions, in {self.file}>"

    def _repr_html_(self) -> str:
        return preformatted("\n".join([str(self), *self.notes, *self.warnings]))


def summarise(network: Network, crn: CRN, file: str | None) -> Summary:
    rows = _sample(crn.interface)
    rails, expected = output_rails(crn, rows), network(rows)
    with np.errstate(invalid="ignore", over="ignore"):
        error = float(np.nan_to_num(np.abs(rails[:, :, 0] - rails[:, :, 1] - expected), nan=np.inf).max())
        sizes = np.nan_to_num(np.abs(expected).max(axis=1))
        typical = np.median(sizes[sizes > 0]) if sizes.any() else np.inf
        growth = max(1.0, float(np.nan_to_num(np.median(rails.max(axis=(1, 2))) / typical, nan=1.0)))
    orders = crn.reactants.sum(axis=1)
    error_share = error / (sizes.max() or 1.0)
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
        output_error=error,
        output_scale=float(sizes.max()),
        notes=crn.interface.notes,
        warnings=tuple(_warnings(crn.bits, growth, error_share, orders.max(initial=0))),
    )


def _sample(interface: Interface) -> Floats:
    """Uniform within a finite range, and standard normal (folded at a bound) otherwise."""
    random, (low, high) = np.random.default_rng(0), interface.bounds
    normal, share = random.standard_normal((_SAMPLE_ROWS, len(low))), random.random((_SAMPLE_ROWS, len(low)))
    below, above = np.isfinite(low), np.isfinite(high)
    start, stop = np.where(below, low, 0), np.where(above, high, 0)
    choices = [start * (1 - share) + stop * share, start + np.abs(normal), stop - np.abs(normal)]
    return np.asarray(np.clip(np.select([below & above, below, above], choices, normal), low, high))


def _warnings(bits: int | None, growth: float, error_share: float, highest_order: float) -> list[str]:
    warnings = []
    if growth > _WORRYING_GROWTH:
        warnings.append(
            f"The rails grow {growth:.2g} times larger than the outputs, so an error of 1 part in that many "
            "in a concentration is as large as the answer. Fewer layers, smaller weights or an "
            "--input-range help."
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


def summary_text(summary: Summary) -> str:
    orders = [
        f"{count:,} {_ORDERS.get(order, f'of order {order}')}"
        for order, count in summary.reactions_by_order.items()
    ]
    cause = f"weights rounded to {summary.bits} bits" if summary.bits else "no weight rounded"
    rows = [
        ("inputs", _ports("x", summary.inputs)),
        ("outputs", _ports("y", summary.outputs)),
        *([("input range", ranges(pairs))] if (pairs := summary.crn.interface.input_range) else []),
        ("species", f"{summary.species:,}"),
        ("reactions", f"{summary.reactions:,}: {listed(orders)}"),
        ("longest product list", f"{summary.longest_product_list:,}"),
        ("largest coefficient", f"{summary.largest_coefficient:,.6g}"),
        ("depth", f"{summary.depth:,} reactions in a row"),
        ("rail growth", f"the output rails are {summary.rail_growth:,.3g} times the outputs"),
        (
            "output error",
            f"{summary.output_error:.2g} on random inputs, where outputs reach {summary.output_scale:.3g} "
            f"({cause})",
        ),
    ]
    lines = [f"Wrote {summary.file}" if summary.file else "Compiled a CRN", *aligned(rows)]
    if not summary.whole_coefficients:
        lines.append(
            "Fractional coefficients simulate well, but no lab can build them: "
            "--stoichiometry bimolecular makes them whole."
        )
    if summary.file:
        file = shlex.quote(summary.file)
        values = ",".join(f"{value:g}" for value in np.clip(1, *summary.crn.interface.bounds))
        short = 0 < len(summary.inputs) <= _INPUTS_SHOWN and not summary.crn.stored_input.any()
        lines.append(
            f"Next: sbml-relu simulate {file}{f' --input {values}' if short else ''} --plot course.png"
        )
        lines.append(f"  or: sbml-relu run {file} --inputs ROWS.csv")
    return "\n".join(lines)
