"""The rows of inputs that a model can take."""

import os
from dataclasses import replace
from typing import Any

import numpy as np

from sbml_relu.core.crn import CRN
from sbml_relu.core.sparse import Floats
from sbml_relu.errors import InputError
from sbml_relu.tables import Samples, read_rows, read_samples


def input_rows(crn: CRN, inputs: Any) -> Floats:
    """Checked rows for this model. Without declared inputs, a table may name only some species."""
    _require_ports(crn)
    if _is_table(inputs):
        inputs = _completed(crn, read_rows(inputs, *_columns(crn)))
    rows = crn.interface.checked_rows(inputs)
    for finding in crn.caveats:
        if finding.code == "computed-constant":
            read = [crn.index(name) for name in finding.species]
            if (rows[:, read] != crn.initial[read]).any():
                raise InputError(f"{finding.message} That would not follow: change the amount in the model.")
    return rows


def input_samples(crn: CRN, inputs: Any, target: str | None = None) -> Samples:
    """The checked rows, with the table's other columns and its `target` column."""
    samples = _unchecked_samples(crn, inputs, target)
    return replace(samples, rows=input_rows(crn, samples.rows))


def chosen_row(crn: CRN, inputs: Any, row: int | str | None) -> tuple[Floats, str]:
    """One checked row of a table or an array, and a few words that say which it is.

    `row` counts the data rows from 1, or is a name in any column that is no input. Text that could be either
    is refused, and "#3" or "id=3" tells them apart. None will do for a table of one row.
    """
    samples = _unchecked_samples(crn, inputs, None)
    index = samples.find(row)
    try:
        values = input_rows(crn, samples.rows[index])[0]
    except InputError as error:
        raise InputError(error.args[0].replace("Row 1,", f"Row {index + 1},", 1)) from None
    place = f" of {samples.origin}" if isinstance(inputs, str | os.PathLike) else ""
    return values, samples.describe(index) + place


def _unchecked_samples(crn: CRN, inputs: Any, target: str | None) -> Samples:
    _require_ports(crn)
    if _is_table(inputs):
        samples = read_samples(inputs, *_columns(crn), target)
        return replace(samples, rows=_completed(crn, samples.rows))
    if target is not None:
        raise InputError("Plain numbers have no column for --target to name. Give a table as --inputs.")
    try:
        labelled = hasattr(inputs, "axes")
        rows = (
            crn.interface.checked_rows(inputs)
            if labelled
            else np.atleast_2d(np.asarray(inputs, dtype=np.float64))
        )
    except (TypeError, ValueError):
        rows = crn.interface.checked_rows(inputs)  # It says what is wrong.
    return Samples(rows, origin="The array")


def _is_table(inputs: Any) -> bool:
    return isinstance(inputs, str | os.PathLike) or hasattr(inputs, "columns")


def _columns(crn: CRN) -> tuple[tuple[str, ...], tuple[str, ...], bool]:
    """The inputs' names and ids, and whether a table may leave some out."""
    names = crn.interface.inputs
    if crn.declared_ports:
        return names, tuple(f"x_{i}" for i in range(len(names))), False
    return names, names, True


def _require_ports(crn: CRN) -> None:
    for finding in crn.caveats:
        if finding.code == "ports-changed":
            raise InputError(f"{finding.message} Undo that change, or convert the network again.")


def _completed(crn: CRN, rows: Floats) -> Floats:
    """The rows, with the initial concentration of each species that the table leaves out."""
    if crn.declared_ports:
        return rows
    for finding in crn.caveats:
        if finding.code == "computed-species" and np.isnan(rows[0, crn.index(finding.species[0])]):
            raise InputError(f"{finding.message} That would not follow the table: give it a column too.")
    return np.where(np.isnan(rows), crn.initial, rows)
