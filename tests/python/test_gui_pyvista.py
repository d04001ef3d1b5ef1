import numpy as np
import pytest

import fieldwright
import meshes
import outside
import pictures

pyvista = outside.module("pyvista")

VOLUMES = {"TETRA": 1 / 6, "PENTA": 1, "PYRAM": 2 / 3, "HEXA": 8}
SOLIDS = [name for name in meshes.CELL_TYPES if name.rstrip("0123456789") in VOLUMES]


@pytest.mark.parametrize("cell_type", SOLIDS)
def test_a_cell_keeps_its_volume_in_vtk_and_its_nodes_on_the_way_back(client, cell_type):
    grid = meshes.reference(client, cell_type).to_pyvista()
    assert grid.volume == pytest.approx(VOLUMES[cell_type.rstrip("0123456789")])
    back = client.from_pyvista(grid).to_numpy()
    assert back.cell_types.tolist() == [cell_type]
    np.testing.assert_array_equal(back.coordinates[back.cell(0)], meshes.reference_nodes(cell_type))


@pytest.mark.parametrize("data", [pyvista.ImageData(dimensions=(3, 3, 2)), pyvista.Sphere()])
def test_arrays_of_any_data_set_go_there_and_back(client, data):
    data["where"], data.cell_data["rank"] = np.array(data.points, float), np.arange(data.n_cells)
    mesh = client.from_pyvista(data)
    options = {"mesh": mesh, "quantity": "DEPL_R", "components": ["DX", "DY", "DZ"]}
    moved = client.from_pyvista(data, "where", name="moved", **options)
    np.testing.assert_array_equal(moved.to_numpy().values, mesh.to_numpy().coordinates)
    grid = moved.to_pyvista()
    np.testing.assert_array_equal(grid["moved"], grid.points)
    ranks = client.from_pyvista(data, "rank", mesh=mesh).to_numpy()
    np.testing.assert_array_equal(ranks.values[:, 0], np.arange(data.n_cells))
    with pytest.raises(fieldwright.InvalidArgumentError, match="no array 'rang'"):
        client.from_pyvista(data, "rang")


@pytest.fixture
def swinging(client):
    """Hot at x = 1 at the instant 1, and at x = 0 at the instant 2."""
    mesh = meshes.rectangle(client, 4, 4)
    x = mesh.to_numpy().coordinates[:, 0]
    fields = [client.from_numpy({"TEMP": v}, mesh=mesh, quantity="TEMP_R") for v in (x, 1 - x)]
    steps = [{"field_name": "TEMP", "field": f, "instants": k + 1} for k, f in enumerate(fields)]
    return client.assign_result("thermal", assignments=steps)


def test_a_result_gives_the_step_asked_for(swinging):
    grid = swinging.to_pyvista(instant=2)
    np.testing.assert_array_equal(grid["TEMP"], 1 - grid.points[:, 0])
    np.testing.assert_array_equal(swinging.field(instant=2).to_pyvista()["TEMP"], grid["TEMP"])
    with pytest.raises(fieldwright.InvalidArgumentError, match="say which step"):
        swinging.to_pyvista()


def test_a_plot_is_hot_where_the_step_is(swinging, tmp_path):
    options = {"cpos": "xy", "cmap": "coolwarm", "show_scalar_bar": False, "show_axes": False}
    swinging.plot(instant=1, screenshot=tmp_path / "first.png", **options)
    swinging.plot(screenshot=tmp_path / "last.png", **options)
    assert pictures.warm_centre(tmp_path / "first.png")[0] > 0.6
    assert pictures.warm_centre(tmp_path / "last.png")[0] < 0.4


def test_values_by_cell_stay_on_their_triangles_and_segments(client):
    from fieldwright import _vtk

    nodes = [[0, 0], [1, 0], [1, 1], [0, 1], [2, 2]]
    mesh = client.mesh_from_numpy(nodes, {"QUAD4": [[0, 1, 2, 3]], "SEG2": [[2, 4]]})
    field = client.from_numpy({"A": [10, 20]}, mesh=mesh, location="regions")
    surface = mesh.surface()
    data = pyvista.wrap(_vtk.poly_data(surface))
    _vtk.add_values(data, surface, surface.values(field), "A")
    found = [(data.get_cell(k).n_points, data["cell"][k], data["A"][k]) for k in range(3)]
    assert sorted(found) == [(2, 1, 20), (3, 0, 10), (3, 0, 10)]
    with pytest.raises(fieldwright.FailedPreconditionError, match="another mesh"):
        meshes.box(client).surface().values(field)
