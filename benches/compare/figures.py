"""A measured ratio, and the table that shows it."""

import statistics
from dataclasses import dataclass


@dataclass
class Figure:
    work: str
    ours: str
    yardstick: str
    ratio: float
    at_least: float | None = None
    at_most: float | None = None

    def target(self) -> str:
        if self.at_least is not None:
            return f"≥ {self.at_least:g}" + ("" if self.ratio >= self.at_least else ", **missed**")
        if self.at_most is not None:
            return f"≤ {self.at_most:g}" + ("" if self.ratio <= self.at_most else ", **missed**")
        return ""


def digits(value: float) -> str:
    """Three significant ones."""
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"


def duration(seconds: float) -> str:
    return f"{digits(1e3 * seconds)} ms"


def size(count: float) -> str:
    return f"{digits(count / 2**20)} MiB"


def speed_up(work: str, ours: float, peer: str, theirs: float, at_least: float | None) -> Figure:
    return Figure(
        work, duration(ours), f"{peer} {duration(theirs)}".strip(), theirs / ours, at_least
    )


def with_mean(figures: list[Figure], at_least: float) -> list[Figure]:
    mean = statistics.geometric_mean(figure.ratio for figure in figures)
    return [*figures, Figure("geometric mean", "", "", mean, at_least)]


def table(figures: list[Figure]) -> str:
    rows = ["| Work | fieldwright | Yardstick | Ratio | Target |", "|---|--:|--:|--:|---|"]
    rows += [
        f"| {row.work} | {row.ours} | {row.yardstick} | {digits(row.ratio)} | {row.target()} |"
        for row in figures
    ]
    return "\n".join(rows)
