"""Streams into numpy arrays. Each chunk is copied once, to its place."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from typing import Any

import numpy as np

from ._caller import Caller
from ._names import short_name
from ._rpc import method
from ._steps import Steps
from ._stream import CHUNK_BYTES, unframed
from .arrays import Array, Equations, FieldArrays, MeshArrays, StepArrays
from .errors import DataLossError, FailedPreconditionError

NO_NODE = 2**32 - 1
SCALARS = {"R": "<f8", "C": "<c16", "I": "<i8", "F": "<i8"}


class _Reader:
    """The arrays of a download. `first` is the message that announces them."""

    def __init__(self, client: Caller, name: str, fields: dict[str, Any]) -> None:
        self._client, self._rpc, self._inputs = client, method(name), client._inputs()
        request = client._request(self._rpc, fields, self._inputs)
        self._answers = client._session.connection.receive(self._rpc, request, client.timeout)
        self.first = self._rpc.response.FromString(next(self._answers, b""))
        self._chunk = memoryview(self.first.data)

    def __enter__(self) -> _Reader:
        return self

    def __exit__(self, failure: object, *_: object) -> None:
        try:
            while not failure and (self._chunk or self._advance()):
                if self._chunk:
                    raise DataLossError("the download holds more than it announced")
        finally:
            self._answers.close()

    def _advance(self) -> bool:
        encoded = next(self._answers, None)
        if encoded is None:
            return False
        data = unframed(self._rpc.response.__name__, encoded)
        self._chunk = data or memoryview(
            self._client._answer(self._rpc, encoded, self._inputs).data
        )
        return True

    def _copy_to(self, items: Array) -> None:
        rest = items.view(np.uint8).data
        while rest:
            if not self._chunk and not self._advance():
                raise DataLossError("the download holds less than it announced")
            size = min(len(rest), len(self._chunk))
            rest[:size] = self._chunk[:size]
            rest, self._chunk = rest[size:], self._chunk[size:]

    def array(self, count: int, dtype: str) -> Array:
        items = np.empty(count, dtype)
        self._copy_to(items)
        return items

    def numbers(self, column: Array) -> None:
        """Fills a column from doubles: its real parts, and then any imaginary ones."""
        if column.dtype == "<f8":
            return self._copy_to(column)
        step = CHUNK_BYTES // 8
        for part in (column.real, column.imag) if column.dtype.kind == "c" else (column,):
            for start in range(0, len(part), step):
                piece = part[start : start + step]
                piece[:] = self.array(len(piece), "<f8")

    def names(self, size: int) -> list[str]:
        return self.array(size, "u1").tobytes().decode().split("\0")[:-1]


def mesh(client: Caller, source: Any) -> MeshArrays:
    with _Reader(client, "DownloadMesh", {"mesh": source}) as reader:
        header = reader.first.header
        coordinates = np.zeros((header.node_count, 3), "<f8", order="F")
        for axis in range(header.dimension):
            reader.numbers(coordinates[:, axis])
        return MeshArrays(
            coordinates,
            list(header.cell_types),
            reader.array(header.cell_count, "u1"),
            reader.array(header.connectivity_size, "<u4"),
            {group.name: reader.array(group.size, "<u4") for group in header.cell_groups},
            {group.name: reader.array(group.size, "<u4") for group in header.node_groups},
            reader.names(header.node_name_bytes),
            reader.names(header.cell_name_bytes),
        )


def field(client: Caller, fields: dict[str, Any]) -> FieldArrays:
    with _Reader(client, "DownloadField", fields) as reader:
        summary, header = reader.first.summary, reader.first.header
        count = header.entity_count
        entities = (
            reader.array(count, "<u4") if header.ids_listed else np.arange(count, dtype="<u4")
        )
        if header.counts_listed:
            points, sub_points = reader.array(count, "<u4"), reader.array(count, "<u4")
            places = int(points.astype(np.int64) @ sub_points)
        else:
            points = np.broadcast_to(np.uint32(header.points), count)
            sub_points = np.broadcast_to(np.uint32(header.sub_points), count)
            places = count * header.points * header.sub_points
        values = np.empty((places, len(header.columns)), SCALARS[summary.quantity[-1]], order="F")
        location, names = short_name(summary, "location"), list(summary.components)
        arrays = FieldArrays(
            location, summary.quantity, names, values, entities, points, sub_points
        )
        arrays.functions = list(reader.first.functions)
        for column, out in zip(header.columns, values.T, strict=True):
            if not column.partial:
                reader.numbers(out)
                continue
            flags = arrays.partial[column.component] = reader.array(count, "?")
            held = np.empty(column.value_count, out.dtype)
            reader.numbers(held)
            out[:] = {"f": np.nan, "c": complex(np.nan, np.nan)}.get(out.dtype.kind, 0)
            out[arrays._by_place(flags)] = held
    if arrays.partial and values.dtype.kind == "i":
        arrays.values = np.ma.MaskedArray(values, ~arrays.present)
    return arrays


def steps(client: Caller, fields: dict[str, Any], chosen: Steps) -> StepArrays:
    if isinstance(fields["components"], Iterator):
        fields["components"] = list(fields["components"])
    downloads = (field(client, fields | {"step": {"index": step.index}}) for step in chosen)
    first = next(downloads)
    values = np.empty((len(chosen), *first.values.shape), first.values.dtype)
    with client._session.connection.task("to_numpy_steps") as task:
        for rank, arrays in enumerate(itertools.chain([first], downloads)):
            if not _is_alike(first, arrays):
                raise FailedPreconditionError(
                    f"steps {chosen[0].index} and {chosen[rank].index} hold other places or "
                    "components: choose steps, components or a region in which they are alike",
                    "TYPE_MISMATCH",
                )
            if np.ma.isMaskedArray(arrays.values):
                values = np.ma.asarray(values)
            values[rank] = arrays.values
            if task:
                task.done, task.total = rank + 1, len(chosen)
    places = (first.ids, first.points, first.sub_points)
    return StepArrays(first.location, first.quantity, first.components, values, chosen, *places)


def _is_alike(one: FieldArrays, other: FieldArrays) -> bool:
    labels = ("location", "quantity", "components", "functions")
    places = ("entities", "point_counts", "sub_point_counts")
    if any(getattr(one, key) != getattr(other, key) for key in labels):
        return False
    return all(np.array_equal(getattr(one, key), getattr(other, key)) for key in places)


def equations(client: Caller, fields: dict[str, Any]) -> Equations:
    with _Reader(client, "DownloadEquations", fields) as reader:
        header = reader.first.header
        nodes = reader.array(header.count, "<u4").astype(np.int64)
        nodes[nodes == NO_NODE] = -1
        components = np.array(list(header.components))[reader.array(header.count, "<u4")]
        values = np.empty(0)
        if header.quantity:
            values = np.empty(header.count, SCALARS[header.quantity[-1]])
            reader.numbers(values)
        return Equations(nodes, components, values)
