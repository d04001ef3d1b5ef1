"""Checks of the arrays that a caller gives."""

from __future__ import annotations

from typing import Any

import numpy as np

from .arrays import Array
from .errors import InvalidArgumentError


def numbers(given: Any, what: str, kinds: str = "iuf") -> Array:
    """`kinds` are the letters of numpy's `dtype.kind` that will do."""
    try:
        items: Array = given if np.ma.isMaskedArray(given) else np.asarray(given)
    except ValueError as cause:
        raise InvalidArgumentError(f"{what} is not an array: {cause}") from None
    if items.ndim == 0 or items.size and items.dtype.kind not in kinds:
        wanted = {"iu": "integers", "iuf": "real numbers"}.get(kinds, "numbers")
        found = f"an array of {items.dtype}" if items.ndim else "a single value"
        raise InvalidArgumentError(f"{what} must be an array of {wanted}, not {found}")
    return items


def whole(given: Any, what: str, kinds: str = "iuf") -> Array:
    """Numbers of which none is masked."""
    items = numbers(given, what, kinds)
    if np.ma.is_masked(items):
        raise InvalidArgumentError(f"{what} must have no masked item")
    return np.asarray(items)


def positions(given: Any, what: str) -> Array:
    """Numbers of nodes or cells."""
    items = whole(given, what, "iu")
    for extreme in (int(items.min()), int(items.max())) if items.size else ():
        if not 0 <= extreme < 2**32:
            raise InvalidArgumentError(f"{what} holds {extreme}: nodes and cells count from 0")
    return items
