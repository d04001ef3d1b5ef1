"""What each example of code_aster's manuals U4.72.04 (CREA_CHAMP) and U4.44.12 (CREA_RESU) means.

The command files are ours. Expected values are worked out here from the coordinates.
"""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from servers import ROOT
from studies import PLATE

pytest_plugins = ["studies"]

START = (
    PLATE
    + """
model = AFFE_MODELE(MAILLAGE=mesh, AFFE=_F(GROUP_MA="BODY", PHENOMENE="MECANIQUE",
    MODELISATION="D_PLAN"))
nodes, cells = dict(MAILLAGE=mesh), dict(MODELE=model, PROL_ZERO="OUI")
xyz = CREA_CHAMP(OPERATION="EXTR", TYPE_CHAM="NOEU_GEOM_R", NOM_CHAM="GEOMETRIE", MAILLAGE=mesh)
points = CREA_CHAMP(OPERATION="DISC", TYPE_CHAM="ELGA_GEOM_R", MODELE=model, CHAM_GD=xyz)
def affe(kind, *rows, **more):
    return CREA_CHAMP(OPERATION="AFFE", TYPE_CHAM=kind, AFFE=rows, **more)
def asse(kind, *rows, **more):
    return CREA_CHAMP(OPERATION="ASSE", TYPE_CHAM=kind, ASSE=rows, **more)
def renamed(kind, source, **names):
    rows = [_F(CHAM_GD=source, TOUT="OUI", NOM_CMP=old, NOM_CMP_RESU=new) for new,
        old in names.items()]
    return asse(kind, *rows, **nodes if kind.startswith("NOEU") else cells)
def store(kind, name, *rows, **more):
    return CREA_RESU(OPERATION="AFFE", TYPE_RESU=kind, NOM_CHAM=name, AFFE=rows, **more)
def extract(kind, result, name, **how):
    return CREA_CHAMP(OPERATION="EXTR", TYPE_CHAM=kind, RESULTAT=result, NOM_CHAM=name, **how)
pulse = FORMULE(NOM_PARA=("X", "INST"), VALE="100 - (INST - 4 * X)**2")
heat = store("EVOL_THER", "TEMP", _F(
    CHAM_GD=affe("NOEU_TEMP_F", _F(TOUT="OUI", NOM_CMP="TEMP", VALE_F=pulse), **nodes),
        INST=range(0, 20, 2)))
"""
)
RIGHT_HALF = np.arange(12) >= 6


@pytest.fixture
def example(study, client):
    """Runs the text, and gives its field `out`, the nodes' coordinates and the Gauss points'."""

    def run(text):
        study(text, start=START).ok()
        return (client.get(name).to_numpy() for name in ("out", "xyz", "points"))

    return run


def test_assign_displacements_in_an_imposed_numbering(example):
    out, _, _ = example("""
        out = affe("NOEU_DEPL_R",
            _F(TOUT="OUI", NOM_CMP=("DX", "DY", "DZ"), VALE=(0.0, 0.0, 0.0)),
            _F(GROUP_MA=("TRIAS", "RIGHT"), NOM_CMP="DX", VALE=0.5),
            _F(NOEUD=("N2", "N8"), NOM_CMP="DY", VALE=0.25),
            CHAM_NO=renamed("NOEU_DEPL_R", xyz, DX="X", DY="Y"), **nodes)
    """)
    assert list(out.components) == ["DX", "DY"]
    assert_array_equal(out["DX"], 0.5 * RIGHT_HALF)
    assert_array_equal(out["DY"], 0.25 * np.isin(np.arange(12), [1, 7]))


