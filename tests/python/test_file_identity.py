"""Nodes and cells keep the numbers and names of their file."""

import pytest

import outside
from file_samples import warned, with_medcoupling

# Each node's tag is 10 + x + 10 y. Gmsh lists a point last, and MED first.
PLATE = b"""$MeshFormat
2.2 0 8
$EndMeshFormat
$Nodes
6
20 0 1 0
11 1 0 0
10 0 0 0
21 1 1 0
12 2 0 0
22 2 1 0
$EndNodes
$Elements
3
3 3 2 1 1 10 11 21 20
1 3 2 1 1 11 12 22 21
2 15 2 0 1 22
$EndElements
"""
MAIL = b"""COOR_2D
LEFT 0. 0.
N1 1. 0.
TOP 0. 1.
FINSF
TRIA3
PLATE LEFT N1 TOP
FINSF
FIN
"""


def chosen(client, mesh, **region):
    target = {"location": "nodes", "quantity": "TEMP_R", "mesh": mesh}
    ones = {"components": "TEMP", "values": 1, "region": region}
    ids = client.assign_field(target, assignments=ones).to_numpy().ids
    return sorted(mesh.to_numpy().coordinates[ids, :2].tolist())


@pytest.mark.parametrize("ending", [None, "med", "vtu", "mail"])
def test_a_region_finds_the_files_numbers(client, tmp_path, ending):
    mesh = client.import_mesh(PLATE)
    if ending:
        mesh = client.import_mesh(*mesh.export(tmp_path / f"a.{ending}"))
    assert chosen(client, mesh, node_names="N21") == [[1, 1]]
    with warned() as found:
        assert chosen(client, mesh, cell_names="M1") == [[1, 0], [1, 1], [2, 0], [2, 1]]
    assert ("NAME_TAKEN_FROM_FILE" in found) == (ending != "mail")


@pytest.mark.parametrize("ending", ["med", "vtu"])
def test_names_come_back(client, tmp_path, ending):
    mesh = client.import_mesh(*client.import_mesh(MAIL).export(tmp_path / f"a.{ending}"))
    arrays = mesh.to_numpy()
    assert (list(arrays.node_names), list(arrays.cell_names)) == (["LEFT", "N1", "TOP"], ["PLATE"])
    with warned() as found:
        assert chosen(client, mesh, node_names="N1") == [[1, 0]]
    assert set(found) == {"NAME_TAKEN_FROM_FILE"}


def test_by_rank_leaves_the_numbers_out(client):
    assert chosen(client, client.import_mesh(PLATE, by_rank=True), node_names="N1") == [[0, 1]]


def test_a_table_finds_them_and_reads_back(client):
    mesh = client.import_mesh(PLATE)
    target = {"location": "nodes", "quantity": "TEMP_R", "mesh": mesh}
    table = client.import_table(b"NOEUD,TEMP\nN12,7\nN20,8\n", format="csv")
    field = client.table_to_field(table, target=target)
    for mesh_names in (False, True):
        again = client.table_to_field(
            client.field_to_table(field, mesh_names=mesh_names), target=target
        )
        arrays = again.to_numpy()
        assert (arrays.ids.tolist(), arrays["TEMP"].tolist()) == ([0, 4], [8, 7])


def test_a_download_tells_how_it_takes_a_name(client):
    field = client.from_numpy({"A": [1.0, 2, 3]}, mesh=client.import_mesh(PLATE), location="cells")
    region = {"cell_names": "M1"}
    for download in (
        lambda: field.to_numpy(region=region),
        lambda: client.read_field(field, region=region),
        lambda: list(client.download_surface(field, region=region)),
    ):
        with warned() as found:
            download()
        assert set(found) == {"NAME_TAKEN_FROM_FILE"}


def test_a_column_that_is_taken_as_the_files_numbers_says_so(client):
    mesh = client.import_mesh(PLATE.replace(b"11 ", b"1 "))
    table = client.import_table(b"NOEUD,TEMP\n1,7\n20,8\n", format="csv")
    with warned() as found:
        field = client.table_to_field(
            table, target={"location": "nodes", "quantity": "TEMP_R", "mesh": mesh}
        )
    assert (field.to_numpy().ids.tolist(), set(found)) == ([0, 1], {"NAME_TAKEN_FROM_FILE"})


def test_they_outlast_a_change_of_order(client):
    quadratic = client.change_cell_order(client.import_mesh(PLATE), change="quadratic")
    assert chosen(client, quadratic, node_names=["N12", "N23"]) == [[0.5, 0], [2, 0]]
    linear = client.change_cell_order(quadratic, change="linear")
    assert chosen(client, linear, node_names="N12") == [[2, 0]]


def test_vtk_finds_them_as_global_ids(client):
    outside.module("pyvista")
    grid = client.import_mesh(PLATE).to_pyvista()
    ids = grid.GetPointData().GetGlobalIds()
    assert [ids.GetTuple1(at) for at in range(6)] == [10 + x + 10 * y for x, y, _ in grid.points]
    assert chosen(client, client.from_pyvista(grid), node_names="N21") == [[1, 1]]


def test_medcoupling_finds_them(client, tmp_path):
    script = """
numbered, named = (mc.MEDFileUMesh.New(path) for path in arguments)
answer = [numbered.getNumberFieldAtLevel(level).getValues() for level in (1, 0, -2)]
answer.append([name.strip() for name in named.getNameFieldAtLevel(1).toStrList()])
"""
    paths = [
        client.import_mesh(text).export(tmp_path / f"{len(text)}.med")[0] for text in (PLATE, MAIL)
    ]
    assert with_medcoupling(script, *paths) == [
        [20, 11, 10, 21, 12, 22],
        [3, 1],
        [2],
        ["LEFT", "N1", "TOP"],
    ]


def test_they_outlast_a_restart(start_server, tmp_path):
    server = start_server("--data", tmp_path / "data")
    client = server.connect()
    client.import_mesh(PLATE, name="numbered")
    client.import_mesh(*client.import_mesh(MAIL).export(tmp_path / "a.med"), name="named")
    server.kill()
    client = start_server("--data", tmp_path / "data").connect()
    assert chosen(client, client.get("numbered"), node_names="N21") == [[1, 1]]
    with warned() as found:
        assert chosen(client, client.get("named"), node_names="N1") == [[1, 0]]
    assert set(found) == {"NAME_TAKEN_FROM_FILE"}
