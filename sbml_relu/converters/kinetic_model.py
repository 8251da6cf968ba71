"""What a written model holds besides stoichiometry, in terms that SBML and Antimony share."""

import logging
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from sbml_relu.core.crn import CRN, NO_RAIL, counts_molecules, input_encoding, output_encoding, rate_orders
from sbml_relu.core.encoding import typical_scales, whole_molecules
from sbml_relu.core.sparse import row_entries
from sbml_relu.errors import InputError
from sbml_relu.support.text import one_line

_log = logging.getLogger(__name__)


def bound_ids(index: int) -> tuple[str, str]:
    return f"lowest_x_{index}", f"highest_x_{index}"


@dataclass(frozen=True)
class Parameter:
    """A rate constant has an `order`. Anything else is an amount on a rail, unless it is a `pure` number."""

    id: str
    value: float
    name: str = ""
    order: float | None = None
    pure: bool = False


class KineticModel:
    """Ids, parameters and formulas. An id for which `reserved` holds gets an underscore.

    A `plain` model has no parameters for inputs and outputs, and no compartment in its laws.
    """

    def __init__(self, crn: CRN, reserved: Callable[[str], bool], plain: bool = False) -> None:
        if blocking := [finding for finding in crn.caveats if finding.blocks_proof]:
            raise InputError(
                f"The model holds more than plain reactions, and that would be lost: {blocking[0].message} "
                "Use its own file, unchanged."
            )
        self.crn, self.plain, self.counted, self._reserved = crn, plain, counts_molecules(crn), reserved
        if np.isnan(crn.rates).any():
            _log.warning(
                f"The file's own rate laws are replaced by {crn.rate_law} laws with rate constants of 1."
            )
        self.rates = np.nan_to_num(crn.rates, nan=1.0)
        self.initial = whole_molecules(crn.initial) if self.counted else crn.initial
        ports = None if plain else crn.declared_ports
        self.inputs = [f"x_{i}" for i in range(len(ports.inputs))] if ports else []
        self.outputs = [f"y_{j}" for j in range(len(ports.outputs))] if ports else []
        self.encoded = bool(crn.unit or crn.interface.input_encodings or crn.interface.output_encodings)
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
        self._encodings: dict[str, list[Parameter]] = {}
        for ids, encoding in ((self.inputs, input_encoding(crn)), (self.outputs, output_encoding(crn))):
            for name, scale, offset in zip(ids if self.encoded else (), *encoding, strict=False):
                self._encodings[name] = [Parameter(self.fresh(f"scale_{name}"), float(scale))]
                if offset:
                    self._encodings[name].append(
                        Parameter(self.fresh(f"offset_{name}"), float(offset), pure=True)
                    )

    def fresh(self, name: str) -> str:
        while name in self._taken or self._reserved(name):
            name += "_"
        self._taken.add(name)
        return name

    def parameters(self) -> Iterator[Parameter]:
        crn, interface = self.crn, self.crn.interface
        for name, value, label in zip(self.inputs, crn.stored_input, interface.inputs, strict=False):
            yield Parameter(name, float(value), one_line(label), pure=self.encoded)
        for index, bounds in enumerate(interface.input_range if self.inputs else ()):
            named = zip(bound_ids(index), bounds, strict=True)
            yield from (Parameter(n, bound, pure=self.encoded) for n, bound in named if np.isfinite(bound))
        for parameters in self._encodings.values():
            yield from parameters
        if crn.rate_law != "mass-action":
            yield Parameter(self.half, typical_scales(crn.unit)[0])
        for name, rate, order in zip(
            self.constants, self.rates.tolist(), rate_orders(crn).tolist(), strict=True
        ):
            yield Parameter(name, rate, order=order)

    def initial_assignments(self, amount: Callable[[float], str]) -> Iterator[tuple[str, str]]:
        """Each input rail with its formula. `amount` spells a number that is an amount."""
        for name, (plus, minus) in zip(self.inputs, self.crn.ports.inputs, strict=False):
            value, zero = name, amount(0)
            if self.encoded:
                scale, *offset = self._encodings[name]
                value = f"{scale.id} * ({name} - {offset[0].id})" if offset else f"{scale.id} * {name}"
            for rail, sign, relation in ((plus, "", ">"), (minus, "-", "<")):
                if rail != NO_RAIL:
                    part = f"piecewise({sign}{value}, {value} {relation} {zero}, {zero})"
                    yield self.species[rail], f"floor({part} + {amount(0.5)})" if self.counted else part

    def output_rules(self) -> Iterator[tuple[str, str, str]]:
        """Each output's id, name and formula."""
        for name, label, rails in zip(
            self.outputs, self.crn.interface.outputs, self.crn.ports.outputs, strict=False
        ):
            formula = " - ".join(self.species[rail] for rail in rails if rail != NO_RAIL)
            if self.encoded:
                formula = f"({formula}) / " + " + ".join(parameter.id for parameter in self._encodings[name])
            yield name, one_line(label), formula

    def rate(self, reaction: int, amount: Callable[[float], str]) -> str:
        factors = [*([] if self.plain or self.counted else [self.cell]), self.constants[reaction]]
        for index, order in row_entries(self.crn.reactants, reaction):
            name = self.species[index]
            if self.counted:
                # The ways to pick the reactants: a lone molecule does not react with itself.
                factors += [name, *(f"({name} - {amount(taken)})" for taken in range(1, int(order)))]
                continue
            base = {
                "mass-action": name,
                "michaelis-menten": f"({name} / ({self.half} + {name}))",
                "hill": f"({name}^2 / ({self.half}^2 + {name}^2))",
            }[self.crn.rate_law]
            factors.append(base if order == 1 else f"{base}^{order:.15g}")
        return " * ".join(factors)
