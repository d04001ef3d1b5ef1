"""The colours of values, and the legend that reads them."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ._extras import require
from ._readings import rounded
from ._shapes import VALUES
from .errors import InvalidArgumentError

matplotlib = require("matplotlib")

BANDS = 10
# The powers of ten in a log scale of values that reach 0.
DECADES = 4
MOST_LABELS = 17
# With one of these in `scalar_bar_args`, the bar is laid out by the caller and PyVista.
BAR_PLACES = ("vertical", "position_x", "position_y", "width")
# Turbo without its ends, which are too dark to show an edge or a shade.
RAINBOW = matplotlib.colors.ListedColormap(
    matplotlib.colormaps["turbo"](np.linspace(0.1, 0.92, 256))
)
# Told apart by the colour-blind too, but for the last ones (Okabe and Ito).
CATEGORY_COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442"]


@dataclass(frozen=True)
class Colours:
    """A range, or with `names` the values that stand for categories. NaN if there is no value."""

    lowest: float
    highest: float
    names: dict[float, str] | None = None


@dataclass
class Colouring:
    """
    Attributes:
        style: For `add_mesh`.
        bar: For `add_scalar_bar`.
        labels: Those of the legend, by their values.
    """

    style: dict[str, Any]
    bar: dict[str, Any] = field(default_factory=dict)
    labels: dict[float, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def colouring(colours: Colours | None, options: dict[str, Any]) -> Colouring:
    """`options` are the caller's, for the mesh and for the bar."""
    if colours is None:
        return Colouring({} if "scalars" in options else {"color": "lightsteelblue"})
    if math.isnan(colours.lowest):
        return Colouring({"color": "lightgray"})
    made = _of_names(colours.names) if colours.names else _of_range(colours, options)
    made.style |= {"scalars": VALUES, "nan_color": "lightgray"}
    if not made.bar:
        # VTK puts its own numbers up to half a line off the borders of the bands.
        made.style["annotations"], made.bar["n_labels"] = made.labels, 0
    return made


def _of_names(names: dict[float, str]) -> Colouring:
    """The values are then the ranks of the names."""
    count = len(names)
    shades = CATEGORY_COLOURS[:count] if count <= len(CATEGORY_COLOURS) else RAINBOW
    labels = list(enumerate(names.values()))[:: math.ceil(count / MOST_LABELS)]
    style = {"cmap": shades, "clim": (-0.5, count - 0.5), "n_colors": count}
    return Colouring(style, labels=dict(labels))


def _of_range(colours: Colours, options: dict[str, Any]) -> Colouring:
    lowest, highest, notes = colours.lowest, colours.highest, []
    limits = options.get("clim", options.get("rng"))
    if limits is not None:
        lowest, highest = limits if np.ndim(limits) else (-limits, limits)
        if not -math.inf < lowest <= highest < math.inf:
            raise InvalidArgumentError(f"clim is two finite numbers, lower first, not {limits!r}")
    elif options.get("log_scale") and lowest <= 0 < highest:
        lowest = highest / 10**DECADES
    if options.get("log_scale") and lowest <= 0:
        advice = "give a `clim` that starts above 0"
        raise InvalidArgumentError(f"a log scale cannot start at {rounded(lowest)}: {advice}")
    if colours.lowest < lowest or colours.highest > highest:
        ends = f"{rounded(colours.lowest)} to {rounded(colours.highest)}"
        notes.append(f"The values go beyond the legend, from {ends}")
    if lowest == highest:
        spread = abs(lowest) or 1.0
        style = {"clim": (lowest - spread, lowest + spread), "cmap": CATEGORY_COLOURS[:1]}
        return Colouring(style, labels={lowest: f"{lowest:.6g}"}, notes=notes)
    bands = options.get("n_colors", BANDS)
    digits = "%.3g" if options.get("log_scale") else _format(lowest, highest)
    ticks = np.linspace(lowest, highest, bands + 1 if bands < MOST_LABELS else BANDS + 1).tolist()
    own = options.keys() & {"log_scale", "annotations", "n_labels", "fmt", *BAR_PLACES}
    return Colouring(
        {"cmap": RAINBOW, "clim": (lowest, highest), "n_colors": bands},
        {"n_labels": len(ticks), "fmt": digits} if own else {},
        {tick: digits % tick for tick in ticks},
        notes,
    )


def _format(lowest: float, highest: float) -> str:
    """Enough digits to tell the bands apart."""
    size, band = max(abs(lowest), abs(highest)), (highest - lowest) / BANDS
    if not 0 < band < math.inf:
        return "%.4g"
    last = math.floor(math.log10(band)) - 1
    if 1e-3 <= size < 1e6:
        return f"%.{max(0, -last)}f"
    return f"%.{max(2, math.floor(math.log10(size)) - last)}e"