def test_assign_functions_by_region(example):
    out, _, _ = example("""
        one, two = (FORMULE(NOM_PARA="INST", VALE=f"{k} * INST") for k in (1, 2))
        cart = affe("CART_TEMP_F", _F(TOUT="OUI", NOM_CMP="TEMP", VALE_F=one),
                    _F(GROUP_MA=("TRIAS", "SKIN"), NOM_CMP="TEMP", VALE_F=two), **nodes)
        time = affe("CART_INST_R", _F(TOUT="OUI", NOM_CMP="INST", VALE=3.0), **nodes)
        neutral = asse("CART_NEUT_F", _F(CHAM_GD=cart, TOUT="OUI", NOM_CMP="TEMP",
            NOM_CMP_RESU="X1"), **nodes)
        out = CREA_CHAMP(OPERATION="EVAL", TYPE_CHAM="CART_NEUT_R", CHAM_F=neutral, CHAM_PARA=time)
    """)
    assert_array_equal(out["X1"], [3.0] * 4 + [6.0] * 11)


def test_strains_become_internal_variables(example):
    out, _, points = example("""
        strain = renamed("ELGA_EPSI_R", points, EPXX="X", EPYY="Y")
        out = renamed("ELGA_VARI_R", strain, V3="EPXX", V1="EPYY")
    """)
    assert_array_equal(out.values, np.c_[points["Y"], 0 * points["X"], points["X"]])


def test_two_components_are_swapped(example):
    out, xyz, _ = example("""
        stress = renamed("NOEU_SIEF_R", xyz, SIXX="X", SIYY="Y")
        swap = _F(CHAM_GD=stress, TOUT="OUI", NOM_CMP=("SIXX", "SIYY"), NOM_CMP_RESU=("SIYY",
            "SIXX"))
        out = asse("NOEU_SIEF_R", swap, **nodes)
    """)
    assert_array_equal(out.values, np.c_[xyz["Y"], xyz["X"]])


def test_cell_fields_are_accumulated(example):
    out, _, points = example("""
        a, b = (renamed("ELGA_EPSI_R", points, EPXX=axis) for axis in "XY")
        rows = (_F(CHAM_GD=f, TOUT="OUI", CUMUL="OUI", COEF_R=k) for f, k in ((a, 2.0), (b, 3.0)))
        out = asse("ELGA_EPSI_R", *rows, MODELE=model)
    """)
    assert_allclose(out["EPXX"], 2 * points["X"] + 3 * points["Y"], rtol=1e-15)


def test_an_extracted_temperature_is_overridden_on_a_group(example):
    out, xyz, _ = example("""
        earlier = extract("NOEU_TEMP_R", heat, "TEMP", INST=12.0)
        out = asse("NOEU_TEMP_R", _F(CHAM_GD=earlier, TOUT="OUI"),
                   _F(CHAM_GD=uniform(25.0), GROUP_MA="TRIAS"), **nodes)
    """)
    assert_allclose(out["TEMP"], np.where(RIGHT_HALF, 25.0, 100 - (12 - 4 * xyz["X"]) ** 2))


def test_internal_variables_are_carried_to_another_law(example):
    out, _, points = example("""
        state = store("EVOL_NOLI", "VARI_ELGA", _F(CHAM_GD=renamed("ELGA_VARI_R", points, V6="X",
            V8="Y"), INST=4.0))
        old = extract("ELGA_VARI_R", state, "VARI_ELGA", INST=4.0)
        row = _F(CHAM_GD=old, TOUT="OUI", NOM_CMP=("V6", "V8"), NOM_CMP_RESU=("V1", "V2"))
        out = asse("ELGA_VARI_R", row, MODELE=model)
    """)
    assert_array_equal(out.values, np.c_[points["X"], points["Y"]])


def test_nodal_fields_are_combined(example):
    out, xyz, _ = example("""
        a, b = (renamed("NOEU_DEPL_R", xyz, DX=axis) for axis in "XY")
        terms = _F(CHAM_GD=a, COEF_R=1.0), _F(CHAM_GD=b, COEF_R=-2.0)
        out = CREA_CHAMP(OPERATION="COMB", TYPE_CHAM="NOEU_DEPL_R", COMB=terms)
    """)
    assert_array_equal(out["DX"], xyz["X"] - 2 * xyz["Y"])


