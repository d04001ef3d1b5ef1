"""The example that takes a wall's pressure through CalculiX."""

import subprocess
import sys

import numpy as np

import gallery
import outside
import pictures
from servers import ROOT

VANE = ROOT / "examples/vane"


def test_the_vanes_reactions_balance_the_jet(tmp_path):
    outside.program("ccx")
    outside.module("pyvista")
    command = [sys.executable, VANE / "jet.py"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, pictures.complaints(done.stderr)) == (0, [])
    found = np.genfromtxt(tmp_path / "reactions.csv", delimiter=",", names=True)

    wall = outside.module("pyvista").read(VANE / "wall.vtp")
    corners = wall.points[wall.regular_faces]
    areas = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]) / 2
    # The vane lies outside the wall, so the jet pushes it away from the axis.
    areas *= np.sign((areas * corners[:, 0]).sum(axis=1, keepdims=True))
    force = wall["p"] @ areas
    assert gallery.states("A jet's pressure on a vane", np.linalg.norm(force))
    # An .frd file has six digits, and the root's forces are larger than their sum.
    reactions = [found[f"FORCE_{axis}"] for axis in "XYZ"]
    np.testing.assert_allclose(reactions, -force, rtol=0, atol=2e-5 * np.linalg.norm(force))
