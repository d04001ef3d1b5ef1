"""Gives concepts the names of their variables, and notes those that are no longer wanted."""

import dis
import os
from types import CodeType, FrameType

_STORES = {"STORE_NAME", "STORE_GLOBAL", "STORE_FAST", "STORE_DEREF", "STORE_FAST_LOAD_FAST"}

# Dead concepts wait until they weigh or number this much, so that a loop of small commands costs
# one RPC a command, while a large field's memory is free before the next one is made.
_RELEASE_BYTES = 1 << 20
_RELEASE_COUNT = 1000


class Names:
    """The names that a run holds on the server.

    Each live Python object has a name of its own. A variable that is assigned again while its
    earlier concept may still be in use gives `name~2`, `name~3` and so on. The end of the run puts
    every variable's concept under the plain name.
    """

    def __init__(self, is_shared: bool) -> None:
        # Other runs, earlier or at once, number their concepts in the same workspace.
        self._first = int.from_bytes(os.urandom(4), "big") if is_shared else 1
        self.live: set[str] = set()
        self._dead: dict[str, int] = {}
        self._dead_bytes = 0
        self._counts: dict[str, int] = {}
        self._spare: dict[str, list[str]] = {}
        self._targets: dict[int, tuple[CodeType, dict[int, str]]] = {}

    def variable(self, frame: FrameType) -> str:
        """The variable that the call under way in `frame` is assigned to, or nothing.

        A function's local ends in `~`, so that it never takes a plain name from someone else.
        """
        code = frame.f_code
        known = self._targets.get(id(code))
        if known is None:
            known = self._targets[id(code)] = (code, _assignments(code))
        return known[1].get(frame.f_lasti, "")

    def choose(self, variable: str) -> str:
        """A name that no live concept has. Taking a dead one's name spares deleting it."""
        variable, is_local, _ = variable.partition("~")
        if variable and not is_local and variable not in self.live:
            return variable
        spare = self._spare.get(variable)
        while spare:
            name = spare.pop()
            if name not in self.live:
                return name
        while True:
            count = self._counts[variable] = self._counts.get(variable, self._first) + 1
            name = f"{variable or 'unnamed'}~{count}"
            if name not in self.live:
                return name

    def repeatable(self, name: str) -> str:
        """A name as a run that shares no workspace would have chosen it, for a file."""
        variable, _, count = name.partition("~")
        return f"{variable}~{int(count) - self._first + 1}" if count.isdigit() else name

    def hold(self, name: str) -> None:
        """Notes that a Python object now stands for this name."""
        self.live.add(name)
        self._dead_bytes -= self._dead.pop(name, 0)

    def release(self, name: str, size: int) -> None:
        """Notes that the object is gone."""
        self.live.discard(name)
        self._dead[name] = size
        self._dead_bytes += size
        variable, numbered, _ = name.partition("~")
        if numbered:
            self._spare.setdefault("" if variable == "unnamed" else variable, []).append(name)

    @property
    def worth_deleting(self) -> bool:
        """Whether enough dead concepts wait."""
        return self._dead_bytes >= _RELEASE_BYTES or len(self._dead) >= _RELEASE_COUNT

    def take_dead(self) -> list[str]:
        """The names to delete on the server."""
        dead, self._dead, self._dead_bytes = self._dead, {}, 0
        return list(dead)


def _assignments(code: CodeType) -> dict[int, str]:
    """Maps each offset within a call that is stored at once in a variable to that variable."""
    found: dict[int, str] = {}
    previous = None
    for instruction in dis.get_instructions(code):
        if instruction.opname == "EXTENDED_ARG":
            continue
        if previous and previous.opname.startswith("CALL") and instruction.opname in _STORES:
            target = instruction.argval
            name = target if isinstance(target, str) else target[0]
            name += "" if instruction.opname in ("STORE_NAME", "STORE_GLOBAL") else "~"
            found.update(dict.fromkeys(range(previous.offset, instruction.offset, 2), name))
        previous = instruction
    return found
