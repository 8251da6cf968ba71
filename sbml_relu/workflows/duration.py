"""Finding, by simulation, how long the time course in a ready-to-run file must be."""

import logging

import numpy as np

from sbml_relu.converters.experiments.protocol import Protocol
from sbml_relu.converters.sbml_writer import species_ids
from sbml_relu.core.crn import CRN, rail_values
from sbml_relu.errors import NotSettledError
from sbml_relu.simulation.kinetic import Experiment, Run
from sbml_relu.simulation.settling import near_end
from sbml_relu.support.text import one_line

_log = logging.getLogger(__name__)
# Other inputs than the stored one may settle as 1/t, so no course is shorter than this.
_SHORTEST = 1e6
_MOST_ENTRIES_TO_SIMULATE = 250_000
_MOST_CURVES = 20


def protocol_for(crn: CRN, engine: str) -> Protocol:
    names = [one_line(name) for name in crn.interface.outputs]
    ids = [f"y_{j}" for j in range(len(names))] if crn.declared_ports else species_ids(crn)
    curves = list(zip(ids, names, strict=True))[:_MOST_CURVES]
    if crn.products.nnz > _MOST_ENTRIES_TO_SIMULATE:
        _log.warning(
            "The model is too large to try out, so its time course is 1e9 long. Check that it has settled."
        )
        return Protocol(1e9, 100.0, curves)
    experiment, run = Experiment(crn, engine), Run(crn.stored_input)
    try:
        settled, end = experiment.end(run)
        times = np.append(0, np.logspace(-2, np.log10(settled), round(np.log10(settled)) + 3))
        states = experiment.course(Run(run.row, end=(settled, end)), times)
    except NotSettledError as error:
        _log.warning(f"{error} The file's time course, to time 100, does not reach an end state.")
        return Protocol(100.0, 100.0, curves)
    away = np.abs(rail_values(states - end, crn.ports.outputs)).max(axis=1)
    moving = np.flatnonzero(away > 0.02 * away.max())
    short = ~near_end(crn, run.row, states, end)
    needed = times[min(np.flatnonzero(short).max(initial=0) + 2, len(times) - 1)]
    glance = times[moving[-1] + 1] if len(moving) and away.max() > 1e-9 * np.abs(end).max() else 10.0
    return Protocol(float(max(needed, _SHORTEST if crn.declared_ports else 0)), float(glance), curves)
