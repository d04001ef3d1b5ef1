"""The field operations against numpy, on meshes of many tiles, and their refusals."""

import numpy as np
import pytest

import distorted
import fieldwright
import meshes
from distorted import nodal

STRESS = ["SIXX", "SIYY", "SIZZ", "SIXY", "SIXZ", "SIYZ"]


@pytest.mark.parametrize("seed", range(12))
def test_assembly_does_what_its_pieces_say(client, seed):
    """Random pieces, constant or not, on random cells, replacing or adding."""
    random = np.random.default_rng(seed)
    mesh = meshes.box(client, 17, 13, 11)
    count, model = mesh.cell_count, meshes.model(client, mesh)
    target = {"location": "gauss_points", "quantity": "SIEF_R", "model": model}
    expected, pieces = np.zeros((count, 8, 6)), []
    for _ in range(random.integers(1, 6)):
        if seed % 3 == 0 or random.random() < 0.4:
            values = np.broadcast_to(random.normal(size=6), expected.shape)
            row = {"components": STRESS, "values": list(values[0, 0])}
            field = client.assign_field(target | {"location": "regions"}, assignments=row)
        else:
            values = random.normal(size=expected.shape)
            columns = {name: values[..., rank] for rank, name in enumerate(STRESS)}
            field = client.from_numpy(columns, **target)
        cells = np.flatnonzero(random.random(count) < random.choice([0.01, 0.5, 1.0]))
        taken, given = random.permutation(6)[:4], random.permutation(6)[:4]
        factor, adds = random.choice([1.0, -2.5]), bool(random.random() < 0.5)
        for source, column in zip(taken, given, strict=True):
            old = expected[cells, :, column] if adds else 0
            expected[cells, :, column] = old + factor * values[cells, :, source]
        names = {
            "components": [STRESS[at] for at in taken],
            "rename_to": [STRESS[at] for at in given],
        }
        how = {"region": {"cells": cells.tolist()}, "coefficient": factor, "accumulate": adds}
        pieces.append({"field": field, **names, **how})
    found = client.assemble_field(target | {"fill_with_zero": True}, pieces=pieces)
    np.testing.assert_array_equal(found.to_numpy().values, expected.reshape(-1, 6))


def test_constants_take_no_room_and_many_rows_still_agree(client):
    mesh = meshes.box(client, 20, 20, 20)
    target = {"location": "gauss_points", "quantity": "SIEF_R", "model": meshes.model(client, mesh)}
    rows = [{"components": STRESS, "values": [1.0] * 6}]
    rows.append({"region": "LEFT", "components": "SIXX", "values": 5})
    assert client.assign_field(target, assignments=rows).size_bytes < 3000
    rows += [{"region": {"cells": [n]}, "components": "SIYY", "values": n} for n in range(200)]
    found = client.assign_field(target, assignments=rows).to_numpy()
    np.testing.assert_array_equal(found["SIYY"], np.where(found.ids < 200, found.ids, 1))


def test_complex_arithmetic_agrees_with_numpy(client):
    mesh = meshes.box(client, 12, 12, 12)
    a, b = np.random.default_rng(7).normal(size=(2, mesh.node_count, 2)) @ [1, 1j]
    a[:3] = [1e200 + 1e200j, 1e-200j, -1]
    first, second = (client.from_numpy({"DX": v}, mesh=mesh, quantity="DEPL_C") for v in (a, b))
    mixed = ((2 - 3j) * first + 0.5 * second).to_numpy()["DX"]
    np.testing.assert_allclose(mixed, (2 - 3j) * a + 0.5 * b, rtol=1e-14)
    for part, expected in [("modulus", abs(a)), ("phase", np.degrees(np.angle(a)))]:
        found = client.take_complex_part(first, part=part).to_numpy()["DX"]
        np.testing.assert_allclose(found, expected, rtol=1e-14)


def test_each_node_may_have_a_function_of_its_own(client):
    mesh = meshes.box(client, 12, 12, 12)
    zone = np.random.default_rng(8).integers(0, 30, mesh.node_count)
    rows = [
        {
            "region": {"nodes": np.flatnonzero(zone == rank).tolist()},
            "components": "X1",
            "functions": client.create_formula(f"{rank} * X + Y", parameters=["X", "Y"]),
        }
        for rank in range(30)
    ]
    target = {"location": "nodes", "quantity": "NEUT_F", "mesh": mesh}
    functions = client.assign_field(target, assignments=rows)
    found = client.evaluate_field(functions, parameters=client.extract_geometry(mesh))
    x, y, _ = mesh.to_numpy().coordinates.T
    np.testing.assert_allclose(found.to_numpy()["X1"], zone * x + y, rtol=1e-15)


