"""run."""

import sys
from typing import Any

import click

import sbml_relu
from sbml_relu.cli import options
from sbml_relu.cli.shell import check_outputs


@click.command()
@click.argument("model")
@click.option("--inputs", metavar="ROWS.csv", help="A table (.csv, .xlsx, .npy) with a column per input.")
@options.input_values("One row, in place of --inputs.")
@click.option("--target", metavar="COLUMN", help="Score the answers against this column, on standard error.")
@options.engine
@click.option(
    "-o", "--output", metavar="OUT.csv", help="A .csv, .tsv or .xlsx file.  [default: standard output]"
)
@options.seed("The seed of the gillespie engine.")
@options.running
def run(
    model: str, inputs: str | None, input: list[float] | None, output: str | None, **settings: Any
) -> None:
    """Give the outputs at equilibrium for each row of inputs, followed by the row's other columns."""
    from sbml_relu.tables import require_table_name

    if (inputs is None) == (input is None):
        raise click.UsageError("Give either a table with --inputs ROWS.csv, or one row with --input V,V,...")
    require_table_name(output)
    check_outputs([output], [model, inputs])
    results = sbml_relu.run(model, input if inputs is None else inputs, **settings, progress=True)
    if output is None or output == "-":
        results.write_csv(sys.stdout)
    else:
        results.save(output)
