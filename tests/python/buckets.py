"""A real S3 bucket for tests: SeaweedFS on loopback, and a line to it that can be cut."""

import contextlib
import json
import socket
import subprocess
import threading
import urllib.error
import urllib.request

import outside
from waiting import eventually

KEY, SECRET, BUCKET = "test-key", "test-secret", "studies"
LOOPBACK = "127.0.0.1"
DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def free_ports(count):
    with contextlib.ExitStack() as held:
        sockets = [held.enter_context(socket.create_server((LOOPBACK, 0))) for _ in range(count)]
        return [each.getsockname()[1] for each in sockets]


def s3_flags(port, prefix):
    """The flags of `serve` for a store under `prefix`, behind this port."""
    keys = ["--s3-access-key-id", KEY, "--s3-secret-access-key", SECRET]
    endpoint = f"http://{LOOPBACK}:{port}"
    return ["--data", f"s3://{BUCKET}/{prefix}", "--s3-endpoint", endpoint, *keys]


class Bucket:
    def __init__(self, port, filer):
        self.port, self._filer = port, filer

    def sizes(self, folder):
        """The size of each file under a folder, at any depth."""
        headers = {"Accept": "application/json"}
        request = urllib.request.Request(f"{self._filer}/{folder}/?limit=10000", headers=headers)
        try:
            with DIRECT.open(request) as listing:
                entries = json.load(listing)["Entries"] or []
        except urllib.error.HTTPError:
            return {}
        sizes = {}
        for entry in entries:
            path = f"{folder}/{entry['FullPath'].rpartition('/')[2]}"
            is_folder = entry["Mode"] >> 31
            sizes |= self.sizes(path) if is_folder else {path: entry["FileSize"]}
        return sizes


@contextlib.contextmanager
def seaweedfs(folder):
    """Runs SeaweedFS with its data in `folder`, and gives it once it takes data."""
    user = {"name": "test", "credentials": [{"accessKey": KEY, "secretKey": SECRET}]}
    config = folder / "s3.json"
    config.write_text(json.dumps({"identities": [user | {"actions": ["Admin", "Read", "Write"]}]}))
    parts = ("master", "volume", "filer", "s3")
    names = [f"{part}.port{kind}" for part in parts for kind in ("", ".grpc")]
    ports = dict(zip(names, free_ports(len(names)), strict=True))
    command = [
        outside.program("weed"),
        "server",
        f"-ip={LOOPBACK}",
        f"-ip.bind={LOOPBACK}",
        "-master.telemetry=false",
        "-master.peers=none",
        "-master.volumeSizeLimitMB=256",
        "-volume.max=32",
        "-volume.minFreeSpace=0",
        f"-dir={folder}",
        "-s3",
        f"-s3.config={config}",
        "-s3.port.iceberg=0",
        *(f"-{name}={port}" for name, port in ports.items()),
    ]
    filer = f"http://{LOOPBACK}:{ports['filer.port']}/buckets/{BUCKET}"

    def takes_data():
        assert process.poll() is None, (folder / "log").read_text()[-2000:]
        first = urllib.request.Request(f"{filer}/first", bytes(4096), method="PUT")
        with contextlib.suppress(OSError):
            DIRECT.open(first, timeout=20).close()
            socket.create_connection((LOOPBACK, ports["s3.port"])).close()
            return True

    with (folder / "log").open("w") as log:
        process = subprocess.Popen(command, stdout=log, stderr=log, cwd=folder)
    try:
        eventually(takes_data, seconds=120)
        yield Bucket(ports["s3.port"], filer)
    finally:
        process.kill()
        process.wait()


class Line:
    """Forwards connections to a port, and can fail as a network does."""

    def __init__(self, port):
        self.cut = False
        # How many more times a record is written but the answer is lost.
        self.answers_to_lose = 0
        self._target = port
        self._listener = socket.create_server((LOOPBACK, 0))
        self.port = self._listener.getsockname()[1]
        threading.Thread(target=self._accept, daemon=True).start()

    def close(self):
        self.cut = True
        with contextlib.suppress(OSError):
            self._listener.shutdown(socket.SHUT_RDWR)
        self._listener.close()

    def _accept(self):
        with contextlib.suppress(OSError):
            while True:
                near, _ = self._listener.accept()
                threading.Thread(target=self._serve, args=(near,), daemon=True).start()

    def _serve(self, near):
        doomed = threading.Event()

        def request(data):
            if self.answers_to_lose > 0 and data.startswith(b"PUT ") and b".record " in data:
                self.answers_to_lose -= 1
                doomed.set()
            return True

        with near, socket.create_connection((LOOPBACK, self._target)) as far:
            back = threading.Thread(
                target=self._pump, args=(far, near, lambda _: not doomed.is_set()), daemon=True
            )
            back.start()
            self._pump(near, far, request)
            back.join()

    def _pump(self, source, sink, passes):
        with contextlib.suppress(OSError):
            sink.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            while (data := source.recv(1 << 16)) and not self.cut and passes(data):
                sink.sendall(data)
        for end in (source, sink):
            with contextlib.suppress(OSError):
                end.shutdown(socket.SHUT_RDWR)
