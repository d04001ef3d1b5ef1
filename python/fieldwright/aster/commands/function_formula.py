"""FORMULE: finds what each name of the expression stands for, and hands the text to the server."""

import math
import numbers
import re
from collections.abc import Iterable, Mapping
from types import ModuleType
from typing import Any

from ..api import (
    AsterError,
    Call,
    Function,
    Keyword,
    Real,
    RealList,
    Syntax,
    Unsupported,
    Word,
    command,
)
from ..shared import Message

# A name that is neither an attribute nor the exponent of a number, and the mark that follows it.
_NAME = re.compile(r"(?<![\w.])([^\W\d]\w*)(?=\s*(\(|\.|:=|))")
_LOOP_NAME = re.compile(r"\bfor\s+(\w+)")
_MODULES = ("math", "numpy")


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
    text, parameters = call["VALE"], call["NOM_PARA"]
    code = re.sub(r"[\r\n]", "", text.partition("#")[0])
    meanings = _meanings(call, code, {*parameters, *_LOOP_NAME.findall(code)})
    modules = {name: value for name, value in meanings.items() if isinstance(value, ModuleType)}
    for name, module in modules.items():
        if module.__name__ not in _MODULES:
            raise AsterError(f"a formula can use math and numpy, but not {module.__name__}.", name)
        text = re.sub(rf"(?<![\w.]){name}(?=\s*\.)", module.__name__, text)
        del meanings[name]
    functions = _functions(call, meanings)
    return call.publish(
        "CreateFormula", expression=text, parameters=parameters, **_bindings(meanings, functions)
    )


def _meanings(call: Call, code: str, own: set[str]) -> dict[str, Any]:
    """The values of the names in `code`, apart from its own and from those of `math`."""
    marks: dict[str, str] = {}
    for name, mark in _NAME.findall(code):
        marks.setdefault(name, mark)
    meanings, variables = {}, call.variables
    for name, mark in marks.items():
        if name in own or mark == ":=":
            continue
        standard = getattr(math, name, None)
        if name in call and name not in call.syntax.keywords:
            value = call[name]
        else:
            value = variables.get(name, standard)
            if mark == "(" and not callable(value):
                continue
            if (
                isinstance(standard, float)
                and isinstance(value, numbers.Real)
                and value != standard
            ):
                message = f"{name} is the file's variable, {value}, and not math.{name}."
                call.warn(f"{message} Pass it as {name}={name} to say so.", "NAME_HIDDEN")
        if value is not standard and value is not None:
            meanings[name] = value
    return meanings


def _functions(call: Call, meanings: Mapping[str, Any]) -> dict[str, Function]:
    """The functions among the meanings. A Python def becomes a formula of its own."""
    functions = {}
    for name, value in meanings.items():
        if isinstance(value, Function):
            functions[name] = value
        elif callable(value):
            from ..translate import translate

            made = translate(value)
            functions[name] = call.temporary(
                "CreateFormula",
                expression=made.expression,
                parameters=made.parameters,
                **_bindings(made.bindings, _functions(call, made.bindings)),
            )
    return functions


def _bindings(meanings: Mapping[str, Any], functions: Mapping[str, Function]) -> Message:
    constants: dict[str, float] = {}
    lists: dict[str, Message] = {}
    for name, value in meanings.items():
        if name in functions:
            continue
        if isinstance(value, RealList):
            lists[name] = {"list": value.ref}
            continue
        plain = value.tolist() if hasattr(type(value), "tolist") else value
        if isinstance(plain, Iterable) and not isinstance(plain, (str, bytes, Mapping)):
            lists[name] = {"values": [_number(item, name) for item in plain]}
        else:
            constants[name] = _number(plain, name)
    refs = {name: function.ref for name, function in functions.items()}
    return {"constants": constants, "lists": lists, "functions": refs}


def _number(value: Any, name: str) -> float:
    if not isinstance(value, numbers.Real):
        raise AsterError(
            f"{name} holds {value!r:.60}, but a formula can use only real numbers, flat lists of "
            "them, and functions.",
            name,
        )
    return Real().convert(float(value), name)
