"""Cuts, isosurfaces and skins against geometry."""

import collections

import numpy as np
import pytest

import fieldwright
import meshes
from bars import FACES, SIZE, SOLIDS, arrays, bar
from distorted import history, linear, nodal
from file_samples import refused, warned

OBLIQUE = np.array([1.0, 0.4, -0.3]) / np.linalg.norm([1.0, 0.4, -0.3])
QUADRATIC = ["TETRA10", "PENTA15", "PENTA18", "PYRAM13", "HEXA20", "HEXA27"]


def still(points):
    return points


def quadratic(points):
    x, y, z = np.transpose(points)
    return x * x - 2 * y * z + 3 * z * z + x * y


def measures(field):
    (answer,) = field.client.compute_statistics(field, integrate=True)
    return answer.components[0].measure, answer.components[0].integral


def rings(mesh):
    """The corners of each face, in order."""
    counts = [3 if kind.startswith("TRIA") else 4 for kind in mesh.cell_types]
    return [mesh.cell(at)[:count] for at, count in enumerate(counts)]


def open_edges(mesh):
    """The middles of the edges that no neighbour runs through the other way."""
    edges = collections.Counter(
        edge for ring in rings(mesh) for edge in zip(ring, np.roll(ring, -1), strict=True)
    )
    assert max(edges.values()) == 1
    return np.array(
        [mesh.coordinates[[a, b]].mean(axis=0) for a, b in edges if (b, a) not in edges]
    )


def vector_areas(mesh):
    points = [mesh.coordinates[ring] for ring in rings(mesh)]
    return np.array([np.cross(own, np.roll(own, -1, axis=0)).sum(axis=0) / 2 for own in points])


def assert_values(field, function):
    places = field.mesh_to_numpy()
    at = (
        places.coordinates if field.location == "nodes" else places.coordinates[places.connectivity]
    )
    np.testing.assert_allclose(field.to_numpy().values[:, 0], function(at), atol=1e-10)


@pytest.mark.parametrize("curved", [False, True])
@pytest.mark.parametrize("cell_type", SOLIDS)
def test_an_oblique_cut_is_whole_and_holds_the_field(client, cell_type, curved):
    mesh = bar(client, cell_type, curved=curved)
    origin = SIZE / 2 + [0.23, 0, 0]
    cut = client.cut_by_plane(nodal(client, mesh), origin=origin, normal=OBLIQUE)
    assert_values(cut, linear)
    made = cut.mesh_to_numpy()
    np.testing.assert_allclose((made.coordinates - origin) @ OBLIQUE, 0, atol=1e-12)
    area = SIZE[1] * SIZE[2] / OBLIQUE[0]
    np.testing.assert_allclose(vector_areas(made).sum(axis=0), area * OBLIQUE, atol=1e-12)
    assert measures(cut) == pytest.approx((area, area * linear(origin)), rel=1e-10)
    outline = open_edges(made)[:, 1:]
    assert np.isclose(outline * (SIZE[1:] - outline), 0).any(axis=1).all()


@pytest.mark.parametrize("cell_type", QUADRATIC)
def test_quadratic_cells_give_quadratic_values_and_integrals(client, cell_type):
    field = nodal(client, bar(client, cell_type, still), TEMP=quadratic)
    assert_values(client.cut_by_plane(field, origin=SIZE / 2, normal=OBLIQUE), quadratic)
    cut = client.cut_by_plane(field, origin=[1.3, 0, 0], normal=[1, 0, 0])
    _, b, c = SIZE
    mean = 1.3**2 - b * c / 2 + c * c + 1.3 * b / 2
    assert measures(cut) == pytest.approx((b * c, b * c * mean), rel=1e-12)


@pytest.mark.parametrize("cell_type", SOLIDS + FACES)
def test_a_plane_on_faces_or_through_nodes_counts_them_once(client, cell_type):
    field = nodal(client, bar(client, cell_type, still))
    depth = SIZE[2] if cell_type in SOLIDS else 1
    for x in (0, 2, 2.5, 4):
        for sense in (1, -1):
            cut = client.cut_by_plane(field, origin=[x, 0, 0], normal=[sense, 0, 0])
            assert measures(cut)[0] == pytest.approx(depth, rel=1e-12)
            assert_values(cut, linear)
            if cell_type in SOLIDS:
                assert (sense * vector_areas(cut.mesh_to_numpy())[:, 0] > 0).all()
    for slope in (2, -2):
        diagonal = client.cut_by_plane(field, origin=[2, 0.5, 0], normal=[1, slope, 0])
        assert measures(diagonal)[0] == pytest.approx(5**0.5 * depth, rel=1e-12)


