"""Whether a written model computes an ONNX network."""

import logging
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sbml_relu.choices import ENGINES
from sbml_relu.compiler.lifting import Lifted, lift_with_origins
from sbml_relu.compiler.rounding import FLOAT32_ERROR
from sbml_relu.compiler.simplify import simplify
from sbml_relu.converters.loading import Model, as_crn
from sbml_relu.converters.onnx_reader import onnxruntime_outputs, precision, read_onnx
from sbml_relu.core.crn import CRN, has_whole_coefficients
from sbml_relu.core.interface import Interface
from sbml_relu.core.network import Network, forward_pass
from sbml_relu.core.sparse import Floats
from sbml_relu.errors import InputError, NotSettledError, require_choice
from sbml_relu.simulation.inputs import input_rows
from sbml_relu.simulation.results import run
from sbml_relu.support import limits
from sbml_relu.support.files import PathLike
from sbml_relu.support.notebook import preformatted
from sbml_relu.support.text import aligned, listed, ranges
from sbml_relu.theory.proof import obstacles
from sbml_relu.theory.structure import written_out
from sbml_relu.validators.matching import Match, Mismatch, match
from sbml_relu.validators.witness import find_witness

_log = logging.getLogger(__name__)
_EXACT_ROWS, _KINETIC_ROWS = 200, 10
_ROW_TOLERANCE = 1e-4


@dataclass(frozen=True, eq=False, repr=False)
class Verification:
    """`equivalent` is True only with a proof, False only with a shown difference, and otherwise None.

    `proof` is "equal" (for all inputs that the model takes), "bounded" (within `bound` over `input_range`,
    as weights were made fractions) or None. `rows` were compared with onnxruntime, and `row_error` is
    their largest difference. On a mismatch, `place` says where, and `witness` is an input that shows it.
    """

    equivalent: bool | None
    proof: str | None = None
    bound: float | None = None
    input_range: tuple[tuple[float, float], ...] = ()
    engine: str = "exact"
    rows: int = 0
    row_error: float | None = None
    rows_agree: bool | None = None
    place: str | None = None
    witness: tuple[float, ...] | None = None
    network_outputs: tuple[float, ...] | None = None
    model_outputs: tuple[float, ...] | None = None

    def to_dict(self) -> dict[str, Any]:
        ranges = [[bound if np.isfinite(bound) else None for bound in pair] for pair in self.input_range]
        return vars(self) | {"input_range": ranges}

    def __str__(self) -> str:
        return verification_text(self)

    def __repr__(self) -> str:
        return f"<Verification: equivalent={self.equivalent}, proof={self.proof}>"

    def _repr_html_(self) -> str:
        return preformatted(str(self))


