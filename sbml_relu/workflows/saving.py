"""Saving a CRN. The suffix picks the format."""

import logging
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from sbml_relu.choices import SBML_LEVELS
from sbml_relu.converters.annotation import annotation_of
from sbml_relu.converters.antimony_writer import antimony_pieces
from sbml_relu.converters.constructs import require_carried
from sbml_relu.converters.crn_text import crn_pieces
from sbml_relu.converters.extras import beyond_reactions, is_ours
from sbml_relu.converters.loading import load
from sbml_relu.converters.sbml_editing import for_copasi, is_plain
from sbml_relu.converters.sbml_reader import sbml_to_antimony
from sbml_relu.converters.sbml_writer import sbml_pieces, sbml_text
from sbml_relu.core.crn import CRN, continuous, counts_molecules, has_stored_input, has_whole_coefficients
from sbml_relu.errors import InputError, require_choice, worded
from sbml_relu.support.files import PathLike, replacing
from sbml_relu.theory.exact import exact_outputs
from sbml_relu.theory.proof import obstacles
from sbml_relu.workflows.sampling import sample_rows

_log = logging.getLogger(__name__)
# libAntimony writes 2 dimensionless as a word that it cannot read.
_BARE_NUMBER = re.compile(r' \w+:units="dimensionless"')
_BROKEN = ("missing-value", "invalid-model", "sbml-error")
_WORRYING_ERROR, _WORRYING_CHANGES = 0.01, 0.02


@dataclass(frozen=True)
class Layout:
    """How a model is to be written, where the format leaves a choice.

    `nearly_done` is when the outputs are within 1 % of their end, if that is known without simulating.
    """

    level: str | None = None
    plain: bool = False
    nearly_done: float | None = None


_Writer = Callable[[CRN, Path, Layout], None]


def save(crn: CRN, path: PathLike, *, sbml_level: str | None = None, plain: bool = False) -> None:
    """Write a model, whole or not at all.

    A CRN that was loaded and not changed keeps all that its file held, or is refused.

    Parameters
    ----------
    crn : CRN
        What to write.
    path : path
        The suffix picks the format: `.xml` or `.sbml`, `.ant`, `.cps`, `.omex` or `.crn`.
    sbml_level : {"L3V1", "L3V2", "L2V4"}, optional
        The level of an SBML file or of the model in an archive. By default L3V1, or the one that it has.
    plain : bool
        Write species and reactions alone, for tools that cannot run rules and initial assignments.

    Raises
    ------
    InputError
        If the format cannot carry the model, or the file cannot be written.

    Examples
    --------
    >>> import sbml_relu as sr
    >>> sr.save(sr.parse_crn("A + B -> C; A @i 2; B @i 3"), "minimum.xml")
    >>> sr.load("minimum.xml").equation(0)
    'A + B -> C'
    """
    write_model(crn, path, Layout(sbml_level, plain))
    for warning in file_warnings(crn, plain):
        _log.warning(worded(warning))


def write_model(crn: CRN, path: PathLike, layout: Layout) -> None:
    writer = writer_for(path)
    if layout.level is not None:
        require_choice("SBML level", layout.level, SBML_LEVELS)
    if is_plain(crn):
        layout = replace(layout, plain=True)
    elif layout.plain:
        crn = reactions_alone(crn, "--plain")
    with replacing(path) as scratch:
        writer(crn, scratch, layout)
        if crn.source is not None and (layout.level or scratch.suffix.lower() == ".ant"):
            _require_read_back(crn, scratch)


def _require_read_back(crn: CRN, written: Path) -> None:
    """libSBML and libAntimony translate some models into text that is broken."""
    known = {finding.code for finding in crn.caveats}
    try:
        faults = [f.message for f in load(written).caveats if f.code in _BROKEN and f.code not in known]
    except InputError as error:
        faults = [str(error).partition(": ")[2][:200] or str(error)]
    if faults:
        raise InputError(
            f"This format or level cannot carry the model: its translation does not read back ({faults[0]}) "
            "Write .xml in the level that it has."
        )


def writer_for(path: PathLike) -> _Writer:
    if (suffix := Path(path).suffix.lower()) not in _WRITERS:
        raise InputError(f"Cannot tell a model format from the name {path}. End it in {', '.join(_WRITERS)}.")
    return _WRITERS[suffix]


