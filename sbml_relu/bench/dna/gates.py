"""The gates of Soloveichik, Seelig and Winfree (PNAS 2010), as complexes of strands of domains.

A signal reads `h a b c` from 5' to 3': a history domain, a toehold, a long domain and a toehold. The last
three name its species. Each reaction gets a gate of two or three fuels, which are in capitals:

    X -> ...        X + G -> o                      o + T -> products
    X + Y -> ...    X + L <-> h + B    Y + h -> o   o + T -> products
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse

from sbml_relu.core.crn import CRN, NO_RAIL, has_whole_coefficients
from sbml_relu.core.sparse import row_entries, selection_matrix, with_data
from sbml_relu.errors import InputError
from sbml_relu.simulation.settling import FUEL
from sbml_relu.theory.proof import require_proved
from sbml_relu.theory.structure import written_out

TOEHOLD, LONG_DOMAIN = 5, 15
MOST_PRODUCT_MOLECULES = 1_000_000
Strand = tuple[str, ...]


@dataclass(frozen=True)
class Complex:
    """`kernel` is its structure in Peppercorn's notation, in which `d(` pairs with a later `)`."""

    name: str
    strands: tuple[Strand, ...]
    kernel: str


@dataclass(frozen=True)
class Gate:
    """The complexes that carry out one reaction. `reactants` are in the order in which they bind.

    `entry` (G or L) takes the reactants and frees the strand `released`, which displaces the products from
    the `translator` (T). With two reactants, the first waits in `held` until `back` (B) frees it again.
    """

    reactants: tuple[int, ...]
    entry: Complex
    back: Complex | None
    translator: Complex | None
    held: str | None
    released: str | None

    @property
    def fuels(self) -> list[Complex]:
        return [fuel for fuel in (self.entry, self.back, self.translator) if fuel]


def domain_length(domain: str) -> int:
    return TOEHOLD if domain[0] in "ac" else LONG_DOMAIN


def strand_length(strand: Strand) -> int:
    return sum(map(domain_length, strand))


def require_buildable(crn: CRN) -> None:
    require_proved(crn, "Gates keep the reactions but not their rates, so a circuit could end elsewhere.")
    remedy = "Convert the network again with --stoichiometry bimolecular."
    if not has_whole_coefficients(crn):
        raise InputError(f"The model has fractional coefficients, and strands come whole. {remedy}")
    if len(crowded := np.flatnonzero(crn.reactants.sum(axis=1) > 2)):
        raise InputError(
            f"A gate takes two molecules at most, and more must meet in {written_out(crn, crowded)}. {remedy}"
        )
    if not crn.reactions:
        raise InputError("The model has no reactions, so it needs no gates. Give a model with reactions.")
    if np.ptp(crn.volumes):
        raise InputError("The model's compartments differ in size, and a circuit is one tube. Merge them.")
    if (molecules := crn.products.sum()) > MOST_PRODUCT_MOLECULES:
        raise InputError(
            f"The model has {molecules:,.0f} product molecules, each of which needs a strand, and the limit "
            f"is {MOST_PRODUCT_MOLECULES:,}. Convert the network again with fewer --bits, or with "
            "--max-products if coefficients are large, or learn a small one: `sbml-relu train --budget`."
        )
    if unfit := [name for name in (*crn.species, *crn.reactions) if not re.fullmatch(r"\w+", name, re.ASCII)]:
        raise InputError(f"A strand cannot be named after {unfit[0]!r}. Use letters, digits and _ in ids.")


def with_carriers(crn: CRN) -> CRN:
    """`2 A -> A + ...` gives its A back through a carrier, as its gate would otherwise invade itself."""
    returned = sparse.coo_array(with_data(crn.reactants, crn.reactants.data == 2).multiply(crn.products))
    returned.eliminate_zeros()
    if not (count := returned.nnz):
        return crn
    taken = {*crn.species, *crn.reactions}
    carriers = [fresh(f"{crn.species[species]}_carrier", taken) for species in returned.col]
    made = selection_matrix(returned.row, len(crn.reactions)).T
    given_back = selection_matrix(returned.col, len(crn.species))
    return replace(
        crn,
        species=(*crn.species, *carriers),
        reactions=(*crn.reactions, *(fresh(f"{name}_back", taken) for name in carriers)),
        reactants=sparse.block_diag([crn.reactants, sparse.eye_array(count)]),
        products=sparse.block_array([[crn.products - returned, made], [given_back, None]]),
        initial=np.append(crn.initial, np.zeros(count)),
        rates=np.ones(1),
        volumes=np.ones(1),
    )


