"""One run of one command: its checked keywords, and its ways to reach the server."""

from collections import ChainMap
from collections.abc import Mapping
from types import FrameType
from typing import TYPE_CHECKING, Any

from .._generated.warning_codes import WarningCode
from .concepts import CO, Concept
from .syntax import Keywords

if TYPE_CHECKING:
    from .session import Session


class Call(Keywords):
    """What a command's function receives. Requests are written as the proto's fields, with dicts
    for messages, names for enum values and None for what is left out.
    """

    __slots__ = ("command", "frame", "session")

    command: str
    frame: FrameType
    session: "Session"

    def publish(
        self,
        rpc: str,
        *,
        into: Concept | CO | None = None,
        field_type: str | None = None,
        in_place: bool = True,
        **request: Any,
    ) -> Any:
        """Calls an RPC that makes the command's concept, and returns that concept.

        It takes the name of the variable that the command is assigned to. It replaces the concept
        `into`, or else `reuse` unless `in_place` is false. With a `CO`, it becomes that variable.
        `field_type` is the TYPE_CHAM that the server must find.
        """
        target = self.get("reuse") if into is None and in_place else into
        title = self.get("TITRE")
        output = {"title": title and "\n".join(title), "expected_field_type": field_type}
        if isinstance(target, Concept):
            return self.session.replace(target, rpc, output, request)
        if target is None:
            return self.session.create(
                self.session.names.variable(self.frame), rpc, output, request
            )
        concept = self.session.create(target.name, rpc, output, request)
        self.frame.f_globals[target.name] = concept
        return concept

    def temporary(self, rpc: str, *, field_type: str | None = None, **request: Any) -> Any:
        """Like `publish`, for an intermediate concept, which lives as long as its Python object."""
        return self.session.create("", rpc, {"expected_field_type": field_type}, request)

    def ask(self, rpc: str, **request: Any) -> Any:
        """Calls an RPC that only reads, and returns its response."""
        return self.session.ask(rpc, **request)

    def warn(self, message: str, code: WarningCode = "COMMAND") -> None:
        """Prints a warning with the command's name and line."""
        self.session.warn(code, message)

    def name_of(self, concept: Concept) -> str:
        """The name to show or write for a concept: that of a variable that holds it, if any."""
        variables, stem = self.variables, concept.name.partition("~")[0]
        if variables.get(stem) is concept:
            return stem
        return next((name for name, held in variables.items() if held is concept), concept.name)

    @property
    def variables(self) -> Mapping[str, Any]:
        """The variables that the command file sees where it calls this command."""
        return ChainMap(dict(self.frame.f_locals), self.frame.f_globals)
