"""What the descriptors say of each RPC."""

from __future__ import annotations

import functools
from typing import Any, NamedTuple

from . import messages
from ._names import suggest
from .errors import InvalidArgumentError


class Method(NamedTuple):
    """What a call needs to know of its RPC."""

    name: str
    path: str
    request: str
    response: Any
    streams_up: bool
    streams_down: bool
    has_workspace: bool
    has_request_id: bool
    has_warnings: bool
    # It reads a file that may list others.
    has_series: bool
    # It publishes a concept under an `Output`.
    publishes: bool
    # Its answer holds a handle, and nothing else but warnings.
    gives_handle: bool


@functools.cache
def method(name: str) -> Method:
    """Finds `"AssignField"`."""
    services = [service for file in messages.FILES for service in file.services_by_name.values()]
    owner = next((service for service in services if name in service.methods_by_name), None)
    if owner is None:
        known = [rpc.name for service in services for rpc in service.methods]
        raise InvalidArgumentError(f"there is no RPC {name!r}. {suggest(name, known)}")
    found = owner.methods_by_name[name]
    asks, answers = found.input_type.fields_by_name, found.output_type.fields_by_name
    return Method(
        name=name,
        path=f"/{owner.full_name}/{name}",
        request=found.input_type.name,
        response=getattr(messages, found.output_type.name),
        streams_up=found.client_streaming,
        streams_down=found.server_streaming,
        has_workspace="workspace" in asks,
        has_request_id="request_id" in asks,
        has_warnings="warnings" in answers,
        has_series="series" in asks and "file" in asks,
        publishes="output" in asks,
        gives_handle=set(answers) - {"warnings"} == {"handle"},
    )
