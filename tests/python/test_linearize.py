"""Stress linearisation, against Lamé's cylinder, polynomials, statics and code_aster."""

import csv
import runpy

import numpy as np
import pytest
from numpy.testing import assert_allclose

import distorted
import fieldwright
import gallery
import meshes
import outside
import walls
from servers import ROOT

SLOTS = ["XX", "YY", "ZZ", "XY", "XZ", "YZ"]
AXISYMMETRIC = {"idealization": "axisymmetric"}
BORE, OUTER, PRESSURE = 1.0, 2.0, 30.0
# Lamé: the hoop stress is A + B / r², the radial one A - B / r², and closed ends pull with A.
A = PRESSURE * BORE**2 / (OUTER**2 - BORE**2)
B = A * OUTER**2
THICKNESS = OUTER - BORE
HOOP_MEMBRANE = PRESSURE * BORE / THICKNESS
HOOP_BENDING = 6 * B / THICKNESS**2 * ((OUTER**2 - BORE**2) / (2 * BORE * OUTER) - np.log(2))


def linearize(field, start, end, line=None, **options):
    rows = field.linearize({"start": start, "end": end, **(line or {})}, **options)
    return rows.set_index(["PART", "POSITION"])


def parts(rows, *key):
    return rows.loc[key, SLOTS].to_numpy(float)


def sector(points):
    radius, angle = BORE + THICKNESS * points[:, 0], points[:, 1] * np.pi / 4
    return np.column_stack([radius * np.cos(angle), radius * np.sin(angle), 0.4 * points[:, 2]])


def lame(points):
    squared = points[:, 0] ** 2 + points[:, 1] ** 2
    radial = points * [1, 1, 0] / np.sqrt(squared)[:, None]
    hoop = np.cross([0, 0, 1], radial)
    dyads = [np.einsum("pi,pj->pij", axis, axis) for axis in (hoop, radial)]
    return A * np.eye(3) + (B / squared)[:, None, None] * (dyads[0] - dyads[1])


@pytest.mark.parametrize("cell_type", walls.SOLIDS)
def test_a_thick_cylinder_converges_on_lame(client, warned, cell_type):
    """The ends lie on the true circles, between the nodes, so not on the mesh."""
    errors = []
    for count in (3, 12):
        mesh = walls.mesh(client, cell_type, (count, count, 2), sector)
        start, end = sector(np.array([[0, 0.37, 0.41], [1, 0.37, 0.41]]))
        rows = linearize(walls.stress(client, mesh, lame), start, end)
        membrane = [A - B / (BORE * OUTER), A, HOOP_MEMBRANE, 0, 0, 0]
        gaps = [
            parts(rows, "MEMBRANE", "MIDDLE") - membrane,
            parts(rows, "BENDING", "START") - [0, 0, HOOP_BENDING, 0, 0, 0],
            parts(rows, "BENDING", "END") - [0, 0, -HOOP_BENDING, 0, 0, 0],
        ]
        errors.append(np.abs(gaps).max() / PRESSURE)
    order = 3 if walls.is_quadratic(cell_type) else 2
    assert errors[1] < errors[0] / 4 ** (order - 0.5)
    assert errors[1] < (1e-4 if order == 3 else 1e-2)
    assert {warning.code for warning in warned} <= {"END_MOVED"}


@pytest.mark.parametrize("cell_type", walls.FACES)
def test_the_section_of_a_thick_cylinder_converges_on_lame(client, cell_type):
    def in_section(points):
        return lame(points * [1, 0, 0])[:, [0, 2, 1]][:, :, [0, 2, 1]]

    errors = []
    for count in (4, 16):
        mesh = walls.mesh(client, cell_type, (count, count), lambda points: points + [BORE, 0, 0])
        field = walls.stress(client, mesh, in_section)
        rows = linearize(field, (BORE, 0.37), (OUTER, 0.37), body=AXISYMMETRIC)
        found = rows.loc[[("MEMBRANE", "MIDDLE"), ("BENDING", "START")], ["YY", "ZZ"]]
        errors.append(np.abs(found.to_numpy(float) - [[A, HOOP_MEMBRANE], [0, HOOP_BENDING]]).max())
    assert errors[1] < errors[0] / 8 and errors[1] < 0.005 * PRESSURE


