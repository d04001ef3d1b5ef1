"""Every reader of text names a guessed encoding, takes `encoding`, and agrees with the others."""

import json
import subprocess

import pytest

import meshes
from file_samples import SAMPLES, refused, warned
from servers import BINARY

pytest_plugins = ["studies"]

# Nothing tells this from windows-1252, where the same bytes spell "c½ur".
LATIN_9 = "iso-8859-15"


def sample(name, old, new="cœur"):
    text = (SAMPLES / name).read_text(encoding="utf-8")
    assert old in text
    return text.replace(old, new)


MAIL = sample("plate.mail", "PLATE")
GMSH = sample("plate_22.msh", "côté plat").replace("heat", "cœur")


def cell_groups(client, file, **options):
    return client.import_mesh(file, **options).to_numpy().cell_groups


def inspected(client, file, **options):
    return client.inspect_file(file, **options).meshes[0].cell_groups


def result_groups(client, file, **options):
    return client.import_result(file, **options).mesh_to_numpy().cell_groups


def columns(client, file, **options):
    return client.import_table(file, **options).to_dict()


@pytest.mark.parametrize(
    ("read", "text"),
    [
        (cell_groups, MAIL),
        (cell_groups, GMSH),
        (inspected, MAIL),
        (result_groups, GMSH),
        (columns, "cœur\n1\n"),
    ],
    ids=range(5),
)
def test_a_guess_is_named_and_an_encoding_settles_it(client, read, text):
    with warned() as found:
        assert "cœur" in read(client, text.encode("cp1252"))
    assert "windows-1252" in found["ENCODING_GUESSED"]
    for label in (LATIN_9, "utf-16-le", "utf-16-be"):
        with warned() as found:
            assert "cœur" in read(client, text.encode(label), encoding=label)
        assert "ENCODING_GUESSED" not in found
    with refused("BAD_FILE", "give `encoding` as utf-16le"):
        read(client, text.encode("utf-16-le"))
    with refused("INVALID_ARGUMENT", 'no encoding "klingon"'):
        read(client, text.encode(), encoding="klingon")


def test_a_field_a_numbering_and_a_matrix_take_an_encoding(client):
    def wide(text):
        return {"file": text.encode("utf-16-le"), "encoding": "utf-16le"}

    field = client.import_field(**wide(GMSH), field={"name_in_file": "cœur"}, step={"instant": 1.5})
    assert field.to_numpy()["X1"].tolist() == [21]
    numbering = client.import_numbering(**wide("N1 DX\n"), mesh=meshes.rectangle(client))
    matrix = "%%MatrixMarket matrix array real general\n1 1\n1,200\n"
    with warned() as found:
        client.import_matrix(**wide(matrix), numbering=numbering)
    assert list(found) == ["AMBIGUOUS_NUMBER"]


def test_a_series_and_the_markup_before_raw_data_take_an_encoding(client, tmp_path):
    grid = sample("plate.vtu", "</VTKFile>", '<AppendedData encoding="raw">_ÿÿ')
    grid = grid.replace("température", "cœur").replace("nan", "30")
    (tmp_path / "cœur.vtu").write_bytes(grid.encode(LATIN_9))
    series = '<VTKFile><Collection><DataSet timestep="1" file="cœur.vtu"/></Collection></VTKFile>'
    (tmp_path / "run.pvd").write_bytes(series.encode(LATIN_9))
    result = client.import_result(tmp_path / "run.pvd", encoding=LATIN_9)
    assert result.to_numpy("cœur", instant=1).values.ravel().tolist() == [10, 20.5, 30, 40, 50]


def test_a_stray_byte_garbles_no_name_in_silence(client):
    file = MAIL.encode() + b"% caf\xe9\n"
    with warned() as found:
        cell_groups(client, file)
    assert f"line {len(file.splitlines())} is not UTF-8" in found["ENCODING_GUESSED"]
    with warned() as found:
        assert "cœur" in cell_groups(client, file, encoding="utf-8")
    assert list(found) == ["TEXT_CHANGED"]


@pytest.mark.parametrize(
    ("saved", "flags"),
    [
        ("cp1252", []),
        ("cp1252", ["--encoding", "latin-1"]),
        (LATIN_9, ["--encoding", LATIN_9]),
        ("utf-16", []),
    ],
)
def test_a_study_and_its_mesh_agree_on_a_name(aster, tmp_path, saved, flags):
    files = {
        "a.export": "F comm cœur.comm D 1\nF libr a.mail D 20\nF libr more.py D 21\n",
        "cœur.comm": 'DEBUT()\nmesh = LIRE_MAILLAGE(FORMAT="ASTER")\nINCLUDE(UNITE=21)\n',
        "more.py": 'print(list(mesh.getCells("cœur")), "cœur")  # µm, µm, µm\n',
        "a.mail": MAIL,
    }
    for name, text in files.items():
        (tmp_path / name).write_bytes(text.encode(saved))
    outcome = aster("a.export", *flags).ok()
    assert "[0, 1] cœur" in outcome.out
    guesses = (outcome.out + outcome.err).count("[ENCODING_GUESSED]")
    assert guesses == (3 if (saved, flags) == ("cp1252", []) else 0)
    aster("a.export", "--check", *flags).ok()
    aster("a.export", "--encoding", "klingon").refused('no encoding "klingon"')


def test_the_command_line_takes_an_encoding(client, tmp_path):
    def run(*words):
        place = ["--server", client.address, "--workspace", client.workspace, "--replace"]
        command = [BINARY, *words, *place, "--json"]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)

    (tmp_path / "a.mail").write_bytes(MAIL.encode(LATIN_9))
    assert json.loads(run("import", "a.mail", "--encoding", LATIN_9).stdout)["warnings"] == []
    assert "cœur" in client.get("a").to_numpy().cell_groups
    steps = f"steps:\n- name: b\n  import_mesh: {{file: a.mail, encoding: {LATIN_9}}}  # cœur\n"
    (tmp_path / "p.yaml").write_bytes(steps.encode(LATIN_9))
    assert "p.yaml: ENCODING_GUESSED: line 3" in run("run", "p.yaml").stderr
    assert "ENCODING_GUESSED" not in run("run", "p.yaml", "--encoding", LATIN_9).stderr
    assert "cœur" in client.get("b").to_numpy().cell_groups
