"""Which steps of a graph make up one activation, that is, one function of one value.

A tensor that follows from a single one, element by element, is left open until something else reads it.
Only then is the whole function known, which may be continuous although its steps are not.
"""

import itertools
from dataclasses import replace

import numpy as np
from onnx import TensorProto

from sbml_relu.converters.onnx_reader.call import Call
from sbml_relu.converters.onnx_reader.operators.pointwise import (
    CURVED,
    LOGICAL,
    POINTWISE,
    RESHAPING,
    WHOLE,
)
from sbml_relu.converters.onnx_reader.operators.table import OPERATORS
from sbml_relu.converters.onnx_reader.symbolic.units import require_elements
from sbml_relu.converters.onnx_reader.tensors import EPSILON, WIDE_INTEGERS
from sbml_relu.converters.onnx_reader.values import (
    MOST_STEPS,
    Tensor,
    Unknown,
    common_source,
    element_type,
    varies,
)


def pointwise_result(call: Call) -> Unknown | None:
    """The shape and type of the node's result, if `POINTWISE` says what the node does to each element."""
    operator, operands = call.node.op_type, [x for x in call.operands if x is not None]
    if operator not in POINTWISE or call.aligns_at_axis or (operator == "PRelu" and call.opset < 7):
        return None
    kinds = [element_type(x) for x in operands]
    kind = {"Cast": call.attribute("to"), "CastLike": kinds[-1], "Where": kinds[-1]}.get(operator, kinds[0])
    if operator in LOGICAL:
        kind = TensorProto.BOOL
    elif operator.startswith("Cast"):
        if not (
            kind in EPSILON
            or kinds[0] in (kind, TensorProto.BOOL)
            or call.attribute("to") == TensorProto.BOOL
        ):
            return None
    elif not (
        kind in EPSILON or operator in (*RESHAPING, "Where") or (kind in WIDE_INTEGERS and operator in WHOLE)
    ):
        return None
    if TensorProto.STRING in (kind, *kinds):
        return None
    shapes = [x.shape for x in operands if x.shape is not None]
    if operator in RESHAPING:
        return _broadcast_only(call)
    return Unknown(True, np.broadcast_shapes(*shapes) if len(shapes) == len(operands) else None, kind)


def _broadcast_only(call: Call) -> Unknown | None:
    """The result of a change of shape, if each element still meets the same constants."""
    x, *rest = call.operands
    if (
        x is None
        or x.shape is None
        or not all(other is None or isinstance(other, np.ndarray) for other in rest)
    ):
        return None
    if call.node.op_type == "Expand":
        return Unknown(
            True, np.broadcast_shapes(x.shape, tuple(call.required_integers("shape", 1))), element_type(x)
        )
    require_elements(x.shape)
    result = OPERATORS[call.node.op_type].handler(
        replace(call, operands=[np.broadcast_to(False, x.shape), *rest])
    )
    assert isinstance(result, np.ndarray)
    before, after = (
        [*itertools.dropwhile(lambda length: length == 1, shape)] for shape in (x.shape, result.shape)
    )
    return Unknown(True, result.shape, element_type(x)) if before == after else None


def source_of(tensor: Tensor) -> Tensor | None:
    """The one tensor of which this is a function, element by element."""
    if not all(varies(x.value) for x in tensor.parents):
        return None
    near = (x.source if x.source and x.depth - x.source.depth < MOST_STEPS else x for x in tensor.parents)
    return common_source(near, lambda x: x.pointwise)


def before_any_abs(source: Tensor) -> Tensor:
    """An Abs counts as part of a function such as log(1 + |x|): bounds on its units miss its sign."""
    step = source
    while step.operator in ("Abs", "Add", "Mul") and step.pointwise and len(step.parents) == 1:
        if step.operator == "Abs" and not step.parents[0].unknown:
            return step.parents[0]
        step = step.parents[0]
    return source


def is_weighting(tensor: Tensor) -> bool:
    """Whether the last step applies weights to an activation, rather than being a part of it.

    Weights differ between elements, or shrink a whole activation, which would take the tolerance its meaning.
    """
    if tensor.operator not in ("Add", "Sub", "Mul", "Div") or len(tensor.constants) != 1:
        return False
    if tensor.operator == "Div" and tensor.operands[1] in tensor.parents:
        return False
    numbers = tensor.constants[0].astype(np.float64)
    factors = {"Mul": np.abs(numbers), "Div": 1 / np.abs(numbers)}.get(tensor.operator, np.ones(()))
    shrinks = tensor.parents[0].operator in CURVED and (factors < 1).any()
    return bool(shrinks or len(np.unique(numbers)) != 1 or not np.isfinite(numbers + factors).all())
