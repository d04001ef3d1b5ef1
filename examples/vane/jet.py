"""A jet's pressure goes from a CFD wall onto a curved vane, and CalculiX gives the reactions.

It needs `ccx` on PATH, and writes into the current folder.
"""

import subprocess
from pathlib import Path

import fieldwright

HERE = Path(__file__).parent

with fieldwright.local() as client:
    vane = client.import_mesh(HERE / "vane.msh")
    # From metres and pascals to millimetres and megapascals.
    wall = 1e-6 * client.import_field(HERE / "wall.vtp", field={"name_in_file": "p"})
    how = {"method": "conservative", "treat_as": "pressure", "source_scale": 1000}
    pressure = client.project_field(wall, onto=vane, pairs={"target": "WET"}, **how)
    report = client.project_field(wall, onto=vane, pairs={"target": "WET"}, gives="report", **how)
    print(report.to_pandas()[["MEASURE", "BEFORE", "AFTER"]])

    view = {"edges": True, "cpos": (-1, -0.3, 0.4), "screenshot": "vane.png"}
    pressure.with_unit("MPa").plot(region="WET", legend="Pressure", **view)

    vane.export("mesh.inp", elements="C3D10")
    pressure.export("pressure.inp", card="pressure")
    Path("vane.inp").write_text((HERE / "vane.inp").read_text())
    subprocess.run(["ccx", "vane"], check=True, stdout=subprocess.DEVNULL)

    forces = client.import_field("vane.frd", mesh=vane, field={"name_in_file": "FORC"})
    reactions = forces.resultant(regions="ROOT")
    print(reactions[["FORCE_X", "FORCE_Y", "FORCE_Z"]])
    reactions.to_csv("reactions.csv", index=False)
