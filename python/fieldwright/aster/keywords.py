"""The kinds of value that a simple keyword takes."""

import cmath
import math
import numbers
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypedDict

from .errors import AsterError, listed, nearest

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Options(TypedDict, total=False):
    """What any keyword may declare."""

    required: bool
    default: Any
    many: bool
    """It takes a list, and always reads as a tuple."""
    size: int | tuple[int, ...]
    """The lengths that its list may have. Implies `many`."""
    aliases: tuple[str, ...]
    """Its spellings in other versions of code_aster."""
    note: str
    """A remark for the manual."""


class Keyword:
    """A keyword that takes any value as it comes."""

    def __init__(self, **options: "Unpack[Options]") -> None:
        size = options.get("size", ())
        self.sizes = (size,) if isinstance(size, int) else size
        self.many = options.get("many", bool(self.sizes))
        self.required = options.get("required", False)
        self.aliases = options.get("aliases", ())
        self.note = options.get("note", "")
        default = options.get("default")
        self.default = None if default is None else self.read(default, "its default")

    def describe(self) -> str:
        """What one value is, for messages and the manual."""
        return "any value"

    def convert(self, value: Any, name: str) -> Any:
        """Checks one value and gives it its usual type."""
        return value

    def read(self, value: Any, name: str) -> Any:
        """Checks all that was written after `name=`. One value and a list of one are the same."""
        kind = type(value)
        if kind is not tuple and kind is not list:
            if kind is not str and kind is not float and "noun" not in kind.__dict__:
                value = _as_sequence(value)
            elif self.many:
                value = (value,)
            else:
                return self.convert(value, name)
        if not self.many:
            if len(value) != 1:
                raise AsterError(f"{name} takes one value, not {len(value)}.", name)
            return self.convert(value[0], name)
        if self.sizes and len(value) not in self.sizes:
            raise AsterError(f"{name} takes {listed(self.sizes)} values, not {len(value)}.", name)
        if not value:
            raise AsterError(f"{name} is an empty list.", name)
        convert = self.convert
        return tuple([convert(item, name) for item in value])

    def refusal(self, value: Any, name: str, hint: str = "") -> AsterError:
        """The error for a value of the wrong kind."""
        return AsterError(f"{name} takes {self.describe()}, not {value!r:.80}.{hint}", name)


def _as_sequence(value: Any) -> list[Any]:
    if not hasattr(value, "__iter__") or isinstance(value, (str, bytes, Mapping)):
        return [value]
    return list(value) if getattr(value, "ndim", 1) else [value.item()]


class Word(Keyword):
    """Text. With choices, it is one of them, in any letter case."""

    def __init__(self, *choices: str, **options: "Unpack[Options]") -> None:
        self.choices = {choice.upper(): choice for choice in choices}
        super().__init__(**options)

    def describe(self) -> str:
        return listed(map(repr, self.choices.values())) if self.choices else "text"

    def convert(self, value: Any, name: str) -> str:
        if not isinstance(value, str):
            raise self.refusal(value, name)
        if not self.choices:
            return value.strip()
        choice = self.choices.get(value) or self.choices.get(value.strip().upper())
        if choice is None:
            raise self.refusal(value, name, nearest(value, self.choices))
        return choice


class Code(Word):
    """A word of code_aster's vocabulary that the server checks. It reads in upper case."""

    def __init__(self, **options: "Unpack[Options]") -> None:
        super().__init__(**options)

    def convert(self, value: Any, name: str) -> str:
        return (value.strip() if type(value) is str else super().convert(value, name)).upper()


class YesNo(Word):
    """'OUI' or 'NON', which reads as a bool. Declare its default as the word."""

    def __init__(self, **options: "Unpack[Options]") -> None:
        super().__init__("OUI", "NON", **options)

    def convert(self, value: Any, name: str) -> Any:
        return super().convert(value, name) == "OUI"


