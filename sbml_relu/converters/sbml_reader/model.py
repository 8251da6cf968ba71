"""From a file to a CRN."""

import html
import re
from dataclasses import replace

import libsbml
import numpy as np

from sbml_relu.converters.annotation import (
    NAMESPACE,
    Annotation,
    annotated_unit,
    annotation_in_comments,
    as_text,
    parse_annotation,
    with_annotation,
    with_annotation_element,
)
from sbml_relu.converters.copasi import copasi_to_sbml, is_copasi
from sbml_relu.converters.kinetic_model import KineticModel
from sbml_relu.converters.sbml_reader.antimony_text import antimony_to_sbml
from sbml_relu.converters.sbml_reader.declared_units import declares
from sbml_relu.converters.sbml_reader.document import Document, staged_sbml
from sbml_relu.converters.sbml_reader.interference import computed_starts, interference
from sbml_relu.converters.sbml_reader.ports import PortError, find_ports
from sbml_relu.converters.sbml_reader.reactions import Reactions
from sbml_relu.converters.sbml_reader.sources import Sources, is_xml, safe_xml
from sbml_relu.converters.sbml_reader.symbols import Symbols
from sbml_relu.core.crn import CRN
from sbml_relu.core.encoding import MOLECULES, typical_scales
from sbml_relu.core.finding import Finding
from sbml_relu.errors import InputError
from sbml_relu.support.files import PathLike

_ANNOTATION = re.compile(rf'"{NAMESPACE}"[^<>]*>([^<]*)<')


def read_model(path: PathLike) -> CRN:
    """Read SBML, Antimony, a COMBINE archive or a COPASI file, going by content and not by suffix."""
    sources = Sources(path)
    text = sources.text(sources.main)
    if is_xml(text) and is_copasi(text):
        text = copasi_to_sbml(safe_xml(text, sources.main))
    if not is_xml(text):
        annotation, text = annotation_in_comments(text), antimony_to_sbml(sources)
        text = with_annotation_element(text, as_text(annotation)) if annotation else text
    else:
        marked = _ANNOTATION.search(text)
        annotation = parse_annotation(html.unescape(marked[1])) if marked else None
    try:
        document = staged_sbml(sources, sources.main, text)
        annotation = _with_true_unit(annotation, document)
        crn = _with_saturating_rates(with_annotation(_crn(document, annotation), annotation), document)
    except RecursionError as error:
        raise InputError(
            f"The formulas or submodels of {path} refer to one another too many levels deep. "
            "Shorten the chain."
        ) from error
    object.__setattr__(crn, "source", document.text)
    return crn


def _with_true_unit(annotation: Annotation | None, document: Document) -> Annotation | None:
    """Once someone has declared other units, the numbers are the same but no longer nanomolar and seconds."""
    unit = annotated_unit(annotation)
    if annotation is None or unit is None or declares(document.sbml.getModel(), unit):
        return annotation
    if "rails" in annotation or unit.measure == MOLECULES:
        raise InputError(
            f"The model was written for a unit of {unit} and for seconds, and now declares other units. "
            "Set them back, or change the unit with `sbml-relu convert --unit`."
        )
    return annotation | {"unit": None}


def _crn(document: Document, annotation: Annotation | None) -> CRN:
    model = document.sbml.getModel()
    symbols = Symbols(model)
    reactions = Reactions(model, symbols, document.long_lists)
    caveats = [*document.findings, *reactions.findings, *interference(symbols, reactions)]
    ports = None
    try:
        counts = (annotation.get("ports") or []) if annotation else None
        ports = find_ports(model, symbols, reactions, counts, annotated_unit(annotation))
    except PortError as error:
        if annotation and annotation.get("ports") and "rails" not in annotation:
            message = f"The inputs and outputs are no longer those that sbml-relu wrote: {error}."
            caveats.append(Finding("ports-changed", message))
    if ports is None:
        caveats += computed_starts(symbols)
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


def _with_saturating_rates(crn: CRN, document: Document) -> CRN:
    """The constants of Michaelis-Menten and Hill laws, if all of them still are as they were written."""
    if crn.rate_law == "mass-action" or crn.caveats:
        return crn
    model = document.sbml.getModel()
    symbols = Symbols(model)
    for plain in (False, True):
        kinetics = KineticModel(replace(crn, rates=np.ones(1)), lambda _: False, plain)
        written = (libsbml.parseL3Formula(kinetics.rate(index, str)) for index in range(len(crn.reactions)))
        found = (reaction.getKineticLaw() for reaction in model.getListOfReactions())
        if symbols.number(kinetics.half) == typical_scales(crn.unit)[0] and all(
            not law.getNumParameters()
            and libsbml.formulaToL3String(law.getMath()) == libsbml.formulaToL3String(ours)
            for law, ours in zip(found, written, strict=True)
        ):
            factor = 1.0 if plain else symbols.number(kinetics.cell)
            return replace(
                crn, rates=np.array([factor * symbols.number(name) for name in kinetics.constants])
            )
    return crn
