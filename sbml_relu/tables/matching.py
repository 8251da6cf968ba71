"""Which column of a table holds which input."""

import logging
from collections import defaultdict
from collections.abc import Sequence

from sbml_relu.errors import InputError
from sbml_relu.tables.cells import folded, listed, quoted
from sbml_relu.tables.table import Table

_log = logging.getLogger(__name__)


def columns_by_name(table: Table, names: Sequence[str], ids: Sequence[str]) -> dict[int, int]:
    """The column of each input that the header names.

    One input's name may be another's id, so a header is read as all names or all ids before any mixture.
    """
    for spellings in ([names], [ids], [names, ids]):
        found = _match(table, spellings)
        if len(found) == len(names):
            break
    return found


def _match(table: Table, spellings: list[Sequence[str]]) -> dict[int, int]:
    found: dict[int, int] = {}
    for key in (str.strip, folded):
        owners = defaultdict(set)
        for spelling in spellings:
            for index, name in enumerate(spelling):
                if index not in found and key(name):
                    owners[key(name)].add(index)
        taken = set(found.values())
        for column, title in enumerate(table.header):
            if column in taken or key(title) not in owners:
                continue
            index, *others = owners[key(title)]
            if others:
                raise InputError(
                    f"{table.origin}: column {column + 1} ({quoted(title)}) could be any of "
                    f"{len(others) + 1} inputs. Head every column with its input's exact id."
                )
            if index in found:
                raise InputError(
                    f"{table.origin}: columns {found[index] + 1} and {column + 1} both stand for "
                    f"{quoted(title)}. Delete or rename one."
                )
            found[index] = column
    return found


def columns_by_position(table: Table, names: Sequence[str]) -> Sequence[int]:
    """The inputs' columns where no name tells them, provided that there is only one choice."""
    if not table.header:
        return _unnamed_columns(table, names)
    # An unnamed column is a row index, and an empty one may be an input that was left out.
    columns = [
        column
        for column, title in enumerate(table.header)
        if title and (table.has_numbers(column) or table.is_blank(column))
    ]
    if len(columns) != len(names):
        raise InputError(
            f"{table.origin} names none of the model's inputs, and has {len(columns)} columns of numbers "
            f"where the model takes {len(names)}. Head the columns {listed(names)}."
        )
    _log.warning(
        "%s names none of the model's inputs, so the columns %s are taken in order as %s.",
        table.origin,
        listed(table.header[column] for column in columns),
        listed(names),
    )
    return columns


def _unnamed_columns(table: Table, names: Sequence[str]) -> range:
    start, stop = 0, len(table.columns)
    while stop - start > len(names) and table.is_blank(stop - 1):
        stop -= 1
    while stop - start > len(names) and table.is_blank(start):
        start += 1
    if stop - start != len(names):
        raise InputError(
            f"{table.origin}: row {table.row_numbers[0]} has {stop - start} columns, but the model takes "
            f"{len(names)} inputs. Give one column for each, or add a header that names {listed(names)}."
        )
    return range(start, stop)
