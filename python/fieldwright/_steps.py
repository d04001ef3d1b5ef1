"""The keywords that choose steps, which are the same in every method of a handle."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from ._names import suggest
from ._shorthands import is_list
from .errors import InvalidArgumentError

if TYPE_CHECKING:
    from . import messages

# The lists of a `StepFilter`, by the field of a `StepSelector` that they stand for.
STEP_FILTERS = {
    "index": "indices",
    "instant": "instants",
    "frequency": "frequencies",
    "mode": "modes",
    "load_case": "load_cases",
    "node_component": "node_components",
    "angle": "angles",
}
KEYWORDS = ("case", *STEP_FILTERS, "tolerance")


def take_step(options: dict[str, Any]) -> dict[str, Any]:
    """Removes the keywords that choose steps, and gives them as the fields of a `StepSelector`.

    It is empty if there are none. Where several steps will do, its value may be a list.
    """
    given = {key: options.pop(key) for key in KEYWORDS if key in options}
    given = {key: value for key, value in given.items() if value is not None}
    ways = [key for key in given if key != "tolerance"]
    ways += ["steps"] if given and options.get("steps") is not None else []
    if len(ways) > 1:
        raise InvalidArgumentError(f"choose the step in one way, not by {' and '.join(ways)}")
    if given and (not ways or ways == ["steps"]):
        raise InvalidArgumentError("a tolerance needs an instant, a frequency or an angle")
    for key in ways:
        if is_list(given[key]):
            given[key] = list(given[key])
            # The server would take an empty filter for all steps.
            if not given[key]:
                raise InvalidArgumentError(f"{key} is an empty list, which chooses no step")
    return {"load_case" if key == "case" else key: value for key, value in given.items()}


def only_step(keywords: Mapping[str, Any]) -> dict[str, Any]:
    """Like `take_step`, for a method that has no further keywords."""
    rest = dict(keywords)
    step = take_step(rest)
    for key in rest:
        raise InvalidArgumentError(f"{key!r} chooses no step. {suggest(key, KEYWORDS)}")
    return step


def as_filter(step: Mapping[str, Any] | None) -> dict[str, Any] | None:
    """The `StepFilter` for what `take_step` gave."""
    return {STEP_FILTERS.get(key, key): value for key, value in step.items()} if step else None


def with_steps(options: Mapping[str, Any]) -> dict[str, Any]:
    """The options for an RPC that takes `steps`."""
    rest = dict(options)
    step = take_step(rest)
    return rest | {"steps": as_filter(step)} if step else rest


def only_steps(keywords: Mapping[str, Any]) -> Any:
    """The `StepFilter`, or `None`, for a method that has no further keywords."""
    rest = with_steps(keywords)
    steps = rest.pop("steps", None)
    only_step(rest)
    return steps


class Steps(list["messages.StepInfo"]):
    """A list of steps that shows itself as a short table."""

    def __repr__(self) -> str:
        from ._message_cards import of_steps

        return repr(of_steps(self))

    def _repr_html_(self) -> str:
        from ._message_cards import of_steps

        return of_steps(self)._repr_html_()
