"""The inputs x_i and outputs y_j of a model, recognised from its formulas and not from its word."""

import itertools
import math
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from sbml_relu.converters.kinetic_model import bound_ids
from sbml_relu.converters.sbml_reader.formulas import Tree, names_in
from sbml_relu.converters.sbml_reader.linear_formulas import NotLinearError, hinge, line_in_species
from sbml_relu.converters.sbml_reader.reactions import Reactions
from sbml_relu.converters.sbml_reader.symbols import Symbols
from sbml_relu.core.crn import NO_RAIL, Ports
from sbml_relu.core.encoding import MOLECULES, Encoding, Unit
from sbml_relu.core.interface import Interface


class PortError(Exception):
    """Says why the model's x_i and y_j are not those of a compiled network."""


@dataclass(frozen=True)
class _Port:
    """A value's species, of which the negative one may be "", with the scale and the offset in the file."""

    plus: str
    minus: str
    scale: float
    offset: float


def find_ports(model: Any, symbols: Symbols, reactions: Reactions, counts: Any, unit: Unit | None) -> Ports:
    """`counts` are the numbers of inputs and outputs in the annotation. Further y_j are the user's own."""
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
    given = _input_ports(symbols, inputs, reactions, unit is not None and unit.measure == MOLECULES)
    read = [_output_port(symbols, name, set(inputs)) for name in outputs]
    for rail in (rail for port in given + read for rail in (port.plus, port.minus) if rail):
        species = symbols.species[rail]
        if species.counts_amount and symbols.number(species.compartment) != 1:
            raise PortError(f"{rail} is an amount and not a concentration")
    bounds = tuple(
        (_bound(symbols, low, -math.inf), _bound(symbols, high, math.inf))
        for low, high in map(bound_ids, range(len(inputs)))
    )
    for name, port, (low, _) in zip(inputs, given, bounds, strict=True):
        if counts is not None and not port.minus and not port.offset and not low >= 0:
            raise PortError(f"no species starts as the negative part of {name}")
    labels = {parameter.getId(): parameter.getName() for parameter in model.getListOfParameters()}
    size = unit.size if unit else 1.0
    interface = Interface(
        tuple(labels.get(name) or name for name in inputs),
        tuple(labels.get(name) or name for name in outputs),
        input_range=bounds if np.isfinite(bounds).any() else (),
        input_encodings=tuple(Encoding(port.scale / size, port.offset) for port in given),
        output_encodings=tuple(Encoding(port.scale / size, port.offset) for port in read),
    )
    columns = {name: index for index, name in enumerate(symbols.species)}
    rails = [
        np.array([[columns[port.plus], columns.get(port.minus, NO_RAIL)] for port in side])
        for side in (given, read)
    ]
    return Ports(rails[0], rails[1], interface)


def _bound(symbols: Symbols, name: str, default: float) -> float:
    return symbols.number(name) if name in symbols.stated else default


def _input_ports(symbols: Symbols, inputs: list[str], reactions: Reactions, rounded: bool) -> list[_Port]:
    for name in inputs:
        if name in symbols.assigned or any(names_in(symbols.initial.get(name))) or symbols.is_driven(name):
            raise PortError(f"{name} is not a free parameter")
    known = set(inputs)
    rails: dict[tuple[str, bool], tuple[str, Fraction, Fraction]] = {}
    for species in symbols.species:
        formula = symbols.initial.get(species)
        if formula is not None and len(read := symbols.started_from(names_in(formula)) & known) == 1:
            with suppress(NotLinearError):
                slope, kink = hinge(symbols, _unrounded(symbols, formula) if rounded else formula, min(read))
                rails.setdefault((min(read), slope > 0), (species, abs(slope), kink))
    scales = {species.conversion_factor for species in symbols.species.values()} | symbols.compartments
    others = symbols.species.keys() - {species for species, _, _ in rails.values()}
    if leaked := symbols.started_from(others | scales | reactions.read_by_coefficients) & known:
        raise PortError(f"{min(leaked)} sets more than its two rails, or sets them in another way")
    # The engines set the rails alone, so nothing else that moves the model may read an input.
    acting = (reactions.read_by_laws | symbols.read_by(symbols.read_by_drivers)).difference(symbols.species)
    if leaked := symbols.started_from(acting.difference(symbols.assigned)) & known:
        raise PortError(f"a rate law, a rule or an event reads {min(leaked)}")
    ports = []
    for name in inputs:
        if (name, True) not in rails:
            raise PortError(f"no species starts as the positive part of {name}")
        plus, scale, offset = rails[name, True]
        minus, *encoding = rails.get((name, False), ("", scale, offset))
        if encoding != [scale, offset]:
            raise PortError(f"the two rails of {name} have different scales or offsets")
        ports.append(_Port(plus, minus, _as_float(scale), _as_float(offset)))
    return ports


def _unrounded(symbols: Symbols, formula: Tree) -> Tree:
    """What floor(value + 1/2) rounds. COPASI divides it by the volume."""
    match formula:
        case ("divide", count, volume) if symbols.number(volume) == 1:
            return _unrounded(symbols, count)
        case ("floor", inner):
            return ("minus", inner, 0.5)
    raise NotLinearError


def _output_port(symbols: Symbols, name: str, inputs: set[str]) -> _Port:
    with suppress(NotLinearError):
        line = line_in_species(symbols, symbols.assigned.get(name), inputs)
        offset = _as_float(line.pop("", Fraction(0)))
        match sorted(line.items(), key=lambda term: -term[1]):
            case [(plus, factor)] if factor > 0:
                return _Port(plus, "", _as_float(1 / factor), offset)
            case [(plus, factor), (minus, opposite)] if opposite == -factor:
                return _Port(plus, minus, _as_float(1 / factor), offset)
    raise PortError(f"{name} is not the difference of two species")


def _as_float(number: Fraction) -> float:
    if number and not Fraction(1, 10**100) < abs(number) < 10**100:
        raise PortError("a scale or an offset is beyond 1e100 or below 1e-100")
    return float(number)
