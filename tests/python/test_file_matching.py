"""Values that meet a mesh in another order, another mesh, or one that moves."""

import itertools

import numpy as np
import pytest

import meshes
import outside
from file_samples import SKEW, refused, warned

TYPES = ["TRIA6", "QUAD8", *meshes.CELL_TYPES[10:]]


def rotations(cell_type):
    """The orders of a cell's nodes that are affine maps of it onto itself, right side out."""
    nodes = meshes.reference_nodes(cell_type)
    nodes = np.c_[nodes[:, nodes.any(0)], np.ones(len(nodes))]
    size, ranks = nodes.shape[1], range(min(len(nodes), 8))
    frames = (list(frame) for frame in itertools.combinations(ranks, size))
    frame = next(frame for frame in frames if abs(np.linalg.det(nodes[frame])) > 1e-9)
    for images in itertools.permutations(ranks, size):
        affine = np.linalg.solve(nodes[frame], nodes[list(images)])
        gaps = np.abs((nodes @ affine)[:, None] - nodes).sum(2)
        if gaps.min(1).max() < 1e-9 and np.linalg.det(affine) > 0.5:
            yield gaps.argmin(1)


@pytest.fixture(scope="module")
def listings():
    """One mesh of curved cells with the skin first, and the same in a random order."""
    random, nodes, cells, turned = np.random.default_rng(3), [], [], []
    for cell_type in TYPES:
        orders = list(rotations(cell_type))
        for _ in range(3):
            own = meshes.reference_nodes(cell_type) @ SKEW.T
            cells.append((cell_type, [np.arange(len(own)) + len(nodes)]))
            turned.append(cells[-1][1][0][orders[random.integers(1, len(orders))]])
            nodes.extend(own + 0.03 * own[:, ::-1] ** 2 + [5.0 * len(cells), 1, 2])
    nodes, ranks = np.array(nodes), random.permutation(len(nodes))
    others = [(cells[at][0], [ranks[turned[at]]]) for at in random.permutation(len(cells))]
    return (nodes, cells), (nodes[np.argsort(ranks)], others)


def positions(client, mesh, location):
    """A field whose values say where they are."""
    arrays = mesh.to_numpy()
    if location == "nodes":
        return client.extract_geometry(mesh), None
    if location == "cells":
        centres = [
            arrays.coordinates[arrays.cell(at)].mean(0) for at in range(len(arrays.cell_types))
        ]
        values = dict(zip("XYZ", np.transpose(centres), strict=True))
        return client.from_numpy(values, mesh=mesh, location="regions", quantity="FREE_R"), None
    solids = [at for at, kind in enumerate(arrays.cell_types) if kind not in TYPES[:2]]
    solid = {"phenomenon": "mechanics", "modelisation": "3D", "region": {"cells": solids}}
    model = client.create_model(mesh, assignments=solid)
    target = {"location": location, "model": model, "fill_with_zero": True}
    return client.convert_field(client.extract_geometry(mesh), target=target), model


@pytest.mark.parametrize(
    ("ending", "location"),
    [("vtu", "nodes"), ("vtu", "cells")]
    + [("med", location) for location in ("nodes", "cells", "cell_nodes", "gauss_points")],
)
def test_values_land_where_they_were(client, tmp_path, listings, ending, location):
    first, second = (client.mesh_from_numpy(*listing) for listing in listings)
    item = {"concept": positions(client, first, location)[0], "components": list("XYZ")}
    (path,) = client.export(tmp_path / f"a.{ending}", item)
    right, model = positions(client, second, location)
    right = right.to_numpy(list("XYZ"))
    for support in [{"mesh": second}, *([{"model": model}] if model else [])]:
        with warned() as found:
            read = client.import_field(path, **support).to_numpy(list("XYZ"))
        assert found.keys() <= {"VALUES_ABSENT", "MODEL_NOT_USED"}
        assert np.array_equal(read.ids, right.ids)
        np.testing.assert_allclose(read.values, right.values, atol=1e-9)


