"""Meshes and fields as numpy arrays. Nodes, cells, points and sub-points count from 0."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ._cards import Card, counted, few
from ._extras import require
from ._message_cards import add_steps
from ._names import suggest
from .errors import NotFoundError

if TYPE_CHECKING:
    import pandas

    from . import messages

__all__ = ["Equations", "FieldArrays", "MeshArrays", "StepArrays"]

Array = NDArray[Any]


def nodes_of_type(cell_type: str) -> int:
    """The number that ends a cell type's name, or 0."""
    return int(re.sub(r"\D", "", cell_type) or 0)


def _rank(component: str, components: list[str]) -> int:
    if component not in components:
        advice = suggest(component, components)
        raise NotFoundError(f"no component {component!r}. {advice}", "UNKNOWN_COMPONENT")
    return components.index(component)


@dataclass(eq=False, repr=False)
class MeshArrays:
    """A mesh. The nodes of a cell are in code_aster's order.

    Attributes:
        coordinates: X, Y and Z, one row a node.
        type_names: The types of cell that it has, such as `"HEXA8"`.
        type_codes: For each cell, its position in `type_names`.
        connectivity: The nodes of one cell after another.
        cell_groups: The members of each group, in their order.
        node_groups: Likewise.
        node_names: One for each node, or none.
        cell_names: Likewise.
    """

    coordinates: Array
    type_names: list[str]
    type_codes: Array
    connectivity: Array
    cell_groups: dict[str, Array] = field(default_factory=dict)
    node_groups: dict[str, Array] = field(default_factory=dict)
    node_names: list[str] = field(default_factory=list)
    cell_names: list[str] = field(default_factory=list)

    def __repr__(self) -> str:
        counts = f"{len(self.coordinates)} nodes, {len(self.type_codes)} cells"
        return f"<mesh arrays: {counts} ({', '.join(self.type_names)})>"

    def _repr_html_(self) -> str:
        card = Card(repr(self)[1:-1])
        for noun, groups in (("cell", self.cell_groups), ("node", self.node_groups)):
            headers = [f"{noun} group", f"{noun}s"]
            card._table(headers, list(groups.items()), lambda pair: [pair[0], len(pair[1])])
        return card._repr_html_()

    @cached_property
    def cell_types(self) -> Array:
        """The name of each cell's type."""
        names: Array = np.array(self.type_names)[self.type_codes]
        return names

    @cached_property
    def offsets(self) -> Array:
        """Cell `i` has the nodes `connectivity[offsets[i]:offsets[i + 1]]`."""
        sizes = np.array([nodes_of_type(name) for name in self.type_names], np.int64)
        return np.concatenate([[0], np.cumsum(sizes[self.type_codes])])

    def cell(self, number: int) -> Array:
        """The nodes of one cell."""
        number = range(len(self.type_codes))[number]
        return self.connectivity[self.offsets[number] : self.offsets[number + 1]]

    def blocks(self) -> list[tuple[str, Array]]:
        """Each run of consecutive cells of one type: its name, and one row of nodes a cell."""
        codes, offsets = self.type_codes, self.offsets
        edges = [0, *(np.flatnonzero(codes[1:] != codes[:-1]) + 1), len(codes)]
        return [
            (
                self.type_names[codes[a]],
                self.connectivity[offsets[a] : offsets[b]].reshape(b - a, -1),
            )
            for a, b in zip(edges, edges[1:], strict=False)
        ]


