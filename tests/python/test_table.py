"""Tables: making, reading and filtering them, and their conversions to and from fields."""

import subprocess

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import fieldwright
import meshes
import outside
from fieldwright import FieldwrightWarning
from servers import ROOT

pytest_plugins = ["studies"]

MESHES = ROOT / "tests/conformance/meshes"
GAUGES = {"NAME": ["b", "a", None, "c"], "STEP": [2, 1, 3, None], "DX": [-4.0, 1.0, 3.0, 1.0000001]}


def test_a_long_table_comes_in_pages(client):
    columns = {"I": list(range(70_000)), "X": [None if i % 3 else i / 7 for i in range(70_000)]}
    table = client.table_from_dict(columns)
    assert 0 < client.read_table(table).next_row < 70_000
    assert table.to_dict() == columns
    page = client.read_table(table, first_row=2, row_limit=3)
    assert (list(page.columns[1].rows), list(page.columns[1].reals)) == ([1], [3 / 7])


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ([], "at least one column"),
        ([{"name": "", "reals": 1}], "column 1 has no name"),
        ([{"name": "A", "reals": 1}] * 2, "two columns"),
        ([{"name": "A", "reals": 1, "texts": "x"}], "only one of them"),
        ([{"name": "A", "reals": [1, 2], "rows": [0]}], "1 rows .* for 2 values"),
        ([{"name": "A", "reals": [1, 2], "rows": [3, 3]}], "given twice"),
        ([{"name": "A", "reals": 1, "rows": 2**32 - 1}], "limit"),
    ],
)
def test_bad_columns_are_refused(client, columns, message):
    with pytest.raises(fieldwright.Error, match=message):
        client.create_table(columns)


@pytest.mark.parametrize(
    ("view", "steps"),
    [
        ({"conditions": {"column": "DX", "number": 1}}, [1, None]),
        ({"conditions": {"column": "DX", "number": 1, "tolerance": {"absolute": 0}}}, [1]),
        ({"conditions": {"column": "NAME", "test": "not_equal", "text": "a"}}, [2, 3, None]),
        ({"conditions": {"column": "DX", "test": "greater", "number": 1}}, [3, None]),
        ({"conditions": {"column": "STEP", "test": "at_most", "number": 2}}, [2, 1]),
        ({"conditions": {"column": "NAME", "test": "empty"}}, [3]),
        ({"conditions": {"column": "DX", "test": "maximum_magnitude"}}, [2]),
        (
            {
                "conditions": [
                    {"column": c, "test": t} for c, t in [("NAME", "filled"), ("STEP", "maximum")]
                ]
            },
            [2],
        ),
        ({"sort_by": "NAME"}, [1, 2, None, 3]),
        ({"sort_by": "STEP", "descending": True}, [3, 2, 1, None]),
    ],
)
def test_rows_are_filtered_and_sorted(client, view, steps):
    kept = client.filter_table(client.table_from_dict(GAUGES), columns="STEP", **view)
    assert kept.to_dict() == {"STEP": steps}


def layered_stress(client):
    mesh = client.import_mesh(MESHES / "shell1.mail")
    body = {"region": "BODY", "phenomenon": "mechanics", "modelisation": "DKT"}
    model = client.create_model(mesh, assignments=body)
    layers = [{"thickness": 0.1}, {"region": "FIRST", "thickness": 0.3, "layers": 2}]
    target = {"location": "gauss_points", "quantity": "SIEF_R", "model": model}
    spread = {"sub_points": client.define_characteristics(model, shells=layers)}
    ones = {"components": "SIXX", "values": 1}
    like = client.assign_field(target | spread | {"fill_with_zero": True}, assignments=ones)
    shape = like.to_numpy().values.shape
    values = np.random.default_rng(1).normal(size=shape)
    return client.from_numpy(values, components=like.components, like=like), target


@pytest.mark.parametrize("name", ["stress.csv", "stress.table"])
def test_a_field_with_sub_points_comes_back_through_a_file(client, tmp_path, name):
    field, target = layered_stress(client)
    (path,) = client.field_to_table(field).export(tmp_path / name)
    back = client.table_to_field(client.import_table(path), target=target).to_numpy()
    before = field.to_numpy()
    for part in ("ids", "points", "sub_points", "values"):
        assert_array_equal(getattr(back, part), getattr(before, part))


