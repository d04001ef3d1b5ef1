"""code_aster solves with fields that we wrote, and finds what it finds with its own."""

import json
import subprocess
import sys

import numpy as np
import pytest

import outside
from servers import ROOT

# code_aster 18 crashes on Gauss points of HEXA27 and PENTA18 cells, in its own files too.
CASES = {"block1": "3D", "block2": "3D", "plate1": "D_PLAN", "plate2": "D_PLAN"}
UNITS = {name: (20 + rank, 80 - rank) for rank, name in enumerate(CASES)}

# Both programs run this, on each mesh.
COMMON = f"""
import json
DEBUT()
CASES, UNITS = {CASES}, {UNITS}

def prepare(name):
    mesh = LIRE_MAILLAGE(FORMAT="ASTER", UNITE=UNITS[name][0])
    solid = _F(GROUP_MA="BODY", PHENOMENE="MECANIQUE", MODELISATION=CASES[name])
    return mesh, AFFE_MODELE(MAILLAGE=mesh, AFFE=solid)

def build(mesh, model):
    texts = ("40 * X * Y - 3 * X * X", "25 * sin(X + 2 * Y + 3 * Z)", "7 * X - 11 * Y * Z")
    if mesh.getDimension() == 2:
        texts = [text.replace("Z", "0.5") for text in texts]
    axes = ("X", "Y", "Z")[: mesh.getDimension()]
    formulas = [FORMULE(NOM_PARA=axes, VALE=text) for text in texts]
    on_points = dict(MODELE=model, PROL_ZERO="OUI")
    nodes = CREA_CHAMP(
        OPERATION="EXTR", TYPE_CHAM="NOEU_GEOM_R", MAILLAGE=mesh, NOM_CHAM="GEOMETRIE")
    points = CREA_CHAMP(OPERATION="DISC", TYPE_CHAM="ELGA_GEOM_R", CHAM_GD=nodes, **on_points)
    names = ("X1", "X2", "X3")
    row = _F(GROUP_MA="BODY", NOM_CMP=names, VALE_F=formulas)
    functions = CREA_CHAMP(OPERATION="AFFE", TYPE_CHAM="ELGA_NEUT_F", AFFE=row, **on_points)
    values = CREA_CHAMP(
        OPERATION="EVAL", TYPE_CHAM="ELGA_NEUT_R", CHAM_F=functions, CHAM_PARA=points)
    row = _F(GROUP_MA="BODY", CHAM_GD=values, NOM_CMP=names, NOM_CMP_RESU=("SIXX", "SIYY", "SIXY"))
    stress = CREA_CHAMP(OPERATION="ASSE", TYPE_CHAM="ELGA_SIEF_R", ASSE=row, **on_points)
    heat = FORMULE(NOM_PARA=("X", "Y", "INST"), VALE="20 + INST * (4 * X * X - 9 * Y)")
    row = _F(TOUT="OUI", NOM_CMP="TEMP", VALE_F=heat)
    heat = CREA_CHAMP(OPERATION="AFFE", TYPE_CHAM="NOEU_TEMP_F", MAILLAGE=mesh, AFFE=row)
    row = _F(NOM_CHAM="TEMP", CHAM_GD=heat, INST=(0.0, 0.8, 2.0))
    return stress, CREA_RESU(OPERATION="AFFE", TYPE_RESU="EVOL_THER", AFFE=row)
"""

WRITE = """
for name, version in zip(CASES, ("3.3.1", "4.0.0", "4.1.0", "4.2.0")):
    stress, heat = build(*prepare(name))
    to = dict(FORMAT="MED", UNITE=UNITS[name][1], VERSION_MED=version)
    IMPR_RESU(RESU=_F(CHAM_GD=stress, NOM_CHAM_MED="stress"), **to)
    IMPR_RESU(RESU=_F(RESULTAT=heat, NOM_RESU_MED="heat"), **to)
FIN()
"""

