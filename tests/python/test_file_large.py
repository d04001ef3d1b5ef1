"""Files that are large enough to be read and written in parts, against VTK, HDF5 and netCDF."""

import numpy as np
import pytest

import outside
from file_samples import SKEW, refused, warned
from test_file_exodus import Exodus
from vtk_samples import pyvista, reference, vtk, write

h5py = outside.module("h5py")

CELLS = 9000


@pytest.fixture(scope="module")
def grid():
    """Separate TETRA10 cells on shuffled nodes, with a tensor on those."""
    random = np.random.default_rng(3)
    points = (reference(24) @ SKEW.T + 100 * random.random((CELLS, 1, 3))).reshape(-1, 3)
    order = random.permutation(len(points))
    made = pyvista.UnstructuredGrid({24: np.argsort(order).reshape(-1, 10)}, points[order])
    made.point_data["stress"] = random.random((len(points), 6))
    return made


def check(client, path, grid):
    with warned() as told:
        field = client.import_field(path, field={"name": "stress"})
    mesh = field.mesh_to_numpy()
    assert not told
    np.testing.assert_array_equal(mesh.coordinates, grid.points)
    np.testing.assert_array_equal(mesh.connectivity, grid.cell_connectivity)
    np.testing.assert_array_equal(field.to_numpy().values, grid["stress"])
    return field


@pytest.mark.parametrize(
    ("ending", "settings"),
    [
        (".vtu", {}),
        (".vtu", {"data_mode": 1, "compressor_type": 0}),
        (".vtu", {"encode_appended_data": False, "compressor_type": 0, "byte_order": 0}),
        (".vtu", {"encode_appended_data": False, "compressor_type": 2, "block_size": 1000}),
        (".vtu", {"data_mode": 1, "header_type": 64, "block_size": 1 << 24}),
        (".vtkhdf", {}),
        (".vtkhdf", {"compression_level": 1, "chunk_size": 7001}),
        (".vtk", {"file_type": 2}),
    ],
)
def test_what_vtk_writes_is_read_exactly(client, tmp_path, grid, ending, settings):
    check(client, write(grid, tmp_path / f"a{ending}", **settings), grid)


def test_a_piece_may_start_within_a_compressed_chunk(client, tmp_path, grid):
    path = write(grid, tmp_path / "a.vtkhdf")
    with h5py.File(path, "r+") as file:
        root = file["VTKHDF"]
        del root["PointData/stress"]
        stored = np.vstack([np.zeros((1234, 6)), grid["stress"]]).astype(">f8")
        root.create_dataset("PointData/stress", data=stored, chunks=(7001, 4), compression=1)
        root["Steps/Values"], root["Steps/PointDataOffsets/stress"] = [0.0], [1234]
        root["Steps"].attrs["NSteps"] = 1
    check(client, path, grid)


def test_vtk_reads_what_is_written(client, tmp_path, grid):
    field = client.import_field(write(grid, tmp_path / "a.vtu"), field={"name": "stress"})
    (path,) = client.export(tmp_path / "b.vtu", field)
    back = pyvista.read(path)
    assert (back.celltypes == vtk.VTK_QUADRATIC_TETRA).all()
    np.testing.assert_array_equal(back.points, grid.points)
    np.testing.assert_array_equal(back.cells, grid.cells)
    np.testing.assert_array_equal(*back.point_data.values(), grid["stress"])


@pytest.mark.parametrize("layout", ["NETCDF3_64BIT_OFFSET", "NETCDF4"])
def test_exodus_is_read_exactly_and_its_first_wrong_node_named(client, tmp_path, grid, layout):
    path, cells = tmp_path / "a.exo", grid.cell_connectivity.reshape(-1, 10) + 1
    with Exodus(path, np.array(grid.points), [("TETRA10", cells)], layout):
        pass
    mesh = client.import_mesh(path).to_numpy()
    np.testing.assert_array_equal(mesh.coordinates, grid.points)
    np.testing.assert_array_equal(mesh.connectivity, grid.cell_connectivity)
    cells[[3000, -1], 4] = -7, 0
    with Exodus(path, np.array(grid.points), [("TETRA10", cells)], layout):
        pass
    with refused("BAD_FILE", "holds -7, which is not from 1 to 90000"):
        client.import_mesh(path)


def test_one_faulty_quadratic_cell_is_found_among_sound_ones(client, tmp_path, grid):
    cells = grid.cell_connectivity.reshape(-1, 10).copy()
    cells[100] = cells[100, [0, 2, 1, 3, 6, 5, 4, 7, 9, 8]]
    cells[8500, 8:] = cells[8500, [9, 8]]
    with warned() as told:
        client.import_mesh(
            write(pyvista.UnstructuredGrid({24: cells}, grid.points), tmp_path / "a.vtu")
        )
    assert set(told) == {"INVERTED_CELLS", "MISPLACED_NODES"}
    assert "1 of 9000 cells (M101)" in told["INVERTED_CELLS"]
    assert "1 of 9000 cells (M8501)" in told["MISPLACED_NODES"]
