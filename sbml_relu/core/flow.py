"""How material moves through a set of reactions: what each one uses up, makes and waits for."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from sbml_relu.core.sparse import Ints, Matrix, entry_rows, from_entries, levels, pattern, positive_part, tidy

# A change of less than this share of a coefficient is rounding, as in 0.1 A + 0.2 A -> 0.3 A.
_RESIDUE = 1e-12


@dataclass(frozen=True, eq=False)
class Stage:
    """Reactions that are fed only by earlier stages, and within each loop by one another."""

    straight: Ints
    loops: list[Ints]


class Flow:
    """Net stoichiometry. Each matrix has a row per reaction."""

    def __init__(self, reactants: Matrix, products: Matrix) -> None:
        self.net = _without_residues(tidy(products - reactants), reactants)
        self.consumed = positive_part(-self.net)
        self.produced = positive_part(self.net)
        self.catalysts = tidy(pattern(reactants) - pattern(self.consumed))

    @cached_property
    def feeders(self) -> Matrix:
        """For each reaction, the reactions that make something that it uses up."""
        return sparse.csr_array(pattern(self.consumed) @ pattern(self.produced).T)

    @cached_property
    def stages(self) -> list[Stage]:
        count, group = csgraph.connected_components(self.feeders, connection="strong")
        reader, read = group[entry_rows(self.feeders)], group[self.feeders.indices]
        across = reader != read
        members = from_entries(group, np.arange(len(group)), 1, (count, len(group)))
        sizes = np.bincount(group, minlength=count)
        return [
            Stage(
                np.sort(members.indices[members.indptr[level[sizes[level] == 1]]]),
                [members.indices[members.indptr[g] : members.indptr[g + 1]] for g in level[sizes[level] > 1]],
            )
            for level in levels(from_entries(reader[across], read[across], 1, (count, count)))
        ]

    @property
    def loops(self) -> list[Ints]:
        return [loop for stage in self.stages for loop in stage.loops]


def _without_residues(net: Matrix, reactants: Matrix) -> Matrix:
    small = np.flatnonzero(np.abs(net.data) < _RESIDUE * reactants.data.max(initial=0))
    if len(small):
        taken = reactants[entry_rows(net)[small], net.indices[small]]
        net.data[small[np.abs(net.data[small]) < _RESIDUE * taken]] = 0
        net.eliminate_zeros()
    return net
