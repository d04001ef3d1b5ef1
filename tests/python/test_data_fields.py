import threading

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import fieldwright
import meshes


@pytest.fixture
def mixed(client):
    """Cells 0 and 3 are HEXA8, 1 is a face, and 2 is a TETRA10."""
    hexa, tetra = meshes.reference_nodes("HEXA8"), meshes.reference_nodes("TETRA10")
    cells = [("HEXA8", [range(8)]), ("QUAD4", [range(4)]), ("TETRA10", [range(8, 18)])]
    cells.append(("HEXA8", [range(18, 26)]))
    nodes = np.concatenate([hexa, tetra + 3, hexa + 6])
    return client.mesh_from_numpy(nodes, cells, cell_groups={"LAST": [3, 2]})


def rows(client, field, **options):
    """What the inline answer holds, by component and place."""
    found = {}
    for column in client.read_field(field, **options).columns:
        values = np.array(column.values) + 1j * np.array(column.imaginary or 0)
        zeros = [0] * len(values)
        places = column.entities, column.points or zeros, column.sub_points or zeros
        for *place, value in zip(*places, values, strict=True):
            found[(column.component, *place)] = value
    return found


def rows_of_arrays(arrays):
    return {
        (name, arrays.ids[row], arrays.points[row], arrays.sub_points[row]): arrays[name][row]
        for rank, name in enumerate(arrays.components)
        for row in np.flatnonzero(arrays.present[:, rank])
    }


@pytest.mark.parametrize("quantity", ["FREE_R", "FREE_C", "FREE_I"])
@pytest.mark.parametrize("location", ["nodes", "regions", "cells", "cell_nodes"])
def test_seeded_fields_come_back_value_for_value(client, mixed, location, quantity):
    rng = np.random.default_rng(len(location))
    widths = {"nodes": [1] * 26, "cell_nodes": [8, 4, 10, 8]}.get(location, [1] * 4)
    order = rng.permutation(len(widths))[: len(widths) - 1]
    places = [(entity, point) for entity in order for point in range(widths[entity])]
    values = rng.integers(1 - 2**53, 2**53, (len(places), 2))
    values = {"FREE_R": values / 7, "FREE_C": values + 1j / values}.get(quantity, values)
    absent = [[False, entity == order[1]] for entity, _ in places]
    expected = {
        (name, *place, 0): values[row, rank]
        for row, place in enumerate(places)
        for rank, name in enumerate("AB")
        if not absent[row][rank]
    }

    field = client.from_numpy(
        np.ma.MaskedArray(values, absent),
        components=["A", "B"],
        ids=[entity for entity, _ in places],
        mesh=mixed,
        location=location,
        quantity=quantity,
    )
    arrays = field.to_numpy()
    assert arrays.values.dtype == values.dtype
    assert rows_of_arrays(arrays) == rows(client, field) == expected
    assert rows(client, client.from_numpy(arrays, mesh=mixed)) == expected
    gaps = arrays.values[~arrays.present]
    assert gaps.size and (gaps.mask if quantity == "FREE_I" else np.isnan(gaps)).all()


def test_gauss_points_are_in_the_order_that_the_server_computes_with(client, mixed):
    model = meshes.model(client, mixed)
    target = {"location": "gauss_points", "model": model}
    points = client.convert_field(client.extract_geometry(mixed), target=target).to_numpy()
    last = points.values[points.ids == 3, :3]
    signs = [[x, y, z] for x in (-1, 1) for y in (-1, 1) for z in (-1, 1)]
    np.testing.assert_allclose(last, 6 + np.array(signs) / 3**0.5)
    assert points.points[points.ids == 3].tolist() == list(range(8))


def test_a_model_refuses_holes_unless_zeros_may_fill_them(client, mixed):
    options = {"model": meshes.model(client, mixed), "location": "gauss_points"}
    options |= {"quantity": "SIEF_R", "ids": [3, 0]}
    given = {"SIXX": np.arange(16.0).reshape(2, 8)}
    with pytest.raises(fieldwright.FailedPreconditionError, match="fill_with_zero"):
        client.from_numpy(given, **options)
    arrays = client.from_numpy(given, fill_with_zero=True, **options).to_numpy()
    assert arrays.entities.tolist() == [0, 2, 3]
    assert arrays["SIXX"].tolist() == [*range(8, 16), *[0] * arrays.point_counts[1], *range(8)]
    assert len(arrays.components) == 6 and not arrays["SIYZ"].any()


