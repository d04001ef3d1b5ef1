"""A plane through quadratic tetrahedra, of which it halves the curved ones only."""

import numpy as np
import pytest

from bars import arrays
from distorted import linear, nodal
from file_samples import warned
from test_sections import assert_values, measures, open_edges, still, vector_areas

COUNTS = [6, 6, 6]


def dented(share, random):
    """The unit cube, with this share of its inner mid-side nodes well off their edges."""
    nodes, cells = arrays("TETRA10", still, counts=COUNTS)
    middles = np.unique(cells[:, 4:])
    inner = middles[(nodes[middles] * (1 - nodes[middles]) > 1e-9).all(axis=1)]
    moved = inner[random.random(len(inner)) < share]
    nodes[moved] += random.uniform(-0.007, 0.007, (len(moved), 3))
    return nodes, cells


@pytest.mark.parametrize("mirror", [1, -1])
@pytest.mark.parametrize("share", [0, 0.02, 0.1, 0.4])
def test_the_pieces_of_straight_and_curved_cells_meet_node_for_node(client, share, mirror):
    random = np.random.default_rng(11)
    nodes, cells = dented(share, random)
    with warned():
        mesh = client.mesh_from_numpy(nodes * [1, mirror, 1], {"TETRA10": cells})
    field = nodal(client, mesh)
    for _ in range(8):
        normal = np.array([1, *random.uniform(-0.3, 0.3, 2)])
        normal /= np.linalg.norm(normal)
        origin = np.array([random.uniform(0.4, 0.6), 0.5 * mirror, 0.5])
        cut = client.cut_by_plane(field, origin=origin, normal=normal)
        assert_values(cut, linear)
        made = cut.mesh_to_numpy()
        np.testing.assert_allclose((made.coordinates - origin) @ normal, 0, atol=1e-12)
        assert (vector_areas(made) @ normal > 0).all()
        assert measures(cut)[0] == pytest.approx(1 / normal[0], rel=1e-10)
        outline = np.abs(open_edges(made)[:, 1:])
        assert np.isclose(outline * (1 - outline), 0).any(axis=1).all()
        # By Euler's formula for a disc, with one node for each vertex and for each edge.
        triangles = made.connectivity.reshape(-1, 6)
        corners, middles = np.unique(triangles[:, :3]), np.unique(triangles[:, 3:])
        assert len(corners) - len(middles) + len(triangles) == 1


def test_a_straight_cell_gives_one_triangle_or_two(client):
    nodes, cells = arrays("TETRA10", still, counts=COUNTS)
    origin, normal = [0.513, 0.5, 0.5], [1, 0.21, -0.13]
    mesh = client.mesh_from_numpy(nodes, {"TETRA10": cells})
    above = ((nodes[cells[:, :4]] - origin) @ normal > 0).sum(axis=1)
    cut = client.cut_by_plane(mesh, origin=origin, normal=normal).mesh_to_numpy()
    assert len(cut.cell_types) == np.minimum(above, 4 - above).sum()


def test_whole_cells_follow_a_curved_wall(client):
    def wrap(points):
        radius, angle = 1.2 - 0.2 * points[:, 1], np.pi / 2 * points[:, 0]
        return np.column_stack([radius * np.cos(angle), radius * np.sin(angle), points[:, 2]])

    nodes, cells = arrays("TETRA10", wrap, counts=[36, 3, 16])
    field = nodal(client, client.mesh_from_numpy(nodes, {"TETRA10": cells}))
    for normal in ([0, 0, 1], [0.1, 0.2, 0.95**0.5]):
        cut = client.cut_by_plane(field, origin=[0.7, 0.7, 0.513], normal=normal)
        assert_values(cut, linear)
        assert measures(cut)[0] == pytest.approx(np.pi / 4 * 0.44 / normal[2], rel=1e-6)
    # A plane that grazes the outer wall, which leaves a strip along the axis.
    normal = np.array([np.cos(0.8), np.sin(0.8), 0])
    strip = client.cut_by_plane(field, origin=1.195 * normal, normal=normal)
    assert measures(strip)[0] == pytest.approx(2 * (1.2**2 - 1.195**2) ** 0.5, rel=1e-4)
