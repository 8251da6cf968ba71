"""The passes from a Network to a CRN, in order."""

from dataclasses import replace
from numbers import Integral

import numpy as np
from numpy.typing import ArrayLike

from sbml_relu.choices import OPTIMIZATIONS, STOICHIOMETRIES
from sbml_relu.compiler.assembly import assemble
from sbml_relu.compiler.circuit import Kind
from sbml_relu.compiler.elimination import eliminate, rail_weights
from sbml_relu.compiler.reencoding import on_rail_values
from sbml_relu.compiler.rounding import DEFAULT_BITS, MOST_BITS, Fractions, as_fractions
from sbml_relu.compiler.simplify import simplify
from sbml_relu.compiler.splitting import split_products
from sbml_relu.compiler.wiring import wire
from sbml_relu.core.crn import CRN
from sbml_relu.core.encoding import scales_and_offsets
from sbml_relu.core.network import Network
from sbml_relu.errors import InputError, require_choice
from sbml_relu.support import limits

# SBML files hold 15 significant digits.
_LARGEST_WHOLE_COEFFICIENT = 1e15


def compile_network(
    network: Network,
    *,
    optimize: str = "full",
    stoichiometry: str = "real",
    bits: int | None = None,
    max_products: int | None = None,
    input: ArrayLike | None = None,
    input_range: ArrayLike | None = None,
    max_entries: int = limits.PRODUCT_ENTRIES,
) -> CRN:
    """Compile a network into a non-competitive, composable, dual-rail CRN whose equilibrium is its output.

    Parameters
    ----------
    network : Network
        The function to compute.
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
        One (lowest, highest) pair for all inputs, or a pair for each. The CRN holds only there.
    max_entries : int
        The most product entries to allow.

    Returns
    -------
    CRN

    References
    ----------
    Vasic, Chalk, Luchsinger, Khurshid and Soloveichik, "Programming and training rate-independent chemical
    reaction networks", PNAS 2022.

    Examples
    --------
    >>> import sbml_relu as sr
    >>> crn = sr.compile_network(sr.formula_network("relu(a)"))
    >>> sr.run(crn, [[-2], [3]]).outputs.ravel()
    array([0., 3.])
    """
    require_choice("optimize", optimize, OPTIMIZATIONS)
    require_choice("stoichiometry", stoichiometry, STOICHIOMETRIES)
    if bits is not None and not (isinstance(bits, Integral) and 1 <= bits <= MOST_BITS):
        raise InputError(f"Cannot round to {bits} bits. Give --bits a whole number from 1 to {MOST_BITS}.")
    if max_products is not None and not (isinstance(max_products, Integral) and max_products >= 2):
        raise InputError(
            "A signal cannot fan out with fewer than two products. Give --max-products 2 or more."
        )
    if input_range is not None:
        network = replace(network, interface=network.interface.with_range(input_range))
    users = network.interface
    empty_rails = scales_and_offsets(users.input_encodings, network.n_inputs)[1]
    stored = users.checked_rows(np.clip(empty_rails, *users.bounds) if input is None else input)
    network = on_rail_values(network)
    interface = network.interface
    if optimize == "full" or interface.input_range:
        network = simplify(network)

    weights = network.forms[:, :-1]
    limits.require_entries(weights.nnz, max_entries)
    if stoichiometry == "real":
        fractions = Fractions(weights.data, np.ones(weights.nnz), rounded=False)
    else:
        fractions = as_fractions(weights, bits or DEFAULT_BITS, network.rational and bits is None)
    circuit = wire(
        network, weights, fractions, optimize == "none", stoichiometry == "bimolecular", max_entries
    )
    between_nodes, kinds, bias, divisors = circuit.arrays()
    feeds = rail_weights(between_nodes, bias, np.flatnonzero(interface.bounds[0] >= 0))
    removable = np.isin(kinds, (Kind.SUM, Kind.RELU)) & (divisors == 1) & (optimize != "none")
    rails = eliminate(feeds, kinds, removable, optimize == "full", max_entries)
    crn = assemble(circuit.names, kinds, divisors, rails, interface)
    crn = replace(crn, declared_ports=replace(crn.ports, interface=users))

    largest = max(crn.products.data.max(initial=0), crn.reactants.data.max(initial=0))
    if stoichiometry != "real" and largest >= _LARGEST_WHOLE_COEFFICIENT:
        raise InputError(
            f"A coefficient of {largest:.3g} has more digits than a model file holds (15). "
            "Use --stoichiometry bimolecular with --optimize none, or fewer --bits."
        )
    if max_products is not None:
        crn = split_products(crn, max_products, max_entries)
    limits.require_entries(crn.products.nnz, max_entries)
    return replace(crn.with_input(stored), bits=(bits or DEFAULT_BITS) if fractions.rounded else None)
