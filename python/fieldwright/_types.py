"""What methods take in place of a message. Only type checkers import this."""

import os
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias, TypeVar

from . import messages
from ._inputs import Input

T = TypeVar("T")

Path: TypeAlias = str | os.PathLike[str]
Fields: TypeAlias = Mapping[str, Any]
# One value stands for a list of one.
Many: TypeAlias = T | Iterable[T]
HandleLike: TypeAlias = Input | messages.Ref | messages.Handle
RefLike: TypeAlias = HandleLike | str | Fields
