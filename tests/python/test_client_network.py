"""Retries, timeouts and credentials."""

import contextlib
import os
import select
import socket
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor, wait

import numpy as np
import pytest

import fieldwright
import meshes
from command_line import output


def turn_away(connection):
    """Speaks HTTP/2 until a call comes, and says with GOAWAY that none has been begun."""
    headers, settings, go_away, preface = 1, 4, 7, 24

    def frame(kind, body=b""):
        return len(body).to_bytes(3, "big") + bytes([kind]) + bytes(5) + body

    with connection, connection.makefile("rb") as incoming, contextlib.suppress(OSError):
        connection.sendall(frame(settings))
        incoming.read(preface)
        while head := incoming.read(9):
            incoming.read(int.from_bytes(head[:3], "big"))
            if head[3] == headers:
                connection.sendall(frame(go_away, bytes(8)))


class Relay:
    """Passes bytes on, but cuts the connection in place of the next answer that holds `lose`."""

    def __init__(self, address):
        host, _, port = address.rpartition(":")
        self._server, self.lose = (host, int(port)), None
        # Whether the next connection reaches its age just as its first call comes.
        self.aged = False
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.address = f"127.0.0.1:{self._listener.getsockname()[1]}"
        threading.Thread(target=self._accept, daemon=True).start()

    def _accept(self):
        with contextlib.suppress(OSError):
            while True:
                near = self._listener.accept()[0]
                if self.aged:
                    self.aged = False
                    threading.Thread(target=turn_away, args=(near,), daemon=True).start()
                    continue
                far = socket.create_connection(self._server)
                for ends in ((near, far, False), (far, near, True)):
                    threading.Thread(target=self._pass_on, args=ends, daemon=True).start()

    def _pass_on(self, source, sink, answers):
        with source, contextlib.suppress(OSError):
            while data := source.recv(1 << 16):
                if answers and self.lose and self.lose in data:
                    self.lose = None
                    break
                sink.sendall(data)
            sink.shutdown(socket.SHUT_RDWR)

    def close(self):
        self._listener.shutdown(socket.SHUT_RDWR)
        self._listener.close()


@pytest.fixture
def relay(server):
    with contextlib.closing(Relay(server.address)) as relay:
        yield relay


def test_a_call_whose_answer_is_lost_is_applied_once(client, relay):
    mesh = meshes.box(client)
    with fieldwright.connect(relay.address, workspace=client.workspace) as flaky:
        relay.lose = b"NOEU_FREE_R"
        flaky.from_numpy({"A": np.ones(12)}, mesh=mesh, name="total")
        assert relay.lose is None
        relay.lose = b"NOEU_FREE_R"
        doubled = flaky.combine_fields({"field": "total", "coefficient": 2}, name="total")
        assert relay.lose is None
        relay.lose = b"NOEU_FREE_R"
        assert (doubled.to_numpy().values == 2).all()
        assert relay.lose is None
    assert client.get("total").version == 2


def test_without_retries_a_lost_answer_names_the_server(client, relay):
    with fieldwright.connect(relay.address, workspace=client.workspace, retry_seconds=0) as flaky:
        relay.lose = b"HEXA8"
        with pytest.raises(fieldwright.UnavailableError, match=f"no answer from {relay.address}"):
            meshes.box(flaky)


def test_retries_end(start_server, tmp_path_factory):
    server = start_server("--listen", f"unix:{tmp_path_factory.mktemp('s')}/socket")
    client = server.connect(retry_seconds=0.2)
    assert client.concepts() == []
    server.kill()
    with pytest.raises(fieldwright.UnavailableError):
        client.concepts()


def test_settings_come_from_the_environment(start_server, monkeypatch, tmp_path):
    token = "a-token-of-thirty-two-characters"
    (tmp_path / "tokens").write_text(f"analyst {token} write:study\n")
    monkeypatch.setenv("FIELDWRIGHT_SERVER", start_server("--tokens", tmp_path / "tokens").address)
    monkeypatch.setenv("FIELDWRIGHT_WORKSPACE", "study")
    with fieldwright.connect() as client, pytest.raises(fieldwright.UnauthenticatedError):
        client.concepts()
    monkeypatch.setenv("FIELDWRIGHT_TOKEN", token)
    with fieldwright.connect() as client:
        assert meshes.box(client).to_numpy().coordinates.shape == (12, 3)
        assert token not in repr(client)
        with pytest.raises(fieldwright.PermissionDeniedError):
            client.using(workspace="other").concepts()


