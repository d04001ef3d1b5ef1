"""docs/handles.md, from the docstrings of the Python client."""

import inspect
import re
from collections.abc import Iterator
from typing import Any

import fieldwright
from fieldwright import _surface, arrays
from fieldwright._generated.methods import Methods

INTRODUCTION = """\
<!-- Written by `python tools/manual/write.py` from the docstrings. Do not edit. -->

# Python reference

All that is written for Python alone; [the Python page](python.md) shows it at work. Each RPC of the
[API](api.md) is also a method of the client, under its name in snake case.
"""
ARGUMENT = re.compile(r"^    (\*{0,2}\w+): ", re.M)
# Return types that a reader has no use for, such as a type variable.
TELLS_NOTHING = re.compile(r"Any|None|Self|[A-Z]|<.*")
OPTIONS_OF = re.compile(r"\b(of|in|See)(\s)`([a-z]\w+)`")


def prose(documented: Any) -> str:
    """A docstring as Markdown: its `Args:` become a list, and the RPCs that it names links."""
    text = re.sub(r"^\w+:\n", "", inspect.getdoc(documented) or "", flags=re.M)
    text = ARGUMENT.sub(r"- `\1`: ", text)
    text = re.sub(r"^ {8}", "  ", text, flags=re.M)

    def link(words: re.Match[str]) -> str:
        before, space, name = words.groups()
        if name not in vars(Methods):
            return words[0]
        return f"{before}{space}[`{name}`](api.md#{name.replace('_', '')})"

    return OPTIONS_OF.sub(link, text)


def call(name: str, function: Any) -> str:
    """Its signature, without the arguments' types."""
    signature = inspect.signature(function)
    parameters = [
        parameter.replace(annotation=parameter.empty)
        for parameter in signature.parameters.values()
        if parameter.name != "self"
    ]
    return f"{name}{inspect.Signature(parameters)}"


def entry(name: str, member: Any) -> str:
    is_callable = inspect.isfunction(member)
    function = member if is_callable else getattr(member, "fget", None) or member.func
    returned = str(inspect.signature(function).return_annotation)
    gives = "" if TELLS_NOTHING.fullmatch(returned) else f" → `{returned}`"
    return f"**`{call(name, member) if is_callable else name}`**{gives}\n\n{prose(member)}".strip()


def members(kind: type) -> dict[str, Any]:
    """Its public methods and properties, but for the generated ones."""
    found: dict[str, Any] = {}
    for owner in reversed(kind.__mro__):
        if owner.__module__.startswith("fieldwright.") and "_generated" not in owner.__module__:
            found |= {name: member for name, member in vars(owner).items() if name[0] != "_"}
    return {
        name: member
        for name, member in found.items()
        if inspect.isfunction(member) or hasattr(member, "fget") or hasattr(member, "func")
    }


def without(some: dict[str, Any], others: dict[str, Any]) -> dict[str, Any]:
    """Those of `some` that `others` lacks, or describes in other words."""
    return {
        name: member
        for name, member in some.items()
        if name not in others or prose(others[name]) != prose(member)
    }


def sections() -> Iterator[tuple[str, str, dict[str, Any]]]:
    """Each one's title, introduction and members. What classes share is listed once."""
    public = {name: getattr(fieldwright, name) for name in fieldwright.__all__}
    functions = {name: each for name, each in public.items() if inspect.isfunction(each)}
    yield "Functions", "These are in the module `fieldwright`.", functions
    yield "Client", prose(fieldwright.Client), members(fieldwright.Client)

    listed = members(fieldwright.Handle)
    yield "Handle", prose(fieldwright.Handle), listed
    field = without(members(fieldwright.Field), listed)
    shared = without(field, without(field, members(fieldwright.Result)))
    note = "For a result, `field_name` may be left out if it has only one field."
    yield "Fields and results", note, shared
    for kind in (fieldwright.Field, fieldwright.Result, fieldwright.Mesh, fieldwright.Table):
        yield kind.__name__, prose(kind), without(members(kind), listed | shared)

    downloads = (arrays.FieldArrays, arrays.StepArrays, arrays.MeshArrays, arrays.Equations)
    for plain in (*downloads, _surface.Surface):
        yield plain.__name__, prose(plain), members(plain)


def page() -> str:
    parts = [INTRODUCTION.strip()]
    for title, introduction, found in sections():
        parts += [f"## {title}", introduction]
        parts += [entry(name, found[name]) for name in sorted(found)]
    return "\n\n".join(parts) + "\n"
