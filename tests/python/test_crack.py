"""Cracks against geometry. The conformance cases compare them with code_aster."""

import numpy as np
import pytest

import fieldwright
import meshes


def values(client, crack, field):
    return client.extract_crack_field(crack, field=field).to_numpy().values


def ellipse(radii, centre=(0.5, 0.5, 0.45), **more):
    axes = {"x_axis": [2, 0, 0], "y_axis": [0, 3, 0]}
    return {"centre": list(centre), **axes, "x_radius": radii[0], "y_radius": radii[1], **more}


@pytest.fixture
def quiet(client):
    """The codes of the warnings so far."""
    codes = []
    client.on_warning = lambda warning: codes.append(warning.code)
    return codes


@pytest.mark.parametrize("radii", [(0.4, 0.1), (0.13, 0.37), (0.3, 0.3), (0.45, 0.004)])
def test_an_ellipses_level_set_is_the_distance_to_its_outline(client, quiet, radii):
    mesh = meshes.rectangle(client, 10, 10)
    crack = client.define_crack(mesh, ellipse=ellipse(radii), is_interface=True)
    points = mesh.to_numpy().coordinates[:, :2] - 0.5
    angles = np.linspace(0, 2 * np.pi, 40001)
    outline = np.stack([np.cos(angles), np.sin(angles)], axis=1) * radii
    distance = np.array([np.linalg.norm(outline - point, axis=1).min() for point in points])
    sign = np.sign(((points / radii) ** 2).sum(axis=1) - 1)
    np.testing.assert_allclose(values(client, crack, "normal")[:, 0], sign * distance, atol=1e-6)


@pytest.mark.parametrize(
    "cell_type", ["TETRA4", "TETRA10", "PENTA6", "PENTA15", "PYRAM5", "PYRAM13", "HEXA8", "HEXA27"]
)
def test_a_plane_crack_is_exact_on_any_cell(client, quiet, cell_type):
    mesh = meshes.reference(client, cell_type)
    nodes = mesh.to_numpy().coordinates
    point, normal, growth = nodes.mean(axis=0), np.array([2, 3, 6]) / 7, np.array([3, -6, 2]) / 7
    plane = {"point": list(point), "normal": list(normal * 5), "direction": list(growth)}
    crack = client.define_crack(mesh, half_plane=plane)
    assert ("QUADRATIC_CRACK_CELLS" in quiet) == (len(nodes) > 8)
    for name, axis in (("normal", normal), ("tangent", growth)):
        assert values(client, crack, name)[:, 0] == pytest.approx((nodes - point) @ axis)
        assert values(client, crack, f"{name}_gradient") == pytest.approx(
            np.tile(axis, (len(nodes), 1))
        )
    basis = values(client, crack, "front_basis")
    assert (basis[:, :3] - point) @ np.stack([normal, growth], axis=1) == pytest.approx(0)
    assert basis[:, 6:] == pytest.approx(np.tile(normal, (len(nodes), 1)))


def test_every_node_finds_the_nearest_place_of_a_long_front(client, quiet):
    mesh = meshes.box(client, 40, 40, 3)
    crack = client.define_crack(mesh, ellipse=ellipse((0.41, 0.41)))
    nodes, feet = mesh.to_numpy().coordinates, values(client, crack, "front_basis")[:, :3]
    assert np.hypot(*(feet[:, :2] - 0.5).T) == pytest.approx(0.41, abs=5e-4)
    assert feet[:, 2] == pytest.approx(0.45)
    # No other node's foot is nearer than a node's own.
    distance = np.linalg.norm(nodes - feet, axis=1)
    for foot in feet[::37]:
        assert (distance <= np.linalg.norm(nodes - foot, axis=1) + 1e-12).all()


def test_warnings_tell_of_snapping_and_of_a_missing_front(client, quiet):
    mesh = meshes.rectangle(client, 4, 4)
    crack = client.define_crack(mesh, half_line={"point": [7, 0.5 + 1e-8], "direction": [1, 0]})
    assert quiet == ["LEVEL_SET_SNAPPED", "NO_CRACK_FRONT"]
    assert (values(client, crack, "normal") == 0).sum() == 5
    assert not values(client, crack, "front_basis").any()
    status = client.extract_crack_field(crack, field="status")
    assert (status.field_type, status.to_numpy().values.sum()) == ("NOEU_NEUT_I", 5)


def test_bad_cracks_name_their_cause(client):
    flat, solid = meshes.rectangle(client, 4, 4), meshes.box(client, 2, 2, 2)
    line = {"point": [0.4, 0.4], "direction": [1, 0]}
    timed = client.create_formula(expression="Y - INST", parameters=["Y", "INST"])
    steep = client.create_formula(expression="1e308 if X > 0.4 else -1e308", parameters=["X"])
    root = client.create_formula(expression="sqrt(X - 0.3)", parameters=["X"])
    for cause, mesh, request in [
        ("needs a shape", flat, {}),
        ("point has 1 coordinates", flat, {"half_line": line | {"point": [1]}}),
        ("length is 0", flat, {"half_line": line | {"direction": [0, 0, 1]}}),
        ("length is 0", flat, {"segment": {"start": [1, 1], "end": [1, 1]}}),
        ("not a 3D crack", solid, {"half_line": line}),
        ("not a 2D crack", flat, {"line": line}),
        ("not a 2D crack", flat, {"ellipse": ellipse((1, 1))}),
        ("not a 2D interface", flat, {"half_line": line, "is_interface": True}),
        ("outside of an", solid, {"ellipse": ellipse((1, 1), outside=True), "is_interface": True}),
        ("gradient overflows", flat, {"level_sets": {"normal": steep}, "is_interface": True}),
        ("positive radii", solid, {"ellipse": ellipse((1, 0))}),
        ("parallel", solid, {"ellipse": ellipse((1, 1), y_axis=[1, 0, 0])}),
        ("RAYON_ENRI", flat, {"half_line": line, "tip_radius": -1}),
        ("no tip", flat, {"line": line, "is_interface": True, "tip_layers": 1}),
        ("0 in no cell", flat, {"half_line": line | {"point": [0, 9]}}),
        ("0 in no cell", flat, {"half_line": line, "zone": {"cells": [0]}}),
        ("without FONC_LT", flat, {"level_sets": {"normal": root}}),
        ("depends on INST", flat, {"level_sets": {"normal": timed}, "is_interface": True}),
        (
            "normal level set at node N1",
            flat,
            {"level_sets": {"normal": root}, "is_interface": True},
        ),
        ("needs 2D cells", meshes.reference(client, "SEG2"), {"half_line": line}),
    ]:
        with pytest.raises(fieldwright.Error, match=cause):
            client.define_crack(mesh, **request)

    collapsed = client.mesh_from_numpy([(0, 0, 0), (1, 0, 0), (0, 1, 0)], {"QUAD4": [(0, 1, 2, 2)]})
    with pytest.raises(fieldwright.Error, match="cell M1 is flat at node N3"):
        client.define_crack(collapsed, half_line=line)
