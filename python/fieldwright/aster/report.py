"""Turns whatever stopped a run into one message that points at the user's own line."""

import ast
import re
import traceback
from collections.abc import Iterable, Mapping
from pathlib import Path

from .absent import advice
from .errors import AsterError, nearest
from .session import ServerFailure

_PACKAGE = str(Path(__file__).parent.parent)
_LONGEST_CHAIN = 8


def is_command_like(name: str) -> bool:
    """Whether a name is written like one of code_aster's commands."""
    return re.fullmatch(r"[A-Z]{3,}(_[A-Z0-9]+)+", name) is not None


def unknown_name(name: str, known: Iterable[str]) -> str:
    """What to say of a name that is called or imported like a command, but is none."""
    return f"{name} is not a command that fieldwright offers.{nearest(name, known)}"


def describe(error: BaseException, sources: Mapping[str, str], names: Iterable[str]) -> str:
    """`file:line: error: ...`, that line's text, and the user's calls that led there."""
    stack = traceback.extract_tb(error.__traceback__)
    places = [
        (frame.filename, frame.lineno or 0)
        for frame in stack
        if frame.filename in sources
        or not (frame.filename.startswith((_PACKAGE, "<")) or "/lib/python" in frame.filename)
    ]
    if isinstance(error, SyntaxError) and error.filename and error.lineno:
        places.append((error.filename, error.lineno))
    message = _message(error, names)
    in_our_code = bool(stack) and stack[-1].filename.startswith(_PACKAGE)
    if in_our_code and not isinstance(error, (AsterError, ServerFailure, SyntaxError, OSError)):
        message += f" (in fieldwright, {Path(stack[-1].filename).name}:{stack[-1].lineno})"
    if not places:
        return f"fieldwright-aster: error: {message}"
    file, line = places.pop()
    text = sources.get(file, "")
    if isinstance(error, AsterError) and error.keyword:
        line = _keyword_line(text, line, error)
    shown = (text.split("\n")[line - 1 : line] or [getattr(error, "text", None) or ""])[0].strip()
    lines = [f"{file}:{line}: error: {message}", *([f"    {shown:.200}"] if shown else [])]
    lines += [f"  called from {file}:{line}" for file, line in places[::-1][:_LONGEST_CHAIN]]
    return "\n".join(lines)


def _message(error: BaseException, names: Iterable[str]) -> str:
    if isinstance(error, AsterError):
        return str(error)
    if isinstance(error, ServerFailure):
        return f"the server failed: {error}"
    if isinstance(error, TabError):
        return "the indentation mixes tabs and spaces, so its depth is ambiguous. Use one of them."
    if isinstance(error, SyntaxError):
        return f"{type(error).__name__}: {error.msg}"
    if isinstance(error, NameError) and error.name:
        hint = nearest(error.name, names)
        if is_command_like(error.name) and not hint:
            return f"{error.name} is not defined. If it is a command: {advice(error.name)}"
        return f"{error.name} is not defined.{hint}"
    if isinstance(error, ImportError) and (error.name or "").startswith("code_aster"):
        return f"{str(error).partition(' (')[0]}: fieldwright offers only part of code_aster."
    return f"{type(error).__name__}: {error}"


def _keyword_line(text: str, line: int, error: AsterError) -> int:
    """The line of the faulty keyword, if the call on `line` shows it; else `line`."""
    calls = [
        node
        for node in ast.walk(ast.parse(text))
        if isinstance(node, ast.Call) and node.lineno == line
    ]
    if not calls:
        return line
    scope: ast.AST = calls[0]
    inside = re.match(r"in (\w+)(?:, occurrence (\d+))?:", error.message)
    for factor in calls[0].keywords if inside else ():
        if inside and factor.arg == inside[1]:
            rows = getattr(factor.value, "elts", [factor.value])
            position = int(inside[2] or 1) - 1
            scope = rows[position] if position < len(rows) else factor
    found = (
        node.lineno
        for node in ast.walk(scope)
        if isinstance(node, ast.keyword) and node.arg == error.keyword
    )
    return next(found, getattr(scope, "lineno", line))
