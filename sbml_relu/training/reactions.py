"""CRNs whose product coefficients are trained, many at once, in tubes with errors.

The *values* are what the reactions deliver: one for each input, then one for each unit. A unit has a row of
coefficients over the earlier values. The positive ones make its M and the negative ones its I, its bias is an
initial amount of one of them, and `M + I ->` runs for min(M, I). Each output is such a row too.

Tube 0 is a reference, with the mean input and the mean loss. The trained bias is M - I in that tube, so that
changing a coefficient turns a unit about the middle of the data instead of shifting it away.

While a coefficient is a fraction f above a whole number, its rail gets noise of a variance in proportion to
f (1 - f), as if it were rounded at random. Descent thus weighs what rounding will cost.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from sbml_relu.core.sparse import Bools, Ints
from sbml_relu.training.draws import Draws
from sbml_relu.training.losses import Singles

_FIRST_SPREAD, _FIRST_SHARE_OF_INPUTS = 0.5, 0.3


@dataclass
class Reactions:
    """For each level of units and then the outputs: `latent` coefficients and `biases`.

    Each input is multiplied by exp(log_scales), and the outputs by exp(log_gains).
    """

    latent: list[Singles]
    biases: list[Singles]
    log_scales: Singles
    log_gains: Singles

    @classmethod
    def drawn(
        cls, count: int, sizes: list[int], log_gains: Singles, random: np.random.Generator
    ) -> "Reactions":
        shapes = [(count, width, sum(sizes[: n + 1])) for n, width in enumerate(sizes[1:])]
        latent = [random.normal(0, _FIRST_SPREAD, shape).astype(np.float32) for shape in shapes]
        for later in latent[1:]:
            later[:, :, : sizes[0]] *= _FIRST_SHARE_OF_INPUTS
        biases = [random.normal(0, _FIRST_SPREAD, (*shape[:2], 1)).astype(np.float32) for shape in shapes]
        biases[-1][:] = 0
        return cls(
            latent, biases, np.zeros((count, sizes[0], 1), np.float32), np.tile(log_gains, (count, 1, 1))
        )

    @property
    def parameters(self) -> list[Singles]:
        return [*self.latent, *self.biases, self.log_scales, self.log_gains]

    def taken(self, members: Ints) -> "Reactions":
        latent, biases = ([array[members] for array in arrays] for arrays in (self.latent, self.biases))
        return Reactions(latent, biases, self.log_scales[members], self.log_gains[members])

    def redraw(self, layer: int, units: Bools, fresh: "Reactions") -> None:
        """Draw these units afresh, and those that nothing reads."""
        own = self.latent[layer].shape[2] + np.arange(units.shape[1])
        units = units | ~np.any([later[:, :, own].any(axis=1) for later in self.latent[layer + 1 :]], axis=0)
        self.latent[layer][units] = fresh.latent[layer][units]
        self.biases[layer][units] = fresh.biases[layer][units]
        for later, drawn in zip(self.latent[layer + 1 :], fresh.latent[layer + 1 :], strict=True):
            later[:, :, own] = np.where(units[:, None], drawn[:, :, own], later[:, :, own])


class _Level(NamedTuple):
    """`rails` has the coefficients of all M and then of all I; for the outputs, the signed ones."""

    rails: Singles
    bias: Singles
    spreads: Singles
    fractions: Any
    deviations: Any
    jitter: Any
    m_runs_out: Any
    shares: Any


class Pass:
    """One batch of tubes, forwards and then backwards. Arrays are indexed by network, value and tube.

    `roughness` is the share of the variance of random rounding that is drawn. `means` were taken off
    the targets, but are pipetted with the outputs' biases. None says that those biases become
    offsets, which nobody pipettes.
    """

    def __init__(
        self,
        networks: Reactions,
        coefficients: list[Singles],
        inputs: Singles,
        draws: Draws,
        roughness: float,
        means: Singles | None,
    ) -> None:
        self.networks, self.coefficients, self.roughness = networks, coefficients, roughness
        self.levels: list[_Level] = []
        count, _, width = coefficients[-1].shape
        self.values = values = np.empty((count, width, inputs.shape[1]), np.float32)
        self.variances = np.empty((count, width, 1), np.float32)
        scales = np.exp(networks.log_scales)
        np.multiply(inputs * draws.inputs(len(inputs)), scales, out=values[:, : len(inputs)])
        draws.leak_into(values[:, : len(inputs)])
        self.variances[:, : len(inputs)] = draws.input_variances * np.square(scales)
        for matrix, centred in zip(coefficients, networks.biases, strict=True):
            (_, units, below), last = matrix.shape, matrix is coefficients[-1]
            bias = centred - matrix @ values[:, :below, :1]
            rails, initial = (matrix, bias) if last else (_on_rails(matrix), _on_rails(bias))
            spreads = draws.spreads(rails.shape[1])
            if last and means is None:
                spreads = np.ones_like(spreads)
            amounts = rails @ values[:, :below]
            amounts += initial * spreads
            if last and means is not None:
                amounts += means * (spreads - 1)
            fractions = deviations = jitter = m_runs_out = shares = None
            if roughness:
                fractions = rails - np.floor(rails)
                fractions *= 1 - fractions
                deviations = np.sqrt(roughness * (fractions @ self.variances[:, :below]) + 1e-6)
                amounts += deviations * (jitter := draws.normal(rails.shape[1]))
            if not last:
                m_runs_out, made = amounts[:, :units] < amounts[:, units:], values[:, below : below + units]
                np.minimum(amounts[:, :units], amounts[:, units:], out=made)
                made *= (shares := draws.shares(units))
                draws.leak_into(made)
                centred_values = made - made @ draws.mean
                self.variances[:, below : below + units] = np.square(centred_values) @ draws.mean
            self.levels.append(
                _Level(rails, bias, spreads, fractions, deviations, jitter, m_runs_out, shares)
            )
        self.outputs: Singles = amounts * np.exp(networks.log_gains)
        self.mean = draws.mean

    def gradients(self, slope: Singles) -> tuple[list[Singles], list[Singles]]:
        """From the loss's slope in the outputs to those in the parameters, but for the fractions' noise.

        Also, for each level, the sum over the tubes of the squared slope in each rail.
        """
        values, first = self.values, self.networks.log_scales.shape[1]
        of_gains = np.einsum("nut,nut->nu", slope, self.outputs)[:, :, None]
        if self.networks.log_gains.shape[1] == 1:
            of_gains = of_gains.sum(axis=1, keepdims=True)
        slope = slope * np.exp(self.networks.log_gains)
        of_units = np.zeros_like(values[:, first:])
        of_scales, of_variances = np.zeros_like(self.networks.log_scales), np.zeros_like(self.variances)
        of_matrices, of_biases, squares = [], [], []
        for matrix, latent, level in zip(
            self.coefficients[::-1], self.networks.latent[::-1], self.levels[::-1], strict=True
        ):
            _, units, below = matrix.shape
            if level.shares is not None:
                own = values[:, below : below + units]
                of_made = of_units[:, below - first : below - first + units]
                of_made += (own - own @ self.mean) * (
                    of_variances[:, below : below + units] * (2 / own.shape[2])
                )
                of_made *= level.shares
                of_m = of_made * level.m_runs_out
                slope = np.concatenate([of_m, of_made - of_m], axis=1)
            of_bias = np.einsum("nut,ut->nu", slope, level.spreads)[:, :, None]
            of_matrix = slope @ values[:, :below].swapaxes(1, 2)
            if level.shares is not None:
                of_bias, of_matrix = _off_rails(of_bias, level.bias), _off_rails(of_matrix, latent)
            of_matrix -= of_bias * values[:, None, :below, 0]
            of_scales += np.einsum("nuv,nuv->nv", of_matrix[:, :, :first], matrix[:, :, :first])[:, :, None]
            if below > first:
                of_units[:, : below - first] += level.rails[:, :, first:].swapaxes(1, 2) @ slope
                of_units[:, : below - first, :1] -= matrix[:, :, first:].swapaxes(1, 2) @ of_bias
            if self.roughness:
                of_deviations = np.einsum("nut,ut->nu", slope, level.jitter)[:, :, None]
                of_variances[:, :below] += level.fractions.swapaxes(1, 2) @ (
                    of_deviations * (self.roughness / 2) / level.deviations
                )
            squares.append(np.einsum("nut,nut->nu", slope, slope)[:, :, None])
            of_matrices.append(of_matrix)
            of_biases.append(of_bias)
        of_scales += 2 * (of_variances * self.variances)[:, :first]
        return [*of_matrices[::-1], *of_biases[::-1], of_scales, of_gains], squares[::-1]


def _on_rails(signed: Singles) -> Singles:
    positive = np.maximum(signed, 0)
    return np.concatenate([positive, positive - signed], axis=1)


def _off_rails(slopes: Singles, signed: Singles) -> Singles:
    """The slopes in signed numbers, from those in their rails."""
    units = signed.shape[1]
    return np.asarray((signed > 0) * (slopes[:, :units] + slopes[:, units:]) - slopes[:, units:])
