"""Workspaces: their settings, leases and rights, and what expires in them."""

import pytest

import fieldwright
import meshes
from fieldwright import messages
from stores import fresh_name, names, put, upload, value
from waiting import eventually


def listed(client):
    return [each.name for each in client.list_workspaces(page_size=1000).workspaces]


def test_a_workspace_comes_with_its_first_concept(client):
    assert names(client) == []
    with pytest.raises(fieldwright.NotFoundError):
        client.get_workspace()
    put(client, "a", 1)
    found = client.get_workspace().workspace
    assert (found.durability, found.versions_kept) == (messages.DURABILITY_SCRATCH, 10)
    with pytest.raises(fieldwright.AlreadyExistsError):
        client.create_workspace()
    assert client.create_workspace(allow_existing=True, versions_kept=2).workspace == found
    with pytest.raises(fieldwright.FailedPreconditionError, match="Set force"):
        client.delete_workspace()
    client.delete_workspace(force=True)
    assert client.workspace not in listed(client)


def test_settings_that_cannot_be_met_are_refused(client, start_server, tmp_path):
    with pytest.raises(fieldwright.FailedPreconditionError, match="needs --data"):
        client.create_workspace(durability="durable")
    for lease in (-1, 1e300, float("nan")):
        with pytest.raises(fieldwright.InvalidArgumentError, match="lease_seconds"):
            client.create_workspace(lease_seconds=lease)
    client.create_workspace()
    with pytest.raises(fieldwright.InvalidArgumentError, match="at least 1"):
        client.update_workspace(versions_kept=0)
    durable = start_server("--data", tmp_path).connect()
    with pytest.raises(fieldwright.InvalidArgumentError, match="cannot have a lease"):
        durable.create_workspace(durability="durable", lease_seconds=5)


def test_workspaces_of_both_kinds_are_listed_in_pages(start_server, tmp_path):
    client = start_server("--data", tmp_path).connect()
    for name, durability in zip("abcd", ["durable", "scratch"] * 2, strict=True):
        client.create_workspace(workspace=name, durability=durability)
    client.delete_workspace(workspace="a")
    first = client.list_workspaces(page_size=2)
    rest = client.list_workspaces(page_token=first.next_page_token)
    assert [each.name for each in (*first.workspaces, *rest.workspaces)] == ["b", "c", "d"]


def test_a_lease_runs_out_unless_the_workspace_is_watched(start_server, tmp_path):
    client = start_server("--data", tmp_path).connect()
    watched, idle = client.using(workspace="watched"), client.using(workspace="idle")
    events = watched.watch()
    next(events)
    for each in (watched, idle):
        each.create_workspace(lease_seconds=600)
        put(each, "a", 1)
        each.update_workspace(lease_seconds=0.3)
    eventually(lambda: listed(client) == ["watched"])
    with pytest.raises(fieldwright.NotFoundError, match="lease ran out"):
        idle.get("a")
    assert value(watched, "a") == 1
    # A client that comes back gets its lease again, and writes nothing to disk.
    put(idle, "b", 1)
    assert not (tmp_path / "objects").exists()
    events.close()
    eventually(lambda: listed(client) == [])


def test_request_ids_expire_by_count(start_server):
    client = start_server("--request-ids-kept", 2).connect()
    answers = [put(client, "a", 1, replace=True, request_id=id).version for id in "xyzyx"]
    assert answers == [1, 2, 3, 2, 4]


def test_request_ids_expire_by_age(start_server):
    client = start_server("--request-id-age", "200ms").connect()
    eventually(lambda: put(client, "a", 1, replace=True, request_id="x").version == 2)


def test_temporaries_do_not_push_out_other_request_ids(start_server):
    client = start_server("--request-ids-kept", 10).connect()
    put(client, "a", 1, replace=True, request_id="x")
    for _ in range(20):
        put(client, "temporary", 1)
        client.delete_concepts("temporary")
    assert put(client, "a", 1, replace=True, request_id="x").version == 1


def test_numbers_go_on_after_a_tombstone_has_expired(client):
    put(client, "a", 1)
    put(client, "a", 2, replace=True)
    client.delete_concepts("a")
    others = [put(client, f"n{number}", 1).name for number in range(1100)]
    client.delete_concepts(others)
    assert put(client, "a", 3).version > 2


def test_a_caller_sees_nothing_of_other_workspaces(start_server, tmp_path):
    tokens = {"ours": "o" * 32, "theirs": "t" * 32}
    lines = f"all {tokens['theirs']} write:*\nteam {tokens['ours']} write:ours read:library\n"
    (tmp_path / "tokens").write_text(lines)
    server = start_server("--tokens", tmp_path / "tokens")
    ours, theirs = (server.connect(workspace=name, token=tokens[name]) for name in tokens)
    secret = upload(theirs, meshes.box(theirs, name="mesh"), [1.0] * 12, name="t")
    shared = theirs.copy_concept(secret, workspace="library", name="t")
    theirs.modify_mesh("mesh", translation=[1, 0, 0], name="mesh")
    assert listed(ours) == ["library"]
    assert ours.get(shared).mesh_to_numpy().coordinates.min(axis=0)[0] == 0
    refused = [
        lambda: ours.get(secret),
        lambda: ours.copy_concept(secret),
        lambda: ours.delete_concepts(shared),
        lambda: ours.pin_version(shared),
        lambda: ours.restore_version(shared),
        lambda: next(ours.watch(workspace="theirs")),
        lambda: ours.get_workspace(workspace=fresh_name()),
    ]
    for call in refused:
        with pytest.raises(fieldwright.PermissionDeniedError):
            call()
