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
_RESIDUE = 1e-15


class Value(NamedTuple):
    """All that is known of a formula."""

    number: float | None = None
    non_negative: bool = False
    # It is smooth, and positive whenever all these species are. None: not known.
    needs: frozenset[str] | None = None
    # It is zero whenever any of these species is.
    vanishes: frozenset[str] = _NONE
    product: Product | None = None
    # The species and changing parameters that can move it.
    reads: frozenset[str] = _NONE
    # It is computed from numbers alone, without a parameter.
    literal: bool = False
    # It is zero whatever the positive constants are, as 0*A is and k - K with k = K is not.
    switched_off: bool = False


ANYTHING = Value()
NON_NEGATIVE = Value(non_negative=True)


def constant(number: float | None, literal: bool = False) -> Value:
    if number is None or not math.isfinite(number):
        return ANYTHING
    needs = _NONE if number > 0 else None
    return Value(number, number >= 0, needs, _NONE, Product(number), _NONE, literal, number == 0)


_ZERO, _ONE, _MINUS_ONE = map(constant, (0.0, 1.0, -1.0))


def concentration(species: str, factor: float) -> Value:
    alone = frozenset([species])
    return Value(None, True, alone, alone, Product(factor, (((species, 0.0), 1.0),)), alone)


def total(numbers: Sequence[float]) -> float:
    """The sum, without the residue that rounding leaves of 0.1 + 0.2 - 0.3."""
    result = sum(numbers)
    return 0.0 if abs(result) < _RESIDUE * max(map(abs, numbers), default=0) < math.inf else result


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
    "plus": lambda *numbers: total(numbers),
    "minus": lambda first, *rest: total([first, -sum(rest)]) if rest else -first,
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
    numbers = [operand.number for operand in operands]
    if name not in _ARITHMETIC or None in numbers:
        shape = _shape(name, operands)
        return shape if shape.switched_off else reading(shape, operands)
    try:
        number = float(_ARITHMETIC[name](*numbers))
    except (ArithmeticError, ValueError, TypeError):
        return reading(ANYTHING, operands)
    value = constant(number, all(operand.literal for operand in operands))
    if value.literal or (shape := _shape(name, operands)).needs is not None or shape.switched_off:
        return value
    # A difference of parameters is positive, or zero, only for some rate constants.
    return reading(value._replace(needs=None, product=shape.product, switched_off=False), operands)


def reading(value: Value, operands: Sequence[Value]) -> Value:
    """The value, as one that reads all that the operands read."""
    return value._replace(reads=_NONE.union(*[operand.reads for operand in operands]))


def _shape(name: str, operands: Sequence[Value]) -> Value:
    if name == "times":
        return reduce(_product, operands) if operands else _ONE
    if name == "plus":
        return _sum(operands)
    if name == "minus" and len(operands) in (1, 2):
        return _sum([*operands[:-1], _product(_MINUS_ONE, operands[-1])])
    if name == "divide" and len(operands) == 2:
        return _product(operands[0], _power(operands[1], _MINUS_ONE))
    if name == "power" and len(operands) == 2:
        return _power(*operands)
    if name == "exp" and operands and operands[0].number is not None:
        return Value(None, True, _NONE)
    signs = [operand.non_negative for operand in operands]
    if name == "piecewise":
        return Value(non_negative=all(signs[::2]))
    known = name in _NEVER_NEGATIVE or (name == "max" and any(signs)) or (name in _KEEP_SIGN and all(signs))
    return Value(non_negative=known)


def _product(first: Value, second: Value) -> Value:
    if first.switched_off or second.switched_off:
        return _ZERO
    if 0 in (first.number, second.number):
        return Value(0.0, True)
    needs = None if first.needs is None or second.needs is None else first.needs | second.needs
    product = multiplied(first.product, second.product) if first.product and second.product else None
    return Value(
        None, first.non_negative and second.non_negative, needs, first.vanishes | second.vanishes, product
    )


def _sum(terms: Sequence[Value]) -> Value:
    terms = [term for term in terms if not term.switched_off]
    if len(terms) < 2:
        return terms[0]._replace(literal=False) if terms else _ZERO
    vanishes = frozenset.intersection(*(term.vanishes for term in terms))
    if not all(term.non_negative for term in terms):
        products = [term.product for term in terms if term.product]
        return Value(vanishes=vanishes, product=added(products) if len(products) == len(terms) else None)
    needs = [term.needs for term in terms if term.needs is not None]
    return Value(None, True, min(needs, key=len) if len(needs) == len(terms) else None, vanishes)


def _power(base: Value, exponent: Value) -> Value:
    power = exponent.number
    if power is None:
        return Value(non_negative=base.non_negative)
    if base.switched_off and power > 0:
        return _ZERO
    vanishes = base.vanishes if power > 0 else _NONE
    if base.needs is None or (power < 1 and base.needs):
        return Value(non_negative=base.non_negative or power % 2 == 0, vanishes=vanishes)
    return Value(None, True, base.needs, vanishes, base.product and raised(base.product, power))
