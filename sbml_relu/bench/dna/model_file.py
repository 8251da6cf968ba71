"""The reactions among the strands as a model file.

For a ready-to-run file, `save` tries the model in a simulator to learn how long its time course must be. That
takes minutes for a large circuit, whose hours are known already.
"""

from pathlib import Path

from sbml_relu.bench.dna.timing import HOUR, LONGEST_HOURS
from sbml_relu.converters.experiments.protocol import Protocol
from sbml_relu.converters.sbml_writer import rate_constants, sbml_text, species_ids
from sbml_relu.core.crn import CRN
from sbml_relu.support.files import PathLike, replacing
from sbml_relu.support.text import one_line
from sbml_relu.workflows.saving import save

_MOST_SPECIES_TO_TRY = 200
# The slowest reactions end as 1/t, so this much longer takes them from 1 % to 0.001 % of their way.
_TAIL = 1000


def save_model(crn: CRN, path: PathLike, hours_to_settle: float | None) -> None:
    suffix = Path(path).suffix.lower()
    if suffix not in (".cps", ".omex") or len(crn.species) <= _MOST_SPECIES_TO_TRY:
        save(crn, path)
        return
    from sbml_relu.converters.experiments import cps, omex

    write = cps.write_cps if suffix == ".cps" else omex.write_omex
    with replacing(path) as scratch:
        write(sbml_text(crn), scratch, _protocol(crn, HOUR * (hours_to_settle or LONGEST_HOURS)))


def _protocol(crn: CRN, seconds: float) -> Protocol:
    names = [one_line(name) for name in crn.interface.outputs]
    ids = [f"y_{j}" for j in range(len(names))] if crn.declared_ports else species_ids(crn)
    return Protocol(
        title=one_line(crn.interface.title),
        glance=seconds,
        duration=_TAIL * seconds,
        any_input=_TAIL**2 * seconds,
        outputs=list(zip(ids, names, strict=True)),
        of_species=not crn.declared_ports,
        stochastic=False,
        rate_constants=rate_constants(crn, False),
    )
