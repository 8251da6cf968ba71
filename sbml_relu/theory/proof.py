"""Where Theorem 1 of Vasic et al. applies, so that the end state does not depend on the rates."""

from weakref import WeakKeyDictionary

import numpy as np

from sbml_relu.core.crn import CRN
from sbml_relu.core.finding import SWEEPING, Finding
from sbml_relu.core.sparse import column_sizes, reachable
from sbml_relu.errors import InputError
from sbml_relu.support.text import and_more
from sbml_relu.theory.structure import competition, endless_reactions, reaction_graph

_REASONS_SHOWN = 3
_known: WeakKeyDictionary[CRN, tuple[Finding, ...]] = WeakKeyDictionary()


def obstacles(crn: CRN) -> tuple[Finding, ...]:
    """All that stands in the way of a proof of rate independence."""
    if crn not in _known:
        caveats = [finding for finding in crn.caveats if finding.blocks_proof]
        _known[crn] = (*competition(crn), *endless_reactions(crn), *caveats)
    return _known[crn]


def require_proved(crn: CRN, remedy: str) -> None:
    if found := obstacles(crn):
        reasons = [f"\n  {finding.code}: {finding.message}" for finding in found[:_REASONS_SHOWN]]
        more = and_more(len(found), len(reasons), "\n  ")
        raise InputError(
            f"The model's end state is not proved to follow from its stoichiometry:{''.join(reasons)}{more}\n"
            f"{remedy} `sbml-relu check` gives the full report."
        )


def proved_species(crn: CRN) -> tuple[str, ...]:
    """The species that reactions change and that nothing doubtful can reach.

    Doubt passes from a species to the reactions that it takes part in as a reactant, and from a reaction
    to every species that it changes. A finding on a boundary species names the reactions that read it.
    What is left is a closed network to which the theorem applies.
    """
    found = obstacles(crn)
    if any(finding.code in SWEEPING for finding in found):
        return ()
    species = {name for finding in found for name in finding.species}
    reactions = {name for finding in found for name in finding.reactions}
    seeds = np.array(
        [name in species for name in crn.species] + [name in reactions for name in crn.reactions]
    )
    doubtful = reachable(reaction_graph(crn, crn.flow.net), seeds.astype(bool))[: len(crn.species)]
    return tuple(crn.species[s] for s in np.flatnonzero(~doubtful & (column_sizes(crn.flow.net) > 0)))
