"""What stoichiometry alone decides: competition, coming to a stop, and the classes in the literature."""

from collections.abc import Iterable, Iterator

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from sbml_relu.core.crn import CRN, has_whole_coefficients
from sbml_relu.core.finding import Finding
from sbml_relu.core.sparse import Bools, Ints, Matrix, column_sizes, compact, pattern, row_sizes
from sbml_relu.support.text import and_more

CLASSES = ("synthesis_free", "loop_free", "fork_free", "chelu")
_REACTIONS_SHOWN = 4
_TERMS_SHOWN = 6
_LOSS_MARGIN = 1e-12


def written_out(crn: CRN, reactions: Ints) -> str:
    shown = [
        f"{crn.reactions[r]} ({crn.equation(r, most=_TERMS_SHOWN)})" for r in reactions[:_REACTIONS_SHOWN]
    ]
    return ", ".join(shown) + and_more(len(reactions), len(shown))


def _finding(crn: CRN, code: str, message: str, species: Iterable[int], reactions: Iterable[int]) -> Finding:
    ids = tuple(dict.fromkeys(crn.reactions[r] for r in reactions))
    return Finding(code, message, tuple(crn.species[s] for s in species), ids)


def _users(crn: CRN, species: Iterable[int]) -> Iterator[tuple[int, Ints]]:
    """Each species with the reactions in which it is a reactant."""
    users = sparse.csr_array(crn.reactants.T)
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


def classes(crn: CRN) -> dict[str, bool]:
    """The three conditions of Degrand, Fages and Soliman, and the CheLU class of Vasic et al."""
    # Species and reactions as one graph, in which a catalyst is a cycle too.
    graph = sparse.block_array([[None, crn.reactants.T], [crn.products, None]], format="csr")
    loop_free = csgraph.connected_components(graph, connection="strong")[0] == graph.shape[0]
    once = (pattern(crn.reactants + crn.products) != crn.reactants + crn.products).nnz == 0
    orders = row_sizes(crn.reactants)
    small = once and has_whole_coefficients(crn) and ((orders >= 1) & (orders <= 2)).all()
    verdicts = (
        (row_sizes(crn.flow.consumed) > 0).all(),
        loop_free,
        (column_sizes(crn.reactants) <= 1).all(),
        loop_free and small and not contested(crn).any(),
    )
    return dict(zip(CLASSES, map(bool, verdicts), strict=True))
