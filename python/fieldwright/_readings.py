"""What a picture reads: some components of a field, or of a result's field at one step."""

from __future__ import annotations

import contextlib
import math
from dataclasses import dataclass, replace
from typing import Any

from . import messages
from ._names import short_name, suggest
from ._origins import displacement_names, holds_displacement, origin_of
from ._stored import Stored, field_name_of, steps_of
from .errors import (
    Error,
    FailedPreconditionError,
    InvalidArgumentError,
    NotFoundError,
)

TRANSLATIONS = ("DX", "DY", "DZ")
# What tells a step from the others, but for its index.
LABELS = ("load_case", "mode", "node_component", "angle", "frequency", "instant")
# As the server's default, when it looks for an instant.
STEP_TOLERANCE = 1e-6
PLACES = {
    "nodes": "at nodes",
    "cell_nodes": "at cell nodes",
    "gauss_points": "at Gauss points",
    "cells": "on cells",
    "regions": "on cells",
}
GIVE_ONE = "give the result that holds it, as in deformed=result"


@dataclass(frozen=True)
class Reading:
    """
    Attributes:
        name: Of the field in a result, or in the one that it was taken from.
        step: Of a result; or of a field, as far as it is known.
        components: Several stand for their norm. A displacement has "" for an axis that it lacks.
    """

    source: Stored
    name: str
    step: messages.StepInfo | None
    components: tuple[str, ...] = ()

    @property
    def summary(self) -> messages.FieldSummary:
        if self.source.kind == "field" or self.step is None:
            return self.source.message.field
        return self.step.fields[self.name]

    @property
    def places(self) -> str:
        return PLACES[short_name(self.summary, "location")]

    @property
    def at(self) -> dict[str, Any]:
        """The arguments that choose it, for an RPC that reads one step."""
        if self.source.kind == "field" or self.step is None:
            return {}
        return {"field_name": self.name, "step": {"index": self.step.index}}

    @property
    def among(self) -> dict[str, Any]:
        """Likewise, for an RPC that reads some steps."""
        at = self.at
        return at and {"field_name": self.name, "steps": {"indices": at["step"]["index"]}}

    def label(self, part: str) -> str:
        """Its name with a part, such as a component, unless that would say nothing more."""
        name = self.name or ("" if self.source._claim else self.source.name)
        unnamed = list(self.summary.components) == ["X1"]
        if name and (unnamed or name.startswith(part)):
            return name
        return f"{name}: {part}" if name else part

    def described(self) -> messages.DescribeResponse:
        return self.source._rpcs.describe(self.source, field_name=self.at.get("field_name"))

    def carried(self, rpc: Any, **arguments: Any) -> Reading:
        """Itself on a cut or a skin."""
        among = self.among
        if among:
            among["field_names"] = among.pop("field_name")
        return replace(self, source=rpc(self.source, **among, **arguments))


def step_label(step: messages.StepInfo) -> str:
    """Such as "instant 2" or "mode 3, frequency 41.2"."""
    if step.HasField("load_case"):
        return f"case {step.load_case}"
    numbers = [key for key in ("mode", "angle", "frequency", "instant") if step.HasField(key)]
    words = [f"{key} {getattr(step, key):.7g}" for key in numbers]
    if step.HasField("node_component"):
        words.insert(0, f"{step.node_component.node} {step.node_component.component}")
    return ", ".join(words) or f"step {step.index}"


def rounded(value: float, other: float = 0.0) -> str:
    """To four digits, or as many as tell it well from `other`. Below a million, no exponent."""
    gap, size = abs(value - other), abs(value)
    digits = 4 if not 0 < gap < size else max(4, math.ceil(math.log10(size / gap)) + 2)
    whole = len(f"{size:.0f}") if size < 1e6 else 0
    return f"{value + 0:.{min(9, max(digits, whole))}g}"


def when(reading: Reading) -> str:
    """Its step, or what an envelope makes of the steps, or "" if neither is known."""
    return origin_of(reading.source).summary or (step_label(reading.step) if reading.step else "")


def deformation(moves: Reading, stated: str, scale: str) -> str:
    """The note on a deformed shape. It names the step, unless that is `stated` already."""
    name = moves.name or ", ".join(filter(None, moves.components))
    at = "" if when(moves) in (stated, "") else f" at {when(moves)}"
    return f"Deformed by {name}{at}, scale {scale}"


