"""Real ParaView and real Chromium show the weld example."""

import functools
import http.server
import json
import shutil
import subprocess
import sys
import threading

import numpy as np
import pytest

import outside
import pictures
from servers import BINARY, ROOT, Server


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """A folder that is served on loopback, and its origin."""
    folder = tmp_path_factory.mktemp("site")
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=folder)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as files:
        threading.Thread(target=files.serve_forever, daemon=True).start()
        yield folder, f"http://127.0.0.1:{files.server_port}"
        files.shutdown()


@pytest.fixture(scope="module")
def weld(tmp_path_factory, site):
    folder = shutil.copytree(ROOT / "examples/weld", tmp_path_factory.mktemp("run") / "weld")
    server = Server("--allow-origin", site[1])
    try:
        run = [BINARY, "run", folder / "pipeline.yaml", "--server", server.address]
        subprocess.run([*run, "--workspace", "weld"], check=True, cwd=folder)
        yield server.connect(workspace="weld")
    finally:
        server.stop()


def skin_range(client, name, **step):
    source = client.get(name)
    values = source.surface().values(source, **step)["TEMP"]
    return [values.min(), values.max()]


def test_paraview_follows_the_torch(weld, tmp_path):
    pipe = weld.get("pipe")
    points = pipe.to_numpy().coordinates
    steps = []
    for instant in (15, 45):
        moves = dict(zip(["DX", "DY", "DZ"], (instant / 1000 * points * [1, 2, 0]).T, strict=True))
        field = weld.from_numpy(moves, mesh=pipe, quantity="DEPL_R")
        steps.append({"field_name": "DEPL", "field": field, "instants": instant})
    weld.assign_result("nonlinear", assignments=steps, name="swelling")
    # ParaView connects several times, and an X server that resets in between refuses it.
    screen = ["--auto-servernum", "--server-args=-noreset -screen 0 800x600x24"]
    command = [outside.program("xvfb-run"), *screen, outside.program("pvpython")]
    plugin = subprocess.check_output([sys.executable, "-m", "fieldwright.plugins"], text=True)
    command += [ROOT / "tests/python/paraview_script.py", plugin.strip(), weld.address, "weld"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0 and "Traceback" not in done.stderr, done.stdout + done.stderr

    seen = json.loads((tmp_path / "seen.json").read_text())
    assert {"pipe", "welding", "peak"} <= set(seen["concepts"]) and "torch" not in seen["concepts"]
    assert seen["times"] == [step.instant for step in weld.get("welding").steps()]
    assert seen["skin"] == "vtkPolyData"
    for time in (15, 45):
        assert seen[f"range at {time}"] == skin_range(weld, "welding", instant=time)
    peak = weld.get("peak").to_numpy().values
    assert (seen["peak"], seen["cells"]) == ([peak.min(), peak.max()], weld.get("pipe").cell_count)
    warped = np.column_stack([points.min(axis=0), points.max(axis=0)]) * [[1.45], [1.9], [1]]
    np.testing.assert_allclose([seen["warped 0"], seen["warped 1"]], [warped.ravel()] * 2, 1e-6)
    assert seen["note"] == "Deformed by DEPL at instant 45, scale 10"
    # Seen from above, the torch crosses the pipe from left to right.
    early, late = [pictures.warm_centre(tmp_path / f"weld_{time}.png")[0] for time in (15, 45)]
    assert early < 0.45 and late > 0.55


@pytest.fixture(scope="module")
def page(site):
    playwright, npm = outside.module("playwright.sync_api"), outside.program("npm")
    chromium = outside.program("chromium", "chromium-browser", "google-chrome")
    folder, origin = site
    skipped = shutil.ignore_patterns("node_modules", "out", "generated")
    example = shutil.copytree(
        ROOT / "examples/browser", folder / "examples/browser", ignore=skipped
    )
    shutil.copytree(ROOT / "proto", folder / "proto")
    for arguments in (["ci", "--prefer-offline", "--no-audit", "--no-fund"], ["run", "build"]):
        subprocess.run([npm, *arguments], cwd=example, check=True)
    with playwright.sync_playwright() as driver:
        flags = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"]
        browser = driver.chromium.launch(executable_path=chromium, args=flags)
        opened = browser.new_page(viewport={"width": 1100, "height": 700})
        opened.goto(f"{origin}/examples/browser/")
        playwright.expect.set_options(timeout=60_000)
        yield opened, playwright.expect
        browser.close()


def connect(page, client):
    page.get_by_label("Server").fill(f"http://{client.address}")
    page.get_by_label("Workspace").fill(client.workspace)
    page.get_by_role("button", name="Connect").click()


def test_chromium_steps_through_the_weld(weld, page, tmp_path):
    page, expect = page
    connect(page, weld)
    page.locator("[name=welding]").click()
    expect(page.locator("#when")).to_have_text("t = 0")
    centres = []
    # The torch is in sight at both.
    for time in (5, 25):
        page.get_by_label("Step").fill(str(time))
        expect(page.locator("#when")).to_have_text(f"t = {time}")
        legend = [float(page.locator(end).inner_text()) for end in ("#minimum", "#maximum")]
        assert legend == pytest.approx(skin_range(weld, "welding", instant=time), rel=1e-4)
        box = page.locator("#view").bounding_box()
        clip = box | {"width": box["width"] - 100}
        page.screenshot(path=tmp_path / f"weld_{time}.png", clip=clip)
        centres.append(pictures.warm_centre(tmp_path / f"weld_{time}.png"))
    page.screenshot(path=tmp_path / "page.png")
    assert np.linalg.norm(centres[0] - centres[1]) > 0.05


def test_chromium_shows_new_concepts_and_the_value_under_the_pointer(weld, page):
    page, expect = page
    client = weld.using(workspace="plate")
    nodes = np.array([[0, 0], [3, 0], [4, 0], [0, 2], [3, 2], [4, 2]])
    mesh = client.mesh_from_numpy(nodes, {"QUAD4": [[1, 2, 5, 4], [0, 1, 4, 3]]}, name="plate")
    connect(page, client)
    expect(page.locator("nav button")).to_have_count(1)
    client.from_numpy({"A": nodes @ [10, 1]}, mesh=mesh, name="slope")
    client.from_numpy({"B": [7, 8]}, mesh=mesh, location="regions", name="patches")
    client.from_numpy({"C": [7]}, ids=[0], mesh=mesh, location="regions", name="holed")

    # The middle of the view is the middle of the plate, (2, 1), which is in cell 1.
    for name, component, value in [("slope", "A", 21), ("patches", "B", 8), ("holed", "C", None)]:
        page.locator(f"[name={name}]").click()
        expect(page.locator("#component")).to_have_value(component)
        expect(page.locator("#maximum")).to_have_text({"A": "42", "B": "8", "C": "7"}[component])
        page.locator("#view").hover()
        shown, _, cell = page.locator("#pointed").inner_text().partition(" in cell ")
        assert cell == "1"
        assert shown == "no value" if value is None else float(shown) == pytest.approx(value, 0.01)
    client.delete_concepts("slope")
    expect(page.locator("nav button")).to_have_count(3)
