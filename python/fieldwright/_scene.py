"""Lays a picture out: the heading, the legend at the left, the body, and notes below it."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from ._colours import BAR_PLACES, Colours, colouring
from ._extras import require
from ._shapes import VALUES, pyvista, values_of
from .arrays import Array
from .errors import InvalidArgumentError

matplotlib = require("matplotlib")
rendering = require("vtkmodules.vtkRenderingCore")

FONTS = Path(matplotlib.get_data_path(), "fonts/ttf")
VTK_FONT_FILE = 4
# For a window that is 768 pixels high.
FONT_PIXELS = 21
# Of the body's diagonal.
BEAM_RADIUS = 0.005
LINES = {"edges": "#303030", "outline": "#202020", "at rest": "#a0a0a0"}

# The keywords of `pyvista.plot`, by what takes them. All others go to `add_mesh`.
OF_PLOTTER = ("window_size", "off_screen", "notebook", "theme")
OF_BORDER = ("border", "border_color", "border_width")
OF_SHOW = ("screenshot", "interactive", "full_screen", "return_img", "return_cpos", "auto_close")
OF_VIEWER = ("return_viewer", "jupyter_backend", "jupyter_kwargs", "before_close_callback")
OF_VIEW = ("cpos", "zoom", "parallel_projection", "background", "text")
OF_EFFECTS = ("show_axes", "show_bounds", "show_grid", "anti_aliasing", "ssao")
OF_DEPTH = ("eye_dome_lighting", "edl")


@dataclass
class Frame:
    """
    Attributes:
        shapes: Each with its kind: "faces", "beams", or one of `LINES`.
        marks: Points, by their label.
    """

    shapes: list[tuple[str, Any]]
    heading: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    marks: dict[str, Array] = field(default_factory=dict)


def _take(options: dict[str, Any], *groups: tuple[str, ...]) -> dict[str, Any]:
    return {key: options.pop(key) for keys in groups for key in keys if key in options}


class Scene:
    """A plotter that draws frames, all with the same colours and camera."""

    def __init__(self, options: dict[str, Any], colours: Colours | None) -> None:
        options = dict(options)
        if options.pop("volume", False):
            raise InvalidArgumentError("a picture shows surfaces: for a volume, use `to_pyvista`")
        self._show = _take(options, OF_SHOW, OF_VIEWER)
        self._view = _take(options, OF_VIEW, OF_EFFECTS, OF_DEPTH)
        made = _take(options, OF_PLOTTER, OF_BORDER)
        if self._show.get("screenshot"):
            made.setdefault("off_screen", True)
        bar = options.pop("scalar_bar_args", None) or {}
        self._colours, coloured = colours, colouring(colours, options | bar)
        self.plotter = pyvista.Plotter(**made)
        self._width, self._height = self.plotter.window_size
        self._font = max(13, round(FONT_PIXELS * min(self._height / 768, self._width / 900)))
        self._ink = self.plotter.theme.font.color
        self._edge_style = {"color": options.pop("edge_color", LINES["edges"]), "line_width": 1}
        self._edge_style |= _take(options, ("line_width",))
        self._own_bar = bar if bar.keys() & set(BAR_PLACES) else None
        self._has_legend = options.pop("show_scalar_bar", None) is not False and bool(colours)
        self._style = {"ambient": 0.5, "diffuse": 0.55} | coloured.style | options
        self._notes, labels = coloured.notes, coloured.labels.values()
        height = min(0.6, 2.2 * self._font * len(labels) / self._height)
        self._legend: dict[str, Any] = {"height": height} | coloured.bar | bar
        widest = max(map(len, labels), default=0)
        self._legend_pixels = self._font * (3.2 + 0.62 * widest) if self._has_legend else 0.0
        self._diagonal, self._drawn = 1.0, list[Any]()

    def aim(self, points: Array, frame: Frame, towards: Any) -> None:
        """Sets the camera so that `points` fill what the texts of `frame` leave free.

        `towards` is a direction that it should look from, such as a cut's normal.
        """
        plotter, view = self.plotter, self._view
        points = np.vstack([points, *frame.marks.values()])
        lowest, highest = points.min(axis=0), points.max(axis=0)
        self._diagonal = float(np.linalg.norm(highest - lowest)) or 1.0
        self._dress()
        position, camera = view.get("cpos"), plotter.camera
        placed = position is not None and not isinstance(position, str) and np.ndim(position[0])
        if view.get("parallel_projection", not placed):
            plotter.enable_parallel_projection()
        flat = np.flatnonzero(highest - lowest <= 1e-6 * self._diagonal)
        if position is None and len(flat):
            position = ("yz", "xz", "xy")[flat[-1]]
        elif position is None:
            position = np.array([1.0, -1.3, 0.9])
            if towards is not None:
                normal = np.array(towards) / np.linalg.norm(towards)
                position += normal * (1.8 - position @ normal)
            position = position.tolist()
        plotter.camera_position = position
        if not placed:
            plotter.reset_camera(bounds=np.column_stack([lowest, highest]).ravel(), render=False)
            if camera.parallel_projection:
                self._fit(points, frame)
        if view.get("zoom") is not None:
            camera.zoom(view["zoom"])
        plotter.camera_set = True

    def _fit(self, points: Array, frame: Frame) -> None:
        camera, line = self.plotter.camera, 1.35 * self._font
        axes = pyvista.array_from_vtkmatrix(camera.GetViewTransformMatrix())[:2, :3]
        seen = (points - np.array(camera.focal_point)) @ axes.T
        lowest, highest = seen.min(axis=0), seen.max(axis=0)
        size = np.array([self._width, self._height])
        has_grid = self._view.get("show_grid") or self._view.get("show_bounds")
        margin = (6 if has_grid else 1.3) * self._font
        start = margin + np.array([self._legend_pixels, line * len(self._notes + frame.notes)])
        end = size - margin - np.array([0, line * len(frame.heading) * self._has_legend])
        if frame.marks:
            end = end - np.array(
                [self._font * (0.55 * (max(map(len, frame.marks)) + len(" (hidden)"))), 0]
            )
        pixel = ((highest - lowest) / np.maximum(end - start, size / 4)).max() or 1.0
        shift = ((lowest + highest) / 2 - pixel * (start + end - size) / 2) @ axes
        camera.position = np.array(camera.position) + shift
        camera.focal_point = np.array(camera.focal_point) + shift
        camera.parallel_scale = pixel * self._height / 2

    def _dress(self) -> None:
        plotter, view = self.plotter, self._view
        background = view.get("background")
        if isinstance(background, str | Path) and Path(background).is_file():
            plotter.add_background_image(background)
        elif background is not None:
            plotter.set_background(background)
            dark = sum(pyvista.Color(background).float_rgb) < 1.2
            self._ink = "white" if dark else "black"
        if view.get("show_axes") is not False:
            side = 6.0 * self._font
            plotter.add_axes(
                viewport=(0, 0, side / self._width, side / self._height), color=self._ink
            )
        if view.get("text"):
            plotter.add_text(view["text"], position="upper_right", color=self._ink, font_size=12)
        if view.get("eye_dome_lighting") or view.get("edl"):
            plotter.enable_eye_dome_lighting()
        if view.get("ssao"):
            plotter.enable_ssao()
        if smoothing := view.get("anti_aliasing"):
            plotter.enable_anti_aliasing(*([] if smoothing is True else [smoothing]))
        elif smoothing is False:
            plotter.disable_anti_aliasing()

    def draw(self, frame: Frame) -> None:
        """Replaces the frame before it."""
        plotter = self.plotter
        for actor in self._drawn:
            plotter.remove_actor(actor, reset_camera=False, render=False)
        self._drawn, coloured = [], None
        for rank, (kind, data) in enumerate(frame.shapes):
            if data.n_cells:
                coloured = self._add(kind, data, f"{kind} {rank}") or coloured
        heading = [self._legend["title"]] if "title" in self._legend else frame.heading
        if self._has_legend and coloured:
            self._add_legend(coloured, heading)
        for rank, note in enumerate(reversed(self._notes + frame.notes)):
            left = 6.5 * self._font
            self._write(note, left, self._font * (0.5 + 1.25 * rank), 0.88, f"note {rank}")
        for label, point in frame.marks.items():
            self._mark(label, point, self.plotter.off_screen and self._hides(frame, point))
        if self._view.get("show_grid"):
            plotter.show_grid()
        elif self._view.get("show_bounds"):
            plotter.show_bounds()
        plotter.reset_camera_clipping_range()

    def _mesh(self, data: Any, **style: Any) -> Any:
        actor = self.plotter.add_mesh(data, reset_camera=False, render=False, **style)
        self._drawn.append(actor)
        return actor

    def _add(self, kind: str, data: Any, name: str) -> Any:
        """Gives the actor if it has the legend's colours."""
        if kind in LINES:
            style = {"color": LINES[kind]} | (self._edge_style if kind == "edges" else {})
            self._mesh(data, name=name, lighting=False, **style)
            return None
        if self._colours and self._colours.names:
            values = values_of(data)
            ranks = np.searchsorted(list(self._colours.names), values)
            held = data.point_data if VALUES in data.point_data else data.cell_data
            held[VALUES] = np.where(np.isnan(values), np.nan, ranks)
        if kind == "beams":
            # The back of a wider tube outlines a beam on a plate of its own colour.
            rim = data.tube(radius=1.5 * BEAM_RADIUS * self._diagonal, n_sides=12)
            self._mesh(rim, name=f"rim of {name}", color="#202020", lighting=False, culling="front")
            data = data.tube(radius=BEAM_RADIUS * self._diagonal, n_sides=12)
        style = {"name": name, "show_scalar_bar": self._colours is None} | self._style
        actor = self._mesh(data, **style)
        # Lines on a face would flicker in and out of it.
        actor.mapper.SetResolveCoincidentTopologyToPolygonOffset()
        actor.mapper.SetRelativeCoincidentTopologyPolygonOffsetParameters(1, 1)
        return actor

    def _add_legend(self, actor: Any, heading: list[str]) -> None:
        font, top = self._font, self._height - 0.4 * self._font
        for rank, line in enumerate(heading):
            top -= 1.35 * font
            self._write(line, 0.7 * font, top, 1.0, f"heading {rank}", bold=rank == 0)
        if "scalars" not in self._style:
            return
        for title in list(self.plotter.scalar_bars.keys()):
            self.plotter.remove_scalar_bar(title, render=False)
        if self._own_bar:
            given = self._own_bar | {"title": " ", "render": False}
            self.plotter.add_scalar_bar(mapper=actor.mapper, **given)
            return
        top = (top - 1.3 * font) / self._height
        height = min(self._legend["height"], top - 6.5 * font / self._height)
        place = {"position_x": 0.8 * font / self._width, "position_y": top - height}
        place |= {"width": 3.2 * font / self._width, "vertical": True, "color": self._ink}
        place |= {"label_font_size": round(0.92 * font), "unconstrained_font_size": True}
        given = {"height": height, "title": " ", "render": False}
        bar = self.plotter.add_scalar_bar(mapper=actor.mapper, **(place | self._legend | given))
        bar.SetTitle("")
        bar.SetBelowRangeAnnotation("")
        bar.SetAboveRangeAnnotation("")
        bar.SetTextPad(round(0.3 * font))
        if self._legend["n_labels"] == 0:
            # VTK writes annotations on the side that has no numbers.
            bar.SetTextPositionToPrecedeScalarBar()
            bar.SetAnnotationLeaderPadding(0.3 * font)
            bar.SetPosition(-1.2 * font / self._width, bar.GetPosition()[1])
        for text in (bar.GetLabelTextProperty(), bar.GetAnnotationTextProperty()):
            _set_font(text, self._legend.get("label_font_size", place["label_font_size"]), False)

    def _write(
        self, text: str, x: float, y: float, size: float, name: str, bold: bool = False
    ) -> None:
        position = (x / self._width, y / self._height)
        actor = self.plotter.add_text(
            text, position=position, viewport=True, color=self._ink, name=name, render=False
        )
        # A long line shrinks to fit. A letter is about 0.55 of its size wide.
        fitting = (self._width - x) / ((0.68 if bold else 0.56) * max(len(text), 1))
        _set_font(actor.GetTextProperty(), int(min(size * self._font, fitting)), bold)
        self._drawn.append(actor)

    def _hides(self, frame: Frame, point: Array) -> bool:
        """Whether a face lies between a point and the eye. In a window, that would not last."""
        camera = self.plotter.camera
        seen = camera.focal_point if camera.parallel_projection else point
        towards = np.subtract(camera.position, seen)
        towards *= self._diagonal / np.linalg.norm(towards)
        ray = point + BEAM_RADIUS * towards, point + towards
        faces = (data for kind, data in frame.shapes if kind == "faces" and data.n_cells)
        return any(len(data.find_cells_intersecting_line(*ray)) for data in faces)

    def _mark(self, label: str, point: Array, hidden: bool) -> None:
        """A dot and its label, in front of everything, as the place may lie within the body."""
        text = pyvista.Text(f" {label} (hidden) " if hidden else f" {label} ")
        _set_font(text.prop, round(0.92 * self._font), False)
        text.prop.color, text.prop.background_color = "black", "white"
        text.prop.background_opacity = 1.0
        text.prop.show_frame, text.prop.frame_color = True, "black"
        # The largest stands above its dot and the smallest below, so that both can be read.
        below = label.startswith("min")
        text.prop.justification_vertical = "top" if below else "bottom"
        self._pin(text, point, (0.4, -0.3 if below else 0.3), label)
        for radius, shade in ((0.33, 0), (0.2, 1)):
            disc = pyvista.Polygon(radius=radius * self._font, n_sides=24).triangulate()
            dot, mapper = rendering.vtkActor2D(), rendering.vtkPolyDataMapper2D()
            mapper.SetInputData(disc)
            dot.SetMapper(mapper)
            dot.GetProperty().SetColor(shade, shade, shade)
            self._pin(dot, point, (0, 0), f"dot {shade} of {label}")

    def _pin(self, actor: Any, point: Array, offset: tuple[float, float], name: str) -> None:
        """Ties a flat actor to a point of the body. The offset counts in letters."""
        anchor = rendering.vtkCoordinate()
        anchor.SetCoordinateSystemToWorld()
        anchor.SetValue(*point)
        position = actor.GetPositionCoordinate()
        position.SetCoordinateSystemToDisplay()
        position.SetReferenceCoordinate(anchor)
        position.SetValue(offset[0] * self._font, offset[1] * self._font)
        self.plotter.add_actor(actor, name=name, reset_camera=False, render=False)
        self._drawn.append(actor)

    def show(self) -> Any:
        return self.plotter.show(**self._show)


def _set_font(style: Any, size: int, bold: bool) -> None:
    """VTK's own fonts lack Greek letters and most signs."""
    style.SetFontFamily(VTK_FONT_FILE)
    style.SetFontFile(str(FONTS / ("DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf")))
    style.SetFontSize(size)
