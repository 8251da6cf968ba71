"""Files of other kinds that are given where a model belongs."""

import re
from collections.abc import Collection

from sbml_relu.errors import InputError
from sbml_relu.support.files import PathLike, content_suffix, is_onnx

FORMATS = "SBML, Antimony, .crn, .cps or .omex"
_TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xls", ".ods", ".npy", ".npz", ".parquet")
_NUMBER = re.compile(r"\s*\"?[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?\"?\s*")
_SIGN_OF_A_MODEL = re.compile(r"[-=]>")
_OPENING = 1 << 16


def refuse_by_content(path: PathLike, data: bytes, members: Collection[str] = ()) -> None:
    """Refuse a network or a binary table. `members` are the files in it, if it is a zip file."""
    if is_onnx(data):
        raise InputError(
            f"{path} is an ONNX network, and a reaction model belongs here. Run onnx2sbml first, and give "
            "the file that it writes. If you gave the model as well, the arguments may be swapped."
        )
    sheets = "xl/workbook.xml" in members or "content.xml" in members
    arrays = data.startswith(b"\x93NUMPY") or any(name.endswith(".npy") for name in list(members)[:1])
    if sheets or arrays:
        raise _is_a_table(path)


def refuse_rows(path: PathLike, text: str) -> None:
    """Refuse a table. This goes by looks, so it is only for text that could not be read as a model."""
    opening = text[:_OPENING]
    lines = [line for line in opening.splitlines() if line.strip()]
    rows = sum("=" not in line and any(map(_NUMBER.fullmatch, re.split(r"[,;\t ]", line))) for line in lines)
    named_so = content_suffix(path) in _TABLE_SUFFIXES
    if (named_so or 2 * rows >= len(lines) > 0) and not _SIGN_OF_A_MODEL.search(opening):
        raise _is_a_table(path)


def _is_a_table(path: PathLike) -> InputError:
    return InputError(
        f"{path} is a table, and a reaction model belongs here. Give a model ({FORMATS}), such as "
        "`onnx2sbml` or `sbml-relu train` writes. If you gave the model as well, the arguments may be "
        "swapped."
    )
