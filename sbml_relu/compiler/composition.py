"""Two CRNs, one after the other."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from sbml_relu.core.crn import CRN, NO_RAIL, Ports, output_encoding
from sbml_relu.core.encoding import Encoding
from sbml_relu.core.sparse import from_entries
from sbml_relu.errors import InputError
from sbml_relu.theory.proof import require_proved
from sbml_relu.theory.structure import consumed_outputs


def compose(first: CRN, second: CRN) -> CRN:
    """Join two CRNs, so that the outputs of the first are the leading inputs of the second.

    Parameters
    ----------
    first : CRN
        A proved CRN with declared ports, none of whose outputs is a reactant.
    second : CRN
        A proved CRN with declared ports, in the same unit. Its further inputs follow those of `first`.

    Returns
    -------
    CRN
        Its species have the prefixes `a_` and `b_`.

    Raises
    ------
    InputError
        If the result might not compute the composed function.
    """
    _require_composable(first, second)
    ours, theirs = len(first.species), len(second.species)
    given = first.ports.outputs
    taken, spare = np.split(second.ports.inputs, [len(given)])
    # The joined rails are the first CRN's species; each of the second's others gets a new place.
    joined = given != NO_RAIL
    own = np.setdiff1d(np.arange(theirs), taken[joined])
    place = np.full(theirs + 1, NO_RAIL)
    place[own], place[taken[joined]] = ours + np.arange(len(own)), given[joined]
    width = ours + len(own)
    moves = (sparse.eye_array(ours, width), from_entries(np.arange(theirs), place[:-1], 1, (theirs, width)))
    initial = second.initial.copy()
    initial[taken[taken != NO_RAIL]] = 0
    bounds = [
        list(zip(*(side.tolist() for side in crn.interface.bounds), strict=True)) for crn in (first, second)
    ]
    ranges = (*bounds[0], *bounds[1][len(given) :])
    interface = replace(
        second.interface,
        title="",
        inputs=first.interface.inputs + second.interface.inputs[len(given) :],
        input_range=ranges if np.isfinite(ranges).any() else (),
        input_encodings=_encodings(first)[0] + _encodings(second)[0][len(given) :],
        kept_outputs=(),
    )
    return CRN(
        species=(*(f"a_{name}" for name in first.species), *(f"b_{second.species[index]}" for index in own)),
        reactions=tuple(f"r_{n}" for n in range(len(first.reactions) + len(second.reactions))),
        reactants=sparse.vstack([first.reactants @ moves[0], second.reactants @ moves[1]]),
        products=sparse.vstack([first.products @ moves[0], second.products @ moves[1]]),
        initial=np.append(first.initial, initial[own]),
        declared_ports=Ports(
            np.vstack([first.ports.inputs, place[spare]]), place[second.ports.outputs], interface
        ),
        rates=np.nan_to_num(np.append(first.rates, second.rates), nan=1.0),
        volumes=np.append(first.volumes, second.volumes[own]),
        unit=first.unit,
        rate_law=first.rate_law if first.rate_law == second.rate_law else "mass-action",
    )


def _encodings(crn: CRN) -> list[tuple[Encoding, ...]]:
    own = crn.interface
    sides = ((own.input_encodings, own.inputs), (own.output_encodings, own.outputs))
    return [encodings or (Encoding(),) * len(names) for encodings, names in sides]


def _require_composable(first: CRN, second: CRN) -> None:
    if not first.declared_ports or not second.declared_ports:
        raise InputError("Both CRNs need inputs and outputs. Name them with crn.with_ports(inputs, outputs).")
    given, taken = first.ports.outputs, second.ports.inputs[: len(first.ports.outputs)]
    rails = given[given != NO_RAIL]
    for finding in consumed_outputs(first, rails):
        raise InputError(
            f"The first CRN is not composable. {finding.message}, with which the second would compete. "
            "Use a dual-rail module in its place."
        )
    for crn in (first, second):
        require_proved(crn, "So it cannot be composed.")
    if len(taken) < len(given) or len(set(rails)) < len(rails):
        raise InputError(
            f"The first CRN has {len(given)} outputs and the second {len(taken)} inputs. "
            "Each output needs species of its own, and an input to go to."
        )
    if first.unit != second.unit or _encodings(first)[1] != _encodings(second)[0][: len(given)]:
        raise InputError("The joined rails differ in unit, scale or offset. Give both CRNs the same.")
    if first.interface.approximation or second.interface.approximation:
        raise InputError(
            "One CRN only approximates its network, and its bound would not hold. Join the networks instead."
        )
    if ((taken[:, 1] == NO_RAIL) & (given[:, 1] != NO_RAIL)).any():
        raise InputError(
            "The second CRN has no negative rails for the first to fill. "
            "Use a dual-rail CRN without an input range."
        )
    if second.flow.catalysts[:, taken[taken != NO_RAIL]].nnz and (given[:, 1] != NO_RAIL).any():
        raise InputError(
            "The second CRN uses an input as a catalyst, which a dual-rail value would switch on at 0."
        )
    low, high = (side[: len(given)] for side in second.interface.bounds)
    if ((low > np.where(given[:, 1] == NO_RAIL, output_encoding(first)[1], -np.inf)) | (high < np.inf)).any():
        raise InputError(
            "The second CRN holds only for a range of inputs, and the first may leave that "
            "range. Use a dual-rail CRN without an input range."
        )
    if (first.volumes[rails] != second.volumes[taken[given != NO_RAIL]]).any():
        raise InputError("The joined species lie in compartments of different sizes. Give them one size.")
