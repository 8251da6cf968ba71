"""onnx2sbml, compile, convert and sbml2onnx."""

from typing import Any

import click

import sbml_relu
from sbml_relu import choices
from sbml_relu.cli import options
from sbml_relu.cli.shell import HELP, notice, show

_FORMATS = "The suffix picks the format: .xml, .sbml, .ant, .cps, .omex or .crn."
_unit = click.option(
    "--unit", metavar="10nM|1000molecules", help="What one unit of a value is. Time is then in seconds."
)
_plain = click.option(
    "--plain", is_flag=True, help="Species and reactions alone, for GillesPy2, bioscrape and the like."
)
_level = options.choice(
    "--sbml-level",
    choices.SBML_LEVELS,
    "The SBML level and version.  [default: L3V1, or the model's own]",
    default=False,
)
_compilation = options.together(
    options.choice(
        "--optimize",
        choices.OPTIMIZATIONS,
        "none: module by module. paper: one reaction per ReLU. full: also netted.",
    ),
    options.choice(
        "--stoichiometry",
        choices.STOICHIOMETRIES,
        "real: weights as coefficients. integer: q X -> p Y. bimolecular: whole, with two reactants at most.",
    ),
    click.option(
        "--bits",
        type=int,
        metavar="N",
        help="Binary digits for weights that are not small fractions.  [default: 16]",
    ),
    click.option("--max-products", type=int, metavar="N", help="The most product molecules in one reaction."),
    options.input_values("The input to store in the model.  [default: zeros]"),
    options.input_range("The range of all inputs, or of each. It gives a smaller CRN that holds only there."),
    options.kinetics,
    options.seed("Draw the rate constants at random, from 0.01 to 100 times the default.", default=None),
    _level,
    _unit,
    _plain,
    options.max_entries,
    options.as_json,
)


def _report(summary: "sbml_relu.Summary", as_json: bool) -> None:
    for note in summary.notes:
        notice(f"Note: {note}")
    for warning in summary.warnings:
        notice(f"Warning: {warning}")
    show(summary, as_json)


@click.command(context_settings=HELP)
@click.version_option(sbml_relu.__version__)
@click.argument("model", metavar="MODEL.onnx")
@click.option("-o", "--output", metavar="OUT", help=f"{_FORMATS}  [default: MODEL.xml]")
@click.option(
    "--keep", metavar="OUTPUT", multiple=True, help="Compile only this output of the graph. May be repeated."
)
@click.option(
    "--approximate",
    type=float,
    metavar="TOLERANCE",
    help="Replace tanh and other curves by linear pieces that stay this close.",
)
@_compilation
def onnx2sbml(model: str, output: str | None, as_json: bool, **settings: Any) -> None:
    """Compile a ReLU network into a reaction network whose equilibrium is its output, whatever the rates."""
    _report(sbml_relu.onnx2sbml(model, output, **settings), as_json)


class _FormulaCommand(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """A formula may begin with a minus sign. A space before it keeps it from being read as an option."""
        options = [option for option in self.get_params(ctx) if isinstance(option, click.Option)]
        known = {name for option in options for name in option.opts}
        valued = {name for option in options if not option.is_flag for name in option.opts}
        spaced = [
            f" {word}"
            if word[:1] == "-" and word[:2] != "--" and word not in known and before not in valued
            else word
            for before, word in zip(["", *args], args, strict=False)
        ]
        return super().parse_args(ctx, spaced)


@click.command("compile", cls=_FormulaCommand)
@click.argument("formulas", metavar="EXPRESSION...", nargs=-1, required=True)
@click.option("-o", "--output", metavar="OUT", required=True, help=_FORMATS)
@_compilation
def compile_(formulas: tuple[str, ...], as_json: bool, **settings: Any) -> None:
    """Compile formulas of min, max, relu, abs, clip and linear terms.

    For example "min(a, 19/6*b) + abs(c)". Each formula is one output; "gap = abs(a - b)" names it.
    """
    _report(sbml_relu.compile_formulas(*formulas, **settings), as_json)


@click.command()
@click.argument("model")
@click.option("-o", "--output", metavar="OUT", required=True, help=_FORMATS)
@options.input_values("The input to store; for a model without x_i, every initial concentration.")
@_plain
@_unit
@_level
def convert(model: str, output: str, **settings: Any) -> None:
    """Write a model in another format, or with a new stored input, unit or level.

    All that the model means is kept. What the new format cannot carry is refused by name.
    """
    sbml_relu.convert(model, output, **settings)
    click.echo(f"Wrote {output}")


@click.command(context_settings=HELP)
@click.version_option(sbml_relu.__version__)
@click.argument("model")
@click.option("-o", "--output", metavar="OUT.onnx", help="[default: MODEL.onnx, if there is none yet]")
def sbml2onnx(model: str, output: str | None) -> None:
    """Write the ReLU network that a feed-forward, non-competitive reaction network computes.

    It maps x to y for a compiled model, and the initial to the final concentrations for any other.
    """
    network = sbml_relu.sbml2onnx(model, output)
    where = output or "it beside the model"
    click.echo(
        f"Wrote {where}: {network.n_inputs} inputs, {network.n_units} ReLU units, {network.n_outputs} outputs"
    )
