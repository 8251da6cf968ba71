"""Whether a written model computes an ONNX network: its interface, then its units, then some rows."""

import logging
from concurrent.futures import Executor
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sbml_relu.choices import DEFAULT_MOLECULES, ENGINES
from sbml_relu.compiler.lifting import FROM_INPUT, Lifted, lift_with_origins
from sbml_relu.compiler.simplify import simplify
from sbml_relu.converters.loading import Model, as_crn
from sbml_relu.converters.onnx_reader import Reading, read_graph
from sbml_relu.core.crn import CRN, continuous, counts_molecules, has_whole_coefficients, output_encoding
from sbml_relu.core.encoding import scales_and_offsets
from sbml_relu.core.interface import Interface
from sbml_relu.core.network import Network
from sbml_relu.core.sparse import Floats
from sbml_relu.errors import InputError, NotSettledError, require_choice
from sbml_relu.simulation.inputs import input_rows
from sbml_relu.simulation.results import Results, run
from sbml_relu.support import limits
from sbml_relu.support.files import PathLike
from sbml_relu.theory.counting import counting_error
from sbml_relu.theory.exact import RAIL_PRECISION, exact_outputs, output_rails
from sbml_relu.theory.proof import obstacles
from sbml_relu.theory.structure import written_out
from sbml_relu.validators.bounds import error_bound
from sbml_relu.validators.interfaces import interface_difference
from sbml_relu.validators.matching import Match, Mismatch, match
from sbml_relu.validators.verification import Verification
from sbml_relu.validators.witness import find_witness
from sbml_relu.workflows.reference import fitted_to, reference

_log = logging.getLogger(__name__)
_EXACT_ROWS, _KINETIC_ROWS = 200, 10
_SWAMPED = "The rails grow so far beyond the outputs that the answer is lost in their last digits."
_Box = tuple[Floats, Floats]


def verify(
    onnx: PathLike,
    model: Model,
    inputs: Any = None,
    engine: str = "exact",
    *,
    input_range: ArrayLike | None = None,
    seed: int = 0,
    max_entries: int = limits.PRODUCT_ENTRIES,
    molecules: float = DEFAULT_MOLECULES,
    jobs: int | None = 1,
    executor: Executor | None = None,
    progress: bool = False,
) -> Verification:
    """Prove that a model computes an ONNX network, or show where it does not.

    The model is lifted to a network and matched to the file's, unit by unit. Rows are compared with
    onnxruntime as well.

    Parameters
    ----------
    onnx : path
        The network.
    model : path or CRN
        The model, in any format that `load` reads.
    inputs : array_like, DataFrame or path, optional
        The rows to compare. By default, random ones.
    engine : {"exact", "roadrunner", "copasi", "gillespie"}
        What runs the rows.
    input_range : array_like, optional
        Where random rows are drawn and a bound is stated: one (lowest, highest) pair, or a pair for each
        input. By default the model's own range, or else -1 to 1.
    seed : int
        The seed of the random rows.
    max_entries : int
        The most product entries to allow when reading the network.
    molecules, jobs, executor, progress
        As in `run`.

    Returns
    -------
    Verification

    Examples
    --------
    >>> import sbml_relu as sr
    >>> model = sr.onnx2sbml("examples/iris.onnx", "iris.xml").file
    >>> sr.verify("examples/iris.onnx", model)
    <Verification: equivalent=True, proof=equal>
    """
    require_choice("engine", engine, ENGINES)
    crn = as_crn(model)
    graph = _read_as_compiled(onnx, crn.interface, max_entries)
    if verdict := interface_difference(graph.network.interface, crn):
        return replace(verdict, engine=engine)
    # The bound of an approximation is the one just worked out, whatever the model says of itself.
    approximation = graph.network.interface.approximation
    network = replace(graph.network, interface=replace(crn.interface, approximation=approximation))
    graph, box = replace(graph, network=network), _box(crn.interface, input_range)
    drawn = fitted_to(graph, np.random.default_rng(seed).uniform(*box, (_EXACT_ROWS, network.n_inputs)))
    rows = (
        drawn[: None if engine == "exact" else _KINETIC_ROWS] if inputs is None else input_rows(crn, inputs)
    )
    scale = float(np.abs(network(np.vstack([drawn, rows]))).max(initial=0))
    result = replace(_proof(crn, network, box, rows, seed), engine=engine, output_scale=scale)
    if obstacles(crn) and engine == "exact":
        return result
    try:
        found = run(
            crn, rows, engine, seed=seed, molecules=molecules, jobs=jobs, executor=executor, progress=progress
        )
    except NotSettledError as error:
        return result if result.equivalent is False else _unproved(result, result.place or str(error))
    result = _with_rows(result, graph, crn, rows, found)
    says_nothing = result.equivalent and result.bound is not None and result.bound > max(scale, 1e-9)
    return replace(result, equivalent=None) if says_nothing else result


def _read_as_compiled(onnx: PathLike, ours: Interface, max_entries: int) -> Reading:
    tolerance = ours.approximation.tolerance if ours.approximation else None
    within = ours.input_range if tolerance and ours.input_range else None
    return read_graph(
        onnx, max_entries=max_entries, keep=ours.kept_outputs, approximate=tolerance, input_range=within
    )


