"""How keywords are checked, and that each one of CREA_CHAMP and CREA_RESU exists."""

import ast
import re
import subprocess
import sys

import pytest

from fieldwright.aster.registry import discover
from fieldwright.aster.syntax import Factor
from servers import ROOT
from studies import FIRST_LINE

pytest_plugins = ["studies"]

PLACES = "TOUT GROUP_MA MAILLE GROUP_NO NOEUD"
SUPPORT = "MAILLAGE MODELE OPTION PROL_ZERO"
TIMES = "INST LIST_INST PRECISION CRITERE"
# The syntax sections of code_aster's manuals U4.72.04 and U4.44.12, by operation.
MANUALS = {
    "CREA_CHAMP": {
        "AFFE": f"TYPE_CHAM NUME_DDL CHAM_NO {SUPPORT} AFFE {PLACES} NOM_CMP VALE VALE_I VALE_C "
        "VALE_F",
        "ASSE": f"reuse NUME_DDL CHAM_NO {SUPPORT} ASSE {PLACES} CHAM_GD NOM_CMP NOM_CMP_RESU "
        "CUMUL "
        "COEF_R COEF_C",
        "COMB": "COMB CHAM_GD COEF_R NUME_DDL CHAM_NO",
        "EVAL": "CHAM_F CHAM_PARA NUME_DDL CHAM_NO",
        "DISC": "MODELE OPTION PROL_ZERO CHAM_GD NUME_DDL CHAM_NO",
        "NORMALE": "MODELE GROUP_MA MAILLE NUME_DDL CHAM_NO",
        "R2C": "CHAM_GD NUME_DDL CHAM_NO",
        "C2R": "CHAM_GD PARTIE NUME_DDL CHAM_NO",
        "EXTR": f"{SUPPORT} NOM_CHAM TABLE FISSURE RESULTAT SENSIBILITE NUME_ORDRE NUME_MODE "
        "NOEUD_CMP "
        f"NOM_CAS ANGL FREQ {TIMES} INTERPOL TYPE_MAXI TYPE_RESU TOUT_ORDRE LIST_FREQ NUME_DDL "
        "CHAM_NO",
    },
    "CREA_RESU": {
        "AFFE": f"reuse TYPE_RESU NOM_CHAM AFFE CHAM_GD NOM_CAS MODELE CHAM_MATER CARA_ELEM CHARGE "
        f"EXCIT FONC_MULT TYPE_CHARGE {TIMES} NUME_INIT NUME_FIN COMPORTEMENT DEPL VITE ACCE "
        "MULT_APPUI DIRECTION GROUP_NO NUME_MODE TYPE_MODE MATR_RIGI MATR_MASS FREQ AXE NUME_ORDRE "
        "LIST_FREQ",
        "ECLA_PG": "TYPE_RESU ECLA_PG",
        "PERM_CHAM": "reuse TYPE_RESU NOM_CHAM RESU_INIT INST_INIT PRECISION CRITERE MAILLAGE_INIT "
        "RESU_FINAL MAILLAGE_FINAL PERM_CHAM GROUP_MA_FINAL GROUP_MA_INIT TRAN",
        "PROL_RTZ": f"TYPE_RESU PROL_RTZ MAILLAGE_FINAL TABLE {TIMES} PROL_DROITE PROL_GAUCHE "
        "REPERE "
        "ORIGINE AXE_Z",
        "PREP_VRC1": "TYPE_RESU PREP_VRC1 CHAM_GD MODELE CARA_ELEM INST",
        "PREP_VRC2": "TYPE_RESU PREP_VRC2 EVOL_THER MODELE CARA_ELEM TOUT GROUP_MA",
        "ASSE": "TYPE_RESU ASSE RESULTAT TRANSLATION",
        "KUCV": f"TYPE_RESU KUCV RESU_INIT MATR_AMOR MATR_RIGI {TIMES}",
        "CONV_CHAR": f"TYPE_RESU CONV_CHAR CHARGE MATR_RIGI {TIMES}",
        "CONV_RESU": f"TYPE_RESU CONV_RESU RESU_INIT NOM_CHAM_INIT MATR_RIGI NUME_DDL {TIMES} "
        "DDL_EXCLUS COEF",
    },
}
OPERATIONS = [(name, operation) for name, forms in MANUALS.items() for operation in forms]


