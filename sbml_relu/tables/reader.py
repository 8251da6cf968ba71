"""Rows of model inputs, and labelled rows for training, from a table in any format."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from sbml_relu.core.sparse import Floats
from sbml_relu.errors import InputError
from sbml_relu.tables.cells import is_number, listed, quoted
from sbml_relu.tables.matching import columns_by_name, require_all, unchecked_units
from sbml_relu.tables.names import numbering
from sbml_relu.tables.position import columns_by_position, number_columns
from sbml_relu.tables.samples import Samples, Target, notice_summaries, other_columns
from sbml_relu.tables.sources import TableSource, read_table
from sbml_relu.tables.table import Table

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class LabelledRows:
    """Features with their names, and each row's target: numbers if all are numbers, or else text."""

    names: tuple[str, ...]
    features: Floats
    target_name: str
    targets: Floats | tuple[str, ...]


def read_rows(source: TableSource, names: Sequence[str], ids: Sequence[str], partial: bool = False) -> Floats:
    """One column per model input, found by its name or id, or else by position where that is clear.

    With `partial`, a header may leave inputs out, and those are NaN.
    """
    return _read_inputs(source, names, ids, partial, None)[2]


def read_samples(
    source: TableSource,
    names: Sequence[str],
    ids: Sequence[str],
    partial: bool = False,
    target: str | None = None,
) -> Samples:
    """The rows that `read_rows` gives, and the other columns. The `target` column is never an input."""
    table, used, rows = _read_inputs(source, names, ids, partial, target)
    column = None if target is None else _target_column(table, target)
    known = None if column is None else Target(table, column)
    return Samples(rows, other_columns(table, used, column), known, table.origin)


def _read_inputs(
    source: TableSource, names: Sequence[str], ids: Sequence[str], partial: bool, target: str | None
) -> tuple[Table, set[int], Floats]:
    """The table, the columns that hold inputs, and the rows."""

    def inputs(table: Table) -> tuple[dict[int, int], list[str]]:
        if target is not None:
            column = _target_column(table, target)
            if not partial and column in columns_by_name(table, names, ids, loosely=False).values():
                raise InputError(
                    f"{table.origin}: {quoted(table.header[column])} is an input of the model. "
                    "Give --target the column that holds the right answers."
                )
            table = replace(table, header=(*table.header[:column], "", *table.header[column + 1 :]))
        return _input_columns(table, names, ids, partial)

    expected = [*names, *ids, *filter(None, [target])]
    table = read_table(source, expected, len(names) == 1, lambda head: list(inputs(head)[0].values()))
    found, notices = inputs(table)
    for notice in notices:
        _log.warning("%s", notice)
    rows = values = table.numbers(list(found.values()))
    used = set(found.values())
    notice_summaries(table, used, values)
    if len(found) < len(names):
        rows = np.full((len(values), len(names)), np.nan)
        rows[:, list(found)] = values
    return table, used, rows


def _input_columns(
    table: Table, names: Sequence[str], ids: Sequence[str], partial: bool
) -> tuple[dict[int, int], list[str]]:
    """The column of each input, in the inputs' order, and what to tell the user about that."""
    found, notices = dict(sorted(columns_by_name(table, names, ids).items())), []
    # x1, x2, x3 count the columns from one. They are not the inputs x_1 and x_2 with x_0 missing.
    counted = (
        len(found) < len(names) and not partial and not columns_by_name(table, names, ids, loosely=False)
    )
    if counted and numbering([table.header[column] for column in number_columns(table)]):
        found = {}
    if not found and not (partial and table.header):
        found = dict(enumerate(columns_by_position(table, names)))
        unchecked_units(table, found, names)
        if table.header:
            notices.append(
                f"{table.origin} names none of the model's inputs, so the columns "
                f"{listed(table.header[column] for column in found.values())} are taken in order as "
                f"{listed(names)}."
            )
        elif not all(map(table.is_blank, set(range(len(table.columns))).difference(found.values()))):
            notices.append(f"{table.origin} seems to have no header: row {table.row_numbers[0]} is a sample.")
        return found, notices
    if not (partial and found):
        require_all(table, found, names)
    if len(found) < len(names):
        unused = set(range(len(table.header))).difference(found.values())
        if spare := [table.header[n] for n in sorted(unused) if table.header[n] and table.has_numbers(n)]:
            notices.append(f"{table.origin}: {listed(spare)} is no species of the model, and is ignored.")
    return found, notices + _unit_notices(table, found, names)


def _unit_notices(table: Table, found: dict[int, int], names: Sequence[str]) -> list[str]:
    if titles := unchecked_units(table, found, names):
        return [
            f"{table.origin}: the model names no unit for {listed(titles)}, so the values are "
            "used as they are."
        ]
    return []


def read_labelled_rows(
    source: TableSource, target: str, features: Sequence[str] | None = None, ignore: Sequence[str] = ()
) -> LabelledRows:
    """The `target` column and the named features; by default, every other named column but `ignore`."""
    table = read_table(
        source,
        [target, *(features or ())],
        False,
        lambda head: _feature_columns(head, target, features, ignore),
    )
    columns, target_column = _feature_columns(table, target, features, ignore), _target_column(table, target)
    if features is not None:
        for notice in _unit_notices(table, dict(enumerate(columns)), features):
            _log.warning("%s", notice)
    elif not table.header[0] and not table.is_blank(0):
        _log.warning("%s: column 1 has no name, so it is taken as a row index and left out.", table.origin)
    names = tuple(table.header[column] for column in columns)
    values = table.numbers(columns)
    notice_summaries(table, set(columns), values)
    return LabelledRows(names, values, table.header[target_column], _targets(table, target_column))


def _target_column(table: Table, target: str) -> int:
    if not table.header:
        raise InputError(
            f"{table.origin} has no header that names {quoted(target)}. Add a first row with the columns' "
            "names, and give one of them as the target."
        )
    column = columns_by_name(table, [target], [target]).get(0)
    if column is None:
        raise InputError(
            f"{table.origin} has no column {quoted(target)}. Choose the target from {listed(table.header)}."
        )
    return column


def _feature_columns(
    table: Table, target: str, features: Sequence[str] | None, ignore: Sequence[str]
) -> list[int]:
    target_column = _target_column(table, target)
    if features is None:
        ignored = columns_by_name(table, ignore, ignore)
        require_all(table, ignored, ignore)
        features = _feature_names(table, {target_column, *ignored.values()})
    found = columns_by_name(table, features, features)
    require_all(table, found, features)
    columns = [found[index] for index in range(len(features))]
    if not columns or target_column in columns:
        raise InputError(f"{table.origin}: the features must be one or more columns other than the target.")
    for column in columns:
        if not table.has_numbers(column):
            raise InputError(
                f"{table.describe(0, column)}, and the column holds no plain number. Write its values as "
                f"numbers, or leave it out with --ignore {quoted(table.header[column])}."
            )
    return columns


def _feature_names(table: Table, others: set[int]) -> list[str]:
    for column, title in enumerate(table.header):
        if column and not title and not table.is_blank(column):
            raise InputError(f"{table.origin}: column {column + 1} has no name. Name it, or delete it.")
    return [title for column, title in enumerate(table.header) if title and column not in others]


def _targets(table: Table, column: int) -> Floats | tuple[str, ...]:
    labels = table.labels(column)
    if all(map(is_number, labels)):
        return table.numbers([column])[:, 0]
    return tuple(labels)
