"""Loading a CRN from any model file."""

import os

from sbml_relu.converters.crn_text import parse_crn
from sbml_relu.converters.sbml_reader import read_model
from sbml_relu.converters.sbml_reader.other_files import refuse_rows
from sbml_relu.converters.sbml_reader.sources import Sources
from sbml_relu.core.crn import CRN
from sbml_relu.errors import InputError
from sbml_relu.support.files import PathLike, content_suffix

Model = CRN | PathLike

_REMEDIES = {
    "Network": "Compile it first with `sbml_relu.compile_network`.",
    "ModelProto": "Save it, and convert the file with `sbml_relu.onnx2sbml`.",
    "Summary": "Give its `crn`.",
}


def load(path: PathLike) -> CRN:
    """Read a reaction model from a file.

    Parameters
    ----------
    path : path
        SBML of any level, Antimony, a COPASI file, a COMBINE archive or `.crn` text. Only `.crn` is known by
        its suffix, and the others by their content. The file may be compressed with gzip, bzip2 or zip.

    Returns
    -------
    CRN
        Its `caveats` say what the file holds beyond reactions with fair laws, such as events and rules.

    Raises
    ------
    InputError
        If the file is missing, damaged, too large or of another kind, or refers to a file outside its folder.

    Examples
    --------
    >>> import sbml_relu as sr
    >>> from pathlib import Path
    >>> _ = Path("minimum.ant").write_text("A + B -> C; k*A*B; k = 1; A = 3; B = 5")
    >>> sr.load("minimum.ant").equation(0)
    'A + B -> C'
    """
    if not isinstance(path, str | os.PathLike):
        kind = type(path).__name__
        raise InputError(
            f"A reaction model or the name of its file belongs here, and this is of type {kind}. "
            + _REMEDIES.get(kind, "If you gave the model as well, the arguments may be swapped.")
        )
    if content_suffix(path) == ".crn" or os.fspath(path).lower().endswith(".zip"):
        sources = Sources(path)
        if ".crn" in (content_suffix(path), content_suffix(sources.main)):
            text = sources.text(sources.main)
            try:
                return parse_crn(text)
            except InputError:
                refuse_rows(path, text)
                raise
    return read_model(path)


def as_crn(model: Model) -> CRN:
    return model if isinstance(model, CRN) else load(model)
