"""draw."""

import click

import sbml_relu
from sbml_relu.cli.shell import check_outputs


@click.command()
@click.argument("model")
@click.option("-o", "--output", metavar="FILE", required=True, help="A .svg, .png or .pdf file.")
def draw(model: str, output: str) -> None:
    """Draw the reaction graph, with inputs, outputs and competing reactions marked."""
    check_outputs([output], [model])
    sbml_relu.draw(model, output)
    click.echo(f"Wrote {output}")
