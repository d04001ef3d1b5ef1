"""Durable workspaces in a folder: restarts, kills, damage, a full disk and garbage."""

import contextlib
import itertools
import os
import random
import resource
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import fieldwright
import meshes
from stores import cloud, download, names, noise, objects, put, upload, value, versions
from waiting import eventually

NODES = 20_000
COLUMN = 8 * NODES
KILLS = int(os.environ.get("FIELDWRIGHT_SOAK_KILLS", 10))


class Study:
    """A data folder, and the server that is running on it."""

    def __init__(self, start_server, folder):
        self.folder, self.server, self._start = folder, None, start_server

    def restart(self, *flags):
        if self.server:
            self.server.stop()
        self.server = self._start("--data", self.folder, "--log-level", "warn", *flags)
        return self.server.connect(retry_seconds=0)

    def size(self):
        return sum(objects(self.folder).values())

    def files(self):
        return {path: path.read_bytes() for path in self.folder.rglob("*") if path.is_file()}


@pytest.fixture
def study(start_server, tmp_path):
    return Study(start_server, tmp_path / "data")


def test_names_versions_pins_and_request_ids_survive(study):
    client = study.restart()
    client.create_workspace(versions_kept=2)
    first = put(client, "a", 1, request_id="first")
    client.pin_version("a")
    for number in (2, 3, 4):
        put(client, "a", number, replace=True)
    put(client, "gone", 1)
    client.delete_concepts("gone")
    put(client.scratch("screen"), "b", 1)
    before = client.list_versions("a")
    client = study.restart()
    assert client.list_versions("a") == before
    assert put(client, "a", 1, request_id="first") == first
    assert (versions(client, "a"), value(client, first)) == ([4, 3, 1], 1)
    assert put(client, "gone", 1).version == 2
    assert [each.name for each in client.list_workspaces().workspaces] == ["default"]


def test_a_new_version_writes_only_what_changed_also_after_a_restart(study):
    client = study.restart()
    field = upload(client, cloud(client, NODES, name="mesh"), noise(0, NODES), name="t")
    steps = {"field_name": "TEMP", "field": field, "instants": list(range(1000))}
    before = study.size()
    client.assign_result("thermal", assignments=steps, name="r")
    assert study.size() - before < 3 * COLUMN
    client, before = study.restart(), study.size()
    client.define_groups("mesh", node_groups={"name": "G", "region": {"nodes": [1]}}, name="mesh")
    client.copy_concept("t", name="again")
    steps = {"field_name": "TEMP", "field": "t", "instants": [1000]}
    result = client.assign_result("thermal", base="r", assignments=steps, name="r")
    upload(client, "mesh", noise(0, NODES), name="equal")
    assert study.size() - before < COLUMN / 4
    assert result.step_count == 1001
    assert np.array_equal(
        study.restart().get("r").to_numpy("TEMP", index=7)["TEMP"], noise(0, NODES)
    )


def test_concepts_share_again_when_they_are_loaded(study):
    client = study.restart()
    mesh = cloud(client, 500_000, name="mesh")
    field = upload(client, mesh, noise(0, 500_000), name="t")
    for number in range(20):
        client.copy_concept(field, name=f"copy{number}")
        upload(client, mesh, [1.0], ids=[number], name=f"spot{number}")
    # Forty meshes or twenty columns of their own would not fit.
    client = study.restart("--memory", "64MiB")
    scratch = client.scratch()
    for number in range(20):
        scratch.copy_concept(client.get(f"copy{number}"), name=f"copy{number}")
    scratch.copy_concept(client.get("spot3"), name="spot")
    assert np.array_equal(download(scratch, "copy19"), noise(0, 500_000))


def flip(path, position):
    data = bytearray(path.read_bytes())
    data[position] ^= 1
    path.write_bytes(data)


