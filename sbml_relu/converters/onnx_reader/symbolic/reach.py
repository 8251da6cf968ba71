"""Bounds on the values of a growing network, and on how far approximation has moved them."""

import numpy as np
from scipy import sparse

from sbml_relu.converters.onnx_reader.symbolic.units import Units
from sbml_relu.core.sparse import Floats, Ints, Matrix, positive_part, tidy


class Reach:
    """For each value: the lowest and highest that it takes, and the most by which the graph's own differs."""

    def __init__(self, units: Units, low: Floats, high: Floats) -> None:
        self._units = units
        self._known = np.array([low, high, np.zeros(len(low))])
        self._blocks_seen = 0

    def of(self, weights: Matrix, offset: Floats) -> Floats:
        """Three rows, with the lowest value, the highest and the error of each form."""
        self._catch_up()
        return self._through(weights, offset)

    def declare(self, values: Ints, bounds: Floats) -> None:
        """Put what is known of these values in the place of what their forms show."""
        self._catch_up()
        self._known[:, values] = bounds

    def _catch_up(self) -> None:
        self._known = np.pad(self._known, [(0, 0), (0, self._units.n_values - self._known.shape[1])])
        for block in self._units.blocks[self._blocks_seen :]:
            bounds = self._through(block.weights, block.bias)
            if block.rectified:
                bounds[2] = np.minimum(bounds[2], bounds[1] + bounds[2])
            self._known[:, block.values] = np.maximum(bounds, 0) if block.rectified else bounds
        self._blocks_seen = len(self._units.blocks)

    def _through(self, weights: Matrix, offset: Floats) -> Floats:
        low, high, error = self._known
        forms = tidy(
            sparse.csr_array((weights.data, weights.indices, weights.indptr), (len(offset), len(low)))
        )
        plus, minus = positive_part(forms), positive_part(-forms)
        bounds = [plus @ low - minus @ high + offset, plus @ high - minus @ low + offset, abs(forms) @ error]
        return np.where(np.isnan(bounds), [[-np.inf], [np.inf], [np.inf]], bounds)
