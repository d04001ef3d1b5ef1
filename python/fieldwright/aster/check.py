"""`--check`: lists what a command file uses that fieldwright does not offer, without running it."""

import ast
import builtins
import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from .absent import absent_commands, advice
from .errors import AsterError, nearest
from .keywords import Unsupported, Word
from .registry import Command, discover
from .report import is_command_like, unknown_name
from .source import read_text, repair
from .study import Study
from .syntax import Factor, Syntax

Finding = tuple[int, str]


def check_study(study: Study) -> int:
    """Prints the findings, and returns the exit status."""
    count = 0
    waiting, seen = list(study.command_files), set()
    while waiting:
        path = waiting.pop(0)
        if path in seen:
            continue
        seen.add(path)
        try:
            tree = ast.parse(repair(read_text(path, study.encoding), path)[0])
            findings = sorted(set(_check_file(tree)))
            waiting += _included(tree, study)
        except SyntaxError as error:
            findings = [(error.lineno or 0, f"{type(error).__name__}: {error.msg}")]
        for line, message in findings:
            print(f"{path}:{line}: {message}")
        count += len(findings)
    print(f"{count} finding{'s' * (count != 1)}. What the file computes as it runs is not checked.")
    return 1 if count else 0


def _calls(tree: ast.AST) -> Iterator[tuple[str, ast.Call]]:
    for node in ast.walk(tree):
        if isinstance(node, ast.Call):
            yield getattr(node.func, "id", None) or getattr(node.func, "attr", ""), node


def _included(tree: ast.AST, study: Study) -> Iterator[Path]:
    for name, call in _calls(tree):
        for keyword in call.keywords if name == "INCLUDE" else ():
            value = getattr(keyword.value, "value", None)
            if keyword.arg == "UNITE" and value in study.inputs:
                yield study.inputs[value]
            elif keyword.arg == "DONNEE" and isinstance(value, str) and Path(value).is_file():
                yield Path(value)


def _check_file(tree: ast.AST) -> Iterator[Finding]:
    commands, absent = discover(), set(absent_commands())
    own = {*vars(builtins), *vars(math), "_F", "CO"}
    for node in ast.walk(tree):
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            own.add(node.id)
        elif isinstance(node, (ast.FunctionDef, ast.ClassDef)):
            own.add(node.name)
        elif isinstance(node, ast.arg):
            own.add(node.arg)
        elif isinstance(node, ast.ImportFrom) and not (node.module or "").startswith("code_aster"):
            own.update(alias.asname or alias.name for alias in node.names)
    for name, call in _calls(tree):
        if name in commands:
            yield from (
                (line, f"{name}: {text}") for line, text in _check_call(commands[name], call)
            )
        elif name in absent and name not in own:
            yield call.lineno, advice(name)
        elif isinstance(call.func, ast.Name) and name not in own:
            if is_command_like(name) or name.upper() in commands:
                yield call.lineno, unknown_name(name, commands)


def _check_call(command: Command, call: ast.Call) -> Iterator[Finding]:
    written = {word.arg: word.value for word in call.keywords if word.arg}
    values: dict[str, Any] = {name: getattr(node, "value", node) for name, node in written.items()}
    selectors = {name for form in command.forms for name in form.when.conditions}
    computed = len(written) < len(call.keywords) or any(
        not isinstance(written[name], ast.Constant)
        for name in selectors & written.keys()
        if any(isinstance(form.syntax.keywords.get(name), Word) for form in command.forms)
    )
    try:
        forms = command.forms if computed else [command.choose(values)]
    except AsterError as error:
        yield call.lineno, error.message
    else:
        yield from _check_keywords([form.syntax for form in forms], call)


def _check_keywords(syntaxes: list[Syntax], call: ast.Call) -> Iterator[Finding]:
    """A keyword passes if any of the syntaxes, under any condition, would take it."""
    declared = [(name, kind) for syntax in syntaxes for name, kind, _ in syntax.walk()]
    is_open = any(part.others for syntax in syntaxes for part in _with_blocks(syntax))
    for word in call.keywords:
        if word.arg is None:
            continue
        spellings = {word.arg, word.arg.upper()}
        kinds = [kind for name, kind in declared if spellings & {name, *kind.aliases}]
        if not kinds and not is_open:
            yield word.lineno, f"unknown keyword {word.arg}.{nearest(word.arg, dict(declared))}"
        factors = [kind.syntax for kind in kinds if isinstance(kind, Factor)]
        if factors:
            for row in getattr(word.value, "elts", [word.value]):
                if isinstance(row, ast.Call) and getattr(row.func, "id", "") in ("_F", "dict"):
                    yield from _check_keywords(factors, row)
            continue
        value = word.value.value if isinstance(word.value, ast.Constant) else None
        errors = []
        for kind in kinds:
            try:
                if value is not None or isinstance(kind, Unsupported):
                    kind.read(value, word.arg)
            except AsterError as error:
                errors.append(error.message)
        if errors and len(errors) == len(kinds):
            yield word.lineno, errors[0]


def _with_blocks(syntax: Syntax) -> Iterator[Syntax]:
    yield syntax
    for block in syntax.blocks:
        yield from _with_blocks(block.body)
