"""The curves of histories, paths and linearisations, against closed forms."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import fieldwright
import meshes
import outside

figures = outside.module("matplotlib.figure")


@pytest.fixture
def ax():
    return figures.Figure().subplots()


def curves(ax):
    return {line.get_label(): line.get_xydata().T for line in ax.lines}


def growing(client, mesh, kind, name, component, **steps):
    """Its component is X, then twice X, and so on."""
    ((key, labels),) = steps.items()
    x, assignments = mesh.to_numpy().coordinates[:, 0], []
    for factor, label in enumerate(labels, 1):
        field = client.from_numpy({component: factor * x}, mesh=mesh, quantity=f"{name}_R")
        assignments.append({"field_name": name, "field": field, key: label})
    return client.assign_result(kind, assignments=assignments)


@pytest.fixture
def warming(client):
    return growing(
        client, meshes.rectangle(client, 4, 1), "thermal", "TEMP", "TEMP", instants=[10, 20, 40]
    )


def test_a_history(warming, ax, tmp_path):
    assert warming.with_unit("K").plot_history((0.5, 0.5), ax=ax) is ax
    assert_allclose(curves(ax)["TEMP"], [[10, 20, 40], [0.5, 1, 1.5]])
    assert (ax.get_title(), ax.get_xlabel(), ax.get_ylabel()) == (
        "At (0.5, 0.5)",
        "Instant",
        "TEMP [K]",
    )
    warming.plot_history((0.5, 0.5), screenshot=tmp_path / "a.svg")
    assert "Instant" in (tmp_path / "a.svg").read_text()


def test_load_cases_are_bars(client, ax):
    names = ["dead", "snow", "wind"]
    cases = growing(client, meshes.rectangle(client), "load_cases", "DEPL", "DX", load_case=names)
    cases.plot_history((1, 0), ax=ax)
    assert [label.get_text() for label in ax.get_xticklabels()] == names
    assert_allclose([bar.get_height() for bar in ax.patches], [1, 2, 3])


def test_a_path_has_a_curve_for_each_step(warming, ax):
    line = {"start": (0.2, 0.5), "end": (1, 0.5), "point_count": 3}
    warming.plot_along(line=line, instant=[10, 40], ax=ax)
    assert list(curves(ax)) == ["instant 10", "instant 40"]
    assert_allclose(curves(ax)["instant 40"], [[0, 0.4, 0.8], [0.6, 1.8, 3]])
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("Distance along the path", "TEMP")


def test_no_curve_bridges_a_hole(client, ax, warned):
    nodes, cells = meshes.grid(3, 1, size=[3, 1])
    mesh = client.mesh_from_numpy(nodes, {"QUAD4": cells[[0, 2]]})
    field = client.from_numpy({"A": nodes[:, 0]}, mesh=mesh)
    field.plot_along(line={"start": (0, 0.5), "end": (3, 0.5), "point_count": 7}, ax=ax)
    assert_allclose(curves(ax)["A"][1], [0, 0.5, 1, np.nan, 2, 2.5, 3])


def test_a_linearisation_is_in_the_lines_frame(client, ax):
    """The wall is crossed along Y, so the global SIXX, 6 y², is the line's YY."""
    mesh = client.change_cell_order(meshes.rectangle(client, 1, 2), change="quadratic")
    y = mesh.to_numpy().coordinates[:, 1]
    values = {"SIXX": 6 * y**2, "SIYY": 0 * y, "SIZZ": 0 * y, "SIXY": 0 * y}
    stress = client.from_numpy(values, mesh=mesh, quantity="SIEF_R")
    line, body = {"start": (0.5, 0), "end": (0.5, 1)}, {"idealization": "plane_stress"}
    stress.plot_linearized(line, body=body, ax=ax)
    found = curves(ax)
    assert_allclose(found["total"][1], 6 * found["total"][0] ** 2, atol=1e-12)
    assert_allclose(found["membrane"], [[0, 1], [2, 2]])
    assert_allclose(found["membrane + bending"], [[0, 1], [-1, 5]])
    assert ax.get_ylabel() == "Stress YY in the line's frame"
    assert ax.get_title().endswith("membrane 2, with bending 5")
    with pytest.raises(fieldwright.InvalidArgumentError, match="one of XX"):
        stress.plot_linearized(line, component="VMIS")


def test_a_line_may_run_between_node_groups(client, ax):
    mesh = meshes.rectangle(client, 1, 1, node_groups={"A": [0], "B": [1]})
    x = mesh.to_numpy().coordinates[:, 0]
    values = {"SIXX": 0 * x, "SIYY": x, "SIZZ": 0 * x, "SIXY": 0 * x}
    stress, line = (
        client.from_numpy(values, mesh=mesh, quantity="SIEF_R"),
        {"start": "A", "end": "B"},
    )
    stress.plot_along(line=line | {"point_count": 2}, components="SIYY", ax=ax)
    stress.plot_linearized(line, body={"idealization": "plane_stress"}, ax=ax)
    assert_allclose(curves(ax)["SIYY"], [[0, 1], [0, 1]], atol=1e-12)
    assert_allclose(curves(ax)["membrane"][1], 0.5)


def test_a_path_of_an_envelope_is_at_no_instant(client, warming, ax):
    client.compute_governing_envelope(warming).plot_along("TEMP", nodes="X1", ax=ax)
    assert ax.get_title().endswith("maximum magnitude of TEMP over the steps")
