"""What each reaction really does, whatever its lists of reactants and products suggest.

The rate law gives the direction. The flag `reversible`, which Antimony and Level 2 set by default, decides
only where the law is missing, or can be shown neither to keep its sign nor to change it.
"""

import math
from array import array
from collections.abc import Iterable
from typing import Any

from sbml_relu.converters.sbml_reader.equations import Equation, Side
from sbml_relu.converters.sbml_reader.formulas import Tree, names_in, tree_of
from sbml_relu.converters.sbml_reader.long_lists import LongLists
from sbml_relu.converters.sbml_reader.products import counts_molecules, is_mass_action
from sbml_relu.converters.sbml_reader.samples import Samples
from sbml_relu.converters.sbml_reader.symbols import Symbols
from sbml_relu.converters.sbml_reader.values import NON_NEGATIVE, Value, constant
from sbml_relu.core.finding import AS_WRITTEN, Finding
from sbml_relu.core.sparse import Matrix, from_entries
from sbml_relu.support.text import listed


class Law:
    """A reaction's formula, if it has one, with its local parameters and the global ids that it names."""

    def __init__(self, law: Any) -> None:
        self.tree: Tree | None = tree_of(law)
        parameters = [] if law is None else [law.getParameter(n) for n in range(law.getNumParameters())]
        local = {p.getId(): constant(p.getValue()) if p.isSetValue() else NON_NEGATIVE for p in parameters}
        names = set(names_in(self.tree))
        self.local = {name: value for name, value in local.items() if name in names}
        self.hidden, self.names = set(local), names.difference(local)