def symmetric(seed):
    matrix = np.random.default_rng(seed).normal(size=(3, 3))
    return matrix + matrix.T


def slots(matrix):
    return matrix[[0, 1, 2, 0, 0, 1], [0, 1, 2, 1, 2, 2]]


@pytest.mark.parametrize("cell_type", ["TETRA10", "HEXA27"])
@pytest.mark.parametrize("through", [(0.31, 0.43), (0.5, 0.5), (0.0, 0.2), (1.0, 1.0)])
def test_a_parabola_splits_exactly_in_a_turned_wall(client, warned, cell_type, through):
    """Through cells, along their edges, in a plane of symmetry, and along the body's edge."""
    axes = np.linalg.qr(symmetric(0))[0]
    axes *= np.linalg.det(axes)
    constant, slope, bow = symmetric(1), symmetric(2), symmetric(3)

    def tensor(points):
        s = 2 * ((points - 50) @ axes[0])[:, None, None] - 1
        return axes.T @ (constant + slope * s + bow * (3 * s * s - 1) / 2) @ axes

    mesh = walls.mesh(client, cell_type, (3, 2, 2), lambda points: points @ axes + 50, shake=0)
    field = walls.stress(client, mesh, tensor)
    ends = [np.array([x, *through]) @ axes + 50 for x in (0, 1)]
    rows = linearize(field, *ends, {"y_axis": axes[1] + axes[0]})
    bent = slope * [[0, 0, 0], [0, 1, 1], [0, 1, 1]]
    expected = {("MEMBRANE", "MIDDLE"): constant}
    for position, sign in (("START", -1), ("END", 1)):
        total = constant + sign * slope + bow
        expected["BENDING", position] = sign * bent
        expected["MEMBRANE_BENDING", position] = constant + sign * bent
        expected["PEAK", position] = total - constant - sign * bent
        expected["TOTAL", position] = total
    assert len(rows) == len(expected)
    other_frame = linearize(field, *ends)
    for key, matrix in expected.items():
        assert_allclose(parts(rows, *key), slots(matrix), atol=1e-7)
        low, middle, high = np.linalg.eigvalsh(matrix)
        mises = np.sqrt(((high - low) ** 2 + (high - middle) ** 2 + (middle - low) ** 2) / 2)
        for table in (rows, other_frame):
            found = table.loc[key, ["VMIS", "TRESCA"]].to_numpy(float)
            assert_allclose(found, [mises, high - low], atol=1e-7)
    all_bent = linearize(field, *ends, {"y_axis": axes[1]}, bend_all=True)
    assert_allclose(parts(all_bent, "BENDING", "END"), slots(slope), atol=1e-7)
    assert not warned


def by_cell(client, mesh, values):
    rows = [
        {"region": {"cells": [cell]}, "components": ["SI" + name for name in SLOTS]}
        | {"values": [0, value, 0, 0, 0, 0]}
        for cell, value in enumerate(values)
    ]
    target = {"location": "regions", "quantity": "SIEF_R", "mesh": mesh}
    return client.assign_field(target, assignments=rows)


def test_jumps_are_integrated_exactly_and_a_shared_face_takes_both_sides(client):
    field = by_cell(client, meshes.box(client, 3, 2, 1), [9, 0, 3, 1, 4, 5])
    inside = linearize(field, (0, 0.2, 0.3), (1, 0.2, 0.3), {"y_axis": (0, 1, 0)})
    assert_allclose(inside["YY"].iloc[[0, 1, 7, 8]], [4, 4, 9, 3], atol=1e-7)
    between = linearize(field, (0, 0.5, 0.3), (1, 0.5, 0.3), {"y_axis": (0, 1, 0)})
    assert_allclose(between["YY"].iloc[[0, 1, 7, 8]], [11 / 3, 2 / 3, 5, 4], atol=1e-7)


