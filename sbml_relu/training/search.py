"""Restarts, for both trainers. Small networks depend on luck, so they get many tries."""

from abc import ABC, abstractmethod
from typing import Any, Generic, Protocol, Self, TypeVar

import numpy as np
from numpy.typing import NDArray

from sbml_relu.core.sparse import Bools, Floats, Ints
from sbml_relu.support.progress import progress_bar
from sbml_relu.training.losses import Singles

BATCH = 256
_BLUR_PER_SPACING, _SPACING_SAMPLE, _MOST_NEIGHBOURS = 0.25, 200, 100_000

#: Inputs as feature x row, and targets whose last index is the row.
Rows = tuple[Singles, NDArray[Any]]


class Population(Protocol):
    """Networks of one shape, trained side by side. Arrays are indexed by network first."""

    @property
    def biases(self) -> list[Singles]: ...
    def taken(self, members: Ints) -> Self: ...
    def redraw(self, layer: int, units: Bools, fresh: Self) -> None: ...


Networks = TypeVar("Networks", bound=Population)


class Search(ABC, Generic[Networks]):
    """Rounds of descent. Of all networks that are offered, the one with the lowest score is kept."""

    random: np.random.Generator

    @abstractmethod
    def drawn(self, count: int) -> Networks: ...

    @abstractmethod
    def descend(self, population: Networks, steps: int, bar: Any) -> Floats:
        """Train for one round, `offer` the results, and return each network's loss."""

    def best_of(self, population: Networks, rounds: int, steps: int, progress: bool) -> Networks:
        self._best, self._best_score = population.taken(np.arange(1)), (np.inf, np.inf)
        with progress_bar(rounds * steps, "step", progress) as bar:
            for _ in range(rounds):
                population = self._next_round(population, self.descend(population, steps, bar))
        return self._best

    def offer(self, population: Networks, scores: Floats) -> None:
        """`scores` has a row for each network, and its second number breaks ties."""
        leader = np.lexsort(scores.T[::-1])[:1]
        if (score := tuple(scores[leader[0]])) < self._best_score:
            self._best, self._best_score = population.taken(leader), score

    def blur_for(self, inputs: Singles, most: float) -> float:
        """The noise for the inputs. Where rows lie far apart, it keeps borders off them."""
        rows = inputs.T[:: -(-inputs.shape[1] // _MOST_NEIGHBOURS)]
        sample = rows[self.random.permutation(len(rows))[:_SPACING_SAMPLE]]
        squares = np.square(sample).sum(axis=1)[:, None] - 2 * sample @ rows.T + np.square(rows).sum(axis=1)
        # Each row is its own nearest neighbour.
        nearest = np.partition(squares, 1, axis=1)[:, 1]
        return min(most, _BLUR_PER_SPACING * float(np.sqrt(np.median(nearest).clip(0))))

    def _next_round(self, population: Networks, losses: Floats) -> Networks:
        """The best quarter starts again several times over, each copy with some units drawn afresh."""
        count = len(losses)
        children = population.taken(np.resize(np.argsort(losses)[: max(1, count // 4)], count))
        fresh = self.drawn(count)
        share = self.random.choice([0.1, 0.25, 0.5, 1.0], (count, 1), p=[0.3, 0.3, 0.2, 0.2])
        for layer, bias in enumerate(population.biases[:-1]):
            children.redraw(layer, self.random.random(bias.shape[:2]) < share, fresh)
        return children
