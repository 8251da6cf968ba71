"""Option types, and the options that several commands take."""

import re
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import click

from sbml_relu import choices
from sbml_relu.support import limits

Command = TypeVar("Command", bound=Callable[..., Any])


def _number(text: str, parameter: click.Parameter) -> float:
    try:
        return float(text.replace("\u2212", "-").replace("_", "?"))
    except ValueError:
        raise click.BadParameter(
            f"{text!r} is not a number. Write {parameter.metavar}, with a point for decimals.",
            param=parameter,
        ) from None


def _numbers(_: click.Context, parameter: click.Parameter, text: str | None) -> list[float] | None:
    if text is None:
        return None
    items = text.strip().removeprefix("[").removesuffix("]").strip()
    # Semicolons between numbers with commas in them mean decimal commas, which must not split.
    separator = r"\s*;\s*" if ";" in items else r"\s*,\s*" if "," in items else r"\s+"
    return [_number(item, parameter) for item in re.split(separator, items)]


def _ranges(_: click.Context, parameter: click.Parameter, texts: tuple[str, ...]) -> list[list[float]] | None:
    pairs = [item.split(":") for text in texts for item in text.split(",")]
    if any(len(pair) != 2 for pair in pairs):
        raise click.BadParameter(
            "Write LO:HI, such as 0:1 or -0.5:0.5, with a point for decimals.", param=parameter
        )
    ends = [(low.strip() or "-inf", high.strip() or "inf") for low, high in pairs]
    return [[_number(end, parameter) for end in pair] for pair in ends] or None


def together(*options: Callable[[Any], Any]) -> Callable[[Command], Command]:
    def decorate(command: Command) -> Command:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


def input_values(purpose: str) -> Callable[[Command], Command]:
    return click.option("--input", metavar="V,V,...", callback=_numbers, help=purpose)


def input_range(purpose: str) -> Callable[[Command], Command]:
    return click.option(
        "--input-range", metavar="LO:HI[,LO:HI...]", multiple=True, callback=_ranges, help=purpose
    )


def choice(
    name: str, values: Sequence[str], purpose: str, default: bool = True
) -> Callable[[Command], Command]:
    """The first choice is the default."""
    kind = click.Choice(values, case_sensitive=False)
    return click.option(
        name, type=kind, default=values[0] if default else None, show_default=True, help=purpose
    )


def seed(purpose: str, default: int | None = 0) -> Callable[[Command], Command]:
    return click.option(
        "--seed", type=click.IntRange(0, 2**31 - 1), metavar="N", default=default, help=purpose
    )


as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON instead of text.")
max_entries = click.option(
    "--max-entries",
    type=int,
    default=limits.PRODUCT_ENTRIES,
    show_default=True,
    help="The most product entries to allow.",
)
kinetics = together(
    choice("--rate-law", choices.RATE_LAWS, "The law of every reaction.", default=False),
    click.option(
        "--rates", metavar="K,K,...", callback=_numbers, help="One rate constant, or one per reaction."
    ),
)
running = together(
    click.option(
        "--molecules",
        type=float,
        default=choices.DEFAULT_MOLECULES,
        show_default=True,
        metavar="N",
        help="Molecules per unit of concentration, for gillespie.",
    ),
    click.option(
        "--jobs",
        type=click.IntRange(1),
        metavar="N",
        help="Processes for kinetic runs.  [default: all cores]",
    ),
)
engine = choice(
    "--engine",
    choices.ENGINES,
    "exact needs stoichiometry alone; the others simulate.",
)
