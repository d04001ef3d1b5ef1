"""The Python client of fieldwright, a service for finite-element fields.

Start with `local()` for a private server, or `connect()` for a shared one.
"""

from . import messages
from ._client import Client, connect, local
from ._field import Field
from ._handle import Handle
from ._handles import Table
from ._mesh import Mesh
from ._result import Result
from ._samples import sample
from .errors import (
    AbortedError,
    AlreadyExistsError,
    CancelledError,
    DataLossError,
    DeadlineExceededError,
    Error,
    FailedPreconditionError,
    FieldwrightWarning,
    InternalError,
    InvalidArgumentError,
    NotFoundError,
    PermissionDeniedError,
    ResourceExhaustedError,
    UnauthenticatedError,
    UnavailableError,
)

__all__ = [
    "AbortedError",
    "AlreadyExistsError",
    "CancelledError",
    "Client",
    "DataLossError",
    "DeadlineExceededError",
    "Error",
    "FailedPreconditionError",
    "Field",
    "FieldwrightWarning",
    "Handle",
    "InternalError",
    "InvalidArgumentError",
    "Mesh",
    "NotFoundError",
    "PermissionDeniedError",
    "ResourceExhaustedError",
    "Result",
    "Table",
    "UnauthenticatedError",
    "UnavailableError",
    "connect",
    "local",
    "messages",
    "sample",
]
