"""Everything besides reactions that can move a species, or tie its amount to a rate constant."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from sbml_relu.converters.sbml_reader.formulas import names_in
from sbml_relu.converters.sbml_reader.reactions import Reactions
from sbml_relu.converters.sbml_reader.symbols import Symbols
from sbml_relu.core.finding import Finding


def interference(symbols: Symbols, reactions: Reactions) -> Iterator[Finding]:
    for finding in _findings(symbols, reactions):
        # A law can read a boundary species that is no reactant of its row, as in k*A/(1 + S).
        readers = (reader for name in finding.species for reader in reactions.readers.get(name, ()))
        yield replace(finding, reactions=tuple(dict.fromkeys(readers)))


def _findings(symbols: Symbols, reactions: Reactions) -> Iterator[Finding]:
    def among(names: Iterable[str]) -> tuple[str, ...]:
        return tuple(sorted(name for name in names if name in symbols.species))

    if not reactions.ids:
        yield Finding("no-reactions", "The model has no reactions, so stoichiometry says nothing about it.")
    for name in symbols.repeated:
        yield Finding("invalid-model", f"{name or 'An empty id'} is defined more than once.")
    for name in among(symbols.assigned):
        yield Finding("rule", f"An assignment rule sets the species {name}.", (name,))
    for name in symbols.integrated:
        yield Finding("rule", f"A rate rule changes {name}.", among([name]))
    for names in symbols.algebraic:
        yield Finding("rule", f"An algebraic rule ties together {', '.join(sorted(names))}.", among(names))
    for event, changes in symbols.events.items():
        if changes:
            yield Finding("event", f"Event {event} changes {', '.join(changes)}.", among(changes))
    yield from _doubtful_amounts(symbols, reactions)


def _doubtful_amounts(symbols: Symbols, reactions: Reactions) -> Iterator[Finding]:
    # Mass action is written with the volume, and a species' start does not count as a rate constant.
    in_laws = symbols.started_from(reactions.read_by_laws - symbols.species.keys() - symbols.compartments)
    constants = in_laws - symbols.species.keys() - symbols.compartments - symbols.functions.keys()
    if shared := symbols.started_from(reactions.read_by_coefficients) & constants:
        message = f"A coefficient is computed from {min(shared)}, which a rate law reads too."
        yield Finding("rate-dependent-start", message, tuple(symbols.species))
    for name, species in symbols.species.items():
        start = symbols.at_start(name).number
        scales = [species.compartment, *filter(None, [species.conversion_factor])]
        if not all(symbols.number(scale) > 0 for scale in scales):
            message = f"The compartment or conversion factor of {name} has no fixed, positive size."
            yield Finding("variable-compartment", message, (name,))
        elif name not in symbols.assigned and (start is None or start < 0):
            message = f"The initial amount of {name} is negative or cannot be evaluated."
            yield Finding("unknown-initial-state", message, (name,))
        elif name not in symbols.assigned and (shared := symbols.started_from([name, *scales]) & constants):
            message = f"The amount of {name} is computed from {min(shared)}, which a rate law reads too."
            yield Finding("rate-dependent-start", message, (name,))


def computed_starts(symbols: Symbols) -> Iterator[Finding]:
    """Initial assignments that read species. They matter once a run starts from other amounts."""
    for name, formula in symbols.initial.items():
        if sources := tuple(sorted(symbols.started_from(names_in(formula)) & symbols.species.keys())):
            message = f"The model computes {name} from the initial amount of {', '.join(sources[:5])}."
            if name in symbols.species:
                yield Finding("computed-species", message, (name,))
            else:
                yield Finding("computed-constant", message, sources)
