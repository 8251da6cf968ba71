"""What the text of one cell means: a number, a missing value or a name."""

import re
import unicodedata
from collections.abc import Iterable

from sbml_relu.support.text import and_more

_NUMBER = re.compile(r"[-+\u2212]?(\d+([.,]\d*)?|[.,]\d+)([eE][-+\u2212]?\d+)?")
# Microarray probes have names such as 10000_at.
_STARTS_AS_NUMBER = re.compile(r"(?!\d+_[a-z])[-+\u2212<>~']?[.,]?\d|[-+]?inf(inity)?$", re.IGNORECASE)
_MISSING = re.compile(r"|NA|<NA>|[nN]/[aA]|(?i:nan|null)|\?|#[A-Z/0]+[!?]|#N/A")


def is_number(cell: str) -> bool:
    """Whether the cell is a plain number, with either decimal mark."""
    return _NUMBER.fullmatch(cell.strip()) is not None


def is_missing(cell: str) -> bool:
    return _MISSING.fullmatch(cell.strip()) is not None


def is_value(cell: str) -> bool:
    """Whether the cell stands for a number, even a damaged or missing one."""
    text = cell.strip()
    return bool(text) and (is_missing(text) or _STARTS_AS_NUMBER.match(text) is not None)


def folded(name: str) -> str:
    """A name without what tools and people vary: case, word separators, and a comment or text mark."""
    return re.sub(r"[\s_.]+", " ", unicodedata.normalize("NFKC", name).casefold()).lstrip("#' ").rstrip()


def quoted(cell: str) -> str:
    text = cell.strip()
    return repr(text if len(text) <= 40 else text[:40] + "...")


def listed(names: Iterable[str]) -> str:
    """The first few names, for a message."""
    shown = [quoted(name) for name in names]
    return ", ".join(shown[:12]) + and_more(len(shown), 12)
