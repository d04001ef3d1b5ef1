"""A picture or an animation of values on a mesh, with the words that say what it shows."""

from __future__ import annotations

import io
import math
import numbers
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from . import _files, _readings, messages
from ._colours import Colours
from ._marks import mark_field, mark_skin
from ._origins import origin_of
from ._pieces import Body, Piece
from ._readings import Reading, with_unit
from ._scene import OF_SHOW, OF_VIEWER, Frame, Scene
from ._shapes import outline, shape, values_of
from ._stored import Stored
from .arrays import Array
from .errors import FieldwrightWarning, InvalidArgumentError

# By default, the largest displacement is drawn at most this long, as a share of the diagonal.
DRAWN_SHARE = 0.1
SWING_FRAMES = 20


@dataclass(frozen=True)
class Wish:
    """The arguments of `plot` and `animate`, but for PyVista's."""

    field_name: str | None
    component: str | None
    region: Any
    step: dict[str, Any]
    deformed: Any
    scale: float | None
    cut: Any
    edges: bool
    beams: bool | None
    extremes: bool | str
    legend: str | None

    @property
    def is_deformed(self) -> bool:
        return self.deformed is not False and self.deformed is not None


@dataclass(frozen=True)
class State:
    """What one frame shows."""

    colours: Reading | None
    moves: Reading | None
    pieces: list[Piece]


class Picture:
    """The states of a body, with one range of colours and one scale for all."""

    def __init__(self, source: Stored, wish: Wish, several: bool) -> None:
        _check(source, wish)
        self._wish = wish
        colours, moves = _read(source, wish, several)
        first = colours[0]
        self._names = _readings.step_names(first) if first else None
        self._exact = self._names is not None
        if self._exact and wish.extremes:
            raise InvalidArgumentError("the names of cases have no extremes to mark")
        self._title = _title(first, wish, self._exact) if first else ""
        self.body = Body(source, wish.region, wish.cut, wish.edges, wish.beams)
        self.states = [
            State(shown, moved, self.body.pieces(shown, moved, self._exact))
            for shown, moved in zip(colours, moves, strict=True)
        ]
        self.scale = wish.scale or self._fitting_scale()

    def _fitting_scale(self) -> float:
        """1, 2 or 5 times a power of ten. A large true displacement is drawn as it is."""
        pieces = [piece for state in self.states for piece in state.pieces]
        moved = [piece.moves for piece in pieces if piece.moves is not None]
        longest = max((float(np.linalg.norm(each, axis=1).max()) for each in moved), default=0.0)
        if not longest:
            return 1.0
        points = np.concatenate([piece.surface.positions for piece in self.states[0].pieces])
        fitting = DRAWN_SHARE * float(np.linalg.norm(np.ptp(points, axis=0))) / longest
        step = self.states[0].moves and self.states[0].moves.step
        if DRAWN_SHARE < fitting < 1 and not (step and step.HasField("mode")):
            return 1.0
        power = 10.0 ** math.floor(math.log10(fitting))
        return power * max(digit for digit in (1, 2, 5) if digit == 1 or digit * power <= fitting)

    def colours(self, categories: bool) -> Colours | None:
        """With `categories`, each value has its own."""
        if self.states[0].colours is None:
            return None
        each_value = self._exact or categories
        found: list[float] = []
        for piece in (piece for state in self.states for piece in state.pieces):
            values = values_of(shape(piece, 0.0, self._exact))
            values = values[~np.isnan(values)]
            if len(values):
                found += list(np.unique(values)) if each_value else [values.min(), values.max()]
        if not found:
            return Colours(math.nan, math.nan)
        names: dict[float, str] = {}
        if self._names is not None:
            indices = sorted({int(index) for index in found})
            names = {index: self._names.get(index, f"step {index}") for index in indices}
        elif categories:
            names = {float(value): f"{value:.7g}" for value in sorted(found)}
        # Rounding noise would stand in the legend as 1.39e-25.
        ends = np.array([min(found), max(found)], float)
        ends[np.abs(ends) < 1e-12 * np.abs(ends).max()] = 0.0
        return Colours(ends[0], ends[1], names or None)

    def points(self, factors: tuple[float, ...]) -> Array:
        """Those that any frame draws, or enough of them to tell its extent."""
        states, scales = self.states[:1], [0.0]
        if self._wish.is_deformed:
            states, scales = self.states, [0.0, *(factor * self.scale for factor in factors)]
        found = []
        for piece in (each for state in states for each in state.pieces if each.kind != "edges"):
            for scale in scales:
                points = np.asarray(shape(piece, scale, False).points)
                found.append(_outermost(points) if len(states) > 1 else points)
        points = np.concatenate(found)
        if not len(points):
            raise InvalidArgumentError("the cut leaves nothing: turn its normal round")
        return points

    def frame(self, state: State, swing: float | None = None) -> Frame:
        scale = self.scale * (1.0 if swing is None else swing)
        frame = Frame([(piece.kind, shape(piece, scale, self._exact)) for piece in state.pieces])
        bodies = [piece for piece in state.pieces if piece.kind != "edges"]
        frame.shapes += [
            ("outline", outline(each, scale)) for each in bodies if each.kind == "faces"
        ]
        shown, moves = state.colours, state.moves
        when = _readings.when(shown) if shown else ""
        if shown:
            frame.heading = [line for line in (self._title, when) if line]
            frame.notes += _notes_on_colours(shown, state.pieces)
        if shown and self._wish.extremes == "skin":
            mark_skin(frame)
        elif shown and self._wish.extremes:
            mark_field(frame, shown, moves, scale, self._wish.region, self.body.plane)
        if plane := self.body.plane:
            where, normal = (
                ", ".join(f"{x + 0:.6g}" for x in each) for each in vars(plane).values()
            )
            frame.notes.append(f"Cut through ({where}), normal ({normal})")
        if moves:
            frame.shapes += [("at rest", outline(piece, 0.0)) for piece in bodies]
            sign = "" if swing is None else "±"
            frame.notes.append(_readings.deformation(moves, when, f"{sign}{self.scale:.6g}"))
        return frame


