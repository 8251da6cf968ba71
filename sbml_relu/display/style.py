"""What all pictures share. None of it touches pyplot or matplotlib's settings."""

import io
import warnings
from pathlib import Path

from matplotlib.figure import Figure

from sbml_relu.errors import InputError
from sbml_relu.support.files import PathLike, replacing
from sbml_relu.support.text import one_line

# The colour-blind-safe palette of Okabe and Ito, and three more.
COLOURS = (
    "#0072B2",
    "#D55E00",
    "#009E73",
    "#CC79A7",
    "#E69F00",
    "#56B4E9",
    "#000000",
    "#882255",
    "#999933",
    "#888888",
)
_SUFFIXES = (".png", ".svg", ".pdf")
_DOTS_PER_INCH = 160


class Picture(Figure):
    """A Figure that shows in a notebook whether or not pyplot has been imported."""

    def _repr_png_(self) -> bytes:
        image = io.BytesIO()
        self.savefig(image, format="png", dpi=110)
        return image.getvalue()


def label(text: str, most: int = 32) -> str:
    """A user's name as short, plain text: matplotlib would read dollar signs as mathematics."""
    text = one_line(text)
    return (text if len(text) <= most else text[: most - 1] + "…").replace("$", r"\$")


def require_picture_name(path: PathLike | None) -> None:
    if path is not None and Path(path).suffix.lower() not in _SUFFIXES:
        raise InputError(
            f"Cannot tell a picture format from the name {path}. End it in {', '.join(_SUFFIXES)}."
        )


def saved(figure: Figure, path: PathLike | None) -> Figure:
    require_picture_name(path)
    if path is not None:
        with replacing(path) as scratch, warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing")
            figure.savefig(scratch, dpi=_DOTS_PER_INCH)
    return figure
