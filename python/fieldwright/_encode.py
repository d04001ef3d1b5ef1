"""From Python values to messages, as the descriptors say.

Each message type gets a table of converters once, so a call pays one look-up a keyword.
"""

from __future__ import annotations

import functools
import numbers
from collections.abc import Callable, Mapping
from typing import Any

from . import messages
from ._generated.shorthands import POINTS
from ._inputs import Inputs
from ._names import short_names, suggest
from ._shorthands import expander, is_list, meanings
from .errors import InvalidArgumentError

Converter = Callable[[Any, Inputs], Any]


class _Wrong(Exception):
    """A value that does not fit. Its place grows as it travels up."""

    place = ""

    def within(self, step: str) -> _Wrong:
        self.place = step + self.place
        return self


def encode(name: str, fields: Any, inputs: Inputs) -> Any:
    """Builds the message `name` from a mapping of its fields, in which `None` means left out."""
    try:
        return _message(name)(fields, inputs)
    except _Wrong as wrong:
        raise InvalidArgumentError(f"{wrong.place.lstrip('.') or name}: {wrong}") from None


def _expected(what: str, value: Any) -> _Wrong:
    import reprlib

    return _Wrong(f"expected {what}, not {reprlib.repr(value)}")


def _real(value: Any, _: Inputs) -> float:
    if type(value) is float:
        return value
    if isinstance(value, bool) or not isinstance(value, (int, numbers.Real)):
        raise _expected("a real number", value)
    try:
        return float(value)
    except OverflowError:
        raise _expected("a finite number", value) from None


def _integer(lowest: int, highest: int) -> Converter:
    def convert(value: Any, _: Inputs) -> int:
        whole = type(value) is int or type(value) is not bool and hasattr(value, "__index__")
        if not whole or is_list(value) or not lowest <= value <= highest:
            raise _expected(f"an integer from {lowest} to {highest}", value)
        return int(value)

    return convert


def _flag(value: Any, _: Inputs) -> bool:
    if is_list(value) or value not in (0, 1):
        raise _expected("True or False", value)
    return bool(value)


def _text(value: Any, _: Inputs) -> str:
    if not isinstance(value, str):
        raise _expected("a string", value)
    return value


def _bytes(value: Any, _: Inputs) -> bytes:
    if not isinstance(value, (bytes, bytearray, memoryview)):
        raise _expected("bytes", value)
    return bytes(value)


def _folded(word: str) -> str:
    """An enum's values match in any case, with or without `_` and `-`."""
    return word.replace("_", "").replace("-", "").lower()


def _choice(enum: Any) -> Converter:
    short = {name: number for number, name in short_names(enum).items() if number}
    spellings = short | {value.name: value.number for value in enum.values}
    known = {_folded(name): number for name, number in spellings.items()}

    def convert(value: Any, _: Inputs) -> int:
        if type(value) is int and value in enum.values_by_number:
            return value
        if type(value) is str and value in short:
            return short[value]
        if not isinstance(value, str) or _folded(value) not in known:
            raise _Wrong(f"{value!r} is not one of its values. {suggest(value, short)}")
        return known[_folded(value)]

    return convert


def _list_of(convert: Converter) -> Converter:
    def convert_all(values: Any, inputs: Inputs) -> list[Any]:
        if not is_list(values):
            return [convert(values, inputs)]
        items = []
        try:
            for value in values.tolist() if hasattr(values, "tolist") else values:
                items.append(convert(value, inputs))
        except _Wrong as wrong:
            raise wrong.within(f"[{len(items)}]") from None
        return items

    return convert_all


def _map_of(convert_key: Converter, convert: Converter) -> Converter:
    def convert_all(values: Any, inputs: Inputs) -> dict[Any, Any]:
        if not isinstance(values, Mapping):
            raise _expected("a dict", values)
        items = {}
        for key, value in values.items():
            try:
                items[convert_key(key, inputs)] = convert(value, inputs)
            except _Wrong as wrong:
                raise wrong.within(f"[{key!r}]") from None
        return items

    return convert_all


def _point(value: Any, inputs: Inputs) -> Any:
    if not isinstance(value, str):
        return _message("Xyz")(value, inputs)
    inputs.points = inputs.points or inputs.find_points()
    return inputs.points.position(value)


def _one(field: Any) -> Converter:
    if field.name in POINTS and field.message_type and field.message_type.name == "Xyz":
        return _point
    if field.message_type:
        return _message(field.message_type.name)
    if field.enum_type:
        return _choice(field.enum_type)
    if field.type == field.TYPE_BYTES:
        return _bytes
    return {
        field.CPPTYPE_DOUBLE: _real,
        field.CPPTYPE_FLOAT: _real,
        field.CPPTYPE_BOOL: _flag,
        field.CPPTYPE_STRING: _text,
        field.CPPTYPE_INT32: _integer(-(2**31), 2**31 - 1),
        field.CPPTYPE_INT64: _integer(-(2**63), 2**63 - 1),
        field.CPPTYPE_UINT32: _integer(0, 2**32 - 1),
        field.CPPTYPE_UINT64: _integer(0, 2**64 - 1),
    }[field.cpp_type]


def _converter(field: Any) -> Converter:
    if field.message_type and field.message_type.GetOptions().map_entry:
        return _map_of(*map(_one, field.message_type.fields))
    # Each of the two attributes is missing from some supported release of protobuf.
    repeated = field.is_repeated if hasattr(field, "is_repeated") else field.label == 3
    return _list_of(_one(field)) if repeated else _one(field)


@functools.cache
def _message(name: str) -> Converter:
    kind = getattr(messages, name)
    fields = kind.DESCRIPTOR.fields_by_name
    expand = expander(name)
    oneofs = [{field.name for field in oneof.fields} for oneof in kind.DESCRIPTOR.oneofs]
    oneofs = [members for members in oneofs if len(members) > 1]
    # Filled on first use, since a message may hold itself.
    converters: dict[str, Converter] = {}

    def convert(value: Any, inputs: Inputs) -> Any:
        if type(value) is not dict:
            value = expand(value, inputs)
            if isinstance(value, kind):
                return value
            if type(value) is not dict and not isinstance(value, Mapping):
                in_full = f"a dict with keys among {', '.join(fields)}"
                raise _expected(" or ".join([*meanings(name), in_full]), value)
        given = {}
        for key, item in value.items():
            converter = converters.get(key)
            if converter is None:
                if key not in fields:
                    raise _Wrong(f"{name} has no field {key!r}. {suggest(key, fields)}")
                converter = converters[key] = _converter(fields[key])
            if item is not None:
                try:
                    given[key] = converter(item, inputs)
                except _Wrong as wrong:
                    raise wrong.within(f".{key}") from None
        for members in oneofs:
            if len(both := members.intersection(given)) > 1:
                raise _Wrong(f"give only one of {' and '.join(sorted(both))}")
        return kind(**given)

    return convert
