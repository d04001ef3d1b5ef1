"""From the ways in which numpy holds a field to the one in which it travels."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from ._field import Field
from ._handles import TypedRpcs
from ._numbers import numbers, positions
from ._upload import Body
from .arrays import Array, FieldArrays
from .errors import InvalidArgumentError


class _Places:
    """The entities of an upload, and how its arrays are cut among them."""

    def __init__(self) -> None:
        self.header: dict[str, Any] = {}
        self.arrays: list[Array] = []
        # How many items of a column each entity has, if that varies and is known.
        self.widths: Array | None = None

    def take_from_download(self, given: FieldArrays) -> None:
        self.header = {"entity_count": len(given.entities), "ids_listed": True}
        self.arrays = [positions(given.entities, "the entities")]
        counts = {"points": given.point_counts, "sub_points": given.sub_point_counts}
        if all(len(count) and count.min() == count.max() for count in counts.values()):
            self.header |= {key: count[0] for key, count in counts.items()}
        else:
            self.header["counts_listed"] = True
            self.arrays += counts.values()

    def take_from_shape(self, shape: tuple[int, ...], ids: Any, on_points: bool) -> None:
        if len(shape) > 3:
            raise InvalidArgumentError(f"a component has at most three axes, not the shape {shape}")
        if len(shape) > 1:
            self.header = dict(zip(("entity_count", "points", "sub_points"), shape, strict=False))
        if ids is None:
            return
        ids = positions(ids, "ids")
        if ids.ndim != 1 or len(shape) > 1 and len(ids) != shape[0]:
            raise InvalidArgumentError(f"ids of the shape {ids.shape} for values of shape {shape}")
        if on_points and shape == ids.shape and ids.size:
            # One id for each place, as `to_numpy` gives them.
            starts = np.flatnonzero(np.append(True, ids[1:] != ids[:-1]))
            ids, self.widths = ids[starts], np.diff(np.append(starts, len(ids)))
        self.header |= {"entity_count": len(ids), "ids_listed": True}
        self.arrays = [ids]

    def announce_points(self) -> None:
        """Has the server check each cell's share of the values, where no sub-points are known."""
        if self.widths is not None:
            self.header["counts_listed"] = True
            self.arrays += [self.widths, np.ones_like(self.widths)]

    def holders(self, name: str, held: Array) -> Array:
        """For each entity, whether it holds a component that is `held` at these places."""
        count = self.header.setdefault("entity_count", len(held))
        if self.widths is None and held.size % count:
            raise InvalidArgumentError(f"{name} is masked: give one id for each of its values")
        widths = np.full(count, held.size // count) if self.widths is None else self.widths
        flags: Array = held.reshape(-1)[np.cumsum(widths) - widths]
        if (np.repeat(flags, widths) != held.reshape(-1)).any():
            raise InvalidArgumentError(f"{name} is masked at some points of a cell but not at all")
        return flags


def _columns(values: Any, components: Any) -> dict[str, Array]:
    if isinstance(values, Mapping):
        if components is not None:
            raise InvalidArgumentError("the keys of the values are the components already")
        return {name: numbers(column, name, "iufc") for name, column in values.items()}
    if components is None:
        raise InvalidArgumentError("name the components, or give the values as a dict")
    names = [components] if isinstance(components, str) else list(components)
    values = numbers(values, "the values", "iufc")
    values = values[:, np.newaxis] if values.ndim == 1 else values
    if values.shape[-1] != len(names) or len(set(names)) < len(names):
        raise InvalidArgumentError(
            f"the last axis of the values, of shape {values.shape}, needs one distinct name for "
            f"each component, not {names}"
        )
    return {name: values[..., rank] for rank, name in enumerate(names)}


def _downloaded_columns(given: FieldArrays) -> dict[str, Array]:
    columns = _columns(given.values, given.components)
    for name, flags in given.partial.items():
        absent, column = ~given._by_place(flags), columns[name]
        # A value that was written over a gap since is kept.
        if not np.ma.isMaskedArray(column):
            columns[name] = np.ma.MaskedArray(column, absent & np.isnan(column))
    return columns


def field(
    client: TypedRpcs,
    values: Any,
    components: Any,
    ids: Any,
    like: Any,
    target: dict[str, Any],
    output: dict[str, Any],
) -> Field:
    places = _Places()
    if isinstance(like, str):
        like = client._wrap(client.get_concept(like).concept.handle)
    if like is not None and not isinstance(like, Field):
        raise InvalidArgumentError(f"`like` must be a field, not {like!r}")
    model = values if isinstance(values, FieldArrays) else like
    location = target["location"] = target["location"] or (model.location if model else "nodes")
    if isinstance(values, FieldArrays):
        if components is not None or ids is not None:
            raise InvalidArgumentError("what `to_numpy` gave has its components and ids already")
        columns = _downloaded_columns(values)
        places.take_from_download(values)
        if values.partial or np.ma.isMaskedArray(values.values):
            places.widths = values.point_counts.astype(np.int64) * values.sub_point_counts
    else:
        columns = _columns(values, components)
        shapes = {column.shape for column in columns.values()}
        if len(shapes) != 1:
            found = {name: column.shape for name, column in columns.items()}
            raise InvalidArgumentError(f"give at least one component, all of one shape: {found}")
        places.take_from_shape(shapes.pop(), ids, location not in ("nodes", "regions"))
        if like is None:
            places.announce_points()

    has_complex = any(column.dtype.kind == "c" for column in columns.values())
    usual = model.quantity if model else "FREE_C" if has_complex else "FREE_R"
    quantity = target["quantity"] = target["quantity"] or usual
    if has_complex and not quantity.endswith("_C"):
        raise InvalidArgumentError(
            f"the values are complex, but {quantity} is not", "TYPE_MISMATCH"
        )

    body, announced = Body("UploadFieldRequest"), []
    for items in places.arrays:
        body.add(items, "<u4")
    for name, column in columns.items():
        partial = np.ma.is_masked(column)
        if partial:
            held = ~np.ma.getmaskarray(column)
            body.add(places.holders(name, held), "u1")
            column = column[held]
        body.add_numbers(np.asarray(column), quantity.endswith("_C"))
        announced.append({"component": name, "partial": partial, "value_count": column.size})
    header: dict[str, Any] = places.header | {"columns": announced}
    return client.upload_field(target, header=header, template=like, rest=body, **output)
