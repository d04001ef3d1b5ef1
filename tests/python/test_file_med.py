"""MED files: what is read of a solver's, and what other programs read of ours."""

import subprocess

import numpy as np
import pytest

import fieldwright
import meshes
import outside
from file_samples import BRACKET, refused, warned, with_medcoupling, zoo

pytestmark = pytest.mark.filterwarnings("ignore::fieldwright.FieldwrightWarning")


def steps(result):
    return [(step.index, round(step.instant, 9)) for step in result.steps()]


def test_a_solvers_file_needs_no_further_argument(client):
    with warned() as found:
        result = client.import_result(BRACKET)
    assert found == {}
    assert (result.result_kind, result.field_names) == (
        "nonlinear",
        ["DEPL", "SIEF_ELGA", "VARI_ELGA"],
    )
    assert steps(result) == [(3, 1), (6, 2), (9, 3)]
    stress = result.field("SIEF_ELGA", instant=2)
    assert stress.field_type == "ELGA_SIEF_R"
    assert np.abs(stress.to_numpy().values).sum() == pytest.approx(920582.932317, 1e-11)


def test_fields_components_and_steps_can_be_chosen(client):
    file = client.upload(BRACKET)
    assert [step.index for step in client.inspect_file(file).fields[0].steps] == [3, 6, 9]
    result = client.import_result(file, fields={"name": "DEPL", "components": "DZ"}, earliest=2)
    assert steps(result) == [(6, 2), (9, 3)]
    assert result.field("DEPL", index=6).components == ["DZ"]
    assert steps(client.import_result(file, steps={"instants": [3, 1]})) == [(1, 3), (2, 1)]
    for request, reason, match in [
        ({"steps": {"instants": 2.2}}, "UNKNOWN_STEP", "no step at 2.2. The nearest: 1.99"),
        ({"latest": 0.5}, "UNKNOWN_STEP", "no step in the range"),
        ({"fields": {"name_in_file": "bracket_DEP"}}, "UNKNOWN_STEP", 'mean "bracket_DEPL"'),
        ({"fields": {"name": "DEPL", "components": "DW"}}, "UNKNOWN_COMPONENT", "DW"),
        ({"fields": {"name": "DEPL", "quantity": "DEPL_C"}}, "TYPE_MISMATCH", "are real"),
        ({"fields": {"name": "DEPL", "location": "cells"}}, "TYPE_MISMATCH", "only at NOEU"),
        ({"mesh": meshes.box(client)}, "MESH_MISMATCH", "3435 nodes"),
        ({"kind": "thermal"}, "INVALID_ARGUMENT", "none of its fields"),
    ]:
        with refused(reason, match):
            client.import_result(file, **request)
    with refused("INVALID_ARGUMENT", "which one of 3 steps"):
        client.import_field(file, field={"name": "DEPL"})


def test_gaps_in_a_model_are_absent_filled_or_refused(client, tmp_path):
    mesh, path = meshes.box(client), tmp_path / "part.med"
    model = meshes.model(client, mesh)
    where = {"location": "gauss_points", "quantity": "SIEF_R", "model": model}
    stress = client.from_numpy({"SIXX": np.ones((2, 8))}, fill_with_zero=True, **where)
    client.export(path, {"concept": stress, "region": "RIGHT", "components": "SIXX"})
    with warned() as found:
        absent = client.import_field(path, model=model).to_numpy()
        zeros = client.import_field(path, model=model, gaps="zero").to_numpy()
    assert set(found) == {"VALUES_ABSENT", "ZEROS_FILLED"}
    assert (absent.components, set(absent.ids)) == (["SIXX"], {1})
    assert (zeros.values.shape, zeros["SIXX"].tolist()) == ((16, 6), [0] * 8 + [1] * 8)
    with refused("INCOMPLETE_FIELD", "PROL_ZERO"):
        client.import_field(path, model=model, gaps="refuse")


def test_a_mesh_that_is_numbered_differently_is_reported(client, tmp_path):
    client.extract_geometry(meshes.box(client, 2, 1, 1)).export(tmp_path / "a.med")
    with warned() as found:
        client.import_field(tmp_path / "a.med", mesh=meshes.box(client, 1, 2, 1), by_rank=True)
    assert "MESH_DIFFERS" in found


EVERY_CELL = """
answer = {"volumes": [], "middles": [], "fields": []}
mesh = mc.MEDFileUMesh.New(arguments[0])
points = mesh.getCoords().toNumPyArray()
for level in mesh.getNonEmptyLevels()[:-1]:
    cells = mesh.getMeshAtLevel(level)
    answer["volumes"] += cells.getMeasureField(level != 0).getArray().getValues()
    while cells.getMeshDimension() > 1:
        cells = cells.buildDescendingConnectivity()[0]
        for cell in range(cells.getNumberOfCells()):
            nodes = points[cells.getNodeIdsOfCell(cell)]
            if cells.getTypeOfCell(cell) in (mc.NORM_SEG3, mc.NORM_QUAD9):
                answer["middles"].append(abs(nodes[:-1].mean(0) - nodes[-1]).max())
for name, kind in (("points", mc.ON_GAUSS_PT), ("corners", mc.ON_GAUSS_NE)):
    field = mc.MEDFileField1TS.New(arguments[0], name).getFieldOnMeshAtLevel(kind, 0, mesh)
    places = field.getLocalizationOfDiscr().toNumPyArray()
    answer["fields"].append([len(places), abs(places - field.getArray().toNumPyArray()).max()])
"""


