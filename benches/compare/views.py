"""What a GUI asks for, on a million cells. Search trees and skins are built in the timed call."""

import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from . import aster, peer_vtk, server, work
from .figures import Figure, speed_up
from .work import FirstUse, beside

POINTS = 100_000


def projection(client: Any, side: int) -> Figure:
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, "source.med"), Path(folder, "target.med")]
        cubes = (work.cube(side), work.cube(side - 3, 0.01))
        for path, (nodes, cells) in zip(paths, cubes, strict=True):
            client.mesh_from_numpy(nodes, {"HEXA8": cells}).export(path)
        found = aster.in_both(Path(__file__).with_name("projection.comm"), paths, Path(folder))
    (ours, checksum), (theirs, expected) = found
    server.agree("projection", checksum, expected)
    return speed_up("projection", ours, "code_aster", theirs, 10)


def run(side: int) -> list[Figure]:
    nodes, cells = work.cube(side)
    values = 1 + nodes @ [1.0, 2.0, 3.0]
    points = work.distort(0.01 + 0.98 * work.noise(4, POINTS, 3))
    with server.start() as fresh:
        client = fresh.client

        def ours() -> Any:
            mesh = client.mesh_from_numpy(nodes, {"HEXA8": cells})
            return client.from_numpy({"T": values}, mesh=mesh)

        def theirs() -> Any:
            return peer_vtk.with_values(peer_vtk.grid(nodes, cells), values)

        def probe(field: Any) -> work.Array:
            parts = client.probe(field, packed_points=points.tobytes())
            return np.concatenate([np.array(part.values) for part in parts])

        probing, vtk_probing, found, expected = beside(
            FirstUse(ours, probe), FirstUse(theirs, lambda grid: peer_vtk.probe(grid, points))
        )
        server.agree("probe", work.checksum(found), work.checksum(expected), 1e-6)

        skinning, vtk_skinning, parts, skin = beside(
            FirstUse(ours, lambda field: list(client.download_surface(field))),
            FirstUse(theirs, peer_vtk.skin),
        )
        server.agree("skin", parts[0].triangle_count, 2 * skin.GetNumberOfCells())

        field, grid = ours(), peer_vtk.grid(nodes, cells)
        list(client.download_surface(field))

        def next_step() -> work.Array:
            parts = client.download_surface_values(field)
            return np.frombuffer(b"".join(part.values for part in parts), "<f4")

        def whole_step() -> work.Array:
            coloured = peer_vtk.with_values(grid, field.to_numpy()["T"])
            return peer_vtk.point_values(peer_vtk.skin(coloured))

        stepping, downloading, found, expected = beside(work.Call(next_step), work.Call(whole_step))
        server.agree("surface values", work.checksum(found), work.checksum(expected), 1e-6)
        return [
            speed_up(f"probe of {POINTS:,} points", probing, "VTK", vtk_probing, 2),
            speed_up("skin", skinning, "VTK", vtk_skinning, 2),
            speed_up("next step's surface values", stepping, "download and VTK", downloading, 20),
            projection(client, side),
        ]
