"""Marks the smallest and the largest value in a frame."""

from __future__ import annotations

from typing import Any

import numpy as np

from . import _download, messages
from ._pieces import Plane, xyz
from ._readings import Reading, rounded
from ._scene import Frame
from ._shapes import places_of, values_of
from .arrays import Array


def _labels(lowest: float, highest: float) -> list[str]:
    return [f"min {rounded(lowest, highest)}", f"max {rounded(highest, lowest)}"]


def mark_skin(frame: Frame) -> None:
    drawn = [data for _, data in frame.shapes if len(values_of(data))]
    values = np.concatenate([values_of(data) for data in drawn])
    places = np.concatenate([places_of(data) for data in drawn])
    if not np.isnan(values).all():
        ranks = np.nanargmin(values), np.nanargmax(values)
        labels = _labels(*(float(values[rank]) for rank in ranks))
        frame.marks = {label: places[rank] for label, rank in zip(labels, ranks, strict=True)}
    frame.notes.append("Marks: extremes of the drawn skin, not of the whole field")


def mark_field(
    frame: Frame,
    shown: Reading,
    moves: Reading | None,
    scale: float,
    region: Any,
    plane: Plane | None,
) -> None:
    rpcs = shown.source._rpcs
    source = shown.source
    among: dict[str, Any] = {"components": shown.components, **shown.among}
    if len(shown.components) > 1:
        source = rpcs.derive_field(source, derived="norm", **among)
        among = {"field_name": next(iter(source.message.result.field_names), None)}
    for answer in rpcs.compute_statistics(source, region=region, **among):
        for found in answer.components:
            ends = found.minimum, found.maximum
            for label, end in zip(_labels(*(end.value for end in ends)), ends, strict=True):
                point = np.array(xyz(end.position))
                if plane and (point - plane.origin) @ plane.normal > 0:
                    label += " (cut away)"
                frame.marks[label] = point + (scale * _move_at(end, shown, moves) if moves else 0)
    within = "whole field" if region is None else "field in the whole region"
    frame.notes.append(f"Marks: extremes of the {within}, {shown.places}")


def _move_at(place: messages.PlacedValue, shown: Reading, moves: Reading) -> Array:
    rpcs, held = moves.source._rpcs, [name for name in moves.components if name]
    if shown.summary.location == messages.LOCATION_NODES:
        fields = {"source": moves.source, "components": held, "region": {"nodes": place.entity}}
        arrays = _download.field(rpcs, fields | moves.at)
        found = dict(zip(arrays.components, arrays.values.ravel(), strict=False))
    else:
        # A curved cell's centre may lie outside it.
        where: Any = {"points": place.position, "region": {"cells": place.entity}, "reach": 1e30}
        answers = rpcs.probe(moves.source, components=held, **where, **moves.among)
        found = {
            k: v for each in answers for k, v in zip(each.components, each.values, strict=False)
        }
    return np.nan_to_num([found.get(name, 0.0) for name in moves.components])
