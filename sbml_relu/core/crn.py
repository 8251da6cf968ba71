"""A chemical reaction network, as sparse stoichiometry."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from sbml_relu.choices import RATE_LAWS
from sbml_relu.core.encoding import (
    CONTINUOUS,
    MOLECULES,
    Unit,
    parse_unit,
    scales_and_offsets,
    typical_scales,
)
from sbml_relu.core.finding import AS_WRITTEN, Finding
from sbml_relu.core.flow import Flow
from sbml_relu.core.interface import Interface, one_row
from sbml_relu.core.sparse import Floats, Ints, Matrix, frozen, frozen_matrix, row_entries
from sbml_relu.errors import InputError, require_choice
from sbml_relu.support import limits
from sbml_relu.support.notebook import COLUMNS, ROWS, html_table

NO_RAIL = -1
Port = str | tuple[str, str]


@dataclass(frozen=True, eq=False)
class Ports:
    """The inputs and outputs of a CRN: for each, its positive and its negative rail (or NO_RAIL)."""

    inputs: Ints
    outputs: Ints
    interface: Interface

    def __post_init__(self) -> None:
        for name in ("inputs", "outputs"):
            object.__setattr__(self, name, frozen(getattr(self, name), np.intp).reshape(-1, 2))
        # Without an offset, a lone rail cannot carry a negative value, whatever range was stated.
        offsets = scales_and_offsets(self.interface.input_encodings, len(self.inputs))[1]
        single = (self.inputs[:, 1] == NO_RAIL) & (offsets == 0)
        low, high = self.interface.bounds
        if (low[single] < 0).any():
            bounds = zip(np.where(single, np.maximum(low, 0), low).tolist(), high.tolist(), strict=True)
            object.__setattr__(self, "interface", replace(self.interface, input_range=tuple(bounds)))


@dataclass(frozen=True, eq=False, repr=False)
class CRN:
    """Species, irreversible reactions and an initial state. It is immutable.

    Parameters
    ----------
    species, reactions : tuple of str
        Their ids. The two directions of a reversible reaction share one.
    reactants, products : scipy.sparse.csr_array
        The coefficients, with a row per reaction and a column per species.
    initial : ndarray
        The concentrations at the start.
    declared_ports : Ports, optional
        The inputs and outputs; see `with_ports`.
    rates : ndarray
        The rate constants; NaN where a file's law was not one that `rate_law` names.
    rate_law : {"mass-action", "michaelis-menten", "hill"}
        The law of every reaction.
    volumes : ndarray
        For each species, what turns its concentration into the amount that reactions count.
    bits : int, optional
        The precision to which the compiler rounded weights, if it rounded any.
    caveats : tuple of Finding
        What a file held beyond all this.
    unit : Unit, optional
        The real unit of the amounts; see `with_unit`.

    Attributes
    ----------
    source : str or None
        The SBML that the CRN was read from. A changed copy has none.
    """

    species: tuple[str, ...]
    reactions: tuple[str, ...]
    reactants: Matrix
    products: Matrix
    initial: Floats
    declared_ports: Ports | None = None
    rates: Floats = field(default_factory=lambda: np.ones(1))
    rate_law: str = "mass-action"
    volumes: Floats = field(default_factory=lambda: np.ones(1))
    bits: int | None = None
    caveats: tuple[Finding, ...] = ()
    # Not an argument, so that a changed copy never carries the text of the original.
    source: str | None = field(default=None, init=False)
    unit: Unit | None = None

    def __post_init__(self) -> None:
        shape = (len(self.reactions), len(self.species))
        for name in ("reactants", "products"):
            matrix = frozen_matrix(getattr(self, name))
            if matrix.shape != shape or not (np.isfinite(matrix.data) & (matrix.data > 0)).all():
                raise InputError(
                    f"The {name} must be finite, positive coefficients with a row per reaction and a column "
                    "per species. Very large or very many weights can overflow: scale them down."
                )
            object.__setattr__(self, name, matrix)
        for name, size in (("initial", shape[1]), ("volumes", shape[1]), ("rates", shape[0])):
            object.__setattr__(self, name, frozen(np.broadcast_to(getattr(self, name), size)))
        require_choice("rate law", self.rate_law, RATE_LAWS)

    @cached_property
    def ports(self) -> Ports:
        """The declared inputs and outputs. Without any, every species is both: from start to end."""
        if self.declared_ports:
            return self.declared_ports
        rails = np.array([[index, NO_RAIL] for index in range(len(self.species))], dtype=np.intp)
        return Ports(rails, rails, Interface(self.species, self.species))

    @property
    def interface(self) -> Interface:
        """The names and meaning of the inputs and outputs."""
        return self.ports.interface

    @cached_property
    def flow(self) -> Flow:
        """What each reaction uses up and makes, and the order in which they feed one another."""
        return Flow(self.reactants, self.products)

    @property
    def stored_input(self) -> Floats:
        """The input that the initial state stands for."""
        values = rail_values(self.initial, self.ports.inputs)
        if self.unit is None and not self.interface.input_encodings:
            return values
        scales, offsets = input_encoding(self)
        # The way to the rails and back must not take a value over the end of its range.
        return np.array([float(f"{value:.14g}") for value in values / scales + offsets])

    def start(self, rows: ArrayLike) -> Floats:
        """The initial state for each row of inputs.

        Parameters
        ----------
        rows : array_like
            One row of inputs, or many.

        Returns
        -------
        ndarray
            Concentrations, as rows x species.
        """
        values = on_rails(self, self.interface.checked_rows(rows))
        states = np.tile(np.append(self.initial, 0.0), (len(values), 1))
        states[:, self.ports.inputs[:, 0]] = np.maximum(values, 0)
        states[:, self.ports.inputs[:, 1]] = np.maximum(-values, 0)
        return states[:, :-1]

    def with_input(self, values: ArrayLike) -> "CRN":
        """The same CRN, starting from another input.

        Parameters
        ----------
        values : array_like
            One value per input; without declared inputs, one per species.

        Returns
        -------
        CRN
        """
        start = self.start(one_row(values))[0]
        self._require_constants_stay(np.flatnonzero(start != self.initial))
        return replace(self, initial=start)

    def _require_constants_stay(self, changed: Ints) -> None:
        for finding in self.caveats:
            if (
                finding.code == "computed-constant"
                and np.isin(list(map(self.index, finding.species)), changed).any()
            ):
                raise InputError(f"{finding.message} That would not follow: change the amount in the model.")

    def with_ports(self, inputs: Sequence[Port], outputs: Sequence[Port]) -> "CRN":
        """The same CRN with other inputs and outputs.

        Parameters
        ----------
        inputs, outputs : sequence of str or (str, str)
            Each is a species, or a pair of a positive and a negative rail.

        Returns
        -------
        CRN

        Examples
        --------
        >>> import sbml_relu as sr
        >>> crn = sr.parse_crn("A + B -> 2 C").with_ports(["A", "B"], ["C"])
        >>> sr.run(crn, [2, 5]).outputs
        array([[4.]])
        """
        for port in (*inputs, *outputs):
            if not (isinstance(port, str) or (isinstance(port, tuple | list) and len(port) == 2)):
                raise InputError(
                    f"{port!r} is no port. Give a species' id, or a (positive, negative) pair of them."
                )
        rails = [
            [[port, None] if isinstance(port, str) else list(port) for port in ports]
            for ports in (inputs, outputs)
        ]
        indices = [
            np.array([[NO_RAIL if name is None else self.index(name) for name in pair] for pair in side], int)
            for side in rails
        ]
        taken = indices[0][indices[0] != NO_RAIL]
        if len(set(taken)) < len(taken):
            raise InputError("One species is named as two input rails. Give each input its own species.")
        self._require_constants_stay(taken)
        for finding in self.caveats:
            if finding.code == "computed-species" and self.index(finding.species[0]) not in taken:
                raise InputError(f"{finding.message} That would not follow the inputs: make it an input too.")
        names = [tuple(str(pair[0]).removesuffix("_pos") for pair in side) for side in rails]
        ports = Ports(indices[0], indices[1], Interface(names[0], names[1]))
        # What was computed is now either given or fixed.
        caveats = tuple(finding for finding in self.caveats if not finding.code.startswith("computed-"))
        return replace(self, declared_ports=ports, caveats=caveats)

    def with_kinetics(
        self, rate_law: str | None = None, rates: ArrayLike | None = None, *, seed: int | None = None
    ) -> "CRN":
        """The same CRN with another rate law or other rate constants.

        Parameters
        ----------
        rate_law : {"mass-action", "michaelis-menten", "hill"}, optional
            The law of every reaction.
        rates : array_like, optional
            One constant, or one per reaction, in the CRN's units.
        seed : int, optional
            Draw the constants log-uniformly, from 0.01 to 100 times the typical ones.

        Returns
        -------
        CRN
        """
        if seed is not None:
            if rates is not None or seed < 0:
                raise InputError(
                    "Give either rate constants or a seed of 0 or more, from which to draw them."
                )
            rates = 10 ** np.random.default_rng(seed).uniform(-2, 2, len(self.reactions)) * _typical_rates(
                self
            )
        constants = np.nan_to_num(self.rates, nan=1.0) if rates is None else np.asarray(rates, dtype=float)
        if (
            constants.size not in (1, len(self.reactions))
            or not (np.isfinite(constants) & (constants > 0)).all()
        ):
            raise InputError(
                f"The rate constants do not fit. Give one positive number, or {len(self.reactions)} "
                "(one per reaction)."
            )
        if counts_molecules(self) and rate_law not in (None, "mass-action"):
            raise InputError("Molecules are counted for mass action only. Use a --unit in nM.")
        return replace(self, rate_law=rate_law or self.rate_law, rates=constants.ravel())

    def with_unit(self, unit: str) -> "CRN":
        """The same CRN in real units, with time in seconds.

        Inputs and outputs keep their values. Each rate constant keeps its ratio to a typical one, which in
        nanomolar is of the size that DNA strand displacement reaches.

        Parameters
        ----------
        unit : str
            What one unit of a value is: a concentration such as "10nM", or a count such as "1000molecules".

        Returns
        -------
        CRN
        """
        new = parse_unit(unit)
        if new.measure == MOLECULES and not has_whole_coefficients(self):
            raise InputError(
                "The model has fractional coefficients, and molecules come whole. "
                "Convert the network with --stoichiometry bimolecular."
            )
        if new.measure == MOLECULES and (self.rate_law != "mass-action" or (self.volumes != 1).any()):
            raise InputError(
                "Molecules are counted for mass action in one unit volume only. Use a --unit in nM."
            )
        if (order := self.reactants.sum(axis=1).max(initial=0)) > limits.REACTION_ORDER:
            raise InputError(
                f"A reaction needs {order:,.0f} molecules to meet, and with a --unit the limit is "
                f"{limits.REACTION_ORDER}. Convert the network with --stoichiometry bimolecular."
            )
        changed = replace(
            self, initial=self.initial * (new.size / (self.unit.size if self.unit else 1)), unit=new
        )
        return replace(changed, rates=self.rates * (_typical_rates(changed) / _typical_rates(self)))

    def index(self, species: str) -> int:
        """The column of a species.

        Parameters
        ----------
        species : str
            Its id.

        Returns
        -------
        int
        """
        if species not in self._indices:
            raise InputError(f"The model has no species {species!r}. Use the id of one of its species.")
        return self._indices[species]

    @cached_property
    def _indices(self) -> dict[str, int]:
        return {name: index for index, name in enumerate(self.species)}

    def equation(self, reaction: int, most: int | None = None) -> str:
        """A reaction written out, such as `2 A + B -> C`. All that its rate needs stands among the reactants.

        Parameters
        ----------
        reaction : int
            Its row.
        most : int, optional
            The most terms to show on each side.

        Returns
        -------
        str
        """
        sides = []
        for matrix in (self.reactants, self.products):
            entries = row_entries(matrix, reaction)
            terms = [
                self.species[index] if count == 1 else f"{count:.15g} {self.species[index]}"
                for index, count in entries[:most]
            ]
            sides.append(" + ".join(terms + ["..."] * (len(terms) < len(entries))))
        return f"{sides[0]} -> {sides[1]}".strip()

    def _repr_html_(self) -> str:
        written = equations_as_written(self)
        rows = [
            (name, written.get(name, self.equation(index, COLUMNS)).replace("->", "→"))
            for index, name in enumerate(self.reactions[:ROWS])
        ]
        return html_table(self, ("id", "reaction"), rows, len(self.reactions))

    def __repr__(self) -> str:
        return f"<CRN: {len(self.species):,} species, {len(self.reactions):,} reactions>"


def has_whole_coefficients(crn: CRN) -> bool:
    return not ((crn.reactants.data % 1).any() or (crn.products.data % 1).any())


def has_stored_input(crn: CRN) -> bool:
    return bool(crn.initial[crn.ports.inputs[crn.ports.inputs != NO_RAIL]].any())


def equations_as_written(crn: CRN) -> dict[str, str]:
    """The file's own equation, for each reaction whose row says something else."""
    return {own.reactions[0]: own.message for own in crn.caveats if own.code == AS_WRITTEN}


