"""A mesh so large and so shuffled that the kernels copy and prefetch its nodes' values.

Its TETRA10 cells fill the unit cube, and hold a quadratic field exactly.
"""

import itertools

import numpy as np
import pytest

import meshes

SIDE = 27
EDGES = [(0, 1), (1, 2), (2, 0), (0, 3), (1, 3), (2, 3)]


def quadratic(points):
    x, y, z = points.T
    return np.column_stack([x * y + z, y * y - 2 * x, 3 * z * x + y])


def gradient(points):
    x, y, z = points.T
    one = np.ones(len(points))
    return np.column_stack([y, x, one, -2 * one, 2 * y, 0 * one, 3 * z, one, 3 * x])


def shuffled_cube():
    line = 2 * SIDE + 1
    nodes = np.indices((line,) * 3).reshape(3, -1).T / (line - 1)
    origins = 2 * np.indices((SIDE,) * 3).reshape(3, -1).T
    cells = []
    for order in itertools.permutations(range(3)):
        corners = np.cumsum([[0, 0, 0], *(2 * np.eye(3, dtype=int)[list(order)])], axis=0)
        if np.linalg.det(corners[1:]) < 0:
            corners = corners[[0, 2, 1, 3]]
        own = np.vstack([corners, [(corners[a] + corners[b]) // 2 for a, b in EDGES]])
        cells.append((origins[:, None] + own) @ [line * line, line, 1])
    random = np.random.default_rng(5)
    numbers = random.permutation(len(nodes))
    return nodes[np.argsort(numbers)], random.permutation(numbers[np.vstack(cells)])


@pytest.fixture(scope="module")
def cube(server):
    nodes, cells = shuffled_cube()
    assert len(nodes) > 2**17
    with server.connect() as connected:
        client = connected.scratch()
        mesh = client.mesh_from_numpy(nodes, {"TETRA10": cells})
        names = ["DX", "DY", "DZ"]
        field = client.from_numpy(quadratic(nodes), components=names, mesh=mesh, quantity="DEPL_R")
        yield client, mesh, field, nodes, cells


def test_a_probe_gives_the_field(cube):
    _, _, field, _, _ = cube
    points = np.random.default_rng(1).random((20_000, 3))
    found = field.probe(points)[["DX", "DY", "DZ"]].to_numpy()
    np.testing.assert_allclose(found, quadratic(points), atol=1e-13)


def test_a_projection_gives_points_outside_the_nearest_value(cube):
    client, _, field, _, _ = cube
    nodes, cells = meshes.grid(24, 24, 24)
    nodes = 1.2 * nodes - 0.1
    target = client.mesh_from_numpy(nodes, {"HEXA8": cells})
    with pytest.warns(match="nearest"):
        found = client.project_field(field, onto=target).to_numpy().values
    np.testing.assert_allclose(found, quadratic(nodes.clip(0, 1)), atol=1e-12)


def test_the_gradient_is_exact_at_nodes_and_centres(cube):
    _, _, field, nodes, cells = cube
    at_nodes = field.gradient(location="nodes").to_numpy().values
    np.testing.assert_allclose(at_nodes, gradient(nodes), atol=1e-11)
    at_centres = field.gradient(location="cells").to_numpy().values
    np.testing.assert_allclose(at_centres, gradient(nodes[cells[:, :4]].mean(axis=1)), atol=1e-11)


def test_the_integral_is_exact(cube):
    _, _, field, _, _ = cube
    found = field.statistics(integrate=True)["integral"]
    np.testing.assert_allclose(found, [3 / 4, 1 / 3 - 1, 3 / 4 + 1 / 2], rtol=1e-12)


def test_values_go_to_gauss_points_and_back(cube):
    client, mesh, field, nodes, _ = cube
    target = {"location": "gauss_points", "quantity": "GEOM_R", "model": meshes.model(client, mesh)}
    on_points = client.convert_field(client.extract_geometry(mesh), target=target)
    back = client.average_field(on_points).to_numpy()
    np.testing.assert_allclose(np.column_stack([back[axis] for axis in "XYZ"]), nodes, atol=1e-12)


def test_the_skin_and_a_cut_have_their_areas_and_values(cube):
    client, _, field, _, _ = cube
    assert len(field.surface().triangles) == 6 * SIDE * SIDE * 2 * 4
    cut = client.cut_by_plane(field, origin=[0.5, 0.5, 0.4], normal=[0.1, 0.2, 1])
    assert cut.statistics(integrate=True)["measure"].iloc[0] == pytest.approx(1.05**0.5, rel=1e-12)
    places = cut.mesh_to_numpy().coordinates
    np.testing.assert_allclose(cut.to_numpy().values, quadratic(places), atol=1e-13)


def test_no_result_depends_on_the_number_of_threads(start_server):
    nodes, cells = shuffled_cube()
    nodes = nodes + 0.03 * np.sin(4 * nodes[:, [1, 2, 0]])
    outer_nodes, outer_cells = meshes.grid(20, 20, 20)

    def outcomes(threads):
        client = start_server("--threads", threads).connect()
        client.on_warning = lambda warning: None
        mesh = client.mesh_from_numpy(nodes, {"TETRA10": cells})
        field = client.from_numpy({"T": np.sin(nodes @ [3, 2, 1])}, mesh=mesh)
        target = client.mesh_from_numpy(outer_nodes, {"HEXA8": outer_cells})
        made = [
            client.project_field(field, onto=target),
            field.gradient(location="nodes"),
            client.cut_by_plane(field, origin=[0.5, 0.5, 0.4], normal=[0.1, 0.2, 1]),
            client.extract_geometry(client.extract_isosurface(field, value=0.3).mesh),
            client.extract_skin(field),
        ]
        integral = field.statistics(integrate=True)["integral"].to_numpy()
        return [integral, field.surface().triangles, *(own.to_numpy().values for own in made)]

    for one, three in zip(outcomes("1"), outcomes("3"), strict=True):
        np.testing.assert_array_equal(one, three)