SOLVE = """
steel = DEFI_MATERIAU(ELAS=_F(E=2.0e5, NU=0.3, ALPHA=1.0e-5))
times = DEFI_LIST_REEL(VALE=(0.0, 0.5, 2.0))

def solve(mesh, model, stress, heat):
    warmed = _F(TOUT="OUI", NOM_VARC="TEMP", EVOL=heat, VALE_REF=20.0)
    material = AFFE_MATERIAU(MAILLAGE=mesh, AFFE=_F(TOUT="OUI", MATER=steel), AFFE_VARC=warmed)
    held = {axis: 0.0 for axis in ("DX", "DY", "DZ")[: mesh.getDimension()]}
    clamp = AFFE_CHAR_CINE(MODELE=model, MECA_IMPO=_F(GROUP_NO="NLEFT", **held))
    run = STAT_NON_LINE(
        MODELE=model, CHAM_MATER=material, EXCIT=_F(CHARGE=clamp), ETAT_INIT=_F(SIGM=stress),
        COMPORTEMENT=_F(RELATION="ELAS"), INCREMENT=_F(LIST_INST=times),
        CONVERGENCE=_F(RESI_GLOB_MAXI=1.0e-7))
    return [list(run.getField("DEPL", index).getValues()) for index in (1, 2)]

found = {}
for name in CASES:
    mesh, model = prepare(name)
    unit = UNITS[name][1]
    stress = LIRE_CHAMP(
        UNITE=unit, MAILLAGE=mesh, MODELE=model, TYPE_CHAM="ELGA_SIEF_R", NOM_MED="stress",
        NOM_CMP_IDEM="OUI")
    heat = LIRE_RESU(
        FORMAT="MED", UNITE=unit, TYPE_RESU="EVOL_THER", MAILLAGE=mesh, TOUT_ORDRE="OUI",
        FORMAT_MED=_F(NOM_CHAM="TEMP", NOM_RESU="heat"))
    again = LIRE_MAILLAGE(FORMAT="MED", UNITE=unit)
    sizes = [{g: len(m.getCells(g)) for g in m.getGroupsOfCells()} for m in (mesh, again)]
    found[name] = [solve(mesh, model, stress, heat), solve(mesh, model, *build(mesh, model)), sizes]
with open(OUTPUT, "w") as file:
    json.dump(found, file)
FIN()
"""


def run(command, folder, text, direction):
    (folder / "study.comm").write_text(COMMON + text)
    lines = ["P time_limit 600", "P memory_limit 2000", f"F comm {folder}/study.comm D 1"]
    for name, (mesh, fields) in UNITS.items():
        lines.append(f"F libr {ROOT}/tests/conformance/meshes/{name}.mail D {mesh}")
        lines.append(f"F libr {folder}/{name}.med {direction} {fields}")
    (folder / "study.export").write_text("\n".join(lines) + "\n")
    done = subprocess.run([*command, folder / "study.export"], capture_output=True, cwd=folder)
    assert done.returncode == 0, (done.stdout + done.stderr).decode(errors="replace")[-14000:]


@pytest.fixture(scope="module")
def solved(tmp_path_factory):
    solver, folder = outside.aster(), tmp_path_factory.mktemp("solver")
    run([sys.executable, "-m", "fieldwright.aster"], folder, WRITE, "R")
    run([solver], folder, f"OUTPUT = {str(folder / 'found.json')!r}\n{SOLVE}", "D")
    return json.loads((folder / "found.json").read_text())


@pytest.mark.parametrize("name", CASES)
def test_our_initial_stress_and_temperatures_give_code_asters_displacements(solved, name):
    from_ours, from_its_own, (groups, groups_in_med) = solved[name]
    largest = np.abs(from_its_own).max()
    assert largest > 1e-4
    np.testing.assert_allclose(from_ours, from_its_own, rtol=0, atol=1e-9 * largest)
    assert groups_in_med == groups
