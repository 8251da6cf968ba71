"""What `check` found, and its text."""

from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING, Any

from sbml_relu.core.finding import Finding
from sbml_relu.support.notebook import preformatted
from sbml_relu.support.text import aligned, and_more, listed, one_line

if TYPE_CHECKING:
    import pandas

    from sbml_relu.validators.probe import Probe

_FINDINGS_SHOWN = 3
_ANSWERS = {True: "yes", False: "no", None: "undecided"}
_COMPETITION = {
    True: "no species that is used up is needed by a second reaction",
    False: "a species that one reaction uses up is needed by another",
    None: "the file leaves open what the reactions do, as a warning below says",
}
_COMPOSITION = {
    True: "no output is a reactant, so another CRN may use the outputs up",
    False: "an output is a reactant, so a CRN that used it up would compete for it",
}
_CLASSES = {
    "synthesis_free": ("synthesis-free", "every reaction uses something up"),
    "loop_free": ("loop-free", "no species leads back to itself"),
    "fork_free": ("fork-free", "no species is a reactant twice"),
    "chelu": ("CheLU", "only steps like A + B -> C + D, feed-forward"),
}


@dataclass(frozen=True, eq=False, repr=False)
class Report:
    """What `check` found. Printed, it is the report of `sbml-relu check`.

    Attributes
    ----------
    file : str or None
        The file that was judged; None for a CRN.
    non_competitive : bool or None
        Whether no species that is used up is a reactant of a second reaction. None if that is undecided.
    rate_independent : str
        "proved" if the end state is the same for all positive rate constants. Otherwise "not_proved", which
        is no claim that it depends on them.
    findings : tuple of Finding
        All that stands in the way of a proof, and then what is only worth knowing.
    proved_species : tuple of str
        The species that reactions change and whose end is proved, even if that of the whole model is not.
    composable : bool or None
        Whether no output is a reactant, so that another CRN may use the outputs up. None without outputs.
    classes : dict
        Whether the model is "synthesis_free", "loop_free", "fork_free" and "chelu", or None where the file
        leaves it open. These classes from the literature describe a model; neither verdict needs them.
    n_species : int
        The number of species.
    n_reactions : int
        The number of reactions. A reversible one of an SBML or Antimony file counts once.
    probe : Probe or None
        With `probe=True`, what the simulations showed: whether the end state `moved` (None if fewer than two
        runs settled), and if so a `species` with two `values` at two `settings` of the rate constants.
    counterexamples : dict
        For each of the `classes` that the model is not in, one reason.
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
    counterexamples: dict[str, str] = field(default_factory=dict)

    def to_dict(self) -> dict[str, Any]:
        """The report as `sbml-relu check --json` prints it, with a key for each of the classes."""
        apart = ("classes", "probe", "counterexamples")
        record = {name: value for name, value in vars(self).items() if name not in apart}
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


def report_text(report: Report, every_finding: bool = False) -> str:
    reactions = f"{report.n_reactions:,} reaction" + "s" * (report.n_reactions != 1)
    lines = [f"{report.file or 'CRN'}: {report.n_species:,} species, {reactions}"]
    lines += aligned(_verdicts(report))
    groups: dict[str, list[Finding]] = {}
    for finding in report.findings:
        groups.setdefault(finding.code, []).append(finding)
    for code, findings in groups.items():
        shown = findings if every_finding else findings[:_FINDINGS_SHOWN]
        lines += [f"  {finding.severity} [{code}] {one_line(finding.message)}" for finding in shown]
        lines += and_more(len(findings), len(shown), "    ", f" [{code}]; --all lists them").splitlines()
    if None not in report.classes.values():
        lines += ["  Classes from the literature, which the verdicts above do not need:"]
        lines += ["  " + line for line in aligned([_class_row(report, name) for name in report.classes])]
    return "\n".join(lines + (_probe_lines(report.probe, every_finding) if report.probe else []))


def _verdicts(report: Report) -> list[tuple[str, str]]:
    answer = report.non_competitive
    rows = [("non-competitive", f"{_ANSWERS[answer]}: {_COMPETITION[answer]}")]
    if report.rate_independent == "proved":
        rows.append(("rate-independent", "proved: the end state is the same for all positive rate constants"))
    else:
        rows.append(
            ("rate-independent", "not proved, for the reasons below (which is no claim of dependence)")
        )
        if report.proved_species:
            rows.append(
                ("proved species", f"{listed(report.proved_species)}: no rate changes where these end")
            )
    if report.composable is not None:
        rows.append(("composable", f"{_ANSWERS[report.composable]}: {_COMPOSITION[report.composable]}"))
    return rows


def _class_row(report: Report, name: str) -> tuple[str, str]:
    label, meaning = _CLASSES[name]
    reason = report.counterexamples.get(name)
    return f"{label} ({meaning})", f"no: {one_line(reason)}" if reason else _ANSWERS[report.classes[name]]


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
