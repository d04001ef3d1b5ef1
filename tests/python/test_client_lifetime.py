"""Private servers, unnamed concepts and scratch workspaces go when they should."""

import signal
import stat
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest

import fieldwright
import meshes

linux = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's /proc")


def python(code):
    command = [sys.executable, "-u", "-c", f"import fieldwright, os, sys\n{code}"]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)


def is_running(process):
    try:
        return Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


def wait_until(holds):
    """For what gives no signal."""
    end = time.monotonic() + 60
    while not holds():
        assert time.monotonic() < end
        time.sleep(0.02)


def test_a_private_server_is_closed_to_others_and_leaves_nothing():
    with fieldwright.local() as client:
        folder = Path(client.address.removeprefix("unix:")).parent
        assert stat.S_IMODE(folder.stat().st_mode) == 0o700
        assert meshes.box(client).cell_count == 2
    assert not folder.exists()


@linux
def test_a_private_server_lives_as_long_as_a_handle_needs_it():
    mesh = meshes.box(fieldwright.local())
    server = mesh.client._session._server._process.pid
    assert len(mesh.to_numpy().coordinates) == 12
    del mesh
    wait_until(lambda: not is_running(server))


def test_a_private_server_ignores_the_settings_of_a_shared_one(monkeypatch, tmp_path):
    monkeypatch.setenv("FIELDWRIGHT_DATA", str(tmp_path))
    monkeypatch.setenv("FIELDWRIGHT_TOKENS", str(tmp_path / "missing"))
    with fieldwright.local() as client:
        meshes.box(client, name="box")
    assert list(tmp_path.iterdir()) == []


def test_a_private_server_that_cannot_start_says_why(monkeypatch, tmp_path):
    with pytest.raises(fieldwright.UnavailableError, match="--no-such-flag"):
        fieldwright.local("--no-such-flag")
    monkeypatch.setenv("FIELDWRIGHT_BINARY", str(tmp_path / "nothing"))
    with pytest.raises(fieldwright.UnavailableError, match="cannot start .*nothing"):
        fieldwright.local()


@linux
@pytest.mark.parametrize("fork", ["", "if os.fork() == 0: sys.stdin.read(); os._exit(0)"])
def test_a_private_server_does_not_outlive_kill_9(fork, tmp_path, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    code = f"client = fieldwright.local()\n{fork}\nprint(client._session._server._process.pid)"
    with python(code + "\nsys.stdin.read()") as parent:
        server = int(parent.stdout.readline())
        assert is_running(server)
        parent.send_signal(signal.SIGKILL)
        wait_until(lambda: not is_running(server))


def test_an_unnamed_concept_goes_with_its_last_handle_without_another_call(client):
    mesh = meshes.box(client)
    name, alias, events = mesh.name, client.get(mesh.name), client.watch()
    assert next(events).HasField("started")
    del mesh
    assert client.concepts() == [alias]
    del alias
    assert any(event.deleted.name == name for event in events)


def test_a_handle_keeps_its_mesh_and_nothing_else(client):
    model = meshes.model(client, meshes.box(client))
    field = client.from_numpy({"A": [1, 2]}, model=model, location="cells")
    del model
    assert sorted(handle.kind for handle in client.concepts()) == ["field", "mesh"]
    del field
    assert client.concepts() == []


def test_what_has_a_name_or_the_callers_request_id_stays(client):
    meshes.box(client, name="named")
    made_up = meshes.box(client, request_id="mine").name
    assert {handle.name for handle in client.concepts()} == {"named", made_up}


def test_a_script_that_ends_leaves_only_what_it_named(server, client):
    code = f"""
client = fieldwright.connect({server.address!r}, workspace={client.workspace!r})
kept, unnamed = client.create_list(values=1, name="kept"), client.create_list(values=2)
scratch = client.scratch({client.workspace!r} + "-scratch")
scratch.create_list(values=3, name="lost")"""
    with python(code) as script:
        assert script.wait() == 0
    assert [handle.name for handle in client.concepts()] == ["kept"]
    with pytest.raises(fieldwright.NotFoundError):
        client.get_workspace(workspace=f"{client.workspace}-scratch")


def test_a_scratch_workspace_is_renewed_while_its_client_lives(client):
    held = client.scratch(f"{client.workspace}-held", lease_seconds=2)
    held.create_list(values=1, name="kept")
    abandoned = client.using(workspace=f"{client.workspace}-abandoned")
    abandoned.create_workspace(lease_seconds=2.5)

    def listed():
        """Listing workspaces renews none."""
        return [workspace.name for workspace in client.list_workspaces(1000).workspaces]

    wait_until(lambda: abandoned.workspace not in listed())
    assert held.get("kept").version == 1


@linux
def test_a_long_loop_keeps_the_servers_memory_flat(start_server):
    server = start_server()
    client = server.connect()
    mesh = meshes.rectangle(client, 500, 500)
    step = client.from_numpy({"A": np.ones(mesh.node_count)}, mesh=mesh)

    def peak_after(count, total):
        for _ in range(count):
            total = client.combine_fields([{"field": total}, {"field": step}])
        status = Path(f"/proc/{server.process.pid}/status").read_text()
        return 1024 * int(status.partition("VmHWM:")[2].split()[0]), total

    early, total = peak_after(20, step)
    late, total = peak_after(100, total)
    assert late - early < 10 * step.size_bytes
    assert (total.to_numpy().values == 121).all()
