"""Shells, beams and solids in one MED file, against what code_aster held when it wrote it."""

import json
import shutil
import subprocess
import sys

import numpy as np
import pytest

import meshes
import outside
from file_samples import refused, warned, with_medcoupling
from servers import ROOT

pytestmark = pytest.mark.filterwarnings("ignore::fieldwright.FieldwrightWarning")

STUDY = ROOT / "tests/files/solved"
UNITS = {"all": 80, "with_sections": 81, "garbled": 82, "top": 83, "plates": 84, "heat": 85}
# Positions in frame.mail.
BLOCK, BAR, LEG, FIBRES, THICK, BARS_FOOT = [6], [7], [8, 9], [10, 11, 12], [15, 16], 18
ELEMENTS = {
    "3D": ["BLOCK"],
    "DKT": ["ONE", "TWO", "THREE"],
    "COQUE_3D": ["THICK"],
    "BARRE": ["BAR"],
    "POU_D_E": ["LEG", "FIBRES4", "FIBRES5"],
    "TUYAU_3M": ["PIPE1", "PIPE2"],
}


def run(command, folder, text, files):
    (folder / "study.comm").write_text(text)
    lines = ["P time_limit 600", "P memory_limit 2000", f"F comm {folder}/study.comm D 1", *files]
    (folder / "study.export").write_text("\n".join(lines) + "\n")
    done = subprocess.run([*command, folder / "study.export"], capture_output=True, cwd=folder)
    assert done.returncode == 0, (done.stdout + done.stderr).decode(errors="replace")[-8000:]


@pytest.fixture(scope="module")
def solved(tmp_path_factory):
    folder = tmp_path_factory.mktemp("frame")
    files = [f"F libr {folder}/{name}.med R {unit}" for name, unit in UNITS.items()]
    text = f"FOLDER = {str(folder)!r}\n" + (STUDY / "frame.comm").read_text()
    run([outside.aster()], folder, text, [f"F libr {STUDY}/frame.mail D 20", *files])
    return folder


@pytest.fixture
def mesh(client):
    """Its cells are not in MED's order."""
    return client.import_mesh(STUDY / "frame.mail")


def model_of(client, mesh, elements=ELEMENTS):
    assignments = [
        {"phenomenon": "mechanics", "modelisation": name, "region": {"cell_groups": groups}}
        for name, groups in elements.items()
    ]
    return client.create_model(mesh, assignments=assignments)


def held(solved, name, keep=lambda component, entity: True):
    """code_aster's values by component, entity, point and sub-point."""
    found = {}
    for component, (values, where) in json.loads((solved / "values.json").read_text())[
        name
    ].items():
        places = where[2:] or [[0] * len(values)] * 2
        for value, entity, point, sub_point in zip(values, where[0], *places, strict=True):
            if keep(component, entity):
                found[component, entity, point, sub_point] = value
    return found


def read(field):
    """The same of one of our fields."""
    found = {}
    for component in field.components:
        arrays = field.to_numpy(component)
        entities = np.unique(arrays.ids).tolist()
        ones = [1] * len(entities)
        counts = ones if arrays.sub_point_counts is None else arrays.sub_point_counts
        for entity, sub_points in zip(entities, counts, strict=True):
            for place, value in enumerate(arrays[component][arrays.ids == entity]):
                point, sub_point = divmod(place, int(sub_points))
                found[component, entity, point, sub_point] = value
    return found


def without_bars_zeros(values, bars):
    return {key: value for key, value in values.items() if key[1] not in bars or value != 0}


@pytest.mark.parametrize("file", ["all", "with_sections"])
def test_sub_points_of_shells_pipes_and_fibres_need_no_model(client, solved, mesh, file):
    with warned() as found:
        result = client.import_result(
            solved / f"{file}.med", mesh=mesh, fields={"name": "SIEF_ELGA"}
        )
    assert set(found) == {"PADDING_KEPT"} and "(M8)" in found["PADDING_KEPT"]
    loaded, unloaded = (read(result.field("SIEF_ELGA", index=index)) for index in (2, 1))
    expected = held(solved, "SIEF_ELGA", lambda _, cell: file == "all" or cell not in THICK)
    assert without_bars_zeros(loaded, BAR) == expected
    assert unloaded == dict.fromkeys(loaded, 0)


