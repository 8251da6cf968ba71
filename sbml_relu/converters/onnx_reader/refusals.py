"""Why a node cannot be compiled and what to do instead, in the user's terms."""

import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from sbml_relu.errors import ON_COMMAND_LINE
from sbml_relu.support.text import listed

# What NumPy, SciPy and protobuf raise when the shapes, types or attributes in a file make no sense.
MALFORMED = (ValueError, TypeError, LookupError, ArithmeticError, RuntimeError)


@dataclass(frozen=True)
class Origin:
    """A node, as messages name it."""

    operator: str
    name: str


class RefusedError(Exception):
    """One node cannot be compiled. The message gives the cause, then the remedy."""


class NonlinearError(RefusedError):
    """The node is sound, but not piecewise linear by itself. It may be part of an activation or a head."""


class CurveError(NonlinearError):
    """A function of one value has no pieces. `origin` is the step that most likely is to blame.

    `passes_values` tells that it jumps, but is no mere threshold.
    """

    def __init__(self, message: str, origin: Origin, passes_values: bool = False) -> None:
        super().__init__(message)
        self.origin, self.passes_values = origin, passes_values


class MalformedError(RefusedError):
    """The node's shapes, types or attributes make no sense."""

    def __init__(self, error: Exception) -> None:
        detail = " ".join(str(error).split())[:300] or type(error).__name__
        super().__init__(f"is not valid ONNX ({detail}). Export the model again, with fixed input sizes.")


class UnknownOperandError(Exception):
    """An operand comes from a node that could not be compiled."""


USE_RELU = "Train the network with ReLU, LeakyReLU, PReLU, ReLU6, Hardtanh or HardSigmoid in its place."
_TEACH = "train a ReLU network to imitate this one with `sbml-relu train --teacher`"

CURVED = (
    "is curved, and a rate-independent CRN is piecewise linear. Replace it by linear pieces with "
    f"--approximate and a tolerance such as 0.01, or {_TEACH}."
)
MASK = (
    "holds -inf, a mask that rules out scores for good, and no concentration is infinite. Export the "
    "network without the masked scores, or mask them with a finite number such as -1000."
)
PRODUCT = (
    "multiplies or divides by a value that depends on the input, which is not piecewise linear. "
    "Remove gates and attention, so that one factor is a fixed weight."
)
TRAINING = (
    "is in training mode, so its result is random or depends on the batch. "
    "Export the network in inference mode (in PyTorch, call model.eval() first)."
)
QUANTISED = (
    "quantises activations, which makes steps; it cannot be left out, as it may also hide a ReLU. "
    "Convert the float network from before quantisation, or quantise the weights only."
)
SWITCH = (
    "switches on a comparison of several values, which in general makes a jump. If the function is "
    "continuous, write it with relu, leaky_relu, clamp, abs, minimum or maximum."
)
CONTINUOUS = f"and a rate-independent CRN is continuous. {USE_RELU}"

_REASONS = {
    CURVED: "Asinh Atan Celu Cosh Elu Erf Exp Gelu HardSwish Log Mish Pow Reciprocal Selu Sigmoid Sinh "
    "Softplus Softsign Sqrt Swish Tanh",
    "is curved, and not one of the functions that --approximate replaces. "
    f"Instead, {_TEACH}.": "Acos Acosh Asin Atanh Cos Sin SwiGLU Tan",
    f"jumps by 1 at every whole number, {CONTINUOUS}": "Ceil Floor",
    f"jumps by 1 halfway between whole numbers, {CONTINUOUS}": "Round",
    f"jumps from one value to another, {CONTINUOUS}": "Binarizer Mod NonZero Shrink Sign ThresholdedRelu",
    "is not continuous and piecewise linear, and can be dropped only from the head, after the last scores. "
    f"Export the network up to the scores that it reads, or {_TEACH}.": "ArgMax ArgMin Hardmax LogSoftmax "
    "ReduceLogSum ReduceLogSumExp Softmax TopK ZipMap",
    "turns categories into numbers, which is no continuous function. Encode the categories beforehand "
    "(for example with pandas.get_dummies), and export it with one float input, 0 or 1, for each "
    "category.": "CategoryMapper DictVectorizer LabelEncoder OneHot OneHotEncoder",
    SWITCH: "And Equal Greater GreaterOrEqual IsInf IsNaN Less LessOrEqual Not Or Xor",
    QUANTISED: "BipolarQuant ConvInteger DequantizeLinear DynamicQuantizeLinear DynamicQuantizeMatMul "
    "IntQuant MatMulInteger MultiThreshold QGemm QLinearAdd QLinearConv QLinearMatMul Quant QuantizeLinear "
    "Trunc",
    PRODUCT: "Attention CumProd Det ReduceProd ReduceSumSquare",
    "divides by, or takes, a norm of its input, which is not piecewise linear. "
    "Train the network with BatchNormalization, or with fixed scaling.": "GlobalLpPool GroupNormalization "
    "InstanceNormalization LRN LayerNormalization LpNormalization LpPool MeanVarianceNormalization "
    "Normalizer RMSNormalization ReduceL2",
    "is a recurrent layer. Train a feed-forward ReLU network on a fixed window of inputs.": "GRU LSTM RNN",
    "is a tree or kernel model, not a network of ReLU units. "
    "Train a ReLU network on the same data, for example with `sbml-relu train`.": "SVMClassifier "
    "SVMRegressor TreeEnsemble TreeEnsembleClassifier TreeEnsembleRegressor",
    "is a loop. Export the network with the loop unrolled, by tracing it.": "Loop Scan SequenceMap",
    "is random. Export the deterministic part of the network, such as the mean.": "Bernoulli Multinomial "
    "RandomNormal RandomNormalLike RandomUniform RandomUniformLike",
}
_REASON_OF = {operator: reason for reason, operators in _REASONS.items() for operator in operators.split()}


def unsupported(operator: str) -> str:
    return _REASON_OF.get(
        operator, "is not a supported operator. Build the network from the operators listed in docs/onnx.md."
    )


def message(blocked: Mapping[str, Mapping[Origin, str]], outputs: Sequence[str], path: str) -> str:
    """Lists the faults of the `blocked` outputs, and says how to compile the others."""
    reasons = {origin: reason for faults in blocked.values() for origin, reason in faults.items()}
    # Nodes of one operator and reason share a line.
    names: dict[tuple[str, str], list[str]] = {}
    for origin, reason in reasons.items():
        names.setdefault((origin.operator, reason), []).append(repr(origin.name))
    lines = [f"- {operator} ({', '.join(nodes)}) {reason}" for (operator, reason), nodes in names.items()]
    if others := [name for name in outputs if name not in blocked]:
        words = ["onnx2sbml", path, *(word for name in others for word in ("--keep", name))]
        command = shlex.join(words) if ON_COMMAND_LINE.get() else f"`keep={others}`"
        lines.append(
            f"That concerns only {_outputs([*blocked])}. To compile {_outputs(others)}, use: {command}"
        )
    count = "1 node" if len(reasons) == 1 else f"{len(reasons)} nodes"
    return "\n".join([f"The network cannot be compiled, because of {count}:", *lines])


def _outputs(names: Sequence[str]) -> str:
    return f"the output{'s' * (len(names) > 1)} {listed([*map(repr, names)])}"
