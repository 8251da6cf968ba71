"""The commands that make sense next, for the model at hand."""

import shlex

import numpy as np

from sbml_relu.core.crn import CRN, counts_molecules, has_stored_input
from sbml_relu.core.encoding import scales_and_offsets
from sbml_relu.support.text import listed

_MOST_TYPED_INPUTS = 8
# roadrunner takes minutes to load more.
_MOST_ENTRIES_TO_SIMULATE = 100_000


def next_commands(crn: CRN, file: str) -> list[str]:
    file, names = shlex.quote(file), crn.interface.inputs
    run = f"sbml-relu run {file} --inputs ROWS.csv"
    simulate = f"sbml-relu simulate {file}{' --engine gillespie' * counts_molecules(crn)} --plot course.png"
    if crn.products.nnz > _MOST_ENTRIES_TO_SIMULATE:
        return [f"Next: {run}"]
    if has_stored_input(crn) or not names:
        return [f"Next: {simulate}", f"  or: {run}"]
    if len(names) > _MOST_TYPED_INPUTS:
        return [f"Next: {run}", f"  or: {simulate} --inputs ROWS.csv --row 1"]
    (low, high), (scales, offsets) = (
        crn.interface.bounds,
        scales_and_offsets(crn.interface.input_encodings, len(names)),
    )
    example = np.clip(offsets + 1 / scales, low, high)
    values = ",".join(f"{value:.15g}" if value in (*low, *high) else f"{value:.4g}" for value in example)
    return [
        f"Next: {simulate} --input {values}",
        f"      with your own values of {listed(names)}",
        f"  or: {run}",
    ]
