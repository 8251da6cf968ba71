"""The rows of inputs that a model can take."""

import os
from typing import Any

import numpy as np

from sbml_relu.core.crn import CRN
from sbml_relu.core.sparse import Floats
from sbml_relu.errors import InputError
from sbml_relu.tables import read_rows


def input_rows(crn: CRN, inputs: Any) -> Floats:
    """Checked rows for this model. Without declared inputs, a table may name only some species."""
    for finding in crn.caveats:
        if finding.code == "ports-changed":
            raise InputError(f"{finding.message} Undo that change, or convert the network again.")
    if isinstance(inputs, str | os.PathLike) or hasattr(inputs, "columns"):
        names = crn.interface.inputs
        if crn.declared_ports:
            inputs = read_rows(inputs, names, [f"x_{i}" for i in range(len(names))])
        else:
            inputs = _initial_states(crn, inputs)
    rows = crn.interface.checked_rows(inputs)
    for finding in crn.caveats:
        if finding.code == "computed-constant":
            read = [crn.index(name) for name in finding.species]
            if (rows[:, read] != crn.initial[read]).any():
                raise InputError(f"{finding.message} That would not follow: change the amount in the model.")
    return rows


def _initial_states(crn: CRN, table: Any) -> Floats:
    rows = read_rows(table, crn.species, crn.species, partial=True)
    for finding in crn.caveats:
        if finding.code == "computed-species" and np.isnan(rows[0, crn.index(finding.species[0])]):
            raise InputError(f"{finding.message} That would not follow the table: give it a column too.")
    return np.where(np.isnan(rows), crn.initial, rows)
