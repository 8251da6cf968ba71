"""The reaction graph as a picture: every node of a small model, and an overview of a large one."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch, Patch
from scipy import sparse

from sbml_relu.converters.loading import Model, as_crn
from sbml_relu.core.crn import CRN, NO_RAIL
from sbml_relu.core.sparse import Ints, Matrix, entry_rows, from_entries, pattern
from sbml_relu.display.graph_grid import MOST_ENTRIES, MOST_REACTIONS, MOST_SPECIES, fits_grid, grid
from sbml_relu.display.graph_layout import arc, clearest_bend, columns, heights
from sbml_relu.display.style import Picture, label, require_picture_name, saved
from sbml_relu.errors import InputError
from sbml_relu.support.files import PathLike
from sbml_relu.theory.structure import contested

_MOST_NODES, _MOST_LINKS, _MOST_STAGES = 130, 400, 6
_FULL_HINT = "To see them all, draw with --full (in Python, full=True)"
_AS_TEXT = "a .crn or .ant file lists every reaction"
_OTHER, _INPUT, _OUTPUT, _CONTESTED, _REACTION, _COMPETING = range(6)
# The key's text, the overview's text and the colour of each role.
_ROLES = {
    _INPUT: ("input", "input rail", "#BFE0F5"),
    _OUTPUT: ("output", "output rail", "#B8E6D3"),
    _OTHER: ("other species", "species", "#F0F0F0"),
    _CONTESTED: ("contested species", "contested species", "#FAD0B8"),
    _REACTION: ("reaction", "reaction", "#444444"),
    _COMPETING: ("competing reaction", "competing reaction", "#C23B00"),
}


def draw(model: Model, path: PathLike | None = None, *, full: bool = False) -> Figure:
    """Draw the reaction graph, with inputs, outputs and competing reactions marked.

    A model with more than 130 species and reactions, or more than 400 arrows, is grouped by stage.

    Parameters
    ----------
    model : CRN, str or path
        The model, or its file.
    path : str or path, optional
        Where to save the picture: a .svg, .png or .pdf file.
    full : bool
        Draw a grid instead, with a row for every species, a column for every reaction, and the coefficients
        where they meet. It holds up to 400 species, 200 reactions and 10,000 coefficients.

    Returns
    -------
    matplotlib.figure.Figure

    Raises
    ------
    InputError
        If the model cannot be read, is too large for `full`, or the suffix names no picture format.

    Examples
    --------
    >>> import sbml_relu as sr
    >>> figure = sr.draw(sr.parse_crn("A + B -> 2 C; C -> D"), "graph.svg")
    """
    require_picture_name(path)
    crn = as_crn(model)
    if not crn.species:
        raise InputError("The model has no species, so there is nothing to draw. Give a reaction network.")
    column, roles = np.concatenate(columns(crn)), _roles(crn)
    links = sparse.block_array([[None, crn.reactants.T], [crn.products, None]], format="csr")
    title = f"{len(crn.species):,} species, {len(set(crn.reactions)):,} reactions"
    title = ": ".join(filter(None, [label(crn.interface.title, 50), title]))
    if full:
        return saved(_in_full(crn, roles, title), path)
    if len(column) <= _MOST_NODES and links.nnz <= _MOST_LINKS:
        # The second direction of a reversible reaction joins the node of the first.
        _, first, group = np.unique(
            [*(f" {name}" for name in crn.species), *crn.reactions], return_index=True, return_inverse=True
        )
        texts = [_species_name(crn, node, 24) if node < len(crn.species) else "" for node in first]
        figure = _figure(column[first], roles[first], texts, _grouped(links, group), overview=False)
    else:
        # Stages mean nothing where one loop holds much of the model, as in a metabolism.
        stage = column // 2 * (max(map(len, crn.flow.loops), default=0) < len(crn.reactions) / 4)
        # A deep model is cut into a few bands of stages. The last species keep a column of their own.
        column = 2 * (stage * _MOST_STAGES // max(stage.max(), _MOST_STAGES)) + column % 2
        keys, group, counts = np.unique(
            np.column_stack([column, roles]), axis=0, return_inverse=True, return_counts=True
        )
        texts = [_counted(count, _ROLES[role][1]) for count, role in zip(counts, keys[:, 1], strict=True)]
        figure = _figure(
            keys[:, 0], keys[:, 1], texts, _grouped(pattern(links), group.ravel()), overview=True
        )
        if len(set(crn.reactions)) < len(crn.reactions):
            title += f" in {len(crn.reactions):,} directions"
        title += "\nGrouped by stage; the numbers count reactant and product entries\n"
        title += _FULL_HINT if fits_grid(crn) else f"Too large to draw in full: {_AS_TEXT}"
    figure.suptitle(title, fontsize=10)
    return saved(figure, path)


def _in_full(crn: CRN, roles: Ints, title: str) -> Figure:
    if not fits_grid(crn):
        raise InputError(
            f"The model has {len(crn.species):,} species, {len(crn.reactions):,} reactions and "
            f"{crn.reactants.nnz + crn.products.nnz:,} coefficients, and --full draws at most "
            f"{MOST_SPECIES}, {MOST_REACTIONS} and {MOST_ENTRIES:,}. Leave it out; {_AS_TEXT}."
        )
    names = [_species_name(crn, index, 60) for index in range(len(crn.species))]
    return grid(crn, names, [_ROLES[role][2] for role in roles], _keys(roles), title)


def _keys(roles: Ints) -> list[Patch]:
    return [
        Patch(facecolor=colour, edgecolor="0.5", label=key)
        for role, (key, _, colour) in _ROLES.items()
        if role in roles
    ]


def _counted(count: int, noun: str) -> str:
    return f"{count:,}\n" + (noun if count == 1 or noun.endswith("s") else f"{noun}s").replace(" ", "\n")


def _roles(crn: CRN) -> Ints:
    species, disputed = np.full(len(crn.species), _OTHER), contested(crn)
    for rails, role in (
        ((crn.ports.inputs, _INPUT), (crn.ports.outputs, _OUTPUT)) if crn.declared_ports else ()
    ):
        species[rails[rails != NO_RAIL]] = role
    species[disputed] = _CONTESTED
    competing = {name for name, share in zip(crn.reactions, crn.reactants @ disputed, strict=True) if share}
    return np.append(
        species, [_COMPETING if name in competing else _REACTION for name in crn.reactions]
    ).astype(np.intp)


def _species_name(crn: CRN, species: int, most: int) -> str:
    """The user's name for a rail of an input or output; a rail's sign as a superscript."""
    name = crn.species[species]
    sides = ((crn.ports.inputs, crn.interface.inputs), (crn.ports.outputs, crn.interface.outputs))
    for rails, names in sides if crn.declared_ports else ():
        for port, rail in np.argwhere(rails == species):
            name = names[port] + (("_pos", "_neg")[rail] if rails[port, 1] != NO_RAIL else "")
    sign = {"_pos": "⁺", "_neg": "⁻"}.get(name[-4:], "")
    return label(name[:-4] if sign else name, most) + sign


def _grouped(links: Matrix, group: Ints) -> Matrix:
    return from_entries(group[entry_rows(links)], group[links.indices], links.data, (group.max() + 1,) * 2)


def _figure(column: Ints, roles: Ints, texts: list[str], links: Matrix, overview: bool) -> Figure:
    column = np.unique(column, return_inverse=True)[1]
    tallest = np.bincount(column).max()
    size = (max(6.5, 1.35 * (column.max() + 1)), 1.2 + max(1.6, (1.25 if overview else 0.42) * tallest))
    figure = Picture(figsize=size, layout="constrained")
    panel = figure.subplots()
    panel.set(xlim=(-0.5, column.max() + 0.5), ylim=(1.02, -0.02))
    panel.set_axis_off()
    points = np.column_stack([column, heights(column, links)])
    boxes: list[Any] = []
    for point, role, text in zip(points, roles, texts, strict=True):
        box = {
            "boxstyle": "square" if role >= _REACTION else "round",
            "facecolor": _ROLES[role][2],
            "edgecolor": "0.5",
            "linewidth": 0.5,
        }
        ink = "white" if role >= _REACTION else "black"
        node = panel.text(
            point[0],
            point[1],
            text or "  ",
            ha="center",
            va="center",
            fontsize=8.5 if text else 6,
            color=ink,
            bbox=box,
            zorder=3,
        )
        boxes.append(node.get_bbox_patch())
    keys = _keys(roles)
    figure.legend(
        handles=keys, loc="outside lower center", ncols=min(len(keys), 4), frameon=False, fontsize=8.5
    )
    figure.suptitle(" \n \n " if overview else " ", fontsize=10)
    # Arrows are cut off at the boxes, which have a size only once they have been laid out.
    figure.draw_without_rendering()
    places = panel.transData.transform(points)
    extents = np.array([box.get_window_extent().size for box in boxes])
    for source, target, weight in zip(entry_rows(links), links.indices, links.data, strict=True):
        disputed = roles[source] == _CONTESTED and roles[target] == _COMPETING
        span = column[target] - column[source]
        if span > 1 and not overview:
            bend = clearest_bend(places, source, target, extents, panel.bbox.intervaly)
        else:
            bend = 0.0 if span == 1 else 0.3 / max(1, abs(span)) ** 0.5
        style = {
            "patchA": boxes[source],
            "patchB": boxes[target],
            "color": _ROLES[_COMPETING][2] if disputed else "0.55",
            "linewidth": 0.6 + overview * 0.35 * np.log10(weight),
        }
        _arrow(panel, points[[source, target]], bend, style, weight if overview or weight != 1 else None)
    return figure


def _arrow(panel: Any, ends: Any, bend: float, style: dict[str, Any], weight: float | None) -> None:
    arrow = FancyArrowPatch(
        *ends, arrowstyle="-|>", mutation_scale=8, connectionstyle=f"arc3,rad={bend}", **style
    )
    panel.add_artist(arrow).set_in_layout(False)
    if weight is not None:
        start, stop = panel.transData.transform(ends)
        place = panel.transData.inverted().transform(arc(start, stop, bend, 3)[1])
        paper = {"facecolor": "white", "edgecolor": "none", "pad": 0.6}
        text = f"{weight:,.0f}" if weight % 1 == 0 else f"{weight:.2g}"
        label_style = {"ha": "center", "va": "center", "fontsize": 7, "color": "0.25", "bbox": paper}
        panel.text(*place, text, zorder=2, in_layout=False, **label_style)