def verify(
    onnx: PathLike,
    model: Model,
    inputs: Any = None,
    engine: str = "exact",
    *,
    input_range: ArrayLike | None = None,
    seed: int = 0,
    max_entries: int = limits.PRODUCT_ENTRIES,
    **running: Any,
) -> Verification:
    """Lift the model and match it to the network, then compare rows (given or random) with onnxruntime.

    `input_range` is where random rows are drawn and a bound is stated: by default the model's own range,
    or else -1 to 1. Further arguments, such as `jobs`, go to `run`.
    """
    require_choice("engine", engine, ENGINES)
    network, crn = read_onnx(onnx, max_entries=max_entries), as_crn(model)
    if incomparable := _incomparable(network, crn):
        return replace(incomparable, engine=engine)
    network = replace(network, interface=crn.interface)
    box = _box(crn.interface, input_range)
    if inputs is None:
        count = _EXACT_ROWS if engine == "exact" else _KINETIC_ROWS
        rows = np.random.default_rng(seed).uniform(*box, (count, network.n_inputs))
    else:
        rows = input_rows(crn, inputs)
    result, lifted = _prove(crn, network, box, rows, seed)
    result = replace(result, engine=engine)
    if obstacles(crn) and engine == "exact":
        return result
    expected = onnxruntime_outputs(onnx, rows, max_entries=max_entries)
    try:
        found = run(crn, rows, engine, seed=seed, **running)
    except NotSettledError as error:
        return replace(result, equivalent=result.equivalent and None, place=result.place or str(error))
    # What rounding does to these rows is known from the proof, and is no disagreement.
    known = lifted.network(rows) - network(rows) if lifted and result.proof == "bounded" else 0
    digit = max(precision(onnx, max_entries=max_entries), FLOAT32_ERROR)
    tolerance = max(_ROW_TOLERANCE, 10 * digit) * np.abs(expected).max(initial=0) + (found.deviation or 0)
    noise = 8 * FLOAT32_ERROR * _largest_sum(network, rows)
    gaps = np.nan_to_num(np.abs(found.outputs - expected - known), nan=np.inf).max(axis=1, initial=0)
    error_found = float(np.nan_to_num(np.abs(found.outputs - expected)).max(initial=0))
    agree = bool((gaps <= tolerance + noise).all())
    result = replace(result, rows=len(rows), row_error=error_found, rows_agree=agree)
    if agree:
        if (gaps > tolerance).any() and expected.any():
            _log.warning(f"onnxruntime's own rounding reaches {noise:.2g} here, so the rows say little.")
        return result
    if result.proof and np.abs(found.outputs - network(rows) - known).max() <= tolerance:
        place = "The weights match, but onnxruntime gives other outputs, perhaps through its own rounding."
        return replace(result, equivalent=None, proof=None, bound=None, place=place)
    worst = int(gaps.argmax())
    place = result.place or "The weights match, but the simulated outputs are not those of onnxruntime."
    return _shown(replace(result, place=place), rows[worst], expected[worst], found.outputs[worst])


def _largest_sum(network: Network, rows: Floats) -> float:
    """The largest sum of terms, without their signs, in any unit or output: what rounding is a share of."""
    extremes = rows[np.argsort(-np.abs(rows).max(axis=1, initial=0))[:_KINETIC_ROWS]]
    sizes, largest = abs(network.forms), 0.0
    for _, values in forward_pass(network, extremes):
        terms = np.vstack([np.abs(values), np.ones(values.shape[1])])
        largest = max(largest, float((sizes @ terms).max(initial=0)))
    return largest


def _incomparable(network: Network, crn: CRN) -> Verification | None:
    for finding in crn.caveats:
        if finding.code == "ports-changed":
            return Verification(None, place=finding.message)
    ours, theirs = crn.interface, network.interface
    if (len(ours.inputs), len(ours.outputs)) != (network.n_inputs, network.n_outputs):
        if not crn.declared_ports:
            place = "The model has no inputs x_i and outputs y_j, and the network does not map its species."
            return Verification(None, place=place)
        place = f"The network has {network.n_inputs} inputs and {network.n_outputs} outputs; "
        return Verification(False, place=place + f"the model {len(ours.inputs)} and {len(ours.outputs)}.")
    # Tables and classes go by name, so a name may change but not move.
    for kind in ("inputs", "outputs", "classes"):
        known = set(getattr(theirs, kind))
        for name, expected in zip(getattr(ours, kind), getattr(theirs, kind), strict=False):
            if name != expected and name in known:
                return Verification(
                    None, place=f"The model's {kind} have {name!r} where the network has {expected!r}."
                )
    if ours.scores and theirs.scores and ours.scores != theirs.scores:
        return Verification(None, place="The model reads the class from other outputs than the network does.")
    return None


def _box(interface: Interface, input_range: ArrayLike | None) -> tuple[Floats, Floats]:
    """A finite range within the model's own."""
    if input_range is not None:
        low, high = interface.with_range(input_range).bounds
        interface.checked_rows([low, high])
        return low, high
    low, high = interface.bounds
    return np.where(low > -np.inf, low, np.minimum(-1, high - 1)), np.where(
        high < np.inf, high, np.maximum(1, low + 1)
    )


