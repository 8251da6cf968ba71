"""Saving a CRN. The suffix picks the format."""

from collections.abc import Callable, Iterable
from pathlib import Path

from sbml_relu.converters.annotation import annotation_of
from sbml_relu.converters.antimony_writer import antimony_pieces
from sbml_relu.converters.crn_text import crn_pieces
from sbml_relu.converters.sbml_reader import sbml_to_antimony
from sbml_relu.converters.sbml_writer import sbml_pieces
from sbml_relu.core.crn import CRN
from sbml_relu.errors import InputError
from sbml_relu.support.files import PathLike, replacing
from sbml_relu.workflows.duration import protocol_for

_Writer = Callable[[CRN, Path, str | None], None]


def save(crn: CRN, path: PathLike, *, sbml_level: str | None = None) -> None:
    """Write .xml or .sbml, .ant, .crn, .cps or .omex. `sbml_level` is L3V1 (the default), L3V2 or L2V4."""
    writer = writer_for(path)
    with replacing(path) as scratch:
        writer(crn, scratch, sbml_level)


def writer_for(path: PathLike) -> _Writer:
    if (suffix := Path(path).suffix.lower()) not in _WRITERS:
        raise InputError(f"Cannot tell a format from the name {path}. End it in {', '.join(_WRITERS)}.")
    return _WRITERS[suffix]


def _text(pieces: Callable[[CRN, str | None], Iterable[str]]) -> _Writer:
    def write(crn: CRN, path: Path, level: str | None) -> None:
        with path.open("w", encoding="utf-8", newline="\n") as stream:
            stream.writelines(pieces(crn, level))

    return write


def _antimony(crn: CRN, _: str | None) -> Iterable[str]:
    if crn.source is None:
        return antimony_pieces(crn)
    return [f"// sbml-relu: {annotation_of(crn)}\n", sbml_to_antimony(crn.source)]


def _cps(crn: CRN, path: Path, _: str | None) -> None:
    from sbml_relu.converters.experiments.cps import write_cps

    write_cps(crn, path, protocol_for(crn, "copasi"))


def _omex(crn: CRN, path: Path, level: str | None) -> None:
    from sbml_relu.converters.experiments.omex import write_omex

    write_omex(crn, path, level, protocol_for(crn, "roadrunner"))


_WRITERS: dict[str, _Writer] = {
    ".xml": _text(sbml_pieces),
    ".sbml": _text(sbml_pieces),
    ".ant": _text(_antimony),
    ".crn": _text(lambda crn, _: crn_pieces(crn)),
    ".cps": _cps,
    ".omex": _omex,
}
