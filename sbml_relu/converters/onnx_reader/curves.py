"""A function of one value, however it is spelt: compiled exactly, approximated, or refused."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from sbml_relu.converters.onnx_reader import refusals
from sbml_relu.converters.onnx_reader.call import Call
from sbml_relu.converters.onnx_reader.operators.pointwise import (
    CURVED,
    POINTWISE,
    RESHAPING,
    Step,
)
from sbml_relu.converters.onnx_reader.refusals import CurveError
from sbml_relu.converters.onnx_reader.symbolic.bending import approximated, bent
from sbml_relu.converters.onnx_reader.symbolic.fitting import MOST_KINKS, Fit, fitted
from sbml_relu.converters.onnx_reader.symbolic.pieces import (
    Function,
    JumpError,
    Survey,
    UnfitFunctionError,
    exact_pieces,
    surveyed,
)
from sbml_relu.converters.onnx_reader.symbolic.reach import Reach
from sbml_relu.converters.onnx_reader.symbolic.signal import Array, Signal
from sbml_relu.converters.onnx_reader.tensors import EPSILON
from sbml_relu.converters.onnx_reader.values import Tensor, Value, element_type, history
from sbml_relu.core.sparse import Floats, Ints

# Each set of constants makes a function of its own, which takes milliseconds to survey.
_MOST_FUNCTIONS = 4096


@dataclass(frozen=True)
class Replacement:
    """A curved activation, and the units that stand for its results."""

    activation: str
    kinks: int
    values: Ints


class Curve:
    """A tensor as a function of its source, with a variant for each set of constants among its elements."""

    def __init__(self, tensor: Tensor) -> None:
        assert tensor.source
        self._tensor, self._source = tensor, tensor.source
        self.steps, _ = history([tensor], lambda step: step is not self._source)
        self._constants = [x for step in self.steps for x in _numbers_read(step)]
        self.epsilon = max(EPSILON.get(element_type(step.value), 0) for step in (self._source, *self.steps))

    @property
    def activation(self) -> str:
        """Its name, or that of the curved operators that it is spelt with."""
        curved = [step.operator for step in self.steps if step.operator in CURVED]
        names = "/".join(dict.fromkeys(curved or [self._tensor.operator]))
        return names if len(self.steps) == 1 else f"a function made with {names}"

    def compiled(
        self, tolerance: float | None, reach: Callable[[], Reach]
    ) -> tuple[Value, Replacement | None]:
        """The tensor's value, which stays unknown if that of its source is."""
        variants, which = self._variants()
        surveys = [self._survey(variant) for variant in variants]
        exact = [exact_pieces(survey) for survey in surveys]
        if tolerance is None and not all(exact):
            raise self._refusal(refusals.CURVED)
        x, result = self._source.value, self._tensor.value
        if not isinstance(x, Signal) or result.shape is None:
            return result, None
        x = replace(x.broadcast(result.shape).reshaped(result.shape), element_type=element_type(result))
        chosen = x.for_stored(which.reshape(which.shape[-len(x.shape) :] if x.shape else ())).astype(np.intp)
        if tolerance is None or all(exact):
            return bent(x, [pieces for pieces in exact if pieces], chosen), None
        low, high, error_so_far = reach().of(x.weights, x.offset)
        low, high = low - error_so_far, high + error_so_far
        fits = [
            Fit(pieces, 0) if pieces else self._fit(survey, tolerance, low[chosen == i], high[chosen == i])
            for i, (survey, pieces) in enumerate(zip(surveys, exact, strict=True))
        ]
        y = approximated(x, fits, chosen, reach())
        kinks = max(len(fit.pieces.kinks) for fit in fits)
        exactly = not any(fit.error for fit in fits)
        return y, None if exactly else Replacement(self.activation, kinks, y.weights.indices)

    def _refusal(self, reason: str, passes_values: bool = False) -> CurveError:
        curved = [step for step in self.steps if step.operator in CURVED and "jumps" not in reason]
        blamed = curved[0] if curved else self._tensor
        others = dict.fromkeys(step.operator for step in self.steps if step is not blamed)
        subject = f"with {', '.join(others)} makes a function of one value that " if others else ""
        return CurveError(subject + reason, blamed.origin, passes_values)

    def _survey(self, variant: Floats) -> Survey:
        function = self._function(variant)
        try:
            return surveyed(function, self.epsilon)
        except JumpError as error:
            levels = np.unique(function(np.sinh(np.linspace(-20, 20, 401)))[0])
            threshold = len(levels) <= len(self.steps) + 2 or any(x.operator in CURVED for x in self.steps)
            raise self._refusal(f"{error}, {refusals.CONTINUOUS}", not threshold) from error
        except UnfitFunctionError as error:
            raise self._refusal(f"{error}, so it is not piecewise linear. {refusals.USE_RELU}") from error

    def _fit(self, survey: Survey, tolerance: float, low: Floats, high: Floats) -> Fit:
        """Pieces for all numbers where there are such, so that they do not depend on the input range."""
        lowest, highest = float(low.min()), float(high.max())
        fit = fitted(survey, tolerance) or fitted(survey, tolerance, lowest, highest)
        if not fit:
            raise self._refusal(
                f"cannot be followed within {tolerance:g} by {MOST_KINKS:,} linear pieces for all values "
                f"that can reach it, {lowest:.3g} to {highest:.3g}. Narrow them with --input-range, or give "
                "--approximate a larger tolerance."
            )
        return fit

    def _variants(self) -> tuple[Floats, Ints]:
        """The distinct sets of constants, and which one each element meets."""
        numbers = [np.asarray(x.value, dtype=np.float64) for x in self._constants]
        # A tensor that repeats one number, such as zeros_like, need not be gone through.
        spread = np.broadcast_arrays(
            0.0, *(x.flat[0] if x.size and (x == x.flat[0]).all() else x for x in numbers)
        )
        variants, which = np.unique(np.reshape(spread, (len(spread), -1)).T, axis=0, return_inverse=True)
        if len(variants) > _MOST_FUNCTIONS:
            raise self._refusal(
                f"differs between elements in {len(variants):,} ways, and the limit is "
                f"{_MOST_FUNCTIONS:,}. Write it with relu, prelu, clamp, minimum or maximum."
            )
        return variants[:, 1:], which.reshape(spread[0].shape)

    def _function(self, variant: Floats) -> Function:
        def evaluate(x: Floats) -> tuple[Floats, list[Floats]]:
            known: dict[Tensor | None, Array] = {self._source: x}
            known |= {
                tensor: np.full(x.shape, number)
                for tensor, number in zip(self._constants, variant, strict=True)
            }
            watched: list[Floats] = []
            for step in self.steps:
                assert step.node
                rule = Step(Call(step.node, step.opset, (), ()), watched)
                result = POINTWISE[step.operator](rule, *map(known.get, step.operands))
                known[step] = np.asarray(result, dtype=np.float64)
            return known[self._tensor], watched

        return evaluate


def _numbers_read(step: Tensor) -> Sequence[Tensor]:
    if step.operator in (*RESHAPING, "CastLike"):
        return []
    return [x for x in step.operands if x and isinstance(x.value, np.ndarray)]
