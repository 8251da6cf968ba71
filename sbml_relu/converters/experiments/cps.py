"""A COPASI file whose time course is set up and plotted."""

import re
from pathlib import Path

import numpy as np

from sbml_relu.converters import copasi
from sbml_relu.converters.experiments.protocol import ABSOLUTE_TOLERANCE, RELATIVE_TOLERANCE, Protocol
from sbml_relu.converters.sbml_writer import sbml_text
from sbml_relu.core.crn import CRN

_SOURCE = "sbml-relu.xml"
_POINTS = 400
_FIRST_TIME = 1e-3


def write_cps(crn: CRN, path: Path, protocol: Protocol) -> None:
    with copasi.opened(sbml_text(crn)) as (basico, model):
        # Even steps would put all the change into the first one.
        times = np.geomspace(min(_FIRST_TIME, protocol.glance / 1000), protocol.duration, _POINTS)
        task = model.getTask("Time-Course")
        copasi.set_time_course(basico, model, times, RELATIVE_TOLERANCE, ABSOLUTE_TOLERANCE)
        task.setScheduled(True)
        inner = model.getModel()
        quantities = {item.getSBMLId(): item.getValueReference() for item in inner.getModelValues()}
        quantities |= {item.getSBMLId(): item.getConcentrationReference() for item in inner.getMetabolites()}
        api = basico.COPASI
        plot = model.getPlotDefinitionList().createPlotSpec("Outputs", api.CPlotItem.plot2d)
        plot.setLogX(True)
        for identifier, name in protocol.curves:
            curve = plot.createItem(name, api.CPlotItem.curve2d)
            for reference in (inner.getValueReference(), quantities[identifier]):
                curve.addChannel(api.CPlotDataChannelSpec(reference.getCN()))
        # COPASI keeps the SBML ids only for a model that names the file that it came from.
        model.setSBMLFileName(_SOURCE)
        text = model.saveModelToString()
    path.write_text(_repeatable(text), encoding="utf-8", newline="\n")


def _repeatable(text: str) -> str:
    """Without the time of writing, and with keys numbered afresh: COPASI counts them through a process."""
    text = re.sub(r"<!-- generated with COPASI.*?-->\n", "", text, count=1)
    text = re.sub(
        r"\s*<MiriamAnnotation>.*?</MiriamAnnotation>",
        lambda m: m[0] if "bqbiol:" in m[0] or "bqmodel:" in m[0] else "",
        text,
        flags=re.DOTALL,
    )
    keys = {
        key: f"{key.rpartition('_')[0]}_{n}"
        for n, key in enumerate(re.findall(r' key="(\w+_\d+)"', text), 1000)
    }
    attribute = r'( (?!name=|SBMLid=|value=)\w+="|type="key" value="|rdf:about="#)(\w+_\d+)"'
    return re.sub(attribute, lambda match: f'{match[1]}{keys.get(match[2], match[2])}"', text)
