"""Symbolic evaluation of a graph, node by node."""

import functools
from collections import ChainMap, Counter
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace

import numpy as np
import onnx
from numpy.typing import ArrayLike

from sbml_relu.converters.onnx_reader.call import Call
from sbml_relu.converters.onnx_reader.compounds import spelt_out
from sbml_relu.converters.onnx_reader.curves import Curve, Replacement
from sbml_relu.converters.onnx_reader.graph import (
    GraphInput,
    domain_of,
    needed_nodes,
    opsets_of,
    reads,
    stored_tensors,
    subgraphs,
)
from sbml_relu.converters.onnx_reader.masks import as_where
from sbml_relu.converters.onnx_reader.nodes import Budget, computed, with_stand_in
from sbml_relu.converters.onnx_reader.operators.table import HEADS, LAYERS, OPERATORS, READ_OUT
from sbml_relu.converters.onnx_reader.refusals import (
    MALFORMED,
    MalformedError,
    NonlinearError,
    RefusedError,
    UnknownOperandError,
)
from sbml_relu.converters.onnx_reader.schemas import checked_version, inferred
from sbml_relu.converters.onnx_reader.spellings import (
    before_any_abs,
    is_weighting,
    pointwise_result,
    source_of,
)
from sbml_relu.converters.onnx_reader.symbolic.reach import Reach
from sbml_relu.converters.onnx_reader.symbolic.signal import Signal
from sbml_relu.converters.onnx_reader.symbolic.units import Units, require_elements
from sbml_relu.converters.onnx_reader.tensors import to_array
from sbml_relu.converters.onnx_reader.values import (
    MOST_STEPS,
    NUMBERS,
    Tensor,
    Unknown,
    Value,
    varies,
)
from sbml_relu.core.interface import Interface
from sbml_relu.errors import InputError

Scope = ChainMap[str, Tensor]


@dataclass(frozen=True)
class Options:
    """What the caller asked for. `approximated` names outputs that are compiled to their end."""

    max_entries: int
    tolerance: float | None = None
    input_range: ArrayLike | None = None
    approximated: Collection[str] = ()


