import numpy as np
import pytest

import fieldwright
import meshes
import outside

pandas = outside.module("pandas")


@pytest.fixture
def warming(client):
    """TEMP = (1 + 2x) t on the unit cube."""
    mesh = meshes.box(client)
    ramp = {"TEMP": 1 + 2 * mesh.to_numpy().coordinates[:, 0]}
    ramp = client.from_numpy(ramp, mesh=mesh, quantity="TEMP_R")
    steps = [{"field_name": "TEMP", "field": t * ramp, "instants": t} for t in (0.5, 2, 3)]
    return client.assign_result("thermal", assignments=steps)


def test_a_history_is_indexed_by_instant(warming):
    history = warming.history((0.25, 0.5, 0.5))
    assert history["TEMP"].to_dict() == pytest.approx({0.5: 0.75, 2: 3, 3: 4.5})
    assert (history.index.name, list(history)) == ("instant", ["TEMP"])
    with pytest.raises(fieldwright.NotFoundError, match="no cell"), pytest.warns(match="outside"):
        warming.history((2, 0, 0))
    with pytest.raises(fieldwright.InvalidArgumentError, match="one point"):
        warming.history([(0, 0, 0), (1, 1, 1)])


def test_a_probe_marks_the_points_outside(warming):
    with pytest.warns(fieldwright.FieldwrightWarning, match="outside"):
        found = warming.probe([[0.75, 0.5], [3, 3]]).loc[2.0]
    assert found["cell"].tolist() == [1, -1]
    np.testing.assert_allclose(found["TEMP"], [5, np.nan])
    line = {"start": (0, 0.5, 0.5), "end": (1, 0.5, 0.5), "point_count": 5}
    along = warming.field(instant=3).probe(line=line)
    np.testing.assert_allclose(along["TEMP"], 3 + 6 * np.linspace(0, 1, 5))
    np.testing.assert_allclose(along["distance"], np.linspace(0, 1, 5))


def test_statistics_have_a_row_a_step(warming):
    found = warming.statistics(integrate=True)
    assert found["maximum"].to_dict() == {0.5: 1.5, 2: 6, 3: 9}
    assert found["maximum_at"].tolist() == [2, 2, 2]
    np.testing.assert_allclose(found["integral"], [1, 4, 6])
    assert warming.field(instant=2).statistics(region="LEFT").loc["TEMP", "maximum"] == 4


def test_a_field_is_indexed_by_place(client):
    values = np.arange(16).reshape(2, 8)
    field = client.from_numpy({"A": values}, mesh=meshes.box(client), location="cell_nodes")
    frame = field.to_numpy().to_pandas()
    assert (frame.index.names, frame.loc[(1, 3), "A"]) == (["cell", "point"], 11)


@pytest.mark.parametrize("copies", [1, 50_000])
def test_a_table_keeps_its_types_and_empty_cells_over_pages(client, copies):
    frame = pandas.DataFrame(
        {
            "full": [1, 2, 2**62] * copies,
            "count": pandas.array([2**62 + 1, None, 3] * copies, "Int64"),
            "real": [0.1, 1e300, np.nan] * copies,
            "text": pandas.array([None, "a", "b c"] * copies, "string"),
        }
    )
    pandas.testing.assert_frame_equal(client.from_pandas(frame).to_pandas(), frame)


def test_a_history_becomes_a_table_with_its_instants(client, warming):
    table = client.from_pandas(warming.history((0, 0, 0)))
    assert table.to_pandas()["instant"].tolist() == [0.5, 2, 3]
