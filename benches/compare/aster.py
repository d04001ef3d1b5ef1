"""The same command file in code_aster and here."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

from .figures import Figure, speed_up, with_mean
from .server import aster_program

ENGINE = f"{sys.executable} -m fieldwright.aster"


def run(side: int) -> list[Figure]:
    harness = Path(__file__).parent.parent / "aster" / "run.py"
    with tempfile.NamedTemporaryFile("r") as figures:
        command = [sys.executable, str(harness), f"--json={figures.name}"]
        command += [f"--size={min(side, 48)}", ENGINE, aster_program("run_aster")]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        ours, theirs = json.load(figures)
    rows = [speed_up(name, ours[name]["seconds"], "", theirs[name]["seconds"], 10) for name in ours]
    return with_mean(rows, 100)
