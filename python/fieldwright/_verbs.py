"""The links of a chain: each makes a field of a field, or a result of a result."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from ._handle import Handle
from ._mesh import Mesh
from ._steps import with_steps

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._generated import typed
    from ._types import Many

V = TypeVar("V", bound="Verbs")


class Verbs(Handle):
    """A field or a result. For a result, `field_name` may be left out if it has only one."""

    @property
    def mesh(self) -> Mesh:
        """The latest version of the mesh that it is on."""
        mesh: Mesh = self._find_mesh()
        return mesh

    def _ask(self, rpc: Callable[..., Any], options: Mapping[str, Any], **own: Any) -> Any:
        """Calls an RPC on itself, with a method's options. A stream is read to its end."""

        def call(fields: dict[str, Any]) -> Any:
            answer = rpc(self, **fields)
            return list(answer) if isinstance(answer, Iterator) else answer

        return self._with_node_groups(call, dict(**own, **with_steps(options)))

    def _make(self: V, rpc: Callable[..., Any], options: Mapping[str, Any], **own: Any) -> V:
        made: V = self._ask(rpc, options, **own)
        return made

    def _derive(self: V, derived: str, field_name: str | None, options: Mapping[str, Any]) -> V:
        return self._make(self._rpcs.derive_field, options, field_name=field_name, derived=derived)

    def average(
        self: V, field_name: str | None = None, **options: Unpack[typed.AverageFieldOptions]
    ) -> V:
        """Values on cells, averaged at the nodes, with the options of `average_field`."""
        return self._make(self._rpcs.average_field, options, field_name=field_name)

    def von_mises(
        self: V, field_name: str | None = None, **options: Unpack[typed.DeriveFieldOptions]
    ) -> V:
        """VMIS of a stress, or INVA_2 of a strain, with the options of `derive_field`."""
        return self._derive("von_mises", field_name, options)

    def tresca(
        self: V, field_name: str | None = None, **options: Unpack[typed.DeriveFieldOptions]
    ) -> V:
        """TRESCA: a tensor's largest principal value less its smallest."""
        return self._derive("tresca", field_name, options)

    def principal(
        self: V, field_name: str | None = None, **options: Unpack[typed.DeriveFieldOptions]
    ) -> V:
        """A tensor's principal values, PRIN_1 <= PRIN_2 <= PRIN_3."""
        return self._derive("principal_values", field_name, options)

    def norm(
        self: V, field_name: str | None = None, **options: Unpack[typed.DeriveFieldOptions]
    ) -> V:
        """NORM: the length of its first vector."""
        return self._derive("norm", field_name, options)

    def pick(
        self: V,
        components: Many[str],
        field_name: str | None = None,
        **steps: Unpack[typed.SomeSteps],
    ) -> V:
        """Some of its components alone. Their values are shared, not copied."""
        own = {"field_name": field_name, "kept_components": components}
        return self._make(self._rpcs.declare_components, steps, **own)

    def with_unit(self: V, unit: str, field_name: str | None = None) -> V:
        """The same values, said to be in a unit, which legends then show. Nothing is converted."""
        declared = {"field_name": field_name, "declarations": {"unit": unit}}
        return self._make(self._rpcs.declare_components, declared)

    def in_frame(
        self: V, field_name: str | None = None, **frame: Unpack[typed.ChangeFrameOptions]
    ) -> V:
        """Its vectors and tensors in a `cylindrical` or a `rotated` frame, as in `change_frame`."""
        return self._make(self._rpcs.change_frame, frame, field_name=field_name)

    def project(self: V, onto: typed.RefLike, **options: Unpack[typed.ProjectFieldOptions]) -> V:
        """Its values on another mesh or model, with the options of `project_field`."""
        return self._make(self._rpcs.project_field, options, onto=onto)

    def cut(self: V, **plane: Unpack[typed.CutByPlaneOptions]) -> V:
        """Its values on the plane through `origin` with a `normal`, as in `cut_by_plane`."""
        return self._make(self._rpcs.cut_by_plane, plane)

    def gradient(
        self: V, field_name: str | None = None, **options: Unpack[typed.DifferentiateOptions]
    ) -> V:
        """The gradient of a scalar or a vector, with the options of `differentiate`."""
        return self._make(self._rpcs.differentiate, options, field_name=field_name)

    def strain(
        self: V, field_name: str | None = None, **options: Unpack[typed.ComputeStrainOptions]
    ) -> V:
        """The strain of a displacement, with the options of `compute_strain`."""
        return self._make(self._rpcs.compute_strain, options, field_name=field_name)

    def stress(
        self: V, field_name: str | None = None, **options: Unpack[typed.ComputeStressOptions]
    ) -> V:
        """The elastic stress of a displacement, with the options of `compute_stress`."""
        return self._make(self._rpcs.compute_stress, options, field_name=field_name)

    def heat_flux(
        self: V, field_name: str | None = None, **options: Unpack[typed.ComputeHeatFluxOptions]
    ) -> V:
        """The heat flux of a temperature, with the options of `compute_heat_flux`."""
        return self._make(self._rpcs.compute_heat_flux, options, field_name=field_name)