@pytest.mark.parametrize("cell_type", FACES)
def test_a_plane_mesh_gives_lines(client, cell_type):
    field = nodal(client, bar(client, cell_type))
    cut = client.cut_by_plane(field, origin=[2.2, 0.5], normal=[4, 3])
    assert set(cut.mesh_to_numpy().cell_types) <= {"SEG2", "SEG3"}
    assert measures(cut) == pytest.approx((1.25, 1.25 * linear(np.array([2.2, 0.5, 0]))), rel=1e-10)
    assert measures(client.extract_skin(field))[0] == pytest.approx(10, rel=1e-12)
    assert_values(client.extract_isosurface(field, value=4.2), lambda at: 4.2 + 0 * at[:, 0])


@pytest.mark.parametrize("cell_type", ["HEXA20", "HEXA27", "PENTA15"])
def test_the_cut_of_a_thin_curved_wall_stays_in_it(client, cell_type):
    def wrap(points):
        radius, angle = 1.02 - 0.02 * points[:, 1], np.pi / 2 * points[:, 0]
        return np.column_stack([radius * np.cos(angle), radius * np.sin(angle), 4 * points[:, 2]])

    nodes, cells = arrays(cell_type, wrap)
    field = nodal(client, client.mesh_from_numpy(nodes, {cell_type: cells}))
    for normal in ([0, 0, 1], [0.3, 0.4, 0.75**0.5]):
        cut = client.cut_by_plane(field, origin=[0, 0, 2.3], normal=normal)
        radii = np.hypot(*cut.mesh_to_numpy().coordinates[:, :2].T)
        assert (radii.min(), radii.max()) == pytest.approx((1, 1.02), abs=1e-4)
        assert measures(cut)[0] == pytest.approx(np.pi / 4 * (1.02**2 - 1) / normal[2], rel=1e-3)


def signed_area(mesh, normal):
    """Of TRIA6: their corners' triangles, and a parabola's segment on each side."""
    points = mesh.coordinates[mesh.connectivity.reshape(-1, 6)]
    starts, ends = points[:, :3], np.roll(points[:, :3], -1, axis=1)
    segments = 2 / 3 * np.cross(points[:, 3:] - starts, ends - starts)
    return (vector_areas(mesh).sum(axis=0) + segments.sum(axis=(0, 1))) @ normal


@pytest.mark.parametrize("cell_type", QUADRATIC)
def test_a_plane_beside_a_node_of_a_curved_wall_gives_no_folded_piece(client, cell_type):
    cube, cells = arrays(cell_type, still, counts=[4, 4, 4])
    nodes = cube + 0.015 * np.sin(3 * cube[:, [1, 2, 0]] + 2 * cube[:, [2, 0, 1]])
    field = nodal(client, client.mesh_from_numpy(nodes, {cell_type: cells}))
    on_one_wall = nodes[np.isclose(cube * (1 - cube), 0).sum(axis=1) == 1]
    random = np.random.default_rng(1)
    for node in random.choice(on_one_wall, 100):
        normal = random.normal(size=3)
        normal /= np.linalg.norm(normal)
        origin = node + normal * random.normal() * 10 ** random.uniform(-5, -2)
        cut = client.cut_by_plane(field, origin=origin, normal=normal)
        assert_values(cut, linear)
        assert measures(cut)[0] == pytest.approx(signed_area(cut.mesh_to_numpy(), normal), rel=1e-9)


