"""Telling titles, the header and the data apart in rows of text."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from sbml_relu.errors import InputError
from sbml_relu.tables.cells import is_number, is_value, quoted
from sbml_relu.tables.names import stem_and_unit
from sbml_relu.tables.table import Table

ROWS_ABOVE_HEADER = 100
# Fewer numbers than this could match a header by chance.
_TELLING_NUMBERS = 3


class Row(NamedTuple):
    number: int
    cells: list[str]

    @property
    def is_blank(self) -> bool:
        return not any(map(str.strip, self.cells))

    @property
    def reach(self) -> int:
        """The number of cells up to the last one that is filled."""
        return max((index + 1 for index, cell in enumerate(self.cells) if cell.strip()), default=0)


def arrange(origin: str, rows: Sequence[Row], expected: Collection[str], usual_mark: str = ".") -> Table:
    """The table in these non-blank rows, whose header may hold some of the `expected` names."""
    start = named_header(rows, expected)
    titles: Sequence[Row] = ()
    if start is None:
        titles, header, data = _split_by_content(origin, rows)
    else:
        header, data = rows[start], rows[start + 1 :]
        _require_header_first(origin, rows[:start], header)
    if data:
        _require_rectangle(origin, header, data)
    columns = list(zip(*(row.cells for row in data), strict=True))
    names = [cell.strip() for cell in header.cells] + [""] * len(columns) if header else []
    notices = tuple(
        f"{origin}: row {title.number} ({quoted(' '.join(title.cells))}) is taken as a title and skipped."
        for title in titles
    )
    return Table(
        origin, tuple(names[: len(columns)]), columns, [row.number for row in data], usual_mark, notices
    )


def named_header(rows: Sequence[Row], expected: Collection[str]) -> int | None:
    """The index of the row near the top that holds the most expected names, if any does."""
    words = {stem_and_unit(name)[0] for name in expected if not is_number(name)} - {""}
    numbers = {name for name in expected if is_number(name)}
    best, most = None, 0
    for index, row in enumerate(rows[:ROWS_ABOVE_HEADER]):
        cells = {cell.strip() for cell in row.cells}
        found = sum(stem_and_unit(cell)[0] in words for cell in cells if not is_number(cell))
        if index == 0 and numbers <= cells:
            found += len(numbers)
        if found > most:
            best, most = index, found
        if sum(map(is_number, row.cells)) == len(row.cells) > 1:
            break
    return best


def _split_by_content(origin: str, rows: Sequence[Row]) -> tuple[list[Row], Row | None, Sequence[Row]]:
    """Titles, the header if any, and the data, which begins at the first row with anything like a number."""
    start = next((index for index, row in enumerate(rows) if _holds_values(row)), len(rows))
    above, data = list(rows[:start]), rows[start:]
    if not data:
        return [], None, data
    header = None
    if above and len(above[-1].cells) >= data[0].reach and _filled(above[-1]) >= min(2, _filled(data[0])):
        header = above.pop()
    else:
        _require_no_column_numbers(origin, data)
    return above, header, data


def _holds_values(row: Row) -> bool:
    return not row.cells[0].startswith("# ") and any(map(is_value, row.cells))


def _filled(row: Row) -> int:
    return sum(1 for cell in row.cells if cell.strip())


def _require_header_first(origin: str, titles: Sequence[Row], header: Row) -> None:
    for row in titles:
        if row.reach >= header.reach and 2 * sum(map(is_number, row.cells)) > _filled(row):
            raise InputError(
                f"{origin}: row {row.number} holds numbers, but the header is in row {header.number}. "
                "Move the header above all the data."
            )
    if all(map(is_number, header.cells)) and len(header.cells) < _TELLING_NUMBERS:
        raise InputError(
            f"{origin}: row {header.number} could be the header or data, since the inputs are named by "
            "numbers. Head the columns with the inputs' ids (x_0, x_1, ...)."
        )


def _require_no_column_numbers(origin: str, data: Sequence[Row]) -> None:
    """pandas heads unnamed columns 0, 1, 2, ..., which must not pass for a sample."""
    first = [cell.strip() for cell in data[0].cells]
    if len(first) < _TELLING_NUMBERS or len(data) < 2 or first != [str(i) for i in range(len(first))]:
        return
    if len(first) > _TELLING_NUMBERS or any("." in cell for cell in data[1].cells):
        raise InputError(
            f"{origin}: row {data[0].number} counts 0, 1, 2, ..., so it could be a header or data. "
            "Add or write a header with the columns' names, or delete the row if it only numbers them."
        )


def _require_rectangle(origin: str, header: Row | None, data: Sequence[Row]) -> None:
    """A cell too few or too many would shift values into the wrong columns."""
    model, width = data[0], len(data[0].cells)
    uneven = [row for row in data if len(row.cells) != width]
    if header and len(header.cells) != width:
        named = len(header.cells)
        if uneven or width < header.reach or any(any(map(str.strip, row.cells[named:])) for row in data):
            model, uneven = header, [data[0]]
    if uneven:
        found, wanted = len(uneven[0].cells), len(model.cells)
        raise InputError(
            f"{origin}: row {uneven[0].number} has {found} cells, but row {model.number} has {wanted}, so "
            f"column {min(found, wanted) + 1} is {'missing' if found < wanted else 'extra'}. Give every row "
            "the same columns; with decimal commas, separate them by semicolons."
        )
