"""Meshes and fields to and from PyVista."""

from __future__ import annotations

import tempfile
from pathlib import Path
from typing import Any

from ._extras import require
from ._generated.methods import Rpcs
from ._stored import Stored
from .errors import InvalidArgumentError

pyvista = require("pyvista")

from . import _vtk  # noqa: E402  (Without PyVista, the advice is to install that, not VTK.)

GHOSTS = ("vtkGhostType", "vtkGhostLevels")


def to_grid(source: Stored, field_names: Any, step: dict[str, Any]) -> Any:
    grid = _vtk.grid(source, field_names, step)
    # PyVista's filters take a grid's only array without being told its name.
    if source.kind in ("field", "result"):
        for arrays in (grid.GetPointData(), grid.GetCellData()):
            arrays.RemoveArray("id:number")
            arrays.RemoveArray("id:name")
    return pyvista.wrap(grid)


def from_grid(client: Rpcs, data: Any, array: str | None, options: dict[str, Any]) -> Any:
    data = pyvista.wrap(data)
    if not isinstance(data, pyvista.DataSet):
        raise InvalidArgumentError(f"expected one PyVista data set, not a {type(data).__name__}")
    grid = data.cast_to_unstructured_grid().copy(deep=True)
    global_ids = (grid.GetPointData().GetGlobalIds(), grid.GetCellData().GetGlobalIds())
    kept = {array, *GHOSTS, *(ids.GetName() for ids in global_ids if ids is not None)}
    for arrays in (grid.point_data, grid.cell_data, grid.field_data):
        for name in arrays.keys():
            if name not in kept and not name.startswith(("group:", "id:")):
                arrays.remove(name)
    if array is not None:
        if array not in grid.point_data and array not in grid.cell_data:
            raise InvalidArgumentError(f"there is no array {array!r}, only {data.array_names}")
        _name_components(grid, array, options.pop("components", None))
        naming = {key: options.pop(key, None) for key in ("quantity", "location")}
        options["field"] = {"name_in_file": array, **naming}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "pyvista.vtu")
        grid.save(path)
        if array is None:
            return client.import_mesh(path, **options)
        return client.import_field(path, **options)


def _name_components(grid: Any, array: str, given: Any) -> None:
    names = [given] if isinstance(given, str) else list(given or ())
    for arrays in (grid.GetPointData(), grid.GetCellData()):
        found = arrays.GetArray(array)
        if found is None or not names:
            continue
        if (count := found.GetNumberOfComponents()) != len(names):
            raise InvalidArgumentError(f"{array!r} has {count} components, not {names}")
        for rank, name in enumerate(names):
            found.SetComponentName(rank, name)
