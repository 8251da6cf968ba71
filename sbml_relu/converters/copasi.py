"""Models into and out of COPASI, through basico."""

import locale
import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from sbml_relu.core.sparse import Floats
from sbml_relu.errors import InputError, import_extra
from sbml_relu.support import limits

_lock = threading.RLock()


@contextmanager
def session() -> Iterator[Any]:
    """basico, for one thread at a time and without its log: COPASI is not thread-safe."""
    logger = logging.getLogger("basico")
    with _lock:
        # COPASI sets the C locale, after which Python's open() reads ASCII alone.
        level, users_locale = logger.level, locale.setlocale(locale.LC_ALL)
        try:
            basico = import_extra("basico", "copasi")
            logger.setLevel(logging.CRITICAL)
            locale.setlocale(locale.LC_NUMERIC, "C")
            yield basico
        finally:
            logger.setLevel(level)
            locale.setlocale(locale.LC_ALL, users_locale)


def load(text: str) -> Any:
    """A COPASI model from SBML or COPASI text. basico's current model stays as it was."""
    with session() as basico:
        model = basico.create_datamodel()
        try:
            loaded = (
                model.loadModelFromString(text, "") if is_copasi(text) else model.importSBMLFromString(text)
            )
        except Exception:  # COPASI's own exceptions have no common Python class.
            loaded = False
        if not loaded:
            cause = " ".join(basico.model_info.get_copasi_messages(0).split())[:300]
            basico.remove_datamodel(model)
            raise InputError(f"COPASI cannot load the model: {cause} Check that the file is whole.")
        return model


@contextmanager
def opened(text: str) -> Iterator[tuple[Any, Any]]:
    """basico and a model that is freed afterwards."""
    with session() as basico:
        model = load(text)
        try:
            yield basico, model
        finally:
            basico.remove_datamodel(model)


def set_time_course(basico: Any, model: Any, times: Floats, relative: float, absolute: float) -> None:
    """Have the time course task report at 0 and at these times, with these tolerances."""
    task = model.getTask("Time-Course")
    problem = {
        "Use Values": True,
        "Values": " ".join(map(repr, [0.0, *times.tolist()])),
        "OutputStartTime": 0.0,
        "TimeSeriesRequested": True,
    }
    method = {
        "Relative Tolerance": relative,
        "Absolute Tolerance": absolute,
        "Max Internal Steps": limits.INTEGRATOR_STEPS,
    }
    basico.set_task_settings(task, {"problem": problem, "method": method}, model=model)
    # A new duration keeps the step size, and COPASI reserves memory for every step.
    task.getProblem().setDuration(float(times[-1]))
    task.getProblem().setStepNumber(len(times))


def set_stochastic(basico: Any, model: Any) -> None:
    """Have the time course count molecules, with the laws as they stand."""
    model.getModel().setModelType(basico.COPASI.CModel.ModelType_stochastic)
    task = model.getTask("Time-Course")
    task.setMethodType(basico.COPASI.CTaskEnum.Method_stochastic)
    basico.set_task_settings(task, {"method": {"Max Internal Steps": 2**31 - 1}}, model=model)


def is_copasi(text: str) -> bool:
    return "<COPASI " in text[:2000] and "<sbml" not in text[:2000]


def copasi_to_sbml(text: str) -> str:
    with opened(text) as (_, model):
        try:
            return str(model.exportSBMLToString(3, 1))
        except Exception as error:
            raise InputError(
                "COPASI cannot express the model in SBML. Export it there to see why."
            ) from error