def choose(source: Stored, field_name: str | None, step: dict[str, Any]) -> list[Reading]:
    """A field, or a result's field at the steps that are chosen, which by default are all."""
    if source.kind == "field":
        if field_name:
            raise InvalidArgumentError(f"{source!r} is no result: it takes no field's name")
        return [Reading(source, origin_of(source).field_name, _step_of_field(source))]
    names = source.message.result.field_names
    name = field_name_of(source, field_name)
    if not name:
        raise InvalidArgumentError(f"say which field: {', '.join(names)}")
    if name not in names:
        raise NotFoundError(f"no field {name!r}. {suggest(name, names)}", "UNKNOWN_FIELD")
    steps = steps_of(source, step or None)
    lacking = [each for each in steps if name not in each.fields]
    if step and lacking:
        raise NotFoundError(f"there is no {name} at {step_label(lacking[0])}")
    if not steps:
        raise NotFoundError(f"{source!r} has no step {step}")
    return [Reading(source, name, each) for each in steps if name in each.fields]


def with_component(reading: Reading, component: str | None) -> Reading:
    """By default the norm of a vector of translations or of a displacement, or else the first."""
    held = list(reading.summary.components)
    if origin_of(reading.source).apart:
        return replace(reading, components=(component or held[0],))
    vector = [axis for axis in TRANSLATIONS if axis in held]
    if not component and len(vector) < 2 and reading.name in _displacements(reading):
        with contextlib.suppress(FailedPreconditionError):
            vector = [axis for axis in _axes(reading) if axis]
    chosen = [component] if component else vector if len(vector) > 1 else held[:1]
    return replace(reading, components=tuple(chosen))


def _displacements(reading: Reading) -> list[str]:
    if reading.source.kind == "result":
        return displacement_names(reading.source)
    return [reading.name] if holds_displacement(reading.source) else []


def _step_of_field(field: Stored) -> messages.StepInfo | None:
    origin = origin_of(field)
    selector = origin.step
    key = selector and selector.WhichOneof("by")
    if selector is None or not key or origin.summary:
        return None
    chosen = {key: getattr(selector, key)}
    if selector.HasField("tolerance"):
        chosen["tolerance"] = selector.tolerance
    for result in origin.living():
        with contextlib.suppress(Error):
            if result.kind == "result" and len(found := steps_of(result, chosen)) == 1:
                return found[0]
    # An index alone says nothing of the step in another result, nor does a wide tolerance.
    return None if key == "index" or len(chosen) > 1 else messages.StepInfo(**chosen)


def same_step(one: messages.StepInfo, other: messages.StepInfo) -> bool:
    """By the labels that both have. Indices count only where neither has a label."""
    own, others = ({key for key in LABELS if step.HasField(key)} for step in (one, other))
    if not own & others:
        return not own | others and one.index == other.index

    def agree(a: Any, b: Any) -> bool:
        return bool(abs(a - b) <= STEP_TOLERANCE * abs(a) if isinstance(a, float) else a == b)

    return all(agree(getattr(one, key), getattr(other, key)) for key in own & others)


def displacements(shown: list[Reading], deformed: Any, step: dict[str, Any]) -> list[Reading]:
    """The displacement that goes with each reading. `step` chooses it where they have no step."""
    source = shown[0].source
    holder, name = _holder(source, deformed)
    if holder.mesh_id != source.mesh_id:
        advice = "import both with the same `mesh`, or project one"
        raise FailedPreconditionError(f"{holder!r} is on another mesh: {advice}", "MESH_MISMATCH")
    if reason := origin_of(holder).unfit:
        raise FailedPreconditionError(f"{holder!r} cannot deform the mesh: {reason}")
    if step and (holder.kind == "field" or shown[0].step is not None):
        raise InvalidArgumentError(f"{step} chooses nothing: the fields are of one step already")
    candidates = choose(holder, name, step)
    if holder.kind == "field":
        found = candidates * len(shown)
    elif shown[0].step is not None:
        by_index = {each.step.index: each for each in candidates if each.step}
        related = holder == source or holder in origin_of(source).living()
        found = [_at_step_of(each, by_index, related) for each in shown]
    elif len(candidates) == 1:
        found = candidates
    else:
        raise InvalidArgumentError(f"say at which step of {holder!r}, such as index=1")
    axes = _axes(found[0])
    return [replace(each, components=axes) for each in found]


