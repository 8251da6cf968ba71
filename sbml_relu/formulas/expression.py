"""Piecewise-linear formulas with exact fractions, built with ordinary operators."""

import itertools
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from numbers import Rational, Real

import numpy as np

from sbml_relu.core.interface import Interface
from sbml_relu.core.network import Network
from sbml_relu.core.sparse import from_triples
from sbml_relu.errors import InputError

_NOT_LINEAR = (
    "Rate-independent chemistry computes exactly the continuous piecewise-linear functions, and {} is not "
    "one. Multiply and divide by numbers only, or approximate the curve with min and max."
)


@dataclass(frozen=True, eq=False)
class _Relu:
    """Units are numbered as they are made, so each comes after those that it reads."""

    argument: "Expression"
    age: int = field(default_factory=itertools.count().__next__)


@dataclass(frozen=True, eq=False, repr=False)
class Expression:
    """A piecewise-linear formula with exact fractions. Start from `variable`.

    Expressions add and subtract, multiply and divide by numbers, and take `abs`.

    Attributes
    ----------
    terms : mapping
        The factor of each variable and ReLU.
    constant : Fraction
        What is added to them.
    variables : tuple of str
        The names of the inputs, by first appearance.
    """

    terms: Mapping[str | _Relu, Fraction]
    constant: Fraction = Fraction(0)
    variables: tuple[str, ...] = ()

    def __add__(self, other: "Operand") -> "Expression":
        return total([self, other])

    def __radd__(self, other: "Operand") -> "Expression":
        return total([other, self])

    def __sub__(self, other: "Operand") -> "Expression":
        return self + -as_expression(other)

    def __rsub__(self, other: "Operand") -> "Expression":
        return other + -self

    def __neg__(self) -> "Expression":
        return self * -1

    def __pos__(self) -> "Expression":
        return self

    def __abs__(self) -> "Expression":
        return 2 * relu(self) - self

    def __mul__(self, other: "Operand") -> "Expression":
        other = as_expression(other)
        if self.terms and other.terms:
            raise InputError(_NOT_LINEAR.format("the product of two signals"))
        varying, factor = (self, other.constant) if self.terms else (other, self.constant)
        terms = {atom: weight * factor for atom, weight in varying.terms.items() if factor}
        return Expression(terms, varying.constant * factor, _variables([self, other]))

    __rmul__ = __mul__

    def __truediv__(self, other: "Operand") -> "Expression":
        other = as_expression(other)
        if other.terms:
            raise InputError(_NOT_LINEAR.format("division by a signal"))
        if not other.constant:
            raise InputError("The formula divides by zero. Correct the divisor.")
        return self * Expression({}, 1 / other.constant, other.variables)

    def __rtruediv__(self, other: "Operand") -> "Expression":
        return as_expression(other) / self

    def __pow__(self, _: object) -> "Expression":
        raise InputError(_NOT_LINEAR.format("a power"))

    def __bool__(self, *_: object) -> bool:
        raise InputError(
            "A formula has no value to compare or branch on. "
            "For min and max, use sbml_relu.minimum and maximum."
        )

    __lt__ = __le__ = __gt__ = __ge__ = __bool__

    def __repr__(self) -> str:
        return f"<Expression in {', '.join(self.variables) or 'no variable'}>"


Operand = Expression | Fraction | float


def as_expression(value: Operand) -> Expression:
    """A float is the small fraction that it is nearest to, or else the decimal number that it prints as."""
    if isinstance(value, Expression):
        return value
    if isinstance(value, Rational):
        return Expression({}, Fraction(int(value.numerator), int(value.denominator)))
    if not isinstance(value, Real) or not math.isfinite(value):
        raise InputError(f"A formula cannot hold {value!r}. Use finite numbers and variables.")
    small = Fraction(float(value)).limit_denominator(10**6)
    return Expression({}, small if float(small) == value else Fraction(repr(float(value))))


