"""Reads and writes the tables of the catalogue, and turns measurements into their rows."""

import json
import math
import re
from itertools import groupby
from pathlib import Path
from typing import Any

DATA = Path(__file__).resolve().parents[2] / "crates/engine/src/element/data"
#: How many levels of each table take a line an entry.
LINE_DEPTH = {"families": 2, "modelisations": 4, "profiles": 3}
DIMENSIONS = {
    "POI": 0,
    "SEG": 1,
    "TRIA": 2,
    "QUAD": 2,
    "TETRA": 3,
    "PENTA": 3,
    "PYRAM": 3,
    "HEXA": 3,
}
#: By the start of the name that MED files give to a reference cell: SE3, T10, P15...
CORNERS = {"SE": 2, "TR": 3, "QU": 4, "T1": 4, "P1": 6, "H2": 8}
#: CREA_CHAMP's syntax rejects this option's field type, so its rows are kept as they are.
UNMEASURABLE = "PRAC_ELNO"
#: The first of these that an element holds gives its usual family.
USUAL_POINTS = [
    ("SIEF_ELGA", "ELGA_SIEF_R"),
    ("TOU_INI_ELGA", "ELGA_SIEF_R"),
    ("FLUX_ELGA", "ELGA_FLUX_R"),
    ("TOU_INI_ELGA", "ELGA_GEOM_R"),
    ("TOU_INI_ELGA", "ELGA_NEUT_R"),
]


def read(table: str) -> Any:
    return json.loads((DATA / f"{table}.json").read_text())


def write(table: str, content: Any) -> None:
    def text(value: Any, level: int) -> str:
        if level == LINE_DEPTH[table] or not isinstance(value, dict) or not value:
            return json.dumps(value, separators=(",", ":"))
        indent = " " * (level + 1)
        lines = (f'{indent}"{key}":{text(item, level + 1)}' for key, item in value.items())
        return "{\n" + ",\n".join(lines) + "}"

    (DATA / f"{table}.json").write_text(text(content, 0) + "\n")


def shape(cell: str) -> str:
    return cell.rstrip("0123456789")


def expand(names: str) -> list[str]:
    def run(match: re.Match[str]) -> str:
        return " ".join(f"{match[1]}{n}" for n in range(int(match[2]), int(match[3]) + 1))

    return re.sub(r"(\w+)\{(\d+)\.\.(\d+)\}", run, names).split()


def compress(names: list[str]) -> str:
    """Writes X1 to X30 as X{1..30}."""
    words = []
    for stem, group in groupby(names, key=shape):
        run = list(group)
        whole = len(run) >= 10 and run == [f"{stem}{n + 1}" for n in range(len(run))]
        words += [f"{stem}{{1..{len(run)}}}"] if whole else run
    return " ".join(words)


def quantities() -> dict[str, list[str]]:
    """Those of code_aster: all but the open ones."""
    lists = read("quantities")
    return {
        name: expand(lists[text[1:]] if text.startswith("=") else text)
        for name, text in lists.items()
        if text != "*"
    }


def family_row(cell: str, measured: dict[str, Any]) -> tuple[str, dict[str, Any]]:
    """A family's name and row, with the points in the cell's own reference coordinates."""
    name, weights, flat = measured["name"], measured["weights"], measured["coordinates"]
    size = len(flat) // len(weights)
    points = [flat[start : start + size] for start in range(0, len(flat), size)]
    if name.endswith("NOS"):
        # Gauss points, then the corners. With code_aster's weights, the cell would count twice.
        count = CORNERS[measured["reference"][:2]]
        weights = weights[:-count] + [0.0] * count
    dimension = DIMENSIONS[shape(cell)]
    if measured["reference"][:2] in {2: ("SE",), 3: ("TR", "QU")}.get(dimension, ()):
        # A joint is integrated on the surface midway between its lips; the cell is 2 across.
        name, weights = f"MID_{name}", [2 * weight for weight in weights]

    def rounded(numbers: list[float]) -> list[float]:
        return [float(f"{number:.15g}") for number in numbers]

    return name, {"points": [rounded(p[:dimension]) for p in points], "weights": rounded(weights)}


