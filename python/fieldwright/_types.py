"""What methods take in place of a message. Only type checkers and `typed` import this."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set, ValuesView
from typing import Any, TypeAlias, TypeVar

from . import messages
from ._inputs import Input

T = TypeVar("T")


class ValueOfAKnownKey:
    """No value is one. A type checker asks for it where a dict has a wrong key or value."""


Path: TypeAlias = str | os.PathLike[str]
Fields: TypeAlias = Mapping[str, Any]
# A `dict[str, Any]` that was built elsewhere fits this. A dict that is written in the call does
# not, so its keys are checked.
Unchecked: TypeAlias = Mapping[str, ValueOfAKnownKey]
# One value stands for a list of one.
Many: TypeAlias = T | Iterable[T]
# Likewise, but no dict passes for the list of its keys.
Several: TypeAlias = T | Sequence[T] | Iterator[T] | Set[T] | ValuesView[T]
HandleLike: TypeAlias = Input | messages.Ref | messages.Handle
RefLike: TypeAlias = HandleLike | str | Fields
