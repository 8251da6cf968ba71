"""The conformance cases that ship in the onnx package, with all inputs but the signal frozen.

`python -m tests.converters.onnx_reader.conformance` prints the counts; `-v` also lists the cases left out.
"""

import functools
import re
import sys
import warnings
from collections import Counter
from pathlib import Path

import numpy as np
import onnx
from onnx import numpy_helper
from onnx.backend.test.loader import load_model_tests
from onnx.reference import ReferenceEvaluator

from sbml_relu.converters.onnx_reader import read_onnx
from sbml_relu.converters.onnx_reader.operators.table import HEADS, OPERATORS
from sbml_relu.errors import InputError
from tests.converters.onnx_reader.graphs import as_rows

# Three cases are larger than the default limit.
ROOM_FOR_ALL = 50_000_000
KINDS = ("node", "pytorch-converted", "pytorch-operator")


@functools.cache
def cases(kind):
    """The name, model, inputs and outputs of each case."""
    return list(_loaded(kind))


def _loaded(kind):
    with warnings.catch_warnings(action="ignore"):
        found = load_model_tests(kind=kind)
    for case in found:
        if case.model_dir is None:
            yield case.name, case.model, *case.data_sets[0]
            continue
        model = onnx.load(Path(case.model_dir, "model.onnx"))
        folder = Path(case.model_dir, "test_data_set_0")
        yield (
            case.name,
            model,
            _stored(folder, "input", model.graph.input),
            _stored(folder, "output", model.graph.output),
        )


def _stored(folder, side, declared):
    paths = [(folder / f"{side}_{i}.pb", value) for i, value in enumerate(declared)]
    return [
        onnx.load_tensor(path) if value.type.HasField("tensor_type") else None
        for path, value in paths
        if path.exists()
    ]


def _array(value):
    return numpy_helper.to_array(value) if isinstance(value, onnx.TensorProto) else value


def _frozen(model, inputs, signal):
    frozen = onnx.ModelProto()
    frozen.CopyFrom(model)
    for place, (declared, value) in enumerate(zip(model.graph.input, inputs, strict=False)):
        if place != signal:
            frozen.graph.initializer.append(numpy_helper.from_array(np.asarray(value), declared.name))
    for axis, length in zip(
        frozen.graph.input[signal].type.tensor_type.shape.dim, inputs[signal].shape, strict=False
    ):
        axis.dim_value = length
    return frozen


def outcome(model, inputs, outputs, max_entries, signal=None):
    """("passed", ""), ("wrong", ""), or ("refused" or "inapplicable", why)."""
    inputs, outputs = [*map(_array, inputs)], [*map(_array, outputs)]
    if not inputs or not all(isinstance(x, np.ndarray | np.generic) for x in inputs + outputs):
        return "inapplicable", "it has no signal, or values that are no tensors"
    if signal is None:
        signal = int(len(inputs) > 1 and model.graph.node[0].op_type == "Where")
    x = inputs[signal]
    if x.dtype.kind not in "OSUc" and not (x.size and np.isfinite(x.astype(float)).all()):
        return "inapplicable", "its signal is empty or not finite"
    frozen = _frozen(model, inputs, signal)
    try:
        network = read_onnx(frozen, max_entries=max_entries)
    except InputError as error:
        return "refused", " ".join(str(error).splitlines()[1:]) or str(error)
    if any("was dropped" in note for note in network.interface.notes):
        return ("passed" if _scores_are_right(frozen, network, x, signal) else "wrong"), "up to its head"
    rows, expected = as_rows(network, [x], outputs)
    found = network(rows)
    # The tolerance of ONNX's own runner, whose expected values are in part typed in with four digits.
    half = any(value.dtype.name.endswith("float16") for value in (x, *outputs))
    slack = (1e-2 if half else 1e-6) * np.abs(expected).max()
    right = found.shape == expected.shape and np.allclose(found, expected, rtol=1e-3, atol=slack)
    return ("passed" if right else "wrong"), ""


def _scores_are_right(model, network, x, signal):
    """Whether the network computes the tensors after which its outputs are named."""
    rows, _ = as_rows(network, [x], [x])
    scores = network(rows)
    names = list(dict.fromkeys(re.sub(r"\[\d+\]$", "", name) for name in network.interface.outputs))
    values = ReferenceEvaluator(model).run(names, {model.graph.input[signal].name: x})
    _, before = as_rows(network, [x], values)
    return scores.shape == before.shape and np.allclose(scores, before, rtol=1e-3, atol=1e-5)


def is_supported(model):
    return all(node.op_type in {*OPERATORS, *HEADS} for node in model.graph.node)


if __name__ == "__main__":
    for kind in KINDS:
        counts = Counter()
        for name, model, inputs, outputs in cases(kind):
            verdict, why = outcome(model, inputs, outputs, ROOM_FOR_ALL)
            counts[verdict + ("" if is_supported(model) or verdict != "refused" else " for an operator")] += 1
            if verdict == "wrong" or (
                "-v" in sys.argv and why and (is_supported(model) or verdict == "passed")
            ):
                print(f"{name}: {verdict}: {why}")
        print(kind, dict(sorted(counts.items())))
