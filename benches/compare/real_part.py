"""Everyday work on the curved part, beside VTK.

Each run has a new mesh, so search trees and skins are built in the timed call.
"""

import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import vtk

from . import part, peer_vtk, server, work
from .figures import Figure, speed_up, with_mean
from .work import FirstUse

POINTS = 100_000
ORIGIN, NORMAL = [3.0, 1.0, 7.0], [0.3, 0.9, 0.2]
LEVEL = 0.3
# VTK takes a curved cell for eight flat ones, and leaves out points just outside a wall.
FLAT_PIECES = 5e-3


class Bench:
    """The same part and values in both engines."""

    def __init__(self, client: Any, side: int) -> None:
        self.client, self.side = client, side
        self.nodes, self.cells = part.nozzle(side)
        self.nodal = part.wave(self.nodes)
        self.per_cell = work.noise(7, len(self.cells), 6)

    def on_nodes(self) -> Any:
        mesh, names = part.mesh(self.client, self.side), ["DX", "DY", "DZ"]
        return self.client.from_numpy(self.nodal, components=names, mesh=mesh, quantity="DEPL_R")

    def on_cells(self) -> Any:
        mesh, names = part.mesh(self.client, self.side), [f"X{rank + 1}" for rank in range(6)]
        return self.client.from_numpy(
            self.per_cell, components=names, mesh=mesh, location="regions", quantity="NEUT_R"
        )

    def their_nodes(self) -> Any:
        return peer_vtk.with_values(peer_vtk.grid(self.nodes, self.cells), self.nodal)

    def their_cells(self) -> Any:
        return peer_vtk.with_values(peer_vtk.grid(self.nodes, self.cells), self.per_cell, True)

    def race(
        self, ours: Callable[[Any], Any], *theirs: Callable[[Any], Any], on_cells: bool = False
    ) -> tuple[list[float], Any, Any]:
        """Our time and that of VTK's fastest way, and then both answers."""
        own = FirstUse(self.on_cells if on_cells else self.on_nodes, ours)
        ways = [FirstUse(self.their_cells if on_cells else self.their_nodes, way) for way in theirs]
        peer = min(ways, key=FirstUse.run) if len(ways) > 1 else ways[0]
        return work.in_turns([own.run, peer.run], 3, 1), own.answer, peer.answer


def same_values(what: str, ours: work.Array, theirs: work.Array, tolerance: float) -> None:
    worst = np.abs(np.ravel(ours) - np.ravel(theirs)).max() / np.abs(theirs).max()
    if not worst <= tolerance:
        raise SystemExit(f"{what}: our values are up to {worst:.2g} of the largest from VTK's")


def values(field: Any) -> work.Array:
    return np.asarray(field.to_numpy().values)


def area(field: Any) -> float:
    return float(field.statistics(integrate=True)["measure"].iloc[0])


def read(bench: Bench) -> list[float]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "packed.vtu")
        peer_vtk.write(bench.their_nodes(), path, zlib=True)
        ours = work.Call(lambda: bench.client.import_result(path))
        theirs = work.Call(lambda: peer_vtk.read(path))
        times = work.in_turns([ours.run, theirs.run], 3, 1)
    same_values("read", values(ours.answer), peer_vtk.point_values(theirs.answer), 0)
    return times


def write(bench: Bench) -> list[float]:
    with tempfile.TemporaryDirectory() as folder:
        own, their = Path(folder, "ours.vtu"), Path(folder, "theirs.vtu")

        def without(path: Path, data: Any) -> Any:
            path.unlink(missing_ok=True)
            return data

        ours = FirstUse(lambda: without(own, bench.on_nodes()), lambda field: field.export(own))
        theirs = FirstUse(
            lambda: without(their, bench.their_nodes()), lambda grid: peer_vtk.write(grid, their)
        )
        times = work.in_turns([ours.run, theirs.run], 3, 1)
        written = peer_vtk.read(own)
    name = written.GetPointData().GetArrayName(0)
    same_values("write", peer_vtk.point_values(written, name), bench.nodal, 0)
    return times


def average(bench: Bench) -> list[float]:
    times, ours, theirs = bench.race(bench.client.average_field, peer_vtk.average, on_cells=True)
    same_values("average", values(ours), theirs, 1e-12)
    return times


