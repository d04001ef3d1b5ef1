"""Files by their local paths."""

import numpy as np
import pytest

import fieldwright
import meshes
from fieldwright import _files, messages


@pytest.mark.parametrize("cells", [2, 300])
def test_a_file_goes_inline_or_as_an_upload_that_is_then_released(client, tmp_path, cells):
    mesh, path = meshes.rectangle(client, cells, cells), tmp_path / "new folder" / "plate.med"
    assert mesh.export(path) == [path] == list(path.parent.iterdir())
    assert (path.stat().st_size > _files.INLINE_BYTES) == (cells == 300)
    again = client.import_mesh(path, name="again")
    np.testing.assert_array_equal(again.to_numpy().coordinates, mesh.to_numpy().coordinates)
    assert client.concepts(kind="file") == []


def test_an_export_refuses_options_that_it_would_not_use(client, tmp_path):
    mesh = meshes.box(client)
    with pytest.raises(TypeError, match="file_name"):
        client.export(tmp_path / "a.med", mesh, file_name="b.med")
    with pytest.raises(fieldwright.InvalidArgumentError, match="med_version"):
        client.export(tmp_path / "a.med", mesh, med_versoin="4.1.0")
    assert list(tmp_path.iterdir()) == []


def test_a_refused_export_leaves_the_old_file(client, tmp_path):
    (tmp_path / "a.med").write_text("old")
    with pytest.raises(fieldwright.NotFoundError):
        client.export(tmp_path / "a.med", "nothing")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize(("name", "last"), [("b.vtu", False), ("../b.vtu", True), ("", True)])
def test_a_download_that_is_cut_off_or_misnamed_writes_nothing(tmp_path, name, last):
    chunks = [{"name": "a.vtu", "data": b"a", "last": True}, {"name": name, "last": last}]
    with pytest.raises(fieldwright.DataLossError):
        answers = [messages.ExportFileResponse(chunk=chunk) for chunk in chunks]
        _files.write(_files.chunks_of(answers), tmp_path / "out")
    assert [path.name for path in tmp_path.rglob("*")] == ["out"]


def test_a_file_that_cannot_be_read_is_named(client, tmp_path):
    with pytest.raises(fieldwright.NotFoundError, match="cannot read .*missing.med"):
        client.import_mesh(tmp_path / "missing.med")
    with pytest.raises(fieldwright.InvalidArgumentError, match="cannot read"):
        client.import_mesh(tmp_path)
    (tmp_path / "a.pvd").write_text('<VTKFile><DataSet file="notes.txt"/></VTKFile>')
    with pytest.raises(fieldwright.InvalidArgumentError, match="notes.txt, which is not a VTU"):
        client.import_result(tmp_path / "a.pvd")


def test_files_of_many_chunks_arrive_as_the_server_sent_them(client, tmp_path):
    mesh = meshes.box(client, 30, 30, 30)
    x = client.extract_geometry(mesh)
    rows = [{"field_name": "U", "field": (1 + at) * x, "instants": at} for at in range(2)]
    result = client.assign_result("generic", assignments=rows, name="run")
    sent = {}
    for answer in client.export_file("run.pvd", items={"concept": result}):
        sent[answer.chunk.name] = sent.get(answer.chunk.name, b"") + answer.chunk.data
    assert len(sent["run_0001.vtu"]) > 3 * 2**20
    assert {path.name: path.read_bytes() for path in result.export(tmp_path / "run.pvd")} == sent
