"""How the user's values become amounts of species: a scale and an offset for each, and one unit for all."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sbml_relu.core.sparse import Floats
from sbml_relu.errors import InputError

NANOMOLAR, MOLECULES, CONTINUOUS = "nM", "molecules", "molecules, taken as continuous"
_NANOMOLAR_PER = {
    "fM": 1e-6,
    "pM": 1e-3,
    "nM": 1.0,
    "uM": 1e3,
    "\u00b5M": 1e3,
    "\u03bcM": 1e3,
    "mM": 1e6,
    "M": 1e9,
}
_AMOUNT = re.compile(r"\s*((?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,3})?)\s*(\w+)\s*")
_SIZES = {NANOMOLAR: (1e-9, 1e9), MOLECULES: (1.0, 1e12), CONTINUOUS: (1.0, 1e12)}


@dataclass(frozen=True)
class Encoding:
    """The rails of a value differ by `(value - offset) * scale`, as when a sample is diluted.

    Parameters
    ----------
    scale : float
        What the rails hold for each unit of the value. Positive.
    offset : float
        The value at which the rails are empty. An input with an offset and a single rail takes lower values
        too, and counts them as the offset.
    """

    scale: float = 1.0
    offset: float = 0.0

    def __post_init__(self) -> None:
        if not (0 < self.scale < np.inf and np.isfinite(self.offset)):
            raise InputError(
                f"A value cannot have the scale {self.scale:g} and the offset {self.offset:g}. "
                "Give a positive scale, and a finite offset."
            )


def scales_and_offsets(encodings: Sequence[Encoding], count: int) -> tuple[Floats, Floats]:
    """No encodings mean that every value goes on its rails as it is."""
    if not encodings:
        return np.ones(count), np.zeros(count)
    return np.array([own.scale for own in encodings], float), np.array(
        [own.offset for own in encodings], float
    )


@dataclass(frozen=True)
class Unit:
    """One unit on the rails is `size` of the `measure`. Time is in seconds."""

    size: float
    measure: str

    def __post_init__(self) -> None:
        least, most = _SIZES[self.measure]
        if not least <= self.size <= most:
            raise InputError(f"Cannot work with a unit of {self}. Give {least:g} to {most:g} {self.measure}.")

    def __str__(self) -> str:
        return f"{self.size:.15g} {self.measure}"


def parse_unit(text: str) -> Unit:
    """A concentration such as 10nM or 0.5 uM, or a count such as 1000molecules."""
    match = _AMOUNT.fullmatch(text) if isinstance(text, str) else None
    if match and match[2].lower() in ("molecule", MOLECULES):
        return Unit(float(match[1]), MOLECULES)
    if match and match[2] in _NANOMOLAR_PER:
        return Unit(float(f"{float(match[1]) * _NANOMOLAR_PER[match[2]]:.15g}"), NANOMOLAR)
    raise InputError(
        f"Cannot read {text!r} as a unit. Write a positive number and one of fM, pM, nM, uM, mM, M or "
        "molecules, such as 10nM or 1000molecules."
    )


def typical_scales(unit: Unit | None) -> tuple[float, float]:
    """An amount, and the rate per second at which a molecule reacts with partners at that amount.

    Strand displacement reaches 1e6 /M/s (Zhang and Winfree, JACS 2009). These are a tenth of it, at 100 nM.
    """
    if unit is None:
        return 1.0, 1.0
    return (100.0, 0.01) if unit.measure == NANOMOLAR else (unit.size, 1.0)


def whole_molecules(amounts: Floats) -> Floats:
    return np.floor(amounts + 0.5)
