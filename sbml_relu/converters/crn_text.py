"""The .crn text of crnsimulator and Nuskell: `A + B -> 2 C [k = 1]` and `A @i 0.5`."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from sbml_relu.converters.annotation import (
    annotation_in_comments,
    annotation_of,
    damaged_annotation,
    with_annotation,
)
from sbml_relu.converters.kinetic_model import KineticModel
from sbml_relu.core.crn import CRN, NO_RAIL, has_whole_coefficients
from sbml_relu.core.finding import Finding
from sbml_relu.core.sparse import from_triples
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
    rates = KineticModel(crn, lambda _: False).rates.tolist()
    yield f"# sbml-relu: {annotation_of(crn, **_port_record(crn))}\n"
    for index, rate in enumerate(rates):
        yield f"{crn.equation(index)} [k = {repr(rate).removesuffix('.0')}]\n"
    for name, start in zip(crn.species, crn.initial.tolist(), strict=True):
        yield f"{name} @i {abs(start)!r}\n"


def _port_record(crn: CRN) -> dict[str, Any]:
    if not crn.declared_ports:
        return {}
    sides = (crn.ports.inputs, crn.ports.outputs)
    return {
        "rails": [
            [[crn.species[rail] for rail in pair if rail != NO_RAIL] for pair in side] for side in sides
        ],
        "names": [crn.interface.inputs, crn.interface.outputs],
        "range": [[repr(low), repr(high)] for low, high in crn.interface.input_range],
    }


def parse_crn(text: str) -> CRN:
    """A CRN from reactions such as "A + B -> 2 C; A @i 1", one per line or separated by semicolons."""
    statements = _Statements()
    for number, line in enumerate(text.splitlines(), 1):
        for statement in filter(None, map(str.strip, line.partition("#")[0].split(";"))):
            if not statements.read(statement):
                raise InputError(
                    f"Line {number} is neither a reaction nor a concentration: {statement[:80]!r}. "
                    "Write `A + B -> 2 C [k = 1]`, with whole coefficients, or `A @i 0.5`."
                )
    crn, record = statements.crn(), annotation_in_comments(text)
    return (
        with_annotation(_with_recorded_ports(crn, record), record) if record and record.get("ports") else crn
    )


def _with_recorded_ports(crn: CRN, record: dict[str, Any]) -> CRN:
    try:
        inputs, outputs = (
            [pair[0] if len(pair) == 1 else (pair[0], pair[1]) for pair in side] for side in record["rails"]
        )
        ports = crn.with_ports(inputs, outputs).ports
        input_names, output_names = (tuple(map(str, names)) for names in record["names"])
        if (len(input_names), len(output_names)) != (len(inputs), len(outputs)):
            raise ValueError("the names do not fit the rails")
        bounds = tuple((float(low), float(high)) for low, high in record["range"])
        interface = replace(ports.interface, inputs=input_names, outputs=output_names, input_range=bounds)
    except (ValueError, LookupError, TypeError) as error:
        raise damaged_annotation(error) from error
    return replace(crn, declared_ports=replace(ports, interface=interface))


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
        for rate in rates.groups():
            for entries, terms in zip(self.sides, sides, strict=True):
                for term in filter(None, terms):
                    species = self.species.setdefault(term[2], len(self.species))
                    entries.append((len(self.rates), species, int(term[1] or 1)))
            self.rates.append(float(rate))
            sides.reverse()
        return bool(np.isfinite(self.rates[-2:]).all())

    def crn(self) -> CRN:
        if not self.species:
            raise InputError("There is no reaction in the text. Write one such as `A + B -> 2 C [k = 1]`.")
        shape = (len(self.rates), len(self.species))
        reactants, products = (from_triples(entries, shape) for entries in self.sides)
        # A constant species comes out of a reaction as it went in.
        held = np.isin(np.arange(shape[1]), self.constant)
        products = products.multiply(~held) + reactants.multiply(held)
        reactions = tuple(f"r_{n}" for n in range(shape[0]))
        caveats = [
            Finding("unfair-rate-law", f"The rate constant of {name} is 0.", reactions=(name,))
            for name, rate in zip(reactions, self.rates, strict=True)
            if rate == 0
        ]
        if not reactions:
            caveats.append(Finding("no-reactions", "The model has no reactions."))
        initial = np.array([self.start.get(species, 0.0) for species in range(shape[1])])
        return CRN(
            tuple(self.species),
            reactions,
            reactants,
            products,
            initial,
            rates=np.array(self.rates),
            caveats=tuple(caveats),
        )