@pytest.mark.parametrize("version", ["3.3.1", "4.0.0", "4.1.0", "4.2.0"])
def test_medcoupling_finds_every_cell_and_point_in_its_place(client, tmp_path, version):
    mesh, path = zoo(client, cell_groups={"A": [3, 12], "B": [12]}), tmp_path / "zoo.med"
    solids = {"phenomenon": "mechanics", "modelisation": "3D", "region": {"cells": range(10, 20)}}
    target = {"model": client.create_model(mesh, assignments=solids), "fill_with_zero": True}
    geometry, items = client.extract_geometry(mesh), []
    for name, location in (("points", "gauss_points"), ("corners", "cell_nodes")):
        field = client.convert_field(geometry, target={"location": location, **target})
        items.append({"concept": field, "name": name, "components": ["X", "Y", "Z"]})
    client.export(path, *items, med_version=version)
    found = with_medcoupling(EVERY_CELL, path)
    assert len(found["volumes"]) == 19 and min(found["volumes"]) > 0.1
    assert len(found["middles"]) == (6 + 9 + 9 + 8 + 12 + 12) + (3 + 6) + (3 + 3 + 4 + 4)
    assert max(found["middles"]) < 1e-12
    for (count, error), item in zip(found["fields"], items, strict=True):
        assert count == len(item["concept"].to_numpy().ids) and error < 1e-9
    verdict = subprocess.run([outside.aster("medconforme"), path], capture_output=True, check=True)
    assert b"non conforme" not in verdict.stdout and version.encode() in verdict.stdout


FOREIGN_POINTS = """
mesh = mc.MEDFileUMesh.New(arguments[0])
cells = mesh.getMeshAtLevel(0)
field = mc.MEDCouplingFieldDouble(mc.ON_GAUSS_PT)
field.setMesh(cells), field.setName("place")
corners = np.array(eval(arguments[1]), float)
field.setGaussLocalizationOnType(
    mc.NORM_HEXA8, corners.ravel().tolist(), (corners[::-1] / 3**0.5).ravel().tolist(), [1.0] * 8
)
field.setArray(field.getLocalizationOfDiscr())
field.getArray().setInfoOnComponents(list("XYZ"))
mc.WriteFieldUsingAlreadyWrittenMesh(arguments[0], field)
answer = None
"""


def test_gauss_points_of_another_reference_cell_are_matched_by_position(client, tmp_path):
    mesh, path = zoo(client, ["HEXA8"]), tmp_path / "foreign.med"
    client.export(path, mesh, med_version="4.1.0")
    with_medcoupling(FOREIGN_POINTS, path, meshes.reference_nodes("HEXA8").tolist())
    target = {"location": "gauss_points", "model": meshes.model(client, mesh)}
    ours = client.convert_field(client.extract_geometry(mesh), target=target).to_numpy()
    for support in ({"mesh": mesh}, {"model": target["model"]}):
        theirs = client.import_field(path, **support).to_numpy()
        np.testing.assert_allclose(theirs.values, ours.values[:, :3], atol=1e-12)


@pytest.fixture
def edited(client, tmp_path):
    """A file of ours with a profile and three steps, and h5py's handle on it."""
    mesh, path = meshes.box(client), tmp_path / "edited.med"
    where = {"location": "nodes", "quantity": "TEMP_R", "mesh": mesh}
    field = client.from_numpy({"TEMP": [1.0, 2.0, 3.0]}, ids=[2, 5, 7], **where)
    assignment = {"field_name": "TEMP", "field": field, "instants": [0.5, 1, 2]}
    result = client.assign_result("thermal", assignments=assignment)
    client.export(path, {"concept": result, "names_in_file": "T"})
    with outside.module("h5py").File(path, "r+") as file:
        yield path, file


def test_unsorted_profiles_counted_iterations_and_non_finite_values(client, edited):
    path, file = edited
    file["PROFILS/PROFILE_1/PFL"][:] = [8, 3, 6]
    for step in file["CHA/T"].values():
        step.attrs.modify("NOR", 0)
    step["NOE/PROFILE_1/CO"][2] = np.inf
    file.close()
    with warned() as found:
        result = client.import_result(path)
    assert steps(result) == [(1, 0.5), (2, 1), (3, 2)]
    assert result.to_numpy("T", index=1)["TEMP"].tolist() == [2, 3, 1]
    assert result.to_numpy("T", index=3).ids.tolist() == [2, 7]
    assert "1 nodes (N6)" in found["NON_FINITE_VALUES"]


