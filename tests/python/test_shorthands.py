"""Python and pipelines take the same shorthands, and make the same request of each."""

import json
from concurrent.futures import ThreadPoolExecutor

import grpc
import pytest
from google.protobuf.json_format import ParseDict

import fieldwright
from command_line import refusal
from fieldwright import messages
from fieldwright._generated.shorthands import SHORTHANDS
from fieldwright._rpc import method

NAMED = {"name": "a"}
# For each message: an RPC, and its request around one such value.
REQUESTS = {
    "Complex": ("AssignField", lambda it: {"assignments": [{"complexes": [it]}]}),
    "DeckElement": ("ExportFile", lambda it: {"file_name": "a.inp", "elements": [it]}),
    "ExportItem": ("ExportFile", lambda it: {"file_name": "a.med", "items": [it]}),
    "FileSource": ("ImportMesh", lambda it: {"file": it}),
    "FunctionTerm": ("CombineFunctions", lambda it: {"terms": [it]}),
    "MaterialInput": ("ComputeStress", lambda it: {"source": NAMED, "material": it}),
    "Reals": ("AssignResult", lambda it: {"assignments": [{"field": NAMED, "instants": it}]}),
    "Ref": ("ExtractGeometry", lambda it: {"mesh": it}),
    "Region": ("ComputeNormals", lambda it: {"mesh": NAMED, "region": it}),
    "ResultStep": ("CombineCases", lambda it: {"cases": {"dead": it}}),
    "Signal": ("CountCycles", lambda it: {"signal": it}),
    "TableColumn": ("AddColumn", lambda it: {"table": NAMED, "column": it}),
    "Xyz": ("Probe", lambda it: {"source": NAMED, "points": [it]}),
    "a list": ("FieldToTable", lambda it: {"field": NAMED, "components": it}),
    "a list of messages": ("CombineFields", lambda it: {"terms": it}),
    "an enum": ("AssignField", lambda it: {"target": {"location": it}}),
}
# What it stands for, its form, the shorthand, and the same in protobuf's own JSON.
TAKEN = [
    ("Complex", "complex", 1.5, {"real": 1.5}),
    ("Complex", "complex", 2j, {"imaginary": 2}),
    ("Complex", "complex", -1e-30 - 2e-30j, {"real": -1e-30, "imaginary": -2e-30}),
    ("Complex", "complex", 1 + 2j, {"real": 1, "imaginary": 2}),
    ("DeckElement", "name", "C3D8R", {"name": "C3D8R"}),
    ("ExportItem", "name", "a", {"concept": NAMED}),
    ("FileSource", "path", "a.mail", {"name": "a.mail", "data": "RklO"}),
    ("FunctionTerm", "name", "a", {"function": NAMED}),
    ("MaterialInput", "name", "a", {"source": NAMED}),
    ("Reals", "numbers", -0.5, {"values": [-0.5]}),
    ("Reals", "numbers", [0, 2.5], {"values": [0, 2.5]}),
    ("Reals", "name", "times", {"list": {"name": "times"}}),
    ("Reals", "name", "_times", {"list": {"name": "_times"}}),
    ("Ref", "name", "007", {"name": "007"}),
    ("Region", "name", "LEFT", {"cell_groups": ["LEFT"]}),
    ("ResultStep", "name", "a", {"result": NAMED}),
    ("Signal", "numbers", [0, -2.5], {"values": [0, -2.5]}),
    ("Signal", "name", "a", {"source": NAMED}),
    ("TableColumn", "name", "WORK", {"name": "WORK"}),
    ("Xyz", "point", [1, -2], {"x": 1, "y": -2}),
    ("Xyz", "point", [1, 2, 3.5], {"x": 1, "y": 2, "z": 3.5}),
    ("a list", "", "DX", ["DX"]),
    ("a list of messages", "", {"field": "a"}, [{"field": NAMED}]),
    ("an enum", "", "gauss_points", "LOCATION_GAUSS_POINTS"),
    ("an enum", "", "GaussPoints", "LOCATION_GAUSS_POINTS"),
    ("an enum", "", "cell-nodes", "LOCATION_CELL_NODES"),
]
REFUSED = [
    ("Complex", "1+j2", "a real or complex number"),
    ("Ref", ["a"], "a name"),
    ("Region", ["LEFT"], "the name of a cell group"),
    ("Xyz", [1], "two or three coordinates"),
    ("Xyz", [1, 2, 3, 4], "two or three coordinates"),
]


