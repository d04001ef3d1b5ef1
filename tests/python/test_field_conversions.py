"""Conversions on meshes that several threads share, whatever the order of their numbering."""

import numpy as np
import pytest

import fieldwright
import meshes

NODES = {"location": "nodes"}


def slab(numbering):
    """Hexahedra, the last thousand with tetrahedra among them, and a node in no cell."""
    nodes, hexahedra = meshes.grid(6, 5, 1700)
    nodes = np.vstack([nodes, [[2.0, 2.0, 2.0]]])
    if numbering == "shuffled":
        numbers = np.random.default_rng(0).permutation(len(nodes))
        nodes, hexahedra = nodes[np.argsort(numbers)], numbers[hexahedra]
    blocks = [("HEXA8", hexahedra[1000:])]
    for start in range(0, 1000, 7):
        some = hexahedra[start : min(start + 7, 1000)]
        blocks += [("TETRA4", some[:1, [0, 1, 3, 4]]), ("HEXA8", some[1:])]
    return nodes, blocks


@pytest.mark.parametrize("numbering", ["orderly", "shuffled"])
@pytest.mark.parametrize("location", ["cells", "cell_nodes", "gauss_points"])
def test_an_average_agrees_with_numpy_on_any_number_of_threads(start_server, numbering, location):
    nodes, blocks = slab(numbering)
    random, answers = np.random.default_rng(1), []
    sizes = np.concatenate([np.full(len(rows), rows.shape[1]) for _, rows in blocks])
    corners = np.concatenate([rows.ravel() for _, rows in blocks])
    held = random.random(len(sizes)) < 0.9
    held[5000:9000] = False
    # Each cell has a linear function of its own, which an extrapolation restores. A tetrahedron
    # has one Gauss point, and gets a constant.
    offsets = random.normal(size=(len(sizes), 5))
    slopes = random.normal(size=(len(sizes), 5)) * (sizes == 8)[:, None] * (location != "cells")
    for threads in ("1", "2", "7"):
        client = start_server("--threads", threads).connect()
        mesh = client.mesh_from_numpy(nodes, blocks)
        target = {"location": location, "model": meshes.model(client, mesh)}
        x = client.from_numpy({"X": nodes[:, 0]}, mesh=mesh)
        at = client.convert_field(x, target=target).to_numpy()
        values = (offsets[at.ids] + slopes[at.ids] * at.values)[held[at.ids]]
        where = {"ids": np.flatnonzero(held), **target}
        # Columns are summed three at a time, then two or one.
        fields = [
            client.from_numpy(values[:, :count], components=[*"ABCDE"[:count]], **where)
            for count in (5, 4)
        ]
        answers.append([client.convert_field(field, target=NODES).to_numpy() for field in fields])

    cell_of = np.repeat(np.arange(len(sizes)), sizes)
    corners, cell_of = corners[held[cell_of]], cell_of[held[cell_of]]
    sums = np.zeros((len(nodes), 5))
    np.add.at(sums, corners, offsets[cell_of] + slopes[cell_of] * nodes[corners, :1])
    used, counts = np.unique(corners, return_counts=True)
    five, four = answers[0]
    np.testing.assert_array_equal(five.ids, used)
    np.testing.assert_allclose(five.values, sums[used] / counts[:, None], rtol=0, atol=1e-12)
    np.testing.assert_array_equal(four.values, five.values[:, :4])
    for other in answers[1:]:
        np.testing.assert_array_equal(other[0].values, five.values)
        np.testing.assert_array_equal(other[1].values, four.values)


def test_an_average_that_overflows_names_its_first_node(client):
    mesh = meshes.box(client, 9000)
    values = np.zeros(mesh.cell_count)
    values[[7000, 7001]] = 1.5e308
    field = client.from_numpy({"A": values}, model=meshes.model(client, mesh), location="cells")
    with pytest.raises(fieldwright.Error, match=r"A is not finite \(inf\) at node N7002$"):
        client.convert_field(field, target=NODES)


@pytest.mark.parametrize("cell_type", ["TETRA4", "TETRA10", "PENTA15", "HEXA8", "HEXA20"])
@pytest.mark.parametrize("count", [1, 2, 9, 1000])
def test_every_cell_and_column_is_interpolated_alike(client, cell_type, count):
    """Cells at the end of a tile, and columns left over from the triples, take other paths."""
    reference = meshes.reference_nodes(cell_type)
    nodes = np.vstack([reference + [3.0 * rank, 0, 0] for rank in range(count)])
    mesh = client.mesh_from_numpy(nodes, {cell_type: np.arange(len(nodes)).reshape(count, -1)})
    own = np.random.default_rng(2).normal(size=len(reference))
    # Powers of two scale a sum without changing its rounding.
    factors = 2.0 ** np.random.default_rng(3).integers(-8, 8, (count, 1, 5))
    values = (own[:, None] * factors).reshape(-1, 5)
    field = client.from_numpy(values, components=[*"ABCDE"], mesh=mesh)
    for location in ("gauss_points", "cells"):
        target = {"location": location, "model": meshes.model(client, mesh)}
        found = client.convert_field(field, target=target).to_numpy().values.reshape(count, -1, 5)
        found = found / factors
        assert found[0, :, 0].all()
        np.testing.assert_array_equal(found, np.broadcast_to(found[:1, :, :1], found.shape))
    assert found[0, 0, 0] == pytest.approx(own.mean(), rel=1e-12)
