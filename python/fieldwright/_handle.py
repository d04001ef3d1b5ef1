"""What the handles of all kinds of concept share."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, TypeVar

from . import messages
from ._names import short_name

if TYPE_CHECKING:
    from pathlib import Path as LocalPath

    import pyvista

    from ._client import Client
    from ._handles import Mesh
    from ._release import Claim
    from ._surface import Surface
    from ._types import Fields, Many, Path
    from .arrays import Equations, MeshArrays

H = TypeVar("H", bound="Handle")


class Handle:
    """One version of a stored concept. Pass it wherever a method takes a concept.

    A concept that was made without a name is deleted when its last handle goes: `save` keeps it.

    Attributes:
        client: The client that it came from.
        message: The `messages.Handle` that the server gave.
        ref: The `messages.Ref` that names this version.
    """

    def __init__(
        self, client: Client, message: messages.Handle, claim: Claim | None, mesh: Mesh | None
    ) -> None:
        self.client, self.message = client, message
        self.ref = messages.Ref(
            name=message.name, version=message.version, workspace=message.workspace
        )
        self._claim, self._mesh = claim, mesh

    @property
    def name(self) -> str:
        return self.message.name

    @property
    def workspace(self) -> str:
        return self.message.workspace

    @property
    def version(self) -> int:
        return self.message.version

    @property
    def kind(self) -> str:
        """Such as `"mesh"`, `"field"` or `"material_field"`."""
        return short_name(self.message, "kind")

    @property
    def description(self) -> str:
        """One line for people."""
        return self.message.description

    @property
    def title(self) -> str:
        return self.message.title

    @property
    def mesh_id(self) -> str:
        """The permanent identity of the mesh that it is, or is built on."""
        return self.message.mesh_id

    @property
    def size_bytes(self) -> int:
        return self.message.size_bytes

    def __repr__(self) -> str:
        named = "" if self._claim else f" {self.name!r} v{self.version}"
        return f"<{self.kind.replace('_', ' ')}{named}: {self.description}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Handle) and self.ref == other.ref

    def __hash__(self) -> int:
        return hash((self.workspace, self.name, self.version))

    def __reduce__(self) -> Any:
        raise TypeError("a handle cannot leave its process: save it, and pass its name")

    def __copy__(self: H) -> H:
        return self

    def __deepcopy__(self: H, _: object) -> H:
        return self

    def save(self: H, name: str, *, replace: bool = False, workspace: str | None = None) -> H:
        """Publishes a copy under a name, sharing the data. A saved mesh is the same mesh."""
        saved: Any = self.client.copy_concept(
            self, same_mesh=self.kind == "mesh", name=name, replace=replace, workspace=workspace
        )
        return saved  # type: ignore[no-any-return]

    def delete(self) -> None:
        """Deletes its name, with all its versions. Concepts built on it are not affected."""
        self.client.delete_concepts({"name": self.name}, workspace=self.workspace)

    def export(self, path: Path, **options: Any) -> list[LocalPath]:
        """Writes it to a local file, whose ending gives the format, and gives the paths written.

        The options are the fields of an `ExportItem`, such as `components` or `steps`.
        """
        return self.client.export(path, {"concept": self, **options})

    def mesh_to_numpy(self) -> MeshArrays:
        """Downloads the mesh that it is, or the latest version of the one that it is built on."""
        from . import _download

        return _download.mesh(self.client, self)

    def equations(self) -> Equations:
        """Downloads a numbering, or a nodal field in the order of its equations."""
        from . import _download

        return _download.equations(self.client, {"source": self})

    def surface(self, region: str | Fields | None = None) -> Surface:
        """Downloads the skin of its mesh, or of a region, as triangles."""
        from . import _surface

        return _surface.download(self, region)

    def to_pyvista(
        self, field_names: Many[str] | None = None, **step: Any
    ) -> pyvista.UnstructuredGrid:
        """Downloads its whole mesh with its values; for a result, those at one step."""
        from . import _pyvista

        grid: pyvista.UnstructuredGrid = _pyvista.to_grid(self, field_names, step)
        return grid

    def plot(
        self,
        field_name: str | None = None,
        *,
        component: str | None = None,
        region: str | Fields | None = None,
        **options: Any,
    ) -> Any:
        """Shows its skin with PyVista, coloured by its values.

        Args:
            field_name: For a result that has several fields.
            component: By default the norm of a displacement, and else the first component.
            region: The cells whose skin is shown.
            options: A result's step, such as `instant=2.0`, which is the last by default. The
                rest goes to `pyvista.plot`: `screenshot="a.png"` writes a picture instead.
        """
        from . import _pyvista

        return _pyvista.plot(self, field_name, component, region, options)
