"""The handles of meshes, fields, results and tables."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from . import messages
from ._handle import Handle as Handle
from ._names import short_name
from .errors import InvalidArgumentError, NotFoundError

if TYPE_CHECKING:
    from pathlib import Path as LocalPath

    import pandas
    from numpy.typing import ArrayLike

    from ._client import Client
    from ._release import Claim
    from ._types import Fields, Many, Path
    from .arrays import FieldArrays, MeshArrays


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


class _Values(Handle):
    """A field or a result. For a result, `field_name` may be left out if it has only one."""

    def _field_name(self, given: str | None) -> str | None:
        names = self.message.result.field_names
        return given or (names[0] if len(names) == 1 else None)

    def statistics(self, field_name: str | None = None, **options: Any) -> pandas.DataFrame:
        """Extremes with their node or cell, and means: one row for each step and component.

        The options are those of `compute_statistics`, such as `region` or `integrate`.
        """
        from . import _frames

        answers = self.client.compute_statistics(self, field_name=field_name, **options)
        return _frames.of_statistics(answers)

    def probe(
        self, points: ArrayLike | None = None, field_name: str | None = None, **options: Any
    ) -> pandas.DataFrame:
        """Values at points, one row for each step and point. Outside, they are NaN in cell -1.

        The options are those of the client's `probe`, such as `line` in place of the points.
        """
        from . import _frames

        options["packed_points"] = None if points is None else _frames.packed(points)
        answers = self.client.probe(self, field_name=field_name, **options)
        return _frames.of_probe(answers)


class Field(_Values):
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


class Result(_Values):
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

    def field(self, field_name: str | None = None, **step: Any) -> Field:
        """One field at one step, such as `field("TEMP", instant=2.0)` or `index=3`."""
        return self.client.extract_field(self, field_name=self._field_name(field_name), step=step)

    def history(
        self, point: ArrayLike, field_name: str | None = None, **options: Any
    ) -> pandas.DataFrame:
        """The values at one point, one row a step. A point outside the field is refused."""
        frame = self.probe(point, field_name, **options)
        if frame.index.get_level_values("point").any():
            raise InvalidArgumentError("a history is of one point: for several, use `probe`")
        if (frame["cell"] < 0).all():
            raise NotFoundError(f"no cell of the field holds {point!r}: move it, or give a `reach`")
        return frame.droplevel("point").drop(columns="cell")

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
        answers = self.client.export_table(self, file_name=path.name, **options)
        return _files.write(_files.chunks_of(answers), path.parent)

    def to_pandas(self) -> pandas.DataFrame:
        """Downloads it. Empty cells are missing values."""
        from . import _frames

        return _frames.of_table(self)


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
