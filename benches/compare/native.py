"""The figures of `cargo bench`, beside their targets."""

import json
import os
import subprocess
import tempfile
from typing import Any

from .figures import Figure, duration
from .server import THREADS

MOST_COPIES = {"evaluate": 10.0, "transient": None, "nodes": 3.0, "Gauss": 3.0}


def cargo_bench(part: str, side: int) -> Any:
    with tempfile.NamedTemporaryFile("r") as figures:
        settings = {"FIELDWRIGHT_BENCH_SIDE": str(side), "FIELDWRIGHT_BENCH_JSON": figures.name}
        command = ["cargo", "bench", "--quiet", "--bench=kernels", "--", part]
        subprocess.run(command, check=True, env=os.environ | settings, stdout=subprocess.DEVNULL)
        return json.load(figures)[part]


def kernels(side: int) -> list[Figure]:
    rows = {(row["name"], row["threads"]): row for row in cargo_bench("kernels", side)}
    figures = []
    for (name, threads), row in sorted(rows.items(), key=lambda item: -item[0][1]):
        seconds, copy = row["seconds"], row["copy_seconds"]
        most = MOST_COPIES.get(name.split()[0], 1.5) if threads == THREADS else None
        work = f"{name}, {threads} thread{'s' * (threads > 1)}"
        figures.append(
            Figure(work, duration(seconds), f"copy {duration(copy)}", seconds / copy, None, most)
        )
    for name in ("evaluate", "transient"):
        one, many = (rows[name, threads]["seconds"] for threads in (1, THREADS))
        work = f"{name}, gain of {THREADS} threads"
        figures.append(Figure(work, duration(many), f"1 thread {duration(one)}", one / many, 1.8))
    return figures


def calls(side: int) -> list[Figure]:
    found = cargo_bench("calls", side)

    def figure(work: str, ours: str, name: str, yardstick: str, most: float) -> Figure:
        mine, other = found[f"{ours}_seconds"], found[f"{yardstick}_seconds"]
        return Figure(work, duration(mine), f"{name} {duration(other)}", mine / other, None, most)

    return [
        figure("a small operation, median", "small_operation", "health check", "health_check", 2),
        figure("Get and List beside large work, p99", "busy_p99", "idle", "idle_p99", 20),
    ]
