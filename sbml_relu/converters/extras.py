"""What a file holds beyond its CRN, and would lose if it were written afresh."""

import re

import libsbml
import numpy as np

from sbml_relu.converters.annotation import NAMESPACE
from sbml_relu.converters.sbml_reader.declared_units import declares
from sbml_relu.converters.sbml_reader.long_lists import LongLists
from sbml_relu.core.crn import CRN
from sbml_relu.core.finding import AS_WRITTEN

# The parameters that we write, and the stand-ins that COPASI adds for initial values.
_OWN_PARAMETER = re.compile(
    r"(?:(?:(?:lowest|highest|scale|offset)_)?[xy]_\d+|(?:k|molecules|ModelValue)_\d+|K_half|zero|half_molecule)_*"
)


def is_ours(crn: CRN) -> bool:
    return crn.source is not None and NAMESPACE in crn.source and crn.declared_ports is not None


def beyond_reactions(crn: CRN, units: bool = True, names: bool = False) -> str:
    """A sentence on the first thing that would be lost. Units and display names count if asked for."""
    if crn.source is None:
        return ""
    for finding in crn.caveats:
        if finding.code not in ("no-reactions", AS_WRITTEN):
            return finding.message
    if np.isnan(crn.rates).any():
        return (
            f"Reaction {crn.reactions[np.isnan(crn.rates).argmax()]} has a rate law that is not mass action."
        )
    document = libsbml.readSBMLFromString(LongLists(crn.source).text)
    model = document.getModel()
    outputs = {f"y_{j}" for j in range(len(crn.ports.outputs))} if crn.declared_ports else set()
    lost = [
        f"A rule sets {rule.getVariable()}."
        for rule in model.getListOfRules()
        if rule.getVariable() not in outputs
    ]
    if model.getNumEvents() or model.getNumConstraints():
        lost.append("It has events or constraints.")
    if units and not declares(model, crn.unit):
        lost.append("It declares units of its own.")
    if is_ours(crn):
        lost += [
            f"The parameter {own.getId()}."
            for own in model.getListOfParameters()
            if not _OWN_PARAMETER.fullmatch(own.getId())
        ]
    if names:
        named = (*model.getListOfSpecies(), *model.getListOfReactions())
        lost += [f"The name of {own.getId()}." for own in named if own.getName() not in ("", own.getId())]
    return lost[0] if lost else ""