def _variables(parts: Sequence[Expression]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(name for part in parts for name in part.variables))


def total(operands: Sequence[Operand]) -> Expression:
    parts = [as_expression(operand) for operand in operands]
    terms: dict[str | _Relu, Fraction] = {}
    for atom, weight in (term for part in parts for term in part.terms.items()):
        terms[atom] = terms.get(atom, 0) + weight
    constant = sum((part.constant for part in parts), Fraction(0))
    return Expression({atom: weight for atom, weight in terms.items() if weight}, constant, _variables(parts))


def variable(name: str) -> Expression:
    """An input of a formula.

    Parameters
    ----------
    name : str
        Variables with the same name are the same input.

    Returns
    -------
    Expression

    Examples
    --------
    >>> import sbml_relu as sr
    >>> a, b = sr.variable("a"), sr.variable("b")
    >>> sr.formula_network(sr.minimum(a, 2 * b) + abs(a))([-3, 1])
    array([[0.]])
    """
    return Expression({name: Fraction(1)}, variables=(name,))


def relu(value: Operand) -> Expression:
    """The positive part, max(value, 0).

    Parameters
    ----------
    value : Expression or number
        Any formula.

    Returns
    -------
    Expression
    """
    value = as_expression(value)
    if not value.terms:
        return Expression({}, max(value.constant, Fraction(0)), value.variables)
    return Expression({_Relu(value): Fraction(1)}, variables=value.variables)


def minimum(first: Operand, *others: Operand) -> Expression:
    """The least of the values, at one ReLU for each after the first.

    Parameters
    ----------
    first : Expression or number
        A value.
    *others : Expression or number
        The others.

    Returns
    -------
    Expression
    """
    return _balanced(lambda a, b: a - relu(a - b), [first, *others])


def maximum(first: Operand, *others: Operand) -> Expression:
    """The greatest of the values, at one ReLU for each after the first.

    Parameters
    ----------
    first : Expression or number
        A value.
    *others : Expression or number
        The others.

    Returns
    -------
    Expression
    """
    return _balanced(lambda a, b: relu(a - b) + b, [first, *others])


def clip(value: Operand, lowest: Operand, highest: Operand) -> Expression:
    """A value held between two bounds: min(max(value, lowest), highest).

    Parameters
    ----------
    value, lowest, highest : Expression or number
        The value and its bounds.

    Returns
    -------
    Expression
    """
    return minimum(maximum(value, lowest), highest)


def _balanced(
    combine: Callable[[Expression, Expression], Expression], values: Sequence[Operand]
) -> Expression:
    if len(values) == 1:
        return as_expression(values[0])
    middle = len(values) // 2
    return combine(_balanced(combine, values[:middle]), _balanced(combine, values[middle:]))


def network_of(outputs: Sequence[Expression], names: Sequence[str], title: str) -> Network:
    """Inputs are numbered by first appearance."""
    found: set[_Relu] = set()
    pending = list(outputs)
    while pending:
        new = {atom for atom in pending.pop().terms if isinstance(atom, _Relu)} - found
        found |= new
        pending += [atom.argument for atom in new]
    inputs, units = _variables(outputs), sorted(found, key=lambda unit: unit.age)
    columns: dict[str | _Relu | None, int] = {atom: n for n, atom in enumerate([*inputs, *units, None])}
    rows = [*(unit.argument for unit in units), *outputs]
    entries = [
        (row, columns[atom], _as_float(weight))
        for row, form in enumerate(rows)
        for atom, weight in [*form.terms.items(), (None, form.constant)]
    ]
    forms = from_triples(entries, (len(rows), len(columns)))
    return Network.from_forms(
        forms, np.ones(len(units), dtype=bool), Interface(inputs, tuple(names), title), True
    )


def _as_float(number: Fraction) -> float:
    if number and not Fraction(1, 10**300) < abs(number) < 10**300:
        raise InputError("A number in the formula is beyond 1e300 or below 1e-300. Use other units.")
    return float(number)
