"""The client, and the two ways to get one."""

from __future__ import annotations

import os
import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from . import _handles, messages
from ._encode import encode
from ._handle import Handle
from ._inputs import Input
from ._release import Claim
from ._session import Session
from ._transfers import Transfers
from .errors import InvalidArgumentError

if TYPE_CHECKING:
    from ._generated import typed
    from ._types import Path, RefLike

DEFAULT_ADDRESS = "127.0.0.1:50051"


class Client(Transfers):
    """A connection to a server, with one method for each RPC. Threads may share it.

    Attributes:
        workspace: Where calls look for names and publish, unless they say otherwise.
        timeout: The seconds that a call may take, or `None`.
        on_warning: Called with each of the server's warnings. By default it issues them.
    """

    def __init__(self, session: Session, workspace: str, timeout: float | None) -> None:
        super().__init__(session, workspace, timeout)
        self.progress = _wants_progress()

    @property
    def progress(self) -> bool:
        """Whether a call that takes over a second shows a bar. All views of a client share this.

        At first it is true in a terminal and in a notebook, unless FIELDWRIGHT_PROGRESS is 0.
        """
        return self._session.connection.progress is not None

    @progress.setter
    def progress(self, shown: bool) -> None:
        connection = self._session.connection
        if not shown:
            connection.progress = None
        elif connection.progress is None:
            from ._progress import Progress

            connection.progress = Progress(connection.subscribe, _is_in_notebook())

    def __repr__(self) -> str:
        return f"<fieldwright client of {self.address}, workspace {self.workspace!r}>"

    def _repr_html_(self) -> str:
        from . import _summaries

        return _summaries.of_client(self)._repr_html_()

    def __enter__(self) -> Client:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Deletes its unnamed concepts and scratch workspaces, and stops a private server."""
        self._session.close()

    def scratch(self, workspace: str | None = None, *, lease_seconds: float = 60.0) -> Client:
        """A view of a new workspace that lives in the server's memory as long as this client.

        If this process dies, the server frees the workspace when the lease runs out.
        """
        if not lease_seconds > 0:
            raise InvalidArgumentError(f"lease_seconds must be positive, not {lease_seconds}")
        view = self.using(workspace=workspace or f"scratch-{os.urandom(8).hex()}")
        view.create_workspace(durability="scratch", lease_seconds=lease_seconds)
        self._session.hold(view.workspace, lease_seconds)
        return view

    def get(self, concept: RefLike, version: int | None = None) -> Any:
        """The handle of a name's latest version, or of the one given.

        It is a `Mesh`, `Field`, `Result` or `Table` where the concept is one.
        """
        inputs = self._inputs()
        ref = messages.Ref()
        ref.CopyFrom(encode("Ref", concept, inputs))
        ref.version = version or 0
        return self._wrap(self.get_concept(ref).concept.handle, inputs)

    def concepts(
        self, *, prefix: str | None = None, kind: typed.Kind | None = None
    ) -> list[Handle]:
        """The latest version of every name in the workspace."""
        self._session.releaser.flush()
        found, token = [], None
        while token != "":
            page = self.list_concepts(prefix=prefix, kind=kind, page_size=1000, page_token=token)
            found += [self._wrap(handle) for handle in page.handles]
            token = page.next_page_token
        return found

    def _new_handle(self, message: Any, claim: Claim | None, inputs: Sequence[Input]) -> Handle:
        return _handles.wrap(self, message, claim, inputs)


def _is_in_notebook() -> bool:
    get_shell = getattr(sys.modules.get("IPython"), "get_ipython", None)
    return get_shell is not None and hasattr(get_shell(), "kernel")


def _wants_progress() -> bool:
    setting = _setting(None, "PROGRESS")
    if setting not in (None, "0", "1"):
        raise InvalidArgumentError(f"FIELDWRIGHT_PROGRESS is 0 or 1, not {setting!r}")
    if setting:
        return bool(setting == "1")
    try:
        is_terminal = sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
    except (AttributeError, ValueError):
        # A program with a window has no standard error, and a daemon may have closed it.
        is_terminal = False
    return is_terminal or _is_in_notebook()


def _setting(given: Any, name: str) -> Any:
    return given if given is not None else os.environ.get(f"FIELDWRIGHT_{name}") or None


def connect(
    address: str | None = None,
    *,
    workspace: str | None = None,
    token: str | None = None,
    ca_cert: Path | None = None,
    client_cert: Path | None = None,
    client_key: Path | None = None,
    timeout: float | None = None,
    retry_seconds: float = 10.0,
) -> Client:
    """A client of a running server. Nothing is sent before the first call.

    Args:
        address: `HOST:PORT`, `https://HOST:PORT` or `unix:PATH` (FIELDWRIGHT_SERVER).
        workspace: "default" if left out (FIELDWRIGHT_WORKSPACE).
        token: A bearer token (FIELDWRIGHT_TOKEN).
        ca_cert: The PEM file of the authority that signed the server's certificate. It turns TLS
            on (FIELDWRIGHT_CA_CERT).
        client_cert: This client's certificate, for mutual TLS (FIELDWRIGHT_CLIENT_CERT).
        client_key: Its private key (FIELDWRIGHT_CLIENT_KEY).
        timeout: The seconds that a call may take. By default there is no limit.
        retry_seconds: For how long to send a call again while the server is unavailable. Each
            retry carries the same request id, so nothing is applied twice.
    """
    from ._connection import Connection

    connection = Connection(
        _setting(address, "SERVER") or DEFAULT_ADDRESS,
        token=_setting(token, "TOKEN"),
        tls=(
            _setting(ca_cert, "CA_CERT"),
            _setting(client_cert, "CLIENT_CERT"),
            _setting(client_key, "CLIENT_KEY"),
        ),
        retry_seconds=retry_seconds,
    )
    workspace = _setting(workspace, "WORKSPACE") or "default"
    return Client(Session(connection), workspace, timeout)


def local(*flags: Path, workspace: str = "default", timeout: float | None = None) -> Client:
    """Starts a private server, closed to other users, and gives its client.

    The server stops with the client, and never outlives this process.

    Args:
        flags: More flags for `fieldwright serve`, such as `"--data", "study"`.
        workspace: Where calls look for names and publish.
        timeout: The seconds that a call may take. By default there is no limit.
    """
    from ._private_server import PrivateServer

    words = [os.fspath(flag) for flag in flags]
    server = PrivateServer(words)
    try:
        # grpcio loads while the server starts.
        from ._connection import Connection

        server.wait_until_ready()
        keeps_data = any(word.startswith("--data") for word in words)
        session = Session(Connection(server.address, private=True), server, keeps_data)
    except BaseException:
        server.stop()
        raise
    return Client(session, workspace, timeout)
