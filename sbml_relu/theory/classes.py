"""The three conditions of Degrand, Fages and Soliman, and the CheLU class of Vasic et al."""

import numpy as np
from scipy.sparse import csgraph

from sbml_relu.core.crn import CRN
from sbml_relu.core.sparse import Bools, column_sizes, entry_rows, row_sizes
from sbml_relu.theory.structure import contested, reaction_graph, written_out

CLASSES = ("synthesis_free", "loop_free", "fork_free", "chelu")


def counterexamples(crn: CRN) -> dict[str, str]:
    """For each class that the CRN is not in, one reason."""

    def reaction(rows: Bools, what: str) -> str:
        return f"{written_out(crn, np.flatnonzero(rows)[:1])} {what}" if rows.any() else ""

    def species(columns: Bools, what: str) -> str:
        return f"{crn.species[columns.argmax()]} {what}" if columns.any() else ""

    # In this graph a catalyst is a cycle too.
    group = csgraph.connected_components(reaction_graph(crn, crn.products), connection="strong")[1]
    loop = species(np.bincount(group)[group[: len(crn.species)]] > 1, "leads back to itself")
    orders, multiple = row_sizes(crn.reactants), np.zeros(len(crn.reactions), dtype=bool)
    for side in (crn.reactants, crn.products):
        multiple[entry_rows(side)[side.data != 1]] = True
    reasons = (
        reaction(row_sizes(crn.flow.consumed) == 0, "uses nothing up"),
        loop,
        species(column_sizes(crn.reactants) > 1, "is a reactant of several reactions"),
        species(contested(crn), "is competed for")
        or loop
        or reaction((orders < 1) | (orders > 2), "has neither one reactant nor two")
        or reaction(multiple, "has a coefficient other than 1"),
    )
    return {name: reason for name, reason in zip(CLASSES, reasons, strict=True) if reason}
