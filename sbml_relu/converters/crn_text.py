"""The .crn text of crnsimulator: `A + B -> 2 C [k = 1]` and `A @i 0.5`."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from sbml_relu.converters.annotation import (
    annotation_in_comments,
    annotation_of,
    with_annotation,
)
from sbml_relu.converters.kinetic_model import KineticModel
from sbml_relu.core.crn import CRN, has_whole_coefficients
from sbml_relu.core.finding import AS_WRITTEN, TERMS_SHOWN, Finding
from sbml_relu.core.sparse import from_triples, row_sizes
from sbml_relu.errors import InputError

_NAME = r"[A-Za-z]\w*"
_NUMBER = r"\d{1,400}(?:\.\d*)?(?:[eE][-+]?\d+)?"
_TERM = re.compile(rf"(\d{{1,15}})?\s*({_NAME})", re.ASCII)
_CONCENTRATION = re.compile(rf"({_NAME})\s*@\s*(initial|i|constant|c)\s*({_NUMBER})", re.ASCII)
_REACTION = re.compile(r"([^<>\[-]*)(->|<=>)([^<>\[]*)(?:\[([^\]]*)\])?")
_RATES = {
    "->": re.compile(rf"(?:k\s*=\s*)?({_NUMBER})"),
    "<=>": re.compile(rf"(?:(?:kf|fw)\s*=\s*)?({_NUMBER})\s*,\s*(?:(?:kr|bw|rv)\s*=\s*)?({_NUMBER})"),
}


def crn_pieces(crn: CRN) -> Iterator[str]:
    if not has_whole_coefficients(crn):
        raise InputError(
            "A .crn file holds whole coefficients only. Use --stoichiometry integer or bimolecular."
        )
    if crn.rate_law != "mass-action" or (crn.volumes != 1).any():
        raise InputError("A .crn file holds mass action in one unit volume only. Write .xml or .ant instead.")
    if unfit := [name for name in crn.species if not re.fullmatch(_NAME, name)]:
        raise InputError(f"A .crn file cannot hold the species id {unfit[0]}. Start it with a letter.")
    if (empty := row_sizes(crn.reactants + crn.products) == 0).any():
        raise InputError(
            f"Reaction {crn.reactions[empty.argmax()]} has no species, and would be lost in a .crn file. "
            f"Write .xml instead."
        )
    if np.isnan(crn.rates).any():
        raise InputError(
            f"A .crn file holds mass action only, and {crn.reactions[np.isnan(crn.rates).argmax()]} has "
            f"another "
            "rate law, which would be lost. Write .xml or .ant instead."
        )
    kinetics = KineticModel(crn, lambda _: False, plain=True)
    yield f"# sbml-relu: {annotation_of(crn, crn.species, rails=True)}\n"
    for index, rate in enumerate(kinetics.rates.tolist()):
        yield f"{crn.equation(index)} [k = {repr(rate).removesuffix('.0')}]\n"
    for name, start in zip(crn.species, kinetics.initial.tolist(), strict=True):
        yield f"{name} @i {abs(start)!r}\n"


def parse_crn(text: str) -> CRN:
    """Read reactions and initial concentrations from text.

    Parameters
    ----------
    text : str
        Statements such as `A + B -> 2 C [k = 1]` and `A @i 0.5`, one a line or separated by semicolons.

    Returns
    -------
    CRN

    Examples
    --------
    >>> import sbml_relu as sr
    >>> sr.parse_crn("A + B -> 2 C; A @i 1").equation(0)
    'A + B -> 2 C'
    """
    statements = _Statements()
    for number, line in enumerate(text.splitlines(), 1):
        for statement in filter(None, map(str.strip, line.partition("#")[0].split(";"))):
            if not statements.read(statement):
                raise InputError(
                    f"Line {number} is neither a reaction nor a concentration: {statement[:80]!r}. "
                    "Write `A + B -> 2 C [k = 1]`, with whole coefficients, or `A @i 0.5`."
                )
    return with_annotation(statements.crn(), annotation_in_comments(text))


class _Statements:
    def __init__(self) -> None:
        self.species: dict[str, int] = {}
        self.start: dict[int, float] = {}
        self.constant: list[int] = []
        self.rates: list[float] = []
        self.sides: tuple[list[tuple[int, int, int]], ...] = ([], [])

    def read(self, statement: str) -> bool:
        if match := _CONCENTRATION.fullmatch(statement):
            species = self.species.setdefault(match[1], len(self.species))
            self.start[species] = float(match[3])
            self.constant += [species] * match[2].startswith("c")
            return bool(np.isfinite(self.start[species]))
        if not (match := _REACTION.fullmatch(statement)):
            return False
        default = "1" if match[2] == "->" else "1, 1"
        rates = _RATES[match[2]].fullmatch(default if match[4] is None else match[4].strip())
        sides = [
            [_TERM.fullmatch(term.strip()) for term in side.split("+") if side.strip()]
            for side in match.group(1, 3)
        ]
        if not rates or not all(sides[0] + sides[1]) or not any(sides):
            return False
        constants = list(map(float, rates.groups()))
        # A direction that is switched off is none, unless it is the only one.
        for rate, direction in zip(constants, (sides, sides[::-1]), strict=False):
            if rate or not any(constants):
                self._add(direction, rate)
        return bool(np.isfinite(constants).all())

    def _add(self, sides: list[list[Any]], rate: float) -> None:
        for entries, terms in zip(self.sides, sides, strict=True):
            for term in terms:
                species = self.species.setdefault(term[2], len(self.species))
                entries.append((len(self.rates), species, int(term[1] or 1)))
        self.rates.append(rate)

    def crn(self) -> CRN:
        if not self.species:
            raise InputError("There is no reaction in the text. Write one such as `A + B -> 2 C [k = 1]`.")
        shape = (len(self.rates), len(self.species))
        reactants, products = (from_triples(entries, shape) for entries in self.sides)
        reactions = tuple(f"r_{n}" for n in range(shape[0]))
        initial = np.array([self.start.get(species, 0.0) for species in range(shape[1])])
        written = CRN(
            tuple(self.species), reactions, reactants, products, initial, rates=np.array(self.rates)
        )
        caveats = [
            Finding("unfair-rate-law", f"The rate constant of {name} is 0.", reactions=(name,))
            for name, rate in zip(reactions, self.rates, strict=True)
            if rate == 0
        ]
        if not reactions:
            caveats.append(Finding("no-reactions", "The model has no reactions."))
        # A constant species comes out of a reaction as it went in.
        held = np.isin(np.arange(shape[1]), self.constant)
        for row in np.flatnonzero((reactants + products) @ held).tolist():
            caveats.append(
                Finding(AS_WRITTEN, written.equation(row, TERMS_SHOWN), reactions=(reactions[row],))
            )
        return replace(
            written, products=products.multiply(~held) + reactants.multiply(held), caveats=tuple(caveats)
        )
