"""Translates a FORMULE that calls Python functions into one expression for the server."""

import ast
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ..call import Call
from ..concepts import Function
from .scope import MISSING, Scope, as_number, as_numbers, builtin_name
from .statements import Translator

Binding = float | tuple[float, ...] | Function


@dataclass(frozen=True)
class Formula:
    """An expression in the server's language, and what its names stand for."""

    expression: str
    bindings: dict[str, Binding]


def translate_formula(
    call: Call, text: str, parameters: Sequence[str], names: Mapping[str, Any]
) -> Formula:
    """Resolves the names of `text`. Bad syntax and unknown names are left for the server."""
    try:
        tree = ast.parse(text.replace("\r", "").replace("\n", "").strip(), mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return Formula(text, {})
    used = {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)} - set(parameters)
    values = {name: names[name] for name in sorted(used) if name in names}
    bindings = {
        name: _binding(value)
        for name, value in values.items()
        if builtin_name(value) != name and value is not getattr(math, name, MISSING)
    }
    if all(binding is not MISSING for binding in bindings.values()):
        return Formula(text, bindings)
    translator = Translator(call.session.sources)
    scope = Scope(values, {name: name for name in parameters})
    expression = translator.finish(tree, scope)
    call.session.watches.update(translator.watched.values())
    return Formula(expression, dict(translator.bindings))


def _binding(value: Any) -> Any:
    if isinstance(value, Function):
        return value
    number = as_number(value)
    numbers = as_numbers(value) if number is None else (number,)
    if not numbers or not all(map(math.isfinite, numbers)):
        return MISSING
    return numbers if number is None else number
