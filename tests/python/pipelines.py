"""Writes pipelines, and reads what `fieldwright run --json` prints."""

import json

import pytest

from command_line import run
from servers import ROOT

GROUND = ROOT / "examples/geostatic/ground.mail"


@pytest.fixture
def pipeline(tmp_path):
    """Writes a pipeline, or a list of its steps, beside a mesh."""
    (tmp_path / "ground.mail").write_bytes(GROUND.read_bytes())

    def write(text, parameters=None):
        if isinstance(text, list):
            text = "steps:\n" + "".join(f"  - {step}\n" for step in text)
        if parameters is not None:
            text = f"parameters: {parameters}\n{text}"
        (tmp_path / "p.yaml").write_bytes(text if isinstance(text, bytes) else text.encode())
        return tmp_path / "p.yaml"

    return write


def report(*words, status=0, **options):
    """The lines of a run that must end with this status."""
    done = run("run", *words, "--json", **options)
    assert done.returncode == status, done.stderr
    return [json.loads(line) for line in done.stdout.splitlines()]


def answers(*words, **options):
    return {step["name"]: step["answer"] for step in report(*words, **options)}


def on(client):
    return ["--server", client.address, "--workspace", client.workspace]
