"""Few linear pieces that stay within a tolerance of a curved function.

Each piece runs as far as it can inside the band around the function, and so touches both of its edges.
The band is then narrowed as far as that takes no further piece, which spreads the error evenly.
"""

from dataclasses import dataclass

import numpy as np

from sbml_relu.converters.onnx_reader.symbolic.pieces import Pieces, Survey, snapped
from sbml_relu.core.sparse import Floats

MOST_KINKS = 1000
_MOST_SAMPLES = 100 * MOST_KINKS
# The share of the tolerance by which the function may leave the chords between its samples.
_FINENESS = 1e-3
_NARROWINGS = 10


@dataclass(frozen=True)
class Fit:
    """Pieces, and the most by which they differ from the function."""

    pieces: Pieces
    error: float


@dataclass(frozen=True)
class _Asymptote:
    """A line from which the function cannot be told past `start`."""

    slope: float
    intercept: float
    start: float

    def __call__(self, x: Floats) -> Floats:
        return self.slope * x + self.intercept


def fitted(survey: Survey, tolerance: float, low: float = -np.inf, high: float = np.inf) -> Fit | None:
    """None if the function has no value somewhere between the bounds, or takes too many pieces."""
    fine = _FINENESS * tolerance
    left = _asymptote(survey, -1, fine) if low == -np.inf else None
    right = _asymptote(survey, 1, fine) if high == np.inf else None
    low, high = min(left.start, high - 1) if left else low, max(right.start, low + 1) if right else high
    if not np.isfinite([low, high]).all():
        return None
    x = _refined(survey, np.unique(survey.samples.clip(low, high)), fine)
    if x is None:
        return None
    y = survey.at(x)
    if len(x) == 1:
        return Fit(Pieces(np.zeros(0), np.zeros(1), y), 0)
    # Between samples, and on the way out along an asymptote, the function may stray a little further.
    unseen = 2 * fine
    failing, width = 0.0, tolerance - 2 * unseen
    pieces = _threaded(x, y, width, left, right, MOST_KINKS) if width > 0 else None
    if pieces is None:
        return None
    for _ in range(_NARROWINGS):
        middle = (failing + width) / 2
        if narrower := _threaded(x, y, middle, left, right, len(pieces.kinks)):
            pieces, width = narrower, middle
        else:
            failing = middle
    error = float(np.abs(pieces(x) - y).max()) + unseen
    return Fit(pieces, error) if error <= tolerance else None


def _asymptote(survey: Survey, side: int, fine: float) -> _Asymptote | None:
    x = np.sort(side * survey.samples[side * survey.samples > 0]) * side
    y = survey.at(x)
    # A spelling such as log(1 + exp(x)) loses its digits far out, long after it has become straight.
    sound = np.abs(x) < 0.9 * np.abs(x[~np.isfinite(y)]).min(initial=np.inf)
    if not sound.any():
        return None
    x, y = x[sound], y[sound]
    slope = float(snapped((y[-1] - survey.at(x[-1:] / 2)[0]) / (x[-1] / 2)))
    slope = slope if abs(slope * x[-1]) > fine else 0.0
    # Where the slope's share does not yet drown the intercept.
    anchor = max(int(np.count_nonzero(np.abs(slope * x) <= 1e6)) - 1, 0)
    intercept = float(y[anchor] - slope * x[anchor])
    off = np.abs(slope * x + intercept - y) > fine + 1e-14 * np.abs(slope * x)
    start = x[min(np.flatnonzero(off).max(initial=-1) + 1, len(x) - 1)]
    return _Asymptote(slope, intercept, start) if 4 * abs(start) <= min(abs(x[-1]), 1e15) else None


def _refined(survey: Survey, x: Floats, fine: float) -> Floats | None:
    """These arguments and more, until the function keeps to the chords between them."""
    # Samples that only rounding tells apart would give chords of any slope.
    x = x[np.append(True, np.diff(x) > 1e-13 * np.maximum(np.abs(x[1:]), 1e-9)) | (x == x[-1])]
    while len(x) <= _MOST_SAMPLES:
        y = survey.at(x)
        thirds = np.linspace(x[:-1], x[1:], 4)[1:3]
        gaps = np.abs(survey.at(thirds.ravel()).reshape(thirds.shape) - np.linspace(y[:-1], y[1:], 4)[1:3])
        if not (np.isfinite(y).all() and np.isfinite(gaps).all()):
            return None
        coarse = (gaps > fine).any(axis=0)
        if not coarse.any():
            return x
        count, x = len(x), np.union1d(x, thirds[:, coarse])
        if len(x) == count:
            return None
    return None


def _threaded(
    x: Floats, y: Floats, width: float, left: _Asymptote | None, right: _Asymptote | None, most: int
) -> Pieces | None:
    """A path of at most `most` kinks within `width` of the points, from one asymptote to the other."""
    at, height = 0, y[0]
    if left:
        inside = np.cumprod(np.abs(left(x) - y) <= width).sum()
        at = int(np.clip(inside - 1, 0, len(x) - 2))
        height = left(x)[at]
    # The heights at which the path may end: on the asymptote, where that stays in the band for good.
    ends = np.full(len(x), np.nan)
    if right:
        ends = np.where(np.cumprod((np.abs(right(x) - y) <= width)[::-1])[::-1], right(x), np.nan)
    path = [(x[at], height)]
    while at < len(x) - 1 and height != ends[at]:
        if len(path) - (not left) + bool(right) > most:
            return None
        ahead, least, greatest = _open_slopes(x[at:], y[at:] - height, width)
        arriving = (ends[at + 1 : at + 1 + len(ahead)] - height) / ahead
        if len(hits := np.flatnonzero((least <= arriving) & (arriving <= greatest))):
            at += 1 + hits[0]
            height = ends[at]
        else:
            at += len(ahead)
            height += np.clip((y[at] - height) / ahead[-1], least[-1], greatest[-1]) * ahead[-1]
        path.append((x[at], height))
    if right and height != ends[at]:
        path.append((2 * abs(x[at]) + 1, right(2 * abs(x[at]) + 1)))
    corners, heights = np.transpose(path)
    slopes = np.diff(heights) / np.diff(corners)
    lines = np.column_stack([slopes, heights[:-1] - slopes * corners[:-1]])
    before, after = ([(end.slope, end.intercept)] if end else [] for end in (left, right))
    kinks = corners[(not left) : len(corners) - (not right)]
    return Pieces(kinks, *np.transpose([*before, *lines, *after])) if len(kinks) <= most else None


def _open_slopes(x: Floats, y: Floats, width: float) -> tuple[Floats, Floats, Floats]:
    """For the points that a line from (x[0], 0) can pass within the band: how far, and with which slopes."""
    count = 256
    while True:
        ahead, heights = x[1:count] - x[0], y[1:count]
        least = np.maximum.accumulate((heights - width) / ahead)
        greatest = np.minimum.accumulate((heights + width) / ahead)
        passed = int(np.count_nonzero(least <= greatest))
        if passed < len(ahead) or count >= len(x):
            return ahead[:passed], least[:passed], greatest[:passed]
        count *= 4
