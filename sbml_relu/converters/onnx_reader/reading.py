"""The steps from a file to a Network."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import onnx
from numpy.typing import ArrayLike
from scipy import sparse

from sbml_relu.converters.onnx_names import with_stored_names
from sbml_relu.converters.onnx_reader import refusals
from sbml_relu.converters.onnx_reader.evaluation import MALFORMED, Evaluation
from sbml_relu.converters.onnx_reader.graph import GraphInput, graph_inputs, reads
from sbml_relu.converters.onnx_reader.loading import Source, load_model
from sbml_relu.converters.onnx_reader.outputs import Output, element_names, network_outputs
from sbml_relu.converters.onnx_reader.runtime import run_rows
from sbml_relu.converters.onnx_reader.symbolic.signal import RowsDifferError
from sbml_relu.converters.onnx_reader.symbolic.units import Units
from sbml_relu.converters.onnx_reader.tensors import INTEGERS
from sbml_relu.core.interface import Interface
from sbml_relu.core.network import Network
from sbml_relu.core.sparse import Floats
from sbml_relu.errors import InputError
from sbml_relu.support import limits


@dataclass(frozen=True)
class Evaluated:
    """A model and what its evaluation found."""

    model: onnx.ModelProto
    inputs: list[GraphInput]
    outputs: list[Output]
    units: Units
    epsilon: float


@dataclass(frozen=True)
class Reading:
    """A graph's network, and the means to check it against the graph."""

    network: Network
    epsilon: float
    whole_inputs: tuple[bool, ...]
    _graph: Evaluated

    def onnxruntime_outputs(self, rows: ArrayLike) -> Floats:
        """For rows of inputs, the graph's values in onnxruntime at the network's outputs."""
        graph = self._graph
        return run_rows(graph.model, graph.inputs, graph.outputs, graph.units.batch, rows)


def read_graph(
    source: Source,
    *,
    max_entries: int = limits.PRODUCT_ENTRIES,
    keep: str | Sequence[str] = (),
    approximate: float | None = None,
    input_range: ArrayLike | None = None,
) -> Reading:
    """As `read_onnx`, with the means to check the network against the graph."""
    if keep or approximate is not None:
        raise InputError("--keep and --approximate are not supported. Leave them out.")
    with _as_input_errors():
        reading = evaluated(source, max_entries)
        signals = [output.signal for output in reading.outputs]
        reading.units.require_weights(sum(max(signal.weights.nnz, signal.stored) for signal in signals))
        weights = sparse.vstack([signal.weights for signal in signals], format="csr")
        bias = np.concatenate([signal.offset for signal in signals])
        interface = with_stored_names(_interface(reading, _title(source)), reading.model)
        if input_range is not None:
            interface = interface.with_range(input_range)
        whole = tuple(
            tensor.element_type in INTEGERS
            for tensor in reading.inputs
            for _ in range(math.prod(tensor.shape) // reading.units.batch)
        )
        return Reading(reading.units.network(weights, bias, interface), reading.epsilon, whole, reading)


def read_onnx(
    source: Source,
    *,
    max_entries: int = limits.PRODUCT_ENTRIES,
    keep: str | Sequence[str] = (),
    approximate: float | None = None,
    input_range: ArrayLike | None = None,
) -> Network:
    """The network that an ONNX file or model computes, up to a final head such as Softmax.

    Raises InputError if the model is damaged, too large, or not continuous and piecewise linear.
    """
    return read_graph(
        source, max_entries=max_entries, keep=keep, approximate=approximate, input_range=input_range
    ).network


def precision(source: Source, *, max_entries: int = limits.PRODUCT_ENTRIES) -> float:
    """The machine epsilon of the narrowest float type in which the graph computes on its inputs."""
    return read_graph(source, max_entries=max_entries).epsilon


def onnxruntime_outputs(source: Source, rows: Floats, *, max_entries: int = limits.PRODUCT_ENTRIES) -> Floats:
    """For rows of inputs, the outputs in onnxruntime, both numbered as `read_onnx` numbers them."""
    return read_graph(source, max_entries=max_entries).onnxruntime_outputs(rows)


def evaluated(source: Source, max_entries: int) -> Evaluated:
    with _as_input_errors():
        model = load_model(source)
        inputs = graph_inputs(model.graph)
        try:
            return _evaluated_row(model, inputs, _possible_batch(inputs), max_entries)
        except RowsDifferError:
            pass
        return _evaluated_row(model, inputs, 1, max_entries)


@contextmanager
def _as_input_errors() -> Iterator[None]:
    try:
        # Whatever overflows is caught when the Network is made.
        with np.errstate(all="ignore"):
            yield
    except InputError:
        raise
    except MemoryError as error:
        raise InputError("The network does not fit in memory. Use a smaller one, or more memory.") from error
    except MALFORMED as error:
        raise InputError(f"The model {refusals.malformed(error)}") from error


def _possible_batch(inputs: list[GraphInput]) -> int:
    """The leading length that all inputs share. A vector alone is one row of features."""
    leading = {tensor.shape[:1] or (1,) for tensor in inputs}
    return leading.pop()[0] if len(leading) == 1 and any(len(tensor.shape) > 1 for tensor in inputs) else 1


def _evaluated_row(
    model: onnx.ModelProto, inputs: list[GraphInput], batch: int, max_entries: int
) -> Evaluated:
    evaluation = Evaluation(model, inputs, batch, max_entries)
    names = [output.name for output in model.graph.output]
    outputs = network_outputs(names, evaluation.outputs(), evaluation.units)
    if not outputs:
        raise InputError("The graph's outputs have no elements. Export the network with its outputs.")
    return Evaluated(model, inputs, outputs, evaluation.units, evaluation.epsilon)


def _title(source: Source) -> str:
    return "" if isinstance(source, onnx.ModelProto) else Path(Path(source).name.removesuffix(".gz")).stem


def _interface(reading: Evaluated, title: str) -> Interface:
    inputs = [
        name
        for tensor in reading.inputs
        for name in element_names(tensor.name, math.prod(tensor.shape) // reading.units.batch)
    ]
    outputs: list[str] = []
    choices = []
    for output in reading.outputs:
        if output.classes:
            choices.append((output.classes, tuple(range(len(outputs), len(outputs) + output.signal.stored))))
        outputs += output.names
    # An interface describes one choice; of several, only the notes tell.
    classes, scores = choices[0] if len(choices) == 1 else ((), ())
    return Interface(tuple(inputs), tuple(outputs), title, classes, scores, notes=tuple(_notes(reading)))


def _notes(reading: Evaluated) -> Iterator[str]:
    if reading.units.batch > 1:
        yield (
            f"The file fixes a batch of {reading.units.batch} rows and treats them apart and alike, "
            "so one row was compiled."
        )
    graph = reading.model.graph
    read = {*(name for node in graph.node for name in reads(node)), *(out.name for out in graph.output)}
    for tensor in reading.inputs:
        if tensor.name not in read:
            yield f"Nothing reads the input {tensor.name}: it keeps its place, and its value does not matter."
        if any(tensor.open_axes):
            yield (
                f"The input {tensor.name} leaves more than its batch size open, and was compiled with the "
                f"shape {list(tensor.shape)}. For another, export the network with fixed sizes."
            )
        if tensor.element_type in INTEGERS:
            yield f"The input {tensor.name} takes whole numbers in the ONNX file, and any number here."
    yield from (output.note() for output in reading.outputs if output.heads)
