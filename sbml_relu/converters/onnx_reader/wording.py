"""The notes that come with a network: on its inputs, on an approximation, and on how to read the scores."""

import decimal
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from sbml_relu.converters.onnx_reader.call import Call
from sbml_relu.converters.onnx_reader.graph import GraphInput
from sbml_relu.converters.onnx_reader.operators.pointwise import RESHAPING
from sbml_relu.converters.onnx_reader.operators.table import OPERATORS
from sbml_relu.converters.onnx_reader.rules import Rule
from sbml_relu.converters.onnx_reader.tensors import INTEGERS, type_name
from sbml_relu.converters.onnx_reader.values import Tensor
from sbml_relu.core.interface import Approximation
from sbml_relu.support.text import listed

_SIGNS = {
    "Add": "+",
    "Sub": "-",
    "Mul": "*",
    "Div": "/",
    "Greater": ">",
    "GreaterOrEqual": ">=",
    "Less": "<",
    "LessOrEqual": "<=",
    "Equal": "==",
}
_SILENT = {*RESHAPING, "CastLike", "Dropout", "ZipMap"}
_LONGEST = 100


def on_inputs(inputs: Sequence[GraphInput], batch: int) -> Iterator[str]:
    if batch > 1:
        yield (
            f"The file fixes a batch of {batch} rows and treats them apart and alike, "
            "so one row was compiled."
        )
    for tensor in inputs:
        if tensor.fault:
            kind = "text" if type_name(tensor.element_type) == "string" else "no numbers of a known shape"
            yield f"The input {tensor.name} holds {kind} and no output depends on it, so it was dropped."
            continue
        if not tensor.read:
            yield f"Nothing reads the input {tensor.name}: it keeps its place, and its value does not matter."
        if any(axis and tensor.shape[axis] == 1 for axis in tensor.open_axes):
            yield (
                f"The input {tensor.name} leaves more than its batch size open, and was compiled with the "
                f"shape {list(tensor.shape)}. For another, export the network with fixed sizes."
            )
        elif lengths := [str(tensor.shape[axis]) for axis in tensor.open_axes if tensor.shape[axis] > 1]:
            yield f"The input {tensor.name} leaves a length open, which the weights fix at {listed(lengths)}."
        if tensor.element_type in INTEGERS:
            yield f"The input {tensor.name} takes whole numbers in the ONNX file, and any number here."


def on_open_axes(inputs: Sequence[GraphInput]) -> list[str]:
    return [
        f"The input {x.name} leaves lengths open that the weights do not fix. It was tried as {[*x.shape]}."
        for x in inputs
        if any(axis and x.shape[axis] == 1 for axis in x.open_axes)
    ]


def on_approximation(approximation: Approximation, kinks: Mapping[str, int], in_range: bool) -> str:
    replaced = listed([f"{name} ({count} kink{'s' * (count != 1)})" for name, count in kinks.items()])
    # Rounded up, so that it is still a bound.
    bound = float(decimal.Context(3, decimal.ROUND_CEILING).create_decimal(approximation.bound))
    return (
        f"The model approximates the network: linear pieces stand for {replaced}, within "
        f"{approximation.tolerance:g} of each value. That moves no output by more than {bound:g} "
        f"{'over the input range' if in_range else 'for any input'}."
    )


def dropped(steps: Sequence[Tensor], names: Sequence[str]) -> str:
    """What was dropped, by the first of its steps that have no handler."""
    first: dict[Tensor, list[str]] = {}
    for step in steps:
        earlier = [name for x in step.parents for name in first.get(x, [])]
        first[step] = [*dict.fromkeys(earlier)] or ([] if step.operator in OPERATORS else [step.operator])
    operators = dict.fromkeys(name for found in first.values() for name in found) or [steps[-1].operator]
    head = " and ".join(operators).replace("LinearClassifier", "step of LinearClassifier")
    which = (
        f"output {names[0]} is the score"
        if len(names) == 1
        else f"outputs {names[0]} to {names[-1]} are the scores"
    )
    return f"The final {head} cannot be computed rate-independently and was dropped: the {which} before it."


def reading(rules: Sequence[Rule], names: Sequence[str]) -> list[str]:
    """How the scores with these names choose."""
    if len(rules) > 1 and len({rule.labels for rule in rules}) == 1 == max(
        len(rule.scores) for rule in rules
    ):
        no, yes = rules[0].labels
        chosen = listed([names[rule.scores[0]] for rule in rules])
        return [f"Each of {chosen} is read on its own: a positive score means {yes}, any other {no}."]
    sentences = []
    for rule in rules:
        whole = len(rule.scores) == len(names)
        chosen = listed([names[j] for j in sorted(rule.scores)])
        if len(rule.scores) == 1:
            no, yes = rule.labels
            sentences.append(
                f"A positive {'score' if whole else chosen} means the class {yes}, any other the class {no}."
            )
        else:
            best = f"{'smallest' if rule.smallest else 'largest'} {'score' if whole else f'of {chosen}'}"
            ties = "; of equal ones, the last" if rule.scores[0] > rule.scores[-1] else ""
            sentences.append(f"The {best} gives {'the' if len(rules) == 1 else 'a'} class{ties}.")
    if any(rule.saturates for rule in rules):
        sentences.append(
            "The graph's own rounding can make ties of scores far from zero, and then it may differ."
        )
    return sentences


def recovery(name: str, steps: Sequence[Tensor], scores: Mapping[Tensor, str]) -> str:
    """How an output of the graph follows from the scores."""
    written = dict(scores)
    for step in steps:
        operands = [written.get(x) or _constant(x) for x in step.operands if x]
        written[step] = _formula(step, operands)[: 2 * _LONGEST]
    formula = written[steps[-1]]
    if len(formula) > _LONGEST:
        operators = dict.fromkeys(step.operator for step in steps if step.operator not in _SILENT)
        return f"The graph's {name} follows from them by {listed([*operators])}."
    return f"The graph's {name} is {formula}."


def _constant(tensor: Tensor) -> str:
    assert isinstance(tensor.value, np.ndarray)
    if tensor.value.dtype.kind not in "fiub" or tensor.value.size > 6:
        return tensor.name
    numbers = [f"{number:.6g}" for number in tensor.value.ravel().astype(float)]
    return numbers[0] if len(set(numbers)) == 1 else f"[{', '.join(numbers)}]"


def _formula(step: Tensor, operands: Sequence[str]) -> str:
    assert step.node
    call, operator = Call(step.node, step.opset, (), ()), step.operator
    if operator in _SILENT or (operator == "Cast" and not step.fault):
        return operands[0]
    if operator in _SIGNS:
        loose = [x is not None and _is_infix(x) for x in step.operands]
        return f" {_SIGNS[operator]} ".join(
            f"({x})" if wrap else x for x, wrap in zip(operands, loose, strict=False)
        )
    if operator == "LinearClassifier":
        operator = "ArgMax" if step.name == step.node.output[0] else call.attribute("post_transform", "")
    settings = [f"{a.name}={a.f:.6g}" for a in step.node.attribute if a.type == a.FLOAT]
    if (
        call.attribute("axis", 0 if operator in ("ArgMax", "ArgMin") and step.operator == operator else -1)
        == 0
    ):
        settings.append("axis=0")
    shown = operands[:1] if operator.startswith("Reduce") else operands
    return f"{operator.lower()}({', '.join([*shown, *settings])})"


def _is_infix(tensor: Tensor) -> bool:
    while tensor.operator in (*_SILENT, "Cast") and tensor.parents:
        tensor = tensor.parents[0]
    return tensor.unknown and tensor.operator in _SIGNS
