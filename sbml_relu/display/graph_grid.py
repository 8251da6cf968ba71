"""Every species and reaction of a CRN on a grid, which stays legible where arrows would be a thicket."""

from collections.abc import Sequence

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from sbml_relu.core.crn import CRN
from sbml_relu.core.sparse import row_entries
from sbml_relu.display.graph_layout import columns
from sbml_relu.display.style import Picture, label

MOST_SPECIES, MOST_REACTIONS, MOST_ENTRIES = 400, 200, 10_000
_CONSUMED, _MADE, _BOTH = "#F3C877", "#D3C6EE", "#DDDDDD"
_KEYS = {_CONSUMED: "consumed", _MADE: "made", _BOTH: "consumed → made"}
# In inches, but for the font.
_ROW, _CHARACTER, _MARGIN, _LEAST_WIDTH, _FONT = 0.17, 0.068, 0.2, 6.5, 7.5


def fits_grid(crn: CRN) -> bool:
    entries = crn.reactants.nnz + crn.products.nnz
    return (
        len(crn.species) <= MOST_SPECIES and len(crn.reactions) <= MOST_REACTIONS and entries <= MOST_ENTRIES
    )


def grid(crn: CRN, names: Sequence[str], colours: Sequence[str], keys: list[Patch], title: str) -> Figure:
    """A row for each species and a column for each reaction, both in the order of the flow.

    `names` are those of the species, and `colours` those of the species and then of the reactions.
    """
    species, reactions = (np.argsort(stage, kind="stable") for stage in columns(crn))
    row_of = np.argsort(species)
    cells = [
        (place, row_of[index], text, colour)
        for place, reaction in enumerate(reactions)
        for index, text, colour in _entries(crn, reaction)
    ]
    widths = np.full(len(reactions), 2.6)
    for place, _, text, _ in cells:
        widths[place] = max(widths[place], len(text) + 0.6)
    edges = np.append(0, np.cumsum(widths * _CHARACTER))
    centres, width, height = (edges[:-1] + edges[1:]) / 2, edges[-1] + 0.01, len(species) * _ROW
    heads = [label(name, 40) + " back" * (name in crn.reactions[:n]) for n, name in enumerate(crn.reactions)]
    side, end = (_MARGIN + 1.15 * _CHARACTER * max(map(len, texts), default=0) for texts in (names, heads))
    size = (max(_LEAST_WIDTH, width + 2 * side), height + 2 * end + 1.15)
    figure = Picture(figsize=size)
    panel = figure.add_axes(((1 - width / size[0]) / 2, end / size[1], width / size[0], height / size[1]))
    panel.set(xlim=(0, width), ylim=(len(species) - 0.5, -0.5))
    panel.set_axis_off()
    panel.hlines(range(len(species)), 0, width, colors="0.85", linewidths=0.5, zorder=0)
    panel.vlines(centres, -0.5, len(species) - 0.5, colors="0.85", linewidths=0.5, zorder=0)
    corners = [
        [
            (edges[place + right] + 0.01 - 0.02 * right, row + down)
            for right, down in ((0, -0.45), (1, -0.45), (1, 0.45), (0, 0.45))
        ]
        for place, row, _, _ in cells
    ]
    panel.add_collection(PolyCollection(corners, facecolors=[cell[3] for cell in cells], linewidths=0))
    for place, row, text, _ in cells:
        panel.text(centres[place], row, text, ha="center", va="center", fontsize=_FONT - 0.5)
    # Names stand on both sides, so that no cell is far from them.
    for row, index in enumerate(species):
        box = {"facecolor": colours[index], "linewidth": 0, "pad": 1.2}
        for x, align in ((-0.05, "right"), (width + 0.05, "left")):
            panel.text(x, row, names[index], ha=align, va="center", fontsize=_FONT, bbox=box)
    for x, index in zip(centres, reactions, strict=True):
        box = {"facecolor": colours[len(species) + index], "linewidth": 0, "pad": 1.2}
        for y, align in ((-0.8, "bottom"), (len(species) - 0.2, "top")):
            panel.text(
                x,
                y,
                heads[index],
                rotation=90,
                ha="center",
                va=align,
                fontsize=_FONT,
                color="white",
                bbox=box,
            )
    used = {cell[3] for cell in cells}
    keys = [*(Patch(facecolor=colour, label=key) for colour, key in _KEYS.items() if colour in used), *keys]
    anchor = (0.5, 1 - 0.55 / size[1])
    figure.legend(
        handles=keys, loc="upper center", bbox_to_anchor=anchor, ncols=4, frameon=False, fontsize=8.5
    )
    figure.suptitle(
        f"{title}\nEach column is a reaction, with its coefficients", y=1 - 0.15 / size[1], fontsize=10
    )
    return figure


def _entries(crn: CRN, reaction: int) -> list[tuple[int, str, str]]:
    """The species, the text and the colour of each cell in a reaction's column."""
    used, made = (
        {
            index: f"{count:.0f}" if count % 1 == 0 and count < 1e6 else f"{count:.3g}"
            for index, count in row_entries(side, reaction)
        }
        for side in (crn.reactants, crn.products)
    )
    return [
        *((index, f"\u2212{used[index]}", _CONSUMED) for index in used if index not in made),
        *((index, made[index], _MADE) for index in made if index not in used),
        *((index, f"{used[index]}→{made[index]}", _BOTH) for index in used if index in made),
    ]
