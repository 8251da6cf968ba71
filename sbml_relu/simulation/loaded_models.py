"""A model as a live object of the tool that the user works in."""

from typing import Any

from sbml_relu.converters import copasi
from sbml_relu.converters.loading import Model, as_crn
from sbml_relu.converters.sbml_editing import for_copasi
from sbml_relu.converters.sbml_writer import sbml_text
from sbml_relu.errors import import_extra


def to_roadrunner(model: Model) -> Any:
    """Load a model into roadrunner, the fast way.

    Set inputs with `runner["x_0"] = 1.5`, and then call `runner.reset()`.

    Parameters
    ----------
    model : path or CRN
        The model, in any format that `load` reads.

    Returns
    -------
    roadrunner.RoadRunner

    Examples
    --------
    >>> import sbml_relu as sr
    >>> runner = sr.to_roadrunner(sr.compile_formulas("relu(a)").crn)
    >>> runner["x_0"] = 1.5
    >>> runner.reset()
    >>> print(runner.simulate(0, 100, 2, ["y_0"])[-1, 0].round(4))
    1.5
    """
    from sbml_relu.simulation.engines.roadrunner import load

    return load(sbml_text(as_crn(model)), editable=True)


def to_tellurium(model: Model) -> Any:
    """Load a model into Tellurium, as `to_roadrunner` does. This needs the `tellurium` extra.

    Parameters
    ----------
    model : path or CRN
        The model, in any format that `load` reads.

    Returns
    -------
    ExtendedRoadRunner
        A RoadRunner with Tellurium's `plot` and `getAntimony`.
    """
    from sbml_relu.simulation.engines.roadrunner import load

    extended = import_extra("tellurium.roadrunner.extended_roadrunner", "tellurium").ExtendedRoadRunner
    return load(sbml_text(as_crn(model)), editable=True, kind=extended)


def to_basico(model: Model) -> Any:
    """Load a model into COPASI. This needs the `copasi` extra.

    Parameters
    ----------
    model : path or CRN
        The model, in any format that `load` reads.

    Returns
    -------
    COPASI.CDataModel
        It also becomes basico's current model.
    """
    with copasi.session() as basico:
        crn = as_crn(model)
        return basico.set_current_model(copasi.load(for_copasi(crn, sbml_text(crn))))