def test_code_aster_reads_our_table_of_sub_points(client, tmp_path):
    field, _ = layered_stress(client)
    client.field_to_table(field).export(tmp_path / "stress.table")
    (tmp_path / "read.comm").write_text(f"""
DEBUT()
import numpy
mesh = LIRE_MAILLAGE(FORMAT="ASTER")
body = _F(GROUP_MA="BODY", PHENOMENE="MECANIQUE", MODELISATION="DKT")
model = AFFE_MODELE(MAILLAGE=mesh, AFFE=body)
table = LIRE_TABLE(UNITE=81, FORMAT="ASTER")
field = CREA_CHAMP(
    OPERATION="EXTR", TYPE_CHAM="ELGA_SIEF_R", OPTION="SIEF_ELGA", TABLE=table, MODELE=model
)
values, (cells, _, points, sub_points) = field.getValuesWithDescription("SIXY")
numpy.save({str(tmp_path / "read.npy")!r}, sorted(zip(cells, points, sub_points, values)))
FIN()
""")
    (tmp_path / "read.export").write_text(
        f"P time_limit 300\nP memory_limit 2000\nF comm {tmp_path}/read.comm D 1\n"
        f"F libr {MESHES}/shell1.mail D 20\nF libr {tmp_path}/stress.table D 81\n"
    )
    done = subprocess.run(
        [outside.aster(), "read.export"], cwd=tmp_path, capture_output=True, errors="replace"
    )
    assert done.returncode == 0, done.stdout[-4000:]
    ours = field.to_numpy()
    expected = np.column_stack([ours.ids, ours.points, ours.sub_points, ours["SIXY"]])
    assert_array_equal(np.load(tmp_path / "read.npy"), expected)


def test_a_table_names_nodes_by_position_unless_asked(client):
    mesh = client.import_mesh(ROOT / "tests/conformance/cases/results/named.mail")
    field = client.from_numpy({"TEMP": [1.0, 2, 3, 4]}, mesh=mesh, quantity="TEMP_R")
    target = {"location": "nodes", "quantity": "TEMP_R", "mesh": mesh}
    for mesh_names, names in [(False, ["1", "2", "3", "4"]), (True, ["N7", "N3", "TIP", "N1"])]:
        table = client.field_to_table(field, mesh_names=mesh_names)
        assert table.to_dict()["NOEUD"] == names
        assert_array_equal(
            client.table_to_field(table, target=target).to_numpy()["TEMP"], [1, 2, 3, 4]
        )
    with pytest.warns(FieldwrightWarning, match="no node named N2: .* number 2, named N3"):
        client.table_to_field(client.table_from_dict({"NOEUD": ["N2"], "TEMP": [1]}), target=target)


def test_integers_any_letter_case_and_a_repeated_node(client):
    table = client.table_from_dict({"noeud": ["N2", "N1", "N2"], "Temp": [1, 2, 3]})
    target = {"location": "nodes", "quantity": "TEMP_R", "mesh": meshes.rectangle(client)}
    with pytest.warns(FieldwrightWarning, match="row 3 gives TEMP again at node N2"):
        found = client.table_to_field(table, target=target).to_numpy()
    assert (list(found.ids), list(found["TEMP"])) == ([0, 1], [2, 3])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"POINT": [1, 0]}, "row 2 .* POINT counts from 1"),
        ({"POINT": [1, 1.5]}, "cannot be 1.5"),
        ({"POINT": [1, None]}, "row 2 .* POINT is empty"),
        ({"MAILLE": ["M1", None]}, "row 2 .* names no cell"),
        ({"SIXX": ["a", "b"]}, "SIXX holds text"),
        ({"SOUS_POINT": [1, 4e9]}, "limit"),
        ({}, "SIXX at only some of the points of 2 cells"),
    ],
)
def test_bad_rows_are_refused(client, change, message):
    model = meshes.model(client, meshes.rectangle(client), "D_PLAN")
    table = client.table_from_dict(
        {"MAILLE": ["M1", "M2"], "POINT": [1, 2], "SIXX": [1, 2]} | change
    )
    target = {"location": "gauss_points", "quantity": "SIEF_R", "model": model}
    with pytest.raises(fieldwright.Error, match=message):
        client.table_to_field(table, target=target)


def test_command_files_print_filter_and_index_tables(study, tmp_path):
    study("""
        ramp = DEFI_FONCTION(NOM_PARA="INST", NOM_RESU="TEMP", VALE=(0, 20, 1, 35.126, 2, 30))
        table = CREA_TABLE(FONCTION=_F(FONCTION=ramp), TYPE_TABLE="TABLE")
        assert table["TEMP", 2] == 35.126 and table.EXTR_TABLE().values()["INST"] == [0, 1, 2]
        IMPR_TABLE(
            TABLE=table, UNITE=50, FORMAT_R="F8.2", SEPARATEUR=";", NOM_PARA=("TEMP", "INST"),
            FILTRE=_F(NOM_PARA="INST", CRIT_COMP="GT", VALE=0.0), TITRE="late",
            TRI=_F(NOM_PARA="INST", ORDRE="DECROISSANT"),
        )
        listed = CREA_TABLE(RESU=_F(CHAM_GD=uniform(7.0), NOEUD="N3", TOUT_CMP="OUI"))
        IMPR_TABLE(TABLE=listed, UNITE=51, FORMAT="ASTER")
        IMPR_TABLE(TABLE=table, UNITE=51, FORMAT="ASTER")
        first, second = (LIRE_TABLE(UNITE=51, FORMAT="ASTER", NUME_TABLE=n) for n in (1, 2))
        assert first.EXTR_TABLE().rows == [{"NOEUD": "N3", "TEMP": 7.0}] and second["INST", 3] == 2
    """).ok()
    assert (tmp_path / "fort.50").read_text() == "# late\nTEMP;INST\n30.00;2.00\n35.13;1.00\n"
