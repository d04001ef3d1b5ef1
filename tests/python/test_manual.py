"""The manual's site, its notebook and its generated files. test_docs.py runs its snippets."""

import re
import subprocess
import sys

import pytest

import outside
from servers import ROOT
from snippets.blocks import FENCE

DOCS = ROOT / "docs"


def build_site(settings, folder):
    outside.module("material")
    command = [sys.executable, "-m", "mkdocs", "build", "--strict", "-f", settings, "-d", folder]
    return subprocess.run(command, capture_output=True, text=True)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    done = build_site(ROOT / "mkdocs.yml", folder)
    assert done.returncode == 0, done.stderr
    return folder


def test_the_site_builds_and_loads_nothing_from_another_host(site):
    for page in site.rglob("*.html"):
        assert not re.findall(r'<(?:link|script|img)[^>]*="(?:https?:)?//[^>]*', page.read_text())


def test_a_broken_link_or_anchor_fails_the_build(tmp_path):
    (tmp_path / "docs").mkdir()
    (tmp_path / "docs/index.md").write_text("[a](a.md) [b](#b) [c](../examples/c.py)\n")
    hooks = ROOT / "tools/manual/site_hooks.py"
    settings = f"INHERIT: {ROOT / 'mkdocs.yml'}\nnav: [index.md]\nhooks: [{hooks}]\n"
    (tmp_path / "mkdocs.yml").write_text(settings)
    done = build_site(tmp_path / "mkdocs.yml", tmp_path / "site")
    assert "Aborted with 3 warnings" in done.stdout + done.stderr


def test_the_readmes_links_lead_somewhere(site):
    prose = FENCE.sub("", (ROOT / "README.md").read_text())
    for path, anchor in re.findall(r"\]\(([^)#:]+)(?:#([^)]+))?\)", prose):
        assert (ROOT / path).exists(), path
        if anchor:
            page = site / (ROOT / path).with_suffix(".html").name
            assert f'id="{anchor}"' in page.read_text(), f"{path}#{anchor}"


def test_every_picture_is_shown():
    pages = "".join(page.read_text() for page in [ROOT / "README.md", *DOCS.glob("*.md")])
    pictures = [path.relative_to(DOCS) for path in DOCS.glob("images/**/*.*")]
    assert [path for path in pictures if f"{path})" not in pages] == []


def test_the_generated_files_are_up_to_date():
    check = [sys.executable, ROOT / "tools/manual/write.py", "--check"]
    done = subprocess.run(check, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.parametrize("cell_type", ["TETRA4", "PYRAM5", "PENTA6", "HEXA8"])
def test_the_solids_are_drawn_right_side_out(cell_type, client, warned_of, tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "tools/manual")
    corners = outside.module("cell_drawing").CORNERS[cell_type]
    mirrored = [(-x, y, z) for x, y, z in corners]
    for nodes, is_inverted in ((corners, False), (mirrored, True)):
        mesh = client.mesh_from_numpy(nodes, {cell_type: [range(len(nodes))]})
        client.import_mesh(mesh.export(tmp_path / "cell.mail")[0])
        assert ("INVERTED_CELLS" in warned_of) == is_inverted


def test_the_notebook_runs_in_a_kernel_and_shows_its_objects(tmp_path):
    outside.module("ipykernel")
    outside.module("pyvista")
    notebook = outside.module("nbformat").read(DOCS / "tutorial.ipynb", as_version=4)
    folder = {"metadata": {"path": tmp_path}}
    outside.module("nbclient").NotebookClient(notebook, resources=folder).execute()

    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    printed = "".join(output.get("text", "") for output in outputs)
    assert "against 233.3 MPa" in printed and "FieldwrightWarning" not in printed
    shown = [output.data for output in outputs if "data" in output]
    html = "".join(data.get("text/html", "") for data in shown)
    assert all(word in html for word in ("SYM_Y", "STRESS", "MEMBRANE"))
    assert any("image/png" in data for data in shown)
