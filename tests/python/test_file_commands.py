"""The commands that read and write files, where code_aster's recorded cases do not reach."""

import pytest

from fieldwright.aster.commands import file_write
from file_samples import SAMPLES

pytest_plugins = ["studies"]


@pytest.mark.parametrize("rewritten", [0, 1 << 30])
def test_each_impr_resu_adds_what_was_there_when_it_ran(study, client, monkeypatch, rewritten):
    monkeypatch.setattr(file_write, "_REWRITTEN_BYTES", rewritten)
    study("""
        for rank in (1, 2, 3):
            row = _F(NOM_CHAM="TEMP", CHAM_GD=uniform(10.0 * rank), INST=0.5 * rank)
            more = dict(reuse=heat, RESULTAT=heat) if rank > 1 else {}
            heat = CREA_RESU(OPERATION="AFFE", TYPE_RESU="EVOL_THER", AFFE=row, **more)
            IMPR_RESU(RESU=_F(RESULTAT=heat, NUME_ORDRE=rank))
            step = dict(NUME_PT=2, NUME_ORDRE=2, UNITE=80, NOM_MED="heat____TEMP")
            if rank == 2:
                second = LIRE_CHAMP(TYPE_CHAM="NOEU_TEMP_R", MAILLAGE=mesh, **step)
        DETRUIRE(NOM=heat)
    """).ok()
    assert set(client.get("second").to_numpy()["TEMP"]) == {20}
    result = client.import_result("fort.80")
    assert [set(result.to_numpy("TEMP", index=at)["TEMP"]) for at in (1, 2, 3)] == [
        {10},
        {20},
        {30},
    ]


def test_partie_takes_one_part_of_a_complex_field(study, client):
    study("""
        row = _F(TOUT="OUI", NOM_CMP="DX", VALE_C=3 + 4j)
        u = CREA_CHAMP(OPERATION="AFFE", TYPE_CHAM="NOEU_DEPL_C", MAILLAGE=mesh, AFFE=row)
        IMPR_RESU(RESU=(_F(CHAM_GD=u, PARTIE="MODULE", NOM_CHAM_MED="size"), _F(CHAM_GD=u)))
        read = dict(UNITE=80, MAILLAGE=mesh, NOM_CMP_IDEM="OUI")
        size = LIRE_CHAMP(TYPE_CHAM="NOEU_DEPL_R", NOM_MED="size", **read)
        whole = LIRE_CHAMP(TYPE_CHAM="NOEU_DEPL_C", NOM_MED="u", **read)
    """).ok()
    assert set(client.get("size").to_numpy()["DX"]) == {5}
    assert set(client.get("whole").to_numpy()["DX"]) == {3 + 4j}


def test_pre_gmsh_writes_a_mail_file(study, client):
    text = 'PRE_GMSH(UNITE_MAILLAGE=21)\nplate = LIRE_MAILLAGE(FORMAT="ASTER", UNITE=21)\n'
    study(text, "--unit", f"19={SAMPLES / 'plate_1.msh'}").ok()
    groups = client.get("plate").to_numpy().cell_groups
    assert {name: cells.tolist() for name, cells in groups.items()} == {"GM5": [0, 1], "GM6": [0]}


def test_a_listing_has_the_chosen_steps_and_nodes(study):
    outcome = study("""
        rows = [_F(NOM_CHAM="TEMP", CHAM_GD=uniform(at + 0.25), INST=at) for at in (1.0, 2.0)]
        heat = CREA_RESU(OPERATION="AFFE", TYPE_RESU="EVOL_THER", AFFE=rows)
        IMPR_RESU(FORMAT="RESULTAT", RESU=_F(RESULTAT=heat, INST=2.0, NOEUD="N3"))
    """).ok()
    assert "TEMP, NUME_ORDRE 2, INST 2.0: TEMP_R on nodes NOEUD TEMP 3 2.25" in " ".join(
        outcome.out.split()
    )
    assert "1.25" not in outcome.out
