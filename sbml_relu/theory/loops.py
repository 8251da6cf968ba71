"""The limit of applying the reactions of a loop maximally, again and again."""

from collections.abc import Callable

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from sbml_relu.core.sparse import Bools, Floats, Ints, Matrix, from_entries
from sbml_relu.errors import NotSettledError

_MOST_IMPROVEMENTS = 1000
_TIE = 1e-13


def linear_loop(gain: Matrix) -> Callable[[Floats], Floats]:
    """The solver of `fluxes = supply + gain @ fluxes`."""
    solve: Callable[[Floats], Floats] = splu(sparse.csc_array(sparse.eye_array(gain.shape[0]) - gain)).solve
    return solve


def greatest_fluxes(gain: Matrix, orders: Ints, supply: Floats, fires: Bools) -> Floats:
    """The fluxes f with f[r] = min(supply + gain @ f) over the orders[r] rows that belong to reaction r.

    Among the reactions that fire at all the solution is unique. A linear programme suggests which species
    runs out in each reaction; linear solves then correct that choice and give the fluxes to full precision.
    """
    from scipy.optimize import linprog

    fluxes = np.zeros(len(orders))
    owner = np.repeat(np.arange(fires.sum()), orders[fires])
    gain, supply = gain[np.repeat(fires, orders)][:, fires], supply[np.repeat(fires, orders)]
    if not supply.any():
        return fluxes
    use = from_entries(np.arange(len(owner)), owner, 1, gain.shape) - gain
    guess = linprog(-np.ones(gain.shape[1]), A_ub=use, b_ub=supply / supply.max())
    firsts = np.cumsum(orders[fires]) - orders[fires]
    solution = guess.x * supply.max() if guess.success else None
    for _ in range(_MOST_IMPROVEMENTS if guess.success else 0):
        scarcest = np.lexsort((supply + gain @ solution, owner))[firsts]
        try:
            solution = linear_loop(gain[scarcest])(supply[scarcest])
        except RuntimeError:
            break
        if (solution > 0).all() and (solution[owner] * (1 - _TIE) <= supply + gain @ solution).all():
            fluxes[fires] = solution
            return fluxes
    raise NotSettledError(
        "The amounts in a loop of reactions differ too widely to solve it exactly. Use --engine roadrunner."
    )