def test_cells_keep_their_own_counts_of_variables_and_sub_points(client):
    mesh = meshes.box(client, 3)
    options = {"model": meshes.model(client, mesh), "location": "gauss_points"}
    values = np.arange(3 * 8 * 2.0).reshape(3, 8, 2)
    second = np.ma.MaskedArray(-values)
    second[1] = np.ma.masked
    field = client.from_numpy({"V1": values, "V2": second}, quantity="VARI_R", **options)
    found = rows(client, field)
    assert (found["V1", 1, 7, 1], found["V2", 2, 3, 0]) == (values[1, 7, 1], -values[2, 3, 0])
    assert len(found) == 48 + 32 and ("V2", 1, 0, 0) not in found
    assert rows(client, client.from_numpy(field.to_numpy(), **options)) == found

    header = {"entity_count": 3, "counts_listed": True}
    header["columns"] = {"component": "V1", "value_count": 48}
    data = np.array([8, 8, 8, 1, 3, 2], "<u4").tobytes() + values.tobytes()
    ragged = client.upload_field(header=header, template=field, data=data).to_numpy()
    assert ragged.sub_point_counts.tolist() == [1, 3, 2]
    assert (ragged.ids[13], ragged.points[13], ragged.sub_points[13]) == (1, 1, 2)
    again = client.from_numpy(ragged, **options)
    assert rows(client, again) == rows_of_arrays(ragged)
    derived = client.from_numpy({"twice": 2 * ragged["V1"]}, like=again, quantity="FREE_R")
    assert rows(client, derived)["twice", 1, 1, 2] == 26


def test_components_and_a_region_choose_what_comes(client, mixed):
    assignments = [
        {"components": ["X1", "X2"], "values": [1, 2], "region": {"cells": [0, 1, 2]}},
        {"components": ["X1", "X3"], "values": [5, 3], "region": {"cells": 3}},
    ]
    target = {"location": "regions", "quantity": "NEUT_R", "mesh": mixed}
    field = client.assign_field(target, assignments=assignments)
    arrays = field.to_numpy(["X3", "X1"], "LAST")
    assert (arrays.components, arrays.ids.tolist()) == (["X3", "X1"], [2, 3])
    assert_array_equal(arrays.values, [[np.nan, 1], [3, 5]])
    assert rows(client, field, components=["X3", "X1"], region="LAST") == rows_of_arrays(arrays)
    assert field.to_numpy("X3", {"cells": 0}).values.shape == (0, 1)
    with pytest.raises(fieldwright.InvalidArgumentError, match='holds no "X4"'):
        field.to_numpy("X4")


def test_a_step_of_a_result_is_read_in_place(client):
    mesh = meshes.box(client)
    cold = client.from_numpy({"TEMP": np.arange(12)}, mesh=mesh, quantity="TEMP_R")
    steps = [{"field_name": "TEMP", "field": k * cold, "instants": k / 2} for k in (1, 3)]
    result = client.assign_result("thermal", assignments=steps)
    assert_array_equal(result.to_numpy(instant=1.5)["TEMP"], 3 * np.arange(12))
    assert_array_equal(result.field("TEMP", instant=0.5).to_numpy()["TEMP"], np.arange(12))
    with pytest.raises(fieldwright.InvalidArgumentError, match="say which step"):
        result.to_numpy("TEMP")
    with pytest.raises(fieldwright.InvalidArgumentError, match="this is a field"):
        client.read_field(cold, step={"index": 1})


def test_a_field_of_many_chunks_comes_back_from_any_memory_order(client):
    mesh = meshes.rectangle(client, 600, 500)
    values = np.random.default_rng(1).normal(size=(mesh.node_count, 3))
    for given in (values, np.asfortranarray(values), values.astype(">f4"), values * (1 + 2j)):
        field = client.from_numpy(given, components=["A", "B", "C"], mesh=mesh)
        assert_array_equal(field.to_numpy().values, given)
    with pytest.raises(fieldwright.ResourceExhaustedError, match="use DownloadField"):
        client.read_field(field)


def test_inline_and_stored_values_make_the_same_field(client):
    target = {"location": "nodes", "quantity": "DEPL_C", "mesh": meshes.box(client)}
    column = {"component": "DY", "entities": [7, 2], "values": [1, 2], "imaginary": [3, 4]}
    header = {"entity_count": 2, "ids_listed": True}
    header["columns"] = {"component": "DY", "value_count": 2}
    file = client.join_files(parts=[np.array([7, 2], "<u4").tobytes(), np.arange(1.0, 5).tobytes()])
    for way in ({"columns": column}, {"stored": {"header": header, "file": file}}):
        field = client.create_field(target, **way)
        assert rows(client, field) == {("DY", 2, 0, 0): 2 + 4j, ("DY", 7, 0, 0): 1 + 3j}
    with pytest.raises(fieldwright.InvalidArgumentError, match="0 imaginary parts for 2"):
        client.create_field(target, columns=column | {"imaginary": []})


