"""What an analyst reads off a field or a result."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from ._mesh import Mesh
from ._plots import DrawnValues
from ._shorthands import is_list
from ._steps import with_steps
from ._verbs import Verbs
from .errors import InvalidArgumentError

if TYPE_CHECKING:
    import pandas
    from numpy.typing import ArrayLike
    from typing_extensions import Unpack

    from . import messages
    from ._generated import typed
    from ._types import Many


class Values(Verbs, DrawnValues):
    """A field or a result. For a result, `field_name` may be left out if it has only one."""

    def statistics(
        self, field_name: str | None = None, **options: Unpack[typed.ComputeStatisticsOptions]
    ) -> pandas.DataFrame:
        """Extremes with their places, means and sums: one row for each step and component.

        The options are those of `compute_statistics`, such as `region` or `integrate`.
        """
        from . import _frames

        answers = self._ask(self._rpcs.compute_statistics, options, field_name=field_name)
        return _frames.of_statistics(answers)

    def integrals(
        self, field_name: str | None = None, **options: Unpack[typed.ComputeIntegralsOptions]
    ) -> pandas.DataFrame:
        """Integrals, means and norms, with the options of `compute_integrals`."""
        return self._ask(self._rpcs.compute_integrals, options, field_name=field_name).to_pandas()

    def resultant(
        self, field_name: str | None = None, **options: Unpack[typed.ComputeResultantOptions]
    ) -> pandas.DataFrame:
        """The sum of nodal forces and of their moments, with the options of `compute_resultant`."""
        return self._ask(self._rpcs.compute_resultant, options, field_name=field_name).to_pandas()

    def section_forces(
        self, field_name: str | None = None, **options: Unpack[typed.ComputeSectionForcesOptions]
    ) -> pandas.DataFrame:
        """Force and moment through planes, with the options of `compute_section_forces`."""
        table = self._ask(self._rpcs.compute_section_forces, options, field_name=field_name)
        return table.to_pandas()

    def probe(
        self,
        points: ArrayLike | Many[str] | None = None,
        field_name: str | None = None,
        **options: Unpack[typed.ProbeOptions],
    ) -> pandas.DataFrame:
        """Values at points, one row for each step and point. Outside, they are NaN in cell -1.

        The points are coordinates, or the names of groups of one node. The options are those of
        the client's `probe`, such as `line` in place of the points.
        """
        from . import _frames

        groups = _names_among(points)
        packed = None if points is None or groups else _frames.packed(points)
        where = {"packed_points": packed, "node_groups": groups}
        given = {key: value for key, value in where.items() if value is not None}
        answers = self._ask(self._rpcs.probe, _with_own(options, given), field_name=field_name)
        return _frames.of_probe(answers, groups)

    def along(
        self, field_name: str | None = None, **options: Unpack[typed.SamplePathOptions]
    ) -> pandas.DataFrame:
        """Values along a `line`, an `arc` or `nodes`, with the options of `sample_path`."""
        return self._ask(self._rpcs.sample_path, options, field_name=field_name).to_pandas()

    def linearize(
        self,
        lines: Many[typed.ClassificationLineLike],
        field_name: str | None = None,
        **options: Unpack[typed.LinearizeStressOptions],
    ) -> pandas.DataFrame:
        """Membrane, bending and peak stress on lines, with the options of `linearize_stress`."""
        table = self._ask(self._rpcs.linearize_stress, options, lines=lines, field_name=field_name)
        return table.to_pandas()

    def hot_spots(
        self, field_name: str | None = None, **options: Unpack[typed.FindHotSpotsOptions]
    ) -> pandas.DataFrame:
        """The worst places over all steps, apart from each other: one row each.

        The options are those of `find_hot_spots`, such as `component`, `count` and `spacing`.
        """
        table = self._ask(self._rpcs.find_hot_spots, options, field_name=field_name)
        return table.to_pandas().set_index("RANK")

    def envelope_table(
        self, field_name: str | None = None, **options: Unpack[typed.TabulateEnvelopeOptions]
    ) -> pandas.DataFrame:
        """Extremes over the steps, with the case that governs and the other components there.

        The options are those of `tabulate_envelope`, such as `components` and `groups`.
        """
        return self._ask(self._rpcs.tabulate_envelope, options, field_name=field_name).to_pandas()

    def group_where(
        self, group: str, field_name: str | None = None, **condition: Unpack[typed.FindGroupOptions]
    ) -> Mesh:
        """Gives its mesh a new group, such as `group_where("HOT", above=355e6)`, and returns it.

        The condition is that of `find_group`. The group then serves as a `region`.
        """
        stored = self._describe_mesh().stored
        output = {"name": stored.name, "workspace": stored.workspace, "replace": True}
        options = _with_own(condition, output if stored.name else {})
        mesh: Mesh = self._ask(self._rpcs.find_group, options, group=group, field_name=field_name)
        self._mesh = self._mesh or mesh
        return mesh

    def compare(
        self,
        reference: Values,
        *,
        rtol: float | None = None,
        atol: float | None = None,
        ftol: float | None = None,
        **pairing: Unpack[typed.PairingOptions],
    ) -> messages.CompareResponse:
        """Whether it `agree`s with another, the `differences`, and what is `unmatched`.

        The further options are the fields of a `Pairing`, such as `field_names`.
        """
        return self._rpcs.compare(
            self, reference=reference, rtol=rtol, atol=atol, ftol=ftol, pairing=with_steps(pairing)
        )


def _with_own(options: Mapping[str, Any], own: dict[str, Any]) -> dict[str, Any]:
    """Adds what a method sets itself, which no option may contradict."""
    for key, value in own.items():
        if options.get(key) is not None and options[key] != value:
            raise InvalidArgumentError(f"{key} is set by this method: leave it out")
    return {**options, **own}


def _names_among(points: Any) -> list[str] | None:
    """The names of node groups, if that is how the points are given."""
    if isinstance(points, str):
        return [points]
    # Arrays of numbers may be long, so they are not gone through.
    kind = getattr(getattr(points, "dtype", None), "kind", "O")
    if not is_list(points) or kind not in "OU":
        return None
    listed = list(points)
    names = [point for point in listed if isinstance(point, str)]
    if 0 < len(names) < len(listed):
        raise InvalidArgumentError("give all points as coordinates, or all as node groups")
    return names or None
