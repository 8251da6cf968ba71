"""CSV that keeps every digit and that no spreadsheet takes for formulas."""

import csv
import re
from collections.abc import Iterable, Sequence
from typing import TextIO

from sbml_relu.tables.cells import is_number

# A spreadsheet that splits at semicolons or tabs begins a new cell there, whatever the quoting.
_FORMULA_START = re.compile(r'(^|[;\t\r\n])(?=[\s"]*[-+=@\uff0b\uff0d\uff1d\uff20])')


def write_csv(stream: TextIO, header: Sequence[str], rows: Iterable[Sequence[float | str]]) -> None:
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerow(map(_as_text, header))
    writer.writerows(
        [_as_text(cell) if isinstance(cell, str) else float(cell) for cell in row] for row in rows
    )


def _as_text(cell: str) -> str:
    text = cell.replace("\r\n", "\n").replace("\r", "\n")
    return text if is_number(text) else _FORMULA_START.sub(r"\1'", text)
