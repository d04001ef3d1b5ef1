"""Numpy arrays into streams, a chunk at a time."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ._field import Field
from ._handles import TypedRpcs
from ._mesh import Mesh
from ._numbers import positions, whole
from ._stream import CHUNK_BYTES, framed
from .arrays import Array, MeshArrays, nodes_of_type
from .errors import InvalidArgumentError


class Body:
    """The messages that carry some arrays. It gives them again for each retry."""

    def __init__(self, message: str) -> None:
        self._message = message
        self._arrays: list[tuple[Array, str]] = []

    def add(self, items: Array, dtype: str) -> None:
        """The items travel in C order, converted to `dtype` on the way."""
        self._arrays.append((items, dtype))

    def add_numbers(self, items: Array, as_complex: bool) -> None:
        self.add(items.real, "<f8")
        if as_complex:
            self.add(
                items.imag if items.dtype.kind == "c" else np.broadcast_to(0, items.shape), "<f8"
            )

    def __iter__(self) -> Iterator[Any]:
        pending = bytearray()
        for piece in self._pieces():
            if pending and len(pending) + len(piece) > CHUNK_BYTES:
                yield framed(self._message, memoryview(pending))
                pending = bytearray()
            if len(piece) >= CHUNK_BYTES // 2 and not pending:
                yield framed(self._message, piece)
            else:
                pending += piece
        if pending:
            yield framed(self._message, memoryview(pending))

    def _pieces(self) -> Iterator[memoryview]:
        for items, dtype in self._arrays:
            row_bytes = np.dtype(dtype).itemsize * items[:1].size
            step = max(1, CHUNK_BYTES // max(1, row_bytes))
            for start in range(0, len(items), step):
                rows = np.ascontiguousarray(items[start : start + step], dtype)
                data = rows.reshape(-1).view(np.uint8).data
                yield from (data[at : at + CHUNK_BYTES] for at in range(0, len(data), CHUNK_BYTES))


def _cells(cells: Any) -> tuple[list[str], list[Array], list[Array]]:
    """The names of the types, and each block's type codes and nodes."""
    codes: dict[str, int] = {}
    types, nodes = [], []
    for name, rows in cells.items() if isinstance(cells, Mapping) else cells:
        rows, width = positions(rows, f"the {name} cells"), nodes_of_type(name)
        if rows.size and (rows.ndim != 2 or width and rows.shape[1] != width):
            raise InvalidArgumentError(
                f"the {name} cells need one row of {width} nodes each, not the shape {rows.shape}"
            )
        types.append(np.broadcast_to(codes.setdefault(name, len(codes)), len(rows)))
        nodes.append(rows)
    return list(codes), types, nodes


def mesh(client: TypedRpcs, given: Any, cells: Any, parts: dict[str, Any], output: Any) -> Mesh:
    if isinstance(given, MeshArrays) != (cells is None):
        raise InvalidArgumentError("give coordinates and cells, or else what `to_numpy` gave")
    if isinstance(given, MeshArrays):
        parts = {key: getattr(given, key) if part is None else part for key, part in parts.items()}
        names, types = given.type_names, [given.type_codes]
        nodes, given = [positions(given.connectivity, "the connectivity")], given.coordinates
    else:
        names, types, nodes = _cells(cells)
    coordinates = whole(given, "the coordinates")
    if coordinates.ndim != 2 or coordinates.shape[1] not in (2, 3):
        raise InvalidArgumentError(
            f"the coordinates need one row of 2 or 3 a node, not the shape {coordinates.shape}"
        )
    header: dict[str, Any] = {
        "dimension": coordinates.shape[1],
        "node_count": len(coordinates),
        "cell_count": sum(map(len, types)),
        "cell_types": names,
        "connectivity_size": sum(rows.size for rows in nodes),
    }
    body = Body("UploadMeshRequest")
    for arrays, dtype in ((coordinates.T, "<f8"), (types, "u1"), (nodes, "<u4")):
        for items in arrays:
            body.add(items, dtype)
    for key in ("cell_groups", "node_groups"):
        header[key] = []
        for name, members in (parts[key] or {}).items():
            members = positions(members, f"the group {name!r}")
            header[key].append({"name": name, "size": members.size})
            body.add(members, "<u4")
    for entity in ("node", "cell"):
        listed = () if parts[f"{entity}_names"] is None else parts[f"{entity}_names"]
        text = "".join(f"{name}\0" for name in listed).encode()
        header[f"{entity}_name_bytes"] = len(text)
        body.add(np.frombuffer(text, np.uint8), "u1")
    return client.upload_mesh(header, rest=body, **output)


def equations(client: TypedRpcs, values: Any, numbering: Any, output: Any) -> Field:
    values = whole(values, "the values", "iufc")
    if values.ndim != 1:
        raise InvalidArgumentError(
            f"give one value for each equation, not the shape {values.shape}"
        )
    body, is_complex = Body("UploadEquationsRequest"), values.dtype.kind == "c"
    body.add_numbers(values, is_complex)
    count = len(values)
    return client.upload_equations(
        numbering, count=count, is_complex=is_complex, rest=body, **output
    )
