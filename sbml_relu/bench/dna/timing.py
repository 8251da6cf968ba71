"""How long a circuit takes.

The engines of `simulate` factorise dense matrices, at a cost that grows with the cube of the species. A
circuit's reactions all have two different reactants, so its sparse Jacobian is simple to write down.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy import sparse
from scipy.integrate import BDF
from scipy.sparse import csgraph
from scipy.sparse.linalg import splu

from sbml_relu.bench.dna.gates import Layout
from sbml_relu.bench.dna.kinetics import totals
from sbml_relu.core.crn import CRN, output_values
from sbml_relu.core.sparse import Floats, Ints, Matrix, pattern
from sbml_relu.simulation.time_course import TimeCourse
from sbml_relu.theory.exact import total_fluxes

MOST_ENTRIES_TO_TIME = 200_000
_ENTRIES_FOR_MORE_ROWS = 30_000
_MOST_STEPS = 5000
HOUR, LONGEST_HOURS = 3600.0, 100_000
_SECONDS = np.append(0, np.logspace(-6, 5, 11 * 24 + 1) * HOUR)


@dataclass(frozen=True, eq=False)
class Timing:
    """For each input that was timed, the hours until the decision and until all outputs are within 1 %.

    They are infinite past LONGEST_HOURS. A model without classes decides when its outputs are within 1 %.
    """

    decision: Floats
    settling: Floats


def rows_to_time(strands: CRN, rows: Floats) -> Floats:
    """As many of the rows as is quick, evenly spread."""
    count = min(len(rows), max(1, _ENTRIES_FOR_MORE_ROWS // strands.flow.net.nnz))
    return rows[np.linspace(0, len(rows) - 1, count).round().astype(np.intp)]


def timing(layout: Layout, strands: CRN, starts: Floats) -> Timing | None:
    """`starts` are rows of the model's initial states. None if the circuit cannot be followed."""
    crn = layout.crn
    if strands.flow.net.nnz > MOST_ENTRIES_TO_TIME:
        return None
    tubes = np.tile(strands.initial, (len(starts), 1))
    tubes[:, : len(crn.species)] = starts
    order, each = _downstream(strands), sparse.eye_array(len(tubes))
    change = strands.flow.net.T @ sparse.diags_array(strands.rates)
    # All tubes are one system, so that they share the steps.
    system = (strands.reactants[:, order], sparse.csr_array(change)[order], totals(layout, strands)[:, order])
    reactants, change, watched = (sparse.kron(each, matrix, format="csr") for matrix in system)
    with np.errstate(all="ignore"):
        states = _follow(reactants, change, watched, tubes[:, order].ravel())
    if states is None:
        return None
    ends, seconds = output_values(crn, starts + total_fluxes(crn, starts).T @ crn.flow.net), []
    for own, end in zip(np.split(states, len(tubes)), ends, strict=True):
        # Judged as `simulate` judges the course from any continuous engine.
        course = TimeCourse(crn, _SECONDS, own.T[None], end, settled=True, engine="roadrunner")
        settling = course.time_to_reach(0.99).max(initial=0)
        seconds.append((decision[1] if (decision := course.decision) else settling, settling))
    return Timing(*np.nan_to_num(np.array(seconds).T / HOUR, nan=np.inf, posinf=np.inf))


def _downstream(strands: CRN) -> Ints:
    """The species in an order in which the Jacobian is block triangular, so that its factors stay sparse."""
    influence = pattern(strands.flow.net).T @ strands.reactants
    return np.argsort(csgraph.connected_components(influence, connection="strong")[1], kind="stable")


def _follow(reactants: Matrix, change: Matrix, watched: Matrix, start: Floats) -> Floats | None:
    """The `watched` sums of species, with a column for each of _SECONDS."""
    pairs = reactants.indices.reshape(-1, 2)

    def slope(_: float, state: Floats) -> Floats:
        first, second = state[pairs.T]
        # Two spent reactants that rounding took below 0 must return, and not run away.
        return np.asarray(change @ (first * second * np.where((first < 0) & (second < 0), -1, 1)))

    def jacobian(_: float, state: Floats) -> Matrix:
        both = state[pairs]
        partners = both[:, ::-1] * np.where((both < 0).all(axis=1), -1, 1)[:, None]
        return change @ sparse.csr_array(
            (partners.ravel(), reactants.indices, reactants.indptr), reactants.shape
        )

    tolerance = max(1e-7 * start[start > 0].min(), 1e-12 * start.max())
    solver = BDF(slope, 0, start, _SECONDS[-1], rtol=1e-4, atol=tolerance, jac=jacobian)
    solver.lu = partial(splu, permc_spec="NATURAL", diag_pivot_thresh=0, relax=1, panel_size=1)
    columns = [watched @ start]
    for _ in range(_MOST_STEPS):
        solver.step()
        if solver.status == "failed":
            break
        if len(passed := _SECONDS[len(columns) : np.searchsorted(_SECONDS, solver.t, "right")]):
            columns.extend((watched @ solver.dense_output()(passed)).T)
        if solver.status == "finished":
            return np.array(columns).T
    return None
