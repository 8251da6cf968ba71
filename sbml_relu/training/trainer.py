"""From examples to a Network with weights of -1, 0 and 1 that takes raw feature values."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from sbml_relu.choices import TASKS
from sbml_relu.compiler.pipeline import compile_network
from sbml_relu.converters.onnx_writer import write_onnx
from sbml_relu.core.interface import Interface
from sbml_relu.core.network import Network
from sbml_relu.core.sparse import Floats
from sbml_relu.errors import InputError, require_choice
from sbml_relu.support import limits
from sbml_relu.support.files import PathLike, require_distinct, require_writable
from sbml_relu.training.dataset import Dataset, classes_of, common_scale, read_dataset
from sbml_relu.training.losses import SquaredError, SquareHinge
from sbml_relu.training.population import Population
from sbml_relu.training.search import Rows, Search

# Among many restarts, a handful of validation rows would pick the luckiest and not the best.
_ENOUGH_VALIDATION_ROWS = 1000
_MOST_RESTARTS = 1000


@dataclass(frozen=True, eq=False)
class TrainingResult:
    """A score is the share of rows classified right, or for regression the root mean square error."""

    network: Network
    training_score: float
    validation_score: float | None
    zero_weights: float
    species: int
    reactions: int

    def __str__(self) -> str:
        scores = {"training": self.training_score, "validation": self.validation_score}
        lines = [
            f"{name} accuracy: {100 * score:.2f} %"
            if self.network.interface.classes
            else f"{name} error (root mean square): {score:.4g}"
            for name, score in scores.items()
            if score is not None
        ]
        size = f"CRN: {self.species:,} species, {self.reactions:,} reactions"
        if classes := self.network.interface.classes:
            lines.insert(0, f"{len(classes)} classes: {', '.join(map(repr, classes))[:200]}")
        return "\n".join([*lines, f"zero weights: {100 * self.zero_weights:.1f} %", size])


def train(
    data: Any,
    target: Any,
    hidden: int | Sequence[int],
    *,
    validation: Any = None,
    ignore: str | Sequence[str] = (),
    output: PathLike | None = None,
    task: str | None = None,
    epochs: int | None = None,
    restarts: int | None = None,
    dropout: float = 0.0,
    sparsity: float = 0.0,
    seed: int = 0,
    progress: bool = False,
) -> TrainingResult:
    """Train a ternary network with these `hidden` layer sizes, and write it as ONNX to `output` if given.

    `data` is a table (a path or a DataFrame) and `target` a column's name; or they are arrays, and
    `validation` is then a pair of arrays. `ignore` names columns that are no features.
    `task` is "classification" or "regression". `sparsity` is the share of weights to hold at 0.
    """
    widths = [int(width) for width in np.atleast_1d(hidden)]
    _check_settings(widths, task, epochs, restarts, dropout, sparsity, seed)
    require_distinct(
        output, *(source for source in (data, validation) if isinstance(source, str | os.PathLike))
    )
    require_writable(output)
    examples = read_dataset(data, target, ignore=[ignore] if isinstance(ignore, str) else ignore)
    held_out = None
    if validation is not None:
        rows, targets = validation if isinstance(validation, tuple) else (validation, target)
        held_out = read_dataset(rows, targets, examples.features)
    classes = classes_of(examples, task)
    sizes = [len(examples.features), *widths, len(classes) or 1]
    weights = int(np.dot(np.array(sizes[:-1], dtype=float), sizes[1:]))
    if weights * (restarts or 1) > limits.TRAINED_WEIGHTS:
        raise InputError(
            f"That is {weights * (restarts or 1):,} weights to train, and the limit is "
            f"{limits.TRAINED_WEIGHTS:,}. Use smaller --hidden layers or fewer --restarts."
        )
    coding = _Coding(examples, classes)
    training = coding.rows(examples)
    judging = training if held_out is None else coding.rows(held_out)
    if held_out is not None and len(held_out.labels) < _ENOUGH_VALIDATION_ROWS:
        judging = (np.hstack([training[0], judging[0]]), np.concatenate([training[1], judging[1]]))
    loss = SquareHinge() if classes else SquaredError()
    search = Search(sizes, loss, training, judging, dropout, sparsity, np.random.default_rng(seed))
    network = coding.network(search.run(epochs, restarts, progress), sparsity)
    if output is not None:
        write_onnx(network, output)
    crn = compile_network(network)
    return TrainingResult(
        network,
        _score(network, examples),
        None if held_out is None else _score(network, held_out),
        1 - (network.weights.nnz + network.output_weights.nnz) / weights,
        len(crn.species),
        len(crn.reactions),
    )


def _check_settings(
    widths: list[int],
    task: str | None,
    epochs: int | None,
    restarts: int | None,
    dropout: float,
    sparsity: float,
    seed: int,
) -> None:
    if task is not None:
        require_choice("task", task, TASKS)
    if min(widths, default=0) < 1:
        raise InputError(
            "A hidden layer has no units. Give --hidden one or more positive sizes, such as 8 or 16,8."
        )
    if not (0 <= dropout < 1 and 0 <= sparsity < 1):
        raise InputError("--dropout and --sparsity are shares. Give a number from 0 to below 1.")
    if (
        seed < 0
        or (epochs is not None and epochs < 1)
        or (restarts is not None and not 1 <= restarts <= _MOST_RESTARTS)
    ):
        raise InputError(
            f"Give a --seed of 0 or more, 1 or more --epochs, and 1 to {_MOST_RESTARTS} --restarts."
        )


class _Coding:
    """Centres and scales rows for training, and folds both back into the biases afterwards."""

    def __init__(self, examples: Dataset, classes: tuple[str, ...]) -> None:
        self.centre, self.scale = examples.values.mean(axis=0), common_scale(examples, not classes)
        self.offset = 0.0 if classes or examples.numbers is None else float(examples.numbers.mean())
        self.interface = Interface(
            examples.features, classes or (examples.target,), "", classes, tuple(range(len(classes)))
        )

    def rows(self, data: Dataset) -> Rows:
        inputs = ((data.values - self.centre) / self.scale).T.astype(np.float32)
        if classes := self.interface.classes:
            if unknown := sorted(set(data.labels) - set(classes)):
                raise InputError(
                    f"The validation rows have the class {unknown[0]}, which no training row has. Add some."
                )
            return inputs, np.array([classes.index(label) for label in data.labels.tolist()])
        if data.numbers is None:
            raise InputError(
                f"The validation target {data.target} holds text. Give numbers, as in the training rows."
            )
        return inputs, ((data.numbers - self.offset) / self.scale).astype(np.float32)

    def network(self, best: Population, sparsity: float) -> Network:
        """ReLU commutes with positive factors, so the scale and the gains only move the biases."""
        weights = [layer[0].astype(float) for layer in best.weights(sparsity)]
        factors = self.scale / np.cumprod(best.gains)
        biases: list[Floats] = [
            bias[0, :, 0] * factor for bias, factor in zip(best.biases, factors, strict=True)
        ]
        biases[0] = biases[0] - weights[0] @ self.centre
        biases[-1] = biases[-1] + self.offset
        return Network.from_layers(weights, [bias.astype(np.float32) for bias in biases], self.interface)


def _score(network: Network, data: Dataset) -> float:
    outputs = network(data.values)
    if network.interface.classes:
        return float(np.mean(np.array(network.interface.classify(outputs)) == data.labels))
    return float(np.sqrt(np.mean((outputs[:, 0] - np.asarray(data.numbers)) ** 2)))
