"""What the written model holds besides stoichiometry, in terms that SBML and Antimony share."""

import logging
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from sbml_relu.core.crn import CRN, NO_RAIL
from sbml_relu.core.sparse import row_entries
from sbml_relu.errors import InputError
from sbml_relu.support.text import one_line

_log = logging.getLogger(__name__)
# Not a law to choose: the number of ways to pick the reactants, for models that count molecules.
COMBINATIONS = "combinations"
HALF_SATURATION = 1.0


def bound_ids(index: int) -> tuple[str, str]:
    return f"lowest_x_{index}", f"highest_x_{index}"


@dataclass(frozen=True)
class Parameter:
    """`order` gives the units: those of a rate constant of that order, or else of a concentration."""

    id: str
    value: float
    name: str = ""
    order: float | None = None


class KineticModel:
    """Ids, parameters and formulas. An id for which `reserved` holds gets an underscore."""

    def __init__(self, crn: CRN, reserved: Callable[[str], bool], law: str | None = None) -> None:
        if blocking := [finding for finding in crn.caveats if finding.blocks_proof]:
            raise InputError(
                f"The model holds more than plain reactions, and that would be lost: {blocking[0].message} "
                "Use its own file, unchanged."
            )
        self.crn, self.law, self._reserved = crn, law or crn.rate_law, reserved
        if np.isnan(crn.rates).any():
            _log.warning(
                f"The file's own rate laws are replaced by {self.law} laws with rate constants of 1."
            )
        self.rates = np.nan_to_num(crn.rates, nan=1.0)
        ports = crn.declared_ports
        self.inputs = [f"x_{i}" for i in range(len(ports.inputs))] if ports else []
        self.outputs = [f"y_{j}" for j in range(len(ports.outputs))] if ports else []
        self._taken = {
            *self.inputs,
            *self.outputs,
            *(n for i in range(len(self.inputs)) for n in bound_ids(i)),
        }
        self.species = [self.fresh(name) for name in crn.species]
        self.reactions = [self.fresh(name) for name in crn.reactions]
        self.constants = [self.fresh(f"k_{n}") for n in range(len(crn.reactions))]
        self.cell, self.half, self.id = self.fresh("cell"), self.fresh("K_half"), self.fresh("crn")
        others = np.unique(crn.volumes[crn.volumes != 1]).tolist()
        self.compartments = {1.0: self.cell} | {size: self.fresh("compartment_") for size in others}

    def fresh(self, name: str) -> str:
        while name in self._taken or self._reserved(name):
            name += "_"
        self._taken.add(name)
        return name

    def parameters(self) -> Iterator[Parameter]:
        interface = self.crn.interface
        for name, value, label in zip(self.inputs, self.crn.stored_input, interface.inputs, strict=False):
            yield Parameter(name, float(value), one_line(label))
        for index, bounds in enumerate(interface.input_range if self.inputs else ()):
            named = zip(bound_ids(index), bounds, strict=True)
            yield from (Parameter(name, bound) for name, bound in named if np.isfinite(bound))
        saturating = self.law in ("michaelis-menten", "hill")
        if saturating:
            yield Parameter(self.half, HALF_SATURATION)
        orders = self.crn.reactants.sum(axis=1) * (not saturating)
        for name, rate, order in zip(self.constants, self.rates.tolist(), orders.tolist(), strict=True):
            yield Parameter(name, rate, order=order)

    def initial_assignments(self, zero: str) -> Iterator[tuple[str, str]]:
        for name, (plus, minus) in zip(self.inputs, self.crn.ports.inputs, strict=False):
            yield self.species[plus], f"piecewise({name}, {name} > {zero}, {zero})"
            if minus != NO_RAIL:
                yield self.species[minus], f"piecewise(-{name}, {name} < {zero}, {zero})"

    def output_rules(self) -> Iterator[tuple[str, str, str]]:
        """Each output's id, name and formula."""
        for name, label, rails in zip(
            self.outputs, self.crn.interface.outputs, self.crn.ports.outputs, strict=False
        ):
            yield name, one_line(label), " - ".join(self.species[rail] for rail in rails if rail != NO_RAIL)

    def rate(self, reaction: int) -> str:
        factors = [self.cell, self.constants[reaction]]
        for index, order in row_entries(self.crn.reactants, reaction):
            name = self.species[index]
            if self.law == COMBINATIONS:
                factors += [name, *(f"({name} - {taken})" for taken in range(1, int(order)))]
                continue
            base = {
                "mass-action": name,
                "michaelis-menten": f"({name} / ({self.half} + {name}))",
                "hill": f"({name}^2 / ({self.half}^2 + {name}^2))",
            }[self.law]
            factors.append(base if order == 1 else f"{base}^{order:.15g}")
        return " * ".join(factors)

    def notes(self) -> list[str]:
        crn, interface = self.crn, self.crn.interface
        origin = f" from {interface.title}" if interface.title else ""
        notes = [f"A chemical reaction network written by sbml-relu{origin}."]
        if crn.declared_ports:
            notes.append(
                f"Set the inputs, the parameters {_span(self.inputs)}; run a time course until nothing "
                f"changes; read the outputs, the parameters {_span(self.outputs)}. COPASI lists both by "
                "name under Global Quantities. Each value is the difference of two species, its positive "
                "and its negative rail."
            )
            notes.append(
                "The rate constants k_n set the speed, and in a non-competitive network not the answer "
                "(Vasic et al., PNAS 2022). Some reactions settle only as 1/t: try a duration of 1e6."
            )
        if crn.declared_ports and interface.input_range:
            notes.append(
                "The outputs are right only for inputs x_i from lowest_x_i to highest_x_i, where given."
            )
        if crn.bits:
            notes.append(f"Weights were rounded to {crn.bits} bits.")
        if interface.classes:
            notes.append(f"Classes, in order: {', '.join(interface.classes)}.")
        return [one_line(note) for note in (*notes, *interface.notes)]


def _span(ids: list[str]) -> str:
    return f"{ids[0]} to {ids[-1]}" if len(ids) > 2 else " and ".join(ids) or "(none)"
