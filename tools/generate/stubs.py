"""The type stub of `fieldwright.messages`."""

import keyword

from schema import HEADER, Api, Field, Message, python_scalar

PREAMBLE = f"""# {HEADER}
import builtins as _b
import collections.abc as _abc
import typing as _t

from google.protobuf import message as _message
from google.protobuf.internal import containers as _containers

class _Enum:
    DESCRIPTOR: _t.Any
    def Name(self, number: _b.int) -> _b.str: ...
    def Value(self, name: _b.str) -> _b.int: ...
    def items(self) -> _b.list[_b.tuple[_b.str, _b.int]]: ...

FILES: _b.list[_t.Any]
"""


def render(api: Api) -> str:
    parts = [PREAMBLE]
    for enum in api.enums.values():
        parts.append(f"{enum.name}: _Enum\n" + "".join(f"{v}: _b.int\n" for v, _ in enum.values))
    parts += [_message(api, message) for message in api.messages.values()]
    return "\n".join(parts)


def _message(api: Api, message: Message) -> str:
    fields = [field for field in message.fields if not keyword.iskeyword(field.name)]
    types = {field.name: _types(api, field) for field in fields}
    lines = [f"class {message.name}(_message.Message):"]
    lines += [f"    {name}: {held}" for name, (held, _) in types.items()]
    taken = "".join(f", {name}: {taken} | None = ..." for name, (_, taken) in types.items())
    lines.append(f"    def __init__(self{', *' if fields else ''}{taken}) -> None: ...")
    return "\n".join(lines) + "\n"


def _types(api: Api, field: Field) -> tuple[str, str]:
    """What the attribute holds, and what the constructor takes."""
    nested = field.type in api.messages
    one = field.type if nested else f"_b.{python_scalar(field.type)}"
    if field.key:
        pair = f"[_b.{python_scalar(field.key)}, {one}]"
        return f"_containers.{'Message' if nested else 'Scalar'}Map{pair}", f"_abc.Mapping{pair}"
    if field.repeated:
        container = f"_containers.Repeated{'Composite' if nested else 'Scalar'}FieldContainer"
        return f"{container}[{one}]", f"_abc.Iterable[{one}]"
    return one, one
