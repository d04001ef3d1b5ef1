"""Files that the server reads and writes where they lie, and those that it must not."""

import os
import shutil
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import fieldwright
import meshes
from command_line import answer
from fieldwright import _files
from servers import Server
from waiting import eventually

NODES = 41**3
TOKENS = "alice a-7f3a9c51 write:default write:{root}/both/alice/*\nbob b-0b6e4d92 write:default\n"


def values(step):
    return np.arange(NODES) + 0.5 * step


@pytest.fixture(scope="module")
def private():
    with fieldwright.local() as client:
        yield client


@pytest.fixture(scope="module")
def root(tmp_path_factory, private):
    """Folders that each hold a result too large to go inline."""
    root = tmp_path_factory.mktemp("in place").resolve()
    mesh = meshes.box(private, 40, 40, 40)
    fields = [private.from_numpy({"T": values(step)}, mesh=mesh) for step in range(3)]
    rows = [{"field_name": "T", "field": field, "instants": at} for at, field in enumerate(fields)]
    result = private.assign_result("generic", assignments=rows, name="run")
    for folder in ("read", "reader", "both", "both/alice", "both/store", "other"):
        result.export(root / folder / "run.med")
    result.export(root / "read" / "run.pvd")
    return root


@pytest.fixture(scope="module")
def shared(root):
    flags = ("--read-folder", root / "read", "--write-folder", root / "both")
    server = Server(*flags, "--data", root / "both" / "store")
    yield server.connect()
    server.stop()


@pytest.fixture
def no_bytes(monkeypatch):
    """Fails a test in which a large file is uploaded, or any downloaded."""

    def chunks_of(answers):
        for chunk in original(answers):
            assert chunk.in_place and not chunk.data
            yield chunk

    original = _files.chunks_of
    monkeypatch.setattr(_files, "UploadMessages", None)
    monkeypatch.setattr(_files, "chunks_of", chunks_of)
    monkeypatch.setattr("fieldwright._exports.chunks_of", chunks_of)


def last(result):
    field = result.client.extract_field(result, step={"instant": 2})
    return field.to_numpy().values.ravel()


def there(path, **stamp):
    return {"in_place": {"path": str(path), "stamp": stamp or None}}


def written(client, mesh, folder, name="box.med"):
    answers = client.export_file(name, items=mesh, server_folder=str(folder))
    return all(answer.chunk.in_place for answer in answers)


@pytest.mark.parametrize("name", ["run.med", "run.pvd"])
@pytest.mark.parametrize("server", ["private", "shared"])
def test_a_file_and_its_companions_are_not_uploaded(request, root, no_bytes, server, name):
    result = request.getfixturevalue(server).import_result(root / "read" / name)
    np.testing.assert_array_equal(last(result), values(2))


def test_a_private_server_takes_links_and_relative_paths(private, root, no_bytes, tmp_path):
    (tmp_path / "link.med").symlink_to(root / "other" / "run.med")
    result = private.import_result(os.path.relpath(tmp_path / "link.med"))
    np.testing.assert_array_equal(last(result), values(2))


def test_the_commands_upload_nothing_either(root, start_server, tmp_path):
    server = start_server("--write-folder", root, "--log-format=json")
    flags = ("--server", server.address)
    answer("import", root / "read" / "run.pvd", *flags)
    answer("export", "run", root / "made" / "copy.med", *flags)
    eventually(lambda: "ExportFile" in server.log())
    assert "ReachFile" in server.log() and "UploadFile" not in server.log()
    assert os.listdir(root / "made") == ["copy.med"] and not list(root.glob(".*"))
    answer("import", shutil.move(root / "made" / "copy.med", tmp_path), *flags)
    eventually(lambda: "UploadFile" in server.log())
    np.testing.assert_array_equal(last(server.connect().get("copy")), values(2))


def test_values_outlast_their_file(private, root, tmp_path):
    path = shutil.copy(root / "read" / "run.med", tmp_path)
    result = private.import_result(path)
    with open(path, "r+b") as file:
        file.write(bytes(os.path.getsize(path)))
    np.testing.assert_array_equal(last(result), values(2))


