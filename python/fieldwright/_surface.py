"""The skin of a mesh as triangles, and values on it."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ._cards import Card, few
from ._shorthands import reusable
from ._steps import only_step
from ._stored import Stored
from .arrays import Array
from .errors import DataLossError, FailedPreconditionError

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._generated import typed
    from ._types import Many


@dataclass(eq=False, repr=False)
class SurfaceValues:
    """32-bit values by component, NaN where the field has none.

    There is one for each vertex, or with `per_cell` one for each triangle and then each segment.
    """

    per_cell: bool
    components: dict[str, Array]

    def __repr__(self) -> str:
        where = "triangles and segments" if self.per_cell else "vertices"
        return f"<surface values on {where}: {few(list(self.components))}>"

    def _repr_html_(self) -> str:
        columns = list(self.components.items())
        card = Card(repr(self)[1:-1])
        card._table(["component", "values"], columns, lambda pair: [pair[0], len(pair[1])])
        return card._repr_html_()

    def __getitem__(self, component: str) -> Array:
        return self.components[component]


@dataclass(eq=False, repr=False)
class Surface:
    """What a viewer draws of a mesh. Download it once, and then only each step's `values`.

    Attributes:
        positions: X, Y and Z of each vertex.
        nodes: Each vertex's node in the mesh.
        triangles: Three vertices a row.
        segments: Two vertices a row, for beams and other lines.
        cells: The cell of each triangle, and then of each segment.
        mesh_id: The identity of its mesh.
        region: The part of the mesh that it covers, or `None` for all of it.
    """

    positions: Array
    nodes: Array
    triangles: Array
    segments: Array
    cells: Array
    mesh_id: str
    region: typed.RegionLike | None

    def __repr__(self) -> str:
        return f"<surface: {len(self.triangles)} triangles, {len(self.segments)} segments>"

    def _repr_html_(self) -> str:
        card = Card(repr(self)[1:-1])._fact("vertices", len(self.positions))
        return card._fact("region", self.region)._repr_html_()

    def values(
        self,
        source: Stored,
        field_name: str | None = None,
        *,
        components: Many[str] | None = None,
        with_norm: bool = False,
        **step: Unpack[typed.OneStep],
    ) -> SurfaceValues:
        """A field's values, or a result's at one step, such as `index=3`.

        `with_norm` adds the component NORM, which is the norm of the others.
        """
        if source.mesh_id != self.mesh_id:
            raise FailedPreconditionError(f"{source!r} is on another mesh", "MESH_MISMATCH")
        answers = source._rpcs.download_surface_values(
            source,
            field_name=field_name,
            step=only_step(step) or None,
            components=components,
            with_norm=with_norm,
            region=self.region,
        )
        per_cell, parts = False, defaultdict[str, bytearray](bytearray)
        for answer in (answer for answer in answers if answer.component):
            per_cell = answer.per_cell
            parts[answer.component] += answer.values
        arrays = {name: np.frombuffer(part, "<f4") for name, part in parts.items()}
        needed = len(self.cells if per_cell else self.nodes)
        if any(len(array) != needed for array in arrays.values()):
            raise FailedPreconditionError("the mesh has changed: download its surface again")
        return SurfaceValues(per_cell, arrays)


def download(source: Stored, region: typed.RegionLike | None) -> Surface:
    parts = {key: bytearray() for key in ("positions", "nodes", "triangles", "segments", "cells")}
    announced, region = np.zeros(3, np.int64), reusable(region)
    for answer in source._rpcs.download_surface(source, region=region):
        announced += answer.vertex_count, answer.triangle_count, answer.segment_count
        for key, part in parts.items():
            part += getattr(answer, key)
    surface = Surface(
        np.frombuffer(parts["positions"], "<f4").reshape(-1, 3),
        np.frombuffer(parts["nodes"], "<u4"),
        np.frombuffer(parts["triangles"], "<u4").reshape(-1, 3),
        np.frombuffer(parts["segments"], "<u4").reshape(-1, 2),
        np.frombuffer(parts["cells"], "<u4"),
        source.mesh_id,
        region,
    )
    if list(announced) != [len(surface.positions), len(surface.triangles), len(surface.segments)]:
        raise DataLossError("the surface does not have the size that it announced")
    return surface
