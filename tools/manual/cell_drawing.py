"""Draws the node numbering of each cell. A server adds the nodes, so the order is its own."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

import fieldwright

Points = NDArray[np.float64]

SQUARE = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)]
TRIANGLE = [(0, 0, 0), (1, 0, 0), (0.5, 1, 0)]
CORNERS: dict[str, Sequence[Sequence[float]]] = {
    "SEG2": [(0, 0.5, 0), (1, 0.5, 0)],
    "TRIA3": TRIANGLE,
    "QUAD4": SQUARE,
    "TETRA4": [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0.4, 0.3, 1.1)],
    "PYRAM5": [*SQUARE, (0.5, 0.5, 1.2)],
    "PENTA6": [(x, y, z) for z in (0, 1) for x, y in [(0, 0), (1, 0), (1, 1)]],
    "HEXA8": [(x, y, z) for z in (0, 1) for x, y, _ in SQUARE],
}
# Each panel's linear cell, and what then gives it more nodes.
PANELS = [
    ("SEG2", ["quadratic"]),
    ("SEG2", ["quadratic", "SEG4"]),
    ("TRIA3", ["quadratic", "TRIA7"]),
    ("QUAD4", ["quadratic", "QUAD9"]),
    ("TETRA4", ["quadratic"]),
    ("PYRAM5", ["quadratic"]),
    ("PENTA6", ["quadratic", "penta18"]),
    ("HEXA8", ["quadratic", "hexa27"]),
]
# The colours of corners, of the nodes on edges, and of the rest.
COLOURS = ["#263238", "#1565c0", "#c2410c"]
# Where a step along X, Y or Z goes on the page.
FLAT = np.array([[130, 0], [0, -110], [0, 0]])
OBLIQUE = np.array([[225, 0], [76, -62], [0, -185]])


def stages(client: fieldwright.Client, linear: str, changes: list[Any]) -> list[tuple[str, Points]]:
    """The cell's type and the places of its nodes, in order, before and after each change."""
    corners = CORNERS[linear]
    meshes = [client.mesh_from_numpy(corners, {linear: [range(len(corners))]})]
    for change in changes:
        if change.isupper():
            meshes.append(client.add_inner_nodes(meshes[-1], additions={"cell_type": change}))
        else:
            meshes.append(client.change_cell_order(meshes[-1], change=change))
    arrays = [mesh.to_numpy() for mesh in meshes]
    return [(str(each.cell_types[0]), each.coordinates[each.cell(0)]) for each in arrays]


def edges(corners: Points, quadratic: Points) -> list[tuple[int, int]]:
    """The pairs of corners that have a node midway."""
    pairs = [(first, second) for second in range(len(corners)) for first in range(second)]
    return [
        pair
        for pair in pairs
        if np.isclose(quadratic, corners[list(pair)].mean(axis=0)).all(axis=1).any()
    ]


def panel(cells: list[tuple[str, Points]], origin: tuple[int, int]) -> list[str]:
    corners = cells[0][1]
    nodes = cells[-1][1]
    is_solid = corners[:, 2].any()
    places = nodes @ (OBLIQUE if is_solid else FLAT) + origin
    parts = []
    for first, second in edges(corners, cells[1][1]):
        (x1, y1), (x2, y2) = places[first], places[second]
        parts.append(f'<path d="M{x1:.0f} {y1:.0f}L{x2:.0f} {y2:.0f}" stroke="#90a4ae"/>')

    # A cell is named here if its nodes are the first ones of the last cell.
    shown = [
        (name, len(own), colour)
        for (name, own), colour in zip(cells, COLOURS, strict=False)
        if np.allclose(own, nodes[: len(own)])
    ]
    for number, (x, y) in enumerate(places):
        colour = next(colour for _, count, colour in shown if number < count)
        parts.append(f'<circle cx="{x:.0f}" cy="{y:.0f}" r="11" fill="{colour}"/>')
        parts.append(f'<text x="{x:.0f}" y="{y + 4:.0f}" fill="#fff">{number}</text>')
    names = " ".join(f'<tspan fill="{colour}">{name}</tspan>' for name, _, colour in shown)
    middle = (places[:, 0].min() + places[:, 0].max()) / 2
    parts.append(f'<text x="{middle:.0f}" y="{origin[1] + 36}" font-size="14">{names}</text>')
    return parts


def drawing(client: fieldwright.Client) -> str:
    origins = [(30 + 190 * column, 135) for column in range(4)]
    origins += [(x, y) for y in (460, 785) for x in (35, 425)]
    parts = [
        '<svg xmlns="http://www.w3.org/2000/svg" width="760" height="840" viewBox="0 0 760 840" '
        'font-family="sans-serif" font-size="12" font-weight="bold" text-anchor="middle">',
        '<rect width="760" height="840" rx="6" fill="#fff"/>',
    ]
    for (linear, changes), origin in zip(PANELS, origins, strict=True):
        parts += panel(stages(client, linear, changes), origin)
    return "\n".join([*parts, "</svg>\n"])
