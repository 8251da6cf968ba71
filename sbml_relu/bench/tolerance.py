"""How a model's answers stand up to wrong amounts."""

import os
from numbers import Integral
from typing import Any

import numpy as np

from sbml_relu.bench.measuring import Bench
from sbml_relu.bench.tolerance_result import Tolerance
from sbml_relu.converters.loading import Model, as_crn
from sbml_relu.core.crn import continuous
from sbml_relu.core.sparse import Floats
from sbml_relu.errors import InputError
from sbml_relu.simulation.inputs import input_samples
from sbml_relu.simulation.scoring import scorer
from sbml_relu.support.files import PathLike, require_distinct, require_writable
from sbml_relu.support.progress import progress_bar
from sbml_relu.theory.bench_errors import USUAL, BenchErrors, usual_trials
from sbml_relu.theory.proof import require_proved

__all__ = ["Tolerance", "tolerance"]

_MOST_TUBES = 100_000_000
_CULPRITS, _TERMS_SHOWN = 20, 3


def tolerance(
    model: Model,
    inputs: Any,
    target: str | None = None,
    *,
    spread: float = USUAL.spread,
    loss: float = USUAL.loss,
    leak: float = 0.0,
    trials: int | None = None,
    seed: int = 0,
    plot: PathLike | None = None,
    progress: bool = False,
) -> Tolerance:
    """Measure how a model's answers stand up to wrong amounts.

    Each row in each trial is a tube with errors of its own, and its end state is computed exactly. The
    default sizes are round numbers, not a lab's measurements.

    Parameters
    ----------
    model : CRN or path
        Any model that the exact engine takes.
    inputs : path, DataFrame or array
        Rows of inputs.
    target : str, optional
        The column of `inputs` with each row's true class or value, as for `run`.
    spread : float
        Every initial concentration is multiplied by exp(spread * N), with N standard normal.
    loss : float
        Every reaction delivers the share 1 - loss * U of what it makes, with U uniform from 0 to 1.
    leak : float
        Every reaction also releases its products for an extent of leak * U, in units of the rails.
    trials : int, optional
        Tubes for each row. By default, enough for 10,000 in all.
    seed : int
        The same seed gives the same draws.
    plot : path, optional
        A .png, .svg or .pdf file for `Tolerance.plot`.
    progress : bool
        Show a progress bar on a terminal or in a notebook.

    Returns
    -------
    Tolerance

    Raises
    ------
    InputError
        If the model's end state is not proved, or the rows, the target or a size cannot be used.

    Examples
    --------
    >>> import sbml_relu as sr
    >>> crn = sr.compile_network(sr.read_onnx("examples/iris.onnx"))
    >>> found = sr.tolerance(crn, "examples/iris.csv", "species")
    >>> found.accuracy < found.ideal_accuracy
    True
    """
    errors = BenchErrors(spread, loss, leak)
    _check_settings(trials, seed, plot, [model, inputs])
    if not isinstance(target, str | None):
        raise InputError("--target is the name of a column. Put the right answers in the table of --inputs.")
    crn = continuous(as_crn(model))
    require_proved(crn, "Its tolerance would depend on its rates.")
    samples = input_samples(crn, inputs, target)
    if not len(rows := samples.rows):
        raise InputError("There are no rows to put in tubes. Give --inputs one row or more.")
    judge = scorer(crn.interface, samples.target) if samples.target else None
    trials = int(trials or usual_trials(len(rows)))
    if (tubes := len(rows) * trials) > _MOST_TUBES:
        raise InputError(f"That is {tubes:,} tubes, and the limit is {_MOST_TUBES:,}. Give fewer --trials.")
    bench = Bench(crn, rows, judge, trials, int(seed))
    with progress_bar(tubes * len({errors, *errors.kinds.values()}), "tube", progress) as bar:
        measures = bench.measure(errors, bar.update)
        alone = {kind: bench.measure(own, bar.update).figures for kind, own in errors.kinds.items()}
    found = _estimates(measures.figures)
    result = Tolerance(
        spread=float(spread),
        loss=float(loss),
        leak=float(leak),
        rows=len(rows),
        trials=trials,
        seed=int(seed),
        agreement=found.get("agreement"),
        output_error=found["output_error"],
        accuracy=found.get("accuracy"),
        target_error=found.get("target_error"),
        output_scale=float(np.sqrt(np.mean(np.square(bench.ideal)))),
        ideal_accuracy=bench.score.accuracy if bench.score else None,
        ideal_target_error=bench.score.rmse if bench.score else None,
        intervals={name: figure[1:] for name, figure in measures.figures.items() if name != "target_error"},
        by_kind=dict(sorted(((kind, _estimates(own)) for kind, own in alone.items()), key=_harm)),
        by_output=tuple(
            {"name": name, "shift": float(shift), "error": float(error)}
            for name, shift, error in zip(
                crn.interface.outputs, measures.shifts, measures.errors, strict=True
            )
        ),
        **_culprits(bench, errors),
        _bench=bench,
    )
    if plot is not None:
        result.plot(plot)
    return result


def _check_settings(trials: int | None, seed: int, plot: PathLike | None, sources: list[Any]) -> None:
    if not (trials is None or (isinstance(trials, Integral) and trials >= 1)):
        raise InputError(f"Cannot run {trials} trials. Give --trials a whole number of 1 or more.")
    if not (isinstance(seed, Integral) and seed >= 0):
        raise InputError(f"Cannot draw from the seed {seed}. Give --seed a whole number of 0 or more.")
    if plot is not None:
        from sbml_relu.display.style import require_picture_name

        require_picture_name(plot)
        require_distinct(plot, *(source for source in sources if isinstance(source, str | os.PathLike)))
        require_writable(plot)


def _estimates(figures: dict[str, tuple[float, float, float]]) -> dict[str, float]:
    return {name: figure[0] for name, figure in figures.items()}


def _harm(kind: tuple[str, dict[str, float]]) -> tuple[float, float]:
    return kind[1].get("agreement", 0), -kind[1]["output_error"]


def _culprits(bench: Bench, errors: BenchErrors) -> dict[str, Any]:
    crn = bench.crn
    inputs = {
        rail: f"input {name}"
        for name, rails in zip(crn.interface.inputs, crn.ports.inputs.tolist(), strict=True)
        for rail in rails
        if crn.declared_ports
    }

    def worst(effects: Floats) -> list[int]:
        return [int(n) for n in np.argsort(-effects, kind="stable")[:_CULPRITS] if effects[n] > 0]

    of_species, of_reactions = bench.effects(errors)
    return {
        "species": tuple(
            {
                "id": crn.species[s],
                "description": inputs.get(s, f"starts at {crn.initial[s]:.4g}" if crn.declared_ports else ""),
                "effect": float(of_species[s]),
            }
            for s in worst(of_species)
        ),
        "reactions": tuple(
            {
                "id": crn.reactions[r],
                "description": crn.equation(r, _TERMS_SHOWN),
                "effect": float(of_reactions[r]),
            }
            for r in worst(of_reactions)
        ),
    }