@pytest.mark.parametrize("ending", ["med", "vtu"])
def test_a_moved_mesh_is_refused_unless_values_go_by_rank(client, tmp_path, ending):
    nodes, cells = np.array([[0.0, 0], [1, 0], [1, 1], [0, 1]]), {"TRIA3": [[0, 1, 2], [0, 2, 3]]}
    field = client.from_numpy(
        {"a": [1.0, 2]}, mesh=client.mesh_from_numpy(nodes, cells), location="regions"
    )
    (path,) = field.export(tmp_path / f"a.{ending}")
    with refused("MESH_MISMATCH", "cell M1 of the file"):
        client.import_field(
            path, mesh=client.mesh_from_numpy(nodes, {"TRIA3": [[0, 1, 3], [1, 2, 3]]})
        )
    nodes[2] += 0.01
    moved = client.mesh_from_numpy(nodes, cells)
    with refused("MESH_MISMATCH", "node N3 of the file.*by_rank"):
        client.import_field(path, mesh=moved)
    with warned() as found:
        assert client.import_field(path, mesh=moved, by_rank=True).to_numpy()["a"].tolist() == [
            1,
            2,
        ]
    assert "node N3" in found["MESH_DIFFERS"]


def test_a_small_move_is_not_taken_for_rounding_in_silence(client, tmp_path):
    nodes, cells = np.array([[1000.1, 0], [1001, 0], [1000, 1]]), {"TRIA3": [[0, 1, 2]]}
    still = client.mesh_from_numpy(nodes, cells)
    for rank, shift in enumerate([0, 1e-6, 5e-3]):
        mesh = client.mesh_from_numpy(nodes + shift, cells)
        client.from_numpy({"T": [1.0, 2, 3]}, mesh=mesh).export(tmp_path / f"{rank}.vtu", name="T")
    steps = "".join(f'<DataSet timestep="{rank}" file="{rank}.vtu"/>' for rank in (0, 1))
    (tmp_path / "a.pvd").write_text(
        f'<VTKFile type="Collection"><Collection>{steps}</Collection></VTKFile>'
    )
    with refused("UNSUPPORTED", "the mesh changes with time.*node N1"):
        client.import_result(tmp_path / "a.pvd")
    for rank, codes in ((1, set()), (2, {"MESH_DIFFERS"})):
        with warned() as found:
            client.import_field(tmp_path / f"{rank}.vtu", mesh=still)
        assert set(found) == codes


@pytest.mark.parametrize("height", [0, 1])
def test_a_face_that_is_turned_over_is_reported(client, tmp_path, height):
    nodes = [[0, 0, 0], [1, 0, 0], [0, 1, height]]
    up, down = (client.mesh_from_numpy(nodes, {"TRIA3": [row]}) for row in ([0, 1, 2], [0, 2, 1]))
    (path,) = client.from_numpy({"p": [5.0]}, mesh=up, location="regions").export(
        tmp_path / "a.med"
    )
    with warned() as found:
        client.import_field(path, mesh=down)
    assert set(found) == {"CELLS_TURNED_OVER"}


def test_a_step_of_a_med_mesh_that_moves_is_read_on_its_own_state(client, tmp_path):
    mesh, path = meshes.box(client), tmp_path / "a.med"
    assignment = {"field_name": "f", "field": client.extract_geometry(mesh), "instants": [1, 2]}
    client.assign_result("generic", assignments=assignment).export(path)
    with outside.module("h5py").File(path, "r+") as file:
        (states,) = file["ENS_MAA"].values()
        (first,) = states.values()
        later = states.create_group(f"{2:020}{2:020}")
        later.attrs.update({**first.attrs, "NDT": 2, "NOR": 2})
        first.copy("NOE", later)
        later["NOE/COO"][:] *= 2
    with refused("UNSUPPORTED", "the mesh changes with time"):
        client.import_result(path)
    for instant in (1, 2):
        own = client.import_field(path, step={"instant": instant}).mesh_to_numpy()
        assert np.array_equal(own.coordinates, instant * mesh.to_numpy().coordinates)
    with warned() as found:
        assert client.import_result(path, by_rank=True).step_count == 2
    assert set(found) == {"MESH_DIFFERS"}
