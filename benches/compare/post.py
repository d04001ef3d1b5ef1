"""The post-processing commands on the nozzle, in code_aster and here."""

import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from . import aster, part, server
from .figures import Figure, speed_up, with_mean
from .work import Array

# It gives 100,000 cells, on which code_aster takes minutes.
LARGEST_SIDE = 46
FACES = [[0, 2, 1], [0, 1, 3], [1, 2, 3], [0, 3, 2]]


def run(side: int) -> list[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        with server.start() as fresh:
            meshes = write_meshes(fresh.client, min(side, LARGEST_SIDE), Path(folder))
        ours, theirs = aster.in_both(aster.FILES / "post.comm", meshes, Path(folder))
    rows = []
    for name, own in ours.items():
        server.agree(name, own["checksum"], theirs[name]["checksum"])
        rows.append(speed_up(name, own["seconds"], "", theirs[name]["seconds"], 10))
    return with_mean(rows, 100)


def write_meshes(client: Any, side: int, folder: Path) -> list[Path]:
    """The nozzle and its skin, with the groups that the command file names."""
    nodes, cells = part.nozzle(side)
    in_branch = nodes[cells[:, 0], 0] > 100
    solid = client.mesh_from_numpy(
        nodes,
        {"TETRA10": cells},
        cell_groups={"PIPE": np.flatnonzero(~in_branch), "BRANCH": np.flatnonzero(in_branch)},
        node_groups={"END": np.flatnonzero(np.isclose(nodes[:, 2], 150))},
    )
    used, triangles = np.unique(_free_faces(cells), return_inverse=True)
    triangles = triangles.reshape(-1, 3)
    shell = client.mesh_from_numpy(
        nodes[used],
        {"TRIA3": triangles},
        cell_groups={"SKIN": np.arange(len(triangles))},
    )
    paths = [folder / "solid.med", folder / "shell.med"]
    solid.export(paths[0])
    shell.export(paths[1])
    return paths


def _free_faces(cells: Array) -> Array:
    faces = cells[:, FACES].reshape(-1, 3)
    _, first, counts = np.unique(np.sort(faces), axis=0, return_index=True, return_counts=True)
    return np.asarray(faces[first[counts == 1]])
