"""Handles: Python objects that stand for one version of a concept on the server."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, TypeVar

from . import messages
from ._names import short_name

if TYPE_CHECKING:
    from pathlib import Path as LocalPath

    from ._client import Client
    from ._release import Claim
    from ._types import Fields, Many, Path
    from .arrays import Equations, FieldArrays, MeshArrays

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
        """Publishes a copy under a name, sharing the data. A copy of a mesh is another mesh."""
        saved: Any = self.client.copy_concept(self, name=name, replace=replace, workspace=workspace)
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

    def to_numpy(self) -> MeshArrays:
        """Downloads its coordinates, cells, groups and names."""
        return self.mesh_to_numpy()


class Field(Handle):
    """The handle of a field. Sums of multiples, such as `2 * a - b`, are one call on the server."""

    # Makes numpy leave `numpy.float64(2) * field` to this class.
    __array_ufunc__ = None

    @property
    def location(self) -> str:
        """`"nodes"`, `"regions"`, `"cell_nodes"`, `"gauss_points"` or `"cells"`."""
        return short_name(self.message.field, "location")

    @property
    def quantity(self) -> str:
        """Such as `"SIEF_R"`."""
        return self.message.field.quantity

    @property
    def field_type(self) -> str:
        """Such as `"ELGA_SIEF_R"`."""
        return self.message.field.field_type

    @property
    def components(self) -> list[str]:
        return list(self.message.field.components)

    def to_numpy(
        self, components: Many[str] | None = None, region: str | Fields | None = None
    ) -> FieldArrays:
        """Downloads its values with their places: all, or those of some components or a region."""
        from . import _download

        fields = {"source": self, "components": components, "region": region}
        return _download.field(self.client, fields)

    def __add__(self, other: Field) -> Field:
        return _arithmetic.add(self, other) if isinstance(other, Field) else NotImplemented

    def __radd__(self, other: int) -> Field:
        # `sum` starts from 0.
        return self if type(other) is int and other == 0 else NotImplemented

    def __sub__(self, other: Field) -> Field:
        return _arithmetic.add(self, -other) if isinstance(other, Field) else NotImplemented

    def __neg__(self) -> Field:
        return _arithmetic.scale(self, -1.0)

    def __mul__(self, factor: complex) -> Field:
        return _arithmetic.scale(self, factor)

    __rmul__ = __mul__

    def __truediv__(self, divisor: complex) -> Field:
        return _arithmetic.scale(self, 1 / _arithmetic.number(divisor))


class Result(Handle):
    """The handle of a result: fields at steps."""

    @property
    def result_kind(self) -> str:
        """Such as `"thermal"` or `"modes"`."""
        return short_name(self.message.result, "kind")

    @property
    def step_count(self) -> int:
        return self.message.result.step_count

    @property
    def field_names(self) -> list[str]:
        return list(self.message.result.field_names)

    def steps(self) -> list[messages.StepInfo]:
        """All its steps, by ascending index."""
        found: list[messages.StepInfo] = []
        token = None
        while token != "":
            page = self.client.list_steps(self, page_token=token)
            found += page.steps
            token = page.next_page_token
        return found

    def field(self, field_name: str, **step: Any) -> Field:
        """One field at one step, such as `field("TEMP", instant=2.0)` or `index=3`."""
        return self.client.extract_field(self, field_name=field_name, step=step)

    def to_numpy(
        self,
        field_name: str | None = None,
        *,
        components: Many[str] | None = None,
        region: str | Fields | None = None,
        **step: Any,
    ) -> FieldArrays:
        """Downloads one field at one step, such as `to_numpy("TEMP", instant=2.0)`."""
        from . import _download

        fields = {"source": self, "field_name": field_name, "step": step or None}
        return _download.field(self.client, fields | {"components": components, "region": region})


class Table(Handle):
    """The handle of a table."""

    def to_dict(self) -> dict[str, list[Any]]:
        """Downloads its cells by column, with `None` for an empty one. pandas takes it as it is."""
        from . import _tables

        return _tables.read_columns(lambda row: self.client.read_table(self, first_row=row))

    def export(self, path: Path, **options: Any) -> list[LocalPath]:
        """Writes it to a local file, with the options of `export_table`, and gives its path."""
        import pathlib

        from . import _files

        path = pathlib.Path(path)
        chunks = self.client.export_table(self, file_name=path.name, **options)
        return _files.write(chunks, path.parent)


_CLASSES: dict[int, type[Handle]] = {
    messages.KIND_MESH: Mesh,
    messages.KIND_FIELD: Field,
    messages.KIND_RESULT: Result,
    messages.KIND_TABLE: Table,
}


def wrap(
    client: Client, message: messages.Handle, claim: Claim | None, inputs: Sequence[Handle]
) -> Handle:
    """A handle of the right class, which keeps alive the mesh that it took from its inputs."""
    kind, found = _CLASSES.get(message.kind, Handle), None
    if kind is not Mesh:
        identity = message.mesh_id
        for source in inputs:
            mesh = source if isinstance(source, Mesh) else source._mesh
            if mesh is not None and mesh.message.mesh_id == identity:
                found = mesh
                break
    return kind(client, message, claim, found)


from . import _arithmetic  # noqa: E402  (It builds on Field.)
