"""Files that other people wrote, against what MEDCoupling and Gmsh measure in them."""

import json
from collections import Counter

import numpy as np
import pytest

import outside
from file_samples import refused

pytestmark = pytest.mark.filterwarnings("ignore::fieldwright.FieldwrightWarning")

EXPECTED = json.loads(outside.public_files("expected.json").read_text())


def check_mesh(mesh, expected):
    arrays = mesh.to_numpy()
    assert len(arrays.coordinates) == expected["nodes"]
    assert np.abs(arrays.coordinates).sum() == pytest.approx(expected["sum_abs_coordinates"], 1e-11)
    assert Counter(arrays.cell_types) == expected["cells"]
    for kind in expected.keys() & {"cell_groups", "node_groups"}:
        sizes = {name: len(members) for name, members in getattr(arrays, kind).items()}
        assert sizes == expected[kind]


@pytest.mark.parametrize("name", EXPECTED)
def test_the_facts_of_a_public_file(client, name):
    expected, file = EXPECTED[name], client.upload(outside.public_files(name))
    listing = client.inspect_file(file)
    assert listing.version == expected["format"].split()[1]
    if expected.get("refused"):
        with refused("UNSUPPORTED", "polyhedra"):
            client.import_mesh(file)
        return
    meshes = {mesh.name: client.import_mesh(file, mesh_name=mesh.name) for mesh in listing.meshes}
    assert meshes.keys() == expected.get("meshes", {"": None}).keys()
    for mesh_name, mesh in meshes.items():
        check_mesh(mesh, expected["meshes"][mesh_name] if mesh_name else expected)
    if listing.fields:
        assert len(client.import_result(file).field_names) == len(listing.fields)
    if "fields" not in expected:
        return
    assert {field.name for field in listing.fields} == expected["fields"].keys()
    for field in listing.fields:
        facts = expected["fields"][field.name]
        names = [name or f"X{rank}" for rank, name in enumerate(facts["components"], 1)]
        assert (field.mesh_name, field.components) == (facts["mesh"], names)
        assert len(field.steps) == len(facts["steps"])
        for step in facts["steps"]:
            numbers = {"time_step": step["ndt"], "iteration": step["nor"]}
            (listed,) = (s for s in field.steps if s.numbers == type(s.numbers)(**numbers))
            assert listed.time == step["time"]
            choice = {"mesh": meshes[field.mesh_name], "field": {"name_in_file": field.name}}
            values = client.import_field(file, numbers=numbers, **choice).to_numpy().values
            assert values.size == step["values"]
            assert np.abs(values).sum() == pytest.approx(step["sum_abs"], 1e-11)


def test_old_cell_node_fields_follow_their_nodes(client):
    """Stresses are linear in a straight TETRA10, so a mid-side node has the mean of its ends."""
    file = outside.public_files("zzzz121b_without_tr6.med")
    field = client.import_field(file, field={"name": "SIGM_ELNO"})
    assert field.field_type == "ELNO_SIEF_R"
    values = field.to_numpy().values.reshape(-1, 10, 6)
    means = (values[:, [0, 1, 2, 0, 1, 2]] + values[:, [1, 2, 0, 3, 3, 3]]) / 2
    np.testing.assert_allclose(values[:, 4:], means, atol=1e-9 * np.abs(values).max())
