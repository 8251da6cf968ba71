"""Symbolic evaluation of a graph, node by node."""

import math
from collections import ChainMap, Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import onnx

from sbml_relu.converters.onnx_reader import refusals
from sbml_relu.converters.onnx_reader.call import Call, origin_of
from sbml_relu.converters.onnx_reader.folding import fold
from sbml_relu.converters.onnx_reader.graph import GraphInput, domain_of, needed_nodes, reads, stored_tensors
from sbml_relu.converters.onnx_reader.operators.table import OPERATORS, Constants, Operator
from sbml_relu.converters.onnx_reader.refusals import HiddenHeadError, RefusedError, UnknownOperandError
from sbml_relu.converters.onnx_reader.schemas import checked_version
from sbml_relu.converters.onnx_reader.symbolic.signal import Signal
from sbml_relu.converters.onnx_reader.symbolic.units import Units
from sbml_relu.converters.onnx_reader.tensors import EPSILON, INTEGERS, to_array, type_name
from sbml_relu.converters.onnx_reader.values import Origin, Unknown, Value, head_of, varies
from sbml_relu.errors import InputError
from sbml_relu.support import limits

# What NumPy, SciPy and protobuf raise when the shapes, types or attributes in a file make no sense.
MALFORMED = (ValueError, TypeError, LookupError, ArithmeticError, RuntimeError)
# All tensors together may hold this many times the numbers that the largest one may.
_TOTAL_SIGNALS = 20
_TOTAL_CONSTANTS = 4
# What a pass over a tensor costs, as a share of making it.
_READING = 0.2

Scope = ChainMap[str, Value]


