"""Errors for the tubes of training. Drawing them afresh for each step would take longer than the step."""

import numpy as np

from sbml_relu.theory.bench_errors import BenchErrors
from sbml_relu.training.losses import Singles

_SPARE_ROWS = 4096


class Draws:
    """Each method gives a random stretch of its stock, with a row for each value and a column for each tube.

    Tube 0 gets the mean of every error. The `lossless` tubes after it lose nothing.
    """

    def __init__(
        self,
        errors: BenchErrors,
        inputs: Singles,
        longest: int,
        tubes: int,
        lossless: int,
        random: np.random.Generator,
    ) -> None:
        self.random, shape = random, (_SPARE_ROWS + longest, tubes)
        self.input_variances = inputs.var(axis=1, keepdims=True)
        self.mean = np.full((tubes, 1), 1 / tubes, np.float32)
        normal, uniform = (
            random.standard_normal((3, *shape), np.float32),
            random.random((3, *shape), np.float32),
        )
        normal[:, :, 0], uniform[:, :, 0] = 0, 0.5
        uniform[:2, :, 1 : 1 + lossless] = 0
        self._spreads, self._shares = np.exp(errors.spread * normal[0]), 1 - errors.loss * uniform[0]
        self._inputs = np.exp(errors.spread * normal[1]) * (1 - errors.loss * uniform[1])
        self._normal, self._leaks = normal[2], errors.leak * uniform[2] if errors.leak else None

    def _stretch(self, stock: Singles, count: int) -> Singles:
        return stock[int(self.random.random() * _SPARE_ROWS) :][:count]

    def inputs(self, count: int) -> Singles:
        """An input is pipetted, and then loses in its own reaction."""
        return self._stretch(self._inputs, count)

    def spreads(self, count: int) -> Singles:
        return self._stretch(self._spreads, count)

    def shares(self, count: int) -> Singles:
        return self._stretch(self._shares, count)

    def normal(self, count: int) -> Singles:
        return self._stretch(self._normal, count)

    def leak_into(self, values: Singles) -> None:
        if self._leaks is not None:
            values += self._stretch(self._leaks, values.shape[1])
