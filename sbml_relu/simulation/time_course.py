"""Time courses, and how soon they give the answer."""

import logging
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, TextIO

import numpy as np
from numpy.typing import ArrayLike

from sbml_relu.choices import DEFAULT_MOLECULES
from sbml_relu.converters.loading import Model, as_crn
from sbml_relu.converters.rate_constants import expose_rate_constants, scattered
from sbml_relu.converters.sbml_writer import sbml_text
from sbml_relu.core.crn import CRN, NO_RAIL, output_values
from sbml_relu.core.sparse import Bools, Floats
from sbml_relu.errors import InputError, NotSettledError
from sbml_relu.simulation.inputs import input_rows
from sbml_relu.simulation.kinetic import Experiment, Run, stochastic
from sbml_relu.simulation.parallel import map_runs
from sbml_relu.support import limits
from sbml_relu.support.files import PathLike
from sbml_relu.support.notebook import preformatted
from sbml_relu.support.text import aligned, and_more, one_line
from sbml_relu.tables import write_csv
from sbml_relu.theory.exact import exact_outputs
from sbml_relu.theory.proof import obstacles

if TYPE_CHECKING:
    import pandas
    from matplotlib.figure import Figure

_log = logging.getLogger(__name__)
_POINTS_PER_DECADE = 24
_FIRST_DECADE, _FEWEST_DECADES = -6, 6
_DURATION_IF_UNSETTLED = 100.0
_RANDOM_DECADES = 4
_MOST_RUNS = 1000
_OUTPUTS_SHOWN = 20


@dataclass(frozen=True, eq=False, repr=False)
class TimeCourse:
    """`states` is runs x times x species. `times` starts at 0 and then rises by a constant factor.

    `equilibrium` holds the exact end of each output, where the model is proved to have one.
    `settled` is None when a duration was given, and so settling was not examined.
    """

    crn: CRN
    times: Floats
    states: Floats
    equilibrium: Floats | None
    settled: bool | None
    engine: str

    @property
    def outputs(self) -> Floats:
        """Runs x times x outputs."""
        return output_values(self.crn, self.states)

    @property
    def ends(self) -> Floats | None:
        """Where each run is known to end, as runs x 1 x outputs."""
        if self.equilibrium is not None and not (stochastic(self.engine) and self.settled):
            return np.broadcast_to(self.equilibrium, self.outputs[:, -1:].shape)
        return self.outputs[:, -1:] if self.settled else None

    def time_to_reach(self, share: float) -> Floats:
        """For each output, the time from which every run stays within `1 - share` of its end.

        Distances count against the way from start to end, or against the largest excursion for an output
        that ends where it began. NaN where the course does not get there.
        """
        if self.ends is None:
            return np.full(self.outputs.shape[2], np.nan)
        away = np.abs(self.outputs - self.ends)
        farthest = away.max(axis=1, keepdims=True)
        way = np.where(away[:, :1] > 1e-6 * farthest, away[:, :1], farthest)
        rails = self.states[:, :, self.crn.ports.outputs[:, 0]]
        noise = 1e-9 * np.abs(self.outputs).max(axis=(0, 1)) + 1e-13 * np.abs(rails).max(axis=(0, 1))
        return self._time_from_which((away <= (1 - share) * way + noise).all(axis=0))

    @property
    def decision(self) -> tuple[str, float] | None:
        """For a classifier: the final class, and the time after which it no longer changes."""
        interface = self.crn.interface
        if not interface.classes or self.ends is None:
            return None
        final = interface.classify(self.ends[0])[0]
        right = np.array([[name == final for name in interface.classify(run)] for run in self.outputs])
        return final, float(self._time_from_which(np.reshape(right.all(axis=0), (-1, 1)))[0])

    def _time_from_which(self, holds: Bools) -> Floats:
        lasting = np.logical_and.accumulate(holds[::-1], axis=0)[::-1]
        return np.where(lasting[-1], self.times[lasting.argmax(axis=0)], np.nan)

    def _table(self, rails: bool) -> tuple[list[str], Floats]:
        runs, points = self.states.shape[:2]
        shown = [rail for rail in self.crn.ports.outputs.ravel() if rail != NO_RAIL]
        shown = shown if rails and self.crn.declared_ports else []
        header = ["time", *self.crn.interface.outputs, *(self.crn.species[rail] for rail in shown), "run"]
        columns = [np.tile(self.times, runs), *self.outputs.reshape(runs * points, -1).T]
        columns += [
            *(self.states[:, :, rail].ravel() for rail in shown),
            np.repeat(np.arange(runs) + 1, points),
        ]
        width = len(header) - (runs == 1)
        return header[:width], np.column_stack(columns[:width])

    def to_pandas(self, rails: bool = False) -> "pandas.DataFrame":
        import pandas

        header, rows = self._table(rails)
        return pandas.DataFrame(rows, columns=header)

    def write_csv(self, stream: TextIO, rails: bool = False) -> None:
        header, rows = self._table(rails)
        write_csv(stream, header, rows.tolist())

    def plot(self, path: PathLike | None = None, rails: bool = False) -> "Figure":
        """The outputs against log time, each with its equilibrium. Saved as well if `path` is given."""
        from sbml_relu.display.time_course_plot import plot_course

        return plot_course(self, path, rails, stochastic(self.engine))

    def __str__(self) -> str:
        return course_text(self)

    def _repr_html_(self) -> str:
        return preformatted(str(self))

    def __repr__(self) -> str:
        return f"<TimeCourse: {len(self.states)} run(s) to time {self.times[-1]:g}, from {self.engine}>"