def _outermost(points: Array) -> Array:
    """The points that lie furthest along 26 directions, and so near to the outline in any view."""
    directions = np.array(np.meshgrid(*[[-1, 0, 1]] * 3), np.float32).reshape(3, -1)
    return points[(points @ directions).argmax(axis=0)] if len(points) else points


def _check(source: Stored, wish: Wish) -> None:
    if not isinstance(wish.component, str | None):
        raise InvalidArgumentError(f"a picture shows one component, not {wish.component!r}")
    if wish.extremes not in (False, True, "field", "skin"):
        raise InvalidArgumentError(f'extremes is True, "field" or "skin", not {wish.extremes!r}')
    if wish.scale is not None and not wish.is_deformed:
        raise InvalidArgumentError("a scale is that of a deformed shape: add deformed=True")
    scale: Any = wish.scale
    if scale is not None and not (
        isinstance(scale, numbers.Real) and math.isfinite(scale) and scale
    ):
        raise InvalidArgumentError(f"the scale must be a finite number other than 0, not {scale!r}")
    if source.kind != "result" and wish.step and not wish.is_deformed:
        raise InvalidArgumentError(f"{source!r} has no values to choose from by {wish.step}")
    about_values = wish.field_name or wish.component or wish.extremes or wish.legend
    if source.kind not in ("field", "result") and about_values:
        raise InvalidArgumentError(f"{source!r} has no values to choose from")


def _read(
    source: Stored, wish: Wish, several: bool
) -> tuple[list[Reading | None], list[Reading | None]]:
    """The colours and the displacement of each state."""
    has_values = source.kind in ("field", "result")
    # The one step of a governing envelope is none of the displacement's.
    stepless = source.kind != "result" or bool(origin_of(source).summary and wish.is_deformed)
    shown = [Reading(source, "", None)]
    if has_values:
        shown = _readings.choose(source, wish.field_name, {} if stepless else wish.step)
        if len(shown) > 1 and wish.step and not several:
            raise InvalidArgumentError(f"{wish.step} chooses several steps: choose one")
        shown = shown if several else shown[-1:]
        components = _readings.with_component(shown[0], wish.component).components
        shown = [replace(each, components=components) for each in shown]
    colours: list[Reading | None] = [*shown] if has_values else [None]
    if not wish.is_deformed:
        return colours, [None] * len(shown)
    if stepless and source.kind == "result":
        shown = [replace(each, step=None) for each in shown]
    return colours, [*_readings.displacements(shown, wish.deformed, wish.step if stepless else {})]


