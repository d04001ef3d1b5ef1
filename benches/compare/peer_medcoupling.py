"""MEDCoupling's trials, in the Python that has it.

It prints their names as JSON, then answers each line `run NAME` or `checksum NAME` with a number.
"""

import functools
import json
import os
import sys
from collections.abc import Callable
from typing import Any

import medcoupling as mc
import numpy as np

from . import work

# code_aster's order of a HEXA8's nodes, as MED has them.
MED_ORDER = [0, 3, 2, 1, 4, 7, 6, 5]


def trials(side: int, folder: str) -> dict[str, work.Call]:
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
    written, to_read = (os.path.join(folder, name) for name in ("written.med", "theirs.med"))

    def write(path: str = written) -> Any:
        stored = mc.MEDFileUMesh()
        stored[0] = mesh
        stored.write(path, 2)
        values = mc.MEDFileField1TS()
        values.setFieldNoProfileSBT(a)
        values.write(path, 0)
        return a.getArray()

    def read() -> Any:
        mc.MEDFileUMesh(to_read)
        return mc.MEDFileField1TS(to_read).getUndergroundDataArray()

    write(to_read)
    works: dict[str, Callable[[], Any]] = {
        "formula on nodes": lambda: mesh.getCoords().applyFuncNamedCompo(1, list("XYZ"), work.WAVE),
        "Gauss-point coordinates": gauss.getLocalizationOfDiscr,
        "cell-to-node average": lambda: on_cells.cellToNodeDiscretization().getArray(),
        "linear combination": lambda: 2.0 * a.getArray() + 3.0 * b.getArray(),
        "envelope of 20 steps": lambda: functools.reduce(mc.DataArrayDouble.Max, steps),
        "MED write": write,
        "MED read": read,
    }
    calls = {name: work.Call(each, lambda a: a.toNumPyArray()) for name, each in works.items()}
    calls["MED write"].discard = lambda _: os.remove(written)
    return calls


def main() -> None:
    offered = trials(int(sys.argv[1]), sys.argv[2])
    print(json.dumps(list(offered)), flush=True)
    for line in sys.stdin:
        method, _, name = line.strip().partition(" ")
        print(getattr(offered[name], method)(), flush=True)


main()
