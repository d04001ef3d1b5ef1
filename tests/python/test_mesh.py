"""Mesh operations through the API. The conformance cases hold code_aster's numbers."""

import math

import numpy
import pytest

import fieldwright
import meshes

ORDERS = {"SEG2": 3, "TRIA3": 6, "QUAD4": 8, "TETRA4": 10, "PYRAM5": 13, "PENTA6": 15, "HEXA8": 20}


def line(client, points, cell_type, cells):
    return client.mesh_from_numpy([(x, y, 0) for x, y in points], {cell_type: cells})


@pytest.mark.parametrize(("linear", "nodes"), ORDERS.items())
def test_a_reference_cell_made_quadratic_is_the_quadratic_reference_cell(client, linear, nodes):
    made = client.change_cell_order(meshes.reference(client, linear), change="quadratic")
    expected = meshes.reference(client, linear[:-1] + str(nodes)).to_numpy()
    assert list(made.to_numpy().cell_types) == list(expected.cell_types)
    assert made.to_numpy().coordinates.tolist() == expected.coordinates.tolist()


def test_a_box_of_hexa27_is_the_finer_lattice_and_comes_back(client):
    box = meshes.box(client, 4, 2, 8)
    full = client.change_cell_order(
        client.change_cell_order(box, change="quadratic"), change="hexa27"
    )
    lattice = meshes.box(client, 8, 4, 16).to_numpy().coordinates
    assert sorted(full.to_numpy().coordinates.tolist()) == sorted(lattice.tolist())
    back = client.change_cell_order(full, change="linear")
    assert back.to_numpy().connectivity.tolist() == box.to_numpy().connectivity.tolist()
    assert len({box.mesh_id, full.mesh_id, back.mesh_id}) == 3


def test_hexahedra_after_prisms_warn_of_a_doubled_node(client):
    points = [*meshes.reference_nodes("HEXA8"), (2, 0, -1), (2, 0, 1)]
    mesh = client.mesh_from_numpy(points, {"HEXA8": [range(8)], "PENTA6": [[1, 8, 2, 5, 9, 6]]})
    mesh = client.change_cell_order(mesh, change="quadratic")
    mesh = client.change_cell_order(mesh, change="penta18")
    with pytest.warns(fieldwright.FieldwrightWarning, match="second centre node"):
        client.change_cell_order(mesh, change="hexa27")


def test_half_turns_keep_a_plane_mesh_plane(client):
    plate = meshes.rectangle(client, 2, 2)
    turn = {"point": (0, 0, 0), "direction": (1, 0, 0), "angle": 180}
    turned = client.modify_mesh(plate, rotations=turn)
    assert (turned.dimension, turned.mesh_id) == (2, plate.mesh_id)
    assert (turned.to_numpy().coordinates == plate.to_numpy().coordinates * (1, -1, 1)).all()


def test_a_mirror_warns_of_inverted_solids(client):
    mirror = {"point": (0, 0), "first_axis": (0, 1)}
    with pytest.warns(fieldwright.FieldwrightWarning, match="inside out"):
        client.modify_mesh(meshes.box(client, 1, 1, 1), mirrors=mirror)


def test_distances_follow_a_wide_arc_and_stay_with_their_nodes(client):
    angles = [0, 1, 4, 4.5, 5]
    points = [(2 * math.cos(angle), 2 * math.sin(angle)) for angle in angles]
    mesh = line(client, points, "SEG3", [[0, 2, 1], [4, 2, 3]])
    mesh = client.modify_mesh(mesh, abscissa={"origin": {"nodes": 0}})
    found = client.extract_abscissa(mesh).to_numpy().values
    assert found == pytest.approx(numpy.array([[0, 8, 2], [10, 8, 9]]))
    found = client.extract_abscissa(client.modify_mesh(mesh, lines={})).to_numpy().values
    assert found == pytest.approx(numpy.array([[0, 8, 2], [8, 10, 9]]))


