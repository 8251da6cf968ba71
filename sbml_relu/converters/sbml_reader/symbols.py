"""The symbols of an SBML model: what sets each one, what it starts at, and what it depends on."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from sbml_relu.converters.sbml_reader.evaluator import Evaluator
from sbml_relu.converters.sbml_reader.formulas import UNKNOWN, Tree, names_in, tree_of
from sbml_relu.converters.sbml_reader.values import (
    NON_NEGATIVE,
    Value,
    concentration,
    constant,
)


@dataclass(frozen=True)
class Species:
    compartment: str
    fixed: bool
    counts_amount: bool
    conversion_factor: str


class Symbols:
    """`at_start` evaluates a formula at time 0, and `always` says what holds for it at every time."""

    def __init__(self, model: Any) -> None:
        self.species: dict[str, Species] = {}
        self.compartments: set[str] = set()
        self.stated: dict[str, Tree | None] = {}
        self.repeated: list[str] = []
        self._constant: set[str] = set()
        self._read_declarations(model)
        self.functions = _formulas((f.getId(), f) for f in model.getListOfFunctionDefinitions())
        self._free = {
            name: set(names_in(function[-1])).difference(function[1:-1])
            for name, function in self.functions.items()
            if isinstance(function, tuple)
        }
        self.initial = _formulas((a.getSymbol(), a) for a in model.getListOfInitialAssignments())
        rules = list(model.getListOfRules())
        self.assigned = _formulas((rule.getVariable(), rule) for rule in rules if rule.isAssignment())
        self.integrated = _formulas((rule.getVariable(), rule) for rule in rules if rule.isRate())
        self.algebraic = [set(names_in(tree_of(rule))) for rule in rules if rule.isAlgebraic()]
        targets = [rule.getVariable() for rule in rules if not rule.isAlgebraic()]
        if len(set(targets)) < len(targets):
            self.repeated.append(next(name for name in targets if targets.count(name) > 1))
        self.events: dict[str, dict[str, Tree]] = {}
        self.jumps: dict[str, list[Tree]] = {}
        timing: list[Tree | None] = []
        for index, event in enumerate(model.getListOfEvents()):
            timing += map(tree_of, (event.getTrigger(), event.getDelay(), event.getPriority()))
            changes = _formulas((a.getVariable(), a) for a in event.getListOfEventAssignments())
            self.events[event.getId() or f"number {index + 1}"] = changes
            for name, tree in changes.items():
                self.jumps.setdefault(name, []).append(tree)
        self.solved = (
            {name for names in self.algebraic for name in names} - self._constant - set(self.functions)
        )
        drivers = [*timing, *self.integrated.values(), *(t for trees in self.jumps.values() for t in trees)]
        self.read_by_drivers = {name for tree in drivers for name in names_in(tree)}.union(*self.algebraic)
        self.at_start = Evaluator(self.functions, self._start, constant(0.0))
        self.always = Evaluator(self.functions, self._course, NON_NEGATIVE)

    def declare(self, name: str, value: Tree | None, is_constant: bool) -> None:
        if name in self.stated:
            self.repeated.append(name)
        self.stated[name] = value
        if is_constant:
            self._constant.add(name)

    def _read_declarations(self, model: Any) -> None:
        # Level 1 has no way to say that something is constant.
        says_constant = model.getLevel() > 1
        for compartment in model.getListOfCompartments():
            size = compartment.getSize() if compartment.isSetSize() else 1.0
            self.declare(compartment.getId(), size, says_constant and compartment.getConstant())
            self.compartments.add(compartment.getId())
        for parameter in model.getListOfParameters():
            value = parameter.getValue() if parameter.isSetValue() else None
            self.declare(parameter.getId(), value, says_constant and parameter.getConstant())
        for species in model.getListOfSpecies():
            name, place = species.getId(), species.getCompartment()
            counts_amount = species.getHasOnlySubstanceUnits()
            start: Tree = 0.0
            if species.isSetInitialAmount():
                start = species.getInitialAmount()
                start = start if counts_amount else ("divide", start, place)
            elif species.isSetInitialConcentration():
                start = species.getInitialConcentration()
                start = ("times", start, place) if counts_amount else start
            self.declare(name, start, species.getConstant())
            fixed = species.getConstant() or species.getBoundaryCondition()
            factor = species.getConversionFactor() or model.getConversionFactor()
            self.species[name] = Species(place, fixed, counts_amount, factor)

    def is_driven(self, name: str) -> bool:
        """Whether something other than reactions and assignment rules changes the symbol."""
        return name in self.integrated or name in self.jumps or name in self.solved

    def start_formula(self, name: str) -> Tree | None:
        return self.assigned.get(name, self.initial.get(name, self.stated.get(name, UNKNOWN)))

    def without_value(self, names: Iterable[str]) -> list[str]:
        """Those of these symbols, and of all that they start from, to which the file gives no value."""
        needed = self.started_from(names)
        return sorted(name for name in needed if self.start_formula(name) is None and name not in self.solved)

    def _start(self, name: str) -> Value:
        formula = self.start_formula(name)
        if formula is None:
            # A rate constant without a value: no simulator can run it, but it does not reverse a reaction.
            return NON_NEGATIVE
        return self.at_start(formula)._replace(literal=False)

    def _course(self, name: str) -> Value:
        if name in self.assigned:
            value = self.always(self.assigned[name])._replace(literal=False)
            return value._replace(reads=value.reads | {name}) if name in self.species else value
        if self.is_driven(name):
            return Value(non_negative=self._stays_non_negative(name), reads=frozenset([name]))
        if name not in self.species:
            return self.at_start(name)
        species = self.species[name]
        if species.fixed and (self.at_start(name).number or 0) < 0:
            return self.at_start(name)
        place = self.always(species.compartment).number
        if place is None:
            return Value(non_negative=True, reads=frozenset([name]))
        return concentration(name, place if species.counts_amount else 1.0)

    def _stays_non_negative(self, name: str) -> bool:
        if name in self.species or name in self.compartments:
            return True
        formulas = [*self.jumps.get(name, []), self.integrated.get(name, 0.0)]
        values = [self.at_start(name), *map(self.always, formulas)]
        return name not in self.solved and all(value.non_negative for value in values)

    def number(self, tree: Tree | None) -> float:
        """The value of a formula that never changes; NaN for any other."""
        number = self.always(tree).number
        return math.nan if number is None else number

    def read_by(self, names: Iterable[str]) -> set[str]:
        """These symbols and all that they read while time runs, through functions and rules."""

        def sources(name: str) -> Iterable[str]:
            yield from names_in(self.assigned.get(name))
            if name not in self.species:
                yield from names_in(self.integrated.get(name))
                if name in self.solved:
                    yield from (other for rule in self.algebraic if name in rule for other in rule)

        return self._closure(names, sources)

    def started_from(self, names: Iterable[str]) -> set[str]:
        """These symbols and all from which their initial values are computed."""
        return self._closure(names, lambda name: names_in(self.start_formula(name)))

    def _closure(self, names: Iterable[str], sources: Callable[[str], Iterable[str]]) -> set[str]:
        found = set(names)
        pending = list(found)
        while pending:
            name = pending.pop()
            new = set(self._free[name] if name in self._free else sources(name)) - found
            found |= new
            pending += new
        return found


def _formulas(elements: Iterable[tuple[str, Any]]) -> dict[str, Tree]:
    """An element without math has no effect."""
    return {name: tree for name, element in elements if (tree := tree_of(element)) is not None}
