"""The modules of Vasic et al. as small CRNs, to be joined with `compose`. All but the last are dual-rail."""

from fractions import Fraction

from sbml_relu.compiler.pipeline import compile_network
from sbml_relu.converters.crn_text import parse_crn
from sbml_relu.core.crn import CRN
from sbml_relu.errors import InputError
from sbml_relu.formulas.expression import variable
from sbml_relu.formulas.parser import formula_network

__all__ = ["add", "fan_out", "maximum", "minimum", "multiply", "relu", "single_rail_maximum"]


def _dual_rail(reactions: list[str], inputs: list[str], outputs: list[str]) -> CRN:
    if not inputs or not outputs:
        raise InputError("A module needs at least one input and one output. Give a count of 1 or more.")
    rails = [[(f"{name}_pos", f"{name}_neg") for name in side] for side in (inputs, outputs)]
    return parse_crn("\n".join(reactions)).with_ports(*rails)


def fan_out(copies: int) -> CRN:
    """One input, and several outputs equal to it.

    Parameters
    ----------
    copies : int
        The number of outputs.

    Returns
    -------
    CRN
    """
    outputs = [f"Y{n}" for n in range(1, copies + 1)]
    reactions = [
        f"X_{rail} -> " + " + ".join(f"{name}_{rail}" for name in outputs) for rail in ("pos", "neg")
    ]
    return _dual_rail(reactions, ["X"], outputs)


def add(terms: int = 2) -> CRN:
    """The sum of the inputs.

    Parameters
    ----------
    terms : int
        The number of inputs.

    Returns
    -------
    CRN
    """
    inputs = [f"X{n}" for n in range(1, terms + 1)]
    return _dual_rail(
        [f"{name}_{rail} -> Y_{rail}" for name in inputs for rail in ("pos", "neg")], inputs, ["Y"]
    )


def multiply(factor: Fraction | float, *, bimolecular: bool = False) -> CRN:
    """The input times a fraction p/q.

    Parameters
    ----------
    factor : Fraction or float
        The fraction.
    bimolecular : bool
        Use a chain of doublings and halvings, and not `q X -> p Y`.

    Returns
    -------
    CRN
    """
    network = formula_network(variable("X") * factor)
    if bimolecular:
        return compile_network(network, optimize="none", stoichiometry="bimolecular")
    p, q = (variable("X") * factor).terms.get("X", Fraction(0)).as_integer_ratio()
    plus, minus = ("pos", "neg") if p >= 0 else ("neg", "pos")
    return _dual_rail([f"{q} X_pos -> {abs(p)} Y_{plus}", f"{q} X_neg -> {abs(p)} Y_{minus}"], ["X"], ["Y"])


def relu() -> CRN:
    """The positive part, max(x, 0).

    Returns
    -------
    CRN
    """
    return _dual_rail(["X_pos -> M + Y_pos", "M + X_neg -> Y_neg"], ["X"], ["Y"])


def _extremum(meeting: str, crossing: str) -> CRN:
    reactions = [
        f"A_{crossing} -> B_{meeting} + Y_{crossing}",
        f"B_{crossing} -> A_{meeting} + Y_{crossing}",
        f"A_{meeting} + B_{meeting} -> Y_{meeting}",
    ]
    return _dual_rail(reactions, ["A", "B"], ["Y"])


def minimum() -> CRN:
    """The lesser of two inputs.

    Returns
    -------
    CRN
    """
    return _extremum("pos", "neg")


def maximum() -> CRN:
    """The greater of two inputs.

    Returns
    -------
    CRN
    """
    return _extremum("neg", "pos")


def single_rail_maximum() -> CRN:
    """The greater of two concentrations. It is non-competitive, but uses up its output, so cannot compose.

    Returns
    -------
    CRN
    """
    return parse_crn("X1 -> A1 + Y; X2 -> A2 + Y; A1 + A2 -> M; M + Y ->").with_ports(["X1", "X2"], ["Y"])
