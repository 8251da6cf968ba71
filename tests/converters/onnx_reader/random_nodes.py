"""One-node models with random shapes and attributes, over old and new opsets."""

import numpy as np

from tests.converters.onnx_reader.graphs import single_node


def pick(rng, *options):
    return options[rng.integers(len(options))]


def some(rng, low, high, count):
    return rng.integers(low, high + 1, count).tolist()


def any_shape(rng, least_rank=1):
    return tuple(some(rng, 1, 4, rng.integers(least_rank, 5)))


def any_axes(rng, rank, negative=True):
    axes = rng.permutation(rank)[: rng.integers(1, rank + 1)]
    return (axes - rank * rng.integers(0, 1 + negative, len(axes))).tolist()


def fitting(rng, shape):
    """A shape that broadcasts to `shape`."""
    return tuple(pick(rng, 1, length, length) for length in shape[rng.integers(len(shape) + 1) :])


def _window(rng, rank, kernel, dilated=True):
    auto_pad = pick(rng, None, None, "NOTSET", "VALID", "SAME_UPPER", "SAME_LOWER")
    explicit = auto_pad in (None, "NOTSET") and rng.random() < 0.8
    return {
        "auto_pad": auto_pad,
        "pads": [int(rng.integers(taps)) for taps in kernel * 2] if explicit else None,
        "strides": pick(rng, None, some(rng, 1, 3, rank), some(rng, 1, 4, rank)),
        "dilations": pick(rng, None, some(rng, 1, 2, rank)) if dilated else None,
    }


def convolution(rng):
    operator = pick(rng, "Conv", "ConvTranspose")
    rank, groups, per_in, per_out = int(rng.integers(1, 4)), *some(rng, 1, 2, 3)
    kernel = some(rng, 1, 3, rank)
    shape = (int(rng.integers(1, 3)), groups * per_in, *some(rng, 2, 7, rank))
    attributes = _window(rng, rank, kernel) | {"group": groups, "kernel_shape": pick(rng, None, kernel)}
    channels = (groups * per_out, per_in)
    if operator == "ConvTranspose":
        channels = (groups * per_in, per_out)
        strides = attributes["strides"] or [1] * rank
        attributes["output_padding"] = pick(rng, None, [int(rng.integers(stride)) for stride in strides])
        if rng.random() < 0.3:
            sizes = zip(shape[2:], strides, strict=True)
            attributes["output_shape"] = [n * stride + int(rng.integers(-2, 2)) for n, stride in sizes]
    kernels = rng.normal(size=(*channels, *kernel)) * (rng.random((*channels, *kernel)) < 0.9)
    bias = pick(rng, [], [rng.normal(size=groups * per_out)])
    return single_node(operator, [shape, kernels, *bias], pick(rng, 7, 11, 22), **attributes)


def pooling(rng):
    operator, opset = pick(rng, "MaxPool", "AveragePool"), pick(rng, 7, 10, 12, 19, 22)
    rank = int(rng.integers(1, 4))
    kernel = some(rng, 1, 3, rank)
    attributes = _window(rng, rank, kernel, opset >= (10 if operator == "MaxPool" else 19))
    attributes["ceil_mode"] = pick(rng, None, 1) if opset >= 10 else None
    attributes["count_include_pad"] = pick(rng, None, 1) if operator == "AveragePool" else None
    shape = (*some(rng, 1, 2, 2), *some(rng, 3, 7, rank))
    return single_node(operator, [shape], opset, kernel_shape=kernel, **attributes)


