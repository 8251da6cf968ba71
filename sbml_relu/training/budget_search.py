"""Descent to a budget.

A price on every product molecule is steered so that the CRN shrinks to the budget in the first half of a
round. Then fractions cost more and more, until all coefficients are whole; the biases are tuned last.
"""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from sbml_relu.core.sparse import Floats
from sbml_relu.theory.bench_errors import BenchErrors
from sbml_relu.training.adam import Adam
from sbml_relu.training.draws import Draws
from sbml_relu.training.losses import Likelihood, Singles
from sbml_relu.training.reactions import Pass, Reactions
from sbml_relu.training.rounding import nearly_whole, penalty_slope, size_of, whole
from sbml_relu.training.search import BATCH, Rows, Search

_FEWEST_STEPS, _EPOCHS, _MOST_STEPS = 3000, 80, 16_000
# Work is counted in coefficients: what a unit's own arithmetic is worth, and a step's overhead.
_WORK_PER_UNIT, _OVERHEAD, _WORK_PER_STEP, _TOTAL_WORK = 60, 8000, 20_000, 1.6e9
_MOST_RESTARTS, _MOST_ROUNDS = 12, 4
_BIAS_RATE, _SCALE_RATE, _WARMING_STEPS = 0.03, 0.01, 50
# Moments of a round, which runs from 0 to 1.
_ROUGHENING, _SNAPPING, _SHRUNK, _FROZEN = 0.1, 0.4, 0.5, 0.93
_FIRST_SIZE, _STEERING, _PROMPT_STEERING, _HIGHEST_PRICE = 4.0, 60.0, 4.0, 10.0
_MOST_BLUR, _FEW_ROWS = 0.5, 500
# A loss of "up to" some share may be none, and the ideal model should be good too.
_LOSSLESS_TUBES = 48
_JUDGED_TUBES, _PASSES_PER_SHUFFLE = (16_384, 65_536), 8


class _Manner(NamedTuple):
    """`roughness` is that of a Pass, first and last. The cost of fractions rises by the factor exp(snap).

    `least_gain` is what a molecule must gain, in nats over all rows: chemistry that gains less only overfits.
    """

    rate: float
    roughness: tuple[float, float]
    snap: float
    least_gain: float


_FOR_CLASSES, _FOR_VALUES = _Manner(0.06, (0.05, 0.2), 2.5, 0.1), _Manner(0.025, (0.015, 0.06), 3.8, 1.5)


