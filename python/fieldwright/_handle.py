"""What the handles of all kinds of concept share.

numpy, pandas and PyVista are imported on first use, so that a program without them starts sooner.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ._plots import Drawn
from ._steps import only_step

if TYPE_CHECKING:
    import pyvista
    from typing_extensions import Unpack

    from ._generated import typed
    from ._surface import Surface
    from ._types import Many
    from .arrays import Equations, MeshArrays


class Handle(Drawn):
    """One version of a stored concept. Pass it wherever a method takes a concept.

    A concept that was made without a name is deleted when its last handle goes: `save` keeps it.

    Attributes:
        client: The client that it came from.
        message: The `messages.Handle` that the server gave.
        ref: The `messages.Ref` that names this version.
    """

    @property
    def mesh(self) -> Any:
        """The `Mesh` that it is, or the latest version of the one that it is built on."""
        return self._find_mesh()

    @property
    def cell_groups(self) -> list[str]:
        """The names of its mesh's groups of cells."""
        return [group.name for group in self._describe_mesh().cell_groups]

    @property
    def node_groups(self) -> list[str]:
        """The names of its mesh's groups of nodes."""
        return [group.name for group in self._describe_mesh().node_groups]

    def mesh_to_numpy(self) -> MeshArrays:
        """Downloads the mesh that it is, or the latest version of the one that it is built on."""
        from . import _download

        return _download.mesh(self._rpcs, self)

    def equations(self, field_name: str | None = None, **step: Unpack[typed.OneStep]) -> Equations:
        """Downloads a numbering, or a nodal field in the order of its equations."""
        from . import _download

        fields = {"source": self, "field_name": field_name, "step": only_step(step) or None}
        return _download.equations(self._rpcs, fields)

    def surface(self, region: typed.RegionLike | None = None) -> Surface:
        """Downloads the skin of its mesh, or of a region, as triangles."""
        from . import _surface

        return _surface.download(self, region)

    def to_pyvista(
        self, field_names: Many[str] | None = None, **step: Unpack[typed.OneStep]
    ) -> pyvista.UnstructuredGrid:
        """Downloads its whole mesh with its values; for a result, those at one step."""
        from . import _pyvista

        grid: pyvista.UnstructuredGrid = _pyvista.to_grid(self, field_names, only_step(step))
        return grid