def resizing(rng):
    shape, opset = (1, 2, *some(rng, 1, 5, 2)), pick(rng, 7, 9, 10, 13, 19, 19)
    mode = pick(rng, None, "nearest", "linear")
    scales = [1.0, 1.0, *(pick(rng, 1.0, 2.0, 3.0, 1.5, 0.5, 0.6, 1.1, 2.4) for _ in range(2))]
    if opset == 7:
        return single_node("Upsample", [shape], opset, mode=mode, scales=scales)
    if opset < 11:
        return single_node("Upsample" if opset == 9 else "Resize", [shape, scales], opset, mode=mode)
    return single_node(
        "Resize",
        [shape, None, *pick(rng, [scales], [None, [1, 2, *some(rng, 1, 9, 2)]])],
        opset,
        mode=mode,
        nearest_mode=pick(rng, None, "floor", "ceil", "round_prefer_ceil"),
        coordinate_transformation_mode=pick(rng, None, "asymmetric", "align_corners", "pytorch_half_pixel"),
    )


def padding(rng):
    shape, opset = any_shape(rng), pick(rng, 7, 11, 18, 19)
    mode = pick(rng, None, "constant", "reflect", "edge", "wrap" if opset >= 19 else None)
    axes = pick(rng, None, any_axes(rng, len(shape))) if opset >= 18 else None
    pads = some(rng, pick(rng, 0, -1), 2, 2 * len(axes or shape))
    value = pick(rng, None, 1.5)
    if opset < 11:
        return single_node("Pad", [shape], opset, mode=mode, pads=pads, value=value)
    return single_node("Pad", [shape, pads, value, *([axes] if axes else [])], opset, mode=mode)


def slicing(rng):
    shape, opset = any_shape(rng), pick(rng, 9, 11, 13)
    axes = any_axes(rng, len(shape), opset > 9)
    starts = [pick(rng, 0, 0, 1, -1, -2, 9, -9) for _ in axes]
    ends = [pick(rng, 2, 3, -1, 9, -9, 2**63 - 1, -(2**63)) for _ in axes]
    axes = pick(rng, None, axes, axes)
    if opset == 9:
        return single_node("Slice", [shape], opset, starts=starts, ends=ends, axes=axes)
    steps = pick(rng, None, [pick(rng, 1, 2) * (1 if end > 0 or rng.random() < 0.2 else -1) for end in ends])
    return single_node("Slice", [shape, starts, ends, axes, steps], opset)


def reduction(rng):
    operator = pick(rng, "ReduceSum", "ReduceMean", "ReduceMax", "ReduceMin", "ReduceL1")
    shape, opset = any_shape(rng), pick(rng, 7, 11, 13, 18)
    axes, keep = pick(rng, None, any_axes(rng, len(shape), opset > 7)), pick(rng, None, 0, 1)
    if opset < (13 if operator == "ReduceSum" else 18):
        return single_node(operator, [shape], opset, axes=axes, keepdims=keep)
    return single_node(operator, [shape, axes], opset, keepdims=keep, noop_with_empty_axes=pick(rng, None, 1))


def _some_constant(rng, shapes, signals):
    return [shape if place in signals else rng.normal(size=shape) for place, shape in enumerate(shapes)]


def product(rng):
    height, inner, width = some(rng, 1, 3, 3)
    signal = int(rng.integers(2))
    if rng.random() < 0.6:
        stack = any_shape(rng)[:2]
        left = pick(rng, (inner,), *[(*fitting(rng, stack), height, inner)] * 3)
        right = pick(rng, (inner,), *[(*fitting(rng, stack), inner, width)] * 3)
        return single_node("MatMul", _some_constant(rng, [left, right], [signal]))
    flip_a, flip_b = some(rng, 0, 1, 2)
    shapes = [
        (height, inner)[:: 1 - 2 * flip_a],
        (inner, width)[:: 1 - 2 * flip_b],
        fitting(rng, (height, width)),
    ]
    operands = _some_constant(rng, shapes, pick(rng, [signal], [signal, 2], [2]))
    return single_node("Gemm", operands, pick(rng, 7, 13), transA=flip_a, transB=flip_b, alpha=0.5, beta=-2.0)


