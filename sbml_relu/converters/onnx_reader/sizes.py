"""The lengths of the inputs: which is the batch, a shorter one for a large batch, and those left open."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np
import onnx
from onnx import numpy_helper

from sbml_relu.converters.onnx_reader.graph import GraphInput, all_nodes
from sbml_relu.converters.onnx_reader.tensors import to_array

# Up to this, a batch costs so little that the graph is read as it is.
_CHEAP_ROWS = 1024
_CHEAP_ELEMENTS = 100_000
_MOST_CANDIDATES = 32
# Where operators take a shape.
_SHAPE_PLACES = {"ConstantOfShape": 0, "Expand": 1, "Reshape": 1, "Resize": 3}


def possible_batch(inputs: Sequence[GraphInput]) -> int:
    """The leading length that all inputs share. A vector alone is one row of features."""
    shapes = [tensor.shape for tensor in inputs if tensor.read and not tensor.fault]
    leading = {shape[:1] or (1,) for shape in shapes}
    return leading.pop()[0] if len(leading) == 1 and any(len(shape) > 1 for shape in shapes) else 1


def _constants(graph: onnx.GraphProto) -> dict[str, onnx.TensorProto]:
    """The stored tensors and those of Constant nodes, which may be changed in place."""
    found = {tensor.name: tensor for tensor in graph.initializer}
    for node in graph.node:
        for attribute in node.attribute if node.op_type == "Constant" and node.output else ():
            if attribute.name == "value_ints":
                attribute.CopyFrom(
                    onnx.helper.make_attribute(
                        "value", numpy_helper.from_array(np.array(attribute.ints, np.int64))
                    )
                )
            if attribute.name == "value":
                found[node.output[0]] = attribute.t
    return found


def short_batch(model: onnx.ModelProto, inputs: Sequence[GraphInput], batch: int) -> int | None:
    """Rows that can stand for a large batch: more than any Slice counts, so that a cut still shows."""
    costly = batch > _CHEAP_ROWS or sum(math.prod(tensor.shape) for tensor in inputs) > _CHEAP_ELEMENTS
    if not costly or any(node.op_type == "If" for node in model.graph.node):
        return None
    constants = _constants(model.graph)
    counted = [2]
    # Back from each Slice, through whatever computes its bounds from constants.
    bounds: set[str] = set()
    for node in reversed(model.graph.node):
        if node.op_type == "Slice":
            counted += [number for attribute in node.attribute for number in attribute.ints]
            bounds.update(node.input[1:])
        elif bounds.intersection(node.output) and node.op_type not in ("Shape", "Size"):
            bounds.update(node.input)
    counted += [int(x) for name in bounds & constants.keys() for x in to_array(constants[name]).flat]
    rows = 1 + max(abs(number) for number in counted if abs(number) < batch or number == 2)
    return rows if 2 * rows < batch else None


def with_batch(
    model: onnx.ModelProto, inputs: Sequence[GraphInput], batch: int, rows: int
) -> tuple[onnx.ModelProto, list[GraphInput]]:
    """The model for fewer rows, as far as its constants show the batch. Reading it tells whether they did."""
    shorter = onnx.ModelProto()
    shorter.CopyFrom(model)
    nodes = shorter.graph.node
    shapes = {
        name
        for node in nodes
        if node.op_type in _SHAPE_PLACES
        for name in node.input[_SHAPE_PLACES[node.op_type] :][:1]
    }
    shapes |= {
        node.input[0]
        for node in nodes
        if node.op_type == "Concat" and node.input and shapes.intersection(node.output)
    }
    for name, tensor in _constants(shorter.graph).items():
        if name in shapes and len(tensor.dims) == 1:
            lengths = to_array(tensor).copy()
            # The first length that can hold the batch does, unless it is one that is left to be worked out.
            for axis in np.flatnonzero((lengths <= 0) | (lengths % batch == 0))[:1]:
                lengths[axis] = lengths[axis] // batch * rows if lengths[axis] > 0 else lengths[axis]
            tensor.CopyFrom(numpy_helper.from_array(lengths, tensor.name))
        elif (
            tensor.dims[:1] == [batch]
            and len(tensor.dims) > 1
            and ((numbers := to_array(tensor)) == numbers[0]).all()
        ):
            tensor.CopyFrom(numpy_helper.from_array(numbers[:rows], tensor.name))
    return shorter, [replace(x, shape=(rows, *x.shape[1:])) if x.shape[:1] == (batch,) else x for x in inputs]


def with_fixed_axes(
    model: onnx.ModelProto, inputs: Sequence[GraphInput], misfits: Callable[[Sequence[GraphInput]], int]
) -> list[GraphInput]:
    """The inputs, with each open length that the weights fix. `misfits` counts what goes wrong.

    Broadcasting lets a length of 1 pass for any other, so an axis is free only if a strange one fits too.
    """
    axes = _open_axes(inputs)
    if not axes:
        return list(inputs)
    lengths = set(_stored_lengths(model.graph)) - {0, 1}
    strange = next(length for length in range(2, len(lengths) + 3) if length not in lengths)
    at_one = misfits(inputs)
    fixed: dict[tuple[int, int], int] = {}
    for places in axes:
        rest = math.prod(inputs[places[0][0]].shape[1:])
        if not at_one and not misfits(_resized(inputs, dict.fromkeys(places, strange))):
            continue
        # A dense layer may read the axis flattened together with others.
        candidates = sorted({*lengths, *(length // rest for length in lengths if length % rest == 0)} - {1})
        tried = {
            n: misfits(_resized(inputs, dict.fromkeys(places, n))) for n in candidates[-_MOST_CANDIDATES:]
        }
        best = [length for length, count in tried.items() if count == min(at_one, *tried.values())]
        if len(best) == 1:
            fixed |= dict.fromkeys(places, best[0])
    resized = _resized(inputs, fixed)
    return resized if fixed and not misfits(resized) else list(inputs)


def _open_axes(inputs: Sequence[GraphInput]) -> list[list[tuple[int, int]]]:
    """The open axes but those of the batch, as numbers of input and axis, grouped by their symbol."""
    has_rows = any(len(tensor.shape) > 1 for tensor in inputs)
    groups: dict[object, list[tuple[int, int]]] = {}
    for number, tensor in enumerate(inputs):
        for axis, symbol in tensor.open_axes.items():
            if tensor.read and not tensor.fault and (axis or not has_rows):
                groups.setdefault(symbol if symbol not in ("", "?") else (number, axis), []).append(
                    (number, axis)
                )
    return list(groups.values())


def _resized(inputs: Sequence[GraphInput], lengths: dict[tuple[int, int], int]) -> list[GraphInput]:
    return [
        replace(x, shape=tuple(lengths.get((number, axis), length) for axis, length in enumerate(x.shape)))
        for number, x in enumerate(inputs)
    ]


def _stored_lengths(graph: onnx.GraphProto) -> Iterator[int]:
    for tensor in _constants(graph).values():
        yield from tensor.dims
    for node in all_nodes(graph.node):
        counts = {
            a.name: len(a.floats) or a.i for a in node.attribute if a.floats or a.name in ("group", "targets")
        }
        yield from counts.values()
        if "coefficients" in counts:
            yield counts["coefficients"] // (counts.get("targets") or counts.get("intercepts") or 1)
