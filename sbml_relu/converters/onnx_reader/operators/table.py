"""The one table from operator to handler."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum, auto

from sbml_relu.converters.onnx_reader.call import Call
from sbml_relu.converters.onnx_reader.operators import (
    activations,
    arithmetic,
    dense,
    movement,
    reductions,
    resizing,
    scattering,
    shapes,
    windows,
)
from sbml_relu.converters.onnx_reader.operators.pointwise import POINTWISE
from sbml_relu.converters.onnx_reader.tensors import INTEGERS, WIDE_INTEGERS
from sbml_relu.converters.onnx_reader.values import Value

Handler = Callable[[Call], Value | Sequence[Value]]


class Constants(Enum):
    """Who evaluates a node whose operands are all constant."""

    EVALUATOR = auto()  # ONNX's own
    HANDLER = auto()  # the handler takes constants as they are
    AS_SIGNAL = auto()  # the handler, given a signal that does not vary: ONNX's evaluator is slow or wrong


@dataclass(frozen=True)
class Operator:
    handler: Handler
    constants: Constants = Constants.EVALUATOR
    # The integer types for which the operator computes what it does for real numbers.
    integers: frozenset[int] = frozenset()
    # Whether it writes out all of its operands' elements again.
    copies: bool = True
    # The operand of which only the shape or type is read.
    measures: int | None = None


def _reshaping(handler: Handler) -> Operator:
    return Operator(handler, constants=Constants.HANDLER, integers=INTEGERS)


def _measuring(handler: Handler, operand: int) -> Operator:
    return Operator(handler, constants=Constants.HANDLER, integers=INTEGERS, copies=False, measures=operand)


OPERATORS: dict[str, Operator] = {
    # Affine
    "Add": Operator(arithmetic.add, integers=WIDE_INTEGERS),
    "AveragePool": Operator(windows.average_pool, constants=Constants.AS_SIGNAL),
    "BatchNormalization": Operator(arithmetic.batch_normalization, constants=Constants.AS_SIGNAL),
    "Conv": Operator(windows.conv, constants=Constants.AS_SIGNAL),
    "ConvTranspose": Operator(windows.conv_transpose, constants=Constants.AS_SIGNAL),
    "CumSum": Operator(reductions.cumulative_sum, integers=WIDE_INTEGERS),
    "Div": Operator(arithmetic.divide),
    "Einsum": Operator(dense.einsum),
    "Gemm": Operator(dense.gemm),
    "GlobalAveragePool": Operator(reductions.global_average_pool, constants=Constants.AS_SIGNAL),
    "LinearRegressor": Operator(dense.linear_regressor, integers=INTEGERS),
    "MatMul": Operator(dense.matmul, integers=WIDE_INTEGERS),
    "Mean": Operator(arithmetic.mean),
    "Mul": Operator(arithmetic.multiply, integers=WIDE_INTEGERS),
    "Neg": Operator(arithmetic.negate, integers=WIDE_INTEGERS),
    "ReduceMean": Operator(reductions.reduce_mean),
    "ReduceSum": Operator(reductions.reduce_sum, integers=WIDE_INTEGERS),
    "Resize": Operator(resizing.resize, constants=Constants.AS_SIGNAL),
    "Scaler": Operator(arithmetic.scaler, integers=INTEGERS),
    "Sub": Operator(arithmetic.subtract, integers=WIDE_INTEGERS),
    "Sum": Operator(arithmetic.total),
    "Upsample": Operator(resizing.resize, constants=Constants.AS_SIGNAL),
    # Piecewise linear
    "Abs": Operator(activations.absolute, integers=WIDE_INTEGERS),
    "Clip": Operator(activations.clip, integers=INTEGERS),
    "GlobalMaxPool": Operator(reductions.global_max_pool, constants=Constants.AS_SIGNAL),
    "HardSigmoid": Operator(activations.hard_sigmoid),
    "LeakyRelu": Operator(activations.leaky_relu),
    "Max": Operator(activations.maximum, integers=INTEGERS),
    "MaxPool": Operator(windows.max_pool, constants=Constants.AS_SIGNAL, integers=INTEGERS),
    "Min": Operator(activations.minimum, integers=INTEGERS),
    "PRelu": Operator(activations.prelu),
    "ReduceL1": Operator(reductions.reduce_l1),
    "ReduceMax": Operator(reductions.reduce_max, integers=INTEGERS),
    "ReduceMin": Operator(reductions.reduce_min, integers=INTEGERS),
    "Relu": Operator(activations.relu, integers=INTEGERS),
    # Moving data
    "ArrayFeatureExtractor": Operator(movement.array_feature_extractor, integers=INTEGERS, copies=False),
    "Cast": Operator(shapes.cast, integers=INTEGERS),
    "Concat": Operator(movement.concat, integers=INTEGERS),
    "DepthToSpace": Operator(movement.depth_to_space, integers=INTEGERS),
    "Dropout": _reshaping(shapes.dropout),
    "Expand": Operator(movement.expand, integers=INTEGERS),
    "Flatten": _reshaping(shapes.flatten),
    "Gather": Operator(movement.gather, integers=INTEGERS, copies=False),
    "GatherElements": Operator(movement.gather_elements, integers=INTEGERS, copies=False),
    "GatherND": Operator(movement.gather_nd, integers=INTEGERS, copies=False),
    "Identity": _reshaping(shapes.identity),
    "Imputer": Operator(shapes.imputer),
    "Pad": Operator(movement.pad, integers=INTEGERS),
    "Reshape": _reshaping(shapes.reshape),
    "Scatter": Operator(scattering.scatter_elements, integers=INTEGERS),
    "ScatterElements": Operator(scattering.scatter_elements, integers=WIDE_INTEGERS),
    "ScatterND": Operator(scattering.scatter_nd, integers=WIDE_INTEGERS),
    "Slice": Operator(movement.slice_, integers=INTEGERS, copies=False),
    "SpaceToDepth": Operator(movement.space_to_depth, integers=INTEGERS),
    "Split": Operator(movement.split, integers=INTEGERS),
    "Squeeze": _reshaping(shapes.squeeze),
    "Tile": Operator(movement.tile, integers=INTEGERS),
    "Transpose": Operator(movement.transpose, integers=INTEGERS),
    "Unsqueeze": _reshaping(shapes.unsqueeze),
    "Where": Operator(movement.where, integers=INTEGERS),
    # Constants and shapes
    "CastLike": _measuring(shapes.cast_like, 1),
    "Constant": Operator(shapes.constant, constants=Constants.HANDLER),
    "Shape": _measuring(shapes.shape_of, 0),
    "Size": _measuring(shapes.size_of, 0),
}

# Layers with trained weights. What they give may be scores.
LAYERS = frozenset(
    {"BatchNormalization", "Conv", "ConvTranspose", "Einsum", "Gemm", "LinearRegressor", "MatMul"}
)
# These show that what they read are scores, even where no trained layer made them.
HEADS = frozenset(
    {"ArgMax", "ArgMin", "LinearClassifier", "LogSoftmax", "Sigmoid", "Softmax", "Tanh", "TopK", "ZipMap"}
)
# What may follow the last scores.
_AFTER_SCORES = """Acos Acosh ArrayFeatureExtractor Asin Atanh CategoryMapper Ceil Compress Concat
    ConcatFromSequence ConstantOfShape Cos CumSum Dropout Floor Gather GatherElements GatherND Hardmax
    LabelEncoder LpNormalization Mod NonZero Normalizer OneHot Pad Range ReduceL1 ReduceL2 ReduceLogSum
    ReduceLogSumExp ReduceMax ReduceMean ReduceMin ReduceProd ReduceSum ReduceSumSquare Round Scaler Scatter
    ScatterElements ScatterND SequenceAt SequenceConstruct Shape Sin Size Slice Split Tan Tile Transpose"""
READ_OUT = frozenset({*POINTWISE, *HEADS, *_AFTER_SCORES.split()})