def test_a_seg4_that_is_turned_over_keeps_its_shape(client):
    mesh = line(client, [(0, 0), (1, 0), (2, 0), (3, 0)], "SEG4", [[0, 3, 1, 2]])
    turned = client.modify_mesh(mesh, lines={"direction": (-1, 0), "node": {"nodes": 0}})
    assert turned.to_numpy().connectivity.tolist() == [3, 0, 2, 1]


def test_a_twisted_strip_warns(client):
    points = numpy.random.default_rng(0).random((6, 3))
    strip = client.mesh_from_numpy(points, {"QUAD4": [[0, 1, 3, 2], [2, 3, 5, 4], [4, 5, 0, 1]]})
    with pytest.warns(fieldwright.FieldwrightWarning, match="cannot agree"):
        client.modify_mesh(strip, shells={})


def test_a_refused_request_leaves_no_group(client):
    mesh = meshes.box(client, 2, 1, 1).save("part")
    rows = [{"name": "A", "region": "LEFT"}, {"name": "B", "region": "RIHGT"}]
    with pytest.raises(fieldwright.Error, match='cell group 2: .*Did you mean "RIGHT"'):
        client.define_groups(mesh, cell_groups=rows, name="part")
    assert "A" not in client.get("part").to_numpy().cell_groups


@pytest.mark.parametrize(
    ("rpc", "fields", "message"),
    [
        ("modify_mesh", {}, "changes nothing"),
        ("modify_mesh", {"scale": 0}, "one place"),
        ("modify_mesh", {"translation": (1e308, 0), "scale": 10}, "X of node"),
        ("modify_mesh", {"translation": [1]}, "2 or 3 coordinates"),
        ("modify_mesh", {"rotations": {"point": (0, 0, 0)}}, "rotation 1: give either"),
        ("modify_mesh", {"rotations": {"point": (0, 0, 0), "direction": (0, 0)}}, "no direction"),
        ("modify_mesh", {"basis": {"x": (1, 0, 0), "y": (1, 1, 0)}}, "not 90"),
        ("modify_mesh", {"skins": {}}, "only faces"),
        ("modify_mesh", {"quarter_points": {"nodes": 0}}, "no edge with a middle node"),
        ("modify_mesh", {"abscissa": {"origin": {"nodes": 0}}}, "only segments"),
        ("define_groups", {"cell_groups": {"name": "A"}}, "which cells"),
        ("define_groups", {"cell_groups": {"region": "ALL"}}, "needs a name"),
        ("define_groups", {"cell_groups": {"name": "A", "difference": {}}}, "at least one"),
        ("define_groups", {"node_groups": {"name": "A", "near": {}}}, "needs a shape"),
        ("define_groups", {"node_groups": {"slice": {"group": "X0", "first": 0}}}, "1 to 4"),
        ("change_cell_order", {}, "change is required"),
        ("add_inner_nodes", {"additions": {"cell_type": "HEXA27"}}, "QUAD9, TRIA7 or SEG4"),
        ("duplicate_cells", {"additions": {"group": "ALL"}}, "already has"),
        ("add_point_cells", {}, "at least one"),
        ("extract_abscissa", {}, "has been measured"),
    ],
)
def test_bad_requests_are_refused(client, rpc, fields, message):
    with pytest.raises(fieldwright.Error, match=message):
        getattr(client, rpc)(meshes.box(client, 2, 1, 1), **fields)


def test_point_cells_take_the_distance_of_their_node_on_the_line(client):
    nodes = numpy.array([[0.0, 0], [1, 0], [3, 0], [9, 9]])
    mesh = client.mesh_from_numpy(nodes, [("POI1", [[2], [3], [1]]), ("SEG2", [[0, 1], [2, 1]])])
    with pytest.warns(fieldwright.FieldwrightWarning, match="not on the line.*: M2$"):
        measured = client.modify_mesh(mesh, abscissa={"origin": {"nodes": [0]}})
    found = client.extract_abscissa(measured).to_numpy()
    assert (found.ids.tolist(), found["ABSC1"].tolist()) == ([0, 2, 3, 4], [3, 1, 0, 3])
