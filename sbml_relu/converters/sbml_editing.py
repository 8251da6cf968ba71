"""Changes to a model's own SBML that leave the rest of it alone."""

import re
from typing import Any

import libsbml

from sbml_relu.choices import SBML_LEVELS
from sbml_relu.converters.constructs import require_carried
from sbml_relu.core.crn import CRN, counts_molecules
from sbml_relu.core.encoding import whole_molecules
from sbml_relu.core.sparse import Floats
from sbml_relu.errors import InputError

_HISTORY_PREFIXES = {
    "dc": "http://purl.org/dc/elements/1.1/",
    "vCard": "http://www.w3.org/2001/vcard-rdf/3.0#",
}
LEVELS = {name: (int(name[1]), int(name[3])) for name in SBML_LEVELS}


def escaped_name(name: str) -> str:
    """libSBML writes "&amp;" in a name as it stands, and so would read it back as "&"."""
    return name.replace("&", "&amp;")


def _document(text: str) -> Any:
    """A document that will be written with the names that the text has."""
    return libsbml.readSBMLFromString(
        re.sub(r'\sname="[^"]*&amp;[^"]*"', lambda name: name[0].replace("&amp;", "&amp;amp;"), text)
    )


def _text(document: Any) -> str:
    return str(libsbml.writeSBMLToString(document))


def in_level(text: str, level: str) -> str:
    document = _document(text)
    if (document.getLevel(), document.getVersion()) == LEVELS[level]:
        return text
    require_carried(text, level, "Keep the level that it has.")
    prefixes = re.findall(r'xmlns:(\w+)="(?!http://www.sbml.org/sbml/)([^"]+)"', text[: text.find("<model")])
    if not document.setLevelAndVersion(*LEVELS[level], False):
        errors = [document.getError(index) for index in range(document.getNumErrors())]
        cause = next((f": {error.getShortMessage()}" for error in errors if error.isError()), "")
        raise InputError(f"libSBML cannot express this model in {level}{cause}. Keep the level that it has.")
    # libSBML forgets the prefixes that annotations use, and writes a history with prefixes of its own.
    for prefix, uri in ((_HISTORY_PREFIXES if "<rdf:RDF" in text else {}) | dict(prefixes)).items():
        document.getNamespaces().add(uri, prefix)
    return _text(document)


def with_stored_input(crn: CRN, row: Floats) -> str:
    """The SBML that the CRN was read from, starting from this input."""
    document = _document(crn.source or "")
    model, start = document.getModel(), crn.start(row)[0]
    by_parameters = crn.declared_ports is not None and not is_plain(crn)
    for index, value in enumerate(row.tolist() if by_parameters else ()):
        model.removeInitialAssignment(f"x_{index}")
        model.getParameter(f"x_{index}").setValue(value)
    computed = {
        name for finding in crn.caveats if finding.code == "computed-species" for name in finding.species
    }
    changed = start != crn.initial
    for name, amount, new in zip(
        crn.species, whole_molecules(start) if counts_molecules(crn) else start, changed, strict=True
    ):
        if not (new or (name in computed and changed.any())):
            continue
        species = model.getSpecies(name)
        if not by_parameters:
            if model.getAssignmentRuleByVariable(name):
                raise InputError(
                    f"A rule sets {name}, so it has no initial value of its own. "
                    f"Leave it at {crn.initial[crn.index(name)]:.15g}."
                )
            model.removeInitialAssignment(name)
        if document.getLevel() == 1 or counts_molecules(crn):
            species.setInitialAmount(float(amount * crn.volumes[crn.index(name)]))
        else:
            species.setInitialConcentration(float(amount))
    return _text(document)


def is_plain(crn: CRN) -> bool:
    """Whether the CRN was read from a file whose inputs and outputs stand in the annotation alone."""
    return (
        crn.source is not None
        and crn.declared_ports is not None
        and not re.search(r"""\bid=["']y_0["']""", crn.source)
    )


def for_copasi(crn: CRN, text: str) -> str:
    """The model's SBML as COPASI reads it rightly.

    COPASI would start a species without a value at 1, and keep a modifier that a local parameter hides.
    """
    if crn.source is None:
        return text
    require_carried(text, "COPASI", "Use roadrunner, and .xml or .omex files.")
    document = _document(text)
    if document.getLevel() == 1:
        document.setLevelAndVersion(2, 4, False)
    model = document.getModel()
    for species in model.getListOfSpecies():
        if not (species.isSetInitialAmount() or species.isSetInitialConcentration()):
            species.setInitialAmount(0)
    for reaction in model.getListOfReactions():
        law = reaction.getKineticLaw()
        for index in range(law.getNumParameters() if law else 0):
            reaction.removeModifier(law.getParameter(index).getId())
    return _text(document)
