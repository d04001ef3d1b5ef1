"""Writes docs/code-aster-keywords.md from the declarations of the commands.

Run `python tools/aster_manual.py` after changing a command. With `--check`, it only fails if the
page is stale.
"""

import inspect
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "python"))

from fieldwright.aster import concepts  # noqa: E402
from fieldwright.aster.errors import listed  # noqa: E402
from fieldwright.aster.keywords import Ignored, Keyword, Unsupported  # noqa: E402
from fieldwright.aster.registry import EVERY_COMMAND, Form, discover  # noqa: E402
from fieldwright.aster.syntax import Factor, Syntax  # noqa: E402

PAGE = ROOT / "docs/code-aster-keywords.md"
INTRODUCTION = """\
# Commands and keywords of `fieldwright-aster`

`python tools/aster_manual.py` writes this page from the declarations that check command files.
[code-aster.md](code-aster.md) tells how to run them, and what differs from code_aster.

Every command also takes TITRE and INFO. `AFFE / VALE` is the keyword VALE inside `AFFE=_F(...)`.
**Bold** keywords are required.
"""


def summary(function: object) -> str:
    """The first paragraph of a docstring, on one line."""
    return " ".join((inspect.getdoc(function) or "").split("\n\n")[0].split())


def takes(keyword: Keyword) -> str:
    """What may stand after the keyword."""
    text = keyword.describe()
    if isinstance(keyword, Factor):
        return text + (", repeatable" if keyword.many else "")
    if keyword.sizes and keyword.sizes != (1,):
        return f"{listed(keyword.sizes)} values, each {text}"
    return f"{text}, or a list" if keyword.many and not keyword.sizes else text


def remarks(keyword: Keyword) -> str:
    """Its default, other spellings and note."""
    default = keyword.default
    if isinstance(default, tuple) and len(default) == 1:
        (default,) = default
    if isinstance(default, bool):
        default = "OUI" if default else "NON"
    parts = [] if default is None else [f"Default {default!r}."]
    parts += [f"Also spelt {listed(keyword.aliases)}."] if keyword.aliases else []
    return " ".join([*parts, keyword.note[:1].upper() + keyword.note[1:]]).strip()


def rows(syntax: Syntax, path: str, condition: str, hidden: set[str]) -> Iterator[tuple[str, ...]]:
    """Table rows, and rules as rows of one cell. Keywords that are declared alike share a row."""
    prefix = f"With {condition}. " if condition else ""
    alike: dict[tuple[object, ...], list[str]] = {}
    for name, keyword in syntax.keywords.items():
        if name not in hidden:
            inner = id(keyword) if isinstance(keyword, Factor) else None
            shown = f"**{name}**" if keyword.required else name
            alike.setdefault((takes(keyword), remarks(keyword), inner), []).append(shown)
    for (what, remark, _), names in alike.items():
        yield path + ", ".join(names), str(what), prefix + str(remark)
        first = names[0].strip("*")
        keyword = syntax.keywords[first]
        if isinstance(keyword, Factor):
            yield from rows(keyword.syntax, f"{path}{first} / ", "", set())
    if syntax.others and not isinstance(syntax.others, (Ignored, Unsupported)):
        yield path + "any other", takes(syntax.others), prefix + remarks(syntax.others)
    where = "".join([f"in {path[:-3]}, " * bool(path), f"with {condition}, " * bool(condition)])
    yield from ((where + rule.text,) for rule in syntax.rules)
    for block in syntax.blocks:
        yield from rows(
            block.body, path, " and ".join(filter(None, (condition, block.text))), set()
        )


def section(title: str, form: Form) -> Iterator[str]:
    """One form of a command."""
    rpcs = f" RPC: {', '.join(f'`{rpc}`' for rpc in form.rpcs)}." if form.rpcs else ""
    yield f"{title}\n\n{summary(form.run)}{rpcs}\n"
    found = list(rows(form.syntax, "", "", {"OPERATION", *EVERY_COMMAND.keywords}))
    yield "| Keyword | Takes | Remarks |\n|---|---|---|"
    yield from (f"| {' | '.join(cell.strip() for cell in row)} |" for row in found if len(row) > 1)
    rules = dict.fromkeys(row[0] for row in found if len(row) == 1)
    yield f"\nRules: {'; '.join(rules)}.\n" if rules else ""


def methods() -> Iterator[str]:
    """The methods that command files may call on concepts."""
    yield "## Methods of concepts\n\n| Of | Method | Gives |\n|---|---|---|"
    owners: list[type[concepts.Concept]] = [concepts.Concept, *concepts.CLASS_OF_KIND.values()]
    for owner in owners:
        for name, function in sorted(vars(owner).items()):
            if inspect.isfunction(function) and not name.startswith("_") and name != "update":
                parameters = ", ".join(list(inspect.signature(function).parameters)[1:])
                yield f"| {owner.noun} | `{name}({parameters})` | {summary(function)} |"


def render() -> str:
    """The whole page."""
    commands = sorted(discover().items())
    lines = [INTRODUCTION, ", ".join(f"[{name}](#{name.lower()})" for name, _ in commands), ""]
    for name, command in commands:
        if len(command.forms) == 1:
            lines += section(f"## {name}", command.forms[0])
            continue
        lines.append(f"## {name}\n")
        for form in sorted(command.forms, key=lambda form: form.when.text):
            lines += section(f"### {name} with {form.when.text or 'anything else'}", form)
    return "\n".join([*lines, *methods()]) + "\n"


if __name__ == "__main__":
    if sys.argv[1:] == []:
        PAGE.write_text(render())
    elif sys.argv[1:] != ["--check"]:
        sys.exit(__doc__)
    elif PAGE.read_text() != render():
        sys.exit(f"{PAGE.name} is stale: run `python tools/aster_manual.py`")
