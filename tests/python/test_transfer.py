"""Fields moved between meshes, profiles spread around an axis, and temperatures in layers."""

import csv
import math
import shutil

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import fieldwright
import meshes
from command_line import output
from servers import ROOT


def result_of(client, kind, instants=1.0, **fields):
    rows = [{"field_name": name, "field": f, "instants": instants} for name, f in fields.items()]
    return client.assign_result(kind=kind, assignments=rows)


def state(client, nodes, cells, stress, **groups):
    """A result whose DX is each node's X + 10 Y + 100 Z."""
    mesh = client.mesh_from_numpy(nodes, {"HEXA8": cells}, cell_groups=groups)
    moved = client.from_numpy({"DX": nodes @ [1, 10, 100]}, mesh=mesh, quantity="DEPL_R")
    on_points = {"location": "gauss_points", "quantity": "SIEF_R", "fill_with_zero": True}
    stressed = client.from_numpy({"SIXX": stress}, model=meshes.model(client, mesh), **on_points)
    return result_of(client, "nonlinear", DEPL=moved, SIEF_ELGA=stressed)


@pytest.mark.parametrize("precision", [1e-9, 1e-3, 5.0])
def test_every_cell_finds_its_twin_whatever_the_numbering(client, precision):
    draw, shift = np.random.default_rng(2), np.array([10.3, -7.1, 0.4])
    nodes, cells = meshes.grid(7, 6, 5)
    nodes = nodes + draw.uniform(-0.03, 0.03, nodes.shape)
    stress = draw.normal(size=(len(cells), 8))
    source = state(client, nodes, cells, stress, OLD=np.arange(150))
    node_order, cell_order = draw.permutation(len(nodes)), draw.permutation(len(cells))
    twins = np.argsort(node_order)[cells[cell_order]]
    noise = min(precision, 1e-3) * draw.uniform(-0.99, 0.99, nodes.shape)
    new_nodes, moved = nodes[node_order] + shift + noise, cell_order < 150
    target = state(client, new_nodes, twins, -np.ones_like(stress), NEW=np.flatnonzero(moved))

    move = {"source_group": "OLD", "target_group": "NEW", "translation": shift.tolist()}
    done = client.permute_fields(
        source,
        target=target,
        moves=move | {"precision": precision},
        field_names=["DEPL", "SIEF_ELGA"],
    )
    expected = np.where(moved[:, None], stress[cell_order], -1)
    assert_array_equal(done.to_numpy("SIEF_ELGA")["SIXX"], expected.ravel())
    reached = np.isin(np.arange(len(nodes)), twins[moved])
    expected = np.where(reached[:, None], nodes[node_order], new_nodes) @ [1, 10, 100]
    assert_allclose(done.to_numpy("DEPL")["DX"], expected, rtol=1e-14)


def test_groups_that_do_not_match_are_refused_with_the_first_cell(client):
    nodes, cells = meshes.grid(3, 1, 1)
    turned = cells.copy()
    turned[1] = cells[1][[1, 2, 3, 0, 5, 6, 7, 4]]
    source, target = (
        state(client, nodes, c, np.ones((3, 8)), ALL=[0, 1, 2]) for c in (cells, turned)
    )
    move = {"source_group": "ALL", "target_group": "ALL", "translation": [0, 0, 0]}
    with pytest.raises(fieldwright.Error, match=r'move 1: cell M2 \(HEXA8\) of "ALL" has no twin'):
        client.permute_fields(source, target=target, moves=move, field_names="DEPL", name="made")
    with pytest.raises(fieldwright.NotFoundError):
        client.get("made")


PROFILE = {"INST": [0, 0, 5, 5], "COOR_X": [0, 2.0, 0, 1.2], "TEMP": [20, 40, 100, 220]}


def test_a_profile_is_a_function_of_the_distance_to_the_axis(client):
    mesh = meshes.box(client, 40, 30, 20)
    table, axis = client.table_from_dict(PROFILE), np.array([1.0, 2, 2])
    result = client.revolve_profile(mesh, table=table, axis=axis.tolist())
    radius = np.linalg.norm(np.cross(mesh.to_numpy().coordinates, axis / 3), axis=1)
    assert_allclose(result.to_numpy(instant=0)["TEMP"], 20 + 10 * radius, rtol=1e-13)
    assert_allclose(result.to_numpy(instant=5)["TEMP"], 100 + 100 * radius, rtol=1e-13)


