"""Draws the speed-ups as bars on a logarithmic scale."""

from pathlib import Path

from .figures import Figure, digits

TITLES = {"aster": "Times faster than code_aster 18", "peers": "Times faster than the best library"}


def draw(found: dict[str, list[Figure]], path: Path) -> None:
    from matplotlib.figure import Figure as Canvas

    parts = [name for name in TITLES if name in found]
    heights = [len(found[name]) + 1 for name in parts]
    canvas = Canvas(figsize=(8, 0.27 * sum(heights) + 0.8), layout="constrained")
    panels = canvas.subplots(len(parts), squeeze=False, sharex=True, height_ratios=heights)
    for (panel,), name in zip(panels, parts, strict=True):
        rows = found[name][::-1]
        colours = ["#d9730d"] + ["#3b6ea5"] * (len(rows) - 1)
        bars = panel.barh([row.work for row in rows], [row.ratio for row in rows], color=colours)
        panel.bar_label(bars, [digits(row.ratio) for row in rows], padding=3)
        panel.set(xscale="log", title=TITLES[name])
        panel.axvline(1, color="black", linewidth=0.8)
        panel.margins(x=0.1, y=0.02)
        panel.spines[["top", "right"]].set_visible(False)
    canvas.savefig(path, dpi=110)
