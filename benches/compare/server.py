"""A fresh server on loopback, and what the system says of its process."""

import contextlib
import math
import os
import subprocess
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import fieldwright

from . import work

THREADS = len(os.sched_getaffinity(0))


class Server:
    def __init__(self, client: Any, pid: int) -> None:
        self.client = client
        self.files = Path(f"/proc/{pid}")

    def _status(self, key: str) -> int:
        lines = (self.files / "status").read_text().splitlines()
        return 1024 * int(next(line for line in lines if line.startswith(key)).split()[1])

    def resident(self) -> int:
        return self._status("VmRSS")

    def peak(self, task: Callable[[], Any]) -> tuple[int, Any]:
        """The most that was resident during the work, and its answer."""
        (self.files / "clear_refs").write_text("5")
        answer = task()
        return self._status("VmHWM"), answer

    def cpu_seconds(self) -> float:
        # Linux's number for a process's processor clock, which counts nanoseconds and not ticks.
        return time.clock_gettime(~int(self.files.name) << 3 | 2)

    def settle(self) -> int:
        """Waits until freed buffers have gone back to the system, and gives what is resident."""
        time.sleep(POOL_SECONDS)
        return self.resident()


# Freed buffers wait for reuse a little less than this.
POOL_SECONDS = 11


@contextlib.contextmanager
def start() -> Iterator[Server]:
    command = [os.environ["FIELDWRIGHT_BINARY"], "serve", "--listen=127.0.0.1:0"]
    command += ["--exit-with-stdin", "--log-level=error"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        assert process.stdout
        with fieldwright.connect(process.stdout.readline().split()[-1].decode()) as client:
            yield Server(client, process.pid)


def private() -> Any:
    """The client of a private server, which reads and writes files where they lie."""
    client = fieldwright.local()
    client.on_warning = lambda warning: None
    return client


def making(make: Callable[[], Any]) -> work.Call:
    """A call that makes a field or a result, which is deleted before the next run."""
    return work.Call(make, lambda made: made.to_numpy().values, lambda made: made.delete())


def agree(what: str, ours: float, theirs: float, tolerance: float = 1e-9) -> None:
    if not math.isclose(ours, theirs, rel_tol=tolerance):
        raise SystemExit(f"{what}: our checksum is {ours}, and the peer's {theirs}")


def solid(client: Any, mesh: Any) -> Any:
    return client.create_model(mesh, assignments={"phenomenon": "mechanics", "modelisation": "3D"})


def aster_program(name: str) -> str:
    return str(Path(os.environ["FIELDWRIGHT_ASTER"], "bin", name))
