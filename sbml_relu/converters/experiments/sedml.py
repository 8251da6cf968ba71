"""SED-ML that runs a model, and plots and reports its outputs."""

import re
from typing import Any

import libsedml

from sbml_relu.converters.experiments.protocol import (
    ABSOLUTE_TOLERANCE,
    MOST_CURVES,
    RELATIVE_TOLERANCE,
    Protocol,
)
from sbml_relu.support import limits

_POINTS = 500
# COPASI under BioSimulators reserves memory for every 0.01 of a course, whatever is asked for.
_LONGEST = 1e4
_CVODE, _GILLESPIE = "KISAO:0000019", "KISAO:0000029"
_SETTINGS = {
    "KISAO:0000209": RELATIVE_TOLERANCE,
    "KISAO:0000211": ABSOLUTE_TOLERANCE,
    "KISAO:0000415": limits.INTEGRATOR_STEPS,
}
_PARAMETER = "/sbml:sbml/sbml:model/sbml:listOfParameters/sbml:parameter[@id='{}']"
_SPECIES = "/sbml:sbml/sbml:model/sbml:listOfSpecies/sbml:species[@id='{}']"


def sedml_text(protocol: Protocol, source: str, namespace: str) -> str:
    """SED-ML has only even steps, so a short course shows the way. COPASI runs the last one alone."""
    experiment = _Experiment(protocol, source)
    experiment.add_course("early", "Outputs on their way", protocol.glance, report=False)
    experiment.add_course("settled", "Outputs until settled", protocol.duration, report=True)
    text = str(libsedml.writeSedMLToString(experiment.document))
    return text.replace("<sedML ", f'<sedML xmlns:sbml="{namespace}" ', 1)


class _Experiment:
    """A long course is run faster by the factor `pace`, and its times are multiplied by it again."""

    def __init__(self, protocol: Protocol, source: str) -> None:
        self.protocol, self.document = protocol, libsedml.SedDocument(1, 3)
        self._ids: set[str] = set()
        self.pace = max(1.0, protocol.duration / _LONGEST) if protocol.rate_constants else 1.0
        model = self._named(self.document.createModel(), "model")
        model.setSource(source)
        model.setLanguage("urn:sedml:language:sbml")
        if self.pace > 1:
            model.setName(f"The model, run {self.pace:g} times as fast")
            for name, value in protocol.rate_constants.items():
                change = model.createChangeAttribute()
                change.setTarget(_PARAMETER.format(name) + "/@value")
                change.setNewValue(f"{value * self.pace:.15g}")

    def _named(self, element: Any, name: str) -> Any:
        while name in self._ids:
            name += "_"
        self._ids.add(name)
        element.setId(name)
        return element

    def add_course(self, name: str, title: str, duration: float, report: bool) -> None:
        task = self._add_task(name, duration / self.pace)
        time, variable = self._generator(task, "time", "time", self.pace)
        variable.setSymbol("urn:sedml:symbol:time")
        generators = []
        for identifier, label in self.protocol.outputs[: None if report else MOST_CURVES]:
            generator, variable = self._generator(task, identifier, label)
            variable.setTarget((_SPECIES if self.protocol.of_species else _PARAMETER).format(identifier))
            generators.append(generator)
        plot = self._named(self.document.createPlot2D(), f"{name}_plot")
        plot.setName(title)
        for generator in generators[:MOST_CURVES]:
            curve = self._named(plot.createCurve(), f"{generator.getId()}_curve")
            curve.setLogX(False)
            curve.setLogY(False)
            curve.setXDataReference(time.getId())
            curve.setYDataReference(generator.getId())
        if report:
            table = self._named(self.document.createReport(), "report")
            table.setName(title)
            labels = ["time", *(identifier for identifier, _ in self.protocol.outputs)]
            for generator, label in zip([time, *generators], labels, strict=True):
                column = self._named(table.createDataSet(), f"{generator.getId()}_column")
                column.setLabel(label)
                column.setName(generator.getName())
                column.setDataReference(generator.getId())

    def _add_task(self, name: str, duration: float) -> str:
        course = self._named(self.document.createUniformTimeCourse(), f"{name}_course")
        course.setInitialTime(0)
        course.setOutputStartTime(0)
        course.setOutputEndTime(duration)
        course.setNumberOfPoints(_POINTS)
        algorithm = course.createAlgorithm()
        algorithm.setKisaoID(_GILLESPIE if self.protocol.stochastic else _CVODE)
        for term, value in () if self.protocol.stochastic else _SETTINGS.items():
            setting = algorithm.createAlgorithmParameter()
            setting.setKisaoID(term)
            setting.setValue(str(value))
        task = self._named(self.document.createTask(), name)
        task.setModelReference("model")
        task.setSimulationReference(course.getId())
        return str(task.getId())

    def _generator(self, task: str, identifier: str, label: str, factor: float = 1) -> tuple[Any, Any]:
        """A new data generator, and its one variable."""
        generator = self._named(self.document.createDataGenerator(), f"{task}_{identifier}")
        # Tellurium pastes names into Python code.
        generator.setName(re.sub(r"[^\w .,:+/()\[\]-]", " ", label))
        variable = self._named(generator.createVariable(), f"{generator.getId()}_variable")
        variable.setTaskReference(task)
        generator.setMath(libsedml.parseFormula(variable.getId() + f" * {factor:.15g}" * (factor != 1)))
        return generator, variable
