"""From a model and the inputs that it must take to a circuit."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sbml_relu.bench.dna.circuit import ESTIMATES, DnaCircuit, require_format
from sbml_relu.bench.dna.fuel import Need, fuel_amounts, input_text, need_of_model, need_of_rows, stores_input
from sbml_relu.bench.dna.gates import (
    LONG_DOMAIN,
    TOEHOLD,
    Layout,
    require_buildable,
    strand_length,
    with_carriers,
)
from sbml_relu.bench.dna.kinetics import strand_reactions
from sbml_relu.bench.dna.timing import rows_to_time, timing
from sbml_relu.converters.loading import Model, as_crn
from sbml_relu.core.crn import CRN, counts_molecules, unit_size
from sbml_relu.core.encoding import NANOMOLAR, Unit, parse_unit
from sbml_relu.core.sparse import Floats
from sbml_relu.errors import InputError, worded
from sbml_relu.simulation.inputs import input_rows
from sbml_relu.support.files import PathLike, require_distinct, require_writable
from sbml_relu.support.text import listed, one_line

_DEFAULT_UNIT = "10nM"
_LONG_STRAND, _MUCH_FUEL, _THIN_EXCESS = 200, 10_000, 1.2
# The strand that a gate releases has a long domain and a toehold for its reactant and for each product.
_MOST_PRODUCTS = _LONG_STRAND // (TOEHOLD + LONG_DOMAIN) - 1


def dna(
    model: Model,
    output: PathLike | Sequence[PathLike] | None = None,
    *,
    input: ArrayLike | None = None,
    inputs: Any = None,
    unit: str | None = None,
    fuel: str | None = None,
) -> DnaCircuit:
    """Design the DNA strand-displacement circuit that carries out a model.

    Each reaction becomes a gate of Soloveichik, Seelig and Winfree (PNAS 2010). A gate is used up as far as
    its reaction runs, so its fuel is sized for `input` and `inputs`. Without either, it is sized for the
    model's range, or else for its stored input, or else, with a warning, for an assumed range.

    Parameters
    ----------
    model : CRN or path
        A proved model with whole coefficients and at most two molecules on the left of each reaction.
    output : path or sequence of paths, optional
        Files to write: .pil for the strands, .csv for the table of what to mix, or a model format such as
        .xml for the reactions among the strands.
    input : array_like, optional
        The input to put in the tube. By default the stored one.
    inputs : array_like, DataFrame or path, optional
        Rows of inputs for which the fuel must suffice too.
    unit : str, optional
        The concentration of one unit of a value. By default the model's own, or else "10nM".
    fuel : str, optional
        The concentration of every fuel, such as "1000nM". By default each gate gets twice what it uses.

    Returns
    -------
    DnaCircuit

    Raises
    ------
    InputError
        If the model does not fit the scheme, or `fuel` would run out.

    Examples
    --------
    >>> import sbml_relu as sr
    >>> crn = sr.compile_network(sr.read_onnx("examples/iris.onnx"))
    >>> circuit = sr.dna(crn, "iris.pil", input=[5.1, 3.5, 1.4, 0.2])
    >>> circuit.gates, circuit.longest_strand
    (11, 160)
    >>> sr.run(circuit.crn, [[5.1, 3.5, 1.4, 0.2]], "roadrunner").classes
    ('setosa',)
    """
    files = [output] if isinstance(output, str | os.PathLike) else list(output or ())
    for file in files:
        require_format(file)
        require_distinct(file, *(own for own in (model, inputs) if isinstance(own, str | os.PathLike)))
        require_writable(file)
    amount = None if fuel is None else _concentration(fuel, "--fuel")
    given = as_crn(model)
    require_buildable(given)
    crn = with_carriers(_in_nanomolar(given, unit))
    none = np.zeros((0, len(crn.ports.inputs)))
    row = input_rows(given, none if input is None else np.reshape(input, (1, -1)))
    crn = crn.with_input(row) if len(row) else crn
    if inputs is None:
        need = need_of_rows(crn, row, input_text(crn, "given")) if len(row) else need_of_model(crn, amount)
    else:
        rows = input_rows(given, inputs)
        need = need_of_rows(
            crn, rows, _rows_text(len(rows), inputs) + f" and {input_text(crn, 'given')}" * len(row)
        )
    in_tube = len(row) > 0 or (inputs is None and stores_input(crn))
    circuit = _circuit(
        Layout(crn), need, fuel_amounts(crn, need, amount), in_tube, bool(given.declared_ports)
    )
    for file in files:
        circuit.save(file)
    return replace(circuit, files=tuple(map(str, files)))


def _concentration(text: str, option: str) -> float:
    try:
        if (parsed := parse_unit(text)).measure == NANOMOLAR:
            return parsed.size
    except InputError:
        pass
    raise InputError(
        f"{text!r} will not do for {option}, which is a concentration from 0.001fM to 1M. "
        "Write a number and one of fM, pM, nM, uM or mM, such as 100nM."
    )


def _in_nanomolar(crn: CRN, unit: str | None) -> CRN:
    """With declared ports, so that rows keep the user's values even where they are initial amounts."""
    plain = replace(crn, declared_ports=crn.ports, volumes=np.ones(1), caveats=())
    if unit is None and crn.unit and not counts_molecules(crn):
        return plain
    _concentration(unit := _DEFAULT_UNIT if unit is None else unit, "--unit")
    return plain.with_unit(unit)


