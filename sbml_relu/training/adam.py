"""The optimiser of both trainers."""

from collections.abc import Sequence

import numpy as np

from sbml_relu.training.losses import Singles

_FIRST_MOMENT = 0.9


class Adam:
    """Changes `parameters` in place. `memory` is the decay of the mean square of each gradient."""

    def __init__(self, parameters: list[Singles], memory: float = 0.999) -> None:
        self.parameters, self.memory, self.steps = parameters, memory, 0
        self.moments = [(np.zeros_like(array), np.zeros_like(array)) for array in parameters]

    def step(self, gradients: list[Singles], rates: Sequence[float]) -> None:
        self.steps += 1
        correction = (1 - self.memory**self.steps) ** 0.5 / (1 - _FIRST_MOMENT**self.steps)
        for array, gradient, rate, (mean, square) in zip(
            self.parameters, gradients, rates, self.moments, strict=True
        ):
            # The tiny constant keeps idle moments from decaying into slow subnormal numbers.
            mean += (1 - _FIRST_MOMENT) * (gradient - mean + 1e-20)
            square += (1 - self.memory) * (gradient * gradient - square + 1e-20)
            array -= rate * correction * mean / (np.sqrt(square) + 1e-8)
