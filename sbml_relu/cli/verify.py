"""verify."""

from typing import Any

import click

import sbml_relu
from sbml_relu.cli import options
from sbml_relu.cli.shell import NEGATIVE_VERDICT, show


@click.command()
@click.argument("onnx", metavar="MODEL.onnx")
@click.argument("model", metavar="MODEL.xml")
@click.option("--inputs", metavar="ROWS.csv", help="Rows to compare with onnxruntime.  [default: random]")
@options.engine
@options.input_range("Where to draw rows and state a bound.  [default: the model's range, or -1:1]")
@options.seed("The seed of the random rows.")
@options.running
@options.max_entries
@options.as_json
def verify(as_json: bool, **settings: Any) -> int:
    """Prove that a written model computes a network, or show where it does not."""
    result = sbml_relu.verify(**settings, progress=True)
    show(result, as_json)
    return 0 if result.equivalent else NEGATIVE_VERDICT
