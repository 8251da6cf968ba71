"""Pieces of messages and reports."""

import re
from collections.abc import Sequence

_NOT_TEXT = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")


def one_line(text: str) -> str:
    """Text on one line, without the characters that XML forbids."""
    return _NOT_TEXT.sub(" ", text)


def and_more(total: int, shown: int, lead: str = " ", tail: str = "") -> str:
    """What follows a list that was cut short."""
    return f"{lead}and {total - shown:,} more{tail}" if total > shown else ""


def listed(items: Sequence[str], most: int = 8) -> str:
    return one_line(", ".join(items[:most])) + and_more(len(items), most, ", ") or "none"


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    """Indented lines with these cells in columns."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def ranges(pairs: Sequence[tuple[float, float]]) -> str:
    """Every input's range. Neighbours with the same one share an entry, and none is left out."""
    if len(set(pairs)) == 1:
        return "{:.12g}:{:.12g}".format(*pairs[0])
    firsts = [i for i, pair in enumerate(pairs) if not i or pair != pairs[i - 1]]
    return ", ".join(
        f"{pairs[i][0]:.12g}:{pairs[i][1]:.12g} (x_{i}{f' to x_{stop - 1}' if stop > i + 1 else ''})"
        for i, stop in zip(firsts, [*firsts[1:], len(pairs)], strict=True)
    )


def name_key(name: str) -> str:
    """A name without its case, spaces and punctuation."""
    return re.sub(r"[\W_]", "", name.casefold())