def test_an_analytic_stress_of_depth_and_time(example):
    out, _, points = example("""
        weight, ratio = 2e4, 0.6
        vertical = FORMULE(NOM_PARA="Y", VALE="weight * Y")
        lateral = FORMULE(NOM_PARA=("Y", "INST"), VALE="ratio * vertical(Y) + 5 * INST")
        functions = affe("ELGA_NEUT_F", _F(TOUT="OUI", NOM_CMP=("X1", "X2"), VALE_F=(lateral,
            vertical)), **cells)
        time = affe("ELGA_INST_R", _F(TOUT="OUI", NOM_CMP="INST", VALE=2.0), **cells)
        values = CREA_CHAMP(OPERATION="EVAL", TYPE_CHAM="ELGA_NEUT_R", MODELE=model,
                            CHAM_F=functions, CHAM_PARA=(points, time))
        out = renamed("ELGA_SIEF_R", values, SIXX="X1", SIYY="X2")
    """)
    assert_allclose(out["SIYY"], 2e4 * points["Y"])
    assert_allclose(out["SIXX"], 1.2e4 * points["Y"] + 10)


def test_two_temperatures_are_multiplied(example):
    out, xyz, _ = example("""
        a, b = (renamed("NOEU_TEMP_R", xyz, TEMP=axis) for axis in "XY")
        factors = renamed("NOEU_NEUT_R", a, X1="TEMP"), renamed("NOEU_NEUT_R", b, X2="TEMP")
        product = FORMULE(NOM_PARA=("X1", "X2"), VALE="X1 * X2")
        functions = affe("NOEU_NEUT_F", _F(TOUT="OUI", NOM_CMP="X3", VALE_F=product), **nodes)
        values = CREA_CHAMP(OPERATION="EVAL", TYPE_CHAM="NOEU_NEUT_R", CHAM_F=functions,
            CHAM_PARA=factors)
        out = renamed("NOEU_TEMP_R", values, TEMP="X3")
    """)
    assert_array_equal(out["TEMP"], xyz["X"] * xyz["Y"])


def test_the_coordinates_of_gauss_points_average_to_the_cell_centres(example, client):
    out, xyz, _ = example("out = COPIER(CONCEPT=points)")
    mesh = client.get("mesh").to_numpy()
    for cell in range(8):
        assert_allclose(out["X"][out.ids == cell].mean(), xyz["X"][mesh.cell(cell)].mean())


def test_a_temperature_is_extracted_at_an_instant(example):
    out, xyz, _ = example('out = extract("NOEU_TEMP_R", heat, "TEMP", INST=10.0)')
    assert_allclose(out["TEMP"], 100 - (10 - 4 * xyz["X"]) ** 2)


def test_a_mode_is_extracted_by_its_number(example):
    out, _, _ = example("""
        rows = (_F(CHAM_GD=uniform(10.0 * n, "DX", "NOEU_DEPL_R"), NUME_MODE=n, FREQ=n)
            for n in (3, 4, 5))
        out = extract("NOEU_DEPL_R", store("MODE_MECA", "DEPL", *rows), "DEPL", NUME_MODE=4)
    """)
    assert set(out["DX"]) == {40.0}


def test_the_instant_of_the_highest_temperature(example):
    out, xyz, _ = example(
        'out = extract("NOEU_TEMP_R", heat, "TEMP", TYPE_MAXI="MAXI", TYPE_RESU="INST")'
    )
    assert_array_equal(out["TEMP"], 2 * np.round(2 * xyz["X"]))


def test_stresses_are_read_from_a_table_file(example, tmp_path):
    rows = ["MAILLE POINT SIXX SIYY", "K8 I R R", "M1 1 -1.5E+03 2.0", "M1 3 4.0 -", "M2 1 6.0 7.0"]
    (tmp_path / "fort.81").write_text(
        "\n".join(["#DEBUT_TABLE", "#TITRE A", *rows, "#FIN_TABLE\n"])
    )
    out, _, _ = example("""
        table = LIRE_TABLE(UNITE=81, TYPE_TABLE="TABLE", SEPARATEUR=" ")
        out = CREA_CHAMP(OPERATION="EXTR", TYPE_CHAM="ELNO_SIEF_R", TABLE=table,
            OPTION="SIEF_ELNO_DEPL", **cells)
    """)
    assert_array_equal(out["SIXX"][:6], [-1500, 0, 4, 0, 6, 0])
    assert_array_equal(out["SIYY"][:6], [2, 0, 0, 0, 7, 0])


