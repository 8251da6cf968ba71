"""Finding, by simulation, how long the time course in a ready-to-run file must be."""

import logging

import numpy as np

from sbml_relu.converters.experiments.protocol import Protocol
from sbml_relu.converters.sbml_writer import rate_constants, species_ids
from sbml_relu.core.crn import CRN, NO_RAIL, counts_molecules, rail_values
from sbml_relu.core.encoding import typical_scales
from sbml_relu.errors import NotSettledError
from sbml_relu.simulation.kinetic import Experiment, Run
from sbml_relu.simulation.settling import near_end
from sbml_relu.support.text import one_line

_log = logging.getLogger(__name__)
# In typical reaction times: for inputs that settle as 1/t, for a model that is not tried, and for a first
# look.
_FOR_TIES, _UNTRIED, _FIRST_LOOK = 1e6, 1e9, 100.0
# The slowest reactions end as 1/t, so this much longer takes them from 1 % to 0.001 % of their way.
_TAIL = 1000
_MOST_ENTRIES_TO_SIMULATE = 250_000


def protocol_for(crn: CRN, engine: str, plain: bool, nearly_done: float | None) -> Protocol:
    tick = 1 / typical_scales(crn.unit)[1]
    if nearly_done is not None:
        glance, duration = nearly_done, _TAIL * nearly_done
    elif counts_molecules(crn):
        glance, duration = _FIRST_LOOK, _until_the_last_molecule(crn)
    elif crn.products.nnz > _MOST_ENTRIES_TO_SIMULATE:
        glance, duration = _FIRST_LOOK * tick, _UNTRIED * tick
        _log.warning(
            f"The model is too large to try out, so its time course is {duration:g} long. "
            f"Check that it has settled."
        )
    else:
        glance, duration = _simulated(crn, engine, tick)
    ties = _FOR_TIES * tick if crn.declared_ports and not counts_molecules(crn) else 0
    of_species = plain or not crn.declared_ports
    if of_species:
        ids = species_ids(crn, plain)
        outputs = [
            (ids[rail], ids[rail]) for rail in dict.fromkeys(crn.ports.outputs.ravel()) if rail != NO_RAIL
        ]
    else:
        outputs = [(f"y_{j}", one_line(name)) for j, name in enumerate(crn.interface.outputs)]
    return Protocol(
        title=one_line(crn.interface.title),
        glance=min(glance, duration),
        duration=duration,
        any_input=max(duration, ties, _TAIL**2 * (nearly_done or 0)),
        outputs=outputs,
        of_species=of_species,
        stochastic=counts_molecules(crn),
        rate_constants=rate_constants(crn, plain),
    )


def _until_the_last_molecule(crn: CRN) -> float:
    """A reaction that can fire at all does so at its rate constant, or faster."""
    waits = 50 + 2 * len(crn.flow.stages) + 50 * max(map(len, crn.flow.loops), default=0)
    return float(10 ** np.ceil(np.log10(waits / np.nanmin(crn.rates, initial=1.0))))


def _simulated(crn: CRN, engine: str, tick: float) -> tuple[float, float]:
    experiment, run = Experiment(crn, engine), Run(crn.stored_input)
    try:
        settled, end = experiment.end(run)
        times = np.append(0, np.logspace(-2, np.log10(settled), round(np.log10(settled)) + 3))
        states = experiment.course(Run(run.row, end=(settled, end)), times)
    except NotSettledError as error:
        _log.warning(
            f"{error} The file's time course, to time {_FIRST_LOOK * tick:g}, does not reach an end state."
        )
        return _FIRST_LOOK * tick, _FIRST_LOOK * tick
    away = np.abs(rail_values(states - end, crn.ports.outputs)).max(axis=1)
    moving = np.flatnonzero(away > 0.02 * away.max())
    short = ~near_end(crn, run.row, states, end)
    needed = times[min(np.flatnonzero(short).max(initial=0) + 2, len(times) - 1)]
    glance = times[moving[-1] + 1] if len(moving) and away.max() > 1e-9 * np.abs(end).max() else 10 * tick
    return float(glance), float(max(needed, glance))
