"""One gRPC channel: credentials, retries and failures."""

from __future__ import annotations

import contextlib
import ipaddress
import itertools
import os
import re
import time
from collections.abc import Callable, Generator, Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import grpc

from ._direct import Direct
from ._rpc import Method
from .errors import Error, InvalidArgumentError, _from_call

if TYPE_CHECKING:
    from ._progress import Progress, Task

FIRST_PAUSE, LONGEST_PAUSE = 0.05, 2.0
# A socket takes this much at once, so the server cannot refuse a request that is still being sent.
LARGEST_DIRECT = 1 << 16
# Any one request, by default, can be sent again if it meets a connection that has reached its age.
LARGEST_RESENT = 65 << 20
# How the server begins its refusal of arrays or a file that are shorter than announced.
SHORT_UPLOAD = "the upload end"


def _credentials(ca: Any, certificate: Any, key: Any) -> Any:
    if (certificate is None) != (key is None):
        raise InvalidArgumentError("mutual TLS needs both client_cert and client_key")
    try:
        pems = [path and Path(path).read_bytes() for path in (ca, key, certificate)]
    except OSError as cause:
        raise InvalidArgumentError(f"cannot read {cause.filename}: {cause.strerror}") from None
    return grpc.ssl_channel_credentials(*pems)


def _is_local(target: str) -> bool:
    """Whether a gRPC target, in any of its spellings, is on this machine."""
    if target.startswith(("unix:", "unix-abstract:")):
        return True
    places = re.sub(r"^(dns:(//[^/]*/)?|ipv[46]:/*)", "", target).split(",")
    return all(_is_loopback(re.sub(r"^\[(.*)\].*|^([^:]*):\w+$", r"\1\2", it)) for it in places)


def _is_loopback(host: str) -> bool:
    try:
        address = ipaddress.ip_address(host)
    except ValueError:
        return host.lower().removesuffix(".") == "localhost"
    address = getattr(address, "ipv4_mapped", None) or address
    return address.is_loopback or address.is_unspecified


