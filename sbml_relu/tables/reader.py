"""Rows of model inputs, and labelled rows for training, from a table in any format."""

import logging
import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeAlias

import numpy as np

from sbml_relu.core.sparse import Floats
from sbml_relu.errors import InputError
from sbml_relu.support.files import PathLike, decode, read_bytes
from sbml_relu.tables.arrays import read_frame, read_npy
from sbml_relu.tables.cells import is_number, listed, quoted
from sbml_relu.tables.delimited import read_delimited
from sbml_relu.tables.matching import columns_by_name, columns_by_position
from sbml_relu.tables.table import Table
from sbml_relu.tables.workbook import read_workbook

if TYPE_CHECKING:
    import pandas as pd

TableSource: TypeAlias = "PathLike | pd.DataFrame"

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
    table = _read_table(source, [*names, *ids], one_column=len(names) == 1)
    found = columns_by_name(table, names, ids)
    if not found and not (partial and table.header):
        return table.numbers(columns_by_position(table, names))
    if not (partial and found):
        _require_all(table, found, names)
    if len(found) < len(names):
        unused = set(range(len(table.header))).difference(found.values())
        if spare := [table.header[n] for n in sorted(unused) if table.header[n] and table.has_numbers(n)]:
            _log.warning("%s: %s is no species of the model, and is ignored.", table.origin, listed(spare))
    rows = np.full((len(table.row_numbers), len(names)), np.nan)
    rows[:, list(found)] = table.numbers(list(found.values()))
    return rows


def read_labelled_rows(
    source: TableSource, target: str, features: Sequence[str] | None = None, ignore: Sequence[str] = ()
) -> LabelledRows:
    """The `target` column and the named features; by default, every other named column but `ignore`."""
    table = _read_table(source, [target, *(features or ())], one_column=False)
    if not table.header:
        raise InputError(
            f"{table.origin} has no header that names {quoted(target)}. Add a first row with the columns' "
            "names, and give one of them as the target."
        )
    target_column = columns_by_name(table, [target], [target]).get(0)
    if target_column is None:
        raise InputError(
            f"{table.origin} has no column {quoted(target)}. Choose the target from {listed(table.header)}."
        )
    if features is None:
        ignored = columns_by_name(table, ignore, ignore)
        _require_all(table, ignored, ignore)
        features = _feature_names(table, {target_column, *ignored.values()})
    found = columns_by_name(table, features, features)
    _require_all(table, found, features)
    columns = [found[index] for index in range(len(features))]
    if not columns or target_column in columns:
        raise InputError(f"{table.origin}: the features must be one or more columns other than the target.")
    for column in columns:
        if not table.has_numbers(column):
            raise InputError(
                f"{table.describe(0, column)}, and the column holds no plain number. Write its values as "
                f"numbers, or leave it out with --ignore {quoted(table.header[column])}."
            )
    names = tuple(table.header[column] for column in columns)
    values = table.numbers(columns)
    return LabelledRows(names, values, table.header[target_column], _targets(table, target_column))


def _read_table(source: TableSource, expected: Sequence[str], one_column: bool) -> Table:
    if not isinstance(source, str | os.PathLike):
        return read_frame(source)
    origin, data = os.fspath(source), read_bytes(source)
    if data.startswith(b"\x93NUMPY"):
        return read_npy(origin, data, one_column)
    if data.startswith(b"PK\x03\x04"):
        return read_workbook(origin, data, expected)
    text = decode(data)
    # One byte for each character, though some are not ASCII, is a code page, and no file says which.
    if not text.isascii() and len(text.replace("\n", "")) == len(data.translate(None, b"\r\n")):
        _log.warning("%s is read as Windows-1252. If names look wrong, save it as UTF-8.", origin)
    return read_delimited(origin, text, expected)


def _require_all(table: Table, found: dict[int, int], names: Sequence[str]) -> None:
    if missing := [name for index, name in enumerate(names) if index not in found]:
        raise InputError(
            f"{table.origin} has no column for {listed(missing)}; its header has {listed(table.header)}. "
            "Add the missing columns, or correct their names."
        )


def _feature_names(table: Table, others: set[int]) -> list[str]:
    for column, title in enumerate(table.header):
        if title or table.is_blank(column):
            continue
        if column:
            raise InputError(f"{table.origin}: column {column + 1} has no name. Name it, or delete it.")
        _log.warning("%s: column 1 has no name, so it is taken as a row index and left out.", table.origin)
    return [title for column, title in enumerate(table.header) if title and column not in others]


def _targets(table: Table, column: int) -> Floats | tuple[str, ...]:
    labels = table.labels(column)
    if all(map(is_number, labels)):
        return table.numbers([column])[:, 0]
    return tuple(labels)
