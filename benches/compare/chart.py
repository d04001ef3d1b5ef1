"""Draws the speed-ups as bars on a logarithmic scale."""

from pathlib import Path

from .figures import Figure, digits

TITLES = {
    "everyday": "Everyday work on the real part: times as fast as VTK",
    "filters": "Its gradients and cuts: times as fast as VTK",
    "aster": "A command file on a cube: times as fast as code_aster 18",
}


def draw(found: dict[str, list[Figure]], path: Path) -> None:
    from matplotlib.figure import Figure as Canvas

    parts = [name for name in TITLES if name in found]
    # The least ratio has a bar already.
    found = {name: [row for row in found[name] if "least" not in row.work] for name in parts}
    heights = [len(found[name]) + 1 for name in parts]
    canvas = Canvas(figsize=(8, 0.27 * sum(heights) + 0.8), layout="constrained")
    panels = canvas.subplots(len(parts), squeeze=False, sharex=True, height_ratios=heights)
    for (panel,), name in zip(panels, parts, strict=True):
        rows = found[name][::-1]
        # A row that sums up others has no time of its own.
        colours = ["#3b6ea5" if row.ours else "#d9730d" for row in rows]
        bars = panel.barh([row.work for row in rows], [row.ratio for row in rows], color=colours)
        panel.bar_label(bars, [digits(row.ratio) for row in rows], padding=3)
        panel.set(xscale="log", title=TITLES[name])
        panel.axvline(1, color="black", linewidth=0.8)
        panel.margins(x=0.1, y=0.02)
        panel.spines[["top", "right"]].set_visible(False)
    canvas.savefig(path, dpi=110)