def _holder(source: Stored, deformed: Any) -> tuple[Stored, str | None]:
    """The field or the result that holds the displacement, and its name in a result."""
    if isinstance(deformed, Stored):
        if deformed.kind not in ("field", "result"):
            raise InvalidArgumentError(f"{deformed!r} holds no displacement")
        holder = deformed
    elif deformed is True or isinstance(deformed, str):
        origin = origin_of(source)
        line = [each for each in (source, *origin.living()) if each.mesh_id == source.mesh_id]
        if deformed is True:
            line = [each for each in line if holds_displacement(each)]
        else:
            line = [each for each in line if deformed in each.message.result.field_names]
        if origin.summary:
            advice = "give a result and a step, as in deformed=result, instant=2"
            raise FailedPreconditionError(f"an envelope has no deformed shape of its own: {advice}")
        if not line:
            what = "displacement" if deformed is True else deformed
            advice = f'{GIVE_ONE}, or name the field, as in deformed="MOVES"'
            raise NotFoundError(f"{source!r} has no {what}, and comes from none at hand: {advice}")
        holder = next((each for each in line if not origin_of(each).unfit), line[0])
    else:
        kinds = "True, a field's name, a field or a result"
        raise InvalidArgumentError(f"deformed is {kinds}, not {deformed!r}")
    if holder.kind == "field":
        return holder, None
    held = list(holder.message.result.field_names)
    names = [deformed] if isinstance(deformed, str) else displacement_names(holder) or held
    if len(names) != 1:
        advice = f"give one of {', '.join(names)} alone, as in deformed=result[{names[0]!r}]"
        raise InvalidArgumentError(f"which field of {holder!r} is the displacement? {advice}")
    return holder, names[0]


def _at_step_of(shown: Reading, by_index: dict[int, Reading], related: bool) -> Reading:
    step = shown.step
    assert step is not None
    twin = by_index.get(step.index)
    if related and twin and twin.step and same_step(step, twin.step):
        return twin
    found = [each for each in by_index.values() if each.step and same_step(step, each.step)]
    if len(found) != 1:
        name = next(iter(by_index.values())).name
        count = f"{len(found)} steps" if found else "no step"
        advice = f"give the very field, as in deformed=result.field({name!r}, index=1)"
        raise NotFoundError(f"{name} has {count} that is {step_label(step)}: {advice}")
    return found[0]


def _axes(moves: Reading) -> tuple[str, ...]:
    """The components along X, Y and Z."""
    summary, name = moves.summary, moves.name or repr(moves.source)
    if summary.location != messages.LOCATION_NODES or not summary.quantity.endswith("_R"):
        kind = summary.field_type
        raise FailedPreconditionError(f"a displacement is real and on nodes, but {name} is {kind}")
    if any(axis in summary.components for axis in TRANSLATIONS):
        return tuple(axis if axis in summary.components else "" for axis in TRANSLATIONS)
    for structure in moves.described().structures:
        if structure.form == messages.FORM_VECTOR:
            return tuple(structure.components)
    advice = "say which components form one, with `declare_components`"
    raise FailedPreconditionError(f"{name} holds no vector to deform the mesh by: {advice}")


def with_unit(label: str, reading: Reading) -> str:
    """Adds the frame that its components were turned to, and their unit if they have the same."""
    if frame := origin_of(reading.source).frame:
        label += f", {frame} frame"
    held = reading.described().components
    units = {each.unit for each in held if each.name in reading.components}
    return f"{label} [{units.pop()}]" if len(units) == 1 and "" not in units else label


def step_names(reading: Reading) -> dict[int, str] | None:
    """If its values are the indices of steps, as in an envelope: the names that are known."""
    origin = origin_of(reading.source)
    governing = reading.components == ("NUME_ORDRE",)
    if not governing and not origin.summary.startswith("step of"):
        return None
    steps = list(origin.steps)
    if not steps:
        # It was made elsewhere, such as in a pipeline.
        with contextlib.suppress(Error):
            rpcs = reading.source._rpcs
            made = rpcs.get_concept(reading.source).concept
            if made.operation == "ComputeGoverningEnvelope":
                ref = made.inputs[0]
                steps = steps_of(reading.source.client.get(ref, ref.version))
    return {step.index: step.load_case or step_label(step) for step in steps}
