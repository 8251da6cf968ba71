"""What each reaction really does, whatever its lists of reactants and products suggest."""

import math
from array import array
from typing import Any

from sbml_relu.converters.sbml_reader.formulas import Tree, names_in, tree_of
from sbml_relu.converters.sbml_reader.long_lists import LongLists
from sbml_relu.converters.sbml_reader.products import counts_molecules, is_mass_action
from sbml_relu.converters.sbml_reader.symbols import Symbols
from sbml_relu.converters.sbml_reader.values import NON_NEGATIVE, Value, constant
from sbml_relu.core.finding import Finding
from sbml_relu.core.sparse import Matrix, from_entries
from sbml_relu.support.text import listed

_Side = dict[str, float]


class Reactions:
    """One irreversible row per direction. All that a rate depends on counts as a catalytic reactant."""

    def __init__(self, model: Any, symbols: Symbols, long_lists: LongLists) -> None:
        self.symbols, self._long_lists = symbols, long_lists
        self.ids: list[str] = []
        self.rates: list[float] = []
        self.findings: list[Finding] = []
        self.read_by_laws: set[str] = set()
        self.read_by_coefficients: set[str] = set()
        self._columns = {name: index for index, name in enumerate(symbols.species)}
        self._fixed = {name for name, species in symbols.species.items() if species.fixed}
        self._entries = [(array("q"), array("q"), array("d")) for _ in range(2)]
        self._level = model.getLevel()
        declared = [self._declare(reaction) for reaction in model.getListOfReactions()]
        for reaction, (law, local) in zip(model.getListOfReactions(), declared, strict=True):
            self._read(reaction, law, local)

    def matrices(self) -> list[Matrix]:
        """The reactants and the products."""
        return [from_entries(*entries, (len(self.ids), len(self._columns))) for entries in self._entries]

    def _declare(self, reaction: Any) -> tuple[Tree | None, dict[str, Value]]:
        """Formulas may use a reaction's id for its rate, and a reference's id for its coefficient."""
        law = reaction.getKineticLaw()
        tree = tree_of(law)
        parameters = [] if law is None else [law.getParameter(n) for n in range(law.getNumParameters())]
        local = {p.getId(): constant(p.getValue()) if p.isSetValue() else NON_NEGATIVE for p in parameters}
        self.symbols.declare(reaction.getId(), None, is_constant=True)
        self.symbols.assigned[reaction.getId()] = ("unknown", *(n for n in names_in(tree) if n not in local))
        return tree, local

    def _side(self, count: int, get: Any, unstated: list[str]) -> _Side:
        side: _Side = {}
        for index in range(count):
            reference = get(index)
            coefficient = reference.getStoichiometry()
            formula: Tree | None = None
            if self._level < 3:
                coefficient /= reference.getDenominator() or math.nan
                formula = tree_of(reference.getStoichiometryMath())
            elif name := reference.getId():
                stated = None if math.isnan(coefficient) else coefficient
                self.symbols.declare(name, stated, reference.getConstant())
                formula = name
            if formula is not None:
                coefficient = self.symbols.number(formula)
                self.read_by_coefficients.update(names_in(formula))
            species = reference.getSpecies()
            if math.isnan(coefficient) and (formula is None or self.symbols.without_value(names_in(formula))):
                unstated.append(species)
                coefficient = 1.0
            for member, amount in self._long_lists.entries(species) or [(species, coefficient)]:
                side[member] = side.get(member, 0.0) + amount
        return side

    def _read(self, reaction: Any, law: Tree | None, local: dict[str, Value]) -> None:
        name, symbols = reaction.getId(), self.symbols
        unstated: list[str] = []
        left = self._side(reaction.getNumReactants(), reaction.getReactant, unstated)
        right = self._side(reaction.getNumProducts(), reaction.getProduct, unstated)
        if unstated := [species for species in dict.fromkeys(unstated) if species not in self._fixed]:
            what = f"has no stoichiometry for {listed(unstated)}: the attribute or its value is missing"
            self._note("missing-value", name, what, *unstated)
        # A modifier that a local parameter hides cannot act on the rate.
        modifiers = {modifier.getSpecies() for modifier in reaction.getListOfModifiers()} - set(local)
        read = symbols.read_by(set(names_in(law)) - set(local))
        self.read_by_laws |= read
        unset = [n for n in dict.fromkeys(names_in(law)) if n in local and local[n].number is None]
        if unset := unset + symbols.without_value(read):
            self._note("missing-value", name, f"needs {listed(unset)}, for which the file gives no value")
        rate = symbols.always(law, local)
        self._clean(name, left, right)
        watched = ((read | modifiers) & self._columns.keys()) - self._fixed
        if reaction.getFast():
            self._note("fast-reaction", name, "is marked fast, which overrides its rate law")
        if law is None:
            self._note("no-rate-law", name, "has no rate law")
        if rate.product and not rate.non_negative:
            catalysts = watched | {species for (species, _), _ in rate.product.powers}
            orders = dict.fromkeys(catalysts, 1.0) | left
            volumes = {species: symbols.number(symbols.species[species].compartment) for species in orders}
            if counts_molecules(rate.product, orders, volumes):
                what = "counts molecules, as in A*(A-1), which is not a fair law for concentrations"
                self._note("counts-molecules", name, what)
                self._add(name, left, right, catalysts, rate.product.constant)
                return
        if reaction.getReversible() or (law is not None and not rate.non_negative):
            why = "is reversible" if reaction.getReversible() else "has a rate law that may turn negative"
            self._note("reversible", name, f"{why}, so it counts in both directions")
            # One direction's reactant is a catalyst of the other only if both stop without it.
            for species in watched & (left.keys() | right.keys()):
                if rate.non_negative or symbols.always(law, local | {species: constant(0.0)}).number != 0:
                    watched.remove(species)
            self._add(name, left, right, watched, math.nan)
            self._add(name, right, left, watched, math.nan)
            return
        reactants = watched | left.keys()
        if law is not None and not unset and (flaw := _unfairness(rate, reactants)):
            self._note("unfair-rate-law", name, f"has a rate law that {flaw}")
        catalysts = watched | rate.vanishes
        plain = rate.product and is_mass_action(rate.product, dict.fromkeys(catalysts, 1.0) | left)
        self._add(name, left, right, catalysts, rate.product.constant if rate.product and plain else math.nan)

    def _clean(self, name: str, left: _Side, right: _Side) -> None:
        """Drop what a reaction cannot change or is not known to, and move negative coefficients across."""
        if missing := tuple((left.keys() | right.keys()).difference(self._columns)):
            self._note("invalid-model", name, f"uses {', '.join(sorted(missing))}, which is not a species")
        odd = [s for side in (left, right) for s, count in side.items() if not 0 < count < math.inf]
        for species in dict.fromkeys([*odd, *missing, *((left.keys() | right.keys()) & self._fixed)]):
            used, made = left.pop(species, 0.0), right.pop(species, 0.0)
            if species in missing or species in self._fixed:
                continue
            if not math.isfinite(used + made):
                self._note("variable-stoichiometry", name, f"has no fixed coefficient for {species}", species)
                continue
            for side, count in ((left, max(used, 0) - min(made, 0)), (right, max(made, 0) - min(used, 0))):
                if count:
                    side[species] = count

    def _add(self, name: str, left: _Side, right: _Side, catalysts: set[str], rate: float) -> None:
        extra = sorted(catalysts - left.keys())
        for (rows, columns, counts), side in zip(self._entries, (left, right), strict=True):
            rows.extend([len(self.ids)] * (len(side) + len(extra)))
            columns.extend(map(self._columns.__getitem__, [*side, *extra]))
            counts.extend([*side.values(), *[1.0] * len(extra)])
        self.ids.append(name)
        self.rates.append(rate)

    def _note(self, code: str, reaction: str, what: str, *species: str) -> None:
        self.findings.append(Finding(code, f"Reaction {reaction} {what}.", species, (reaction,)))


def _unfairness(rate: Value, reactants: set[str]) -> str:
    if rate.needs is None or not rate.needs <= rate.vanishes:
        return "is not recognisably mass action, Michaelis-Menten or Hill with positive constants"
    if idle := sorted(reactants - rate.vanishes):
        return f"does not fall to zero without {', '.join(idle[:5])}"
    return ""
