"""A wheel, installed in a new virtual environment, works far from the checkout."""

import json
import os
import platform
import re
import shutil
import subprocess
import venv
import zipfile

import pytest

import outside
from servers import ROOT
from test_docs import blocks_to_run, wrong_outputs


@pytest.fixture(scope="module")
def wheel():
    return outside.named_by("FIELDWRIGHT_WHEEL")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """The new environment. Its own `cargo` and `rustc` fail, and hide any of the system's."""
    made = tmp_path_factory.mktemp("environment")
    venv.create(made, with_pip=True)
    for name in ("cargo", "rustc"):
        (made / "bin" / name).symlink_to(shutil.which("false"))
    return made


@pytest.fixture(scope="module")
def installed(wheel, folder):
    """Runs a program of the new environment, with nothing else of this project in reach."""
    hidden = ("FIELDWRIGHT_", "PYTHONPATH", "VIRTUAL_ENV")
    environment = {key: value for key, value in os.environ.items() if not key.startswith(hidden)}
    environment["PATH"] = os.pathsep.join([str(folder / "bin"), os.defpath])

    def run(program, *arguments, cwd=folder):
        command = [folder / "bin" / program, *arguments]
        done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    run("pip", "install", "--no-compile", wheel)
    return run


def test_the_wheel_is_manylinux_and_its_tag_covers_what_the_program_needs(wheel):
    tag = re.search(rf"-py3-none-manylinux_2_(\d+)_{platform.machine()}\b", wheel.name)
    assert tag, wheel.name
    with zipfile.ZipFile(wheel) as archive:
        (name,) = (it for it in archive.namelist() if it.endswith(".data/scripts/fieldwright"))
        needed = re.findall(rb"\0GLIBC_2\.(\d+)", archive.read(name))
    assert max(map(int, needed)) <= int(tag[1])


def test_the_release_workflow_passes_its_linter():
    command = [outside.program("actionlint"), ROOT / ".github/workflows/release.yml"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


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


def test_the_package_has_its_types_its_plugin_and_its_schema(installed):
    plugin = installed("python", "-m", "fieldwright.plugins").strip()
    package = os.path.dirname(os.path.dirname(plugin))
    assert os.path.isfile(plugin) and not package.startswith(str(ROOT / "python"))
    assert {"py.typed", "messages.pyi"} <= set(os.listdir(package))
    assert (
        "steps" in json.loads(installed("python", "-m", "fieldwright.pipeline_schema"))["required"]
    )


# These come last, since the tests above must pass without the extras.
@pytest.mark.parametrize("page", ["README.md", "docs/tutorial.md"])
def test_the_first_pages_run_as_written(installed, wheel, folder, page, tmp_path, monkeypatch):
    outside.module("pyvista")
    installed("pip", "install", "--no-compile", f"{wheel}[pyvista,pandas]")
    blocks = blocks_to_run(page, (ROOT / page).read_text())
    if page == "README.md":
        blocks = [next(block for block in blocks if block.language == "python")]
    # The runner would copy these from the checkout.
    assert blocks and not any(re.search("examples/|tests/files", it.code) for it in blocks)
    monkeypatch.setenv("PATH", os.defpath)
    assert wrong_outputs(page, blocks, tmp_path, folder / "bin/python") == []
