"""Translates Python expressions. What depends on no parameter is looked up, never computed."""

import ast
import builtins
import math
import operator
from collections.abc import Mapping
from types import FunctionType
from typing import Any, NoReturn

from ..concepts import Function
from ..errors import AsterError
from ..watch import Watch
from .scope import MISSING, Inner, Known, Scope, as_number, as_numbers, builtin_name

Term = ast.expr | Known

_ARITHMETIC = (ast.Add, ast.Sub, ast.Mult, ast.Div, ast.FloorDiv, ast.Mod, ast.Pow)
_TESTS: dict[type, Any] = {
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.Is: operator.is_,
    ast.IsNot: operator.is_not,
    ast.In: lambda item, items: item in items,
    ast.NotIn: lambda item, items: item not in items,
}
# Unrolled loops and inlined calls may add this many nodes, which is far above real use.
_MOST_NODES = 200_000


def named(name: str) -> ast.expr:
    """A name of the translated expression."""
    return ast.Name(name, ast.Load())


def sequence(items: list[ast.expr], last: ast.expr) -> ast.expr:
    """`(items..., last)[-1]`, which runs the items in order."""
    if not items:
        return last
    return ast.Subscript(ast.Tuple([*items, last], ast.Load()), ast.Constant(-1), ast.Load())