class Evaluation:
    """Evaluates a model for one row of a batch. `outputs` raises if any node is refused."""

    def __init__(
        self, model: onnx.ModelProto, inputs: Sequence[GraphInput], batch: int, max_entries: int
    ) -> None:
        sizes = [math.prod(graph_input.shape) // batch for graph_input in inputs]
        self.units = Units(sum(sizes), batch, max_entries)
        self._graph = model.graph
        self._opsets = {domain_of(opset): opset.version for opset in model.opset_import}
        self._refused: dict[Origin, str] = {}
        # A limit is reported only if nothing makes the network unfit at any size, so the search goes on.
        self._failure = ""
        self._element_types: set[int] = set()
        self._signal_room: float = _TOTAL_SIGNALS * max(max_entries, limits.PRODUCT_ENTRIES)
        self._constant_room: float = _TOTAL_CONSTANTS * limits.TENSOR_ELEMENTS
        self._inputs: dict[str, Value] = {}
        for tensor, size, end in zip(inputs, sizes, np.cumsum(sizes), strict=True):
            values = np.arange(end - size, end)
            signal = Signal.of_values(self.units, tensor.shape, values, tensor.element_type)
            self._inputs[tensor.name] = self._counted(signal)
        if len(self._inputs) < len(inputs):
            raise InputError("Two of the graph's inputs have the same name. Export the model again.")

    @property
    def epsilon(self) -> float:
        """The machine epsilon of the narrowest float type that a signal has had."""
        return max(EPSILON.get(kind, min(EPSILON.values())) for kind in self._element_types)

    def outputs(self) -> list[Value]:
        values = self._evaluate(self._graph, ChainMap(self._inputs))
        if self._refused:
            raise refusals.refusal(self._refused)
        if self._failure:
            raise InputError(self._failure)
        return values

    def _evaluate(self, graph: onnx.GraphProto, outer: Scope) -> list[Value]:
        wanted = [output.name for output in graph.output]
        stored = stored_tensors(graph)
        nodes = needed_nodes(graph, wanted, stored.keys() | outer.keys())
        unread = Counter([*wanted, *(name for node in nodes for name in reads(node))])
        copies = _copies(nodes, wanted)
        own = {name: self._counted(to_array(stored[name])) for name in unread if name in stored}
        scope = outer.new_child(own)
        for node in nodes:
            operands = [scope[name] if name else None for name in node.input]
            if self._failure:
                operands = [x if x is None else Unknown(varies(x), head_of(x)) for x in operands]
            used = [unread[name] > 0 for name in node.output]
            call = Call(node, self._opsets.get(domain_of(node), 0), operands, used)
            for name, value in zip(node.output, self._results(call, scope), strict=False):
                if isinstance(value, Signal) and copies[name] > 1:
                    value = value.shared(copies[name])
                if unread[name]:
                    own[name] = value
            for name in reads(node):
                unread[name] -= 1
                if not unread[name]:
                    own.pop(name, None)
        return [scope[name] for name in wanted]

    def _counted(self, value: Value, share: float = 1) -> Value:
        """Bound the time and memory that a small file can ask for with many large steps."""
        if isinstance(value, Signal):
            self._element_types.add(value.element_type)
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

    def _results(self, call: Call, scope: Scope) -> Sequence[Value]:
        """The node's outputs; unknown ones, with the reason recorded, if it cannot be compiled."""
        origin = origin_of(call.node)
        operator = OPERATORS.get(call.node.op_type)
        heads = [head for head in map(head_of, call.operands) if head]
        hidden = not (operator and operator.after_head)
        try:
            for operand in call.operands:
                if operand is not None:
                    self._counted(operand, _READING)
            results = self._apply(call, operator, scope)
            if any(call.used[len(results) :]):
                raise RefusedError(
                    "has a further output in use (indices, a mask or statistics) that is not continuous "
                    "and piecewise linear. Export the network without that output."
                )
            return [self._counted(value) for value in results]
        except UnknownOperandError:
            pass
        except HiddenHeadError:
            hidden = True
        except RefusedError as error:
            self._refused[origin] = str(error)
        except InputError as error:
            self._failure = self._failure or str(error)
        except MALFORMED as error:
            self._refused[origin] = refusals.malformed(error)
        if hidden:
            for head in heads:
                self._refused.setdefault(head, refusals.hidden_head(head.operator))
        measured = operator.measures if operator else None
        looked_at = [name for place, name in enumerate(reads(call.node)) if place != measured]
        varying = any(varies(scope[name]) for name in looked_at)
        latest = heads[0] if heads and not hidden else origin if operator and operator.is_head else None
        return [Unknown(varying, latest if varying else None)] * len(call.node.output)

    def _apply(self, call: Call, operator: Operator | None, scope: Scope) -> Sequence[Value]:
        version = checked_version(call.node, self._opsets)
        if call.node.op_type == "If":
            # Exporters test shapes in this way; the condition must be constant.
            branch = call.required("then_branch" if call.constant(0).item() else "else_branch")
            return self._evaluate(branch, scope)
        if not any(map(varies, call.operands)):
            # ONNX's evaluator overlooks the axis of opset 6's broadcasting.
            if operator is None or (operator.constants is Constants.EVALUATOR and not call.aligns_at_axis):
                return fold(call, max(call.opset, version))
            if operator.constants is not Constants.HANDLER:
                return self._fold_as_signal(call, operator)
        if operator is None:
            raise RefusedError(refusals.unsupported(call.node.op_type))
        if any(map(head_of, call.operands)):
            return _listed((operator.after_head or operator.handler)(call))
        results = _listed(operator.handler(call))
        for signal in call.operands:
            if isinstance(signal, Signal) and signal.element_type in INTEGERS - operator.integers:
                raise RefusedError(
                    f"computes in {type_name(signal.element_type)}, which rounds or wraps around. "
                    "Export the network with float inputs, or cast them to float first."
                )
        return results

    def _fold_as_signal(self, call: Call, operator: Operator) -> list[Value]:
        first = call.constant(0)
        if first.dtype.kind != "f":
            raise ValueError(f"it is not defined for constants of type {first.dtype}")
        signal = Signal.of_constant(Units(0, 1, self.units.max_entries), first)
        results = _listed(operator.handler(replace(call, operands=[signal, *call.operands[1:]])))
        return [x.offset.reshape(x.shape).astype(first.dtype) for x in results if isinstance(x, Signal)]


def _listed(results: Value | Sequence[Value]) -> Sequence[Value]:
    return results if isinstance(results, Sequence) else [results]


def _copies(nodes: Sequence[onnx.NodeProto], wanted: Sequence[str]) -> Counter[str]:
    """About how many times the elements of each tensor will be written out."""
    copies = Counter(wanted)
    for node in nodes:
        operator = OPERATORS.get(node.op_type)
        for name in set(filter(None, node.input)):
            copies[name] += operator is None or operator.copies
    return copies
