"""How names of the proto are spelt in Python."""

from __future__ import annotations

import functools
from collections.abc import Iterable
from typing import Any


@functools.cache
def short_names(enum: Any) -> dict[int, str]:
    """An enum's values by number, without their prefix: `"gauss_points"`."""
    prefix = enum.values_by_number[0].name.removesuffix("UNSPECIFIED")
    return {value.number: value.name.removeprefix(prefix).lower() for value in enum.values}


def short_name(message: Any, field: str) -> str:
    """The value of a message's enum field, as methods take it."""
    number = getattr(message, field)
    return short_names(message.DESCRIPTOR.fields_by_name[field].enum_type).get(number, str(number))


def suggest(unknown: object, known: Iterable[str]) -> str:
    """A sentence that follows "unknown name": the nearest known one, or else all of them."""
    import difflib

    known = list(known)
    nearest = difflib.get_close_matches(str(unknown), known, n=1)
    listed = ", ".join(known[:40]) + (f" and {len(known) - 40} more" if len(known) > 40 else "")
    return f"Did you mean {nearest[0]!r}?" if nearest else f"Known: {listed}."
