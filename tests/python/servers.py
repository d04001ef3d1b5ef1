"""Real servers for tests, on loopback."""

import os
import subprocess
import tempfile
from pathlib import Path

import fieldwright

ROOT = Path(__file__).resolve().parents[2]
BINARY = os.path.abspath(os.environ.get("FIELDWRIGHT_BINARY") or ROOT / "target/debug/fieldwright")


class Server:
    """`fieldwright serve` with more flags, on a free port unless they hold `--listen`."""

    def __init__(self, *flags, env=None):
        flags = [str(flag) for flag in flags]
        if "--listen" not in flags:
            flags += ["--listen", "127.0.0.1:0"]
        self._clients = []
        self._log = tempfile.NamedTemporaryFile("a")
        self.process = subprocess.Popen(
            [BINARY, "serve", "--exit-with-stdin", *flags],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
            env=os.environ | (env or {}),
            text=True,
        )
        ready = next((line for line in self.process.stdout if line.startswith("listening on ")), "")
        if not ready:
            self.process.wait()
            raise RuntimeError(f"the server did not start: {self.log()}")
        self.address = ready.removeprefix("listening on ").strip()

    def connect(self, **options):
        """Takes the keywords of `fieldwright.connect`."""
        self._clients.append(fieldwright.connect(self.address, **options))
        return self._clients[-1]

    def log(self):
        """What it has written to its standard error so far."""
        return Path(self._log.name).read_text()

    def kill(self):
        """As `kill -9` does."""
        self.process.kill()
        self.process.wait()

    def stop(self):
        self.kill()
        for client in self._clients:
            client.close()
        for file in (self.process.stdin, self.process.stdout, self._log):
            file.close()
