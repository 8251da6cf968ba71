"""Products of a signal with a weight matrix."""

import math
import re
from dataclasses import replace

import numpy as np
from onnx import TensorProto

from sbml_relu.converters.onnx_reader import refusals
from sbml_relu.converters.onnx_reader.call import Call
from sbml_relu.converters.onnx_reader.refusals import RefusedError
from sbml_relu.converters.onnx_reader.symbolic.products import matrix_product
from sbml_relu.converters.onnx_reader.symbolic.signal import Array, Shape, Signal


def _factors(call: Call) -> tuple[Signal | Array, Signal | Array]:
    if call.varies(0) and call.varies(1):
        raise RefusedError(refusals.PRODUCT)
    left, right = (call.signal(place) if call.varies(place) else call.weights(place) for place in (0, 1))
    return left, right


def _reshaped(factor: Signal | Array, shape: Shape) -> Signal | Array:
    return factor.reshaped(shape) if isinstance(factor, Signal) else factor.reshape(shape)


def _swapped(x: Signal) -> Signal:
    rank = len(x.shape)
    return x.transposed([*range(rank - 2), rank - 1, rank - 2])


def _product(left: Signal | Array, right: Signal | Array) -> Signal:
    if isinstance(right, Signal):
        assert not isinstance(left, Signal)
        return _swapped(matrix_product(_swapped(right), left.swapaxes(-1, -2)))
    assert isinstance(left, Signal)
    return matrix_product(left, right)


def matmul(call: Call) -> Signal:
    left, right = _factors(call)
    if not left.shape or not right.shape:
        raise ValueError("a factor is a scalar")
    row, column = len(left.shape) == 1, len(right.shape) == 1
    product = _product(
        _reshaped(left, (1, *left.shape)) if row else left,
        _reshaped(right, (*right.shape, 1)) if column else right,
    )
    *stack, height, width = product.shape
    return product.reshaped((*stack, *([] if row else [height]), *([] if column else [width])))


def gemm(call: Call) -> Signal:
    left, right = _factors(call)
    if len(left.shape) > 2 and not call.attribute("transA"):
        # MATLAB and Caffe2 leave out the Flatten before a dense layer.
        left = _reshaped(left, (left.shape[0], math.prod(left.shape[1:])))
    if len(left.shape) != 2 or len(right.shape) != 2:
        raise ValueError(f"the shapes {list(left.shape)} and {list(right.shape)} are not those of matrices")
    left, right = (
        factor if not call.attribute(flag) else _swapped(factor) if isinstance(factor, Signal) else factor.T
        for factor, flag in ((left, "transA"), (right, "transB"))
    )
    alpha, beta = call.numbers("alpha", 1), call.numbers("beta", 1)
    if not isinstance(left, Signal) and not isinstance(right, Signal):
        # Only the addend varies.
        left = replace(
            Signal.of_constant(call.signal(2).units, left), element_type=call.signal(2).element_type
        )
    product = _product(left, right).times(alpha)
    if not call.has(2):
        return product
    addend = call.operand(2)
    if np.broadcast_shapes(addend.shape, product.shape) != product.shape:
        raise ValueError(f"the bias of shape {list(addend.shape)} does not fit {list(product.shape)}")
    return product.plus(addend.times(beta) if isinstance(addend, Signal) else addend * beta)


def einsum(call: Call) -> Signal:
    """A signal times one constant, or the signal alone, with no axis named twice in one term."""
    varying = [place for place in range(len(call.operands)) if call.varies(place)]
    if len(varying) > 1:
        raise RefusedError(refusals.PRODUCT)
    x = call.signal(varying[0])
    others = [call.weights(place) for place in range(len(call.operands)) if place != varying[0]]
    ranks = [len(call.value(place).shape) for place in range(len(call.operands))]
    terms, result = _axis_names(call.required("equation"), ranks)
    if len(others) > 1 or any(len(set(term)) < len(term) for term in (*terms, result)):
        raise RefusedError("takes a diagonal or has three factors. Write it with MatMul instead.")
    ours = terms.pop(varying[0])
    theirs, weights = (terms[0], others[0]) if others else ([], np.ones(()))
    lengths = dict(zip(theirs, weights.shape, strict=True))
    x = x.broadcast([lengths.get(name, 1) for name in ours])
    lengths |= zip(ours, x.shape, strict=True)
    stack = [name for name in ours if name in theirs and name in result]
    rows = [name for name in ours if name not in theirs and name in result]
    summed = [name for name in ours if name not in result]
    columns = [name for name in theirs if name not in ours and name in result]
    # Axes that only the weights have and the result lacks come first, to be summed away.
    lone = [name for name in theirs if name not in ours and name not in result]
    weights = weights.reshape(weights.shape + (1,) * sum(name not in theirs for name in summed))
    theirs = theirs + [name for name in summed if name not in theirs]
    weights = weights.transpose([theirs.index(name) for name in lone + stack + summed + columns])
    spread = [lengths[name] for name in stack + summed + columns]
    x.units.require_weights(math.prod(spread))
    weights = np.broadcast_to(weights.sum(tuple(range(len(lone))), dtype=np.float64), spread)
    # The rows stay in front, where a batch usually is.
    height, depth, inner, width = (
        math.prod(lengths[name] for name in names) for names in (rows, stack, summed, columns)
    )
    x = x.transposed([ours.index(name) for name in rows + stack + summed]).reshaped((height, depth, 1, inner))
    product = matrix_product(x, weights.reshape(depth, inner, width))
    made = rows + stack + columns
    return product.reshaped(tuple(lengths[name] for name in made)).transposed([*map(made.index, result)])


def _axis_names(equation: str, ranks: list[int]) -> tuple[list[list[str]], list[str]]:
    """The name of each axis of each operand and of the result. Those of an ellipsis are numbers."""
    left, arrow, right = equation.replace(" ", "").replace("...", ".").partition("->")
    if not re.fullmatch(r"[A-Za-z.,]*", left + right):
        raise ValueError(f"the equation {equation!r} cannot be read")
    written = left.split(",")
    hidden = [rank - len(term) + 1 if "." in term else 0 for term, rank in zip(written, ranks, strict=True)]

    def names(term: str, count: int) -> list[str]:
        before, dots, after = term.partition(".")
        return [*before, *(map(str, range(-count, 0)) if dots else ()), *after]

    if not arrow:
        right = "." + "".join(sorted(name for name in left if name.isalpha() and left.count(name) == 1))
    return [*map(names, written, hidden)], names(right, max(hidden))


def linear_regressor(call: Call) -> Signal:
    call.choice("post_transform", "NONE")
    count = call.attribute("targets", 1)
    x = call.signal()
    if len(x.shape) not in (1, 2):
        raise ValueError("its input is not a table of rows")
    coefficients = call.numbers("coefficients", []).reshape(count, x.shape[-1])
    scores = matrix_product(x.reshaped((x.size // x.shape[-1], x.shape[-1])), coefficients.T)
    intercepts = call.numbers("intercepts", [])
    scores = scores.plus(intercepts.reshape(count)) if intercepts.size else scores
    return replace(scores, element_type=TensorProto.FLOAT)