def probe(bench: Bench) -> list[float]:
    chosen = np.random.default_rng(7).integers(len(bench.cells), size=POINTS)
    points = bench.nodes[bench.cells[chosen, :4]].mean(axis=1)
    cloud = peer_vtk.cloud(points)
    times, ours, theirs = bench.race(
        lambda field: list(bench.client.probe(field, packed_points=points.tobytes())),
        lambda grid: peer_vtk.probed(grid, cloud),
        lambda grid: peer_vtk.resampled(grid, cloud),
    )
    found = np.concatenate([np.array(answer.values) for answer in ours])
    same_values("probe", found, peer_vtk.point_values(theirs), FLAT_PIECES)
    return times


def project(bench: Bench) -> list[float]:
    side = round(part.COARSER * bench.side)
    target, grid = part.mesh(bench.client, side), peer_vtk.grid(*part.nozzle(side))
    times, ours, theirs = bench.race(
        lambda field: bench.client.project_field(field, onto=target),
        lambda source: peer_vtk.probed(source, grid),
        lambda source: peer_vtk.resampled(source, grid),
    )
    held = peer_vtk.point_values(theirs, "vtkValidPointMask") == 1
    same_values("project", values(ours)[held], peer_vtk.point_values(theirs)[held], FLAT_PIECES)
    same_values("project", values(ours), part.wave(part.nozzle(side)[0]), FLAT_PIECES)
    return times


def skin(bench: Bench) -> list[float]:
    times, ours, theirs = bench.race(
        lambda field: list(bench.client.download_surface(field)), peer_vtk.skin
    )
    server.agree("skin", ours[0].triangle_count, theirs.GetNumberOfCells())
    return times


def integral(bench: Bench) -> list[float]:
    times, ours, theirs = bench.race(
        lambda field: list(bench.client.compute_statistics(field, integrate=True)),
        peer_vtk.integrated,
    )
    found = np.array([component.integral for component in ours[0].components])
    same_values("integral", found, peer_vtk.point_values(theirs), FLAT_PIECES)
    return times


def gradient_at_nodes(bench: Bench) -> list[float]:
    times, ours, theirs = bench.race(
        lambda field: field.gradient(location="nodes"), peer_vtk.gradient_at_nodes
    )
    same_values("gradient at nodes", values(ours), theirs, FLAT_PIECES)
    return times


def gradient_at_centres(bench: Bench) -> list[float]:
    times, ours, theirs = bench.race(
        lambda field: field.gradient(location="cells"), peer_vtk.gradient_at_centres
    )
    same_values("gradient at centres", values(ours), theirs, 1e-9)
    return times


def cut(bench: Bench) -> list[float]:
    plane = vtk.vtkPlane()
    plane.SetOrigin(ORIGIN)
    plane.SetNormal(NORMAL)
    times, ours, theirs = bench.race(
        lambda field: bench.client.cut_by_plane(field, origin=ORIGIN, normal=NORMAL),
        lambda grid: peer_vtk.output(vtk.vtkCutter(cut_function=plane), grid),
        lambda grid: peer_vtk.output(vtk.vtkPlaneCutter(plane=plane, build_tree=False), grid),
    )
    server.agree("cut", area(ours), peer_vtk.area(theirs), FLAT_PIECES)
    return times


def isosurface(bench: Bench) -> list[float]:
    times, ours, theirs = bench.race(
        lambda field: bench.client.extract_isosurface(field, component="DX", value=LEVEL),
        lambda grid: peer_vtk.contour(vtk.vtkContourFilter(), grid, LEVEL),
        lambda grid: peer_vtk.contour(vtk.vtkContourGrid(), grid, LEVEL),
    )
    server.agree("isosurface", area(ours), peer_vtk.area(theirs), FLAT_PIECES)
    return times


Rows = dict[str, Callable[[Bench], list[float]]]

EVERYDAY: Rows = {
    "read a zlib VTU": read,
    "write a VTU": write,
    "cells to nodes": average,
    f"probe of {POINTS:,} points": probe,
    "projection onto another mesh": project,
    "skin": skin,
    "integral": integral,
}
FILTERS: Rows = {
    "gradient at the nodes": gradient_at_nodes,
    "gradient at the centres": gradient_at_centres,
    "plane cut": cut,
    "isosurface": isosurface,
}


def _run(rows: Rows, side: int, at_least: float) -> list[Figure]:
    figures = []
    with server.private() as client:
        bench = Bench(client, side)
        for name, row in rows.items():
            ours, theirs = row(bench)
            figures.append(speed_up(name, ours, "VTK", theirs, at_least))
    return figures


def everyday(side: int) -> list[Figure]:
    return with_mean(_run(EVERYDAY, side, 2), 6)


def filters(side: int) -> list[Figure]:
    return _run(FILTERS, side, 3)
