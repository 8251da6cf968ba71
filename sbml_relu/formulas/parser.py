"""Formulas as text, such as `min(a, 19/6*b) + abs(c)`. The text is parsed, never executed."""

import re
from collections.abc import Callable
from fractions import Fraction
from typing import NoReturn

from sbml_relu.core.network import Network
from sbml_relu.errors import InputError
from sbml_relu.formulas.expression import (
    Expression,
    Operand,
    as_expression,
    clip,
    maximum,
    minimum,
    network_of,
    relu,
    total,
    variable,
)
from sbml_relu.support import limits

_NAME = r"[^\W\d]\w*"
_TOKEN = re.compile(
    rf"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)|(?P<name>{_NAME})|\*\*|\S"
)
_LABEL = re.compile(rf"\s*({_NAME})\s*=(?!=)")
_TYPOGRAPHY = str.maketrans("\u2212\u2013\u00d7\u00b7\u00f7\ufeff", "--**/ ")
_LONGEST_NUMBER, _LARGEST_EXPONENT = 100, 300
# Each function with the fewest and the most arguments that it takes.
_FUNCTIONS: dict[str, tuple[Callable[..., Expression], int, float]] = {
    "min": (minimum, 2, float("inf")),
    "max": (maximum, 2, float("inf")),
    "relu": (relu, 1, 1),
    "abs": (abs, 1, 1),
    "clip": (clip, 3, 3),
}


def formula_network(*formulas: str | Operand) -> Network:
    """The network that computes some formulas.

    Parameters
    ----------
    *formulas : str or Expression
        One for each output. A text may name its output: `gap = abs(a - b)`.

    Returns
    -------
    Network
        Its inputs are numbered by first appearance.
    """
    if not formulas:
        raise InputError('There is no formula. Give one such as "max(a, 2*b) - 1".')
    outputs, names = [], []
    for index, formula in enumerate(formulas):
        label = _LABEL.match(formula) if isinstance(formula, str) else None
        start = label.end() if label else 0
        outputs.append(
            _Parser(formula, start).parse() if isinstance(formula, str) else as_expression(formula)
        )
        names.append(label[1] if label else f"y_{index}")
    title = "; ".join(" ".join(formula.split()) for formula in formulas if isinstance(formula, str))
    return network_of(outputs, names, title if len(title) <= 200 else title[:197] + "...")


class _Parser:
    def __init__(self, text: str, start: int) -> None:
        if len(text) > limits.FORMULA_CHARACTERS:
            raise InputError(
                f"The formula has {len(text):,} characters, and the limit is {limits.FORMULA_CHARACTERS:,}. "
                "Build it in Python instead."
            )
        self.text, self.depth = text, 0
        self.tokens = _TOKEN.finditer(text.translate(_TYPOGRAPHY), start)
        self.token = next(self.tokens, None)

    def parse(self) -> Expression:
        value = self._sum()
        if self.token:
            self._fail("an operator (multiplication needs a *)")
        return value

    def _take(self, *choices: str) -> str | None:
        if not self.token or self.token[0] not in choices:
            return None
        taken, self.token = self.token[0], next(self.tokens, None)
        return taken

    def _fail(self, expected: str) -> NoReturn:
        at = self.token.start() if self.token else len(self.text)
        found = f"{self.token[0][:20]!r} at character {at + 1}" if self.token else "the end"
        raise InputError(
            f"Cannot read the formula near {self.text[max(0, at - 30) : at + 30]!r}: "
            f"expected {expected}, but found "
            f"{found}. Use numbers, names, + - * / ( ) and {', '.join(_FUNCTIONS)}."
        )

    def _sum(self) -> Expression:
        self.depth += 1
        if self.depth > limits.NESTING:
            raise InputError(
                f"The formula nests more than {limits.NESTING} levels deep, which is the limit. "
                "Flatten it: min and max take any number of arguments."
            )
        terms = [self._product()]
        while self.token and self.token[0] in ("+", "-"):
            terms.append(self._product())
        self.depth -= 1
        return total(terms)

    def _product(self) -> Expression:
        value = self._factor()
        while operator := self._take("*", "/"):
            value = value * self._factor() if operator == "*" else value / self._factor()
        return value

    def _factor(self) -> Expression:
        negative = False
        while sign := self._take("+", "-"):
            negative ^= sign == "-"
        value = self._atom()
        if self._take("^", "**"):
            return value**None
        return -value if negative else value

    def _atom(self) -> Expression:
        token = self.token
        if self._take("("):
            value = self._sum()
            return value if self._take(")") else self._fail("a closing parenthesis")
        if not token or not token.lastgroup:
            self._fail("a number, a name or a parenthesis")
        if token["number"]:
            exponent = token[0].lower().partition("e")[2]
            if len(token[0]) > _LONGEST_NUMBER or abs(int(exponent or 0)) > _LARGEST_EXPONENT:
                self._fail("a number between 1e-300 and 1e300, of at most 100 digits")
        self._take(token[0])
        if token["number"]:
            return as_expression(Fraction(token[0]))
        if self._take("("):
            return self._call(token[0])
        return self._fail(f"the arguments of {token[0]}") if token[0] in _FUNCTIONS else variable(token[0])

    def _call(self, name: str) -> Expression:
        if name.lower() not in _FUNCTIONS:
            raise InputError(
                f"There is no function {name}: rate-independent chemistry computes only piecewise-linear "
                f"ones. Use {', '.join(_FUNCTIONS)}."
            )
        function, fewest, most = _FUNCTIONS[name.lower()]
        arguments = [self._sum()]
        while self._take(","):
            arguments.append(self._sum())
        if not self._take(")"):
            self._fail("a comma or a closing parenthesis")
        if not fewest <= len(arguments) <= most:
            wanted = f"{fewest}{'' if fewest == most else ' or more'}"
            raise InputError(f"{name} was given {len(arguments)} argument(s). Give it {wanted}.")
        return function(*arguments)
