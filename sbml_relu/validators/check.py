"""The verdicts on a model: non-competitive, and proved rate-independent."""

from collections.abc import Sequence

from sbml_relu.converters.loading import Model, as_crn
from sbml_relu.core.crn import CRN, NO_RAIL
from sbml_relu.core.finding import AS_WRITTEN
from sbml_relu.theory.classes import CLASSES, counterexamples
from sbml_relu.theory.proof import obstacles, proved_species
from sbml_relu.theory.structure import consumed_outputs
from sbml_relu.validators.report import Report

__all__ = ["Report", "check"]


def check(model: Model, *, outputs: Sequence[str] = (), probe: bool = False, seed: int = 0) -> Report:
    """Judge whether a model is non-competitive, and whether its end state is independent of the rates.

    The proof is Theorem 1 of Vasic et al. (PNAS 2022): a non-competitive CRN that comes to a stop ends in
    one state under all fair rate laws. No simulation is needed for it.

    Parameters
    ----------
    model : CRN or path
        A CRN, or any file that `load` reads.
    outputs : sequence of str
        The species whose composability is examined. By default, the model's own output rails, if it has any.
    probe : bool
        Also simulate at six settings of the rate constants, in search of an end state that moves.
    seed : int
        The seed from which the probe draws its rate constants.

    Returns
    -------
    Report

    Raises
    ------
    InputError
        If the file cannot be read as a model, or an output is not one of its species.

    Examples
    --------
    >>> import sbml_relu as sr
    >>> sr.check(sr.parse_crn("A + B -> C"))
    <Report: non_competitive=True, rate_independent=proved>
    >>> sr.check(sr.parse_crn("X -> Y; A -> B; A -> C")).proved_species
    ('X', 'Y')
    """
    crn = as_crn(model)
    blocking = obstacles(crn)
    codes = {finding.code for finding in blocking}
    decided = not any(finding.leaves_undecided for finding in blocking)
    rails = [crn.index(name) for name in ([outputs] if isinstance(outputs, str) else outputs)]
    if not rails and crn.declared_ports:
        rails = [rail for rail in crn.ports.outputs.ravel().tolist() if rail != NO_RAIL]
    consumed = tuple(consumed_outputs(crn, rails))
    notes = [caveat for caveat in crn.caveats if not caveat.blocks_proof and caveat.code != AS_WRITTEN]
    against = counterexamples(crn) if decided else {}
    found = None
    if probe:
        from sbml_relu.validators.probe import probe_rates

        found = probe_rates(crn, seed)
    return Report(
        file=None if isinstance(model, CRN) else str(model),
        non_competitive=False if "competition" in codes else (True if decided else None),
        rate_independent="not_proved" if blocking else "proved",
        findings=(*blocking, *consumed, *notes),
        proved_species=proved_species(crn),
        composable=False if consumed else (True if rails and decided else None),
        classes={name: name not in against if decided else None for name in CLASSES},
        n_species=len(crn.species),
        n_reactions=len(set(crn.reactions)),
        probe=found,
        counterexamples=against,
    )
