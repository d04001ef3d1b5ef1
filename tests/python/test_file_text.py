"""The `.mail` and Gmsh readers, and what an import reports of a mesh."""

import numpy as np
import pytest

import meshes
import outside
from file_samples import SAMPLES, facts, refused, warned, zoo

pytestmark = pytest.mark.filterwarnings("ignore::fieldwright.FieldwrightWarning")

PLATE = (SAMPLES / "plate.mail").read_text(encoding="utf-8")
QUAD, TRIA = ("QUAD4", 0, 1, 2, 3), ("TRIA3", 1, 4, 2)
POINTS = [[0, 0, 0], [1.5, 0, 0], [1.5, 1.25, 0], [0, 1.25, 0], [2.5, 0.5, 0]]
SAVED = {
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "Latin-1": lambda text: text.encode("latin-1"),
    "tabs": lambda text: text.replace(" 0", "\t0").encode(),
    "empty rows": lambda text: text.replace("\n", "\n\n").encode(),
    "D exponents": lambda text: text.replace("1.25", "12.5D-1").encode(),
    "no last newline": lambda text: text.rstrip().encode(),
}


@pytest.mark.parametrize("save", SAVED.values(), ids=SAVED)
@pytest.mark.parametrize(
    ("name", "cell_groups", "node_groups"),
    [
        ("plate.mail", {"PLATE": [QUAD, TRIA]}, {"LEFT": [0, 3]}),
        ("plate_1.msh", {"GM5": [QUAD, TRIA], "GM6": [TRIA]}, {}),
        ("plate_22.msh", {"côté plat": [QUAD, TRIA], "GM6": [TRIA]}, {}),
        ("plate_41.msh", {"côté plat": [QUAD, TRIA], "GM6": [TRIA]}, {}),
        ("plate.vtu", {}, {}),
    ],
)
def test_a_file_reads_the_same_however_it_is_saved(client, save, name, cell_groups, node_groups):
    mesh = client.import_mesh(save((SAMPLES / name).read_text(encoding="utf-8")))
    assert list(facts(mesh).values()) == [POINTS, [QUAD, TRIA], cell_groups, node_groups]


def test_mail_keeps_names_and_takes_small_letters(client):
    assert client.import_mesh(PLATE.encode()).to_numpy().node_names == list("ABCDE")
    assert facts(client.import_mesh(PLATE.lower().encode()))["node groups"] == {"left": [0, 3]}
    named_fin = PLATE.replace("LEFT A D", "fin\n A D")
    assert facts(client.import_mesh(named_fin.encode()))["node groups"] == {"fin": [0, 3]}


@pytest.mark.parametrize(
    ("old", "new", "match"),
    [
        ("B 1.5 0.", "B 1,5 0.", "line 7: .*a comma separates"),
        ("B 1.5 0.", "B 1.5", 'line 7: node "B" has 1 of its 2 coordinates'),
        ("B 1.5 0.", "B 1.5 nan", "line 7: .*not a finite number"),
        ("B 1.5 0.", "2 1.5 0.", "line 7: .*is a number"),
        ("  B 1.5", "  A 1.5", 'node "A" is defined twice'),
        ("T B E C", "Q B E C", 'cell "Q" is defined twice'),
        ("T B E C", "T B Z C", 'line 16: .*"Z", which is not a node'),
        ("T B E C", "T B E C A", "does not end after 3 nodes"),
        ("  Q T\n", "  Q t\n", '"t", which is not a cell'),
        ("GROUP_NO\n  LEFT A D", "GROUP_MA\n  PLATE Q", '"PLATE" is defined twice'),
        ("TRIA3", "TRIA4", "line 15: .*Did you mean"),
        ("A D\nFINSF\nFIN\n", "A", "cut off"),
    ],
)
def test_a_wrong_mail_file_is_refused_with_its_place(client, old, new, match):
    assert old in PLATE
    with refused("BAD_FILE", match):
        client.import_mesh(PLATE.replace(old, new).encode())


