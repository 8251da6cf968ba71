"""train."""

import shlex
from typing import Any

import click

import sbml_relu
from sbml_relu import choices
from sbml_relu.cli import options
from sbml_relu.cli.tolerance import bench_errors


def _sizes(_: click.Context, parameter: click.Parameter, text: str | None) -> list[int] | None:
    try:
        return None if text is None else [int(size) for size in text.split(",")]
    except ValueError:
        raise click.BadParameter("Write whole numbers, such as 8 or 16,8.", param=parameter) from None


@click.command()
@click.argument("data", metavar="[DATA.csv]", required=False)
@click.option("--target", metavar="COLUMN", help="The column to predict. All others are features.")
@click.option("--budget", type=int, metavar="N", help="The most product molecules that the CRN may have.")
@click.option("--hidden", metavar="N[,N...]", callback=_sizes, help="The units in each hidden layer.")
@click.option("--rescale", is_flag=True, help="Give each column an offset and a scale of its own.")
@click.option(
    "--ignore", metavar="COLUMN", multiple=True, help="A column that is no feature. May be repeated."
)
@click.option("--holdout", type=float, metavar="SHARE", help="Keep this share of the rows for a fair score.")
@click.option("--validation", metavar="DATA.csv", help="Rows by which to choose among the networks found.")
@click.option("--teacher", metavar="NET.onnx", help="Imitate this network, on DATA.csv or an input range.")
@options.input_range("Where to sample the teacher: once for all inputs, or for each.")
@click.option(
    "-o",
    "--output",
    metavar="OUT",
    required=True,
    help="The network (.onnx), or its CRN (.xml, .ant, .crn, .cps, .omex).",
)
@bench_errors
@options.choice("--task", choices.TASKS, "By default, told from the target or teacher.", default=False)
@click.option(
    "--sparsity",
    type=float,
    default=0.0,
    metavar="SHARE",
    help="Hold this share of the ternary weights at 0.",
)
@click.option(
    "--dropout",
    type=float,
    default=0.0,
    metavar="SHARE",
    help="Drop this share of the ternary units at each step.",
)
@click.option(
    "--epochs", type=int, metavar="N", help="Passes over the data in each round.  [default: by its size]"
)
@click.option(
    "--restarts", type=int, metavar="N", help="Networks to train side by side.  [default: by their size]"
)
@options.seed("The same seed gives the same network.")
def train(output: str, **settings: Any) -> None:
    """Train a CRN to a --budget, or a network of --hidden units with weights of -1, 0 and 1.

    With a budget, the reactions' own whole coefficients are trained, under the bench errors.
    """
    result = sbml_relu.train(**settings, output=output, progress=True)
    file, rows = shlex.quote(output), shlex.quote(settings["data"] or "ROWS.csv")
    is_network = output.lower().endswith(".onnx")
    step = f"onnx2sbml {file}" if is_network else f"sbml-relu tolerance {file} --inputs {rows}"
    if not is_network and settings["target"] and not settings["teacher"]:
        step += f" --target {shlex.quote(settings['target'])}"
    click.echo(f"Wrote {output}\n{result}\nNext: {step}")
