"""The JSON Schema with which an editor completes and checks a pipeline.

It has the usual spelling of each key and choice, though `fieldwright run` takes others too.
"""

import json
from typing import Any

from schema import HEADER, Api, Field, Message, Rpc
from shorthands import Shorthand

Schema = dict[str, Any]

# Draft 7 is the one that all editors know.
DRAFT = "http://json-schema.org/draft-07/schema#"
NAME = r"^[^0-9\s$.{}-][^\s$.{}-]*$"
# To a YAML reader, `1.5D3` and maybe `2e3` are text. So is what holds a parameter.
REAL = r"([0-9]+\.?[0-9]*|\.[0-9]+)([eEdD][-+]?[0-9]+)?"
SCALARS: dict[str, Schema] = {
    "parameter": {"type": "string", "pattern": r"^\$(\{[^{}]+\}|[^\s$.{}-]+)$"},
    "text": {"type": ["string", "number", "boolean"]},
    "real": {"type": ["number", "string"], "pattern": rf"^[-+]?{REAL}$|\$"},
    "integer": {"type": ["integer", "string"], "pattern": r"^[-+]?[0-9]+$|\$"},
    "natural": {"type": ["integer", "string"], "pattern": r"^\+?[0-9]+$|\$", "minimum": 0},
    "flag": {"type": ["boolean", "string"], "pattern": r"^(true|false|yes|no)$|\$"},
    "complex": {"type": ["number", "string"], "pattern": rf"^[-+]?{REAL}([-+]{REAL}j|j)?$|\$"},
}
OF_PROTO = {
    "string": "text",
    "bytes": "text",
    "double": "real",
    "float": "real",
    "bool": "flag",
    "uint32": "natural",
    "uint64": "natural",
}
STATISTICS = ["minimum", "maximum", "maximum_magnitude", "mean", "weighted_mean", "sum"]
STATISTICS += ["integral", "count"]


def render(api: Api) -> str:
    rpcs = [rpc for service in api.services for rpc in service.rpcs if rpc.name != "Watch"]
    definitions = {**SCALARS, "step": _step(rpcs), "check": _check(api)}
    for rpc in rpcs:
        _define(api, rpc.request.name, definitions)
        if _exports(rpc):
            definitions[rpc.request.name]["anyOf"][0].setdefault("required", []).append("file_name")
    parameters = {"type": "object", "propertyNames": {"pattern": NAME}}
    steps = {"type": "array", "minItems": 1, "items": _ref("step")}
    whole = {
        "$schema": DRAFT,
        "$comment": HEADER,
        "title": "A fieldwright pipeline",
        **_keys(
            parameters=_described(parameters, "Defaults, which `--set NAME=VALUE` replaces."),
            steps=_described(steps, "They run in this order."),
        ),
        "required": ["steps"],
    }
    # One line a definition keeps the file small, and its changes readable.
    lines = [f"{json.dumps(name)}: {json.dumps(it)}" for name, it in sorted(definitions.items())]
    return (
        json.dumps(whole).removesuffix("}") + ', "definitions": {\n' + ",\n".join(lines) + "\n}}\n"
    )


def _ref(name: str) -> Schema:
    return {"$ref": f"#/definitions/{name}"}


def _described(schema: Schema, comment: str) -> Schema:
    """Draft 7 ignores what stands beside a `$ref`."""
    if not comment:
        return schema
    return {"description": comment, **({"allOf": [schema]} if "$ref" in schema else schema)}


def _keys(**properties: Schema) -> Schema:
    return {"type": "object", "properties": properties, "additionalProperties": False}


def _any_key(*keys: str) -> Schema:
    return {"anyOf": [{"required": [key]} for key in keys]}


def _choice(words: list[str]) -> Schema:
    return {"anyOf": [{"enum": words}, _ref("parameter")]}


def _mapping(values: Schema) -> Schema:
    return {"anyOf": [{"type": "object", "additionalProperties": values}, _ref("parameter")]}


def _exports(rpc: Rpc) -> bool:
    return any(field.type == "FileChunk" for field in rpc.response.fields)


def _required(message: Message) -> list[str]:
    def is_required(field: Field) -> bool:
        is_file = field.type == "FileSource" and not (
            field.repeated or field.optional or field.oneof
        )
        return field.required or is_file or (message.name, field.name) == ("Ref", "name")

    return [field.name for field in message.fields if is_required(field)]