class Expressions:
    """The half of the translator that knows expressions."""

    def __init__(self) -> None:
        self.bindings: dict[str, Any] = {}
        self.watched: dict[tuple[int, str], Watch] = {}
        """The file's variables that the functions read."""
        self.assigned_globals: dict[tuple[int, str], str] = {}
        self._count = 0
        self._nodes = 0

    def inline(self, callee: Any, node: ast.Call, scope: Scope) -> ast.expr:
        """Translates a call of a Python function."""
        raise NotImplementedError

    def refuse(self, node: ast.AST, scope: Scope, why: str = "") -> NoReturn:
        """Stops at what cannot be translated."""
        line = getattr(node, "lineno", 0)
        where = f"{scope.function} ({scope.file}:{line})" if scope.file else "the formula"
        shown = ast.unparse(node).split("\n")[0]
        raise AsterError(
            f"{where} cannot be translated for the server: `{shown:.80}` "
            f"{why or 'is not among what a formula may hold'}. Compute the values in numpy, and "
            "upload them with the Python client's from_numpy."
        )

    def fresh(self, name: str) -> str:
        """A variable that nothing else in the translated expression has."""
        self._count += 1
        return f"{name if name.isascii() else 'v'}__{self._count}"

    def value(self, node: ast.expr, scope: Scope) -> ast.expr:
        """Translates an expression that must be a number or a list."""
        return self.written(self.term(node, scope), node, scope)

    def written(self, term: Term, node: ast.AST, scope: Scope) -> ast.expr:
        """Writes out a known value."""
        if not isinstance(term, Known):
            return term
        number, items = as_number(term.value), as_numbers(term.value)
        if number is not None:
            size = abs(number)
            literal = ast.Constant(size) if math.isfinite(size) else named(repr(size))
            return ast.UnaryOp(ast.USub(), literal) if math.copysign(1, number) < 0 else literal
        if items and all(map(math.isfinite, items)):
            return named(self._bind("list", items))
        if isinstance(term.value, (list, tuple)) or getattr(term.value, "shape", None):
            parts = [self.written(Known(item), node, scope) for item in term.value]
            return ast.List(parts, ast.Load())
        self.refuse(node, scope, f"is not a real number, but of type {type(term.value).__name__}")

    def term(self, node: ast.expr, scope: Scope) -> Term:
        """Translates an expression, or finds its value if that depends on no parameter."""
        self._nodes += 1
        if self._nodes > _MOST_NODES:
            self.refuse(node, scope, "makes the formula too long")
        match node:
            case ast.Constant(value):
                return Known(value)
            case ast.Name():
                return self._look_up(node, scope)
            case ast.Attribute(owner, name):
                found = self.term(owner, scope)
                if isinstance(found, Known) and hasattr(found.value, name):
                    attributes = getattr(found.value, "__dict__", {})
                    if as_number(attributes.get(name)) is not None:
                        return self._read(attributes, name, scope)
                    return Known(getattr(found.value, name))
            case ast.Subscript():
                return self._item(node, scope)
            case ast.Tuple(items) | ast.List(items):
                terms = [self.term(item, scope) for item in items]
                if all(isinstance(term, Known) for term in terms):
                    return Known(tuple(term.value for term in terms if isinstance(term, Known)))
                return ast.List([self.written(term, node, scope) for term in terms], ast.Load())
            case ast.UnaryOp(ast.USub(), ast.Constant(int() as whole)):
                return Known(-whole)
            case ast.UnaryOp(ast.Not(), operand):
                found = self.term(operand, scope)
                if isinstance(found, Known):
                    return Known(not found.value)
                return ast.UnaryOp(ast.Not(), found)
            case ast.UnaryOp(ast.USub() | ast.UAdd() as sign, operand):
                return ast.UnaryOp(sign, self.value(operand, scope))
            case ast.BinOp(left, sign, right) if isinstance(sign, _ARITHMETIC):
                return self._arithmetic(self.term(left, scope), sign, right, node, scope)
            case ast.BoolOp(word, operands):
                return ast.BoolOp(word, [self.value(operand, scope) for operand in operands])
            case ast.Compare():
                return self._compare(node, scope)
            case ast.IfExp(test, body, otherwise):
                found = self.term(test, scope)
                if isinstance(found, Known):
                    return self.term(body if found.value else otherwise, scope)
                return ast.IfExp(found, self.value(body, scope), self.value(otherwise, scope))
            case ast.ListComp(item, [loop]) | ast.GeneratorExp(item, [loop]) if not loop.ifs:
                return self._comprehension(item, loop, scope)
            case ast.Lambda():
                return self.inner(node, scope)
            case ast.Call():
                return self._call(node, scope)
        self.refuse(node, scope)

    def inner(self, node: ast.FunctionDef | ast.Lambda, scope: Scope) -> Known:
        """A function that is defined inside the one being translated."""
        arguments, defaults = node.args, {}
        positional = [*arguments.posonlyargs, *arguments.args]
        pairs = zip(positional[::-1], arguments.defaults[::-1], strict=False)
        for one, default in (
            *pairs,
            *zip(arguments.kwonlyargs, arguments.kw_defaults, strict=True),
        ):
            if default is not None:
                found = self.term(default, scope)
                if not isinstance(found, Known):
                    self.refuse(default, scope, "is a default that depends on a parameter")
                defaults[one.arg] = found
        return Known(Inner(node, scope, defaults))

    def _look_up(self, node: ast.Name, scope: Scope) -> Term:
        name, level = node.id, scope
        while True:
            if name in level.known:
                if level.known[name].value is MISSING:
                    self.refuse(node, scope, "is no number, and depends on the branch taken")
                return level.known[name]
            if name in level.variables:
                return named(level.variables[name])
            if name in level.globals or level.parent is None:
                break
            level = level.parent
        if name in level.cells:
            return self._read(level.cells, name, level)
        if (id(level.outer), name) in self.assigned_globals:
            return named(self.assigned_globals[id(level.outer), name])
        if name in level.outer:
            return self._read(level.outer, name, level)
        for module in (builtins, *([] if level.file else [math])):
            if hasattr(module, name):
                return Known(getattr(module, name))
        self.refuse(node, scope, "is not defined when FORMULE is called")

    def _read(self, variables: Mapping[str, Any], name: str, scope: Scope) -> Known:
        if scope.file and (id(variables), name) not in self.watched:
            self.watched[id(variables), name] = Watch(variables, name, scope.function)
        return Known(variables[name])

    def _arithmetic(
        self, left: Term, sign: ast.operator, right_node: ast.expr, node: ast.AST, scope: Scope
    ) -> Term:
        """Sums of whole numbers stay known, since they serve as indices and bounds."""
        right = self.term(right_node, scope)
        if isinstance(left, Known) and isinstance(right, Known):
            if type(left.value) is type(right.value) is int and isinstance(
                sign, (ast.Add, ast.Sub)
            ):
                step = right.value if isinstance(sign, ast.Add) else -right.value
                return Known(left.value + step)
        return ast.BinOp(self.written(left, node, scope), sign, self.written(right, node, scope))

    def _item(self, node: ast.Subscript, scope: Scope) -> Term:
        items, index = self.term(node.value, scope), self.term(node.slice, scope)
        if isinstance(items, Known) and isinstance(index, Known):
            try:
                return Known(items.value[index.value])
            except (LookupError, TypeError):
                return ast.Call(named("fail"), [], [])
        whole = self.written(items, node.value, scope)
        for part in node.slice.elts if isinstance(node.slice, ast.Tuple) else [None]:
            position = self.value(part, scope) if part else self.written(index, node.slice, scope)
            whole = ast.Subscript(whole, position, ast.Load())
        return whole

    def _compare(self, node: ast.Compare, scope: Scope) -> Term:
        terms = [self.term(part, scope) for part in (node.left, *node.comparators)]
        left, right, test = terms[0], terms[1], node.ops[0]
        if len(terms) == 2 and isinstance(right, Known):
            if isinstance(left, Known):
                try:
                    return Known(bool(_TESTS[type(test)](left.value, right.value)))
                except (TypeError, ValueError):
                    self.refuse(node, scope, "compares what cannot be compared")
            if right.value is None and isinstance(left, ast.Name):
                return Known(isinstance(test, (ast.IsNot, ast.NotEq)))
        if any(isinstance(test, (ast.Is, ast.IsNot, ast.In, ast.NotIn)) for test in node.ops):
            self.refuse(node, scope)
        first, *others = (self.written(term, node, scope) for term in terms)
        return ast.Compare(first, node.ops, others)

    def _comprehension(self, item: ast.expr, loop: ast.comprehension, scope: Scope) -> ast.expr:
        if not isinstance(loop.target, ast.Name):
            self.refuse(loop.target, scope, "must be one name")
        name, source = loop.target.id, self.term(loop.iter, scope)
        level = Scope(scope.outer, parent=scope, file=scope.file, function=scope.function)
        if isinstance(source, Known) and hasattr(source.value, "__iter__"):
            items = []
            for value in source.value:
                level.known[name] = Known(value)
                items.append(self.value(item, level))
            return ast.List(items, ast.Load())
        level.variables[name] = variable = self.fresh(name)
        each = ast.comprehension(named(variable), self.written(source, loop.iter, scope), [], 0)
        return ast.ListComp(self.value(item, level), [each])

    def _call(self, node: ast.Call, scope: Scope) -> Term:
        found = self.term(node.func, scope)
        callee = found.value if isinstance(found, Known) else None
        name = builtin_name(callee)
        if name is None and isinstance(callee, (FunctionType, Inner)):
            return self.inline(callee, node, scope)
        if isinstance(callee, Function):
            name = self._bind("function", callee)
        if name is None:
            self.refuse(node.func, scope, "is no def, formula, or scalar function of math or numpy")
        if node.keywords:
            self.refuse(node, scope, "must take its arguments by position")
        terms = [self.term(argument, scope) for argument in node.args]
        values = [term.value for term in terms if isinstance(term, Known)]
        if name in ("range", "len") and len(values) == len(terms):
            try:
                return Known(range(*values) if name == "range" else len(*values))
            except (TypeError, ValueError) as error:
                self.refuse(node, scope, f"fails: {error}")
        if name in ("numpy.array", "numpy.asarray") and len(terms) == 1:
            return terms[0]
        return ast.Call(named(name), [self.written(term, node, scope) for term in terms], [])

    def _bind(self, stem: str, value: Any) -> str:
        name = next((name for name, bound in self.bindings.items() if bound == value), None)
        name = name or self.fresh(stem)
        self.bindings[name] = value
        return name
