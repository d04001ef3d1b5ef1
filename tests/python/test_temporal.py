"""The Temporal example, on a real Temporal server and three replicas that share a bucket."""

import os
import subprocess
import sys

import numpy as np
import pytest

import outside
from buckets import free_ports, s3_flags, seaweedfs
from servers import ROOT
from waiting import eventually
from welding import torch


@pytest.fixture
def temporal(tmp_path):
    outside.module("temporalio")
    program, (port,) = outside.program("temporal"), free_ports(1)
    address = f"127.0.0.1:{port}"
    words = f"server start-dev --headless --ip 127.0.0.1 --port {port} --log-level error"
    variables = os.environ | {"HOME": str(tmp_path), "TEMPORAL_VERSION_CHECK_DISABLED": "1"}

    def is_up():
        assert process.poll() is None
        asked = [
            program,
            "operator",
            "namespace",
            "describe",
            "-n",
            "default",
            "--address",
            address,
        ]
        return subprocess.run(asked, env=variables, capture_output=True).returncode == 0

    with subprocess.Popen([program, *words.split()], env=variables) as process:
        try:
            eventually(is_up, seconds=120)
            yield address
        finally:
            process.kill()


def test_the_study_gives_the_same_result_with_a_replica_killed(temporal, start_server, tmp_path):
    with seaweedfs(tmp_path) as bucket:
        replicas = [start_server(*s3_flags(bucket.port, "temporal")) for _ in range(3)]
        words = [sys.executable, ROOT / "examples/temporal/study.py", "--temporal", temporal]
        words += ["--mesh", ROOT / "examples/geostatic/ground.mail"]
        words += [replica.address for replica in replicas]
        victim = replicas[0]

        calm = subprocess.check_output([*words, "--study", "calm"], text=True)
        assert all(f"on {replica.address}\n" in calm for replica in replicas)

        with subprocess.Popen([*words, "--study", "hit"], stdout=subprocess.PIPE, text=True) as run:
            next(line for line in run.stdout if line.endswith(f"on {victim.address}\n"))
            victim.kill()
            assert f"failed on {victim.address}" in run.stdout.read()
        assert run.returncode == 0

        calm, hit = (replicas[1].connect(workspace=name) for name in ("calm", "hit"))
        expected, mean = calm.get("mean peak"), hit.get("mean peak")
        np.testing.assert_array_equal(mean.to_numpy().values, expected.to_numpy().values)
        # Each of the twelve peaks went in exactly once.
        points = hit.get("mesh").to_numpy().coordinates
        peaks = [
            torch(points, np.arange(0, turn + 20, 2), heat_input, turn).max(axis=0)
            for heat_input in (400, 450, 500, 550)
            for turn in (80, 100, 120)
        ]
        np.testing.assert_allclose(mean.to_numpy()["TEMP"], np.mean(peaks, axis=0), rtol=1e-12)
        assert mean.version == 12
