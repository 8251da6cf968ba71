"""One thing that a check found in a model."""

from dataclasses import dataclass
from typing import Literal

Severity = Literal["error", "warning", "info"]

# An error is competition, a warning stands in the way of a proof, and information does neither.
SEVERITIES: dict[str, Severity] = {
    "competition": "error",
    "no-reactions": "warning",
    "variable-stoichiometry": "warning",
    "unsupported-package": "warning",
    "invalid-model": "warning",
    "sbml-error": "warning",
    "may-not-stop": "warning",
    "reversible": "warning",
    "no-rate-law": "warning",
    "unfair-rate-law": "warning",
    "counts-molecules": "warning",
    "missing-value": "warning",
    "fast-reaction": "warning",
    "rule": "warning",
    "event": "warning",
    "variable-compartment": "warning",
    "unknown-initial-state": "warning",
    "rate-dependent-start": "warning",
    "not-composable": "info",
    "ports-changed": "info",
    "computed-species": "info",
    "computed-constant": "info",
}
_UNDECIDING = frozenset({"no-reactions", "variable-stoichiometry", "unsupported-package", "invalid-model"})
# With any of these, nothing in the model is proved.
SWEEPING = frozenset({"no-reactions", "unsupported-package", "invalid-model", "sbml-error"})


@dataclass(frozen=True)
class Finding:
    """A stable code, a sentence for the reader, and the ids of the species and reactions concerned."""

    code: str
    message: str
    species: tuple[str, ...] = ()
    reactions: tuple[str, ...] = ()

    @property
    def severity(self) -> Severity:
        return SEVERITIES[self.code]

    @property
    def blocks_proof(self) -> bool:
        return self.severity != "info"

    @property
    def leaves_undecided(self) -> bool:
        """Whether what the reactions do is not fully known, so that non-competition cannot be affirmed."""
        # A missing value concerns species only if it is their coefficient.
        return self.code in _UNDECIDING or (self.code == "missing-value" and bool(self.species))
