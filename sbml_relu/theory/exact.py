"""The exact engine: the end state of a proved CRN, from stoichiometry alone."""

from weakref import WeakKeyDictionary

import numpy as np

from sbml_relu.core.crn import CRN, counts_molecules, off_rails, on_rails
from sbml_relu.core.sparse import Floats
from sbml_relu.errors import NotSettledError
from sbml_relu.theory.counting import counted_end
from sbml_relu.theory.plan import Plan
from sbml_relu.theory.proof import require_proved

# A file holds 15 digits of each coefficient, so a rail is known to about this share of its size.
RAIL_PRECISION = 1e-15
_TOLERATED_NOISE = 1e-3


def exact_outputs(crn: CRN, rows: Floats) -> Floats:
    """The outputs at equilibrium. The rows are checked already."""
    rails = trusted_rails(crn, rows)
    return off_rails(crn, rails[:, :, 0] - rails[:, :, 1])


def trusted_rails(crn: CRN, rows: Floats) -> Floats:
    """The output rails, refusing where they have swamped their differences."""
    rails = output_rails(crn, rows)
    small = RAIL_PRECISION * rails[:, :, 1].max(initial=0) <= _TOLERATED_NOISE**2
    if not (small and np.isfinite(rails.sum())):
        outputs = rails[:, :, 0] - rails[:, :, 1]
        noise = RAIL_PRECISION * rails.min(axis=2).max(axis=1)
        scale = np.maximum(
            np.abs(outputs).max(axis=1), np.abs(on_rails(crn, rows)).max(axis=1, initial=_TOLERATED_NOISE)
        )
        if not (trusted := (noise <= _TOLERATED_NOISE * scale) & np.isfinite(scale)).all():
            row = int(trusted.argmin())
            raise NotSettledError(
                f"In row {row + 1} the output rails reach {rails[row].max():.3g}, so their difference is "
                "lost in rounding. Use a network with fewer layers or smaller weights, and --optimize full."
            )
    return rails


def output_rails(crn: CRN, rows: Floats) -> Floats:
    """Both rails of each output at equilibrium, as rows x outputs x 2. The rows are checked already."""
    plan = _plan(crn)
    rails = np.empty((len(rows), crn.ports.outputs.size))
    with np.errstate(over="ignore", invalid="ignore"):
        for batch in plan.batches(len(rows)):
            if counts_molecules(crn):
                ends = np.pad(counted_end(crn, crn.start(rows[batch])), ((0, 0), (0, 1)))
                rails[batch] = ends[:, crn.ports.outputs.ravel()]
                continue
            starts = crn.start(rows[batch]).T if plan.gated else None
            rails[batch] = plan.rails_from_inputs(on_rails(crn, rows[batch]), starts).T
    return rails.reshape(len(rows), len(crn.ports.outputs), 2)


def total_fluxes(crn: CRN, starts: Floats) -> Floats:
    """How far each reaction runs in all (reactions x rows), for each row of initial concentrations."""
    return _plan(crn).fluxes_from_states((starts * crn.volumes).T)


_plans: WeakKeyDictionary[CRN, Plan] = WeakKeyDictionary()


def _plan(crn: CRN) -> Plan:
    if crn not in _plans:
        require_proved(crn, "The exact engine cannot run it: use --engine roadrunner or copasi.")
        _plans[crn] = Plan(crn)
    return _plans[crn]
