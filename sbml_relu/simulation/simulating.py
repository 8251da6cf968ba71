"""Following a model through time."""

import logging
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sbml_relu.choices import DEFAULT_MOLECULES
from sbml_relu.converters.loading import Model, as_crn
from sbml_relu.converters.rate_constants import expose_rate_constants, scattered
from sbml_relu.converters.sbml_writer import sbml_text
from sbml_relu.core.crn import CRN, has_stored_input, is_mass_action
from sbml_relu.core.encoding import typical_scales
from sbml_relu.core.interface import one_row
from sbml_relu.core.sparse import Floats
from sbml_relu.errors import InputError, NotSettledError
from sbml_relu.simulation.inputs import chosen_row, input_rows
from sbml_relu.simulation.kinetic import Experiment, Run, as_simulated, stochastic
from sbml_relu.simulation.parallel import map_runs
from sbml_relu.simulation.time_course import TimeCourse
from sbml_relu.support import limits
from sbml_relu.support.durations import parse_duration, spoken_time
from sbml_relu.theory.exact import exact_outputs
from sbml_relu.theory.proof import obstacles

_log = logging.getLogger(__name__)
_POINTS_PER_DECADE = 24
_FIRST_DECADE, _FEWEST_DECADES = -6, 6
_DURATION_IF_UNSETTLED = 100.0
_RANDOM_DECADES = 4
_MOST_RUNS = 1000


def simulate(
    model: Model,
    input: ArrayLike | None = None,
    engine: str = "roadrunner",
    *,
    duration: float | str | None = None,
    inputs: Any = None,
    row: int | str | None = None,
    rate_law: str | None = None,
    rates: ArrayLike | None = None,
    runs: int = 1,
    seed: int | None = None,
    molecules: float = DEFAULT_MOLECULES,
    jobs: int | None = 1,
    executor: Executor | None = None,
    progress: bool = False,
) -> TimeCourse:
    """Follow a model through time, until it has settled.

    Parameters
    ----------
    model : path or CRN
        The model, in any format that `load` reads.
    input : array_like, optional
        The input; for a model without inputs, every initial concentration. By default, the stored one.
    engine : {"roadrunner", "copasi", "gillespie"}
        The simulator.
    duration : float or str, optional
        Stop at this time, settled or not. A model in real units also takes "30min" or "2h".
    inputs : array_like, DataFrame or path, optional
        A table from which to take the input.
    row : int or str, optional
        The row of `inputs`: its number, from 1, or its name.
    rate_law : {"mass-action", "michaelis-menten", "hill"}, optional
        Replaces the model's own laws.
    rates : array_like, optional
        Replaces its rate constants: one, or one per reaction.
    runs : int
        How many runs to overlay. Each draws its rate constants over four decades, or in the gillespie engine
        its reaction events.
    seed : int, optional
        The seed of those draws. With it, a single run draws too.
    molecules, jobs, executor, progress
        As in `run`.

    Returns
    -------
    TimeCourse

    Examples
    --------
    >>> import sbml_relu as sr
    >>> model = sr.onnx2sbml("examples/iris.onnx", "iris.xml").file
    >>> sr.simulate(model, inputs="examples/iris.csv", row=150).decision[0]
    'virginica'
    """
    if not 1 <= runs <= _MOST_RUNS or (seed or 0) < 0:
        raise InputError(f"Give --runs from 1 to {_MOST_RUNS}, and a --seed of 0 or more.")
    crn = as_crn(model)
    if isinstance(duration, str):
        duration = parse_duration(duration, crn.unit is not None)
    if duration is not None and not 1e-30 <= duration <= limits.SIMULATED_TIME:
        raise InputError(
            f"Cannot simulate for {duration:g}. Give a positive --duration up to {limits.SIMULATED_TIME:g}."
        )
    values, origin = _input(crn, input, inputs, row)
    if rate_law is not None or rates is not None:
        crn = crn.with_kinetics(rate_law, rates)
    crn = as_simulated(crn, engine)
    experiment, settings = _runs(crn, engine, molecules, values, runs, seed)
    proved, settled = not obstacles(crn), None
    if duration is None:
        try:
            ends = map_runs(experiment.end, settings, jobs, executor, progress)
        except NotSettledError as error:
            if proved:
                raise
            duration, settled = _DURATION_IF_UNSETTLED / typical_scales(crn.unit)[1], False
            _log.warning(
                f"{error} The course shown ends at time {spoken_time(duration, crn.unit is not None)}."
            )
        else:
            duration, settled = max(time for time, _ in ends), True
            if stochastic(engine):
                # A stochastic run takes another path when it is sampled at other times.
                duration *= 100
            else:
                settings = [replace(run, end=end) for run, end in zip(settings, ends, strict=True)]
    # A model that keeps moving needs more points to show what it does.
    times = _times(duration, _POINTS_PER_DECADE * (1 if settled or proved else 8))
    states = np.array(map_runs(partial(experiment.course, times=times), settings, jobs, executor, progress))
    equilibrium = exact_outputs(crn, values[None])[0] if proved else None
    return TimeCourse(crn, times, states, equilibrium, settled, engine, values, origin)


def _input(crn: CRN, input: ArrayLike | None, inputs: Any, row: int | str | None) -> tuple[Floats, str]:
    """The checked input, and where it comes from."""
    if inputs is not None and input is None:
        return chosen_row(crn, inputs, row)
    if inputs is not None or row is not None:
        raise InputError("Give either --input, or a table as --inputs with a --row of it.")
    if input is not None:
        return input_rows(crn, one_row(input))[0], "as given"
    if not crn.declared_ports:
        return crn.interface.checked_rows(crn.initial)[0], "as stored in the model"
    empty = not has_stored_input(crn) and len(crn.ports.inputs)
    origin = (
        "no input was given or stored, so the input rails are empty" if empty else "as stored in the model"
    )
    return input_rows(crn, crn.stored_input)[0], origin


def _runs(
    crn: CRN, engine: str, molecules: float, values: Floats, runs: int, seed: int | None
) -> tuple[Experiment, list[Run]]:
    seeds = range(seed or 0, (seed or 0) + runs)
    if stochastic(engine):
        if not is_mass_action(crn):
            raise InputError(
                f"The {engine} engine gives time courses for mass action only. "
                "Use --engine roadrunner, or --rate-law mass-action."
            )
        return Experiment(crn, engine, molecules), [Run(values, seed=own) for own in seeds]
    if runs == 1 and seed is None:
        return Experiment(crn, engine), [Run(values)]
    text, constants = expose_rate_constants(sbml_text(crn))
    return Experiment(crn, engine, text=text), [
        Run(values, scattered(constants, own, _RANDOM_DECADES)) for own in seeds
    ]


def _times(duration: float, per_decade: int) -> Floats:
    last = np.log10(duration)
    first = min(_FIRST_DECADE, last - _FEWEST_DECADES)
    return np.concatenate(
        [[0], np.logspace(first, last, round((last - first) * per_decade) + 1)[:-1], [duration]]
    )
