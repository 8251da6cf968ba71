"""The structure of an ONNX graph: its inputs, and the order in which its nodes can be evaluated."""

import math
from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass

import onnx

from sbml_relu.converters.onnx_reader.symbolic.signal import Shape
from sbml_relu.converters.onnx_reader.tensors import EPSILON, INTEGERS, type_name
from sbml_relu.errors import InputError


@dataclass(frozen=True)
class GraphInput:
    """An input. A length that the file leaves open is 1 at first, and `open_axes` has its symbol by its axis.

    `fault` says why the input cannot be one of the network's, and `read` whether any output needs it.
    """

    name: str
    shape: Shape
    element_type: int
    open_axes: dict[int, str]
    read: bool
    fault: str = ""

    def width(self, batch: int) -> int:
        """How many of the network's inputs it holds. One that nothing reads need not be part of the batch."""
        if self.fault:
            return 0
        return math.prod(self.shape) // (batch if self.shape[:1] == (batch,) else 1)


def graph_inputs(graph: onnx.GraphProto) -> list[GraphInput]:
    """The inputs that have no stored value."""
    stored = stored_tensors(graph)
    declared = [value for value in graph.input if value.name not in stored]
    if not declared or not graph.output:
        missing = "outputs" if declared else "inputs"
        raise InputError(f"The graph has no {missing}. Export the network with its inputs and outputs.")
    names = {value.name for value in declared}
    if len(names) < len(declared):
        raise InputError("Two of the graph's inputs have the same name. Export the model again.")
    read = {output.name for output in graph.output}
    read.update(name for node in needed_nodes(graph, [*read], names | stored.keys()) for name in reads(node))
    return [_graph_input(value, value.name in read) for value in declared]


def _graph_input(value: onnx.ValueInfoProto, read: bool) -> GraphInput:
    tensor, fault = value.type.tensor_type, ""
    # Some exporters write an open batch size as 0.
    empty = any(axis.HasField("dim_value") and axis.dim_value == 0 for axis in tensor.shape.dim[1:])
    if tensor.elem_type not in EPSILON and tensor.elem_type not in INTEGERS:
        kind = type_name(tensor.elem_type) if value.type.HasField("tensor_type") else "no plain tensor"
        fault = f"is {kind}, but concentrations stand for real numbers. Export the network with float inputs."
    elif empty or not tensor.HasField("shape"):
        lacking = "elements" if empty else "shape"
        fault = f"has no {lacking}. Export the network with an example input or an input signature."
    if read and (empty or not tensor.HasField("shape")):
        raise InputError(f"The input {value.name!r} {fault}")
    axes = list(tensor.shape.dim)
    open_axes = {number: axis.dim_param for number, axis in enumerate(axes) if axis.dim_value <= 0}
    shape = tuple(max(axis.dim_value, 1) for axis in axes)
    return GraphInput(value.name, shape, tensor.elem_type, open_axes, read, fault)


def stored_tensors(graph: onnx.GraphProto) -> dict[str, onnx.TensorProto | onnx.SparseTensorProto]:
    dense = {tensor.name: tensor for tensor in graph.initializer}
    return {**dense, **{tensor.values.name: tensor for tensor in graph.sparse_initializer}}


def domain_of(item: onnx.NodeProto | onnx.OperatorSetIdProto) -> str:
    return "" if item.domain == "ai.onnx" else item.domain


def opsets_of(model: onnx.ModelProto) -> dict[str, int]:
    """A model without plain nodes need not import their domain, but compound nodes are spelt with them."""
    implied = {"": 13} if all(map(domain_of, model.graph.node)) else {}
    return implied | {domain_of(opset): opset.version for opset in model.opset_import}


def subgraphs(node: onnx.NodeProto) -> Iterator[onnx.GraphProto]:
    for attribute in node.attribute:
        if attribute.HasField("g"):
            yield attribute.g
        yield from attribute.graphs


def all_nodes(nodes: Iterable[onnx.NodeProto]) -> Iterator[onnx.NodeProto]:
    """These nodes and those of their subgraphs."""
    for node in nodes:
        yield node
        for graph in subgraphs(node):
            yield from all_nodes(graph.node)


def reads(node: onnx.NodeProto) -> list[str]:
    """The tensors that a node reads, with those that its subgraphs take from outside."""
    names = [name for name in node.input if name]
    for graph in subgraphs(node):
        own = {*stored_tensors(graph), *(value.name for value in graph.input)}
        own.update(name for inner in graph.node for name in inner.output)
        used = [*(name for inner in graph.node for name in reads(inner)), *(out.name for out in graph.output)]
        names += [name for name in used if name not in own]
    return names


def needed_nodes(
    graph: onnx.GraphProto, wanted: Iterable[str], given: Container[str]
) -> list[onnx.NodeProto]:
    """The nodes that `wanted` depends on, each after those it reads and otherwise in the file's order."""
    nodes = list(graph.node)
    maker: dict[str, int] = {}
    for number, node in enumerate(nodes):
        for name in filter(None, node.output):
            if name in maker or name in given:
                raise InputError(f"The tensor {name!r} is defined twice. Export the model again.")
            maker[name] = number

    def makers(names: Iterable[str]) -> list[int]:
        missing = [name for name in names if name not in maker and name not in given]
        if missing:
            raise InputError(f"The tensor {missing[0]!r} is used but never defined. Export the model again.")
        return sorted({maker[name] for name in names if name in maker})

    needs: dict[int, list[int]] = {}
    waiting = makers(list(wanted))
    while waiting:
        number = waiting.pop()
        if number not in needs:
            needs[number] = makers(reads(nodes[number]))
            waiting += needs[number]
    return [nodes[number] for number in _in_order(needs)]


def _in_order(needs: dict[int, list[int]]) -> Iterable[int]:
    done: dict[int, None] = {}
    entered = set()
    waiting = sorted(needs, reverse=True)
    while waiting:
        number = waiting[-1]
        unmet = [needed for needed in needs[number] if needed not in done]
        if not unmet:
            done[waiting.pop()] = None
        elif number in entered:
            raise InputError("The graph's nodes form a cycle. Export the model again.")
        else:
            entered.add(number)
            waiting += reversed(unmet)
    return done
