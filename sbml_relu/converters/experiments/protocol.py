"""The time course that a ready-to-run file asks for."""

from dataclasses import dataclass

RELATIVE_TOLERANCE, ABSOLUTE_TOLERANCE = 1e-9, 1e-18


@dataclass(frozen=True)
class Protocol:
    """Most of the change is over by `glance`, and all of it by `duration`. Curves are (SBML id, name)."""

    duration: float
    glance: float
    curves: list[tuple[str, str]]
