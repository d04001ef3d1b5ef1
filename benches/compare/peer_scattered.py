"""Values between scattered points, by SciPy and VTK, on as many threads as the server has."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import vtk
from scipy.spatial import cKDTree

from . import peer_vtk
from .server import THREADS
from .work import Array

# With fewer points a linear fit is much less accurate than ours.
FITTED, WEIGHTED = 12, 8
# Targets whose arrays fit the cache.
BATCH = 2048


def _nearest(points: Array, targets: Array, count: int) -> tuple[Array, Array]:
    tree = cKDTree(points, balanced_tree=False, compact_nodes=False)
    distances, nearest = tree.query(targets, count, workers=THREADS)
    return np.maximum(distances, 1e-12) ** -2, nearest


def scipy_linear_fit(points: Array, values: Array, targets: Array) -> Array:
    """By weighted least squares. It is several times faster than `RBFInterpolator`."""
    weights, nearest = _nearest(points, targets, FITTED)

    def fit(first: int) -> Array:
        own = slice(first, first + BATCH)
        terms = np.ones((*nearest[own].shape, 4))
        terms[..., 1:] = points[nearest[own]] - targets[own, None]
        weighted = terms.transpose(0, 2, 1) * weights[own, None]
        sums = weighted @ values[nearest[own], None]
        return np.asarray(np.linalg.solve(weighted @ terms, sums)[:, 0, 0])

    with ThreadPoolExecutor(THREADS) as pool:
        return np.concatenate(list(pool.map(fit, range(0, len(targets), BATCH))))


def scipy_inverse_distances(points: Array, values: Array, targets: Array) -> Array:
    weights, nearest = _nearest(points, targets, WEIGHTED)
    return np.asarray(np.einsum("ij,ij->i", weights, values[nearest]) / weights.sum(axis=1))


def vtk_inverse_distances(points: Array, values: Array, targets: Array) -> Array:
    source, target = vtk.vtkPolyData(), vtk.vtkPolyData()
    source.SetPoints(peer_vtk.points(points))
    target.SetPoints(peer_vtk.points(targets))
    kernel, algorithm = vtk.vtkShepardKernel(), vtk.vtkPointInterpolator()
    kernel.SetKernelFootprintToNClosest()
    kernel.SetNumberOfPoints(WEIGHTED)
    algorithm.SetKernel(kernel)
    algorithm.SetSourceData(peer_vtk.with_values(source, values))
    return peer_vtk.point_values(peer_vtk.output(algorithm, target))
