"""Formulas that are a constant times powers of linear factors, as mass action is in every arrangement."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

# (species, root) stands for the concentration of the species minus the root.
Factor = tuple[str, float]
_HIGHEST_DEGREE = 8


class Product(NamedTuple):
    constant: float
    powers: tuple[tuple[Factor, float], ...] = ()


def multiplied(first: Product, second: Product) -> Product:
    if not (first.powers and second.powers):
        return Product(first.constant * second.constant, first.powers or second.powers)
    powers = dict(first.powers)
    for factor, power in second.powers:
        powers[factor] = powers.get(factor, 0) + power
    return Product(first.constant * second.constant, tuple(powers.items()))


def raised(base: Product, power: float) -> Product | None:
    if base.constant <= 0 or abs(power * math.log(base.constant)) > 700:
        return None
    return Product(base.constant**power, tuple((factor, own * power) for factor, own in base.powers))


def added(terms: Sequence[Product]) -> Product | None:
    """The sum in factors, if its terms differ in one species alone, as in k*A^2*B - k*A*B."""
    powers = [dict(term.powers) for term in terms]
    common = {factor: min(own.get(factor, 0.0) for own in powers) for factor in powers[0]}
    rests = [{f: left for f, power in own.items() if (left := power - common.get(f, 0))} for own in powers]
    species = {name for rest in rests for name, _ in rest}
    if len(species) != 1 or any(
        sum(rest.values()) > _HIGHEST_DEGREE or any(power % 1 for power in rest.values()) for rest in rests
    ):
        return None
    polynomial: Any = np.zeros(1)
    for term, rest in zip(terms, rests, strict=True):
        roots = [root for (_, root), power in rest.items() for _ in range(int(power))]
        polynomial = np.polyadd(polynomial, term.constant * np.atleast_1d(np.poly(roots)))
    if not all(1e-100 < abs(c) < 1e100 for c in [*polynomial[[0, -1]], *polynomial[polynomial != 0]]):
        return None
    result = Product(float(polynomial[0]), tuple((f, power) for f, power in common.items() if power))
    for root in np.roots(polynomial).tolist():
        if isinstance(root, complex):
            return None
        result = multiplied(result, Product(1.0, (((min(species), root), 1.0),)))
    return result


def is_mass_action(law: Product, orders: Mapping[str, float]) -> bool:
    return dict(law.powers) == {(species, 0.0): order for species, order in orders.items()}


def counts_molecules(law: Product, orders: Mapping[str, float], volumes: Mapping[str, float]) -> bool:
    """Whether the law has A(A-1)...(A-n+1) for each reactant n A, in concentrations or in amounts."""
    if law.constant <= 0 or any(power != 1 or species not in orders for (species, _), power in law.powers):
        return False
    for species, order in orders.items():
        roots = sorted(root for (name, root), _ in law.powers if name == species)
        if len(roots) != order or not any(
            all(math.isclose(root * scale, n, abs_tol=1e-9) for n, root in enumerate(roots))
            for scale in (1.0, volumes[species])
        ):
            return False
    return any(order > 1 for order in orders.values())
