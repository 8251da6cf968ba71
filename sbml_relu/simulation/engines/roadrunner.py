"""Time courses from roadrunner."""

import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np
import roadrunner
from roadrunner import Config, Logger

from sbml_relu.converters.constructs import require_carried
from sbml_relu.core.crn import CRN
from sbml_relu.core.sparse import Floats
from sbml_relu.errors import InputError
from sbml_relu.simulation.engines import SimulatorError, cache, typical_amount
from sbml_relu.support import limits

_LARGE_MODEL_CHARACTERS = 200_000
_settings_lock = threading.RLock()


@contextmanager
def _settings(values: Mapping[int, Any]) -> Iterator[None]:
    """roadrunner's settings and log level are global, so they are put back."""
    with _settings_lock:
        before, level = {key: Config.getValue(key) for key in values}, Logger.getLevel()
        try:
            Logger.setLevel(Logger.LOG_FATAL)
            for key, value in values.items():
                Config.setValue(key, value)
            yield
        finally:
            Logger.setLevel(level)
            for key, value in before.items():
                Config.setValue(key, value)


def load(text: str, editable: bool, kind: Any = roadrunner.RoadRunner) -> Any:
    """A RoadRunner, compiled the fast way or taken from the cache.

    Only an editable one, which takes longer to compile, recomputes initial assignments on `reset()`.
    """
    large = len(text) > _LARGE_MODEL_CHARACTERS
    settings = {
        Config.ROADRUNNER_DISABLE_PYTHON_DYNAMIC_PROPERTIES: large or not editable,
        Config.LOADSBMLOPTIONS_MUTABLE_INITIAL_CONDITIONS: editable,
        Config.LOADSBMLOPTIONS_CONSERVED_MOIETIES: False,
        # MCJIT compiles twice, and without optimisation LLVM's time is quadratic in the product entries.
        Config.LLVM_BACKEND: Config.LLJIT,
        Config.LLJIT_OPTIMIZATION_LEVEL: Config.LESS,
    }
    entry = cache.entry(roadrunner.__version__, str(editable), text)
    with _settings(settings):
        try:
            if large and (state := cache.fetch(entry)):
                runner = kind()
                runner.loadStateS(state)
                return runner
            runner = kind(text)
        except RuntimeError as error:
            raise InputError(
                f"roadrunner cannot load the model: {_cause(error)} `sbml-relu check` may say more."
            ) from error
        if large:
            cache.store(entry, runner.saveStateS())
        return runner


def _cause(error: Exception) -> str:
    return " ".join(str(error).split()).partition(", at ")[0].partition("; In ")[0][:300].rstrip(".") + "."


class RoadRunner:
    def __init__(self, crn: CRN, text: str, species: list[str]) -> None:
        # The fast kind does not reset all that formulas set, which will do only for plain reactions.
        self.plain = not crn.caveats and (crn.source is None or crn.declared_ports is not None)
        if not self.plain:
            require_carried(text, "roadrunner", "Rewrite that part of the model.")
        self.runner, self.crn = load(text, editable=not self.plain), crn
        self.selections = [f"[{name}]" for name in species]
        floating = {name: index for index, name in enumerate(self.runner.model.getFloatingSpeciesIds())}
        # Reading all floating species in one call is far faster than reading them by name.
        self.places = [floating[name] for name in species] if floating.keys() >= set(species) else None
        self.configure(self.runner)

    def configure(self, runner: Any) -> None:
        runner.integrator.relative_tolerance = 1e-9
        runner.integrator.maximum_num_steps = limits.INTEGRATOR_STEPS

    def begin(self, start: Floats) -> None:
        self.runner.integrator.absolute_tolerance = 1e-16 * typical_amount(self.crn, start)

    def advance(self, now: float, time: float) -> None:
        self.runner.oneStep(now, time - now, now == 0)

    def states(self, start: Floats, parameters: Mapping[str, float], times: Floats) -> Iterator[Floats]:
        runner, now = self.runner, 0.0
        runner.resetAll()
        for name, value in parameters.items():
            runner[name] = value
        for index in np.flatnonzero((start != self.crn.initial) | self.plain):
            runner[self.selections[index]] = float(start[index])
        self.begin(start)
        for time in times.tolist():
            try:
                with _settings({}):
                    self.advance(now, time)
            except RuntimeError as error:
                raise SimulatorError(_cause(error)) from error
            now = time
            if self.places is None:
                yield np.array([runner[selection] for selection in self.selections])
            else:
                yield np.array(runner.model.getFloatingSpeciesConcentrations())[self.places]
