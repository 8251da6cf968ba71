"""Nodes that read constants only, evaluated once their cost is known.

ONNX's evaluator goes first, as it survives a damaged node. The value is that of onnxruntime, where that has
a kernel for the node and its types.
The cost is bounded here and not by ONNX's shape inference, which aborts the process on some damaged nodes.
"""

import math
import warnings
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np
import onnx
from onnx import helper

from sbml_relu.converters.onnx_reader.call import Call
from sbml_relu.converters.onnx_reader.graph import domain_of
from sbml_relu.converters.onnx_reader.refusals import RefusedError, unsupported
from sbml_relu.converters.onnx_reader.sessions import (
    OLDEST_RUNTIME_OPSET,
    renamed,
    runtime_errors,
    session_of,
)
from sbml_relu.converters.onnx_reader.symbolic.signal import Array, Shape
from sbml_relu.converters.onnx_reader.symbolic.units import require_elements
from sbml_relu.converters.onnx_reader.values import element_type
from sbml_relu.errors import InputError

_STEPS = 2_000_000_000
# The evaluator runs these as Python loops, where a step takes this many times as long.
_LOOPED = ("Erf", "GatherElements", "GatherND", "Gelu", "ScatterElements", "ScatterND", "TopK", "Unique")
_LOOP_COST = 1000
# The evaluator gets these wrong, or orders them otherwise, for some attributes.
_MISREAD = ("LpNormalization", "TopK", "Unique")
_REMEDY = "Export the network with constant folding, so that the file stores the result."


def _shapes(call: Call) -> list[Shape]:
    return [call.constant(place).shape for place in range(len(call.operands)) if call.has(place)]


def _largest(call: Call) -> Shape:
    return max(_shapes(call), key=math.prod)


def _range(call: Call) -> list[int]:
    start, stop, step = (float(call.constant(place).item()) for place in range(3))
    return [math.ceil((stop - start) / step)]


def _padded(call: Call) -> list[int]:
    shape, pads = list(call.constant(0).shape), call.required_integers("pads", 1)
    axes = list(call.integers("axes", 3) or range(len(shape)))
    for axis, added in zip(axes * 2, pads, strict=True):
        shape[axis] += max(added, 0)
    return shape


def _gathered(call: Call) -> list[int]:
    shape = list(call.constant(0).shape)
    shape[call.axis(len(shape), 0)] = call.constant(1).size
    return shape


def _gathered_elements(call: Call) -> Shape:
    # The evaluator wraps a stray index around, one length at a time.
    data, indices = call.constant(0), call.constant(1)
    if (np.abs(indices.astype(float)) > data.shape[call.axis(data.ndim, 0)]).any():
        raise ValueError("an index is out of range")
    return _largest(call)


def _top(call: Call) -> Shape:
    shape = call.constant(0).shape
    count = call.constant(1).item() if call.has(1) else call.required("k")
    if not 0 <= count <= shape[call.axis(len(shape), -1)]:
        raise ValueError("k is out of range")
    return shape


def _matmul(call: Call) -> Shape:
    left, right = _shapes(call)
    return (*np.broadcast_shapes(left[:-2], right[:-2]), *left[-2:-1], *right[1:][-1:])


def _gemm(call: Call) -> Shape:
    (height, inner), (depth, width) = _shapes(call)[:2]
    result = (inner if call.attribute("transA") else height, depth if call.attribute("transB") else width)
    return np.broadcast_shapes(result, *_shapes(call)[2:])


def _scaled(call: Call) -> Shape:
    """The scale and zero point are spread over the tensor along an axis, or in blocks."""
    data, *parameters = _shapes(call)
    for shape in parameters:
        if math.prod(shape) > 1:
            lengths = data if len(shape) > 1 else [data[call.axis(len(data), 1)]]
            if any(ours > theirs for ours, theirs in zip(shape, lengths, strict=True)):
                raise ValueError("the scale does not fit the tensor")
    return max(data, (*parameters[0], call.attribute("block_size", 0)), key=math.prod)


