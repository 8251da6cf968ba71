"""Whole conversions, from file to file."""

from pathlib import Path
from typing import Any

import numpy as np

from sbml_relu.compiler.lifting import lift
from sbml_relu.compiler.pipeline import compile_network
from sbml_relu.converters.loading import Model, as_crn
from sbml_relu.converters.onnx_reader import read_onnx
from sbml_relu.converters.onnx_writer import write_onnx
from sbml_relu.core.crn import CRN
from sbml_relu.core.network import Network
from sbml_relu.errors import InputError
from sbml_relu.formulas.expression import Operand
from sbml_relu.formulas.parser import formula_network
from sbml_relu.simulation.inputs import input_rows
from sbml_relu.simulation.results import run
from sbml_relu.support import limits
from sbml_relu.support.files import PathLike, require_distinct, require_writable
from sbml_relu.workflows.saving import save, writer_for
from sbml_relu.workflows.summary import Summary, summarise


def onnx2sbml(model: PathLike, output: PathLike | None = None, **options: Any) -> Summary:
    """Compile an ONNX file. Without `output`, model.onnx gives model.xml beside it.

    The options are those of `compile_network`, `CRN.with_kinetics` and `save`.
    """
    output = _beside(model, ".xml") if output is None else output
    require_distinct(output, model)
    writer_for(output)
    network = read_onnx(model, max_entries=options.get("max_entries", limits.PRODUCT_ENTRIES))
    return _convert(network, output, **options)


def compile_formulas(*formulas: str | Operand, output: PathLike | None = None, **options: Any) -> Summary:
    """Compile formulas, with the options of `onnx2sbml`. Without `output`, no file is written."""
    return _convert(formula_network(*formulas), output, **options)


def _convert(
    network: Network,
    output: PathLike | None,
    *,
    rate_law: str | None = None,
    rates: Any = None,
    seed: int | None = None,
    sbml_level: str | None = None,
    **options: Any,
) -> Summary:
    require_writable(output)
    crn = compile_network(network, **options).with_kinetics(rate_law, rates, seed=seed)
    summary = summarise(network, crn, None if output is None else str(output))
    if output is not None:
        save(crn, output, sbml_level=sbml_level)
    return summary


def sbml2onnx(model: Model, output: PathLike | None = None) -> Network:
    """Write the network that a CRN computes. Without `output`, model.xml gives a new model.onnx beside it."""
    if not isinstance(model, CRN):
        require_distinct(output, model)
    if output is None:
        if isinstance(model, CRN):
            raise InputError(
                "A CRN in memory has no file to be written beside. Give an output, or use lift()."
            )
        output = _beside(model, ".onnx")
        # It is most likely the trained network from which the model was made.
        if Path(output).exists():
            raise InputError(
                f"{output} exists already. Name the output with -o, even if it is to be that file."
            )
    crn = as_crn(model)
    centre = input_rows(crn, crn.stored_input)
    network = lift(crn)
    rows = np.clip(
        centre + np.random.default_rng(0).standard_normal((20, network.n_inputs)), *crn.interface.bounds
    )
    expected = run(crn, rows).outputs
    if np.abs(network(rows) - expected).max() > 1e-4 * max(np.abs(expected).max(), 1e-3):
        raise InputError(
            "The model's coefficients are so large that its weights are lost in their last digits. "
            "Convert the network again with --optimize none."
        )
    write_onnx(network, output)
    return network


def _beside(model: PathLike, suffix: str) -> Path:
    path = Path(model)
    if not path.name:
        raise InputError(f"{str(model)!r} is not a file. Give the model's file.")
    return (path.with_suffix("") if path.suffix.lower() == ".gz" else path).with_suffix(suffix)
