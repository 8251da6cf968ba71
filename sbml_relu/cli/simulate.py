"""simulate."""

import sys
from typing import Any

import click

import sbml_relu
from sbml_relu import choices
from sbml_relu.cli import options
from sbml_relu.cli.shell import NEGATIVE_VERDICT, check_outputs


@click.command()
@click.argument("model")
@options.input_values(
    "The input; for a model without x_i, every initial concentration.  [default: as stored]"
)
@click.option("--inputs", metavar="ROWS.csv", help="A table from which to take the input.")
@click.option("--row", metavar="NUMBER|NAME", help="The row of that table: its number, from 1, or its name.")
@options.choice("--engine", choices.KINETIC_ENGINES, "The simulator.")
@click.option(
    "-o",
    "--output",
    metavar="COURSE.csv",
    help="Write the time course, as .csv, .tsv or .xlsx; - is standard output.",
)
@click.option("--plot", metavar="FILE", help="Draw it, as .png, .svg or .pdf.")
@click.option("--rails", is_flag=True, help="Include both rails of each output.")
@click.option(
    "--duration", metavar="T", help="A number; in real units also 30min or 2h.  [default: until settled]"
)
@options.kinetics
@click.option(
    "--runs", type=int, default=1, metavar="N", help="Overlay this many runs at random rate constants."
)
@options.seed("Draw the rate constants over four decades; for gillespie, draw the events.", default=None)
@options.running
def simulate(model: str, output: str | None, plot: str | None, rails: bool, **settings: Any) -> int:
    """Follow a model through time, and tell how soon it has the answer."""
    from sbml_relu.simulation.time_course import course_table
    from sbml_relu.tables import require_table_name, save_table

    check_outputs([output, plot], [model, settings["inputs"]])
    if plot:
        from sbml_relu.display.style import require_picture_name

        require_picture_name(plot)
    if output not in (None, "-"):
        require_table_name(str(output))
    course = sbml_relu.simulate(model, **settings, progress=True)
    if plot:
        course.plot(plot, rails)
    if output == "-":
        course.write_csv(sys.stdout, rails)
    elif output:
        header, rows = course_table(course, rails)
        save_table(output, header, rows.tolist())
    click.echo(str(course), err=output == "-")
    return NEGATIVE_VERDICT if course.settled is False else 0
