"""A table from a file of any format, or from a DataFrame."""

import io
import logging
import os
import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from sbml_relu.errors import InputError
from sbml_relu.support import limits
from sbml_relu.support.files import PathLike, content_suffix, decode, is_onnx, read_bytes
from sbml_relu.tables.arrays import read_frame, read_npy
from sbml_relu.tables.delimited import WINDOWS_NOTICE, read_delimited
from sbml_relu.tables.streaming import Choice, read_streaming
from sbml_relu.tables.table import Table
from sbml_relu.tables.workbook import read_workbook

if TYPE_CHECKING:
    import pandas as pd

TableSource: TypeAlias = "PathLike | pd.DataFrame"

_log = logging.getLogger(__name__)

_OPENING, _STREAMED_BYTES = 1 << 14, 1 << 16
_MODEL_TEXT = re.compile(
    r"\A\s*<[\s\S]*<(?:\w+:)?(?:sbml|COPASI)\b|^(?:model|module) \*?\w+ ?(?:\([\w, ]*\))? *$[\s\S]*^end\b|"
    r"\A(?:\s*(?:#|//).*\n)*\s*(?:\w+ ?:)?[\w +$.]* (?:->|=>|<=>) [\w +$.]*(?:$|\[|; )",
    re.MULTILINE,
)
_MODEL_SUFFIXES = (".ant", ".crn", ".sbml", ".cps", ".omex")


def read_table(source: TableSource, expected: Sequence[str], one_column: bool, choose: Choice) -> Table:
    """The table whose header may hold the `expected` names. `choose` tells the columns wanted as numbers."""
    if not isinstance(source, str | os.PathLike):
        return read_frame(source)
    table = _streamed_file(source, expected, choose) or _whole_file(source, expected, one_column, choose)
    for notice in table.notices:
        _log.warning("%s", notice)
    return table


def _streamed_file(path: PathLike, expected: Sequence[str], choose: Choice) -> Table | None:
    """A large text file, without ever holding its text."""
    try:
        if not Path(path).is_file() or not _STREAMED_BYTES < Path(path).stat().st_size <= limits.FILE_BYTES:
            return None
        with Path(path).open("rb") as stream:
            _require_no_model(os.fspath(path), stream.read(_OPENING))
            return read_streaming(os.fspath(path), stream, expected, choose)
    except OSError:
        return None  # Reading it whole tells why.


def _whole_file(path: PathLike, expected: Sequence[str], one_column: bool, choose: Choice) -> Table:
    origin, data = os.fspath(path), read_bytes(path)
    _require_no_model(origin, data)
    if data.startswith(b"\x93NUMPY"):
        return read_npy(origin, data, one_column)
    if data.startswith(b"PK\x03\x04"):
        return read_workbook(origin, data, expected)
    packed_or_piped = len(data) > _STREAMED_BYTES and len(data) != Path(path).stat().st_size
    if packed_or_piped and (streamed := read_streaming(origin, io.BytesIO(data), expected, choose)):
        return streamed
    text = decode(data)
    table = read_delimited(origin, text, expected)
    # One byte for each character, though some are not ASCII, is a code page, and no file says which.
    if not text.isascii() and len(text.replace("\n", "")) == len(data.translate(None, b"\r\n")):
        return replace(table, notices=(origin + WINDOWS_NOTICE, *table.notices))
    return table


def _require_no_model(origin: str, data: bytes) -> None:
    suffix = content_suffix(origin)
    # The list of members stands at the end of a zip file. An OpenDocument sheet has its manifest in a folder.
    archive = data.startswith(b"PK\x03\x04") and re.search(rb"(?<!/)manifest\.xml", data[-_OPENING:])
    if suffix == ".onnx" or is_onnx(data):
        kind = "an ONNX network"
    elif suffix in _MODEL_SUFFIXES or archive or _MODEL_TEXT.search(decode(data[:_OPENING])):
        kind = "a reaction model"
    else:
        return
    raise InputError(
        f"{origin} is {kind}, not a table. Give a table here (.csv, .tsv, .xlsx or .npy), with a row for "
        "each sample, and check the order of the arguments."
    )
