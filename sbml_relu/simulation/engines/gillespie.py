"""Stochastic time courses, from roadrunner's Gillespie integrator."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from sbml_relu.converters.sbml_writer import sbml_text, species_ids
from sbml_relu.core.crn import CRN, counts_molecules, has_whole_coefficients, is_mass_action, unit_size
from sbml_relu.core.encoding import MOLECULES, Unit, whole_molecules
from sbml_relu.core.sparse import Floats, entry_rows
from sbml_relu.errors import InputError
from sbml_relu.simulation.engines import SimulatorError
from sbml_relu.simulation.engines.roadrunner import RoadRunner
from sbml_relu.support import limits
from sbml_relu.theory.exact import total_fluxes
from sbml_relu.theory.proof import obstacles

_MOST_MOLECULES = 1e15
_EVENTS_PER_CALL = 1000


class Gillespie(RoadRunner):
    """Runs a copy of the CRN that counts molecules, in which `2 A` fires at the rate k A (A - 1)."""

    def __init__(self, crn: CRN, molecules: float) -> None:
        _require_countable(crn)
        self.original = crn
        # The smallest compartment holds that many molecules per unit, and a larger one more.
        in_smallest = 1.0 if _has_own_counts(crn) else molecules / unit_size(crn)
        self.per_unit = in_smallest * (crn.volumes / crn.volumes.min())
        per_amount = in_smallest / crn.volumes.min()
        rates = np.nan_to_num(crn.rates, nan=1.0) * per_amount / np.exp(crn.reactants @ np.log(self.per_unit))
        counting = CRN(
            crn.species,
            crn.reactions,
            crn.reactants,
            crn.products,
            np.zeros(1),
            rates=rates,
            unit=Unit(1, MOLECULES),
        )
        self.seed = 0
        # roadrunner evaluates every rate for every event.
        self.most_events = limits.STOCHASTIC_WORK // (100 + len(crn.reactions))
        super().__init__(counting, sbml_text(counting), species_ids(counting))

    def configure(self, runner: Any) -> None:
        runner.setIntegrator("gillespie")
        runner.integrator.variable_step_size = False

    def begin(self, start: Floats) -> None:
        self.runner.integrator.seed, self.spent = self.seed, 0.0

    def advance(self, now: float, time: float) -> None:
        if not obstacles(self.original):
            self.runner.simulate(now, time, 2, ["time"])
            return
        # Nothing bounds the events of an unproved model, and roadrunner cannot be interrupted.
        while now < time and (propensity := float(np.sum(self.runner.getReactionRates()))) > 0:
            events = max(1.0, float(np.sum(self.runner.model.getFloatingSpeciesAmounts())) / 2)
            stop = min(time, max(now + events / propensity, now * (1 + 1e-12)))
            self.spent += propensity * (stop - now) + _EVENTS_PER_CALL
            if self.spent > self.most_events:
                raise SimulatorError(f"it passed the limit of {self.most_events:,} reaction events.")
            self.runner.simulate(now, now := stop, 2, ["time"])

    def states(self, start: Floats, parameters: Mapping[str, float], times: Floats) -> Iterator[Floats]:
        counts = whole_molecules(start * self.per_unit)
        if not self.original.declared_ports and (lost := (counts == 0) & (start > 0)).any():
            raise InputError(
                f"{self.original.species[lost.argmax()]} starts at {start[lost.argmax()]:g}, which is "
                f"less than half a "
                "molecule. Give more --molecules, or use another engine."
            )
        proved = not obstacles(self.original)
        events = total_fluxes(self.original, (counts / self.original.volumes)[None]).sum() if proved else 0
        if events > self.most_events or counts.max(initial=0) > _MOST_MOLECULES:
            raise InputError(
                f"The run has {counts.sum():.3g} molecules and about {events:.3g} reaction events; the "
                f"limit is {self.most_events:.3g} events for this model. Use fewer --molecules, or another "
                "engine."
            )
        return (state / self.per_unit for state in super().states(counts, parameters, times))

    def at_rest(self, state: Floats) -> bool:
        """Whether every reaction lacks a molecule."""
        needs = self.original.reactants
        lacking = np.round(state * self.per_unit)[needs.indices] < needs.data
        return len(np.unique(entry_rows(needs)[lacking])) == len(self.original.reactions)


def _has_own_counts(crn: CRN) -> bool:
    """A law such as k A (A - 1) holds only if the model's numbers are molecules."""
    return counts_molecules(crn) or any(finding.code == "counts-molecules" for finding in crn.caveats)


def _require_countable(crn: CRN) -> None:
    if _has_own_counts(crn) and (crn.volumes != 1).any():
        raise InputError(
            "A rate law counts molecules in a compartment whose size is not 1. Use --engine roadrunner."
        )
    if not has_whole_coefficients(crn):
        raise InputError(
            "The model has fractional coefficients, and molecules come whole. "
            "Convert the network with --stoichiometry bimolecular (or integer)."
        )
    if (order := crn.reactants.sum(axis=1).max(initial=0)) > limits.REACTION_ORDER:
        raise InputError(
            f"A reaction needs {order:.0f} molecules to meet, and the limit is {limits.REACTION_ORDER}. "
            "Convert the network with --stoichiometry bimolecular."
        )
    if blocking := [f for f in crn.caveats if f.blocks_proof and f.code != "counts-molecules"]:
        raise InputError(
            f"The gillespie engine takes plain irreversible reactions only. {blocking[0].message} "
            "Use --engine roadrunner."
        )
    if obstacles(crn) and not is_mass_action(crn):
        raise InputError(
            "This model's end depends on rate laws that are not mass action. Use --engine roadrunner."
        )
