"""How Python values become requests, and answers become Python values."""

import inspect
import pickle
import subprocess
import sys
import warnings

import numpy as np
import pytest

import fieldwright
import meshes
from fieldwright import messages


@pytest.fixture
def target(client):
    return {"location": "nodes", "quantity": "TEMP_R", "mesh": meshes.box(client, name="box")}


ONE = {"components": "TEMP", "values": 1}


def test_every_rpc_has_a_documented_method():
    services = [service for file in messages.FILES for service in file.services_by_name.values()]
    methods = {
        name.replace("_", ""): member for name, member in inspect.getmembers(fieldwright.Client)
    }
    for rpc in (rpc for service in services for rpc in service.methods):
        assert not methods[rpc.name.lower()].__doc__.startswith("Calls "), f"{rpc.name}: no comment"


def test_importing_loads_neither_numpy_nor_grpc():
    code = "import sys, fieldwright; sys.exit(bool({'numpy', 'grpc'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_shorthands_and_messages_mean_the_same(client, target):
    full = messages.Assignment(
        region=messages.Region(cell_groups=["LEFT"]),
        components=["TEMP"],
        complexes=[messages.Complex(real=1, imaginary=2)],
    )
    short = {"region": "LEFT", "components": "TEMP", "complexes": np.complex128(1 + 2j)}
    mesh = target["mesh"]
    for ref, location, assignment in [
        ("box", "nodes", short),
        (mesh.message, "LOCATION_NODES", [short]),
        (mesh.ref, messages.LOCATION_NODES, full),
        ({"name": "box", "version": np.int64(1)}, "Nodes", iter([full])),
    ]:
        wanted = {"location": location, "quantity": "TEMP_C", "mesh": ref}
        assert (
            client.assign_field(wanted, assignments=assignment).to_numpy()["TEMP"].tolist()
            == [1 + 2j] * 8
        )


def test_reals_are_a_number_a_list_an_array_or_a_stored_list(client, target):
    field = client.assign_field(target, assignments=ONE)
    stored = client.create_list(values=[0, 2], name="times")
    for instants, expected in [
        (2, [2]),
        (np.arange(2), [0, 1]),
        (stored, [0, 2]),
        ("times", [0, 2]),
    ]:
        step = {"field_name": "TEMP", "field": field, "instants": instants}
        result = client.assign_result("thermal", assignments=step)
        assert [step.instant for step in result.steps()] == expected


@pytest.mark.parametrize(
    ("assignment", "message"),
    [
        (
            {"valeus": 1},
            r"assignments\[1\]: Assignment has no field 'valeus'. Did you mean 'values'",
        ),
        ({"values": [1, "2"]}, r"assignments\[1\].values\[1\]: expected a real number, not '2'"),
        ({"values": np.array([1j])}, "expected a real number"),
        ({"values": np.ones((2, 2))}, "expected a real number"),
        ({"values": True}, "expected a real number"),
        ({"values": 10**400}, "expected a finite number"),
        ({"integers": 1.5}, "expected an integer"),
        ({"region": {"cells": -1}}, "expected an integer from 0"),
        ({"region": {"all": "no"}}, "expected True or False"),
        ({"region": ["LEFT"]}, "the name of a cell group"),
        ({"functions": 3}, "expected a handle or a name"),
        ({"components": b"TEMP"}, "expected a string"),
        (7, "expected a dict with keys among region"),
    ],
)
def test_a_wrong_value_is_refused_with_its_place(client, target, assignment, message):
    with pytest.raises(fieldwright.InvalidArgumentError, match=message):
        client.assign_field(target, assignments=[ONE, assignment])


def test_wrong_choices_are_refused(client, target):
    with pytest.raises(fieldwright.InvalidArgumentError, match="Did you mean 'nodes'"):
        client.assign_field(target | {"location": "node"}, assignments=ONE)
    with pytest.raises(fieldwright.InvalidArgumentError, match="only one of index and instant"):
        client.extract_field("any", step={"index": 1, "instant": 1.0})
    with pytest.raises(TypeError, match="asignments"):
        client.assign_field(target, asignments=ONE)
    with pytest.raises(fieldwright.InvalidArgumentError, match="Did you mean 'AssignField'"):
        client.call("AssignFeild")


def test_refusals_are_typed_and_carry_their_reason(client, target):
    with pytest.raises(fieldwright.NotFoundError, match='Did you mean "LEFT"') as raised:
        client.assign_field(target, assignments=ONE | {"region": "LEFTT"})
    again = pickle.loads(pickle.dumps(raised.value))
    assert (again.code, again.reason) == ("NOT_FOUND", "UNKNOWN_GROUP")
    client.assign_field(target, assignments=ONE, name="t")
    with pytest.raises(fieldwright.AlreadyExistsError):
        client.assign_field(target, assignments=ONE, name="t")
    with pytest.raises(fieldwright.AbortedError):
        client.assign_field(target, assignments=ONE, name="t", if_version=9)


def test_warnings_point_at_the_callers_line(client, target):
    with pytest.warns(fieldwright.FieldwrightWarning) as caught:
        client.assign_field(target | {"option": "FLUX_ELGA"}, assignments=ONE)
    assert (caught[0].message.code, caught[0].filename) == ("OPTION_IGNORED", __file__)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        answer = client.call("AssignField", target=target | {"option": "X"}, assignments=ONE)
    assert answer.warnings[0].code == "OPTION_IGNORED"


def test_a_handle_says_what_it_is(client, target):
    field = client.assign_field(target, assignments=ONE, name="t", title="Cold")
    assert repr(field) == "<field 't' v1: NOEU_TEMP_R on 12 nodes: TEMP>"
    assert repr(2 * field) == "<field: NOEU_TEMP_R on 12 nodes: TEMP>"
    assert repr(target["mesh"]) == "<mesh 'box' v1: 3D, 12 nodes, 2 HEXA8>"
    assert (field.location, field.components, field.title) == ("nodes", ["TEMP"], "Cold")
    newer = client.assign_field(target, assignments=ONE, name="t", replace=True)
    assert client.get("t") == client.get(field) == newer != field == client.get("t", version=1)
    newer.delete()
    assert client.concepts() == [target["mesh"]]


def test_a_saved_mesh_still_fits_its_fields(client):
    mesh = meshes.box(client)
    assert mesh.save("kept").mesh_id == mesh.mesh_id


def test_a_closed_client_says_so(server):
    with server.connect() as client:
        view = client.using(workspace="other")
    with pytest.raises(fieldwright.Error, match="closed"):
        view.concepts()
