"""Whether a model takes, gives and reads its values as its network does."""

import numpy as np

from sbml_relu.core.crn import CRN
from sbml_relu.core.interface import Interface
from sbml_relu.support.text import name_key
from sbml_relu.validators.verification import Verification


def interface_difference(theirs: Interface, crn: CRN) -> Verification | None:
    """The verdict, if the interfaces already decide it."""
    for finding in crn.caveats:
        if finding.code == "ports-changed":
            return Verification(None, place=finding.message)
    ours = crn.interface
    if (len(ours.inputs), len(ours.outputs)) != (len(theirs.inputs), len(theirs.outputs)):
        if not crn.declared_ports:
            place = "The model has no inputs x_i and outputs y_j, and the network does not map its species."
            return Verification(None, place=place)
        place = f"The network has {len(theirs.inputs)} inputs and {len(theirs.outputs)} outputs; "
        return Verification(False, place=place + f"the model {len(ours.inputs)} and {len(ours.outputs)}.")
    place = _moved_name(ours, theirs) or _other_classes(ours, theirs) or _stored_outside(crn)
    return Verification(None, place=place) if place else None


def _moved_name(ours: Interface, theirs: Interface) -> str:
    """Tables and classes go by name, so a name may change but not move."""
    for kind in ("inputs", "outputs", "classes"):
        known = set(map(name_key, getattr(theirs, kind)))
        for name, expected in zip(getattr(ours, kind), getattr(theirs, kind), strict=False):
            if name != expected and (
                name in getattr(theirs, kind) or name_key(name) in known - {name_key(expected)}
            ):
                return f"The model's {kind} have {name!r} where the network has {expected!r}."
    return ""


def _other_classes(ours: Interface, theirs: Interface) -> str:
    """A model that names no class claims nothing about one."""
    if ours.scores and not theirs.scores:
        return "The model takes its largest score for the class, and the network does not choose a class so."
    if ours.scores and ours.scores != theirs.scores:
        return (
            "The model reads the class from other outputs, or breaks ties otherwise, than the network does."
        )
    return ""


def _stored_outside(crn: CRN) -> str:
    low, high = crn.interface.bounds
    slack = 1e-12 * np.abs(crn.stored_input)
    if (outside := (crn.stored_input < low - slack) | (crn.stored_input > high + slack)).any():
        index = int(outside.argmax())
        return (
            f"The model starts at x_{index} = {crn.stored_input[index]:g}, outside its own range "
            f"{low[index]:g}:{high[index]:g}."
        )
    return ""
