"""How objects show themselves: short, escaped, and whatever has become of them."""

import pickle
from xml.etree import ElementTree

import numpy as np
import pytest

import every_kind
import fieldwright
import meshes

HOSTILE = "<script>&'\x1b[2J"


def cells_of(shown):
    """The texts of its HTML, which must be well formed."""
    page = ElementTree.fromstring(shown._repr_html_())
    assert not page.findall(".//script")
    return [text for text in page.itertext()]


def history(client, mesh, instants, field_name="TEMP", **output):
    x = mesh.to_numpy().coordinates[:, 0]
    field = client.from_numpy({"TEMP": x}, mesh=mesh, quantity="TEMP_R").with_unit("°C")
    rows = {"field_name": field_name, "field": field, "instants": instants}
    return client.assign_result("generic", assignments=rows, **output)


def objects_of(client, result):
    field, surface = result.field(index=1), result.surface()
    found = [client, result, result.mesh, field, 2 * field, result.steps(), result.steps()[0]]
    found += [field.to_numpy(), result.mesh.to_numpy(), field.equations(), surface]
    found += [result.to_numpy_steps(index=[1, 2]), surface.values(field)]
    return found + [result.compare(result.at(index=1)), client.find_hot_spots(field)]


def test_a_result_shows_its_groups_fields_units_and_steps(client):
    result = history(client, meshes.box(client), [0.5, 1.5, 2.5], name="heat")
    assert {"ALL, LEFT, RIGHT", "X0, X1", "TEMP", "nodes", "°C", "2.5"} <= set(cells_of(result))
    assert "  TEMP   nodes  TEMP        °C" in str(result.summary()).splitlines()
    assert {"LEFT", "X1", "0 to 1"} <= set(cells_of(result.mesh))
    assert "°C" in cells_of(result.field(index=1)) and "heat" in cells_of(client)
    assert repr(result.steps()).splitlines() == [
        "3 steps",
        "  index  instant  fields",
        "  1      0.5      TEMP",
        "  2      1.5      TEMP",
        "  3      2.5      TEMP",
    ]


def test_steps_and_comparisons_are_still_messages(client):
    result = history(client, meshes.box(client), [1, 2])
    steps, comparison = (
        result.steps(),
        result.compare(client.combine_fields({"field": result, "coefficient": 1.5})),
    )
    assert isinstance(steps, list) and steps == list(client.list_steps(result).steps)
    assert type(steps[0]) is fieldwright.messages.StepInfo and "fields {" in str(steps[0])
    assert repr(steps[:1]) == "[<step 1, instant 1.0: TEMP>]"
    assert type(comparison) is fieldwright.messages.CompareResponse
    assert {"comparison: they differ", "16 of 24", "0.5"} <= set(cells_of(comparison))
    assert pickle.loads(pickle.dumps(result.to_numpy_steps())).values.shape == (2, 12, 1)


def test_all_stay_short_with_many_steps_and_groups(client):
    groups = {f"GROUP_{rank}": [rank % 2] for rank in range(10_000)}
    mesh = meshes.box(client, cell_groups=groups, node_groups=groups)
    result = history(client, mesh, np.arange(10_000.0))
    for shown in [*objects_of(client, result), result.summary(), mesh.summary()]:
        assert len(repr(shown)) < 2000 and len(repr(shown).splitlines()) < 35, type(shown)
        assert 0 < len("".join(cells_of(shown))) < 2000, type(shown)
    assert "9999" in cells_of(result.steps()) and "... 9990 more" in cells_of(result)


def test_what_users_wrote_is_escaped(client):
    word = HOSTILE.partition("\x1b")[0]
    mesh = meshes.box(client, cell_groups={word: [0]}, name=word)
    result = history(client, mesh, [1, 2], word, title=HOSTILE)
    table = client.table_from_dict({word: [HOSTILE]})
    for shown in [*objects_of(client, result), table, table.summary(), result.summary()]:
        assert "\x1b" not in repr(shown) + "".join(cells_of(shown))
    assert word in cells_of(result) and word in cells_of(mesh) and word in cells_of(table)


def test_every_kind_shows_itself(client):
    every_kind.build_solid(client)
    every_kind.build_rest(client)
    for handle in client.concepts():
        assert "not shown" not in cells_of(handle), handle.summary()


@pytest.mark.parametrize("fate", ["deleted", "closed", "killed"])
def test_nothing_raises_when_the_concept_is_gone(start_server, monkeypatch, fate):
    monkeypatch.setattr("fieldwright._summaries.PATIENCE_SECONDS", 0.1)
    server = start_server()
    client = server.connect(retry_seconds=0)
    result = history(client, meshes.box(client), [1, 2])
    found = objects_of(client, result)
    overflowing = 1e308 * (1e308 * found[3])
    if fate == "deleted":
        result.delete()
    else:
        client.close() if fate == "closed" else server.kill()
    for shown in found:
        assert repr(shown) and cells_of(shown)
    assert "not shown" in cells_of(result) and "not shown" in cells_of(overflowing)
    assert repr(overflowing).startswith("<field: a sum that fails")
