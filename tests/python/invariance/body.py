"""A conforming block of curved hexahedra, wedges, pyramids and tetrahedra, with its skin first.

Before it is bent it is 4 by 2 by 1 unit cubes. Its back row is its front row, moved by 1 along Y.
"""

from typing import NamedTuple

import numpy as np

import meshes

# In the order of the mesh.
LINEAR = ["SEG2", "TRIA3", "QUAD4", "TETRA4", "PENTA6", "PYRAM5", "HEXA8"]
QUADRATIC = ["SEG3", "TRIA6", "QUAD8", "TETRA10", "PENTA15", "PYRAM13", "HEXA20"]
# The corners of a unit cube, and its centre.
CUBE = np.vstack([(meshes.reference_nodes("HEXA8") + 1) / 2, [0.5, 0.5, 0.5]])
# Ways to fill a cube: each cell's shape, and its corners. Faces lie on the bottom and the top.
HEXAHEDRON = "HEXA:01234567 QUAD:0321 QUAD:4567"
WEDGES = "PENTA:012456 PENTA:023467 TRIA:021 TRIA:032 TRIA:456 TRIA:467"
PYRAMIDS = (
    "PYRAM:01238 PYRAM:04518 PYRAM:15628 PYRAM:26738 PYRAM:03748 TETRA:4658 TETRA:4768 "
    "QUAD:0321 TRIA:456 TRIA:467"
)
# In the front row, an edge and a face that makes two folds in the skin.
FRONT = "SEG:01 QUAD:0154"
ROW = [HEXAHEDRON, WEDGES, PYRAMIDS, HEXAHEDRON]


class Cell(NamedTuple):
    type: str
    # One row a node, before bending.
    points: np.ndarray

    @property
    def dimension(self):
        return {"SEG": 1, "TRI": 2, "QUA": 2}.get(self.type[:3], 3)


# Whether a cell is in a group, by its dimension and its centre.
GROUPS = {
    "BODY": lambda dimension, x, y: True,
    "EDGE": lambda dimension, x, y: dimension == 1,
    "SKIN": lambda dimension, x, y: dimension == 2,
    "SOLID": lambda dimension, x, y: dimension == 3,
    "FRONT": lambda dimension, x, y: dimension == 3 and y < 1,
    "BACK": lambda dimension, x, y: dimension == 3 and y > 1,
    "LEFT": lambda dimension, x, y: x < 2,
    # It starts in the middle of each type's cells.
    "PART": lambda dimension, x, y: y > 1 and x < 3,
}


def bend(points):
    """Curves every cell, and repeats itself along Y and Z."""
    x, y, z = np.transpose(points)
    wave, lift = np.cos(2 * np.pi * y), np.sin(0.2 * np.pi * z)
    moves = [0.02 * x * x + 0.02 * wave, 0.08 * np.sin(x) + 0.1 * lift, 0.1 * np.cos(x + lift)]
    return points + np.column_stack(moves)


def _cell(cell_type, corners):
    shape = cell_type.rstrip("0123456789")
    reference, later = meshes.SHAPES[shape]
    if Cell(cell_type, corners).dimension == 3:
        centred = [points - np.mean(points, axis=0) for points in (np.array(reference), corners)]
        assert np.linalg.det(np.linalg.lstsq(*centred, rcond=None)[0]) > 0, "inside out"
    means = [corners[[int(k) for k in among]].mean(axis=0) for among in later.split()]
    return Cell(cell_type, np.vstack([corners, *means])[: int(cell_type.removeprefix(shape))])


def cells(types):
    """Its cells of these types, type by type."""
    by_shape = {name.rstrip("0123456789"): name for name in types}
    found = []
    for y in range(2):
        for x, filling in enumerate(ROW):
            for word in filling.split() + (FRONT.split() if y == 0 else []):
                shape, corners = word.split(":")
                found.append(_cell(by_shape[shape], CUBE[[int(k) for k in corners]] + [x, y, 0]))
    return sorted(found, key=lambda cell: types.index(cell.type))


def groups_of(cell):
    x, y, _ = cell.points.mean(axis=0)
    return [name for name, holds in GROUPS.items() if holds(cell.dimension, x, y)]


def between_copies(own, types, count):
    """For each type: the cells of `count` copies far below, the body's, and as many far above."""
    heights = 10 * np.arange(-count, count + 1)
    copies = [Cell(cell.type, cell.points + [0, 0, z]) for z in heights for cell in own]
    return sorted(copies, key=lambda cell: types.index(cell.type))


def holds(positions):
    """Whether each belongs to the body itself, and not to a copy."""
    return abs(positions[..., 2]) < 5
