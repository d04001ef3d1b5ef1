"""A pipe with a branch, in curved TETRA10 cells and in the order that Gmsh leaves them."""

import functools
import sys
from pathlib import Path
from typing import Any

import numpy as np

from .work import Array

# Meshing takes a minute, so the meshes stay in the benchmark's own environment.
KEPT = Path(sys.prefix, "parts")
# The size of cell, in millimetres, that gives a million of them.
SIZE_OF_A_MILLION = 2.76
# The side of a mesh that is projected onto, over that of the source: a third of the cells.
COARSER = 0.7
# Gmsh's nodes of a TETRA10, in our order, which is also VTK's.
NODE_ORDER = [0, 1, 2, 3, 4, 5, 6, 7, 9, 8]
GMSH_TETRA10 = 11


@functools.cache
def nozzle(side: int) -> tuple[Array, Array]:
    """The nodes and the cells, of which there are about `side` cubed."""
    path = KEPT / f"nozzle-{side}.npz"
    if not path.exists():
        nodes, cells = _meshed(SIZE_OF_A_MILLION * 100 / side)
        KEPT.mkdir(exist_ok=True)
        unfinished = path.with_suffix(".new.npz")
        np.savez(unfinished, nodes=nodes, cells=cells)
        unfinished.rename(path)
    arrays = np.load(path)
    return arrays["nodes"], arrays["cells"]


def mesh(client: Any, side: int) -> Any:
    """A new mesh on the server, so that it remembers no search tree or skin."""
    nodes, cells = nozzle(side)
    return client.mesh_from_numpy(nodes, {"TETRA10": cells})


def wave(points: Array) -> Array:
    """A smooth vector."""
    return np.asarray(np.sin(points / 40))


def _meshed(size: float) -> tuple[Array, Array]:
    import gmsh

    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    shapes = gmsh.model.occ

    def pipe(radius: float) -> tuple[int, int]:
        return 3, shapes.addCylinder(0, 0, -150, 0, 0, 300, radius)

    def branch(radius: float) -> tuple[int, int]:
        return 3, shapes.addCylinder(0, 0, 0, 190, 0, 0, radius)

    body, _ = shapes.fuse([pipe(100)], [branch(50)])
    shapes.cut(body, [pipe(75), branch(32)])
    shapes.synchronize()
    gmsh.option.setNumber("Mesh.MeshSizeMax", size)
    gmsh.model.mesh.generate(3)
    gmsh.model.mesh.setOrder(2)
    tags, coordinates, _ = gmsh.model.mesh.getNodes()
    _, tagged_cells = gmsh.model.mesh.getElementsByType(GMSH_TETRA10)
    gmsh.finalize()
    rank = np.zeros(int(tags.max()) + 1, np.int32)
    rank[tags] = np.arange(len(tags))
    cells = rank[tagged_cells].reshape(-1, 10)[:, NODE_ORDER]
    return coordinates.reshape(-1, 3), np.ascontiguousarray(cells)
