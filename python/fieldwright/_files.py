"""Local paths as the bytes that the server reads and writes."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from ._rpc import method
from ._stream import CHUNK_BYTES, framed
from .errors import DataLossError, InvalidArgumentError, NotFoundError

if TYPE_CHECKING:
    from ._client import Client
    from ._encode import Inputs
    from ._handles import Handle

# What one request carries of files. The rest is uploaded first.
INLINE_BYTES = 1 << 20


def _size(path: Path) -> int:
    try:
        with path.open("rb") as file:
            return file.seek(0, os.SEEK_END)
    except OSError as cause:
        kind = NotFoundError if isinstance(cause, FileNotFoundError) else InvalidArgumentError
        raise kind(f"cannot read {path}: {cause.strerror or cause}", "BAD_FILE") from None


class _Chunks:
    """Reads the file again for each retry."""

    def __init__(self, path: Path) -> None:
        self._path = path

    def __iter__(self) -> Iterator[bytes]:
        with self._path.open("rb") as file:
            while chunk := file.read(CHUNK_BYTES):
                yield framed("UploadFileRequest", chunk)


def upload(client: Client, path: Path, **output: Any) -> Handle:
    chunks: Any = _Chunks(path)
    return client.upload_file(path.name, size=_size(path), rest=chunks, **output)


def source(inputs: Inputs, path: Path) -> dict[str, Any]:
    """The fields of a `FileSource`. An upload goes when the request's inputs do."""
    size = _size(path)
    if inputs.inline_bytes + size > INLINE_BYTES:
        return {"upload": upload(inputs.client, path), "name": path.name}
    inputs.inline_bytes += size
    return {"data": path.read_bytes(), "name": path.name}


def series(file: Any) -> list[Path] | None:
    """The files that a PVD file lists."""
    if not isinstance(file, (str, os.PathLike)) or Path(file).suffix.lower() != ".pvd":
        return None
    from xml.etree import ElementTree

    path = Path(file)
    _size(path)
    try:
        entries = ElementTree.parse(path).iter("DataSet")
    except ElementTree.ParseError as cause:
        raise InvalidArgumentError(f"{path} is not a PVD file: {cause}", "BAD_FILE") from None
    paths = list(dict.fromkeys(path.parent / entry.get("file", "") for entry in entries))
    # What it lists is sent to the server, so it must not be able to name any file of the user's.
    if other := next((listed for listed in paths if listed.suffix.lower() != ".vtu"), None):
        raise InvalidArgumentError(f"{path} lists {other}, which is not a VTU file", "BAD_FILE")
    return paths


class Chunk(NamedTuple):
    name: str
    data: bytes | memoryview
    last: bool


def chunks_of(answers: Iterable[Any]) -> Iterator[Chunk]:
    for answer in answers:
        if answer.HasField("chunk"):
            yield Chunk(answer.chunk.name, answer.chunk.data, answer.chunk.last)


def exported(client: Client, fields: dict[str, Any]) -> Iterator[Chunk]:
    """The chunks of `ExportFile`. One that is framed like the one before it is not decoded."""
    rpc, inputs = method("ExportFile"), client._inputs()
    request = client._request(rpc, fields, inputs)
    name, head, size = "", b"", -1
    for encoded in client._session.connection.receive(rpc, request, client.timeout):
        if len(encoded) == size and encoded.startswith(head):
            yield Chunk(name, memoryview(encoded)[len(head) :], False)
            continue
        for chunk in chunks_of([client._answer(rpc, encoded, inputs)]):
            yield chunk
            if not chunk.last:
                bare = rpc.response(chunk={"name": chunk.name, "data": chunk.data})
                plain = bare.SerializeToString()
                name, head, size = chunk.name, plain[: len(plain) - len(chunk.data)], len(plain)


def write(chunks: Iterable[Chunk], folder: Path) -> list[Path]:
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
            with drafts[path].open("ab") as file:
                file.write(chunk.data)
            (unfinished.discard if chunk.last else unfinished.add)(path)
        if unfinished:
            raise DataLossError(f"the download of {unfinished.pop()} broke off")
        for path, draft in drafts.items():
            draft.replace(path)
        return list(drafts)
    finally:
        for draft in drafts.values():
            draft.unlink(missing_ok=True)
