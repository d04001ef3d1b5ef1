"""The text of a local file. The program decodes it, so that it reads as it would on the server."""

from __future__ import annotations

import json
import subprocess
from pathlib import Path
from typing import NamedTuple

from ._private_server import find_binary
from .errors import InvalidArgumentError, UnavailableError


class Text(NamedTuple):
    text: str
    warnings: list[tuple[str, str]]
    """Each is a code and a message."""


def read(path: Path, encoding: str | None) -> Text:
    data = path.read_bytes()
    if not encoding and data.isascii():
        return Text(data.decode("ascii"), [])
    command = [find_binary(), "decode", *([f"--encoding={encoding}"] if encoding else [])]
    try:
        run = subprocess.run(command, input=data, capture_output=True)
    except OSError as cause:
        raise UnavailableError(f"cannot start {command[0]}: {cause.strerror}") from None
    if run.returncode:
        said = run.stderr.decode(errors="replace").strip().removeprefix("error: ")
        raise InvalidArgumentError(f"{path}: {said}", "BAD_FILE")
    answer = json.loads(run.stdout)
    return Text(answer["text"], [(code, message) for code, message in answer["warnings"]])
