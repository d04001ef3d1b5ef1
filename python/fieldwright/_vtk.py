"""VTK data sets, for PyVista and ParaView alike.

Whole meshes travel as VTU, so that only the server knows how VTK orders the nodes of a cell.
"""

from __future__ import annotations

import tempfile
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonCore import vtkPoints, vtkVersion
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkPolyData
from vtkmodules.vtkFiltersGeneral import vtkWarpVector
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

from ._exports import export
from ._steps import as_filter
from ._stored import Stored
from .errors import InvalidArgumentError

if TYPE_CHECKING:
    from ._surface import Surface, SurfaceValues
    from .arrays import Array


def grid(source: Stored, field_names: Any, step: dict[str, Any]) -> Any:
    """The whole mesh, with a field or with one step of a result."""
    item: dict[str, Any] = {"concept": source, "field_names": field_names}
    item["steps"] = as_filter(step)
    if source._claim and source.kind == "field":
        item["name"] = source.message.field.quantity.rpartition("_")[0]
    if not step and source.message.result.step_count > 1:
        raise InvalidArgumentError("say which step, such as index=1 or instant=0.5")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "grid.vtu")
        options = {"vtk_version": vtkVersion.GetVTKVersion()}
        if path not in export(source._rpcs, path, [item], options):
            raise InvalidArgumentError(f"{step} chooses several steps: choose one")
        reader: Any = vtkXMLUnstructuredGridReader()
        reader.SetFileName(str(path))
        reader.Update()
        return reader.GetOutput()


def _array(items: Array, name: str = "") -> Any:
    array = numpy_to_vtk(items, deep=True)
    array.SetName(name)
    return array


def _cell_array(rows: Array) -> Any:
    cells = vtkCellArray()
    cells.SetData(rows.shape[1], _array(rows.astype(np.int64).ravel()))
    return cells


def _segments_first(surface: Surface, by_cell: Array) -> Array:
    return np.roll(by_cell, len(surface.segments), axis=0)


def poly_data(surface: Surface) -> Any:
    """With the arrays `node` and `cell`, which give the numbers in the mesh."""
    points, data = vtkPoints(), vtkPolyData()
    points.SetData(_array(surface.positions))
    data.SetPoints(points)
    data.SetLines(_cell_array(surface.segments))
    data.SetPolys(_cell_array(surface.triangles))
    data.GetPointData().AddArray(_array(surface.nodes, "node"))
    data.GetCellData().AddArray(_array(_segments_first(surface, surface.cells), "cell"))
    return data


def add_values(data: Any, surface: Surface, values: SurfaceValues, name: str) -> None:
    """Adds one array that has all the components."""
    columns = np.stack(list(values.components.values()), axis=1)
    array = _array(_segments_first(surface, columns) if values.per_cell else columns, name)
    for rank, component in enumerate(values.components):
        array.SetComponentName(rank, component)
    (data.GetCellData() if values.per_cell else data.GetPointData()).AddArray(array)


def warped(data: Any, moves: Array, scale: float) -> Any:
    """A copy whose points are drawn `scale` times their displacement away."""
    name, given = "fieldwright:moves", data.NewInstance()
    given.ShallowCopy(data)
    given.GetPointData().AddArray(_array(np.ascontiguousarray(moves), name))
    warp: Any = vtkWarpVector()
    warp.SetInputData(given)
    warp.SetInputArrayToProcess(0, 0, 0, given.FIELD_ASSOCIATION_POINTS, name)
    warp.SetScaleFactor(scale)
    warp.Update()
    warp.GetOutput().GetPointData().RemoveArray(name)
    return warp.GetOutput()