@pytest.mark.parametrize(
    ("address", "options", "message"),
    [
        ("fieldwright.invalid:1", {"token": "secret"}, "would travel in clear"),
        ("127.0.0.1:1", {"token": "secret\n"}, "not printable"),
        ("127.0.0.1:1", {"client_cert": "a.pem"}, "both client_cert and client_key"),
        ("127.0.0.1:1", {"ca_cert": "missing.pem"}, "cannot read missing.pem"),
        ("http://127.0.0.1:1", {"ca_cert": "missing.pem"}, "is not https"),
    ],
)
def test_unsafe_settings_are_refused_before_a_channel_opens(address, options, message):
    with pytest.raises(fieldwright.InvalidArgumentError, match=message) as raised:
        fieldwright.connect(address, **options)
    assert "secret" not in str(raised.value)


def test_threads_share_a_client(client):
    one = client.from_numpy({"A": np.ones(12)}, mesh=meshes.box(client))

    def work(k):
        return (k * one + one).save(f"sum {k}").to_numpy()["A"][0]

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(work, range(200))) == list(range(1, 201))


def test_closing_the_client_ends_a_stream_that_another_thread_waits_for(server):
    client = fieldwright.connect(server.address, workspace="waiting")
    events = client.watch()
    assert next(events).HasField("started")
    with ThreadPoolExecutor(1) as pool:
        waiting = pool.submit(next, events)
        assert not wait([waiting], timeout=0.2).done
        client.close()
        assert isinstance(waiting.exception(timeout=20), fieldwright.Error)


def test_ctrl_c_interrupts_a_stream_and_leaves_the_client_usable(server):
    script = f"""
import os, signal, threading, fieldwright
signal.signal(signal.SIGINT, signal.default_int_handler)
client = fieldwright.connect({server.address!r}, workspace="interrupted")
events = client.watch()
next(events)
threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    next(events)
except KeyboardInterrupt:
    print(list(next(client.read_list(client.create_list([1, 2]))).values))
"""
    assert subprocess.check_output([sys.executable, "-c", script], timeout=60) == b"[1.0, 2.0]\n"


@pytest.mark.parametrize(
    "spelling", ["{}", "http://{}", "dns:///{}", "ipv4:{}", "LocalHost:{port}"]
)
def test_a_loopback_call_never_goes_to_a_proxy(server, spelling):
    address = spelling.format(server.address, port=server.address.rpartition(":")[2])
    with socket.create_server(("127.0.0.1", 0)) as proxy:
        url = f"http://127.0.0.1:{proxy.getsockname()[1]}"
        variables = {name: it for name, it in os.environ.items() if "proxy" not in name.lower()}
        variables |= dict.fromkeys(["grpc_proxy", "https_proxy", "http_proxy"], url)
        client = f"fieldwright.connect({address!r}, token='secret', timeout=20, retry_seconds=0)"
        words = [sys.executable, "-c", f"import fieldwright; {client}.concepts()"]
        done = subprocess.run(words, env=variables)
        assert (select.select([proxy], [], [], 0)[0], done.returncode) == ([], 0)


@pytest.mark.parametrize("call", ["small", "large", "upload", "download", "command"])
def test_a_call_that_meets_an_aged_connection_is_sent_again(client, relay, call):
    mesh, values = meshes.box(client, name="mesh"), np.ones(200_000)
    relay.aged = True
    with fieldwright.connect(relay.address, workspace=client.workspace, retry_seconds=0) as aging:
        calls = {
            "small": lambda: aging.get("mesh"),
            "large": lambda: aging.create_list(values.cumsum(), name="large"),
            "upload": lambda: aging.from_numpy({"A": values[:12]}, mesh=mesh, name="field"),
            "download": lambda: list(aging.download_mesh("mesh")),
            "command": lambda: output("list", "--server", relay.address, "--json"),
        }
        assert calls[call]()
    assert not relay.aged


def test_an_upload_of_which_grpcio_drops_a_message_is_sent_again(client):
    connection, sent = client._session.connection, []
    whole = connection._stub

    def dropping(rpc, kind):
        def call(requests, *rest):
            sent.append(list(requests))
            return whole(rpc, kind)(iter(sent[-1] if sent[1:] else sent[0][:1]), *rest)

        return call if kind == "stream_unary" else whole(rpc, kind)

    mesh = meshes.box(client)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(connection, "_stub", dropping)
        field = client.from_numpy({"A": np.arange(12.0)}, mesh=mesh)
    assert len(sent) == 2
    np.testing.assert_array_equal(field.to_numpy()["A"], np.arange(12.0))


def test_calls_go_on_after_their_connection_has_reached_its_age():
    with fieldwright.local("--max-connection-age", "1s") as private:
        for _ in range(2):
            assert private.concepts() == private.using(timeout=60).concepts() == []
            time.sleep(1.2)
