"""Meshes in VTK, on as many threads as the server has."""

from typing import Any

import numpy as np
import vtk
from vtk.util.numpy_support import numpy_to_vtk, numpy_to_vtkIdTypeArray, vtk_to_numpy

from .server import THREADS
from .work import Array

vtk.vtkSMPTools.SetBackend("STDThread")
vtk.vtkSMPTools.Initialize(THREADS)

CELL_TYPES = {8: vtk.VTK_HEXAHEDRON, 10: vtk.VTK_QUADRATIC_TETRA}


def points(coordinates: Array) -> Any:
    made = vtk.vtkPoints()
    made.SetData(numpy_to_vtk(coordinates, deep=True))
    return made


def grid(nodes: Array, cells: Array) -> Any:
    connectivity = vtk.vtkCellArray()
    width = cells.shape[1]
    connectivity.SetData(width, numpy_to_vtkIdTypeArray(cells.astype(np.int64).ravel(), deep=True))
    made = vtk.vtkUnstructuredGrid()
    made.SetPoints(points(nodes))
    made.SetCells(CELL_TYPES[width], connectivity)
    return made


def with_values(source: Any, values: Array, on_cells: bool = False) -> Any:
    """The same grid, with these values as its only array, "values"."""
    made, array = source.NewInstance(), numpy_to_vtk(values, deep=True)
    made.ShallowCopy(source)
    array.SetName("values")
    (made.GetCellData() if on_cells else made.GetPointData()).AddArray(array)
    return made


def output(algorithm: Any, source: Any) -> Any:
    algorithm.SetInputData(source)
    algorithm.Update()
    return algorithm.GetOutput()


def point_values(data: Any, name: str = "values") -> Array:
    return np.asarray(vtk_to_numpy(data.GetPointData().GetArray(name)))


def formula(source: Any, expression: str) -> Array:
    calculator = vtk.vtkArrayCalculator()
    for axis, name in enumerate("XYZ"):
        calculator.AddCoordinateScalarVariable(name, axis)
    calculator.SetFunction(expression)
    calculator.SetResultArrayName("values")
    return point_values(output(calculator, source))


def average(source: Any) -> Array:
    return point_values(output(vtk.vtkCellDataToPointData(), source))


def skin(source: Any) -> Any:
    return output(vtk.vtkGeometryFilter(), source)


def probe(source: Any, coordinates: Array) -> Array:
    """With the cell locator that VTK builds and searches in parallel."""
    cloud, algorithm = vtk.vtkPolyData(), vtk.vtkProbeFilter()
    cloud.SetPoints(points(coordinates))
    algorithm.SetSourceData(source)
    locator = vtk.vtkStaticCellLocator()
    locator.SetDataSet(source)
    algorithm.SetCellLocator(locator)
    return point_values(output(algorithm, cloud))
