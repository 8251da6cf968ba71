"""Examples from a teacher: where it is asked, and what its answers mean."""

import contextlib
import logging
import os
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sbml_relu.converters.onnx_names import with_stored_names
from sbml_relu.core.interface import Interface
from sbml_relu.core.sparse import Floats
from sbml_relu.errors import InputError, worded
from sbml_relu.support.files import PathLike
from sbml_relu.support.text import listed
from sbml_relu.tables import read_labelled_rows, read_rows
from sbml_relu.training.dataset import MOST_CLASSES, Examples
from sbml_relu.training.teacher import Teacher

_log = logging.getLogger(__name__)
_USUAL_HOLDOUT = 0.2
_SAMPLES, _MOST_SAMPLED_VALUES = 50_000, 20_000_000
_FEWEST_LESSONS, _JITTER = 20_000, 0.1


def teacher_parts(
    path: PathLike,
    data: Any,
    input_range: Any,
    left_out: Sequence[Any],
    task: str | None,
    holdout: float | None,
    random: np.random.Generator,
) -> dict[str, Examples]:
    """The "training" and the "held-out" rows, with the teacher's answers as their targets."""
    if (data is None) == (input_range is None):
        raise InputError(
            "A teacher must be asked on some rows. Give either a table or an --input-range, such as -1:1."
        )
    teacher = Teacher(path)
    widths = teacher.widths()
    inputs = Interface(_names(teacher.read, widths), ())
    whole = np.repeat([teacher.types[name].kind != "f" for name in teacher.read], widths)
    count = min(_SAMPLES, max(100, _MOST_SAMPLED_VALUES // len(whole)))
    if data is None:
        rows = _samples(inputs.with_range(input_range), whole, count, random)
    else:
        # Stored names are checked against the outputs, and some teachers refuse a row of zeros.
        with contextlib.suppress(InputError):
            inputs = Interface(_named(teacher, inputs, teacher(np.zeros((1, len(whole))))).inputs, ())
        rows = _rows(inputs, data, left_out)
        if (rows[:, whole] % 1).any():
            raise InputError("The teacher takes whole numbers where the rows have fractions. Round them.")
    share = _USUAL_HOLDOUT if holdout is None else holdout
    parts = {"training": Examples(inputs, rows, np.arange(len(rows)))}
    if share:
        parts["training"], parts["held-out"] = parts["training"].split(share, random)
    own = parts["training"].values
    extra = _near(own, whole, min(_FEWEST_LESSONS, count) - len(own), random) if data is not None else own[:0]
    asked = np.vstack([rows, extra])
    try:
        answers = teacher(asked)
    except InputError:
        # A blend of two categories may be none that the teacher knows.
        answers = teacher(asked := rows)
    interface, targets = _meaning(teacher, _named(teacher, inputs, answers), answers, task)
    lessons = np.concatenate([parts["training"].targets, np.arange(len(rows), len(asked))])
    everything = Examples(interface, asked, targets)
    parts = {name: everything.taken(part.targets) for name, part in parts.items()}
    return parts | {"lessons": everything.taken(lessons)}


def _names(tensors: Sequence[str], widths: Sequence[int]) -> tuple[str, ...]:
    return tuple(
        name if width == 1 else f"{name}[{n}]"
        for name, width in zip(tensors, widths, strict=True)
        for n in range(width)
    )


def _named(teacher: Teacher, inputs: Interface, answers: list[NDArray[Any]]) -> Interface:
    """All inputs and outputs, with the names and classes that a model of this package's own carries."""
    outputs = _names(teacher.outputs, [answer.shape[1] for answer in answers])
    stored = with_stored_names(replace(inputs, outputs=outputs), teacher.model)
    return Interface(stored.inputs, stored.outputs, "", stored.classes, stored.scores)


def _samples(interface: Interface, whole: NDArray[Any], count: int, random: np.random.Generator) -> Floats:
    low, high = interface.bounds
    if not (np.abs([low, high]) < 1e30).all():
        raise InputError("An open range cannot be sampled. Give --input-range both ends, such as -1:1.")
    rows = random.uniform(
        np.where(whole, np.ceil(low), low), np.where(whole, np.floor(high) + 1, high), (count, len(low))
    )
    return np.where(whole, np.floor(rows), rows)


def _rows(interface: Interface, data: Any, left_out: Sequence[Any]) -> Floats:
    is_table = isinstance(data, str | os.PathLike) or hasattr(data, "columns")
    if left_out and not (is_table and all(isinstance(name, str) for name in left_out)):
        raise InputError(
            "The teacher gives the targets. --target and --ignore only name columns to leave out."
        )
    if left_out:
        import pandas

        table = read_labelled_rows(data, left_out[0], ignore=left_out[1:])
        data = pandas.DataFrame(table.features, columns=list(table.names))
    if is_table:
        data = read_rows(data, interface.inputs, [f"x_{i}" for i in range(len(interface.inputs))])
    return interface.checked_rows(data)


def _near(rows: Floats, whole: NDArray[Any], count: int, random: np.random.Generator) -> Floats:
    """More rows to ask about, since answers are free: each is a row moved part of the way to another."""
    whole = whole | (rows % 1 == 0).all(axis=0)
    own, other = rows[random.integers(len(rows), size=(2, max(count, 0)))]
    moved = own + 0.5 * random.random((len(own), 1)) ** 2 * (other - own)
    moved += _JITTER * rows.std(axis=0) * random.standard_normal(moved.shape)
    return np.asarray(np.where(whole, np.round(moved), moved).clip(rows.min(axis=0), rows.max(axis=0)))


def _meaning(
    teacher: Teacher, named: Interface, answers: list[NDArray[Any]], task: str | None
) -> tuple[Interface, NDArray[Any]]:
    """The imitation's interface and its targets."""
    numeric = [answer for answer in answers if answer.dtype.kind in "fiub"]
    if not all((np.abs(answer.astype(float)) < 1e30).all() for answer in numeric):
        raise InputError(
            "The teacher answers NaN or an enormous value on some rows. Ask it where it is defined."
        )
    choice = None if task == "regression" else _choice(teacher, named, answers, told=task is not None)
    if choice is not None:
        classes, targets = choice
        if len(set(targets.tolist())) < 2:
            raise InputError(
                f"The teacher chooses {classes[targets[0]]} on every row, so there is nothing to learn. "
                "Give rows or an --input-range on which its choice changes."
            )
        if len(classes) > MOST_CLASSES:
            raise InputError(f"The teacher has {len(classes):,} classes, and the limit is {MOST_CLASSES:,}.")
        return Interface(named.inputs, classes, "", classes, tuple(range(len(classes)))), targets
    kinds = "f" if any(answer.dtype.kind == "f" for answer in answers) else "iub"
    kept = np.concatenate([np.full(answer.shape[1], answer.dtype.kind in kinds) for answer in answers])
    if not kept.any():
        raise InputError(
            "The teacher answers with text. Regression needs numbers: use --task classification."
        )
    outputs = tuple(name for name, keep in zip(named.outputs, kept, strict=True) if keep)
    values = np.hstack([answer for answer in answers if answer.dtype.kind in kinds]).astype(float)
    if not np.ptp(values, axis=0).any():
        raise InputError(
            "The teacher gives one answer on every row. Give rows or an --input-range where it varies."
        )
    if task is None:
        _log.warning(
            f"The teacher's outputs {listed(outputs)} are taken as quantities. "
            + worded("If they are the scores of classes or actions, give --task classification.")
        )
    return Interface(named.inputs, outputs), values


def _choice(
    teacher: Teacher, named: Interface, answers: list[NDArray[Any]], told: bool
) -> tuple[tuple[str, ...], NDArray[Any]] | None:
    """The classes and each row's, if the teacher shows that it chooses or the user has `told` so."""
    if named.classes:
        chosen = named.classify(np.hstack(answers))
        return named.classes, np.array([named.classes.index(name) for name in chosen])
    floats = [n for n, answer in enumerate(answers) if answer.dtype.kind == "f"]
    first = next((n for n in floats if answers[n].shape[1] > 1), floats[0] if floats else None)
    scores = np.zeros((len(answers[0]), 0)) if first is None else answers[first].astype(float)
    numbered = tuple(map(str, range(scores.shape[1])))
    for labels in answers:
        if labels.dtype.kind != "f" and labels.shape[1] == 1:
            distinct, targets = np.unique(labels[:, 0], return_inverse=True)
            return tuple(map(str, distinct)), targets
    if first is None:
        if told:
            raise InputError("The teacher gives several labels for each row. Use --task regression.")
        return None
    if len(numbered) == 1:
        probability = teacher.heads[teacher.outputs[first]] == "Sigmoid"
        cut = 0.5 if probability or 0 <= scores.min() <= scores.max() <= 1 else 0.0
        return (("0", "1"), (scores[:, 0] > cut).astype(int)) if probability or told else None
    with np.errstate(over="ignore"):
        softmax = any(
            np.allclose(p.sum(axis=1), 1, atol=0.01) and p.min() >= 0 for p in (scores, np.exp(scores))
        )
    return (numbered, scores.argmax(axis=1)) if softmax or told else None
