"""The inputs x_i and outputs y_j of a model, recognised from its formulas and not from its word."""

import itertools
import math
import re
from typing import Any

import numpy as np

from sbml_relu.converters.kinetic_model import bound_ids
from sbml_relu.converters.sbml_reader.formulas import Tree, names_in
from sbml_relu.converters.sbml_reader.reactions import Reactions
from sbml_relu.converters.sbml_reader.symbols import Symbols
from sbml_relu.core.crn import NO_RAIL, Ports
from sbml_relu.core.interface import Interface


class PortError(Exception):
    """Says why the model's x_i and y_j are not those of a compiled network."""


def find_ports(model: Any, symbols: Symbols, reactions: Reactions, counts: Any) -> Ports:
    """`counts` are the numbers of inputs and outputs that a record gives. Further y_j are the user's own."""
    inputs, outputs = (
        list(itertools.takewhile(symbols.stated.__contains__, (f"{letter}_{n}" for n in itertools.count())))
        for letter in "xy"
    )
    if not outputs or any(name in symbols.species for name in inputs + outputs):
        raise PortError("it has no parameter y_0")
    if counts is not None:
        if counts not in ([len(inputs), number + 1] for number in range(len(outputs))):
            raise PortError("their number has changed")
        outputs = outputs[: int(counts[1])]
    columns = {name: index for index, name in enumerate(symbols.species)}
    input_rails = _input_rails(symbols, inputs, reactions)
    output_rails = [_output_rails(symbols, name) for name in outputs]
    for rail in filter(None, itertools.chain(*input_rails, *output_rails)):
        species = symbols.species[rail]
        if species.counts_amount and symbols.number(species.compartment) != 1:
            raise PortError(f"{rail} is an amount and not a concentration")
    bounds = tuple(
        (_bound(symbols, low, -math.inf), _bound(symbols, high, math.inf))
        for low, high in map(bound_ids, range(len(inputs)))
    )
    labels = {parameter.getId(): parameter.getName() for parameter in model.getListOfParameters()}
    interface = Interface(
        tuple(labels.get(name) or name for name in inputs),
        tuple(labels.get(name) or name for name in outputs),
        input_range=bounds if np.isfinite(bounds).any() else (),
    )
    rails = [
        np.array([[columns.get(rail, NO_RAIL) for rail in pair] for pair in side])
        for side in (input_rails, output_rails)
    ]
    return Ports(rails[0], rails[1], interface)


def _bound(symbols: Symbols, name: str, default: float) -> float:
    return symbols.number(name) if name in symbols.stated else default


def _input_rails(symbols: Symbols, inputs: list[str], reactions: Reactions) -> list[tuple[str, str]]:
    parts: dict[Tree, tuple[str, int]] = {}
    for name in inputs:
        if name in symbols.assigned or any(names_in(symbols.initial.get(name))) or symbols.is_driven(name):
            raise PortError(f"{name} is not a free parameter")
        parts["piecewise", name, ("gt", name, 0.0), 0.0] = (name, 0)
        parts["piecewise", ("minus", name), ("lt", name, 0.0), 0.0] = (name, 1)
    rails: dict[tuple[str, int], str] = {}
    for species in symbols.species:
        if species in symbols.initial and (part := parts.get(_plain(symbols, symbols.initial[species]))):
            rails.setdefault(part, species)
    scales = {species.conversion_factor for species in symbols.species.values()} | symbols.compartments
    others = (symbols.species.keys() - set(rails.values())) | scales | reactions.read_by_coefficients
    if leaked := symbols.started_from(others) & set(inputs):
        raise PortError(f"{min(leaked)} sets more than its two rails, or sets them in another way")
    # The engines set the rails alone, so nothing else that moves the model may read an input.
    acting = (reactions.read_by_laws | symbols.read_by(symbols.read_by_drivers)).difference(symbols.species)
    if leaked := symbols.started_from(acting.difference(symbols.assigned)) & set(inputs):
        raise PortError(f"a rate law, a rule or an event reads {min(leaked)}")
    if unused := [name for name in inputs if (name, 0) not in rails]:
        raise PortError(f"no species starts as the positive part of {unused[0]}")
    return [(rails[name, 0], rails.get((name, 1), "")) for name in inputs]


def _plain(symbols: Symbols, tree: Tree) -> Tree:
    """The formula without the stand-ins that COPASI adds for initial values, and Level 2 needs for 0."""
    if isinstance(tree, tuple):
        return (tree[0], *(_plain(symbols, operand) for operand in tree[1:]))
    if not isinstance(tree, str) or tree in symbols.species or re.fullmatch(r"x_\d+", tree):
        return tree
    formula = symbols.start_formula(tree)
    if isinstance(formula, str):
        return formula if re.fullmatch(r"x_\d+", formula) or symbols.start_formula(formula) != 0 else 0.0
    return 0.0 if formula == 0 else tree


def _output_rails(symbols: Symbols, name: str) -> tuple[str, str]:
    match symbols.assigned.get(name):
        case str(plus) if plus in symbols.species:
            return plus, ""
        case ("minus", str(plus), str(minus)) if plus in symbols.species and minus in symbols.species:
            return plus, minus
    raise PortError(f"{name} is not the difference of two species")
