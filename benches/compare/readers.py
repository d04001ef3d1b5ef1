"""Reading the nozzle with its displacement and stress, and a table of its nodes."""

import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas
import pyarrow
import pyarrow.csv
import pyvista_frd
import vtk
from vtk.util.numpy_support import numpy_to_vtk, vtk_to_numpy

from . import frd_file, part, peer_vtk
from .figures import Figure, speed_up
from .server import THREADS, agree, private
from .work import Array, Call, beside, checksum

FIELDS = ["DISP", "STRESS"]


def run(side: int) -> list[Figure]:
    pyarrow.set_cpu_count(THREADS)
    with private() as client:
        return [*_results(client, side), *_tables(client, side)]


def _results(client: Any, side: int) -> list[Figure]:
    rows = [
        ("read a .frd file", "text.frd", _write_frd, "pyvista-frd-reader", pyvista_frd.read),
        (
            "read a binary .frd file",
            "binary.frd",
            _write_frd,
            "pyvista-frd-reader",
            pyvista_frd.read,
        ),
        ("read an Exodus file", "ioss.exo", _write_exodus, "VTK", _read_exodus),
        ("read a VTKHDF file", "plain.vtkhdf", _write_vtkhdf, "VTK", _read_vtkhdf),
    ]
    return [
        _row(client, work, _kept(side, name, write), peer, read)
        for work, name, write, peer, read in rows
    ]


def _row(client: Any, work: str, path: Path, peer: str, read: Callable[[Path], Any]) -> Figure:
    importing = Call(lambda: client.import_result(path), discard=lambda result: result.delete())
    ours, theirs, result, grid = beside(importing, Call(lambda: read(path)))
    mesh = result.mesh_to_numpy()
    their_nodes = vtk_to_numpy(grid.GetPoints().GetData())
    their_cells = vtk_to_numpy(grid.GetCells().GetConnectivityArray())
    our_cells = mesh.connectivity
    # Weighted by the positions, the sums tell if a value or a cell has gone to another node.
    agree(f"{work}: cells", _mixed(mesh.coordinates[our_cells]), _mixed(their_nodes[their_cells]))
    for name in FIELDS:
        our_values = result.to_numpy(name, index=1).values * mesh.coordinates[:, :1]
        their_values = peer_vtk.point_values(grid, name) * their_nodes[:, :1]
        agree(f"{work}: {name}", checksum(our_values), checksum(their_values))
    result.delete()
    return speed_up(work, ours, peer, theirs, 2)


def _mixed(points: Array) -> float:
    """A checksum of the nodes of all cells, which depends on their order within a cell."""
    return checksum(np.diff(points.reshape(-1, 10, 3), axis=1))


def _tables(client: Any, side: int) -> list[Figure]:
    path = _kept(side, "nodes.csv", _write_csv)
    importing = Call(lambda: client.import_table(path), discard=lambda table: table.delete())
    ours, theirs, table, arrow = beside(importing, Call(lambda: pyarrow.csv.read_csv(path)))
    agree("read a CSV file", checksum(table.to_pandas()), checksum(arrow.to_pandas()))
    figures = [speed_up("read a CSV file", ours, "pyarrow", theirs, None)]
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, "ours.csv"), Path(folder, "theirs.csv")]
        exporting = Call(lambda: table.export(paths[0]))
        ours, theirs, *_ = beside(exporting, Call(lambda: pyarrow.csv.write_csv(arrow, paths[1])))
        agree("write a CSV file", *(checksum(pyarrow.csv.read_csv(p).to_pandas()) for p in paths))
    return [*figures, speed_up("write a CSV file", ours, "pyarrow", theirs, None)]


def _kept(side: int, name: str, write: Callable[[Path, int], None]) -> Path:
    path = part.KEPT / f"nozzle-{side}-{name}"
    if not path.exists():
        unfinished = path.with_name(f"new-{path.name}")
        write(unfinished, side)
        unfinished.rename(path)
    return path


def _fields(nodes: Array) -> dict[str, Array]:
    motion = part.wave(nodes)
    return dict(zip(FIELDS, [motion, 100 * np.hstack([motion, np.cos(nodes / 30)])], strict=True))


def _write_frd(path: Path, side: int) -> None:
    nodes, cells = part.nozzle(side)
    frd_file.write(path, nodes, cells, _fields(nodes), binary=path.stem.endswith("binary"))


def _write_with(writer: Any, path: Path, side: int) -> None:
    nodes, cells = part.nozzle(side)
    grid = peer_vtk.grid(nodes, cells)
    for name, values in _fields(nodes).items():
        array = numpy_to_vtk(values, deep=True)
        array.SetName(name)
        grid.GetPointData().AddArray(array)
    writer.SetInputData(grid)
    writer.SetFileName(str(path))
    writer.Write()


def _write_exodus(path: Path, side: int) -> None:
    _write_with(vtk.vtkIOSSWriter(), path, side)


def _write_vtkhdf(path: Path, side: int) -> None:
    _write_with(vtk.vtkHDFWriter(), path, side)


def _write_csv(path: Path, side: int) -> None:
    """A third of the nodes, each with its position and its displacement."""
    nodes = part.nozzle(side)[0][::3]
    values = np.hstack([nodes, part.wave(nodes)])
    pandas.DataFrame(values, columns=["X", "Y", "Z", "DX", "DY", "DZ"]).to_csv(path, index=False)


def _read_exodus(path: Path) -> Any:
    """It is fastest when it neither renumbers nor moves the nodes."""
    reader = vtk.vtkIOSSReader()
    reader.SetFileName(str(path))
    reader.RemoveUnusedPointsOff()
    reader.ApplyDisplacementsOff()
    reader.ReadIdsOff()
    reader.Update()
    return reader.GetOutputDataObject(0).GetPartition(0, 0)


def _read_vtkhdf(path: Path) -> Any:
    reader = vtk.vtkHDFReader()
    reader.SetFileName(str(path))
    reader.Update()
    return reader.GetOutputDataObject(0)
