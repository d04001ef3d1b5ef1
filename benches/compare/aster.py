"""The same command file in code_aster and here."""

import json
import os
import shlex
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from .figures import Figure, speed_up
from .server import aster_program

ENGINE = f"{sys.executable} -m fieldwright.aster"
FILES = Path(__file__).parent.parent / "aster"
# Cells along a side of the cube. The first gets the full table.
SIZES = (45, 40, 60)


def run(side: int) -> list[Figure]:
    tables = {size: _at(size) for size in dict.fromkeys(min(side, size) for size in SIZES)}
    figures = list(next(iter(tables.values())))
    for size, rows in sorted(tables.items()):
        least = min(rows, key=lambda row: row.ratio)
        mean = statistics.geometric_mean(row.ratio for row in rows)
        cells = f"{size**3:,} cells"
        figures.append(Figure(f"least, {cells}: {least.work}", "", "", least.ratio, 10))
        figures.append(Figure(f"geometric mean, {cells}", "", "", mean, 100))
    return figures


def in_both(commands: Path, inputs: list[Path], folder: Path) -> list[Any]:
    """What a command file writes to BENCH_OUT, here and in code_aster. Inputs start at unit 20."""
    lines = ["P time_limit 7200", "P memory_limit 14000", f"F comm {commands} D 1"]
    lines += [f"F libr {path} D {unit}" for unit, path in enumerate(inputs, 20)]
    study, out = folder / "study.export", folder / "figures.json"
    study.write_text("\n".join(lines) + "\n")
    found = []
    for engine in (shlex.split(ENGINE), [aster_program("run_aster")]):
        out.unlink(missing_ok=True)
        settings = os.environ | {"BENCH_OUT": str(out)}
        done = subprocess.run([*engine, study], cwd=folder, env=settings, capture_output=True)
        if done.returncode:
            said = (done.stdout + done.stderr)[-3000:].decode(errors="replace")
            raise SystemExit(f"{said}\n{engine[-1]} did not finish {commands.name}")
        found.append(json.loads(out.read_text()))
    return found


def _at(size: int) -> list[Figure]:
    with tempfile.NamedTemporaryFile("r") as figures:
        command = [sys.executable, str(FILES / "run.py"), f"--json={figures.name}"]
        command += [f"--size={size}", ENGINE, aster_program("run_aster")]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        ours, theirs = json.load(figures)
    return [speed_up(name, ours[name]["seconds"], "", theirs[name]["seconds"], 10) for name in ours]
