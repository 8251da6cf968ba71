"""run."""

from typing import Any

import click

import sbml_relu
from sbml_relu.cli import options
from sbml_relu.cli.shell import check_outputs, write_table


@click.command()
@click.argument("model")
@click.option(
    "--inputs", metavar="ROWS.csv", required=True, help="A table (.csv, .xlsx, .npy) with a column per input."
)
@options.engine
@click.option("-o", "--output", metavar="OUT.csv", help="[default: standard output]")
@options.seed("The seed of the gillespie engine.")
@options.running
def run(model: str, inputs: str, output: str | None, **settings: Any) -> None:
    """Give the outputs at equilibrium for each row of inputs, as CSV."""
    check_outputs([output], [model, inputs])
    write_table(sbml_relu.run(model, inputs, **settings, progress=True).write_csv, output)
