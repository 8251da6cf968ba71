"""The verdicts on a model: non-competitive, and proved rate-independent."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Any

from sbml_relu.converters.loading import Model, as_crn
from sbml_relu.core.crn import CRN, NO_RAIL
from sbml_relu.core.finding import Finding
from sbml_relu.support.notebook import preformatted
from sbml_relu.support.text import aligned, and_more, listed, one_line
from sbml_relu.theory.proof import obstacles, proved_species
from sbml_relu.theory.structure import CLASSES, classes, consumed_outputs

if TYPE_CHECKING:
    import pandas

    from sbml_relu.validators.probe import Probe

_FINDINGS_SHOWN = 3
_ANSWERS = {True: "yes", False: "no", None: "undecided"}


@dataclass(frozen=True, eq=False, repr=False)
class Report:
    """`non_competitive` is None where it cannot be decided. "not_proved" is no claim of dependence.

    `composable` is None without outputs. `classes` holds synthesis_free, loop_free, fork_free and chelu.
    """

    file: str | None
    non_competitive: bool | None
    rate_independent: str
    findings: tuple[Finding, ...]
    proved_species: tuple[str, ...]
    composable: bool | None
    classes: dict[str, bool | None]
    n_species: int
    n_reactions: int
    probe: "Probe | None" = None

    def to_dict(self) -> dict[str, Any]:
        record = {name: value for name, value in vars(self).items() if name not in ("classes", "probe")}
        record["findings"] = [{"severity": finding.severity, **vars(finding)} for finding in self.findings]
        return record | self.classes | ({"probe": asdict(self.probe)} if self.probe else {})

    def to_pandas(self) -> "pandas.DataFrame":
        """The findings, one a row."""
        import pandas

        columns = ["code", "severity", "message", "species", "reactions"]
        return pandas.DataFrame(self.to_dict()["findings"], columns=columns)

    def __str__(self) -> str:
        return report_text(self)

    def _repr_html_(self) -> str:
        return preformatted(str(self))

    def __repr__(self) -> str:
        return f"<Report: non_competitive={self.non_competitive}, rate_independent={self.rate_independent}>"


def check(model: Model, *, outputs: Sequence[str] = (), probe: bool = False, seed: int = 0) -> Report:
    """Judge a CRN or any model file.

    `outputs` are the species whose composability is examined; by default, the model's own output rails.
    `probe` also simulates at random rate constants, in search of an end state that moves.
    """
    crn = as_crn(model)
    blocking = obstacles(crn)
    codes = {finding.code for finding in blocking}
    decided = not any(finding.leaves_undecided for finding in blocking)
    rails = [crn.index(name) for name in ([outputs] if isinstance(outputs, str) else outputs)]
    if not rails and crn.declared_ports:
        rails = [rail for rail in crn.ports.outputs.ravel().tolist() if rail != NO_RAIL]
    consumed = tuple(consumed_outputs(crn, rails))
    found = None
    if probe:
        from sbml_relu.validators.probe import probe_rates

        found = probe_rates(crn, seed)
    return Report(
        file=None if isinstance(model, CRN) else str(model),
        non_competitive=False if "competition" in codes else (True if decided else None),
        rate_independent="not_proved" if blocking else "proved",
        findings=(*blocking, *consumed, *(caveat for caveat in crn.caveats if not caveat.blocks_proof)),
        proved_species=proved_species(crn),
        composable=False if consumed else (True if rails and decided else None),
        classes=dict(classes(crn) if decided else dict.fromkeys(CLASSES)),
        n_species=len(crn.species),
        n_reactions=len(set(crn.reactions)),
        probe=found,
    )


def report_text(report: Report, every_finding: bool = False) -> str:
    proved = report.rate_independent == "proved"
    rows = [
        ("non-competitive", _ANSWERS[report.non_competitive]),
        ("rate-independent", "proved" if proved else "not proved (which is no claim of dependence)"),
        *(
            [("proved species", listed(report.proved_species))]
            if report.proved_species and not proved
            else []
        ),
        *([("composable", _ANSWERS[report.composable])] if report.composable is not None else []),
        *(
            (name.replace("_", "-").replace("chelu", "CheLU"), _ANSWERS[holds])
            for name, holds in report.classes.items()
        ),
    ]
    lines = [
        f"{report.file or 'CRN'}: {report.n_species:,} species, {report.n_reactions:,} reactions",
        *aligned(rows),
    ]
    groups: dict[str, list[Finding]] = {}
    for finding in report.findings:
        groups.setdefault(finding.code, []).append(finding)
    for code, findings in groups.items():
        shown = findings if every_finding else findings[:_FINDINGS_SHOWN]
        lines += [f"  {finding.severity} [{code}] {one_line(finding.message)}" for finding in shown]
        lines += and_more(len(findings), len(shown), "    ", f" [{code}]; --all lists them").splitlines()
    return "\n".join(lines + (_probe_lines(report.probe, every_finding) if report.probe else []))


def _probe_lines(probe: "Probe", whole: bool) -> list[str]:
    if probe.moved is None:
        return [f"  probe: no result. {probe.problem}"]
    if not probe.moved:
        return [
            f"  probe: {probe.settled_runs} settings of the rate constants ended in one state (evidence, not "
            "proof)"
        ]
    lines = ["  probe: the end state depends on the rates"]
    for value, setting in zip(probe.values, probe.settings, strict=True):
        constants = [f"{name}={constant:g}" for name, constant in setting.items()]
        lines.append(
            f"    {probe.species} ends at {value:.6g} with "
            f"{listed(constants, len(constants) if whole else 12)}"
        )
    return lines
