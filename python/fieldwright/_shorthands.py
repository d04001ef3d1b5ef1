"""The forms of value that may stand for a message. `proto/shorthands.json` says which do where.

A form gives the parts of a value, one for each of its fields, or `None` if the value has another
form.
"""

from __future__ import annotations

import numbers
import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from . import _files, messages
from ._generated.shorthands import SHORTHANDS
from ._inputs import Input, Inputs

Parts = list[Any] | None


def is_list(value: Any) -> bool:
    if type(value) is list or type(value) is tuple:
        return True
    if type(value) in (str, dict, float, int, bool) or isinstance(value, (str, bytes, Mapping)):
        return False
    return isinstance(value, Iterable) and getattr(value, "ndim", 1) > 0


def reusable(value: Any) -> Any:
    """With a list for each iterator in it, which a second request would find empty."""
    if isinstance(value, dict):
        return {key: reusable(each) for key, each in value.items()}
    if type(value) in (list, tuple) or isinstance(value, Iterator):
        return [reusable(each) for each in value]
    return value


def _handle(value: Any, inputs: Inputs) -> Parts:
    if isinstance(value, Input):
        inputs.append(value)
        return [value.ref]
    if type(value) is messages.Handle:
        return [messages.Ref(name=value.name, version=value.version, workspace=value.workspace)]
    return [value] if type(value) is messages.Ref else None


def _name(value: Any, _: Inputs) -> Parts:
    return [value] if isinstance(value, str) else None


def _numbers(value: Any, _: Inputs) -> Parts:
    return [value] if isinstance(value, numbers.Number) or is_list(value) else None


def _complex(value: Any, _: Inputs) -> Parts:
    return [value.real, value.imag] if isinstance(value, numbers.Complex) else None


def _point(value: Any, _: Inputs) -> Parts:
    coordinates = list(value) if is_list(value) else []
    return coordinates if len(coordinates) in (2, 3) else None


def _path(value: Any, inputs: Inputs) -> Parts:
    return [_files.source(inputs, Path(value))] if isinstance(value, (str, os.PathLike)) else None


def _bytes(value: Any, _: Inputs) -> Parts:
    return [value] if isinstance(value, bytes) else None


_FORMS: dict[str, Callable[[Any, Inputs], Parts]] = {
    "bytes": _bytes,
    "complex": _complex,
    "handle": _handle,
    "name": _name,
    "numbers": _numbers,
    "path": _path,
    "point": _point,
}


def expander(message: str) -> Callable[[Any, Inputs], Any]:
    """Gives the message that a value stands for, or a dict of its fields, or else the value."""
    forms = [(_FORMS[form], fields) for form, fields, _ in SHORTHANDS.get(message, ())]

    def expand(value: Any, inputs: Inputs) -> Any:
        for parts_of, fields in forms:
            parts = parts_of(value, inputs)
            if parts is None:
                continue
            if len(fields) > 1:
                return dict(zip(fields, parts, strict=False))
            return {fields[0]: parts[0]} if fields else parts[0]
        return value

    return expand


def meanings(message: str) -> list[str]:
    """Its shorthands in words."""
    return [means for _, _, means in SHORTHANDS.get(message, ())]
