"""The verdict of `verify`."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from sbml_relu.support.notebook import preformatted
from sbml_relu.support.text import aligned, listed, ranges

_CAUSES = {
    "bounded": "every unit matches, up to the rounding of its weights or to whole molecules",
    "approximate": "every unit matches the linear pieces that approximate the network's curved activations",
}


@dataclass(frozen=True, eq=False, repr=False)
class Verification:
    """Whether a model computes a network. Print it for the verdict in words.

    Attributes
    ----------
    equivalent : bool or None
        True only with a proof, and False only with a shown difference. None also where the proof's bound is
        larger than the outputs, and so says nothing.
    proof : {"equal", "bounded", "approximate"} or None
        The same function; the same but for rounding; or the same but for curves replaced by linear pieces.
    bound : float or None
        Unless the proof is "equal": the most by which an output can differ.
    input_range : tuple of (float, float)
        Where the proof holds; empty for all inputs.
    engine : str
        What ran the rows.
    rows : int
        How many were compared with onnxruntime.
    row_error : float or None
        Their largest difference.
    rows_agree : bool or None
        Whether rounding, and any approximation, explain that.
    place : str or None
        Where the model and the network part, if they do.
    witness : tuple of float or None
        An input that shows a difference.
    network_outputs, model_outputs : tuple of float or None
        The outputs for the witness.
    output_scale : float or None
        The largest output on those rows, and on random ones in the range.
    """

    equivalent: bool | None
    proof: str | None = None
    bound: float | None = None
    input_range: tuple[tuple[float, float], ...] = ()
    engine: str = "exact"
    rows: int = 0
    row_error: float | None = None
    rows_agree: bool | None = None
    place: str | None = None
    witness: tuple[float, ...] | None = None
    network_outputs: tuple[float, ...] | None = None
    model_outputs: tuple[float, ...] | None = None
    output_scale: float | None = None

    def to_dict(self) -> dict[str, Any]:
        """The attributes, ready for JSON: None stands for infinity."""

        def finite(number: float | None) -> float | None:
            return number if number is not None and np.isfinite(number) else None

        return vars(self) | {
            "bound": finite(self.bound),
            "input_range": [list(map(finite, pair)) for pair in self.input_range],
        }

    def __str__(self) -> str:
        lines = [self._verdict(), *filter(None, [self.place])]
        if self.witness is not None:
            lines.append("An input that shows it: " + ",".join(map(repr, self.witness)))
            sides = (("network", self.network_outputs), ("model", self.model_outputs))
            lines += aligned(
                [(side, listed([f"{y:.9g}" for y in outputs or ()], 20)) for side, outputs in sides]
            )
        if self.rows:
            outcome = "agree with" if self.rows_agree else "do NOT agree with"
            if self.rows_agree and self.proof in _CAUSES:
                cause = "rounding" if self.proof == "bounded" else "the approximation"
                outcome = f"are as {cause} predicts, against"
            lines.append(
                f"{self.rows:,} rows in the {self.engine} engine {outcome} onnxruntime: "
                f"largest difference {self.row_error:.3g}."
            )
        return "\n".join(lines)

    def _verdict(self) -> str:
        within = f"inputs in {ranges(self.input_range)}" if self.input_range else "inputs"
        if self.equivalent is False:
            return "NOT EQUIVALENT."
        if self.proof is None or (self.equivalent is None and self.place):
            return "NOT PROVED: nothing is claimed about all inputs."
        if self.proof == "equal":
            return f"PROVED EQUAL for all {within}: every unit matches, to the 15 digits that the file holds."
        if self.equivalent:
            verb = "PROVED WITHIN" if self.proof == "bounded" else "APPROXIMATES, PROVED WITHIN"
            return f"{verb} {self.bound:.3g} for all {within}: {_CAUSES[self.proof]}."
        finer = "more --bits or molecules" if self.proof == "bounded" else "a smaller --approximate"
        return (
            f"NO USEFUL BOUND for {within}: "
            f"{_CAUSES[self.proof]}, but the worst case, "
            f"{self.bound:.3g}, exceeds the outputs, "
            f"which reach {self.output_scale:.3g}. So only the rows below speak for the model. "
            f"A narrower --input-range, or converting with {finer}, lowers the bound."
        )

    def __repr__(self) -> str:
        return f"<Verification: equivalent={self.equivalent}, proof={self.proof}>"

    def _repr_html_(self) -> str:
        return preformatted(str(self))
