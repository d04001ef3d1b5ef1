"""`list`, `show`, `import`, `export` and `delete`."""

import os
import pty
import signal
import socket
import subprocess

import numpy as np
import pytest

from command_line import answer, output, refusal
from servers import BINARY, ROOT

GROUND = ROOT / "examples/geostatic/ground.mail"
BRACKET = ROOT / "examples/bracket/bracket.rmed"


@pytest.fixture(autouse=True)
def point_at_the_client(client, monkeypatch):
    monkeypatch.setenv("FIELDWRIGHT_SERVER", client.address)
    monkeypatch.setenv("FIELDWRIGHT_WORKSPACE", client.workspace)


def names():
    return [handle["name"] for handle in answer("list")]


def test_a_mesh_goes_in_and_out(client, tmp_path):
    assert "ground" in output("import", GROUND)
    assert "--replace" in refusal("import", GROUND)
    assert answer("import", GROUND, "--replace")["handles"][0]["version"] == 2
    assert answer("show", "ground", "--version", 1)["handle"]["mesh"]["cell_count"] == 36

    path = tmp_path / "new" / "g.med"
    assert answer("export", "ground", path)["files"] == [str(path)]
    (tmp_path / "plain").touch()
    assert path.stat().st_mode == (tmp_path / "plain").stat().st_mode
    output("import", path, "--name", "back")
    before, after = (client.get(name).to_numpy() for name in ("ground", "back"))
    np.testing.assert_array_equal(before.coordinates, after.coordinates)


def test_a_result_comes_with_its_mesh_and_its_upload_is_cleared_away(tmp_path):
    assert len(answer("import", BRACKET, "--inspect")["fields"]) == 3 and names() == []
    assert "bracket_DEPL" in output("import", BRACKET, "--inspect")
    output("import", BRACKET)
    assert names() == ["bracket", "bracket_mesh"]
    shown = answer("show", "bracket")
    assert [step["index"] for step in shown["steps"]] == [3, 6, 9]
    assert shown["operation"] == "ImportResult"
    assert "instant 3.0" in output("show", "bracket")

    words = ["--name", "u", "--field", "bracket_DEPL", "--mesh", "bracket_mesh"]
    (handle,) = answer("import", BRACKET, *words)["handles"]
    assert handle["result"]["field_names"] == ["DEPL"]
    assert handle["mesh_id"] == shown["handle"]["mesh_id"]
    assert len(answer("export", "bracket", tmp_path / "u.pvd", "--field", "DEPL")["files"]) == 4


def test_an_import_that_fails_leaves_nothing(tmp_path):
    (tmp_path / "cut.med").write_bytes(BRACKET.read_bytes()[:-50_000])
    assert "cut.med" in refusal("import", tmp_path / "cut.med")
    assert "NOPE" in refusal("import", BRACKET, "--field", "NOPE")
    assert "has no field" in refusal("import", GROUND, "--field", "TEMP")
    assert "No such file" in refusal("import", tmp_path / "none.med")
    assert names() == []


def test_a_table_goes_in_and_out(tmp_path):
    (tmp_path / "curve.csv").write_text("INST,TEMP\n0.5,20.25\n1.5,120.5\n")
    assert answer("import", tmp_path / "curve.csv")["handles"][0]["kind"] == "KIND_TABLE"
    output("export", "curve", tmp_path / "out.csv")
    assert (tmp_path / "out.csv").read_text().split() == ["INST,TEMP", "0.5,20.25", "1.5,120.5"]


def test_a_listing_has_all_pages_and_one_line_a_name(client):
    made = sorted([f"c{index}" for index in range(130)] + ["é\n\x1b[2J"])
    for name in made:
        client.create_constant(1.0, name=name)
    assert names() == made
    text = output("list")
    assert len(text.splitlines()) == 1 + len(made) and "\x1b" not in text
    assert len(answer("list", "c12")) == 11


def test_delete_takes_all_or_none(client):
    for name in "ab":
        client.create_constant(1.0, name=name)
    assert "NOT_FOUND" in refusal("delete", "a", "c")
    assert names() == ["a", "b"]
    assert [it["name"] for it in answer("delete", "a", "c", "--allow-missing")] == ["a"]
    assert output("delete", "b") == "deleted b (version 1)\n"


def test_failures_name_their_cause(tmp_path):
    assert "NOT_FOUND" in refusal("show", "nothing")
    assert "NOT_FOUND" in refusal("export", "nothing", tmp_path / "sub" / "a.med")
    assert "names a folder" in refusal("export", "nothing", tmp_path)
    assert list(tmp_path.iterdir()) == []
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{closed.getsockname()[1]}"
        assert f"cannot connect to {address}" in refusal("list", "--server", address)


def test_a_slow_call_shows_a_spinner_in_a_terminal_and_can_be_interrupted(start_server):
    server = start_server()
    server.process.send_signal(signal.SIGSTOP)
    screen, terminal = pty.openpty()
    words = [BINARY, "list", "--server", server.address]
    with subprocess.Popen(words, stderr=terminal, env=os.environ | {"TERM": "xterm"}) as process:
        os.close(terminal)
        seen = b""
        while b"ListConcepts" not in seen:
            seen += os.read(screen, 1024)
        process.send_signal(signal.SIGINT)
        while b"error: interrupted" not in seen:
            seen += os.read(screen, 1024)
        assert process.wait() == 1
    os.close(screen)