@pytest.mark.parametrize("name", ["run.med", "run_0002.vtu"])
def test_a_file_that_is_rewritten_meanwhile_is_refused(private, root, tmp_path, name):
    whole, path, done = (root / "read" / name).read_bytes(), tmp_path / name, threading.Event()
    path.write_bytes(whole)

    def rewrite():
        while not done.is_set():
            with path.open("r+b") as file:
                file.truncate(len(whole) // 2)
                file.write(whole)

    causes = []
    with ThreadPoolExecutor() as pool:
        pool.submit(rewrite)
        try:
            while sum("changed while it was read" in cause for cause in causes) < 5:
                try:
                    result = private.import_result(there(path))
                    field = private.extract_field(result, step=result.steps()[-1].index)
                    np.testing.assert_array_equal(field.to_numpy().values.ravel(), values(2))
                except fieldwright.InvalidArgumentError as error:
                    assert error.reason == "BAD_FILE"
                    causes.append(error.message)
        finally:
            done.set()


def test_a_retry_gets_the_first_answer_unless_the_file_is_another(private, root, tmp_path):
    path = shutil.copy(root / "read" / "run.med", tmp_path)
    first, again = (private.import_result(path, request_id="once") for _ in range(2))
    assert (first.name, first.version) == (again.name, again.version)
    shutil.copy(root / "other" / "run.med", path)
    with pytest.raises(fieldwright.InvalidArgumentError, match="used for another request"):
        private.import_result(path, request_id="once")


def test_a_server_with_no_list_opens_nothing_and_tells_nothing(client, root):
    told = set()
    for path in (root / "read" / "run.med", root / "read" / "none.med", root / "read"):
        assert not client.reach_file({"path": str(path)}).in_reach
        with pytest.raises(fieldwright.PermissionDeniedError) as caught:
            client.import_result(there(path))
        told.add(caught.value.message.replace(str(path), ""))
    assert len(told) == 1
    assert not written(client, meshes.box(client), root / "both")
    np.testing.assert_array_equal(last(client.import_result(root / "read" / "run.med")), values(2))


@pytest.mark.parametrize(
    ("path", "cause"),
    [
        ("other/run.med", "in no folder"),
        ("reader/run.med", "in no folder"),
        ("both/store/run.med", "in no folder"),
        ("read/../other/run.med", "no `.` or `..`"),
        ("read/out.med", "no link is followed"),
        ("read/out/run.med", "no link is followed"),
        ("read/out/none.med", "no link is followed"),
        ("read/pipe", "not a regular file"),
    ],
)
def test_no_way_leads_out_of_the_listed_folders(shared, root, path, cause):
    if not (root / "read" / "out").exists():
        (root / "read" / "out").symlink_to(root / "other")
        (root / "read" / "out.med").symlink_to(root / "other" / "run.med")
        os.mkfifo(root / "read" / "pipe")
    named = there(f"{root}/{path}")
    assert not shared.reach_file(named["in_place"]).in_reach
    with pytest.raises(fieldwright.Error, match=cause):
        shared.import_result(named)
    with pytest.raises(fieldwright.Error, match=cause):
        shared.import_result(there(root / "read" / "run.pvd"), series=[named])


def test_the_server_does_not_follow_the_names_in_a_file(shared, root):
    with pytest.raises(fieldwright.InvalidArgumentError, match="send that file in `series`"):
        shared.import_result(there(root / "read" / "run.pvd"))


@pytest.mark.parametrize("differing", ["size", "inode", "modified", "changed"])
def test_the_same_path_is_not_taken_for_the_same_file(shared, root, differing):
    found = os.stat(path := root / "read" / "run.med")
    stamp = {"size": found.st_size, "inode": found.st_ino}
    stamp |= {"modified": found.st_mtime_ns, "changed": found.st_ctime_ns}
    assert shared.reach_file(there(path, **stamp)["in_place"]).in_reach
    stamp[differing] += 1
    assert not shared.reach_file(there(path, **stamp)["in_place"]).in_reach
    with pytest.raises(fieldwright.InvalidArgumentError, match="another file on the server"):
        shared.import_result(there(path, **stamp))


def test_a_token_needs_a_right_to_the_path(start_server, root, tmp_path):
    both = tmp_path.resolve() / "both"
    shutil.copytree(root / "both" / "alice", both / "alice")
    shutil.copy(root / "both" / "run.med", both)
    (both / "alice" / "tokens").write_text(TOKENS.format(root=both.parent))
    server = start_server("--write-folder", both, "--tokens", both / "alice" / "tokens")
    alice, bob = server.connect(token="a-7f3a9c51"), server.connect(token="b-0b6e4d92")
    assert alice.import_result(there(both / "alice" / "run.med")).step_count == 3
    for client, path in ((alice, "run.med"), (alice, "alice/tokens"), (bob, "alice/run.med")):
        with pytest.raises(fieldwright.PermissionDeniedError):
            client.import_result(there(both / path))
    assert bob.import_result(both / "alice" / "run.med").step_count == 3
    mesh = meshes.box(alice)
    assert not written(bob, mesh, both / "alice") and not written(alice, mesh, both)
    assert written(alice, mesh, both / "alice")


@pytest.mark.parametrize("name", ["a.med", "a.pvd", "a.vtkhdf"])
def test_an_export_is_written_in_place_and_replaces_the_old(
    private, root, no_bytes, tmp_path, name
):
    (tmp_path / name).write_text("old")
    paths = private.get("run").export(tmp_path / name)
    assert sorted(paths) == sorted(tmp_path.iterdir())
    assert (tmp_path / name).stat().st_mode == (root / "read" / "run.med").stat().st_mode
    np.testing.assert_array_equal(last(private.import_result(tmp_path / name)), values(2))


def test_a_table_is_too(private, no_bytes, tmp_path):
    private.table_from_dict({"X": [1, 2]}).export(tmp_path / "new" / "x.csv")
    assert (tmp_path / "new" / "x.csv").read_text() == "X\n1\n2\n"
    assert os.listdir(tmp_path) == ["new"]


def test_an_export_that_fails_halfway_leaves_what_was_there(root, tmp_path):
    (tmp_path / "a.med").write_text("old")
    limit = (root / "read" / "run.med").stat().st_size
    with fieldwright.local("--max-upload-bytes", str(limit)) as client:
        result = client.import_result(root / "read" / "run.med")
        twice = [{"concept": result, "name": name} for name in "ab"]
        for path in (tmp_path / "a.med", tmp_path / "new" / "a.med"):
            with pytest.raises(fieldwright.ResourceExhaustedError, match="size of the file"):
                client.export(path, *twice)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_server_writes_only_new_files_and_only_where_it_may(shared, root):
    mesh, both = meshes.box(shared), root / "both"
    (both / "out").symlink_to(root / "other")
    (both / "link.med").symlink_to(root / "other" / "box.med")
    before = {path: path.lstat().st_ino for path in root.rglob("*.med")}
    for folder in ("read", "other", "both/out", "both/../other", "both/store"):
        assert not written(shared, mesh, f"{root}/{folder}")
    assert not written(shared, mesh, both, "run.med") and not written(
        shared, mesh, both, "link.med"
    )
    assert {path: path.lstat().st_ino for path in root.rglob("*.med")} == before
    assert written(shared, mesh, both)
    assert shared.import_mesh(both / "box.med").cell_count == 2 and not list(both.glob(".*"))


def test_an_older_server_gets_an_upload(shared, root, monkeypatch):
    def ask(rpc, *rest, **options):
        return original(
            rpc._replace(path=rpc.path.replace("ReachFile", "Unknown")), *rest, **options
        )

    original = shared._session.connection.ask
    monkeypatch.setattr(shared._session.connection, "ask", ask)
    np.testing.assert_array_equal(last(shared.import_result(root / "read" / "run.med")), values(2))


def test_companions_are_sought_only_where_there_may_be_some(private, root, tmp_path, monkeypatch):
    program = tmp_path / "broken"
    program.write_text(f"#!/bin/sh\ntouch '{tmp_path}/ran'\necho no luck >&2\nexit 3\n")
    program.chmod(0o755)
    small = [meshes.box(private).export(tmp_path / name)[0] for name in ("a.med", "a.vtu")]
    monkeypatch.setenv("FIELDWRIGHT_BINARY", str(program))
    for path in (*small, root / "read" / "run.med"):
        private.import_mesh(path)
    assert not (tmp_path / "ran").exists()
    with pytest.raises(fieldwright.InvalidArgumentError, match="`series`.*status 3: no luck"):
        private.import_result(root / "read" / "run.pvd")


@pytest.mark.parametrize(("encoding", "comments"), [("utf-16le", 0), (None, 30_000)])
def test_companions_are_found_of_a_deck_that_only_its_encoding_or_link_tells(
    private, tmp_path, encoding, comments
):
    deck, stored = tmp_path / "deck.inp", tmp_path / ("deck.inp" if encoding else "3f9a")
    text = "** x\n" * comments + "*INCLUDE, INPUT=nodes.inp\n*ELEMENT, TYPE=T3D2\n1, 1, 2\n"
    stored.write_text(text, encoding or "utf-16")
    (tmp_path / "nodes.inp").write_text("*NODE\n1, 0, 0, 0\n2, 3, 4, 5\n", encoding)
    if stored != deck:
        deck.symlink_to(stored)
    mesh = private.import_mesh(deck, encoding=encoding)
    np.testing.assert_array_equal(mesh.to_numpy().coordinates, [[0, 0, 0], [3, 4, 5]])
