"""Tables, statistics and probes as pandas frames."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from ._extras import require
from ._numbers import whole
from .errors import InvalidArgumentError

pandas = require("pandas")


def _series(cells: list[Any]) -> Any:
    kind = next((type(cell) for cell in cells if cell is not None), float)
    # Plain integers with gaps would become reals, and lose digits.
    integers = "Int64" if None in cells else "int64"
    return pandas.Series(cells, dtype={int: integers, float: "float64", str: "string"}[kind])


def of_columns(columns: dict[str, list[Any]]) -> Any:
    return pandas.DataFrame({name: _series(cells) for name, cells in columns.items()})


def to_columns(frame: Any) -> dict[str, Any]:
    if any(name is not None for name in frame.index.names):
        frame = frame.reset_index()
    names = [str(name) for name in frame.columns]
    if len(set(names)) < len(names):
        raise InvalidArgumentError(f"two columns have one name: {names}")
    columns = (series.astype(object).where(series.notna(), None) for _, series in frame.items())
    return dict(zip(names, columns, strict=True))


def _labels(answers: list[Any]) -> tuple[str | None, list[Any]]:
    """What tells the steps of these answers apart, and its value for each. A field has no steps."""
    if not answers or not answers[0].HasField("step"):
        return None, [None] * len(answers)
    steps = [answer.step for answer in answers]
    for key in ("instant", "frequency"):
        values = [getattr(step, key) for step in steps if step.HasField(key)]
        if len(values) == len(steps) and len(set(values)) == len({step.index for step in steps}):
            return key, values
    return "index", [step.index for step in steps]


def of_statistics(stream: Iterable[Any]) -> Any:
    answers = [answer for answer in stream if answer.components]
    axis, labels = _labels(answers)
    rows = []
    for label, answer in zip(labels, answers, strict=True):
        for found in answer.components:
            row = ({axis: label} if axis else {}) | {"component": found.name}
            row |= {"minimum": found.minimum.value, "maximum": found.maximum.value}
            row |= {"mean": found.mean, "count": found.count}
            row |= {"minimum_at": found.minimum.entity, "maximum_at": found.maximum.entity}
            for key in ("integral", "measure", "weighted_mean"):
                row |= {key: getattr(found, key)} if found.HasField(key) else {}
            row["sum"] = found.sum
            for key in ("minimum", "maximum"):
                position = getattr(found, key).position
                row |= {f"{key}_x": position.x, f"{key}_y": position.y, f"{key}_z": position.z}
            if answer.load_case:
                row["case"] = answer.load_case
            if answer.step.HasField("mode"):
                row["mode"] = answer.step.mode
            if found.histogram:
                row["histogram"] = list(found.histogram)
            rows.append(row)
    return pandas.DataFrame(rows).set_index(axis or "component") if rows else pandas.DataFrame()


def packed(points: Any) -> bytes:
    given = np.atleast_2d(whole(points, "the points"))
    if given.ndim != 2 or given.shape[1] not in (2, 3):
        raise InvalidArgumentError(f"a point has 2 or 3 coordinates: the shape is {given.shape}")
    return np.pad(given, [(0, 0), (0, 3 - given.shape[1])]).astype("<f8").tobytes()


def of_probe(stream: Iterable[Any], names: list[str] | None = None) -> Any:
    """The points go by their `names`, or else by their ranks."""
    answers = [answer for answer in stream if answer.cells]
    axis, labels = _labels(answers)
    frames = []
    for label, answer in zip(labels, answers, strict=True):
        count = len(answer.cells)
        columns: dict[str, Any] = {axis: label} if axis else {}
        first = answer.first_point
        points = names[first : first + count] if names else first + np.arange(count)
        columns |= {"point": points, "cell": np.array(answer.cells)}
        if answer.distances:
            columns["distance"] = np.array(answer.distances)
        values = np.array(answer.values).reshape(count, -1)
        if answer.imaginary:
            values = values + 1j * np.array(answer.imaginary).reshape(count, -1)
        frames.append(
            pandas.DataFrame(columns | dict(zip(answer.components, values.T, strict=True)))
        )
    index = [axis, "point"] if axis else "point"
    return pandas.concat(frames).set_index(index) if frames else pandas.DataFrame()