def chain(client):
    """Coordinates to Gauss points, through a formula, and back to the nodes."""
    mesh = distorted.block(client, (24, 22, 20))
    target = {"location": "gauss_points", "model": meshes.model(client, mesh)}
    points = client.convert_field(client.extract_geometry(mesh), target=target)
    formulas = [{"component": "WAVE", "expression": "sin(9 * p.X) * exp(p.Y)"}]
    formulas.append({"component": "FLAT", "expression": "2 + 3 * p.X - 5 * p.Y + 7 * p.Z"})
    made = client.calculate({"p": {"source": points}}, formulas=formulas)
    return mesh, client.convert_field(made, target={"location": "nodes"}).to_numpy()


def test_results_do_not_depend_on_the_thread_count(start_server):
    (mesh, one), (_, five) = (chain(start_server("--threads", n).connect()) for n in ("1", "5"))
    np.testing.assert_array_equal(one.values, five.values)
    np.testing.assert_allclose(
        one["FLAT"], distorted.linear(mesh.to_numpy().coordinates), atol=1e-11
    )


def test_an_operation_uses_the_groups_that_the_mesh_has_by_then(client):
    mesh = meshes.box(client, 4, name="bar")
    model = meshes.model(client, mesh)
    client.define_groups(mesh, cell_groups={"name": "END", "region": {"cells": [3]}}, name="bar")
    target = {"location": "cells", "quantity": "TEMP_R", "model": model, "fill_with_zero": True}
    row = {"region": "END", "components": "TEMP", "values": 9}
    assert list(client.assign_field(target, assignments=row).to_numpy()["TEMP"]) == [0, 0, 0, 9]


def test_each_refusal_has_its_code_and_leaves_the_store_as_it_was(client):
    mesh, other = meshes.box(client, 4, name="mesh"), meshes.box(client, 4, name="other")
    model = meshes.model(client, mesh, name="model")
    here = nodal(client, mesh).save("here")
    elsewhere = nodal(client, other).save("elsewhere")
    on_nodes = {"location": "nodes", "quantity": "TEMP_R", "mesh": mesh}
    on_points = {"location": "gauss_points", "quantity": "SIEF_R", "model": model}
    row = {"components": "TEMP", "values": 1}

    def assign(target=on_nodes, **changes):
        return lambda: client.assign_field(target, assignments=row | changes, name="made")

    def combine(*terms):
        return lambda: client.combine_fields(list(terms), name="made")

    for attempt, code, reason, message in [
        (combine({"field": "hare"}), "NOT_FOUND", "UNKNOWN_NAME", "here"),
        (assign(region="LEFFT"), "NOT_FOUND", "UNKNOWN_GROUP", 'Did you mean "LEFT"'),
        (assign(region={"nodes": [99]}), "NOT_FOUND", "UNKNOWN_ENTITY", "no node 99"),
        (assign(region={"cell_groups": []}), "INVALID_ARGUMENT", "INVALID_ARGUMENT", "nothing"),
        (assign(components="TMP"), "INVALID_ARGUMENT", "UNKNOWN_COMPONENT", "TEMP"),
        (assign(values=float("nan")), "INVALID_ARGUMENT", "INVALID_ARGUMENT", r"values\[0\]"),
        (combine({"field": mesh}), "INVALID_ARGUMENT", "TYPE_MISMATCH", "is a mesh"),
        (
            combine({"field": here}, {"field": elsewhere}),
            "FAILED_PRECONDITION",
            "MESH_MISMATCH",
            "term 2",
        ),
        (
            combine({"field": here, "coefficient": 1e308}),
            "FAILED_PRECONDITION",
            "EVALUATION_FAILED",
            "TEMP is not finite .* node N1",
        ),
        (
            assign(on_points, region="LEFT", components=STRESS, values=[1] * 6),
            "FAILED_PRECONDITION",
            "INCOMPLETE_FIELD",
            r"2 of 4 cells \(M3, M4\).*PROL_ZERO",
        ),
    ]:
        with pytest.raises(fieldwright.Error, match=message) as refusal:
            attempt()
        assert (refusal.value.code, refusal.value.reason) == (code, reason)
    assert "made" not in [handle.name for handle in client.concepts()]


def test_a_value_with_no_room_is_dropped_with_a_warning(client):
    model = meshes.model(client, meshes.rectangle(client), "D_PLAN")
    target = {"location": "gauss_points", "quantity": "SIEF_R", "model": model}
    with pytest.warns(fieldwright.FieldwrightWarning, match="no room for SIXZ, SIYZ"):
        field = client.assign_field(target, assignments={"components": STRESS, "values": [1] * 6})
    assert field.components == STRESS[:4]


def test_a_field_does_not_take_the_name_of_its_mesh_unasked(client):
    mesh = meshes.box(client, name="box")
    with pytest.raises(fieldwright.AlreadyExistsError, match="is the mesh that this field"):
        client.extract_geometry(mesh, name="box")
    assert client.extract_geometry(mesh, name="box", replace=True).version == 2
