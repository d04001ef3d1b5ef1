"""Meshes in VTK, on as many threads as the server has."""

from pathlib import Path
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


def cloud(coordinates: Array) -> Any:
    made = vtk.vtkPolyData()
    made.SetPoints(points(coordinates))
    return made


def probed(source: Any, target: Any) -> Any:
    """With the cell locator that VTK builds and searches in parallel."""
    algorithm, locator = vtk.vtkProbeFilter(), vtk.vtkStaticCellLocator()
    algorithm.SetSourceData(source)
    locator.SetDataSet(source)
    algorithm.SetCellLocator(locator)
    return output(algorithm, target)


def probe(source: Any, coordinates: Array) -> Array:
    return point_values(probed(source, cloud(coordinates)))


def resampled(source: Any, target: Any) -> Any:
    algorithm = vtk.vtkResampleWithDataSet()
    algorithm.SetSourceData(source)
    return output(algorithm, target)


def integrated(source: Any) -> Any:
    return output(vtk.vtkIntegrateAttributes(), source)


def area(surface: Any) -> float:
    return float(integrated(surface).GetCellData().GetArray("Area").GetValue(0))


def gradient_at_nodes(source: Any) -> Array:
    algorithm = vtk.vtkGradientFilter()
    algorithm.SetInputScalars(vtk.vtkDataObject.FIELD_ASSOCIATION_POINTS, "values")
    return point_values(output(algorithm, source), "Gradients")


def gradient_at_centres(source: Any) -> Array:
    source.GetPointData().SetActiveVectors("values")
    derived = output(vtk.vtkCellDerivatives(), source)
    return np.asarray(vtk_to_numpy(derived.GetCellData().GetTensors()))


def contour(algorithm: Any, source: Any, level: float) -> Any:
    """Of the values' first component, which VTK wants as an array of its own."""
    first = numpy_to_vtk(np.ascontiguousarray(point_values(source)[:, 0]))
    source.GetPointData().SetScalars(first)
    algorithm.SetValue(0, level)
    algorithm.ComputeNormalsOff()
    algorithm.ComputeScalarsOff()
    return output(algorithm, source)


def read(path: Path) -> Any:
    reader = vtk.vtkXMLUnstructuredGridReader(file_name=str(path))
    reader.Update()
    return reader.GetOutput()


def write(source: Any, path: Path, zlib: bool = False) -> None:
    """With zlib, as VTK writes by default. Without, in raw bytes, which is its fastest way."""
    writer = vtk.vtkXMLUnstructuredGridWriter(file_name=str(path))
    if not zlib:
        writer.SetCompressorTypeToNone()
        writer.EncodeAppendedDataOff()
    writer.SetInputData(source)
    writer.Write()
