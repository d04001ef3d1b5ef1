"""TEST_RESU. The verdicts were checked against code_aster 18's."""

import pytest

from studies import PLATE

pytest_plugins = ["studies"]

START = (
    PLATE
    + """
def affe(kind, *rows, **support):
    return CREA_CHAMP(OPERATION="AFFE", TYPE_CHAM=kind, AFFE=rows, **support or {"MAILLAGE": mesh})
DEFI_GROUP(reuse=mesh, MAILLAGE=mesh, CREA_GROUP_MA=_F(NOM="ONE", MAILLE="M1"))
model = AFFE_MODELE(MAILLAGE=mesh, AFFE=_F(TOUT="OUI", PHENOMENE="MECANIQUE",
    MODELISATION="D_PLAN"))
u = affe("NOEU_DEPL_R", _F(GROUP_NO="NLEFT", NOM_CMP=("DX", "DY"), VALE=(1e-4, -2.0)))
z = affe("NOEU_DEPL_C", _F(GROUP_NO="NLEFT", NOM_CMP="DX", VALE_C=3 + 4j))
n = affe("NOEU_NEUT_I", _F(GROUP_NO="NLEFT", NOM_CMP="X1", VALE_I=7))
cart = affe("CART_SIEF_R", _F(TOUT="OUI", NOM_CMP="SIXX", VALE=3.0))
xyz = CREA_CHAMP(OPERATION="EXTR", TYPE_CHAM="NOEU_GEOM_R", NOM_CHAM="GEOMETRIE", MAILLAGE=mesh)
elno = CREA_CHAMP(OPERATION="DISC", TYPE_CHAM="ELNO_GEOM_R", MODELE=model, CHAM_GD=xyz)
X = xyz.getValuesWithDescription("X")[0]
second = mesh.getConnectivity()[0][1]
r = CREA_RESU(OPERATION="AFFE", TYPE_RESU="EVOL_ELAS", NOM_CHAM="DEPL", AFFE=_F(CHAM_GD=u,
    INST=(1.0, 2.5)))
DX, DY = (dict(GROUP_NO="CORNER", NOM_CMP=name) for name in ("DX", "DY"))
"""
)
REFERENCE = 'REFERENCE="ANALYTIQUE", VALE_REFE'

VERDICTS = {
    "CHAM_NO=_F(CHAM_GD=u, VALE_CALC=-2.000001, **DY)": "OK",
    "CHAM_NO=_F(CHAM_GD=u, VALE_CALC=-2.00001, **DY)": "NOOK",
    "CHAM_NO=_F(CHAM_GD=u, VALE_CALC=-2.00001, TOLE_MACHINE=1e-5, **DY)": "OK",
    "CHAM_NO=_F(CHAM_GD=u, VALE_CALC=2, **DY)": "NOOK",
    "CHAM_NO=_F(CHAM_GD=u, VALE_CALC=2, VALE_ABS='OUI', **DY)": "OK",
    "CHAM_NO=_F(CHAM_GD=u, VALE_CALC=(5, -2, -2.1), NOEUD='N2', NOM_CMP='DY')": "OK",
    f"CHAM_NO=_F(CHAM_GD=u, VALE_CALC=-2, {REFERENCE}=-2.001, **DY)": "OK OK",
    f"CHAM_NO=_F(CHAM_GD=u, VALE_CALC=-2, {REFERENCE}=-2.01, **DY)": "OK NOOK",
    f"CHAM_NO=_F(CHAM_GD=u, VALE_CALC=-2, {REFERENCE}=-2.01, PRECISION=0.01, **DY)": "OK OK",
    f"CHAM_NO=_F(CHAM_GD=u, VALE_CALC=0, {REFERENCE}=0, **DX)": "SKIP NOOK",
    f"CHAM_NO=_F(CHAM_GD=u, VALE_CALC=0, {REFERENCE}=0, CRITERE='ABSOLU', **DX)": "SKIP OK",
    "CHAM_NO=_F(CHAM_GD=u, VALE_CALC=0, ORDRE_GRANDEUR=1e3, CRITERE='ABSOLU', **DX)": "OK",
    "CHAM_NO=_F(CHAM_GD=u, VALE_CALC=0, ORDRE_GRANDEUR=10, CRITERE='ABSOLU', **DX)": "NOOK",
    "CHAM_NO=_F(CHAM_GD=u, VALE_CALC=0, ORDRE_GRANDEUR=1e3, **DX)": "NOOK",
    "CHAM_NO=_F(CHAM_GD=u, TYPE_TEST='SOMM', VALE_CALC=-5.9997)": "OK",
    "CHAM_NO=_F(CHAM_GD=u, TYPE_TEST='SOMM_ABS', VALE_CALC=6.0003)": "OK",
    "CHAM_NO=_F(CHAM_GD=u, TYPE_TEST='MAX', VALE_CALC=1e-4)": "OK",
    "CHAM_NO=_F(CHAM_GD=u, TYPE_TEST='MIN', NOM_CMP='DX', VALE_CALC=-2)": "NOOK",
    "CHAM_NO=_F(CHAM_GD=z, VALE_CALC_C=('RI', 3, 4), **DX)": "OK",
    "CHAM_NO=_F(CHAM_GD=z, VALE_CALC_C=3 - 4j, **DX)": "NOOK",
    "CHAM_NO=_F(CHAM_GD=z, VALE_CALC_C=5, VALE_ABS='OUI', **DX)": "OK",
    "CHAM_NO=_F(CHAM_GD=z, TYPE_TEST='SOMM', VALE_CALC_C=9 + 12j)": "OK",
    "CHAM_NO=_F(CHAM_GD=z, TYPE_TEST='SOMM_ABS', VALE_CALC_C=15)": "OK",
    "CHAM_NO=_F(CHAM_GD=n, TYPE_TEST='SOMM', VALE_CALC_I=21)": "OK",
    "CHAM_NO=_F(CHAM_GD=n, GROUP_NO='CORNER', NOM_CMP='X1', VALE_CALC_I=0)": "NOOK",
    "CARTE=_F(CHAM_GD=cart, GROUP_MA='ONE', NOM_CMP='SIXX', VALE_CALC=3)": "OK",
    "CHAM_ELEM=_F(CHAM_GD=elno, MAILLE='M1', POINT=2, NOM_CMP='X', VALE_CALC=X[second])": "OK",
    "CHAM_ELEM=_F(CHAM_GD=elno, MAILLE='M1', POINT=1, NOM_CMP='X', VALE_CALC=X[second])": "NOOK",
    "CHAM_ELEM=_F(CHAM_GD=elno, GROUP_MA='ONE', NOEUD='N5', NOM_CMP='X', VALE_CALC=X[4])": "OK",
    "RESU=_F(RESULTAT=r, INST=2.5, NOM_CHAM='DEPL', VALE_CALC=-2, **DY)": "OK",
    "RESU=_F(RESULTAT=r, NUME_ORDRE=2, PARA='INST', VALE_CALC=2.5)": "OK",
    "RESU=_F(RESULTAT=r, INST=2.4, PARA='NUME_ORDRE', VALE_CALC_I=2, TOLE_MACHINE=(0, 0.2), "
    "CRITERE=('RELATIF', 'ABSOLU'))": "OK",
}