def test_normals_of_an_edge(example, client):
    out, xyz, _ = example(
        'out = CREA_CHAMP(OPERATION="NORMALE", TYPE_CHAM="NOEU_GEOM_R", MODELE=model, MAILLE="M9")'
    )
    first, second = xyz.values[client.get("mesh").to_numpy().cell(8)]
    dx, dy, _ = (second - first) / np.linalg.norm(second - first)
    assert_allclose(out.values, [[dy, -dx]] * 2)


def test_a_thermal_transient_from_a_function_of_time(study, client):
    study("""
        times = DEFI_LIST_REEL(DEBUT=0.0, INTERVALLE=(_F(JUSQU_A=1.0, NOMBRE=4), _F(JUSQU_A=9.0,
            NOMBRE=8)))
        ramp = DEFI_FONCTION(NOM_PARA="INST", VALE=(0.0, 20.0, 0.5, 30.0, 2.0, 36.0),
            PROL_DROITE="LINEAIRE")
        field = CREA_CHAMP(OPERATION="AFFE", TYPE_CHAM="NOEU_TEMP_F", MAILLAGE=mesh,
                           AFFE=_F(TOUT="OUI", NOM_CMP="TEMP", VALE_F=ramp))
        heat = CREA_RESU(OPERATION="AFFE", TYPE_RESU="EVOL_THER", NOM_CHAM="TEMP",
                         AFFE=_F(CHAM_GD=field, LIST_INST=times, NUME_FIN=7))
    """).ok()
    heat = client.get("heat")
    assert [step.instant for step in heat.steps()] == [0, 0.25, 0.5, 0.75, 1, 2, 3]
    found = [heat.to_numpy("TEMP", index=index)["TEMP"][0] for index in range(1, 8)]
    assert_allclose(found, [20, 25, 30, 31, 32, 36, 40])


def test_a_derivative_is_extracted_by_its_parameter(example, study):
    attach = """
        slope = store("EVOL_THER", "TEMP", _F(CHAM_GD=uniform(0.5), INST=2.0))
        AFFE_DERIVEE(reuse=heat, RESULTAT=heat, SENSIBILITE="conductivity", DERIVEE=slope)
        out = extract("NOEU_TEMP_R", heat, "TEMP", INST=2.0, SENSIBILITE="conductivity")
    """
    out, _, _ = example(attach)
    assert set(out["TEMP"]) == {0.5}
    study(
        attach.replace('0, SENSIBILITE="conductivity"', '0, SENSIBILITE="k"'), start=START
    ).refused("conductivity")


def test_a_step_that_has_an_angle_is_extracted_by_it(study, client):
    study("", start=START).ok()
    rows = [{"field_name": "DEPL", "field": "xyz", "angle": 0.0}]
    rows.append({"field_name": "DEPL", "field": "points", "angle": 30.0})
    client.assign_result(kind="load_cases", assignments=rows, name="turned")
    text = """
        POURSUITE()
        out = CREA_CHAMP(OPERATION="EXTR", TYPE_CHAM="ELGA_GEOM_R", RESULTAT=turned,
                         NOM_CHAM="DEPL", ANGL=30.0)
    """
    study(text, start="").ok()
    assert_array_equal(client.get("out").to_numpy().values, client.get("points").to_numpy().values)