class Evaluation:
    """Evaluates a model for one row of a batch. A node that cannot be compiled gives unknown tensors."""

    def __init__(
        self, model: onnx.ModelProto, inputs: Sequence[GraphInput], batch: int, options: Options
    ) -> None:
        self.units = Units(sum(tensor.width(batch) for tensor in inputs), batch, options.max_entries)
        self.budget = Budget(options.max_entries)
        self.replacements: list[Replacement] = []
        # A limit is reported only if nothing makes the network unfit at any size, so the search goes on.
        self.failure = ""
        self._options = options
        self._opsets = opsets_of(model)
        # Only what lies before a layer is approximated. The rest is a head, which is dropped without error.
        self._before_layers = set(options.approximated)
        self._copies: Counter[str] = Counter()
        given, start = {}, 0
        for tensor in inputs:
            start += tensor.width(batch)
            if tensor.fault or not tensor.read:
                unknown = Unknown(True, tensor.shape, tensor.element_type)
                given[tensor.name] = Tensor(tensor.name, unknown, fault=RefusedError(tensor.fault))
            else:
                require_elements(tensor.shape, f"The input {tensor.name!r}")
                values = np.arange(start - tensor.width(batch), start)
                signal = Signal.of_values(self.units, tensor.shape, values, tensor.element_type)
                given[tensor.name] = Tensor(tensor.name, self.budget.spent_on(signal))
        self.outputs = self._evaluate(model.graph, ChainMap(given))
        for output in self.outputs:
            self._settle(output)

    @functools.cached_property
    def reach(self) -> Reach:
        interface = Interface(("",) * self.units.n_inputs, ())
        if self._options.input_range is not None:
            interface = interface.with_range(self._options.input_range)
        # A model file keeps 15 digits of the range, and reading with those must give the same pieces.
        low, high = (np.array([float(f"{end:.15g}") for end in ends]) for ends in interface.bounds)
        return Reach(self.units, low, high)

    def _evaluate(self, graph: onnx.GraphProto, outer: Scope) -> list[Tensor]:
        wanted = [output.name for output in graph.output]
        stored = stored_tensors(graph)
        nodes = [
            step
            for node in needed_nodes(graph, wanted, stored.keys() | outer.keys())
            for step in spelt_out(node)
        ]
        unread = Counter([*wanted, *(name for node in nodes for name in reads(node))])
        self._plan(nodes, wanted)
        own = {
            name: Tensor(name, self.budget.spent_on(to_array(stored[name])))
            for name in unread
            if name in stored
        }
        scope = outer.new_child(own)
        for node in nodes:
            used = [unread[name] > 0 for name in node.output]
            for name, tensor in zip(node.output, self._results(node, used, scope), strict=False):
                if unread[name]:
                    own[name] = tensor
            for name in reads(node):
                unread[name] -= 1
                if not unread[name]:
                    own.pop(name, None)
        return [scope[name] for name in wanted]

    def _plan(self, nodes: Sequence[onnx.NodeProto], wanted: Sequence[str]) -> None:
        """Find what lies before a layer, and about how many times each tensor will be written out."""
        self._copies.update(wanted)
        for node in reversed(nodes):
            operator = OPERATORS.get(node.op_type)
            for name in set(filter(None, node.input)):
                self._copies[name] += operator.copies if operator else node.op_type not in HEADS
            if node.op_type not in (*READ_OUT, "If") or self._before_layers.intersection(node.output):
                self._before_layers.update(reads(node))
                self._before_layers.update(
                    output.name for graph in subgraphs(node) for output in graph.output
                )

    def _results(self, node: onnx.NodeProto, used: list[bool], scope: Scope) -> Sequence[Tensor]:
        operands = with_stand_in(node, [scope[name] if name else None for name in node.input])
        known = [*filter(None, operands), *(scope[name] for name in reads(node) if name not in node.input)]
        opset = self._opsets.get(domain_of(node), 0)
        first = Tensor("", Unknown(any(varies(x.value) for x in known)), node, opset, operands)
        first.trained = node.op_type in LAYERS or any(x.trained for x in known)
        first.depth = 1 + max((x.depth for x in known), default=0)
        values: Sequence[Value] = []
        with self._blaming(first):
            first.opset = max(opset, checked_version(node, self._opsets))
            if node.op_type == "If":
                # Exporters test shapes in this way; the condition must be constant.
                call = self._call(first, used)
                branch = call.required("then_branch" if call.constant(0).item() else "else_branch")
                if len(branch.output) != len(node.output):
                    raise ValueError("a branch has another number of outputs")
                # Outside the branch, a signal goes by the name that the If gives it.
                pairs = zip(self._evaluate(branch, scope), node.output, strict=True)
                return [x if x.unknown else replace(x, name=name, number=next(NUMBERS)) for x, name in pairs]
            if unmasked := as_where(first):
                steps, inner = unmasked[0], ChainMap(unmasked[1])
                for step in steps:
                    (inner[step.output[0]],) = self._results(step, [True], inner)
                return [inner[node.output[0]]]
            values = self._values(first, used)
        if not values:
            # Whatever kept the node from reading its operands, their faults are listed too.
            for operand in () if first.source else first.parents:
                self._settle(operand)
            values = [first.value] * len(node.output)
            if not first.pointwise and not isinstance(first.fault, MalformedError):
                values = inferred(node, first.opset, self._call(first).operands, varies(first.value))
        results = [replace(first, name=name, number=next(NUMBERS)) for name in node.output]
        for tensor, value in zip(results, values, strict=False):
            self._assign(tensor, value)
            # Nothing looks for an activation or a head beyond these, so the earlier values can be let go.
            far = node.op_type not in READ_OUT or tensor.depth > MOST_STEPS
            if isinstance(value, np.ndarray) or (isinstance(value, Signal) and far):
                tensor.operands, tensor.depth = (), 0
        return results

    def _values(self, tensor: Tensor, used: list[bool]) -> Sequence[Value]:
        """The node's results. There are none yet if they are a function of one value that may go on."""
        call = self._call(tensor, used)
        result = pointwise_result(call) if varies(tensor.value) and not any(used[1:]) else None
        source = None
        if result:
            tensor.pointwise, tensor.value = True, result
            source = source_of(tensor)
        if source:
            self._settle(source)
        if source and any(x.source and x is not source for x in tensor.parents):
            tensor.source = source
            return []
        for operand in tensor.parents:
            self._settle(operand)
        try:
            return computed(self._call(tensor, used), self.budget)
        except NonlinearError:
            if not source:
                raise
        tensor.source = before_any_abs(source)
        return []

    def _settle(self, tensor: Tensor) -> None:
        """Compile a function of one value, now that it is read as a whole."""
        if not tensor.source or not tensor.unknown or tensor.fault:
            return
        with self._blaming(tensor):
            if is_weighting(tensor):
                self._settle(*tensor.parents)
                self._assign(tensor, *computed(self._call(tensor), self.budget))
                return
            curve = Curve(tensor)
            tolerance = self._options.tolerance if tensor.name in self._before_layers else None
            value, replacement = curve.compiled(tolerance, lambda: self.reach)
            self.replacements += [replacement] if replacement else []
            self.budget.epsilon = max(self.budget.epsilon, curve.epsilon)
            self._assign(tensor, self.budget.spent_on(value))

    def _call(self, tensor: Tensor, used: Sequence[bool] = (True,)) -> Call:
        assert tensor.node
        operands = [x.value if x else None for x in tensor.operands]
        if self.failure:
            operands = [
                Unknown(True, x.shape, x.element_type) if isinstance(x, Signal) else x for x in operands
            ]
        return Call(tensor.node, tensor.opset, operands, used)

    def _assign(self, tensor: Tensor, value: Value) -> None:
        if isinstance(value, Signal) and self._copies[tensor.name] > 1:
            value = value.shared(self._copies[tensor.name])
        tensor.value = value
        if isinstance(value, Signal):
            tensor.source = None

    @contextmanager
    def _blaming(self, tensor: Tensor) -> Iterator[None]:
        try:
            yield
        except UnknownOperandError:
            pass
        except RefusedError as error:
            tensor.fault = error.with_traceback(None)
        except InputError as error:
            self.failure = self.failure or str(error)
        except MALFORMED as error:
            tensor.fault = MalformedError(error)
