"""The handle of a field, whose arithmetic gathers `2 * a - b` into one call."""

from __future__ import annotations

import cmath
import numbers
from typing import TYPE_CHECKING, Any

from ._handle import Values
from ._names import short_name
from .errors import InvalidArgumentError

if TYPE_CHECKING:
    from ._types import Fields, Many
    from .arrays import FieldArrays

MOST_TERMS = 8


class Field(Values):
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
        return _download.field(self._rpcs, fields)

    def __add__(self, other: Field) -> Field:
        return _add(self, other) if isinstance(other, Field) else NotImplemented

    def __radd__(self, other: int) -> Field:
        # `sum` starts from 0.
        return self if type(other) is int and other == 0 else NotImplemented

    def __sub__(self, other: Field) -> Field:
        return _add(self, -other) if isinstance(other, Field) else NotImplemented

    def __neg__(self) -> Field:
        return _scale(self, -1.0)

    def __mul__(self, factor: complex) -> Field:
        return _scale(self, factor)

    __rmul__ = __mul__

    def __truediv__(self, divisor: complex) -> Field:
        return _scale(self, 1 / _number(divisor))


Terms = list[tuple[complex, Field]]


class Combination(Field):
    """A sum of multiples of fields, which becomes a plain handle once it is evaluated.

    It waits until it is first used. It is sent sooner if it is long, so that a loop holds few
    fields, or if its terms may not fit together, so that the error shows on the line that made it.
    Brackets are never multiplied out: that would change the rounding.
    """

    def __init__(self, terms: Terms) -> None:
        self.client, self.terms = terms[0][1].client, terms
        with self._rpcs._session.summing:
            self._rpcs._session.pending[id(self)] = self

    def __getattr__(self, name: str) -> Any:
        if name not in ("message", "ref", "_claim", "_mesh"):
            raise AttributeError(f"a field has no attribute {name!r}")
        self.evaluate()
        return vars(self)[name]

    def _send(self, **output: Any) -> Field | None:
        """`None` if it has been sent already."""
        session = self._rpcs._session
        with session.summing:
            if not self.terms:
                return None
            session.pending.pop(id(self), None)
            keys = {float: "coefficient", complex: "complex_coefficient"}
            parts = [{"field": field, keys[type(factor)]: factor} for factor, field in self.terms]
            made: Field = self._rpcs.combine_fields(parts, **output)
            vars(self).update(vars(made), terms=[])
            return made

    def evaluate(self) -> Field:
        self._send()
        return self

    def save(self, name: str, *, replace: bool = False, workspace: str | None = None) -> Any:
        made = self._send(name=name, replace=replace, workspace=workspace)
        return made or super().save(name, replace=replace, workspace=workspace)


def _number(value: Any) -> complex:
    if isinstance(value, Field):
        raise TypeError("fields only add up: for a product or a quotient of two, use `calculate`")
    if not isinstance(value, numbers.Complex):
        raise TypeError(f"a field is scaled by a number, not by {type(value).__name__}")
    if not cmath.isfinite(value):
        raise InvalidArgumentError(f"a field's factor must be finite, not {value}")
    return float(value) if isinstance(value, numbers.Real) else complex(value)


def _terms(field: Field) -> Terms:
    return isinstance(field, Combination) and field.terms or [(1.0, field)]


def _settled(field: Field) -> Terms:
    return [(1.0, field.evaluate() if isinstance(field, Combination) else field)]


def _combination(terms: Terms) -> Field:
    def outline(field: Field) -> tuple[object, ...]:
        return field.mesh_id, field.description, field.message.field

    first = terms[0][1]
    allowed = {"R": (float,), "C": (float, complex)}.get(first.quantity[-1], ())
    plain = all(type(k) in allowed and outline(field) == outline(first) for k, field in terms)
    combination = Combination(terms)
    return combination if plain and len(terms) < MOST_TERMS else combination.evaluate()


def _scale(field: Field, factor: Any) -> Field:
    factor, terms = _number(factor), _terms(field)
    if factor not in (1, -1) and (len(terms) > 1 or terms[0][0] not in (1, -1)):
        terms = _settled(field)
    return _combination([(factor * inner, term) for inner, term in terms])


def _add(left: Field, right: Field) -> Field:
    if left._rpcs.address != right._rpcs.address:
        raise InvalidArgumentError("the two fields come from different servers")
    last = _terms(right) if len(_terms(right)) == 1 else _settled(right)
    return _combination(_terms(left) + last)
