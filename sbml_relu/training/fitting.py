"""The two trainers, each from examples to a Network and the share of its weights that are 0."""

import itertools
from dataclasses import dataclass, replace

import numpy as np

from sbml_relu.compiler.pipeline import compile_network
from sbml_relu.core.network import Network
from sbml_relu.errors import InputError
from sbml_relu.support import limits
from sbml_relu.theory.bench_errors import BenchErrors
from sbml_relu.training.budget_search import BudgetSearch, usual_widths
from sbml_relu.training.coding import BudgetCoding, TernaryCoding
from sbml_relu.training.dataset import Examples
from sbml_relu.training.losses import CrossEntropy, NormalError, SquaredError, SquareHinge
from sbml_relu.training.rounding import size_of, whole
from sbml_relu.training.search import Rows
from sbml_relu.training.ternary_search import TernarySearch

# Among many restarts, a handful of validation rows would pick the luckiest and not the best.
_ENOUGH_VALIDATION_ROWS = 1000


@dataclass(frozen=True)
class Fitting:
    """What both trainers take."""

    training: Examples
    validation: Examples | None
    widths: list[int]
    rescale: bool
    epochs: int | None
    restarts: int | None
    seed: int
    progress: bool

    def ternary(self, dropout: float, sparsity: float) -> tuple[Network, float]:
        sizes = self._sizes(self.widths)
        self._require_room(sum(below * width for below, width in itertools.pairwise(sizes)))
        coding = TernaryCoding(self.training, self.rescale)
        loss = SquareHinge() if self.training.interface.classes else SquaredError()
        search = TernarySearch(
            sizes, loss, *self._rows(coding), dropout, sparsity, np.random.default_rng(self.seed)
        )
        best = search.run(self.epochs, self.restarts, self.progress)
        return coding.network(best, sparsity), _share_of_zeros(best.weights(sparsity))

    def to_budget(self, budget: int, errors: BenchErrors) -> tuple[Network, float]:
        interface = self.training.interface
        if budget < len(interface.outputs):
            count, each = len(interface.outputs), "class a score" if interface.classes else "output a value"
            raise InputError(
                f"A budget of {budget:,} is too small to give each {each}: there are {count:,}, and each "
                f"takes a product molecule. Give --budget {count} or more; {10 * count} is a fair start."
            )
        sizes = self._sizes(self.widths or usual_widths(budget))
        self._require_room(sum(width * sum(sizes[:n]) for n, width in enumerate(sizes)))
        coding = BudgetCoding(self.training, self.rescale)
        search = BudgetSearch(
            sizes,
            CrossEntropy() if interface.classes else NormalError(),
            *self._rows(coding),
            budget,
            replace(errors, leak=min(errors.leak / coding.common, 1e6)),
            self.rescale,
            coding.fixed_gains,
            coding.pipetted_means,
            np.random.default_rng(self.seed),
        )
        best = search.run(self.epochs, self.restarts, self.progress)
        while True:
            network = coding.network(best, search.initial_amounts(best))
            # The compiler may write a unit that never switches out in full, and so add molecules.
            if compile_network(network).products.sum() <= budget:
                return network, _share_of_zeros(best.latent)
            best.latent = whole(best.latent, int(size_of(best.latent).item()) - 1)

    def _sizes(self, widths: list[int]) -> list[int]:
        return [len(self.training.interface.inputs), *widths, len(self.training.interface.outputs)]

    def _require_room(self, weights: int) -> None:
        if (total := weights * (self.restarts or 1)) > limits.TRAINED_WEIGHTS:
            raise InputError(
                f"That is {total:,} weights to train, and the limit is {limits.TRAINED_WEIGHTS:,}. "
                "Use smaller --hidden layers or fewer --restarts."
            )

    def _rows(self, coding: TernaryCoding | BudgetCoding) -> tuple[Rows, Rows]:
        """The rows to learn from, and those by which to choose among the results."""
        training = coding.rows(self.training)
        if self.validation is None:
            return training, training
        judging = coding.rows(self.validation)
        if len(self.validation) < _ENOUGH_VALIDATION_ROWS:
            judging = (np.hstack([training[0], judging[0]]), np.hstack([training[1], judging[1]]))
        return training, judging


def _share_of_zeros(matrices: list[np.ndarray]) -> float:
    return float(np.mean(np.concatenate([matrix.ravel() for matrix in matrices]) == 0))
