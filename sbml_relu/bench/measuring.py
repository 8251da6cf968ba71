"""Figures from many tubes: how far errors move the answers, and whose errors move them most."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from sbml_relu.core.crn import CRN, output_encoding
from sbml_relu.core.sparse import Floats, Ints, selection_matrix
from sbml_relu.errors import NotSettledError
from sbml_relu.simulation.scoring import Score
from sbml_relu.theory.bench_errors import BenchErrors, leak_extents, tube_outputs
from sbml_relu.theory.exact import exact_outputs
from sbml_relu.theory.tubes import Tubes

SHARES = ("agreement", "accuracy")
_DEVIATIONS_FOR_95_PERCENT = 1.959964
_ROWS_FOR_EFFECTS = 2000


@dataclass(frozen=True, eq=False)
class Measures:
    """Each figure as (estimate, lowest, highest), and each output's mean shift and root mean square error."""

    figures: dict[str, tuple[float, float, float]]
    shifts: Floats
    errors: Floats


class Bench:
    """Tubes of one model for some rows. `judge` scores the outputs of all rows against a target."""

    def __init__(
        self, crn: CRN, rows: Floats, judge: Callable[[Floats], Score] | None, trials: int, seed: int
    ) -> None:
        self.crn, self.rows, self.judge, self.trials, self.seed = crn, rows, judge, trials, seed
        self.interface, self.ideal, self.tubes = crn.interface, exact_outputs(crn, rows), Tubes(crn)
        self.score = judge(self.ideal) if judge else None
        # Several outputs may as well be quantities, unless the model or the target says otherwise.
        self.judges_classes = bool(crn.interface.classes or (self.score and self.score.accuracy is not None))
        outputs = range(len(crn.interface.outputs))
        if not crn.interface.classes and len(outputs) > 1 and (crn.declared_ports or self.judges_classes):
            self.interface = replace(crn.interface, classes=tuple(map(str, outputs)), scores=tuple(outputs))
        self._known: dict[BenchErrors, Measures] = {}

    def measure(self, errors: BenchErrors, advance: Callable[[int], Any] = lambda _: None) -> Measures:
        if errors not in self._known:
            with np.errstate(over="ignore", invalid="ignore"):
                self._known[errors] = self._measure(errors, advance)
        return self._known[errors]

    def _measure(self, errors: BenchErrors, advance: Callable[[int], Any]) -> Measures:
        blocks = tube_outputs(self.tubes, self.rows, errors, self.trials, self.seed)
        ideal_classes = np.array(self.interface.classify(self.ideal), dtype=object)
        count, agreeing, scored, fourth_powers, moments = 0, 0, 0.0, 0.0, np.zeros((2, self.ideal.shape[1]))
        for block in blocks if errors.kinds else [self.ideal[None]]:
            moved = (block - self.ideal).reshape(-1, block.shape[2])
            count += len(moved)
            moments += [moved.sum(axis=0), np.square(moved).sum(axis=0)]
            fourth_powers += np.square(np.square(moved).mean(axis=1)).sum()
            classes = np.array(self.interface.classify(block.reshape(moved.shape)), dtype=object)
            agreeing += int((classes.reshape(len(block), -1) == ideal_classes).sum())
            for score in map(self.judge, block) if self.judge else ():
                scored += (score.accuracy or np.square(score.rmse or 0)) * len(self.rows)
            advance(len(moved))
        if not np.isfinite(fourth_powers):
            raise NotSettledError("With these errors the amounts overflow. Use smaller errors or inputs.")
        figures = {}
        if self.score and self.score.accuracy is not None:
            figures["accuracy"] = _share(scored / count, self.score.rows * self.trials)
        elif self.score:
            figures["target_error"] = (float(np.sqrt(scored / count)),) * 3
        if self.interface.classes:
            figures["agreement"] = _share(agreeing / count, count)
        figures["output_error"] = _root(moments[1].mean(), fourth_powers, count)
        if not errors.kinds:
            figures = {name: (value, value, value) for name, (value, _, _) in figures.items()}
        return Measures(figures, moments[0] / count, np.sqrt(moments[1] / count))

    def effects(self, errors: BenchErrors) -> tuple[Floats, Floats]:
        """By how much each species' and each reaction's own error moves the answer, to first order."""
        crn, random = self.crn, np.random.default_rng(self.seed)
        chosen = np.resize(random.permutation(len(self.rows)), _ROWS_FOR_EFFECTS)
        plus, minus = (selection_matrix(rails, len(crn.species)) for rails in crn.ports.outputs.T)
        of_species, of_reactions = np.zeros(len(crn.species)), np.zeros(len(crn.reactions))
        for given in np.array_split(chosen, -(-len(chosen) // self.tubes.batch)):
            weights = (plus - minus).T @ (self._answer(given, random) / output_encoding(crn)[0]).T
            starts, shares, leaks = self.tubes.slopes(crn.start(self.rows[given]).T.copy(), weights)
            of_species += np.square(errors.spread * starts).sum(axis=1)
            lost, leaked = errors.loss * shares, errors.leak * leak_extents(crn) * leaks
            # The mean square of `leaked * U - lost * V`, for independent uniform U and V.
            of_reactions += (lost**2 / 3 + leaked**2 / 3 - lost * leaked / 2).sum(axis=1)
        return np.sqrt(of_species / len(chosen)), np.sqrt(of_reactions / len(chosen))

    def _answer(self, given: Ints, random: np.random.Generator) -> Floats:
        """Weights on the outputs: for a class, the winner's lead over the runner-up.

        Otherwise random signs, under which the square of one sum is on average the mean of all squares.
        """
        ideal, scores = self.ideal[given], np.array(self.interface.scores, dtype=np.intp)
        if not self.judges_classes:
            return np.asarray(random.choice([-1.0, 1.0], ideal.shape) / np.sqrt(ideal.shape[1]))
        weights, ranks = np.zeros(ideal.shape), scores[np.argsort(-ideal[:, scores], axis=1, kind="stable")]
        np.put_along_axis(weights, ranks[:, :2], np.array([1, -1])[: len(scores)], axis=1)
        return weights


def _share(share: float, count: int) -> tuple[float, float, float]:
    """With Wilson's interval, which also holds near 0 and 1."""
    pull = _DEVIATIONS_FOR_95_PERCENT**2 / count
    reach = np.sqrt(pull * share * (1 - share) + pull**2 / 4)
    low, high = ((share + pull / 2 + side * reach) / (1 + pull) for side in (-1, 1))
    return float(share), float(np.clip(low, 0, share)), float(np.clip(high, share, 1))


def _root(total: float, squares: float, count: int) -> tuple[float, float, float]:
    """The root of a mean, with the normal interval of that mean."""
    mean = total / count
    variance = max(squares / count - mean**2, 0) / (count - 1) if count > 1 else mean**2
    reach = _DEVIATIONS_FOR_95_PERCENT * np.sqrt(variance)
    return float(np.sqrt(mean)), float(np.sqrt(max(mean - reach, 0))), float(np.sqrt(mean + reach))
