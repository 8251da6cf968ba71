"""How far the outputs of a matched CRN can be from its network's, over a box of inputs.

Interval arithmetic bounds every value. A unit's error is what comes in through its weights plus what their
rounding adds, and none if the unit is off either way. Intervals are tighter on a small box, so the boxes with
the worst bounds are halved again and again.
"""

from dataclasses import dataclass

import numpy as np

from sbml_relu.compiler.simplify import interval
from sbml_relu.core.network import Network
from sbml_relu.core.sparse import Floats, Ints, Matrix

# Weights times boxes, and values times boxes, that the search may take.
_WORK, _VALUES = 4e7, 4e6
_MOST_BOXES, _ROUNDS = 8192, 32


@dataclass(frozen=True, eq=False)
class MatchedRows:
    """Forms of the lifted network, each `scales` times a form of the network but for the `differences`.

    `weights` are the sizes of the lifted weights, and `differences` have a column for each network value.
    """

    rows: Ints
    weights: Matrix
    partners: Ints
    scales: Floats
    differences: Matrix


def error_bound(network: Network, matched: list[MatchedRows], box: tuple[Floats, Floats]) -> float:
    """The largest error of any output. The last of the `matched` are the outputs."""
    size = network.forms.nnz + sum(step.weights.nnz + step.differences.nnz for step in matched)
    # Each level costs as much as some thousand weights, however small it is.
    rounds = min(_ROUNDS, int(_WORK / (size + 2000 * (len(matched) + len(network.levels)))))
    at_once = max(1, int(min(_WORK / (size + 1), _VALUES / network.forms.shape[1], _MOST_BOXES) / _ROUNDS))
    low, high = (np.array(side, dtype=float)[:, None] for side in box)
    bounds = _bounds(network, matched, low, high)
    influence = abs(network.forms[:, : network.n_inputs]).sum(axis=0)[:, None]
    for _ in range(rounds if network.n_inputs else 0):
        worst = np.argsort(-bounds)[:at_once]
        axis = ((high - low)[:, worst] * influence).argmax(axis=0)
        upper_low, upper_high = low[:, worst], high[:, worst]
        upper_low[axis, np.arange(len(worst))] = high[axis, worst] = (
            low[axis, worst] + high[axis, worst]
        ) / 2
        low, high = np.hstack([low, upper_low]), np.hstack([high, upper_high])
        halves = np.append(worst, len(bounds) + np.arange(len(worst)))
        bounds = np.append(bounds, bounds[worst])
        bounds[halves] = np.minimum(
            bounds[halves], _bounds(network, matched, low[:, halves], high[:, halves])
        )
    return float(bounds.max())


def _bounds(network: Network, matched: list[MatchedRows], low: Floats, high: Floats) -> Floats:
    """The bound for each box. Arrays have a column per box."""
    low, high = (np.vstack([side, np.ones((network.n_units + 1, side.shape[1]))]) for side in (low, high))
    least, most = np.zeros((2, network.n_units, low.shape[1]))
    for units in network.levels:
        least[units], most[units] = interval(network.forms[units], low, high)
        low[network.n_inputs + units], high[network.n_inputs + units] = np.maximum(
            [least[units], most[units]], 0
        )
    sizes = np.maximum(np.abs(low), np.abs(high))
    errors = np.zeros((matched[-1].weights.shape[1], low.shape[1]))
    for step in matched[:-1]:
        error, scales = step.weights @ errors + step.differences @ sizes, step.scales[:, None]
        highest = np.maximum(scales * least[step.partners], scales * most[step.partners])
        errors[network.n_inputs + step.rows] = np.clip(highest + error, 0, error)
    return np.asarray((matched[-1].weights @ errors + matched[-1].differences @ sizes).max(axis=0))
