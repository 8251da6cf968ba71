"""check."""

import json
from contextlib import closing
from functools import partial
from typing import Any

import click

import sbml_relu
from sbml_relu.cli import options
from sbml_relu.cli.shell import NEGATIVE_VERDICT, UNUSABLE_INPUT, notice
from sbml_relu.errors import ON_COMMAND_LINE, InputError

_FILES_WORTH_WORKERS = 32


@click.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@click.option("--outputs", metavar="S,S,...", default="", help="Species whose composability to examine.")
@click.option("--probe", is_flag=True, help="Also simulate at random rate constants, to show a dependence.")
@options.seed("The seed of the probe.")
@click.option("--all", "every_finding", is_flag=True, help="List every finding, not just three of each kind.")
@click.option(
    "--jobs",
    type=click.IntRange(1),
    metavar="N",
    help="Processes that share the files.  [default: all cores, if there is enough to do]",
)
@options.as_json
def check(files: tuple[str, ...], outputs: str, jobs: int | None, **rest: Any) -> int:
    """Judge whether models are non-competitive and rate-independent.

    Exits with 0 when every model is non-competitive.
    """
    judge = partial(_judged, {**rest, "outputs": outputs.replace(",", " ").split()})
    # Only this process can read a pipe such as /dev/stdin.
    if len(files) == 1 or any(file.startswith(("/dev/", "/proc/")) for file in files):
        judged = (judge(file) for file in files)
    else:
        from sbml_relu.simulation.parallel import in_order

        judged = in_order(judge, files, jobs, at_once=bool(jobs) or len(files) >= _FILES_WORTH_WORKERS)
    worst = 0
    with closing(judged):
        for status, text, error in judged:
            if error:
                notice(error)
            if text:
                click.echo(text)
            worst = max(worst, status)
    return worst


def _judged(given: dict[str, Any], file: str) -> tuple[int, str, str]:
    """The exit status, the standard output and the standard error for one file."""
    from sbml_relu.validators.report import report_text

    as_json = given["as_json"]
    # A worker starts without it.
    ON_COMMAND_LINE.set(True)
    try:
        report = sbml_relu.check(file, outputs=given["outputs"], probe=given["probe"], seed=given["seed"])
    except InputError as error:
        text = json.dumps({"file": file, "error": str(error)}) if as_json else ""
        return UNUSABLE_INPUT, text, f"Error in {file}: {error}"
    text = json.dumps(report.to_dict()) if as_json else report_text(report, given["every_finding"])
    return 0 if report.non_competitive else NEGATIVE_VERDICT, text, ""
