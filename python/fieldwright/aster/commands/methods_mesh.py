"""The methods of code_aster's meshes. Nodes and cells count from 0."""

from collections.abc import Iterable, Mapping
from typing import Any

from ..api import AsterError, Concept, Field, Mesh, method
from ..errors import nearest


def _arrays(mesh: Mesh) -> Any:
    if "arrays" not in mesh.cache:
        with mesh.session.direct() as client:
            mesh.cache["arrays"] = client.get(mesh.ref["name"], mesh.ref["version"]).to_numpy()
    return mesh.cache["arrays"]


def _members(groups: Mapping[str, Any], names: str | Iterable[str]) -> list[int]:
    """One group in its own order, or the sorted union of several."""
    wanted = [names] if isinstance(names, str) else list(names)
    for name in wanted:
        if name not in groups:
            raise AsterError(f"the mesh has no such group: {name}.{nearest(name, groups)}")
    members = [member for name in wanted for member in groups[name].tolist()]
    return members if len(wanted) == 1 else sorted(set(members))


def cell_nodes(mesh: Mesh, cell: int) -> list[int]:
    """The nodes of one cell."""
    nodes: list[int] = _arrays(mesh).cell(cell).tolist()
    return nodes


@method(Concept)
def getMesh(self: Concept) -> Mesh:
    """The mesh that it is built on."""
    mesh = self.session.meshes.get(self.handle.mesh_id)
    if mesh is None:
        raise AsterError(f"{self!r} is built on no mesh that this study has.")
    return mesh


@method(Mesh)
def getDimension(self: Mesh) -> int:
    """2 if every Z is 0, else 3."""
    return int(self.handle.mesh.dimension)


@method(Mesh)
def getNumberOfNodes(self: Mesh) -> int:
    """How many nodes it has."""
    return int(self.handle.mesh.node_count)


@method(Mesh)
def getNumberOfCells(self: Mesh) -> int:
    """How many cells it has."""
    return int(self.handle.mesh.cell_count)


@method(Mesh)
def getCoordinates(self: Mesh) -> Field:
    """The field of X, Y and Z."""
    field: Field = self.session.create("", "ExtractGeometry", {}, {"mesh": self.ref})
    return field


@method(Mesh)
def getConnectivity(self: Mesh) -> list[list[int]]:
    """The nodes of each cell."""
    arrays = _arrays(self)
    nodes, offsets = arrays.connectivity.tolist(), arrays.offsets.tolist()
    return [nodes[start:end] for start, end in zip(offsets, offsets[1:], strict=False)]


@method(Mesh)
def getCellTypeName(self: Mesh, cell: int) -> str:
    """Such as "HEXA8"."""
    if not 0 <= cell < getNumberOfCells(self):
        raise AsterError(f"there is no cell {cell} in a mesh of {getNumberOfCells(self)} cells.")
    return str(_arrays(self).cell_types[cell])


@method(Mesh)
def getGroupsOfCells(self: Mesh) -> list[str]:
    """The names of its cell groups, in order of creation."""
    return list(_arrays(self).cell_groups)


@method(Mesh)
def getGroupsOfNodes(self: Mesh) -> list[str]:
    """The names of its node groups, in order of creation."""
    return list(_arrays(self).node_groups)


@method(Mesh)
def hasGroupOfCells(self: Mesh, name: str) -> bool:
    """Whether it has this cell group."""
    return name in _arrays(self).cell_groups


@method(Mesh)
def hasGroupOfNodes(self: Mesh, name: str) -> bool:
    """Whether it has this node group."""
    return name in _arrays(self).node_groups


@method(Mesh)
def getCells(self: Mesh, groups: str | Iterable[str] = "") -> list[int]:
    """The cells of these groups in ascending order, or all cells."""
    if not groups:
        return list(range(getNumberOfCells(self)))
    return sorted(_members(_arrays(self).cell_groups, groups))


@method(Mesh)
def getNodes(self: Mesh, groups: str | Iterable[str] = "") -> list[int]:
    """The nodes of one group in its own order, of several in ascending order, or all nodes."""
    if not groups:
        return list(range(getNumberOfNodes(self)))
    return _members(_arrays(self).node_groups, groups)


@method(Mesh)
def getNodesFromCells(self: Mesh, groups: str | Iterable[str]) -> list[int]:
    """The nodes of the cells of these groups, in ascending order."""
    return sorted({node for cell in getCells(self, groups) for node in cell_nodes(self, cell)})
