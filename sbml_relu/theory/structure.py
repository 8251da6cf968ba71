"""What stoichiometry alone decides: competition, coming to a stop, and composability."""

from collections.abc import Iterable, Iterator
from weakref import WeakKeyDictionary

import numpy as np
from scipy import sparse

from sbml_relu.core.crn import CRN, equations_as_written
from sbml_relu.core.finding import TERMS_SHOWN, Finding
from sbml_relu.core.sparse import Bools, Ints, Matrix, column_sizes, compact, row_sizes
from sbml_relu.support.text import and_more

_REACTIONS_SHOWN = 4
_LOSS_MARGIN = 1e-12
_as_written: WeakKeyDictionary[CRN, dict[str, str]] = WeakKeyDictionary()


def written_out(crn: CRN, reactions: Ints) -> str:
    """The first few of these rows, each with its id, and with its equation as the model's file has it."""
    if crn not in _as_written:
        _as_written[crn] = equations_as_written(crn)
    shown = []
    for row in reactions[:_REACTIONS_SHOWN].tolist():
        name = crn.reactions[row]
        written = _as_written[crn].get(name)
        # The two directions of a reaction are neighbours with one id.
        direction = " backwards" if written and row and crn.reactions[row - 1] == name else ""
        shown.append(f"{name}{direction} ({written or crn.equation(row, most=TERMS_SHOWN)})")
    return ", ".join(shown) + and_more(len(reactions), len(shown))


def reaction_graph(crn: CRN, reached: Matrix) -> Matrix:
    """The nodes are species, then reactions. A reactant leads to its reaction, and that to `reached`."""
    users, size = crn.reactants.tocsc(), len(crn.species) + len(crn.reactions)
    successors = np.concatenate([users.indices + len(crn.species), reached.indices])
    starts = np.concatenate([users.indptr, reached.indptr[1:] + users.nnz])
    return sparse.csr_array((np.ones(len(successors)), successors, starts), shape=(size, size))


def _finding(crn: CRN, code: str, message: str, species: Iterable[int], reactions: Iterable[int]) -> Finding:
    ids = tuple(dict.fromkeys(crn.reactions[r] for r in reactions))
    return Finding(code, message, tuple(crn.species[s] for s in species), ids)


def _users(crn: CRN, species: Iterable[int]) -> Iterator[tuple[int, Ints]]:
    """Each species with the reactions in which it is a reactant."""
    users = crn.reactants.tocsc()
    return ((s, users.indices[users.indptr[s] : users.indptr[s + 1]]) for s in species)


def contested(crn: CRN) -> Bools:
    """Species that break Definition 1 of Vasic et al.: decreased by one reaction, a reactant of another."""
    return (column_sizes(crn.flow.consumed) > 0) & (column_sizes(crn.reactants) > 1)


def competition(crn: CRN) -> Iterator[Finding]:
    for species, users in _users(crn, np.flatnonzero(contested(crn))):
        message = f"{crn.species[species]} is used up, and these reactions compete for it: "
        yield _finding(crn, "competition", message + written_out(crn, users), [species], users)


def endless_reactions(crn: CRN) -> Iterator[Finding]:
    """Reactions that nothing in the stoichiometry brings to a stop."""
    sources = np.flatnonzero(row_sizes(crn.flow.consumed) == 0)
    if len(sources):
        message = f"Nothing is used up by {written_out(crn, sources)}, so nothing ends it."
        yield _finding(crn, "may-not-stop", message, [], sources)
    competing = crn.reactants @ contested(crn) > 0
    for loop in crn.flow.loops:
        # Competition rules out a proof already, and such a loop may span a whole genome.
        if not competing[loop].any() and not _loses_mass(crn.flow.net[loop]):
            message = f"This loop can give back all that it uses up: {written_out(crn, loop)}"
            yield _finding(crn, "may-not-stop", message, [], loop)


def _loses_mass(net: Matrix) -> bool:
    """Whether the species can be given masses such that every reaction loses some. Then all fluxes end."""
    net = compact(net[:, np.unique(net.indices[net.data < 0])])[1]

    def certified(masses: np.ndarray) -> bool:
        return bool((net @ masses < -_LOSS_MARGIN * (abs(net) @ masses)).all())

    if certified(np.ones(net.shape[1])):
        return True
    from scipy.optimize import linprog

    solution = linprog(np.ones(net.shape[1]), A_ub=net, b_ub=-np.ones(net.shape[0]))
    return solution.success and certified(np.maximum(solution.x, 0))


def consumed_outputs(crn: CRN, outputs: Iterable[int]) -> Iterator[Finding]:
    """A CRN is composable when no output is a reactant."""
    for species, users in _users(crn, outputs):
        if len(users):
            message = f"The output {crn.species[species]} is a reactant in {written_out(crn, users)}"
            yield _finding(crn, "not-composable", message, [species], users)
