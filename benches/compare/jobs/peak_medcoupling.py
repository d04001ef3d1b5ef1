"""peak_medcoupling.py FILE.med: the peak of von Mises' stress on the nodes, and its history.

It holds one step at a time. One sparse matrix extrapolates to the nodes and averages there, since
MEDCoupling has nothing that takes Gauss points to nodes.
"""

import json
import sys

import medcoupling as mc
import numpy as np
import scipy.sparse

from .peak_memory import peak_memory

path = sys.argv[1]
mesh = mc.MEDFileUMesh(path, "nozzle", -1, -1, mc.MEDFileMeshReadSelector(0))
cells = mesh.getDirectUndergroundSingleGeoTypeMesh(mc.NORM_TETRA10).getNodalConnectivity()
nodes, node_count = cells.toNumPyArray().astype(np.int32), mesh.getNumberOfNodes()
del mesh, cells
steps = mc.MEDFileFieldMultiTS(path, "nozzle__SIEF_ELGA", False)

# The linear function that fits a cell's points best, at its nodes.
points = steps.getLocalizationFromId(0)
at_points, at_nodes = (
    np.insert(np.reshape(places, (-1, 3)), 0, 1, axis=1)
    for places in (points.getGaussCoords(), points.getRefCoords())
)
to_corners = at_nodes[:4] @ np.linalg.pinv(at_points)
shares = (at_nodes @ np.linalg.inv(at_nodes[:4])).round(12).T
# Each corner gives to itself and to the middles of its three edges.
cell_count, (corners, takers) = len(nodes) // 10, np.nonzero(shares)
rows = nodes.reshape(-1, 10).take(takers, axis=1).ravel()
starts = np.arange(0, len(rows) + 1, 4, dtype=np.int32)
entries = np.tile(shares[corners, takers], cell_count)
spread = scipy.sparse.csc_array((entries, rows, starts), (node_count, 4 * cell_count))
counts = np.bincount(nodes)

peak, history = np.zeros(node_count), []
for step in steps:
    step.loadArrays()
    stress = step.getUndergroundDataArray().toNumPyArray().reshape(cell_count, -1, 6)
    sums = mc.DataArrayDouble(spread @ (to_corners @ stress).reshape(-1, 6))
    del stress
    step.unloadArrays()
    deviator = sums.deviator().toNumPyArray()
    mises = np.sqrt(np.square(deviator) @ [1.5, 1.5, 1.5, 3, 3, 3]) / counts
    np.maximum(peak, mises, out=peak)
    history.append(mises.max())
print(json.dumps([[peak.mean(), *history], peak_memory("self")]))
