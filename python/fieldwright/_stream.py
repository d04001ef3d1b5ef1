"""Bulk data in streams.

A message that holds only `data` is framed and unframed here, because protobuf would copy its
bytes twice more.
"""

from __future__ import annotations

import functools

from . import messages

CHUNK_BYTES = 1 << 20


@functools.lru_cache(maxsize=64)
def _prefix(message: str, size: int) -> bytes:
    """What precedes `size` bytes of data: the field's tag, and the size as a varint."""
    encoded = [getattr(messages, message).DESCRIPTOR.fields_by_name["data"].number << 3 | 2]
    while size >= 0x80:
        encoded.append(size & 0x7F | 0x80)
        size >>= 7
    return bytes([*encoded, size])


def framed(message: str, data: bytes | memoryview) -> bytes:
    """The encoding of a message that holds only this data."""
    return b"".join((_prefix(message, len(data)), data))


def unframed(message: str, encoded: bytes) -> memoryview | None:
    """The data of a message that holds nothing else."""
    for length in range(min(5, len(encoded)), 1, -1):
        if encoded[:length] == _prefix(message, len(encoded) - length):
            return memoryview(encoded)[length:]
    return None
