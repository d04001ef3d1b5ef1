"""Runs the benchmarks and prints each ratio beside its target, as Markdown."""

import argparse
from pathlib import Path

from . import (
    aster,
    chart,
    counts,
    fatigue,
    growth,
    large,
    mapping,
    memory,
    native,
    peers,
    post,
    readers,
    real_part,
    transfers,
    views,
)
from .figures import Figure, table

PARTS = {
    "everyday": real_part.everyday,
    "filters": real_part.filters,
    "large": large.run,
    "readers": readers.run,
    "mapping": mapping.run,
    "fatigue": fatigue.run,
    "aster": aster.run,
    "post": post.run,
    "growth": growth.run,
    "peers": peers.run,
    "kernels": native.kernels,
    "transfers": transfers.run,
    "calls": native.calls,
    "memory": memory.run,
    "counts": counts.run,
    "views": views.run,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="benches/run", description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"some of {', '.join(PARTS)}; all by default")
    parser.add_argument("--side", type=int, default=100, help="cells along a side of the cube")
    parser.add_argument("--chart", type=Path, help="draws the speed-ups in this picture")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    found: dict[str, list[Figure]] = {}
    for name in options.parts or PARTS:
        found[name] = PARTS[name](options.side)
        print(f"\n### {name}\n\n{table(found[name])}", flush=True)
    if options.chart:
        chart.draw(found, options.chart)


main()
