"""Names, versions and retries. Every test runs in a scratch and in a durable workspace."""

import queue
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import fieldwright
import meshes
from servers import Server
from stores import accumulate, download, fresh_name, names, put, upload, value, versions


@pytest.fixture(scope="module")
def keeper(tmp_path_factory):
    server = Server("--data", tmp_path_factory.mktemp("data"), "--log-level", "warn")
    yield server
    server.stop()


@pytest.fixture(params=["scratch", "durable"])
def client(request, keeper):
    with fieldwright.connect(keeper.address, workspace=fresh_name()) as client:
        client.create_workspace(durability=request.param, versions_kept=3)
        yield client


def ref(name, version=0):
    return {"name": name, "version": version}


def test_a_taken_name_is_refused_unless_it_is_replaced(client):
    assert put(client, "a", 1).version == 1
    with pytest.raises(fieldwright.AlreadyExistsError, match='"a" is taken.*list at version 1'):
        put(client, "a", 2)
    assert put(client, "a", 3, replace=True).version == 2
    assert put(client, "A", 4).version == 1
    assert [value(client, each) for each in ("a", ref("a", 1), "A")] == [3, 1, 4]


def test_a_taken_name_is_refused_before_the_work_is_done(client):
    put(client, "a", 1)
    with pytest.raises(fieldwright.AlreadyExistsError):
        client.create_formula("1 +", name="a")


def test_if_version_replaces_only_that_version(client):
    put(client, "a", 1, if_version=0)
    put(client, "a", 2, if_version=1)
    for name, stale in (("a", 0), ("a", 1), ("a", 3), ("b", 1)):
        with pytest.raises(fieldwright.AbortedError):
            put(client, name, 9, if_version=stale)
    assert (names(client), value(client, "a")) == (["a"], 2)


def test_names_never_become_paths(client):
    odd = ["../../x", "a/b", "a\\b", " ", "é#1", "\0"]
    for name in odd:
        put(client, name, 1)
    assert names(client) == sorted(odd)


def test_an_unknown_name_or_version_gets_advice(client):
    put(client, "temperature", 1)
    with pytest.raises(fieldwright.NotFoundError, match='Did you mean "temperature"'):
        client.get("temperatrue")
    with pytest.raises(fieldwright.NotFoundError, match="no version 7. Its kept versions: 1"):
        client.get("temperature", 7)


def test_the_last_versions_and_the_pinned_ones_are_kept(client):
    put(client, "a", 1)
    client.pin_version("a")
    for number in range(2, 7):
        put(client, "a", number, replace=True)
    assert versions(client, "a") == [6, 5, 4, 1]
    assert client.get_concept(ref("a", 1)).concept.pinned
    assert value(client, ref("a", 1)) == 1
    client.update_workspace(versions_kept=2)
    assert versions(client, "a") == [6, 5, 1]
    client.pin_version(ref("a", 1), unpin=True)
    assert versions(client, "a") == [6, 5]


def test_restoring_publishes_an_old_version_again(client):
    put(client, "a", 1, title="first")
    put(client, "a", 2, replace=True)
    with pytest.raises(fieldwright.AbortedError):
        client.restore_version(ref("a", 1), if_version=1)
    with pytest.raises(fieldwright.InvalidArgumentError, match="version is required"):
        client.restore_version("a")
    restored = client.restore_version(ref("a", 1))
    assert (restored.version, restored.title, value(client, "a")) == (3, "first", 1)
    made = client.get_concept("a").concept
    assert (made.operation, made.inputs[0].version) == ("RestoreVersion", 1)


def test_numbers_never_restart(client):
    put(client, "a", 1)
    stale = put(client, "a", 2, replace=True)
    client.delete_concepts("a")
    assert put(client, "a", 3).version == 3
    durability = client.get_workspace().workspace.durability
    client.delete_workspace(force=True)
    client.create_workspace(durability=durability)
    assert put(client, "a", 4).version == 4
    with pytest.raises(fieldwright.NotFoundError):
        value(client, stale)


