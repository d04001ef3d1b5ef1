"""Someone who types a page's blocks in turn, in a fresh folder."""

import contextlib
import json
import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

from servers import BINARY, ROOT, Server

from .blocks import Block

USUAL_ADDRESS = "127.0.0.1:50051"
# A block with one of these would reach past its folder and the test's server.
REACHES_OUT = re.compile(
    r"0\.0\.0\.0|s3://|--(server|s3-endpoint)[ =]http|--data /|--listen"
    r"|pip install|(^|&& )(cargo|docker|kubectl|npm|maturin|tests/run|benches/run)\b|\bpytest ",
    re.M,
)
OWN_SERVER = re.compile(r"fieldwright( run|-aster)")
SHARED_SERVER = re.compile(r"fieldwright (import|list|show|export|delete)|SERVER")
# `serve` starts with the flags given, and ends at once.
SHELL_START = """set -e -o pipefail
fieldwright() {
    if [ "$1" = serve ]; then command fieldwright "$@" --exit-with-stdin </dev/null
    else command fieldwright "$@"; fi
}
"""


def environment_of(python, programs):
    """With no `python`, this checkout's package and build. Else only what that one has."""
    variables = os.environ | {"COLUMNS": "100", "MPLBACKEND": "Agg", "PYVISTA_OFF_SCREEN": "true"}
    variables = {key: text for key, text in variables.items() if not key.startswith("FIELDWRIGHT_")}
    variables["FIELDWRIGHT_LISTEN"] = "127.0.0.1:0"
    folders = [Path(python or sys.executable).parent, variables["PATH"]]
    if python:
        variables.pop("PYTHONPATH", None)
    else:
        variables |= {"PYTHONPATH": str(ROOT / "python"), "FIELDWRIGHT_BINARY": BINARY}
        (programs / "fieldwright").symlink_to(BINARY)
        aster = programs / "fieldwright-aster"
        aster.write_text(f'#!/bin/sh\nexec "{sys.executable}" -m fieldwright.aster "$@"\n')
        aster.chmod(0o755)
        folders.insert(0, programs)
    return variables | {"PATH": os.pathsep.join(map(str, folders))}


class Reader(contextlib.ExitStack):
    def __init__(self, page, blocks, folder, python=None):
        super().__init__()
        self.page = page
        self.blocks = blocks
        self.folder = folder
        self.python = python and os.path.abspath(python)
        self.interpreter = None

    def __enter__(self):
        code = "".join(block.code for block in self.blocks)
        for part in set(re.findall(r"examples/\w+|tests/files", code)):
            unwanted = shutil.ignore_patterns("out", "node_modules")
            shutil.copytree(ROOT / part, self.folder / part, ignore=unwanted)
        programs = Path(self.enter_context(tempfile.TemporaryDirectory()))
        self.variables = environment_of(self.python, programs)
        server = Server()
        self.callback(server.stop)
        self.address = server.address
        self.variables |= {"FIELDWRIGHT_SERVER": self.address, "SERVER": self.address}
        return self

    def run(self, block: Block):
        """Gives what the block printed, or None if it is nothing that runs by itself."""
        place = f"{self.page}:{block.line}"
        code = block.code.replace(USUAL_ADDRESS, self.address)
        if block.file_name or block.is_input:
            code = self.save(block)
            if code is None:
                return None
        elif block.language == "json":
            json.loads(code)
            return None
        elif block.language == "text":
            return None
        else:
            runs = block.language in ("python", "sh", "console") and not REACHES_OUT.search(code)
            assert runs, f"{place}: this block cannot run here. List it in test_docs.py"

        if block.language == "python" and not block.file_name:
            failed, printed = self.in_python("\n" * block.line + code)
        else:
            failed, printed = self.in_shell(code)
            # A page may show a command that fails, with all that it says.
            failed = failed and not (block.shown and shows_failure(block))
        assert not failed, f"{place} failed:\n{printed}"
        return printed.replace(self.address, USUAL_ADDRESS).replace(f"{self.folder}/", "")

    def save(self, block):
        """Writes the block's file, and gives the command that runs it unless the page has one."""
        name = block.file_name or "pipeline.yaml"
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / name).write_text(block.code)
        later = (other for other in self.blocks if other.line > block.line)
        if block.file_name and any(name in other.code for other in later):
            return None
        programs = {".yaml": "fieldwright run", ".comm": "fieldwright-aster", ".py": "python"}
        if block.is_input or name.endswith(".py"):
            return f"{programs[Path(name).suffix]} {shlex.quote(name)}"
        raise AssertionError(f"{self.page}:{block.line}: no later block uses {name}")

    def start(self, command, variables, **streams):
        process = subprocess.Popen(
            command, cwd=self.folder, env=variables, text=True, start_new_session=True, **streams
        )
        self.callback(end_group, process)
        return process

    def in_python(self, code):
        if self.interpreter is None:
            command = [self.python or sys.executable, Path(__file__).with_name("interpreter.py")]
            pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
            self.interpreter = self.start(command, self.variables, **pipes)
            self.callback(self.interpreter.communicate, timeout=30)
        print(json.dumps([self.page, code]), file=self.interpreter.stdin, flush=True)
        return json.loads(self.interpreter.stdout.readline() or '[true, "Python ended"]')

    def in_shell(self, code):
        variables = dict(self.variables)
        if OWN_SERVER.search(code) and not SHARED_SERVER.search(code):
            del variables["FIELDWRIGHT_SERVER"]
        with tempfile.TemporaryFile("w+") as log:
            streams = {"stdin": subprocess.DEVNULL, "stdout": log, "stderr": log}
            script = f"{SHELL_START}{code}\nwait"
            status = self.start(["bash", "-c", script], variables, **streams).wait()
            log.seek(0)
            return status != 0, log.read()


def shows_failure(block):
    return re.search(r"(?i)error|fail|damaged|differ|mistake", block.shown.text)


def end_group(process):
    """Ends a process that `start` made, with those that it left behind."""
    with contextlib.suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGKILL)
    process.wait()