def test_axisymmetric_parts_carry_the_force_and_the_moment_of_a_slanted_section(client):
    def whole(points):
        x, y = (points[:, axis, None, None] for axis in (0, 1))
        matrices = symmetric(1) + symmetric(2) * x * x + symmetric(3) * y
        matrices[:, 2, 2] = 5 * points[:, 0] ** 2
        return matrices

    mesh = walls.mesh(client, "TRIA6", (3, 3), lambda points: points + [0.2, 0, 0])
    field, start, end = (
        walls.stress(client, mesh, whole),
        np.array([0.2, 0.1]),
        np.array([1.2, 0.8]),
    )
    length = np.linalg.norm(end - start)
    nodes, weights = np.polynomial.legendre.leggauss(5)
    depth = (nodes + 1) / 2
    points = np.column_stack([start + np.outer(depth, end - start), 0 * depth])
    normal = np.array([-0.7, 1, 0]) / length
    actual = {"YY": normal @ whole(points) @ normal, "ZZ": whole(points)[:, 2, 2]}
    hoop_widths = 1 + (depth - 0.5) * length / 3
    choices = [
        ({"meridian_radius": 3}, False, {"YY": points[:, 0], "ZZ": hoop_widths}),
        ({}, False, {"YY": points[:, 0], "ZZ": 1}),
        ({}, True, {"YY": 1, "ZZ": 1}),
    ]
    for line, unweighted, widths in choices:
        rows = linearize(field, start, end, line, body=AXISYMMETRIC, unweighted=unweighted)
        for slot, width in widths.items():
            linear = np.interp(depth, [0, 1], rows.loc["MEMBRANE_BENDING"][slot][["START", "END"]])
            for arm in (1, depth):
                assert abs(np.sum(weights * width * arm * (linear - actual[slot]))) < 1e-7
            membrane = rows.loc[("MEMBRANE", "MIDDLE"), slot]
            assert abs(np.sum(weights * width * (membrane - actual[slot]))) < 1e-7


def uniform(points):
    return np.tile(symmetric(4), (len(points), 1, 1))


def test_a_line_on_the_axis_has_plain_weights(client):
    field = walls.stress(client, meshes.rectangle(client, 2, 2), uniform)
    rows = linearize(field, (0, 0), (0, 1), body=AXISYMMETRIC)
    assert_allclose(rows.loc[("MEMBRANE", "MIDDLE"), "ZZ"], symmetric(4)[2, 2])


def test_the_ends_move_onto_the_facets_of_a_thin_wall(client, warned):
    """Between its nodes, the mesh's wall lies a fifth of its thickness inside the true one."""

    def thin(points):
        radius, angle = 1000 + 20 * points[:, 0], np.radians(10 * points[:, 1] - 5)
        return np.column_stack([radius * np.cos(angle), radius * np.sin(angle), 99 * points[:, 2]])

    inner, outer = np.array([1000, 1020]) * np.cos(np.radians(5))
    mesh = walls.mesh(client, "HEXA8", (4, 1, 1), thin, shake=0)

    def bending(points):
        return np.multiply.outer(points[:, 0] - (inner + outer) / 2, np.diag([0, 0, 1.0]))

    rows = linearize(walls.stress(client, mesh, bending), (1000, 0, 50), (1020, 0, 50))
    assert_allclose(rows.loc["TOTAL"]["X"][["START", "END"]], [inner, outer])
    assert_allclose(rows["YY"].iloc[:3], np.array([0, -0.5, 0.5]) * (outer - inner), atol=1e-6)
    assert [warning.code for warning in warned] == ["END_MOVED"] * 2


def test_a_line_typed_just_beside_a_plane_of_symmetry_runs_in_it(client, warned):
    field = walls.stress(client, walls.mesh(client, "TETRA4", (3, 3, 3)), uniform)
    rows = linearize(field, (0, -2e-5, 0.4), (1, 1e-5, 0.4))
    assert_allclose(rows["THICKNESS"], 1, atol=1e-3)
    assert_allclose(rows.loc[("MEMBRANE", "MIDDLE"), "XX"], symmetric(4)[0, 0], atol=1e-3)
    assert not warned


