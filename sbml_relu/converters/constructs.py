"""Parts of SBML that some format or simulator would drop or misread, and so must refuse by name."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

import libsbml

from sbml_relu.converters.sbml_reader.long_lists import LongLists
from sbml_relu.errors import InputError

_ALGEBRAIC, _FAST, _FACTOR = "an algebraic rule", "a fast reaction", "a conversion factor"
_MATH, _DENOMINATOR = "stoichiometryMath", "a coefficient with a denominator"
_REPEATED = "stoichiometryMath for a species that stands twice in one reaction"
_RATIONAL = "a rational number as stoichiometryMath"
_SET, _READ = "a coefficient that a formula sets", "a formula that reads a coefficient"
_PRIORITY, _TRIGGER = "an event priority", "an event that may fire at the start, or be cancelled"
_QUOTE, _PACKAGE = "a name with a quote or a backslash", "a package of SBML Level 3"
_DELAY, _AVOGADRO, _RATE_OF = "the function delay", "the symbol avogadro", "the function rateOf"
_IN_TEXT = {
    _DELAY: r"/symbols/delay",
    _AVOGADRO: r"/symbols/avogadro",
    _RATE_OF: r"/symbols/rateOf",
    _PACKAGE: r"/level3/version\d/(?!core|comp|layout|render|groups)\w+/version",
}
_NOT_CARRIED = {
    "L3V1": {_RATE_OF, _REPEATED},
    "L3V2": {_FAST, _REPEATED},
    "L2V4": {_DENOMINATOR, _FACTOR, _SET, _READ, _PRIORITY, _TRIGGER, _AVOGADRO, _RATE_OF, _PACKAGE},
    "Antimony": {_FAST, _QUOTE, _REPEATED},
    "COPASI": {_ALGEBRAIC, _FAST, _FACTOR, _MATH, _DENOMINATOR, _SET, _READ, _DELAY, _RATE_OF, _PACKAGE},
    "roadrunner": {_FAST, _DELAY, _RATIONAL},
}


def require_carried(text: str, target: str, remedy: str) -> None:
    """Refuse SBML that holds something which the target, a format or a simulator, would get wrong."""
    for construct, place in _constructs(text):
        if construct in _NOT_CARRIED[target]:
            where = f" (at {place})" if place else ""
            raise InputError(
                f"The model has {construct}{where}, which {target} would drop or misread. {remedy}"
            )


def _constructs(text: str) -> Iterator[tuple[str, str]]:
    """Each construct that the model uses, with the id of a place where it does."""
    text = LongLists(text).text
    yield from ((construct, "") for construct, pattern in _IN_TEXT.items() if re.search(pattern, text))
    if match := re.search(r"""\sname=(?:"[^"]*(?:&quot;|\\)[^"]*"|'[^']*(?:"|&quot;|\\)[^']*')""", text):
        yield _QUOTE, match[0].strip()[:60]
    document = libsbml.readSBMLFromString(text)
    model = document.getModel()
    yield from ((_ALGEBRAIC, "") for rule in model.getListOfRules() if rule.isAlgebraic())
    yield from (
        (_FACTOR, own.getConversionFactor())
        for own in (model, *model.getListOfSpecies())
        if own.isSetConversionFactor()
    )
    yield from _in_reactions(model, set(re.findall(r"<(?:\w+:)?ci\b[^>]*>\s*(\w+)", text)))
    for event in model.getListOfEvents():
        trigger = event.getTrigger()
        if event.isSetPriority():
            yield _PRIORITY, event.getId()
        if (
            model.getLevel() > 2
            and trigger
            and not (trigger.getInitialValue() and (trigger.getPersistent() or not event.isSetDelay()))
        ):
            yield _TRIGGER, event.getId()


def _in_reactions(model: Any, read: set[str]) -> Iterator[tuple[str, str]]:
    assigned = {rule.getVariable() for rule in model.getListOfRules()}
    assigned |= {assignment.getSymbol() for assignment in model.getListOfInitialAssignments()}
    assigned |= {
        own.getVariable() for event in model.getListOfEvents() for own in event.getListOfEventAssignments()
    }
    for reaction in model.getListOfReactions():
        found = [_FAST] * reaction.getFast()
        references = [*reaction.getListOfReactants(), *reaction.getListOfProducts()]
        times = Counter(reference.getSpecies() for reference in references)
        for reference in references:
            found += [_REPEATED] * (reference.isSetStoichiometryMath() and times[reference.getSpecies()] > 1)
            found += [_MATH] * reference.isSetStoichiometryMath() + [_DENOMINATOR] * (
                reference.getDenominator() != 1
            )
            found += [_RATIONAL] * (reference.getDenominator() != 1 and model.getLevel() == 2)
            if name := reference.getId():
                found += [_SET] * (name in assigned) + [_READ] * (name in read)
        yield from ((construct, reaction.getId()) for construct in found)