def spellings(syntax):
    for name, keyword, _ in syntax.walk():
        yield from (name, *keyword.aliases)
        if isinstance(keyword, Factor):
            yield from spellings(keyword.syntax)


@pytest.mark.parametrize(("name", "operation"), OPERATIONS)
def test_every_keyword_of_the_manuals_is_declared_listed_and_exercised(name, operation):
    wanted = set(MANUALS[name][operation].split())
    forms = [f for f in discover()[name].forms if operation in f.when.conditions["OPERATION"]]
    assert wanted - {word for form in forms for word in spellings(form.syntax)} == set()

    sections = (ROOT / "docs/code-aster-keywords.md").read_text().split("\n#")
    titled = [text for text in sections if re.match(f"## {name} with .*'{operation}'", text)]
    assert wanted - set(re.findall(r"\w+", "".join(titled))) == set()

    files = [*ROOT.glob("tests/conformance/cases/*/*.comm"), *ROOT.glob("tests/python/test_*.py")]
    texts = (file.read_text() for file in files if file.name != "test_aster_keywords.py")
    using = "".join(
        text for text in texts if name in text and re.search(f"[\"']{operation}[\"']", text)
    )
    assert wanted - set(re.findall(r'(\w+)(?:=|":)', using)) == set()


def test_the_page_of_keywords_is_up_to_date():
    check = [sys.executable, ROOT / "tools/aster_manual.py", "--check"]
    done = subprocess.run(check, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_commands_name_the_rpcs_that_they_call():
    listed = {rpc for command in discover().values() for form in command.forms for rpc in form.rpcs}
    protos = "".join(file.read_text() for file in ROOT.glob("proto/fieldwright/v1/*.proto"))
    existing = set(re.findall(r"rpc (\w+)\(", protos))
    called = {
        node.args[0].value
        for file in ROOT.glob("python/fieldwright/aster/commands/*.py")
        for node in ast.walk(ast.parse(file.read_text()))
        if isinstance(node, ast.Call)
        and getattr(node.func, "attr", "") == "publish"
        and isinstance(node.args[0], ast.Constant)
    }
    assert called - listed == set()
    assert listed - existing == set()


AFFE = 'OPERATION="AFFE", TYPE_CHAM="NOEU_TEMP_R", MAILLAGE=mesh'
ROW = 'TOUT="OUI", NOM_CMP="TEMP"'


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        (f"{AFFE}, AFE=1", "unknown keyword AFE. Did you mean AFFE?"),
        ('OPERATON="AFFE"', "unknown keyword OPERATON. Did you mean OPERATION?"),
        ('OPERATION="AFE"', "Did you mean AFFE?"),
        ("MAILLAGE=mesh", "OPERATION is required"),
        ('OPERATION="EXTR", RESULTA=mesh', "Did you mean RESULTAT?"),
        ('OPERATION="EXTR", TYPE_CHAM="NOEU_GEOM_R"', "'GEOMETRIE' and MAILLAGE"),
        (AFFE, "AFFE is required"),
        (f"{AFFE}, PARTIE='REEL'", "It goes with OPERATION='C2R'"),
        ('OPERATION="EXTR", CARA_ELEM=mesh, NOM_CHAM="X"', "hold no field here"),
        (f"{AFFE}, AFFE=()", "AFFE is required"),
        (f"{AFFE}, AFFE='x'", "AFFE takes _F(...)"),
        (f"{AFFE}, AFFE=_F({ROW})", "exactly one of VALE, VALE_I, VALE_C or VALE_F (found none)"),
        (f"{AFFE}, AFFE=_F({ROW}, VALE=1, VALE_I=1)", "(found VALE and VALE_I)"),
        (f"{AFFE}, AFFE=_F({ROW}, VALE=1, vale=2)", "are the same keyword"),
        (f"{AFFE}, AFFE=_F({ROW}, VALE=nan)", "VALE must be finite"),
        (f"{AFFE}, AFFE=_F({ROW}, VALE=10**400)", "VALE must be finite"),
        (f"{AFFE}, AFFE=_F({ROW}, VALE=True)", "VALE takes a real"),
        (f"{AFFE}, AFFE=_F({ROW}, VALE='1,5')", "VALE takes a real"),
        (f"{AFFE}, AFFE=_F({ROW}, VALE_I=1.5)", "VALE_I takes an integer"),
        (f"{AFFE}, AFFE=_F({ROW}, VALE_I=2**70)", "VALE_I must be at most"),
        (f"{AFFE}, AFFE=_F({ROW}, VALE_C=('XY', 1, 2))", "VALE_C takes a complex number"),
        (f"{AFFE}, AFFE=_F({ROW}, VALE_F='f')", "without quotes"),
        (f"{AFFE}, AFFE=_F({ROW}, VALE_F=mesh)", "VALE_F takes a function, not <mesh"),
        (f"{AFFE}, AFFE=_F(GROUP_MA=[], NOM_CMP='TEMP', VALE=1)", "GROUP_MA is an empty list"),
        (f"{AFFE}, AFFE=_F(GROUP_MA='BODI', NOM_CMP='TEMP', VALE=1)", "BODY"),
        ('OPERATION="R2C", TYPE_CHAM="NODE_TEMP_C", CHAM_GD=mesh', "Did you mean NOEU?"),
    ],
)
def test_a_wrong_keyword_is_refused_with_its_cause(study, keywords, words):
    study(f"CREA_CHAMP({keywords})").refused(f"study.comm:{FIRST_LINE}: error: CREA_CHAMP: ", words)