def _box(interface: Interface, input_range: ArrayLike | None) -> _Box:
    """A finite range within the model's own."""
    if input_range is not None:
        low, high = interface.with_range(input_range).bounds
        interface.checked_rows([low, high])
        return low, high
    (low, high), (scales, offsets) = (
        interface.bounds,
        scales_and_offsets(interface.input_encodings, len(interface.inputs)),
    )
    return (
        np.where(low > -np.inf, low, np.minimum(offsets, high) - 1 / scales),
        np.where(high < np.inf, high, np.maximum(offsets, low) + 1 / scales),
    )


def _proof(crn: CRN, network: Network, box: _Box, rows: Floats, seed: int) -> Verification:
    try:
        lifted = lift_with_origins(crn)
    except InputError as error:
        return Verification(None, place=str(error))
    mismatches = []
    # The model may or may not lack the units that never switch, are duplicates or are unread.
    for candidate in (simplify(network), network):
        outcome = match(lifted, candidate, has_whole_coefficients(crn), crn.bits)
        if isinstance(outcome, Match):
            return _proved(crn, network, outcome, box)
        mismatches.append(outcome)
    first = max(mismatches, key=lambda mismatch: mismatch.matched)
    result = Verification(None, place=_place(crn, lifted, first))
    witness = find_witness(lifted.network, first.row, network, rows, seed)
    # Against pieces that only approximate the file, a difference shows nothing.
    if witness is None or network.interface.approximation:
        return result
    try:
        expected, found = network(witness)[0], exact_outputs(crn, witness[None])[0]
    except NotSettledError:
        return result
    if (np.abs(found - expected) <= _rail_noise(crn, witness[None])).all():
        return replace(result, place=_SWAMPED)
    return _shown(result, witness, expected, found)


def _rail_noise(crn: CRN, rows: Floats) -> Floats:
    """What floating point may add to each output. Every reaction in a row adds its own rounding."""
    rails = output_rails(crn, rows).max(axis=2) / output_encoding(crn)[0]
    return np.asarray(RAIL_PRECISION * len(crn.flow.stages) * rails)


def _proved(crn: CRN, network: Network, matched: Match, box: _Box) -> Verification:
    approximation = network.interface.approximation
    bounds = [] if matched.equal else [error_bound(matched.network, matched.steps, box)]
    bounds += [float(counting_error(crn).max())] if counts_molecules(crn) else []
    bounds += [approximation.bound] if approximation else []
    if not bounds:
        return Verification(True, "equal", input_range=crn.interface.input_range)
    stated = (
        crn.interface.input_range
        if matched.equal
        else tuple(zip(box[0].tolist(), box[1].tolist(), strict=True))
    )
    return Verification(True, "approximate" if approximation else "bounded", sum(bounds), stated)


def _with_rows(result: Verification, graph: Reading, crn: CRN, rows: Floats, found: Results) -> Verification:
    judged, read = reference(graph, rows), graph.network(rows)
    # What rounding does to these rows is covered by the proof, and is no disagreement.
    as_run = crn if found.engine == "exact" or found.deviation is not None else continuous(crn)
    outputs = found.outputs - (exact_outputs(as_run, rows) - read if result.bound is not None else 0)
    approximation = graph.network.interface.approximation
    allowed = judged.share.max(initial=0) + (found.deviation or 0)
    excess = (
        judged.gaps(outputs).max(axis=1, initial=0) - allowed - (approximation.bound if approximation else 0)
    )
    agree = bool((excess <= judged.noise).all())
    error = float(judged.gaps(found.outputs).max(initial=0))
    result = replace(result, rows=len(rows), row_error=error, rows_agree=agree)
    if agree:
        if (excess > 0).any() and judged.outputs.any():
            _log.warning(
                f"onnxruntime's own rounding reaches {judged.noise:.2g} here, so the rows say little."
            )
        return result
    if result.proof and np.abs(outputs - read).max() <= allowed:
        return _unproved(
            result,
            "The weights match, but onnxruntime gives other outputs, perhaps through its own rounding.",
        )
    if (
        not obstacles(crn)
        and (np.abs(outputs - read) <= allowed + _rail_noise(crn, rows)).all()
        and result.witness is None
    ):
        return _unproved(result, _SWAMPED if result.proof else result.place or _SWAMPED)
    worst = int(excess.argmax())
    place = result.place or "The weights match, but the simulated outputs are not those of onnxruntime."
    return _shown(replace(result, place=place), rows[worst], judged.outputs[worst], found.outputs[worst])


def _unproved(result: Verification, place: str) -> Verification:
    return replace(result, equivalent=None, proof=None, bound=None, place=place)


def _place(crn: CRN, lifted: Lifted, mismatch: Mismatch) -> str:
    if (output := mismatch.row - lifted.network.n_units) >= 0:
        rails = " and ".join(crn.species[rail] for rail in crn.ports.outputs[output] if rail >= 0)
        return (
            f"What arrives at {rails} is not the network's output {output} ({crn.interface.outputs[output]})."
        )
    if lifted.reactions[mismatch.row] == FROM_INPUT:
        name = crn.interface.inputs[lifted.network.forms[[mismatch.row]].indices[0]]
        return f"The input {name} lacks its negative rail, or its two rails do not act as opposites."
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
