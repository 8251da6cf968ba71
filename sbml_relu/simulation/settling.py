"""Running a simulator until the outputs have settled. All amounts here are those on the rails."""

from collections.abc import Callable, Iterator
from time import thread_time
from typing import Protocol

import numpy as np

from sbml_relu.core.crn import CRN, on_rails, rail_values
from sbml_relu.core.sparse import Bools, Floats
from sbml_relu.errors import NotSettledError
from sbml_relu.simulation.engines import SimulatorError, may_jump
from sbml_relu.support import limits
from sbml_relu.theory.exact import total_fluxes, trusted_rails
from sbml_relu.theory.proof import obstacles

DECADES = 10.0 ** np.arange(round(np.log10(limits.SIMULATED_TIME)) + 1)
# Shares of the outputs' scale: the change over a decade that counts as none, the distance from the proved
# end that counts as there, and what will do for both when the simulator can go no further.
_STILL, _THERE, _ENOUGH = 1e-8, 1e-6, 1e-5
# Without a proof, a slow reaction can only be ruled out by waiting for it.
_UNPROVED_WAIT, _UNPROVED_LEAST_WAIT = 1e12, 1e6
_COSTLY_SECONDS = 1.0
# `dna` begins the ids of its fuels with this. One has run out when this share of it is left.
FUEL, _EMPTY = "fuel_", 1e-6


class _Judge(Protocol):
    """Is shown the outputs once a decade. `fallback` is the best time so far, should the simulator stop."""

    fallback: float | None
    remedy: str

    def settled(self, time: float, outputs: Floats, step: Floats) -> bool: ...


class _Arrival:
    """A proved model has settled when it stands still at the exact end.

    `tight` is each output's own size. `loose` is what a simulator can be held to where the output is a
    small difference of large amounts.
    """

    def __init__(self, crn: CRN, row: Floats) -> None:
        rails, given = trusted_rails(crn, row[None])[0], on_rails(crn, row)
        self.end, largest_input = rails[:, 0] - rails[:, 1], np.abs(given).max(initial=0)
        if crn.declared_ports:
            gross = rails.max(axis=1)
            floor = 1e-3 * np.minimum(gross, largest_input)
        else:
            floor = gross = given + crn.flow.produced.T @ total_fluxes(crn, given[None])[:, 0] / crn.volumes
        size = np.abs(self.end)
        own = np.maximum(size, 1e-7 * gross)
        # What is never made is 0 but for the simulator's noise.
        never_made = 1e-9 * max(gross.max(initial=0), largest_input, 1e-290)
        self.loose = np.where(gross > 0, np.maximum(own, floor), never_made)
        self.tight = np.where(size > 1e-12 * gross, own, self.loose)
        self.fallback: float | None = None
        self._closest = _ENOUGH
        self.remedy = "The end state is proved, so --engine exact gives it."
        if crn.reactants.sum(axis=1).max(initial=0) > 2:
            self.remedy = (
                "Reactions of high order are this slow: use --stoichiometry bimolecular or --engine exact."
            )

    def settled(self, time: float, outputs: Floats, step: Floats) -> bool:
        change, away = step.max(initial=0) / self.loose.max(initial=1e-300), np.abs(outputs - self.end)
        if change <= 10 * _ENOUGH and (distance := (away / self.loose).max(initial=0)) < self._closest:
            self.fallback, self._closest = time, distance
        return bool(change <= _STILL and (away <= _THERE * self.tight).all())


class _Standstill:
    """Any other model has settled when it has slowed down, and stands still after a long wait."""

    def __init__(self, crn: CRN, row: Floats) -> None:
        self._first = rail_values(crn.start(row)[0], crn.ports.outputs)
        self._peak, self._moved = np.abs(self._first), np.zeros(len(self._first), dtype=bool)
        self._step = np.full(len(self._first), np.inf)
        self.fallback: float | None = None
        self.remedy = "It may oscillate or grow for ever: look at it with `sbml-relu simulate --duration`."

    def settled(self, time: float, outputs: Floats, step: Floats) -> bool:
        self._peak = np.maximum(self._peak, np.abs(outputs))
        self._moved |= outputs != self._first
        scale = np.maximum(self._peak, max(1e-8 * self._peak[self._moved].max(initial=0), 1e-300))
        slowing = (step <= np.maximum(2 * self._step, 1e-9 * np.abs(outputs) + 1e-13 * scale)).all()
        near = slowing and time >= _UNPROVED_LEAST_WAIT and (step <= 10 * _ENOUGH * scale).all()
        self._step, self.fallback = step, time if near else None
        return bool(slowing and time >= _UNPROVED_WAIT and (step <= _STILL * scale).all())


def near_end(crn: CRN, row: Floats, states: Floats, end: Floats) -> Bools:
    """For each of these states, whether its outputs are as good as those of the end state."""
    outputs, target = (rail_values(values, crn.ports.outputs) for values in (states, end))
    if obstacles(crn):
        scale = np.array(max(np.abs(target).max(initial=0), 1e-3 * np.abs(on_rails(crn, row)).max(initial=0)))
    else:
        scale = _Arrival(crn, row).loose
    return np.asarray((np.abs(outputs - target) <= 2 * _ENOUGH * scale).all(axis=1))


def settle(crn: CRN, row: Floats, states: Iterator[Floats]) -> tuple[float, Floats]:
    """The time and the state at which the outputs have stopped, given the states at DECADES."""
    judge: _Judge = _Standstill(crn, row) if obstacles(crn) else _Arrival(crn, row)
    if may_jump(crn):
        states = _while_affordable(states)
    seen: dict[float, Floats] = {}
    last, cause = np.array(np.inf), "that is the limit."
    try:
        for time, state in zip(DECADES.tolist(), states, strict=False):
            seen[time] = state
            outputs = rail_values(state, crn.ports.outputs)
            if not np.isfinite(outputs).all():
                raise SimulatorError("its values are no longer finite.")
            if judge.settled(time, outputs, np.abs(outputs - last)):
                return time, _fuelled(crn, state)
            last = outputs
    except SimulatorError as error:
        cause = f"the simulator stopped: {error}"
    if judge.fallback is not None:
        return judge.fallback, _fuelled(crn, seen[judge.fallback])
    raise NotSettledError(
        f"The outputs had not settled by time {max(seen, default=0):g}, and {cause} {judge.remedy}"
    )


def _fuelled(crn: CRN, end: Floats) -> Floats:
    """A DNA circuit whose gate has run out settles like any other, at a wrong answer."""
    for species in np.flatnonzero((end < _EMPTY * crn.initial) & (crn.initial > 0)) if crn.unit else ():
        if (name := crn.species[species]).startswith((f"{FUEL}G_", f"{FUEL}L_")):
            raise NotSettledError(
                f"The {crn.initial[species]:g} nM of {name} ran out, so the circuit's answer would be wrong. "
                "Size the fuel for this input with `sbml-relu dna --inputs`."
            )
    return end


def _while_affordable(states: Iterator[Floats]) -> Iterator[Floats]:
    """A model that keeps jumping makes each decade cost ten times the last."""
    began, cost = thread_time(), np.inf
    for state in states:
        earlier_cost, cost = cost, thread_time() - began
        yield state
        if cost > max(_COSTLY_SECONDS, 4 * earlier_cost):
            raise SimulatorError(
                "each tenfold of time took several times the work, as events or rules keep it moving."
            )
        began = thread_time()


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
