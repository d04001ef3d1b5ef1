"""Replicas that share nothing but a bucket."""

import http.server
import itertools
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import fieldwright
import meshes
from buckets import LOOPBACK, Line, s3_flags, seaweedfs
from stores import (
    accumulate,
    cloud,
    download,
    fresh_name,
    names,
    noise,
    put,
    upload,
    value,
    versions,
)
from waiting import eventually


@pytest.fixture(scope="module")
def bucket(tmp_path_factory):
    with seaweedfs(tmp_path_factory.mktemp("seaweedfs")) as running:
        yield running


@pytest.fixture
def line(bucket):
    line = Line(bucket.port)
    yield line
    line.close()


def test_any_replica_serves_any_handle(start_server, bucket):
    flags = s3_flags(bucket.port, fresh_name())
    one, two = (start_server(*flags).connect() for _ in range(2))
    events = two.watch()
    next(events)
    # More than one column's worth of a buffer.
    values = noise(0, 600_000)
    field = upload(one, cloud(one, len(values), name="mesh"), values, name="t")
    assert download(two, "t").tobytes() == values.tobytes()
    two.modify_mesh("mesh", translation=[1, 0, 0], name="mesh")
    assert field.mesh_to_numpy().coordinates[0, 0] == 1
    assert put(one, "a", 1, request_id="r") == put(two, "a", 1, request_id="r")
    one.delete_concepts("t")
    assert names(two) == ["a", "mesh"]
    published = (event.published.name for event in events if event.HasField("published"))
    assert list(itertools.islice(published, 4)) == ["mesh", "t", "mesh", "a"]


def test_a_write_whose_answer_is_lost_is_applied_once(start_server, line):
    client = start_server(*s3_flags(line.port, fresh_name())).connect(retry_seconds=0)
    put(client, "a", 1)
    line.answers_to_lose = 1
    assert put(client, "a", 2, replace=True).version == 2
    assert (line.answers_to_lose, versions(client, "a")) == (0, [2, 1])


def test_three_replicas_sum_exactly_through_a_kill_and_an_outage(start_server, line):
    flags = s3_flags(line.port, fresh_name())
    servers = [start_server(*flags) for _ in range(3)]
    clients = [server.connect(retry_seconds=0, timeout=60) for server in servers]
    mesh, count = meshes.box(clients[0], name="mesh"), 30
    upload(clients[0], mesh, np.zeros(12), name="sum")
    # Each increment has a bit of its own, so a lost one cannot make up for a doubled one.
    for number in range(count):
        upload(clients[number % 3], mesh, np.full(12, 2.0**number), name=f"d{number}")
    done, outages = [], []

    def add(number):
        for replica in itertools.count(number):
            try:
                handle = accumulate(clients[replica % 3], "sum", f"d{number}", f"add-{number}")
                return done.append(handle.version)
            except fieldwright.UnavailableError as error:
                outages.extend([replica % 3] * ("data location" in error.message))

    with ThreadPoolExecutor(6) as pool:
        adding = [pool.submit(add, number) for number in range(count)]
        try:
            eventually(lambda: len(done) >= 4)
            line.answers_to_lose = 3
            servers[0].kill()
            eventually(lambda: len(done) >= 8)
            line.cut = True
            for client in clients[1:]:
                with pytest.raises(fieldwright.UnavailableError):
                    client.get("sum")
            eventually(lambda: outages)
        finally:
            line.cut = False
        for each in adding:
            each.result()
    assert sorted(done) == list(range(2, count + 2))
    for client in (*clients[1:], start_server(*flags).connect()):
        assert download(client, "sum").tolist() == [2.0**count - 1] * 12


def test_a_replica_that_missed_a_sweep_catches_up(start_server, bucket, line):
    prefix, grace = fresh_name(), ("--grace", "4s")
    busy = start_server(*s3_flags(bucket.port, prefix), *grace).connect()
    away = start_server(*s3_flags(line.port, prefix), *grace).connect()
    values = noise(0, 5000)
    cloud(away, 5000, name="mesh")
    before = bucket.sizes(f"{prefix}/objects")
    upload(away, "mesh", values, name="t")
    garbage = bucket.sizes(f"{prefix}/objects").keys() - before.keys()
    away.scratch("screen").copy_concept(away.get("t"), name="t")
    put(away, "a", 1)
    line.cut = True
    put(busy, "a", 2, replace=True)
    busy.delete_concepts("t")
    assert garbage
    eventually(lambda: not bucket.sizes(f"{prefix}/objects").keys() & garbage)
    line.cut = False
    assert value(away, "a") == 2
    assert put(away, "a", 3, replace=True).version == 3
    # It remembers these values as stored, but they were swept.
    away.copy_concept({"workspace": "screen", "name": "t"}, name="saved")
    assert download(busy, "saved").tobytes() == values.tobytes()


def test_a_bucket_that_ignores_conditions_is_refused(start_server):
    stored = {}

    class Careless(http.server.BaseHTTPRequestHandler):
        def do_PUT(self):
            stored[self.path] = self.rfile.read(int(self.headers["Content-Length"]))
            self.answer(200, b"")

        def do_GET(self):
            self.answer(200 if self.path in stored else 404, stored.get(self.path, b""))

        def answer(self, status, body):
            self.send_response(status)
            self.send_header("ETag", '"1"')
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body)

    with http.server.HTTPServer((LOOPBACK, 0), Careless) as bucket:
        threading.Thread(target=bucket.serve_forever, daemon=True).start()
        try:
            with pytest.raises(RuntimeError, match="does not honour conditional writes"):
                start_server(*s3_flags(bucket.server_port, "x"))
        finally:
            bucket.shutdown()


def test_a_wrong_secret_stops_the_start_and_is_not_shown(start_server, bucket):
    flags = [*s3_flags(bucket.port, fresh_name())[:-1], "not-the-secret"]
    with pytest.raises(RuntimeError, match="403") as refusal:
        start_server(*flags)
    assert "not-the-secret" not in str(refusal.value)
