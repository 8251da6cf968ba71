"""The outputs of a model for rows of inputs."""

import logging
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TextIO

import numpy as np

from sbml_relu.choices import DEFAULT_MOLECULES, ENGINES
from sbml_relu.converters.loading import Model, as_crn
from sbml_relu.core.crn import output_values
from sbml_relu.core.interface import Interface
from sbml_relu.core.sparse import Floats
from sbml_relu.errors import require_choice
from sbml_relu.simulation.inputs import input_rows
from sbml_relu.simulation.kinetic import Experiment, Run, stochastic
from sbml_relu.support.notebook import ROWS, html_table
from sbml_relu.tables import write_csv
from sbml_relu.theory.exact import exact_outputs
from sbml_relu.theory.proof import obstacles

if TYPE_CHECKING:
    import pandas

_log = logging.getLogger(__name__)


@dataclass(frozen=True, eq=False, repr=False)
class Results:
    """`outputs` has a row per row of inputs. For a stochastic run of a proved model, `deviation` is the
    largest distance of an output from the continuous answer."""

    outputs: Floats
    interface: Interface
    engine: str
    deviation: float | None = None

    @property
    def classes(self) -> tuple[str, ...]:
        """The predicted class of each row; empty unless the model is a classifier."""
        return self.interface.classify(self.outputs)

    def to_pandas(self) -> "pandas.DataFrame":
        import pandas

        frame = pandas.DataFrame(self.outputs, columns=list(self.interface.outputs))
        if self.interface.classes:
            frame.insert(frame.shape[1], "class", list(self.classes), allow_duplicates=True)
        return frame

    def write_csv(self, stream: TextIO) -> None:
        rows: list[list[Any]] = self.outputs.tolist()
        for row, name in zip(rows, self.classes, strict=False):
            row.append(name)
        write_csv(stream, [*self.interface.outputs, *["class"] * bool(self.interface.classes)], rows)

    def _repr_html_(self) -> str:
        rows = [[f"{value:.6g}" for value in row] for row in self.outputs[:ROWS]]
        for row, name in zip(rows, self.classes, strict=False):
            row.append(name)
        header = [*self.interface.outputs, *["class"] * bool(self.interface.classes)]
        return html_table(self, header, rows, len(self.outputs))

    def __repr__(self) -> str:
        return f"<Results: {len(self.outputs):,} rows of {self.outputs.shape[1]} outputs, from {self.engine}>"


def run(
    model: Model,
    inputs: Any,
    engine: str = "exact",
    *,
    molecules: float = DEFAULT_MOLECULES,
    seed: int = 0,
    jobs: int | None = 1,
    executor: Executor | None = None,
    progress: bool = False,
) -> Results:
    """The outputs at equilibrium for each row of `inputs`: an array, a DataFrame or the path of a table.

    `engine` is "exact", "roadrunner", "copasi" or "gillespie"; the last counts `molecules` per unit of
    concentration. Kinetic runs use `jobs` processes (None: all cores), or else the `executor`.
    """
    require_choice("engine", engine, ENGINES)
    crn = as_crn(model)
    rows = input_rows(crn, inputs)
    if engine == "exact":
        return Results(exact_outputs(crn, rows), crn.interface, engine)
    from sbml_relu.simulation.parallel import map_runs

    runs = [Run(row, seed=seed + index, label=f"Row {index + 1}: ") for index, row in enumerate(rows)]
    ends = map_runs(Experiment(crn, engine, molecules).end, runs, jobs, executor, progress)
    outputs = output_values(crn, np.reshape([state for _, state in ends], (-1, len(crn.species))))
    deviation = None
    if obstacles(crn):
        _log.warning("The model is not proved rate-independent: these outputs hold for its own rates only.")
    elif stochastic(engine):
        deviation = float(np.abs(outputs - exact_outputs(crn, rows)).max(initial=0))
        _log.warning(
            f"At {molecules:g} molecules per unit, the outputs are within {deviation:.3g} of the continuous "
            "ones."
        )
    return Results(outputs, crn.interface, engine, deviation)