def _rows_text(count: int, table: Any) -> str:
    if not count:
        raise InputError("There are no rows to size the fuel for. Give --inputs with one row or more.")
    rows = f"the {count:,} rows" if count > 1 else "the row"
    return (
        f"{rows} of {one_line(Path(table).name)}" if isinstance(table, str | os.PathLike) else f"{rows} given"
    )


def _circuit(layout: Layout, need: Need, fuel: Floats, in_tube: bool, has_ports: bool) -> DnaCircuit:
    crn, strands = layout.crn, strand_reactions(layout, fuel)
    if in_tube:
        starts, timed = crn.initial[None], "the input in the tube"
    else:
        starts = crn.start(rows_to_time(strands, need.samples))
        timed = f"{len(starts):,} of these inputs"
    hours = timing(layout, strands, starts)
    notes = (
        f"The fuel suffices for {need.inputs}. For other inputs a gate may run out, and the answer is then "
        "wrong without a sign.",
        ESTIMATES,
        *crn.interface.notes,
    )
    longest = max(map(strand_length, layout.strands))
    warnings = tuple(map(worded, _warnings(layout, need, fuel, longest)))
    if has_ports and not layout.hiding:
        interface = replace(crn.interface, notes=notes)
        strands = replace(strands, declared_ports=replace(crn.ports, interface=interface))
    else:
        strands = replace(strands, declared_ports=None, unit=Unit(1.0, NANOMOLAR))
    per_gate = [sum(len(own.strands) for own in gate.fuels) for gate in layout.gates]
    return DnaCircuit(
        crn=strands,
        files=(),
        unit=unit_size(crn),
        gates=len(layout.gates),
        fuels=sum(len(gate.fuels) for gate in layout.gates),
        strands=len(layout.strands),
        longest_strand=longest,
        total_dna=float(fuel @ per_gate + crn.initial.sum()),
        fuel=dict(zip(crn.reactions, fuel.tolist(), strict=True)),
        use=dict(zip(crn.reactions, need.use.tolist(), strict=True)),
        covers=need.inputs,
        timed=timed if hours else "",
        hours_to_decision=_finite(hours.decision.max()) if hours else None,
        hours_to_settle=_finite(hours.settling.max()) if hours else None,
        median_hours_to_decision=_finite(np.median(hours.decision)) if hours else None,
        median_hours_to_settle=_finite(np.median(hours.settling)) if hours else None,
        notes=notes,
        warnings=warnings,
        _layout=layout,
    )


def _finite(hours: np.floating[Any]) -> float | None:
    return float(hours) if np.isfinite(hours) else None


def _warnings(layout: Layout, need: Need, fuel: Floats, longest: int) -> Iterator[str]:
    crn = layout.crn
    if need.assumed:
        yield (
            f"The model stores no input and has no closed range, so the fuel is sized for {need.inputs}. "
            "Give --input or --inputs to size it for yours."
        )
    if longest > _LONG_STRAND:
        yield (
            f"A strand of {longest:,} nucleotides is hard to synthesise. Convert the network again with "
            f"--max-products {_MOST_PRODUCTS} or less to stay within {_LONG_STRAND}."
        )
    if fuel.max() > _MUCH_FUEL:
        yield (
            f"A fuel at {fuel.max() / 1000:.3g} µM is costly and leaks fast. A smaller --unit needs less, "
            "and so may the rows of --inputs in place of a range."
        )
    if (thin := fuel < _THIN_EXCESS * need.use).any():
        yield (
            f"The fuel of {listed([crn.reactions[r] for r in np.flatnonzero(thin)])} is nearly used up, so "
            "the circuit is slow, and a small error in an amount makes it run out. Raise --fuel."
        )
    if hidden := [f"{crn.species[gate.reactants[0]]} in {gate.held}" for gate in layout.hiding]:
        yield (
            f"Two outputs react with each other, so what is left of one is partly held by the gate: "
            f"{listed(hidden)}. Add that to the free strands. The strand-level model has no x_i and y_j."
        )