def test_a_deletion_takes_all_its_names_or_none(client):
    for name in "abc":
        put(client, name, 1)
    put(client, "b", 2, replace=True)
    with pytest.raises(fieldwright.NotFoundError):
        client.delete_concepts(["a", "x"])
    with pytest.raises(fieldwright.AbortedError):
        client.delete_concepts(["a", ref("b", 1)])
    assert names(client) == ["a", "b", "c"]
    deleted = client.delete_concepts(["a", "x", "b", "a"], allow_missing=True).deleted
    assert [(each.name, each.version) for each in deleted] == [("a", 1), ("b", 2)]
    assert names(client) == ["c"]


def test_lists_come_in_pages_that_survive_changes(client):
    for name in ("m", "p1", "p2", "p3", "p4", "q"):
        put(client, name, 1)
    client.create_constant(1, name="p5")
    first = client.list_concepts(prefix="p", kind="list", page_size=2)
    client.delete_concepts("p2")
    rest = client.list_concepts(
        prefix="p", kind="list", page_size=2, page_token=first.next_page_token
    )
    assert [each.name for each in (*first.handles, *rest.handles)] == ["p1", "p2", "p3", "p4"]
    assert rest.next_page_token == ""
    put(client, "m", 2, replace=True)
    token = client.list_versions("m", page_size=1).next_page_token
    assert [
        each.handle.version for each in client.list_versions("m", page_token=token).versions
    ] == [1]
    with pytest.raises(fieldwright.InvalidArgumentError, match="page_token"):
        client.list_concepts(page_token="nonsense")


def test_lineage_names_the_inputs_and_the_mesh_that_was_used(client):
    upload(client, meshes.box(client, name="mesh"), np.ones(12), name="t")
    client.modify_mesh("mesh", translation=[1, 0, 0], name="mesh")
    client.combine_fields([{"field": "t"}, {"field": "t"}], name="twice", request_id="r")
    client.delete_concepts(["t", "mesh"])
    made = client.get_concept("twice").concept
    assert (made.operation, made.request_id) == ("CombineFields", "r")
    assert [(each.name, each.version) for each in made.inputs] == [("t", 1)]
    assert [(each.name, each.version) for each in made.meshes] == [("mesh", 2)]
    assert download(client, "twice").tolist() == [2] * 12


def test_a_retry_gets_the_first_answer_and_changes_nothing(client):
    mesh = meshes.box(client)
    upload(client, mesh, np.ones(12), name="du")
    client.copy_concept("du", name="u")
    first = accumulate(client, "u", "du", "step-1")
    accumulate(client, "u", "du", "step-2")
    client.delete_concepts("du")
    assert accumulate(client, "u", "du", "step-1") == first
    assert download(client, "u").tolist() == [3] * 12
    with pytest.raises(fieldwright.InvalidArgumentError, match="used for another request"):
        put(client, "other", 1, request_id="step-1")
    assert put(client, None, 1, request_id="x").name == put(client, None, 1, request_id="x").name


def test_a_retried_deletion_spares_the_names_successor(client):
    put(client, "a", 1)
    client.delete_concepts("a", request_id="gone")
    put(client, "a", 2)
    assert client.delete_concepts("a", request_id="gone").deleted[0].version == 1
    assert value(client, "a") == 2
    for _ in range(2):
        client.delete_workspace(force=True, request_id="all gone")


def test_a_retried_upload_is_compared_to_its_last_byte(client):
    nodes = np.arange(900_000.0).reshape(-1, 3)

    def send():
        return client.mesh_from_numpy(nodes, {"POI1": [[0]]}, name="m", request_id="up")

    assert send() == send()
    nodes[-1, -1] = 0
    with pytest.raises(fieldwright.InvalidArgumentError, match="used for another request"):
        send()
    assert versions(client, "m") == [1]


def test_sixteen_clients_lose_no_update_and_duplicates_count_once(client):
    upload(client, meshes.box(client), np.ones(12), name="du")
    client.copy_concept("du", name="u")
    ids = [f"step-{number // 2}" for number in range(64)]
    with ThreadPoolExecutor(16) as pool:
        answers = list(pool.map(lambda id: accumulate(client, "u", "du", id).version, ids))
    assert answers[::2] == answers[1::2]
    assert sorted(answers[::2]) == list(range(2, 34))
    assert download(client, "u").tolist() == [33] * 12