def test_a_line_that_leaves_the_material_is_refused_with_its_place(client, warned):
    field = walls.stress(client, meshes.box(client, 50, 1, 1), uniform)
    ends, slotted = [(0, 0.5, 0.5), (1, 0.5, 0.5)], {"cells": [*range(20), *range(21, 50)]}
    gap = r'line "1".* at \(0.4, 0.5, 0.5\), and enters it again at \(0.42, 0.5, 0.5\)'
    with pytest.raises(fieldwright.Error, match=gap):
        linearize(field, *ends, region=slotted)
    with pytest.raises(fieldwright.Error, match=r"leaves the material at \(1, 0.5, 0.5\)"):
        linearize(field, ends[0], (1.5, 0.5, 0.5))
    with pytest.raises(fieldwright.Error, match="meets no solid or plane cell"):
        linearize(field, (0, 1.1, 0.5), (1, 1.1, 0.5))
    with pytest.raises(fieldwright.Error, match="no direction"):
        linearize(field, ends[0], ends[0])
    assert not warned
    assert_allclose(linearize(field, ends[0], (1.5, 0.5, 0.5), reach=0.6)["THICKNESS"], 1)
    assert_allclose(linearize(field, ends[0], (0.97, 0.5, 0.5), reach=0)["THICKNESS"], 0.97)
    assert [warning.code for warning in warned] == ["END_MOVED", "WALL_NOT_CROSSED"]
    assert "(0.97, 0.5, 0.5)" in warned[1].message


def test_what_is_no_stress_in_a_continuum_is_refused_or_warned_of(client, warned):
    plane, ends = meshes.rectangle(client), [(0, 0.5), (1, 0.5)]
    strain = distorted.nodal(
        client, plane, "EPSI_R", **{"EP" + name: distorted.linear for name in SLOTS[:4]}
    )
    with pytest.raises(fieldwright.Error, match="needs a stress"):
        linearize(strain, *ends)
    shell = walls.mesh(client, "QUAD4", (2, 2), lambda points: points + [0, 0, 1])
    with pytest.raises(fieldwright.Error, match="does not cover 4 shells"):
        linearize(walls.stress(client, shell, uniform), (0, 0.5, 1), (1, 0.5, 1))
    linearize(walls.stress(client, plane, uniform), *ends)
    assert [warning.code for warning in warned] == ["BODY_ASSUMED"]


def test_a_result_on_gauss_points_goes_by_step_and_line_and_its_model_says_the_body(client, warned):
    mesh = meshes.rectangle(client, 3, 2)
    nodal = walls.stress(client, mesh, lambda at: np.multiply.outer(at[:, 0], np.eye(3)))
    target = {"location": "gauss_points", "model": meshes.model(client, mesh, "AXIS")}
    gauss = client.convert_field(nodal, target=target)
    result = distorted.history(client, "SIEF_ELGA", {1.0: gauss, 2.0: 2 * gauss})
    lines = [{"name": name, "start": (0, y), "end": (1, y)} for name, y in (("b", 0.2), ("a", 1))]
    rows = result.linearize(lines).query("PART == 'MEMBRANE'")
    assert list(zip(rows["INST"], rows["LINE"], strict=True)) == [
        (instant, name) for instant in (1, 2) for name in "ba"
    ]
    assert_allclose(rows[["YY", "ZZ"]].to_numpy(float), np.outer([1, 1, 2, 2], [2 / 3, 1 / 2]))
    assert not warned


def test_the_nozzle_example(capsys, tmp_path, monkeypatch):
    outside.module("matplotlib")
    monkeypatch.chdir(tmp_path)
    folder = ROOT / "examples/nozzle"
    assert len((folder / "classify.py").read_text().splitlines()) < 25
    rows = runpy.run_path(str(folder / "classify.py"))["rows"].set_index(["LINE", "PART"])
    assert "crotch" in capsys.readouterr().out
    membrane = rows.xs("MEMBRANE", level="PART")
    # Statics alone gives the pull on each section.
    assert_allclose(membrane.loc["neck", "YY"], 10 * 150**2 / (190**2 - 150**2), rtol=1e-3)
    assert_allclose(membrane.loc["head", "YY"], 10 * 1000**2 / (1040**2 - 1000**2), rtol=2e-3)
    with (folder / "code_aster.csv").open() as file:
        hoop = {row["QUANTITE"]: float(row["SIZZ"]) for row in csv.DictReader(file)}
    assert_allclose(membrane.loc["crotch", "ZZ"], hoop["MOMENT_0"], rtol=1e-5)
    assert gallery.states("Stress linearisation", hoop["MOMENT_0"])
    linear = rows.xs("MEMBRANE_BENDING", level="PART").loc["crotch", "ZZ"]
    assert_allclose(linear, [hoop["MOYE_INT"], hoop["MOYE_EXT"]], rtol=1e-5)