@pytest.mark.parametrize("cell_type", SOLIDS)
def test_an_isosurface_is_closed_and_at_its_level(client, cell_type):
    def squared(points):
        return ((points - 0.5) ** 2).sum(axis=1)

    nodes, cells = arrays(cell_type, still, counts=[4, 4, 4])
    field = nodal(client, client.mesh_from_numpy(nodes, {cell_type: cells}), TEMP=squared)
    ball = client.extract_isosurface(field, value=0.16)
    np.testing.assert_allclose(ball.to_numpy().values, 0.16, rtol=1e-12)
    made = ball.mesh_to_numpy()
    assert len(open_edges(made)) == 0
    outwards = made.coordinates[[ring[0] for ring in rings(made)]] - 0.5
    assert ((vector_areas(made) * outwards).sum(axis=1) > 0).all()
    if cell_type in QUADRATIC:
        np.testing.assert_allclose(squared(made.coordinates), 0.16, rtol=1e-12)
        assert measures(ball)[0] == pytest.approx(4 * np.pi * 0.16, rel=0.03)


@pytest.mark.parametrize("cell_type", SOLIDS)
def test_the_isosurface_of_noise_has_no_hole(client, cell_type):
    random = np.random.default_rng(0)
    field = nodal(client, bar(client, cell_type), TEMP=lambda at: random.normal(size=len(at)))
    made = client.extract_isosurface(field, value=0.1).mesh_to_numpy()
    edges = collections.Counter()
    for ring in rings(made):
        for a, b in zip(ring, np.roll(ring, -1), strict=True):
            edges[min(a, b), max(a, b)] += 1 if a < b else -1
    outline = made.coordinates[[edge for edge, count in edges.items() if count]].mean(axis=1)
    assert np.isclose(outline * (SIZE - outline), 0).any(axis=1).all()


@pytest.mark.parametrize("mirror", [1, -1])
@pytest.mark.parametrize("cell_type", SOLIDS)
def test_a_skin_looks_outwards_and_keeps_its_nodes(client, cell_type, mirror):
    nodes, cells = arrays(cell_type)
    with warned():
        mesh = client.mesh_from_numpy(nodes * SIZE * [mirror, 1, 1], {cell_type: cells})
    skin = client.extract_skin(nodal(client, mesh, TEMP=quadratic))
    assert_values(skin, quadratic)
    assert measures(skin)[0] == pytest.approx(2 * SIZE @ np.roll(SIZE, 1), rel=1e-12)
    made = skin.mesh_to_numpy()
    assert len(open_edges(made)) == 0
    volume = (vector_areas(made) * made.coordinates[[ring[0] for ring in rings(made)]]).sum() / 3
    assert volume == pytest.approx(SIZE.prod())
    assert len(made.coordinates) == np.isclose(nodes * (1 - nodes), 0).any(axis=1).sum()


def test_a_result_is_carried_with_its_steps_groups_and_fields_on_cells(client):
    mesh = meshes.box(client, 2, 2, 1)
    field, model = nodal(client, mesh), meshes.model(client, mesh)
    free = nodal(client, mesh, "FREE_R", V=linear)
    fields = {
        "TEMP": field,
        "POINTS": client.convert_field(free, target={"location": "gauss_points", "model": model}),
        "RANK": client.from_numpy(
            {"R": [0, 1, 2, 3]}, mesh=mesh, location="cells", quantity="FREE_I"
        ),
        "ELSEWHERE": client.from_numpy({"E": [1.0]}, mesh=mesh, ids=[3], location="cells"),
    }
    rows = [{"field_name": name, "field": own, "instants": [0, 1]} for name, own in fields.items()]
    result = client.assign_result("generic", assignments=rows)
    with warned() as codes:
        cut = client.cut_by_plane(
            result, origin=[0, 0.2, 0], normal=[0, 1, 0], steps={"instants": 1}
        )
    assert "ELSEWHERE" in codes["FIELDS_SKIPPED"]
    assert (cut.step_count, cut.field_names) == (1, ["POINTS", "RANK", "TEMP"])
    assert_values(cut.field("POINTS", instant=1), linear)
    groups, ranks = cut.mesh_to_numpy().cell_groups, cut.to_numpy("RANK")["R"]
    assert (ranks[groups["LEFT"]].tolist(), ranks[groups["RIGHT"]].tolist()) == ([0, 0], [1, 1])
    left = client.extract_skin(mesh, region="LEFT")
    assert (left.cell_count, len(left.to_numpy().node_groups["X0"])) == (10, 6)

    steps = history(client, "TEMP", {0: field, 1: 2 * field}, "thermal")
    moving = client.extract_isosurface(steps, value=6, step={"instant": 1})
    np.testing.assert_allclose(linear(moving.mesh_to_numpy().coordinates), 3)
    fixed = client.extract_isosurface(steps, value=3, level_field=fields["POINTS"])
    assert (moving.step_count, fixed.step_count) == (1, 2)
    np.testing.assert_allclose(fixed.to_numpy(instant=1).values, 6)


