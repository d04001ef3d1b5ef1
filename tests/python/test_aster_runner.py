"""fieldwright-aster as a program: its files, names, messages and exit status."""

import codecs
import gzip
import importlib.util
import subprocess
import sys

import pytest

from studies import FIRST_LINE, MESHES, PLATE

pytest_plugins = ["studies"]


def values(client, name):
    return set(client.get(name).to_numpy().values.ravel())


def names(client):
    return {handle.name for handle in client.concepts()} - {"POURSUITE~variables"}


def test_concepts_keep_the_names_of_their_variables(study, client):
    study("""
        kept = []
        for level in (1.0, 2.0, 3.0):
            field = CREA_CHAMP(OPERATION="COMB", TYPE_CHAM="NOEU_TEMP_R", TITRE="scaled",
                               COMB=_F(CHAM_GD=uniform(1.0), COEF_R=level))
            kept.append(field)
        assert [one.getValues()[0] for one in kept] == [1.0, 2.0, 3.0]
        del kept
        made_in_a_function = uniform(7.0)
        a, b = uniform(8.0), uniform(9.0)
        a, b = b, a
    """).ok()
    assert names(client) == {"mesh", "field", "made_in_a_function", "a", "b"}
    assert client.get("field").title == "scaled"
    found = [values(client, name) for name in ("field", "made_in_a_function", "a", "b")]
    assert found == [{3.0}, {7.0}, {9.0}, {8.0}]


def test_a_local_variable_takes_no_name_from_the_workspace(study, client):
    study("precious = uniform(1.0)").ok()
    study("""
        def scratch():
            precious = CREA_CHAMP(OPERATION="R2C", TYPE_CHAM="NOEU_TEMP_C", CHAM_GD=uniform(2.0))
        scratch()
    """).ok()
    assert values(client, "precious") == {1.0}


def test_a_long_loop_leaves_few_concepts_on_the_server(study):
    outcome = study("""
        import fieldwright
        for k in range(300):
            field = uniform(float(k))
        with fieldwright.connect() as client:
            print("held", len(client.concepts()))
    """).ok()
    assert int(outcome.out.split("held")[1]) < 6


def test_poursuite_finds_concepts_and_variables(study):
    study("""
        import numpy
        mesh = CREA_MAILLAGE(MAILLAGE=mesh, LINE_QUAD=_F(TOUT="OUI"))
        warm = same = uniform(20.0)
        several = {"cold": [uniform(-5.0)], 3: (1j, None, numpy.arange(3.0))}
        e = 0.125
        FIN()
        after = 1
        never = MECA_STATIQUE()
    """).ok()
    later = """
        POURSUITE()
        assert (e, after) == (0.125, 1) and "never" not in dir()
        assert same is warm and warm.getMesh() is mesh
        assert several[3][:2] == (1j, None) and several[3][2].tolist() == [0.0, 1.0, 2.0]
        rows = _F(CHAM_GD=warm, TOUT="OUI"), _F(CHAM_GD=several["cold"][0], TOUT="OUI", CUMUL="OUI")
        warm = CREA_CHAMP(OPERATION="ASSE", TYPE_CHAM="NOEU_TEMP_R", MAILLAGE=mesh, ASSE=rows)
        print("sum", warm.getValues()[0])
    """
    assert "sum 15.0" in study(later, start="").ok().out
    again = "POURSUITE()\nprint(warm.getValues()[0], same.getValues()[0])"
    assert "15.0 20.0" in study(again, start="").ok().out


def test_poursuite_goes_on_from_a_base(aster, tmp_path):
    (tmp_path / "a.comm").write_text(PLATE + "warm = uniform(20.0)\n")
    (tmp_path / "b.comm").write_text("POURSUITE()\nprint(warm.getValues()[0])\nDETRUIRE(NOM=warm)")
    aster("b.comm").refused("b.comm:1", "no earlier study")
    aster("a.comm", "--base", "base", "--unit", f"20={MESHES}/plate1.mail").ok()
    (tmp_path / "b.export").write_text("F comm b.comm D 1\nR base base D 0\n")
    for _ in range(2):  # A base that is only read does not change.
        assert "20.0" in aster("b.export").ok().out
    assert "20.0" in aster("b.comm", "--base", "base").ok().out
    aster("b.comm", "--base", "base").refused("warm is not defined")


