"""The steps from a file to a Network."""

import math
import numbers
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import onnx
from numpy.typing import ArrayLike

from sbml_relu.converters.onnx_names import with_stored_names
from sbml_relu.converters.onnx_reader.evaluation import Options
from sbml_relu.converters.onnx_reader.graph import graph_inputs
from sbml_relu.converters.onnx_reader.loading import Source, load_model
from sbml_relu.converters.onnx_reader.refusals import MALFORMED, MalformedError
from sbml_relu.converters.onnx_reader.rows import one_row
from sbml_relu.converters.onnx_reader.runtime import graph_values
from sbml_relu.converters.onnx_reader.tensors import INTEGERS
from sbml_relu.core.network import Network
from sbml_relu.core.sparse import Floats
from sbml_relu.errors import InputError
from sbml_relu.support import limits
from sbml_relu.support.text import listed


@dataclass(frozen=True)
class Reading:
    """A graph's network, and the means to check it against the graph.

    Attributes
    ----------
    network : Network
        What `read_onnx` gives.
    epsilon : float
        The machine epsilon of the narrowest float type in which the graph computes on its inputs.
    whole_inputs : tuple of bool
        For each input, whether it is an integer in the file.
    onnxruntime_outputs : callable
        From rows of inputs to what onnxruntime computes for the tensors that are the network's outputs, with
        no activation replaced. Raises InputError if onnxruntime cannot run the graph.
    """

    network: Network
    epsilon: float
    whole_inputs: tuple[bool, ...]
    onnxruntime_outputs: Callable[[ArrayLike], Floats]


def read_onnx(
    source: Source,
    *,
    max_entries: int = limits.PRODUCT_ENTRIES,
    keep: str | Sequence[str] = (),
    approximate: float | None = None,
    input_range: ArrayLike | None = None,
) -> Network:
    """Read the network that an ONNX graph computes, up to its last scores.

    A head such as Softmax or ArgMax is dropped. The interface's notes say how to read the scores, and its
    classes are set where the head is known to choose one by them. Of a batch, one row is read.

    Parameters
    ----------
    source : path or onnx.ModelProto
        An `.onnx` or `.onnx.gz` file, or a model in memory, which is left unchanged.
    max_entries : int
        Refuse a network whose CRN would have more product entries than this, two for each weight.
    keep : str or sequence of str
        The names of the graph's outputs that are read; all of them by default. They keep the graph's order.
    approximate : float, optional
        Replace each curved activation, such as tanh or GELU, by linear pieces that differ from it by at most
        this much. Without it, such a network is refused.
    input_range : array_like, optional
        One (lowest, highest) pair for all inputs, or a pair for each. It is set on the interface, and the
        pieces then hold only for values that these inputs can lead to.

    Returns
    -------
    Network
        Its inputs and outputs are the elements of the graph's, in order, each tensor flattened in C order.
        If anything was approximated, `interface.approximation` bounds the error of the outputs.

    Raises
    ------
    InputError
        If the model is damaged, too large, or not continuous and piecewise linear. The message lists each
        node that is in the way.

    Examples
    --------
    >>> import sbml_relu as sr
    >>> network = sr.read_onnx("examples/iris.onnx")
    >>> network
    <Network: 4 inputs, 3 ReLU units in 1 levels, 3 outputs>
    >>> network([5.1, 3.5, 1.4, 0.2]).shape
    (1, 3)
    """
    return read_graph(
        source, max_entries=max_entries, keep=keep, approximate=approximate, input_range=input_range
    ).network


def read_graph(
    source: Source,
    *,
    max_entries: int = limits.PRODUCT_ENTRIES,
    keep: str | Sequence[str] = (),
    approximate: float | None = None,
    input_range: ArrayLike | None = None,
) -> Reading:
    """As `read_onnx`, with the means to check the network against the graph."""
    kept = (keep,) if isinstance(keep, str) else tuple(keep or ())
    options = Options(max_entries, _checked_tolerance(approximate), input_range)
    path = "" if isinstance(source, onnx.ModelProto) else str(source)
    with _as_input_errors():
        model = load_model(source)
        whole_graph = _narrow(model.graph, kept)
        row = one_row(model, graph_inputs(model.graph), options, path)
        found = row.network.interface
        # Stored names describe all outputs of a graph that sbml-relu wrote, and it writes no curves.
        interface = with_stored_names(found, model) if whole_graph and not found.approximation else found
        title = Path(Path(path).name.removesuffix(".gz")).stem
        interface = replace(interface, title=title, kept_outputs=kept, approximation=found.approximation)
        if input_range is not None:
            interface = interface.with_range(input_range)

    def in_onnxruntime(rows: ArrayLike) -> Floats:
        with np.errstate(all="ignore"):
            return graph_values(row.model, row.inputs, row.batch, row.tensors, rows)

    whole = tuple(x.element_type in INTEGERS for x in row.inputs for _ in range(x.width(row.batch)))
    return Reading(replace(row.network, interface=interface), row.epsilon, whole, in_onnxruntime)


def _checked_tolerance(tolerance: object) -> float | None:
    if tolerance is None:
        return None
    if (
        isinstance(tolerance, bool)
        or not isinstance(tolerance, numbers.Real)
        or not 0 < float(tolerance) < math.inf
    ):
        raise InputError(
            f"The tolerance is {tolerance!r}. Give --approximate a positive number, such as 0.01."
        )
    # As a model file keeps it.
    return float(f"{float(tolerance):.15g}")


def _narrow(graph: onnx.GraphProto, kept: Sequence[str]) -> bool:
    """Remove the outputs that are not kept, and tell whether all remain."""
    names = [output.name for output in graph.output]
    for name in kept:
        if name not in names:
            raise InputError(f"The graph has no output {name!r}. Give --keep one of {listed(names, 30)}.")
    for number in reversed(range(len(names))):
        if kept and names[number] not in kept:
            del graph.output[number]
    return len(graph.output) == len(names)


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
        raise InputError(f"The model {MalformedError(error)}") from error
