"""A wheel, installed in a new virtual environment, works far from the checkout."""

import os
import shutil
import subprocess
import venv

import pytest

import outside
from servers import ROOT


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """Runs a program of the new environment, with nothing else of this project in reach."""
    wheel, folder = outside.named_by("FIELDWRIGHT_WHEEL"), tmp_path_factory.mktemp("environment")
    venv.create(folder, with_pip=True)
    hidden = ("FIELDWRIGHT_", "PYTHONPATH", "VIRTUAL_ENV")
    environment = {key: value for key, value in os.environ.items() if not key.startswith(hidden)}
    environment["PATH"] = os.defpath

    def run(program, *arguments, cwd=folder):
        command = [folder / "bin" / program, *arguments]
        done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    run("pip", "install", "--no-compile", wheel)
    return run


COMPARE = """
import fieldwright, numpy
client = fieldwright.local()
ours = client.import_field("weld/out/peak.vtu", field={"name_in_file": "peak"}).to_numpy().values
theirs = client.import_field("peak.med").to_numpy().values
numpy.testing.assert_allclose(ours, theirs, rtol=1e-12)
print(round(ours.max(), -2))
"""


def test_the_weld_pipeline_and_its_command_file_run_and_agree(installed, tmp_path):
    shutil.copytree(ROOT / "examples/weld", tmp_path / "weld", ignore=shutil.ignore_patterns("out"))
    installed("fieldwright", "run", "weld/pipeline.yaml", cwd=tmp_path)
    units = ["--unit", "20=weld/pipe.med", "--unit", "80=peak.med"]
    installed("fieldwright-aster", "weld/weld.comm", *units, cwd=tmp_path)
    assert installed("python", "-c", COMPARE, cwd=tmp_path) == "1500.0\n"


def test_the_package_has_its_types_and_its_plugin(installed):
    plugin = installed("python", "-m", "fieldwright.plugins").strip()
    package = os.path.dirname(os.path.dirname(plugin))
    assert os.path.isfile(plugin) and not package.startswith(str(ROOT / "python"))
    assert {"py.typed", "messages.pyi"} <= set(os.listdir(package))
