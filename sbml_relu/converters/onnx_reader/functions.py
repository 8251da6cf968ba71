"""Inlining of a model's local functions.

ONNX's own inliner is not used: it drops the default values of a function's attributes.
"""

import copy
import itertools
from collections.abc import Iterator, Mapping

import onnx

from sbml_relu.converters.onnx_reader.graph import all_nodes, domain_of, subgraphs
from sbml_relu.converters.onnx_reader.schemas import version_in
from sbml_relu.errors import InputError
from sbml_relu.support import limits

_REMEDY = "Export the network without local functions."


def inline_functions(model: onnx.ModelProto) -> None:
    """Replace each call by the function's nodes, unless that makes the graph endless or enormous."""
    inliner = _Inliner(model)
    count, size = inliner.extent(model.graph, 0)
    if count > limits.GRAPH_NODES or size > limits.FILE_BYTES:
        raise InputError(
            f"The graph has {count:,} nodes and its functions expand to {size:,} bytes; the limits are "
            f"{limits.GRAPH_NODES:,} and {limits.FILE_BYTES:,}. Use a smaller network."
        )
    if model.functions:
        inliner.inline(model.graph, 0)
        del model.functions[:]


class _Inliner:
    def __init__(self, model: onnx.ModelProto) -> None:
        self._model = model
        self._functions = {(f.domain, f.name, f.overload): f for f in model.functions}
        self._extents: dict[int, tuple[int, int]] = {}
        self._calls = itertools.count()
        self._room = limits.FILE_BYTES

    def _callee(self, node: onnx.NodeProto, depth: int) -> onnx.FunctionProto | None:
        if depth > limits.NESTING:
            raise InputError(
                f"The model's functions call themselves, or nest more than {limits.NESTING} deep. {_REMEDY}"
            )
        return self._functions.get((node.domain, node.op_type, node.overload))

    def extent(self, body: onnx.GraphProto | onnx.FunctionProto, depth: int) -> tuple[int, int]:
        """The number of nodes after inlining, and the bytes that it adds."""
        count = size = 0
        for node in all_nodes(body.node):
            count += 1
            if function := self._callee(node, depth):
                if id(function) not in self._extents:
                    inner_count, inner_size = self.extent(function, depth + 1)
                    self._extents[id(function)] = inner_count, inner_size + function.ByteSize()
                count += self._extents[id(function)][0]
                size += self._extents[id(function)][1]
        return count, size

    def inline(self, graph: onnx.GraphProto, depth: int) -> None:
        nodes = [inner for node in graph.node for inner in self._expanded(copy.deepcopy(node), depth)]
        del graph.node[:]
        graph.node.extend(nodes)

    def _expanded(self, call: onnx.NodeProto, depth: int) -> Iterator[onnx.NodeProto]:
        function = self._callee(call, depth)
        if function is None:
            for graph in subgraphs(call):
                self.inline(graph, depth + 1)
            yield call
            return
        if len(call.input) > len(function.input) or len(call.output) > len(function.output):
            raise ValueError(f"a call of {function.name} has too many inputs or outputs")
        self._import_opsets(function)
        prefix = f"{call.name or function.name}#{next(self._calls)}/"
        names = {"": "", **dict(itertools.zip_longest(function.input, call.input, fillvalue=""))}
        attributes = {attribute.name: attribute for attribute in (*function.attribute_proto, *call.attribute)}
        for node in map(copy.deepcopy, function.node):
            self._bind(node, prefix, names, attributes)
            yield from self._expanded(node, depth + 1)
        for inner, outer in zip(function.output, call.output, strict=False):
            yield onnx.helper.make_node("Identity", [names.get(inner, prefix + inner)], [outer])

    def _bind(
        self,
        node: onnx.NodeProto,
        prefix: str,
        names: Mapping[str, str],
        attributes: Mapping[str, onnx.AttributeProto],
    ) -> None:
        """Give a node of a function's body the tensors and attributes of one call."""
        node.name = node.name and prefix + node.name
        for tensors in (node.input, node.output):
            tensors[:] = [names.get(name, prefix + name) for name in tensors]
        for graph in subgraphs(node):
            sparse = (tensor.values for tensor in graph.sparse_initializer)
            for item in (*graph.input, *graph.output, *graph.initializer, *sparse):
                item.name = names.get(item.name, prefix + item.name)
            for inner in graph.node:
                self._bind(inner, prefix, names, attributes)
        for attribute in [attribute for attribute in node.attribute if attribute.ref_attr_name]:
            name, given = attribute.name, attributes.get(attribute.ref_attr_name)
            if given is None:
                node.attribute.remove(attribute)
                continue
            # Attributes may be large tensors, and graphs with calls that `extent` counted only once.
            self._room -= given.ByteSize()
            if self._room < 0 or given.HasField("g") or given.graphs:
                raise InputError(f"The model's functions pass on graphs or very large tensors. {_REMEDY}")
            attribute.CopyFrom(given)
            attribute.name = name

    def _import_opsets(self, function: onnx.FunctionProto) -> None:
        """Make sure that the function's nodes mean the same under the model's opsets."""
        ours = {domain_of(opset): opset.version for opset in self._model.opset_import}
        theirs = {domain_of(opset): opset.version for opset in function.opset_import}
        self._model.opset_import.extend(
            opset for opset in function.opset_import if domain_of(opset) not in ours
        )
        for node in all_nodes(function.node):
            opsets = [side[domain_of(node)] for side in (ours, theirs) if domain_of(node) in side]
            if len({version_in(node, opset) for opset in opsets}) > 1:
                raise InputError(
                    f"The function {function.name} and the model use different versions of {node.op_type}. "
                    f"{_REMEDY}"
                )
