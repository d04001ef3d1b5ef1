"""One call: from Python values to a request, and from its answer to Python values."""

from __future__ import annotations

import _thread
import copy
import weakref
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, TypeVar

from . import _files
from ._encode import encode
from ._groups import NamedPoints
from ._inputs import Input, Inputs
from ._release import URGENT_BYTES, Claim
from ._rpc import Method, method
from ._session import Session
from .errors import Error, FieldwrightWarning, InvalidArgumentError, _warn

C = TypeVar("C", bound="Caller")


class _Lifetime:
    """Closes the session when the last view of a client goes."""

    def __init__(self, session: Session) -> None:
        # The collector may run in the middle of one of the session's own calls.
        weakref.finalize(self, _thread.start_new_thread, session.close, ()).atexit = False


class Caller:
    """The part of a client that calls. It knows no RPC's method, and no class of handle."""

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

    def using(self: C, *, workspace: str | None = None, timeout: float | None = None) -> C:
        """A view of this client with another workspace or timeout. Closing one closes all."""
        view = copy.copy(self)
        view.workspace = self.workspace if workspace is None else workspace
        view.timeout = self.timeout if timeout is None else timeout
        return view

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
        return found.response.FromString(self._ask(found, request, inputs))

    def _ask(self, rpc: Method, request: bytes, inputs: Inputs) -> bytes:
        try:
            return self._session.connection.ask(rpc, request, self.timeout)
        except Error as error:
            _files.explain(error, inputs)
            raise

    def _inputs(self) -> Inputs:
        inputs = Inputs()
        inputs.upload, inputs.reach = self._upload, self._reach
        return inputs

    def _reach(self, file: dict[str, Any]) -> Any:
        return self.call("ReachFile", file=file)

    def _upload(self, path: Path) -> Input:
        fields = {"name": path.name, "size": _files.size_of(path), "output": {}, "request_id": None}
        stored: Input = self._call("UploadFile", fields, _files.UploadMessages(path))
        return stored

    def _find_points(self, fields: dict[str, Any]) -> NamedPoints:
        given = (fields.get(key) for key in ("source", "mesh", "model"))
        concept = next((each for each in given if each is not None), None)
        if concept is None:
            raise InvalidArgumentError("this call has no mesh in which a node group could lie")
        found = self.call("Describe", concept=concept, workspace=fields["workspace"])
        return NamedPoints(found.mesh)

    def _new_handle(self, message: Any, claim: Claim | None, inputs: Sequence[Input]) -> Any:
        """The object that stands for a `Handle` message."""
        raise NotImplementedError

    def _wrap(self, handle: Any, inputs: Sequence[Input] = (), unnamed: bool = False) -> Any:
        releaser, key = self._session.releaser, (handle.workspace, handle.name)
        claim = releaser.claim(key, handle.size_bytes) if unnamed else releaser.claims.get(key)
        return self._new_handle(handle, claim, inputs)

    def _request(self, rpc: Method, fields: dict[str, Any], inputs: Inputs) -> bytes:
        session = self._session
        inputs.find_points = lambda: self._find_points(fields)
        if rpc.has_workspace and fields.get("workspace") is None:
            fields["workspace"] = self.workspace
        elif rpc.has_workspace:
            view = self.using(workspace=fields["workspace"])
            inputs.upload, inputs.reach = view._upload, view._reach
        if rpc.has_request_id and session.connection.retry_seconds and not fields.get("request_id"):
            # An id makes the server hash all of an upload, and an unnamed one is safe to repeat.
            if not rpc.streams_up or fields["output"].get("name"):
                fields["request_id"] = session.connection.new_request_id()
        if rpc.has_series and fields.get("series") is None:
            inputs.is_private = session.is_private
            fields["series"] = _files.series(inputs, fields.get("file"), fields.get("encoding"))
        request = inputs.request = encode(rpc.request, fields, inputs)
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
            return self._answer(rpc, self._ask(rpc, request, inputs), inputs, unnamed)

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
