"""From the user's values to what a trainer sees, and from what it found back to a Network on those values."""

import logging
from dataclasses import replace

import numpy as np
from scipy import sparse

from sbml_relu.compiler.reencoding import between_affine_maps
from sbml_relu.compiler.simplify import live_units
from sbml_relu.core.encoding import Encoding
from sbml_relu.core.network import Network
from sbml_relu.core.sparse import Floats
from sbml_relu.errors import InputError, worded
from sbml_relu.training.dataset import Examples
from sbml_relu.training.losses import Singles
from sbml_relu.training.reactions import Reactions
from sbml_relu.training.search import Rows
from sbml_relu.training.ternary import Ternary

_log = logging.getLogger(__name__)
_WIDE_SCALE_RATIO, _HIGH_BASELINE, _MOST_DECADES = 20, 5, 6
# A pixel that is rarely lit has a tiny deviation, and must not be blown up to match.
_MOST_DEVIATIONS_IN_RANGE = 12
# Ternary weights give whole slopes, so a target must be this much wider than the features to have a choice.
_TERNARY_TARGET_SPREAD = 3.0
_DIGITS, _BIAS_BITS = 4, 12


class Coding:
    """Values go on rails as `(value - offsets) * scales`. Training divides those by one `common` spread."""

    def __init__(self, examples: Examples, offsets: Floats, rescale: bool) -> None:
        self.interface, self.offsets, self.rescale = examples.interface, offsets, rescale
        spreads, varying = examples.values.std(axis=0), np.ptp(examples.values, axis=0) > 0
        if not varying.any():
            raise InputError(
                "Every feature is the same in all rows, so there is nothing to learn from. Add features."
            )
        self.scales = _rounded(1 / _spreads(examples.values)) if rescale else np.ones(len(offsets))
        self.common = 1.0 if rescale else float(np.sqrt(np.mean(spreads[varying] ** 2)))
        outputs = len(self.interface.outputs)
        self.means, self.target_spreads = np.zeros(outputs), np.ones(outputs)
        if not self.interface.classes:
            self.means, self.target_spreads = examples.targets.mean(axis=0), _spreads(examples.targets)
        if not rescale:
            self.target_spreads[:] = np.sqrt(np.mean(self.target_spreads**2))
            self._warn_of_scales(examples.values[:, varying], np.array(self.interface.inputs)[varying])

    def _warn_of_scales(self, values: Floats, names: np.ndarray) -> None:
        # The range tells units apart, where the spread would also single out a pixel that is rarely lit.
        ranges = np.ptp(values, axis=0)
        if ranges.max() > _WIDE_SCALE_RATIO * np.quantile(ranges, 0.25, method="lower"):
            _log.warning(
                f"The columns differ widely in scale: {names[ranges.argmax()]} spans {ranges.max():.3g} and "
                f"{names[ranges.argmin()]} {ranges.min():.3g}. "
                + worded("Small whole weights cannot even that out: --rescale does.")
            )
        if not self.interface.classes and not 0.3 < (ratio := self.target_spreads[0] / self.common) < 30:
            _log.warning(
                worded(
                    f"The target's scale is {ratio:.2g} times that of the features, and small whole weights "
                    "give only small whole slopes. --rescale gives the target a scale of its own."
                )
            )

    def _targets(self, examples: Examples, spreads: Floats | float) -> np.ndarray:
        if self.interface.classes:
            return examples.targets
        return np.asarray(((examples.targets - self.means) / spreads).T, np.float32)

    def _on_user_values(
        self, network: Network, scales: Floats, gains: Floats, shifts: Floats, clamped: bool
    ) -> Network:
        """`network` maps rails to rails. If `clamped`, values below an offset count as the offset."""
        interface = replace(
            network.interface,
            input_encodings=tuple(map(Encoding, scales.tolist(), self.offsets.tolist())),
            output_encodings=tuple(map(Encoding, gains.tolist(), shifts.tolist())),
        )
        if not interface.input_encodings and not interface.output_encodings:
            return network
        network = between_affine_maps(network, (scales, -self.offsets * scales), (1 / gains, shifts))
        rectified = network.rectified.copy()
        rectified[: network.n_inputs] = clamped & (self.offsets != 0)
        return replace(network, rectified=rectified, interface=interface)


class TernaryCoding(Coding):
    """Both rails of each input are used. Centring and the common spread fold into the biases."""

    def __init__(self, examples: Examples, rescale: bool) -> None:
        means = examples.values.mean(axis=0)
        super().__init__(examples, _rounded_down(means, _spreads(examples.values)) * rescale + 0.0, rescale)
        self.centre = (means - self.offsets) * self.scales
        self.gains, self.shifts = np.ones(len(self.means)), np.zeros(len(self.means))
        if rescale and not self.interface.classes:
            self.gains = _rounded(_TERNARY_TARGET_SPREAD / self.target_spreads)
            self.shifts = _rounded_down(self.means, self.target_spreads)

    def rows(self, examples: Examples) -> Rows:
        inputs = ((examples.values - self.offsets) * self.scales - self.centre) / self.common
        return inputs.T.astype(np.float32), self._targets(examples, self.common / self.gains)

    def network(self, best: Ternary, sparsity: float) -> Network:
        """ReLU commutes with positive factors, so the common spread and the gains only move the biases."""
        weights = [layer[0].astype(float) for layer in best.weights(sparsity)]
        factors = self.common / np.cumprod(best.gains)
        biases = [bias[0, :, 0] * factor for bias, factor in zip(best.biases, factors, strict=True)]
        biases[0] = biases[0] - weights[0] @ self.centre
        biases[-1] = biases[-1] + (self.means - self.shifts) * self.gains
        network = Network.from_layers(weights, [bias.astype(np.float32) for bias in biases], self.interface)
        return self._on_user_values(network, self.scales, self.gains, self.shifts, clamped=False)


