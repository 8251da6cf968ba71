"""Text tables, with cells separated by tabs, semicolons, commas or spaces."""

import csv
import io
import re
from collections.abc import Collection, Iterable
from typing import Any

from sbml_relu.errors import InputError
from sbml_relu.tables.cells import is_number
from sbml_relu.tables.layout import Row, arrange
from sbml_relu.tables.names import stem_and_unit
from sbml_relu.tables.table import Table, require_cells

WINDOWS_NOTICE = " is read as Windows-1252. If names look wrong, save it as UTF-8."
_DELIMITERS = "\t;,"
SAMPLED_LINES = 20
_QUOTED = re.compile(r'(?<![^\s,;])"((?:[^"]|"")*)"')
_EXCEL_HINT = re.compile(r'"?sep=([\t;,|])"?(?=\n)')


def read_delimited(origin: str, text: str, expected: Collection[str]) -> Table:
    if "\0" in text:
        raise InputError(f"{origin} is not a table that can be read. Save it as CSV, .xlsx or .npy.")
    text = text.rstrip("\x1a")
    require_cells(origin, text.count("\n") + max(map(text.count, _DELIMITERS)))
    delimiter = delimiter_of(text, expected)
    if hint := _EXCEL_HINT.match(text):
        text = text[hint.end() :]
    if delimiter == " ":
        require_cells(origin, text.count(" "))
        text = "\n".join(map(trimmed, text.split("\n")))
    return arrange(origin, _rows(origin, text, delimiter), expected, "," if delimiter == ";" else ".")


def trimmed(line: str) -> str:
    """A line of cells between spaces, without its margins and the mark that NumPy puts before a header."""
    return line.strip().removeprefix("# ")


def split_cells(lines: Iterable[str], delimiter: str) -> Any:
    """A csv reader. Strict, or one unclosed quote would swallow the rows below it."""
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)


def delimiter_of(text: str, expected: Collection[str]) -> str:
    """The delimiter that finds the most numbers. A comma loses ties, since it may mark decimals."""
    if hint := _EXCEL_HINT.match(text):
        return hint[1]
    lines = [line for line in text.split("\n") if line.strip()]
    sample = [_QUOTED.sub(_as_one_word, line[:10_000]) for line in lines[-SAMPLED_LINES:]]
    present = [mark for mark in _DELIMITERS if any(mark in line for line in sample)]
    names = {stem_and_unit(name)[0] for name in expected}
    # A header of one name means one column, in which a comma can only mark decimals.
    headed = any(stem_and_unit(line.strip('"'))[0] in names and not is_number(line) for line in lines[:1])
    if present == [","] and headed and all(map(is_number, lines[1:])):
        return "\t"
    if not present:
        return " " if any(sum(map(is_number, line.split())) > 1 for line in sample) else "\t"
    return max(present, key=lambda mark: sum(_count_numbers(line, mark) for line in sample))


def _as_one_word(quoted: re.Match[str]) -> str:
    return "0" if is_number(quoted[1]) else "text"


def _count_numbers(line: str, delimiter: str) -> int:
    return sum(map(is_number, next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))))


def _rows(origin: str, text: str, delimiter: str) -> list[Row]:
    reader = split_cells(io.StringIO(text), delimiter)
    rows, number = [], 1
    try:
        for cells in reader:
            if not (row := Row(number, cells)).is_blank:
                rows.append(row)
            number = reader.line_num + 1
    except csv.Error as error:
        raise InputError(
            f"{origin}: row {number} cannot be split into cells ({error}). Check its quotation marks."
        ) from error
    return rows
