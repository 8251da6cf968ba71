"""What a function of one value is like: where it bends, whether it jumps, and whether it is straight between.

The function is sampled at every scale around each place where one of its steps changes its ways, and those
places are found by bisection down to neighbouring floats. So a piecewise-linear function comes out exactly.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from sbml_relu.core.sparse import Floats, Ints

# For an array of arguments: the values, and the quantities at whose zeros a step may bend, jump or curve.
Function: TypeAlias = Callable[[Floats], tuple[Floats, list[Floats]]]

# Just short of the largest float32, which exporters write for "no bound".
FARTHEST = 2.0**127
_SMALLEST = 2.0**-100
_STEPS = np.concatenate(
    [2.0 ** np.arange(-100, -20), 2.0 ** np.arange(-20, 20, 0.25), 2.0 ** np.arange(20, 128)]
)
_AROUND = np.concatenate([-_STEPS[::-1], [0], _STEPS])
_MOST_PLACES = 200
# Relative differences below these are the rounding of one step, and of a whole function.
_ROUNDING = 1e-12
_NOISE = 1e-9


class UnfitFunctionError(Exception):
    """No continuous piecewise-linear function will do. The message says what this one does."""


class JumpError(UnfitFunctionError):
    """The function is not continuous."""


@dataclass(frozen=True)
class Pieces:
    """A continuous function that is `slopes[i] * x + intercepts[i]` between `kinks[i - 1]` and `kinks[i]`."""

    kinks: Floats
    slopes: Floats
    intercepts: Floats

    def __call__(self, x: Floats) -> Floats:
        piece = np.searchsorted(self.kinks, x)
        return np.asarray(self.slopes[piece] * x + self.intercepts[piece])


@dataclass(frozen=True)
class Survey:
    """Arguments that show all of a function's features, and the places where it may bend.

    `slack` sums the jumps that rounding explains, each as a share of its place, or of 1 near zero.
    """

    function: Function
    samples: Floats
    places: Floats
    slack: float

    def at(self, x: Floats) -> Floats:
        return self.function(x)[0]


def snapped(numbers: Floats) -> Floats:
    """Files hold float32 constants, so a result that is one of them but for rounding is that one."""
    short = np.asarray(numbers).astype(np.float32).astype(np.float64)
    return np.where(np.abs(short - numbers) <= _ROUNDING * np.abs(numbers), short, numbers)


def surveyed(function: Function, epsilon: float) -> Survey:
    """Raises UnfitFunctionError for a jump that constants of this precision do not explain."""
    x, changes = _sign_changes(function)
    ends = np.unique([x[changes], x[changes + 1]])
    apart = np.diff(ends) > _ROUNDING * np.maximum(np.abs(ends[1:]), 1e-3)
    places, slack = [], 0.0
    for cluster in np.split(ends, np.flatnonzero(apart) + 1) if len(ends) else []:
        place = 0.0 if cluster[0] <= 0 <= cluster[-1] else float(snapped(np.median(cluster)))
        slack += _rounding_jump(function, place, cluster, epsilon) / max(abs(place), 1)
        places.append(place)
    samples = np.unique(np.add.outer([0, *places], _AROUND).clip(-FARTHEST, FARTHEST))
    return Survey(function, samples, np.array(places), slack)


def _sign_changes(function: Function) -> tuple[Floats, Ints]:
    """Arguments, and the numbers of those after which a sign changes with no float in between."""
    x = _AROUND
    while True:
        signs = np.nan_to_num(np.sign(function(x)[1] or [x]), nan=2)
        changes = np.flatnonzero(np.diff(signs).any(axis=0))
        if len(changes) > 2 * _MOST_PLACES:
            raise UnfitFunctionError("changes its course too often to be followed")
        wide = changes[np.maximum(np.nextafter(x[changes], np.inf), x[changes] + _SMALLEST) < x[changes + 1]]
        if not len(wide):
            return x, changes
        x = np.union1d(x, np.linspace(x[wide], x[wide + 1], 65))


def _rounding_jump(function: Function, place: float, cluster: Floats, epsilon: float) -> float:
    step = 1e-7 * max(abs(place), 1e-3)
    beside, values = np.split(function(np.append(place + step * np.array([-2, -1, 1, 2]), cluster))[0], [4])
    if not np.isfinite(beside).all() or np.isinf(values).any():
        # A pole, or the edge of the function's domain or of what floats can hold.
        return 0
    if np.isnan(values).any():
        raise UnfitFunctionError(f"has no value at {place:.6g}")
    slope = max(abs(beside[1] - beside[0]), abs(beside[3] - beside[2])) / step
    jump = float(np.ptp(values))
    explained = 2 * max(epsilon, _ROUNDING) * (np.abs(values).max() + slope * abs(place))
    if jump > explained + 2 * slope * np.ptp(cluster) + _ROUNDING:
        raise JumpError(f"jumps by {jump:.6g} at {place:.6g}")
    return jump


def exact_pieces(survey: Survey) -> Pieces | None:
    """The function's own pieces, if it is straight between its places."""
    kinks = survey.places
    reach = 2.0**20 * max(np.abs(kinks).max(initial=0), 1)
    # The outer pieces are measured over a long way, but one that leaves the digits of their ends alone.
    corners = np.concatenate([kinks[:1] - reach, kinks, kinks[-1:] + reach] if len(kinks) else [[0, reach]])
    corners = corners.clip(-FARTHEST, FARTHEST)
    heights = survey.at(corners)
    slopes = snapped(np.diff(heights) / np.diff(corners))
    steepest = np.abs(slopes).max()
    slopes[np.abs(slopes) <= _ROUNDING * steepest] = 0
    bends = np.abs(np.diff(slopes)) > _ROUNDING * steepest
    pieces = _joined(kinks[bends], slopes[np.append(True, bends)], float(survey.at(np.zeros(1))[0]))
    x = survey.samples
    values = survey.at(x)
    noise = _NOISE * (np.abs(values) + steepest * np.abs(x)) + _ROUNDING + 2 * survey.slack * (1 + np.abs(x))
    return pieces if np.isfinite(values).all() and (np.abs(pieces(x) - values) <= noise).all() else None


def _joined(kinks: Floats, slopes: Floats, at_zero: float) -> Pieces:
    """Pieces that meet. They are joined from zero outwards, where far kinks cannot drown near ones."""
    steps, middle = np.diff(slopes) * kinks, np.searchsorted(kinks, 0)
    left, right = np.cumsum(steps[:middle][::-1])[::-1], -np.cumsum(steps[middle:])
    return Pieces(kinks, slopes, at_zero + np.concatenate([left, [0], right]))