def einsum(rng):
    lengths = dict(zip("abcd", some(rng, 1, 3, 4), strict=True))
    terms = ["".join(rng.permutation(list(lengths))[: rng.integers(1, 4)]) for _ in range(pick(rng, 1, 2, 2))]
    named = sorted(set("".join(terms)))
    result = "".join(rng.permutation(named)[: rng.integers(len(named) + 1)])
    dots, lead = pick(rng, ("", ()), ("...", (2,)))
    equation = ",".join(dots + term for term in terms) + pick(rng, "", f"->{dots}{result}")
    shapes = [(*lead, *(lengths[name] for name in term)) for term in terms]
    return single_node("Einsum", _some_constant(rng, shapes, [rng.integers(len(terms))]), equation=equation)


def elementwise(rng):
    operator = pick(rng, "Add", "Sub", "Mul", "Div", "PRelu", "Min", "Max", "Sum", "Mean")
    shape = any_shape(rng)
    if operator in ("Div", "PRelu"):
        return single_node(operator, [shape, rng.normal(size=fitting(rng, shape))])
    count = 2 if operator in ("Add", "Sub", "Mul") else int(rng.integers(1, 5))
    signals = some(rng, 0, count - 1, 1 if operator == "Mul" else 2)
    shapes = [pick(rng, shape, fitting(rng, shape)) for _ in range(count)]
    return single_node(operator, _some_constant(rng, shapes, signals))


def activation(rng):
    shape, (low, high) = any_shape(rng), [pick(rng, None, 0.0, -1.5, 2.0, 1e30, -1e30) for _ in range(2)]
    return pick(
        rng,
        single_node("Clip", [shape], 7, min=low, max=high),
        single_node("Clip", [shape, low, high], 13),
        single_node("LeakyRelu", [shape], alpha=pick(rng, None, 0.0, 1.0, -0.5, 3.0)),
        single_node("HardSigmoid", [shape], alpha=pick(rng, None, -0.5, 0.0), beta=pick(rng, None, 0.2)),
        single_node("Shrink", [shape], bias=1.5, lambd=1.5),
    )


def moving(rng):
    shape = any_shape(rng, 2)
    rank = len(shape)
    axis = int(rng.integers(-rank, rank))
    other = np.array(shape)
    other[axis] = 2
    first = int(rng.integers(shape[axis] + 1))
    return pick(
        rng,
        single_node("Transpose", [shape], perm=pick(rng, None, rng.permutation(rank).tolist())),
        single_node("Concat", [shape, pick(rng, rng.normal(size=other), np.ones(other)), shape], axis=axis),
        single_node("Split", [shape, [first, shape[axis] - first]], 13, outputs=2, axis=axis),
        single_node("Split", [shape], 18, outputs=2, axis=axis, num_outputs=2),
        single_node(
            "Gather", [shape, rng.integers(-shape[axis], shape[axis], pick(rng, (), (2, 2)))], axis=axis
        ),
        single_node("GatherElements", [shape, rng.integers(-shape[axis], shape[axis], other)], axis=axis),
        single_node("Tile", [shape, some(rng, 1, 2, rank)]),
        single_node("Expand", [fitting(rng, shape), list(shape)]),
        single_node("Where", [rng.random(fitting(rng, shape)) < 0.5, shape, pick(rng, shape, 2.0)]),
        single_node("Flatten", [shape], axis=axis),
        single_node("Reshape", [shape, pick(rng, [0, -1], [-1], [-1, 1], [1, 0, -1])]),
        single_node("Unsqueeze", [shape], 11, axes=any_axes(rng, rank)),
        single_node("Squeeze", [shape]),
        single_node("CumSum", [shape, axis], exclusive=pick(rng, 0, 1), reverse=pick(rng, 0, 1)),
    )


FAMILIES = (
    convolution,
    pooling,
    resizing,
    padding,
    slicing,
    reduction,
    product,
    einsum,
    elementwise,
    activation,
    moving,
)
