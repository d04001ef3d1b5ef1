#!/usr/bin/env python3
"""Time operations.comm on one or two engines, side by side, and check that they agree.

    run.py [--size N] [--json FILE] ENGINE [PEER]

An engine is a command that takes a code_aster `.export` file, such as `fieldwright-aster` or
`run_aster`. The mesh is a distorted cube of N x N x N HEXA8 cells with shuffled node numbers.
"""

import argparse
import json
import math
import os
import random
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent


def write_cube(path: Path, n: int) -> None:
    side = n + 1
    number = list(range(1, side**3 + 1))
    for start in range(0, len(number), 4096):  # local disorder, as a mesher leaves it
        block = number[start : start + 4096]
        random.Random(start).shuffle(block)
        number[start : start + 4096] = block
    grid = [(i, j, k) for k in range(side) for j in range(side) for i in range(side)]

    def node(i: int, j: int, k: int) -> str:
        return f"N{number[i + side * (j + side * k)]}"

    square = ((0, 0), (1, 0), (1, 1), (0, 1))
    with open(path, "w") as out:
        out.write("COOR_3D\n")
        for name, (i, j, k) in sorted(zip(number, grid, strict=True)):
            x, y, z = i / n, j / n, k / n
            moved = (x + 0.05 * math.sin(3 * y), y + 0.05 * x * z, z + 0.05 * x * x)
            out.write(f"N{name} " + " ".join(f"{value:.12f}" for value in moved) + "\n")
        out.write("FINSF\nHEXA8\n")
        for m, (i, j, k) in enumerate((p for p in grid if max(p) < n), 1):
            low, high = (" ".join(node(i + a, j + b, k + c) for a, b in square) for c in (0, 1))
            out.write(f"M{m} {low}\n {high}\n")
        out.write("FINSF\nQUAD4\n")
        for m in range(n * n):
            out.write(
                f"M{n**3 + m + 1} "
                + " ".join(node(m % n + a, m // n + b, n) for a, b in square)
                + "\n"
            )
        groups = {"BODY": range(n**3), "SOME": range(0, n**3, 3), "TOP": range(n**3, n**3 + n * n)}
        for group, members in groups.items():
            out.write(f"FINSF\nGROUP_MA\n{group}\n" + "".join(f"M{m + 1}\n" for m in members))
        out.write("FINSF\nFIN\n")


def measure(engine: str, work: Path) -> Any:
    out = work / "figures.json"
    out.unlink(missing_ok=True)
    start = time.perf_counter()
    done = subprocess.run(
        [*shlex.split(engine), str(work / "bench.export")],
        cwd=work,
        env=dict(os.environ, BENCH_OUT=str(out)),
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
    )
    if done.returncode or not out.exists():
        sys.exit(f"{done.stdout[-3000:]}\n{engine} did not finish the benchmark")
    print(f"{engine}: whole run {time.perf_counter() - start:.1f} s")
    return json.loads(out.read_text())


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("engines", nargs="+")
    parser.add_argument("--size", type=int, default=48)
    parser.add_argument("--json", type=Path)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        write_cube(work / "large.mail", options.size)
        write_cube(work / "small.mail", 4)
        (work / "bench.export").write_text(
            f"P time_limit 3600\nP memory_limit 12000\nF comm {HERE}/operations.comm D 1\n"
            f"F mail {work}/large.mail D 20\nF libr {work}/small.mail D 21\n"
        )
        runs = [measure(engine, work) for engine in options.engines[:2]]
    if options.json:
        options.json.write_text(json.dumps(runs, indent=1))
    ratios, wrong = {}, []
    for name, ours in runs[0].items():
        row = f"{name:28}{ours['seconds'] * 1e3:12.2f} ms"
        if len(runs) == 2:
            peer = runs[1][name]
            ratios[name] = peer["seconds"] / ours["seconds"]
            row += f"{peer['seconds'] * 1e3:12.2f} ms{ratios[name]:10.1f}x"
            if not math.isclose(ours["checksum"], peer["checksum"], rel_tol=1e-9):
                wrong.append(name)
        print(row)
    if wrong:
        sys.exit(f"the engines disagree on: {', '.join(wrong)}")
    if ratios:
        worst = min(ratios, key=ratios.__getitem__)
        print(
            f"speed-up: geometric mean {statistics.geometric_mean(ratios.values()):.1f}x, "
            f"least {ratios[worst]:.1f}x ({worst})"
        )


if __name__ == "__main__":
    main()
