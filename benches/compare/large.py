"""Files larger than memory, and the whole job from the start of a process."""

import compileall
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from operator import methodcaller
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import fieldwright

from . import part, server, work
from .figures import Figure, duration, size, speed_up

# Of a million cells. Like the file, it goes with the number of cells.
MEMORY, LEAST_MEMORY = 512 << 20, 64 << 20
ROUNDS = 3


class Run(NamedTuple):
    seconds: float
    # The sum of the peaks of its processes.
    memory: int
    answer: Any


def medcoupling(script: str, *words: object) -> list[str]:
    return [server.aster_program("python"), "-m", f"compare.jobs.{script}", *map(str, words)]


def launch(command: list[str]) -> Run:
    """Runs a script to its end. It prints its answer and its peak of memory, as JSON."""
    start = time.perf_counter()
    printed = subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout
    seconds = time.perf_counter() - start
    answer, memory = json.loads(printed)
    return Run(seconds, memory, answer)


def written(side: int, path: Path, kind: str) -> Path:
    """MEDCoupling writes it, so that it has none of the notes that spare us work on our own."""
    part.nozzle(side)
    subprocess.run(medcoupling("write", part.KEPT / f"nozzle-{side}.npz", path, kind), check=True)
    os.sync()
    return path


def timed(task: Callable[[Any], Any], *flags: str) -> tuple[float, float]:
    """The seconds on a new private server, and the checksum of the field that the task makes."""
    with fieldwright.local(*flags) as client:
        call = work.Call(lambda: task(client), lambda made: made.to_numpy().values)
        return call.run(), call.checksum()


def read_bytes(path: Path) -> float:
    """The seconds that it takes to pass all of a file through one small buffer."""
    buffer, start = bytearray(1 << 20), time.perf_counter()
    with path.open("rb", buffering=0) as file:
        while file.readinto(buffer):
            pass
    return time.perf_counter() - start


def uncache(path: Path) -> None:
    with path.open("rb") as file:
        os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)


def one_step(path: Path) -> Figure:
    ours, theirs = [], []
    for _ in range(ROUNDS):
        instant, seconds, checksum = launch(medcoupling("read", path, "last")).answer
        theirs.append(seconds)
        seconds, own = timed(methodcaller("import_field", path, step={"instant": instant}))
        ours.append(seconds)
        server.agree("one step", own, checksum)
    name = f"mesh and one step of a MED file of {size(path.stat().st_size)}"
    return speed_up(name, statistics.median(ours), "MEDCoupling", statistics.median(theirs), 2)


def envelope(side: int, path: Path) -> list[Figure]:
    memory = max(MEMORY * side**3 // 100**3, LEAST_MEMORY)
    _, by_peer, expected = launch(medcoupling("read", path, "all")).answer

    def ours() -> float:
        def task(client: Any) -> Any:
            return client.compute_envelope(client.import_result(path), extreme="maximum")

        seconds, checksum = timed(task, f"--memory={memory}")
        server.agree("envelope", checksum, expected)
        return seconds

    def from_disk(task: Callable[[], float]) -> float:
        uncache(path)
        return task()

    def row(where: str, own: float, yardstick: str, seconds: float) -> Figure:
        name = f"import and envelope of all its steps in {size(memory)}, {where}"
        return Figure(
            name, duration(own), f"{yardstick} {duration(seconds)}", own / seconds, None, 2
        )

    cached, plain = work.in_turns([ours, lambda: read_bytes(path)], ROUNDS, 1)
    runs = [lambda: from_disk(ours), lambda: from_disk(lambda: read_bytes(path))]
    cold, cold_plain = work.in_turns(runs, ROUNDS, 1)
    return [
        row("from disk", cold, "reading its bytes", cold_plain),
        row("from the system's cache", cached, "reading its bytes", plain),
        row("from the system's cache", cached, "reading its steps in MEDCoupling", by_peer),
    ]


def whole_job(side: int, path: Path) -> list[Figure]:
    # As pip does, and as the peer's modules are.
    compileall.compile_dir(Path(fieldwright.__file__).parent, quiet=1)
    theirs = launch(medcoupling("peak_medcoupling", path))
    memory = max(MEMORY * side**3 // 100**3, LEAST_MEMORY) * 5 // 4
    figures = []
    for flags, how in (([], "by default"), ([f"--memory={memory}"], f"in {size(memory)}")):
        command = [sys.executable, "-m", "compare.jobs.peak_fieldwright", str(path), *flags]
        ours = sorted(launch(command) for _ in range(ROUNDS))[ROUNDS // 2]
        np.testing.assert_allclose(ours.answer, theirs.answer, rtol=1e-9)
        name = f"whole job on {size(path.stat().st_size)}, {how}"
        figures.append(speed_up(name, ours.seconds, "MEDCoupling", theirs.seconds, 5))
        peer, share = f"MEDCoupling {size(theirs.memory)}", ours.memory / theirs.memory
        figures.append(Figure("its memory", size(ours.memory), peer, share, at_most=0.5))
    return figures


def run(side: int) -> list[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        path = written(side, Path(folder, "transient.med"), "transient")
        figures = [one_step(path), *envelope(side, path)]
        path.unlink()
        return figures + whole_job(side, written(side, Path(folder, "solved.med"), "solved"))
