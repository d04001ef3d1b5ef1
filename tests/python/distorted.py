"""Small distorted meshes of every cell type, and nodal fields of their coordinates."""

import numpy as np

import meshes

DIMENSIONS = {"SEG": 1, "TRIA": 2, "QUAD": 2, "TETRA": 3, "PENTA": 3, "PYRAM": 3, "HEXA": 3}
CELL_TYPES = [name for name in meshes.CELL_TYPES if name != "POI1"]


def dimension(cell_type):
    return DIMENSIONS[cell_type.rstrip("0123456789")]


def bend(points, cell_type):
    """A smooth map that curves solids and plane cells in their own space; a line stays straight."""
    x, y, z = np.transpose(points)
    if dimension(cell_type) == 1:
        return np.outer(x + 0.1 * x * x, [1.0, 2.0, -0.5]) + [3.0, 0.0, 1.0]
    bent = [x + 0.12 * y * y + 0.1 * x * y, 1.3 * y + 0.1 * x * x, z + 0.1 * x * y + 0.05 * z * z]
    if dimension(cell_type) == 2:
        bent[2] = 0 * z
    return np.column_stack(bent) + [40.0, -7.0, 0.0]


def cells(client, cell_type, count=3):
    """`count` bent copies of the reference cell, well apart, and points inside them."""
    reference = meshes.reference_nodes(cell_type)
    random = np.random.default_rng(1)
    corners = reference[: len(meshes.SHAPES[cell_type.rstrip("0123456789")][0])]
    inner = 0.8 * random.dirichlet(np.ones(len(corners)), 20) @ corners + 0.2 * corners.mean(axis=0)
    shifts = [np.array([9.0 * rank, 0.0, 0.0]) for rank in range(count)]
    nodes = np.vstack([bend(reference, cell_type) + shift for shift in shifts])
    connectivity = np.arange(len(nodes)).reshape(count, -1)
    mesh = client.mesh_from_numpy(nodes, {cell_type: connectivity})
    return mesh, np.vstack([bend(inner, cell_type) + shift for shift in shifts])


def block(client, counts):
    """A unit square or cube of QUAD4 or HEXA8 cells whose inner nodes are shaken."""
    nodes, connectivity = meshes.grid(*counts)
    used = nodes[:, : len(counts)]
    inner = ((used > 0) & (used < 1)).all(axis=1)
    used[inner] += np.random.default_rng(0).uniform(-0.25, 0.25, used[inner].shape) / counts
    cell_type = "HEXA8" if len(counts) == 3 else "QUAD4"
    return client.mesh_from_numpy(nodes, {cell_type: connectivity})


def linear(points):
    return 2.0 + points @ [3.0, -5.0, 7.0]


def nodal(client, mesh, quantity="TEMP_R", **functions):
    """A nodal field with one function of the (n, 3) coordinates for each component."""
    points = mesh.to_numpy().coordinates
    values = {name: function(points) for name, function in (functions or {"TEMP": linear}).items()}
    return client.from_numpy(values, mesh=mesh, quantity=quantity)


def history(client, name, fields, kind="elastic"):
    """A result that has `fields[instant]` under one name."""
    rows = [{"field_name": name, "field": field, "instants": at} for at, field in fields.items()]
    return client.assign_result(kind, assignments=rows)
