"""The handle of a field."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ._names import short_name
from ._sums import PendingSum, Summable, Terms

if TYPE_CHECKING:
    from ._generated import typed
    from ._types import Many
    from .arrays import FieldArrays

MOST_TERMS = 8


class Field(Summable):
    """The handle of a field. Sums of multiples, such as `2 * a - b`, are one call on the server."""

    _noun = "field"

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

    @property
    def units(self) -> dict[str, str]:
        """The unit of each component that is known to have one."""
        return {own.name: own.unit for own in self._rpcs.describe(self).components if own.unit}

    def to_numpy(
        self, components: Many[str] | None = None, region: typed.RegionLike | None = None
    ) -> FieldArrays:
        """Downloads its values with their places: all, or those of some components or a region."""
        from . import _download

        fields = {"source": self, "components": components, "region": region}
        return self._with_node_groups(lambda asked: _download.field(self._rpcs, asked), fields)

    def _sum_of(self, terms: Terms) -> Any:
        """It is sent at once if it is long, so that a loop holds few fields, or if its terms may
        not fit together, so that the error shows on the line that made it."""

        def outline(field: Field) -> tuple[object, ...]:
            return field.mesh_id, field.description, field.message.field

        allowed = {"R": (float,), "C": (float, complex)}.get(self.quantity[-1], ())
        plain = all(type(k) in allowed and outline(field) == outline(self) for k, field in terms)
        combination = Combination(terms)
        return combination if plain and len(terms) < MOST_TERMS else combination.evaluate()

    def _combine(self, terms: Terms, **output: Any) -> Any:
        keys = {float: "coefficient", complex: "complex_coefficient"}
        parts: list[dict[str, Any]] = [
            {"field": field, keys[type(factor)]: factor} for factor, field in terms
        ]
        return self._rpcs.combine_fields(parts, **output)


class Combination(PendingSum, Field):
    """A sum of multiples of fields that may not have been sent yet."""
