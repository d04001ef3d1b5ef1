"""What a handle knows and does without arrays."""

from __future__ import annotations

import contextlib
import pathlib
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

from . import _exports, messages
from ._generated.methods import Rpcs
from ._groups import with_node_groups
from ._inputs import Input
from ._names import short_name
from ._release import Claim
from ._steps import Steps, as_filter, with_steps
from .errors import (
    FailedPreconditionError,
    InvalidArgumentError,
    NotFoundError,
    PermissionDeniedError,
)

if TYPE_CHECKING:
    from ._cards import Card
    from ._types import Path

S = TypeVar("S", bound="Stored")
T = TypeVar("T")


class Stored(Input):
    """One version of a stored concept. It keeps alive the handle of its `mesh`."""

    def __init__(
        self, client: Rpcs, message: messages.Handle, claim: Claim | None, mesh: Stored | None
    ) -> None:
        # A `Client`. That class is built on this one, which needs only its RPCs.
        self.client: Any = client
        self.message = message
        self.ref = messages.Ref(
            name=message.name, version=message.version, workspace=message.workspace
        )
        self._claim, self._mesh = claim, mesh

    @property
    def _rpcs(self) -> Rpcs:
        client: Rpcs = self.client
        return client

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
        from ._cards import clipped

        named = "" if self._claim else f" {clipped(self.name)!r} v{self.version}"
        return f"<{self.kind.replace('_', ' ')}{named}: {clipped(self.description, 200)}>"

    def _repr_html_(self) -> str:
        return self.summary()._repr_html_()

    def summary(self) -> Card:
        """Its groups, fields, steps and units, to print. A notebook shows this unasked."""
        from . import _summaries

        return _summaries.of_handle(self)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Stored) and self.ref == other.ref

    def __hash__(self) -> int:
        return hash((self.workspace, self.name, self.version))

    def __reduce__(self) -> Any:
        raise TypeError("a handle cannot leave its process: save it, and pass its name")

    def __copy__(self: S) -> S:
        return self

    def __deepcopy__(self: S, _: object) -> S:
        return self

    def save(self: S, name: str, *, replace: bool = False, workspace: str | None = None) -> S:
        """Publishes a copy under a name, sharing the data. A saved mesh is the same mesh."""
        saved: S = self._rpcs.copy_concept(
            self, same_mesh=self.kind == "mesh", name=name, replace=replace, workspace=workspace
        )
        return saved

    def delete(self) -> None:
        """Deletes its name, with all its versions. Concepts built on it are not affected."""
        self._rpcs.delete_concepts({"name": self.name}, workspace=self.workspace)

    def export(self, path: Path, **options: Any) -> list[pathlib.Path]:
        """Writes it to a local file, whose ending gives the format, and gives the paths written.

        The options are the fields of an `ExportItem`, such as `components`; the steps to write;
        and `format`, `med_version`, `vtk_version` and `elements`.
        """
        keys = ("format", "med_version", "vtk_version", "elements")
        of_file = {key: options.pop(key, None) for key in keys}

        def write(item: dict[str, Any]) -> list[pathlib.Path]:
            return _exports.export(self._rpcs, pathlib.Path(path), [item], of_file)

        return self._with_node_groups(write, {"concept": self, **with_steps(options)})

    def _describe_mesh(self) -> messages.MeshDescription:
        if not self.mesh_id:
            raise InvalidArgumentError(f"{self!r} is on no mesh")
        return self._rpcs.describe(self).mesh

    def _with_node_groups(self, call: Callable[[dict[str, Any]], T], options: dict[str, Any]) -> T:
        return with_node_groups(call, options, self._describe_mesh)

    def _find_mesh(self) -> Any:
        if self.kind == "mesh":
            return self
        stored = self._describe_mesh().stored
        # The name may have been deleted since, or be in a workspace that is closed to the caller.
        with contextlib.suppress(NotFoundError, PermissionDeniedError):
            found = self._rpcs.get_concept(stored).concept.handle if stored.name else None
            if found and found.kind == messages.KIND_MESH and found.mesh_id == self.mesh_id:
                return self._rpcs._wrap(found)
        copied = self._rpcs.copy_concept(self, only_mesh=True)
        if copied.kind != "mesh":
            raise FailedPreconditionError("this server cannot give a mesh of no name: upgrade it")
        self._mesh = copied
        return copied


def field_name_of(source: Stored, given: str | None) -> str | None:
    """The name that is given, or else that of a result's only field."""
    names = source.message.result.field_names
    return given or (names[0] if len(names) == 1 else None)


def steps_of(result: Stored, step: dict[str, Any] | None = None) -> Steps:
    """All steps, or those that `take_step` gave."""
    return filtered_steps(result, as_filter(step))


def filtered_steps(result: Stored, steps: Any) -> Steps:
    found = Steps()
    token = None
    while token != "":
        page = result._rpcs.list_steps(result, steps=steps, page_token=token)
        found += page.steps
        token = page.next_page_token
    return found
