"""The symbols of an SBML model: what sets each one, what it starts at, and what it depends on."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from sbml_relu.converters.sbml_reader.formulas import UNKNOWN, Tree, names_in, tree_of
from sbml_relu.converters.sbml_reader.values import (
    ANYTHING,
    NON_NEGATIVE,
    Value,
    apply,
    concentration,
    constant,
)
from sbml_relu.errors import InputError

_MOST_CALLS = 500_000


@dataclass(frozen=True)
class Species:
    compartment: str
    fixed: bool
    counts_amount: bool
    conversion_factor: str


class Evaluator:
    """Evaluates formulas, given the meaning of ids. A symbol that depends on itself can be anything."""

    def __init__(self, functions: Mapping[str, Tree], meaning: Callable[[str], Value], time: Value) -> None:
        self._functions, self._meaning, self._time = functions, meaning, time
        self._known: dict[Any, Value] = {}

    def __call__(self, tree: Tree | None, local: Mapping[str, Value] | None = None) -> Value:
        if isinstance(tree, str):
            return (
                local[tree]
                if local and tree in local
                else self._remembered(tree, lambda: self._meaning(tree))
            )
        if not isinstance(tree, tuple):
            return constant(tree, literal=True)
        if tree[0] == "time":
            return self._time
        if tree[0] != "call":
            return apply(tree[0], [self(operand, local) for operand in tree[1:]])
        arguments = tuple(self(operand, local) for operand in tree[2:])
        function = self._functions.get(tree[1])
        if not isinstance(function, tuple) or function[0] != "lambda" or len(function) != len(arguments) + 2:
            return ANYTHING
        if len(self._known) > _MOST_CALLS:
            raise InputError(
                f"The model's functions call one another more than {_MOST_CALLS:,} times. Simplify them."
            )
        bound = dict(zip(function[1:-1], arguments, strict=True))
        return self._remembered((tree[1], arguments), lambda: self(function[-1], bound))

    def _remembered(self, key: Any, compute: Callable[[], Value]) -> Value:
        if key not in self._known:
            self._known[key] = ANYTHING
            self._known[key] = compute()
        return self._known[key]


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
        self.initial = _formulas((a.getSymbol(), a) for a in model.getListOfInitialAssignments())
        rules = list(model.getListOfRules())
        self.assigned = _formulas((rule.getVariable(), rule) for rule in rules if rule.isAssignment())
        self.integrated = _formulas((rule.getVariable(), rule) for rule in rules if rule.isRate())
        self.algebraic = [set(names_in(tree_of(rule))) for rule in rules if rule.isAlgebraic()]
        targets = [rule.getVariable() for rule in rules if not rule.isAlgebraic()]
        if len(set(targets)) < len(targets):
            self.repeated.append(next(name for name in targets if targets.count(name) > 1))
        self.events: dict[str, dict[str, Tree]] = {}
        self._jumps: dict[str, list[Tree]] = {}
        timing: list[Tree | None] = []
        for index, event in enumerate(model.getListOfEvents()):
            timing += map(tree_of, (event.getTrigger(), event.getDelay(), event.getPriority()))
            changes = _formulas((a.getVariable(), a) for a in event.getListOfEventAssignments())
            self.events[event.getId() or f"number {index + 1}"] = changes
            for name, tree in changes.items():
                self._jumps.setdefault(name, []).append(tree)
        self.solved = (
            {name for names in self.algebraic for name in names} - self._constant - set(self.functions)
        )
        drivers = [*timing, *self.integrated.values(), *(t for trees in self._jumps.values() for t in trees)]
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
        return name in self.integrated or name in self._jumps or name in self.solved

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
            return self.always(self.assigned[name])._replace(literal=False)
        if name in self.species:
            place = self.always(self.species[name].compartment).number
            if self.is_driven(name) or place is None:
                return NON_NEGATIVE
            return concentration(name, place if self.species[name].counts_amount else 1.0)
        if not self.is_driven(name):
            return self.at_start(name)
        if name in self.compartments:
            return NON_NEGATIVE
        if name in self.integrated or name in self.solved:
            rises = name not in self.solved and self.always(self.integrated[name]).non_negative
            if not rises:
                return ANYTHING
        values = [self.at_start(name), *map(self.always, self._jumps.get(name, []))]
        return Value(non_negative=all(value.non_negative for value in values))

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
            function = self.functions.get(name)
            if isinstance(function, tuple):
                new = set(names_in(function[-1])) - set(function[1:-1]) - found
            else:
                new = set(sources(name)) - found
            found |= new
            pending += new
        return found


def _formulas(elements: Iterable[tuple[str, Any]]) -> dict[str, Tree]:
    """An element without math has no effect."""
    return {name: tree for name, element in elements if (tree := tree_of(element)) is not None}
