"""The handle of a table, and the class of each kind."""

from __future__ import annotations

import functools
import pathlib
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from . import _files, _origins, _tables, messages
from ._field import Field
from ._generated.methods import Methods, Rpcs
from ._handle import Handle
from ._inputs import Input
from ._mesh import Mesh
from ._release import Claim
from ._result import Result
from ._stored import Stored

if TYPE_CHECKING:
    import pandas

    from ._types import Path


class Table(Handle):
    """The handle of a table."""

    def to_dict(self) -> dict[str, list[Any]]:
        """Downloads its cells by column, with `None` for an empty one. pandas takes it as it is."""
        return _tables.read_columns(lambda row: self._rpcs.read_table(self, first_row=row))

    def export(self, path: Path, **options: Any) -> list[pathlib.Path]:
        """Writes it to a local file, with the options of `export_table`, and gives its path."""
        path = pathlib.Path(path)
        export = functools.partial(self._rpcs.export_table, self, file_name=path.name)
        return _files.download(
            lambda folder: _files.chunks_of(export(server_folder=folder, **options)), path.parent
        )

    def to_pandas(self) -> pandas.DataFrame:
        """Downloads it. Empty cells are missing values."""
        from . import _frames

        return _frames.of_columns(self.to_dict())


TypedRpcs = Methods[Handle, Mesh, Field, Result, Table]

_CLASSES: dict[int, type[Handle]] = {
    messages.KIND_MESH: Mesh,
    messages.KIND_FIELD: Field,
    messages.KIND_RESULT: Result,
    messages.KIND_TABLE: Table,
}


def wrap(
    client: Rpcs, message: messages.Handle, claim: Claim | None, inputs: Sequence[Input]
) -> Handle:
    """A handle of the right class, which keeps alive the mesh that it took from its inputs."""
    kind = _CLASSES.get(message.kind, Handle)
    mesh = None if kind is Mesh else _mesh_among(inputs, message.mesh_id)
    handle = kind(client, message, claim, mesh)
    _origins.record(handle, inputs)
    return handle


def _mesh_among(inputs: Sequence[Input], identity: str) -> Stored | None:
    for source in inputs:
        if isinstance(source, Stored):
            mesh = source if isinstance(source, Mesh) else source._mesh
            if mesh is not None and mesh.message.mesh_id == identity:
                return mesh
    return None
