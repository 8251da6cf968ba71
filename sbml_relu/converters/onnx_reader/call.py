"""One node with its operands, as an operator's handler sees it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import onnx
from numpy.lib.array_utils import normalize_axis_index

from sbml_relu.converters.onnx_reader.refusals import MASK, NonlinearError, RefusedError, UnknownOperandError
from sbml_relu.converters.onnx_reader.symbolic.signal import Array, Signal
from sbml_relu.converters.onnx_reader.symbolic.units import MOST_AXES
from sbml_relu.converters.onnx_reader.values import Unknown, Value, varies
from sbml_relu.core.sparse import Floats


@dataclass(frozen=True)
class Call:
    """Each accessor checks that the operand is of the kind that the handler needs.

    A handler states its own objections before it reads a signal, so that they are also found
    downstream of another refused node. `used` tells for each output whether anything reads it.
    """

    node: onnx.NodeProto
    opset: int
    operands: Sequence[Value | None]
    used: Sequence[bool]

    def has(self, place: int) -> bool:
        return place < len(self.operands) and self.operands[place] is not None

    def varies(self, place: int) -> bool:
        return self.has(place) and varies(self.operands[place])

    def value(self, place: int) -> Array | Signal:
        value = self.operands[place] if place < len(self.operands) else None
        if value is None:
            raise ValueError(f"input {place} is missing")
        if isinstance(value, Unknown):
            raise UnknownOperandError
        return value

    def signal(self, place: int = 0) -> Signal:
        value = self.value(place)
        if not isinstance(value, Signal):
            raise self._must_be_fixed(
                next(other for other in range(len(self.operands)) if self.varies(other))
            )
        return value

    def constant(self, place: int) -> Array:
        value = None if self.varies(place) else self.value(place)
        if not isinstance(value, np.ndarray):
            raise self._must_be_fixed(place)
        return value

    def _must_be_fixed(self, place: int) -> RefusedError:
        return NonlinearError(
            f"takes {self.node.input[place]!r} from the graph's inputs, where only a constant gives a "
            "piecewise-linear function. Export the network with that tensor stored in the file."
        )

    def weights(self, place: int, *, infinite: bool = False) -> Array:
        """A constant without NaN, and finite unless allowed. It keeps its type, as it may be large."""
        numbers = self.constant(place)
        if self._adds_minus_infinity(place, numbers):
            raise RefusedError(f"adds the tensor {self.node.input[place]!r}, which {MASK}")
        _require_numbers(numbers, f"tensor {self.node.input[place]!r}", infinite)
        return numbers

    def _adds_minus_infinity(self, place: int, numbers: Array) -> bool:
        operator = self.node.op_type
        added = operator in ("Add", "Sum") or (operator, place) in (("Sub", 1), ("Gemm", 2), ("Conv", 2))
        odd = numbers[~np.isfinite(numbers)] if added else np.zeros(0)
        return bool(odd.size and (odd == (np.inf if operator == "Sub" else -np.inf)).all())

    def floats(self, place: int, *, infinite: bool = False) -> Floats:
        return self.weights(place, infinite=infinite).astype(np.float64)

    def operand(self, place: int, *, infinite: bool = False) -> Signal | Floats:
        return self.signal(place) if self.varies(place) else self.floats(place, infinite=infinite)

    def all_operands(self, *, infinite: bool = False) -> list[Signal | Floats]:
        return [self.operand(place, infinite=infinite) for place in range(len(self.operands))]

    def attribute(self, name: str, default: Any = None) -> Any:
        for attribute in self.node.attribute:
            if attribute.name == name:
                value = onnx.helper.get_attribute_value(attribute)
                return value.decode() if isinstance(value, bytes) else value
        return default

    def required(self, name: str) -> Any:
        value = self.attribute(name)
        if value is None:
            raise ValueError(f"the attribute {name} is missing")
        return value

    def choice(self, name: str, *options: str) -> str:
        """A text attribute; the first option is its default."""
        value = str(self.attribute(name, options[0]))
        if value not in options:
            raise RefusedError(f"has {name}={value!r}, which is not supported. Use {' or '.join(options)}.")
        return value

    def numbers(self, name: str, default: Any, *, infinite: bool = False) -> Floats:
        """A float attribute, which ONNX keeps as float32, or a list of them."""
        numbers = np.array(self.attribute(name, default), dtype=np.float32).astype(np.float64)
        _require_numbers(numbers, f"attribute {name}", infinite)
        return numbers

    def integers(self, name: str, place: int) -> list[int] | None:
        """A list that old opsets keep in an attribute, and new ones in an input."""
        if not self.has(place):
            return self.attribute(name)  # type: ignore[no-any-return]
        numbers = self.constant(place)
        if self.attribute(name) is not None:
            raise ValueError(f"{name} is given twice")
        if numbers.size > max(2 * MOST_AXES, len(self.node.output)):
            raise ValueError(f"{name} has {numbers.size:,} entries")
        if numbers.size and numbers.dtype.kind not in "iu":
            raise ValueError(f"{name} must be integers")
        return [int(number) for number in numbers.ravel()]

    def required_integers(self, name: str, place: int) -> list[int]:
        numbers = self.integers(name, place)
        if numbers is None:
            raise ValueError(f"{name} is missing")
        return numbers

    @property
    def aligns_at_axis(self) -> bool:
        """Whether the second operand is broadcast from a named axis on, as in opset 6."""
        return bool(self.attribute("broadcast")) and self.attribute("axis") is not None

    @property
    def old_style_training(self) -> bool:
        """Up to opset 6, a node is in training mode unless it says otherwise."""
        return not self.attribute("is_test", self.opset > 6)

    def axis(self, rank: int, default: int) -> int:
        return normalize_axis_index(self.attribute("axis", default), rank)


def _require_numbers(numbers: Array, what: str, infinite: bool) -> None:
    if (np.isnan(numbers) if infinite else ~np.isfinite(numbers)).any():
        raise RefusedError(
            f"reads the {what}, which holds NaN or infinite values. "
            "Training has probably diverged: train and export the network again."
        )
