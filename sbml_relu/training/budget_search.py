"""Descent to a budget: a price on every product molecule is steered so that the CRN shrinks to that size."""

import itertools
from dataclasses import dataclass
from typing import Any

import numpy as np

from sbml_relu.core.sparse import Floats
from sbml_relu.theory.bench_errors import BenchErrors
from sbml_relu.training.adam import Adam
from sbml_relu.training.draws import Draws
from sbml_relu.training.losses import Likelihood, Singles
from sbml_relu.training.reactions import Pass, Reactions
from sbml_relu.training.rounding import nearly_whole, size_of, whole
from sbml_relu.training.search import BATCH, Rows, Search

_FEWEST_STEPS, _EPOCHS, _MOST_STEPS = 3000, 250, 50_000
# Work is counted in coefficients. A unit's own arithmetic is that of several, and so is a step's overhead.
_WORK_PER_UNIT, _WORK_PER_STEP, _TOTAL_WORK = 60, 25_000, 2e9
_MOST_RESTARTS, _TOTAL_STEPS, _MOST_ROUNDS = 16, 9000, 3
_RATE, _LAST_SHARE_OF_RATE, _BIAS_RATE, _SCALE_RATE, _FIRST_STEPS = 0.06, 0.2, 0.03, 0.01, 50
# These are moments in a round, from 0 to 1.
_SHRUNK, _ROUGHENING, _SNAPPING, _FROZEN = 0.6, (0.1, 0.8), (0.6, 0.9), 0.9
_FIRST_SIZE, _ROUGHNESS, _SNAP = 4.0, (0.05, 0.25), 40.0
_STEERING, _PROMPT_STEERING, _HIGHEST_PRICE = 60.0, 4.0, 10.0
_LEAST_GAIN = 0.3
_BLUR = 0.0
_FAULTLESS = 0
_JUDGED_TUBES = (16_384, 65_536)


