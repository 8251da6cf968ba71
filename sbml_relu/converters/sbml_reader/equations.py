"""The two sides of a reaction: as the file writes them, and as they act."""

import math
from typing import Any

from sbml_relu.converters.sbml_reader.formulas import Tree, names_in, tree_of
from sbml_relu.converters.sbml_reader.long_lists import LongLists
from sbml_relu.converters.sbml_reader.symbols import Symbols
from sbml_relu.converters.sbml_reader.values import total
from sbml_relu.core.finding import TERMS_SHOWN

Side = dict[str, float]


class Equation:
    """`left` and `right` hold the species that the reaction can change, with positive coefficients.

    A coefficient that is `missing` from the file, or `varying`, stands as 1 there.
    """

    def __init__(self, reaction: Any, symbols: Symbols, long_lists: LongLists, fixed: set[str]) -> None:
        self._symbols, self._long_lists, self._level = symbols, long_lists, reaction.getLevel()
        self.read: set[str] = set()
        self._unstated: set[str] = set()
        self.written = (
            self._side(reaction.getNumReactants(), reaction.getReactant),
            self._side(reaction.getNumProducts(), reaction.getProduct),
        )
        self.left, self.right = map(dict, self.written)
        named = self.left.keys() | self.right.keys()
        self.strangers = sorted(named.difference(symbols.species))
        for species in [*self.strangers, *(named & fixed)]:
            self.left.pop(species, None)
            self.right.pop(species, None)
        self.missing: list[str] = []
        self.varying: list[str] = []
        odd = [s for side in (self.left, self.right) for s, count in side.items() if not 0 < count < math.inf]
        for species in dict.fromkeys(odd):
            self._make_positive(species)

    def _side(self, count: int, get: Any) -> Side:
        side: Side = {}
        for index in range(count):
            reference = get(index)
            species, coefficient = reference.getSpecies(), reference.getStoichiometry()
            formula: Tree | None = None
            if self._level < 3:
                coefficient /= reference.getDenominator() or math.nan
                formula = tree_of(reference.getStoichiometryMath())
            elif name := reference.getId():
                stated = None if math.isnan(coefficient) else coefficient
                self._symbols.declare(name, stated, reference.getConstant())
                formula = name
            if formula is not None:
                coefficient = self._symbols.number(formula)
                self.read.update(names_in(formula))
            if math.isnan(coefficient) and (
                formula is None or self._symbols.without_value(names_in(formula))
            ):
                self._unstated.add(species)
            for member, amount in self._long_lists.entries(species) or [(species, coefficient)]:
                side[member] = total([side[member], amount]) if member in side else amount
        return side

    def _make_positive(self, species: str) -> None:
        """A negative coefficient belongs on the other side."""
        used, made = self.left.pop(species, 0.0), self.right.pop(species, 0.0)
        if not math.isfinite(used + made):
            (self.missing if species in self._unstated else self.varying).append(species)
            used, made = float(used != 0), float(made != 0)
        for side, count in (
            (self.left, max(used, 0) - min(made, 0)),
            (self.right, max(made, 0) - min(used, 0)),
        ):
            if count:
                side[species] = count

    def __str__(self) -> str:
        sides = []
        for side in self.written:
            terms = [
                species
                if count == 1
                else f"{count:.15g} {species}"
                if math.isfinite(count)
                else f"? {species}"
                for species, count in list(side.items())[:TERMS_SHOWN]
            ]
            sides.append(" + ".join(terms + ["..."] * (len(terms) < len(side))))
        return " -> ".join(sides).strip()
