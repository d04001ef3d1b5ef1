"""write.py NOZZLE.npz FILE.med KIND: results on the nozzle, named as code_aster names them.

A `transient` has 34 steps of stress on the nodes. A `solved` file has 5 steps of displacement, and
of stress on Gauss points.
"""

import sys

import medcoupling as mc
import numpy as np

# MED's order of a TETRA10's nodes.
MED_ORDER = [0, 2, 1, 3, 6, 5, 4, 7, 9, 8]
CORNERS = np.array([[0, 1, 0], [0, 0, 0], [0, 0, 1], [1, 0, 0]], float)
EDGES = [[0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3]]
# The five points of degree 3, as the shares of the corners.
SHARES = np.vstack([np.full(4, 1 / 4), np.full((4, 4), 1 / 6) + np.eye(4)[[1, 2, 0, 3]] / 3])
WEIGHTS = [-2 / 15, 3 / 40, 3 / 40, 3 / 40, 3 / 40]
STRESS = ["SIXX", "SIYY", "SIZZ", "SIXY", "SIXZ", "SIYZ"]

kept, path, kind = sys.argv[1:]
nodes, cells = np.load(kept)["nodes"], np.load(kept)["cells"][:, MED_ORDER]
single = mc.MEDCoupling1SGTUMesh("nozzle", mc.NORM_TETRA10)
single.setCoords(mc.DataArrayDouble(nodes.copy()))
single.setNodalConnectivity(
    mc.DataArrayInt(cells.astype(f"int{mc.MEDCouplingSizeOfIDs()}").ravel())
)
mesh = single.buildUnstructured()
stored = mc.MEDFileUMesh()
stored[0] = mesh
stored.write(path, 2)


def write(name: str, components: list[str], on_points: bool, steps: int) -> None:
    """A wave that travels through the part, so that each step is somewhere the highest."""
    field = mc.MEDCouplingFieldDouble(mc.ON_GAUSS_PT if on_points else mc.ON_NODES, mc.ONE_TIME)
    field.setMesh(mesh)
    field.setName(f"nozzle__{name}")
    places = nodes
    if on_points:
        reference = np.vstack([CORNERS, CORNERS[EDGES].mean(axis=1)]).ravel().tolist()
        points = (SHARES @ CORNERS).ravel().tolist()
        field.setGaussLocalizationOnType(mc.NORM_TETRA10, reference, points, WEIGHTS)
        places = (SHARES @ nodes[cells[:, :4]]).reshape(-1, 3)
    phases = np.hstack([places / 40, places / 25])[:, : len(components)]
    sines, cosines = 100 * np.sin(phases), 100 * np.cos(phases)
    values = np.empty(phases.shape)
    array = mc.DataArrayDouble(values)
    array.setInfoOnComponents(components)
    field.setArray(array)
    for step in range(1, steps + 1):
        np.multiply(sines, np.cos(step / 3), out=values)
        values += np.sin(step / 5) * cosines
        field.setTime(float(step), step, step)
        one = mc.MEDFileField1TS()
        one.setFieldNoProfileSBT(field)
        one.write(path, 0)


if kind == "transient":
    write("SIGM_NOEU", STRESS, False, 34)
else:
    write("DEPL", ["DX", "DY", "DZ"], False, 5)
    write("SIEF_ELGA", STRESS, True, 5)
