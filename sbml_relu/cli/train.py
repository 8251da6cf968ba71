"""train."""

import shlex
from typing import Any

import click

import sbml_relu
from sbml_relu import choices
from sbml_relu.cli import options


def _sizes(_: click.Context, parameter: click.Parameter, text: str) -> list[int]:
    try:
        return [int(size) for size in text.split(",")]
    except ValueError:
        raise click.BadParameter("Write whole numbers, such as 8 or 16,8.", param=parameter) from None


@click.command()
@click.argument("data", metavar="DATA.csv")
@click.option(
    "--target", metavar="COLUMN", required=True, help="The column to predict. All others are features."
)
@click.option(
    "--hidden", metavar="N[,N...]", required=True, callback=_sizes, help="The units in each hidden layer."
)
@click.option(
    "--ignore", metavar="COLUMN", multiple=True, help="A column that is no feature. May be repeated."
)
@click.option("--validation", metavar="DATA.csv", help="Rows by which to choose the best epoch.")
@click.option("-o", "--output", metavar="MODEL.onnx", required=True, help="The network to write.")
@options.choice("--task", choices.TASKS, "By default, told from the target.", default=False)
@click.option(
    "--sparsity",
    type=float,
    default=0.0,
    metavar="SHARE",
    help="Hold this share of the weights at 0, for fewer products.",
)
@click.option(
    "--dropout",
    type=float,
    default=0.0,
    metavar="SHARE",
    help="Drop this share of the hidden units at each step.",
)
@click.option(
    "--epochs", type=int, metavar="N", help="Passes over the data in each round.  [default: by its size]"
)
@click.option(
    "--restarts", type=int, metavar="N", help="Networks to train side by side.  [default: by their size]"
)
@options.seed("The same seed gives the same network.")
def train(output: str, **settings: Any) -> None:
    """Train a network with weights of -1, 0 and 1, which give the simplest chemistry."""
    result = sbml_relu.train(**settings, output=output, progress=True)
    click.echo(f"Wrote {output}\n{result}\nNext: onnx2sbml {shlex.quote(output)}")
