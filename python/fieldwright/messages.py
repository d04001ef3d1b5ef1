"""The messages, enums and enum values of `fieldwright.v1`, by their names in the proto.

They are built on first use from a descriptor set. Unlike generated stubs, that works with any
recent release of protobuf.
"""

import os
from typing import Any

from google.protobuf import descriptor_pb2, descriptor_pool, message_factory
from google.protobuf.internal.enum_type_wrapper import EnumTypeWrapper


def _load() -> list[Any]:
    with open(os.path.join(os.path.dirname(__file__), "_generated", "descriptors.bin"), "rb") as f:
        files = descriptor_pb2.FileDescriptorSet.FromString(f.read()).file
    pool = descriptor_pool.DescriptorPool()
    return [pool.AddSerializedFile(file.SerializeToString()) for file in files]


FILES = _load()


def _find(name: str) -> Any:
    for file in FILES:
        if name in file.message_types_by_name:
            kind = message_factory.GetMessageClass(file.message_types_by_name[name])
            # Here is where pickle finds it.
            kind.__module__ = __name__
            return kind
        if name in file.enum_types_by_name:
            return EnumTypeWrapper(file.enum_types_by_name[name])
    for enum in (enum for file in FILES for enum in file.enum_types_by_name.values()):
        if name in enum.values_by_name:
            return enum.values_by_name[name].number
    raise AttributeError(f"fieldwright.v1 has no message, enum or enum value {name!r}")


def __getattr__(name: str) -> Any:
    globals()[name] = _find(name)
    if name in ("CompareResponse", "StepInfo"):
        from ._message_cards import adorn

        adorn(globals()[name])
    return globals()[name]