def test_load_transients_take_a_precision(study, client):
    dofs = ROOT / "tests/conformance/cases/dynamics/plate.dofs"
    text = """
        K = LIRE_MATR_ASSE(UNITE=22, NUME_DDL=LIRE_NUME_DDL(MODELE=model, UNITE=21))
        near = dict(MATR_RIGI=K, INST=1.1, CRITERE="ABSOLU", PRECISION=0.2)
        motion = store("DYNA_TRANS", "DEPL", _F(CHAM_GD=uniform(2.0, "DX", "NOEU_DEPL_R"),
            INST=1.0))
        copied = CREA_RESU(OPERATION="CONV_RESU", TYPE_RESU="DYNA_TRANS",
                           CONV_RESU=_F(RESU_INIT=motion, NOM_CHAM_INIT="DEPL", **near))
        push = _F(GROUP_NO="CORNER", FX=FORMULE(NOM_PARA="INST", VALE="10 * INST"))
        load = AFFE_CHAR_MECA_F(MODELE=model, FORCE_NODALE=push)
        pushed = CREA_RESU(OPERATION="CONV_CHAR", TYPE_RESU="DYNA_TRANS", CONV_CHAR=_F(CHARGE=load,
            **near))
    """
    study(text, f"--unit=21={dofs}", f"--unit=22={dofs.parent}/plate_k.mtx", start=START).ok()
    assert set(client.get("copied").to_numpy("DEPL", index=1)["DX"]) == {2.0}
    assert_allclose(client.get("pushed").to_numpy("DEPL", index=1)["DX"], [11.0] + [0.0] * 11)


def test_a_result_changes_in_place_only_with_reuse(study):
    study(
        """
        later = _F(CHAM_GD=uniform(1.0), INST=30.0)
        longer = store("EVOL_THER", "TEMP", later, RESULTAT=heat)
        assert (heat.getLastTime(), longer.getLastTime()) == (18.0, 30.0)
        joined = dict(reuse=heat, OPERATION="ASSE", TYPE_RESU="EVOL_THER")
        CREA_RESU(ASSE=(_F(RESULTAT=heat), _F(RESULTAT=longer, TRANSLATION=20.0)), **joined)
        assert heat.getLastTime() == 50.0
        EXTR_RESU(reuse=heat, RESULTAT=heat, ARCHIVAGE=_F(INST=(2.0, 50.0)))
        assert heat.getIndexes() == [2, 21]
        CREA_RESU(ASSE=_F(RESULTAT=longer), **joined)
    """,
        start=START,
    ).refused("would lose its steps")


def test_what_goes_beyond_code_aster_18(study):
    study(
        """
        mean = affe("ELEM_NEUT_R", _F(TOUT="OUI", NOM_CMP="X1", VALE=2.0), **cells)
        spread = renamed("ELGA_SIEF_R", mean, SIXX="X1")
        assert spread.getValuesWithDescription("SIXX")[0] == [2] * 20

        stress = renamed("ELGA_SIEF_R", points, SIXX="X")
        wave = CREA_CHAMP(OPERATION="R2C", TYPE_CHAM="ELGA_SIEF_C", CHAM_GD=stress)
        assert wave.getValues() == stress.getValues()

        u = uniform(-3.0, "DX", "NOEU_DEPL_R")
        modes = store("MODE_MECA", "DEPL", _F(CHAM_GD=u, NUME_MODE=4, NOEUD_CMP=("N1", "DX")))
        assert modes.getAccessParameters()["FREQ"] == [None]
        size = extract("NOEU_DEPL_R", modes, "DEPL", TYPE_MAXI="MAXI_ABS", TYPE_RESU="VALE_ABS",
                       NOEUD_CMP=("N1", "DX"))
        assert set(size.getValues()) == {3.0}

        motion = store("EVOL_ELAS", "DEPL", _F(CHAM_GD=u, INST=0.0), _F(CHAM_GD=3 * u, INST=4.0))
        store("EVOL_ELAS", "REAC_NODA", _F(CHAM_GD=u, INST=1.0), reuse=motion)
        blend = extract("NOEU_DEPL_R", motion, "DEPL", INST=2.0, INTERPOL="LIN")
        assert set(blend.getValues()) == {-6.0}
    """,
        start=START,
    ).ok()
