"""The command line. It parses, calls the Python API and prints; heavy imports wait until a command runs."""

import click

from sbml_relu import __version__
from sbml_relu.cli import check, convert, dna, draw, run, simulate, train, verify
from sbml_relu.cli.shell import HELP, program
from sbml_relu.cli.tolerance import tolerance


@click.group(context_settings=HELP)
@click.version_option(__version__)
def _commands() -> None:
    """Run, judge and draw chemical reaction networks that compute ReLU networks.

    To convert a network, use onnx2sbml; for the way back, sbml2onnx.

    Exit status: 0 for success, 1 for a negative verdict, 2 for input that cannot be used.
    """


for _command in (
    check.check,
    verify.verify,
    run.run,
    simulate.simulate,
    dna.dna,
    draw.draw,
    convert.compile_,
    convert.convert,
    train.train,
    tolerance,
):
    _commands.add_command(_command)

main = program(_commands)
onnx2sbml = program(convert.onnx2sbml)
sbml2onnx = program(convert.sbml2onnx)
