"""Excel workbooks (.xlsx)."""

import io
import re
import warnings
import zipfile
from collections.abc import Collection
from typing import Any

from sbml_relu.errors import InputError
from sbml_relu.support.files import require_expansion
from sbml_relu.tables.cells import is_number, listed
from sbml_relu.tables.layout import Row, arrange, named_header
from sbml_relu.tables.table import Table, require_cells

EXCEL_ROWS = 1 << 20
_UNCOMPUTED = re.compile(rb'<c r="(\w+)"(?![^<>]*t="str")[^<>]*><f[^<]*</f>(?:<v ?/>|<v></v>)?</c>')


def read_workbook(origin: str, data: bytes, expected: Collection[str]) -> Table:
    """The one visible sheet that has numbers, or else the one whose header has expected names."""
    try:
        _require_readable(origin, data)
        sheets = _sheets(origin, data)
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML parsers raise.
        raise InputError(
            f"{origin} is not an .xlsx workbook that can be read ({error}). Save it as .xlsx, CSV or .npy."
        ) from error
    filled = [name for name, rows in sheets.items() if any(any(map(is_number, row.cells)) for row in rows)]
    chosen = [name for name in filled if named_header(sheets[name], expected) is not None] or filled
    if len(chosen) > 1:
        raise InputError(
            f"{origin} has several sheets that could be meant: {listed(chosen)}. "
            "Save the one you want in a file of its own."
        )
    return arrange(origin, sheets[chosen[0]] if chosen else [], expected)


def _require_readable(origin: str, data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        require_expansion(origin, len(data), sum(member.file_size for member in archive.infolist()))
        for name in archive.namelist():
            # Such a cell reads as empty, and a row of them would pass for a blank row.
            if name.startswith("xl/worksheets/") and (cell := _UNCOMPUTED.search(archive.read(name))):
                raise InputError(
                    f"{origin}: the formula in cell {cell[1].decode()} has no stored value. "
                    "Open the workbook in a spreadsheet program and save it again."
                )


def _sheets(origin: str, data: bytes) -> dict[str, list[Row]]:
    import openpyxl

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # About styles and extensions, which hold no values.
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
        return {
            sheet.title: _rows(origin, sheet) for sheet in book.worksheets if sheet.sheet_state == "visible"
        }


def _rows(origin: str, sheet: Any) -> list[Row]:
    sheet.reset_dimensions()  # The declared size is often wrong.
    rows, width, seen = [], 0, 0
    for number, values in enumerate(sheet.iter_rows(values_only=True), start=1):
        if number > EXCEL_ROWS:
            raise ValueError("it has more rows than Excel allows")
        row = Row(number, ["" if value is None else str(value) for value in values])
        if not row.is_blank:
            rows.append(row)
            width = max(width, row.reach)
        seen += len(values)
        require_cells(origin, max(seen, len(rows) * width))
    return [Row(number, cells[:width] + [""] * (width - len(cells))) for number, cells in rows]