class BudgetCoding(Coding):
    """Each input has one rail, which is empty at 0 or at the column's lowest value."""

    def __init__(self, examples: Examples, rescale: bool) -> None:
        lowest, spreads = examples.values.min(axis=0), _spreads(examples.values)
        offsets = np.where(rescale | (lowest < 0), _rounded_down(lowest, spreads), 0.0)
        super().__init__(examples, offsets, rescale)
        baseline = np.median((lowest - offsets) / spreads)
        if not rescale:
            baseline = max(baseline, np.abs(self.means / self.target_spreads).max() / 2)
            if (
                not self.interface.classes
                and abs(np.log10(self.target_spreads[0] / self.common)) > _MOST_DECADES
            ):
                raise InputError(
                    "Whole coefficients cannot span from the features to the target. Give --rescale."
                )
        if baseline > _HIGH_BASELINE:
            _log.warning(
                worded(
                    "The columns sit on a high baseline, so small errors in the amounts drown their "
                    "differences. --rescale takes that baseline off."
                )
            )
        ranges = [(-np.inf if offset else 0.0, np.inf) for offset in offsets]
        self.interface = self.interface if offsets.all() else self.interface.with_range(ranges)

    @property
    def fixed_gains(self) -> Singles | None:
        """Without rescaling, a target goes on its rails as it is."""
        if self.rescale or self.interface.classes:
            return None
        return np.asarray(np.log(self.common / self.target_spreads)[:, None], np.float32)

    @property
    def pipetted_means(self) -> Singles | None:
        if self.rescale and not self.interface.classes:
            return None
        return np.asarray(self.means[:, None] / self.common, np.float32)

    def rows(self, examples: Examples) -> Rows:
        rails = np.maximum(examples.values - self.offsets, 0) * (self.scales / self.common)
        return np.ascontiguousarray(rails.T, np.float32), self._targets(examples, self.target_spreads)

    def network(self, best: Reactions, initial: list[Singles]) -> Network:
        """As min(M, I) = M - relu(M - I), this is a ReLU network, and netting compiles it back.

        Its biases, the `initial` amounts, are rounded to binary fractions so that their sums are exact.
        """
        inputs = len(self.offsets)
        finest = self.common if self.fixed_gains is None else min(self.common, self.target_spreads[0])
        grid = 2.0 ** (np.floor(np.log2(finest)) - _BIAS_BITS)
        biases = [bias[0, :, 0].astype(float) * self.common for bias in initial]
        gains, shifts = np.ones(len(self.means)), np.zeros(len(self.means))
        if self.rescale and not self.interface.classes:
            gains = _rounded(np.exp(-best.log_gains[0, :, 0]) / self.target_spreads)
            shifts = _rounded_down(self.means + biases[-1] / gains, self.target_spreads / 100)
            biases[-1][:] = 0
        else:
            biases[-1] += self.means
        # Each row holds a form over the inputs, the ReLU units and the constant 1.
        width = best.latent[-1].shape[2] + 1
        values, forms = sparse.eye_array(inputs, width, format="csr"), []
        for latent, bias in zip(best.latent, biases, strict=True):
            matrix = sparse.csr_array(latent[0].astype(float))
            constant = sparse.csr_array(np.outer(np.round(bias / grid) * grid, np.arange(width) == width - 1))
            forms.append(matrix @ values + constant)
            if latent is not best.latent[-1]:
                relus = sparse.eye_array(len(bias), width, k=values.shape[0])
                values = sparse.vstack(
                    [values, matrix.maximum(0) @ values + constant.maximum(0) - relus], "csr"
                )
        network = Network.from_forms(
            sparse.vstack(forms, "csr"), np.ones(width - 1 - inputs, bool), self.interface
        )
        network = network.with_forms(
            network.forms, network.rectified, np.flatnonzero(live_units(network, network.forms))
        )
        scales = _rounded(self.scales * np.exp(best.log_scales[0, :, 0]))
        return self._on_user_values(network, scales, gains, shifts, clamped=True)


def _spreads(values: Floats) -> Floats:
    ranges = np.ptp(values, axis=0)
    return np.where(ranges > 0, np.maximum(values.std(axis=0), ranges / _MOST_DEVIATIONS_IN_RANGE), 1.0)


def _rounded(values: Floats) -> Floats:
    return np.array([float(f"{value:.{_DIGITS}g}") for value in values])


def _rounded_down(values: Floats, spreads: Floats) -> Floats:
    """To a decimal place that is fine beside the spread."""
    steps = 10.0 ** (np.floor(np.log10(spreads)) - 2)
    return np.array([float(f"{value:.14g}") for value in np.floor(values / steps + 1e-6) * steps])
