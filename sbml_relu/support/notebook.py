"""HTML for notebooks. Every piece of text is escaped."""

import html
from collections.abc import Iterable, Sequence

from sbml_relu.support.text import and_more

ROWS, COLUMNS = 15, 12


def preformatted(text: str) -> str:
    return f'<pre style="white-space: pre-wrap">{html.escape(text)}</pre>'


def html_table(owner: object, header: Sequence[str], rows: Iterable[Sequence[object]], total: int) -> str:
    """The first ROWS of `total` rows, under the owner's repr."""

    def line(tag: str, cells: Sequence[object]) -> str:
        cells = cells if len(cells) <= COLUMNS else [*cells[: COLUMNS - 2], "…", cells[-1]]
        shown = (f'<{tag} style="text-align: left">{html.escape(str(cell))}</{tag}>' for cell in cells)
        return f"<tr>{''.join(shown)}</tr>"

    body = "".join(line("td", row) for row in rows)
    more = and_more(total, ROWS, "<p>", "</p>")
    return f"<p><b>{html.escape(repr(owner)[1:-1])}</b></p><table>{line('th', header)}{body}</table>{more}"