class Reactions:
    """One irreversible row per direction. All that a rate depends on counts as a catalytic reactant.

    `readers` gives, for each boundary or constant species, the reactions whose laws read it.
    """

    def __init__(self, model: Any, symbols: Symbols, long_lists: LongLists) -> None:
        self.symbols, self._samples = symbols, Samples(symbols)
        self.ids: list[str] = []
        self.rates: list[float] = []
        self.findings: list[Finding] = []
        self.read_by_laws: set[str] = set()
        self.read_by_coefficients: set[str] = set()
        self.readers: dict[str, list[str]] = {}
        self._columns = {name: index for index, name in enumerate(symbols.species)}
        self._fixed = {name for name, species in symbols.species.items() if species.fixed}
        self._entries = [(array("q"), array("q"), array("d")) for _ in range(2)]
        reactions = [model.getReaction(index) for index in range(model.getNumReactions())]
        laws = [Law(reaction.getKineticLaw()) for reaction in reactions]
        # Formulas may use a reaction's id for its rate.
        for reaction, law in zip(reactions, laws, strict=True):
            symbols.declare(name := reaction.getId(), None, is_constant=True)
            symbols.assigned[name] = ("unknown", *sorted(law.names))
        for reaction, law in zip(reactions, laws, strict=True):
            self._read(reaction, Equation(reaction, symbols, long_lists, self._fixed), law)
        # Only now are the ids of all coefficients declared.
        if undefined := sorted(
            symbols.started_from(self.read_by_laws).difference(symbols.stated, symbols.functions)
        ):
            message = f"A rate law needs {listed(undefined)}, which the file does not define."
            self.findings.append(Finding("missing-value", message))

    def matrices(self) -> list[Matrix]:
        """The reactants and the products."""
        return [from_entries(*entries, (len(self.ids), len(self._columns))) for entries in self._entries]

    def _read(self, reaction: Any, equation: Equation, law: Law) -> None:
        name, symbols, left, right = reaction.getId(), self.symbols, equation.left, equation.right
        named = symbols.read_by(law.names)
        self.read_by_laws |= named
        self.read_by_coefficients |= equation.read
        for species in named & self._fixed:
            self.readers.setdefault(species, []).append(name)
        complete = self._note_gaps(name, equation, law, named)
        if reaction.getFast():
            self._note("fast-reaction", name, "is marked fast, which overrides its rate law")
        rate = symbols.always(law.tree, law.local)
        # A modifier counts even if the law leaves it out, but not if a local parameter hides it.
        modifiers = {reaction.getModifier(n).getSpecies() for n in range(reaction.getNumModifiers())}
        watched = symbols.read_by(rate.reads) | (modifiers - law.hidden - named)
        watched = {species for species in watched if species in self._columns} - self._fixed
        catalysts, remark, why = watched | rate.vanishes, "", ""
        if (backward := self._backward_constant(rate, _orders(right, catalysts))) is not None:
            self._add(name, right, left, catalysts, backward)
            left, remark = right, ", which runs backwards only"
        elif (counting := self._counting_constant(rate, _orders(left, catalysts))) is not None:
            what = "counts molecules, as in A*(A-1), which is not a fair law for concentrations"
            self._note("counts-molecules", name, what)
            self._add(name, left, right, catalysts, counting)
        elif why := self._why_reversible(rate, law, reaction.getReversible()):
            self._note("reversible", name, f"{why}, so it counts in both directions")
            # One direction's reactant is a catalyst of the other only if both stop without it.
            catalysts = watched - ((left.keys() | right.keys()) - rate.vanishes)
            self._add(name, left, right, catalysts, math.nan)
            self._add(name, right, left, catalysts, math.nan)
        else:
            if complete and (flaw := _unfairness(rate, watched | left.keys())):
                self._note("unfair-rate-law", name, f"has a rate law that {flaw}")
            plain = (
                rate.product
                if rate.product and is_mass_action(rate.product, _orders(left, catalysts))
                else None
            )
            self._add(name, left, right, catalysts, plain.constant if plain else math.nan)
        if not (self.findings and self.findings[-1].reactions == (name,)):
            self._note_zeros(name, law, named)
        if implied := sorted(catalysts - left.keys() - self._fixed):
            remark += f", at a rate that depends on {listed(implied, 3)}"
        rewritten = catalysts - left.keys() or (equation.left, equation.right) != equation.written
        if remark or rewritten or why:
            self.findings.append(Finding(AS_WRITTEN, f"{equation}{remark}", (), (name,)))

    def _note_gaps(self, name: str, equation: Equation, law: Law, named: set[str]) -> bool:
        """Note all that the file leaves open, and say whether the law can be evaluated."""
        if equation.strangers:
            self._note("invalid-model", name, f"uses {listed(equation.strangers)}, which is not a species")
        if equation.missing:
            what = (
                f"has no stoichiometry for {listed(equation.missing)}: the attribute or its value is missing"
            )
            self._note("missing-value", name, what, equation.missing)
        for species in equation.varying:
            self._note("variable-stoichiometry", name, f"has no fixed coefficient for {species}", [species])
        unset = [local for local, value in law.local.items() if value.number is None]
        if unset := unset + self.symbols.without_value(named):
            self._note("missing-value", name, f"needs {listed(unset)}, for which the file gives no value")
        if law.tree is None:
            self._note("no-rate-law", name, "has no rate law")
        return law.tree is not None and not unset

    def _note_zeros(self, name: str, law: Law, named: set[str]) -> None:
        """A proof holds for every positive rate constant, but one that is 0 must stay so."""
        values = {symbol: self.symbols.always(symbol) for symbol in named} | law.local
        if zeros := sorted(symbol for symbol, value in values.items() if value.switched_off):
            what = (
                f"is judged with {listed(zeros)} at 0, as in the file; another value can change the verdicts"
            )
            self._note("zero-constant", name, what)

    @staticmethod
    def _backward_constant(rate: Value, orders: Side) -> float | None:
        """The constant of a law that is mass action in the products, with a minus sign."""
        if not (rate.product and rate.product.constant < 0 and is_mass_action(rate.product, orders)):
            return None
        return -rate.product.constant

    def _counting_constant(self, rate: Value, orders: Side) -> float | None:
        if rate.non_negative or not rate.product:
            return None
        volumes = {name: self.symbols.number(self.symbols.species[name].compartment) for name in orders}
        return rate.product.constant if counts_molecules(rate.product, orders, volumes) else None

    def _why_reversible(self, rate: Value, law: Law, marked: bool) -> str:
        if rate.non_negative:
            return ""
        if law.tree is None:
            return "is marked reversible" if marked else ""
        if marked:
            return "is marked reversible and has a rate law that may turn negative"
        return (
            "has a rate law that can turn negative"
            if self._samples.find_negative(law.tree, law.local)
            else ""
        )

    def _add(self, name: str, left: Side, right: Side, catalysts: set[str], rate: float) -> None:
        extra = sorted(catalysts - left.keys())
        for (rows, columns, counts), side in zip(self._entries, (left, right), strict=True):
            rows.extend([len(self.ids)] * (len(side) + len(extra)))
            columns.extend(map(self._columns.__getitem__, [*side, *extra]))
            counts.extend([*side.values(), *[1.0] * len(extra)])
        self.ids.append(name)
        self.rates.append(rate)

    def _note(self, code: str, reaction: str, what: str, species: Iterable[str] = ()) -> None:
        self.findings.append(Finding(code, f"Reaction {reaction} {what}.", tuple(species), (reaction,)))


def _orders(reactants: Side, catalysts: set[str]) -> Side:
    """The power that mass action gives each species."""
    return dict.fromkeys(catalysts, 1.0) | reactants


def _unfairness(rate: Value, reactants: set[str]) -> str:
    if rate.needs is None or not rate.needs <= rate.vanishes:
        return "is not recognisably mass action, Michaelis-Menten or Hill with positive constants"
    if idle := sorted(reactants - rate.vanishes):
        return f"does not fall to zero without {listed(idle, 5)}"
    return ""
