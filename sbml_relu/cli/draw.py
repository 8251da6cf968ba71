"""draw."""

import click

import sbml_relu
from sbml_relu.cli.shell import check_outputs


@click.command()
@click.argument("model")
@click.option("-o", "--output", metavar="FILE", required=True, help="A .svg, .png or .pdf file.")
@click.option(
    "--full",
    is_flag=True,
    help="Every species and reaction, on a grid: up to 400 species, 200 reactions and 10,000 coefficients.",
)
def draw(model: str, output: str, full: bool) -> None:
    """Draw the reaction graph, with inputs, outputs and competing reactions marked."""
    check_outputs([output], [model])
    sbml_relu.draw(model, output, full=full)
    click.echo(f"Wrote {output}")
