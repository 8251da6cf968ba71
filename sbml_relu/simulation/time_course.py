"""Time courses, and how soon they give the answer."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, TextIO

import numpy as np

from sbml_relu.core.crn import CRN, NO_RAIL, counts_molecules, output_encoding, output_values
from sbml_relu.core.sparse import Bools, Floats
from sbml_relu.simulation.kinetic import stochastic
from sbml_relu.support.durations import spoken_time
from sbml_relu.support.files import PathLike
from sbml_relu.support.notebook import preformatted
from sbml_relu.support.text import aligned, and_more, listed, one_line
from sbml_relu.tables import write_csv

if TYPE_CHECKING:
    import pandas
    from matplotlib.figure import Figure

_OUTPUTS_SHOWN = 20


@dataclass(frozen=True, eq=False, repr=False)
class TimeCourse:
    """One or more runs of a model through time. Print it for the times to the answer.

    Attributes
    ----------
    crn : CRN
        What was simulated.
    times : ndarray
        From 0, then rising by a constant factor. In seconds if the model has a unit.
    states : ndarray
        The concentrations, as runs x times x species.
    equilibrium : ndarray or None
        The exact end of each output, where the model is proved to have one.
    settled : bool or None
        None when a duration was given, and so settling was not examined.
    engine : str
        The simulator.
    input : ndarray or None
        The input that the runs started from.
    input_origin : str
        Where that came from, in a few words.
    """

    crn: CRN
    times: Floats
    states: Floats
    equilibrium: Floats | None
    settled: bool | None
    engine: str
    input: Floats | None = None
    input_origin: str = ""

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
        that ends where it began.

        Parameters
        ----------
        share : float
            Of the way, such as 0.99.

        Returns
        -------
        ndarray
            NaN where the course does not get there.
        """
        if self.ends is None:
            return np.full(self.outputs.shape[2], np.nan)
        away = np.abs(self.outputs - self.ends)
        farthest = away.max(axis=1, keepdims=True)
        way = np.where(away[:, :1] > 1e-6 * farthest, away[:, :1], farthest)
        rails = self.states[:, :, self.crn.ports.outputs[:, 0]] / output_encoding(self.crn)[0]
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

    def to_pandas(self, rails: bool = False) -> "pandas.DataFrame":
        """The course, with a row for each time of each run.

        Parameters
        ----------
        rails : bool
            Include both rails of each output.

        Returns
        -------
        DataFrame
        """
        import pandas

        header, rows = course_table(self, rails)
        return pandas.DataFrame(rows, columns=header)

    def write_csv(self, stream: TextIO, rails: bool = False) -> None:
        """Write the table of `to_pandas` as CSV.

        Parameters
        ----------
        stream : text file
            Where to write.
        rails : bool
            Include both rails of each output.
        """
        header, rows = course_table(self, rails)
        write_csv(stream, header, rows.tolist())

    def plot(self, path: PathLike | None = None, rails: bool = False) -> "Figure":
        """The outputs against log time, each with its equilibrium.

        Parameters
        ----------
        path : path, optional
            A `.png`, `.svg` or `.pdf` file in which to save the picture as well.
        rails : bool
            Add a panel with both rails of each output.

        Returns
        -------
        matplotlib.figure.Figure
        """
        from sbml_relu.display.time_course_plot import plot_course

        return plot_course(self, path, rails, stochastic(self.engine))

    def __str__(self) -> str:
        return course_text(self)

    def _repr_html_(self) -> str:
        return preformatted(str(self))

    def __repr__(self) -> str:
        return f"<TimeCourse: {len(self.states)} run(s) to time {self.times[-1]:g}, from {self.engine}>"


def course_text(course: TimeCourse) -> str:
    def moment(time: float) -> str:
        return "-" if np.isnan(time) else spoken_time(time, course.crn.unit is not None)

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
    until = f"{state} time {moment(course.times[-1])}"
    if course.settled and course.crn.unit and course.equilibrium is None:
        # Without a proof, the last time is only the long wait that rules out a slow reaction.
        until = "settled"
    lines = [f"{len(ends)} run(s) in {course.engine}, {until}"]
    if course.input is not None and course.crn.declared_ports:
        named = [
            f"{name} = {value:.7g}"
            for name, value in zip(course.crn.interface.inputs, course.input, strict=True)
        ]
        lines.append(f"Input ({one_line(course.input_origin)}): {listed(named)}")
    lines += aligned([list(columns), *list(zip(*columns.values(), strict=True))[:_OUTPUTS_SHOWN]])
    lines += and_more(len(names), _OUTPUTS_SHOWN, "  ", "; -o writes them all").splitlines()
    if stochastic(course.engine) and course.equilibrium is not None and not counts_molecules(course.crn):
        lines.append(f"Distance from the continuous answer: {np.abs(ends - course.equilibrium).max():.3g}")
    if decision := course.decision:
        since = (
            "not reached in this time"
            if np.isnan(decision[1])
            else f"unchanged from time {moment(decision[1])}"
        )
        lines.append(f"Class: {one_line(decision[0])}, {since}")
    return "\n".join(lines)


def course_table(course: TimeCourse, rails: bool) -> tuple[list[str], Floats]:
    runs, points = course.states.shape[:2]
    shown = [rail for rail in course.crn.ports.outputs.ravel() if rail != NO_RAIL]
    shown = shown if rails and course.crn.declared_ports else []
    header = ["time", *course.crn.interface.outputs, *(course.crn.species[rail] for rail in shown), "run"]
    columns = [np.tile(course.times, runs), *course.outputs.reshape(runs * points, -1).T]
    columns += [
        *(course.states[:, :, rail].ravel() for rail in shown),
        np.repeat(np.arange(runs) + 1, points),
    ]
    width = len(header) - (runs == 1)
    return header[:width], np.column_stack(columns[:width])
