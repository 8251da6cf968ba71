"""Parts of SBML that some format or simulator would drop or misread, and so must refuse by name."""

import libsbml
import numpy as np

from sbml_relu.converters.sbml_reader.long_lists import LongLists
from sbml_relu.core.crn import CRN

_NOT_CARRIED: dict[str, set[str]] = {}


def require_carried(text: str, target: str, remedy: str) -> None:
    pass


def beyond_reactions(crn: CRN) -> str:
    """A sentence on what the file that the CRN was read from holds and the CRN does not, if anything."""
    if crn.source is None:
        return ""
    for finding in crn.caveats:
        if finding.code != "no-reactions":
            return finding.message
    if np.isnan(crn.rates).any():
        return (
            f"Reaction {crn.reactions[np.isnan(crn.rates).argmax()]} has a rate law that is not mass action."
        )
    document = libsbml.readSBMLFromString(LongLists(crn.source).text)
    model = document.getModel()
    outputs = {f"y_{j}" for j in range(len(crn.ports.outputs))} if crn.declared_ports else set()
    for rule in model.getListOfRules():
        if rule.getVariable() not in outputs:
            return f"A rule sets {rule.getVariable()}."
    if model.getNumEvents() or model.getNumConstraints():
        return "It has events or constraints."
    return ""
