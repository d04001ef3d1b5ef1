"""Local paths as what the server reads and writes: the files themselves, or else their bytes."""

from __future__ import annotations

import contextlib
import os
import re
import shutil
import subprocess
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from ._inputs import Inputs
from ._private_server import find_binary
from ._stream import CHUNK_BYTES, framed
from .errors import DataLossError, Error, InvalidArgumentError, NotFoundError, UnavailableError

# What one request carries of files. The rest is read in place, or uploaded first.
INLINE_BYTES = 1 << 20
# No file that starts so names another.
HDF5_SIGNATURE = b"\x89HDF\r\n\x1a\n"


def size_of(path: Path) -> int:
    try:
        with path.open("rb") as file:
            return file.seek(0, os.SEEK_END)
    except OSError as cause:
        kind = NotFoundError if isinstance(cause, FileNotFoundError) else InvalidArgumentError
        raise kind(f"cannot read {path}: {cause.strerror or cause}", "BAD_FILE") from None


class UploadMessages:
    """Reads the file again for each retry."""

    def __init__(self, path: Path) -> None:
        self._path = path

    def __iter__(self) -> Iterator[bytes]:
        with self._path.open("rb") as file:
            while chunk := file.read(CHUNK_BYTES):
                yield framed("UploadFileRequest", chunk)


def _real(path: Path) -> str | None:
    """The path as a server takes it, unless it is no UTF-8."""
    real = os.path.realpath(path)
    return real if real.encode(errors="ignore").decode() == real else None


class _Reached(NamedTuple):
    # The fields of a `FileInPlace`.
    file: dict[str, Any]
    may_name_files: bool


def _reach(inputs: Inputs, path: Path) -> _Reached | None:
    """`None` unless the server has this very file at the same path, and may read it."""
    real = _real(path)
    if real is None or inputs.out_of_reach == path.parent:
        return None
    # On NFS, only opening a file makes sure of its latest state.
    with path.open("rb") as opened:
        found = os.fstat(opened.fileno())
    times = {"modified": found.st_mtime_ns, "changed": found.st_ctime_ns}
    file = {"path": real, "stamp": {"size": found.st_size, "inode": found.st_ino, **times}}
    try:
        answer = inputs.reach(file)
    except Error as error:
        if error.code != "UNIMPLEMENTED":
            raise
    else:
        if answer.in_reach:
            return _Reached(file, answer.may_name_files)
    inputs.out_of_reach = path.parent
    return None


def source(inputs: Inputs, path: Path) -> dict[str, Any]:
    """The fields of a `FileSource`. An upload goes when the request's inputs do."""
    size = size_of(path)
    if inputs.inline_bytes + size > INLINE_BYTES:
        if reached := _reach(inputs, path):
            return {"in_place": reached.file, "name": path.name}
        return {"upload": inputs.upload(path), "name": path.name}
    inputs.inline_bytes += size
    return {"data": path.read_bytes(), "name": path.name}


def _may_name_files(inputs: Inputs, path: Path, encoding: str | None) -> bool:
    """It errs towards yes."""
    size = size_of(path)
    with path.open("rb") as file:
        if file.read(len(HDF5_SIGNATURE)) == HDF5_SIGNATURE:
            return False
    # The server would look at it without this encoding, and under the name of the link's target.
    if encoding or path.is_symlink():
        return True
    reached = _reach(inputs, path) if inputs.is_private or size > INLINE_BYTES else None
    return reached is None or reached.may_name_files


def series(inputs: Inputs, file: Any, encoding: str | None) -> list[dict[str, Any]] | None:
    """The fields of a `FileSource` for each file that this one names. The program finds them."""
    if not isinstance(file, (str, os.PathLike)):
        return None
    path = Path(file)
    if not _may_name_files(inputs, path, encoding):
        return None
    import json

    options = [f"--encoding={encoding}"] if encoding else []
    try:
        command = [find_binary(), "companions", *options, "--", os.fspath(path)]
        run = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True)
    except (UnavailableError, OSError) as cause:
        # Most files name no other, and need no program here. Else the server says what it lacks.
        inputs.series_trouble = str(cause)
        return None
    if run.returncode:
        said = run.stderr.decode(errors="replace").strip()
        inputs.series_trouble = f"{command[0]} ended with status {run.returncode}: {said}"
        return None
    answer = json.loads(run.stdout)
    if "missing" in answer:
        raise NotFoundError(answer["missing"], "BAD_FILE")
    if "bad" in answer:
        raise InvalidArgumentError(answer["bad"], "BAD_FILE")
    if "wrong" in answer:
        raise InvalidArgumentError(answer["wrong"], "INVALID_ARGUMENT")
    return [{**source(inputs, path.parent / name), "name": name} for name in answer["names"]]


def explain(error: Error, inputs: Inputs) -> None:
    """Adds to the server's demand for a series why none was sent."""
    if inputs.series_trouble and "`series`" in error.message:
        error.message += f". The client could not look for it: {inputs.series_trouble}"
        error.args = (error.message,)


class Chunk(NamedTuple):
    name: str
    data: bytes | memoryview
    last: bool
    in_place: bool = False


def chunks_of(answers: Iterable[Any]) -> Iterator[Chunk]:
    for answer in answers:
        if answer.HasField("chunk"):
            chunk = answer.chunk
            yield Chunk(chunk.name, chunk.data, chunk.last, chunk.in_place)


def download(ask: Callable[[str | None], Iterable[Chunk]], folder: Path) -> list[Path]:
    """Puts the files of an export in `folder`. `ask` takes the request's `server_folder`.

    That is a new folder, of a name that no other machine has. This process moves the files out of
    it, so the server replaces none that the user could not.
    """
    inbox = None
    with contextlib.suppress(OSError):
        existing = next(filter(Path.is_dir, (folder, *folder.parents)), folder)
        new = existing.absolute() / f".fieldwright-{os.urandom(16).hex()}"
        new.mkdir()
        inbox = new
    try:
        return write(ask(_real(inbox) if inbox else None), folder, inbox)
    finally:
        if inbox:
            shutil.rmtree(inbox, ignore_errors=True)


def write(chunks: Iterable[Chunk], folder: Path, inbox: Path | None = None) -> list[Path]:
    """Writes files from their chunks. None takes its place before all are whole."""
    drafts: dict[Path, Path] = {}
    unfinished: set[Path] = set()
    try:
        for chunk in chunks:
            if not re.fullmatch(r"[^/\\\0]+", chunk.name) or chunk.name in (".", ".."):
                raise DataLossError(f"the server named a file {chunk.name!r}")
            path = folder / chunk.name
            if path not in drafts:
                folder.mkdir(parents=True, exist_ok=True)
                drafts[path] = folder / f".{os.urandom(8).hex()}.part"
            if not chunk.in_place:
                with drafts[path].open("ab") as file:
                    file.write(chunk.data)
            elif inbox and (inbox / chunk.name).is_file():
                drafts[path] = inbox / chunk.name
            else:
                raise DataLossError(f"the server wrote {chunk.name!r} where this client has none")
            (unfinished.discard if chunk.last else unfinished.add)(path)
        if unfinished:
            raise DataLossError(f"the download of {unfinished.pop()} broke off")
        for path, draft in drafts.items():
            draft.replace(path)
        return list(drafts)
    finally:
        for draft in drafts.values():
            draft.unlink(missing_ok=True)
