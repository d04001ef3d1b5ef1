"""Runs in pvpython: drives the plugin, saves pictures, and writes what it saw as JSON."""

import json
import sys

from paraview import servermanager, simple

plugin, address, workspace = sys.argv[1:]
simple.LoadPlugin(plugin, remote=False, ns=globals())
source = globals()["Fieldwright"](Address=address, Workspace=workspace)
source.UpdatePipelineInformation()
seen = {"concepts": list(source.GetPropertyValue("Concepts"))}

source.Concept = "welding"
source.UpdatePipelineInformation()
seen["times"] = list(source.TimestepValues)
view = simple.CreateRenderView(OrientationAxesVisibility=0)
simple.ColorBy(simple.Show(source, view, Ambient=0.4), ("POINTS", "TEMP"))
simple.GetColorTransferFunction("TEMP").RescaleTransferFunction(20, 900)
view.CameraPosition, view.CameraViewUp = [0, 1, 0.5], [0, 0, 1]
simple.ResetCamera(view)
scene = simple.GetAnimationScene()
scene.UpdateAnimationUsingDataTimeSteps()
for time in (15, 45):
    scene.AnimationTime = time
    simple.SaveScreenshot(f"weld_{time}.png", view, ImageResolution=[500, 500])
    seen[f"range at {time}"] = source.PointData["TEMP"].GetRange()
seen["skin"] = source.GetDataInformation().GetDataSetTypeAsString()

simple.Hide(source, view)
source.Concept, source.SkinOnly = "peak", 0
source.UpdatePipeline()
seen["peak"] = source.PointData["peak"].GetRange()
seen["cells"] = source.GetDataInformation().GetNumberOfCells()
source.Concept, source.WarpBy, source.WarpScale = "welding", "swelling", 10
for skin in (0, 1):
    source.SkinOnly = skin
    source.UpdatePipeline(45)
    seen[f"warped {skin}"] = source.GetDataInformation().GetBounds()
seen["note"] = servermanager.Fetch(source).GetFieldData().GetAbstractArray("warp").GetValue(0)
with open("seen.json", "w") as out:
    json.dump(seen, out)
