"""A rectangle of cells whatever its format, and its columns as numbers or labels."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sbml_relu.core.sparse import Floats
from sbml_relu.errors import InputError
from sbml_relu.support import limits
from sbml_relu.tables.cells import is_missing, is_number, quoted

Column = NDArray[Any] | Sequence[str]

_THOUSANDS = re.compile(r"[-+\u2212]?[1-9]\d{0,2}[.,]\d{3}")


def require_cells(origin: str, found: int) -> None:
    if found > limits.TENSOR_ELEMENTS:
        raise InputError(
            f"{origin} has at least {found:,} cells, and the limit is {limits.TENSOR_ELEMENTS:,}. "
            "Split it into smaller tables."
        )


@dataclass(frozen=True)
class Table:
    """Columns of equal length, each an array of numbers or a sequence of text.

    `header` is empty or names every column. `row_numbers` are those that the user sees in the file.
    `usual_mark` is the decimal mark that goes with the file's delimiter. `notices` tell what was assumed in
    reading. `index` is a DataFrame's, where that names the rows. `parsed` are some columns as finite numbers.
    """

    origin: str
    header: tuple[str, ...]
    columns: Sequence[Column] | NDArray[Any]
    row_numbers: Sequence[int]
    usual_mark: str = "."
    notices: tuple[str, ...] = ()
    index: Sequence[tuple[str, Sequence[str]]] = ()
    parsed: tuple[list[int], Floats] | None = None

    def __post_init__(self) -> None:
        if not self.row_numbers or not len(self.columns):
            raise InputError(f"{self.origin} has no rows of numbers. Give one row for each sample.")

    def is_blank(self, column: int) -> bool:
        cells = self.columns[column]
        return not isinstance(cells, np.ndarray) and not any(map(str.strip, cells))

    def has_numbers(self, column: int) -> bool:
        cells = self.columns[column]
        return isinstance(cells, np.ndarray) or any(map(is_number, cells))

    def numbers(self, columns: Sequence[int]) -> Floats:
        """These columns as finite numbers."""
        if self.parsed and self.parsed[0] == list(columns):
            return self.parsed[1]
        values = np.empty((len(columns), len(self.row_numbers)))
        marked: dict[str, list[int]] = {".": [], ",": []}
        for index, column in enumerate(columns):
            cells = self.columns[column]
            if isinstance(cells, np.ndarray):
                values[index] = cells
                continue
            text = "".join(cells)
            for mark, found in marked.items():
                if mark in text:
                    found.append(column)
            if "," in text or "\u2212" in text:
                cells = [cell.replace(",", ".").replace("\u2212", "-") for cell in cells]
            try:
                values[index] = np.array(cells, dtype=np.float64)
            except ValueError:
                values[index] = [float(cell.strip()) if is_number(cell) else np.nan for cell in cells]
            if "_" in text:  # Python reads 1_2 as twelve.
                values[index, ["_" in cell for cell in cells]] = np.nan
        if not np.isfinite(values).all():
            row, index = np.argwhere(~np.isfinite(values.T))[0]
            raise self._unusable(row, columns[index])
        self._require_clear_mark(marked)
        return np.ascontiguousarray(values.T)

    def texts(self, column: int) -> Sequence[str]:
        """This column as it is written."""
        cells = self.columns[column]
        return (
            ["" if cell != cell else str(cell) for cell in cells] if isinstance(cells, np.ndarray) else cells
        )

    def labels(self, column: int) -> list[str]:
        """This column as text, with no value missing."""
        labels = [str(cell).strip() for cell in self.columns[column]]
        for row, label in enumerate(labels):
            if is_missing(label):
                raise self._unusable(row, column)
        return labels

    def describe(self, row: int, column: int) -> str:
        """Where a cell is and what it holds, to begin a message."""
        name = f" ({quoted(self.header[column])})" if self.header and self.header[column] else ""
        cell = str(self.columns[column][row])
        content = quoted(cell) if cell.strip() else "empty"
        return f"{self.origin}: row {self.row_numbers[row]}, column {column + 1}{name} is {content}"

    def _unusable(self, row: int, column: int) -> InputError:
        cell, place = str(self.columns[column][row]), self.describe(row, column)
        if is_missing(cell):
            return InputError(f"{place}: a missing value. Fill it in, or delete the row.")
        if not self.has_numbers(column):
            return InputError(
                f"{place}, and the column holds no plain number. Write its values as numbers such as "
                "-1234.5, or delete the column if it is no input."
            )
        return InputError(
            f"{place}, which is not a finite number. Write a plain number such as -1234.5, without units or "
            "thousands separators, or delete the row."
        )

    def _require_clear_mark(self, marked: dict[str, list[int]]) -> None:
        """Refuse numbers in which a point or a comma could just as well group thousands."""
        if marked["."] and marked[","]:
            point, comma = (self._first(marked[mark], mark) for mark in ".,")
            raise InputError(
                f"{comma}, but {point.removeprefix(self.origin + ': ')}. Use one decimal mark throughout, "
                "and no thousands separators."
            )
        mark = "," if marked[","] else "."
        if mark == self.usual_mark or not marked[mark]:
            return
        if not self._first(marked[mark], mark, lambda cell: not _THOUSANDS.fullmatch(cell.strip())):
            raise InputError(
                f"{self._first(marked[mark], mark)}, where {mark!r} could mark decimals or thousands. "
                f"Save the table with {self.usual_mark!r} for decimals and no thousands separators."
            )

    def _first(self, columns: list[int], mark: str, wanted: Callable[[str], bool] = bool) -> str:
        """The description of the first wanted cell that has this mark, or nothing."""
        for column in columns:
            for row, cell in enumerate(self.columns[column]):
                if mark in cell and wanted(cell):
                    return self.describe(row, column)
        return ""
