"""MEDCoupling's conservative remapper, in the Python that has it. It has one thread.

Given an archive of two meshes and values on the first, it prints the seconds and saves the answer.
"""

import sys
from typing import Any

import medcoupling as mc
import numpy as np

from . import work

CELL_TYPES = {3: mc.NORM_TRI3, 4: mc.NORM_TETRA4, 8: mc.NORM_HEXA8}
# Our nodes of a cell, as MED has them.
MED_ORDER = {3: [0, 1, 2], 4: [0, 2, 1, 3], 8: [0, 3, 2, 1, 4, 7, 6, 5]}


def mesh(nodes: work.Array, cells: work.Array) -> Any:
    width = cells.shape[1]
    single = mc.MEDCoupling1SGTUMesh("part", CELL_TYPES[width])
    single.setCoords(mc.DataArrayDouble(nodes.copy()))
    numbers = cells[:, MED_ORDER[width]].astype(f"int{mc.MEDCouplingSizeOfIDs()}").ravel().copy()
    single.setNodalConnectivity(mc.DataArrayInt(numbers))
    return single.buildUnstructured()


def remap(field: Any, target: Any) -> Any:
    remapper = mc.MEDCouplingRemapper()
    remapper.setIntersectionType(mc.Triangulation)
    if target.getMeshDimension() == 2:
        # Faces that are more than 60° apart do not meet, as in ours.
        remapper.setMinDotBtwPlane3DSurfIntersect(0.5)
        remapper.setBoundingBoxAdjustment(0.02)
    remapper.prepare(field.getMesh(), target, "P0P0")
    return remapper.transferField(field, 0.0)


def main() -> None:
    *arrays, values = np.load(sys.argv[1]).values()
    field = mc.MEDCouplingFieldDouble(mc.ON_CELLS)
    field.setMesh(mesh(*arrays[:2]))
    field.setArray(mc.DataArrayDouble(values.copy()))
    field.setNature(mc.IntensiveConservation)
    target = mesh(*arrays[2:])
    call = work.Call(lambda: remap(field, target))
    print(work.in_turns([call.run], rounds=1)[0])
    np.save(sys.argv[2], call.answer.getArray().toNumPyArray())


main()
