"""A COMBINE archive: the SBML model, and SED-ML that runs and plots it."""

import re
import zipfile
from pathlib import Path
from typing import Any

import libcombine
import libsedml

from sbml_relu.converters.experiments.protocol import (
    ABSOLUTE_TOLERANCE,
    RELATIVE_TOLERANCE,
    Protocol,
)
from sbml_relu.converters.sbml_writer import sbml_text
from sbml_relu.core.crn import CRN
from sbml_relu.support import limits

_MODEL, _EXPERIMENT = "model.xml", "simulation.sedml"
_FORMATS = "http://identifiers.org/combine.specifications/"
_POINTS = 500
_CVODE = "KISAO:0000019"
_SETTINGS = {
    "KISAO:0000209": RELATIVE_TOLERANCE,
    "KISAO:0000211": ABSOLUTE_TOLERANCE,
    "KISAO:0000415": limits.INTEGRATOR_STEPS,
}


def write_omex(crn: CRN, path: Path, level: str | None, protocol: Protocol) -> None:
    model = sbml_text(crn, level)
    namespace = re.findall(r'<sbml[^>]* xmlns="([^"]+)"', model)[0]
    experiment = _sedml(protocol, namespace, bool(crn.declared_ports))
    manifest = libcombine.CaOmexManifest()
    for location, kind in ((".", "omex"), (_MODEL, "sbml"), (_EXPERIMENT, "sed-ml")):
        content = manifest.createContent()
        content.setLocation(location)
        content.setFormat(_FORMATS + kind)
        content.setMaster(location == _EXPERIMENT)
    # libCombine's own zip writer stamps the time and leaves files in the working folder.
    with zipfile.ZipFile(path, "w") as archive:
        for name, text in (
            ("manifest.xml", libcombine.writeOMEXToString(manifest)),
            (_MODEL, model),
            (_EXPERIMENT, experiment),
        ):
            archive.writestr(zipfile.ZipInfo(name), text, zipfile.ZIP_DEFLATED)


def _sedml(protocol: Protocol, namespace: str, of_parameters: bool) -> str:
    """SED-ML has only even steps, so a short course shows the way. COPASI runs the last one alone."""
    document = libsedml.SedDocument(1, 3)
    model = document.createModel()
    model.setId("model")
    model.setSource(_MODEL)
    model.setLanguage("urn:sedml:language:sbml")
    kind = "listOfParameters/sbml:parameter" if of_parameters else "listOfSpecies/sbml:species"
    for name, title, duration in (
        ("early", "Outputs on their way", protocol.glance),
        ("settled", "Outputs until settled", protocol.duration),
    ):
        _add_task(document, name, duration)
        _generator(document, name, "time", "time").setSymbol("urn:sedml:symbol:time")
        plot = document.createPlot2D()
        plot.setId(f"{name}_plot")
        plot.setName(title)
        for identifier, label in protocol.curves:
            _generator(document, name, identifier, label).setTarget(
                f"/sbml:sbml/sbml:model/sbml:{kind}[@id='{identifier}']"
            )
            curve = plot.createCurve()
            curve.setId(f"{name}_{identifier}_curve")
            curve.setLogX(False)
            curve.setLogY(False)
            curve.setXDataReference(f"{name}_time")
            curve.setYDataReference(f"{name}_{identifier}")
    return str(libsedml.writeSedMLToString(document)).replace(
        "<sedML ", f'<sedML xmlns:sbml="{namespace}" ', 1
    )


def _add_task(document: Any, name: str, duration: float) -> None:
    course = document.createUniformTimeCourse()
    course.setId(f"{name}_course")
    course.setInitialTime(0)
    course.setOutputStartTime(0)
    course.setOutputEndTime(duration)
    course.setNumberOfPoints(_POINTS)
    algorithm = course.createAlgorithm()
    algorithm.setKisaoID(_CVODE)
    for term, value in _SETTINGS.items():
        setting = algorithm.createAlgorithmParameter()
        setting.setKisaoID(term)
        setting.setValue(str(value))
    task = document.createTask()
    task.setId(name)
    task.setModelReference("model")
    task.setSimulationReference(course.getId())


def _generator(document: Any, task: str, identifier: str, label: str) -> Any:
    """Add a data generator, and return its one variable."""
    generator = document.createDataGenerator()
    generator.setId(f"{task}_{identifier}")
    # Tellurium pastes names into Python code.
    generator.setName(re.sub(r"[^\w .,:+/()\[\]-]", " ", label))
    variable = generator.createVariable()
    variable.setId(f"{task}_{identifier}_variable")
    variable.setTaskReference(task)
    generator.setMath(libsedml.parseFormula(variable.getId()))
    return variable
