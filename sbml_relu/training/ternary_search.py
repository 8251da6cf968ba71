"""The schedule on which ternary networks are trained."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from sbml_relu.core.sparse import Floats
from sbml_relu.training.adam import Adam
from sbml_relu.training.losses import Loss
from sbml_relu.training.search import BATCH, Rows, Search
from sbml_relu.training.ternary import Ternary

_FEWEST_STEPS, _EPOCHS, _MOST_STEPS = 1500, 150, 40_000
# The work of one step, counted in multiplications, up to which networks are trained side by side.
_WORK_PER_STEP, _WORK_PER_UNIT, _MOST_RESTARTS = 6e6, 30, 128
_TOTAL_STEPS, _MOST_ROUNDS = 12_000, 8
_FIRST_RATE, _LAST_RATE, _BIAS_RATE = 0.03, 0.0003, 0.03
_SHARE_WITH_WEIGHTS_FROZEN = 0.2
_CHECKS = 30
_MOST_BLUR = 0.3


@dataclass
class TernarySearch(Search[Ternary]):
    """The network that does best on `judging`, at any check, is kept."""

    sizes: Sequence[int]
    loss: Loss
    training: Rows
    judging: Rows
    dropout: float
    sparsity: float
    random: np.random.Generator

    def run(self, epochs: int | None, restarts: int | None, progress: bool) -> Ternary:
        rows = self.training[0].shape[1]
        batch = min(rows, BATCH)
        usual = int(np.clip(_EPOCHS * rows / batch, _FEWEST_STEPS, _MOST_STEPS))
        steps = usual if epochs is None else max(1, round(epochs * rows / batch))
        work = batch * sum(
            width * (below + _WORK_PER_UNIT) for below, width in itertools.pairwise(self.sizes)
        )
        count = restarts or int(np.clip(_WORK_PER_STEP / work, 1, _MOST_RESTARTS))
        rounds = int(np.clip(_TOTAL_STEPS / max(steps, usual), 1, _MOST_ROUNDS)) if count > 1 else 1
        population = self.drawn(count)
        self.blur = self.blur_for(self.training[0], _MOST_BLUR) if self.loss.scale_free else 0.0
        return self.best_of(population, rounds, steps, progress)

    def drawn(self, count: int) -> Ternary:
        return Ternary.drawn(count, self.sizes, self.loss.scale_free, self.random)

    def descend(self, population: Ternary, steps: int, bar: Any) -> Floats:
        inputs, targets = self.training
        by_row, layers = np.ascontiguousarray(inputs.T), len(population.biases)
        adam, batch = Adam(population.parameters), min(len(by_row), BATCH)
        # Drawing noise afresh for each step would take as long as the step.
        noise = self.random.standard_normal((16 * batch, len(inputs)), dtype=np.float32) * self.blur
        # Biases must be as fine as the targets are small.
        fineness = 1.0 if self.loss.scale_free else min(1.0, float(targets.std()) + 1e-6)
        order = np.zeros(0, dtype=np.intp)
        for step in range(1, steps + 1):
            if len(order) < batch:
                order = self.random.permutation(len(by_row))
            chosen, order = order[:batch], order[batch:]
            done = step / steps / (1 - _SHARE_WITH_WEIGHTS_FROZEN)
            rate = _FIRST_RATE * (_LAST_RATE / _FIRST_RATE) ** done if done < 1 else 0.0
            bias_rate = _BIAS_RATE * min(1.0, (1.001 - step / steps) / 0.5) * (fineness if done > 0.5 else 1)
            weights = population.weights(self.sparsity * min(1.0, 3 * done))
            keep = [
                np.asarray((self.random.random((width, batch)) >= self.dropout) / (1 - self.dropout), "f4")
                for width in self.sizes[1:-1]
                if self.dropout
            ]
            blurred = by_row[chosen] + noise[self.random.integers(len(noise) - batch) :][:batch]
            gradients = population.gradients(weights, blurred.T, targets[..., chosen], self.loss, keep)
            adam.step(gradients, [rate] * layers + [bias_rate] * (layers + 1))
            for values in population.hidden_values:
                np.clip(values, -1, 1, out=values)
            np.clip(population.log_sharpness, -6, 6, out=population.log_sharpness)
            if step % max(1, steps // _CHECKS) == 0 or step == steps:
                self.offer(population, scores := population.judged(self.sparsity, *self.judging, self.loss))
            bar.update()
        return scores[:, 1]
