"""Loading a CRN from any model file."""

from pathlib import Path

from sbml_relu.converters.crn_text import parse_crn
from sbml_relu.converters.sbml_reader import read_model
from sbml_relu.core.crn import CRN
from sbml_relu.support.files import PathLike, decode, read_bytes

Model = CRN | PathLike


def load(path: PathLike) -> CRN:
    """Read SBML of any level, Antimony, .crn, a COMBINE archive or a COPASI file; gzipped too."""
    if Path(path).name.lower().removesuffix(".gz").endswith(".crn"):
        return parse_crn(decode(read_bytes(path)))
    return read_model(path)


def as_crn(model: Model) -> CRN:
    return model if isinstance(model, CRN) else load(model)