# For each operator that is folded, lengths whose product its results do not exceed.
_BOUND_OF: dict[str, Callable[[Call], Sequence[int]]] = {
    """Abs Acos Acosh ArgMax ArgMin Asin Asinh Atan Atanh BitwiseNot Cast Ceil Celu Compress Cos
    Cosh CumSum DepthToSpace DynamicQuantizeLinear Elu Erf Exp EyeLike Floor Gelu HardSigmoid
    HardSwish IsInf IsNaN LeakyRelu Log LogSoftmax LpNormalization Mish Neg Not Reciprocal
    ReduceL1 ReduceL2 ReduceLogSum ReduceLogSumExp ReduceMax ReduceMean ReduceMin ReduceProd
    ReduceSum ReduceSumSquare Relu Round ScatterElements ScatterND Selu Shrink Sigmoid Sign Sin
    Sinh Slice Softmax Softplus Softsign SpaceToDepth Split Sqrt Tan Tanh ThresholdedRelu
    Transpose Trilu Unique""": _largest,
    """Add And BitShift BitwiseAnd BitwiseOr BitwiseXor Clip Div Equal Greater GreaterOrEqual Less LessOrEqual
    Max Mean Min Mod Mul Or PRelu Pow Sub Sum Where Xor""": lambda call: np.broadcast_shapes(*_shapes(call)),
    "DequantizeLinear QuantizeLinear": _scaled,
    "Einsum GatherND": lambda call: sum(_shapes(call), ()),
    "Concat": lambda call: [sum(map(math.prod, _shapes(call)))],
    "ConstantOfShape": lambda call: call.required_integers("shape", 0),
    "Expand": lambda call: np.broadcast_shapes(_shapes(call)[0], tuple(call.required_integers("shape", 1))),
    "Gather": _gathered,
    "GatherElements": _gathered_elements,
    "Gemm": _gemm,
    "MatMul": _matmul,
    "NonZero": lambda call: [*_largest(call), len(_largest(call))],
    "OneHot": lambda call: [*_shapes(call)[0], int(call.constant(1).item())],
    "Pad": _padded,
    "Range": _range,
    "TopK": _top,
    "Tile": lambda call: [*_shapes(call)[0], *call.required_integers("repeats", 1)],
}
_BOUNDS = {operator: bound for operators, bound in _BOUND_OF.items() for operator in operators.split()}


def fold(call: Call) -> list[Array]:
    """The node's results."""
    operator = call.node.op_type
    if operator not in _BOUNDS:
        raise RefusedError(unsupported(operator))
    if call.aligns_at_axis or (operator.endswith("Softmax") and call.opset < 13):
        raise RefusedError(f"is from an opset that ONNX's evaluator misreads. {_REMEDY}")
    _require_affordable(call)
    # The evaluator has no older DequantizeLinear, and that of opset 19 only added types.
    results = _by_evaluator(call, max(call.opset, 19) if operator == "DequantizeLinear" else call.opset)
    try:
        # onnxruntime hands over some narrow types as their bytes.
        pairs = zip(_by_runtime(call), results, strict=True)
        return [
            ours if ours.dtype == theirs.dtype or operator in _MISREAD else theirs for ours, theirs in pairs
        ]
    except InputError as error:
        if operator in _MISREAD:
            raise RefusedError(f"computes a constant that onnxruntime cannot evaluate. {_REMEDY}") from error
        return results


def _require_affordable(call: Call) -> None:
    operator, operands = call.node.op_type, _shapes(call)
    bound = _BOUNDS[operator](call)
    for shape in (*operands, bound):
        require_elements(shape, f"The constant {call.node.output[0]!r}")
    if operator in ("MatMul", "Gemm"):
        steps_each = operands[0][0 if call.attribute("transA") else -1]
    else:
        steps_each = _LOOP_COST if operator in _LOOPED else len(operands)
    if math.prod(bound) * steps_each > _STEPS:
        raise RefusedError(f"would take too long to compute its constant. {_REMEDY}")


def _alone(call: Call) -> tuple[onnx.GraphProto, dict[str, Array]]:
    """A graph of this node alone, and its inputs. It states no shapes, so that none are inferred."""
    node = renamed(call.node, call.node.input, call.node.output)
    feeds = {name: call.constant(place) for place, name in enumerate(node.input) if name}
    inputs = [helper.make_tensor_value_info(name, element_type(value), None) for name, value in feeds.items()]
    outputs = [helper.make_empty_tensor_value_info(name) for name in node.output if name]
    return helper.make_graph([node], "constant", inputs, outputs), feeds


def _placed(call: Call, results: Iterable[Any]) -> list[Array]:
    remaining = iter(results)
    return [np.asarray(next(remaining) if name else 0) for name in call.node.output]


def _by_runtime(call: Call) -> list[Array]:
    graph, feeds = _alone(call)
    with runtime_errors():
        if call.opset < OLDEST_RUNTIME_OPSET:
            raise ValueError("the opset is too old")
        results = session_of(graph, {domain_of(call.node): call.opset}).run(None, feeds)
    return _placed(call, results)


def _by_evaluator(call: Call, opset: int) -> list[Array]:
    from onnx.reference import ReferenceEvaluator

    graph, feeds = _alone(call)
    try:
        with warnings.catch_warnings(action="ignore"):
            return _placed(
                call, ReferenceEvaluator(graph, opsets={domain_of(call.node): opset}).run(None, feeds)
            )
    except MemoryError:
        raise
    except Exception as error:  # The evaluator has no error type of its own.
        detail = str(error).partition("\n")[0][:200]
        raise RefusedError(f"computes a constant that ONNX cannot evaluate ({detail}). {_REMEDY}") from error
