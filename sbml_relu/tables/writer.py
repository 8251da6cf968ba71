"""Writing tables that no spreadsheet takes for formulas."""

import re
from collections.abc import Iterable, Sequence
from itertools import chain
from pathlib import Path
from typing import Any, TextIO

from sbml_relu.errors import InputError
from sbml_relu.support.files import PathLike, replacing
from sbml_relu.tables.cells import is_number
from sbml_relu.tables.workbook import EXCEL_ROWS

Rows = Iterable[Sequence[float | str]]

_DELIMITERS = {".csv": ",", ".tsv": "\t", ".txt": ",", "": ","}
_EXCEL_COLUMNS, _EXCEL_CHARACTERS = 16_384, 32_767
# A spreadsheet that splits at semicolons or tabs begins a new cell there, whatever the quoting.
_FORMULA_START = re.compile(r'(^|[;\t\r\n])(?=[\s"]*[-+=@\uff0b\uff0d\uff1d\uff20])')
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def require_table_name(path: PathLike | None) -> None:
    """Refuse a name whose suffix promises a format that is not written. None and "-" name no file."""
    if path is not None and Path(path).suffix.lower() not in (*_DELIMITERS, ".xlsx"):
        raise InputError(
            f"Cannot write a table as {Path(path).suffix} ({path}). End the name in .csv, .tsv or .xlsx."
        )


def save_table(path: PathLike, header: Sequence[str], rows: Rows) -> None:
    """Write the table whole or not at all, in the format that the suffix names."""
    require_table_name(path)
    suffix = Path(path).suffix.lower()
    with replacing(path) as scratch:
        if suffix == ".xlsx":
            _write_workbook(scratch, header, list(rows))
        else:
            with scratch.open("w", encoding="utf-8", errors="backslashreplace", newline="") as stream:
                write_csv(stream, header, rows, _DELIMITERS[suffix])


def write_csv(stream: TextIO, header: Sequence[str], rows: Rows, delimiter: str = ",") -> None:
    """Numbers keep every digit. The csv module would spend a fifth of the time looking in them for quotes."""
    for row in chain([header], rows):
        cells = [_as_text(cell, delimiter) if isinstance(cell, str) else repr(float(cell)) for cell in row]
        stream.write((delimiter.join(cells) or '""') + "\n")


def _as_text(cell: str, delimiter: str) -> str:
    if cell.isalnum():
        return cell
    text = cell.replace("\r\n", "\n").replace("\r", "\n")
    text = text if is_number(text) else _FORMULA_START.sub(r"\1'", text)
    return '"' + text.replace('"', '""') + '"' if delimiter in text or '"' in text or "\n" in text else text


def _write_workbook(path: Path, header: Sequence[str], rows: Sequence[Sequence[float | str]]) -> None:
    import openpyxl
    from openpyxl.cell import WriteOnlyCell

    longest = max((len(cell) for cell in chain(header, *rows) if isinstance(cell, str)), default=0)
    for found, limit, what in (
        (len(rows) + 1, EXCEL_ROWS, "rows"),
        (len(header), _EXCEL_COLUMNS, "columns"),
        (longest, _EXCEL_CHARACTERS, "characters in a cell"),
    ):
        if found > limit:
            raise InputError(f"The table has {found:,} {what}, and Excel holds {limit:,}. Write it as .csv.")
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("Results")
    sheet.freeze_panes = "A2"

    def text(content: str) -> Any:
        cell = WriteOnlyCell(sheet, _NOT_XML.sub(" ", content))
        cell.data_type = "s"  # openpyxl would make a formula of "=1+1".
        return cell if content else None

    for row in chain([header], rows):
        sheet.append([text(cell) if isinstance(cell, str) else float(cell) for cell in row])
    book.save(path)
