"""A COPASI file whose time course is set up and plotted."""

import re
from pathlib import Path
from typing import Any

import numpy as np

from sbml_relu.converters import copasi
from sbml_relu.converters.experiments.protocol import (
    ABSOLUTE_TOLERANCE,
    MOST_CURVES,
    RELATIVE_TOLERANCE,
    Protocol,
)

_SOURCE = "sbml-relu.xml"
_POINTS = 400
_FIRST_TIME = 1e-3


def write_cps(sbml: str, path: Path, protocol: Protocol) -> None:
    with copasi.opened(sbml) as (basico, model):
        # Even steps would put all the change into the first one.
        times = np.geomspace(min(_FIRST_TIME, protocol.glance / 1000), protocol.any_input, _POINTS)
        task = model.getTask("Time-Course")
        copasi.set_time_course(basico, model, times, RELATIVE_TOLERANCE, ABSOLUTE_TOLERANCE)
        task.setScheduled(True)
        if protocol.stochastic:
            copasi.set_stochastic(basico, model)
        inner = model.getModel()
        quantities = {item.getSBMLId(): item.getValueReference() for item in inner.getModelValues()}
        quantities |= {item.getSBMLId(): item.getConcentrationReference() for item in inner.getMetabolites()}
        api = basico.COPASI
        plot = model.getPlotDefinitionList().createPlotSpec("Outputs", api.CPlotItem.plot2d)
        plot.setLogX(True)
        for identifier, name in protocol.outputs[:MOST_CURVES]:
            curve = plot.createItem(name, api.CPlotItem.curve2d)
            for reference in (inner.getValueReference(), quantities[identifier]):
                curve.addChannel(api.CPlotDataChannelSpec(reference.getCN()))
        # COPASI keeps the SBML ids only for a model that names the file that it came from.
        model.setSBMLFileName(_SOURCE)
        text = _with_all_digits(model.saveModelToString(), inner)
    path.write_text(_repeatable(text), encoding="utf-8", newline="\n")


def _with_all_digits(text: str, model: Any) -> str:
    """COPASI writes 6 digits of a coefficient, though it reads them all."""
    coefficients = {}
    for reaction in model.getReactions():
        equation = reaction.getChemEq()
        for side, elements in (("Substrate", equation.getSubstrates()), ("Product", equation.getProducts())):
            for element in (elements.get(index) for index in range(elements.size())):
                coefficients[reaction.getKey(), side, element.getMetaboliteKey()] = element.getMultiplicity()

    def in_reaction(reaction: re.Match[str]) -> str:
        def in_full(entry: re.Match[str]) -> str:
            return f"{entry[1]}{coefficients[reaction[1], entry[2], entry[3]]!r}".removesuffix(".0")

        return re.sub(r'(<(Substrate|Product) metabolite="(\w+)" stoichiometry=")[^"]*', in_full, reaction[0])

    return re.sub(r'<Reaction key="(\w+)".*?</Reaction>', in_reaction, text, flags=re.DOTALL)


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
