"""What a network or CRN takes and gives, in the user's terms."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sbml_relu.core.encoding import Encoding
from sbml_relu.core.sparse import Floats
from sbml_relu.errors import InputError
from sbml_relu.support.text import listed, name_key


@dataclass(frozen=True)
class Approximation:
    """Says that a network's curved activations were replaced by linear pieces.

    Parameters
    ----------
    tolerance : float
        The most by which the pieces differ from each activation.
    bound : float
        The most by which that can move an output, over the input range.
    """

    tolerance: float
    bound: float


@dataclass(frozen=True)
class Interface:
    """Names and meaning of the inputs and outputs. It travels unchanged from a network to its CRN.

    Parameters
    ----------
    inputs, outputs : tuple of str
        A name for each.
    title : str
        What the model was made from.
    classes : tuple of str
        What a classifier chooses between; empty for any other model.
    scores : tuple of int
        The outputs that stand for `classes`, in their order. The largest wins, and of equal ones the first.
        A single score means the second class when it is positive.
    input_range : tuple of (float, float)
        The lowest and the highest value of each input; empty when any value will do.
    notes : tuple of str
        Sentences that a user of the model should read.
    input_encodings, output_encodings : tuple of Encoding
        How each value goes on its rails; empty when all go as they are. Rows of inputs and outputs always
        hold the user's own values.
    kept_outputs : tuple of str
        The outputs of the ONNX graph that were compiled; empty for all.
    approximation : Approximation, optional
        Set if the model only approximates the graph.
    """

    inputs: tuple[str, ...]
    outputs: tuple[str, ...]
    title: str = ""
    classes: tuple[str, ...] = ()
    scores: tuple[int, ...] = ()
    input_range: tuple[tuple[float, float], ...] = ()
    notes: tuple[str, ...] = ()
    input_encodings: tuple[Encoding, ...] = ()
    output_encodings: tuple[Encoding, ...] = ()
    kept_outputs: tuple[str, ...] = ()
    approximation: Approximation | None = None

    def __post_init__(self) -> None:
        expected = 2 if len(self.scores) == 1 else len(self.scores)
        if len(self.classes) != expected or not all(0 <= j < len(self.outputs) for j in self.scores):
            raise InputError("The classes do not fit the outputs. Give one score per class, or one for two.")
        ordered = all(low <= high and low < np.inf and high > -np.inf for low, high in self.input_range)
        if len(self.input_range) not in (0, len(self.inputs)) or not ordered:
            raise self._unfit_range()
        for field, names in (("input_encodings", self.inputs), ("output_encodings", self.outputs)):
            encodings = tuple(getattr(self, field))
            if len(encodings) not in (0, len(names)):
                raise InputError(f"The {field} do not fit. Give one for each value, or none.")
            object.__setattr__(self, field, encodings if set(encodings) - {Encoding()} else ())

    @property
    def bounds(self) -> tuple[Floats, Floats]:
        """The lowest and the highest value of each input."""
        pairs = np.array(self.input_range or [(-np.inf, np.inf)] * len(self.inputs), float).reshape(-1, 2)
        return pairs[:, 0], pairs[:, 1]

    def with_range(self, input_range: ArrayLike) -> "Interface":
        """The same interface with another input range.

        Parameters
        ----------
        input_range : array_like
            One (lowest, highest) pair for all inputs, or a pair for each.

        Returns
        -------
        Interface
        """
        try:
            pairs = np.broadcast_to(
                np.asarray(input_range, dtype=float).reshape(-1, 2), (len(self.inputs), 2)
            )
        except (TypeError, ValueError) as error:
            raise self._unfit_range() from error
        return replace(self, input_range=tuple((low, high) for low, high in pairs.tolist()))

    def _unfit_range(self) -> InputError:
        return InputError(
            "The input range does not fit. Give LO:HI with LO at most HI, once for all inputs or "
            f"{len(self.inputs)} times, separated by commas."
        )

    def checked_rows(self, rows: ArrayLike) -> Floats:
        """Rows that the model can take, or an `InputError` that names the first value which it cannot.

        Parameters
        ----------
        rows : array_like
            One row of inputs, or many.

        Returns
        -------
        ndarray
            Rows x inputs.
        """
        named = self._by_name(rows)
        try:
            values = np.atleast_2d(np.asarray(named, dtype=np.float64))
        except (TypeError, ValueError) as error:
            raise InputError(f"The inputs are not rows of numbers ({error}). Give numbers only.") from error
        if values.ndim != 2 or values.shape[1] != len(self.inputs):
            raise InputError(
                f"The model takes {len(self.inputs)} input values, but a row has {values[0].size}. "
                "Give one value per input, in a flat row."
            )
        usable = np.isfinite(values)
        low, high = self.bounds
        if self.input_range:
            usable &= (values >= low) & (values <= high)
        if not usable.all():
            row, column = np.argwhere(~usable)[0]
            place = f"Row {row + 1}, input {column} ({self.inputs[column]}) is {values[row, column]:.12g}"
            if not np.isfinite(values[row, column]):
                raise InputError(f"{place}. Give a finite number.")
            raise InputError(
                f"{place}, outside the range {low[column]:.12g}:{high[column]:.12g} for which the model "
                f"holds. "
                "Correct the value, or convert the network again with a wider --input-range."
            )
        return values

    def _by_name(self, rows: Any) -> Any:
        """A pandas row or frame in the inputs' order. Labels that say another order are never ignored."""
        if not hasattr(rows, "axes") or not hasattr(rows, "take"):
            return rows
        labels = [name_key(str(label)) for label in rows.axes[-1]]
        for names in (self.inputs, [f"x_{i}" for i in range(len(self.inputs))]):
            keys = list(map(name_key, names))
            if len(set(keys)) == len(keys) and all(labels.count(key) == 1 for key in keys):
                return rows.take(list(map(labels.index, keys)), axis=rows.ndim - 1)
        keys = list(map(name_key, self.inputs))
        for label, given, own in zip(labels, rows.axes[-1], keys, strict=False):
            if not label.startswith(own) and any(key and label.startswith(key) for key in keys):
                raise InputError(
                    f"The label {given!r} stands where the model takes another input. "
                    f"Label the values {listed(self.inputs)}, or give plain numbers in that order."
                )
        return rows

    def classify(self, outputs: Floats) -> tuple[str, ...]:
        """The class of each row of outputs.

        Parameters
        ----------
        outputs : ndarray
            Rows x outputs.

        Returns
        -------
        tuple of str
            Empty if this is no classifier.
        """
        if not self.classes:
            return ()
        scores = outputs[:, list(self.scores)]
        winners = scores[:, 0] > 0 if len(self.scores) == 1 else scores.argmax(axis=1)
        return tuple(np.array(self.classes, dtype=object)[winners.astype(np.intp)])


def one_row(values: Any) -> Any:
    """Values of any shape as one row. A pandas row keeps its labels, and a ragged one stays ragged."""
    try:
        return (
            values
            if hasattr(values, "axes") and values.size == values.shape[-1]
            else np.reshape(values, (1, -1))
        )
    except ValueError:
        return values
