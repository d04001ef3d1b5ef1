"""The handles' methods that draw. PyVista and Matplotlib are imported on first use."""

from __future__ import annotations

import pathlib
from typing import TYPE_CHECKING, Any, Literal

from ._shorthands import reusable
from ._steps import take_step
from ._stored import Stored

if TYPE_CHECKING:
    from collections.abc import Sequence

    from matplotlib.axes import Axes
    from numpy.typing import ArrayLike

    from ._generated import typed
    from ._types import Fields, Many, Path

    Cut = Literal["x", "y", "z", "-x", "-y", "-z"] | Sequence[float] | Fields


def _given(options: dict[str, Any]) -> dict[str, Any]:
    """`None` asks for the default, which is the picture's and not PyVista's."""
    return {key: value for key, value in options.items() if value is not None}


class Drawn(Stored):
    """Anything on a mesh."""

    def plot(
        self,
        field_name: str | None = None,
        *,
        component: str | None = None,
        region: typed.RegionLike | None = None,
        deformed: bool | str | Stored = False,
        scale: float | None = None,
        cut: Cut | None = None,
        edges: bool | None = None,
        beams: bool | None = None,
        extremes: bool | Literal["field", "skin"] = False,
        legend: str | None = None,
        **options: Any,
    ) -> Any:
        """Shows its skin with PyVista, coloured by its values.

        Args:
            field_name: For a result that has several fields.
            component: By default the norm of a displacement, and else the first component.
            region: The cells whose skin is shown.
            deformed: `True` for the displacement at the same step, of itself or of the result
                that it was derived from. Or that field's name, a result, or a field.
            scale: Of the displacement. By default a round one that makes it plain to see.
            cut: Takes away what lies ahead of a plane: an axis or a normal, through the middle
                of the mesh, or `{"normal": ..., "origin": ...}`.
            edges: Draws the cells' edges. By default, for a mesh.
            beams: Draws all line cells, or none. By default, those that seem to be beams.
            extremes: Marks the whole field's minimum and maximum, or with `"skin"` those drawn.
            legend: Stands in the legend in place of the field's and the component's name.
            options: A result's step, such as `instant=2.0`, which is the last by default. The
                rest is as for `pyvista.plot`: `screenshot="a.png"` writes a picture instead.
        """
        from . import _picture

        options = _given(options)
        edges = options.pop("show_edges", self.kind == "mesh") if edges is None else edges
        values = (field_name, component, reusable(region), take_step(options))
        wish = _picture.Wish(*values, deformed, scale, cut, edges, beams, extremes, legend)
        return _picture.plot(self, wish, options)


class DrawnValues(Drawn):
    """A field or a result."""

    def animate(
        self,
        path: Path,
        field_name: str | None = None,
        *,
        component: str | None = None,
        region: typed.RegionLike | None = None,
        deformed: bool | str | Stored = False,
        scale: float | None = None,
        cut: Cut | None = None,
        edges: bool = False,
        beams: bool | None = None,
        extremes: bool | Literal["field", "skin"] = False,
        legend: str | None = None,
        fps: float = 10,
        **options: Any,
    ) -> pathlib.Path:
        """Writes a GIF of its steps, with one range of colours and one scale, and gives its path.

        One deformed step, such as `mode=3`, swings to and fro. The arguments are those of `plot`,
        but a step may be a list, such as `instant=[1, 2, 3]`, and by default all are shown.
        """
        from . import _picture

        options = _given(options)
        edges = options.pop("show_edges", edges)
        values = (field_name, component, reusable(region), take_step(options))
        wish = _picture.Wish(*values, deformed, scale, cut, edges, beams, extremes, legend)
        _picture.animate(self, pathlib.Path(path), wish, fps, options)
        return pathlib.Path(path)

    def plot_history(
        self,
        point: ArrayLike | str,
        field_name: str | None = None,
        *,
        components: Many[str] | None = None,
        ax: Axes | None = None,
        screenshot: Path | None = None,
        **options: Any,
    ) -> Axes:
        """Draws a result's `history` at a point: a curve for each component, or bars by case.

        Args:
            ax: Matplotlib's axes to draw in. Without it or a screenshot, the figure is shown.
            screenshot: The file to write, whose ending gives the format.
            options: Those of `history`.
        """
        from . import _curves

        sheet = _curves.Sheet(ax, screenshot)
        return _curves.history(self, field_name, components, sheet, point, options)

    def plot_along(
        self,
        field_name: str | None = None,
        *,
        components: Many[str] | None = None,
        ax: Axes | None = None,
        screenshot: Path | None = None,
        **options: Any,
    ) -> Axes:
        """Draws what `along` gives against the distance: a curve for each component and step.

        The options are those of `along`, and the other arguments those of `plot_history`.
        """
        from . import _curves

        sheet, step = _curves.Sheet(ax, screenshot), take_step(options)
        return _curves.along(self, field_name, components, sheet, step, options)

    def plot_linearized(
        self,
        line: typed.ClassificationLineLike,
        field_name: str | None = None,
        *,
        component: Literal["XX", "YY", "ZZ", "XY", "XZ", "YZ"] | None = None,
        ax: Axes | None = None,
        screenshot: Path | None = None,
        **options: Any,
    ) -> Axes:
        """Draws the stress through a wall with its membrane and bending parts, at one step.

        `component` is in the line's frame; by default, the one whose linear part is the largest.
        The options are those of `linearize`, and the other arguments those of `plot_history`.
        """
        from . import _curves

        sheet, step = _curves.Sheet(ax, screenshot), take_step(options)
        return _curves.linearized(self, field_name, component, sheet, line, step, options)
