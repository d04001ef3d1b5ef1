"""Conservative and smooth projections between two meshes of the nozzle."""

import subprocess
import tempfile
from functools import partial
from typing import Any

import numpy as np

from . import part, peer_scattered, server, work
from .figures import Figure, digits, speed_up
from .work import Array

Arrays = tuple[Array, Array]

# With finer tetrahedra, MEDCoupling takes minutes.
LARGEST_VOLUME = 66
FACES = [[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]]


def load(points: Array) -> Array:
    return np.asarray(2 + part.wave(points).mean(axis=1))


def compact(nodes: Array, cells: Array) -> Arrays:
    used, numbers = np.unique(cells, return_inverse=True)
    return nodes[used], numbers.reshape(cells.shape)


def corners(side: int) -> Arrays:
    """MEDCoupling intersects no curved cells in space."""
    nodes, cells = part.nozzle(side)
    return compact(nodes, cells[:, :4])


def skin(side: int) -> Arrays:
    nodes, cells = corners(side)
    faces = cells[:, FACES].reshape(-1, 3)
    keys = np.ravel_multi_index(np.sort(faces, axis=1).T, [len(nodes)] * 3)
    _, first, counts = np.unique(keys, return_index=True, return_counts=True)
    return compact(nodes, faces[np.sort(first[counts == 1])])


def projected(
    client: Any, kind: str, source: Arrays, target: Arrays, values: Array, **how: Any
) -> tuple[float, Array]:
    """Our seconds and values. The meshes are new in each run, so that nothing is remembered."""
    made: list[Any] = []

    def prepare() -> list[Any]:
        while made:
            made.pop().delete()
        made.extend(client.mesh_from_numpy(own[0], {kind: own[1]}) for own in (target, source))
        location = "nodes" if kind == "POI1" else "cells"
        made.append(client.from_numpy({"Q": values}, mesh=made[1], location=location))
        return made

    ours = work.FirstUse(prepare, lambda own: client.project_field(own[2], onto=own[0], **how))
    (seconds,) = work.in_turns([ours.run], 1, 5)
    return seconds, np.ravel(ours.answer.to_numpy().values)


def remapped(source: Arrays, target: Arrays, values: Array) -> tuple[float, Array]:
    with tempfile.TemporaryDirectory() as folder:
        given, answer = f"{folder}/given.npz", f"{folder}/answer.npy"
        np.savez(given, *source, *target, values)
        command = [server.aster_program("python"), "-m", "compare.peer_remapper", given, answer]
        return float(subprocess.check_output(command)), np.load(answer)


def conservative(
    client: Any, name: str, kind: str, meshes: list[Arrays], tolerance: float
) -> Figure:
    source, target = meshes
    values = load(source[0][source[1]].mean(axis=1))
    ours, found = projected(client, kind, source, target, values, method="conservative")
    theirs, wanted = remapped(source, target, values)
    np.testing.assert_allclose(found, wanted, rtol=tolerance, err_msg=name)
    name = f"conservative, {name}: {len(source[1]):,} {kind} onto {len(target[1]):,}"
    return speed_up(name, ours, "MEDCoupling", theirs, 5)


def smooth(client: Any, side: int) -> list[Figure]:
    """From the centres of the cells to as many nodes. Each row gives the peer's error over ours."""
    nodes, cells = part.nozzle(side)
    points, targets = nodes[cells[:, :4]].mean(axis=1), nodes[: len(cells)]
    values, dots = load(points), np.arange(len(points))[:, None]

    def error(found: Array) -> float:
        return float(np.sqrt(np.mean(np.square(found - load(targets)))))

    clouds = (points, dots), (targets, dots)
    ours, found = projected(client, "POI1", *clouds, values, method="smooth")
    figures = []
    for peer, method in (
        ("SciPy's tree and a linear fit", peer_scattered.scipy_linear_fit),
        ("SciPy's tree and inverse distances", peer_scattered.scipy_inverse_distances),
        ("VTK's inverse distances", peer_scattered.vtk_inverse_distances),
    ):
        call = work.Call(partial(method, points, values, targets))
        (theirs,) = work.in_turns([call.run], 1)
        errors = error(call.answer) / error(found)
        if errors < 0.5:
            raise SystemExit(f"smooth: our error is {1 / errors:.1f} times that of {peer}")
        peer = f"{peer}, with {digits(errors)} times our error,"
        figures.append(speed_up(f"smooth, {len(points):,} points", ours, peer, theirs, 2))
    return figures


def run(side: int) -> list[Figure]:
    def pair(make: Any, fine: int) -> list[Arrays]:
        return [make(fine), make(round(part.COARSER * fine))]

    skins, solids = pair(skin, side), pair(corners, min(side, LARGEST_VOLUME))
    cubes = [work.cube(side // 3), work.cube(round(part.COARSER * side / 3), margin=0.01)]
    with server.start() as fresh:
        client = fresh.client
        client.on_warning = lambda warning: None
        return [
            # MEDCoupling measures two faces on the plane between them, and a warped cell as flat.
            conservative(client, "the skin", "TRIA3", skins, 2e-2),
            conservative(client, "the volume", "TETRA4", solids, 1e-9),
            conservative(client, "a warped cube", "HEXA8", cubes, 1e-3),
            *smooth(client, side),
        ]
