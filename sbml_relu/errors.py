"""The errors that the package raises on purpose. Each message gives the cause, then the remedy."""

import importlib
import re
from collections.abc import Collection
from contextvars import ContextVar
from types import ModuleType

from sbml_relu import choices

ON_COMMAND_LINE = ContextVar("on_command_line", default=False)
_OPTION = re.compile(rf"(?<![^\s(])(?:--([a-z][a-z-]+)|-o)(?: ({'|'.join(choices.ALL)}))?(?![\w-]|\.\w)")
_COMMAND = re.compile(r"`sbml-relu (\w+)(?: --([a-z-]+))?`")


def worded(message: str) -> str:
    """A message that names options and commands, as Python spells them unless a command is running."""
    if ON_COMMAND_LINE.get():
        return message

    def keyword(option: str | None, value: str | None = None) -> str:
        name = (option or "output").replace("-", "_")
        return f'`{name}="{value}"`' if value else f"`{name}`"

    message = _COMMAND.sub(
        lambda m: f"`sbml_relu.{m[1]}`" + (f" with {keyword(m[2])}" if m[2] else ""), message
    )
    return _OPTION.sub(lambda m: keyword(m[1], m[2]), message)


class SbmlReluError(Exception):
    """Base of every error that this package raises on purpose.

    The message gives the cause, then the remedy.
    """

    def __str__(self) -> str:
        return worded(super().__str__())


class InputError(SbmlReluError, ValueError):
    """A file, value or option cannot be used.

    The commands exit with 2.
    """


class NotSettledError(SbmlReluError):
    """A run reached no answer that can be trusted.

    The commands exit with 1.
    """


def import_extra(module: str, extra: str) -> ModuleType:
    """Import a module that comes with one of the package's extras."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        package = {"basico": "copasi-basico"}.get(module, extra)
        raise InputError(
            f"This needs the optional package {package}, which could not be imported ({error}). "
            f'Install it from the sbml-relu folder with: pip install ".[{extra}]"'
        ) from error


def require_choice(option: str, value: object, allowed: Collection[str]) -> None:
    if value not in allowed:
        raise InputError(f"There is no {option} {value!r}. Choose from {', '.join(allowed)}.")