def test_an_export_file_gives_units_and_takes_results(aster, tmp_path):
    mesh = (MESHES / "plate1.mail").read_bytes()
    (tmp_path / "my mesh.gz").write_bytes(gzip.compress(mesh))
    (tmp_path / "data.txt").write_text("12.5")
    (tmp_path / "a.comm").write_text(
        PLATE + 'warm = uniform(float(open("fort.30").read()))\nopen("fort.30", "w").close()\nFIN()'
    )
    (tmp_path / "b.comm").write_text(
        'POURSUITE()\nIMPR_RESU(FORMAT="MED", UNITE=80, RESU=_F(CHAM_GD=warm))\n'
        'IMPR_RESU(FORMAT="MED", UNITE=81, RESU=_F(CHAM_GD=warm))\n'
        'print("level", warm.getValues()[0], file=open("REPE_OUT/note", "w"), flush=True)\n'
    )
    lines = [
        "P time_limit 60",
        "# the study",
        "F comm a.comm D 1",
        "F comm b.comm D 1",
        "F mail my mesh.gz DC 20",
        "F libr data.txt D 30",
        "F rmed out/warm.med R 80",
        "F mess log.txt R 6",
        "R repe notes R 0",
    ]
    (tmp_path / "study.export").write_bytes(codecs.BOM_UTF8 + "\r\n".join(lines).encode())
    aster("study.export").ok()
    assert (tmp_path / "out/warm.med").read_bytes().startswith(b"\x89HDF")
    assert (tmp_path / "data.txt").read_text() == "12.5"
    assert (tmp_path / "notes/note").read_text() == "level 12.5\n"
    assert "unit 81 is not kept" in (tmp_path / "log.txt").read_text()


@pytest.mark.parametrize(
    ("export", "words"),
    [
        ("P time_limit 1", "names no command file"),
        ("F comm gone.comm D 1", "gone.comm does not exist"),
        ("F comm a.comm D 1\nF libr a.comm 20", "s.export:2: expected"),
        ("F comm a.comm D 1\nF libr a.comm D 20\nF libr s.export D 20", "unit 20 is already"),
        ("F comm a.comm D 1", "F libr FILE D 20"),
    ],
)
def test_a_bad_export_file_is_refused(aster, tmp_path, export, words):
    (tmp_path / "a.comm").write_text(PLATE)
    (tmp_path / "s.export").write_text(export)
    aster("s.export").refused(words)


def test_units_can_be_attached_and_an_input_is_not_overwritten(study, tmp_path):
    study(f"""
        unit = DEFI_FICHIER(FICHIER="{MESHES}/block1.mail", ACCES="OLD")
        assert LIRE_MAILLAGE(FORMAT="ASTER", UNITE=unit).getDimension() == 3
        DEFI_FICHIER(ACTION="LIBERER", UNITE=unit)
        DEFI_FICHIER(UNITE=80, FICHIER="folder/plate.med")
        IMPR_RESU(FORMAT="MED", UNITE=80, RESU=_F(MAILLAGE=mesh))
        LIRE_MAILLAGE(FORMAT="ASTER", UNITE=unit)
    """).refused("no file is given for unit 99", "--unit 99=FILE")
    before = (tmp_path / "folder/plate.med").read_bytes()
    overwrite = 'IMPR_RESU(FORMAT="MED", UNITE=21, RESU=_F(MAILLAGE=LIRE_MAILLAGE(UNITE=21)))'
    study(overwrite, "--unit", "21=folder/plate.med").refused("unit 21 is the input")
    assert (tmp_path / "folder/plate.med").read_bytes() == before


SAVED = (
    PLATE + 'if True:\n    warm = uniform(2.5e1)  # température\nprint("é", warm.getValues()[0])\n'
)


@pytest.mark.parametrize(
    "content",
    [
        SAVED.replace("\n", "\r\n").encode(),
        SAVED.replace("\n", "\r").encode(),
        SAVED.encode("utf-8-sig"),
        SAVED.encode("utf-16"),
        SAVED.encode("latin-1"),
        ("# -*- coding: iso-8859-1 -*-\n" + SAVED).encode("latin-1"),
        SAVED.replace("    ", "\t").encode(),
        SAVED.replace("2.5e1", "2.5D+01").encode(),
        SAVED.replace("2.5e1", "250.d-1").encode(),
        SAVED.replace("warm =", "warm\xa0=").encode(),
        SAVED.replace('OPERATION="AFFE"', 'operation="affe"')
        .replace('TOUT="OUI"', 'tout="oui"')
        .encode(),
        SAVED.replace("NOEU_TEMP_R", "noeu_temp_r").replace('"TEMP"', '"temp "').encode(),
        (SAVED + "\x1a").encode(),
    ],
    ids=range(13),
)
def test_command_files_as_people_save_them(study, content):
    assert study(content).ok().out == "é 25.0\n"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("if True:\n\ta = 1\n        b = 2", "mixes tabs and spaces"),
        ("a = uniform(“1”)", "invalid character"),
        ("a = crea_champ()", "Did you mean CREA_CHAMP?"),
        ("a = 1 / 0", "ZeroDivisionError"),
        ("a = uniform(1.0).getValeus()", "Did you mean getValues?"),
        ("a = CREA_CHAMP(mesh)", "takes keywords only"),
        ("a = MACR_NOUVELLE_IDEE()", "If it is a command"),
        ("from code_aster.Commands import NOPE", "only part of code_aster"),
        ("a = STAT_NON_LINE(MODELE=1)", "STAT_NON_LINE is a solver command"),
        (
            "a = uniform(1.0); b = [a]; DETRUIRE(CONCEPT=_F(NOM=a)); COPIER(CONCEPT=b[0])",
            "destroyed",
        ),
        ('INCLUDE(DONNEE="study.comm")', "includes itself"),
    ],
)
def test_a_mistake_is_one_message_with_its_line(study, text, words):
    line = FIRST_LINE + text.count("\n")
    study(text.encode().join([PLATE.encode(), b"\n"])).refused(f"study.comm:{line}: error", words)


