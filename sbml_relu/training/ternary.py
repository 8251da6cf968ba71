"""BinaryConnect with zero weights, for many networks at once.

Each weight has a hidden real value in [-1, 1]. The forward pass uses its sign, or 0 within the threshold;
the gradient passes straight through to the hidden value. Arrays are indexed by network first.
"""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sbml_relu.core.sparse import Bools
from sbml_relu.training.losses import Loss, Singles

THRESHOLD = 0.15
_SCORES_AT_ONCE = 2_000_000


@dataclass
class Ternary:
    """A layer computes `gain * weights @ below + bias`. Gains keep the signals near 1 in training."""

    hidden_values: list[Singles]
    biases: list[Singles]
    gains: list[float]
    log_sharpness: Singles

    @classmethod
    def drawn(
        cls, count: int, sizes: Sequence[int], scale_free: bool, random: np.random.Generator
    ) -> "Ternary":
        shapes = [(count, width, below) for below, width in itertools.pairwise(sizes)]
        return cls(
            [random.uniform(-0.5, 0.5, shape).astype(np.float32) for shape in shapes],
            [
                random.normal(0, 0.5 * (n < len(shapes) - 1), (*shape[:2], 1)).astype(np.float32)
                for n, shape in enumerate(shapes)
            ],
            [float(np.sqrt(1.5 / shape[2])) if scale_free else 1.0 for shape in shapes],
            np.zeros((count, 1, 1), dtype=np.float32),
        )

    @property
    def parameters(self) -> list[Singles]:
        return [*self.hidden_values, *self.biases, self.log_sharpness]

    def taken(self, members: NDArray[np.intp]) -> "Ternary":
        layers = ([array[members] for array in arrays] for arrays in (self.hidden_values, self.biases))
        return Ternary(next(layers), next(layers), self.gains, self.log_sharpness[members])

    def redraw(self, layer: int, units: Bools, fresh: "Ternary") -> None:
        self.hidden_values[layer][units] = fresh.hidden_values[layer][units]
        self.biases[layer][units] = fresh.biases[layer][units]
        self.hidden_values[layer + 1].swapaxes(1, 2)[units] *= 0.1

    def weights(self, sparsity: float) -> list[Singles]:
        """The ternary weights. The threshold rises as far as it takes to make this share of them 0."""
        threshold: Any = THRESHOLD
        if sparsity:
            sizes = np.hstack([np.abs(values).reshape(len(values), -1) for values in self.hidden_values])
            rank = min(int(np.ceil(sparsity * sizes.shape[1])), sizes.shape[1]) - 1
            threshold = np.clip(np.partition(sizes, rank, axis=1)[:, rank], THRESHOLD, 0.999)[:, None, None]
        return [
            (values > threshold).astype(np.float32) - (values < -threshold) for values in self.hidden_values
        ]

    def signals(self, weights: list[Singles], inputs: Singles, keep: Sequence[Singles] = ()) -> list[Singles]:
        """The inputs and each layer's values, as network x unit x row. `keep` are dropout masks."""
        signals = [inputs]
        for layer, (matrix, bias, gain) in enumerate(zip(weights, self.biases, self.gains, strict=True)):
            values = np.matmul(gain * matrix, signals[-1], dtype=np.float32)
            values += bias
            if layer < len(weights) - 1:
                np.maximum(values, 0, out=values)
                if keep:
                    values *= keep[layer]
            signals.append(values)
        signals[-1] *= np.exp(self.log_sharpness)
        return signals

    def gradients(
        self,
        weights: list[Singles],
        inputs: Singles,
        targets: NDArray[Any],
        loss: Loss,
        keep: Sequence[Singles],
    ) -> list[Singles]:
        """In the order of `parameters`."""
        signals = self.signals(weights, inputs, keep)
        slope = loss.gradient(signals[-1], targets)
        sharpness = np.einsum("nur,nur->n", slope, signals[-1])[:, None, None] * loss.scale_free
        of_weights: list[Singles] = []
        of_biases: list[Singles] = []
        for layer in reversed(range(len(weights))):
            of_weights.insert(0, slope @ signals[layer].swapaxes(-1, -2))
            of_biases.insert(0, slope @ np.ones((slope.shape[2], 1), dtype=np.float32))
            if layer:
                slope = weights[layer].swapaxes(1, 2) @ slope
                slope *= signals[layer] > 0
        return [*of_weights, *of_biases, sharpness]

    def judged(
        self, sparsity: float, inputs: Singles, targets: NDArray[Any], loss: Loss
    ) -> NDArray[np.float64]:
        """Each network's errors and loss, as network x 2."""
        weights = self.weights(sparsity)
        rows = max(1, _SCORES_AT_ONCE // sum(bias.size for bias in self.biases))
        totals = np.zeros((len(self.log_sharpness), 2))
        for start in range(0, inputs.shape[1], rows):
            outputs = self.signals(weights, inputs[:, start : start + rows])[-1]
            totals += np.column_stack(loss.judge(outputs, targets[..., start : start + rows]))
        return totals
