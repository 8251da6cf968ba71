"""What a test of tolerance found, as figures, text and a picture."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from sbml_relu.bench.measuring import SHARES, Bench
from sbml_relu.support.files import PathLike
from sbml_relu.support.notebook import preformatted
from sbml_relu.support.text import aligned, and_more, one_line
from sbml_relu.theory.bench_errors import BenchErrors

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_FACTORS = (0.0, 0.25, 0.5, 1.0, 2.0, 3.0)
_OUTPUTS_SHOWN, _CULPRITS_SHOWN = 5, 3
_AXES = {
    "accuracy": "accuracy (%)",
    "agreement": "tubes with the ideal class (%)",
    "output_error": "output error (root mean square)",
}


@dataclass(frozen=True, eq=False, repr=False)
class Tolerance:
    """What `tolerance` found. Shares run from 0 to 1; errors are root mean squares in the outputs' units.

    Attributes
    ----------
    spread, loss, leak : float
        The sizes of the errors.
    rows, trials, seed : int
        Each row was put in `trials` tubes, with errors drawn from this seed.
    agreement : float or None
        The share of tubes with the ideal model's class. Where the model declares no classes, the largest
        output stands for one. None for a single output that is no score.
    output_error : float
        How far the outputs lie from the ideal ones.
    output_scale : float
        The size of the ideal outputs.
    accuracy, ideal_accuracy : float or None
        With a target of classes: the share that is right, with the errors and without.
    target_error, ideal_target_error : float or None
        With a target of values: the output's distance from it, with the errors and without.
    intervals : dict
        For `accuracy`, `agreement` and `output_error`, the 95 % confidence interval on these rows.
    by_kind : dict
        For each kind of error that is not 0, the same figures with that kind alone. The worst comes first.
    by_output : tuple of dict
        For each output its `name`, its mean `shift` and its `error`.
    species, reactions : tuple of dict
        Up to 20 whose errors matter most, the worst first. Each has an `id`, a `description` and an `effect`:
        how far its error alone moves the winning class's lead, or else the outputs, to first order.
    """

    spread: float
    loss: float
    leak: float
    rows: int
    trials: int
    seed: int
    agreement: float | None
    output_error: float
    output_scale: float
    accuracy: float | None
    ideal_accuracy: float | None
    target_error: float | None
    ideal_target_error: float | None
    intervals: dict[str, tuple[float, float]]
    by_kind: dict[str, dict[str, float]]
    by_output: tuple[dict[str, Any], ...]
    species: tuple[dict[str, Any], ...]
    reactions: tuple[dict[str, Any], ...]
    _bench: Bench = field(kw_only=True)

    def to_dict(self) -> dict[str, Any]:
        """All attributes, as `--json` prints them."""
        return {name: value for name, value in vars(self).items() if name != "_bench"}

    def plot(self, path: PathLike | None = None) -> "Figure":
        """Draw the figures against the size of the errors, all together and each kind alone.

        Parameters
        ----------
        path : path, optional
            A .png, .svg or .pdf file to write.

        Returns
        -------
        matplotlib.figure.Figure
        """
        from sbml_relu.display.style import require_picture_name
        from sbml_relu.display.tolerance_plot import plot_tolerance

        require_picture_name(path)
        given = BenchErrors(self.spread, self.loss, self.leak)
        factors = sorted({min(factor, given.greatest_factor) for factor in _FACTORS})
        curves = {f"{kind} alone": alone for kind, alone in given.kinds.items() if alone != given}
        panels = {
            _AXES[name]: {
                curve: np.array([self._bench.measure(errors.times(x)).figures[name] for x in factors])
                * (100 if name in SHARES else 1)
                for curve, errors in {"all errors": given, **curves}.items()
            }
            for name in dict.fromkeys([next(iter(self.intervals)), "output_error"])
        }
        title = ": ".join(filter(None, [self._bench.interface.title[:40], str(given)]))
        return plot_tolerance(factors, panels, title, path)

    def __str__(self) -> str:
        title = (
            f"{self.rows * self.trials:,} tubes (rows x trials: {self.rows:,} x {self.trials:,}) with "
            f"{BenchErrors(self.spread, self.loss, self.leak)}"
        )
        return "\n".join([title, *_figures(self), *_kinds(self), *_outputs(self), *_culprits(self)])

    def __repr__(self) -> str:
        share = "" if self.agreement is None else f"agreement {100 * self.agreement:.2f} %, "
        return f"<Tolerance: {share}output error {self.output_error:.3g}, {self.rows * self.trials:,} tubes>"

    def _repr_html_(self) -> str:
        return preformatted(str(self))


def _shown(name: str, value: float) -> str:
    return f"{100 * value:.2f} %" if name in SHARES else f"{value:.3g}"


def _figures(found: Tolerance) -> list[str]:
    declared = found._bench.crn.interface.classes
    meanings = {
        "accuracy": f"against {_shown('accuracy', found.ideal_accuracy or 0)} without errors",
        "target_error": f"root mean square, against {found.ideal_target_error or 0:.3g} without errors",
        "agreement": f"of tubes keep the ideal model's {'class' if declared else 'largest output'}",
        "output_error": f"root mean square, where the ideal outputs' is {found.output_scale:.3g}",
    }
    intervals = {
        name: f"[{_shown(name, low)}, {_shown(name, high)}]" for name, (low, high) in found.intervals.items()
    }
    rows = [
        (name.replace("_", " "), _shown(name, value), intervals.get(name, ""), meaning)
        for name, meaning in meanings.items()
        if (value := getattr(found, name)) is not None
    ]
    notes = ["In brackets: 95 % confidence intervals, for these rows."]
    if score := found._bench.score:
        notes += score.notes
    return [*aligned(rows), *(f"  {note}" for note in notes)]


def _kinds(found: Tolerance) -> list[str]:
    rows = [
        (kind, *(f"{name.replace('_', ' ')} {_shown(name, value)}" for name, value in figures.items()))
        for kind, figures in found.by_kind.items()
    ]
    return ["Each kind of error alone, the worst first", *aligned(rows)] if len(rows) > 1 else []


def _outputs(found: Tolerance) -> list[str]:
    if not found.by_kind:
        return []
    worst = sorted(found.by_output, key=lambda output: -output["error"])[:_OUTPUTS_SHOWN]
    rows = [(one_line(y["name"]), f"error {y['error']:.3g}", f"mean shift {y['shift']:+.3g}") for y in worst]
    more = and_more(len(found.by_output), len(rows), "  ")
    return ["Outputs that move most", *aligned(rows), *filter(None, [more])]


def _culprits(found: Tolerance) -> list[str]:
    rows = [
        (culprit["id"], f"{culprit['effect']:.3g}", one_line(culprit["description"]))
        for culprits in (found.species, found.reactions)
        for culprit in culprits[:_CULPRITS_SHOWN]
    ]
    moved = "the winning class's lead" if found._bench.judges_classes else "the outputs"
    title = f"Species and reactions that matter most, and how far each one's error moves {moved}"
    return [title, *aligned(rows)] if rows else []
