"""Examples to learn from, as a table or as arrays, checked."""

import logging
import os
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sbml_relu.core.sparse import Floats
from sbml_relu.errors import InputError
from sbml_relu.tables import read_labelled_rows

_log = logging.getLogger(__name__)
_MOST_NUMBERED_CLASSES, _MOST_CLASSES = 20, 1000
_WIDE_SCALE_RATIO = 20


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
            "--task says otherwise."
        )
    if task == "regression":
        if data.numbers is None:
            raise InputError(
                f"The target {data.target} holds text. Regression needs numbers: use --task classification."
            )
        return ()
    if len(distinct) > _MOST_CLASSES or len(distinct) == len(data.labels) > _MOST_NUMBERED_CLASSES:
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


def common_scale(data: Dataset, regression: bool) -> float:
    """The one scale that divides all features. Ternary weights cannot even out their differences."""
    spreads = data.values.std(axis=0)
    varying = np.ptp(data.values, axis=0) > 0
    if not varying.any():
        raise InputError(
            "Every feature is the same in all rows, so there is nothing to learn from. Add features."
        )
    scale = float(np.sqrt(np.mean(spreads[varying] ** 2)))
    # The range tells units apart, where the spread would also single out a pixel that is rarely lit.
    ranges = np.ptp(data.values, axis=0)[varying]
    if ranges.max() > _WIDE_SCALE_RATIO * np.quantile(ranges, 0.25, method="lower"):
        widest, narrowest = np.array(data.features)[varying][[ranges.argmax(), ranges.argmin()]]
        _log.warning(
            f"The columns differ widely in scale: {widest} spans {ranges.max():.3g} and {narrowest} "
            f"{ranges.min():.3g}. Weights of -1, 0 and 1 cannot even that out. "
            "Give the columns comparable units."
        )
    if regression and data.numbers is not None and not 0.3 < (ratio := data.numbers.std() / scale) < 30:
        _log.warning(
            f"The target's scale is {ratio:.2g} times that of the features, and weights of -1, 0 and 1 give "
            "only whole slopes. Give the target in units that make it a few times the features."
        )
    return scale
