"""Refusals as exceptions, one class for each gRPC code, and the server's warnings."""

from __future__ import annotations

import os
import sys
import warnings
from collections.abc import Mapping
from types import FrameType
from typing import Any


class Error(Exception):
    """A request that failed.

    `code` is the name of its gRPC code. `reason` is finer and as stable, such as
    `"UNKNOWN_GROUP"`; a failure that does not come from the service has its code there.
    `metadata` names what the refusal is about, under those of the keys `"concept"`, `"entity"` and
    `"component"` that apply.
    """

    code = "UNKNOWN"

    def __init__(
        self, message: str, reason: str = "", metadata: Mapping[str, str] | None = None
    ) -> None:
        super().__init__(message)
        self.message = message
        self.reason = reason or self.code
        self.metadata = dict(metadata or {})


class InvalidArgumentError(Error, ValueError):
    """The request is wrong, whatever the store holds."""

    code = "INVALID_ARGUMENT"


class NotFoundError(Error, LookupError):
    """No such concept, group, node, cell or step."""

    code = "NOT_FOUND"


class AlreadyExistsError(Error):
    """The name is taken, and the request does not say to replace it."""

    code = "ALREADY_EXISTS"


class FailedPreconditionError(Error):
    """The inputs do not allow the operation."""

    code = "FAILED_PRECONDITION"


class AbortedError(Error):
    """Another request replaced the name first. Read it again and retry."""

    code = "ABORTED"


class ResourceExhaustedError(Error):
    """A limit of the server is exceeded, or its memory, disk or queue is full."""

    code = "RESOURCE_EXHAUSTED"


class CancelledError(Error):
    """The request was cancelled."""

    code = "CANCELLED"


class DeadlineExceededError(Error):
    """The timeout passed."""

    code = "DEADLINE_EXCEEDED"


class UnauthenticatedError(Error):
    """The token is missing or unknown."""

    code = "UNAUTHENTICATED"


class PermissionDeniedError(Error):
    """The token has no such right on that workspace."""

    code = "PERMISSION_DENIED"


class UnavailableError(Error):
    """The server, or its storage, could not be reached."""

    code = "UNAVAILABLE"


class DataLossError(Error):
    """Stored or transferred data is damaged."""

    code = "DATA_LOSS"


class InternalError(Error):
    """A bug in fieldwright."""

    code = "INTERNAL"


class FieldwrightWarning(UserWarning):
    """Something to know about a request that succeeded. `code` is stable: `"VALUES_DROPPED"`."""

    def __init__(self, message: str, code: str = "") -> None:
        super().__init__(message)
        self.message = message
        self.code = code


_BY_CODE = {kind.code: kind for kind in Error.__subclasses__()}


def _from_call(call: Any, address: str) -> Error:
    """The exception for a failed gRPC call."""
    details = dict(call.trailing_metadata() or ()).get("grpc-status-details-bin", b"")
    return _from_status(call.code().name, call.details() or "", details, address)


def _from_status(code: str, message: str, details: bytes, address: str) -> Error:
    reason, metadata = _error_info(details)
    if code == "UNAVAILABLE" and not reason:
        message = f"no answer from {address}: {message}"
    if code == "UNIMPLEMENTED":
        message = f"{address} lacks this RPC: it may be older than this client. {message}".strip()
    error = _BY_CODE.get(code, Error)(message or code, reason or code, metadata)
    error.code = code
    return error


def _error_info(status: bytes) -> tuple[str, dict[str, str]]:
    """The reason and metadata in an encoded `google.rpc.Status`, read without Google's stubs."""
    from google.protobuf import any_pb2, empty_pb2, unknown_fields

    def fields(encoded: bytes, number: int) -> list[bytes]:
        found: Any = unknown_fields.UnknownFieldSet(empty_pb2.Empty.FromString(encoded))
        return [field.data for field in found if field.field_number == number]

    def text(encoded: bytes, number: int) -> str:
        return b"".join(fields(encoded, number)).decode()

    for detail in map(any_pb2.Any.FromString, fields(status, 3)):
        if detail.type_url.endswith("google.rpc.ErrorInfo"):
            metadata = {text(entry, 1): text(entry, 2) for entry in fields(detail.value, 3)}
            return text(detail.value, 1), metadata
    return "", {}


def _warn(warning: FieldwrightWarning) -> None:
    """Issues a Python warning at the first line outside this package."""
    package, level = os.path.dirname(__file__) + os.sep, 1
    frame: FrameType | None = sys._getframe()
    while frame and frame.f_code.co_filename.startswith(package):
        frame, level = frame.f_back, level + 1
    warnings.warn(warning, stacklevel=level)
