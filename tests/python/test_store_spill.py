"""A private server's results may be larger than its memory."""

import os
import resource
import stat
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import fieldwright
import meshes
from waiting import eventually

MEMORY = 48 << 20
STEPS, SIDE = 100, 30
COMPONENTS = ["SIXX", "SIYY", "SIZZ", "SIXY", "SIXZ", "SIYZ"]
STRESS = np.array([3.0, -1.0, 2.0, 0.5, -2.0, 1.5])
FACTORS = np.sin(np.arange(STEPS))
OWNER = """
import fieldwright, sys
client = fieldwright.local("--memory", "48MiB")
kept = client.import_result(sys.argv[1])
print(flush=True)
sys.stdin.read()
"""


@pytest.fixture(scope="module")
def big(tmp_path_factory):
    """130 MB of one stress, which grows with a cell's layer and goes by FACTORS."""
    with fieldwright.local("--memory", str(MEMORY)) as client:
        mesh = meshes.box(client, SIDE, SIDE, SIDE)
        layers = np.arange(SIDE**3) // SIDE**2
        options = {"mesh": mesh, "location": "cells", "quantity": "SIEF_R"}
        field = client.from_numpy(np.outer(layers, STRESS), components=COMPONENTS, **options)
        result = None
        for at, factor in enumerate(FACTORS):
            row = {"field_name": "SIEF_ELEM", "field": factor * field, "instants": at}
            result = client.assign_result("generic", assignments=row, base=result)
        return result.export(tmp_path_factory.mktemp("spill") / "big.med")[0]


@pytest.fixture
def spool(tmp_path_factory, monkeypatch):
    folder = tmp_path_factory.mktemp("t")
    monkeypatch.setenv("TMPDIR", str(folder))
    return folder


def spilled(spool):
    return list(spool.glob("fieldwright-tmp-*/spool-*"))


def test_a_chain_of_operations_stays_within_the_budget(big, spool):
    assert big.stat().st_size > 2.5 * MEMORY
    with fieldwright.local("--memory", str(MEMORY)) as client:
        solved = client.import_result(big)
        assert stat.S_IMODE(spilled(spool)[0].parent.stat().st_mode) == 0o700
        highest = client.compute_envelope(solved, extreme="maximum").to_numpy().values
        layers = np.arange(SIDE**3) // SIDE**2
        expected = np.outer(layers, np.outer(FACTORS, STRESS).max(axis=0))
        np.testing.assert_allclose(highest.reshape(-1, 6), expected, rtol=1e-14)

        mises = client.derive_field(client.average_field(solved), derived="von_mises")
        peak = client.compute_envelope(mises, extreme="maximum").to_numpy().values
        normal, shear = STRESS[:3], STRESS[3:]
        unit = np.sqrt(1.5 * np.sum((normal - normal.mean()) ** 2) + 3 * shear @ shear)
        levels = np.clip(np.arange(SIDE + 1) - 0.5, 0, SIDE - 1).repeat((SIDE + 1) ** 2)
        np.testing.assert_allclose(peak.ravel(), unit * abs(FACTORS).max() * levels, rtol=1e-12)

        status = Path(f"/proc/{client._session._server._process.pid}/status").read_text()
        assert 1024 * int(status.split("VmHWM:")[1].split()[0]) < MEMORY + (48 << 20)
        solved.delete()
        mises.delete()
        eventually(lambda: client.concepts() is not None and not spilled(spool))
    assert list(spool.iterdir()) == []


def test_nothing_spills_while_there_is_room(big, spool):
    with fieldwright.local("--memory", "1GiB") as client:
        assert client.import_result(big).step_count == STEPS and not spilled(spool)


def test_a_killed_owner_leaves_nothing(big, spool):
    pipes = dict.fromkeys(("stdin", "stdout"), subprocess.PIPE)
    with subprocess.Popen([sys.executable, "-c", OWNER, big], **pipes) as owner:
        owner.stdout.readline()
        assert spilled(spool)
        owner.kill()
    eventually(lambda: not any(spool.iterdir()))


def test_a_full_disk_is_named_and_spoils_nothing(big, spool):
    with fieldwright.local("--memory", str(MEMORY)) as client:
        server = client._session._server._process.pid
        usual = resource.prlimit(server, resource.RLIMIT_FSIZE)
        resource.prlimit(server, resource.RLIMIT_FSIZE, (1 << 19, usual[1]))
        with pytest.raises(fieldwright.ResourceExhaustedError, match="cannot spill.*TMPDIR"):
            client.import_result(big)
        eventually(lambda: not spilled(spool))
        resource.prlimit(server, resource.RLIMIT_FSIZE, usual)
        assert client.import_result(big).step_count == STEPS


def test_a_lost_file_is_an_error(big, spool):
    with fieldwright.local("--memory", str(MEMORY)) as client:
        solved = client.import_result(big)
        os.truncate(min(spilled(spool), key=os.path.getmtime), 1000)
        with pytest.raises(fieldwright.DataLossError, match="temporary folder"):
            client.compute_envelope(solved, extreme="maximum")


def test_a_shared_server_does_not_spill(big, start_server):
    with pytest.raises(fieldwright.ResourceExhaustedError, match="durable workspace"):
        start_server("--memory", MEMORY).connect().import_result(big)
