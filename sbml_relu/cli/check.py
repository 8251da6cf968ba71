"""check."""

import json
from typing import Any

import click

import sbml_relu
from sbml_relu.cli import options
from sbml_relu.cli.shell import NEGATIVE_VERDICT, UNUSABLE_INPUT, notice
from sbml_relu.errors import InputError


@click.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@click.option("--outputs", metavar="S,S,...", default="", help="Species whose composability to examine.")
@click.option("--probe", is_flag=True, help="Also simulate at random rate constants, to show a dependence.")
@options.seed("The seed of the probe.")
@click.option("--all", "every_finding", is_flag=True, help="List every finding, not just three of each kind.")
@options.as_json
def check(files: tuple[str, ...], outputs: str, every_finding: bool, as_json: bool, **settings: Any) -> int:
    """Judge whether models are non-competitive and rate-independent.

    Exits with 0 when every model is non-competitive.
    """
    from sbml_relu.validators.check import report_text

    status = 0
    for file in files:
        try:
            report = sbml_relu.check(file, outputs=outputs.replace(",", " ").split(), **settings)
        except InputError as error:
            notice(f"Error in {file}: {error}")
            if as_json:
                click.echo(json.dumps({"file": file, "error": str(error)}))
            status = UNUSABLE_INPUT
            continue
        click.echo(json.dumps(report.to_dict()) if as_json else report_text(report, every_finding))
        status = max(status, 0 if report.non_competitive else NEGATIVE_VERDICT)
    return status
