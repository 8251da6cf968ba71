"""A time course as a picture."""

from typing import Any, Protocol

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from sbml_relu.core.crn import CRN, NO_RAIL
from sbml_relu.core.encoding import NANOMOLAR
from sbml_relu.core.sparse import Floats
from sbml_relu.display.style import COLOURS, Picture, label, saved
from sbml_relu.support.durations import spoken_time
from sbml_relu.support.files import PathLike

_VISIBLE_CHANGE = 0.003
_REAL_TIMES = (*10.0 ** np.arange(-6, 2), 60, 600, *3600 * 10.0 ** np.arange(12))


class Course(Protocol):
    """What the picture reads of a time course."""

    @property
    def crn(self) -> CRN: ...
    @property
    def times(self) -> Floats: ...
    @property
    def states(self) -> Floats: ...
    @property
    def outputs(self) -> Floats: ...
    @property
    def equilibrium(self) -> Floats | None: ...
    @property
    def settled(self) -> bool | None: ...
    @property
    def decision(self) -> tuple[str, float] | None: ...
    def time_to_reach(self, share: float) -> Floats: ...


def plot_course(course: Course, path: PathLike | None, rails: bool, stochastic: bool) -> Figure:
    crn, outputs = course.crn, course.outputs
    rails = rails and crn.declared_ports is not None
    figure = Picture(figsize=(7.2, 6 if rails else 3.9), layout="constrained")
    panels = figure.subplots(1 + rails, sharex=True, squeeze=False)[:, 0]
    # There are only so many colours that can be told apart: the outputs that move most get them.
    shown = np.sort(np.argsort(-np.ptp(outputs, axis=(0, 1)), kind="stable")[: len(COLOURS)])
    handles = []
    amount = (
        "concentration"
        if crn.unit is None
        else "concentration (nM)"
        if crn.unit.measure == NANOMOLAR
        else "molecules"
    )
    for output, colour in zip(shown, COLOURS, strict=False):
        many = len(outputs) > 1
        line: dict[str, Any] = {
            "color": colour,
            "linewidth": 0.9 if many else 1.8,
            "alpha": 0.55 if many else 1,
        }
        line["drawstyle"] = "steps-post" if stochastic else "default"
        panels[0].plot(course.times[1:], outputs[:, 1:, output].T, **line)
        handles.append(
            Line2D([], [], color=colour, linewidth=1.8, label=label(crn.interface.outputs[output]))
        )
        if course.equilibrium is not None:
            level = course.equilibrium[output]
            panels[0].axhline(level, color=colour, linewidth=0.7, linestyle=(0, (1, 3)), zorder=1)
            panels[0].plot(
                1, level, "<", color=colour, transform=panels[0].get_yaxis_transform(), clip_on=False
            )
        for rail, dashes in zip(crn.ports.outputs[output] if rails else (), ("-", "--"), strict=False):
            if rail != NO_RAIL:
                panels[1].plot(course.times[1:], course.states[:, 1:, rail].T, linestyle=dashes, **line)
    if course.equilibrium is not None:
        handles.append(Line2D([], [], color="0.3", marker="<", linestyle=":", label="exact equilibrium"))
    handles += _mark_times(panels[0], course)
    if rails:
        keys = [Line2D([], [], color="0.3", linestyle=dashes) for dashes in ("-", "--")]
        _legend(panels[1], keys, ["positive rail", "negative rail"])
        panels[1].set_ylabel(amount)
    _legend(panels[0], handles, [str(handle.get_label()) for handle in handles])
    panels[0].set_ylabel("output" if crn.declared_ports else amount)
    panels[0].set_title(_title(course, len(shown), stochastic), loc="left", fontsize=10)
    panels[-1].set(xlabel="time", xscale="linear" if course.settled is False else "log", xlim=_span(course))
    if crn.unit:
        _label_in_real_time(panels[-1])
    for panel in panels:
        panel.spines[["top", "right"]].set_visible(False)
    return saved(figure, path)


def _label_in_real_time(panel: Any) -> None:
    start, stop = panel.get_xlim()
    ticks = [tick for tick in _REAL_TIMES if start <= tick <= stop]
    if panel.get_xscale() == "log" and len(ticks) > 1:
        panel.set_xticks(ticks[:: -(-len(ticks) // 8)])
        panel.minorticks_off()
    panel.xaxis.set_major_formatter(lambda time, _: spoken_time(time, True))


def _legend(panel: Any, handles: list[Line2D], labels: list[str]) -> None:
    panel.legend(handles, labels, loc="upper left", bbox_to_anchor=(1.02, 1), frameon=False, fontsize=8.5)


def _mark_times(panel: Any, course: Course) -> list[Line2D]:
    marks = [
        (course.time_to_reach(share).max(), f"{share:.0%} reached", dashes)
        for share, dashes in ((0.9, "--"), (0.99, "-."))
    ]
    if course.decision:
        marks.insert(0, (course.decision[1], "class decided", "-"))
    return [
        panel.axvline(
            time,
            color="0.65",
            linewidth=0.8,
            linestyle=dashes,
            zorder=0,
            label=f"{text}: t = {spoken_time(time, course.crn.unit is not None)}",
        )
        for time, text, dashes in marks
        if time > 0
    ]


def _title(course: Course, shown: int, stochastic: bool) -> str:
    runs, _, outputs = course.outputs.shape
    parts = [
        label(course.crn.interface.title, 40),
        f"class {label(course.decision[0])}" if course.decision else "",
        f"{runs} {'stochastic runs' if stochastic else 'runs at random rates'}" if runs > 1 else "",
        f"the {shown} of {outputs:,} that move most" if shown < outputs else "",
        "not settled" if course.settled is False else "",
    ]
    return ", ".join(filter(None, parts))


def _span(course: Course) -> tuple[float, float]:
    """From shortly before anything visibly moves until a while after everything has stopped."""
    times, outputs = course.times, course.outputs
    if course.settled is False:
        return 0, times[-1]
    visible = _VISIBLE_CHANGE * np.ptp(outputs, axis=1).max()
    begun, unfinished = (
        times[np.abs(outputs - outputs[:, [end]]).max(axis=(0, 2)) > visible] for end in (0, -1)
    )
    if not len(begun) or not len(unfinished):
        return times[1], times[-1]
    return max(times[1], begun[0] / 3), min(times[-1], max(unfinished[-1], begun[0]) * 30)
