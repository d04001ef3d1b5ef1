"""What the views of one client share, and what ends when it closes."""

from __future__ import annotations

import atexit
import contextlib
import os
import threading
import weakref
from typing import TYPE_CHECKING, Any, Protocol

from . import messages
from ._release import Releaser
from ._rpc import method
from .errors import Error

if TYPE_CHECKING:
    from ._connection import Connection
    from ._private_server import PrivateServer

# Housekeeping must not hold up a program whose server has gone.
PATIENCE_SECONDS = 5.0


class PendingSum(Protocol):
    """A sum of fields that has not been sent yet."""

    def evaluate(self) -> object: ...


class Session:
    """`keeps_data` says that concepts outlive it unless it deletes them."""

    def __init__(
        self, connection: Connection, server: PrivateServer | None = None, keeps_data: bool = True
    ) -> None:
        self.connection = connection
        self.releaser = Releaser(self._delete_names)
        self.pending: weakref.WeakValueDictionary[int, PendingSum] = weakref.WeakValueDictionary()
        self.summing = threading.RLock()
        self._server, self._keeps_data = server, keeps_data
        self.is_private = server is not None
        self._scratch: list[str] = []
        self._closing, self._closed = threading.Lock(), threading.Event()
        self._process = os.getpid()
        _open.add(self)

    def _tell(self, rpc: str, request: Any) -> None:
        found = method(rpc)
        self.connection.ask(found, request.SerializeToString(), PATIENCE_SECONDS, again=False)

    def _delete_names(self, workspace: str, names: list[str]) -> None:
        concepts = [messages.Ref(name=name) for name in names]
        request = messages.DeleteConceptsRequest(workspace=workspace, concepts=concepts)
        request.allow_missing = True
        self._tell("DeleteConcepts", request)

    def settle_sums(self) -> None:
        with self.summing:
            while self.pending:
                # A sum that fails is tried again, and raises, where it is used.
                with contextlib.suppress(Error, KeyError):
                    self.pending.popitem()[1].evaluate()

    def hold(self, workspace: str, lease_seconds: float) -> None:
        """Renews a scratch workspace's lease until the session closes, and then deletes it."""

        def renew() -> None:
            while not self._closed.wait(lease_seconds / 4):
                with contextlib.suppress(Error, ValueError):
                    self._tell("GetWorkspace", messages.GetWorkspaceRequest(workspace=workspace))

        self._scratch.append(workspace)
        threading.Thread(target=renew, name="fieldwright-lease", daemon=True).start()

    def close(self) -> None:
        if os.getpid() != self._process:
            return
        with self._closing:
            if self._closed.is_set():
                return
            self._closed.set()
            self.releaser.stop(delete_all=self._keeps_data)
            for workspace in self._scratch:
                request = messages.DeleteWorkspaceRequest(workspace=workspace, force=True)
                with contextlib.suppress(Error):
                    self._tell("DeleteWorkspace", request)
            self.connection.close()
            if self._server:
                self._server.stop()
        _open.discard(self)


_open: set[Session] = set()


@atexit.register
def _close_all() -> None:
    for session in list(_open):
        session.close()
