"""A continuous piecewise-linear function, as ReLU units that read any earlier values."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from sbml_relu.core.interface import Interface
from sbml_relu.core.sparse import Bools, Floats, Ints, Matrix, entry_rows, frozen, frozen_matrix, levels
from sbml_relu.errors import InputError
from sbml_relu.support.notebook import ROWS, html_table, preformatted
from sbml_relu.support.text import listed

_VALUES_AT_ONCE = 4_000_000


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """A continuous piecewise-linear function: inputs, then units. Call it with rows of inputs.

    The values are numbered in that order. Unit k is `weights[k] @ values + bias[k]`, clipped below at 0 where
    `rectified[k]`. The outputs are `output_weights @ values + output_bias`.

    Parameters
    ----------
    weights : scipy.sparse.csr_array
        A row per unit and a column per value. A unit reads only earlier values.
    bias : ndarray
        One per unit.
    rectified : ndarray of bool
        Which units are ReLUs. Any other holds a sum that many others read.
    output_weights : scipy.sparse.csr_array
        A row per output and a column per value.
    output_bias : ndarray
        One per output.
    interface : Interface
        The names and meaning of the inputs and outputs.
    rational : bool
        Each weight stands for an exact fraction, as in a formula, and is not to be rounded.

    Examples
    --------
    >>> import sbml_relu as sr
    >>> network = sr.Network.from_layers([[[1, -1]], [[2]]], [[0], [1]])
    >>> network([[3, 1], [1, 3]])
    array([[5.],
           [1.]])
    """

    weights: Matrix
    bias: Floats
    rectified: Bools
    output_weights: Matrix
    output_bias: Floats
    interface: Interface
    rational: bool = False

    def __post_init__(self) -> None:
        for name in ("weights", "output_weights"):
            object.__setattr__(self, name, frozen_matrix(getattr(self, name)))
        for name, dtype in (("bias", float), ("output_bias", float), ("rectified", bool)):
            object.__setattr__(self, name, frozen(getattr(self, name), dtype))
        values = self.n_inputs + self.n_units
        shapes = (self.weights.shape, self.rectified.shape, self.output_weights.shape, self.output_bias.shape)
        if shapes != ((self.n_units, values), (self.n_units,), (self.n_outputs, values), (self.n_outputs,)):
            raise InputError("The network's arrays do not fit its interface. Give one column per value.")
        if (self.weights.indices >= entry_rows(self.weights) + self.n_inputs).any():
            raise InputError("A unit reads itself or a later unit. Put each unit after those that it reads.")
        numbers = (self.weights.data, self.bias, self.output_weights.data, self.output_bias)
        if not all(np.isfinite(part).all() for part in numbers):
            raise InputError("A weight or bias is NaN or infinite. Train or export the network again.")

    @classmethod
    def from_layers(
        cls, weights: Sequence[ArrayLike], biases: Sequence[ArrayLike], interface: Interface | None = None
    ) -> "Network":
        """A dense network with ReLU after every layer but the last.

        Parameters
        ----------
        weights : sequence of array_like
            A matrix per layer, as outputs x inputs.
        biases : sequence of array_like
            A vector per layer.
        interface : Interface, optional
            By default, the names are `x_i` and `y_j`.

        Returns
        -------
        Network
        """
        layers = [sparse.csr_array(np.atleast_2d(np.asarray(layer, dtype=float))) for layer in weights]
        stacked = sparse.csr_array(sparse.block_diag(layers))
        bias = np.concatenate([np.ravel(part) for part in biases])
        units = stacked.shape[0] - layers[-1].shape[0]
        interface = interface or Interface(
            tuple(f"x_{i}" for i in range(layers[0].shape[1])),
            tuple(f"y_{j}" for j in range(layers[-1].shape[0])),
        )
        rectified = np.ones(units, dtype=bool)
        return cls(stacked[:units], bias[:units], rectified, stacked[units:], bias[units:], interface)

    @classmethod
    def from_forms(
        cls, forms: Matrix, rectified: Bools, interface: Interface, rational: bool = False
    ) -> "Network":
        """A network from one matrix of all its weights and biases.

        Parameters
        ----------
        forms : scipy.sparse.csr_array
            Laid out as the attribute `forms`.
        rectified, interface, rational
            As for `Network`.

        Returns
        -------
        Network
        """
        weights, bias, units = forms[:, :-1], forms[:, [-1]].toarray().ravel(), len(rectified)
        return cls(
            weights[:units], bias[:units], rectified, weights[units:], bias[units:], interface, rational
        )

    @property
    def n_inputs(self) -> int:
        """The number of inputs."""
        return len(self.interface.inputs)

    @property
    def n_units(self) -> int:
        """The number of units."""
        return len(self.bias)

    @property
    def n_outputs(self) -> int:
        """The number of outputs."""
        return len(self.interface.outputs)

    @cached_property
    def levels(self) -> list[Ints]:
        """The units in groups, each of which reads only inputs and earlier groups."""
        return levels(self.weights[:, self.n_inputs :])

    @cached_property
    def forms(self) -> Matrix:
        """A row for each unit and then each output; a column for each value and then the constant 1."""
        constants = np.concatenate([self.bias, self.output_bias])[:, None]
        weights = sparse.vstack([self.weights, self.output_weights], format="csr")
        return frozen_matrix(sparse.hstack([weights, sparse.csr_array(constants)], format="csr"))

    def with_forms(self, forms: Matrix, rectified: Bools, units: Ints | None = None) -> "Network":
        """The same network with other weights, or with fewer units.

        Parameters
        ----------
        forms : scipy.sparse.csr_array
            Laid out as the attribute `forms`.
        rectified : ndarray of bool
            Which units are ReLUs.
        units : ndarray of int, optional
            The units to keep, in their new order. Nothing may read the rest.

        Returns
        -------
        Network
        """
        units = np.arange(self.n_units) if units is None else units
        rows = np.concatenate([units, self.n_units + np.arange(self.n_outputs)])
        columns = np.concatenate([np.arange(self.n_inputs), self.n_inputs + units, [forms.shape[1] - 1]])
        return Network.from_forms(forms[rows][:, columns], rectified[units], self.interface, self.rational)

    def __call__(self, rows: ArrayLike) -> Floats:
        """The outputs, one row for each row of inputs."""
        inputs = self.interface.checked_rows(rows)
        outputs = np.empty((len(inputs), self.n_outputs))
        for batch, values in forward_pass(self, inputs):
            outputs[batch] = (self.output_weights @ values).T + self.output_bias
        return outputs

    def _repr_html_(self) -> str:
        rows = [
            (level + 1, len(units), self.rectified[units].sum(), self.weights[units].nnz)
            for level, units in enumerate(self.levels[:ROWS])
        ]
        names = f"inputs: {listed(self.interface.inputs)}\noutputs: {listed(self.interface.outputs)}"
        return html_table(self, ("level", "units", "ReLU", "weights"), rows, len(self.levels)) + preformatted(
            names
        )

    def __repr__(self) -> str:
        return (
            f"<Network: {self.n_inputs} inputs, {self.rectified.sum()} ReLU units in "
            f"{len(self.levels)} levels, {self.n_outputs} outputs>"
        )


def forward_pass(network: Network, rows: Floats) -> Iterator[tuple[slice, Floats]]:
    """Batch by batch: which rows, and the values of all inputs and units with a column for each row."""
    steps = [(units, network.weights[units]) for units in network.levels]
    size = max(1, _VALUES_AT_ONCE // (1 + network.weights.shape[1]))
    for start in range(0, len(rows), size):
        block = rows[start : start + size]
        values = np.vstack([block.T, np.zeros((network.n_units, len(block)))])
        for units, weights in steps:
            floor = np.where(network.rectified[units], 0, -np.inf)[:, None]
            values[network.n_inputs + units] = np.maximum(weights @ values + network.bias[units, None], floor)
        yield slice(start, start + size), values
