"""From latent coefficients to whole ones. Arrays are indexed by network first, and listed by level."""

import numpy as np

from sbml_relu.training.losses import Singles

_PLATEAU = 0.15


def nearly_whole(latent: Singles) -> Singles:
    """A staircase with slopes. Descent jitters, and on the flat steps that does no harm."""
    nearest = np.rint(latent)
    beyond = latent - nearest
    beyond -= np.minimum(np.maximum(beyond, -_PLATEAU), _PLATEAU)
    return np.asarray(nearest + beyond * (0.5 / (0.5 - _PLATEAU)))


def size_of(coefficients: list[Singles]) -> Singles:
    """Each network's product molecules."""
    return np.asarray(sum(np.abs(matrix).sum(axis=(1, 2), keepdims=True) for matrix in coefficients))


def whole(latent: list[Singles], budget: int) -> list[Singles]:
    """Whole coefficients within the budget. Molecules with the least latent value behind them go first."""
    sizes = np.hstack([np.abs(matrix).reshape(len(matrix), -1) for matrix in latent]).astype(float)
    for own in sizes:
        wanted = np.floor(own + 0.5).astype(np.intp)
        # A claim for each molecule: that of a coefficient's last one is its remainder, the next 1 more.
        owners = np.repeat(np.arange(len(own)), wanted)
        claims = own[owners] - (np.arange(len(owners)) - (np.cumsum(wanted) - wanted)[owners])
        own[:] = np.bincount(owners[np.argsort(-claims, kind="stable")[:budget]], minlength=len(own))
    parts = np.split(sizes.astype(np.float32), np.cumsum([matrix[0].size for matrix in latent])[:-1], axis=1)
    return [np.sign(matrix) * part.reshape(matrix.shape) for matrix, part in zip(latent, parts, strict=True)]


def penalty_slope(latent: Singles, price: Singles, costs: Singles, variances: Singles) -> Singles:
    """The slope of the price of the molecules, and of the cost of the variance that fractions stand for.

    `costs` are for each rail, and `variances` those of the values that the coefficients multiply.
    """
    _, units, below = latent.shape
    if costs.shape[1] > units:
        costs = costs[:, units:] + (latent > 0) * (costs[:, :units] - costs[:, units:])
    fractions = np.abs(latent)
    fractions -= np.floor(fractions)
    return np.asarray(np.sign(latent) * (price + costs * variances[:, None, :below, 0] * (1 - 2 * fractions)))
