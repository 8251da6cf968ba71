"""The time course that a ready-to-run file asks for."""

from collections.abc import Mapping
from dataclasses import dataclass

RELATIVE_TOLERANCE, ABSOLUTE_TOLERANCE = 1e-9, 1e-18
MOST_CURVES = 20


@dataclass(frozen=True)
class Protocol:
    """For the stored input, most of the change is over by `glance`, and all of it by `duration`.

    `any_input` is long enough for other inputs too. `outputs` are the (SBML id, name) of what to show: of
    species if `of_species`, or else of parameters. Multiplying all the `rate_constants`, where they are
    known, changes only the pace.
    """

    title: str
    glance: float
    duration: float
    any_input: float
    outputs: list[tuple[str, str]]
    of_species: bool
    stochastic: bool
    rate_constants: Mapping[str, float]