def usual_widths(budget: int) -> list[int]:
    """More units than the budget can pay for, so that descent has a choice."""
    width = int(np.clip(2.2 * np.sqrt(min(budget, 1e6)), 8, 160))
    return [width, width // 2]


def _ramp(moment: float, start: float, stop: float) -> float:
    return min(1.0, max(0.0, (moment - start) / (stop - start)))


@dataclass
class BudgetSearch(Search[Reactions]):
    """`fixed_gains` are the outputs' logarithmic gains where those may not be learned."""

    sizes: list[int]
    loss: Likelihood
    training: Rows
    judging: Rows
    budget: int
    errors: BenchErrors
    rescale: bool
    fixed_gains: Singles | None
    random: np.random.Generator

    def run(self, epochs: int | None, restarts: int | None, progress: bool) -> Reactions:
        inputs = self.training[0]
        rows = inputs.shape[1]
        work = sum(
            width * (below + _WORK_PER_UNIT)
            for width, below in zip(self.sizes[1:], itertools.accumulate(self.sizes), strict=False)
        )
        usual = int(np.clip(min(_EPOCHS * rows / BATCH, _TOTAL_WORK / work), _FEWEST_STEPS, _MOST_STEPS))
        rounds = int(np.clip(_TOTAL_STEPS / usual, 1, _MOST_ROUNDS))
        count = restarts or int(np.clip(_WORK_PER_STEP / work, 1, _MOST_RESTARTS))
        steps = usual if epochs is None else max(10, epochs * -(-rows // BATCH))
        self.reference = inputs.mean(axis=1)
        self.blur = _BLUR * inputs.std(axis=1, keepdims=True)
        self.least_price = _LEAST_GAIN / rows
        self.draws = Draws(self.errors, inputs, 2 * max(self.sizes), BATCH + 1, _FAULTLESS, self.random)
        return self.best_of(self.drawn(count), rounds if count > 1 else 1, steps, progress)

    def initial_amounts(self, population: Reactions) -> list[Singles]:
        """The biases as the tubes get them."""
        inputs, _ = next(self._batches(self.training))
        return [level.bias for level in self._pass(population, population.latent, inputs, 0).levels]

    def drawn(self, count: int) -> Reactions:
        free = np.full((1 if self.loss.scale_free else self.sizes[-1], 1), -1, np.float32)
        return Reactions.drawn(
            count, self.sizes, free if self.fixed_gains is None else self.fixed_gains, self.random
        )

    def _pass(
        self, population: Reactions, coefficients: list[Singles], inputs: Singles, roughness: float
    ) -> Pass:
        exact_offsets = self.rescale and not self.loss.scale_free
        return Pass(population, coefficients, inputs, self.draws, roughness, exact_offsets)

    def _batches(self, rows: Rows) -> Any:
        """Endless inputs and targets, in shuffled passes. The reference comes before each batch's inputs."""
        count = rows[0].shape[1]
        while True:
            order = np.concatenate([self.random.permutation(count) for _ in range(-(-16 * BATCH // count))])
            inputs, targets = rows[0][:, order], rows[1][..., order]
            for _ in range(8):
                for start in range(self.random.integers(BATCH), len(order) - BATCH, BATCH):
                    chosen = slice(start, start + BATCH)
                    yield np.column_stack([self.reference, inputs[:, chosen]]), targets[..., chosen]

    def descend(self, population: Reactions, steps: int, bar: Any) -> Floats:
        adam, levels = Adam(population.parameters, memory=0.995), len(population.latent)
        price = np.full_like(population.log_gains[:, :1], 0.02 / min(self.budget, 1e6))
        of_noise: list[Any] = [0.0] * levels
        frozen_at = int(_FROZEN * steps)
        for step, (inputs, targets) in zip(range(steps), self._batches(self.training), strict=False):
            moment, learning = step / steps, step < frozen_at
            if step == frozen_at:
                for array, rounded in zip(
                    population.latent, whole(population.latent, self.budget), strict=True
                ):
                    array[:] = rounded
            coefficients = [nearly_whole(a) for a in population.latent] if learning else population.latent
            roughness = float(np.interp(moment, _ROUGHENING, _ROUGHNESS)) * learning
            if _BLUR:
                inputs = np.maximum(inputs + self.blur * self.draws.normal(len(inputs)), 0)
            tubes = self._pass(population, coefficients, inputs, roughness)
            slope = np.zeros_like(tubes.outputs)
            slope[:, :, 1:] = self.loss.gradient(tubes.outputs[:, :, 1:], targets) / BATCH
            gradients, noise_slopes = tubes.gradients(slope)
            if learning:
                aim = min(self.budget, 1e12) * _FIRST_SIZE ** ((1 - _ramp(moment, 0, _SHRUNK)) ** 2)
                excess = np.clip(np.log((size_of(coefficients) + 1) / (aim + 1)), -0.5, 0.5)
                price = np.clip(price * np.exp(_STEERING / steps * excess), self.least_price, _HIGHEST_PRICE)
                asked = np.maximum(price * np.exp(_PROMPT_STEERING * excess), self.least_price)
                snap = roughness * _SNAP ** _ramp(moment, *_SNAPPING)
                for level, latent in enumerate(population.latent):
                    of_noise[level] += 0.02 * (noise_slopes[level] - of_noise[level])
                    cost = snap * np.maximum(of_noise[level], 0)
                    gradients[level] += _penalty(latent, asked, cost, tubes.variances)
            adam.step(gradients, self._rates(step, frozen_at, steps, levels))
            bar.update()
        losses = self._judged(population) + self.least_price * size_of(population.latent).ravel()
        self.offer(population, np.column_stack([losses, losses]))
        return np.asarray(losses)

    def _rates(self, step: int, frozen_at: int, steps: int, levels: int) -> list[float]:
        cosine = (1 + np.cos(np.pi * step / frozen_at)) / 2
        share = (_LAST_SHARE_OF_RATE + (1 - _LAST_SHARE_OF_RATE) * cosine) * min(1, (step + 1) / _FIRST_STEPS)
        if step >= frozen_at:
            share = _LAST_SHARE_OF_RATE * (steps - step) / (steps - frozen_at)
        rate, fine = float(_RATE * share), float(min(_RATE * share / _BIAS_RATE, 1))
        scales = [fine * _SCALE_RATE * self.rescale, fine * _SCALE_RATE * (self.fixed_gains is None)]
        return [rate * (step < frozen_at)] * levels + [fine * _BIAS_RATE] * levels + scales

    def _judged(self, population: Reactions) -> Floats:
        """Each network's mean loss under the errors. All get the same rows and the same draws."""
        batches = int(np.clip(self.judging[0].shape[1], *_JUDGED_TUBES)) // BATCH
        losses = [
            self.loss.mean(self._pass(population, population.latent, inputs, 0).outputs[:, :, 1:], targets)
            for inputs, targets in itertools.islice(self._batches(self.judging), batches)
        ]
        return np.asarray(np.nan_to_num(np.mean(losses, axis=0, dtype=float), nan=np.inf))


def _penalty(latent: Singles, price: Singles, cost: Singles, variances: Singles) -> Singles:
    """The slope of the price of the molecules, and of the `cost` of each rail's variance from rounding."""
    _, units, below = latent.shape
    if cost.shape[1] > units:
        cost = np.where(latent > 0, cost[:, :units], cost[:, units:])
    sizes = np.abs(latent)
    sizes -= np.floor(sizes)
    return np.asarray(np.sign(latent) * (price + cost * variances[:, None, :below, 0] * (1 - 2 * sizes)))