def _prove(
    crn: CRN, network: Network, box: tuple[Floats, Floats], rows: Floats, seed: int
) -> tuple[Verification, Lifted | None]:
    try:
        lifted = lift_with_origins(crn)
    except InputError as error:
        return Verification(None, place=str(error)), None
    whole = has_whole_coefficients(crn) and bool(
        (crn.reactants.data > 1).any() or crn.bits or _snaps(network)
    )
    mismatches = []
    # The model may or may not lack the units that never switch, are duplicates or are unread.
    for candidate in (simplify(network), network):
        outcome = match(lifted, candidate, whole, crn.bits, box)
        if isinstance(outcome, Match):
            if outcome.equal:
                return Verification(True, "equal", input_range=crn.interface.input_range), lifted
            stated = tuple(zip(box[0].tolist(), box[1].tolist(), strict=True))
            return Verification(True, "bounded", float(outcome.bound.max()), stated), lifted
        mismatches.append(outcome)
    first = max(mismatches, key=lambda mismatch: mismatch.matched)
    result = Verification(None, place=_place(crn, lifted, first))
    witness = find_witness(lifted.network, first.row, network, rows, seed)
    if witness is not None:
        try:
            result = _shown(result, witness, network(witness)[0], run(crn, witness).outputs[0])
        except NotSettledError:
            return result, lifted
    return result, lifted


def _snaps(network: Network) -> bool:
    """Whether whole coefficients can only have come from weights that were nearly whole."""
    return bool((network.forms[:, :-1].data % 1).any())


def _place(crn: CRN, lifted: Lifted, mismatch: Mismatch) -> str:
    if (output := mismatch.row - lifted.network.n_units) >= 0:
        rails = " and ".join(crn.species[rail] for rail in crn.ports.outputs[output] if rail >= 0)
        return (
            f"What arrives at {rails} is not the network's output {output} ({crn.interface.outputs[output]})."
        )
    reaction = written_out(crn, lifted.reactions[[mismatch.row]])
    return f"What arrives at the reactants of {reaction} matches no unit of the network."


def _shown(result: Verification, row: Floats, expected: Floats, found: Floats) -> Verification:
    return replace(
        result,
        equivalent=False,
        witness=tuple(row.tolist()),
        network_outputs=tuple(expected.tolist()),
        model_outputs=tuple(found.tolist()),
    )


def verification_text(result: Verification) -> str:
    within = f"inputs in {ranges(result.input_range)}" if result.input_range else "inputs"
    if result.equivalent is False:
        lines = ["NOT EQUIVALENT."]
    elif result.equivalent is None:
        lines = ["NOT PROVED: nothing is claimed about all inputs."]
    elif result.proof == "equal":
        lines = [f"PROVED EQUAL for all {within}: every unit matches, to the 15 digits that the file holds."]
    else:
        lines = [
            f"PROVED WITHIN {result.bound:.3g} for all {within}: "
            "every unit matches, up to the rounding of its "
            "weights. The bound is a worst case."
        ]
    if result.place:
        lines.append(result.place)
    if result.witness is not None:
        lines.append("An input that shows it: " + ",".join(map(repr, result.witness)))
        lines += aligned(
            [
                ("network", _numbers(result.network_outputs or ())),
                ("model", _numbers(result.model_outputs or ())),
            ]
        )
    if result.rows:
        outcome = "agree with" if result.rows_agree else "do NOT agree with"
        outcome = (
            "are as rounding predicts, against"
            if result.rows_agree and result.proof == "bounded"
            else outcome
        )
        lines.append(
            f"{result.rows:,} rows in the {result.engine} engine {outcome} onnxruntime: "
            f"largest difference {result.row_error:.3g}."
        )
    return "\n".join(lines)


def _numbers(values: tuple[float, ...]) -> str:
    return listed([f"{value:.9g}" for value in values], 20)