class Real(Keyword):
    """A finite real. An integer will do."""

    def describe(self) -> str:
        return "a real"

    def convert(self, value: Any, name: str) -> float:
        if type(value) is not float:
            if not isinstance(value, numbers.Real) or isinstance(value, bool):
                raise self.refusal(value, name)
            try:
                value = float(value)
            except OverflowError:
                value = math.inf
        if not math.isfinite(value):
            raise AsterError(f"{name} must be finite, not {value}.", name)
        return float(value)


class Integer(Keyword):
    """An integer from `least` to `most`. A real with no fraction will do."""

    def __init__(
        self, least: int = -(2**63), most: int = 2**63 - 1, **options: "Unpack[Options]"
    ) -> None:
        self.least, self.most = least, most
        super().__init__(**options)

    def describe(self) -> str:
        return "an integer"

    def convert(self, value: Any, name: str) -> int:
        if type(value) is not int:
            number: Any = value
            if not isinstance(value, numbers.Real) or isinstance(value, bool) or number % 1 != 0:
                raise self.refusal(value, name)
            value = int(number)
        if value < self.least:
            raise AsterError(f"{name} must be at least {self.least}, not {value}.", name)
        if value > self.most:
            raise AsterError(f"{name} must be at most {self.most}, not {value}.", name)
        return int(value)


class Complex(Keyword):
    """A Python number, ('RI', real, imaginary) or ('MP', modulus, degrees)."""

    def describe(self) -> str:
        return "a complex number"

    def read(self, value: Any, name: str) -> Any:
        is_triple = isinstance(value, (tuple, list)) and value and isinstance(value[0], str)
        return super().read((value,) if is_triple else value, name)

    def convert(self, value: Any, name: str) -> complex:
        if isinstance(value, (tuple, list)) and len(value) == 3 and value[0] in ("RI", "MP"):
            first, second = (Real().convert(part, name) for part in value[1:])
            if value[0] == "RI":
                return complex(first, second)
            return cmath.rect(first, math.radians(second))
        if not isinstance(value, numbers.Complex) or isinstance(value, bool):
            raise self.refusal(value, name)
        number = complex(value)
        if not cmath.isfinite(number):
            raise AsterError(f"{name} must be finite, not {value}.", name)
        return number


class Of(Keyword):
    """A concept of one of these classes."""

    def __init__(self, *classes: type, **options: "Unpack[Options]") -> None:
        self.classes = classes
        super().__init__(**options)

    def describe(self) -> str:
        return listed(getattr(kind, "noun", kind.__name__) for kind in self.classes)

    def convert(self, value: Any, name: str) -> Any:
        if not isinstance(value, self.classes):
            quoted = " Write the concept's variable without quotes." * isinstance(value, str)
            raise self.refusal(value, name, quoted)
        return value


class Either(Keyword):
    """A value of the first of these kinds that takes it, such as a real or a function."""

    def __init__(self, *kinds: Keyword, **options: "Unpack[Options]") -> None:
        self.kinds = kinds
        super().__init__(**options)

    def describe(self) -> str:
        return listed(kind.describe() for kind in self.kinds)

    def convert(self, value: Any, name: str) -> Any:
        for kind in self.kinds:
            try:
                return kind.convert(value, name)
            except AsterError:
                continue
        raise self.refusal(value, name)


class Ignored(Keyword):
    """A keyword that changes nothing here. The run says so, once, with the reason."""

    def __init__(self, reason: str) -> None:
        super().__init__(note=reason)

    def describe(self) -> str:
        return "no effect"

    def read(self, value: Any, name: str) -> Any:
        return value


class Unsupported(Keyword):
    """A keyword of code_aster that is refused, with what to do instead."""

    def __init__(self, advice: str) -> None:
        super().__init__(note=advice)

    def describe(self) -> str:
        return "refused"

    def read(self, value: Any, name: str) -> Any:
        raise AsterError(f"{name} is not offered: {self.note}", name)


def each(names: str | Iterable[str], keyword: Keyword) -> dict[str, Any]:
    """Declares several keywords alike: `**each("DX DY DZ", Real())`."""
    return dict.fromkeys(names.split() if isinstance(names, str) else names, keyword)
