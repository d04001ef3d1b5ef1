"""The arithmetic of fields and results, which gathers `2 * a - b` into one call."""

from __future__ import annotations

import cmath
import numbers
from typing import Any, TypeVar, cast

from ._values import Values
from .errors import Error, FailedPreconditionError, InvalidArgumentError

S = TypeVar("S", bound="Summable")
Terms = list[tuple[complex, Any]]


class Summable(Values):
    """A field or a result. One adds up with others of its own kind."""

    # Makes numpy leave `numpy.float64(2) * field` to this class.
    __array_ufunc__ = None
    _noun = ""

    def _sum_of(self, terms: Terms) -> Any:
        """The sum of `terms`, of which this is the first: a `PendingSum`, or one that was sent."""
        raise NotImplementedError

    def _combine(self, terms: Terms, **output: Any) -> Any:
        """Makes the call."""
        raise NotImplementedError

    def _offset(self, terms: Terms, offset: float) -> Any:
        """Makes the call that adds a number to `terms`, of which this is the first."""
        return self._combine(terms, offset=offset)

    def _is_like(self, other: object) -> bool:
        return isinstance(other, Summable) and other._noun == self._noun

    def __add__(self: S, other: S | float) -> S:
        if isinstance(other, Summable):
            return cast(S, _add(self, other)) if self._is_like(other) else NotImplemented
        return cast(S, _shift(self, other))

    def __radd__(self: S, other: float) -> S:
        return NotImplemented if isinstance(other, Summable) else self + other

    def __sub__(self: S, other: S | float) -> S:
        if isinstance(other, Summable):
            return cast(S, _add(self, -other)) if self._is_like(other) else NotImplemented
        return cast(S, _shift(self, -_offset_of(other)))

    def __rsub__(self: S, other: float) -> S:
        return NotImplemented if isinstance(other, Summable) else -self + other

    def __neg__(self: S) -> S:
        return self * -1.0

    def __mul__(self: S, factor: complex) -> S:
        return cast(S, _scale(self, factor))

    def __rmul__(self: S, factor: complex) -> S:
        return self * factor

    def __truediv__(self: S, divisor: complex) -> S:
        return self * (1 / _number(divisor))


class PendingSum(Summable):
    """A sum of multiples, which becomes a plain handle once it is evaluated.

    It waits until it is first used. Brackets are never multiplied out: that would change the
    rounding.
    """

    def __init__(self, terms: Terms) -> None:
        self.client, self.terms = terms[0][1].client, terms
        with self._rpcs._session.summing:
            self._rpcs._session.pending[id(self)] = self

    def __getattr__(self, name: str) -> Any:
        if name not in ("message", "ref", "_claim", "_mesh"):
            raise AttributeError(f"a {self._noun} has no attribute {name!r}")
        self.evaluate()
        return vars(self)[name]

    def __repr__(self) -> str:
        try:
            return super().__repr__()
        except Exception as error:
            return f"<{self._noun}: a sum that fails: {error}>"

    def _send(self, **output: Any) -> Any:
        """`None` if it has been sent already."""
        session = self._rpcs._session
        with session.summing:
            if not self.terms:
                return None
            session.pending.pop(id(self), None)
            made = self._combine(self.terms, **output)
            vars(self).update(vars(made), terms=[])
            return made

    def evaluate(self) -> Any:
        self._send()
        return self

    def save(self, name: str, *, replace: bool = False, workspace: str | None = None) -> Any:
        made = self._send(name=name, replace=replace, workspace=workspace)
        return made or super().save(name, replace=replace, workspace=workspace)


def _number(value: Any) -> complex:
    if isinstance(value, Summable):
        raise TypeError("fields only add up: for a product or a quotient of two, use `calculate`")
    if not isinstance(value, numbers.Complex):
        raise TypeError(f"a field is scaled by a number, not by {type(value).__name__}")
    if not cmath.isfinite(value):
        raise InvalidArgumentError(f"a field's factor must be finite, not {value}")
    return float(value) if isinstance(value, numbers.Real) else complex(value)


def _offset_of(value: Any) -> float:
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(f"a field takes a field or a real number, not {type(value).__name__}")
    if not cmath.isfinite(value):
        raise InvalidArgumentError(f"a number that is added to a field must be finite, not {value}")
    return float(value)


def _shift(operand: Summable, number: Any) -> Any:
    offset, terms = _offset_of(number), _terms(operand)
    # `sum` starts from 0, also for tensors.
    if not offset:
        return operand
    first = terms[0][1]
    _check_server_adds_numbers(first.client)
    return first._offset(terms, offset)


def _check_server_adds_numbers(client: Any) -> None:
    """A server that lacks `ReachFile` also lacks the offset, and would pass over it in silence."""
    try:
        client.reach_file(file={"path": "/"})
    except Error as error:
        if error.code == "UNIMPLEMENTED":
            message = "this server cannot add a number to a field: upgrade it, or use `calculate`"
            raise FailedPreconditionError(message) from error


def _terms(operand: Summable) -> Terms:
    return isinstance(operand, PendingSum) and operand.terms or [(1.0, operand)]


def _settled(operand: Summable) -> Terms:
    return [(1.0, operand.evaluate() if isinstance(operand, PendingSum) else operand)]


def _scale(operand: Summable, factor: Any) -> Any:
    factor, terms = _number(factor), _terms(operand)
    if factor not in (1, -1) and (len(terms) > 1 or terms[0][0] not in (1, -1)):
        terms = _settled(operand)
    return terms[0][1]._sum_of([(factor * inner, term) for inner, term in terms])


def _add(left: Summable, right: Summable) -> Any:
    if left._rpcs.address != right._rpcs.address:
        raise InvalidArgumentError(f"the two {left._noun}s come from different servers")
    last = _terms(right) if len(_terms(right)) == 1 else _settled(right)
    terms = _terms(left) + last
    return terms[0][1]._sum_of(terms)
