"""The outputs of a model for rows of inputs."""

import logging
from collections.abc import Iterator, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, field
from itertools import chain, count, islice
from typing import TYPE_CHECKING, Any, TextIO

import numpy as np

from sbml_relu.choices import DEFAULT_MOLECULES, ENGINES
from sbml_relu.converters.loading import Model, as_crn
from sbml_relu.core.crn import CRN, counts_molecules, output_values
from sbml_relu.core.interface import Interface
from sbml_relu.core.sparse import Floats
from sbml_relu.errors import require_choice
from sbml_relu.simulation.inputs import input_samples
from sbml_relu.simulation.kinetic import Experiment, Run, stochastic
from sbml_relu.simulation.scoring import Score, scorer
from sbml_relu.support.files import PathLike
from sbml_relu.support.notebook import COLUMNS, ROWS, html_table, preformatted
from sbml_relu.support.text import listed
from sbml_relu.tables import Samples, save_table, write_csv
from sbml_relu.theory.exact import exact_outputs
from sbml_relu.theory.proof import obstacles

if TYPE_CHECKING:
    import pandas

_log = logging.getLogger(__name__)
# Scores that differ by less than this share of their size differ by rounding.
_TIE, _SMALLEST_SIZE = 1e-9, 1e-4


@dataclass(frozen=True, eq=False, repr=False)
class Results:
    """What `run` gives: the outputs for each row of inputs, and what the table said about that row.

    As a table, the outputs come first, then `class` for a classifier, then the carried columns.

    Attributes
    ----------
    outputs : numpy.ndarray
        A row for each row of inputs, and a column for each output.
    interface : Interface
        The names of the model's inputs, outputs and classes.
    engine : str
        The engine that gave the outputs.
    deviation : float or None
        For a stochastic run of a proved model, the largest distance of an output from the continuous answer.
    carried : mapping of str to tuple of str
        The table's columns that are no inputs, such as sample names, as text and just as they were written.
        A title that an output or `class` has taken is followed by " (given)".
    score : Score or None
        With a `target`, how well the answers agree with it.

    Examples
    --------
    >>> import sbml_relu as sr
    >>> results = sr.run(sr.onnx2sbml("examples/iris.onnx", "iris.xml").crn, "examples/iris.csv")
    >>> list(results.to_pandas().columns)
    ['setosa', 'versicolor', 'virginica', 'class', 'species']
    >>> results.save("answers.xlsx")
    """

    outputs: Floats
    interface: Interface
    engine: str
    deviation: float | None = None
    carried: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    score: Score | None = None

    @property
    def classes(self) -> tuple[str, ...]:
        """The predicted class of each row; empty unless the model is a classifier."""
        return self.interface.classify(self.outputs)

    def to_pandas(self) -> "pandas.DataFrame":
        """The results as a DataFrame.

        Returns
        -------
        pandas.DataFrame
            The outputs as numbers; the class and the carried columns as text.
        """
        import pandas

        frame = pandas.DataFrame(self.outputs, columns=list(self.interface.outputs))
        for title, cells in zip(self._header[frame.shape[1] :], self._texts, strict=True):
            frame.insert(frame.shape[1], title, list(cells), allow_duplicates=True)
        return frame

    def write_csv(self, stream: TextIO) -> None:
        """Write the results as CSV, with every digit.

        Parameters
        ----------
        stream : text file
            Open for writing. Text that a spreadsheet would take for a formula gets a leading apostrophe.
        """
        write_csv(stream, self._header, self._rows())

    def save(self, path: PathLike) -> None:
        """Write the results to a file, whole or not at all.

        Parameters
        ----------
        path : str or path
            Its suffix picks the format: .csv, .tsv or .xlsx.
        """
        save_table(path, self._header, self._rows())

    @property
    def _header(self) -> list[str]:
        return [*_answer_titles(self.interface), *self.carried]

    @property
    def _texts(self) -> list[tuple[str, ...]]:
        return [*([self.classes] if self.interface.classes else []), *self.carried.values()]

    def _rows(self) -> Iterator[list[Any]]:
        for numbers, *texts in zip(self.outputs, *self._texts, strict=True):
            yield numbers.tolist() + texts

    def _repr_html_(self) -> str:
        width, header = self.outputs.shape[1], self._header
        rows = [
            [*(f"{value:.6g}" for value in row[:width]), *row[width:]] for row in islice(self._rows(), ROWS)
        ]
        # Where not all columns fit, the class and the names matter more than the last outputs.
        shown = max(COLUMNS - 1 - (len(header) - width), 2)
        if len(header) > COLUMNS and shown < width:
            header, *rows = ([*row[:shown], "…", *row[width:]] for row in [header, *rows])
        table = html_table(self, header, rows, len(self.outputs))
        return table + (preformatted(str(self.score)) if self.score else "")

    def __repr__(self) -> str:
        return f"<Results: {len(self.outputs):,} rows of {self.outputs.shape[1]} outputs, from {self.engine}>"


