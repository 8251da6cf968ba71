"""Running a simulator until the outputs have settled."""

from collections.abc import Callable, Iterator

import numpy as np

from sbml_relu.core.crn import CRN, rail_values
from sbml_relu.core.sparse import Bools, Floats
from sbml_relu.errors import NotSettledError
from sbml_relu.simulation.engines import SimulatorError
from sbml_relu.support import limits
from sbml_relu.theory.exact import exact_outputs, output_rails, total_fluxes
from sbml_relu.theory.proof import obstacles

DECADES = 10.0 ** np.arange(round(np.log10(limits.SIMULATED_TIME)) + 1)
# Shares of the outputs' scale: the change over a decade that counts as none, the distance from the proved
# end that counts as there, and what will do for both when the simulator can go no further.
_STILL, _THERE, _ENOUGH = 1e-8, 1e-6, 1e-5
# Without a proof, a slow reaction can only be ruled out by waiting for it.
_UNPROVED_WAIT, _UNPROVED_LEAST_WAIT = 1e12, 1e6


class _ProvedEnd:
    """The exact outputs, and the scales against which each one's distance from them is weighed.

    `tight` is the output's own size. `loose` is what a simulator can be held to where the output is a
    small difference of large amounts.
    """

    def __init__(self, crn: CRN, row: Floats) -> None:
        self.outputs = exact_outputs(crn, row[None])[0]
        if crn.declared_ports:
            gross = output_rails(crn, row[None])[0].max(axis=1)
            floor = 1e-3 * np.minimum(gross, np.abs(row).max(initial=0))
        else:
            floor = gross = row + crn.flow.produced.T @ total_fluxes(crn, row[None])[:, 0] / crn.volumes
        size = np.abs(self.outputs)
        own = np.maximum(size, 1e-7 * gross)
        # What is never made is 0 but for the simulator's noise.
        never_made = 1e-9 * max(gross.max(initial=0), np.abs(row).max(initial=0), 1e-290)
        self.loose = np.where(gross > 0, np.maximum(own, floor), never_made)
        self.tight = np.where(size > 1e-12 * gross, own, self.loose)

    def distance(self, outputs: Floats, scale: Floats) -> float:
        return float((np.abs(outputs - self.outputs) / scale).max(initial=0))


def near_end(crn: CRN, row: Floats, states: Floats, end: Floats) -> Bools:
    """For each of these states, whether its outputs are as good as those of the end state."""
    outputs, target = (rail_values(values, crn.ports.outputs) for values in (states, end))
    if obstacles(crn):
        scale = np.array(max(np.abs(target).max(initial=0), 1e-3 * np.abs(row).max(initial=0)))
    else:
        scale = _ProvedEnd(crn, row).loose
    return np.asarray((np.abs(outputs - target) <= 2 * _ENOUGH * scale).all(axis=1))


def settle(crn: CRN, row: Floats, states: Iterator[Floats]) -> tuple[float, Floats]:
    """The time and the state at which the outputs have stopped, given the states at DECADES.

    Standing still is not enough where the end is proved: the outputs must also have arrived there.
    """
    end = None if obstacles(crn) else _ProvedEnd(crn, row)
    first = rail_values(crn.start(row)[0], crn.ports.outputs)
    peak, moved = np.abs(first), np.zeros(len(first), dtype=bool)
    last = step = np.full(len(first), np.inf)
    time, cause = 0.0, "that is the limit."
    fallback, closest = None, _ENOUGH
    try:
        for time, state in zip(DECADES, states, strict=False):
            outputs = rail_values(state, crn.ports.outputs)
            if not np.isfinite(outputs).all():
                raise SimulatorError("its values are no longer finite.")
            earlier_step, step, last = step, np.abs(outputs - last), outputs
            if end is None:
                peak, moved = np.maximum(peak, np.abs(outputs)), moved | (outputs != first)
                scale = np.maximum(peak, max(1e-8 * peak[moved].max(initial=0), 1e-300))
                slowing = np.all(step <= np.maximum(2 * earlier_step, 1e-9 * np.abs(outputs) + 1e-13 * scale))
                if slowing and time >= _UNPROVED_WAIT and (step <= _STILL * scale).all():
                    return float(time), state
                near = slowing and time >= _UNPROVED_LEAST_WAIT and (step <= 10 * _ENOUGH * scale).all()
                fallback = (float(time), state) if near else None
            else:
                change = step.max(initial=0) / end.loose.max(initial=1e-300)
                if change <= _STILL and end.distance(outputs, end.tight) <= _THERE:
                    return float(time), state
                if change <= 10 * _ENOUGH and (distance := end.distance(outputs, end.loose)) < closest:
                    fallback, closest = (float(time), state), distance
    except SimulatorError as error:
        cause = f"the simulator stopped: {error}"
    if fallback:
        return fallback
    if end is None:
        remedy = "It may oscillate or grow for ever: look at it with `sbml-relu simulate --duration`."
    elif crn.reactants.sum(axis=1).max(initial=0) > 2:
        remedy = "Reactions of high order are this slow: use --stoichiometry bimolecular or --engine exact."
    else:
        remedy = "The end state is proved, so --engine exact gives it."
    raise NotSettledError(f"The outputs had not settled by time {time:g}, and {cause} {remedy}")


def come_to_rest(
    states: Iterator[Floats], times: Floats, at_rest: Callable[[Floats], bool]
) -> tuple[float, Floats]:
    """The first of these times at which a stochastic run has no reaction left to fire, and its state."""
    cause = "."
    try:
        for time, state in zip(times, states, strict=False):
            if at_rest(state):
                return float(time), state
    except SimulatorError as error:
        cause = f": {error}"
    raise NotSettledError(
        f"The reactions did not come to a stop{cause} Look at `sbml-relu simulate --duration`."
    )
