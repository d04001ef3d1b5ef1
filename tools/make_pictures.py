"""Draws docs/images/examples.png from the weld and bracket examples. It needs the PyVista extra."""

import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import pyvista

import fieldwright
from fieldwright._private_server import find_binary

ROOT = Path(__file__).resolve().parents[1]
INSTANT = 28


def weld(client: fieldwright.Client) -> Any:
    with tempfile.TemporaryDirectory() as folder:
        pipeline = shutil.copytree(ROOT / "examples/weld", Path(folder, "weld")) / "pipeline.yaml"
        where = ["--server", client.address, "--workspace", client.workspace]
        subprocess.run([find_binary(), "run", pipeline, *where], check=True, cwd=folder)
    return client.get("welding").to_pyvista(instant=INSTANT)


def bracket(client: fieldwright.Client) -> Any:
    solved = client.import_result(ROOT / "examples/bracket/bracket.rmed")
    nodal = client.average_field(solved, field_name="SIEF_ELGA")
    mises = client.derive_field(nodal, derived="von_mises", new_field_name="VMIS")
    peak = client.compute_envelope(mises, field_name="VMIS", extreme="maximum", name="mises")
    return peak.to_pyvista()


def draw(plotter: Any, grid: Any, array: str, title: str, view: Any) -> None:
    legend = {
        "title": f"{title}\n",
        "fmt": "%.0f",
        "width": 0.6,
        "position_x": 0.2,
        "position_y": 0.03,
    }
    legend |= {"title_font_size": 24, "label_font_size": 20, "color": "black"}
    shading = {"smooth_shading": True, "split_sharp_edges": True, "ambient": 0.25}
    plotter.add_mesh(grid, scalars=array, cmap="turbo", scalar_bar_args=legend, **shading)
    plotter.view_vector(view, viewup=(0, 1, 0))
    plotter.camera.zoom(1.05)
    plotter.camera.SetWindowCenter(0, -0.15)


def main() -> None:
    plotter = pyvista.Plotter(shape=(1, 2), window_size=[1500, 640], off_screen=True, border=False)
    with fieldwright.local() as client:
        title = f"Temperature after {INSTANT} s (°C)"
        draw(plotter, weld(client), "TEMP", title, (1, 0.9, 0.75))
        plotter.subplot(0, 1)
        draw(plotter, bracket(client), "mises", "Peak von Mises stress (MPa)", (1, 0.7, 1))
    (ROOT / "docs/images").mkdir(exist_ok=True)
    plotter.screenshot(ROOT / "docs/images/examples.png")


if __name__ == "__main__":
    main()