def is_mass_action(crn: CRN) -> bool:
    return crn.rate_law == "mass-action" and not np.isnan(crn.rates).any()


def counts_molecules(crn: CRN) -> bool:
    return crn.unit is not None and crn.unit.measure == MOLECULES


def continuous(crn: CRN) -> CRN:
    """The same numbers as concentrations. An ODE solver would run laws for whole molecules backwards."""
    if crn.unit is None or crn.unit.measure != MOLECULES:
        return crn
    return replace(crn, unit=Unit(crn.unit.size, CONTINUOUS))


def unit_size(crn: CRN) -> float:
    """The amount for one unit of a value. Without declared ports, the values are the amounts themselves."""
    return crn.unit.size if crn.unit and crn.declared_ports else 1.0


def rate_orders(crn: CRN) -> Floats:
    """For each rate constant, the power of a concentration that it is multiplied by."""
    return np.asarray(crn.reactants.sum(axis=1) * (crn.rate_law == "mass-action"))


def _typical_rates(crn: CRN) -> Floats:
    amount, speed = typical_scales(crn.unit)
    return speed * amount ** (1 - rate_orders(crn))


def input_encoding(crn: CRN) -> tuple[Floats, Floats]:
    """The scale, in the CRN's unit, and the offset of each input."""
    scales, offsets = scales_and_offsets(crn.interface.input_encodings, len(crn.ports.inputs))
    return scales * unit_size(crn), offsets


def output_encoding(crn: CRN) -> tuple[Floats, Floats]:
    scales, offsets = scales_and_offsets(crn.interface.output_encodings, len(crn.ports.outputs))
    return scales * unit_size(crn), offsets


def on_rails(crn: CRN, rows: Floats) -> Floats:
    """From rows of the user's inputs to the differences of their rails."""
    if crn.unit is None and not crn.interface.input_encodings:
        return rows
    scales, offsets = input_encoding(crn)
    return (rows - offsets) * scales


def off_rails(crn: CRN, differences: Floats) -> Floats:
    """From the differences of the output rails to the user's outputs."""
    if crn.unit is None and not crn.interface.output_encodings:
        return differences
    scales, offsets = output_encoding(crn)
    return differences / scales + offsets


def output_values(crn: CRN, states: Floats) -> Floats:
    """The user's outputs in one state or in rows of states."""
    return off_rails(crn, rail_values(states, crn.ports.outputs))


def rail_values(states: Floats, rails: Ints) -> Floats:
    """The differences of pairs of rails, in one state or in rows of states."""
    negative = np.where(rails[:, 1] == NO_RAIL, 0.0, states[..., rails[:, 1]])
    return np.asarray(states[..., rails[:, 0]] - negative)