def test_what_mail_leaves_out_is_said(client):
    text = PLATE.replace("B 1.5 0.", "B 1.5" + " " * 70 + "0.25").replace("LEFT A D", "LEFT")
    with warned() as found:
        mesh = client.import_mesh(text.replace("\nFIN\n", "\n").encode())
    assert set(found) == {"LINE_CUT", "EMPTY_GROUP", "NO_END_MARK"}
    assert mesh.to_numpy().coordinates[1, 1] == 0.2


@pytest.mark.parametrize("irregular", [False, True])
def test_a_long_block_with_records_over_several_lines_is_read_whole(client, irregular):
    nodes, cells = meshes.grid(30, 30, 20)
    breaks = np.random.default_rng(1).choice([" ", "\n "], cells.shape)
    breaks = (
        breaks if irregular else np.broadcast_to([" "] * 4 + ["\n    "] + [" "] * 3, cells.shape)
    )
    lines = ["COOR_3D", *(f" N{at} {x} {y} {z}" for at, (x, y, z) in enumerate(nodes.tolist()))]
    lines += ["FINSF", "HEXA8"]
    for at, row in enumerate(cells):
        lines.append(f" M{at}" + "".join(map("{}N{}".format, breaks[at], row)))
    read = client.import_mesh("\n".join([*lines, "FIN"]).encode()).to_numpy()
    assert np.array_equal(read.coordinates, nodes)
    assert np.array_equal(read.connectivity, cells.ravel())


@pytest.mark.parametrize(
    ("old", "new", "reason", "match"),
    [
        ("2.2 0 8", "4 0 8", "UNSUPPORTED", "format 4:"),
        ("1 3 2 5 1", "1 36 2 5 1", "UNSUPPORTED", "line 19 .*type 36"),
        ("$Nodes\n6", "$Nodes\n7", "BAD_FILE", "holds less than it announces"),
        ("$Nodes\n6", "$Nodes\n5", "BAD_FILE", "beyond what it announces"),
        ("$Nodes\n6", "$Nodes\n99999999999", "BAD_FILE", "99999999999 items are announced"),
        ("99 7 7 7", "4 7 7 7", "BAD_FILE", "node 4 is defined twice"),
        ("4 1.5 0 0", "4 1,5 0 0", "BAD_FILE", 'line 11 .*"1,5" is not a number'),
        ("10 4 7 3", "10 4 7 8", "BAD_FILE", "element 1 has node 8"),
        ("3 4 5 6", "3 4 5 7", "BAD_FILE", "two values"),
    ],
)
def test_a_wrong_gmsh_file_is_refused(client, old, new, reason, match):
    text = (SAMPLES / "plate_22.msh").read_text(encoding="utf-8")
    assert old in text
    with refused(reason, match):
        client.import_result(text.replace(old, new).encode())


def test_gmsh_views_become_a_result(client):
    result = client.import_result(SAMPLES / "plate_22.msh")
    heat = result.to_numpy("heat", instant=0.5)
    assert (heat.ids.tolist(), heat["X1"].tolist()) == ([0, 4], [10, 50])
    assert result.to_numpy("heat", instant=1.5)["X1"].tolist() == [21]
    assert result.to_numpy("flux", index=0).values.tolist() == [[4, 5, 6], [1, 2, 3]]
    jump = result.to_numpy("jump", index=0)
    assert (jump.ids.tolist(), jump["X1"].tolist()) == ([0, 0, 0], [7, 8, 9])