def usual_widths(budget: int) -> list[int]:
    """Two levels, with more units than the budget can pay for, so that descent has a choice."""
    width = int(np.clip(2.2 * budget**0.5, 8, 160))
    return [width, width // 2]


@dataclass
class BudgetSearch(Search[Reactions]):
    """`fixed_gains` are the outputs' logarithmic gains, if not to be learned. `means` are as in a Pass."""

    sizes: list[int]
    loss: Likelihood
    training: Rows
    judging: Rows
    budget: int
    errors: BenchErrors
    rescale: bool
    fixed_gains: Singles | None
    means: Singles | None
    random: np.random.Generator

    def run(self, epochs: int | None, restarts: int | None, progress: bool) -> Reactions:
        inputs, rows = self.training[0], self.training[0].shape[1]
        work = sum(width * (sum(self.sizes[:n]) + _WORK_PER_UNIT) for n, width in enumerate(self.sizes) if n)
        count = int(np.clip(_WORK_PER_STEP / work, 1, _MOST_RESTARTS))
        affordable = _TOTAL_WORK / (count * work + _OVERHEAD)
        usual = int(np.clip(min(_EPOCHS * rows / BATCH, affordable), _FEWEST_STEPS, _MOST_STEPS))
        rounds = int(np.clip(round(affordable / usual), 1, _MOST_ROUNDS)) if restarts != 1 else 1
        steps = usual if epochs is None else max(_WARMING_STEPS, epochs * -(-rows // BATCH))
        self.reference = inputs.mean(axis=1)
        self.draws = Draws(self.errors, inputs, 2 * max(self.sizes), BATCH + 1, _LOSSLESS_TUBES, self.random)
        blur = self.blur_for(inputs, _MOST_BLUR * min(1.0, (_FEW_ROWS / rows) ** 0.5))
        self.blur, self.unexplained = blur * np.sqrt(self.draws.input_variances), 1.0
        self.manner = _FOR_CLASSES if self.loss.scale_free else _FOR_VALUES
        self.least_price = self.manner.least_gain / rows
        return self.best_of(self.drawn(restarts or count), rounds, steps, progress)

    def initial_amounts(self, population: Reactions) -> list[Singles]:
        """The biases as the tubes get them."""
        inputs, _ = next(self._batches(self.training))
        return [level.bias for level in self._pass(population, population.latent, inputs, 0).levels]

    def drawn(self, count: int) -> Reactions:
        free = np.full((1 if self.loss.scale_free else self.sizes[-1], 1), -1, np.float32)
        gains = free if self.fixed_gains is None else self.fixed_gains
        return Reactions.drawn(count, self.sizes, gains, self.random)

    def descend(self, population: Reactions, steps: int, bar: Any) -> Floats:
        adam, frozen_at = Adam(population.parameters, memory=0.995), int(_FROZEN * steps)
        self.price = np.full_like(population.log_gains[:, :1], 0.02 / self.budget)
        for step, (inputs, targets) in enumerate(itertools.islice(self._batches(self.training), steps)):
            moment, learning = step / steps, step < frozen_at
            if step == frozen_at:
                for array, rounded in zip(
                    population.latent, whole(population.latent, self.budget), strict=True
                ):
                    array[:] = rounded
            coefficients = list(map(nearly_whole, population.latent)) if learning else population.latent
            roughness = float(np.interp(moment, (_ROUGHENING, _SHRUNK), self.manner.roughness)) * learning
            tubes = self._pass(population, coefficients, inputs, roughness)
            slope, outputs = np.zeros_like(tubes.outputs), tubes.outputs[:, :, 1:]
            slope[:, :, 1:] = self.loss.gradient(outputs, targets) / BATCH
            gradients, squares = tubes.gradients(slope)
            if not self.loss.scale_free:
                # The better the inputs explain the target, the less they may be blurred.
                self.unexplained = min(1.0, float(np.exp(self.loss.mean(outputs, targets).min())))
            if learning:
                price = self._steered_price(coefficients, moment, steps)
                # A likelihood's mean squared slope is its curvature, and noise costs half of that.
                snap = np.interp(moment, (_SNAPPING, _FROZEN), (0, self.manner.snap))
                cost = roughness * float(np.exp(snap)) * BATCH / 2
                cost *= population.log_gains.shape[1]
                for level, latent in enumerate(population.latent):
                    gradients[level] += penalty_slope(latent, price, cost * squares[level], tubes.variances)
            adam.step(gradients, self._rates(step, frozen_at, steps))
            bar.update()
        losses = np.asarray(self._judged(population) + self.least_price * size_of(population.latent).ravel())
        self.offer(population, np.column_stack([losses, losses]))
        return losses

    def _steered_price(self, coefficients: list[Singles], moment: float, steps: int) -> Singles:
        aim = self.budget * _FIRST_SIZE ** (max(0.0, 1 - moment / _SHRUNK) ** 2)
        size = size_of(coefficients if moment < _SHRUNK else list(map(np.rint, coefficients)))
        excess = np.clip(np.log((size + 1) / (aim + 1)), -0.5, 0.5)
        self.price = np.clip(
            self.price * np.exp(_STEERING / steps * excess), self.least_price, _HIGHEST_PRICE
        )
        return np.asarray(np.maximum(self.price * np.exp(_PROMPT_STEERING * excess), self.least_price))

    def _rates(self, step: int, frozen_at: int, steps: int) -> list[float]:
        """In the order of the parameters. The coefficients' rate only halves: jitter finds better corners."""
        warmth, levels = min(1.0, (step + 1) / _WARMING_STEPS), len(self.sizes) - 1
        rate = (
            self.manner.rate * warmth * float(3 + np.cos(np.pi * step / frozen_at)) / 4 * (step < frozen_at)
        )
        fine = warmth * min(1.0, (steps - step) / (steps - frozen_at))
        scales = [fine * _SCALE_RATE * self.rescale, fine * _SCALE_RATE * (self.fixed_gains is None)]
        # A target that is small beside the inputs needs a bias as fine.
        finest = fine if self.fixed_gains is None else fine * min(1.0, float(np.exp(-self.fixed_gains.max())))
        return [rate] * levels + [fine * _BIAS_RATE] * (levels - 1) + [finest * _BIAS_RATE] + scales

    def _pass(
        self, population: Reactions, coefficients: list[Singles], inputs: Singles, roughness: float
    ) -> Pass:
        return Pass(population, coefficients, inputs, self.draws, roughness, self.means)

    def _batches(self, rows: Rows) -> Iterator[Rows]:
        """Endless blurred inputs and their targets. The reference comes before each batch's inputs."""
        count = rows[0].shape[1]
        while True:
            order = np.concatenate([self.random.permutation(count) for _ in range(-(-16 * BATCH // count))])
            inputs, targets = rows[0].take(order, axis=1), rows[1].take(order, axis=-1)
            for first in self.random.integers(BATCH, size=_PASSES_PER_SHUFFLE):
                for start in range(first, len(order) - BATCH, BATCH):
                    batch = np.column_stack([self.reference, inputs[:, start : start + BATCH]])
                    batch += self.blur * self.unexplained * self.draws.normal(len(batch))
                    yield np.maximum(batch, 0, out=batch), targets[..., start : start + BATCH]

    def _judged(self, population: Reactions) -> Floats:
        """Each network's mean loss under the errors."""
        batches = int(np.clip(self.judging[0].shape[1], *_JUDGED_TUBES)) // BATCH
        losses = [
            self.loss.mean(self._pass(population, population.latent, inputs, 0).outputs[:, :, 1:], targets)
            for inputs, targets in itertools.islice(self._batches(self.judging), batches)
        ]
        return np.asarray(np.nan_to_num(np.mean(losses, axis=0, dtype=float), nan=1e30))