def _step(rpcs: list[Rpc]) -> Schema:
    operations = {"check": _described(_ref("check"), "Fails the run unless some values hold.")}
    needs_name = {}
    for rpc in rpcs:
        keys = _ref(rpc.request.name)
        if not _required(rpc.request) and not _exports(rpc):
            keys = {"anyOf": [keys, {"type": "null"}]}
        operations[rpc.python_name] = _described(keys, " ".join(rpc.comment.split()))
        if rpc.request.has("output"):
            has_output = {"type": "object", "required": ["output"]}
            named = [{"required": ["name"]}, {"properties": {rpc.python_name: has_output}}]
            needs_name[rpc.python_name] = {"anyOf": named}
    values = {"anyOf": [{"type": "array", "minItems": 1}, _ref("parameter")]}
    turn = {"anyOf": [{"type": "object", "minProperties": 1}, _ref("parameter")]}
    for_each = [
        {"type": "object", "minProperties": 1, "additionalProperties": values},
        {"type": "array", "minItems": 1, "items": turn},
        _ref("parameter"),
    ]
    step = _keys(
        name=_described(_ref("text"), "That of the concept that the step makes."),
        for_each=_described({"anyOf": for_each}, "Repeats the step, as in `{case: [a, b]}`."),
        **operations,
    )
    return {**step, "oneOf": _any_key(*operations)["anyOf"], "dependencies": needs_name}


def _check(api: Api) -> Schema:
    """Its keys are in src/cli/pipeline/assertion."""
    shared = ("source", "field_name", "components", "region", "steps")
    statistics = api.messages["ComputeStatisticsRequest"].fields
    of_fields = {field.name: _field(api, field) for field in statistics if field.name in shared}
    of_fields["statistic"] = _described(_choice(STATISTICS), "By default, every value must hold.")
    keys = _keys(
        table=_described(_ref("Ref"), "The table whose cells are checked."),
        column=_described(_ref("text"), "Each of its chosen cells must hold."),
        row=_described(_ref("natural"), "Only this row, from 0."),
        where=_described(_mapping(_ref("text")), "Only the rows that have these values."),
        **of_fields,
        at_least=_ref("real"),
        at_most=_ref("real"),
        equals=_described(_ref("text"), "A number, or a cell's text."),
        tolerance=_described(_ref("Tolerance"), "Of `equals`: a relative 1e-6 by default."),
    )
    rules = {
        "table": {"required": ["column"], "not": _any_key(*of_fields)},
        "source": {"not": _any_key("column", "row", "where")},
        "row": {"not": _any_key("where")},
        "equals": {"not": _any_key("at_least", "at_most")},
        "tolerance": ["equals"],
    }
    needs = [_any_key("table", "source"), _any_key("at_least", "at_most", "equals")]
    return {"anyOf": [{**keys, "dependencies": rules, "allOf": needs}, _ref("parameter")]}


def _define(api: Api, name: str, definitions: dict[str, Schema]) -> None:
    """Adds a message or an enum, and all that it holds."""
    if name in definitions:
        return
    if name in api.enums:
        enum = api.enums[name]
        definitions[name] = _choice([enum.short(value) for value, _ in enum.values[1:]])
    elif name in api.messages:
        definitions[name] = _message(api, api.messages[name])
        for field in api.messages[name].fields:
            _define(api, field.type, definitions)


def _message(api: Api, message: Message) -> Schema:
    keys = _keys(**{field.name: _field(api, field) for field in message.fields})
    if required := _required(message):
        keys["required"] = required
    for field in message.fields:
        rivals = [it.name for it in message.fields if it.oneof == field.oneof and it is not field]
        if field.oneof and rivals:
            keys.setdefault("dependencies", {})[field.name] = {"not": _any_key(*rivals)}
    forms = [form for it in api.shorthands.get(message.name, []) for form in _shorthand(it)]
    return {"anyOf": [keys, *forms, _ref("parameter")]}


def _shorthand(shorthand: Shorthand) -> list[Schema]:
    reals = {"type": "array", "items": _ref("real")}
    forms: dict[str, list[Schema]] = {
        "bytes": [],
        "complex": [_ref("complex")],
        "handle": [],
        "name": [_ref("text")],
        "numbers": [_ref("real"), reals],
        "path": [_ref("text")],
        "point": [{**reals, "minItems": 2, "maxItems": 3}],
    }
    return [_described(form, shorthand.means) for form in forms[shorthand.form]]


def _field(api: Api, field: Field) -> Schema:
    is_named = field.type in api.messages or field.type in api.enums
    value = _ref(field.type if is_named else OF_PROTO.get(field.type, "integer"))
    if field.key:
        value = _mapping(value)
    elif field.repeated:
        # A list is never the only item, even where an item may be a list.
        value = {"if": {"type": "array"}, "then": {"items": value}, "else": value}
    return _described(value, field.comment)
