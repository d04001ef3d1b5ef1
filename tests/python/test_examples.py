"""The example pipelines, with their outputs read by MEDCoupling and VTK."""

import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import outside
from command_line import run
from servers import ROOT
from welding import torch

STRESSES = ["SIXX", "SIYY", "SIZZ", "SIXY", "SIXZ", "SIYZ"]


def run_example(name, tmp_path_factory):
    folder = tmp_path_factory.mktemp(name) / name
    shutil.copytree(ROOT / "examples" / name, folder, ignore=shutil.ignore_patterns("out"))
    done = run("run", folder / "pipeline.yaml")
    assert (done.returncode, done.stderr) == (0, "")
    assert f"wrote {folder / 'out' / name}.med" in done.stdout
    return folder / "out"


@pytest.fixture(scope="module")
def weld(tmp_path_factory):
    return run_example("weld", tmp_path_factory)


@pytest.fixture(scope="module")
def bracket(tmp_path_factory):
    return run_example("bracket", tmp_path_factory)


@pytest.fixture(scope="module")
def geostatic(tmp_path_factory):
    return run_example("geostatic", tmp_path_factory)


def read_med(path):
    verdict = subprocess.check_output([outside.aster("medconforme"), path], text=True)
    assert verdict.count("] conforme ") == 2, verdict
    reader, saved = Path(__file__).with_name("read_med.py"), path.with_suffix(".npz")
    subprocess.run([outside.aster("python"), reader, path, saved], check=True)
    arrays = np.load(saved)
    assert arrays["volumes"].min() > 0
    return arrays


def read_vtk(path):
    return outside.module("pyvista").read(path)


def check_peaks(points, peak, time):
    history = torch(points, np.arange(181.0))
    assert_allclose(peak, history.max(axis=0), rtol=1e-12)
    # Far from the weld, several instants are equal to within rounding.
    assert_allclose(history[time.astype(int), np.arange(len(time))], peak, rtol=1e-12)
    assert 1400 < peak.max() < 1700 and len(points) == 54_900


def test_medcoupling_reads_the_weld(weld):
    med = read_med(weld / "weld.med")
    points = med["peak/points"]
    check_peaks(points, med["peak/values"].ravel(), med["peak_time/values"].ravel())
    assert_array_equal(med["film____TEMP/times"], np.arange(0, 181, 20))
    assert_allclose(
        med["film____TEMP/values"][..., 0], torch(points, range(0, 181, 20)), rtol=1e-12
    )


def test_vtk_reads_the_weld(weld):
    grid = read_vtk(weld / "peak.vtu")
    check_peaks(grid.points, grid["peak"], grid["peak_time"])
    film = outside.module("pyvista").get_reader(weld / "weld.pvd")
    assert film.time_values == list(range(0, 181, 20))
    for instant in film.time_values:
        film.set_active_time_value(instant)
        (grid,) = film.read()
        assert_allclose(grid["TEMP"], torch(grid.points, [instant])[0], rtol=1e-12)


@pytest.fixture(scope="module")
def solvers_own(tmp_path_factory):
    """The bracket's nodal stresses at each step, as code_aster carries them from Gauss points."""
    folder = tmp_path_factory.mktemp("solver")
    (folder / "job.comm").write_text(
        f"""
DEBUT()
DEFI_FICHIER(UNITE=40, FICHIER="{ROOT}/examples/bracket/bracket.rmed", TYPE="LIBRE", ACCES="OLD")
DEFI_FICHIER(UNITE=41, FICHIER="{folder}/nodal.med", TYPE="LIBRE", ACCES="NEW")
mesh = LIRE_MAILLAGE(UNITE=40)
model = AFFE_MODELE(
    MAILLAGE=mesh, AFFE=_F(GROUP_MA="BODY", PHENOMENE="MECANIQUE", MODELISATION="3D")
)
solved = LIRE_RESU(
    UNITE=40, FORMAT="MED", TYPE_RESU="EVOL_NOLI", MODELE=model, TOUT_ORDRE="OUI",
    FORMAT_MED=_F(NOM_CHAM="SIEF_ELGA", NOM_CHAM_MED="bracket_SIEF_ELGA"),
)
for index in (3, 6, 9):
    gauss = CREA_CHAMP(
        OPERATION="EXTR", TYPE_CHAM="ELGA_SIEF_R", RESULTAT=solved,
        NOM_CHAM="SIEF_ELGA", NUME_ORDRE=index
    )
    nodal = CREA_CHAMP(OPERATION="DISC", TYPE_CHAM="NOEU_SIEF_R", MODELE=model, CHAM_GD=gauss)
    IMPR_RESU(UNITE=41, FORMAT="MED", RESU=_F(CHAM_GD=nodal, NOM_CHAM_MED=f"step{{index}}"))
FIN()
"""
    )
    done = subprocess.run([outside.aster(), "job.comm"], cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-3000:]
    med = read_med(folder / "nodal.med")
    return np.concatenate([med[f"step{index}/values"] for index in (3, 6, 9)])


def worst(history):
    return np.take_along_axis(history, np.abs(history).argmax(axis=0)[None], axis=0)[0]


def test_medcoupling_reads_the_bracket(bracket, solvers_own):
    med = read_med(bracket / "bracket.med")
    assert list(med["envelope/components"]) == STRESSES
    assert_allclose(med["nodal___SIEF_NOEU/times"], [1, 2, 3], rtol=1e-15)
    assert_allclose(med["nodal___SIEF_NOEU/values"], solvers_own, rtol=0, atol=1e-9)
    assert_allclose(med["envelope/values"][0], worst(solvers_own), rtol=0, atol=1e-9)


def test_vtk_reads_the_bracket(bracket, solvers_own):
    grid = read_vtk(bracket / "envelope.vtu")
    # VTK puts YZ before XZ.
    order = [0, 1, 2, 3, 5, 4]
    assert_allclose(grid["envelope"], worst(solvers_own)[:, order], rtol=0, atol=1e-9)


def at_rest(z):
    vertical = np.where(z > -4, 18e3 * z, -72e3 + 20e3 * (z + 4))
    lateral = (1 - np.sin(np.radians(np.where(z > -4, 35, 24)))) * vertical
    return np.stack([lateral, lateral, vertical, 0 * z, 0 * z, 0 * z], axis=1)


def test_medcoupling_reads_the_geostatic_stress_at_its_own_gauss_points(geostatic):
    med = read_med(geostatic / "geostatic.med")
    assert list(med["sigma0/components"]) == STRESSES and len(med["sigma0/points"]) == 36 * 8
    assert_allclose(med["sigma0/values"][0], at_rest(med["sigma0/points"][:, 2]), rtol=1e-12)


def test_vtk_reads_the_geostatic_stress(geostatic):
    cells = read_vtk(geostatic / "geostatic.vtu")
    assert_allclose(cells["sigma0_mean"], at_rest(cells.cell_centers().points[:, 2]), rtol=1e-12)
    gauss = read_vtk(geostatic / "geostatic_gauss_points.vtu")
    assert_allclose(gauss["sigma0"], at_rest(gauss.points[:, 2]), rtol=1e-12)
