"""From examples, or from a teacher, to a Network that takes raw feature values."""

import os
from collections.abc import Sequence
from numbers import Integral
from pathlib import Path
from typing import Any

import numpy as np

from sbml_relu.choices import TASKS
from sbml_relu.compiler.pipeline import compile_network
from sbml_relu.converters.onnx_writer import write_onnx
from sbml_relu.errors import InputError, require_choice
from sbml_relu.support.files import PathLike, require_distinct, require_writable
from sbml_relu.theory.bench_errors import USUAL, BenchErrors
from sbml_relu.training.dataset import table_parts
from sbml_relu.training.fitting import Fitting
from sbml_relu.training.scores import TrainingResult, judged
from sbml_relu.workflows.saving import save, writer_for

_MOST_RESTARTS, _BOUNDLESS = 1000, 10**9


def train(
    data: Any = None,
    target: Any = None,
    hidden: int | Sequence[int] | None = None,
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
    budget: int | None = None,
    rescale: bool = False,
    holdout: float | None = None,
    spread: float = USUAL.spread,
    loss: float = USUAL.loss,
    leak: float = USUAL.leak,
    teacher: PathLike | None = None,
    input_range: Any = None,
) -> TrainingResult:
    """Train a CRN to a budget of product molecules, or a network with weights of -1, 0 and 1.

    Parameters
    ----------
    data : path, DataFrame or array
        The rows to learn from. A `teacher` may have an `input_range` instead.
    target : str or array
        The column to predict, or each row's class or value. With a `teacher`, a column to leave out.
    hidden : int or sequence of int, optional
        The units in each hidden layer. A `budget` needs none, and takes them as the units to start with.
    validation : path, DataFrame or pair of arrays, optional
        Rows by which to choose among the networks found.
    ignore : str or sequence of str
        Columns that are no features.
    output : path, optional
        A file to write: the network as .onnx, or its CRN in any format that `save` writes.
    task : {"classification", "regression"}, optional
        By default, told from the target or the teacher.
    epochs : int, optional
        Passes over the rows in each round.
    restarts : int, optional
        Networks to train side by side.
    dropout : float
        Without a budget: the share of the hidden units to drop at each step.
    sparsity : float
        Without a budget: the share of the weights to hold at 0.
    seed : int
        The same seed gives the same network on one machine.
    progress : bool
        Show a progress bar on a terminal or in a notebook.
    budget : int, optional
        The most product molecules that the CRN may have. Its coefficients are then trained directly, under
        the bench errors. They are whole, and no reaction has more than two reactants.
    rescale : bool
        Give each column an offset and a scale of its own, and a regression target too.
    holdout : float, optional
        The share of the rows to keep out of training, for a fair score. With a `teacher` it is 0.2.
    spread, loss, leak : float
        The bench errors, as for `tolerance`. Every result is scored under them.
    teacher : path, optional
        An ONNX model to imitate: any that onnxruntime runs.
    input_range : array, optional
        Where to sample the teacher: one (lowest, highest) pair for all inputs, or a pair for each.

    Returns
    -------
    TrainingResult

    Raises
    ------
    InputError
        If the rows or the settings cannot be used, such as a budget below the number of classes.

    Examples
    --------
    >>> import sbml_relu as sr
    >>> result = sr.train("examples/iris.csv", "species", budget=30, epochs=1000, restarts=1)
    >>> result.product_molecules <= 30 and result.scores_with_errors["training"] > 0.9
    True
    """
    errors, ignored = BenchErrors(spread, loss, leak), [ignore] if isinstance(ignore, str) else list(ignore)
    widths = _widths(hidden, budget)
    _check_settings(task, epochs, restarts, seed, budget, dropout, sparsity, holdout)
    _check_output(output, [data, validation, teacher])
    # A stream of its own, so that the same rows are held out whatever the trainer draws.
    random = np.random.default_rng([seed, 1])
    if teacher is not None:
        from sbml_relu.training.imitation import teacher_parts

        if validation is not None:
            raise InputError("A teacher labels rows itself, so --validation has no use. Leave it out.")
        left_out = ignored if target is None else [target, *ignored]
        parts = teacher_parts(teacher, data, input_range, left_out, task, holdout, random)
    elif input_range is not None:
        raise InputError("--input-range says where to sample a --teacher. Give one, or leave the range out.")
    else:
        parts = table_parts(data, target, validation, ignored, task, holdout, random)
    lessons = parts.pop("lessons", parts["training"])
    fitting = Fitting(
        lessons.tamed() if rescale else lessons,
        parts.get("validation"),
        widths,
        rescale,
        epochs,
        restarts,
        seed,
        progress,
    )
    network, zeros = (
        fitting.to_budget(min(int(budget), _BOUNDLESS), errors)
        if budget
        else fitting.ternary(dropout, sparsity)
    )
    if as_network := output is not None and _is_onnx(output):
        write_onnx(network, output)
    crn = compile_network(network)
    if output is not None and not as_network:
        save(crn, output)
    return judged(network, crn, parts, errors, seed, zeros, budget, teacher is not None)


def _is_onnx(path: PathLike) -> bool:
    return Path(path).suffix.lower() == ".onnx"


def _check_output(output: PathLike | None, sources: list[Any]) -> None:
    require_distinct(output, *(source for source in sources if isinstance(source, str | os.PathLike)))
    if output is not None and not _is_onnx(output):
        try:
            writer_for(output)
        except InputError as error:
            raise InputError(f"{error.args[0]} For the network itself, end it in .onnx.") from None
    require_writable(output)


def _widths(hidden: Any, budget: int | None) -> list[int]:
    if hidden is None:
        if budget is None:
            raise InputError(
                "The size is missing. Give --budget the most product molecules, such as 50, or --hidden the "
                "units of a ternary network, such as 8."
            )
        return []
    widths = np.atleast_1d(hidden).tolist()
    if not widths or not all(
        isinstance(width, int | float) and width % 1 == 0 and width >= 1 for width in widths
    ):
        raise InputError(
            "A hidden layer has no units. Give --hidden one or more positive sizes, such as 8 or 16,8."
        )
    return [int(width) for width in widths]


def _check_settings(
    task: str | None,
    epochs: int | None,
    restarts: int | None,
    seed: int,
    budget: int | None,
    dropout: float,
    sparsity: float,
    holdout: float | None,
) -> None:
    if task is not None:
        require_choice("task", task, TASKS)
    if not (0 <= dropout < 1 and 0 <= sparsity < 1 and 0 <= (holdout or 0) < 1):
        raise InputError("--dropout, --sparsity and --holdout are shares. Give a number from 0 to below 1.")
    if budget is not None and not (isinstance(budget, Integral) and budget >= 1):
        raise InputError(
            f"A budget of {budget} cannot give any output a score. Give --budget a whole number of product "
            "molecules, such as 50."
        )
    if budget is not None and (dropout or sparsity):
        raise InputError("--dropout and --sparsity are for ternary networks. With --budget, leave them out.")
    if (
        seed < 0
        or (epochs is not None and epochs < 1)
        or (restarts is not None and not 1 <= restarts <= _MOST_RESTARTS)
    ):
        raise InputError(
            f"Give a --seed of 0 or more, 1 or more --epochs, and 1 to {_MOST_RESTARTS} --restarts."
        )