def test_an_error_in_an_included_file_names_both_places(study, tmp_path):
    (tmp_path / "part.comm").write_text("\n\nbad = uniform(1.0, 'NOPE')\n")
    outcome = study("INCLUDE(UNITE=11)", "--unit", "11=part.comm")
    outcome.refused("study.comm:5: error: CREA_CHAMP", "part.comm:3", f"study.comm:{FIRST_LINE}")


def test_warnings_carry_their_line_and_can_be_muted(study):
    twice = """
        row = _F(NOM_CHAM="TEMP", CHAM_GD=uniform(1.0), INST=1.0)
        CREA_RESU(OPERATION="AFFE", TYPE_RESU="EVOL_THER", AFFE=(row, row))
    """
    (warning,) = study(twice).ok().out.splitlines()
    assert warning.startswith(f"study.comm:{FIRST_LINE + 1}: CREA_RESU: warning: ")
    code = warning.rpartition("[")[2].rstrip("]")
    assert study(twice, start=PLATE.replace("DEBUT()", f"DEBUT(IGNORE_ALARM={code!r})")).out == ""


def test_code_aster_can_be_imported_only_inside_a_run(study):
    study("""
        import code_aster
        from code_aster import CA
        from code_aster.Cata.Syntax import _F
        from code_aster.Commands import *
        CA.init()
        try:
            uniform(1.0, "NOPE")
        except CA.AsterError as error:
            assert "NOPE" in str(error) and isinstance(mesh, CA.Mesh)
        else:
            raise AssertionError
    """).ok()
    assert importlib.util.find_spec("code_aster") is None


def test_a_server_that_is_gone_is_not_a_refusal(aster, tmp_path):
    (tmp_path / "a.comm").write_text(
        PLATE + "mesh.session.client._session._server.stop()\n"
        "try:\n    uniform(1.0)\nexcept CA.AsterError:\n    pass\n"
    )
    aster("a.comm", "--unit", f"20={MESHES}/plate1.mail").refused("the server failed")


def test_check_lists_everything_and_runs_nothing(study, client, tmp_path):
    (tmp_path / "part.comm").write_text("CALC_G(RESULTAT=1)\n")
    text = """
        open("ran", "w")
        def MY_OWN_MACRO(): pass
        MY_OWN_MACRO()
        r = MECA_STATIQUE(MODELE=1)
        CREA_CHAMP(OPERATION="AFFE", TYPE_CHAM="NOEU_TEMP_R", MAILLAGE=mesh,
                   AFFE=[_F(TOUT="OUI", NOM_CMP="TEMP", VALEUR=1.0)])
        CREA_CHAMP(PARTIE="MODUL", **keywords)
        EXTR_RESU(RESULTAT=r, RESTREINT=_F(MODELE=1))
        INCLUDE(UNITE=11)
    """
    outcome = study(text, "--check", "--unit", "11=part.comm")
    expected = [
        "solver command",
        "Did you mean VALE?",
        "Did you mean MODULE?",
        "RESTREINT",
        "CALC_G",
    ]
    lines = outcome.out.splitlines()
    assert outcome.status == 1 and len(lines) == len(expected) + 1
    assert all(words in line for words, line in zip(expected, lines, strict=False))
    assert lines[1].startswith(f"study.comm:{FIRST_LINE + 5}:")
    assert not (tmp_path / "ran").exists()
    study("warm = uniform(1.0)", "--check").ok()


def test_it_runs_as_a_program(tmp_path):
    (tmp_path / "a.comm").write_text(PLATE + "print(uniform(4.0).getValues()[0])\nuniform('hot')\n")
    command = [
        sys.executable,
        "-m",
        "fieldwright.aster",
        "a.comm",
        f"--unit=20={MESHES}/plate1.mail",
    ]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (1, "4.0\n")
    assert done.stderr.startswith("a.comm:5: error: CREA_CHAMP: in AFFE: VALE takes a real")
