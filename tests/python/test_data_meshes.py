import numpy as np
import pytest

import fieldwright
import meshes


def random_mesh(seed, cell_count=60):
    """Every cell type, in no order."""
    rng = np.random.default_rng(seed)
    types = rng.permutation([*meshes.CELL_TYPES, *rng.choice(meshes.CELL_TYPES, cell_count - 20)])
    cells = [(str(t), [rng.permutation(40)[: len(meshes.reference_nodes(t))]]) for t in types]
    return {
        "coordinates": rng.normal(size=(40, 3)),
        "cells": cells,
        "cell_groups": {"z": rng.permutation(cell_count)[:9], "a": [3], "none": []},
        "node_groups": {"é ü": rng.permutation(40)[:7]},
        "node_names": [f"nœud {k}" if k % 3 else "" for k in range(40)],
        "cell_names": [f"C{k}" for k in range(cell_count)],
    }


def assert_same(arrays, given):
    np.testing.assert_array_equal(arrays.coordinates, given["coordinates"])
    assert list(arrays.cell_types) == [name for name, _ in given["cells"]]
    for number, (_, rows) in enumerate(given["cells"]):
        assert list(arrays.cell(number)) == list(rows[0])
    for key in ("cell_groups", "node_groups"):
        found, expected = getattr(arrays, key).items(), given[key].items()
        assert [(k, list(v)) for k, v in found] == [(k, list(v)) for k, v in expected]
    assert (arrays.node_names, arrays.cell_names) == (given["node_names"], given["cell_names"])


@pytest.mark.filterwarnings("ignore::fieldwright.FieldwrightWarning")
@pytest.mark.parametrize("seed", range(3))
def test_every_way_in_and_out_gives_the_same_mesh(client, seed):
    given = random_mesh(seed)
    streamed = client.mesh_from_numpy(**given)
    arrays = streamed.to_numpy()
    assert_same(arrays, given)
    assert_same(client.mesh_from_numpy(arrays).to_numpy(), given)
    blocks = client.mesh_from_numpy(arrays.coordinates, arrays.blocks()).to_numpy()
    np.testing.assert_array_equal(blocks.connectivity, arrays.connectivity)

    inline = client.read_mesh(streamed)
    assert list(inline.coordinates) == list(given["coordinates"].ravel())
    again = client.create_mesh(**{key.name: value for key, value in inline.ListFields()})
    assert_same(again.to_numpy(), given)


def test_a_mesh_of_many_chunks_comes_back_and_is_too_large_to_read_inline(client):
    nodes, cells = meshes.grid(60, 60, 50)
    mesh = client.mesh_from_numpy(nodes, {"HEXA8": cells})
    arrays = mesh.to_numpy()
    np.testing.assert_array_equal(arrays.coordinates, nodes)
    np.testing.assert_array_equal(arrays.blocks()[0][1], cells)
    with pytest.raises(fieldwright.ResourceExhaustedError, match="use DownloadMesh"):
        client.read_mesh(mesh)


def test_a_plane_mesh_gets_zeros_for_z_and_is_found_through_its_model(client):
    mesh = meshes.rectangle(client, 2, 1)
    arrays = meshes.model(client, mesh, "D_PLAN").mesh_to_numpy()
    assert (mesh.dimension, mesh.node_count, mesh.cell_count) == (2, 6, 2)
    assert arrays.coordinates[4].tolist() == [0.5, 1, 0]
    assert arrays.cell(-1).tolist() == [1, 2, 5, 4]


LINE = {"coordinates": [[0, 0], [1, 0]], "cells": {"SEG2": [[0, 1]]}}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"cells": {"SEG2": [[0, 2]]}}, "has node 2, but there are 2 nodes"),
        ({"cells": {"SEG2": [[0, -1]]}}, "holds -1"),
        ({"cells": {"SEG2": [[0, 2**32]]}}, "holds 4294967296"),
        ({"cells": {"SEG2": [[0, 1.5]]}}, "array of integers"),
        ({"cells": {"SEG3": [[0, 1]]}}, "one row of 3 nodes"),
        ({"cells": {"SEGG2": [[0, 1]]}}, 'Did you mean "SEG2"'),
        ({"cells": {}}, "0 cells"),
        ({"coordinates": [[0, 0], [np.nan, 0]]}, "X of node N2 is NaN"),
        ({"coordinates": [[0, 0], [1j, 0]]}, "real numbers"),
        ({"coordinates": [0, 1]}, "one row of 2 or 3"),
        ({"cell_groups": {"A": [1]}}, "no cell 1"),
        ({"cell_groups": {"A": [True]}}, "array of integers"),
        ({"node_names": ["A"]}, "1 names for 2 nodes"),
        ({"node_names": ["A", "A"]}, 'two nodes are named "A"'),
    ],
)
def test_a_bad_mesh_is_refused_and_leaves_nothing(client, change, message):
    with pytest.raises(fieldwright.Error, match=message):
        client.mesh_from_numpy(**LINE | change, name="bad")
    assert client.concepts() == []


HEADER = {"dimension": 2, "node_count": 2, "cell_count": 1, "cell_types": "SEG2"}
HEADER |= {"connectivity_size": 2}
DATA = np.array([0.0, 3, 0, 4]).tobytes() + b"\0" + np.array([1, 0], "<u4").tobytes()


def test_chunks_may_be_cut_anywhere(client):
    rest = [{"data": DATA[at : at + 3]} for at in range(5, len(DATA), 3)]
    arrays = client.upload_mesh(HEADER, data=DATA[:5], rest=[{}, *rest, {}]).to_numpy()
    assert arrays.coordinates.tolist() == [[0, 0, 0], [3, 4, 0]]
    assert arrays.cell(0).tolist() == [1, 0]


def test_a_client_that_cannot_stream_sends_the_same_bytes_as_a_file(client):
    file = client.join_files(parts=[DATA[:10], DATA[10:]])
    mesh = client.create_mesh(stored={"header": HEADER, "file": file})
    assert mesh.to_numpy().coordinates.tolist() == [[0, 0, 0], [3, 4, 0]]
    with pytest.raises(fieldwright.InvalidArgumentError, match="either inline or"):
        client.create_mesh(dimension=2, stored={"header": HEADER, "file": file})


@pytest.mark.parametrize(
    ("change", "rest", "message"),
    [
        ({}, [{"data": DATA[:-1]}], "ends after 40 of the 41 bytes"),
        ({}, [{"data": DATA}, {"data": b"x"}], "goes on after the 41 bytes"),
        ({}, [{"data": DATA, "workspace": "other"}], "set only data"),
        ({"node_count": 2**64 - 1}, [], "--max-entities"),
        ({"connectivity_size": 2**63}, [], "--max-upload-bytes"),
        ({"connectivity_size": 3}, [{"data": DATA}], "need 2 node numbers, not 3"),
        ({"cell_types": []}, [{"data": DATA}], "has type 0, but 0 are named"),
        ({"node_name_bytes": 2}, [{"data": DATA + b"\xff\0"}], "UTF-8"),
    ],
)
def test_a_stream_must_match_its_header(client, change, rest, message):
    with pytest.raises(fieldwright.Error, match=message):
        client.upload_mesh(HEADER | change, rest=rest, name="bad")
    assert client.concepts() == []


def test_an_upload_whose_source_fails_raises_that_failure_and_leaves_nothing(client):
    def failing():
        yield {"data": DATA[:20]}
        raise OSError("the disk went away")

    with pytest.raises(OSError, match="the disk went away"):
        client.upload_mesh(HEADER, rest=failing(), name="half")
    assert client.concepts() == []
