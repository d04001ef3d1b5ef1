"""Concepts into local files."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from ._caller import Caller
from ._files import Chunk, chunks_of, download
from ._rpc import method


def export(client: Caller, path: Path, items: Iterable[Any], options: dict[str, Any]) -> list[Path]:
    fields = dict(file_name=path.name, items=items, **options)

    def ask(folder: str | None) -> Iterator[Chunk]:
        return _chunks(client, dict(server_folder=folder, **fields))

    return download(ask, path.parent)


def _chunks(client: Caller, fields: dict[str, Any]) -> Iterator[Chunk]:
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
