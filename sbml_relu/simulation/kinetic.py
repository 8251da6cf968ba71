"""A model in a kinetic engine, and runs of it that any worker can carry out."""

import logging
import threading
import uuid
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np

from sbml_relu.choices import DEFAULT_MOLECULES, KINETIC_ENGINES
from sbml_relu.converters.sbml_writer import sbml_text, species_ids
from sbml_relu.core.crn import CRN, continuous, counts_molecules
from sbml_relu.core.sparse import Floats
from sbml_relu.errors import InputError, NotSettledError, require_choice, worded
from sbml_relu.simulation.engines import Simulator, SimulatorError
from sbml_relu.simulation.settling import DECADES, come_to_rest, near_end, settle
from sbml_relu.theory.proof import obstacles

# The last few molecules of a high-order reaction take far longer than any continuous run.
_STOCHASTIC_DECADES: Floats = np.logspace(-3, 299, 303)
_NOT_SIMULABLE = ("no-rate-law", "missing-value", "invalid-model", "unsupported-package")
_log = logging.getLogger(__name__)
_loaded = threading.local()


@dataclass(frozen=True)
class _Engine:
    """A stochastic engine counts molecules, and draws events where the others draw rate constants."""

    load: Callable[["Experiment"], Simulator]
    stochastic: bool = False


def _roadrunner(experiment: "Experiment") -> Simulator:
    from sbml_relu.simulation.engines.roadrunner import RoadRunner

    return RoadRunner(experiment.crn, experiment.text, species_ids(experiment.crn))


def _copasi(experiment: "Experiment") -> Simulator:
    from sbml_relu.simulation.engines.copasi import Copasi

    return Copasi(experiment.crn, experiment.text, species_ids(experiment.crn))


def _gillespie(experiment: "Experiment") -> Simulator:
    from sbml_relu.simulation.engines.gillespie import Gillespie

    return Gillespie(experiment.crn, experiment.molecules)


_ENGINES = {
    "roadrunner": _Engine(_roadrunner),
    "copasi": _Engine(_copasi),
    "gillespie": _Engine(_gillespie, stochastic=True),
}


def stochastic(engine: str) -> bool:
    require_choice("kinetic engine", engine, KINETIC_ENGINES)
    return _ENGINES[engine].stochastic


def as_simulated(crn: CRN, engine: str) -> CRN:
    """The CRN that this engine runs. Without randomness, molecules are taken as continuous."""
    if stochastic(engine) or not counts_molecules(crn):
        return crn
    _log.warning(
        worded(
            f"The model counts molecules, and {engine} takes them as continuous. "
            f"--engine gillespie counts them."
        )
    )
    return continuous(crn)


@dataclass(frozen=True, eq=False)
class Run:
    """One row of inputs, with other values for some parameters and a seed for a stochastic engine."""

    row: Floats
    parameters: Mapping[str, float] = field(default_factory=dict)
    seed: int = 0
    label: str = ""
    end: tuple[float, Floats] | None = None


@dataclass(frozen=True, eq=False)
class Experiment:
    """Can be sent to other processes. Each thread that uses it loads the model once."""

    crn: CRN
    engine: str
    molecules: float = DEFAULT_MOLECULES
    text: str = ""
    key: str = field(default_factory=lambda: uuid.uuid4().hex)

    def __post_init__(self) -> None:
        object.__setattr__(self, "crn", as_simulated(self.crn, self.engine))
        if not 1 <= self.molecules < np.inf:
            raise InputError(f"Cannot count {self.molecules} molecules per unit. Give --molecules 1 or more.")
        if unfit := [finding for finding in self.crn.caveats if finding.code in _NOT_SIMULABLE]:
            raise InputError(f"The model cannot be simulated. {unfit[0].message} Correct or complete it.")
        if not self.crn.species:
            raise InputError(
                "The model has no species, so there is nothing to follow. Give a reaction network."
            )
        if not self.text and not stochastic(self.engine):
            object.__setattr__(self, "text", sbml_text(self.crn))

    def end(self, run: Run) -> tuple[float, Floats]:
        """The time by which the run has settled, and its state then."""
        simulator, start = self._simulator(run), self.crn.start(run.row)[0]
        try:
            if at_rest := getattr(simulator, "at_rest", None):
                states = simulator.states(start, run.parameters, _STOCHASTIC_DECADES)
                return come_to_rest(states, _STOCHASTIC_DECADES, at_rest)
            return settle(self.crn, run.row, simulator.states(start, run.parameters, DECADES))
        except NotSettledError as error:
            raise NotSettledError(f"{run.label}{error.args[0]}") from error

    def course(self, run: Run, times: Floats) -> Floats:
        """The state at each of these times, of which the first is 0.

        A run is not followed past its end: simulators break down once only rounding errors are left to react.
        """
        states = [self.crn.start(run.row)[0]]
        wanted = times[1 : np.searchsorted(times, run.end[0]) + 1] if run.end else times[1:]
        cause = None
        try:
            states.extend(self._simulator(run).states(states[0], run.parameters, wanted))
        except SimulatorError as error:
            cause = str(error)
        if run.end:
            near = near_end(self.crn, run.row, np.array(states), run.end[1])
            # A spent reactant may dip below 0 and run away. A proved model stays where it had arrived.
            if not obstacles(self.crn) and near[1:].any():
                del states[np.flatnonzero(near)[-1] + 1 :]
            cause = None if near[len(states) - 1] else cause or "it does not repeat its own end state."
        if cause:
            raise NotSettledError(
                f"{self.engine} stopped before time {times[-1]:g}: {cause} Give a --duration."
            )
        return np.array(states + states[-1:] * (len(times) - len(states)))

    def _simulator(self, run: Run) -> Simulator:
        if getattr(_loaded, "key", None) != self.key:
            _loaded.simulator, _loaded.key = _ENGINES[self.engine].load(self), self.key
        _loaded.simulator.seed = run.seed
        simulator: Simulator = _loaded.simulator
        return simulator