def run(
    model: Model,
    inputs: Any,
    engine: str = "exact",
    *,
    target: str | None = None,
    molecules: float = DEFAULT_MOLECULES,
    seed: int = 0,
    jobs: int | None = 1,
    executor: Executor | None = None,
    progress: bool = False,
) -> Results:
    """The outputs at equilibrium for each row of inputs.

    Parameters
    ----------
    model : CRN, str or path
        The model, or its file.
    inputs : array_like, pandas.DataFrame, str or path
        One row of numbers, many rows, or a table (.csv, .tsv, .xlsx, .npy). A table's columns are matched to
        the inputs by name, and its other columns are carried into the results.
    engine : {"exact", "roadrunner", "copasi", "gillespie"}
        "exact" works from stoichiometry alone, and needs a model that is proved rate-independent. The others
        simulate each row until it has settled.
    target : str, optional
        The table's column that holds the right answers. The score is logged, and kept in `Results.score`.
    molecules : float
        For "gillespie", the molecules per unit of concentration, unless the model counts molecules itself.
    seed : int
        For "gillespie", the seed of the first row. Each further row takes the next.
    jobs : int or None
        The number of processes for simulated rows; None for all cores.
    executor : concurrent.futures.Executor, optional
        Runs the simulated rows, in place of `jobs`.
    progress : bool
        Whether to show a bar for simulated rows, on a terminal or in a notebook.

    Returns
    -------
    Results

    Raises
    ------
    InputError
        If the model or the table cannot be read, or they do not fit each other.
    NotSettledError
        If a row reaches no answer that can be trusted.

    Examples
    --------
    >>> import sbml_relu as sr
    >>> crn = sr.onnx2sbml("examples/iris.onnx", "iris.xml").crn
    >>> sr.run(crn, [5.1, 3.5, 1.4, 0.2]).classes
    ('setosa',)
    >>> sr.run(crn, "examples/iris.csv", target="species").score.accuracy > 0.9
    True
    """
    require_choice("engine", engine, ENGINES)
    crn = as_crn(model)
    samples = input_samples(crn, inputs, target)
    judge = scorer(crn.interface, samples.target) if samples.target else None
    if engine == "exact":
        outputs, deviation = exact_outputs(crn, samples.rows), None
    else:
        outputs, deviation = _simulated(crn, samples.rows, engine, molecules, seed, jobs, executor, progress)
    _notice_ties(crn.interface, outputs)
    if score := judge(outputs) if judge else None:
        _log.warning("%s", score)
    return Results(outputs, crn.interface, engine, deviation, _carried(crn.interface, samples), score)


def _simulated(
    crn: CRN,
    rows: Floats,
    engine: str,
    molecules: float,
    seed: int,
    jobs: int | None,
    executor: Executor | None,
    progress: bool,
) -> tuple[Floats, float | None]:
    from sbml_relu.simulation.parallel import map_runs

    runs = [Run(row, seed=seed + index, label=f"Row {index + 1}: ") for index, row in enumerate(rows)]
    ends = map_runs(Experiment(crn, engine, molecules).end, runs, jobs, executor, progress)
    outputs = output_values(crn, np.reshape([state for _, state in ends], (-1, len(crn.species))))
    deviation = None
    if obstacles(crn):
        _log.warning("The model is not proved rate-independent: these outputs hold for its own rates only.")
    elif stochastic(engine):
        deviation = float(np.abs(outputs - exact_outputs(crn, rows)).max(initial=0))
        counts = "the model's own counts" if counts_molecules(crn) else f"{molecules:g} molecules per unit"
        _log.warning(f"At {counts}, the outputs are within {deviation:.3g} of the continuous ones.")
    return outputs, deviation


def _answer_titles(interface: Interface) -> list[str]:
    return [*interface.outputs, *["class"] * bool(interface.classes)]


def _carried(interface: Interface, samples: Samples) -> dict[str, tuple[str, ...]]:
    """The other columns, under titles that no other column has."""
    carried, taken = {}, set(_answer_titles(interface))
    for given, cells in samples.others:
        title = given or "row name"
        titles = chain([title, f"{title} (given)"], (f"{title} (given {n})" for n in count(2)))
        taken.add(free := next(own for own in titles if own not in taken))
        carried[free] = tuple(cells)
    return carried


def _notice_ties(interface: Interface, outputs: Floats) -> None:
    if not interface.classes:
        return
    scores = outputs[:, list(interface.scores)]
    # A single score is measured against zero.
    scores = np.sort(scores if len(interface.scores) > 1 else np.pad(scores, ((0, 0), (0, 1))), axis=1)
    tied = np.flatnonzero(
        scores[:, -1] - scores[:, -2] <= _TIE * np.abs(scores).max(axis=1, initial=_SMALLEST_SIZE)
    )
    if len(tied):
        rows = listed([str(row + 1) for row in tied])
        _log.warning(
            f"The top scores are tied in row{'s' * (len(tied) > 1)} {rows}. "
            "There the class hangs on rounding and on the rule for ties, and a simulator may show another."
        )
