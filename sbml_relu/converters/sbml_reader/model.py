"""From a file to a CRN."""

import html
import re
from typing import Any

import numpy as np

from sbml_relu.converters.annotation import (
    NAMESPACE,
    annotation_in_comments,
    parse_annotation,
    with_annotation,
)
from sbml_relu.converters.copasi import copasi_to_sbml, is_copasi
from sbml_relu.converters.sbml_reader.antimony_text import antimony_to_sbml
from sbml_relu.converters.sbml_reader.document import Document, staged_sbml
from sbml_relu.converters.sbml_reader.interference import computed_starts, interference
from sbml_relu.converters.sbml_reader.ports import PortError, find_ports
from sbml_relu.converters.sbml_reader.reactions import Reactions
from sbml_relu.converters.sbml_reader.sources import Sources, is_xml, safe_xml
from sbml_relu.converters.sbml_reader.symbols import Symbols
from sbml_relu.core.crn import CRN
from sbml_relu.core.finding import Finding
from sbml_relu.errors import InputError
from sbml_relu.support.files import PathLike

_RECORD = re.compile(rf'"{NAMESPACE}"[^<>]*>([^<]*)<')


def read_model(path: PathLike) -> CRN:
    """Read SBML, Antimony, a COMBINE archive or a COPASI file, going by content and not by suffix."""
    sources = Sources(path)
    text = sources.text(sources.main)
    if is_xml(text) and is_copasi(text):
        text = copasi_to_sbml(safe_xml(text, sources.main))
    if not is_xml(text):
        record, text = annotation_in_comments(text), antimony_to_sbml(sources)
    else:
        marked = _RECORD.search(text)
        record = parse_annotation(html.unescape(marked[1])) if marked else None
    try:
        document = staged_sbml(sources, sources.main, text)
        crn = with_annotation(_crn(document, record), record)
    except RecursionError as error:
        raise InputError(
            f"The formulas or submodels of {path} refer to one another too many levels deep. "
            "Shorten the chain."
        ) from error
    object.__setattr__(crn, "source", document.text)
    return crn


def _crn(document: Document, record: dict[str, Any] | None) -> CRN:
    model = document.sbml.getModel()
    symbols = Symbols(model)
    reactions = Reactions(model, symbols, document.long_lists)
    caveats = [*document.findings, *reactions.findings, *interference(symbols, reactions)]
    try:
        ports = find_ports(model, symbols, reactions, (record.get("ports") or []) if record else None)
    except PortError as error:
        ports = None
        caveats += computed_starts(symbols)
        if record and record.get("ports"):
            message = f"The inputs and outputs are no longer those that sbml-relu wrote: {error}."
            caveats.append(Finding("ports-changed", message))
    initial, volumes = [], []
    for name, species in symbols.species.items():
        size = _positive(symbols.at_start(species.compartment).number)
        initial.append((symbols.at_start(name).number or 0.0) / (size if species.counts_amount else 1.0))
        # A conversion factor scales what reactions do to a species, exactly as a smaller volume would.
        volumes.append(size / _positive(symbols.at_start(species.conversion_factor).number))
    reactants, products = reactions.matrices()
    return CRN(
        species=tuple(symbols.species),
        reactions=tuple(reactions.ids),
        reactants=reactants,
        products=products,
        initial=np.array(initial),
        declared_ports=ports,
        rates=np.array(reactions.rates),
        volumes=np.array(volumes),
        caveats=tuple(caveats),
    )


def _positive(number: float | None) -> float:
    """A caveat already covers a size that is not a positive number."""
    return number if number and number > 0 else 1.0
