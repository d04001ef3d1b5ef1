"""What a request holds on to while it is under way."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

from . import messages


class Input:
    """What a request needs of a handle."""

    ref: messages.Ref


class Inputs(list[Input]):
    """The handles that a request names. Holding them keeps their concepts on the server."""

    # Asks where the node groups of the request's mesh lie. `points` then keeps the answer.
    find_points: Callable[[], Any]
    points: Any = None

    # Stores a file that is too large to travel within the request.
    upload: Callable[[Path], Input]
    inline_bytes = 0
    # The message that names them.
    request: Any = None
    # Gives the `ReachFileResponse` for the fields of a `FileInPlace`.
    reach: Callable[[dict[str, Any]], Any]
    # Whether the server is this process's own.
    is_private = False
    # The folder of the last file that the server could not reach.
    out_of_reach: Path | None = None
    # Why the files that the request's file names could not be looked for.
    series_trouble = ""
