"""The way back: a CRN as a ReLU network, with one unit per bimolecular reaction.

A reaction's flux is the least of its supplies, and min(a, b) = a - relu(a - b).
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from sbml_relu.compiler.inlining import inline_sums
from sbml_relu.compiler.reencoding import between_affine_maps
from sbml_relu.compiler.simplify import live_units
from sbml_relu.core.crn import CRN, NO_RAIL, on_rails, unit_size
from sbml_relu.core.encoding import scales_and_offsets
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
from sbml_relu.support import limits
from sbml_relu.theory.proof import require_proved
from sbml_relu.theory.structure import written_out

FROM_INPUT = -1
_LONG_CHAIN = 500


@dataclass(frozen=True, eq=False)
class Lifted:
    """`reactions` has, for each unit, the reaction that it stands for, or FROM_INPUT for an input's rail."""

    network: Network
    reactions: Ints
    doubt: Matrix


def lift(crn: CRN) -> Network:
    """Give the function that a proved, feed-forward CRN computes.

    Parameters
    ----------
    crn : CRN
        A CRN without catalysts. Molecules are taken as continuous.

    Returns
    -------
    Network
        From the inputs to the outputs; without declared ones, from the initial state to the final state.

    Raises
    ------
    InputError
        If the CRN is not proved rate-independent, or no ReLU network computes its end state.
    """
    # Along a chain, each ReLU and each output may read all that comes before it.
    depth, rows = len(crn.flow.stages), int((row_sizes(crn.flow.consumed) > 1).sum()) + len(crn.ports.outputs)
    if depth > _LONG_CHAIN and depth * rows > limits.CHAINED_WEIGHTS:
        raise InputError(
            f"The model has {depth:,} reactions in a row, so its network could have {depth * rows:,} "
            f"weights, and the limit is {limits.CHAINED_WEIGHTS:,}. "
            f"Use `sbml-relu run`, which needs no network."
        )
    lifted = lift_with_origins(crn)
    network = lifted.network
    wanted = live_units(network, network.forms) | (lifted.reactions != FROM_INPUT)
    # A unit that stands for a reaction is kept, with whatever it reads.
    read = np.isin(network.n_inputs + np.arange(network.n_units), network.weights.indices)
    return network.with_forms(network.forms, network.rectified, np.flatnonzero(wanted | read))


class _Columns:
    """The values of a lifted network, in order.

    They are the inputs; a ReLU for each input that may be negative on its rails; for each supply (a species
    that a reaction uses up) the least of that reaction's supplies so far; a ReLU for each supply but a
    reaction's first; and the constant 1.
    """

    def __init__(self, crn: CRN) -> None:
        rails, consumed = crn.ports.inputs, crn.flow.consumed
        self.owners = entry_rows(consumed)
        self.later = np.flatnonzero(np.append(False, self.owners[1:] == self.owners[:-1]))
        self.dual = rails[:, 1] != NO_RAIL
        self.signed = np.flatnonzero(self.dual | (on_rails(crn, crn.interface.bounds[0]) < 0))
        ends = np.cumsum([len(rails), len(self.signed), consumed.nnz, len(self.later)])
        _, self.parts, self.minima, self.relus = np.split(np.arange(ends[-1]), ends[:-1])
        self.width = int(ends[-1]) + 1

    def pick(self, columns: Ints) -> Matrix:
        return selection_matrix(columns, self.width)


def lift_with_origins(crn: CRN) -> Lifted:
    require_proved(crn, "So no network stands for it.")
    _require_piecewise_linear(crn)
    network, origins = _on_rail_values(crn)
    if crn.interface.input_encodings or crn.interface.output_encodings:
        scales, offsets = scales_and_offsets(crn.interface.input_encodings, network.n_inputs)
        gains, shifts = scales_and_offsets(crn.interface.output_encodings, network.n_outputs)
        network = between_affine_maps(network, (scales, -scales * offsets), (1 / gains, shifts))
        origins = np.pad(origins, (network.n_inputs, network.n_outputs))
    inlined = inline_sums(network)
    return Lifted(inlined.network, origins[inlined.units], inlined.doubt)


def _on_rail_values(crn: CRN) -> tuple[Network, Ints]:
    """The network from the input rails' differences to the output rails', and each unit's reaction."""
    columns, flow = _Columns(crn), crn.flow
    start = scaled_rows(_start(crn, columns), crn.volumes)
    fluxes = columns.pick(columns.minima[flow.consumed.indptr[1:] - 1])
    arrivals = sparse.csr_array(start + flow.produced.T @ fluxes)
    supplies = scaled_rows(arrivals[flow.consumed.indices], 1 / flow.consumed.data)
    minima, relus = _running_minima(_with_loops_solved(crn, supplies, columns.minima), columns)
    ends = scaled_rows(sparse.csr_array(start + flow.net.T @ fluxes), 1 / crn.volumes)
    ends.resize((len(crn.species) + 1, columns.width))
    outputs = ends[crn.ports.outputs[:, 0]] - ends[crn.ports.outputs[:, 1]]
    parts = scaled_rows(columns.pick(columns.signed), np.where(columns.dual[columns.signed], -1, 1))

    forms = sparse.vstack([parts, minima, relus, outputs], "csr")
    origins = np.concatenate(
        [np.full(len(columns.signed), FROM_INPUT), columns.owners, columns.owners[columns.later]]
    )
    rectified = np.repeat([True, False, True], [len(columns.parts), len(columns.minima), len(columns.relus)])
    order, forms = _in_reading_order(forms, len(crn.ports.inputs), len(origins))
    return Network.from_forms(forms, rectified[order], crn.interface), origins[order]


def _running_minima(supplies: Matrix, columns: _Columns) -> tuple[Matrix, Matrix]:
    """The forms of the minima and of their ReLUs. A reaction's first supply is its own minimum."""
    earlier = columns.pick(columns.minima[columns.later - 1])
    rows = np.arange(supplies.shape[0])
    rows[columns.later] = supplies.shape[0] + np.arange(len(columns.later))
    minima = sparse.vstack([supplies, earlier - columns.pick(columns.relus)], format="csr")[rows]
    return minima, earlier - supplies[columns.later]


def _in_reading_order(forms: Matrix, inputs: int, units: int) -> tuple[Ints, Matrix]:
    """The units, each after those that it reads, and the forms in that order."""
    order = np.concatenate([np.zeros(0, dtype=np.intp), *levels(forms[:units, inputs:-1])])
    rows = np.append(order, np.arange(units, forms.shape[0]))
    return order, forms[rows][:, np.concatenate([np.arange(inputs), inputs + order, [forms.shape[1] - 1]])]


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


def _start(crn: CRN, columns: _Columns) -> Matrix:
    """The start, in units of a value. With two rails, the positive part of x is x plus its negative part."""
    rails, signed = crn.ports.inputs, columns.signed
    dual = columns.dual[signed]
    direct = np.setdiff1d(np.arange(len(rails)), signed[~dual])
    fixed = np.setdiff1d(np.flatnonzero(crn.initial), rails)
    species = np.concatenate([rails[direct, 0], rails[signed, 0], rails[signed[dual], 1]])
    return from_entries(
        np.append(species, fixed),
        np.concatenate([direct, columns.parts, columns.parts[dual], np.full(len(fixed), columns.width - 1)]),
        np.append(np.ones(len(species)), crn.initial[fixed] / unit_size(crn)),
        (len(crn.species), columns.width),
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
