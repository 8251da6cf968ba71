"""Examples to learn from, as a table or as arrays, checked."""

import logging
import os
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sbml_relu.core.interface import Interface
from sbml_relu.core.sparse import Floats
from sbml_relu.errors import InputError, worded
from sbml_relu.tables import read_labelled_rows

_log = logging.getLogger(__name__)
_MOST_NUMBERED_CLASSES, MOST_CLASSES = 20, 1000
_WILD, _ENOUGH_FOR_A_BULK = 10, 20


@dataclass(frozen=True, eq=False)
class Examples:
    """Rows of inputs. `targets` has each one's class, by its number, or else a row of outputs."""

    interface: Interface
    values: Floats
    targets: NDArray[Any]

    def __len__(self) -> int:
        return len(self.values)

    def taken(self, rows: NDArray[Any]) -> "Examples":
        return Examples(self.interface, self.values[rows], self.targets[rows])

    def tamed(self) -> "Examples":
        """With wild values drawn in, since one of them would set the scale and the offset of its column."""
        rank, ordered = max(1, len(self) // 200), np.sort(self.values, axis=0)
        low, middle, high = ordered[[rank, len(self) // 2, -1 - rank]]
        # A column that is mostly empty, like a pixel at the edge, has no bulk to judge by.
        reach = np.where((low < middle) & (len(self) >= _ENOUGH_FOR_A_BULK), _WILD * (high - low), np.inf)
        if not (wild := (self.values < low - reach) | (self.values > high + reach)).any():
            return self
        row, column = np.argwhere(wild)[0]
        _log.warning(
            f"{self.interface.inputs[column]} is {self.values[row, column]:g} in one row, and nearly all its "
            f"values lie from {low[column]:g} to {high[column]:g}. Training draws such values in "
            f"({wild.sum():,} in all). Check them."
        )
        return Examples(
            self.interface, np.where(wild, self.values.clip(low, high), self.values), self.targets
        )

    def split(self, share: float, random: np.random.Generator) -> tuple["Examples", "Examples"]:
        """The rest, and a random share of each class. Every class keeps a row in the rest."""
        groups = self.targets if self.interface.classes else np.zeros(len(self), int)
        order = np.lexsort((random.random(len(self)), groups))
        # Evenly spaced along the shuffled classes, but never at the first row of one.
        chosen = np.diff(np.floor(np.arange(len(self) + 1) * share + 1e-9)) > 0
        held = np.zeros(len(self), dtype=bool)
        held[order] = chosen & (np.diff(groups[order], prepend=-1) == 0)
        if not held.any() or (~held).sum() < 2:
            raise InputError(
                f"A share of {share:g} of {len(self):,} rows leaves too few to test on, or to learn from. "
                "Give another --holdout, or more rows."
            )
        return self.taken(~held), self.taken(held)


@dataclass(frozen=True, eq=False)
class Dataset:
    """`labels` are the targets as text, and `numbers` the same as numbers if they all are."""

    features: tuple[str, ...]
    values: Floats
    target: str
    labels: NDArray[np.str_]
    numbers: Floats | None


def read_dataset(
    data: Any, target: Any, features: tuple[str, ...] | None = None, ignore: Sequence[str] = ()
) -> Dataset:
    """A table with the name of its target column, or an array of rows with an array of targets."""
    if isinstance(target, str):
        if not (isinstance(data, str | os.PathLike) or hasattr(data, "columns")):
            raise InputError("An array has no column names. Give the targets as an array too.")
        table = read_labelled_rows(data, target, features, ignore)
        features, values = table.names, table.features
        name, targets = table.target_name, np.asarray(table.targets)
    elif ignore:
        raise InputError("Columns are ignored by name. Give a table, and the name of its target column.")
    else:
        try:
            values = np.asarray(data, dtype=float)
        except (TypeError, ValueError) as error:
            raise InputError(f"The features are not all numbers ({error}). Give numbers only.") from error
        name, targets = "y", np.asarray(target)
        if (
            values.ndim != 2
            or targets.shape != values.shape[:1]
            or (features and len(features) != values.shape[1])
        ):
            raise InputError(
                "The features and targets do not fit. Give rows x features, and one target per row."
            )
        features = features or tuple(
            map(str, getattr(data, "columns", [f"x_{i}" for i in range(values.shape[1])]))
        )
    if not values.size:
        raise InputError("There are no rows or no features to learn from. Give a table with both.")
    labels = np.array([unicodedata.normalize("NFC", str(label)) for label in targets])
    try:
        numbers = labels.astype(float)
    except ValueError:
        numbers = None
    complete = (np.abs(values) < 1e30).all(axis=1) & (True if numbers is None else np.abs(numbers) < 1e30)
    if not complete.all():
        raise InputError(
            f"Row {complete.argmin() + 1} has a missing or enormous value. Fill it in, or drop the row."
        )
    if numbers is not None:
        labels = np.array([f"{number:.15g}" for number in numbers])
    return Dataset(features, values, name, labels, numbers)


def classes_of(data: Dataset, task: str | None) -> tuple[str, ...]:
    """The classes, in order; none for regression."""
    distinct = np.unique(data.labels if data.numbers is None else data.numbers, return_index=True)[1]
    if len(distinct) < 2:
        raise InputError(
            f"The target {data.target} is {data.labels[0]} in every row. Give at least two classes or values."
        )
    if task is None and data.numbers is not None:
        whole = not (data.numbers % 1).any()
        few = len(distinct) <= min(_MOST_NUMBERED_CLASSES, max(2, len(data.labels) / 2))
        task = "classification" if whole and few else "regression"
        _log.warning(
            f"The target {data.target} has {len(distinct):,} different numbers: taken as {task}. "
            + worded("--task says otherwise.")
        )
    if task == "regression":
        if data.numbers is None:
            raise InputError(
                f"The target {data.target} holds text. Regression needs numbers: use --task classification."
            )
        return ()
    if len(distinct) > MOST_CLASSES or len(distinct) == len(data.labels) > _MOST_NUMBERED_CLASSES:
        raise InputError(
            f"The target {data.target} has {len(distinct):,} classes in {len(data.labels):,} rows. Choose a "
            "column of repeated labels, or one of numbers with no text among them."
        )
    classes = tuple(data.labels[distinct].tolist())
    spellings: dict[str, str] = {}
    for name in classes:
        plain = " ".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".")
        if (other := spellings.setdefault(plain, name)) != name:
            _log.warning(
                f"{other!r} and {name!r} are taken as two classes. If they are one, spell it one way."
            )
    return classes


def table_parts(
    data: Any,
    target: Any,
    validation: Any,
    ignore: Sequence[str],
    task: str | None,
    holdout: float | None,
    random: np.random.Generator,
) -> dict[str, Examples]:
    """The "training" rows, and the "validation" and "held-out" ones if there are any."""
    if data is None or target is None:
        raise InputError(
            "There is nothing to learn from. Give a table and its --target column, or a --teacher to imitate."
        )
    table = read_dataset(data, target, ignore=ignore)
    classes = classes_of(table, task)
    interface = Interface(table.features, classes or (table.target,), "", classes, tuple(range(len(classes))))
    parts = {"training": _labelled(interface, table)}
    if validation is not None:
        rows, targets = validation if isinstance(validation, tuple) else (validation, target)
        parts["validation"] = _labelled(interface, read_dataset(rows, targets, table.features))
    if holdout:
        parts["training"], parts["held-out"] = parts["training"].split(holdout, random)
    return parts


def _labelled(interface: Interface, data: Dataset) -> Examples:
    """The rows, for a model with this interface."""
    if interface.classes:
        numbers = {name: number for number, name in enumerate(interface.classes)}
        if unknown := sorted(set(data.labels.tolist()) - set(numbers)):
            raise InputError(
                f"The validation rows have the class {unknown[0]}, which no training row has. Add some."
            )
        return Examples(interface, data.values, np.array([numbers[label] for label in data.labels.tolist()]))
    if data.numbers is None:
        raise InputError(
            f"The validation target {data.target} holds text. Give numbers, as in the training rows."
        )
    return Examples(interface, data.values, data.numbers[:, None])
