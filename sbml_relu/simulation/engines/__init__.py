"""The simulators to which time courses are delegated, behind one small interface."""

from collections.abc import Iterator, Mapping
from typing import Protocol

import numpy as np

from sbml_relu.core.crn import CRN
from sbml_relu.core.sparse import Floats


class SimulatorError(Exception):
    """The simulator gave up on a run."""


class Simulator(Protocol):
    """A model, loaded once."""

    def states(self, start: Floats, parameters: Mapping[str, float], times: Floats) -> Iterator[Floats]:
        """The concentrations at each of these positive times, computed no further than they are taken."""


def may_jump(crn: CRN) -> bool:
    """Whether events, rules or odd laws may keep restarting the integrator, so that no step limit applies."""
    return any(finding.code in ("event", "rule", "unfair-rate-law") for finding in crn.caveats)


def typical_amount(crn: CRN, start: Floats) -> float:
    """The scale for absolute tolerances. In a model from elsewhere, trace species may sit beside water."""
    present = np.abs(start[start != 0])
    largest = float(present.max(initial=0) or 1.0)
    if crn.declared_ports:
        return largest
    return float(np.clip(1e4 * present.min(initial=largest), 1e-12 * largest, largest))
