"""What training minimises. Outputs are indexed by network, output and row."""

from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

Singles: TypeAlias = NDArray[np.float32]


class Loss(Protocol):
    #: Whether the outputs may be multiplied by any positive number without changing the answer.
    scale_free: bool

    def gradient(self, outputs: Singles, targets: NDArray[Any]) -> Singles:
        """The slope of the summed loss in each output, up to a constant factor."""

    def judge(self, outputs: Singles, targets: NDArray[Any]) -> tuple[Singles, Singles]:
        """Each network's summed error as the user counts it, and its summed loss."""


class SquareHinge:
    """Sum over the wrong classes of max(0, 1 + wrong score - right score) squared.

    Only differences of scores count, as in the prediction. Pushing each score to +1 or -1 on its own would
    spend the few values that ternary weights have on something that no answer depends on.
    """

    scale_free = True

    def gradient(self, outputs: Singles, targets: NDArray[Any]) -> Singles:
        shortfall = self._shortfall(outputs, targets)
        shortfall[:, targets, np.arange(len(targets))] = -shortfall.sum(axis=1)
        return shortfall

    def judge(self, outputs: Singles, targets: NDArray[Any]) -> tuple[Singles, Singles]:
        shortfall = self._shortfall(outputs, targets)
        # A near tie counts as wrong, since rounding could turn it.
        wrong = (shortfall.max(axis=1) > 0.999).sum(axis=1, dtype=np.float32)
        return wrong, np.square(shortfall).sum(axis=(1, 2))

    @staticmethod
    def _shortfall(outputs: Singles, targets: NDArray[Any]) -> Singles:
        rows = np.arange(len(targets))
        shortfall = outputs - (outputs[:, targets, rows] - 1)[:, None, :]
        shortfall[:, targets, rows] = 0
        np.maximum(shortfall, 0, out=shortfall)
        return np.asarray(shortfall)


class SquaredError:
    scale_free = False

    def gradient(self, outputs: Singles, targets: NDArray[Any]) -> Singles:
        return np.asarray(outputs - targets, dtype=np.float32)

    def judge(self, outputs: Singles, targets: NDArray[Any]) -> tuple[Singles, Singles]:
        loss = np.square(self.gradient(outputs, targets)).sum(axis=(1, 2))
        return loss, loss


class CrossEntropy:
    """The negative logarithm of the right class's share of the softmax."""

    scale_free = True

    def gradient(self, outputs: Singles, targets: NDArray[Any]) -> Singles:
        shares = self._shares(outputs)
        shares[:, targets, np.arange(len(targets))] -= 1
        return shares

    def mean(self, outputs: Singles, targets: NDArray[Any]) -> Singles:
        right = self._shares(outputs)[:, targets, np.arange(len(targets))]
        return np.asarray(-np.log(right).mean(axis=1))

    @staticmethod
    def _shares(outputs: Singles) -> Singles:
        # The floor keeps the arithmetic clear of slow subnormal numbers.
        shares = np.exp(np.maximum(outputs - outputs.max(axis=1, keepdims=True), -25))
        return np.asarray(shares / shares.sum(axis=1, keepdims=True))


class NormalError:
    """Half the logarithm of the mean squared error: the likelihood of normal errors of unknown size."""

    scale_free = False

    def gradient(self, outputs: Singles, targets: NDArray[Any]) -> Singles:
        errors = outputs - targets
        return np.asarray(errors / (self._variance(errors)[:, None, None] * errors.shape[1]))

    def mean(self, outputs: Singles, targets: NDArray[Any]) -> Singles:
        return np.asarray(np.log(self._variance(outputs - targets)) / 2)

    @staticmethod
    def _variance(errors: Singles) -> Singles:
        return np.asarray(np.square(errors).mean(axis=(1, 2)) + 1e-6)


#: Losses in nats a row, so that a molecule's price means the same in both.
Likelihood: TypeAlias = CrossEntropy | NormalError