@pytest.mark.parametrize("file", ["all", "with_sections"])
def test_a_model_takes_the_files_sub_points(client, solved, mesh, file):
    elements = {**ELEMENTS, "POU_D_E": ["LEG"]}  # The catalogue has no multifibre beam.
    choice = {"field": {"name": "SIEF_ELGA"}, "step": {"index": 2}}
    field = client.import_field(
        solved / f"{file}.med", model=model_of(client, mesh, elements), **choice
    )
    lacking = FIBRES if file == "all" else FIBRES + THICK
    assert read(field) == held(solved, "SIEF_ELGA", lambda _, cell: cell not in lacking)


@pytest.mark.parametrize("name", ["DEPL", "EFGE_ELNO", "EFGE_NOEU"])
def test_padding_is_absent_and_true_zeros_stay(client, solved, mesh, name):
    file, expected = solved / "all.med", held(solved, name)
    exact = client.import_result(file, model=model_of(client, mesh), fields={"name": name})
    assert read(exact.field(name, index=2)) == expected
    assert read(exact.field(name, index=1)) == dict.fromkeys(expected, 0)

    # With no model, nothing tells the bar from a beam that is not bent.
    bars = BAR if name == "EFGE_ELNO" else [BARS_FOOT]
    result = client.import_result(file, mesh=mesh, fields={"name": name})
    loaded = read(result.field(name, index=2))
    assert without_bars_zeros(loaded, bars) == without_bars_zeros(expected, bars)
    alone = client.import_field(file, mesh=mesh, field={"name": name}, step={"index": 1})
    assert read(alone) == dict.fromkeys(loaded, 0)


def test_shells_that_are_printed_alone_hold_no_beams_forces(client, solved, mesh):
    field = client.import_field(solved / "plates.med", mesh=mesh, step={"index": 2})
    assert read(field) == held(solved, "EFGE_ELNO", lambda _, cell: cell < 6)


def test_temperatures_of_layers_are_warned_of(client, solved):
    with warned() as found:
        client.import_field(solved / "heat.med")
    assert "PREP_VARC" in found["SUB_POINTS_UNKNOWN"]


def test_a_force_that_is_zero_on_every_beam_stays_a_value(client, solved, mesh, tmp_path):
    path = shutil.copy(solved / "all.med", tmp_path)
    with outside.module("h5py").File(path, "r+") as file:
        for step in file["CHA/run_____EFGE_ELNO"].values():
            for array in (
                part["CO"] for lines in ("SE2", "SE3") for part in step[f"NOE.{lines}"].values()
            ):
                array[:] = 0
    field = client.import_field(path, mesh=mesh, field={"name": "EFGE_ELNO"}, step={"index": 2})
    assert set(field.to_numpy("MT").ids) == set(range(7, 15))
    assert set(field.to_numpy("MXX").ids) == {1, 2, 3, 4, 5, *THICK}


def test_padding_in_another_programs_file_is_an_assumption(client, solved, mesh, tmp_path):
    path = shutil.copy(solved / "all.med", tmp_path)
    with outside.module("h5py").File(path, "r+") as file:
        del file.attrs["descripteur de fichier"]
    for own in (path, solved / "all.med"):
        with warned() as found:
            client.import_field(own, mesh=mesh, field={"name": "EFGE_ELNO"}, step={"index": 2})
        assert ("PADDING_ASSUMED" in found) == (own == path)


def test_cell_nodes_that_lost_their_sub_points_are_never_values(client, solved, mesh):
    choice = {"mesh": mesh, "field": {"name": "SIEF_ELNO"}, "step": {"index": 2}}
    with warned() as found:
        field = client.import_field(solved / "all.med", **choice)
    assert "12 cells" in found["SUB_POINTS_LOST"]
    expected = held(solved, "SIEF_ELNO", lambda _, cell: cell in BLOCK + BAR + LEG)
    assert without_bars_zeros(read(field), BAR) == expected
    with refused("UNSUPPORTED", "not their nodes' values.*POST_CHAMP"):
        client.import_field(solved / "garbled.med", **choice)
    with warned() as found:
        top = client.import_field(solved / "top.med", **choice)
    assert set(found) == {"SUB_POINTS_UNKNOWN"} and read(top) == held(solved, "top")


