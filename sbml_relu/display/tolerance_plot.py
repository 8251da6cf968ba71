"""What errors of growing size do to a model's answers, as a picture."""

from collections.abc import Mapping, Sequence

from matplotlib.figure import Figure

from sbml_relu.core.sparse import Floats
from sbml_relu.display.style import COLOURS, Picture, label, saved
from sbml_relu.support.files import PathLike


def plot_tolerance(
    factors: Sequence[float], panels: Mapping[str, Mapping[str, Floats]], title: str, path: PathLike | None
) -> Figure:
    """Each panel has the same named curves, with a row (estimate, lowest, highest) for each factor."""
    figure = Picture(figsize=(1.8 + 3.6 * len(panels), 3.6), layout="constrained")
    for axes, (quantity, curves) in zip(
        figure.subplots(1, len(panels), squeeze=False)[0], panels.items(), strict=True
    ):
        for (name, points), colour in zip(curves.items(), ("0.1", *COLOURS), strict=False):
            axes.plot(factors, points[:, 0], "o-", color=colour, markersize=3, linewidth=1.5, label=name)
            axes.fill_between(factors, points[:, 1], points[:, 2], color=colour, alpha=0.2, linewidth=0)
        axes.axvline(1, color="0.65", linewidth=0.8, linestyle="--", zorder=0)
        axes.set(xlabel="size of the errors, as a multiple of those given", ylabel=quantity)
        axes.spines[["top", "right"]].set_visible(False)
    axes.legend(loc="upper left", bbox_to_anchor=(1.02, 1), frameon=False, fontsize=8.5)
    figure.suptitle(label(title, 90), x=0.01, horizontalalignment="left", fontsize=10)
    return saved(figure, path)
