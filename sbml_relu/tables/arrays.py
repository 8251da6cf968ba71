"""Tables that hold typed values already: .npy files and pandas DataFrames."""

import io
import math
import warnings
from typing import Any

import numpy as np

from sbml_relu.errors import InputError
from sbml_relu.tables.table import Column, Table, require_cells

_REAL_KINDS = "biuf"


def read_npy(origin: str, data: bytes, one_column: bool) -> Table:
    """Each sample flattened to a row. A flat array is one sample, unless `one_column` is wanted."""
    stream = io.BytesIO(data)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            if np.lib.format.read_magic(stream) == (1, 0):
                shape, fortran_order, dtype = np.lib.format.read_array_header_1_0(stream)
            else:
                shape, fortran_order, dtype = np.lib.format.read_array_header_2_0(stream)
    except Exception as error:  # The header is a Python literal, and its parser raises many types.
        raise InputError(f"{origin} is a damaged .npy file ({error}). Save it again.") from error
    if dtype.kind not in _REAL_KINDS:
        raise InputError(f"{origin} holds {dtype} values. Save a plain array of real numbers.")
    size = math.prod(shape)
    require_cells(origin, size)
    stored = len(data) - stream.tell()
    if min(shape, default=1) < 1 or size * dtype.itemsize != stored:
        raise InputError(
            f"{origin} declares the shape {shape} and holds {stored:,} bytes of values. "
            "Save one array with at least one row."
        )
    values = np.frombuffer(data, dtype, size, stream.tell())
    rows = shape[0] if len(shape) > 1 else size if one_column else 1
    if fortran_order:
        values = values.reshape(shape, order="F")
    return Table(origin, (), values.reshape(rows, -1).T, range(1, rows + 1))


def read_frame(frame: Any) -> Table:
    import pandas as pd

    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"A {type(frame).__name__} is not a table. Give a path or a pandas DataFrame.")
    columns: list[Column] = []
    for _, series in frame.items():
        values = series.to_numpy()
        if values.dtype.kind in _REAL_KINDS:
            columns.append(values)
        else:
            columns.append(
                ["" if gap else str(cell) for cell, gap in zip(values, series.isna(), strict=True)]
            )
    unnamed = list(frame.columns) == list(range(len(columns)))
    header = () if unnamed else tuple(str(name).strip() for name in frame.columns)
    levels = [frame.index.get_level_values(level) for level in range(frame.index.nlevels)]
    index = [
        ("" if level.name is None else str(level.name), list(map(str, level)))
        for level in levels
        if level.name is not None or level.dtype.kind not in _REAL_KINDS
    ]
    return Table("The DataFrame", header, columns, range(1, len(frame) + 1), index=index)
