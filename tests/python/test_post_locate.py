"""Probes and projections."""

import numpy as np
import pytest

import bars
import distorted
import fieldwright
import meshes
from distorted import linear, nodal


def probe(client, source, points, **options):
    packed = np.asarray(points, "<f8").tobytes()
    parts = [part for part in client.probe(source, packed_points=packed, **options) if part.cells]
    values = np.concatenate([part.values for part in parts])
    return np.concatenate([part.cells for part in parts]), values


@pytest.mark.parametrize("cell_type", distorted.CELL_TYPES)
def test_a_probe_restores_a_linear_field(client, cell_type):
    mesh, inside = distorted.cells(client, cell_type)
    points = np.vstack([inside, mesh.to_numpy().coordinates])
    cells, values = probe(client, nodal(client, mesh), points)
    assert list(cells[: len(inside)]) == [0] * 20 + [1] * 20 + [2] * 20
    np.testing.assert_allclose(values, linear(points), rtol=0, atol=1e-10)


@pytest.mark.parametrize("cell_type", distorted.CELL_TYPES)
def test_a_projection_restores_a_linear_field(client, cell_type):
    mesh, inside = distorted.cells(client, cell_type)
    target = client.mesh_from_numpy(inside, {"POI1": np.arange(len(inside))[:, None]})
    projected = client.project_field(nodal(client, mesh), onto=target).to_numpy()
    np.testing.assert_allclose(projected["TEMP"], linear(inside), rtol=0, atol=1e-10)


@pytest.mark.parametrize("counts", [(9, 7), (6, 5, 7)])
def test_every_point_of_a_shaken_mesh_is_found(client, counts):
    mesh = distorted.block(client, counts)
    points = np.zeros((5000, 3))
    points[:, : len(counts)] = np.random.default_rng(2).random((5000, len(counts)))
    cells, values = probe(client, nodal(client, mesh), points)
    assert cells.min() >= 0
    np.testing.assert_allclose(values, linear(points), rtol=0, atol=1e-10)


def test_a_point_outside_is_marked_and_gets_no_zero(client):
    field = nodal(client, meshes.box(client, 2, 2, 2))
    points = [[0.5, 0.5, 0.5], [1.001, 0.5, 0.5], [5.0, 5.0, 5.0]]
    with pytest.warns(fieldwright.FieldwrightWarning, match="2 of 3 points are outside"):
        cells, values = probe(client, field, points)
    assert list(cells[1:]) == [-1, -1] and np.isnan(values[1:]).all()
    with pytest.warns(fieldwright.FieldwrightWarning, match="1 of 3"):
        _, values = probe(client, field, points, reach=0.01)
    assert values[1] == pytest.approx(linear(np.array([1.0, 0.5, 0.5])))


def test_a_line_and_a_history(client):
    mesh = meshes.box(client, 3, 2, 2)
    field = nodal(client, mesh)
    (part,) = client.probe(field, line={"start": (0, 0, 0), "end": (1, 1, 1), "point_count": 5})
    np.testing.assert_allclose(part.values, 2 + 5 * np.linspace(0, 1, 5))
    np.testing.assert_allclose(part.distances, np.linspace(0, 3**0.5, 5))
    result = distorted.history(client, "TEMP", {0.5: field, 2.0: 3 * field}, "thermal")
    parts = list(client.probe(result, points=[(0.2, 0.2, 0.2)]))
    assert [part.step.instant for part in parts] == [0.5, 2.0]
    assert [part.values[0] for part in parts] == pytest.approx([3.0, 9.0])


@pytest.mark.parametrize("location", ["gauss_points", "cell_nodes"])
def test_fields_on_cells_are_probed_within_their_cell(client, location):
    mesh = meshes.box(client, 2, 2, 1)
    target = {"location": location, "model": meshes.model(client, mesh)}
    field = client.convert_field(client.extract_geometry(mesh), target=target)
    points = np.random.default_rng(3).random((50, 3))
    np.testing.assert_allclose(probe(client, field, points)[1], points.ravel(), atol=1e-12)


