"""Linear pieces applied to the elements of a signal, with one ReLU unit for each kink."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sbml_relu.converters.onnx_reader.symbolic.extrema import FAR
from sbml_relu.converters.onnx_reader.symbolic.fitting import Fit
from sbml_relu.converters.onnx_reader.symbolic.pieces import Pieces
from sbml_relu.converters.onnx_reader.symbolic.reach import Reach
from sbml_relu.converters.onnx_reader.symbolic.signal import Signal
from sbml_relu.core.sparse import Floats, Ints


def bent(
    x: Signal,
    functions: Sequence[Pieces],
    which: Ints,
    low: Floats | float = -np.inf,
    high: Floats | float = np.inf,
) -> Signal:
    """`functions[which[i]]` of stored element i. Kinks that it cannot reach take no unit."""
    kinks, slopes, intercepts = _tables(x, functions, which)
    below, above = kinks <= np.reshape(low, (-1, 1)), kinks >= np.reshape(high, (-1, 1))
    changes = np.where(below | above, 0, np.diff(slopes))
    # The sum starts from the leftmost piece, unless that lies so far out that it would drown the digits of x.
    passed = below | ((kinks < -FAR) & ~above)
    start = np.arange(x.stored), passed.sum(axis=1)
    flat = replace(x, shape=(x.units.batch, x.stored), run=x.stored)
    flat = flat.shared(np.count_nonzero(changes, axis=1) + (slopes[start] != 0))
    total = flat.times(slopes[start]).plus(intercepts[start])
    for kink, change, turned in zip(kinks.T, changes.T, passed.T, strict=True):
        past = flat.plus(-np.where(change, kink, 0)).times(np.where(turned, -1, 1))
        total = total.plus(past.rectified(change != 0).times(change))
    return replace(total, shape=x.shape, run=x.run)


def approximated(x: Signal, fits: Sequence[Fit], which: Ints, reach: Reach) -> Signal:
    """As `bent`, held in linear units whose bounds and error `reach` is told."""
    functions = [fit.pieces for fit in fits]
    low, high, error = reach.of(x.weights, x.offset)
    result = bent(x, functions, which, low, high).held()
    kinks, slopes, intercepts = _tables(x, functions, which)
    edges = np.pad(kinks, [(0, 0), (1, 1)], constant_values=(-np.inf, np.inf))
    starts, ends = edges[:, :-1], edges[:, 1:]
    met = (starts <= high[:, None]) & (ends >= low[:, None]) & (starts < np.inf)
    corners = np.clip([starts, ends], low[:, None], high[:, None])
    heights = np.where(slopes == 0, 0, slopes * corners) + intercepts
    lowest = heights.min(axis=(0, 2), where=met, initial=np.inf)
    highest = heights.max(axis=(0, 2), where=met, initial=-np.inf)
    # The graph's own argument lies within `error` of ours, which the pieces multiply by their slope at most.
    near = (starts <= (high + error)[:, None]) & (ends >= (low - error)[:, None])
    carried = np.abs(slopes).max(axis=1, where=near, initial=0) * error
    spans = np.array([_span(pieces) for pieces in functions])[which]
    own = np.array([fit.error for fit in fits])[which]
    reach.declare(result.weights.indices, np.array([lowest, highest, np.fmin(carried, spans) + own]))
    return result


def _span(pieces: Pieces) -> float:
    """The difference between the highest value and the lowest."""
    return np.inf if pieces.slopes[[0, -1]].any() else float(np.ptp(pieces(np.append(pieces.kinks, 0))))


def _tables(x: Signal, functions: Sequence[Pieces], which: Ints) -> tuple[Floats, Floats, Floats]:
    """Kinks, slopes and intercepts, with a row for each element. Short rows end in kinks at infinity."""
    most = max(len(pieces.kinks) for pieces in functions)
    x.units.require_weights(most * x.stored)
    kinks = np.full((len(functions), most), np.inf)
    lines = np.empty((2, len(functions), most + 1))
    for row, pieces in enumerate(functions):
        kinks[row, : len(pieces.kinks)] = pieces.kinks
        lines[:, row] = np.array([pieces.slopes, pieces.intercepts]).take(
            range(most + 1), axis=1, mode="clip"
        )
    return kinks[which], lines[0, which], lines[1, which]