def reactions_alone(crn: CRN, purpose: str, units: bool = True) -> CRN:
    """The CRN without the text that it was read from, provided that nothing is lost with it."""
    if lost := beyond_reactions(crn, units):
        raise InputError(
            f"For {purpose} the model is written afresh from its reactions, and this would be lost: {lost} "
            f"Write .xml with {'--plain alone' if is_plain(crn) else 'no other option'}, or remove that "
            f"from the model."
        )
    return replace(crn)


def _afresh_if_whole(crn: CRN) -> CRN:
    """A compiled model that nobody has added to is best written by our own writers."""
    return replace(crn) if is_ours(crn) and not beyond_reactions(crn, names=True) else crn


def file_warnings(crn: CRN, plain: bool) -> Iterator[str]:
    """What may go wrong in the tools that the file is meant for."""
    if plain and not has_whole_coefficients(crn):
        yield (
            "The model has fractional coefficients. GillesPy2 refuses those, and bioscrape and SBMLtoODEpy "
            "give wrong values: for such tools, convert the network with --stoichiometry bimolecular."
        )
    if counts_molecules(crn) and not obstacles(crn):
        rows = np.vstack([crn.stored_input, *([sample_rows(crn.interface)] if crn.declared_ports else [])])
        counted, exact = exact_outputs(crn, rows), exact_outputs(continuous(crn), rows)
        share = np.abs(counted - exact).max() / (np.abs(exact).max() or 1.0)
        own = np.abs(counted - exact)[0].max() / (np.abs(exact[0]).max() or np.inf) * has_stored_input(crn)
        changed = np.array(crn.interface.classify(counted)) != np.array(crn.interface.classify(exact))
        if (
            max(share, own) > _WORRYING_ERROR
            or changed[:1].any()
            or changed.sum() > _WORRYING_CHANGES * len(rows)
        ):
            yield (
                f"Rounding to whole molecules moves the outputs by {100 * max(share, own):.2g} % of their "
                f"scale"
                + (
                    f", and changes the class of {changed.sum()} of {len(rows)} inputs tried"
                    if changed.any()
                    else ""
                )
                + (", the stored one too" if changed[:1].any() else "")
                + ". Give --unit more molecules."
            )


def _text(pieces: Callable[[CRN, Layout], Iterable[str]]) -> _Writer:
    def write(crn: CRN, path: Path, layout: Layout) -> None:
        with path.open("w", encoding="utf-8", newline="\n") as stream:
            stream.writelines(pieces(crn, layout))

    return write


def _sbml(crn: CRN, layout: Layout) -> Iterable[str]:
    return sbml_pieces(crn, layout.level, layout.plain)


def _antimony(crn: CRN, layout: Layout) -> Iterable[str]:
    crn = _afresh_if_whole(crn)
    if crn.source is None:
        return antimony_pieces(crn, layout.plain)
    require_carried(crn.source, "Antimony", "Write .xml instead.")
    return [
        f"// sbml-relu: {annotation_of(crn, crn.species, plain=layout.plain)}\n",
        sbml_to_antimony(_BARE_NUMBER.sub("", crn.source)),
    ]


def _crn(crn: CRN, _: Layout) -> Iterable[str]:
    return crn_pieces(reactions_alone(crn, "a .crn file", units=False))


def _cps(crn: CRN, path: Path, layout: Layout) -> None:
    from sbml_relu.converters.experiments.cps import write_cps
    from sbml_relu.workflows.duration import protocol_for

    write_cps(
        for_copasi(crn, sbml_text(crn, plain=layout.plain)),
        path,
        protocol_for(crn, "copasi", layout.plain, layout.nearly_done),
    )


def _omex(crn: CRN, path: Path, layout: Layout) -> None:
    from sbml_relu.converters.experiments.omex import write_omex
    from sbml_relu.workflows.duration import protocol_for

    crn = _afresh_if_whole(crn)
    write_omex(
        sbml_text(crn, layout.level, layout.plain),
        path,
        protocol_for(crn, "roadrunner", layout.plain, layout.nearly_done),
    )


_WRITERS: dict[str, _Writer] = {
    ".xml": _text(_sbml),
    ".sbml": _text(_sbml),
    ".ant": _text(_antimony),
    ".crn": _text(_crn),
    ".cps": _cps,
    ".omex": _omex,
}