@pytest.mark.parametrize("partitions", [0, 2])
@pytest.mark.parametrize(("version", "binary"), [(2.2, 0), (2.2, 1), (4.1, 0), (4.1, 1)])
def test_what_gmsh_writes_lands_on_the_right_nodes(client, tmp_path, version, binary, partitions):
    gmsh, path = outside.module("gmsh"), str(tmp_path / "box.msh")
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    try:
        settings = {
            "MshFileVersion": version,
            "Binary": binary,
            "MeshSizeMin": 1,
            "ElementOrder": 2,
        }
        for key, value in settings.items():
            gmsh.option.setNumber(f"Mesh.{key}", value)
        gmsh.option.setNumber("General.Terminal", 0)
        gmsh.model.occ.addBox(0, 0, 0, 1, 2, 3)
        gmsh.model.occ.synchronize()
        gmsh.model.addPhysicalGroup(3, [1], name="BOX")
        gmsh.model.mesh.generate(3)
        gmsh.model.mesh.partition(partitions)
        cells, nodes = gmsh.model.mesh.getElementsByType(11)
        heights = [gmsh.model.mesh.getNode(node)[0][2] for node in nodes]
        view = gmsh.view.add("height")
        gmsh.view.addHomogeneousModelData(view, 0, "", "ElementNodeData", cells, heights, 0.0, 1)
        gmsh.view.write(view, path)
    finally:
        gmsh.finalize()
    result = client.import_result(path)
    mesh, height = result.mesh_to_numpy(), result.to_numpy("height", index=0)
    assert len(mesh.cell_groups["BOX"]) == len(cells)
    nodes = np.concatenate([mesh.cell(cell) for cell in height.ids[::10]])
    np.testing.assert_allclose(height["X1"], mesh.coordinates[nodes, 2], atol=1e-14)


def reported(client, mesh, path):
    mesh.export(path)
    with warned() as found:
        client.import_mesh(path)
    return found


def test_sound_cells_of_every_type_give_no_warning(client, tmp_path):
    assert reported(client, zoo(client), tmp_path / "zoo.mail") == {}


@pytest.mark.parametrize("cell_type", meshes.CELL_TYPES[10:])
def test_inverted_and_flat_solids_are_reported(client, tmp_path, cell_type):
    nodes = meshes.reference_nodes(cell_type)
    cells = {cell_type: np.arange(3 * len(nodes)).reshape(3, -1)}
    nodes = np.vstack([nodes, nodes * [1, 1, -1], nodes * [1, 1, 0], [[9, 9, 9]]])
    found = reported(client, client.mesh_from_numpy(nodes, cells), tmp_path / "bad.med")
    assert "1 of 3 cells (M2)" in found["INVERTED_CELLS"]
    assert "1 of 3 cells (M3)" in found["FLAT_CELLS"]
    assert f"(N{len(nodes)})" in found["ORPHAN_NODES"]


def test_swapped_mid_side_nodes_and_turned_faces_are_reported(client, tmp_path):
    swapped = {"TETRA10": [[0, 1, 2, 3, 4, 5, 6, 8, 7, 9]]}
    mesh = client.mesh_from_numpy(meshes.reference_nodes("TETRA10"), swapped)
    assert set(reported(client, mesh, tmp_path / "a.mail")) == {"MISPLACED_NODES"}
    nodes, cells = meshes.grid(4, 1)
    cells[1], cells[2] = cells[1, ::-1].copy(), cells[2, [0, 1, 3, 2]]
    found = reported(client, client.mesh_from_numpy(nodes, {"QUAD4": cells}), tmp_path / "b.mail")
    assert "(M2, M3)" in found["INVERTED_CELLS"]


def test_names_that_spell_one_number_differently_are_different(client):
    names = ["N1", "N01", "N1A", "NN1", "n1", "N", "N9999999", "N11", "N1_", "N:"]
    lines = ["COOR_2D", *(f"{name} {at}. 0." for at, name in enumerate(names)), "FINSF", "POI1"]
    lines += [f"M{at} {name}" for at, name in enumerate(reversed(names))]
    read = client.import_mesh("\n".join([*lines, "FIN"]).encode()).to_numpy()
    assert (read.node_names, read.connectivity.tolist()) == (names, list(range(9, -1, -1)))
