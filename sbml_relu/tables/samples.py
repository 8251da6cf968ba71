"""Rows of inputs together with what else the table says about each sample."""

import logging
import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from sbml_relu.core.sparse import Floats
from sbml_relu.errors import InputError
from sbml_relu.support.text import and_more
from sbml_relu.tables.cells import folded, is_missing, is_number, quoted
from sbml_relu.tables.names import heads_names
from sbml_relu.tables.table import Table

_log = logging.getLogger(__name__)

_MOST_NUMBER_COLUMNS = 10
_SUMMARY = re.compile(
    r"\W*(((grand|sub|column|overall) ?)?(totals?|sums?|means?|averages?)( ?[(:].*| of .*| all)?|avg|median|"
    r"st\.? ?dev|std|sd|sem|standard deviation|min|minimum|max|maximum|gesamt(ergebnis)?|summe|mittelwert|"
    r"totale|totaal|somme|suma|moyenne|promedio|\u03a3|合计|合計)\W*",
    re.IGNORECASE,
)
_FEWEST_SUMMED_ROWS = 3


@dataclass(frozen=True, eq=False)
class Target:
    """The column that holds the right answers."""

    table: Table
    column: int

    @property
    def title(self) -> str:
        return self.table.header[self.column]

    @cached_property
    def cells(self) -> Sequence[str]:
        return self.table.texts(self.column)

    def numbers(self) -> Floats:
        """NaN where a value is missing."""
        missing = [is_missing(cell) for cell in self.cells]
        columns = list(self.table.columns)
        if any(missing):
            columns[self.column] = [
                "0" if gap else cell for cell, gap in zip(self.cells, missing, strict=True)
            ]
        return np.where(missing, np.nan, replace(self.table, columns=columns).numbers([self.column])[:, 0])


@dataclass(frozen=True, eq=False)
class Samples:
    """`rows` has a column per input. `others` are the other columns: each title, and its cells as written."""

    rows: Floats
    others: Sequence[tuple[str, Sequence[str]]] = ()
    target: Target | None = None
    origin: str = "The table"

    def find(self, row: int | str | None) -> int:
        """The index of the row with this number (from 1), this name, `#NUMBER` or `COLUMN=NAME`."""
        count = len(self.rows)
        if row is None:
            if count == 1:
                return 0
            raise InputError(f"{self.origin} has {count:,} rows. Choose one with --row, by number or name.")
        text = str(row).strip()
        named = self._named(text) if isinstance(row, str) else {}
        number = int(match[1]) if (match := re.fullmatch(r"#?([1-9][0-9]{0,17})", text)) else 0
        if 1 <= number <= count:
            counted = str(number) if text.startswith("#") else f"#{number}"
            # A number that several rows share is a label, and an unnamed column is only an index.
            for title, rows in named.items():
                if title and len(rows) == 1 and rows != [number - 1] and self._identifies(title):
                    raise InputError(
                        f"{self.origin}: {text} is the number of one row and the {title} of row "
                        f"{rows[0] + 1}. Say which with --row '{counted}' or --row '{title}={text}'."
                    )
            return number - 1
        rows = sorted({index for rows in named.values() for index in rows})
        if len(rows) > 1:
            numbers = ", ".join(str(index + 1) for index in rows[:8]) + and_more(len(rows), 8)
            raise InputError(f"{self.origin}: {quoted(text)} stands in rows {numbers}. Give --row a number.")
        if not rows:
            names = f", or a name such as {quoted(self.others[0][1][0])}" if self.others else ""
            raise InputError(
                f"{self.origin} has no row {quoted(text)}. Give --row a number from 1 to {count}{names}."
            )
        return rows[0]

    def _named(self, text: str) -> dict[str, list[int]]:
        """For each column, the rows in which it has this name: as it is spelled, or else nearly so."""
        column, _, name = text.partition("=")
        for key, only, wanted in (
            (str.strip, None, text),
            (str.strip, column, name),
            (str.casefold, None, text),
        ):
            found = {
                title: rows
                for title, cells in self.others
                if only is None or folded(only) == folded(title)
                if (rows := [row for row, cell in enumerate(cells) if key(cell) == key(wanted) != ""])
            }
            if found:
                return found
        return {}

    def _identifies(self, title: str) -> bool:
        cells = dict(self.others)[title]
        return title == self.others[0][0] or heads_names(title) or len(set(cells)) == len(cells)

    def describe(self, index: int) -> str:
        """Such as "row 3 (sample A7)"."""
        words = [f"{title} {cells[index]}".strip() for title, cells in self.others if cells[index].strip()]
        return f"row {index + 1}" + (f" ({', '.join(word[:40] for word in words[:2])})" if words else "")


def other_columns(table: Table, used: Collection[int], target: int | None) -> list[tuple[str, Sequence[str]]]:
    """The columns that are not inputs. Of many that hold numbers, only ids and the target are kept."""
    titles = table.header or ("",) * len(table.columns)
    kept = [n for n in range(len(titles)) if n not in used and (titles[n] or not table.is_blank(n))]
    measured = [
        column
        for column in kept
        if column not in (0, target) and not heads_names(titles[column]) and _is_measured(table, column)
    ]
    if len(measured) > _MOST_NUMBER_COLUMNS:
        _log.warning(f"{table.origin}: {len(measured):,} columns of numbers are no inputs, and are left out.")
        kept = sorted(set(kept).difference(measured))
    return [*table.index, *((titles[column], table.texts(column)) for column in kept)]


def _is_measured(table: Table, column: int) -> bool:
    cells = table.columns[column]
    if isinstance(cells, np.ndarray):
        return True
    return any(map(is_number, cells[:100])) and not any(re.match(r"0\d", cell) for cell in cells[:100])


def notice_summaries(table: Table, used: Collection[int], values: Floats) -> None:
    """Tell of rows that sum up the others, by their name or by their numbers."""
    names: dict[int, str] = {}
    others = [cells for column, cells in enumerate(table.columns) if column not in used]
    for cells in [*(cells for _, cells in table.index), *others]:
        if isinstance(cells, np.ndarray) or (is_number(cells[0]) and is_number(cells[-1])):
            continue
        # A word that many rows share is a category.
        words = {
            cell
            for cell, count in Counter(cells).items()
            if count <= max(1, len(cells) // 4) and _SUMMARY.fullmatch(cell)
        }
        names |= {row: quoted(cell) for row, cell in enumerate(cells if words else ()) if cell in words}
    last = len(values) - 1
    if last >= _FEWEST_SUMMED_ROWS and np.count_nonzero(values[last]) > 1:
        with np.errstate(all="ignore"):
            summed = np.allclose(values[:last].sum(axis=0), values[last], rtol=1e-6, atol=0)
        # Among a few rows of small whole numbers, as in a truth table, this happens by chance.
        if summed and np.abs(values[last]).min() > 0 and len(np.unique(values[:last][:100])) > 3:
            names.setdefault(last, "the sum of the rows above")
    if names:
        rows = ", ".join(f"row {table.row_numbers[row]} ({names[row]})" for row in sorted(names)[:6])
        _log.warning(
            f"{table.origin}: what looks like a summary is treated as a sample: {rows}"
            f"{and_more(len(names), 6)}. Delete it if it is none."
        )
