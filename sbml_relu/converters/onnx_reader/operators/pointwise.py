"""Operators that act on each element alone, as functions of real numbers. Truth is 1, and falsehood 0."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np
from onnx import TensorProto

from sbml_relu.converters.onnx_reader.call import Call
from sbml_relu.core.sparse import Floats


class Step:
    """A node's attributes, and the record of each quantity at whose zeros it may bend, jump or curve."""

    def __init__(self, call: Call, watched: list[Floats]) -> None:
        self.call = call
        self._watched = watched

    def __getitem__(self, name_and_default: tuple[str, float]) -> Floats:
        return self.call.numbers(*name_and_default, infinite=True)

    def watch(self, x: Floats) -> Floats:
        self._watched.append(x)
        return x

    def above(self, x: Floats, y: Floats | float) -> Any:
        return self.watch(x - y) > 0

    def larger(self, x: Floats, y: Floats | float) -> Floats:
        self.watch(x - y)
        return np.maximum(x, y)

    def smaller(self, x: Floats, y: Floats | float) -> Floats:
        return -self.larger(-x, -y)

    def clipped(self, x: Floats, low: Floats | float, high: Floats | float) -> Floats:
        return self.smaller(self.larger(x, low), high)


def _erf(x: Floats) -> Floats:
    from scipy.special import erf

    return np.asarray(erf(x))


def _sigmoid(x: Floats) -> Floats:
    return np.asarray(np.exp(-np.logaddexp(0, -x)))


def _elu(x: Floats, alpha: Floats) -> Floats:
    return np.where(x > 0, x, alpha * np.expm1(x))


def _gelu(s: Step, x: Floats) -> Floats:
    if s.call.choice("approximate", "none", "tanh") == "tanh":
        return x * _sigmoid(np.sqrt(8 / np.pi) * (x + 0.044715 * x**3))
    return np.asarray(x * (1 + _erf(x / np.sqrt(2))) / 2)


def _clip(s: Step, x: Floats, low: Floats | None = None, high: Floats | None = None) -> Floats:
    return s.clipped(x, s["min", -np.inf] if low is None else low, s["max", np.inf] if high is None else high)


def _shrink(s: Step, x: Floats) -> Floats:
    edge, bias = s["lambd", 0.5], s["bias", 0]
    return np.where(s.above(-x, edge), x + bias, np.where(s.above(x, edge), x - bias, 0))


def _cast(s: Step, x: Floats, like: Floats | None = None) -> Any:
    return s.watch(x) != 0 if s.call.attribute("to") == TensorProto.BOOL else x


def _same(s: Step, x: Floats, *shape: Floats) -> Floats:
    return x


def _watching(formula: Callable[..., Any]) -> Callable[..., Any]:
    """For an operator that does all that is of note around zero."""
    return lambda s, *operands: formula(s, *map(s.watch, operands))


# These count only where they change leading axes of length 1, or repeat elements.
RESHAPING = frozenset({"Expand", "Flatten", "Identity", "Reshape", "Squeeze", "Unsqueeze"})
LOGICAL: dict[str, Callable[..., Any]] = {
    "And": lambda s, x, y: np.logical_and(x, y),
    "Equal": lambda s, x, y: s.watch(x - y) == 0,
    "Greater": lambda s, x, y: s.above(x, y),
    "GreaterOrEqual": lambda s, x, y: s.watch(x - y) >= 0,
    "IsInf": lambda s, x: np.zeros_like(x),
    "IsNaN": lambda s, x: np.isnan(x),
    "Less": lambda s, x, y: s.above(y, x),
    "LessOrEqual": lambda s, x, y: s.watch(x - y) <= 0,
    "Not": lambda s, x: x == 0,
    "Or": lambda s, x, y: np.logical_or(x, y),
    "Xor": lambda s, x, y: np.logical_xor(x, y),
}
# Given whole numbers, these give what they give for real ones.
WHOLE: dict[str, Callable[..., Any]] = {
    "Abs": _watching(lambda s, x: np.abs(x)),
    "Add": lambda s, x, y: x + y,
    "Clip": _clip,
    "Max": lambda s, *all_: functools.reduce(s.larger, all_),
    "Min": lambda s, *all_: functools.reduce(s.smaller, all_),
    "Mul": _watching(lambda s, x, y: x * y),
    "Neg": lambda s, x: -x,
    "Relu": lambda s, x: s.larger(x, 0),
    "Sign": _watching(lambda s, x: np.sign(x)),
    "Sub": lambda s, x, y: x - y,
    "Where": lambda s, condition, x, y: np.where(condition, x, y),
}
_CURVED: dict[str, Callable[..., Any]] = {
    "Asinh": lambda s, x: np.arcsinh(x),
    "Atan": lambda s, x: np.arctan(x),
    "Celu": lambda s, x: s["alpha", 1] * _elu(x / s["alpha", 1], np.ones(())),
    "Cosh": lambda s, x: np.cosh(x),
    "Elu": lambda s, x: _elu(x, s["alpha", 1]),
    "Erf": lambda s, x: _erf(x),
    "Exp": lambda s, x: np.exp(x),
    "Gelu": _gelu,
    "HardSwish": lambda s, x: x * s.clipped(x / 6 + 0.5, 0, 1),
    "Log": lambda s, x: np.log(x),
    "Mish": lambda s, x: x * np.tanh(np.logaddexp(0, x)),
    "Pow": lambda s, x, y: x**y,
    "Reciprocal": lambda s, x: 1 / x,
    "Selu": lambda s, x: s["gamma", 1.0507009873554805] * _elu(x, s["alpha", 1.6732632423543772]),
    "Sigmoid": lambda s, x: _sigmoid(x),
    "Sinh": lambda s, x: np.sinh(x),
    "Softplus": lambda s, x: np.logaddexp(0, x),
    "Softsign": lambda s, x: x / (1 + np.abs(x)),
    "Sqrt": lambda s, x: np.sqrt(x),
    "Swish": lambda s, x: x * _sigmoid(s["alpha", 1] * x),
    "Tanh": lambda s, x: np.tanh(x),
}
CURVED = frozenset(_CURVED)
POINTWISE: dict[str, Callable[..., Any]] = {
    **dict.fromkeys(RESHAPING, _same),
    **LOGICAL,
    **WHOLE,
    **{operator: _watching(formula) for operator, formula in _CURVED.items()},
    "Binarizer": lambda s, x: s.above(x, s["threshold", 0]),
    "Cast": _cast,
    "CastLike": _cast,
    "Div": _watching(lambda s, x, y: x / y),
    "HardSigmoid": lambda s, x: s.clipped(s["alpha", 0.2] * x + s["beta", 0.5], 0, 1),
    "LeakyRelu": lambda s, x: np.where(s.above(x, 0), x, s["alpha", 0.01] * x),
    "Mean": lambda s, *all_: sum(all_) / len(all_),
    "PRelu": lambda s, x, slope: np.where(s.above(x, 0), x, slope * x),
    "Shrink": _shrink,
    "Sum": lambda s, *all_: sum(all_),
    "ThresholdedRelu": lambda s, x: np.where(s.above(x, s["alpha", 1]), x, 0),
}
