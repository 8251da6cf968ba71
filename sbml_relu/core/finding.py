"""One thing that a check found in a model."""

from dataclasses import dataclass
from typing import Literal

Severity = Literal["error", "warning", "info"]

# A caveat that no report lists. Its message is a reaction as its file has it, where the CRN's row differs.
AS_WRITTEN = "as-written"
TERMS_SHOWN = 6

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
    AS_WRITTEN: "info",
    "zero-constant": "info",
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
    """One thing that `check` found in a model.

    Attributes
    ----------
    code : str
        A stable name for its kind, such as "competition" or "may-not-stop". The manual lists them all.
    message : str
        A sentence for the reader.
    species : tuple of str
        The ids of the species concerned.
    reactions : tuple of str
        The ids of the reactions concerned.

    Examples
    --------
    >>> import sbml_relu as sr
    >>> (finding,) = sr.check(sr.parse_crn("A -> B; A -> C")).findings
    >>> finding.code, finding.severity, finding.species
    ('competition', 'error', ('A',))
    """

    code: str
    message: str
    species: tuple[str, ...] = ()
    reactions: tuple[str, ...] = ()

    @property
    def severity(self) -> Severity:
        """An "error" is competition, a "warning" stands in the way of a proof, and "info" does neither."""
        return SEVERITIES[self.code]

    @property
    def blocks_proof(self) -> bool:
        """Whether it keeps the model from being proved rate-independent."""
        return self.severity != "info"

    @property
    def leaves_undecided(self) -> bool:
        """Whether what the reactions do is not fully known, so that non-competition cannot be affirmed."""
        # A missing value concerns species only if it is their coefficient.
        return self.code in _UNDECIDING or (self.code == "missing-value" and bool(self.species))
