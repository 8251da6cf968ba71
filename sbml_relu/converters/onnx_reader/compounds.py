"""Nodes that do several things, spelt out: onnxruntime's fused operators, and LinearClassifier."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import onnx
from onnx import helper, numpy_helper

from sbml_relu.converters.onnx_reader.call import Call
from sbml_relu.converters.onnx_reader.graph import domain_of

_ML = "ai.onnx.ml"
# The activations that are fused into a layer, and the attributes that their parameters stand for.
_PARAMETERS = {
    **dict.fromkeys(("Relu", "Sigmoid", "Softplus", "Softsign", "Tanh"), ()),
    **dict.fromkeys(("Elu", "LeakyRelu", "ThresholdedRelu"), ("alpha",)),
    "Clip": ("min", "max"),
    "HardSigmoid": ("alpha", "beta"),
    "Selu": ("alpha", "gamma"),
}


class _Steps:
    """The plain nodes that stand for one node. `attributes` are those that no step has taken yet."""

    def __init__(self, node: onnx.NodeProto) -> None:
        self.call = Call(node, 0, (), ())
        self.inputs, self.outputs = list(node.input), list(node.output)
        self.attributes = {a.name: self.call.attribute(a.name) for a in node.attribute}
        self.nodes: list[onnx.NodeProto] = []

    def add(self, operator: str, *inputs: str, domain: str = "", **attributes: Any) -> str:
        result = f"{self.outputs[-1]} ({operator} {len(self.nodes) + 1})"
        name = self.call.node.name or self.outputs[0]
        self.nodes.append(helper.make_node(operator, inputs, [result], name, domain=domain, **attributes))
        return result

    def rest(self) -> dict[str, Any]:
        rest, self.attributes = self.attributes, {}
        return rest

    def scaled(self, x: str, factor: float) -> str:
        number = self.add("Constant", value=numpy_helper.from_array(np.array(factor, np.float32)))
        return self.add("Mul", x, self.add("CastLike", number, x))


def _fused_gemm(steps: _Steps) -> None:
    activation = steps.attributes.pop("activation", "")
    parameters = {
        name: steps.attributes.pop(f"activation_{name}")
        for name in _PARAMETERS[activation or "Relu"]
        if f"activation_{name}" in steps.attributes
    }
    steps.add(activation or "Identity", steps.add("Gemm", *steps.inputs, **steps.rest()), **parameters)


def _fused_conv(steps: _Steps) -> None:
    activation, numbers = (
        steps.attributes.pop("activation", ""),
        steps.attributes.pop("activation_params", []),
    )
    parameters = dict(zip(_PARAMETERS[activation or "Relu"], numbers, strict=True))
    x = steps.add("Conv", *steps.inputs[:3], **steps.rest())
    if any(steps.inputs[3:]):
        x = steps.add("Add", x, *steps.inputs[3:])
    steps.add(activation or "Identity", x, **parameters)


def _fused_matmul(steps: _Steps) -> None:
    factors = []
    for x, side in zip(steps.inputs, "AB", strict=True):
        rotated, turned = (steps.attributes.pop(flag + side, 0) for flag in ("transBatch", "trans"))
        equation = f"{'i...j' if rotated else '...ij'}->...{'ji' if turned else 'ij'}"
        factors.append(steps.add("Einsum", x, equation=equation) if rotated or turned else x)
    steps.scaled(steps.add("MatMul", *factors), steps.attributes.pop("alpha", 1))


def _gelu(steps: _Steps) -> None:
    x = steps.add("Add", *steps.inputs) if any(steps.inputs[1:]) else steps.inputs[0]
    steps.add("Gelu", x, approximate="tanh" if steps.call.node.op_type == "FastGelu" else "none")


def _quick_gelu(steps: _Steps) -> None:
    (x,) = steps.inputs
    steps.add("Mul", x, steps.add("Sigmoid", steps.scaled(x, steps.attributes.pop("alpha", 1.702))))


def _linear_classifier(steps: _Steps) -> None:
    """The scores, and then a classifier that takes them as they are."""
    call, (label, probabilities) = steps.call, steps.outputs
    labels = call.attribute("classlabels_strings") or call.required("classlabels_ints")
    layer = {
        name: steps.attributes.pop(name)
        for name in ("coefficients", "intercepts")
        if name in steps.attributes
    }
    count = len(layer.get("intercepts", labels))
    if len(labels) != max(count, 2):
        raise ValueError(f"{len(labels)} labels do not fit {count} rows of coefficients")
    steps.add("LinearRegressor", *steps.inputs, domain=_ML, targets=count, **layer)
    steps.nodes[-1].output[0] = scores = f"{label} scores"
    plain = count > 1 and call.attribute("post_transform", "NONE") == "NONE"
    unchanged = {"coefficients": np.eye(count).ravel().tolist(), "intercepts": [0.0] * count}
    unused = steps.add("LinearClassifier", scores, domain=_ML, **unchanged, **steps.rest())
    steps.nodes[-1].output[:] = [label, unused if plain else probabilities]
    if plain:
        steps.add("Identity", scores)


_SPELLINGS: Mapping[tuple[str, str], Callable[[_Steps], None]] = {
    ("com.microsoft", "FusedConv"): _fused_conv,
    ("com.microsoft", "FusedGemm"): _fused_gemm,
    ("com.microsoft", "FusedMatMul"): _fused_matmul,
    ("com.microsoft", "QuickGelu"): _quick_gelu,
    **{("com.microsoft", operator): _gelu for operator in ("BiasGelu", "FastGelu", "Gelu")},
    (_ML, "LinearClassifier"): _linear_classifier,
}


def spelt_out(node: onnx.NodeProto) -> list[onnx.NodeProto]:
    """Plain nodes that compute the same; the node itself if it is plain, or is not understood."""
    spell = _SPELLINGS.get((domain_of(node), node.op_type))
    if not spell:
        return [node]
    try:
        steps = _Steps(node)
        spell(steps)
    except (ValueError, TypeError, LookupError):
        return [node]
    steps.nodes[-1].output[-1] = node.output[-1]
    made = {name for step in steps.nodes for name in step.output}
    return steps.nodes if not steps.attributes and made >= set(node.output) else [node]
