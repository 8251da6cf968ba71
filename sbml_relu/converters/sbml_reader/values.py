"""What can be said about a formula for all non-negative concentrations.

A rate law is fair when it is positive while all its reactants are present and zero as soon as one is not.
Sums, products, powers of 1 or more and quotients by something always positive preserve that, and they
cover mass action, Michaelis-Menten and Hill laws in any arrangement. Nothing else is ever called fair.
"""

import math
import operator
from collections.abc import Callable, Sequence
from functools import reduce
from itertools import pairwise
from typing import Any, NamedTuple

from sbml_relu.converters.sbml_reader.products import Product, added, multiplied, raised

_NONE: frozenset[str] = frozenset()


class Value(NamedTuple):
    """`number` is set for a constant. The value is smooth, and positive whenever all species in `needs`
    are (None: not known), and zero whenever any in `vanishes` is. `product` is its form in factors."""

    number: float | None = None
    non_negative: bool = False
    needs: frozenset[str] | None = None
    vanishes: frozenset[str] = _NONE
    product: Product | None = None
    literal: bool = False


ANYTHING = Value()
NON_NEGATIVE = Value(non_negative=True)


def constant(number: float | None, literal: bool = False) -> Value:
    if number is None or not math.isfinite(number):
        return ANYTHING
    return Value(number, number >= 0, _NONE if number > 0 else None, _NONE, Product(number), literal)


def concentration(species: str, factor: float) -> Value:
    alone = frozenset([species])
    return Value(None, True, alone, alone, Product(factor, (((species, 0.0), 1.0),)))


def _chain(holds: Callable[[float, float], bool]) -> Callable[..., bool]:
    return lambda *numbers: all(holds(a, b) for a, b in pairwise(numbers))


def _piecewise(*parts: float) -> float:
    return next((parts[n] for n in range(0, len(parts), 2) if n + 1 == len(parts) or parts[n + 1]), math.nan)


_CONDITIONS: dict[str, Callable[..., Any]] = {
    "and": lambda *numbers: all(numbers),
    "or": lambda *numbers: any(numbers),
    "xor": lambda *numbers: sum(map(bool, numbers)) % 2,
    "not": operator.not_,
    "neq": operator.ne,
    **{name: _chain(getattr(operator, name[:2])) for name in ("eq", "lt", "leq", "gt", "geq")},
}
_ARITHMETIC: dict[str, Callable[..., Any]] = {
    **_CONDITIONS,
    "plus": lambda *numbers: sum(numbers),
    "minus": lambda first, *rest: first - sum(rest) if rest else -first,
    "times": lambda *numbers: math.prod(numbers),
    "divide": operator.truediv,
    "power": math.pow,
    "root": lambda *parts: math.pow(parts[-1], 1 / parts[0] if len(parts) > 1 else 0.5),
    "log": lambda *parts: math.log(parts[-1], parts[0] if len(parts) > 1 else 10),
    "ln": math.log,
    "abs": abs,
    "ceiling": math.ceil,
    "factorial": lambda number: math.gamma(number + 1),
    "min": lambda *numbers: min(numbers),
    "max": lambda *numbers: max(numbers),
    "piecewise": _piecewise,
    **{name: getattr(math, name) for name in ("exp", "floor", "sin", "cos", "tan", "sinh", "cosh", "tanh")},
    **{f"arc{name}": getattr(math, f"a{name}") for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
}
_NEVER_NEGATIVE = {*_CONDITIONS, "abs", "exp", "cosh", "root", "factorial", "time"}
_KEEP_SIGN = {"min", "floor", "ceiling", "tanh", "sinh", "arctan", "delay"}


def apply(name: str, operands: Sequence[Value]) -> Value:
    """The value of an operator on these operands."""
    shape = _shape(name, operands)
    if name not in _ARITHMETIC or any(operand.number is None for operand in operands):
        return shape
    try:
        number = float(_ARITHMETIC[name](*(operand.number for operand in operands)))
    except (ArithmeticError, ValueError, TypeError):
        return ANYTHING
    value = constant(number, all(operand.literal for operand in operands))
    # A difference of parameters is positive only for some rate constants.
    return value if value.literal or shape.needs is not None else value._replace(needs=None)


def _shape(name: str, operands: Sequence[Value]) -> Value:
    signs = [operand.non_negative for operand in operands]
    if name == "times":
        return reduce(_product, operands, constant(1.0))
    if name == "plus":
        return _sum(operands) if operands else ANYTHING
    if name == "minus" and len(operands) in (1, 2):
        negative = _product(constant(-1.0), operands[-1])
        return _sum([operands[0], negative]) if len(operands) == 2 else negative
    if name == "divide" and len(operands) == 2:
        return _product(operands[0], _power(operands[1], constant(-1.0)))
    if name == "power" and len(operands) == 2:
        return _power(*operands)
    if name == "exp" and operands and operands[0].number is not None:
        return Value(None, True, _NONE)
    if name == "piecewise":
        return Value(non_negative=all(signs[::2]))
    known = name in _NEVER_NEGATIVE or (name == "max" and any(signs)) or (name in _KEEP_SIGN and all(signs))
    return Value(non_negative=known)


def _product(first: Value, second: Value) -> Value:
    if 0 in (first.number, second.number):
        return Value(0.0, True)
    needs = None if first.needs is None or second.needs is None else first.needs | second.needs
    product = multiplied(first.product, second.product) if first.product and second.product else None
    return Value(
        None, first.non_negative and second.non_negative, needs, first.vanishes | second.vanishes, product
    )


def _sum(terms: Sequence[Value]) -> Value:
    if not all(term.non_negative for term in terms):
        products = [term.product for term in terms if term.product]
        return Value(product=added(products) if len(products) == len(terms) else None)
    needs = [term.needs for term in terms if term.needs is not None]
    if len(needs) < len(terms):
        return NON_NEGATIVE
    return Value(None, True, min(needs, key=len), frozenset.intersection(*(term.vanishes for term in terms)))


def _power(base: Value, exponent: Value) -> Value:
    power = exponent.number
    if power is None or base.needs is None or (power < 1 and base.needs):
        return Value(non_negative=base.non_negative or (power is not None and power % 2 == 0))
    return Value(None, True, base.needs, base.vanishes, base.product and raised(base.product, power))