@pytest.mark.parametrize(
    ("change", "columns", "message"),
    [
        ({}, {}, r"instant 5: node N6 is at radius 1.414.* outside the table's 0 to 1.2.*DROITE"),
        ({"wall_start": [0.5, 0, 0]}, {}, r"instant 0: node N1 .* COOR_X = -0.5.*GAUCHE"),
        ({"axis": [0, 0, 0]}, {}, "no direction"),
        ({"axis": [0, 1]}, {}, "needs 3 values"),
        ({"instants": [0, 0]}, {}, "given twice"),
        ({"instants": 3}, {}, "no instant 3. The nearest are 0, 5"),
        ({}, {"TEMP": [1, None, 3, 4]}, "row 2 of the table has no TEMP"),
        ({}, {"COOR_X": [0, 0, 0, 9]}, "instant 0: COOR_X"),
    ],
)
def test_a_bad_profile_is_refused(client, change, columns, message):
    request = {
        "table": client.table_from_dict(PROFILE | columns),
        "axis": [0, 0, 1],
        "name": "made",
    }
    with pytest.raises(fieldwright.Error, match=message):
        client.revolve_profile(meshes.box(client), **request | change)
    with pytest.raises(fieldwright.NotFoundError):
        client.get("made")


@pytest.fixture
def shell(client):
    mesh = meshes.rectangle(client)
    sections = [{"thickness": 0.4, "layers": 2, "offset": 1}, {"region": "RIGHT", "thickness": 0.1}]
    return mesh, client.define_characteristics(meshes.model(client, mesh, "DKT"), shells=sections)


def in_layers(client, shell, expression, parameters, region=None):
    law = client.create_formula(expression, parameters=parameters)
    target = {"location": "regions", "quantity": "TEMP_F", "mesh": shell[0]}
    laws = client.assign_field(
        target, assignments={"components": "TEMP", "functions": law, "region": region}
    )
    return client.compute_layer_temperatures(laws, characteristics=shell[1], instants=2)


def test_a_function_may_read_only_some_of_its_variables(client, shell):
    heights = [0.8, 0.9, 1, 1, 1.1, 1.2, -0.05, 0, 0.05]
    assert_allclose(in_layers(client, shell, "Z", "Z").to_numpy()["TEMP"], heights, atol=1e-15)
    assert_array_equal(in_layers(client, shell, "INST", "INST").to_numpy()["TEMP"], [2] * 9)


def test_layers_follow_the_mesh_when_it_moves(client, shell):
    client.modify_mesh(shell[0], translation=[0, 0, 5], name=shell[0].name)
    mesh = client.get(shell[0].name)
    assert_allclose(in_layers(client, (mesh, shell[1]), "Z", "Z").to_numpy()["TEMP"][-2], 5)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("EPAIS + X", ["EPAIS", "X"]), "either EPAIS, or EXCENT, or X, Y and Z"),
        (("EPAIS", "EPAIS", "LEFT"), "no TEMP on 1 cells of the shells: M2"),
        (("1 / EPAIS", "EPAIS"), "instant 2: TEMP at cell M1, sub-point 3"),
    ],
)
def test_bad_functions_in_layers_are_refused(client, shell, arguments, message):
    with pytest.raises(fieldwright.Error, match=message):
        in_layers(client, shell, *arguments)


def test_a_node_without_a_middle_temperature_is_refused(client, shell):
    field = client.from_numpy(
        {"TEMP_MIL": np.ones(5)}, mesh=shell[0], quantity="TEMP_R", ids=range(5)
    )
    source = result_of(client, "thermal", TEMP=field)
    with pytest.raises(fieldwright.Error, match="instant 1: there is no TEMP_MIL on 1 nodes.*N6"):
        client.compute_layer_temperatures(source, characteristics=shell[1])
    left = client.compute_layer_temperatures(source, characteristics=shell[1], region="LEFT")
    assert_array_equal(left.to_numpy()["TEMP"], np.ones(6))


def test_the_layered_shell_example(tmp_path):
    shutil.copytree(ROOT / "examples/layered_shell", tmp_path, dirs_exist_ok=True)
    output("run", tmp_path / "pipeline.yaml")
    rows = list(csv.DictReader((tmp_path / "out/layers.csv").read_text().splitlines()))
    profile = lambda cell: [float(row["TEMP"]) for row in rows if row["MAILLE"] == cell]  # noqa: E731
    for cell, layers in (("M1", 6), ("M2", 4)):
        depths = [0.05 * layer + step for layer in range(layers) for step in (0, 0.025, 0.05)]
        heat = [20 + 800 * math.erfc(depth / (2 * math.sqrt(7e-7 * 7200))) for depth in depths]
        assert_allclose(profile(cell), heat, rtol=1e-12)
    assert profile("M3") == [20] * 12
    assert (tmp_path / "out/layers.table").read_text().startswith("#DEBUT_TABLE")
