"""Histories, paths and linearisations as Matplotlib's curves."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _readings, messages
from ._encode import encode
from ._extras import require
from ._groups import encode_on_mesh
from ._inputs import Inputs
from ._readings import Reading, rounded, with_unit
from .errors import FailedPreconditionError, InvalidArgumentError

if TYPE_CHECKING:
    from matplotlib.axes import Axes

pyplot = require("matplotlib.pyplot")

TENSOR = ("XX", "YY", "ZZ", "XY", "XZ", "YZ")
DIRECTIONS = {"XX": "through the wall", "YY": "meridional", "ZZ": "hoop"}
POINTS_THROUGH_A_WALL = 201
# A curve of more points is drawn as a plain line.
MOST_DOTS = 30
MOST_LEGEND_LINES = 12


@dataclass(frozen=True)
class Sheet:
    """Where curves go: into the caller's axes, into a file, or else onto the screen."""

    axes: Any
    path: Any

    def open(self, title: str, x: str, y: str) -> Any:
        axes = self.axes
        if axes is None:
            make = pyplot.figure if self.path is None else pyplot.Figure
            axes = make(figsize=(7, 4.2), layout="constrained").subplots()
        axes.set(title=title, xlabel=x, ylabel=y, axisbelow=True)
        axes.grid(True, color="0.88")
        return axes

    def close(self, axes: Axes) -> Axes:
        count = len(axes.get_legend_handles_labels()[1])
        if count > 1:
            beside: dict[str, Any] = {
                "loc": "upper left",
                "bbox_to_anchor": (1, 1),
                "fontsize": "small",
            }
            axes.legend(**(beside if count > 6 else {}), ncols=-(-count // MOST_LEGEND_LINES))
        if self.path is not None:
            figure: Any = axes.figure
            figure.savefig(self.path, dpi=130)
        elif self.axes is None:
            pyplot.show()
        return axes


def _curve(axes: Any, x: Any, y: Any, label: str) -> None:
    axes.plot(np.asarray(x), np.asarray(y), label=label, marker="." if len(x) <= MOST_DOTS else "")


def _ordinate(reading: Reading, columns: list[str]) -> str:
    label = reading.label(columns[0] if len(columns) == 1 else "") or ", ".join(columns)
    return with_unit(label, replace(reading, components=tuple(columns)))


def _place(point: Any) -> str:
    return (
        point if isinstance(point, str) else f"({', '.join(f'{x:.6g}' for x in np.ravel(point))})"
    )


def history(
    source: Any,
    field_name: str | None,
    components: Any,
    sheet: Sheet,
    point: Any,
    options: dict[str, Any],
) -> Axes:
    if source.kind != "result":
        raise InvalidArgumentError(f"{source!r} has no steps, and so no history")
    frame = source.history(point, field_name, components=components, **options)
    readings = _readings.choose(source, field_name, {})
    columns = list(frame.columns)
    if np.iscomplexobj(frame.to_numpy()):
        advice = "take a part or the modulus first, with `take_complex_part`"
        raise FailedPreconditionError(f"a complex history is no curve: {advice}")
    ordinate, key = _ordinate(readings[-1], columns), frame.index.name
    steps = [each.step for each in readings if each.step]
    cases = {step.index: step.load_case for step in steps if step.HasField("load_case")}
    if key == "index" and cases:
        frame, key = frame.rename(index=cases), "case"
    axes = sheet.open(f"At {_place(point)}", key.replace("_", " ").capitalize(), ordinate)
    if key in ("case", "load_case"):
        frame.plot.bar(ax=axes, rot=0, legend=False, xlabel="Case")
    else:
        frame = frame.sort_index()
        for column in columns:
            _curve(axes, frame.index, frame[column], column)
    return sheet.close(axes)


def _at_steps(readings: list[Reading], options: dict[str, Any], step: Any) -> dict[str, Any]:
    if not step:
        return options
    if "steps" in options or readings[0].source.kind != "result":
        raise InvalidArgumentError(f"{step} chooses nothing: there are no steps, or `steps` does")
    return options | {"steps": {"indices": [each.step.index for each in readings if each.step]}}


def along(
    source: Any,
    field_name: str | None,
    components: Any,
    sheet: Sheet,
    step: dict[str, Any],
    options: dict[str, Any],
) -> Axes:
    if unused := [key for key in ("summary", "as_code_aster") if options.get(key)]:
        raise InvalidArgumentError(f"{unused[0]} is for a table, not for a curve")
    for key, name in (("line", "ProbeLine"), ("arc", "PathArc")):
        if options.get(key) is not None:
            options[key] = encode_on_mesh(name, options[key], source._describe_mesh)
    readings = _readings.choose(source, field_name, step)
    frame = source.along(field_name, components=components, **_at_steps(readings, options, step))
    columns = list(frame.columns[frame.columns.get_loc("Z") + 1 :])
    parts = {_readings.when(readings[0]): frame}
    if source.kind == "result":
        labels = {each.step.index: _readings.when(each) for each in readings if each.step}
        by_step = frame.groupby("NUME_ORDRE")
        parts = {f"{labels[index]}": rows for index, rows in by_step}
        if len(parts) < by_step.ngroups:
            parts = {f"{labels[index]} (step {index})": rows for index, rows in by_step}
    start, end = (_place(frame[["X", "Y", "Z"]].iloc[rank].round(9) + 0.0) for rank in (0, -1))
    title = ", ".join(filter(None, [f"From {start} to {end}", *(parts if len(parts) == 1 else ())]))
    ordinate = _ordinate(readings[-1], columns)
    frames = [key for key in ("rotated", "cylindrical", "local") if options.get(key) is not None]
    ordinate += "".join(f", {key} frame" for key in frames)
    axes = sheet.open(title, "Distance along the path", ordinate)
    for when, rows in parts.items():
        for column in columns:
            words = [column] * (len(columns) > 1 or len(parts) == 1) + [when] * (len(parts) > 1)
            _curve(axes, *_with_gaps(rows["DISTANCE"], rows[column], options), ", ".join(words))
    return sheet.close(axes)


def _with_gaps(distances: Any, values: Any, options: dict[str, Any]) -> tuple[Any, Any]:
    """Points outside the body have no row, and no line may bridge them."""
    x, y = np.asarray(distances, float), np.asarray(values, float)
    path = options.get("line") or options.get("arc")
    if path is None:
        return x, y
    if isinstance(path, messages.ProbeLine):
        spacing = np.linalg.norm(_xyz(path.end) - _xyz(path.start)) / (path.point_count - 1)
    else:
        spacing = np.diff(x).min(initial=np.inf)
    gaps = np.flatnonzero(np.diff(x) > 1.5 * spacing) + 1
    return np.insert(x, gaps, np.nan), np.insert(y, gaps, np.nan)


def _xyz(point: messages.Xyz) -> Any:
    return np.array([point.x, point.y, point.z])


def linearized(
    source: Any,
    field_name: str | None,
    component: str | None,
    sheet: Sheet,
    line: Any,
    step: dict[str, Any],
    options: dict[str, Any],
) -> Axes:
    if component not in (None, *TENSOR):
        raise InvalidArgumentError(
            f"the component is one of {', '.join(TENSOR)}, not {component!r}"
        )
    if unused := [key for key in ("steps", "components") if key in options]:
        advice = "give one step, such as instant=2, and declare a tensor with `declare_components`"
        raise InvalidArgumentError(f"{unused[0]} is for `linearize`: here, {advice}")
    readings = _readings.choose(source, field_name, step)
    if step and (len(readings) > 1 or source.kind != "result"):
        raise InvalidArgumentError(f"{step} must choose one step of a result")
    reading, given = readings[-1], encode_on_mesh("ClassificationLine", line, source._describe_mesh)
    rows = source.linearize(given, **reading.among, **options).set_index(["PART", "POSITION"])
    rows = rows.sort_index()
    membrane, linear = (
        rows.loc["MEMBRANE"].iloc[0],
        rows.loc["MEMBRANE_BENDING"].loc[["START", "END"]],
    )
    component = component or linear[list(TENSOR)].abs().max().idxmax()

    # The ends are those that the server has moved onto the surface.
    start, end = linear[["X", "Y", "Z"]].to_numpy(float)
    path = {"start": start, "end": end, "point_count": POINTS_THROUGH_A_WALL}
    local = {"y_axis": given.y_axis} if given.HasField("y_axis") else {}
    total = source.along(line=path, local=local, region=options.get("region"), **reading.among)
    column = _stress_component(reading, component)

    name = f"Line {given.name}" if given.name else f"From {_place(start)} to {_place(end)}"
    sizes = rounded(membrane["VMIS"]), rounded(linear["VMIS"].max())
    worst = f"von Mises: membrane {sizes[0]}, with bending {sizes[1]}"
    title = ", ".join(filter(None, [name, _readings.when(reading)]))
    direction = (
        f" ({DIRECTIONS[component]})" if component in DIRECTIONS and _revolves(options) else ""
    )
    label = f"Stress {component}{direction} in the line's frame"
    ordinate = with_unit(label, replace(reading, components=(column,)))
    axes = sheet.open(f"{title}\n{worst}", "Distance through the wall", ordinate)
    ends = [0.0, membrane["THICKNESS"]]
    axes.plot(total["DISTANCE"], total[column], color="black", label="total")
    axes.plot(ends, [membrane[component]] * 2, "--", label="membrane")
    axes.plot(ends, linear[component].to_numpy(), label="membrane + bending")
    return sheet.close(axes)


def _revolves(options: dict[str, Any]) -> bool:
    body = encode("Body", options.get("body") or {}, Inputs())
    return bool(body.idealization == messages.IDEALIZATION_AXISYMMETRIC)


def _stress_component(reading: Reading, component: str) -> str:
    """The field's name for it, which a change of frame keeps."""
    for structure in reading.described().structures:
        if structure.form == messages.FORM_SYMMETRIC_TENSOR:
            if name := structure.components[TENSOR.index(component)]:
                return str(name)
            break
    raise InvalidArgumentError(f"the field has no symmetric tensor with a component {component}")