@pytest.mark.parametrize("harm", ["flip", "cut", "remove"])
def test_damage_is_reported_for_its_concept_alone(study, harm):
    client = study.restart()
    mesh = cloud(client, NODES, name="mesh")
    upload(client, mesh, noise(0, NODES), name="sound")
    before = objects(study.folder)
    upload(client, mesh, noise(1, NODES), name="harmed")
    written = objects(study.folder).keys() - before.keys()
    assert len(written) == 2
    for path in written:
        original = path.read_bytes()
        if harm == "flip":
            flip(path, len(original) // 2)
        else:
            path.unlink() if harm == "remove" else path.write_bytes(original[:-1])
        client = study.restart()
        with pytest.raises(fieldwright.DataLossError, match='"harmed" version 1: .* damaged'):
            download(client, "harmed")
        assert np.array_equal(download(client, "sound"), noise(0, NODES))
        assert names(client) == ["harmed", "mesh", "sound"]
        path.write_bytes(original)


def test_a_log_outlives_a_flipped_bit_but_never_hides_a_gap(study):
    client = study.restart()
    for number in (1, 2, 3):
        put(client, "a", number, replace=True)
    records = sorted(study.folder.glob("logs/*/*.record"))
    for record, position in zip(records, (0, 200, -20), strict=True):
        flip(record, position)
    assert value(study.restart(), "a") == 3
    records[1].unlink()
    with pytest.raises(fieldwright.DataLossError, match="is missing"):
        study.restart().get("a")


def test_a_newer_format_is_refused_untouched(study):
    put(study.restart(), "a", 1)
    (study.folder / "fieldwright.json").write_text('{"format": 2, "more": true}')
    before = study.files()
    with pytest.raises(RuntimeError, match="has format 2"):
        study.restart()
    assert study.files() == before


def test_a_full_disk_fails_the_one_request(study):
    client = study.restart()
    mesh = cloud(client, NODES, name="mesh")
    pid, (soft, hard) = study.server.process.pid, resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.prlimit(pid, resource.RLIMIT_FSIZE, (COLUMN // 2, hard))
    with pytest.raises(fieldwright.ResourceExhaustedError, match="disk is full"):
        upload(client, mesh, noise(0, NODES), name="t", request_id="r")
    put(client, "small", 1)
    assert names(client) == ["mesh", "small"]
    resource.prlimit(pid, resource.RLIMIT_FSIZE, (soft, hard))
    upload(client, mesh, noise(0, NODES), name="t", request_id="r")
    assert np.array_equal(download(study.restart(), "t"), noise(0, NODES))


def test_a_sweep_takes_the_garbage_and_nothing_else(study):
    client = study.restart("--grace", "3s")
    mesh = cloud(client, NODES, name="mesh")
    upload(client, mesh, noise(0, NODES), name="kept", request_id="r")
    upload(client.using(workspace="other"), mesh, noise(0, NODES), name="foreign")
    client.pin_version("kept")
    client.modify_mesh("mesh", translation=[5, 0, 0], name="mesh")
    steps = {"field_name": "TEMP", "field": upload(client, "mesh", noise(1, NODES), name="step")}
    client.assign_result("thermal", assignments=steps | {"instants": [0]}, name="lent")
    # After a restart, the scratch copy has its step nowhere but in the folder.
    client = study.restart("--grace", "3s")
    scratch = client.scratch()
    scratch.copy_concept(client.get("lent"), name="borrowed")
    before = objects(study.folder)
    upload(client, "mesh", noise(2, NODES), name="garbage")
    garbage = {path for path, size in objects(study.folder).items() if size == COLUMN} - set(before)
    assert len(garbage) == 1
    unfinished = next(iter(garbage)).with_name("unfinished#1")
    unfinished.write_bytes(b"half")
    client.delete_concepts(["garbage", "lent", "step", "mesh"])
    eventually(lambda: not any(path.exists() for path in (*garbage, unfinished)))
    assert not list(study.folder.glob("logs/*/*.record"))
    borrowed = scratch.get("borrowed").to_numpy("TEMP", index=1)
    assert np.array_equal(borrowed["TEMP"], noise(1, NODES))
    client = study.restart()
    assert np.array_equal(download(client, "kept"), noise(0, NODES))
    assert upload(client, mesh, noise(0, NODES), name="kept", request_id="r").version == 1
    assert client.get_concept("kept").concept.pinned
    for field in (client.get("kept"), client.using(workspace="other").get("foreign")):
        assert field.mesh_to_numpy().coordinates[0, 0] == 5
    assert put(client, "mesh", 1).version == 3


def test_a_deleted_workspace_leaves_no_object(study):
    client = study.restart("--grace", "2s")
    upload(client, meshes.box(client, 9, 9, 9, name="mesh"), np.ones(1000), name="t")
    client.delete_workspace(force=True)
    eventually(lambda: not objects(study.folder))


def test_every_answered_concept_survives_kills_at_random_moments(study, start_server):
    chance, seeds = random.Random(1), itertools.count()
    client = study.restart()
    cloud(client, NODES, name="mesh")
    answered, checked = {}, {}

    def write(client, process, name, progress):
        while process.poll() is None:
            seed = next(seeds)
            output = {"name": name, "replace": True, "title": str(seed)}
            with contextlib.suppress(fieldwright.UnavailableError):
                answered[name, upload(client, "mesh", noise(seed, NODES), **output).version] = seed
                progress.release()

    def check(client, name):
        """Each version that shows, answered or not, is whole."""
        for kept in client.list_versions(name, page_size=1000).versions:
            seed = checked[name, kept.handle.version] = int(kept.handle.title)
            shown = client.get(name, kept.handle.version).to_numpy()["TEMP"]
            assert shown.tobytes() == noise(seed, NODES).tobytes()

    client.update_workspace(versions_kept=1000)
    # This replica is never killed, and sweeps what the others leave while they write.
    start_server("--data", study.folder, "--grace", "4s")
    for kill in range(KILLS):
        client, progress = study.restart("--grace", "4s"), threading.Semaphore(0)
        with ThreadPoolExecutor(4) as pool:
            writers = [
                pool.submit(write, client, study.server.process, f"f{kill}-{k % 2}", progress)
                for k in range(4)
            ]
            try:
                for _ in range(chance.randrange(1, 12)):
                    assert progress.acquire(timeout=60)
                threading.Event().wait(chance.random() / 50)
            finally:
                study.server.kill()
            for writer in writers:
                writer.result()
    client = study.restart()
    for handle in client.concepts(kind="field"):
        check(client, handle.name)
    assert len(answered) >= KILLS
    assert answered.items() <= checked.items()
