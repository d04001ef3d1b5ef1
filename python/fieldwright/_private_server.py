"""A server that belongs to this process."""

from __future__ import annotations

import contextlib
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import weakref
from collections.abc import Sequence

from .errors import UnavailableError

# The path of a Unix socket holds about 100 bytes.
LONGEST_FOLDER = 70
# A server clears the folders of this name that no process holds.
FOLDER_PREFIX = "fieldwright-tmp-"
# How long a server gets to clear up after itself.
LAST_SECONDS = 5.0
# Variables that are meant for a shared server. Those that set limits apply to a private one too.
SHARED_SETTING = re.compile(
    "FIELDWRIGHT_(DATA$|LISTEN|TOKEN|TLS_|METRICS_|ALLOW_ORIGIN|READ_FOLDER|WRITE_FOLDER)"
)


def find_binary() -> str:
    """FIELDWRIGHT_BINARY, or else the one installed with this package, or else one on PATH."""
    if chosen := os.environ.get("FIELDWRIGHT_BINARY"):
        return chosen
    # `pip install --target` puts scripts in a folder beside the package.
    beside = os.path.join(os.path.dirname(os.path.dirname(__file__)), "bin")
    user = sysconfig.get_path("scripts", sysconfig.get_preferred_scheme("user"))
    folders = [beside, sysconfig.get_path("scripts"), os.path.dirname(sys.executable), user]
    found = shutil.which("fieldwright", path=os.pathsep.join(folders + os.get_exec_path()))
    if found is None:
        raise UnavailableError("the program `fieldwright` was not found: set FIELDWRIGHT_BINARY")
    return found


class PrivateServer:
    """It listens on a socket in a folder that only this user can enter.

    It exits when its standard input closes, which the system does however this process ends.
    It then removes that folder and its temporary files.
    """

    def __init__(self, flags: Sequence[str]) -> None:
        binary = find_binary()
        short = len(os.fsencode(tempfile.gettempdir())) <= LONGEST_FOLDER
        self._folder = tempfile.mkdtemp(prefix=FOLDER_PREFIX, dir=None if short else "/tmp")
        self.address = f"unix:{self._folder}/socket"
        self._log = tempfile.TemporaryFile()
        environment = {k: v for k, v in os.environ.items() if not SHARED_SETTING.match(k)}
        environment["FIELDWRIGHT_LOG_LEVEL"] = "error"
        environment["FIELDWRIGHT_OWN_FOLDER"] = self._folder
        try:
            self._process = subprocess.Popen(
                [binary, "serve", "--listen", self.address, "--exit-with-stdin", *flags],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._log,
                env=environment,
                # Ctrl-C in a terminal then interrupts the call, and spares the concepts.
                start_new_session=True,
            )
        except OSError as cause:
            self._clean()
            raise UnavailableError(f"cannot start {binary}: {cause.strerror}") from None
        _running.add(self)

    def wait_until_ready(self) -> None:
        if not any(line.startswith(b"listening on") for line in self._process.stdout or ()):
            self._process.wait()
            self._log.seek(0)
            said = self._log.read().decode(errors="replace").strip()
            raise UnavailableError(f"the private server did not start: {said}")

    def stop(self) -> None:
        self._close_pipes()
        # Whatever it has answered for is already safe, so it may be killed if it lingers.
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._process.wait(LAST_SECONDS)
        self._process.kill()
        self._process.wait()
        self._clean()

    def _close_pipes(self) -> None:
        for pipe in filter(None, (self._process.stdin, self._process.stdout)):
            pipe.close()

    def _clean(self) -> None:
        self._log.close()
        shutil.rmtree(self._folder, ignore_errors=True)


_running: weakref.WeakSet[PrivateServer] = weakref.WeakSet()


def _let_go() -> None:
    """A forked child must not hold the pipe open for its parent."""
    for server in _running:
        server._close_pipes()


os.register_at_fork(after_in_child=_let_go)
