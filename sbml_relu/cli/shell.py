"""What all commands share: exit status, notices and output."""

import io
import json
import logging
import os
import signal
import sys
from collections.abc import Callable, Sequence
from typing import Any, NoReturn

import click

from sbml_relu.errors import ON_COMMAND_LINE, NotSettledError, SbmlReluError

HELP = {"help_option_names": ["-h", "--help"], "max_content_width": 100}
NEGATIVE_VERDICT, UNUSABLE_INPUT = 1, 2


def program(command: click.Command) -> Callable[..., NoReturn]:
    """A console script that ends with a message, never with a traceback, on what a user can cause."""

    def start(arguments: Sequence[str] | None = None) -> NoReturn:
        _prepare_streams()
        notices = logging.StreamHandler()
        logger = logging.getLogger("sbml_relu")
        logger.handlers, logger.propagate = [notices], False
        spelling = ON_COMMAND_LINE.set(True)
        try:
            status = command.main(arguments, standalone_mode=False)
            sys.stdout.flush()
        except click.ClickException as error:
            error.show()
            status = UNUSABLE_INPUT
        except (click.Abort, KeyboardInterrupt):
            status = _fail("Interrupted.", 128 + signal.SIGINT)
        except SbmlReluError as error:
            status = _fail(
                f"Error: {error}", NEGATIVE_VERDICT if isinstance(error, NotSettledError) else UNUSABLE_INPUT
            )
        except MemoryError:
            status = _fail(
                "Error: Out of memory. Use a smaller model or fewer rows, or more memory.", UNUSABLE_INPUT
            )
        except OSError as error:
            # Python would try to flush standard output again on its way out.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            status = _fail(
                f"Error: {error}. Check that the disk has room and the output is open.", UNUSABLE_INPUT
            )
        finally:
            ON_COMMAND_LINE.reset(spelling)
        sys.exit(status or 0)

    return start


def _prepare_streams() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")


def _fail(message: str, status: int) -> int:
    notice(message)
    return status


def notice(message: str) -> None:
    click.echo(message, err=True)


def show(result: Any, as_json: bool) -> None:
    click.echo(json.dumps(result.to_dict()) if as_json else str(result))


def check_outputs(outputs: Sequence[str | None], inputs: Sequence[str | None]) -> None:
    """Before the work: every output can be written, and replaces no input or other output."""
    from sbml_relu.support.files import require_distinct, require_writable

    named = [output for output in outputs if output is not None and output != "-"]
    if len({os.path.realpath(output) for output in named}) < len(named):
        raise click.UsageError("Two outputs have the same name. Give each its own.")
    for output in named:
        require_distinct(output, *inputs)
        require_writable(output)