def test_a_command_file_keeps_code_asters_padding(solved, tmp_path):
    text = """
DEBUT()
mesh = LIRE_MAILLAGE(FORMAT="ASTER", UNITE=20)
run = LIRE_RESU(FORMAT="MED", UNITE=80, TYPE_RESU="EVOL_ELAS", MAILLAGE=mesh, TOUT_ORDRE="OUI",
                FORMAT_MED=_F(NOM_CHAM="DEPL", NOM_RESU="run"))
with open(OUTPUT, "w") as file:
    file.write(str(len(run.getField("DEPL", 2).getValuesWithDescription("DRX")[0])))
FIN()
"""
    files = [f"F libr {STUDY}/frame.mail D 20", f"F libr {solved}/all.med D 80"]
    for command in [outside.aster()], [sys.executable, "-m", "fieldwright.aster"]:
        output = tmp_path / f"count{len(command)}"
        run(command, tmp_path, f"OUTPUT = {str(output)!r}{text}", files)
        assert output.read_text() == "39"


def test_our_own_file_keeps_presence_and_sub_points(client, solved, mesh, tmp_path):
    result = client.import_result(solved / "all.med", mesh=mesh)
    (path,) = client.export(tmp_path / "again.med", result, med_version="4.1.0")
    again = client.import_result(path, mesh=mesh)
    assert again.field_names == result.field_names
    for name in result.field_names:
        for index in (1, 2):
            assert read(again.field(name, index=index)) == read(result.field(name, index=index))
    script = """
field = mc.MEDFileFields.New(arguments[0])["result__DEPL"][1]
answer = float(abs(field.getUndergroundDataArray().toNumPyArray()).sum())
"""
    expected = np.abs(list(held(solved, "DEPL").values())).sum()
    assert with_medcoupling(script, path) == pytest.approx(expected, 1e-12)


NAMED_FOR_NODES = """
cells = mc.MEDFileUMesh.New(arguments[0]).getMeshAtLevel(0)
field = mc.MEDCouplingFieldDouble(mc.ON_GAUSS_PT)
field.setMesh(cells), field.setName("run_____SIGM_ELNO")
corners = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]], float)
points = np.repeat(corners[::-1] / 3**0.5, int(arguments[1]), axis=0)
field.setGaussLocalizationOnType(
    mc.NORM_QUAD4, corners.ravel().tolist(), points.ravel().tolist(), [1.0] * len(points)
)
field.setArray(mc.DataArrayDouble(np.arange(2.0 * len(points))))
field.getArray().setInfoOnComponents(["SIXX [MPa]"])
mc.WriteFieldUsingAlreadyWrittenMesh(arguments[0], field)
answer = None
"""


@pytest.mark.parametrize("sub_points", [1, 3])
def test_places_come_from_the_files_structure_and_not_from_names(client, tmp_path, sub_points):
    path = tmp_path / "foreign.med"
    client.export(path, meshes.rectangle(client), med_version="4.1.0")
    with_medcoupling(NAMED_FOR_NODES, path, sub_points)
    field = client.import_field(path)
    assert field.location == "gauss_points"
    expected = np.arange(8.0 * sub_points).reshape(2, 4, sub_points)[:, ::-1]
    assert read(field) == {("SIXX", *place): value for place, value in np.ndenumerate(expected)}
    (again,) = field.export(tmp_path / "again.med")
    assert client.inspect_file(again).fields[0].units == ["MPa"]


@pytest.mark.parametrize("ending", ["med", "vtu"])
def test_no_name_in_a_file_is_made_up_by_the_server(client, tmp_path, ending):
    mesh = meshes.box(client)
    fields = [client.extract_geometry(mesh) for _ in range(2)]
    assignment = {"field_name": "f", "field": fields[0], "instants": 0}
    result = client.assign_result("generic", assignments=assignment)
    items = [mesh, *fields, result] if ending == "med" else fields
    listing = client.inspect_file(client.export(tmp_path / f"a.{ending}", *items)[0])
    expected = {"med": ["field", "field_2", "result__f"], "vtu": ["field", "field_2"]}[ending]
    assert sorted(field.name for field in listing.fields) == expected
    assert listing.meshes[0].name == {"med": "mesh", "vtu": ""}[ending]