def _title(shown: Reading, wish: Wish, of_cases: bool) -> str:
    """Such as "SIGM_NOEU: SIXX [MPa]"."""
    if of_cases:
        named = any(step.load_case for step in origin_of(shown.source).steps)
        of = f" of {shown.components[0]}" if len(shown.summary.components) > 1 else ""
        return wish.legend or f"Governing {'case' if named else 'step'}{of}"
    several = len(shown.components) > 1
    title = wish.legend or shown.label(("norm of " * several) + ", ".join(shown.components))
    if origin_of(shown.source).summary.startswith("instant of"):
        return title
    return with_unit(title, shown)


def _notes_on_colours(shown: Reading, pieces: list[Piece]) -> list[str]:
    gaps = [(each.per, np.isnan(each.values)) for each in pieces if each.values is not None]
    notes = []
    averaged = any(per == "vertex" and not gap.all() for per, gap in gaps)
    if averaged and shown.summary.location != messages.LOCATION_NODES:
        notes.append(f"Colours: values {shown.places}, averaged at the nodes")
    if any(gap.any() for _, gap in gaps):
        notes.append("Grey: no value")
    return notes


def _scene(source: Stored, wish: Wish, picture: Picture, options: dict[str, Any]) -> Scene:
    def ignore(message: str) -> None:
        source.client.on_warning(FieldwrightWarning(message, "ARGUMENT_IGNORED"))

    if "scalars" in options:
        if wish.legend:
            ignore("`legend` is ignored beside `scalars`: give `scalar_bar_args` a title")
        return Scene(options, None)
    if picture.states[0].colours is not None and "color" in options:
        ignore(
            "`color` is ignored, since the values give the colours: draw the mesh for one colour"
        )
    # PyVista would find the categories of each piece and frame apart.
    colours = picture.colours(bool(options.pop("categories", False)))
    return Scene(options, colours)


def plot(source: Stored, wish: Wish, options: dict[str, Any]) -> Any:
    picture = Picture(source, wish, several=False)
    frame = picture.frame(picture.states[0])
    points = picture.points((1.0,))
    scene = _scene(source, wish, picture, options)
    try:
        scene.aim(points, frame, picture.body.plane and picture.body.plane.normal)
        scene.draw(frame)
    except BaseException:
        scene.plotter.close()
        raise
    return scene.show()


def animate(source: Stored, path: Path, wish: Wish, fps: float, options: dict[str, Any]) -> None:
    from PIL import Image

    if path.suffix.lower() != ".gif":
        raise InvalidArgumentError(f"an animation is a GIF, so its path ends with .gif: {path}")
    # A GIF counts in hundredths of a second, and browsers slow down a frame of less than two.
    if not 0.01 <= fps <= 50:
        raise InvalidArgumentError(f"fps must be from 0.01 to 50, not {fps}")
    if unused := sorted(options.keys() & {*OF_SHOW, *OF_VIEWER, "off_screen", "notebook"}):
        raise InvalidArgumentError(f"{unused[0]} is for a window or one picture, not an animation")
    picture = Picture(source, wish, several=True)
    moments: list[tuple[State, float | None]] = [(state, None) for state in picture.states]
    if len(moments) == 1:
        if not wish.is_deformed:
            raise InvalidArgumentError("one step does not move: add deformed=True to swing it")
        angles = np.linspace(0, 2 * np.pi, SWING_FRAMES, endpoint=False)
        moments = [(picture.states[0], math.cos(angle)) for angle in angles]
    points = picture.points((1.0, -1.0) if len(picture.states) == 1 else (1.0,))
    scene = _scene(source, wish, picture, options | {"off_screen": True, "notebook": False})
    images: list[Any] = []
    try:
        for state, swing in moments:
            frame = picture.frame(state, swing)
            if not images:
                scene.aim(points, frame, picture.body.plane and picture.body.plane.normal)
            scene.draw(frame)
            if images:
                scene.plotter.render()
            image = Image.fromarray(scene.plotter.screenshot(return_img=True))
            images.append(image.quantize(method=Image.Quantize.MAXCOVERAGE))
    finally:
        scene.plotter.close()
    encoded = io.BytesIO()
    timing = {"duration": round(1000 / fps), "loop": 0}
    images[0].save(encoded, "GIF", save_all=True, append_images=images[1:], **timing)
    _files.write([_files.Chunk(path.name, encoded.getvalue(), last=True)], path.parent)
