"""The gallery's numbers against outside values. Those of a linked script are in its own test."""

import json
import re

import numpy as np
import pytest

import gallery
from servers import ROOT
from welding import torch

# Lamé's stresses under 100 MPa, between the radii 100 and 200: A - B / r², and A + B / r².
A, B = 100 / 3, 100 / 3 * 200**2
BORE_HOOP = A + B / 100**2
# Their von Mises stress is the root of A² + 3 B² / r⁴.
RADIUS_AT_150 = (3 * B**2 / (150**2 - A**2)) ** 0.25


def residual_stress():
    found = json.loads((ROOT / "tests/conformance/cases/files/med_bracket.json").read_text())
    return min(found["residual"]["components"]["SIZZ"]["values"])


def second_mode(x):
    k = 4.694091
    share = (np.cosh(k) + np.cos(k)) / (np.sinh(k) + np.sin(k))
    return np.cosh(k * x) - np.cos(k * x) - share * (np.sinh(k * x) - np.sin(k * x))


# Each with the relative error of the solver's mesh, or else of the digits shown.
OUTSIDE = {
    "Stress on the deformed shape": (np.sqrt(A**2 + 3 * B**2 / 100**4), 5e-3),
    "Stress along a path": (A + B / 150**2, 5e-3),
    "How much is overloaded": (100 * (RADIUS_AT_150**2 - 100**2) / (200**2 - 100**2), 1.5e-2),
    "A history": (100 * (BORE_HOOP + 0.3 * 100) / 210e3, 1e-3),
    "The moment through a section": (1000 * (68 - 40), 1e-3),
    "Residual stress": (residual_stress(), 1e-3),
    "A mode": (second_mode(0.5) / second_mode(1), 1e-2),
    "A moving torch": (torch(np.array([[1.0, 0, 0]]), [1]).item(), 5e-4),
}


@pytest.mark.parametrize("job", OUTSIDE)
def test_a_job_prints_the_outside_value(job):
    value, tolerance = OUTSIDE[job]
    assert gallery.states(job, value)
    assert gallery.printed(job) == pytest.approx(value, rel=tolerance)


def test_every_job_has_a_test_and_a_small_picture():
    tests = "".join(path.read_text("utf-8") for path in ROOT.glob("tests/python/test_*.py"))
    for job, text in gallery.JOBS.items():
        assert job in OUTSIDE or f'gallery.states("{job}"' in tests
        picture = ROOT / "docs" / re.search(r"images/[\w.]+", text)[0]
        assert picture.stat().st_size < {".png": 65e3, ".gif": 300e3}[picture.suffix]
