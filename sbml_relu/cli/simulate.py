"""simulate."""

from functools import partial
from typing import Any

import click

import sbml_relu
from sbml_relu import choices
from sbml_relu.cli import options
from sbml_relu.cli.shell import NEGATIVE_VERDICT, check_outputs, write_table


@click.command()
@click.argument("model")
@options.input_values(
    "The input; for a model without x_i, every initial concentration.  [default: as stored]"
)
@options.choice("--engine", choices.KINETIC_ENGINES, "The simulator.")
@click.option("-o", "--output", metavar="COURSE.csv", help="Write the time course; - is standard output.")
@click.option("--plot", metavar="FILE", help="Draw it, as .png, .svg or .pdf.")
@click.option("--rails", is_flag=True, help="Include both rails of each output.")
@click.option("--duration", type=float, metavar="T", help="[default: until settled]")
@options.kinetics
@click.option(
    "--runs", type=int, default=1, metavar="N", help="Overlay this many runs at random rate constants."
)
@options.seed("Draw the rate constants over four decades; for gillespie, draw the events.", default=None)
@options.running
def simulate(model: str, output: str | None, plot: str | None, rails: bool, **settings: Any) -> int:
    """Follow a model through time, and tell how soon it has the answer."""
    check_outputs([output, plot], [model])
    course = sbml_relu.simulate(model, **settings, progress=True)
    if plot:
        course.plot(plot, rails)
    if output:
        write_table(partial(course.write_csv, rails=rails), output)
    click.echo(str(course), err=output == "-")
    return NEGATIVE_VERDICT if course.settled is False else 0
