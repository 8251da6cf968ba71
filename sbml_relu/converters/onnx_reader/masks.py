"""An assignment under a mask, such as `x[x < 0] *= 0.1`, as the Where that it amounts to.

Exporters list the masked places with NonZero, compute on a vector whose length depends on the input, and
scatter it back. The same steps on the whole tensor give the same values in those places.
"""

import numpy as np
import onnx

from sbml_relu.converters.onnx_reader.operators.pointwise import POINTWISE, RESHAPING
from sbml_relu.converters.onnx_reader.sessions import renamed
from sbml_relu.converters.onnx_reader.values import Tensor, element_type, history


def as_where(scatter: Tensor) -> tuple[list[onnx.NodeProto], dict[str, Tensor]] | None:
    """Nodes that give the same as a ScatterND under a mask, and the tensors that they read."""
    if not scatter.node or scatter.operator != "ScatterND" or len(scatter.operands) != 3:
        return None
    data, places, updates = scatter.operands
    mask = _mask(places)
    reduces = any(attribute.s != b"none" for attribute in scatter.node.attribute)
    if reduces or not (data and mask and updates) or data.value.shape != mask.value.shape:
        return None
    steps, leaves = history(
        [updates], lambda x: x.unknown and x.operator != "GatherND" and x.value.shape is None, _values_read
    )
    given, nodes = {x.symbol: x for x in (data, mask)}, []
    for leaf in leaves:
        if whole := _before_masking(leaf, mask):
            given[leaf.symbol] = whole
        else:
            return None
    for step in steps:
        assert step.node
        read = [x.symbol for x in _values_read(step)]
        if step.operator in RESHAPING or _takes_all(step):
            nodes.append(onnx.helper.make_node("Identity", read, [step.symbol]))
        elif step.operator in POINTWISE and all(step.operands):
            nodes.append(renamed(step.node, read, [step.symbol]))
        else:
            return None
    where = onnx.helper.make_node(
        "Where", [mask.symbol, updates.symbol, data.symbol], scatter.node.output, scatter.node.name
    )
    return [*nodes, where], given


def _values_read(step: Tensor) -> list[Tensor]:
    """The other operands of these only say how long the vector is."""
    return [x for x in step.operands[: 1 if step.operator in (*RESHAPING, "Slice") else None] if x]


def _takes_all(step: Tensor) -> bool:
    """A Slice from the start must take all, or the updates would not fit the places."""
    start = step.operands[1] if step.operator == "Slice" and len(step.operands) in (3, 4) else None
    return bool(start and isinstance(start.value, np.ndarray) and not start.value.any())


def _before_masking(tensor: Tensor, mask: Tensor) -> Tensor | None:
    """A single number, or the tensor from which this one was picked by the same mask."""
    if isinstance(tensor.value, np.ndarray):
        return Tensor(tensor.name, tensor.value.reshape(())) if tensor.value.size == 1 else None
    if tensor.operator != "GatherND" or len(tensor.operands) != 2 or not tensor.node:
        return None
    whole, places = tensor.operands
    plain = not any(attribute.i for attribute in tensor.node.attribute)
    fits = plain and whole and whole.value.shape == mask.value.shape and _alike(_mask(places), mask)
    return whole if fits else None


def _mask(places: Tensor | None) -> Tensor | None:
    """The truth values of a known shape whose places these are."""
    if not (places and places.node and places.operator == "Transpose" and len(places.parents) == 1):
        return None
    (found,) = places.parents
    if (
        found.operator != "NonZero"
        or not found.parents
        or any(a.ints != [1, 0] for a in places.node.attribute)
    ):
        return None
    mask = found.parents[0]
    while mask.operator in RESHAPING and mask.parents and mask.parents[0].value.shape == mask.value.shape:
        mask = mask.parents[0]
    truths = mask.unknown and element_type(mask.value) == onnx.TensorProto.BOOL
    return mask if truths and mask.value.shape is not None else None


def _alike(one: Tensor | None, other: Tensor | None, depth: int = 4) -> bool:
    """Whether they are the same tensor, or made in the same few steps from the same."""
    if one is other or not (one and other):
        return one is other
    if isinstance(one.value, np.ndarray) and isinstance(other.value, np.ndarray):
        return np.array_equal(one.value, other.value)
    if not (depth and one.pointwise and one.node and other.node and one.parents):
        return False
    made = [(x.op_type, list(x.attribute), len(x.input)) for x in (one.node, other.node)]
    pairs = zip(one.operands, other.operands, strict=False)
    return made[0] == made[1] and bool(other.parents) and all(_alike(a, b, depth - 1) for a, b in pairs)
