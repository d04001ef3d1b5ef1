"""What Python and pipelines take in place of a message's fields.

proto/shorthands.json lists, for each message, the forms of value that stand for it. The first that
fits is taken, and the value goes to the `fields` that it names: part by part if there are several.
A form with no field gives the whole message. Pipelines read the same file.
"""

import json
import sys
from pathlib import Path
from typing import NamedTuple


class Form(NamedTuple):
    python_type: str
    # None where only Python has such values.
    example: str | None


FORMS = {
    "bytes": Form("bytes", None),
    "complex": Form("complex", "1+2j"),
    "handle": Form("HandleLike", None),
    "name": Form("str", '"A"'),
    "numbers": Form("Many[float]", "[0, 0.5]"),
    "path": Form("Path", '"plate.med"'),
    "point": Form("Iterable[float]", "[1, 0]"),
}


class Shorthand(NamedTuple):
    form: str
    fields: list[str]
    means: str


def read(source: Path, fields: dict[str, list[str]]) -> dict[str, list[Shorthand]]:
    """By message. `fields` are those of every message of the API."""
    declared = json.loads(source.read_bytes())
    found = {name: [Shorthand(**row) for row in rows] for name, rows in declared.items()}
    for name, shorthands in found.items():
        for shorthand in shorthands:
            fits = name in fields and set(shorthand.fields) <= set(fields[name])
            if shorthand.form not in FORMS or not fits:
                sys.exit(f"{source}: {name} cannot take {shorthand}")
    return found


def python(header: str, found: dict[str, list[Shorthand]], points: tuple[str, ...]) -> str:
    lines = [f'"""{header}"""', "", "# By message: a form of value, its fields, and what it means."]
    lines.append("SHORTHANDS: dict[str, list[tuple[str, list[str], str]]] = {")
    for name, shorthands in found.items():
        lines.append(f"    {name!r}: [")
        lines += [f"        {tuple(shorthand)!r}," for shorthand in shorthands]
        lines.append("    ],")
    lines += ["}", "", "# The fields of type `Xyz` that a node group may stand for."]
    return "\n".join([*lines, f"POINTS = {points!r}", ""])
