"""What a command file sees: its ready-made names, and the `code_aster` modules that it imports."""

import math
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import ModuleType
from typing import Any, NoReturn

from . import concepts
from .absent import absent_commands, advice
from .errors import AsterError
from .registry import discover
from .session import Session

_CLASSES = {
    "DataStructure": concepts.Concept,
    "Mesh": concepts.Mesh,
    "Model": concepts.Model,
    "Result": concepts.Result,
    "Table": concepts.Table,
}
_MODULES = (
    "code_aster",
    "code_aster.CA",
    "code_aster.Cata",
    "code_aster.Cata.Commands",
    "code_aster.Cata.Syntax",
    "code_aster.Commands",
    "code_aster.Objects",
    "aster",
    "libaster",
)


class _F(dict[str, Any]):
    """One occurrence of a factor keyword."""

    __slots__ = ()

    def __missing__(self, key: object) -> "_F":
        """One occurrence also serves as a list of one."""
        if key == 0:
            return self
        raise KeyError(key)


def _refusal(session: Session, name: str) -> Callable[..., NoReturn]:
    def refuse(*_values: Any, **_keywords: Any) -> NoReturn:
        if session.after_fin:
            session.stop_after_fin(name)
        raise AsterError(advice(name))

    return refuse


def _do_nothing(*_values: Any, **_keywords: Any) -> None:
    """Stands for CA.init and CA.close: the run itself starts and stops the server."""


def command_names(session: Session) -> dict[str, Any]:
    """The commands, and the other names of `code_aster.Commands`."""
    names: dict[str, Any] = {name: _refusal(session, name) for name in absent_commands()}
    names.update({name: session.bind(command) for name, command in discover().items()})
    return {**names, "_F": _F, "CO": concepts.CO}


@contextmanager
def ready_names(session: Session) -> Iterator[dict[str, Any]]:
    """The names that need no import. Meanwhile, and only then, `code_aster` can be imported."""
    commands = command_names(session)
    objects = {**_CLASSES, "AsterError": AsterError, "init": _do_nothing, "close": _do_nothing}
    modules = {name: ModuleType(name) for name in _MODULES}
    for name, module in modules.items():
        parent, _, child = name.rpartition(".")
        vars(module).update(commands if child in ("Commands", "Syntax") else objects, __path__=[])
        if parent:
            setattr(modules[parent], child, module)
    hidden = {name: sys.modules[name] for name in modules if name in sys.modules}
    sys.modules.update(modules)
    try:
        yield {
            **{name: value for name, value in vars(math).items() if not name.startswith("_")},
            **commands,
            "CA": modules["code_aster.CA"],
            "code_aster": modules["code_aster"],
        }
    finally:
        for name in modules:
            sys.modules.pop(name, None)
        sys.modules.update(hidden)
