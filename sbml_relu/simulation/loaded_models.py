"""A model as a live object of the tool that the user works in."""

from typing import Any

from sbml_relu.converters import copasi
from sbml_relu.converters.loading import Model, as_crn
from sbml_relu.converters.sbml_writer import sbml_text
from sbml_relu.errors import import_extra


def to_roadrunner(model: Model) -> Any:
    """A RoadRunner. Set inputs with `runner["x_0"] = 1.5`, then call `runner.reset()`."""
    from sbml_relu.simulation.engines.roadrunner import load

    return load(sbml_text(as_crn(model)), editable=True)


def to_tellurium(model: Model) -> Any:
    """The same as Tellurium's extended RoadRunner, with its `plot` and `getAntimony`."""
    from sbml_relu.simulation.engines.roadrunner import load

    extended = import_extra("tellurium.roadrunner.extended_roadrunner", "tellurium").ExtendedRoadRunner
    return load(sbml_text(as_crn(model)), editable=True, kind=extended)


def to_basico(model: Model) -> Any:
    """A COPASI model, which also becomes basico's current one."""
    with copasi.session() as basico:
        return basico.set_current_model(copasi.load(sbml_text(as_crn(model))))
