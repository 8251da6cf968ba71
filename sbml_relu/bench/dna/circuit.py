"""A designed circuit: its figures, its text and its files."""

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any, TextIO

from sbml_relu.bench.dna.files import pil_lines, write_mix
from sbml_relu.bench.dna.gates import Layout
from sbml_relu.bench.dna.timing import HOUR, LONGEST_HOURS
from sbml_relu.core.crn import CRN
from sbml_relu.errors import InputError
from sbml_relu.support.files import PathLike, replacing
from sbml_relu.support.notebook import preformatted
from sbml_relu.support.text import aligned
from sbml_relu.workflows import saving
from sbml_relu.workflows.saving import writer_for

ESTIMATES = "Rates are estimates for typical toeholds at 25 °C, and leak is not simulated."

_MOST_SPECIES_TO_TRY = 200


@dataclass(frozen=True, eq=False, repr=False)
class DnaCircuit:
    """A strand-displacement circuit at the level of domains, as `dna` designs it.

    Attributes
    ----------
    crn : CRN
        The reactions among its strands and complexes, in nM and seconds, for `simulate` and `run`.
    files : tuple of str
        What `dna` wrote.
    unit : float
        The nM that stand for one unit on the rails.
    gates : int
        One for each reaction of the model.
    fuels : int
        The kinds of complex and helper strand that the gates consist of.
    strands : int
        The distinct strands to synthesise, inputs included.
    longest_strand : int
        Its nucleotides.
    total_dna : float
        The nM of all strands in the tube together, whether free or in a complex.
    fuel : dict of str to float
        For each reaction of the model, the nM of each fuel of its gate.
    use : dict of str to float
        For each reaction, the most nM of its gate that the covered inputs use up.
    covers : str
        The inputs for which the fuel is known to suffice.
    timed : str
        The inputs for which the hours hold. Of several, the hours are those of the slowest.
    hours_to_decision : float or None
        From when on the class no longer changes; for a model without classes, `hours_to_settle`.
        None if that takes more than 100,000 hours, or if `timed` is empty as the circuit is too large.
    hours_to_settle : float or None
        From when on every output has gone 99 % of its way. None as above.
    median_hours_to_decision, median_hours_to_settle : float or None
        The same for the median of the timed inputs.
    notes : tuple of str
        What a user of the circuit should know. The files hold them too.
    warnings : tuple of str
        What may make it hard to build or to read.
    """

    crn: CRN
    files: tuple[str, ...]
    unit: float
    gates: int
    fuels: int
    strands: int
    longest_strand: int
    total_dna: float
    fuel: dict[str, float]
    use: dict[str, float]
    covers: str
    timed: str
    hours_to_decision: float | None
    hours_to_settle: float | None
    median_hours_to_decision: float | None
    median_hours_to_settle: float | None
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    _layout: Layout = field(kw_only=True)

    def save(self, path: PathLike) -> None:
        """Write the circuit.

        Parameters
        ----------
        path : str or path
            The suffix picks what is written: .pil for the strands, .csv for the table of what to mix, or a
            model format such as .xml for `crn`.
        """
        require_format(path)
        if (write := _WRITERS.get(Path(path).suffix.lower())) is None:
            # Trying a large circuit in a simulator takes minutes, and its hours are known already.
            known = (
                HOUR * (self.hours_to_settle or LONGEST_HOURS)
                if len(self.crn.species) > _MOST_SPECIES_TO_TRY
                else None
            )
            saving.write_model(self.crn, path, saving.Layout(nearly_done=known))
            return
        with replacing(path) as scratch, scratch.open("w", encoding="utf-8", newline="") as stream:
            write(self, stream)

    def to_dict(self) -> dict[str, Any]:
        """The attributes but for `crn`, ready for JSON."""
        return {
            own.name: getattr(self, own.name) for own in fields(self) if own.name not in ("crn", "_layout")
        }

    def __str__(self) -> str:
        return _text(self)

    def __repr__(self) -> str:
        return f"<DnaCircuit: {self.gates:,} gates, {self.strands:,} strands>"

    def _repr_html_(self) -> str:
        return preformatted("\n".join([str(self), *self.warnings]))


def _write_pil(circuit: DnaCircuit, stream: TextIO) -> None:
    lines = pil_lines(circuit._layout, circuit.fuel, circuit.use, (*circuit.notes, *circuit.warnings))
    stream.writelines(f"{line}\n" for line in lines)


_WRITERS: dict[str, Callable[[DnaCircuit, TextIO], None]] = {
    ".pil": _write_pil,
    ".csv": lambda circuit, stream: write_mix(stream, circuit._layout, circuit.fuel, circuit.use),
}


def require_format(path: PathLike) -> None:
    if Path(path).suffix.lower() not in _WRITERS:
        try:
            writer_for(path)
        except InputError:
            raise InputError(
                f"Cannot tell a format from the name {path}. End it in .pil for the strands, .csv for what "
                "to mix, or .xml, .sbml, .ant, .crn, .cps or .omex for their reactions."
            ) from None


def _hours(hours: float | None) -> str:
    if hours is None:
        return f"over {LONGEST_HOURS:,} hours"
    return f"{float(f'{hours:.2g}'):,g} hours"


def _text(circuit: DnaCircuit) -> str:
    def duration(median: float | None, slowest: float | None) -> str:
        typical, worst = _hours(median), _hours(slowest)
        return worst if typical == worst else f"{typical} (median), {worst} (slowest)"

    least, most = min(circuit.fuel.values()), max(circuit.fuel.values())
    busiest = max(circuit.use, key=circuit.use.__getitem__)
    amounts = f"{least:,.10g} to " * (least < most) + f"{most:,.10g} nM"
    rows = [
        ("gates", f"{circuit.gates:,}, of {circuit.fuels:,} fuels"),
        ("distinct strands", f"{circuit.strands:,}"),
        ("longest strand", f"{circuit.longest_strand:,} nucleotides"),
        ("one unit", f"{circuit.unit:.10g} nM"),
        ("each fuel", f"{amounts}; the busiest gate, {busiest}, uses up to {circuit.use[busiest]:.4g} nM"),
        ("fuel suffices for", circuit.covers),
        ("total DNA", f"{float(f'{circuit.total_dna / 1000:.3g}'):,.10g} µM of strands"),
        ("timed for", circuit.timed or "no input: the circuit is too large or too stiff to follow here"),
    ]
    if circuit.timed:
        rows.append(
            ("time to the decision", duration(circuit.median_hours_to_decision, circuit.hours_to_decision))
        )
    if circuit.timed and circuit.crn.interface.classes:
        rows.append(("time to 99 %", duration(circuit.median_hours_to_settle, circuit.hours_to_settle)))
    title = f"Wrote {', '.join(circuit.files)}" if circuit.files else "Designed a DNA circuit"
    return "\n".join([title, *aligned(rows), ESTIMATES])
