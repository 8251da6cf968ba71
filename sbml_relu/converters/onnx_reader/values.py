"""What a tensor of the graph can evaluate to, and how it came about."""

import itertools
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

import numpy as np
import onnx

from sbml_relu.converters.onnx_reader.refusals import Origin, RefusedError
from sbml_relu.converters.onnx_reader.symbolic.signal import Array, Shape, Signal

# How far back the steps of one activation, or of one head, may meet.
MOST_STEPS = 64
NUMBERS = itertools.count()


@dataclass(frozen=True)
class Unknown:
    """A tensor that is no piecewise-linear function of the inputs, or not known to be one yet."""

    varies: bool
    shape: Shape | None = None
    element_type: int = 0


Value: TypeAlias = Array | Signal | Unknown


def varies(value: Value | None) -> bool:
    """Whether the value depends on the values of the graph's inputs."""
    return value.varies if isinstance(value, Unknown) else isinstance(value, Signal)


def element_type(value: Value) -> int:
    return (
        onnx.helper.np_dtype_to_tensor_dtype(value.dtype)
        if isinstance(value, np.ndarray)
        else value.element_type
    )


@dataclass(eq=False)
class Tensor:
    """A value with its history. A fault counts only if an output that is compiled has it in its history."""

    name: str
    value: Value
    node: onnx.NodeProto | None = None
    opset: int = 0
    # Forgotten for a constant, and for a signal that comes from a layer.
    operands: Sequence["Tensor | None"] = ()
    fault: RefusedError | None = None
    # Whether each element is a function of the operands' elements in its place.
    pointwise: bool = False
    # Set while the tensor is only known as a function of this one, element by element.
    source: "Tensor | None" = None
    # Whether a trained layer lies before it.
    trained: bool = False
    # The length of the history that is kept.
    depth: int = 0
    number: int = field(default_factory=lambda: next(NUMBERS))

    @property
    def operator(self) -> str:
        return self.node.op_type if self.node else "Input"

    @property
    def origin(self) -> Origin:
        return Origin(self.operator, str(self.node.name if self.node and self.node.name else self.name))

    @property
    def symbol(self) -> str:
        """A name that is unique, also across the branches of a graph."""
        return f"tensor {self.number}"

    @property
    def unknown(self) -> bool:
        return isinstance(self.value, Unknown)

    @property
    def parents(self) -> list["Tensor"]:
        """The operands that are no constants."""
        return [x for x in self.operands if x and not isinstance(x.value, np.ndarray)]

    @property
    def constants(self) -> list[Array]:
        return [x.value for x in self.operands if x and isinstance(x.value, np.ndarray)]


def history(
    ends: Iterable[Tensor],
    through: Callable[[Tensor], object],
    reads: Callable[[Tensor], list[Tensor]] = lambda tensor: tensor.parents,
) -> tuple[list[Tensor], list[Tensor]]:
    """Going back from `ends`: the tensors that were passed `through`, and the others. Earliest first."""
    passed: dict[Tensor, bool] = {}
    waiting = list(ends)
    while waiting:
        tensor = waiting.pop()
        if tensor not in passed:
            passed[tensor] = bool(through(tensor))
            waiting += reads(tensor) if passed[tensor] else []
    ordered = sorted(passed, key=lambda tensor: tensor.number)
    return [x for x in ordered if passed[x]], [x for x in ordered if not passed[x]]


def common_source(tensors: Iterable[Tensor], through: Callable[[Tensor], object]) -> Tensor | None:
    """The latest tensor from which all of these follow, by steps that may be passed `through`."""
    front = set(tensors)
    for _ in range(MOST_STEPS):
        if len(front) < 2:
            return next(iter(front), None)
        latest = max(front, key=lambda tensor: tensor.number)
        if not (latest.parents and through(latest)):
            break
        front = front - {latest} | set(latest.parents)
    return None
