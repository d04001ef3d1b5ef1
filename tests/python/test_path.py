"""Values along lines, arcs and nodes. The conformance cases hold code_aster's conventions."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import distorted
import fieldwright
import meshes
import walls

pytest_plugins = ["studies"]

XYZ = ["X", "Y", "Z"]
MOVES = ["DX", "DY", "DZ"]


def codes(warned):
    return [warning.code for warning in warned]


def line(start, end, count):
    return {"start": start, "end": end, "point_count": count}


def radial(client, mesh):
    """Each point moves by its own position."""
    moves = {name: lambda at, axis=axis: at[:, axis] for axis, name in enumerate(MOVES)}
    return distorted.nodal(client, mesh, "DEPL_R", **moves)


def quarter_pipe(points):
    radius, angle = 1 + points[:, 0], points[:, 1] * np.pi / 2
    return np.column_stack([radius * np.cos(angle), radius * np.sin(angle), points[:, 2]])


@pytest.mark.parametrize("cell_type", walls.SOLIDS)
def test_a_line_and_an_arc_restore_a_linear_field(client, warned, cell_type):
    field = distorted.nodal(client, walls.mesh(client, cell_type, (2, 4, 2), quarter_pipe))
    straight = field.along(line=line((1.2, 0.1, 0.2), (0.9, 1.5, 0.8), 9))
    assert_allclose(straight["DISTANCE"], np.linspace(0, np.linalg.norm([0.3, 1.4, 0.6]), 9))
    arc = field.along(arc={"start": (0, 1.5, 0.3), "angle": -90, "point_count": 7})
    angles = np.linspace(0, np.pi / 2, 7)
    assert_allclose(arc["DISTANCE"], 1.5 * angles)
    assert_allclose(arc["X"], 1.5 * np.sin(angles), atol=1e-15)
    for rows in (straight, arc):
        assert_allclose(rows["TEMP"], distorted.linear(rows[XYZ].to_numpy(float)), atol=1e-8)
    assert not warned


def test_points_on_a_curved_wall_take_the_value_of_its_facets(client, warned):
    field = radial(client, walls.mesh(client, "HEXA8", (1, 9, 1), quarter_pipe, shake=0))
    arc = {"start": (2, 0, 0.5), "angle": 90, "point_count": 19}
    rows = field.along(arc=arc, cylindrical={"axis": (0, 0, 1)})
    assert_allclose(rows["DX"], np.resize([2, 2 * np.cos(np.radians(5))], 19))
    assert_allclose(rows["DY"], 0, atol=1e-9)
    assert not warned
    assert len(field.along(arc=arc, reach=0)) == 10
    assert codes(warned) == ["POINTS_OUTSIDE"] and "(1.99239, 0.17431, 0.5)" in warned[0].message


def test_local_and_cylindrical_frames_are_right_handed(client):
    field = radial(client, meshes.box(client, 2, 2, 2))
    arc = {"start": (0.8, 0.5, 0.4), "centre": (0.5, 0.5, 0), "angle": 360, "point_count": 5}
    rows = field.along(arc=arc, cylindrical={"origin": (0.5, 0.5)})
    expected = np.array([[0.8, 0.8, -0.2, -0.2, 0.8], [0.5, -0.5, -0.5, 0.5, 0.5], [0.4] * 5])
    assert_allclose(rows[MOVES].to_numpy(float).T, expected)
    local = field.along(arc=arc, local={"y_axis": (0, 0, 1)})
    assert_allclose(local[MOVES].to_numpy(float).T, expected[[1, 2, 0]])
    only = field.along(arc=arc, cylindrical={"origin": (0.5, 0.5)}, components="DY")
    assert list(only.columns[-2:]) == ["Z", "DY"]
    assert_allclose(only["DY"], expected[1])


def test_engineering_strains_turn_and_are_measured_as_tensors(client):
    names = ["A", "B", "C", "D", "E", "F"]
    values = {name: lambda at, name=name: 0 * at[:, 0] + 2 * (name == "D") for name in names}
    tensor = {"form": "symmetric_tensor", "components": names, "nature": "engineering_strain"}
    plain = distorted.nodal(client, meshes.box(client), "FREE_R", **values)
    field = client.declare_components(plain, declarations=tensor)
    diagonal = line((0, 0, 0), (1, 1, 0), 2)
    turned = field.along(line=diagonal, rotated={"angles": [22.5]})
    assert_allclose(turned[names].iloc[0], np.sqrt(0.5) * np.array([1, -1, 0, 2, 0, 0]))
    measured = field.along(line=diagonal, measures="invariants").iloc[0]
    assert_allclose(measured[["INVA_2", "TRESCA", "TRACE"]].to_numpy(float), [2 / 3**0.5, 2, 0])


def test_nodes_come_in_the_order_of_their_groups(client, warned):
    mesh = meshes.rectangle(client, 3, 1, node_groups={"A": [3, 0, 2], "B": [2, 1]})
    rows = distorted.nodal(client, mesh).along(nodes={"node_groups": ["A", "B"]})
    assert list(rows["NOEUD"]) == ["N4", "N1", "N3", "N2"]
    assert_allclose(rows["DISTANCE"], [0, 1, 5 / 3, 2])
    assert_allclose(rows["TEMP"], [5, 2, 4, 3])
    assert not warned
    distorted.nodal(client, mesh).along(nodes={"node_groups": ["A"]}, summary="linear_fit")
    assert codes(warned) == ["PATH_TURNS_BACK"] and "node N1" in warned[0].message


def test_a_field_on_cells_is_averaged_at_nodes_or_given_cell_by_cell(client, warned):
    mesh = meshes.rectangle(client, 2, 1)
    rows = [
        {"region": region, "components": ["TEMP"], "values": [value]}
        for region, value in (("LEFT", 1), ("RIGHT", 5))
    ]
    target = {"location": "regions", "quantity": "TEMP_R", "mesh": mesh}
    field, nodes = client.assign_field(target, assignments=rows), {"nodes": [0, 1, 2]}
    assert list(field.along(nodes=nodes)["TEMP"]) == [1, 3, 5]
    apart = field.along(nodes=nodes, each_cell=True)
    assert list(apart["MAILLE"]) == ["M1", "M1", "M2", "M2"]
    assert list(apart["TEMP"]) == [1, 1, 5, 5]
    assert not warned
    assert list(field.along(nodes=nodes, region="LEFT")["TEMP"]) == [1, 1]
    assert codes(warned) == ["POINTS_OUTSIDE"] and "node N3" in warned[0].message


def test_summaries_of_each_step(client):
    field = distorted.nodal(client, meshes.box(client, 3))
    result = distorted.history(client, "TEMP", {1.0: field, 2.0: -2 * field}, "thermal")
    path = line((0, 0.5, 0), (1, 0.5, 0), 4)
    fit = result.along(line=path, summary="linear_fit")
    assert_allclose(fit["TEMP"], [1, 3, -0.5, 2.5, -0.5, 2.5, -2, -6, -5, 1, 1, -5])
    assert_allclose(result.along(line=path, summary="mean")["MEAN"], [1, -2])
    extremes = result.along(line=path, summary="extremes", steps={"instants": [2.0]})
    assert_allclose(extremes[["VALUE", "X"]].to_numpy(float)[:3], [[1, 0], [-5, 1], [5, 1]])


def test_extremes_and_means_over_nodes_are_those_of_their_listing(client):
    mesh = meshes.box(client, 6)
    # Whole numbers, so that each extreme is met many times.
    values = np.random.default_rng(3).integers(-9, 8, (2, mesh.node_count)).astype(float)
    field = client.from_numpy({"A": values[0], "B": values[1]}, mesh=mesh)
    listing = field.along(nodes={"all": True})
    by_node = listing[["A", "B"]].to_numpy()
    extremes = field.along(nodes={"all": True}, summary="extremes")
    for row, keys in enumerate([-by_node, by_node, -abs(by_node), abs(by_node)]):
        point, column = divmod(keys.argmin(), 2)
        found, place = extremes.iloc[row], ["NOEUD", "DISTANCE", *XYZ]
        assert list(found[place]) == list(listing.iloc[point][place])
        assert (found["COMPONENT"], abs(found["VALUE"])) == ("AB"[column], abs(keys.min()))
    assert_allclose(field.along(nodes={"all": True}, summary="mean")["MEAN"], values.mean(axis=1))


def test_extremes_cell_by_cell_are_the_first_in_the_order_of_the_cells(client):
    mesh = meshes.box(client, 4)
    values = np.random.default_rng(5).integers(-9, 8, 8 * mesh.cell_count).astype(float)
    field = client.from_numpy({"A": values}, mesh=mesh, location="cell_nodes")
    path = {"nodes": {"all": True}, "each_cell": True}
    listing = field.along(**path).set_index(["MAILLE", "NOEUD"])
    extremes = field.along(**path, summary="extremes")
    for row, keys in enumerate([-values, values, -abs(values), abs(values)]):
        found = extremes.iloc[row]
        listed = listing.loc[found["MAILLE"], found["NOEUD"]]
        assert found["MAILLE"] == f"M{keys.argmin() // 8 + 1}"
        assert abs(found["VALUE"]) == abs(listed["A"]) == abs(keys.min())
        assert found["DISTANCE"] == listed["DISTANCE"]


def test_a_long_table_of_a_command_is_the_same_alone_and_beside_another(study):
    study("""
        u = uniform((1.0, 2.0), ("DX", "DY"), "NOEU_DEPL_R")
        steps = [_F(CHAM_GD=u * k, INST=0.5 * k) for k in range(1, 41)]
        run = CREA_RESU(OPERATION="AFFE", TYPE_RESU="EVOL_ELAS", NOM_CHAM="DEPL", AFFE=steps)
        action = _F(INTITULE="a", OPERATION="EXTRACTION", RESULTAT=run, NOM_CHAM="DEPL",
                    GROUP_NO="NFRONT", NOM_CMP=("DY", "DX"))
        line = _F(NB_POINTS=99, COOR_ORIG=(1.3, 0.4), COOR_EXTR=(3.0, 0.7))
        for make in (
            lambda count: POST_RELEVE_T(ACTION=[action] * count),
            lambda count: MACR_LIGN_COUPE(CHAM_GD=u, LIGN_COUPE=[line] * count),
        ):
            alone, twice = (make(count).EXTR_TABLE().values() for count in (1, 2))
            height = len(alone["DX"])
            assert height > 64 and list(alone) == list(twice)
            assert alone == {name: cells[:height] for name, cells in twice.items()}
    """).ok()


def test_a_path_that_leaves_the_material_is_warned_of_and_has_no_mean(client, warned):
    field = distorted.nodal(client, meshes.box(client, 5, 20, 20))
    slotted = {"cells": [cell for cell in range(2000) if cell % 5 != 2]}
    for count in (3, 2):
        warned.clear()
        path = line((0, 0.52, 0.52), (1, 0.52, 0.52), count)
        assert len(field.along(line=path, region=slotted)) == 2
        assert codes(warned) == ["POINTS_OUTSIDE"] and "(0.5, 0.52, 0.52)" in warned[0].message
        with pytest.raises(fieldwright.Error, match=r"leaves the material at \(0.5, 0.52, 0.52\)"):
            field.along(line=path, region=slotted, summary="linear_fit")
    warned.clear()
    field.along(line=line((0, 0.5, 0.5), (1.015, 0.5, 0.5), 2))
    assert codes(warned) == ["POINTS_FAR"]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({}, "give the path"),
        ({"line": line((0, 0), (1, 0), 1)}, "at least 2 points"),
        ({"line": line((0, 0), (0, 0), 3)}, "no direction"),
        ({"line": line((0, 0), (1, 0), 2**32 - 1)}, "limit"),
        ({"line": line((0, 0), (1e-320, 0), 3)}, "told apart"),
        ({"line": line((1e300, 0), (-1e300, 0), 2)}, "outside|told apart"),
        ({"line": line((5, 0), (6, 0), 3)}, "3 of 3 points are outside"),
        ({"line": line((0, 0), (1, 0), 3), "reach": -1}, "negative"),
        ({"line": line((0, 0), (1, 0), 3), "each_cell": True}, "path of nodes"),
        ({"line": line((0, 0), (1, 0), 3), "components": "DX"}, "holds no"),
        ({"line": line((0, 0), (1, 0), 3), "measures": "principal"}, "whole tensor"),
        ({"line": line((0, 0), (1, 0), 3), "rotated": {"angles": [9]}}, "vector or tensor"),
        ({"arc": {"start": (0, 0), "angle": 90, "point_count": 3}}, "no usable length"),
        ({"nodes": {"nodes": [0]}, "summary": "linear_fit"}, "needs a length"),
        ({"nodes": {"nodes": [0]}, "reach": 1}, "line or an arc"),
    ],
)
def test_bad_paths_are_refused(client, options, words):
    with pytest.raises(fieldwright.Error, match=words):
        distorted.nodal(client, meshes.box(client)).along(**options)


def test_values_in_a_shells_own_axes_are_not_turned(client):
    shell = walls.mesh(client, "QUAD4", (2, 2), lambda points: points[:, [0, 2, 1]])
    vector = {"form": "vector", "components": MOVES, "axes": "element"}
    field = client.declare_components(radial(client, shell), declarations=vector)
    path = line((0, 0, 0.5), (1, 0, 0.5), 3)
    assert_allclose(field.along(line=path)["DX"], [0, 0.5, 1], atol=1e-9)
    with pytest.raises(fieldwright.Error, match="own axes"):
        field.along(line=path, rotated={"angles": [30]})


def test_command_files_warn_of_code_asters_surprises(study):
    done = study("""
        u = uniform((1.0, 2.0), ("DX", "DY"), "NOEU_DEPL_R")
        slant = dict(NB_POINTS=4, COOR_ORIG=(0.0, 0.4), COOR_EXTR=(3.8, 1.7))
        MACR_LIGN_COUPE(CHAM_GD=u, LIGN_COUPE=(_F(**slant), _F(REPERE="POLAIRE", **slant)))
        POST_RELEVE_T(ACTION=_F(
            INTITULE="a", OPERATION="EXTRACTION", CHAM_GD=u, GROUP_NO="NFRONT", TOUT_CMP="OUI",
            REPERE="CYLINDRIQUE", ORIGINE=(0, 0, 0), AXE_Z=(0, 0, 1),
        ))
    """).ok()
    for words in ("the last one's REPERE", "[POINTS_OUTSIDE]", "[VALUES_DROPPED]"):
        assert words in done.out + done.err