class Recorder(grpc.GenericRpcHandler):
    """A server that holds every name but "made", and keeps and refuses each other request."""

    def __init__(self):
        self.requests = []

    def service(self, details):
        name = details.method.rpartition("/")[2]

        def answer(encoded, context):
            request = getattr(messages, method(name).request).FromString(encoded)
            if name != "GetConcept":
                self.requests.append(request)
                context.abort(grpc.StatusCode.FAILED_PRECONDITION, "recorded")
            if request.concept.name == "made":
                context.abort(grpc.StatusCode.NOT_FOUND, "not yet")
            return messages.GetConceptResponse(concept={"handle": NAMED}).SerializeToString()

        return grpc.unary_unary_rpc_method_handler(answer)

    def take(self):
        """The last request, without what each client adds of its own."""
        request = self.requests.pop()
        own = {"workspace", "request_id", "output", "server_folder"}
        for field in own & {*request.DESCRIPTOR.fields_by_name}:
            request.ClearField(field)
        return request


@pytest.fixture(scope="module")
def recorder():
    recorder = Recorder()
    server = grpc.server(ThreadPoolExecutor(1), handlers=[recorder])
    recorder.address = f"127.0.0.1:{server.add_insecure_port('127.0.0.1:0')}"
    server.start()
    yield recorder
    server.stop(None).wait()


def refusals(recorder, folder, rpc, fields):
    """Sends one request from Python, and then from a pipeline."""
    with fieldwright.connect(recorder.address) as client:
        with pytest.raises(fieldwright.Error) as raised:
            list(client.call(rpc, **fields))
    step = {"name": "made", rpc: fields}
    text = json.dumps({"steps": [step]}, default=lambda number: str(number).strip("()"))
    (folder / "p.yaml").write_text(text)
    return raised.value.message, refusal("run", folder / "p.yaml", "--server", recorder.address)


def test_every_declared_shorthand_is_tried():
    declared = {(name, form) for name, forms in SHORTHANDS.items() for form, _, _ in forms}
    untried = declared - {(name, form) for name, form, _, _ in TAKEN}
    assert {form for _, form in untried} == {"handle", "bytes"}


@pytest.mark.parametrize(("name", "form", "short", "full"), TAKEN, ids=str)
def test_both_clients_send_the_same(recorder, tmp_path, monkeypatch, name, form, short, full):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.mail").write_text("FIN")
    rpc, around = REQUESTS[name]
    for message in refusals(recorder, tmp_path, rpc, around(short)):
        assert "recorded" in message
    expected = ParseDict(around(full), getattr(messages, method(rpc).request)())
    assert recorder.take() == recorder.take() == expected


@pytest.mark.parametrize(("name", "wrong", "advice"), REFUSED, ids=str)
def test_both_clients_refuse_the_same(recorder, tmp_path, name, wrong, advice):
    rpc, around = REQUESTS[name]
    for message in refusals(recorder, tmp_path, rpc, around(wrong)):
        assert "expected" in message and advice in message


def test_python_also_takes_handles_and_bytes(recorder, client):
    handle = client.create_list(values=[1], name="a")
    ref = {"name": "a", "version": 1, "workspace": client.workspace}
    rows = [("FileSource", b"FIN", {"data": "RklO"})]
    for given in (handle, handle.ref, handle.message):
        rows += [("Ref", given, ref), ("Reals", given, {"list": ref})]
        rows += [("ExportItem", given, {"concept": ref}), ("FileSource", given, {"upload": ref})]
    with fieldwright.connect(recorder.address) as recorded:
        for name, short, full in rows:
            rpc, around = REQUESTS[name]
            with pytest.raises(fieldwright.FailedPreconditionError):
                list(recorded.call(rpc, **around(short)))
            sent = recorder.take()
            assert sent == ParseDict(around(full), type(sent)())
