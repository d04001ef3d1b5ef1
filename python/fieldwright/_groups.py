"""Node groups, where a request takes a point or a region."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

from ._encode import encode
from ._inputs import Inputs
from ._names import suggest
from ._shorthands import is_list, reusable
from .errors import InvalidArgumentError, NotFoundError

T = TypeVar("T")

# The keywords that take regions.
REGIONS = ("region", "regions", "nodes")


class NamedPoints:
    """The points that node groups stand for, in a `MeshDescription`."""

    def __init__(self, mesh: Any) -> None:
        self._groups = {group.name: group for group in mesh.node_groups}
        self._cell_groups = {group.name for group in mesh.cell_groups}

    def position(self, name: str) -> Any:
        group = self._groups.get(name)
        if group is None:
            advice = suggest(name, self._groups) if self._groups else "It has none."
            advice = "That is a group of cells." if name in self._cell_groups else advice
            raise NotFoundError(f"the mesh has no node group {name!r}. {advice}", "UNKNOWN_GROUP")
        if not group.HasField("position"):
            raise InvalidArgumentError(
                f"the node group {name!r} has {group.size} nodes, so it is no point: "
                "give coordinates, or a group of one node"
            )
        return group.position


def encode_on_mesh(name: str, fields: Any, describe: Callable[[], Any]) -> Any:
    """A message whose points may be node groups of the `MeshDescription` that `describe` gives."""
    inputs = Inputs()
    inputs.find_points = lambda: NamedPoints(describe())
    return encode(name, fields, inputs)


def with_node_groups(
    call: Callable[[dict[str, Any]], T], options: dict[str, Any], describe: Callable[[], Any]
) -> T:
    """Makes a call in which a region's name may be that of a node group, if no cell group has it.

    `describe` gives the `MeshDescription`. Only a call that was refused pays for it.
    """
    if all(options.get(key) is None for key in REGIONS):
        return call(options)
    options = reusable(options)
    try:
        return call(dict(options))
    except NotFoundError as error:
        if error.reason != "UNKNOWN_GROUP":
            raise
        mesh = describe()
        names = {own.name for own in mesh.node_groups} - {own.name for own in mesh.cell_groups}
        changed = {key: _renamed(options[key], names) for key in REGIONS if key in options}
        if all(changed[key] == _renamed(options[key], set()) for key in changed):
            raise
    return call(options | changed)


def _renamed(regions: Any, node_groups: set[str]) -> Any:
    if is_list(regions):
        return [_renamed(region, node_groups) for region in regions]
    is_of_nodes = isinstance(regions, str) and regions in node_groups
    return {"node_groups": regions} if is_of_nodes else regions
