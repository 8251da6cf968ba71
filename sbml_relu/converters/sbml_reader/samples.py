"""A search for a state at which a rate law is negative."""

import random
from collections.abc import Mapping

from sbml_relu.converters.sbml_reader.evaluator import Evaluator
from sbml_relu.converters.sbml_reader.formulas import Tree
from sbml_relu.converters.sbml_reader.symbols import Symbols
from sbml_relu.converters.sbml_reader.values import Value, constant

_STATES = 24
# The states take turns to spread their values over this many decades either side of 1.
_DECADES = (1, 4, 12, 30)
_SHARE_ABSENT = 0.2


class Samples:
    """Fixed, scattered states. The model's constants keep their values, and all else is 0 or more."""

    def __init__(self, symbols: Symbols) -> None:
        self._symbols = symbols
        self._states: dict[int, Evaluator] = {}

    def find_negative(self, law: Tree, local: Mapping[str, Value]) -> bool:
        known = {
            name: constant(1.0 if v.number is None else v.number, literal=True) for name, v in local.items()
        }
        return any((self._state(index)(law, known).number or 0) < 0 for index in range(_STATES))

    def _state(self, index: int) -> Evaluator:
        if index not in self._states:
            self._states[index] = Evaluator(
                self._symbols.functions, lambda name: self._value(name, index), _drawn("time", index)
            )
        return self._states[index]

    def _value(self, name: str, index: int) -> Value:
        symbols = self._symbols
        if (number := symbols.always(name).number) is not None:
            return constant(number, literal=True)
        if name in symbols.assigned:
            return self._states[index](symbols.assigned[name])
        # A parameter that changes also takes the values that the file gives it, which may be negative.
        if index % 3 == 0 and name not in symbols.species and symbols.is_driven(name):
            given = [symbols.at_start(name), *map(self._states[index], symbols.jumps.get(name, []))]
            return given[index // 3 % len(given)]
        return _drawn(name, index)


def _drawn(name: str, index: int) -> Value:
    chance, decades = random.Random(f"{index} {name}"), _DECADES[index % len(_DECADES)]
    absent = chance.random() < _SHARE_ABSENT
    return constant(0.0 if absent else 10 ** chance.uniform(-decades, decades), literal=True)
