"""How much of each gate the inputs use, and how much fuel it gets.

A gate's use is the total flux of its reaction, and no flux falls when a species starts higher. So the state
with both rails of every input at their highest bounds the use over a whole range.
"""

from bisect import bisect_left
from dataclasses import dataclass

import numpy as np

from sbml_relu.core.crn import CRN, NO_RAIL, input_encoding, on_rails, unit_size
from sbml_relu.core.sparse import Floats
from sbml_relu.errors import InputError
from sbml_relu.support.text import listed, ranges
from sbml_relu.theory.exact import total_fluxes
from sbml_relu.theory.structure import written_out
from sbml_relu.workflows.sampling import sample_rows

EXCESS = 2
# How many units the rails of an input are taken to reach, when nothing is known about it.
_ASSUMED_REACH = 10.0
_REACHES = [0.0, *(step * 10.0**power for power in range(-6, 7) for step in (1, 1.5, 2, 3, 5, 7))]
_VALUES_AT_ONCE = 1_000_000
_SAMPLES = 20
_MOLAR = 1e9


@dataclass(frozen=True, eq=False)
class Need:
    """`use` is the most that each gate turns over, in nM, for the `inputs` described.

    `assumed` says that nothing told which inputs to expect. `samples` are rows among those inputs.
    """

    use: Floats
    inputs: str
    samples: Floats
    assumed: bool = False


def stores_input(crn: CRN) -> bool:
    """A model that was given no input stores empty rails, or the values in its range nearest to 0."""
    rails, blank = crn.ports.inputs[crn.ports.inputs != NO_RAIL], np.clip(0, *crn.interface.bounds)
    return not len(rails) or bool(
        crn.initial[rails].any() and not np.allclose(crn.stored_input, blank, 1e-12, 0)
    )


def input_text(crn: CRN, origin: str) -> str:
    values = [f"{value:g}" for value in crn.stored_input]
    return f"the {origin} input" + f" ({listed(values)})" * bool(values)


def need_of_rows(crn: CRN, rows: Floats, inputs: str) -> Need:
    """What these rows use, and the input that is in the tube."""
    use, step = _use(crn, crn.initial[None]), max(1, _VALUES_AT_ONCE // len(crn.species))
    for first in range(0, len(rows), step):
        use = np.maximum(use, _use(crn, crn.start(rows[first : first + step])))
    return Need(use, inputs, rows)


def need_of_model(crn: CRN, fuel: float | None) -> Need:
    """Without given inputs: for the model's range, or else its stored input, or else an assumed range."""
    if len(crn.ports.inputs) and np.isfinite(crn.interface.bounds).all():
        return _need_of_range(crn, None)
    if stores_input(crn):
        return need_of_rows(crn, np.zeros((0, len(crn.ports.inputs))), input_text(crn, "stored"))
    if fuel is None:
        return _need_of_range(crn, _ASSUMED_REACH)
    too_far = bisect_left(_REACHES, True, key=lambda far: _need_of_range(crn, far).use.max() * EXCESS > fuel)
    return _need_of_range(crn, _REACHES[max(too_far - 1, 1)])


def _need_of_range(crn: CRN, reach: float | None) -> Need:
    """An open end of the model's range is closed where the rails have grown by `reach` units."""
    (low, high), (scales, offsets) = crn.interface.bounds, input_encoding(crn)
    middle, width = np.clip(offsets, low, high), (reach or 0) * unit_size(crn) / scales
    low = np.where(np.isfinite(low), low, middle - width)
    high = np.where(np.isfinite(high), high, middle + width)
    fullest = np.append(crn.initial, 0.0)
    for rails, amounts in zip(crn.ports.inputs.T, (on_rails(crn, high), -on_rails(crn, low)), strict=True):
        fullest[rails] = np.maximum(fullest[rails], amounts)
    closed = crn.interface.with_range(np.column_stack([low, high]))
    return Need(
        _use(crn, fullest[None, :-1]),
        f"all inputs in the range {ranges(closed.input_range)}",
        sample_rows(closed)[:_SAMPLES],
        assumed=reach is not None,
    )


def _use(crn: CRN, starts: Floats) -> Floats:
    with np.errstate(over="ignore", invalid="ignore"):
        return np.asarray(np.nan_to_num(total_fluxes(crn, starts).max(axis=1), nan=np.inf))


def fuel_amounts(crn: CRN, need: Need, fuel: float | None) -> Floats:
    """The nM of each gate's fuels. A gate that is hardly used still gets enough to be fast."""
    if need.use.max() > _MOLAR:
        raise InputError(
            f"For {need.inputs}, a gate needs more than 1 M of fuel, which no tube holds. Give a smaller "
            "--unit or smaller inputs, or use a network with fewer layers or smaller weights."
        )
    if fuel is None:
        return np.array([_rounded_up(EXCESS * use) for use in np.maximum(need.use, unit_size(crn))])
    if short := np.count_nonzero(need.use >= fuel):
        busiest = np.array([need.use.argmax()])
        use, others = need.use.max(), f", and {short - 1:,} more would run out too" * bool(short > 1)
        raise InputError(
            f"{fuel:.10g} nM of fuel is too little, and the answer would be wrong without a sign. For "
            f"{need.inputs}, the gate of {written_out(crn, busiest)} needs up to {use:.6g} nM{others}. "
            f"Give --fuel {_rounded_up(EXCESS * use):.10g}nM for a safe excess, or leave it out, or give a "
            "smaller --unit."
        )
    return np.full(len(need.use), fuel)


def _rounded_up(amount: float) -> float:
    """To two digits, for the pipette."""
    digit = 10 ** (np.floor(np.log10(amount)) - 1)
    return float(f"{np.ceil(amount / digit - 1e-9) * digit:.2g}")