def simulate(
    model: Model,
    input: ArrayLike | None = None,
    engine: str = "roadrunner",
    *,
    duration: float | None = None,
    rate_law: str | None = None,
    rates: ArrayLike | None = None,
    runs: int = 1,
    seed: int | None = None,
    molecules: float = DEFAULT_MOLECULES,
    jobs: int | None = 1,
    executor: Executor | None = None,
    progress: bool = False,
) -> TimeCourse:
    """A time course from `input` (by default the stored one), until it has settled or for `duration`.

    `rate_law` and `rates` replace the model's own. With a `seed` or several `runs`, each run draws its rate
    constants over four decades; in the gillespie engine it draws its reaction events instead.
    """
    if not 1 <= runs <= _MOST_RUNS or (seed or 0) < 0:
        raise InputError(f"Give --runs from 1 to {_MOST_RUNS}, and a --seed of 0 or more.")
    if duration is not None and not 1e-30 <= duration <= limits.SIMULATED_TIME:
        raise InputError(
            f"Cannot simulate for {duration:g}. Give a positive --duration up to {limits.SIMULATED_TIME:g}."
        )
    crn = as_crn(model)
    if input is None and not crn.declared_ports:
        row = crn.interface.checked_rows(crn.initial)[0]
    else:
        row = input_rows(crn, np.reshape(crn.stored_input if input is None else input, (1, -1)))[0]
    if rate_law is not None or rates is not None:
        crn = crn.with_kinetics(rate_law, rates)
    if stochastic(engine) and (np.isnan(crn.rates).any() or crn.rate_law != "mass-action"):
        raise InputError(
            "The gillespie engine gives time courses for mass action only. "
            "Use --engine roadrunner, or --rate-law mass-action."
        )
    seeds = range(seed or 0, (seed or 0) + runs)
    text, settings = "", [Run(row, seed=own) for own in seeds]
    if not stochastic(engine) and (runs > 1 or seed is not None):
        text, constants = expose_rate_constants(sbml_text(crn))
        settings = [Run(row, scattered(constants, own, _RANDOM_DECADES)) for own in seeds]
    experiment = Experiment(crn, engine, molecules, text)
    proved, settled = not obstacles(crn), None
    if duration is None:
        try:
            ends = map_runs(experiment.end, settings, jobs, executor, progress)
            duration, settled = max(time for time, _ in ends), True
            if stochastic(engine):
                # A stochastic run takes another path when it is sampled at other times.
                duration *= 100
            else:
                settings = [replace(run, end=end) for run, end in zip(settings, ends, strict=True)]
        except NotSettledError as error:
            if proved:
                raise
            _log.warning(f"{error} The course shown ends at time {_DURATION_IF_UNSETTLED:g}.")
            duration, settled = _DURATION_IF_UNSETTLED, False
    last = np.log10(duration)
    first = min(_FIRST_DECADE, last - _FEWEST_DECADES)
    # A model that keeps moving needs more points to show what it does.
    density = _POINTS_PER_DECADE * (1 if settled or proved else 8)
    times = np.concatenate(
        [[0], np.logspace(first, last, round((last - first) * density) + 1)[:-1], [duration]]
    )
    states = np.array(map_runs(partial(experiment.course, times=times), settings, jobs, executor, progress))
    return TimeCourse(
        crn, times, states, exact_outputs(crn, row[None])[0] if proved else None, settled, engine
    )


def course_text(course: TimeCourse) -> str:
    def moment(time: float) -> str:
        return "-" if np.isnan(time) else f"{time:.3g}"

    ends, names = course.outputs[:, -1], course.crn.interface.outputs
    columns = {
        "output": [one_line(name) for name in names],
        "at the end": [f"{value:.7g}" for value in ends[0]],
    }
    if len(ends) > 1:
        columns["spread of runs"] = [f"{value:.2g}" for value in np.ptp(ends, axis=0)]
    if course.equilibrium is not None:
        columns["exact"] = [f"{value:.7g}" for value in course.equilibrium]
    for percent in (90, 99) if course.ends is not None else ():
        columns[f"time to {percent} %"] = [moment(time) for time in course.time_to_reach(percent / 100)]
    state = {True: "settled by", False: "NOT settled; shown to", None: "simulated to"}[course.settled]
    lines = [f"{len(ends)} run(s) in {course.engine}, {state} time {course.times[-1]:g}"]
    lines += aligned([list(columns), *list(zip(*columns.values(), strict=True))[:_OUTPUTS_SHOWN]])
    lines += and_more(len(names), _OUTPUTS_SHOWN, "  ", "; -o writes them all").splitlines()
    if stochastic(course.engine) and course.equilibrium is not None:
        lines.append(f"Distance from the continuous answer: {np.abs(ends - course.equilibrium).max():.3g}")
    if decision := course.decision:
        since = (
            "not reached in this time"
            if np.isnan(decision[1])
            else f"unchanged from time {moment(decision[1])}"
        )
        lines.append(f"Class: {one_line(decision[0])}, {since}")
    return "\n".join(lines)
