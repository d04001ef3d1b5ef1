"""What a refusal tells a program, through grpcio and on the short way to a private server."""

import pickle

import pytest

import fieldwright
import meshes


@pytest.fixture(params=["grpc", "direct"])
def caller(request, client):
    if request.param == "grpc":
        yield client
    else:
        with fieldwright.local() as private:
            yield private


def refusal_of(call, *arguments, **keywords):
    with pytest.raises(fieldwright.Error) as raised:
        call(*arguments, **keywords)
    return raised.value


def test_a_refusal_names_its_concept(caller):
    error = refusal_of(caller.get, "cœur")
    assert (error.reason, error.metadata) == ("UNKNOWN_NAME", {"concept": "cœur"})
    assert pickle.loads(pickle.dumps(error)).metadata == error.metadata


def test_a_refusal_names_its_entity_and_component(caller):
    mesh = meshes.rectangle(caller, 1, 1)
    field = caller.from_numpy({"TEMP": [1, 2, 0, 4]}, mesh=mesh, quantity="TEMP_R")
    formula = {"component": "INVERSE", "expression": "1 / t.TEMP"}
    error = refusal_of(caller.calculate, {"t": {"source": field}}, formulas=formula)
    assert error.metadata["entity"] == "N3"
    error = refusal_of(caller.combine_fields, {"field": field, "coefficient": 5e307})
    assert (error.metadata["entity"], error.metadata["component"]) == ("N4", "TEMP")
    error = refusal_of(caller.field_to_table, field, components="DX")
    assert error.metadata["component"] == "DX"


def test_a_failure_that_does_not_come_from_the_service_names_nothing(caller):
    assert refusal_of(caller.create_constant, "one").metadata == {}
