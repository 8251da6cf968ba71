"""The name of an output that was given none."""

from pathlib import Path

from sbml_relu.errors import InputError
from sbml_relu.support.files import PathLike


def beside(model: PathLike, suffix: str) -> Path:
    path = Path(model)
    if not path.name:
        raise InputError(f"{str(model)!r} is not a file. Give the model's file.")
    return (path.with_suffix("") if path.suffix.lower() in (".gz", ".bz2") else path).with_suffix(suffix)
