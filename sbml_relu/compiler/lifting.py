"""The way back: a CRN as a ReLU network, with one unit per bimolecular reaction.

A reaction's flux is the least of its supplies, and min(a, b) = a - relu(a - b).
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from sbml_relu.compiler.inlining import inline_sums
from sbml_relu.compiler.simplify import live_units
from sbml_relu.core.crn import CRN, NO_RAIL
from sbml_relu.core.network import Network
from sbml_relu.core.sparse import (
    Ints,
    Matrix,
    compact,
    entry_rows,
    from_entries,
    levels,
    row_sizes,
    scaled_rows,
    selection_matrix,
)
from sbml_relu.errors import InputError
from sbml_relu.theory.proof import require_proved
from sbml_relu.theory.structure import written_out

FROM_INPUT = -1


@dataclass(frozen=True, eq=False)
class Lifted:
    """`reactions` has, for each unit, the reaction that it stands for, or FROM_INPUT for a negative rail."""

    network: Network
    reactions: Ints
    doubt: Matrix


def lift(crn: CRN) -> Network:
    """The function that a proved, feed-forward CRN computes.

    It maps the inputs to the outputs; without declared ones, the initial state to the final state.
    """
    lifted = lift_with_origins(crn)
    network = lifted.network
    wanted = live_units(network, network.forms) | (lifted.reactions != FROM_INPUT)
    # A unit that stands for a reaction is kept, with whatever it reads.
    read = np.isin(network.n_inputs + np.arange(network.n_units), network.weights.indices)
    return network.with_forms(network.forms, network.rectified, np.flatnonzero(wanted | read))


def lift_with_origins(crn: CRN) -> Lifted:
    require_proved(crn, "So no network stands for it.")
    _require_piecewise_linear(crn)
    consumed, n_inputs = crn.flow.consumed, len(crn.ports.inputs)
    owner = entry_rows(consumed)
    later = np.flatnonzero(np.append(False, owner[1:] == owner[:-1]))
    signed = np.flatnonzero(crn.ports.inputs[:, 1] != NO_RAIL)
    # The values: inputs, their negative parts, a running minimum per supply, a ReLU per later supply, and 1.
    negatives = n_inputs + np.arange(len(signed))
    minima = n_inputs + len(signed) + np.arange(consumed.nnz)
    relus = n_inputs + len(signed) + consumed.nnz + np.arange(len(later))
    width = n_inputs + len(signed) + consumed.nnz + len(later) + 1

    fluxes, earlier = (
        selection_matrix(minima[consumed.indptr[1:] - 1], width),
        selection_matrix(minima[later - 1], width),
    )
    start = scaled_rows(_start(crn, signed, negatives, width), crn.volumes)
    arrivals = sparse.csr_array(start + crn.flow.produced.T @ fluxes)
    supplies = _with_loops_solved(crn, scaled_rows(arrivals[consumed.indices], 1 / consumed.data), minima)
    rows = np.arange(consumed.nnz)
    rows[later] = consumed.nnz + np.arange(len(later))
    running = sparse.vstack([supplies, earlier - selection_matrix(relus, width)], format="csr")[rows]
    ends = scaled_rows(sparse.csr_array(start + crn.flow.net.T @ fluxes), 1 / crn.volumes)
    ends.resize((len(crn.species) + 1, width))
    outputs = ends[crn.ports.outputs[:, 0]] - ends[crn.ports.outputs[:, 1]]
    forms = sparse.vstack(
        [-selection_matrix(signed, width), running, earlier - supplies[later], outputs], "csr"
    )

    origins = np.concatenate([np.full(len(signed), FROM_INPUT), owner, owner[later]])
    rectified = np.repeat([True, False, True], [len(signed), consumed.nnz, len(later)])
    order = np.concatenate([np.zeros(0, dtype=np.intp), *levels(forms[: len(origins), n_inputs:-1])])
    forms = forms[np.append(order, np.arange(len(origins), forms.shape[0]))]
    forms = forms[:, np.concatenate([np.arange(n_inputs), n_inputs + order, [width - 1]])]
    inlined = inline_sums(Network.from_forms(forms, rectified[order], crn.interface))
    return Lifted(inlined.network, origins[order][inlined.units], inlined.doubt)


def _require_piecewise_linear(crn: CRN) -> None:
    for finding in crn.caveats:
        if finding.code == "computed-constant":
            raise InputError(f"{finding.message} A network has fixed weights: give it a plain value.")
    flow = crn.flow
    always_there = crn.initial > 0
    always_there[crn.ports.inputs[crn.ports.inputs != NO_RAIL]] = False
    if len(switched := np.flatnonzero(flow.catalysts @ ~always_there)):
        raise InputError(
            f"A catalyst switches {written_out(crn, switched)} on at any amount above 0. That is a jump, and "
            "ReLU networks are continuous. Remove the catalyst, or use `sbml-relu run`."
        )
    for loop in flow.loops:
        if row_sizes(flow.consumed)[loop].max() > 1:
            raise InputError(
                f"The model is not feed-forward: {written_out(crn, loop)} form a loop in which two species "
                "meet. Use `sbml-relu run`, which solves such loops."
            )


def _start(crn: CRN, signed: Ints, negatives: Ints, width: int) -> Matrix:
    """The initial concentrations. The positive part of x is x plus its negative part."""
    plus, minus = crn.ports.inputs[:, 0], crn.ports.inputs[signed, 1]
    fixed = np.setdiff1d(np.flatnonzero(crn.initial), crn.ports.inputs)
    return from_entries(
        np.concatenate([plus, plus[signed], minus, fixed]),
        np.concatenate([np.arange(len(plus)), negatives, negatives, np.full(len(fixed), width - 1)]),
        np.concatenate([np.ones(len(plus) + 2 * len(signed)), crn.initial[fixed]]),
        (len(crn.species), width),
    )


def _with_loops_solved(crn: CRN, supplies: Matrix, minima: Ints) -> Matrix:
    """In a loop of one-species reactions the fluxes are linear in what flows in from outside."""
    from scipy.sparse.linalg import splu

    rows, blocks, filled = np.arange(supplies.shape[0]), [supplies], supplies.shape[0]
    for loop in crn.flow.loops:
        entries = crn.flow.consumed.indptr[loop]
        used, forms = compact(supplies[entries])
        inner, outer = np.searchsorted(used, minima[entries]), np.flatnonzero(~np.isin(used, minima[entries]))
        solver = splu(sparse.csc_array(sparse.eye_array(len(loop)) - forms[:, inner]))
        solved = sparse.coo_array(solver.solve(forms[:, outer].toarray()))
        blocks.append(
            from_entries(solved.row, used[outer][solved.col], solved.data, (len(loop), supplies.shape[1]))
        )
        rows[entries], filled = filled + np.arange(len(loop)), filled + len(loop)
    return sparse.vstack(blocks, format="csr")[rows]
