"""FORMULE."""

import math
import re
from typing import Any

from ..api import Call, Function, Keyword, Syntax, Unsupported, Word, command

_CALLED = re.compile(r"\b(\w+)\s*\(")


class _Anything(Keyword):
    """A value that is taken whole, be it a list."""

    def describe(self) -> str:
        return "a number, a list, a function or a Python def"

    def read(self, value: Any, name: str) -> Any:
        return value


@command(
    "FORMULE",
    Syntax(
        others=_Anything(),
        NOM_PARA=Word(many=True, required=True),
        VALE=Word(required=True),
        VALE_C=Unsupported("formulas are real. Define the two parts apart."),
    ),
    rpc="CreateFormula",
)
def formula(call: Call) -> Any:
    """Defines a function by a Python expression. Other keywords, or else the file's variables,
    give its names their meaning.
    """
    from ..translate import translate_formula

    text, parameters = call["VALE"], call["NOM_PARA"]
    passed = {name: call[name] for name in call if name not in call.syntax.keywords}
    names = {**call.frame.f_globals, **call.frame.f_locals, **passed}
    # A variable such as `gamma = 1.4` does not hide the function of that name.
    for name in set(_CALLED.findall(text)) - set(passed):
        if not callable(names.get(name)):
            names.pop(name, None)
    made = translate_formula(call, text, parameters, names)
    request: dict[str, Any] = {"constants": {}, "lists": {}, "functions": {}}
    for name, value in made.bindings.items():
        if isinstance(value, Function):
            request["functions"][name] = value.ref
        elif isinstance(value, tuple):
            request["lists"][name] = {"values": value}
        else:
            request["constants"][name] = value
            if name in ("pi", "e", "tau") and name not in passed and value != getattr(math, name):
                message = f"{name} is the file's variable, {value}, and not math.{name}."
                call.warn(f"{message} Pass it as {name}={name} to say so.", "NAME_HIDDEN")
    return call.publish(
        "CreateFormula", expression=made.expression, parameters=parameters, **request
    )
