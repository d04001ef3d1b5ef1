"""The dicts and the words that methods take, as types."""

import keyword

from schema import HEADER, Api, Field, Message, python_scalar
from shorthands import FORMS

PREAMBLE = f'''"""{HEADER}"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Literal, TypeAlias, TypedDict

from .. import messages
from .._types import HandleLike, Many, Path, Several, Unchecked
'''

# The fields of type `Xyz` that are a place, and not a direction. A node group may stand for them.
POINTS = ("about", "centre", "end", "origin", "start")

# The keywords of a handle's method that choose steps, by the field of a `StepSelector`.
STEP_KEYWORDS = {"case": "load_case"}

# The RPCs that a handle's method calls, with the fields that the method gives or names itself.
OPTIONS = {
    "AverageField": "source field_name",
    "ChangeFrame": "source field_name",
    "ComputeDamage": "source field_name",
    "ComputeEnvelope": "result field_name extreme",
    "ComputeHeatFlux": "source field_name",
    "ComputeIntegrals": "source field_name",
    "ComputeResultant": "source field_name",
    "ComputeSectionForces": "source field_name",
    "ComputeStatistics": "source field_name",
    "ComputeStrain": "source field_name",
    "ComputeStress": "source field_name",
    "CombineCases": "result table combinations",
    "CutByPlane": "source",
    "DefineGroups": "mesh output workspace",
    "DeriveField": "source field_name derived",
    "Differentiate": "source field_name",
    "FindGroup": "source field_name group",
    "FindHotSpots": "source field_name",
    "LinearizeStress": "source field_name lines",
    "Probe": "source field_name points packed_points node_groups",
    "ProjectField": "source onto gives",
    "SamplePath": "source field_name",
    "TabulateEnvelope": "source field_name",
}


def annotation(api: Api, field: Field, module: str = "") -> str:
    """What a keyword or a key takes. `module` goes before the names that `render` defines."""
    if field.type in api.messages:
        taken = f"{module}{field.type}Like"
        if field.type == "Xyz" and field.name in POINTS:
            taken += " | str"
    elif field.type in api.enums:
        taken = f"{module}{field.type} | int"
    else:
        taken = python_scalar(field.type)
    if field.key:
        return f"Mapping[{python_scalar(field.key)}, {taken}]"
    if not field.repeated:
        return taken
    # A dict is an iterable of names, so with `Many` a misspelt one would pass for a list.
    named = any(short.form in ("name", "path") for short in api.shorthands.get(field.type, []))
    return f"{'Several' if named else 'Many'}[{taken}]"


def render(api: Api) -> str:
    requests = {rpc.name: rpc.request for service in api.services for rpc in service.rpcs}
    used = _within(api, list(requests.values()))
    parts = [PREAMBLE]
    for enum in (enum for enum in api.enums.values() if enum.name in used):
        words = ", ".join(f'"{enum.short(value)}"' for value, _ in enum.values[1:])
        parts.append(f"{enum.name}: TypeAlias = Literal[{words}]\n")
    for message in (message for message in api.messages.values() if message.name in used):
        parts.append(_dict(message.name, _keys(api, message.fields), message.comment))
        parts.append(_alias(api, message.name))
    parts += _step_choices(api)
    for name, given in OPTIONS.items():
        parts.append(_options(api, name, requests[name], given.split()))
    parts.append(_options(api, "Pairing", api.messages["Pairing"], []))
    return "\n".join(parts)


def _within(api: Api, messages: list[Message]) -> set[str]:
    """The types of their fields, at any depth."""
    found: set[str] = set()
    while messages:
        fresh = {field.type for field in messages.pop().fields} - found
        found |= fresh
        messages += [api.messages[name] for name in fresh if name in api.messages]
    return found


def _keys(api: Api, fields: list[Field]) -> dict[str, str]:
    return {field.name: annotation(api, field) for field in fields}


def _dict(name: str, keys: dict[str, str], comment: str, base: str = "TypedDict") -> str:
    if any(keyword.iskeyword(key) for key in keys):
        entries = "".join(f'    "{key}": "{taken} | None",\n' for key, taken in keys.items())
        return f'{name} = TypedDict("{name}", {{\n{entries}}}, total=False)\n'
    text = " ".join(comment.split()).replace("\\", "\\\\").replace('"', '\\"')
    lines = [f"class {name}({base}, total=False):", f'    """{text or name}"""']
    lines += [f"    {key}: {taken} | None" for key, taken in keys.items()]
    return "\n".join(lines) + "\n"


def _alias(api: Api, name: str) -> str:
    forms = [FORMS[short.form].python_type for short in api.shorthands.get(name, [])]
    taken = " | ".join([*forms, name, f"messages.{name}", "Unchecked"])
    return f'{name}Like: TypeAlias = "{taken}"\n'


def _step_choices(api: Api) -> list[str]:
    one = _keys(api, api.messages["StepSelector"].fields)
    one |= {word: one[field] for word, field in STEP_KEYWORDS.items()}
    some = {key: taken if key == "tolerance" else f"Many[{taken}]" for key, taken in one.items()}
    return [
        _dict("OneStep", one, "The keywords that choose one step of a result."),
        _dict("SomeSteps", some | {"steps": "StepFilterLike"}, "Those that choose one or several."),
    ]


def _options(api: Api, name: str, request: Message, given: list[str]) -> str:
    fields = [field for field in request.fields if field.name not in [*given, "output", "steps"]]
    if request.has("output") and "output" not in given:
        fields += api.messages["Output"].fields
    base = "SomeSteps" if request.has("steps") else "TypedDict"
    comment = f"What a handle's method takes of {request.name}."
    return _dict(f"{name}Options", _keys(api, fields), comment, base)
