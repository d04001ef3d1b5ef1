"""A ParaView source that shows a mesh, a field or a result of a fieldwright server.

The token and the TLS files come from the environment, so that no state file holds a secret.
"""

from __future__ import annotations

import contextlib
import os
from typing import Any

import numpy as np
from vtkmodules.util.vtkAlgorithm import VTKPythonAlgorithmBase
from vtkmodules.vtkCommonCore import vtkStringArray
from vtkmodules.vtkCommonDataModel import vtkDataObject, vtkPolyData, vtkUnstructuredGrid
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

import fieldwright
from fieldwright import _pieces, _readings, _vtk

SHOWN = ("mesh", "field", "result")
# ParaView waits for each call, so a server that has gone must not hold it up for long.
RETRY_SECONDS = 1.0


def _timeline(steps: list[Any]) -> dict[float, Any]:
    """The steps by instant or frequency, or by index where those do not tell them apart."""
    for key in ("instant", "frequency"):
        found = {getattr(step, key): step for step in steps if step.HasField(key)}
        if len(found) == len(steps):
            return dict(sorted(found.items()))
    return {float(step.index): step for step in steps}


class Source(VTKPythonAlgorithmBase):
    """`fieldwright_paraview.xml` declares its properties."""

    def __init__(self) -> None:
        super().__init__(nInputPorts=0, nOutputPorts=1, outputType="vtkDataSet")
        self._settings: dict[str, Any] = {"address": "", "workspace": "", "concept": ""}
        self._settings |= {"skin": True, "group": ""}
        self._warp_scale, self._warp_by = 0.0, ""
        self._client: fieldwright.Client | None = None
        self._handle: Any = None
        self._steps: dict[float, Any] = {}
        self._surface: Any = None

    def _set(self, key: str, value: Any) -> None:
        if self._settings[key] != value:
            self._settings[key] = value
            if key in ("address", "workspace"):
                self._client = None
            self.Reload()

    def SetAddress(self, address: str | None) -> None:
        self._set("address", address or "")

    def SetWorkspace(self, workspace: str | None) -> None:
        self._set("workspace", workspace or "")

    def GetConcepts(self) -> list[str]:
        # This is asked before an address is typed. Showing a concept reports the failure.
        with contextlib.suppress(fieldwright.Error):
            return self._names()
        return []

    def SetConcept(self, name: str | None) -> None:
        self._set("concept", name or "")

    def SetSkinOnly(self, skin: int) -> None:
        self._set("skin", bool(skin))

    def SetCellGroup(self, group: str | None) -> None:
        self._set("group", group or "")

    def SetWarpScale(self, scale: float) -> None:
        self._warp_scale = scale
        self.Modified()

    def SetWarpBy(self, name: str | None) -> None:
        self._warp_by = name or ""
        self.Modified()

    def Reload(self) -> None:
        self._handle, self._steps, self._surface = None, {}, None
        self.Modified()

    def _connected(self) -> fieldwright.Client:
        if self._client is None:
            address = self._settings["address"] or os.environ.get("FIELDWRIGHT_SERVER")
            if not address:
                raise fieldwright.InvalidArgumentError("give an Address, such as 127.0.0.1:50051")
            self._client = fieldwright.connect(
                address, workspace=self._settings["workspace"] or None, retry_seconds=RETRY_SECONDS
            )
        return self._client

    def _names(self) -> list[str]:
        return [handle.name for handle in self._connected().concepts() if handle.kind in SHOWN]

    def _load(self) -> None:
        if self._handle is None and self._settings["concept"]:
            handle = self._connected().get(self._settings["concept"])
            self._steps = _timeline(handle.steps()) if handle.kind == "result" else {}
            self._handle = handle

    def _time(self, information: Any) -> float:
        """That of the last step at or before the slider's time, or else of the first."""
        times = list(self._steps)
        asked = Pipeline.UPDATE_TIME_STEP()
        now = information.Get(asked) if information.Has(asked) else times[0]
        return max((time for time in times if time <= now), default=times[0])

    def _skin(self, step: Any) -> Any:
        handle = self._handle
        self._surface = self._surface or handle.surface(self._settings["group"] or None)
        data = _vtk.poly_data(self._surface)
        if handle.kind == "field":
            _vtk.add_values(data, self._surface, self._surface.values(handle), handle.name)
        for name in sorted(step.fields) if step else ():
            try:
                values = self._surface.values(handle, name, index=step.index)
            except (fieldwright.InvalidArgumentError, fieldwright.FailedPreconditionError) as error:
                print(f"fieldwright: {name} is not shown: {error}")
            else:
                _vtk.add_values(data, self._surface, values, name)
        return data

    def _warped(self, data: Any, step: Any) -> Any:
        """Moved by a field of the concept, or by another concept, at the same step."""
        handle, by = self._handle, self._warp_by
        deformed = by or True
        if by and by not in handle.message.result.field_names:
            deformed = self._connected().get(by)
        (moves,) = _readings.displacements([_readings.Reading(handle, "", step)], deformed, {})
        if self._settings["skin"]:
            vectors = _pieces.vectors(moves, self._surface)
        else:
            vectors = _pieces.vectors_of_nodes(moves, data.GetNumberOfPoints())
        if lacking := np.isnan(vectors).any(axis=1).sum():
            print(f"fieldwright: {lacking} nodes lack a displacement along some axis")
        warped = _vtk.warped(data, np.nan_to_num(vectors), self._warp_scale)
        note = vtkStringArray()
        note.SetName("warp")
        note.InsertNextValue(_readings.deformation(moves, "", f"{self._warp_scale:.6g}"))
        warped.GetFieldData().AddArray(note)
        return warped

    def RequestDataObject(self, request: Any, inputs: Any, outputs: Any) -> int:
        kind = vtkPolyData if self._settings["skin"] else vtkUnstructuredGrid
        information = outputs.GetInformationObject(0)
        if not isinstance(information.Get(vtkDataObject.DATA_OBJECT()), kind):
            information.Set(vtkDataObject.DATA_OBJECT(), kind())
        return 1

    def RequestInformation(self, request: Any, inputs: Any, outputs: Any) -> int:
        information = outputs.GetInformationObject(0)
        information.Remove(Pipeline.TIME_STEPS())
        information.Remove(Pipeline.TIME_RANGE())
        with contextlib.suppress(fieldwright.Error):
            self._load()
        if times := list(self._steps):
            information.Set(Pipeline.TIME_STEPS(), times, len(times))
            information.Set(Pipeline.TIME_RANGE(), [times[0], times[-1]], 2)
        return 1

    def RequestData(self, request: Any, inputs: Any, outputs: Any) -> int:
        information = outputs.GetInformationObject(0)
        output = information.Get(vtkDataObject.DATA_OBJECT())
        output.Initialize()
        self._load()
        if self._handle is None:
            self._names()
            return 1
        time = self._time(information) if self._steps else 0.0
        step = self._steps.get(time)
        if self._settings["skin"]:
            data = self._skin(step)
        elif self._settings["group"]:
            raise ValueError("Cell Group needs Skin Only")
        else:
            data = _vtk.grid(self._handle, None, {"index": step.index} if step else {})
        output.ShallowCopy(self._warped(data, step) if self._warp_scale else data)
        if step:
            output.GetInformation().Set(vtkDataObject.DATA_TIME_STEP(), time)
        return 1
