"""Time courses from COPASI."""

import itertools
import weakref
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from sbml_relu.converters import copasi
from sbml_relu.converters.sbml_editing import for_copasi
from sbml_relu.core.crn import CRN
from sbml_relu.core.sparse import Floats
from sbml_relu.errors import InputError
from sbml_relu.simulation.engines import SimulatorError, may_jump, typical_amount

# COPASI runs to a set end, so a run that has not settled by one of these starts again for the next.
_HORIZONS = (1e10, 1e14, np.inf)
_NEAR_HORIZONS = (*10.0 ** np.arange(1, 14), *_HORIZONS[1:])


class Copasi:
    def __init__(self, crn: CRN, text: str, species: list[str]) -> None:
        with copasi.session() as basico:
            self.data = copasi.load(for_copasi(crn, text))
            weakref.finalize(self, _free, basico, self.data).atexit = False
            self.model = self.data.getModel()
            known = {item.getSBMLId(): item for item in self.model.getMetabolites()}
            if missing := [name for name in species if name not in known]:
                raise InputError(f"COPASI did not import the species {missing[0]}. Use --engine roadrunner.")
            self.species = [known[name] for name in species]
            self.values = {item.getSBMLId(): item for item in self.model.getModelValues()}
            self.computed = np.array([bool(item.getInitialExpression()) for item in self.species])
            self.crn, self.overridden = crn, np.zeros(len(species), dtype=bool)

    def states(self, start: Floats, parameters: Mapping[str, float], times: Floats) -> Iterator[Floats]:
        done = 0
        for horizon in _NEAR_HORIZONS if may_jump(self.crn) else _HORIZONS:
            wanted = times[times <= horizon]
            if len(wanted) > done:
                with copasi.session() as basico:
                    self._set(basico.COPASI, start, parameters)
                    states, complaint = self._run(basico, start, wanted)
                yield from states[done:]
                if (done := len(states)) < len(wanted):
                    raise SimulatorError(complaint)

    def _set(self, api: Any, start: Floats, parameters: Mapping[str, float]) -> None:
        # A row of a model without inputs is the whole state, whatever the model would compute.
        changed_start = start != self.crn.initial
        self.overridden |= changed_start | (
            self.computed & (changed_start.any() and not self.crn.declared_ports)
        )
        starts = [(self.species[index], start[index]) for index in np.flatnonzero(self.overridden)]
        for species, _ in starts:
            if species.getInitialExpression():
                species.setInitialExpression("")
        # Compiling resets initial concentrations, so it comes before they are set.
        self.model.compileIfNecessary()
        changed = api.ObjectStdVector()
        for name, value in parameters.items():
            self.values[name].setInitialValue(value)
            changed.append(self.values[name].getInitialValueReference())
        for species, value in starts:
            species.setInitialConcentration(value)
            changed.append(species.getInitialConcentrationReference())
        self.model.updateInitialValues(changed)

    def _run(self, basico: Any, start: Floats, times: Floats) -> tuple[Floats, str]:
        """The states that COPASI reached, and what it had to say."""
        task = self.data.getTask("Time-Course")
        tolerance = 1e-20 * typical_amount(self.crn, start)
        copasi.set_time_course(basico, self.data, times, 1e-9, tolerance)
        if task.initializeRaw(basico.COPASI.CCopasiTask.OUTPUT_UI):
            basico.COPASI.CCopasiMessage.clearDeque()
            task.processRaw(True)
        series = task.getTimeSeries()
        columns = {series.getKey(column): column for column in range(series.getNumVariables())}
        reached = np.array([series.getData(step, 0) for step in range(series.getRecordedSteps())])
        # COPASI may record a time twice, so each wanted time is looked up.
        recorded = np.isclose(times[:, None], reached, rtol=1e-12, atol=0)
        steps = [int(row.argmax()) for row in itertools.takewhile(np.any, recorded)]
        states = np.tile(start, (len(steps), 1))
        for index, species in enumerate(self.species):
            if species.getKey() in columns:
                column = columns[species.getKey()]
                states[:, index] = [series.getConcentrationData(step, column) for step in steps]
        task.restore()
        return states, " ".join(basico.model_info.get_copasi_messages(0).split())[:300]


def _free(basico: Any, model: Any) -> None:
    with copasi.session():
        basico.remove_datamodel(model)
