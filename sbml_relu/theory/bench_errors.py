"""What goes wrong with amounts at the bench, and the outputs of many tubes in which it does."""

from collections.abc import Iterator
from dataclasses import dataclass
from numbers import Real

import numpy as np

from sbml_relu.core.crn import CRN, output_values, unit_size
from sbml_relu.core.sparse import Floats
from sbml_relu.errors import InputError
from sbml_relu.theory.tubes import Tubes

USUAL_TUBES = 10_000
_MOST = {"spread": 1.0, "loss": 1.0, "leak": 1e12}


@dataclass(frozen=True)
class BenchErrors:
    """Each tube has draws of its own, N from a standard normal distribution and U from 0 to 1.

    Every initial concentration is multiplied by exp(spread * N). Every reaction delivers the share
    1 - loss * U of what it makes, and also releases its products for an extent of leak * U.
    """

    spread: float = 0.0
    loss: float = 0.0
    leak: float = 0.0

    def __post_init__(self) -> None:
        for kind, size in vars(self).items():
            if not (isinstance(size, Real) and 0 <= float(size) <= _MOST[kind]):
                meaning = "an amount, such as 0.01" if kind == "leak" else "a share: 5 % is 0.05"
                raise InputError(
                    f"Cannot work with a {kind} of {size}. Give --{kind} from 0 to {_MOST[kind]:g}; it is "
                    f"{meaning}."
                )

    @property
    def kinds(self) -> dict[str, "BenchErrors"]:
        """Each kind of error that is present, alone."""
        return {kind: BenchErrors(**{kind: size}) for kind, size in vars(self).items() if size}

    @property
    def greatest_factor(self) -> float:
        """The most by which all three can be multiplied."""
        return min((_MOST[kind] / size for kind, size in vars(self).items() if size), default=np.inf)

    def times(self, factor: float) -> "BenchErrors":
        return BenchErrors(*(min(size * factor, _MOST[kind]) for kind, size in vars(self).items()))

    def __str__(self) -> str:
        return ", ".join(f"{kind} {size:g}" for kind, size in vars(self).items())


USUAL = BenchErrors(spread=0.05, loss=0.1)


def usual_trials(rows: int) -> int:
    return -(-USUAL_TUBES // rows)


def leak_extents(crn: CRN) -> Floats:
    """A leak of 1 as a column of extents: one unit of concentration, where each reaction's reactant is."""
    consumed = crn.flow.consumed
    return unit_size(crn) * crn.volumes[consumed.indices[consumed.indptr[:-1]], None]


def tube_outputs(tubes: Tubes, rows: Floats, errors: BenchErrors, trials: int, seed: int) -> Iterator[Floats]:
    """The outputs as trial x row x output, a few trials at a time.

    Each kind of error has a stream of its own, so its draws do not depend on the sizes of the others.
    """
    crn, at_once = tubes.crn, max(1, tubes.batch // len(rows))
    spreads, losses, leaks = np.random.default_rng(seed).spawn(3)

    def outputs(given: Floats) -> Floats:
        starts, shape = np.ascontiguousarray(crn.start(given).T), (len(crn.reactions), len(given))
        if errors.spread:
            present = starts != 0
            starts[present] *= np.exp(errors.spread * spreads.standard_normal(np.count_nonzero(present)))
        shares = 1 - errors.loss * losses.random(shape) if errors.loss else None
        leaked = errors.leak * leak_extents(crn) * leaks.random(shape) if errors.leak else None
        return output_values(crn, tubes.ends(starts, shares, leaked).T)

    for done in range(0, trials, at_once):
        count = min(at_once, trials - done)
        repeated = np.tile(rows, (count, 1))
        batches = [outputs(repeated[n : n + tubes.batch]) for n in range(0, len(repeated), tubes.batch)]
        yield np.vstack(batches).reshape(count, len(rows), -1)
