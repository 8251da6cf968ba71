"""The network that a graph computes for one row of its batch."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
import onnx
from scipy import sparse

from sbml_relu.converters.onnx_reader import refusals, sizes, wording
from sbml_relu.converters.onnx_reader.evaluation import Evaluation, Options
from sbml_relu.converters.onnx_reader.graph import GraphInput, opsets_of
from sbml_relu.converters.onnx_reader.heads import obstacles
from sbml_relu.converters.onnx_reader.outputs import Outputs, element_names, is_label_list
from sbml_relu.converters.onnx_reader.refusals import MalformedError, Origin
from sbml_relu.converters.onnx_reader.symbolic.signal import RowsDifferError
from sbml_relu.converters.onnx_reader.values import Tensor, history
from sbml_relu.core.interface import Approximation, Interface
from sbml_relu.core.network import Network
from sbml_relu.core.sparse import Floats, Matrix
from sbml_relu.errors import InputError


@dataclass(frozen=True)
class Row:
    """The network, and the model as it was read, in which `tensors` hold the network's outputs."""

    network: Network
    epsilon: float
    model: onnx.ModelProto
    inputs: Sequence[GraphInput]
    batch: int
    tensors: Sequence[str]


def one_row(model: onnx.ModelProto, inputs: Sequence[GraphInput], options: Options, path: str) -> Row:
    """One row if the graph treats its rows apart and alike, and otherwise all of them as one."""
    batch = sizes.possible_batch(inputs)
    short = sizes.short_batch(model, inputs, batch)
    trial = sizes.with_batch(model, inputs, batch, short) if short else (model, inputs)
    fixed = sizes.with_fixed_axes(*trial, lambda tried: _misfits(trial[0], tried, options.max_entries))
    inputs = [
        replace(x, shape=(*old.shape[:1], *x.shape[1:]) if short else x.shape)
        for x, old in zip(fixed, inputs, strict=True)
    ]
    if short:
        with suppress(RowsDifferError):
            first, second = (
                _row(*sizes.with_batch(model, inputs, batch, n), n, options, path, batch)
                for n in (short, short + 1)
            )
            # Otherwise the number of rows enters the values.
            if (
                first.network.forms.shape == second.network.forms.shape
                and not (first.network.forms != second.network.forms).nnz
            ):
                return first
    with suppress(RowsDifferError):
        return _row(model, inputs, batch, options, path, batch)
    return _row(model, inputs, 1, options, path, 1)


def _misfits(model: onnx.ModelProto, inputs: Sequence[GraphInput], max_entries: int) -> int:
    for batch in (sizes.possible_batch(inputs), 1):
        with suppress(RowsDifferError, InputError):
            return _spoilt(Evaluation(model, inputs, batch, Options(max_entries)))
    return len(model.graph.node)


def _spoilt(evaluation: Evaluation) -> int:
    """How many tensors cannot be made, because shapes do not fit."""
    spoilt = set[Tensor]()
    for tensor in history(evaluation.outputs, lambda tensor: tensor.unknown)[0]:
        if isinstance(tensor.fault, MalformedError) or spoilt.intersection(tensor.parents):
            spoilt.add(tensor)
    return len(spoilt)


def _row(
    model: onnx.ModelProto, inputs: Sequence[GraphInput], batch: int, options: Options, path: str, stated: int
) -> Row:
    """`stated` is the batch that the file has, for which `batch` may stand."""
    names = [output.name for output in model.graph.output]
    evaluation = Evaluation(model, inputs, batch, options)
    blocked = _blocked(names, evaluation, options)
    if blocked and options.tolerance:
        evaluation = Evaluation(model, inputs, batch, replace(options, approximated=[*blocked]))
        blocked = _blocked(names, evaluation, options)
    if any(blocked.values()) or (blocked and not evaluation.failure):
        misfits = _spoilt(evaluation)
        if misfits and batch != stated:
            # The file's batch shows in a constant that was not shortened.
            raise RowsDifferError
        message = refusals.message(blocked, [] if evaluation.failure else names, path)
        raise InputError("\n".join([message, *wording.on_open_axes(inputs if misfits else [])]))
    if evaluation.failure:
        raise InputError(evaluation.failure)
    outputs = Outputs(names, evaluation.outputs, evaluation.units, opsets_of(model))
    signals = [output.signal for output in outputs.tensors]
    evaluation.units.require_weights(sum(max(signal.weights.nnz, signal.stored) for signal in signals))
    weights = sparse.vstack([signal.weights for signal in signals], format="csr")
    bias = np.concatenate([signal.offset for signal in signals])
    approximation, remarks = _approximation(evaluation, weights, bias, options)
    rule = outputs.rule
    interface = Interface(
        tuple(name for x in inputs for name in element_names(x.name, x.width(batch))),
        tuple(outputs.names),
        classes=rule.labels if rule else (),
        scores=rule.scores if rule else (),
        notes=(*wording.on_inputs(inputs, stated), *outputs.notes, *remarks),
        approximation=approximation,
    )
    if not interface.inputs:
        raise InputError(f"The input {inputs[0].name!r} {inputs[0].fault}")
    network = evaluation.units.network(weights, bias, interface)
    return Row(network, evaluation.budget.epsilon, model, inputs, batch, [x.tensor for x in outputs.tensors])


def _blocked(names: Sequence[str], evaluation: Evaluation, options: Options) -> dict[str, dict[Origin, str]]:
    ends = {name: end for name, end in zip(names, evaluation.outputs, strict=True) if not is_label_list(end)}
    found = {name: obstacles(end, bool(options.tolerance)) for name, end in ends.items()}
    return {name: faults for name, faults in found.items() if faults is not None}


def _approximation(
    evaluation: Evaluation, weights: Matrix, bias: Floats, options: Options
) -> tuple[Approximation | None, list[str]]:
    needed = evaluation.units.needed(weights)
    kinks: dict[str, int] = {}
    for replaced in evaluation.replacements:
        if needed[replaced.values].any():
            kinks[replaced.activation] = max(replaced.kinks, kinks.get(replaced.activation, 0))
    bound = float(evaluation.reach.of(weights, bias)[2].max()) if kinks else 0
    if not options.tolerance or not bound:
        return None, []
    approximation = Approximation(options.tolerance, bound)
    return approximation, [wording.on_approximation(approximation, kinks, options.input_range is not None)]
