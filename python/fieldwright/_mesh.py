"""The handle of a mesh."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ._handle import Handle

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._generated import typed
    from .arrays import MeshArrays


class Mesh(Handle):
    """The handle of a mesh."""

    @property
    def dimension(self) -> int:
        """2 if every Z is 0, else 3."""
        return self.message.mesh.dimension

    @property
    def node_count(self) -> int:
        return self.message.mesh.node_count

    @property
    def cell_count(self) -> int:
        return self.message.mesh.cell_count

    def define_groups(self, **groups: Unpack[typed.DefineGroupsOptions]) -> Mesh:
        """Its next version, which all that is built on it follows. See `define_groups`."""
        mesh: Mesh = self._rpcs.define_groups(
            self, name=self.name, workspace=self.workspace, **groups
        )
        return mesh

    def to_numpy(self) -> MeshArrays:
        """Downloads its coordinates, cells, groups and names."""
        return self.mesh_to_numpy()