class Connection:
    """Sends encoded requests. It is safe to share between threads."""

    def __init__(
        self,
        address: str,
        *,
        token: str | None = None,
        tls: tuple[Any, Any, Any] = (None, None, None),
        retry_seconds: float = 0.0,
        private: bool = False,
    ) -> None:
        self.address, self.retry_seconds, self.closed = address, retry_seconds, False
        if token and not (token.isascii() and token.isprintable()):
            raise InvalidArgumentError("the token holds a character that is not printable ASCII")
        self._metadata = (("authorization", f"Bearer {token}"),) if token else None
        self._id_prefix, self._ids = os.urandom(12).hex(), itertools.count()
        self._stubs: dict[str, Any] = {}
        self._channel = self._open(tls, private)
        self._direct = Direct(address) if private else None
        self.progress: Progress | None = None

    def _open(self, tls: tuple[Any, Any, Any], private: bool) -> Any:
        options: list[tuple[str, Any]] = [
            ("grpc.max_receive_message_length", -1),
            # With no policy, grpcio sends again only a call that the server has not begun.
            ("grpc.enable_retries", 1),
            ("grpc.initial_reconnect_backoff_ms", 100),
            ("grpc.max_reconnect_backoff_ms", int(1000 * LONGEST_PAUSE)),
            ("grpc.use_local_subchannel_pool", 1),
            ("grpc.enable_channelz", 0),
            # A download is read on the caller's thread, not handed over by one of grpcio's.
            ("SingleThreadedUnaryStream", 1),
        ]
        if not private:
            options.append(("grpc.per_rpc_retry_buffer_size", LARGEST_RESENT))
        if self.address.startswith("unix:"):
            # grpcio would send the socket's path as the authority, which HTTP/2 servers refuse.
            options.append(("grpc.default_authority", "localhost"))
        else:
            # Without pings, a call to a host that has vanished would wait for ever.
            options.append(("grpc.keepalive_time_ms", 60_000))
            options.append(("grpc.http2.max_pings_without_data", 0))
        target = self.address.removeprefix("https://").removeprefix("http://").rstrip("/")
        if _is_local(target):
            options.append(("grpc.enable_http_proxy", 0))
        if any(tls) and self.address.startswith("http://"):
            raise InvalidArgumentError(f"TLS files are given, but {self.address} is not https")
        if any(tls) or self.address.startswith("https://"):
            return grpc.secure_channel(target, _credentials(*tls), options)
        if self._metadata and not self.address.startswith("http://") and not _is_local(target):
            raise InvalidArgumentError(
                f"the token would travel in clear to {target}. Write https://{target}, or "
                f"http://{target} if the network is trusted."
            )
        return grpc.insecure_channel(target, options)

    def new_request_id(self) -> str:
        return f"{self._id_prefix}-{next(self._ids)}"

    def close(self) -> None:
        self.closed = True
        self._channel.close()
        if self._direct:
            self._direct.close()

    def _stub(self, rpc: Method, kind: str) -> Any:
        if self.closed:
            raise Error("the client is closed")
        stub = self._stubs.get(rpc.path)
        if stub is None:
            stub = self._stubs[rpc.path] = getattr(self._channel, kind)(rpc.path)
        return stub

    def _pauses(self, timeout: float | None) -> Iterator[float]:
        """How long to wait before each retry, from the first failure on."""
        end, pause = time.monotonic() + min(self.retry_seconds, timeout or 1e9), FIRST_PAUSE
        while (left := end - time.monotonic()) > 0:
            # The jitter keeps apart the clients that lost one server at the same moment.
            yield min(left, pause * (0.5 + os.urandom(1)[0] / 510))
            pause = min(2 * pause, LONGEST_PAUSE)

    def _wait_or_raise(self, failure: Any, pauses: Iterator[float]) -> None:
        pause = next(pauses, None) if failure.code() == grpc.StatusCode.UNAVAILABLE else None
        if pause is None or self.closed:
            raise _from_call(failure, self.address) from None
        time.sleep(pause)

    def ask(self, rpc: Method, request: bytes, timeout: float | None, again: bool = True) -> bytes:
        """Without `again` it is housekeeping, which is neither retried nor shown."""
        if self.progress is None or not again:
            return self._ask(rpc, request, timeout, again)
        with self.progress.task(rpc.name, request):
            return self._ask(rpc, request, timeout, again)

    def task(
        self, name: str, request: bytes = b""
    ) -> contextlib.AbstractContextManager[Task | None]:
        """Shows a bar if what it encloses takes long."""
        return self.progress.task(name, request) if self.progress else contextlib.nullcontext()

    def _ask(self, rpc: Method, request: bytes, timeout: float | None, again: bool) -> bytes:
        if self._direct and timeout is None and len(request) < LARGEST_DIRECT and not self.closed:
            return self._direct.ask(rpc.path, request)
        stub = self._stub(rpc, "unary_unary")
        pauses: Iterator[float] | None = None if again else iter(())
        while True:
            try:
                answer: bytes = stub(request, timeout, self._metadata)
                return answer
            except grpc.RpcError as failure:
                pauses = pauses or self._pauses(timeout)
                self._wait_or_raise(failure, pauses)

    def send(
        self,
        rpc: Method,
        requests: Callable[[], Iterable[bytes]],
        timeout: float | None,
        again: bool,
    ) -> bytes:
        """Streams up what `requests` gives. If `again`, it gives the same for each retry."""
        stub = self._stub(rpc, "stream_unary")
        pauses = self._pauses(timeout) if again else iter(())
        raised: list[Exception] = []
        may_be_cut_short = again

        def guarded(task: Task | None) -> Iterator[bytes]:
            # grpcio would log the exception and hide it. The server refuses a stream that is short.
            try:
                for request in requests():
                    yield request
                    if task:
                        task.bytes += len(request)
            except Exception as cause:
                raised.append(cause)

        while True:
            try:
                with self.task(rpc.name) as task:
                    answer: bytes = stub(guarded(task), timeout, self._metadata)
            except grpc.RpcError as failure:
                # When grpcio sends a call again by itself, on a new connection, it can leave out a
                # message. The server then finds the upload short, and has kept nothing of it.
                if not raised and may_be_cut_short and SHORT_UPLOAD in (failure.details() or ""):
                    may_be_cut_short = False
                    continue
                if not raised:
                    self._wait_or_raise(failure, pauses)
                    continue
            if raised:
                raise raised[0]
            return answer

    def subscribe(self, rpc: Method, request: bytes) -> Any:
        """The bare stream of answers, which another thread may `cancel`."""
        return self._stub(rpc, "unary_stream")(request, None, self._metadata)

    def receive(self, rpc: Method, request: bytes, timeout: float | None) -> Generator[bytes]:
        """Streams down. It retries only until the first message has come."""
        answers = self._receive(rpc, request, timeout)
        # To wait is all that a watcher does.
        if self.progress is None or rpc.name == "Watch":
            return answers
        return self.progress.task(rpc.name, request).over(answers)

    def _receive(self, rpc: Method, request: bytes, timeout: float | None) -> Generator[bytes]:
        stub, pauses = self._stub(rpc, "unary_stream"), self._pauses(timeout)
        while True:
            call = stub(request, timeout, self._metadata)
            try:
                for answer in call:
                    pauses = iter(())
                    yield answer
                return
            except grpc.RpcError as failure:
                self._wait_or_raise(failure, pauses)
            finally:
                call.cancel()