def test_the_message_points_at_the_keyword_in_a_long_command(study):
    study(f"""
        CREA_CHAMP({AFFE},
            AFFE=(_F({ROW}, VALE=1.0),
                  _F({ROW},
                     VALE="hot")))
    """).refused(f"study.comm:{FIRST_LINE + 3}:", "in AFFE, occurrence 2", '    VALE="hot")))')


def test_a_keyword_of_another_block_says_where_it_belongs(study):
    study("""
        row = _F(NOM_CHAM="TEMP", CHAM_GD=uniform(1.0), INST=1.0)
        CREA_RESU(OPERATION="AFFE", TYPE_RESU="EVOL_THER", AFFE=row,
            COMPORTEMENT=_F(RELATION="ELAS"))
    """).refused("COMPORTEMENT applies only with TYPE_RESU='EVOL_NOLI'")


def test_values_may_come_in_any_container(study):
    outcome = study("""
        import numpy
        for value in (3, [3.0], (3,), numpy.array([3.0]), numpy.float32(3), numpy.array(3),
            range(3, 4)):
            print(uniform(value, ["TEMP"]).getValues()[0])
    """).ok()
    assert outcome.out.split() == ["3.0"] * 7


def test_a_keyword_without_effect_is_reported_once(study):
    outcome = study("""
        row = _F(NOM_CHAM="TEMP", CHAM_GD=uniform(1.0), INST=(1.0, 2.0), NUME_INIT=2)
        for _ in range(2):
            CREA_RESU(OPERATION="AFFE", TYPE_RESU="EVOL_THER", AFFE=row, INFO=1)
        FIN(FORMAT_HDF="OUI")
    """).ok()
    unused, ignored = outcome.out.splitlines()
    assert "CREA_RESU: warning: AFFE/NUME_INIT has no effect here" in unused
    assert "FIN: note: FORMAT_HDF has no effect: " in ignored


def test_info_2_prints_the_field(study):
    row = '_F(GROUP_NO="CORNER", NOM_CMP="TEMP", VALE=2.5)'
    out = study(f'spot = CREA_CHAMP({AFFE}, AFFE={row}, INFO=2, TITRE=("a", "b"))').ok().out
    assert out.startswith("spot: ") and out.endswith("a\nb\nNODE COMPONENT VALUE\n1 TEMP 2.5\n")
