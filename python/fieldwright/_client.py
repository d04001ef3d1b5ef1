"""The client, and the two ways to get one."""

from __future__ import annotations

import _thread
import copy
import os
import weakref
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

from . import _handles, messages
from ._encode import Inputs, encode
from ._handles import Handle
from ._release import URGENT_BYTES
from ._rpc import Method, method
from ._session import Session
from ._transfers import Transfers
from .errors import FieldwrightWarning, InvalidArgumentError, _warn

if TYPE_CHECKING:
    from ._types import Path, RefLike

DEFAULT_ADDRESS = "127.0.0.1:50051"


class _Lifetime:
    """Closes the session when the last view of a client goes."""

    def __init__(self, session: Session) -> None:
        # The collector may run in the middle of one of the session's own calls.
        weakref.finalize(self, _thread.start_new_thread, session.close, ()).atexit = False


class Client(Transfers):
    """A connection to a server, with one method for each RPC. Threads may share it.

    Attributes:
        workspace: Where calls look for names and publish, unless they say otherwise.
        timeout: The seconds that a call may take, or `None`.
        on_warning: Called with each of the server's warnings. By default it issues them.
    """

    def __init__(self, session: Session, workspace: str, timeout: float | None) -> None:
        self.workspace = workspace
        self.timeout = timeout
        self.on_warning: Callable[[FieldwrightWarning], object] = _warn
        self._session = session
        self._lifetime = _Lifetime(session)

    @property
    def address(self) -> str:
        """What `connect` takes to reach the same server."""
        return self._session.connection.address

    def __repr__(self) -> str:
        return f"<fieldwright client of {self.address}, workspace {self.workspace!r}>"

    def __enter__(self) -> Client:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Deletes its unnamed concepts and scratch workspaces, and stops a private server."""
        self._session.close()

    def using(self, *, workspace: str | None = None, timeout: float | None = None) -> Client:
        """A view of this client with another workspace or timeout. Closing one closes all."""
        view = copy.copy(self)
        view.workspace = self.workspace if workspace is None else workspace
        view.timeout = self.timeout if timeout is None else timeout
        return view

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

    def concepts(self, *, prefix: str | None = None, kind: str | None = None) -> list[Handle]:
        """The latest version of every name in the workspace."""
        self._session.releaser.flush()
        found, token = [], None
        while token != "":
            page = self.list_concepts(prefix=prefix, kind=kind, page_size=1000, page_token=token)
            found += [self._wrap(handle) for handle in page.handles]
            token = page.next_page_token
        return found

    def call(self, rpc: str, /, **fields: Any) -> Any:
        """Calls an RPC by its name, such as `"AssignField"`, with the fields of its request.

        The answer is the bare message. Its warnings are not issued, and nothing is ever released.
        """
        found, connection = method(rpc), self._session.connection
        if found.streams_up:
            raise InvalidArgumentError(f"{rpc} takes a stream: call its own method")
        inputs = self._inputs()
        request = self._request(found, fields, inputs)
        if found.streams_down:
            answers = connection.receive(found, request, self.timeout)
            return (found.response.FromString(answer) for answer in answers)
        return found.response.FromString(connection.ask(found, request, self.timeout))

    def _inputs(self) -> Inputs:
        inputs = Inputs()
        inputs.client = self
        return inputs

    def _wrap(self, handle: Any, inputs: Sequence[Handle] = (), unnamed: bool = False) -> Handle:
        releaser, key = self._session.releaser, (handle.workspace, handle.name)
        claim = releaser.claim(key, handle.size_bytes) if unnamed else releaser.claims.get(key)
        return _handles.wrap(self, handle, claim, inputs)

    def _request(self, rpc: Method, fields: dict[str, Any], inputs: Inputs) -> bytes:
        session = self._session
        if rpc.has_workspace and fields.get("workspace") is None:
            fields["workspace"] = self.workspace
        elif rpc.has_workspace:
            inputs.client = self.using(workspace=fields["workspace"])
        if rpc.has_request_id and session.connection.retry_seconds and not fields.get("request_id"):
            # An id makes the server hash all of an upload, and an unnamed one is safe to repeat.
            if not rpc.streams_up or fields["output"].get("name"):
                fields["request_id"] = session.connection.new_request_id()
        if rpc.has_series and fields.get("series") is None:
            from ._files import series

            fields["series"] = series(fields.get("file"))
        request = encode(rpc.request, fields, inputs)
        if session.pending and (request.output.name if rpc.publishes else rpc.has_request_id):
            # This call may replace or delete a term of a sum that still waits.
            session.settle_sums()
        if session.releaser.waiting_bytes > URGENT_BYTES:
            session.releaser.flush()
        encoded: bytes = request.SerializeToString()
        return encoded

    def _answer(self, rpc: Method, encoded: bytes, inputs: Inputs, unnamed: bool = False) -> Any:
        answer = rpc.response.FromString(encoded)
        # The handle comes first, so that its concept is released if a warning is raised.
        result = self._wrap(answer.handle, inputs, unnamed) if rpc.gives_handle else answer
        for warning in answer.warnings if rpc.has_warnings else ():
            self.on_warning(FieldwrightWarning(warning.message, warning.code))
        return result

    def _call(self, name: str, fields: dict[str, Any], rest: Iterable[Any] = ()) -> Any:
        rpc, inputs, connection = method(name), self._inputs(), self._session.connection
        # An answer to the caller's own request id must stay good for the caller's own retries.
        unnamed = rpc.publishes and not fields["output"].get("name") and not fields["request_id"]
        request = self._request(rpc, fields, inputs)
        if rpc.streams_down:
            return self._receive(rpc, request, inputs)
        if not rpc.streams_up:
            return self._answer(rpc, connection.ask(rpc, request, self.timeout), inputs, unnamed)

        def requests() -> Iterator[bytes]:
            yield request
            for item in rest:
                encoded = type(item) is bytes
                yield item if encoded else encode(rpc.request, item, inputs).SerializeToString()

        answer = connection.send(rpc, requests, self.timeout, not isinstance(rest, Iterator))
        return self._answer(rpc, answer, inputs, unnamed)

    def _receive(self, rpc: Method, request: bytes, inputs: Inputs) -> Iterator[Any]:
        for answer in self._session.connection.receive(rpc, request, self.timeout):
            yield self._answer(rpc, answer, inputs)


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
