"""Everyday work on a million cells, each beside the fastest library that offers it."""

import contextlib
import json
import subprocess
import tempfile
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from subprocess import PIPE
from typing import Any

import numexpr
import numpy as np

from . import peer_vtk, server, work
from .figures import Figure, speed_up, with_mean

Trials = Mapping[str, work.Trial]


def calls(works: dict[str, Callable[[], Any]]) -> Trials:
    return {name: work.Call(each) for name, each in works.items()}


@dataclass
class Elsewhere:
    """A trial in another process."""

    process: Any
    name: str

    def _ask(self, method: str) -> float:
        print(method, self.name, file=self.process.stdin, flush=True)
        return float(self.process.stdout.readline())

    def run(self) -> float:
        return self._ask("run")

    def checksum(self) -> float:
        return self._ask("checksum")


@contextlib.contextmanager
def in_medcoupling(side: int, folder: str) -> Iterator[Trials]:
    command = [server.aster_program("python"), "-m", "compare.peer_medcoupling", str(side), folder]
    with subprocess.Popen(command, stdin=PIPE, stdout=PIPE, text=True) as process:
        assert process.stdout
        yield {name: Elsewhere(process, name) for name in json.loads(process.stdout.readline())}


def in_numpy(nodes: work.Array, cells: work.Array) -> Trials:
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

    works: dict[str, Callable[[], Any]] = {
        "formula on nodes": lambda: numexpr.evaluate(work.WAVE, axes),
        "Gauss-point coordinates": lambda: [axis[indices] @ shapes for axis in axes.values()],
        "cell-to-node average": lambda: np.bincount(indices.ravel(), on_cells.repeat(8)) / counts,
        "linear combination": lambda: numexpr.evaluate("2 * a + 3 * b", terms),
        "envelope of 20 steps": envelope,
    }
    return calls(works)


def in_vtk(nodes: work.Array, cells: work.Array) -> Trials:
    grid = peer_vtk.grid(nodes, cells)
    on_cells = peer_vtk.with_values(grid, work.noise(3, len(cells)), on_cells=True)
    works: dict[str, Callable[[], Any]] = {
        "formula on nodes": lambda: peer_vtk.formula(grid, work.WAVE),
        "cell-to-node average": lambda: peer_vtk.average(on_cells),
    }
    return calls(works)


def in_fieldwright(client: Any, nodes: work.Array, cells: work.Array, folder: Path) -> Trials:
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
    works: dict[str, Callable[[], Any]] = {
        "formula on nodes": lambda: client.evaluate_field(functions, parameters=xyz),
        "Gauss-point coordinates": lambda: client.convert_field(xyz, target=on_points),
        "cell-to-node average": lambda: client.convert_field(
            on_cells, target={"location": "nodes"}
        ),
        "linear combination": lambda: client.combine_fields(terms),
        "envelope of 20 steps": lambda: client.compute_envelope(result, extreme="maximum"),
        "MED read": lambda: client.import_result(folder / "theirs.med"),
    }
    write = work.Call(
        lambda: a.export(folder / "ours.med")[0],
        lambda path: client.import_result(path).to_numpy().values,
        Path.unlink,
    )
    return {name: server.making(each) for name, each in works.items()} | {"MED write": write}


def compare(name: str, ours: work.Trial, peers: dict[str, Trials]) -> Figure:
    offers = {peer: trials[name] for peer, trials in peers.items() if name in trials}
    seconds, *others = work.in_turns([trial.run for trial in (ours, *offers.values())])
    checksum = ours.checksum()
    for peer, trial in offers.items():
        server.agree(f"{name} in {peer}", checksum, trial.checksum())
    theirs, fastest = min(zip(others, offers, strict=True))
    return speed_up(name, seconds, fastest, theirs, 1)


def run(side: int) -> list[Figure]:
    nodes, cells = work.cube(side)
    peers = {"numpy": in_numpy(nodes, cells), "VTK": in_vtk(nodes, cells)}
    with (
        tempfile.TemporaryDirectory() as folder,
        in_medcoupling(side, folder) as peers["MEDCoupling"],
        server.start() as fresh,
    ):
        ours = in_fieldwright(fresh.client, nodes, cells, Path(folder))
        return with_mean([compare(name, trial, peers) for name, trial in ours.items()], 3)
