"""The fast path for text tables: NumPy's compiled reader takes the numbers, line by line.

The first lines go the careful way, which settles the header, the delimiter, the decimal mark and the columns
that are wanted as numbers. The other lines need only be like them. On any doubt the careful reader takes
over, so it alone decides what is refused and in which words.
"""

import csv
import io
from collections import deque
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, pairwise
from typing import IO

import numpy as np

from sbml_relu.errors import InputError
from sbml_relu.support import limits
from sbml_relu.tables.delimited import (
    SAMPLED_LINES,
    WINDOWS_NOTICE,
    delimiter_of,
    read_delimited,
    split_cells,
    trimmed,
)
from sbml_relu.tables.layout import ROWS_ABOVE_HEADER
from sbml_relu.tables.table import Column, Table

Choice = Callable[[Table], Sequence[int]]


class _IrregularError(ValueError):
    """A line is not like the first ones."""


def read_streaming(origin: str, stream: IO[bytes], expected: Collection[str], choose: Choice) -> Table | None:
    """The table that `read_delimited` gives, with the chosen columns as numbers already; or None."""
    stream.seek(0)
    marked = stream.read(2) in (b"\xff\xfe", b"\xfe\xff")
    for encoding in ("utf-16",) if marked else ("utf-8-sig", "cp1252"):
        stream.seek(0)
        lines = io.TextIOWrapper(stream, encoding)
        try:
            table = _read(origin, lines, expected, choose)
        except UnicodeError:
            continue
        except InputError:
            raise
        except (ValueError, csv.Error):
            return None
        finally:
            lines.detach()
        return replace(table, notices=(origin + WINDOWS_NOTICE,) * (encoding == "cp1252") + table.notices)
    return None


def _read(origin: str, lines: Iterator[str], expected: Collection[str], choose: Choice) -> Table:
    opening, filled = [], 0
    while filled < 2 * ROWS_ABOVE_HEADER and (line := next(lines, "")):
        opening.append(line)
        filled += not line.isspace()
    text = "".join(opening)
    try:
        head = read_delimited(origin, text, expected)
        head.numbers(wanted := list(choose(head)))
    except InputError as error:
        raise _IrregularError from error
    if not wanted or len(head.row_numbers) < ROWS_ABOVE_HEADER or text.startswith(("\ufeff", "ï»¿")):
        raise _IrregularError
    delimiter, ordered, first = delimiter_of(text, expected), sorted(wanted), head.row_numbers[0]
    rows = _Rows(head, ordered, delimiter)
    try:
        numbers = rows.numbers(chain(opening[first - 1 :], lines), first)
        values = np.loadtxt(numbers, delimiter=delimiter, comments=None, ndmin=2)
    except UnicodeError:
        raise
    except ValueError:
        # One bad cell is not worth reading it all again, unless other lines could excuse it.
        number, line = rows.current
        excerpt = text + "\n" * (number - len(opening) - 1) + line
        if number > len(opening) and rows.stands_alone(line) and delimiter_of(excerpt, expected) == delimiter:
            read_delimited(origin, excerpt, expected).numbers(wanted)
        raise
    if (
        values.shape != (len(rows.row_numbers), len(wanted))
        or not np.isfinite(values).all()
        or delimiter_of(text + "".join(rows.last), expected) != delimiter
    ):
        raise _IrregularError
    if wanted != ordered:
        values = values.take(np.searchsorted(ordered, wanted), axis=1)
    columns: dict[int, Column] = dict(zip(wanted, values.T, strict=True))
    columns |= zip(rows.text_columns, zip(*rows.texts, strict=True), strict=True)
    table = replace(
        head,
        columns=[columns[column] for column in range(len(columns))],
        row_numbers=rows.row_numbers,
        parsed=(wanted, values),
    )
    # Cells beyond the end of the header are allowed only if they are all blank.
    if any(head.is_blank(column) and not table.is_blank(column) for column in _unnamed_end(head)):
        raise _IrregularError
    return table


def _unnamed_end(table: Table) -> range:
    named = max((column + 1 for column, title in enumerate(table.header) if title), default=0)
    return range(named, len(table.header))


class _Rows:
    """Takes the text cells out of each line and keeps them, so that only numbers are left."""

    def __init__(self, head: Table, wanted: list[int], delimiter: str) -> None:
        self.width, self.delimiter = len(head.columns), delimiter
        self.text_columns = sorted(set(range(self.width)).difference(wanted))
        self.texts: list[list[str]] = []
        self.row_numbers: list[int] = []
        self.current = (0, "")
        self.last: deque[str] = deque(maxlen=SAMPLED_LINES)
        sample = "".join("".join(head.columns[column]) for column in wanted)
        self.mark = next((mark for mark in ".," if mark in sample), head.usual_mark)
        self.marked = self.mark in sample
        # The longest run of numbers stays in one piece. Cells to its right are counted from the end.
        before, after = max(
            pairwise([-1, *self.text_columns, self.width]), key=lambda ends: ends[1] - ends[0]
        )
        self.left, self.right = before + 1, self.width - after
        self.places = [column - self.width * (column >= after) for column in self.text_columns]
        self.removals = [place for place in reversed(self.places) if place >= 0]
        self.removals += [place for place in self.places if place < 0]

    def stands_alone(self, line: str) -> bool:
        """Whether the line leaves no quote open, and has no decimal mark that later lines could explain."""
        other_mark = "," if self.mark == "." else "."
        return line.count('"') % 2 == 0 and (
            self.marked or other_mark not in line.replace(self.delimiter, "")
        )

    def numbers(self, lines: Iterable[str], first: int) -> Iterator[str]:
        delimiter, blank = self.delimiter, self.delimiter + " \t\n"
        most = limits.TENSOR_ELEMENTS // self.width - 2 * ROWS_ABOVE_HEADER
        for number, line in enumerate(lines, first):
            if not line.isspace():
                self.last.append(line)
            if not line.strip(blank):
                continue
            self.current = number, line
            if delimiter == " ":
                line = trimmed(line)
                if "  " in line and '"' not in line:
                    line = " ".join(filter(None, line.split(" ")))
            if self.places or '"' in line:
                line = self._without_text(line.removesuffix("\n"))
            if self.mark == ",":
                if "." in line or delimiter == ",":
                    raise _IrregularError
                line = line.replace(",", ".")
            self.row_numbers.append(number)
            if len(self.row_numbers) > most or "n" in line or "N" in line:  # NumPy takes nan and inf.
                raise _IrregularError
            yield line

    def _without_text(self, line: str) -> str:
        cells = line.split(self.delimiter, self.left)
        cells += cells.pop().rsplit(self.delimiter, self.right)
        if len(cells) <= self.left + self.right or "\0" in line or "\x1a" in line:
            raise _IrregularError
        if quotes := line.count('"'):
            enclosed = [len(cell) > 1 and cell[0] == cell[-1] == '"' for cell in cells]
            if quotes == 2 * sum(enclosed) and not enclosed[self.left] and "  " not in line:
                cells = [
                    cell[1:-1] if own else cell.lstrip(" ") for cell, own in zip(cells, enclosed, strict=True)
                ]
            elif len(cells := next(split_cells([line], self.delimiter))) != self.width:
                raise _IrregularError
            self.texts.append([cells[place] for place in self.places])
        else:
            self.texts.append([cells[place].lstrip(" ") for place in self.places])
        for place in self.removals:
            del cells[place]
        return self.delimiter.join(cells)
