"""What a formula computes, if it is a line or a hinge, however it is spelt. The arithmetic is exact.

A hinge has one kink. Its place is found from the formula's behaviour far out. The formula is then evaluated
once for all points above the kink, once for the kink and once for all points below, and every comparison in
it must come out the same way throughout each.
"""

import math
import operator
from collections.abc import Callable, Collection, Mapping
from fractions import Fraction
from functools import reduce
from itertools import pairwise

from sbml_relu.converters.sbml_reader.formulas import Tree
from sbml_relu.converters.sbml_reader.symbols import Symbols

# A factor for each variable, and the constant under "". None is 0.
Line = dict[str, Fraction]
_RELATIONS = {name: getattr(operator, name[:2]) for name in ("eq", "neq", "lt", "leq", "gt", "geq")}
_MOST_STEPS = 10_000


class NotLinearError(Exception):
    pass


def _sum(first: Line, second: Line, sign: int = 1) -> Line:
    total = {name: first.get(name, 0) + sign * second.get(name, Fraction(0)) for name in first | second}
    return {name: factor for name, factor in total.items() if factor}


def _number(line: Line) -> Fraction:
    if line.keys() - {""}:
        raise NotLinearError
    return line.get("", Fraction(0))


def _product(first: Line, second: Line) -> Line:
    varying, factor = (first, _number(second)) if first.keys() - {""} else (second, _number(first))
    return {name: own * factor for name, own in varying.items() if factor}


def _constant(number: float) -> Line:
    if not math.isfinite(number):
        raise NotLinearError
    return {"": Fraction(number)} if number else {}


class _Evaluation:
    """`meaning` gives a variable's line, or the formula behind another id. `sign` decides comparisons."""

    def __init__(
        self, symbols: Symbols, meaning: Callable[[str], Line | Tree | None], sign: Callable[[Line], Fraction]
    ) -> None:
        self.symbols, self.meaning, self.sign, self.steps = symbols, meaning, sign, 0

    def __call__(self, tree: Line | Tree | None, local: Mapping[str, Line]) -> Line:
        self.steps += 1
        if tree is None or self.steps > _MOST_STEPS:
            raise NotLinearError
        if isinstance(tree, dict):
            return tree
        if isinstance(tree, str):
            return local[tree] if tree in local else self(self.meaning(tree), {})
        if not isinstance(tree, tuple):
            return _constant(tree)
        if tree[0] != "call":
            return self._apply(tree[0], [self(operand, local) for operand in tree[1:]])
        function = self.symbols.functions.get(tree[1])
        if not isinstance(function, tuple) or len(function) != len(tree):
            raise NotLinearError
        arguments = [self(operand, local) for operand in tree[2:]]
        return self(function[-1], dict(zip(function[1:-1], arguments, strict=True)))

    def _apply(self, name: str, operands: list[Line]) -> Line:
        match name, operands:
            case "plus", _:
                return reduce(_sum, operands, {})
            case "minus", [only]:
                return _sum({}, only, -1)
            case "minus", [first, second]:
                return _sum(first, second, -1)
            case "times", _:
                return reduce(_product, operands, _constant(1))
            case "divide", [first, second] if _number(second):
                return _product(first, {"": 1 / _number(second)})
            case "abs", [only]:
                return only if self.sign(only) >= 0 else _sum({}, only, -1)
            case "max" | "min", [_, *_]:
                side = 1 if name == "max" else -1
                return reduce(lambda a, b: a if side * self.sign(_sum(a, b, -1)) >= 0 else b, operands)
            case "not", [only]:
                return _constant(not _number(only))
            case "piecewise", _:
                for place in range(0, len(operands), 2):
                    if place + 1 == len(operands) or _number(operands[place + 1]):
                        return operands[place]
            case _ if name in _RELATIONS:
                return _constant(
                    all(_RELATIONS[name](self.sign(_sum(a, b, -1)), 0) for a, b in pairwise(operands))
                )
        raise NotLinearError


def line_in_species(symbols: Symbols, tree: Tree | None, inputs: Collection[str]) -> Line:
    """A formula that holds at all times, as a line in the species. It may not read any of the `inputs`."""

    def meaning(name: str) -> Line | Tree | None:
        if name in symbols.species:
            return {name: Fraction(1)}
        if name in symbols.assigned:
            return symbols.assigned[name]
        return symbols.number(name) if symbols.started_from([name]).isdisjoint(inputs) else None

    return _Evaluation(symbols, meaning, _number)(tree, {})


def hinge(symbols: Symbols, tree: Tree, variable: str) -> tuple[Fraction, Fraction]:
    """The slope and the kink of an initial value that is max(slope * (variable - kink), 0)."""

    def evaluated(start: Fraction, direction: int, sign: Callable[[Line], Fraction]) -> Line:
        """The formula at start + direction * t, for every t > 0."""
        point = _sum({"": start}, {"t": Fraction(direction)})

        def meaning(name: str) -> Line | Tree | None:
            return (
                point
                if name == variable
                else None
                if name in symbols.species
                else symbols.start_formula(name)
            )

        return _Evaluation(symbols, meaning, sign)(tree, {})

    def far_out(line: Line) -> Fraction:
        return line.get("t") or _number(line)

    def throughout(line: Line) -> Fraction:
        if line.get("t", 0) * line.get("", 0) < 0:
            raise NotLinearError
        return far_out(line)

    for direction in (1, -1):
        line = evaluated(Fraction(0), direction, far_out)
        if (rise := line.get("t", Fraction(0))) > 0:
            kink = -direction * line.get("", 0) / rise
            if [evaluated(kink, way * direction, throughout) for way in (1, 0, -1)] == [{"t": rise}, {}, {}]:
                return direction * rise, kink
    raise NotLinearError
