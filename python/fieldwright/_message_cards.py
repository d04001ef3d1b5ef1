"""How steps and comparisons show themselves. `str` of a message still gives all its fields."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ._cards import Card, counted, few

STEP_COLUMNS = ("index", "case", "mode", "instant", "frequency", "angle", "damping", "static mode")


def _labels(step: Any) -> list[Any]:
    """One for each of `STEP_COLUMNS`."""
    keys = ("load_case", "mode", "instant", "frequency", "angle", "damping")
    labels = [getattr(step, key) if step.HasField(key) else None for key in keys]
    static = f"{step.node_component.node} {step.node_component.component}".strip()
    return [step.index, *labels, static or None]


def add_steps(card: Card, steps: Sequence[Any], count: int | None = None) -> Card:
    def row(step: Any) -> list[Any]:
        return [*_labels(step), few(sorted(step.fields))]

    return card._table([*STEP_COLUMNS, "fields"], steps, row, count)


def of_steps(steps: Sequence[Any]) -> Card:
    card = Card(counted(len(steps), "step"))
    # It is a list, so it may have been given anything.
    if not all(type(step).__name__ == "StepInfo" for step in steps):
        return card._fact("items", few(steps, repr))
    return add_steps(card, steps)


def _of_step(step: Any) -> Card:
    pairs = zip(STEP_COLUMNS[1:], _labels(step)[1:], strict=True)
    labels = [f", {key} {label}" for key, label in pairs if label is not None]
    return Card(f"<step {step.index}{''.join(labels)}: {few(sorted(step.fields))}>")


def _of_comparison(comparison: Any) -> Card:
    def row(own: Any) -> list[Any]:
        worst = own.worst
        step = worst.load_case or (worst.step.index if worst.HasField("step") else None)
        relative = own.relative if own.HasField("relative") else None
        counts = f"{own.differing} of {own.count}"
        place = [worst.place.entity_name, step] if own.largest else [None, None]
        return [own.field_name, own.component, counts, own.largest, relative, *place]

    card = Card(f"comparison: they {'agree' if comparison.agree else 'differ'}")
    headers = ["field", "component", "differing", "largest", "relative", "worst at", "step"]
    card._table(headers, sorted(comparison.differences, key=lambda own: not own.differing), row)
    return card._table(["unmatched"], list(comparison.unmatched), lambda text: [text])


def adorn(kind: Any) -> None:
    """Gives a class of message its card. protobuf allows no subclass."""
    card = {"StepInfo": _of_step, "CompareResponse": _of_comparison}[kind.__name__]
    kind.__repr__ = lambda message: repr(card(message))
    kind._repr_html_ = lambda message: card(message)._repr_html_()