@dataclass(eq=False, repr=False)
class FieldArrays:
    """A field's values, one row a place. `arrays["DX"]` is one component's column.

    A place is a sub-point of a point of an entity, and the entity is a node or a cell.

    Attributes:
        location: Such as `"nodes"` or `"gauss_points"`.
        quantity: Such as `"DEPL_R"`.
        components: The names of the columns.
        values: NaN where a component is absent. Integers are then a masked array instead.
        entities: The nodes or cells that hold a value, each once, in ascending order.
        point_counts: The number of points of each of them.
        sub_point_counts: Its number of sub-points in each point.
        partial: For each component that some of them lack, which of them hold it.
        functions: In a field of functions, a value is a position in this list of descriptions.
    """

    location: str
    quantity: str
    components: list[str]
    values: Array
    entities: Array
    point_counts: Array
    sub_point_counts: Array
    partial: dict[str, Array] = field(default_factory=dict)
    functions: list[str] = field(default_factory=list)

    def __repr__(self) -> str:
        where = f"{len(self.values)} places on {self.location.replace('_', ' ')}"
        return f"<field arrays: {self.quantity}, {where}: {few(self.components)}>"

    def _repr_html_(self) -> str:
        def row(place: int) -> list[Any]:
            return [self.ids[place], *self.values[place].tolist()]

        headers = ["node" if self.location == "nodes" else "cell", *self.components]
        return Card(repr(self)[1:-1])._table(headers, range(len(self.values)), row)._repr_html_()

    def __getitem__(self, component: str) -> Array:
        return self.values[:, _rank(component, self.components)]

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self.values, dtype) if copy else np.asarray(self.values, dtype)

    def _by_place(self, by_entity: Array) -> Array:
        if len(self.values) == len(self.entities):
            return by_entity
        return np.repeat(by_entity, self.point_counts.astype(np.int64) * self.sub_point_counts)

    @cached_property
    def _ranks(self) -> tuple[Array, Array]:
        widths = self.point_counts.astype(np.int64) * self.sub_point_counts
        inner = np.arange(len(self.values)) - self._by_place(np.cumsum(widths) - widths)
        points, sub_points = np.divmod(inner, self._by_place(self.sub_point_counts))
        return points, sub_points

    @cached_property
    def ids(self) -> Array:
        """For each row, its node or cell."""
        return self._by_place(self.entities)

    @property
    def points(self) -> Array:
        """For each row, its point in the cell."""
        return self._ranks[0]

    @property
    def sub_points(self) -> Array:
        """For each row, its sub-point."""
        return self._ranks[1]

    @cached_property
    def present(self) -> Array:
        """Like `values`, and true where there is one."""
        present = np.ones(self.values.shape, bool, order="F")
        for component, flags in self.partial.items():
            present[:, self.components.index(component)] = self._by_place(flags)
        return present

    def to_pandas(self) -> pandas.DataFrame:
        """A frame with one column a component, indexed by node, or by cell and point."""
        pandas = require("pandas")
        levels = {"node" if self.location == "nodes" else "cell": self.ids}
        if self.location in ("gauss_points", "cell_nodes"):
            levels["point"] = self.points
        if (self.sub_point_counts > 1).any():
            levels["sub_point"] = self.sub_points
        index = pandas.MultiIndex.from_arrays(list(levels.values()), names=list(levels))
        index = index if len(levels) > 1 else index.get_level_values(0)
        return pandas.DataFrame({name: self[name] for name in self.components}, index)


@dataclass(eq=False, repr=False)
class StepArrays:
    """A field's values at several steps. `arrays["DX"]` has one row a step and one column a place.

    Attributes:
        location: Such as `"nodes"` or `"gauss_points"`.
        quantity: Such as `"DEPL_R"`.
        components: The names along the last axis.
        values: `[step, place, component]`, with gaps as in `FieldArrays`.
        steps: Those along the first axis, by ascending index.
        ids: For each place, its node or cell.
        points: Its point in the cell.
        sub_points: Its sub-point.
    """

    location: str
    quantity: str
    components: list[str]
    values: Array
    steps: list[messages.StepInfo]
    ids: Array
    points: Array
    sub_points: Array

    def __repr__(self) -> str:
        where = f"{len(self.ids)} places on {self.location.replace('_', ' ')}"
        when = counted(len(self.steps), "step")
        return f"<step arrays: {self.quantity}, {when}, {where}: {few(self.components)}>"

    def _repr_html_(self) -> str:
        return add_steps(Card(repr(self)[1:-1]), self.steps)._repr_html_()

    def __getitem__(self, component: str) -> Array:
        return self.values[:, :, _rank(component, self.components)]

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self.values, dtype) if copy else np.asarray(self.values, dtype)


@dataclass(eq=False, repr=False)
class Equations:
    """A numbering's equations in order, with a field's values.

    Attributes:
        nodes: For each equation, its node; -1 for the multiplier of a linear relation.
        components: Its component's name. That of a Lagrange term starts with `LAGR:`.
        values: Its value. A numbering has none, and this is empty.
    """

    nodes: Array
    components: Array
    values: Array

    def __repr__(self) -> str:
        held = " with values" if len(self.values) else ""
        return f"<{counted(len(self.nodes), 'equation')}{held}>"

    def _repr_html_(self) -> str:
        def row(rank: int) -> list[Any]:
            value = self.values[rank] if len(self.values) else None
            return [rank, self.nodes[rank], self.components[rank], value]

        headers = ["equation", "node", "component", "value"]
        return Card(repr(self)[1:-1])._table(headers, range(len(self.nodes)), row)._repr_html_()
