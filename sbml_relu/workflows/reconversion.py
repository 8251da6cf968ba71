"""From a model to another format, or back to a network."""

import tempfile
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from sbml_relu.compiler.lifting import lift
from sbml_relu.converters.loading import Model, as_crn, load
from sbml_relu.converters.sbml_editing import is_plain, with_stored_input
from sbml_relu.core.crn import CRN, continuous
from sbml_relu.core.interface import one_row
from sbml_relu.core.network import Network
from sbml_relu.errors import InputError
from sbml_relu.simulation.inputs import input_rows
from sbml_relu.support.files import PathLike, require_distinct, require_writable
from sbml_relu.theory.exact import exact_outputs
from sbml_relu.workflows.naming import beside
from sbml_relu.workflows.saving import reactions_alone, save, writer_for


def convert(
    model: Model,
    output: PathLike,
    *,
    input: ArrayLike | None = None,
    unit: str | None = None,
    plain: bool = False,
    sbml_level: str | None = None,
) -> CRN:
    """Write any model in another format, or with a new stored input, unit or level.

    All that the model means is kept. What the new format cannot carry is refused by name.

    Parameters
    ----------
    model : path or CRN
        The model, in any format that `load` reads.
    output : path
        The suffix picks the format, as in `save`.
    input : array_like, optional
        The input to store; for a model without inputs, every initial concentration.
    unit : str, optional
        What one unit of a value is, such as "10nM" or "1000molecules". See `CRN.with_unit`.
    plain : bool
        Write species and reactions alone. Without it, a plain model gets its parameters `x_i` and `y_j` back.
    sbml_level : {"L3V1", "L3V2", "L2V4"}, optional
        By default, the level that the model has.

    Returns
    -------
    CRN
        What was written.

    Examples
    --------
    >>> import sbml_relu as sr
    >>> model = sr.onnx2sbml("examples/xnor.onnx", "xnor.xml").file
    >>> sr.convert(model, "xnor.ant", input=[1, 0], unit="10nM").stored_input
    array([1., 0.])
    """
    if not isinstance(model, CRN):
        require_distinct(output, model)
    writer_for(output)
    require_writable(output)
    crn = as_crn(model)
    if input is not None:
        crn = _with_input(crn, input_rows(crn, one_row(input))[0])
    if unit is not None:
        crn = reactions_alone(crn, "--unit").with_unit(unit)
    elif is_plain(crn) and not plain:
        crn = reactions_alone(crn, "inputs x_i and outputs y_j")
    save(crn, output, sbml_level=sbml_level, plain=plain)
    return crn


def _with_input(crn: CRN, row: np.ndarray) -> CRN:
    if crn.source is None:
        return crn.with_input(row)
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "model.xml")).write_text(with_stored_input(crn, row), encoding="utf-8")
        return load(path)


def sbml2onnx(model: Model, output: PathLike | None = None) -> Network:
    """Write the ReLU network that a proved, feed-forward CRN computes.

    Parameters
    ----------
    model : path or CRN
        The model, in any format that `load` reads.
    output : path, optional
        The `.onnx` file. By default `model.xml` gives `model.onnx` beside it, if there is none yet.

    Returns
    -------
    Network
        From the inputs to the outputs; for a model without any, from the initial to the final concentrations.

    Raises
    ------
    InputError
        If no ReLU network computes the model's end state, or it would be too large.
    """
    from sbml_relu.converters.onnx_writer import write_onnx

    if output is None:
        if isinstance(model, CRN):
            raise InputError(
                "A CRN in memory has no file to be written beside. Give an output, or use lift()."
            )
        output = beside(model, ".onnx")
        # It is most likely the trained network from which the model was made.
        if output.exists() and output != Path(model):
            raise InputError(
                f"{output} exists already. Name the output with -o, even if it is to be that file."
            )
    crn = continuous(as_crn(model))
    if not isinstance(model, CRN):
        require_distinct(output, model)
    if Path(output).suffix.lower() != ".onnx":
        raise InputError(
            f"A network is written as ONNX, and {output} would pass for something else. End it in .onnx."
        )
    require_writable(output)
    centre = input_rows(crn, crn.stored_input)
    network = lift(crn)
    rows = np.clip(
        centre + np.random.default_rng(0).standard_normal((20, network.n_inputs)), *crn.interface.bounds
    )
    expected = exact_outputs(crn, rows)
    if np.abs(network(rows) - expected).max() > 1e-4 * max(np.abs(expected).max(), 1e-3):
        raise InputError(
            "The model's coefficients are so large that its weights are lost in their last digits. "
            "Convert the network again with --optimize none."
        )
    write_onnx(network, output)
    return network
