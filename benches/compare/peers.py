"""Everyday work on a million cells, each beside the fastest library that offers it."""

import json
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numexpr
import numpy as np

from . import peer_vtk, server, work
from .figures import Figure, speed_up, with_mean

Measures = dict[str, tuple[float, float]]


def measure(works: dict[str, Callable[[], Any]]) -> Measures:
    timings = ((name, work.timed(each, 7)) for name, each in works.items())
    return {name: (seconds, work.checksum(values)) for name, (seconds, values) in timings}


def in_numpy(nodes: work.Array, cells: work.Array) -> Measures:
    numexpr.set_num_threads(server.THREADS)
    axes = dict(zip("XYZ", np.ascontiguousarray(nodes.T), strict=True))
    terms = {name: work.noise(seed, 3, len(nodes)) for name, seed in (("a", 1), ("b", 2))}
    on_cells, indices = work.noise(3, len(cells)), cells.astype(np.intp)
    steps = [work.noise(10 + step, len(nodes)) for step in range(work.STEPS)]
    corners = 2.0 * work.CORNERS - 1
    shapes = np.prod(1 + corners[:, None] * corners[None] / 3**0.5, axis=2) / 8
    counts = np.bincount(indices.ravel())

    def envelope() -> work.Array:
        best = steps[0].copy()
        for step in steps[1:]:
            np.maximum(best, step, out=best)
        return best

    works = {
        "formula on nodes": lambda: numexpr.evaluate(work.WAVE, axes),
        "Gauss-point coordinates": lambda: [axis[indices] @ shapes for axis in axes.values()],
        "cell-to-node average": lambda: np.bincount(indices.ravel(), on_cells.repeat(8)) / counts,
        "linear combination": lambda: numexpr.evaluate("2 * a + 3 * b", terms),
        "envelope of 20 steps": envelope,
    }
    return measure(works)


def in_vtk(nodes: work.Array, cells: work.Array) -> Measures:
    grid = peer_vtk.grid(nodes, cells)
    on_cells = peer_vtk.with_values(grid, work.noise(3, len(cells)), on_cells=True)
    works = {
        "formula on nodes": lambda: peer_vtk.formula(grid, work.WAVE),
        "cell-to-node average": lambda: peer_vtk.average(on_cells),
    }
    return measure(works)


def in_fieldwright(client: Any, nodes: work.Array, cells: work.Array, folder: Path) -> Measures:
    mesh = client.mesh_from_numpy(nodes, {"HEXA8": cells})
    model, xyz = server.solid(client, mesh), client.extract_geometry(mesh)
    wave = {"components": "X1", "functions": client.create_formula(work.WAVE, parameters=[*"XYZ"])}
    target = {"location": "nodes", "quantity": "NEUT_F", "mesh": mesh}
    functions = client.assign_field(target, assignments=wave)
    vector = {"components": ["DX", "DY", "DZ"], "mesh": mesh, "quantity": "DEPL_R"}
    a, b = (client.from_numpy(work.noise(seed, 3, len(nodes)).T, **vector) for seed in (1, 2))
    terms = [{"field": a, "coefficient": 2}, {"field": b, "coefficient": 3}]
    on_cells = client.from_numpy({"C": work.noise(3, len(cells))}, model=model, location="cells")
    steps = [
        client.from_numpy({"T": work.noise(10 + step, len(nodes))}, mesh=mesh)
        for step in range(work.STEPS)
    ]
    rows = [{"field_name": "T", "field": step, "instants": at} for at, step in enumerate(steps)]
    result = client.assign_result("generic", assignments=rows)
    on_points = {"location": "gauss_points", "model": model}
    works = {
        "formula on nodes": lambda: client.evaluate_field(functions, parameters=xyz),
        "Gauss-point coordinates": lambda: client.convert_field(xyz, target=on_points),
        "cell-to-node average": lambda: client.convert_field(
            on_cells, target={"location": "nodes"}
        ),
        "linear combination": lambda: client.combine_fields(terms),
        "envelope of 20 steps": lambda: client.compute_envelope(result, extreme="maximum"),
        "MED read": lambda: client.import_result(folder / "theirs.med"),
    }
    found = {}
    for name, each in works.items():
        seconds, made = server.timed_call(each)
        found[name] = (seconds, work.checksum(made.to_numpy().values))
    seconds, _ = work.timed(lambda: a.export(folder / "ours.med"))
    written = client.import_result(folder / "ours.med").to_numpy().values
    return found | {"MED write": (seconds, work.checksum(written))}


def run(side: int) -> list[Figure]:
    nodes, cells = work.cube(side)
    with tempfile.TemporaryDirectory() as folder:
        command = [server.aster_program("python"), "-m", "compare.peer_medcoupling"]
        peers = {"MEDCoupling": json.loads(subprocess.check_output([*command, str(side), folder]))}
        with server.start() as fresh:
            ours = in_fieldwright(fresh.client, nodes, cells, Path(folder))
    peers |= {"numpy": in_numpy(nodes, cells), "VTK": in_vtk(nodes, cells)}
    figures = []
    for name, (seconds, checksum) in ours.items():
        offers = {peer: found[name] for peer, found in peers.items() if name in found}
        for peer, (_, theirs) in offers.items():
            server.agree(f"{name} in {peer}", checksum, theirs)
        fastest = min(offers, key=lambda peer: offers[peer][0])
        figures.append(speed_up(name, seconds, fastest, offers[fastest][0], 1))
    return with_mean(figures, 3)