def test_shells_give_lines_with_their_layers_and_beams_give_points(client):
    nodes = [[0, 0, 0], [2, 0, 0], [2, 1, 1], [0, 1, 1], [0, 3, 0], [1, 3, 0], [2, 3, 0]]
    mesh = client.mesh_from_numpy(
        nodes, [("SEG2", [[0, 1], [4, 5], [5, 6]]), ("QUAD4", [range(4)])]
    )
    for x in (0.5, 1, 2):
        made = client.cut_by_plane(mesh, origin=[x, 0, 0], normal=[1, 0, 0]).to_numpy()
        assert list(made.cell_types) == ["POI1", "SEG2"]
        assert sorted(made.coordinates.tolist()) == [[x, 0, 0], [x, 1, 1], [x, 3, 0]]
    values = np.multiply.outer([[0.0, 2, 2, 0]], [-1, 0.5, 1])
    layered = client.from_numpy({"S": values}, mesh=mesh, ids=[3], location="cell_nodes")
    cut = client.cut_by_plane(layered, origin=[0.5, 0, 0], normal=[1, 0, 0])
    np.testing.assert_allclose(cut.to_numpy()["S"], [-0.5, 0.25, 0.5] * 2)


def test_a_node_that_lacks_a_value_spoils_only_what_it_weighs_on(client):
    mesh = meshes.box(client, 2)
    held = np.flatnonzero(mesh.to_numpy().coordinates[:, 0] < 0.6)
    values = {"T": np.full(len(held), 2 + 1j)}
    cut = client.cut_by_plane(
        client.from_numpy(values, mesh=mesh, ids=held), origin=[0, 0.3, 0], normal=[0, 1, 0]
    )
    found = cut.to_numpy()
    assert sorted(cut.mesh_to_numpy().coordinates[found.ids, 0]) == [0, 0, 0.5, 0.5]
    np.testing.assert_allclose(found["T"], 2 + 1j)


def test_what_cuts_nothing_is_refused_with_the_extent(client):
    mesh = meshes.box(client)
    field = nodal(client, mesh)
    with refused("FAILED_PRECONDITION", "cuts nothing: the region lies from -3 to -2"):
        client.cut_by_plane(field, origin=[3, 0, 0], normal=[1, 0, 0])
    with refused("FAILED_PRECONDITION", "cuts nothing"):
        client.cut_by_plane(field, normal=[1, 1, 0])
    with refused("FAILED_PRECONDITION", "TEMP has no isosurface at 99: .* from -3 to 12"):
        client.extract_isosurface(field, value=99)
    flat = meshes.rectangle(client)
    calls = {
        "cuts nothing": lambda: client.cut_by_plane(flat, normal=[0, 0, 1]),
        "needs a normal": lambda: client.cut_by_plane(field),
        "no direction": lambda: client.cut_by_plane(field, normal=[0, 0, 0]),
        "needs a value": lambda: client.extract_isosurface(field),
        "for a result": lambda: client.extract_skin(field, field_names="TEMP"),
        "another mesh": lambda: client.extract_isosurface(flat, value=1, level_field=field),
    }
    for words, call in calls.items():
        with warned(), pytest.raises(fieldwright.Error, match=words):
            call()


def test_a_skin_is_whole_whatever_the_numbers_of_its_nodes(client):
    # With these numbers, plain sums of the corners' hashes cancel over the faces at the apex.
    apex, a, b, c, d = [934, 887, 253, 72, 775]
    nodes = np.zeros((1000, 3))
    nodes[[apex, a, b, c, d]] = [[0, 0, 1], [1, 0, 0], [0, 1, 0], [-1, 0, 0], [0, -1, 0]]
    mesh = client.mesh_from_numpy(nodes, {"TETRA4": [[a, b, c, apex], [a, c, d, apex]]})
    skin = client.extract_skin(nodal(client, mesh))
    assert measures(skin)[0] == pytest.approx(2 + 2 * 3**0.5, rel=1e-12)
