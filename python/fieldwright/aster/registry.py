"""The commands that exist. Each module under `commands/` adds its own with `@command`."""

import importlib
import pkgutil
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, TypeVar

from .errors import AsterError, UnknownKeyword, listed, nearest
from .keywords import Integer, Word
from .syntax import ABSENT, GIVEN, Conditions, Syntax, When, as_word

if TYPE_CHECKING:
    from .call import Call

Handler = TypeVar("Handler", bound=Callable[["Call"], Any])

EVERY_COMMAND = Syntax(
    TITRE=Word(many=True, note="Kept as the concept's title."),
    INFO=Integer(0, 2, note="2 prints the concept that was made."),
)


@dataclass(frozen=True)
class Form:
    """One way to use a command, such as one OPERATION."""

    when: When
    syntax: Syntax
    run: Callable[["Call"], Any]
    rpcs: tuple[str, ...]


@dataclass
class Command:
    """A command and its forms, the most specific first."""

    name: str
    forms: list[Form] = field(default_factory=list)
    _by_operation: dict[str | None, list[Form]] = field(default_factory=dict)

    def choose(self, written: Mapping[str, Any]) -> Form:
        """The form that these keywords ask for."""
        operation = as_word(written.get("OPERATION") or written.get("operation"))
        forms = self._by_operation.get(operation)
        if forms is None:
            forms = self._by_operation[operation] = [
                form
                for form in self.forms
                if operation in form.when.conditions.get("OPERATION", (operation,))
            ]
        for form in forms:
            if form.when.applies(written, {}):
                return form
        raise self._no_form(written, operation, forms)

    def explain(self, error: UnknownKeyword, form: Form) -> AsterError:
        """Says where a keyword belongs, if another form has it."""
        homes = [
            other.when.text
            for other in self.forms
            if any(name == error.keyword for name, _, _ in other.syntax.walk())
        ]
        if not homes or not form.when.text:
            return error
        only = f" It goes with {'; or '.join(homes)}." if len(homes) < 3 and all(homes) else ""
        message = f"{error.keyword} does not apply with {form.when.text}.{only}"
        return AsterError(message, error.keyword)

    def _no_form(
        self, written: Mapping[str, Any], operation: str | None, forms: list[Form]
    ) -> AsterError:
        known = {name for form in forms or self.forms for name, _, _ in form.syntax.walk()}
        for name in written:
            if name.upper() not in known and (forms or operation is None):
                return AsterError(f"unknown keyword {name}.{nearest(name, known)}", name)
        if forms:
            return AsterError(f"give {'; or '.join(form.when.text for form in forms)}.")
        choices = sorted(
            {word for form in self.forms for word in form.when.conditions["OPERATION"]}
        )
        if operation is None:
            return AsterError(f"OPERATION is required: {listed(choices)}.")
        message = f"OPERATION is {listed(choices)}, not {operation}.{nearest(operation, choices)}"
        return AsterError(message, "OPERATION")


COMMANDS: dict[str, Command] = {}


def command(
    name: str, syntax: Syntax, *, rpc: str | tuple[str, ...] = (), when: Conditions | None = None
) -> Callable[[Handler], Handler]:
    """Declares a command, or the form of it that `when` selects.

    `when={"OPERATION": "EXTR", "TABLE": GIVEN}`. The form with the most conditions is tried first.
    TITRE, INFO and the keywords that `when` compares need no declaration. The first paragraph of
    the function's docstring and `rpc` go into the manual.
    """

    def register(run: Handler) -> Handler:
        condition = When(when or {})
        selectors: dict[str, Any] = {
            keyword: Word(*wanted, required=True)
            for keyword, wanted in condition.conditions.items()
            if wanted is not GIVEN and wanted is not ABSENT
        }
        whole = Syntax(Syntax(**selectors), EVERY_COMMAND, syntax)
        forms = COMMANDS.setdefault(name, Command(name)).forms
        if any(form.when.conditions == condition.conditions for form in forms):
            raise ValueError(f"{name} {condition.text} is declared twice")
        forms.append(Form(condition, whole, run, (rpc,) if isinstance(rpc, str) else rpc))
        forms.sort(key=_specificity)
        return run

    return register


def _specificity(form: Form) -> tuple[int, int]:
    conditions = form.when.conditions.values()
    return -len(conditions), -sum(wanted is GIVEN for wanted in conditions)


def discover() -> dict[str, Command]:
    """Imports every command module, and returns the commands."""
    from . import commands

    for module in pkgutil.iter_modules(commands.__path__):
        importlib.import_module(f"{commands.__name__}.{module.name}")
    return COMMANDS
