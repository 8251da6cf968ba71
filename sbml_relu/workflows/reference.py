"""onnxruntime on the user's own file, as the judge of what was read from it."""

from dataclasses import dataclass

import numpy as np

from sbml_relu.compiler.rounding import FLOAT32_ERROR
from sbml_relu.converters.onnx_reader import Reading
from sbml_relu.core.network import Network, forward_pass
from sbml_relu.core.sparse import Floats
from sbml_relu.errors import InputError
from sbml_relu.support.text import listed

_SHARE_OF_AN_OUTPUT = 1e-4
_EXTREME_ROWS = 10


@dataclass(frozen=True, eq=False)
class Reference:
    """The graph's outputs for some rows, and for each output what the graph's own rounding explains.

    `share` is a share of the output's size, and `noise` one of the largest sum inside the network.
    """

    outputs: Floats
    share: Floats
    noise: float

    def gaps(self, found: Floats) -> Floats:
        """Where the graph overflows, there is nothing to compare with."""
        with np.errstate(invalid="ignore"):
            return np.where(
                np.isfinite(self.outputs), np.nan_to_num(np.abs(found - self.outputs), nan=np.inf), 0
            )


def reference(graph: Reading, rows: Floats) -> Reference:
    outputs, digit = graph.onnxruntime_outputs(rows), max(graph.epsilon, FLOAT32_ERROR)
    sizes = np.abs(np.nan_to_num(outputs, posinf=0, neginf=0)).max(axis=0, initial=0)
    noise = 8 * digit * _largest_sum(graph.network, rows)
    return Reference(outputs, max(_SHARE_OF_AN_OUTPUT, 10 * digit) * sizes, noise)


def require_agreement(judged: Reference, network: Network, rows: Floats) -> None:
    """Refuse a network that differs from its graph by more than rounding, and any approximation, explain."""
    read, approximation = network(rows), network.interface.approximation
    excess = judged.gaps(read) - judged.share - judged.noise - (approximation.bound if approximation else 0)
    if (excess > 0).any():
        row, output = np.unravel_index(excess.argmax(), excess.shape)
        raise InputError(
            f"sbml-relu and onnxruntime read the file differently, so nothing was written. "
            f"At the input {listed([f'{value:.7g}' for value in rows[row]])}, "
            f"onnxruntime gives {judged.outputs[row, output]:.7g} for "
            f"{network.interface.outputs[output]}, and the CRN would give {read[row, output]:.7g}. "
            "If the graph adds and subtracts large numbers, its own rounding can do this: export it in "
            "float64. If not, please report this file."
        )


def fitted_to(graph: Reading, rows: Floats) -> Floats:
    """Random rows, with whole numbers for the inputs that the graph takes as integers."""
    low, high = graph.network.interface.bounds
    whole = np.clip(np.round(3 * np.abs(rows)), np.ceil(low), np.floor(high))
    return np.asarray(np.clip(np.where(graph.whole_inputs, whole, rows), low, high))


def _largest_sum(network: Network, rows: Floats) -> float:
    """The largest sum of terms, without their signs, in any unit or output: what rounding is a share of."""
    extremes = rows[np.argsort(-np.abs(rows).max(axis=1, initial=0))[:_EXTREME_ROWS]]
    sizes, largest = abs(network.forms), 0.0
    for _, values in forward_pass(network, extremes):
        terms = np.vstack([np.abs(values), np.ones(values.shape[1])])
        largest = max(largest, float((sizes @ terms).max(initial=0)))
    return largest
