"""From a model and the inputs that it must take to a circuit."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sbml_relu.bench.dna.circuit import DnaCircuit, require_format
from sbml_relu.bench.dna.figures import assess
from sbml_relu.bench.dna.fuel import fuel_amounts, input_text, need_of_model, need_of_rows, stores_input
from sbml_relu.bench.dna.gates import (
    Layout,
    require_buildable,
    with_carriers,
)
from sbml_relu.converters.loading import Model, as_crn
from sbml_relu.core.crn import CRN, counts_molecules, unit_size
from sbml_relu.core.encoding import NANOMOLAR, parse_unit
from sbml_relu.errors import InputError
from sbml_relu.simulation.inputs import input_rows
from sbml_relu.support.files import PathLike, require_distinct, require_writable
from sbml_relu.support.text import one_line

_DEFAULT_UNIT = "10nM"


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
    files = _checked_files(output, model, inputs)
    amount = None if fuel is None else _concentration(fuel, "--fuel")
    given = as_crn(model)
    require_buildable(given)
    crn = with_carriers(_in_nanomolar(given, unit))
    row = input_rows(given, np.zeros((0, len(crn.ports.inputs))) if input is None else input)
    if len(row) > 1:
        raise InputError("A tube holds one --input. Give several rows as --inputs.")
    crn = crn.with_input(row) if len(row) else crn
    if inputs is None:
        need = need_of_rows(crn, row, input_text(crn, "given")) if len(row) else need_of_model(crn, amount)
    else:
        rows = input_rows(given, inputs)
        need = need_of_rows(
            crn, rows, _rows_text(len(rows), inputs) + f" and {input_text(crn, 'given')}" * len(row)
        )
    in_tube = len(row) > 0 or (inputs is None and stores_input(crn))
    circuit = assess(Layout(crn), need, fuel_amounts(crn, need, amount), in_tube, bool(given.declared_ports))
    for file in files:
        circuit.save(file)
    return replace(circuit, files=tuple(map(str, files)))


def _checked_files(output: Any, model: Model, inputs: Any) -> list[PathLike]:
    files = list(output) if isinstance(output, list | tuple) else [] if output is None else [output]
    sources = [own for own in (model, inputs) if isinstance(own, str | os.PathLike)]
    if isinstance(model, str | os.PathLike) and Path(model).suffix.lower() == ".pil":
        raise InputError(f"{model} names a circuit, and the model comes first. Give the circuit as -o.")
    for file in files:
        if not isinstance(file, str | os.PathLike):
            raise InputError("The files to write belong after the model. Give values as --input or --inputs.")
        require_format(file)
        require_distinct(file, *sources)
        require_writable(file)
    return files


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
    own = crn.unit and replace(crn.unit, size=unit_size(crn))
    plain = replace(crn, declared_ports=crn.ports, volumes=np.ones(1), caveats=(), unit=own)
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
