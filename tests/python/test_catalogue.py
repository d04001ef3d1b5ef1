"""The element catalogue. The conformance case `elements/whole_catalogue` checks more."""

import json
import re
import subprocess
import sys

import numpy as np
import pytest

import fieldwright
import meshes
import outside
from servers import ROOT

# The field names of code_aster's manual of 2011 that version 18 no longer has.
OLDER_FIELDS = {
    "nonlinear": """
        EFCA_ELNO EFCA_NOEU ENDO_ELNO_SIGA ENDO_ELNO_SIGM ENDO_ELNO_SINO EPME_ELNO_DPGE
        ERRE_ELEM_NOZ1 ERRE_ELEM_NOZ2 ERRE_ELGA_NORE ERRE_ELNO_ELGA FERRAILLAGE GRAD_ELGA_THETA
        GRAD_ELNO_ELGA GRAD_NOEU_THETA PRME_NOEU SICA_ELNO SICA_NOEU SIGM_ELNO_SIEF SIGM_ELNO_VARI
        SIGM_NOEU_SIEF SIGM_NOEU_VARI THETA UT01_ELGA UT19_ELGA UT19_ELNO VNOR_ELEM_DEPL
    """,
    "thermal": "COMPOTHER DETE_ELNO DETE_NOEU META_ELGA_TEMP",
}


def test_a_sample_of_rows_is_what_code_aster_says_today():
    tool = [
        sys.executable,
        "-B",
        ROOT / "tools/measure_elements/measure.py",
        "--run-aster",
        outside.aster(),
    ]
    sample = ["MECANIQUE/3D_ABSO", "MECANIQUE/PLAN_JHMS", "MECANIQUE/TUYAU_3M"]
    done = subprocess.run([*tool, "--check", *sample], capture_output=True, text=True)
    assert (done.returncode, done.stdout.count(": same")) == (0, 3), done.stdout + done.stderr


def test_the_manual_lists_every_modelisation():
    manual = set(re.findall(r"\w+", (ROOT / "docs/elements.md").read_text()))
    table = json.loads((ROOT / "crates/engine/src/element/data/modelisations.json").read_text())
    assert {name for rows in table.values() for name in rows} <= manual


@pytest.mark.parametrize("kind", OLDER_FIELDS)
def test_results_take_the_older_field_names(client, kind):
    field, names = (
        client.extract_geometry(meshes.reference(client, "SEG2")),
        OLDER_FIELDS[kind].split(),
    )
    rows = [{"field_name": name, "field": field, "instants": 0.0} for name in names]
    assert client.assign_result(kind=kind, assignments=rows).field_names == names


@pytest.mark.parametrize(
    "older, current, component",
    [("ERREUR", "ERRE_R", "ERREST"), ("CACOQU", "CACOQU_R", "EP"), ("DOMMAG", "DOMA_R", "DOMA")],
)
def test_older_quantities_are_their_current_ones(client, older, current, component):
    target = {"location": "regions", "quantity": older, "mesh": meshes.reference(client, "SEG2")}
    field = client.assign_field(target, assignments={"components": component, "values": 1})
    assert field.quantity == current


def test_a_dropped_option_still_lays_out_its_field(client):
    model = meshes.model(client, meshes.reference(client, "HEXA8"), "3D", "thermal")
    target = {
        "location": "cell_nodes",
        "quantity": "HYDR_R",
        "model": model,
        "option": "RESI_RIGI_MASS",
    }
    field = client.assign_field(target, assignments={"components": "HYDR", "values": 0.5})
    assert list(field.to_numpy()["HYDR"]) == [0.5] * 8


@pytest.mark.parametrize(
    "cell_type, modelisation, across",
    [
        ("QUAD8", "PLAN_JHMS", "Y"),
        ("HEXA20", "3D_INTERFACE", "Z"),
        ("PENTA15", "3D_INTERFACE", "X"),
    ],
)
def test_a_joints_points_lie_midway_between_its_lips(client, cell_type, modelisation, across):
    mesh = meshes.reference(client, cell_type)
    target = {"location": "gauss_points", "model": meshes.model(client, mesh, modelisation)}
    points = client.convert_field(client.extract_geometry(mesh), target=target)
    np.testing.assert_allclose(points.to_numpy()[across], 0, atol=1e-15)
    with pytest.raises(fieldwright.Error, match="do not determine values at the . corners"):
        client.convert_field(points, target={"location": "nodes"})
