"""The proto files as plain data, with their comments."""

import re
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from google.protobuf.descriptor_pb2 import FieldDescriptorProto, FileDescriptorSet
from grpc_tools import protoc
from shorthands import Shorthand
from shorthands import read as read_shorthands

HEADER = "Written by `python tools/generate` from `proto/`. Do not edit."
# Fields that all requests share, and that are described once.
COMMON = ("workspace", "request_id", "output")
PYTHON_TYPES = {
    "double": "float",
    "float": "float",
    "bool": "bool",
    "string": "str",
    "bytes": "bytes",
}


@dataclass
class Field:
    name: str
    # The name of a scalar type, a message or an enum. For a map, that of its values.
    type: str
    comment: str
    repeated: bool
    optional: bool
    oneof: str | None
    # The type of a map's keys.
    key: str | None

    @property
    def required(self) -> bool:
        return self.type == "Ref" and not (self.repeated or self.optional or self.oneof or self.key)


@dataclass
class Message:
    name: str
    comment: str
    fields: list[Field]

    def has(self, name: str) -> bool:
        return any(field.name == name for field in self.fields)


@dataclass
class Enum:
    name: str
    comment: str
    # Each value's full name and comment, from the unspecified one on.
    values: list[tuple[str, str]]

    def short(self, value: str) -> str:
        return value.removeprefix(self.values[0][0].removesuffix("UNSPECIFIED")).lower()


@dataclass
class Rpc:
    name: str
    comment: str
    request: Message
    response: Message
    streams_up: bool
    streams_down: bool

    @property
    def python_name(self) -> str:
        return re.sub(r"(?<=[a-z0-9])(?=[A-Z])", "_", self.name).lower()

    @property
    def gives_handle(self) -> bool:
        return {field.name for field in self.response.fields} - {"warnings"} == {"handle"}


@dataclass
class Service:
    name: str
    comment: str
    rpcs: list[Rpc]


@dataclass
class Api:
    descriptors: bytes = b""
    messages: dict[str, Message] = field(default_factory=dict)
    enums: dict[str, Enum] = field(default_factory=dict)
    services: list[Service] = field(default_factory=list)
    shorthands: dict[str, list[Shorthand]] = field(default_factory=dict)


def python_scalar(name: str) -> str:
    return PYTHON_TYPES.get(name, "int")


def read(folder: Path) -> Api:
    files = _compile(folder)
    api = Api()
    for file in files.file:
        comments = _comments(file)
        for at, message in enumerate(file.message_type):
            fields = [_field(message, rank, comments, at) for rank in range(len(message.field))]
            api.messages[message.name] = Message(message.name, comments.get((4, at), ""), fields)
        for at, enum in enumerate(file.enum_type):
            values = [(v.name, comments.get((5, at, 2, k), "")) for k, v in enumerate(enum.value)]
            api.enums[enum.name] = Enum(enum.name, comments.get((5, at), ""), values)
    for file in files.file:
        comments = _comments(file)
        for at, service in enumerate(file.service):
            rpcs = [
                _rpc(api, method, comments.get((6, at, 2, rank), ""))
                for rank, method in enumerate(service.method)
            ]
            api.services.append(Service(service.name, comments.get((6, at), ""), rpcs))
        file.ClearField("source_code_info")
    api.descriptors = files.SerializeToString(deterministic=True)
    names = {name: [f.name for f in message.fields] for name, message in api.messages.items()}
    api.shorthands = read_shorthands(folder / "shorthands.json", names)
    return api


def _compile(folder: Path) -> FileDescriptorSet:
    names = sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*.proto"))
    with tempfile.TemporaryDirectory() as scratch:
        out = Path(scratch, "descriptors.bin")
        options = [f"-I{folder}", f"-o{out}", "--include_source_info", "--include_imports"]
        if protoc.main(["protoc", *options, *names]):
            sys.exit("the proto files do not compile")
        return FileDescriptorSet.FromString(out.read_bytes())


def _comments(file: Any) -> dict[tuple[int, ...], str]:
    """By path: the numbers and positions that lead to an item in the file's descriptor."""
    return {
        tuple(place.path): "\n".join(line.removeprefix(" ") for line in text.splitlines()).strip()
        for place in file.source_code_info.location
        if (text := place.leading_comments + place.trailing_comments)
    }


def _short(full_name: str) -> str:
    return full_name.rpartition(".")[2]


def _type(item: Any) -> str:
    scalar = FieldDescriptorProto.Type.Name(item.type).removeprefix("TYPE_").lower()
    return _short(item.type_name) or scalar


def _field(message: Any, rank: int, comments: dict[tuple[int, ...], str], at: int) -> Field:
    item = message.field[rank]
    comment, oneof = comments.get((4, at, 2, rank), ""), None
    if item.HasField("oneof_index") and not item.proto3_optional:
        oneof = message.oneof_decl[item.oneof_index].name
        shared = comments.get((4, at, 8, item.oneof_index), "")
        comment = (f"{comment}." if shared and comment[-1:].isalnum() else comment) + f" {shared}"
    entry = next((nested for nested in message.nested_type if nested.name == _type(item)), None)
    return Field(
        name=item.name,
        type=_type(entry.field[1] if entry else item),
        comment=" ".join(comment.split()),
        repeated=item.label == item.LABEL_REPEATED and not entry,
        optional=item.proto3_optional,
        oneof=oneof,
        key=_type(entry.field[0]) if entry else None,
    )


def _rpc(api: Api, method: Any, comment: str) -> Rpc:
    request, response = (api.messages[_short(n)] for n in (method.input_type, method.output_type))
    streams = method.client_streaming, method.server_streaming
    return Rpc(method.name, comment, request, response, *streams)
