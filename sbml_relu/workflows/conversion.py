"""From a network or a formula to a written model."""

from collections.abc import Sequence
from dataclasses import replace

from numpy.typing import ArrayLike

from sbml_relu.compiler.pipeline import compile_network
from sbml_relu.converters.onnx_reader import Reading, read_graph
from sbml_relu.core.crn import CRN
from sbml_relu.core.encoding import parse_unit
from sbml_relu.core.network import Network
from sbml_relu.formulas.expression import Operand
from sbml_relu.formulas.parser import formula_network
from sbml_relu.support import limits
from sbml_relu.support.files import PathLike, require_distinct, require_writable
from sbml_relu.workflows.naming import beside
from sbml_relu.workflows.saving import Layout, file_warnings, write_model, writer_for
from sbml_relu.workflows.summarising import summarise
from sbml_relu.workflows.summary import Summary


def onnx2sbml(
    model: PathLike,
    output: PathLike | None = None,
    *,
    keep: str | Sequence[str] = (),
    approximate: float | None = None,
    optimize: str = "full",
    stoichiometry: str = "real",
    bits: int | None = None,
    max_products: int | None = None,
    input: ArrayLike | None = None,
    input_range: ArrayLike | None = None,
    unit: str | None = None,
    rate_law: str | None = None,
    rates: ArrayLike | None = None,
    seed: int | None = None,
    sbml_level: str | None = None,
    plain: bool = False,
    max_entries: int = limits.PRODUCT_ENTRIES,
) -> Summary:
    """Compile an ONNX network into a reaction network whose equilibrium is its output, and write it.

    Parameters
    ----------
    model : path
        The ONNX file.
    output : path, optional
        The suffix picks the format, as in `save`. By default, `model.onnx` gives `model.xml` beside it.
    keep : str or sequence of str
        The outputs of the graph to compile. By default, all.
    approximate : float, optional
        Replace curved activations, such as tanh, by linear pieces that stay within this tolerance.
    optimize : {"full", "paper", "none"}
        "none" joins the paper's modules, "paper" leaves one reaction per ReLU, and "full" also nets the
        rails.
    stoichiometry : {"real", "integer", "bimolecular"}
        A weight becomes a fractional coefficient, a reaction `q X -> p Y`, or a chain of halvings.
    bits : int, optional
        Binary digits for weights that must be rounded to get whole coefficients; 16 by default.
    max_products : int, optional
        The most product molecules in one reaction.
    input : array_like, optional
        The input to store in the model. By default, the one that leaves the rails empty.
    input_range : array_like, optional
        One (lowest, highest) pair for all inputs, or a pair for each. The CRN is smaller, and holds only
        there.
    unit : str, optional
        What one unit of a value is, such as "10nM" or "1000molecules". Time is then in seconds.
    rate_law : {"mass-action", "michaelis-menten", "hill"}, optional
        The law of every reaction; mass action by default.
    rates : array_like, optional
        One rate constant, or one per reaction, in the model's units.
    seed : int, optional
        Draw the rate constants at random, from 0.01 to 100 times the default ones.
    sbml_level : {"L3V1", "L3V2", "L2V4"}, optional
        The SBML level and version; L3V1 by default.
    plain : bool
        Write species and reactions alone, for tools that cannot run rules and initial assignments.
    max_entries : int
        The most product entries to allow.

    Returns
    -------
    Summary
        The CRN, its size, and its error against onnxruntime.

    Raises
    ------
    InputError
        If the network is not piecewise linear or too large, an option does not fit, or the CRN differs from
        the file in onnxruntime by more than rounding explains. Nothing is written then.

    Examples
    --------
    >>> import sbml_relu as sr
    >>> summary = sr.onnx2sbml("examples/iris.onnx", "iris.xml", input=[6.7, 3.0, 5.2, 2.3], unit="10nM")
    >>> summary.reactions_by_order
    {1: 8, 2: 3}
    """
    output = beside(model, ".xml") if output is None else output
    require_distinct(output, model)
    _require_usable(output, unit)
    graph = read_graph(
        model, max_entries=max_entries, keep=keep, approximate=approximate, input_range=input_range
    )
    crn = compile_network(
        graph.network,
        optimize=optimize,
        stoichiometry=stoichiometry,
        bits=bits,
        max_products=max_products,
        input=input,
        max_entries=max_entries,
    )
    return _finish(
        graph.network,
        graph,
        _with_kinetics(crn, unit, rate_law, rates, seed),
        output,
        Layout(sbml_level, plain),
    )


def compile_formulas(
    *formulas: str | Operand,
    output: PathLike | None = None,
    optimize: str = "full",
    stoichiometry: str = "real",
    bits: int | None = None,
    max_products: int | None = None,
    input: ArrayLike | None = None,
    input_range: ArrayLike | None = None,
    unit: str | None = None,
    rate_law: str | None = None,
    rates: ArrayLike | None = None,
    seed: int | None = None,
    sbml_level: str | None = None,
    plain: bool = False,
    max_entries: int = limits.PRODUCT_ENTRIES,
) -> Summary:
    """Compile formulas of min, max, relu, abs, clip and linear terms.

    Parameters
    ----------
    *formulas : str or Expression
        One for each output. A text may name its output: `gap = abs(a - b)`.
    output : path, optional
        The model to write, as in `save`. Without it, no file is written.
    optimize, stoichiometry, bits, max_products, input, input_range, max_entries
        The construction, as in `onnx2sbml`. Fractions stay exact unless `bits` is given.
    unit, rate_law, rates, seed, sbml_level, plain
        The kinetics and the file, as in `onnx2sbml`.

    Returns
    -------
    Summary
        The CRN and its size.

    Examples
    --------
    >>> import sbml_relu as sr
    >>> crn = sr.compile_formulas("min(a, 19/6*b)", stoichiometry="bimolecular").crn
    >>> sr.run(crn, [30, 6]).outputs.round(9)
    array([[19.]])
    """
    _require_usable(output, unit)
    network = formula_network(*formulas)
    crn = compile_network(
        network,
        optimize=optimize,
        stoichiometry=stoichiometry,
        bits=bits,
        max_products=max_products,
        input=input,
        input_range=input_range,
        max_entries=max_entries,
    )
    return _finish(
        network, None, _with_kinetics(crn, unit, rate_law, rates, seed), output, Layout(sbml_level, plain)
    )


def _require_usable(output: PathLike | None, unit: str | None) -> None:
    if unit is not None:
        parse_unit(unit)
    if output is not None:
        writer_for(output)
        require_writable(output)


def _with_kinetics(
    crn: CRN, unit: str | None, rate_law: str | None, rates: ArrayLike | None, seed: int | None
) -> CRN:
    crn = crn.with_kinetics(rate_law)
    return (crn if unit is None else crn.with_unit(unit)).with_kinetics(rates=rates, seed=seed)


def _finish(
    network: Network, graph: Reading | None, crn: CRN, output: PathLike | None, layout: Layout
) -> Summary:
    summary = summarise(network, crn, None if output is None else str(output), graph)
    if output is not None:
        write_model(summary.crn, output, layout)
    return replace(summary, warnings=(*summary.warnings, *file_warnings(crn, layout.plain)))
