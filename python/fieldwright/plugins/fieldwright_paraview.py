"""A ParaView source that shows a mesh, a field or a result of a fieldwright server.

The token and the TLS files come from the environment, so that no state file holds a secret.
"""

from __future__ import annotations

import contextlib
from typing import Any

from paraview.util.vtkAlgorithm import VTKPythonAlgorithmBase, smdomain, smproperty, smproxy
from vtkmodules.vtkCommonDataModel import vtkDataObject, vtkPolyData, vtkUnstructuredGrid
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

import fieldwright
from fieldwright import _vtk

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


@smproxy.source(name="Fieldwright", label="Fieldwright")
class Fieldwright(VTKPythonAlgorithmBase):
    def __init__(self) -> None:
        super().__init__(nInputPorts=0, nOutputPorts=1, outputType="vtkDataSet")
        self._settings: dict[str, Any] = {"address": "", "workspace": "", "concept": ""}
        self._settings |= {"skin": True, "group": ""}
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

    @smproperty.stringvector(name="Address", default_values="")
    def SetAddress(self, address: str | None) -> None:
        """HOST:PORT, https://HOST:PORT or unix:PATH. By default FIELDWRIGHT_SERVER."""
        self._set("address", address or "")

    @smproperty.stringvector(name="Workspace", default_values="")
    def SetWorkspace(self, workspace: str | None) -> None:
        """By default FIELDWRIGHT_WORKSPACE, or else "default"."""
        self._set("workspace", workspace or "")

    @smproperty.stringvector(name="Concepts", information_only="1")
    def GetConcepts(self) -> list[str]:
        # This is asked before an address is typed. Showing a concept reports the failure.
        with contextlib.suppress(fieldwright.Error):
            return self._names()
        return []

    @smproperty.stringvector(name="Concept", number_of_elements="1", default_values="")
    @smdomain.xml(
        """<StringListDomain name="list"><RequiredProperties>
        <Property name="Concepts" function="ArrayList"/>
        </RequiredProperties></StringListDomain>"""
    )
    def SetConcept(self, name: str | None) -> None:
        """The mesh, field or result to show."""
        self._set("concept", name or "")

    @smproperty.intvector(name="SkinOnly", label="Skin Only", default_values=1)
    @smdomain.xml('<BooleanDomain name="bool"/>')
    def SetSkinOnly(self, skin: int) -> None:
        """Fetches the surface once, and then only its values. Turn it off to slice or clip."""
        self._set("skin", bool(skin))

    @smproperty.stringvector(name="CellGroup", label="Cell Group", default_values="")
    def SetCellGroup(self, group: str | None) -> None:
        """Shows the skin of this group alone."""
        self._set("group", group or "")

    @smproperty.xml('<Property name="Reload" command="Reload" panel_widget="command_button"/>')
    def Reload(self) -> None:
        """Fetches the concept's latest version."""
        self._handle, self._steps, self._surface = None, {}, None
        self.Modified()

    @smproperty.doublevector(
        name="TimestepValues", information_only="1", si_class="vtkSITimeStepsProperty"
    )
    def GetTimestepValues(self) -> list[float]:
        return list(self._steps)

    def _connected(self) -> fieldwright.Client:
        if self._client is None:
            address, workspace = self._settings["address"], self._settings["workspace"]
            self._client = fieldwright.connect(
                address or None, workspace=workspace or None, retry_seconds=RETRY_SECONDS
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
            output.ShallowCopy(self._skin(step))
        elif self._settings["group"]:
            raise ValueError("Cell Group needs Skin Only")
        else:
            output.ShallowCopy(_vtk.grid(self._handle, None, {"index": step.index} if step else {}))
        if step:
            output.GetInformation().Set(vtkDataObject.DATA_TIME_STEP(), time)
        return 1
