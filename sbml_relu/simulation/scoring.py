"""How the outputs of a model compare with the right answers in a column of the table."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from sbml_relu.core.interface import Interface
from sbml_relu.core.sparse import Floats
from sbml_relu.errors import InputError
from sbml_relu.support.text import aligned, and_more, one_line
from sbml_relu.tables.cells import folded, is_missing, is_number, listed, quoted
from sbml_relu.tables.names import squashed
from sbml_relu.tables.samples import Target

_SHOWN_CONFUSIONS = 12


@dataclass(frozen=True)
class Score:
    """How well a model's answers agree with a target column. `str()` gives the report.

    Attributes
    ----------
    target : str
        The column's title.
    rows : int
        The number of rows that were scored: all that have a target.
    accuracy : float or None
        For classes, the share of those rows that are right, from 0 to 1.
    confusions : mapping of (str, str) to int
        The number of wrong rows for each pair of target and predicted class, the commonest first.
    rmse : float or None
        For numbers, the root of the mean squared error.
    largest_error : float or None
        For numbers, the largest absolute error.
    notes : tuple of str
        What was assumed or left out.
    """

    target: str
    rows: int
    accuracy: float | None = None
    confusions: Mapping[tuple[str, str], int] = field(default_factory=dict)
    rmse: float | None = None
    largest_error: float | None = None
    notes: tuple[str, ...] = ()

    def __str__(self) -> str:
        if self.accuracy is None:
            verdict = (
                f"root mean square error {self.rmse:.4g}, largest error {self.largest_error:.4g}, "
                f"over {_rows(self.rows)}"
            )
        else:
            right = round(self.accuracy * self.rows)
            # Rounding must not make a perfect score of an imperfect one.
            percent = min(100 * self.accuracy, 100 if right == self.rows else 99.9)
            verdict = f"{right:,} of {self.rows:,} right ({percent:.1f} %)"
        confusions = [
            (f"{one_line(given)} taken for {one_line(predicted)}:", f"{count:,}")
            for (given, predicted), count in list(self.confusions.items())[:_SHOWN_CONFUSIONS]
        ]
        more = and_more(len(self.confusions), _SHOWN_CONFUSIONS, "  ", " kinds of confusion")
        lines = [f"Against {quoted(self.target)}: {verdict}.", *aligned(confusions), more, *self.notes]
        return "\n".join(filter(None, lines))


def scorer(interface: Interface, target: Target) -> Callable[[Floats], Score]:
    """What scores rows of outputs. A target that does not fit the model is refused now, before the work."""
    if all(map(is_missing, target.cells)):
        raise InputError(f"The column {quoted(target.title)} is empty. Give --target the right answers.")
    spellings = [(squashed(name), squashed(f"y_{j}")) for j, name in enumerate(interface.outputs)]
    named = [j for j, own in enumerate(spellings) if squashed(target.title) in own]
    if len(interface.outputs) == 1 and not interface.classes:
        return _number_scorer(target, 0)
    if len(named) == 1 and len(interface.outputs) > 1 and any(map(is_number, target.cells)):
        return _number_scorer(target, named[0])
    return _class_scorer(interface, target)


def _number_scorer(target: Target, output: int) -> Callable[[Floats], Score]:
    wanted = target.numbers()
    known = ~np.isnan(wanted)

    def score(outputs: Floats) -> Score:
        errors = np.abs(outputs[known, output] - wanted[known])
        rmse = float(np.hypot.reduce(errors) / np.sqrt(len(errors)))
        notes = _unscored(len(known) - len(errors))
        return Score(target.title, len(errors), rmse=rmse, largest_error=float(errors.max()), notes=notes)

    return score


def _class_scorer(interface: Interface, target: Target) -> Callable[[Floats], Score]:
    notes: tuple[str, ...] = ()
    remedy = "Spell them as the model does, or choose another --target."
    if not interface.classes:
        interface = replace(interface, classes=interface.outputs, scores=tuple(range(len(interface.outputs))))
        notes += ("The model names no classes, so its largest output is taken as the class.",)
        remedy = "To compare numbers, head the column with the name of one output."
    labels = sorted(set(target.cells))
    meant = _classes_meant(labels, interface.classes)
    given = [label for label in labels if label in meant or not is_missing(label)]
    if not meant:
        meant = _classes_meant(labels, interface.classes, [str(n) for n in range(len(interface.classes))])
        # Without a 0, the count could begin at 1.
        if len(meant) < len(given) or interface.classes[0] not in meant.values():
            raise InputError(
                f"The column {quoted(target.title)} holds {listed(given)}, and the model chooses between "
                f"{listed(interface.classes)}. {remedy}"
            )
        notes += (f"The targets are taken to count from 0 through {listed(interface.classes)}.",)
    if unknown := [label for label in given if label not in meant]:
        notes += (f"The model has no class {listed(unknown)}, so those rows count as wrong.",)
    answers = {label: meant.get(label, label.strip()) for label in given}

    def score(outputs: Floats) -> Score:
        pairs = Counter(
            (answers[label], predicted)
            for label, predicted in zip(target.cells, interface.classify(outputs), strict=True)
            if label in answers
        )
        wrong = {pair: count for pair, count in pairs.most_common() if pair[0] != pair[1]}
        rows = pairs.total()
        accuracy = (rows - sum(wrong.values())) / rows
        return Score(target.title, rows, accuracy, wrong, notes=notes + _unscored(len(outputs) - rows))

    return score


def _classes_meant(
    labels: Sequence[str], classes: Sequence[str], names: Sequence[str] = ()
) -> dict[str, str]:
    """The class that each label names, if any: exactly, or else as "Yes" names "yes" and "1.0" names "1"."""
    meant: dict[str, str] = {}
    for key in (_plain, str.strip):
        keys = [key(name) for name in names or classes]
        counts = Counter(keys)
        owners = {own: name for own, name in zip(keys, classes, strict=True) if counts[own] == 1}
        meant |= {label: owners[key(label)] for label in labels if key(label) in owners}
    return meant


def _plain(label: str) -> str:
    if is_number(label):
        return repr(float(label.replace(",", ".").replace("\u2212", "-")) + 0.0)
    return folded(label)


def _unscored(count: int) -> tuple[str, ...]:
    return (f"Left out for want of a target: {_rows(count)}.",) if count else ()


def _rows(count: int) -> str:
    return f"{count:,} row" + "s" * (count != 1)
