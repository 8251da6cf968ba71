"""Which column holds which input where no name says so."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from sbml_relu.errors import InputError
from sbml_relu.tables.cells import is_value, listed, quoted
from sbml_relu.tables.names import heads_names, hints, numbering
from sbml_relu.tables.table import Table

# The share of their hints that two names have in common, below which it may be chance.
_LIKENESS = 0.2
_COMPARED_COLUMNS = 1000


def columns_by_position(table: Table, names: Sequence[str]) -> list[int]:
    """The inputs' columns, provided that there is only one choice and the header does not gainsay it."""
    if not table.header:
        return _unnamed_columns(table, names)
    columns = number_columns(table)
    if len(columns) != len(names):
        raise InputError(
            f"{table.origin} names none of the model's inputs, and has {len(columns)} columns of numbers "
            f"where the model takes {len(names)}. Head the columns {listed(names)}."
        )
    titles = [table.header[column] for column in columns]
    if misplaced := _misplaced(titles, names):
        place, meant = misplaced
        raise InputError(
            f"{table.origin} names none of the model's inputs exactly, and seems to have them in another "
            f"order: {quoted(titles[place])} looks like {quoted(names[meant])}, but stands in the place of "
            f"{quoted(names[place])}. Head the columns with the inputs' names, in any order: {listed(names)}."
        )
    return columns


def number_columns(table: Table) -> list[int]:
    """An unnamed column is a row index, and an empty one may be an input that was left out."""
    return [
        column
        for column, title in enumerate(table.header)
        if title and (table.has_numbers(column) or table.is_blank(column))
    ]


def _misplaced(titles: Sequence[str], names: Sequence[str]) -> tuple[int, int] | None:
    """The place of a title that suits another input better than its own, and that input."""
    if numbers := numbering(titles):
        meant = np.argsort(numbering(names) or range(len(names)))[np.array(numbers) - min(numbers)]
        return next(((place, int(own)) for place, own in enumerate(meant) if own != place), None)
    likeness = _likeness(titles[:_COMPARED_COLUMNS], names[:_COMPARED_COLUMNS])
    own = likeness.diagonal()
    likeness = likeness * (likeness > np.maximum.outer(own, own) + 1e-9)
    place, other = np.unravel_index(likeness.argmax(), likeness.shape)
    return (int(place), int(other)) if likeness[place, other] >= _LIKENESS else None


def _likeness(titles: Sequence[str], names: Sequence[str]) -> "np.ndarray":
    """The cosine between the hints of each title and of each name."""
    known: dict[str, int] = {}
    entries = [
        (len(own) ** -0.5, row, known.setdefault(hint, len(known)))
        for row, own in enumerate(map(hints, [*titles, *names]))
        for hint in own
    ]
    weights, rows, columns = zip(*entries, strict=True)
    vectors = sparse.csr_array((weights, (rows, columns)))
    return np.asarray((vectors[: len(titles)] @ vectors[len(titles) :].T).toarray())


def _unnamed_columns(table: Table, names: Sequence[str]) -> list[int]:
    """Columns at either end that hold nothing like a number are blank, or name the samples."""
    columns = list(range(len(table.columns)))
    for end in (-1, 0):
        while len(columns) > len(names) and _is_text(table, columns[end]):
            columns.pop(end)
    if len(columns) != len(names):
        raise InputError(
            f"{table.origin}: row {table.row_numbers[0]} has {len(columns)} columns, but the model takes "
            f"{len(names)} inputs. Give one column for each, or add a header that names {listed(names)}."
        )
    return columns


def _is_text(table: Table, column: int) -> bool:
    cells = table.columns[column]
    if isinstance(cells, np.ndarray) or any(map(is_value, cells)):
        return False
    # Under "sample,450,590" the numbers are a header.
    return table.is_blank(column) or not heads_names(cells[0])