@pytest.mark.parametrize("kind", ["link", "folder link", "storage", "virtual"])
def test_data_in_another_file_is_refused(client, edited, tmp_path, kind):
    (path, file), h5py, other = edited, outside.module("h5py"), str(tmp_path / "other.h5")
    with h5py.File(other, "w") as secret:
        secret["folder/CO"] = [7.0, 8.0, 9.0]
    holder = next(iter(file["CHA/T"].values()))["NOE"]
    folder = holder["PROFILE_1"]
    del folder["CO"]
    if kind == "link":
        folder["CO"] = h5py.ExternalLink(other, "folder/CO")
    elif kind == "folder link":
        del holder["PROFILE_1"]
        holder["PROFILE_1"] = h5py.ExternalLink(other, "folder")
    elif kind == "storage":
        folder.create_dataset("CO", (3,), "f8", external=[(other, 0, 24)])
    else:
        layout = h5py.VirtualLayout((3,), "f8")
        layout[:] = h5py.VirtualSource(other, "folder/CO", (3,))
        folder.create_virtual_dataset("CO", layout)
    file.close()
    with refused("BAD_FILE", "is a link, or has its data in another file"):
        client.import_result(path)


@pytest.mark.parametrize("fault", ["huge", "cycle", "beyond", "twice", "node"])
def test_a_file_that_contradicts_itself_is_refused(client, edited, fault):
    path, file = edited
    (state,) = file["ENS_MAA/mesh"].values()
    if fault == "huge":
        del state["NOE/COO"]
        state["NOE"].create_dataset("COO", (3 << 28,), "f8", chunks=(64,)).attrs["NBR"] = 1 << 28
    elif fault == "cycle":
        file["CHA/T/again"] = file["CHA"]
    elif fault == "node":
        state["MAI/HE8/NOD"][3] = 0
    else:
        file["PROFILS/PROFILE_1/PFL"][0] = {"beyond": 13, "twice": 6}[fault]
    file.close()
    with refused("MESH_MISMATCH" if fault == "beyond" else "BAD_FILE", "edited.med"):
        client.import_result(path)


def test_a_damaged_file_never_takes_the_server_down(client, edited):
    path, file = edited
    file.close()
    whole, random, reasons = path.read_bytes(), np.random.default_rng(5), set()
    for attempt in range(150):
        data = np.frombuffer(whole, np.uint8).copy()
        data[random.integers(len(data), size=4)] = random.choice([0, 1, 127, 255], 4)
        try:
            client.import_result(data[: len(data) * attempt // 30 or None].tobytes())
        except fieldwright.Error as error:
            reasons.add(error.reason)
    assert "BAD_FILE" in reasons and not reasons & {"INTERNAL", "UNAVAILABLE", ""}
    assert client.import_result(whole).step_count == 3


def test_latin_1_is_read_in_a_groups_name_and_named_as_the_cause_in_a_familys(client, edited):
    path, file = edited
    families = file["FAS/mesh/NOEUD"]
    families["FAMILY_1/GRO/NOM"][0] = np.frombuffer(b"c\xf4t\xe9".ljust(80), "i1")
    file.flush()
    assert "côté" in client.import_mesh(path).to_numpy().node_groups
    assert "cфtй" in client.import_mesh(path, encoding="windows-1251").to_numpy().node_groups
    families.move("FAMILY_1", b"FAM_c\xf4t\xe9")
    file.close()
    with refused("UNSUPPORTED", "NOEUD.* is not UTF-8"):
        client.import_mesh(path)


@pytest.mark.parametrize(
    "storage",
    [
        {},
        {"dtype": "i8"},
        {"dtype": ">i8"},
        {"dtype": ">i4"},
        {"chunks": (5000,), "compression": "gzip"},
    ],
)
def test_a_mesh_of_many_blocks_is_read_however_it_is_stored(client, tmp_path, storage):
    h5py, path = outside.module("h5py"), tmp_path / "box.med"
    mesh = meshes.box(client, 70, 66, 62, name="box")
    mesh.export(path)

    def store(change):
        with h5py.File(path, "r+") as file:
            (state,) = file["ENS_MAA/box"].values()
            folder = state["MAI/HE8"]
            numbers, attributes = (
                folder["NOD"][:].astype(storage.get("dtype", "i4")),
                dict(folder["NOD"].attrs),
            )
            change(numbers)
            del folder["NOD"]
            folder.create_dataset("NOD", data=numbers, **storage).attrs.update(attributes)

    store(lambda numbers: None)
    found, expected = client.import_mesh(path).to_numpy(), mesh.to_numpy()
    np.testing.assert_array_equal(found.connectivity, expected.connectivity)
    np.testing.assert_array_equal(found.coordinates, expected.coordinates)
    for wrong in (0, -5, mesh.node_count + 1):
        store(lambda numbers, wrong=wrong: numbers.put(-9, wrong))
        with refused("BAD_FILE", f"a HEXA8 has node {wrong}, of {mesh.node_count}"):
            client.import_mesh(path)
    if "8" in storage.get("dtype", ""):
        for wrong in (2**32 + 1, 1 - 2**32):
            store(lambda numbers, wrong=wrong: numbers.put(-9, wrong))
            with refused("BAD_FILE", "a number is out of range"):
                client.import_mesh(path)
