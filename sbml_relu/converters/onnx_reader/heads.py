"""Where the network ends and its head begins.

A head is whatever follows the last scores with no further trained layer. A rate-independent CRN cannot
compute it, but whoever reads the scores can.
"""

from collections.abc import Iterable, Sequence

import numpy as np

from sbml_relu.converters.onnx_reader.operators.pointwise import RESHAPING
from sbml_relu.converters.onnx_reader.operators.table import HEADS, READ_OUT
from sbml_relu.converters.onnx_reader.refusals import CurveError, NonlinearError, Origin
from sbml_relu.converters.onnx_reader.symbolic.signal import Signal
from sbml_relu.converters.onnx_reader.values import Tensor, common_source, history

# These put tensors side by side, and compute nothing with them.
_COLLECTING = ("Concat", "SequenceConstruct")


def obstacles(end: Tensor, approximating: bool) -> dict[Origin, str] | None:
    """The nodes in the way of an output, with their faults. None if it is piecewise linear up to a head."""
    steps, front = history([end], _in_head)
    hidden, _ = history(front, lambda tensor: tensor.unknown)
    if hidden:
        return _faults(hidden)
    joined = [_scores_read(step) for step in steps if _joins(step)]
    # An activation on the graph's own inputs is all that there is to compile, and can be approximated.
    claiming = {*_COLLECTING, *(() if approximating and end.source else HEADS)}
    claimed = all(
        _are_scores(x) or step.operator in claiming for step in steps for x in step.parents if not x.unknown
    )
    return None if claimed and all(joined) and not _is_jumping_activation(end) else _faults(steps)


def scores_of(ends: Sequence[Tensor], plain: Iterable[Tensor]) -> set[Tensor]:
    """The fewest signals from which these outputs follow. `plain` are the outputs that have no head."""
    steps, front = history(ends, lambda tensor: tensor.unknown)
    scores = {*front, *filter(None, (_scores_read(step) for step in steps if _joins(step)))}
    scores.update(
        _before_exponent(x) for step in steps if step.operator == "Exp" for x in step.parents if x in scores
    )
    sizes = {_size(tensor) for tensor in scores}
    scores.update(tensor for tensor in plain if _size(tensor) in sizes)

    def follows_from_others(tensor: Tensor) -> bool:
        _, sources = history(tensor.parents, lambda x: x not in scores and x.parents)
        return bool(sources) and scores.issuperset(sources)

    return {tensor for tensor in scores if not follows_from_others(tensor)}


def _before_exponent(tensor: Tensor) -> Tensor:
    """A sigmoid that is spelt out first turns the sign, and a softmax takes off the largest score."""
    negated = tensor.operator == "Neg" or (
        tensor.operator == "Mul" and all((x == -1).all() for x in tensor.constants)
    )
    shifted = tensor.operator == "Sub" and len(tensor.parents) == 2
    source = common_source(tensor.parents, lambda x: True) if negated or shifted else None
    return source if source in tensor.parents and source else tensor


def _size(tensor: Tensor) -> int:
    return tensor.value.size if isinstance(tensor.value, Signal) else -1


def _faults(tensors: Iterable[Tensor]) -> dict[Origin, str]:
    return {
        x.fault.origin if isinstance(x.fault, CurveError) else x.origin: str(x.fault)
        for x in tensors
        if x.fault
    }


def _in_head(tensor: Tensor) -> bool:
    sound = tensor.fault is None or isinstance(tensor.fault, NonlinearError)
    return tensor.unknown and sound and tensor.operator in READ_OUT and not _is_weighted_sum(tensor)


def _is_jumping_activation(end: Tensor) -> bool:
    """A threshold is a head, but a function that jumps and passes values on was meant to be computed."""
    while end.operator in RESHAPING and end.parents and not end.fault:
        end = end.parents[0]
    return (
        isinstance(end.fault, CurveError)
        and end.fault.passes_values
        and bool(end.source and not end.source.unknown)
    )


def _is_weighted_sum(tensor: Tensor) -> bool:
    """Whether it is a layer after an activation, spelt with Mul and a sum."""
    if tensor.operator not in ("ReduceSum", "ReduceMean"):
        return False
    steps, _ = history(tensor.parents, lambda x: x.unknown and x.operator not in HEADS - {"Sigmoid", "Tanh"})
    return any(
        step.source and step.operator == "Mul" and any(len(np.unique(x)) > 1 for x in step.constants)
        for step in steps
    )


def _joins(step: Tensor) -> bool:
    """Whether it combines a signal with something else, as log-softmax does, but also a gate or shortcut."""
    return (
        step.operator not in _COLLECTING
        and len(step.parents) > 1
        and not all(x.unknown for x in step.parents)
    )


def _scores_read(step: Tensor) -> Tensor | None:
    """The one signal from which all that the step reads follows without a layer."""
    return common_source(history([step], lambda tensor: tensor.unknown)[1], lambda tensor: True)


def _are_scores(tensor: Tensor) -> bool:
    return tensor.trained and isinstance(tensor.value, Signal) and bool(tensor.value.weights.data.any())
