"""The handle of a result."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from ._field import Field
from ._names import short_name, suggest
from ._origins import keep_displacement
from ._steps import Steps, only_step, only_steps
from ._stored import field_name_of, filtered_steps, steps_of
from ._sums import PendingSum, Summable, Terms
from .errors import InvalidArgumentError, NotFoundError

if TYPE_CHECKING:
    import pandas
    from numpy.typing import ArrayLike
    from typing_extensions import Unpack

    from ._generated import typed
    from ._types import HandleLike, Many
    from .arrays import FieldArrays, StepArrays


class Result(Summable):
    """The handle of a result: fields at steps. `1.35 * dead + 1.5 * live` sums all their fields."""

    _noun = "result"
    # Python would otherwise go through `result[0]`, `result[1]`, ...
    __iter__ = None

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

    @property
    def instants(self) -> list[float]:
        """Those of its steps that have one, by ascending index."""
        return self._labels("instant")

    @property
    def frequencies(self) -> list[float]:
        """Those of its steps that have one, by ascending index."""
        return self._labels("frequency")

    @property
    def cases(self) -> list[str]:
        """The names of its load cases, by ascending index."""
        return self._labels("load_case")

    def _labels(self, key: str) -> list[Any]:
        return [getattr(step, key) for step in steps_of(self) if step.HasField(key)]

    def steps(self, **steps: Unpack[typed.SomeSteps]) -> Steps:
        """A list of all its steps, or of some, by ascending index."""
        return filtered_steps(self, only_steps(steps))

    def __getitem__(self, field_name: str) -> Result:
        """One of its fields, as a result with the steps that have it. Nothing is copied."""
        if not isinstance(field_name, str):
            raise TypeError(
                f"a result takes a field's name, not {type(field_name).__name__}: "
                "for a step, write `at(index=1)` or `at(instant=0.5)`"
            )
        one: Result = self._rpcs.filter_result(self, field_names=field_name, drop_empty_steps=True)
        keep_displacement(one, self)
        return one

    def __contains__(self, field_name: object) -> bool:
        return field_name in self.field_names

    def _ipython_key_completions_(self) -> list[str]:
        return self.field_names

    def at(self, **steps: Unpack[typed.SomeSteps]) -> Result:
        """Some of its steps with all their fields, such as `at(instant=[1, 2])` or `at(mode=3)`."""
        chosen = only_steps(steps)
        if chosen is None:
            raise InvalidArgumentError("say which steps, such as instant=0.5 or index=[1, 2]")
        some: Result = self._rpcs.filter_result(self, steps=chosen)
        return some

    def field(
        self,
        field_name: str | None = None,
        *,
        interpolate: bool = False,
        **step: Unpack[typed.OneStep],
    ) -> Field:
        """One field at one step, such as `field("TEMP", instant=2.0)`. An only step needs no name.

        `interpolate` blends the two nearest instants if none matches.
        """
        chosen = only_step(step)
        if not chosen and self.step_count == 1:
            chosen["index"] = steps_of(self)[0].index
        name = field_name_of(self, field_name)
        field: Field = self._rpcs.extract_field(
            self, field_name=name, step=chosen, interpolate=interpolate
        )
        return field

    def envelope(
        self,
        field_name: str | None = None,
        *,
        extreme: typed.Extreme = "maximum_magnitude",
        **options: Unpack[typed.ComputeEnvelopeOptions],
    ) -> Field:
        """At each place, each component's extreme over the steps, as in `compute_envelope`.

        By default that is the value of the largest magnitude, with its sign.
        """
        own = {"field_name": field_name_of(self, field_name), "extreme": extreme}
        envelope: Field = self._ask(self._rpcs.compute_envelope, options, **own)
        return envelope

    def case(self, name: str) -> Result:
        """One load case with all its fields, as a result of one step."""
        case: Result = self._rpcs.filter_result(self, steps={"load_cases": name})
        return case

    def combine(
        self,
        combinations: Mapping[str, Mapping[str, float]] | HandleLike | str,
        *,
        srss: Many[str] = (),
        **options: Unpack[typed.CombineCasesOptions],
    ) -> Result:
        """A result with one load case for each named combination of this one's.

        Args:
            combinations: Such as `{"ULS": {"dead": 1.35, "live": 1.5}}`, or a table of them.
            srss: The names of those that are a root of the sum of squares.
            options: Those of `combine_cases`, such as `field_names`.
        """
        roots = {srss} if isinstance(srss, str) else set(srss)
        listed = combinations if isinstance(combinations, Mapping) else {}
        if unknown := sorted(roots - listed.keys()):
            raise InvalidArgumentError(f"srss names {unknown[0]!r}, which no dict has as a key")
        rows: list[typed.LoadCombination] = [
            {"name": name, "factors": factors, "rule": "srss" if name in roots else "linear"}
            for name, factors in listed.items()
        ]
        table = None if isinstance(combinations, Mapping) else combinations
        made: Result = self._rpcs.combine_cases(self, table=table, combinations=rows, **options)
        return made

    def _sum_of(self, terms: Terms) -> Any:
        """Only a multiple waits, so that steps which do not pair up show on their line."""
        multiple = ResultSum(terms)
        return multiple if len(terms) == 1 and type(terms[0][0]) is float else multiple.evaluate()

    def _combine(self, terms: Terms, **output: Any) -> Any:
        parts: list[dict[str, Any]] = [
            {"result": result, "coefficient": factor} for factor, result in terms
        ]
        return self._rpcs.combine_results(parts, **output)

    def _offset(self, terms: Terms, offset: float) -> Any:
        if len(names := self.field_names) > 1:
            raise InvalidArgumentError(
                f"a number is added to one field of a result, as in result[{names[0]!r}] + {offset}"
            )
        parts: list[dict[str, Any]] = [{"field": own, "coefficient": k} for k, own in terms]
        return self._rpcs.combine_fields(parts, offset=offset)

    def history(
        self,
        point: ArrayLike | str,
        field_name: str | None = None,
        **options: Unpack[typed.ProbeOptions],
    ) -> pandas.DataFrame:
        """The values at one point, or at a group of one node: one row a step.

        A point outside the field is refused.
        """
        frame = self.probe(point, field_name, **options)
        if frame.index.get_level_values("point").nunique() > 1:
            raise InvalidArgumentError("a history is of one point: for several, use `probe`")
        if (frame["cell"] < 0).all():
            advice = "" if isinstance(point, str) else ": move it, or give a `reach`"
            raise NotFoundError(f"no cell of the field holds {point!r}{advice}")
        return frame.droplevel("point").drop(columns="cell")

    def damage(
        self, field_name: str | None = None, **options: Unpack[typed.ComputeDamageOptions]
    ) -> Field:
        """Miner's sum over its steps at each place, with the options of `compute_damage`."""
        damage: Field = self._ask(self._rpcs.compute_damage, options, field_name=field_name)
        return damage

    def to_numpy(
        self,
        field_name: str | None = None,
        *,
        components: Many[str] | None = None,
        region: typed.RegionLike | None = None,
        **step: Unpack[typed.OneStep],
    ) -> FieldArrays:
        """Downloads one field at one step, such as `to_numpy("TEMP", instant=2.0)`."""
        from . import _download

        chosen = only_step(step) or None
        if chosen is None and self.step_count > 1:
            raise InvalidArgumentError(
                "say which step, such as index=1 or instant=0.5, or take all with `to_numpy_steps`"
            )
        fields: dict[str, Any] = {"source": self, "field_name": field_name, "step": chosen}
        fields |= {"components": components, "region": region}
        return self._with_node_groups(lambda asked: _download.field(self._rpcs, asked), fields)

    def to_numpy_steps(
        self,
        field_name: str | None = None,
        *,
        components: Many[str] | None = None,
        region: typed.RegionLike | None = None,
        **steps: Unpack[typed.SomeSteps],
    ) -> StepArrays:
        """Downloads one field as one array: `[step, place, component]`.

        By default it has all the steps that hold the field. They must have the same places.
        """
        from . import _download

        name, names = field_name_of(self, field_name), self.field_names
        if not name:
            raise InvalidArgumentError(f"say which field, such as {names[0]!r}")
        if name not in names:
            raise NotFoundError(f"no field {name!r}. {suggest(name, names)}", "UNKNOWN_FIELD")
        chosen = only_steps(steps)
        # A step that is asked for and lacks the field is left for the server to refuse.
        held = Steps(own for own in filtered_steps(self, chosen) if chosen or name in own.fields)
        fields = {"source": self, "field_name": name, "components": components, "region": region}
        return self._with_node_groups(
            lambda asked: _download.steps(self._rpcs, asked, held), fields
        )


class ResultSum(PendingSum, Result):
    """A sum of multiples of results that may not have been sent yet."""