def test_gauss_points_keep_a_jump_and_never_overshoot(client):
    source, target = meshes.box(client, 4, 2, 2), meshes.box(client, 10, 3, 5)
    strains = np.random.default_rng(4).uniform(0, 1, (16, 8))
    left = np.isin(np.arange(16), source.to_numpy().cell_groups["LEFT"])
    strains[left] += 100
    state = client.from_numpy(
        {"V1": strains, "V2": -strains},
        model=meshes.model(client, source),
        location="gauss_points",
        quantity="VARI_R",
    )
    pairs = [{"source": name, "target": name} for name in ("LEFT", "RIGHT")]
    mapped = client.project_field(state, onto=meshes.model(client, target), pairs=pairs).to_numpy()
    on_left = np.isin(mapped.ids, target.to_numpy().cell_groups["LEFT"])
    assert set(mapped["V1"][on_left]) <= set(strains[left].ravel())
    assert set(mapped["V1"][~on_left]) <= set(strains[~left].ravel())
    np.testing.assert_array_equal(mapped["V2"], -mapped["V1"])


def test_a_projection_reports_what_fell_outside(client):
    field = nodal(client, meshes.box(client, 2, 2, 2))
    longer = meshes.box(client, 2, 1, 1, size=[2.0, 1.0, 1.0])
    with pytest.warns(fieldwright.FieldwrightWarning, match="4 nodes .* by up to 1.0"):
        clamped = client.project_field(field, onto=longer).to_numpy()
    nearest = np.minimum(longer.to_numpy().coordinates, 1.0)
    np.testing.assert_allclose(clamped["TEMP"], linear(nearest), atol=1e-12)
    with pytest.warns(fieldwright.FieldwrightWarning, match="4 nodes .* further than 0.1"):
        assert len(client.project_field(field, onto=longer, max_distance=0.1).to_numpy().ids) == 8


@pytest.mark.parametrize(
    ("request_", "message"),
    [
        ({}, "exactly one of"),
        ({"packed_points": b"12345"}, "not 24 for each"),
        ({"packed_points": np.full(3, np.nan).tobytes()}, "not finite"),
        ({"line": {"point_count": 1}}, "at least 2"),
        ({"points": [(0, 0, 0)], "components": "DX"}, "holds no"),
        ({"points": [(0, 0, 0)], "field_name": "TEMP"}, "for a result"),
    ],
)
def test_a_bad_probe_is_refused(client, request_, message):
    with pytest.raises(fieldwright.InvalidArgumentError, match=message):
        list(client.probe(nodal(client, meshes.box(client)), **request_))


def test_sparse_points_get_the_values_that_dense_ones_get(client):
    mesh = distorted.block(client, (14, 12, 10))
    field, points = nodal(client, mesh), np.random.default_rng(3).random((3000, 3))
    (cells, values), few = probe(client, field, points), probe(client, field, points[:300])
    np.testing.assert_array_equal(few[0], cells[:300])
    np.testing.assert_array_equal(few[1], values[:300])


@pytest.mark.filterwarnings("ignore:.*points are outside")
@pytest.mark.parametrize("reach", [0.0, 10.0])
def test_the_tips_of_collapsed_cells_are_found_among_many_points_outside(client, reach):
    nodes, pyramids = bars.arrays("PYRAM5", counts=(4, 3, 3))
    mesh = client.mesh_from_numpy(nodes, {"HEXA8": pyramids[:, [0, 1, 2, 3, 4, 4, 4, 4]]})
    found = nodal(client, mesh).probe(np.vstack([nodes, nodes + 2]), reach=reach)
    np.testing.assert_allclose(found["TEMP"][: len(nodes)], linear(nodes), atol=1e-9)
