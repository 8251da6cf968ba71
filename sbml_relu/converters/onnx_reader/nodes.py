"""The results of one node, and the limit on the work that all of them may take."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import onnx

from sbml_relu.converters.onnx_reader import refusals
from sbml_relu.converters.onnx_reader.call import Call
from sbml_relu.converters.onnx_reader.folding import fold
from sbml_relu.converters.onnx_reader.operators.table import OPERATORS, Constants, Operator
from sbml_relu.converters.onnx_reader.refusals import NonlinearError, RefusedError
from sbml_relu.converters.onnx_reader.symbolic.signal import Signal
from sbml_relu.converters.onnx_reader.symbolic.units import Units, require_elements
from sbml_relu.converters.onnx_reader.tensors import EPSILON, INTEGERS, type_name
from sbml_relu.converters.onnx_reader.values import Tensor, Value, element_type, varies
from sbml_relu.errors import InputError
from sbml_relu.support import limits

# All tensors together may hold this many times the numbers that the largest one may.
_TOTAL_SIGNALS = 20
_TOTAL_CONSTANTS = 4
# What a pass over a tensor costs, as a share of making it.
_READING = 0.2


class Budget:
    """Bounds the time and memory that a small file can ask for with many large steps.

    As it sees every signal, it also knows `epsilon`, that of the narrowest float type which one has had.
    """

    def __init__(self, max_entries: int) -> None:
        self.max_entries = max_entries
        self.epsilon = min(EPSILON.values())
        self._signal_room: float = _TOTAL_SIGNALS * max(max_entries, limits.PRODUCT_ENTRIES)
        self._constant_room: float = _TOTAL_CONSTANTS * limits.TENSOR_ELEMENTS

    def spent_on(self, value: Value, share: float = 1) -> Value:
        if isinstance(value, Signal):
            self.epsilon = max(self.epsilon, EPSILON.get(value.element_type, 0))
            self._signal_room -= share * (value.stored + value.weights.nnz + _READING * value.size)
        elif isinstance(value, np.ndarray):
            self._constant_room -= share * value.size
        if min(self._signal_room, self._constant_room) < 0:
            raise InputError(
                "The graph takes too many steps on large tensors: together they exceed the limit of "
                f"{_TOTAL_SIGNALS} times --max-entries for signals, or of "
                f"{_TOTAL_CONSTANTS * limits.TENSOR_ELEMENTS:,} elements for constants. "
                "Use a smaller network."
            )
        return value


def with_stand_in(node: onnx.NodeProto, operands: list[Tensor | None]) -> list[Tensor | None]:
    """The operands, with a constant for one of which only the shape or type is read, whatever its faults."""
    place = OPERATORS[node.op_type].measures if node.op_type in OPERATORS else None
    measured = operands[place] if place is not None and place < len(operands) else None
    if place is None or not measured or not varies(measured.value):
        return operands
    shape = () if node.op_type == "CastLike" else measured.value.shape
    if shape is None or element_type(measured.value) not in onnx.helper.get_all_tensor_dtypes():
        return operands
    zero = np.zeros((), onnx.helper.tensor_dtype_to_np_dtype(element_type(measured.value)))
    require_elements(shape)
    return [*operands[:place], Tensor(measured.name, np.broadcast_to(zero, shape)), *operands[place + 1 :]]


def computed(call: Call, budget: Budget) -> list[Value]:
    """The node's results, as constants or signals."""
    operator = OPERATORS.get(call.node.op_type)
    for place, operand in enumerate(call.operands):
        if operand is not None and not (operator and operator.measures == place):
            budget.spent_on(operand, _READING)
    results = _applied(call, operator, budget.max_entries)
    if any(call.used[len(results) :]):
        raise RefusedError(
            "has a further output in use (indices, a mask or statistics) that is not continuous "
            "and piecewise linear. Export the network without that output."
        )
    return [budget.spent_on(value) for value in results]


def _applied(call: Call, operator: Operator | None, max_entries: int) -> Sequence[Value]:
    if not any(map(varies, call.operands)):
        # ONNX's evaluator overlooks the axis of opset 6's broadcasting.
        if operator is None or (operator.constants is Constants.EVALUATOR and not call.aligns_at_axis):
            return fold(call)
        if operator.constants is not Constants.HANDLER:
            return _folded_as_signal(call, operator, max_entries)
    if operator is None:
        raise NonlinearError(refusals.unsupported(call.node.op_type))
    results = _listed(operator.handler(call))
    for signal in call.operands:
        if isinstance(signal, Signal) and signal.element_type in INTEGERS - operator.integers:
            raise RefusedError(
                f"computes in {type_name(signal.element_type)}, which rounds or wraps around. "
                "Export the network with float inputs, or cast them to float first."
            )
    return results


def _folded_as_signal(call: Call, operator: Operator, max_entries: int) -> list[Value]:
    first = call.constant(0)
    if first.dtype.kind != "f":
        raise ValueError(f"it is not defined for constants of type {first.dtype}")
    signal = Signal.of_constant(Units(0, 1, max_entries), first)
    results = _listed(operator.handler(replace(call, operands=[signal, *call.operands[1:]])))
    return [x.offset.reshape(x.shape).astype(first.dtype) for x in results if isinstance(x, Signal)]


def _listed(results: Value | Sequence[Value]) -> Sequence[Value]:
    return results if isinstance(results, Sequence) else [results]
