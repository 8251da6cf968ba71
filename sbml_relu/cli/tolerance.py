"""tolerance."""

from typing import Any

import click

import sbml_relu
from sbml_relu.cli import options
from sbml_relu.cli.shell import show


def _error(name: str, default: float, metavar: str, purpose: str) -> Any:
    return click.option(name, type=float, default=default, show_default=True, metavar=metavar, help=purpose)


bench_errors = options.together(
    _error("--spread", 0.05, "SHARE", "The relative error of every initial concentration."),
    _error("--loss", 0.1, "SHARE", "Every reaction loses up to this share of its products."),
    _error("--leak", 0.0, "AMOUNT", "Every reaction also runs up to this far without reactants."),
)


@click.command()
@click.argument("model")
@click.option(
    "--inputs", metavar="ROWS.csv", required=True, help="A table (.csv, .xlsx, .npy) with a column per input."
)
@click.option("--target", metavar="COLUMN", help="The column with each row's true class or value.")
@bench_errors
@click.option("--trials", type=int, metavar="N", help="Tubes for each row.  [default: 10,000 in all]")
@options.seed("The same seed gives the same draws.")
@click.option("--plot", metavar="FILE", help="Draw the result against the errors' size: .png, .svg or .pdf.")
@options.as_json
def tolerance(as_json: bool, **settings: Any) -> None:
    """Measure how a model's answers stand up to wrong amounts.

    Each row in each trial is a tube with errors of its own. The default sizes are round numbers, not a
    lab's measurements.
    """
    show(sbml_relu.tolerance(**settings, progress=True), as_json)
