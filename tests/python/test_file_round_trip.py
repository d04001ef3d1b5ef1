"""Seeded random meshes and fields come back from a file as they went in."""

import numpy as np
import pytest

import meshes
from file_samples import facts, refused, warned, zoo

pytestmark = pytest.mark.filterwarnings("ignore::fieldwright.FieldwrightWarning")


def some(random, count):
    return np.sort(random.choice(count, random.integers(1, count + 1), replace=False))


def reals(random, *shape):
    return random.standard_normal(shape) * 10.0 ** random.integers(-200, 200, shape)


@pytest.mark.parametrize("ending", ["med", "mail", "vtu"])
@pytest.mark.parametrize("seed", range(8))
def test_meshes(client, tmp_path, ending, seed):
    random = np.random.default_rng(seed)
    kinds = random.choice(meshes.CELL_TYPES, 30).tolist()
    cell_groups = {f"G{rank}": some(random, len(kinds)) for rank in range(seed)}
    node_groups = {f"G{rank}": some(random, 30) for rank in range(seed % 3)}
    mesh = zoo(client, kinds, cell_groups=cell_groups, node_groups=node_groups)
    assert facts(client.import_mesh(*mesh.export(tmp_path / f"a.{ending}"))) == facts(mesh)


@pytest.mark.parametrize("location", ["nodes", "cells", "gauss_points", "cell_nodes"])
@pytest.mark.parametrize("seed", range(6))
def test_results_through_med(client, tmp_path, location, seed):
    """Cell types alternate, and each step has values on other nodes or cells."""
    random = np.random.default_rng(seed)
    mesh = zoo(client, random.choice(meshes.CELL_TYPES[10:], 12).tolist())
    model, quantity = meshes.model(client, mesh), f"FREE_{'RCI'[seed % 3]}"
    where = {"model": model, "location": location, "quantity": quantity}
    ones = {"components": "a", "values": 1}
    everywhere = client.assign_field({**where, "quantity": "FREE_R"}, assignments=ones)
    owners, assignments = everywhere.to_numpy().ids, []
    for instant in random.permutation(3).tolist():
        ids = some(random, owners.max() + 1)
        values = reals(random, 2, np.isin(owners, ids).sum())
        whole = random.integers(-(2**seed) * 10**8, 10**8, values.shape)
        values = [values, values + 1j * values[::-1], whole][seed % 3]
        field = client.from_numpy(dict(zip("ab", values, strict=True)), ids=ids, **where)
        assignments.append({"field_name": "f", "field": field, "instants": instant})
    result = client.assign_result("generic", assignments=assignments)
    version = ["3.3.1", "4.2.0"][seed % 2]
    client.export(
        tmp_path / "a.med", {"concept": result, "names_in_file": "f"}, med_version=version
    )
    for support in ({"model": model}, {"mesh": mesh}):
        again = client.import_result(tmp_path / "a.med", **support)
        for before, after in zip(result.steps(), again.steps(), strict=True):
            assert (before.index, before.instant) == (after.index, after.instant)
            sent, read = (each.to_numpy("f", index=before.index) for each in (result, again))
            assert np.array_equal(sent.ids, read.ids) and np.array_equal(sent.values, read.values)


@pytest.mark.parametrize("ending", ["med", "vtu"])
@pytest.mark.parametrize("location", ["nodes", "regions"])
def test_a_field_larger_than_a_block(client, tmp_path, ending, location):
    random, mesh = np.random.default_rng(0), meshes.rectangle(client, 400, 200)
    ids = np.delete(np.arange(80_000), [3, 70_000])
    where = {"mesh": mesh, "location": location, "quantity": "FREE_R", "ids": ids}
    field = client.from_numpy({"a": reals(random, len(ids)), "b": reals(random, len(ids))}, **where)
    read = client.import_field(*field.export(tmp_path / f"a.{ending}"))
    assert np.array_equal(read.mesh_to_numpy().connectivity, mesh.to_numpy().connectivity)
    assert np.array_equal(read.to_numpy().ids, ids)
    assert np.array_equal(read.to_numpy().values, field.to_numpy().values)


def test_names_that_med_cannot_hold_stay_distinct(client, tmp_path):
    kept, long = 'é "a" <b>/\n', "é" * 40
    mesh = meshes.box(
        client, cell_groups={kept: [0], long + "1": [0], long + "2": [1], long: [0, 1]}
    )
    field = client.extract_geometry(mesh)
    items = [{"concept": field, "name": name} for name in ("a/b", "a_b", ".", 'é "<\n')]
    with warned() as found:
        client.export(tmp_path / "a.med", *items)
    assert found["NAME_CHANGED"].count("cannot hold") == 4
    names = {field.name for field in client.inspect_file(tmp_path / "a.med").fields}
    assert names == {"a_b_2", "a_b", "_", 'é "<\n'}
    groups = client.import_mesh(tmp_path / "a.med").to_numpy().cell_groups
    assert len(groups) == 7 and (groups[kept].tolist(), groups[long].tolist()) == ([0], [0, 1])
    with refused("NAME_TAKEN", "two fields"):
        client.export(tmp_path / "b.med", items[0], {**items[0], "components": "X"})


def test_each_sub_point_becomes_a_field(client, tmp_path):
    model = meshes.model(client, meshes.rectangle(client), "DKT")
    values = np.arange(2 * 4 * 3.0).reshape(2, 4, 3)
    where = {"model": model, "location": "gauss_points", "quantity": "FREE_R"}
    with warned() as found:
        (path,) = client.from_numpy({"a": values}, name="f", **where).export(tmp_path / "a.med")
    assert "SUB_POINTS_SPLIT" in found
    for rank in range(3):
        layer = client.import_field(path, model=model, field={"name_in_file": f"f.sp{rank + 1}"})
        assert np.array_equal(layer.to_numpy()["a"], values[..., rank].ravel())


def test_results_that_disagree_on_their_indices_are_merged_by_time(client, tmp_path):
    field = client.extract_geometry(meshes.box(client))
    assignments = [{"field_name": "f", "field": field, "instants": at} for at in ([1, 3], [2, 3])]
    results = [client.assign_result("generic", assignments=each) for each in assignments]
    items = [
        {"concept": result, "names_in_file": name}
        for result, name in zip(results, "ab", strict=True)
    ]
    with warned() as found:
        merged = client.import_result(*client.export(tmp_path / "a.med", *items))
    assert "STEPS_RENUMBERED" in found
    assert [(step.instant, len(step.fields)) for step in merged.steps()] == [(1, 1), (2, 1), (3, 2)]