def test_a_field_without_a_numbering_has_its_equations_node_by_node(client):
    values = {"DY": [1j, 2j], "DX": np.ma.MaskedArray([3, 4], [True, False])}
    field = client.from_numpy(values, ids=[5, 1], mesh=meshes.box(client), quantity="DEPL_C")
    equations = field.equations()
    assert equations.nodes.tolist() == [1, 1, 5]
    assert equations.components.tolist() == ["DX", "DY", "DY"]
    assert equations.values.tolist() == [4, 2j, 1j]


@pytest.mark.parametrize(
    ("values", "options", "message"),
    [
        ({"A": np.ones(25)}, {}, "25 values, but NOEU_FREE_R has 26 places"),
        ({"A": np.ones((26, 3))}, {}, "has 1 points in NOEU_FREE_R, not 3"),
        ({"A": np.ones((26, 1, 2))}, {}, "has no sub-points"),
        ({"A": [1, np.inf]}, {"ids": [0, 4]}, "A is inf at node N5"),
        ({"A": [1, np.nan]}, {"ids": [4, 0]}, "A is NaN at node N1"),
        ({"A": [1, 2]}, {"ids": [4, 4]}, "node 4 is listed twice"),
        ({"A": [1]}, {"ids": [26]}, "no node 26"),
        ({"A": []}, {"ids": []}, "would hold no value"),
        ({"A": [1.5]}, {"ids": [0], "quantity": "FREE_I"}, "whole number"),
        ({"A": [2**53 + 1]}, {"ids": [0], "quantity": "FREE_I"}, r"below 2\^53"),
        ({"DX": [1j]}, {"ids": [0], "quantity": "DEPL_R"}, "values are complex"),
        ({"DXX": [1]}, {"ids": [0], "quantity": "DEPL_R"}, 'Did you mean "DX"'),
        ({"X1": [1]}, {"ids": [0], "quantity": "NEUT_F"}, "AssignField"),
        ({"A": ["1"]}, {"ids": [0]}, "array of numbers"),
        ({"A": [1], "B": [1, 2]}, {}, "all of one shape"),
        (np.ones((26, 2)), {"components": "A"}, "one distinct name"),
        (
            {"A": np.ones(12)},
            {"location": "cell_nodes", "ids": [0] * 4 + [1] * 8},
            r"cell 0 \(M1\) has 8 points in ELNO_FREE_R, not 4",
        ),
        ({"A": np.ones(8)}, {"location": "gauss_points"}, "needs a model"),
        (
            {"A": np.ma.MaskedArray(np.ones((1, 4)), [[0, 1, 0, 0]])},
            {"location": "cell_nodes", "ids": [1]},
            "masked at some points",
        ),
    ],
)
def test_bad_values_are_refused_and_leave_nothing(client, mixed, values, options, message):
    with pytest.raises(fieldwright.Error, match=message):
        client.from_numpy(values, mesh=mixed, name="bad", **options)
    assert client.concepts(kind="field") == []


def test_a_cancelled_upload_leaves_nothing(client):
    mesh, given_up = meshes.box(client), threading.Event()
    header = {"columns": {"component": "A", "value_count": 12}}

    def stalling():
        yield {"data": np.ones(6).tobytes()}
        given_up.wait()

    target = {"location": "nodes", "quantity": "FREE_R", "mesh": mesh}
    with pytest.raises(fieldwright.DeadlineExceededError):
        client.using(timeout=0.2).upload_field(target, header=header, rest=stalling(), name="f")
    given_up.set()
    assert (
        client.upload_field(target, header=header, data=np.ones(12).tobytes(), name="f").version
        == 1
    )


@pytest.mark.parametrize("factor", [1, 1 - 2j])
def test_a_vector_keeps_its_order_and_its_lagrange_terms(client, factor):
    nodes, names = [3, 3, 3, -1, 0, 3], ["LAGR:DX", "DY", "DX", "LAGR:MPC", "DX", "LAGR:DX"]
    numbering = client.numbering_from_numpy(meshes.box(client), nodes, names)
    values = factor * np.arange(1.0, 7)
    field = client.from_equations(values, numbering)
    physical = {("DY", 3, 0, 0): values[1], ("DX", 3, 0, 0): values[2], ("DX", 0, 0, 0): values[4]}
    assert rows(client, field) == physical
    doubled = (field + client.from_equations(values, field)).equations()
    assert_array_equal(doubled.values, 2 * values)
    for found in (doubled, numbering.equations()):
        assert (found.nodes.tolist(), found.components.tolist()) == (nodes, names)
    with pytest.raises(fieldwright.InvalidArgumentError, match="5 values for 6 equations"):
        client.from_equations(values[1:], numbering)
    with pytest.raises(fieldwright.InvalidArgumentError, match="DX of node N1 is NaN"):
        client.from_equations([0, 0, 0, 0, np.nan, 0], numbering)