def test_a_copy_of_a_mesh_is_another_mesh_unless_it_is_told_not_to_be(client):
    mesh = meshes.box(client, name="mesh", title="part")
    field = upload(client, mesh, np.arange(12.0))
    other = client.using(workspace=fresh_name())
    copy = other.copy_concept(mesh, name="copy")
    assert (copy.mesh_id != mesh.mesh_id, copy.title) == (True, "part")
    assert other.copy_concept(mesh, same_mesh=True, name="same").mesh_id == mesh.mesh_id
    assert other.copy_concept(field, name="t").mesh_id == mesh.mesh_id
    client.delete_workspace(force=True)
    assert download(other, "t").tolist() == list(range(12))


def left_end(client, concept):
    return client.get(concept).mesh_to_numpy().coordinates[:, 0].min()


def shift(client, mesh="mesh", name="mesh"):
    return client.modify_mesh(mesh, translation=[1, 0, 0], name=name)


@pytest.mark.parametrize("fate", ["deleted", "replaced"])
def test_a_field_follows_its_mesh_whatever_becomes_of_the_name(client, fate):
    upload(client, meshes.box(client, name="mesh"), np.ones(12), name="t")
    for _ in range(5):
        shift(client)
    if fate == "deleted":
        client.delete_concepts("mesh")
    for _ in range(4):
        meshes.rectangle(client, name="mesh", replace=True)
    assert left_end(client, "t") == 5


def test_restoring_a_mesh_is_an_undo_for_its_fields(client):
    upload(client, meshes.box(client, name="mesh"), np.ones(12), name="t")
    shift(client)
    client.restore_version(ref("mesh", 1))
    assert left_end(client, "t") == 0


def test_two_versions_of_one_mesh_are_never_mixed_in_silence(client):
    upload(client, meshes.box(client, name="mesh"), np.ones(12), name="t")
    upload(client, shift(client, name="moved"), np.ones(12), name="u")
    assert (left_end(client, "t"), left_end(client, "u")) == (0, 1)
    with pytest.warns(fieldwright.FieldwrightWarning, match='groups of "moved" version 1'):
        client.combine_fields([{"field": "t"}, {"field": "u"}], name="sum")
    assert left_end(client, "sum") == 1


@pytest.mark.parametrize("client", ["durable"], indirect=True)
@pytest.mark.parametrize("order", [("mesh", "t"), ("t", "mesh")])
def test_a_saved_field_follows_the_mesh_that_was_saved_with_it(client, order):
    scratch = client.scratch()
    upload(scratch, meshes.box(scratch, name="mesh"), np.ones(12), name="t")
    shift(scratch)
    for name in order:
        client.copy_concept(scratch.get(name), same_mesh=name == "mesh", name=name)
    shift(client)
    assert left_end(client, "t") == 2


def test_a_watcher_sees_what_exists_and_then_every_change(client):
    put(client, "old", 1)
    events = client.watch(existing=True)
    assert next(events).published.name == "old"
    assert next(events).HasField("started")
    put(client, "new", 1)
    put(client, "new", 2, replace=True)
    client.delete_concepts("old")
    client.delete_workspace(force=True)
    seen = []
    while len(seen) < 4:
        event = next(events)
        if (kind := event.WhichOneof("event")) != "progress":
            seen.append((kind, getattr(event, kind).name, getattr(event, kind).version))
    assert seen == [
        ("published", "new", 1),
        ("published", "new", 2),
        ("deleted", "old", 1),
        ("deleted", "new", 2),
    ]


def test_a_watcher_sees_an_operation_until_it_ends(client):
    events = client.watch(progress_only=True)
    assert next(events).HasField("started")
    chunks = queue.Queue()
    options = {"size": 4, "output_name": "slow", "request_id": "r"}
    sender = threading.Thread(
        target=lambda: client.upload_file("f", rest=iter(chunks.get, None), **options)
    )
    sender.start()
    running = next(events).progress
    chunks.put({"data": b"data"})
    chunks.put(None)
    sender.join()
    assert (running.operation, running.output, running.request_id) == ("UploadFile", "slow", "r")
    last = next(event.progress for event in events if event.progress.finished)
    assert (running.finished, last.operation_id) == (False, running.operation_id)
