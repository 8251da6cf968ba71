"""Whole molecules: where a proved CRN ends when it counts them, and how far that is from the continuous end.

Nothing competes, so a reaction fires as often as its scarcest reactant allows, and more supply never means
fewer firings. Starting from none and firing all reactions again and again therefore rises to the one end
state.
"""

from collections.abc import Callable

import numpy as np
from scipy import sparse

from sbml_relu.core.crn import CRN, NO_RAIL, output_encoding
from sbml_relu.core.encoding import whole_molecules
from sbml_relu.core.sparse import Floats, entry_rows
from sbml_relu.errors import NotSettledError

_MOST_ROUNDS = 100_000


def _used_up(crn: CRN) -> Floats:
    """For each reactant entry, how much of it one firing uses up."""
    if not crn.reactants.nnz:
        return np.zeros(0)
    return np.asarray(crn.flow.consumed[entry_rows(crn.reactants), crn.reactants.indices])


def _fixed_point(crn: CRN, starts: Floats, fluxes_from: Callable[[Floats], Floats]) -> Floats:
    """Fluxes (reactions x rows) that follow from all that arrives of each reactant entry."""
    makers = sparse.csr_array(crn.flow.produced.T)[crn.reactants.indices]
    fluxes, given = np.zeros((len(crn.reactions), starts.shape[1])), starts[crn.reactants.indices]
    for _ in range(_MOST_ROUNDS if crn.reactions else 1):
        before, fluxes = fluxes, fluxes_from(given + makers @ fluxes)
        if np.array_equal(before, fluxes):
            return fluxes
    raise NotSettledError("A loop of reactions loses its molecules too slowly to count. Use a --unit in nM.")


def counted_end(crn: CRN, starts: Floats) -> Floats:
    """The counts at the end, for rows of initial amounts that are first rounded to whole molecules."""
    needed, used = crn.reactants.data[:, None], _used_up(crn)[:, None]

    def firings(arrived: Floats) -> Floats:
        times = np.where(used > 0, (arrived - needed) // np.maximum(used, 1) + 1, np.inf)
        return np.minimum.reduceat(np.where(arrived >= needed, times, 0), crn.reactants.indptr[:-1])

    counts = whole_molecules(starts).T
    return np.asarray(counts + crn.flow.net.T @ _fixed_point(crn, counts, firings)).T


def counting_error(crn: CRN) -> Floats:
    """For any input, the most by which whole molecules move each output of a CRN without catalysts.

    Rounding moves a start by up to a half, and a reaction leaves over less than it needs.
    """
    needed, used = crn.reactants.data[:, None], _used_up(crn)[:, None]
    rounding = np.abs(whole_molecules(crn.initial) - crn.initial)
    rounding[crn.ports.inputs[crn.ports.inputs != NO_RAIL]] = 0.5

    def errors(arrived: Floats) -> Floats:
        return np.maximum.reduceat((arrived + needed - 1) / used, crn.reactants.indptr[:-1])

    moved = np.append(rounding + abs(crn.flow.net).T @ _fixed_point(crn, rounding[:, None], errors)[:, 0], 0)
    return np.asarray(moved[crn.ports.outputs].sum(axis=1) / output_encoding(crn)[0])
