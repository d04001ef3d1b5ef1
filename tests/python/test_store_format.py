"""Every kind of concept comes back from disk, also from the stores of earlier versions."""

import json
import shutil

import pytest

import every_kind
from fieldwright import messages
from servers import ROOT
from stores import put
from waiting import eventually

STORES = ROOT / "tests/fixtures/stores"


def assert_holds(found, expected, place="the store"):
    """Later versions may add keys to an answer."""
    if isinstance(expected, dict):
        for key, item in expected.items():
            assert key in found, f"{place} lacks {key}"
            assert_holds(found[key], item, f"{place}.{key}")
    elif isinstance(expected, list):
        assert len(found) == len(expected), place
        for position, pair in enumerate(zip(found, expected, strict=True)):
            assert_holds(*pair, f"{place}[{position}]")
    else:
        assert repr(found) == repr(expected), place


def test_every_kind_reads_the_same_after_a_restart(start_server, tmp_path):
    server = start_server("--data", tmp_path)
    client = server.connect()
    every_kind.build_solid(client)
    every_kind.build_rest(client)
    kinds = {handle.message.kind for handle in client.concepts()}
    assert kinds == set(messages.Kind.values()) - {messages.KIND_UNSPECIFIED}
    before = every_kind.read(client)
    server.kill()
    assert_holds(every_kind.read(start_server("--data", tmp_path).connect()), before)


@pytest.mark.parametrize("name", ["format-1"])
def test_a_committed_store_opens_and_outlives_a_sweep(start_server, tmp_path, name):
    folder = shutil.copytree(STORES / name, tmp_path / name)
    expected = json.loads((STORES / f"{name}.json").read_text())
    flags = ("--data", folder, "--request-id-age", "1000years")
    server = start_server(*flags, "--grace", "2s")
    eventually(lambda: server.connect().concepts() and not any(folder.glob("logs/*/*.record")))
    assert_holds(every_kind.read(server.connect()), expected)
    server.kill()
    client = start_server(*flags).connect()
    assert_holds(every_kind.read(client), expected)
    assert client.create_list([-0.0, 0.1, 1e300], name="list", request_id="kept").version == 1
    assert put(client, "plate", 1).version == 2