def test_verdicts_and_exit_status(study):
    calls = "".join(f"print('#'); TEST_RESU({keywords})\n" for keywords in VERDICTS)
    outcome = study(calls, start=START)
    assert outcome.status == 3, outcome.err
    printed = outcome.out.rpartition("TEST_RESU: ")[0].split("#\n")[1:]
    found = [" ".join(line.split()[0] for line in lines.splitlines()) for lines in printed]
    assert dict(zip(VERDICTS, found, strict=True)) == VERDICTS
    study(f"TEST_RESU({next(iter(VERDICTS))})", start=START).ok()


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ("CHAM_NO=_F(CHAM_GD=u, GROUP_NO='NLEFT', NOM_CMP='DX', VALE_CALC=1)", "not 3"),
        ("CHAM_NO=_F(CHAM_GD=u, NOEUD='N12', NOM_CMP='DX', VALE_CALC=1)", "DX"),
        ("CHAM_NO=_F(CHAM_GD=u, NOM_CMP='DX', VALE_CALC=1)", "needs GROUP_NO or NOEUD"),
        ("CHAM_NO=_F(CHAM_GD=u, VALE_CALC_I=1, **DX)", "compare it with VALE_CALC"),
        ("CHAM_NO=_F(CHAM_GD=u, VALE_CALC=1, VALE_REFE=1, **DX)", "only with REFERENCE"),
        ("CHAM_NO=_F(CHAM_GD=u, VALE_CALC=1, ORDRE_GRANDEUR=1, **DX)", "VALE_CALC of 0"),
        ("CHAM_NO=_F(CHAM_GD=elno, VALE_CALC=1, **DX)", "CHAM_NO does not take"),
        ("CHAM_ELEM=_F(CHAM_GD=elno, MAILLE='M1', NOM_CMP='X', VALE_CALC=1)", "needs POINT"),
        (
            "CHAM_ELEM=_F(CHAM_GD=elno, MAILLE='M1', POINT=5, NOM_CMP='X', VALE_CALC=1)",
            "no point 5",
        ),
        (
            "CHAM_ELEM=_F(CHAM_GD=elno, MAILLE='M1', NOEUD='N12', NOM_CMP='X', VALE_CALC=1)",
            "node 12",
        ),
        ("RESU=_F(RESULTAT=r, INST=2.4, NOM_CHAM='DEPL', VALE_CALC=-2, **DY)", "2.4"),
        ("RESU=_F(RESULTAT=r, INST=2.5, PARA='FREQ', VALE_CALC=1)", "has no FREQ"),
    ],
)
def test_a_value_that_cannot_be_found_is_refused(study, keywords, words):
    study(f"TEST_RESU({keywords})", start=START).refused(words)
