"""docs/api.md."""

from schema import COMMON, HEADER, Api, Enum, Field, Message, Rpc, Service
from shorthands import FORMS

INTRODUCTION = f"""<!-- {HEADER} -->

# API reference

The package is `fieldwright.v1`. Each RPC is also a method of the [Python client](python.md), under
its name in snake case.

- Nodes, cells, points and sub-points count from 0. Every `double` of a request must be finite.
- A [Ref](#ref) is required unless it is optional, repeated or part of a choice.
- A request has a `workspace`, which is "default" if it is left empty.
- A request that changes something has a `request_id`. Sent again under the same id, it gets the
  first answer and changes nothing.
- An RPC that *publishes* also takes an [Output](#output), and answers with a [Handle](#handle) and
  any [Warning](#warning).
- A refusal carries a `google.rpc.ErrorInfo`, whose `reason` is stable. Its `metadata` names the
  `concept`, `entity` and `component` that the refusal is about, where there is one.
- [Warnings](warnings.md) have stable codes too.
"""

SHORTHANDS = """## Shorthands

[Python](python.md) and [pipelines](pipelines.md) take the same shorthands. One item stands for a
list of one. An enum's value may go without its prefix, in any case, with or without `_`. And these
values stand for a message:
"""


def render(api: Api) -> str:
    rpcs = [rpc for service in api.services for rpc in service.rpcs]
    shown = {message.name for rpc in rpcs for message in (rpc.request, rpc.response)}
    index = [
        [_link(service.name), ", ".join(_link(rpc.name) for rpc in service.rpcs)]
        for service in api.services
    ]
    parts = [INTRODUCTION, table(["Service", "RPCs"], index), SHORTHANDS, _shorthands(api)]
    parts += [part for service in api.services for part in _service(api, service)]
    parts.append("## Messages\n")
    for name in sorted(set(api.messages) - shown):
        parts += _heading(api.messages[name])
        if name in api.shorthands:
            meanings = ", or ".join(short.means for short in api.shorthands[name])
            parts.append(f"*[In short](#shorthands): {meanings}.*\n")
        parts += _fields(api, "Field", api.messages[name].fields)
    parts.append("## Enums\n\nPython and pipelines also take the short name.\n")
    for name in sorted(api.enums):
        parts += _enum(api.enums[name])
    return "\n".join(parts)


def _shorthands(api: Api) -> str:
    rows = []
    for name, shorthands in api.shorthands.items():
        for short in shorthands:
            fields = ", ".join(f"`{field}`" for field in short.fields) or "The whole message"
            example = FORMS[short.form].example
            shown = f"`{example}`" if example else "In Python only"
            rows.append([_link(name), short.means.capitalize(), shown, fields])
    return table(["Message", "Shorthand", "Example", "It gives"], rows)


def _link(name: str) -> str:
    return f"[{name}](#{name.lower()})"


def _heading(item: Message | Enum | Rpc | Service, level: int = 3) -> list[str]:
    return [f"{'#' * level} {item.name}\n"] + [f"{item.comment}\n"] * bool(item.comment)


def table(head: list[str], rows: list[list[str]]) -> str:
    rows = [head, ["---"] * len(head), *rows]
    return "".join(f"| {' | '.join(_escape(cell) for cell in row)} |\n" for row in rows)


def _escape(cell: str) -> str:
    return " ".join(cell.split()).replace("|", "\\|")


def _service(api: Api, service: Service) -> list[str]:
    parts = _heading(service, level=2)
    for rpc in service.rpcs:
        publishes = rpc.request.has("output")
        traits = {
            "Publishes.": publishes,
            "The request is a stream.": rpc.streams_up,
            "The answer is a stream.": rpc.streams_down,
        }
        parts += _heading(rpc)
        if any(traits.values()):
            parts.append(f"*{' '.join(trait for trait, holds in traits.items() if holds)}*\n")
        for title, message in (("Request", rpc.request), ("Answer", rpc.response)):
            hidden = COMMON if title == "Request" else ("handle", "warnings") * publishes
            parts += [f"{message.comment}\n"] * bool(message.comment)
            parts += _fields(api, title, [f for f in message.fields if f.name not in hidden])
    return parts


def _fields(api: Api, title: str, fields: list[Field]) -> list[str]:
    rows = [[f"`{field.name}`", _type(api, field), field.comment] for field in fields]
    return [table([title, "Type", "Meaning"], rows)] if rows else []


def _type(api: Api, field: Field) -> str:
    text = (
        _link(field.type) if field.type in api.messages or field.type in api.enums else field.type
    )
    if field.key:
        return f"map of {field.key} to {text}"
    if field.oneof:
        return f"{text}, one choice of `{field.oneof}`"
    return f"list of {text}" if field.repeated else f"optional {text}" if field.optional else text


def _enum(enum: Enum) -> list[str]:
    rows = [[f"`{name}`", f"`{enum.short(name)}`", comment] for name, comment in enum.values[1:]]
    if default := enum.values[0][1]:
        rows.insert(0, ["left out", "", default])
    return [*_heading(enum), table(["Value", "Short name", "Meaning"], rows)]
