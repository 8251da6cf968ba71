"""Times in seconds, as people say and type them."""

import re

from sbml_relu.errors import InputError

SECONDS_IN = {"s": 1.0, "min": 60.0, "h": 3600.0, "d": 86400.0}
_TYPED = re.compile(rf"\s*([-+.\deE]+)\s*({'|'.join(SECONDS_IN)})?\s*")


def spoken_time(time: float, in_seconds: bool) -> str:
    """Without real units, a time is a bare number."""
    if not in_seconds:
        return f"{time:.3g}"
    unit = "s" if time < 60 else "min" if time < 3600 else "h"
    return f"{time / SECONDS_IN[unit]:.3g} {unit}"


def parse_duration(text: str, in_seconds: bool) -> float:
    match = _TYPED.fullmatch(text)
    try:
        number = float(match[1] if match else text)
    except ValueError:
        raise InputError(
            f"Cannot read {text!r} as a --duration. Give a number, or one such as 30min or 2h."
        ) from None
    if match and match[2] and not in_seconds:
        raise InputError(
            f"The model's time has no unit, so it cannot run for {text}. Give --duration a bare number."
        )
    return number * SECONDS_IN[match[2]] if match and match[2] else number