def same_family(first: dict[str, Any], second: dict[str, Any]) -> bool:
    a, b = ([*(x for p in row["points"] for x in p), *row["weights"]] for row in (first, second))
    return len(a) == len(b) and all(
        math.isclose(x, y, abs_tol=1e-13) for x, y in zip(a, b, strict=True)
    )


class Catalogue:
    """The tables, with each element's profile written out in place of its name."""

    def __init__(self) -> None:
        self.families = read("families")
        self.modelisations = read("modelisations")
        profiles = read("profiles")
        for _, _, _, element in self.elements():
            element["profile"] = profiles[element["profile"]]

    def elements(self) -> list[tuple[str, str, str, dict[str, Any]]]:
        return [
            (phenomenon, name, cell, element)
            for phenomenon, rows in self.modelisations.items()
            for name, row in rows.items()
            for cell, element in row["cells"].items()
        ]

    def save(self) -> None:
        """Equal profiles are written once, under the name of the first element that has them."""
        labels: dict[str, str] = {}
        for phenomenon, name, cell, element in self.elements():
            label = f"{phenomenon[:4]}.{name}.{cell}"
            element["profile"] = labels.setdefault(json.dumps(element["profile"]), label)
        write("profiles", {label: json.loads(text) for text, label in labels.items()})
        write("modelisations", self.modelisations)
        write("families", self.families)

    def modelisation_row(self, measured: dict[str, Any], before: Any) -> dict[str, Any]:
        cells = {cell: self.element_row(cell, row) for cell, row in measured["cells"].items()}
        for cell, element in before["cells"].items() if before else ():
            if layouts := element["profile"]["options"].get(UNMEASURABLE):
                cells[cell]["profile"]["options"][UNMEASURABLE] = layouts
        dimension = max(DIMENSIONS[shape(cell)] for cell in cells)
        return {"dim": dimension, "space": measured["space"], "cells": cells}

    def family_name(self, cell: str, layout: dict[str, Any]) -> str | None:
        if cell == "POI1":
            return "NOEU"
        if layout["family"] is None:
            return None
        name, row = family_row(cell, layout["family"])
        if not same_family(self.families[cell].setdefault(name, row), row):
            raise ValueError(f"{name} on {cell} differs from the catalogue's: {row}")
        return name

    def element_row(self, cell: str, measured: dict[str, Any]) -> dict[str, Any]:
        on_points = {
            (option, field_type): layout
            for option, layouts in measured["holds"].items()
            for field_type, layout in layouts.items()
            if field_type.startswith("ELGA")
        }
        named = {key: self.family_name(cell, layout) for key, layout in on_points.items()}
        usual = next(filter(None, (named.get(key) for key in [*USUAL_POINTS, *named])), None)
        usual = usual or next(iter(self.families[cell]))

        def points(option: str, field_type: str) -> str:
            # MED takes real fields only: the others share the points of their real twin.
            family = (
                named[option, field_type] or named.get((option, field_type[:-1] + "R")) or usual
            )
            if (
                len(self.families[cell][family]["weights"])
                != on_points[option, field_type]["points"]
            ):
                raise ValueError(f"no family for {field_type} of {option} on {cell}")
            return "" if family == usual else f" @{family}"

        profile: dict[str, Any] = {"default": {}, "options": {}, "refuses": measured["refuses"]}
        for option, layouts in measured["holds"].items():
            is_default = option.startswith("TOU_INI")
            table = profile["default"] if is_default else profile["options"].setdefault(option, {})
            for field_type, layout in layouts.items():
                suffix = points(option, field_type) if field_type.startswith("ELGA") else ""
                table[field_type] = compress(layout["components"]) + suffix
        runs = [[len(list(run)), compress(names)] for names, run in groupby(measured["dofs"])]
        return {"family": usual, "profile": profile, "dofs": runs[0][1] if len(runs) == 1 else runs}