def fresh(name: str, taken: set[str]) -> str:
    while name in taken:
        name += "_"
    taken.add(name)
    return name


class Layout:
    """The gate of each reaction, and the signals of each species.

    Each product molecule has a history domain of its own, so a species has as many signals as it is made
    times. The first bears its name, and is also the one that is added at the start.
    """

    def __init__(self, crn: CRN) -> None:
        self.crn = crn
        self._taken = set(crn.species)
        self._made = [0] * len(crn.species)
        self._outputs = set(crn.ports.outputs.ravel().tolist())
        self.signals = [[_signal(name, name)] for name in crn.species]
        self.gates = [self._gate(reaction) for reaction in range(len(crn.reactions))]

    @cached_property
    def added(self) -> list[int]:
        """The species that go into the tube, for some input or for all."""
        rails = self.crn.ports.inputs
        return [int(s) for s in np.union1d(rails[rails != NO_RAIL], np.flatnonzero(self.crn.initial))]

    @cached_property
    def strands(self) -> list[Strand]:
        """The distinct strands that must be synthesised."""
        complexes = [self.signals[s][0] for s in self.added] + [f for gate in self.gates for f in gate.fuels]
        return list(dict.fromkeys(strand for own in complexes for strand in own.strands))

    @property
    def hiding(self) -> list[Gate]:
        """The gates that keep part of an output: what is left of a first reactant is partly held."""
        pairs = [gate for gate in self.gates if len(set(gate.reactants)) == 2]
        return [gate for gate in pairs if gate.reactants[0] in self._outputs]

    def _gate(self, reaction: int) -> Gate:
        name, reactants = self.crn.reactions[reaction], self._binding_order(reaction)
        products = [signal.strands[0] for signal in self._products(reaction)]
        tail = tuple(domain for strand in products for domain in strand[:2])
        (_, *first), (_, *last) = (self.signals[reactants[n]][0].strands[0] for n in (0, -1))
        translator = released = None
        if products:
            pairs = [(strand[:2], strand[2:]) for strand in products]
            translator, released = self._fuel(f"T_{name}", last[2], pairs), self._fresh(f"released_{name}")
        if len(reactants) == 1:
            entry = self._fuel(f"G_{name}", first[0], [(last[1:], tail)])
            return Gate(reactants, entry, None, translator, None, released)
        back = (*first[1:], last[0])
        entry = self._fuel(f"L_{name}", first[0], [(back, ()), (last[1:], tail)])
        backward = Complex(self._fresh(f"{FUEL}B_{name}"), (back,), " ".join(back))
        return Gate(reactants, entry, backward, translator, self._fresh(f"held_{name}"), released)

    def _binding_order(self, reaction: int) -> tuple[int, ...]:
        """The first reactant is partly held for good, so an output, or else a catalyst, binds second."""
        molecules = [s for s, count in row_entries(self.crn.reactants, reaction) for _ in range(int(count))]
        used_up = dict(row_entries(self.crn.flow.consumed, reaction))
        return tuple(sorted(molecules, key=lambda s: (s in self._outputs, s not in used_up)))

    def _products(self, reaction: int) -> Iterator[Complex]:
        for species, count in row_entries(self.crn.products, reaction):
            name, signals = self.crn.species[species], self.signals[species]
            for _ in range(int(count)):
                if self._made[species]:
                    while f"{name}__{self._made[species]}" in self._taken:
                        self._made[species] += 1
                    signals.append(_signal(self._fresh(f"{name}__{self._made[species]}"), name))
                self._made[species] += 1
                yield signals[-1]

    def _fuel(self, name: str, toehold: str, tops: Sequence[tuple[Sequence[str], Strand]]) -> Complex:
        """Top strands, each a paired part and a loose end, side by side behind an open toehold."""
        paired = [domain for part, _ in tops for domain in part]
        bottom = tuple(f"{domain}*" for domain in reversed([toehold, *paired]))
        written = [" ".join([*(f"{domain}(" for domain in part), *loose]) for part, loose in tops]
        kernel = " + ".join([*written, ") " * len(paired) + bottom[-1]])
        return Complex(self._fresh(FUEL + name), (*((*part, *loose) for part, loose in tops), bottom), kernel)

    def _fresh(self, name: str) -> str:
        return fresh(name, self._taken)


def _signal(name: str, species: str) -> Complex:
    strand = (f"h_{name}", f"a_{species}", f"b_{species}", f"c_{species}")
    return Complex(name, (strand,), " ".join(strand))
