"""dna."""

from typing import Any

import click

import sbml_relu
from sbml_relu.cli import options
from sbml_relu.cli.shell import check_outputs, notice, show


@click.command()
@click.argument("model")
@click.option(
    "-o",
    "--output",
    metavar="OUT",
    multiple=True,
    help=".pil: the strands. .csv: what to mix. .xml, .ant, .cps, .omex or .crn: the reactions among the "
    "strands. May be repeated.  [default: the summary alone]",
)
@options.input_values("The input to put in the tube.  [default: as stored]")
@click.option("--inputs", metavar="ROWS.csv", help="A table of inputs for which the fuel must suffice.")
@click.option("--unit", metavar="10nM", help="One unit of a value.  [default: the model's own, or 10nM]")
@click.option("--fuel", metavar="1000nM", help="The amount of every fuel.  [default: twice each gate's use]")
@options.as_json
def dna(model: str, output: tuple[str, ...], as_json: bool, **settings: Any) -> None:
    """Design a DNA strand-displacement circuit: which strands, how much of each, how many hours.

    The fuel is sized for --input and --inputs; without them for the model's range, or else its stored input.
    """
    check_outputs(output, [model, settings["inputs"]])
    circuit = sbml_relu.dna(model, output, **settings)
    for warning in circuit.warnings:
        notice(f"Warning: {warning}")
    show(circuit, as_json)
