"""What training gives back, and its report."""

from dataclasses import dataclass, field

import numpy as np

from sbml_relu.core.crn import CRN
from sbml_relu.core.network import Network
from sbml_relu.core.sparse import Floats
from sbml_relu.errors import worded
from sbml_relu.support.notebook import preformatted
from sbml_relu.support.text import listed
from sbml_relu.theory.bench_errors import BenchErrors, tube_outputs, usual_trials
from sbml_relu.theory.tubes import Tubes
from sbml_relu.training.dataset import Examples

_ROWS = {
    "training": "rows that it learned from",
    "validation": "rows that helped to choose it",
    "held-out": "rows that it never saw",
}


@dataclass(frozen=True, eq=False, repr=False)
class TrainingResult:
    """What `train` found. `str()` gives the report.

    A score is the share of rows classified right, or for regression the root mean square error. With a
    teacher, its answers count as right.

    Attributes
    ----------
    network : Network
        It takes raw feature values.
    training_score : float
        On the rows that it learned from, so it flatters.
    validation_score : float or None
        On the validation rows. They helped to choose the network, so it flatters a little.
    zero_weights : float
        The share of the trained weights or coefficients that are 0.
    species, reactions, product_molecules : int
        The size of the CRN. The last is the sum of all product coefficients, which a budget limits.
    crn : CRN or None
        What `compile_network` makes of the network.
    holdout_score : float or None
        On rows that took no part in training: the fair test.
    scores_with_errors : dict
        The CRN's scores under the bench errors, by "training", "validation" and "held-out".
    """

    network: Network
    training_score: float
    validation_score: float | None
    zero_weights: float
    species: int
    reactions: int
    product_molecules: int = 0
    crn: CRN | None = None
    holdout_score: float | None = None
    scores_with_errors: dict[str, float] = field(default_factory=dict)
    _report: str = field(default="", kw_only=True)

    def __str__(self) -> str:
        return self._report or repr(self)

    def __repr__(self) -> str:
        return f"<TrainingResult: {self.reactions:,} reactions, {self.product_molecules:,} product molecules>"

    def _repr_html_(self) -> str:
        return preformatted(str(self))


def judged(
    network: Network,
    crn: CRN,
    parts: dict[str, Examples],
    errors: BenchErrors,
    seed: int,
    zero_weights: float,
    budget: int | None,
    imitation: bool,
) -> TrainingResult:
    """Score on each part of the rows. With errors, the tubes are those of `tolerance` with the same seed."""
    ideal, faulty, tubes, classes = {}, {}, Tubes(crn), network.interface.classes
    chosen: set[int] = set()
    for name, rows in parts.items():
        ideal[name] = _score(rows, (outputs := network(rows.values))[None])
        chosen |= set(outputs.argmax(axis=1).tolist())
        blocks = tube_outputs(tubes, rows.values, errors, usual_trials(len(rows)), seed)
        faulty[name] = _score(rows, np.concatenate(list(blocks)))
    size = round(crn.products.sum())
    measure = ("agreement" if imitation else "accuracy") if classes else "error (root mean square)"

    def shown(score: float) -> str:
        return f"{100 * score:.2f} %" if classes else f"{score:.4g}"

    lines = [f"{len(classes)} classes: {listed(list(map(repr, classes)), 12)}"] if classes else []
    for name, rows in parts.items():
        line = f"{name} {measure}: {shown(ideal[name])}, or {shown(faulty[name])} with errors"
        lines.append(f"{line}, on {len(rows):,} {_ROWS[name]}")
    if not classes:
        guess = np.sqrt(np.mean(np.square(rows.targets - parts["training"].targets.mean(axis=0))))
        lines.append(f"always answering the mean: {shown(guess)}, on the {name} rows")
    lines.append(f"errors: {errors}")
    if budget is None:
        lines.append(f"zero weights: {100 * zero_weights:.1f} %")
    lines.append(
        f"CRN: {len(crn.species):,} species, {len(crn.reactions):,} reactions, {size:,} product molecules"
        + ("" if budget is None else f" of a budget of {budget:,}")
    )
    if budget is not None and not size:
        lines.append(
            worded("No reaction was worth its molecules. Try --rescale, more rows or other features.")
        )
    elif unchosen := [
        name for n, name in enumerate(classes) if n not in chosen and n in parts["training"].targets
    ]:
        lines.append(f"It never chooses {listed(unchosen)}. A larger size or more such rows may help.")
    if size and not classes and not network.interface.output_encodings:
        lines.append(worded("Its slopes are whole numbers. --rescale lifts that limit."))
    if imitation:
        lines.append("This is an imitation of the teacher, not a proof: on any row the two may differ.")
    if "held-out" not in parts:
        lines.append(worded("No score here is a fair test. For one, keep rows aside with --holdout 0.2."))
    return TrainingResult(
        network,
        ideal["training"],
        ideal.get("validation"),
        zero_weights,
        len(crn.species),
        len(crn.reactions),
        size,
        crn,
        ideal.get("held-out"),
        faulty,
        _report="\n".join(lines),
    )


def _score(rows: Examples, outputs: Floats) -> float:
    """`outputs` are indexed by trial, row and output."""
    if rows.interface.classes:
        return float(np.mean(outputs.argmax(axis=2) == rows.targets))
    return float(np.sqrt(np.mean(np.square(outputs - rows.targets))))
