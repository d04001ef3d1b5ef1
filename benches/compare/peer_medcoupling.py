"""MEDCoupling's times and checksums, as JSON. It runs in the Python that has MEDCoupling."""

import functools
import json
import os
import sys
from typing import Any

import medcoupling as mc
import numpy as np

from . import work

# code_aster's order of a HEXA8's nodes, as MED has them.
MED_ORDER = [0, 3, 2, 1, 4, 7, 6, 5]


def main(side: int, folder: str) -> dict[str, tuple[float, float]]:
    nodes, cells = work.cube(side)
    single = mc.MEDCoupling1SGTUMesh("cube", mc.NORM_HEXA8)
    single.setCoords(mc.DataArrayDouble(nodes.copy()))
    numbers = cells[:, MED_ORDER].astype(f"int{mc.MEDCouplingSizeOfIDs()}").ravel().copy()
    single.setNodalConnectivity(mc.DataArrayInt(numbers))
    mesh = single.buildUnstructured()

    def field(location: int, values: work.Array) -> Any:
        made = mc.MEDCouplingFieldDouble(location, mc.ONE_TIME)
        made.setMesh(mesh)
        made.setName("u")
        made.setArray(mc.DataArrayDouble(np.ascontiguousarray(values).copy()))
        return made

    a, b = (field(mc.ON_NODES, work.noise(seed, 3, len(nodes)).T) for seed in (1, 2))
    a.getArray().setInfoOnComponents(["DX", "DY", "DZ"])
    on_cells = field(mc.ON_CELLS, work.noise(3, len(cells)))
    steps = [mc.DataArrayDouble(work.noise(10 + step, len(nodes))) for step in range(work.STEPS)]
    gauss = mc.MEDCouplingFieldDouble(mc.ON_GAUSS_PT)
    gauss.setMesh(mesh)
    corners = 2.0 * work.CORNERS - 1
    points = (corners / 3**0.5).ravel().tolist()
    gauss.setGaussLocalizationOnType(mc.NORM_HEXA8, corners.ravel().tolist(), points, [1.0] * 8)
    path = os.path.join(folder, "theirs.med")

    def write() -> Any:
        stored = mc.MEDFileUMesh()
        stored[0] = mesh
        stored.write(path, 2)
        values = mc.MEDFileField1TS()
        values.setFieldNoProfileSBT(a)
        values.write(path, 0)
        return a.getArray()

    def read() -> Any:
        mc.MEDFileUMesh(path)
        return mc.MEDFileField1TS(path).getUndergroundDataArray()

    works = {
        "formula on nodes": lambda: mesh.getCoords().applyFuncNamedCompo(1, list("XYZ"), work.WAVE),
        "Gauss-point coordinates": gauss.getLocalizationOfDiscr,
        "cell-to-node average": lambda: on_cells.cellToNodeDiscretization().getArray(),
        "linear combination": lambda: 2.0 * a.getArray() + 3.0 * b.getArray(),
        "envelope of 20 steps": lambda: functools.reduce(mc.DataArrayDouble.Max, steps),
        "MED write": write,
        "MED read": read,
    }
    found = {}
    for name, each in works.items():
        seconds, values = work.timed(each)
        found[name] = (seconds, work.checksum(values.toNumPyArray()))
    return found


print(json.dumps(main(int(sys.argv[1]), sys.argv[2])))
