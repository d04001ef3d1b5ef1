"""Inlines Python functions: assignments become `:=`, and `if` a conditional expression."""

import ast
import sys
from collections.abc import Mapping
from types import FunctionType
from typing import Any

from ..errors import AsterError
from .expressions import Expressions, Term, named, sequence
from .scope import (
    MISSING,
    Cells,
    Inner,
    Known,
    Scope,
    as_number,
    as_numbers,
    definition,
    parameter_names,
)

_FAIL = ast.Call(named("fail"), [], [])
_NOTHING = ast.Constant(0)
_LONGEST_LOOP = 10_000
# Each term of a long sum is one level of its tree, and costs a few of Python's frames.
_DEPTH = 8000


class _Turn(ast.stmt):
    """The start of one turn of an unrolled loop."""

    def __init__(self, target: ast.expr, item: Known) -> None:
        super().__init__()
        self.target, self.item = target, item


class Translator(Expressions):
    """Translates one formula."""

    def __init__(self, sources: Mapping[str, str]) -> None:
        super().__init__()
        self._sources = sources
        self._under_way: list[ast.AST] = []
        self._discarded: ast.AST | None = None

    def finish(self, tree: ast.expr, scope: Scope) -> str:
        """The text of the translated expression."""
        usual_depth = sys.getrecursionlimit()
        sys.setrecursionlimit(max(usual_depth, _DEPTH))
        try:
            return ast.unparse(ast.fix_missing_locations(self.value(tree, scope)))
        except RecursionError:
            raise AsterError("the formula and its functions are nested too deeply.") from None
        finally:
            sys.setrecursionlimit(usual_depth)

    def inline(self, callee: Any, node: ast.Call, scope: Scope) -> ast.expr:
        at_end = _NOTHING if node is self._discarded else _FAIL
        tree, inner, defaults = self._enter(callee, node, scope)
        if tree in self._under_way:
            self.refuse(node, scope, "is recursive")
        if tree.args.vararg or tree.args.kwarg:
            self.refuse(node, scope, "calls a function with * or ** parameters")
        names = parameter_names(tree)
        positional = names[: len(names) - len(tree.args.kwonlyargs)]
        given = [
            *zip(positional, node.args, strict=False),
            *((word.arg or "", word.value) for word in node.keywords),
        ]
        terms = {**defaults, **{name: self.term(value, scope) for name, value in given}}
        if terms.keys() != set(names) or len(dict(given)) != len(node.args) + len(node.keywords):
            self.refuse(node, scope, f"does not fit the parameters ({', '.join(names)})")

        body = tree.body if isinstance(tree.body, list) else [_returning(tree.body)]
        for part in (part for statement in body for part in ast.walk(statement)):
            if isinstance(part, ast.Global):
                inner.globals.update(part.names)
        for name in [*names, *_assigned(body)]:
            if name not in inner.globals:
                inner.variables[name] = self.fresh(name)
        items: list[ast.expr] = []
        for name, term in terms.items():
            self._assign(ast.Name(name), term, inner, items)
        self._under_way.append(tree)
        result = self._block(body, inner, at_end, items)
        self._under_way.pop()
        return result

    def _enter(
        self, callee: FunctionType | Inner, node: ast.Call, scope: Scope
    ) -> tuple[ast.FunctionDef | ast.Lambda, Scope, Mapping[str, Known]]:
        """A function's tree, a scope for one call of it, and its defaults."""
        if isinstance(callee, Inner):
            home = callee.scope
            inner = Scope(home.outer, parent=home, file=home.file, function=home.function)
            return callee.node, inner, callee.defaults
        tree, code = definition(callee, self._sources), callee.__code__
        if tree is None:
            self.refuse(node.func, scope, "has no source text that can be found without doubt")
        cells = Cells(zip(code.co_freevars, callee.__closure__ or (), strict=True))
        last_first = code.co_varnames[: code.co_argcount][::-1]
        defaults = dict(zip(last_first, (callee.__defaults__ or ())[::-1], strict=False))
        defaults.update(callee.__kwdefaults__ or {})
        inner = Scope(callee.__globals__, cells=cells, file=code.co_filename, function=code.co_name)
        return tree, inner, {name: Known(value) for name, value in defaults.items()}

    def _block(
        self, statements: list[ast.stmt], scope: Scope, at_end: ast.expr, items: list[ast.expr]
    ) -> ast.expr:
        """The value that these statements return, or `at_end` if they do not."""
        waiting = statements[::-1]
        while waiting:
            match statement := waiting.pop():
                case ast.Return(value):
                    is_wanted = value is not None and at_end is _FAIL
                    return sequence(
                        items, self.value(value, scope) if is_wanted and value else at_end
                    )
                case ast.Raise():
                    return sequence(items, _FAIL)
                case ast.If(test, body, otherwise):
                    condition = self.term(test, scope)
                    if isinstance(condition, Known):
                        waiting += (body if condition.value else otherwise)[::-1]
                    elif _may_return([statement]):
                        rest = waiting[::-1]
                        branches = self._branches(body + rest, otherwise + rest, scope, at_end)
                        return sequence(items, ast.IfExp(condition, *branches))
                    else:
                        branches = self._branches(body, otherwise, scope, _NOTHING)
                        items.append(ast.IfExp(condition, *branches))
                case ast.For(target, source, body, []):
                    for item in self._turns(source, scope)[::-1]:
                        waiting += [*body[::-1], _Turn(target, item)]
                case _:
                    self._simple(statement, scope, items)
        return sequence(items, at_end)

    def _branches(
        self, first: list[ast.stmt], second: list[ast.stmt], scope: Scope, at_end: ast.expr
    ) -> tuple[ast.expr, ast.expr]:
        """Translates both. Afterwards, only what they agree on is known."""
        before = dict(scope.known)
        taken = self._block(first, scope, at_end, [])
        after_first, scope.known = scope.known, before
        not_taken = self._block(second, scope, at_end, [])
        for name in {*after_first, *scope.known}:
            values = [known[name].value for known in (after_first, scope.known) if name in known]
            if len(values) < 2 or values[0] is not values[1]:
                scope.known.pop(name, None)
                if not all(map(_has_variable, values)):
                    scope.known[name] = Known(MISSING)
        return taken, not_taken

    def _turns(self, source: ast.expr, scope: Scope) -> list[Known]:
        items = self.term(source, scope)
        if not isinstance(items, Known) or not hasattr(items.value, "__len__"):
            self.refuse(source, scope, "must be a range or a list that depends on no parameter")
        if len(items.value) > _LONGEST_LOOP:
            self.refuse(source, scope, f"has more than {_LONGEST_LOOP} items")
        return [Known(item) for item in items.value]

    def _simple(self, statement: ast.stmt, scope: Scope, items: list[ast.expr]) -> None:
        match statement:
            case ast.Pass() | ast.Global() | ast.Expr(ast.Constant()):
                pass
            case _Turn():
                self._assign(statement.target, statement.item, scope, items)
            case ast.Assign([*others, last], value):
                self._assign(last, self.term(value, scope), scope, items)
                for target in others:
                    self._assign(target, self.term(last, scope), scope, items)
            case ast.AnnAssign(target, _, value) if value:
                self._assign(target, self.term(value, scope), scope, items)
            case ast.AugAssign(target, sign, value):
                total = ast.copy_location(ast.BinOp(target, sign, value), statement)
                self._assign(target, self.term(total, scope), scope, items)
            case ast.Assert(test):
                items.append(ast.IfExp(self.value(test, scope), _NOTHING, _FAIL))
            case ast.Expr(ast.Call() as call):
                self._discarded = call
                items.append(self.value(call, scope))
            case ast.FunctionDef(name, decorator_list=[]):
                scope.known[name] = self.inner(statement, scope)
            case ast.Import() | ast.ImportFrom(level=0) if _imports_mathematics(statement):
                imported: dict[str, Any] = {}
                exec(ast.unparse(statement), {}, imported)
                scope.known.update({name: Known(value) for name, value in imported.items()})
            case _:
                self.refuse(statement, scope)

    def _assign(self, target: ast.expr, term: Term, scope: Scope, items: list[ast.expr]) -> None:
        if isinstance(target, (ast.Tuple, ast.List)):
            self._unpack(target, term, scope, items)
            return
        if not isinstance(target, ast.Name):
            self.refuse(target, scope, "cannot be assigned: only plain names can")
        name = target.id
        if name in scope.globals:
            if (id(scope.outer), name) in self.watched:
                self.refuse(target, scope, "is a global that carries a value from call to call")
            variable = self.assigned_globals.setdefault((id(scope.outer), name), self.fresh(name))
        else:
            variable = scope.variables[name]
            scope.known.pop(name, None)
            if isinstance(term, Known):
                scope.known[name] = term
                if not _has_variable(term.value):
                    return
        items.append(ast.NamedExpr(ast.Name(variable), self.written(term, target, scope)))

    def _unpack(
        self, target: ast.Tuple | ast.List, term: Term, scope: Scope, items: list[ast.expr]
    ) -> None:
        parts: list[Term]
        if isinstance(term, Known):
            if not hasattr(term.value, "__len__") or len(term.value) != len(target.elts):
                self.refuse(target, scope, "does not fit the value")
            parts = [Known(item) for item in term.value]
        else:
            whole = self.fresh("items")
            length = ast.Call(named("len"), [named(whole)], [])
            fits = ast.Compare(length, [ast.Eq()], [ast.Constant(len(target.elts))])
            items += [ast.NamedExpr(ast.Name(whole), term), ast.IfExp(fits, _NOTHING, _FAIL)]
            positions = map(ast.Constant, range(len(target.elts)))
            parts = [ast.Subscript(named(whole), position, ast.Load()) for position in positions]
        for name, part in zip(target.elts, parts, strict=True):
            self._assign(name, part, scope, items)


def _returning(value: ast.expr) -> ast.stmt:
    return ast.copy_location(ast.Return(value), value)


def _has_variable(value: Any) -> bool:
    """Whether the server can hold this value in a variable."""
    return as_number(value) is not None or bool(as_numbers(value))


def _own_parts(statements: list[ast.stmt]) -> list[ast.AST]:
    """All the nodes of these statements, but for those that have a scope of their own."""
    scoped = (ast.FunctionDef, ast.Lambda, ast.ListComp, ast.GeneratorExp)
    found: list[ast.AST] = list(statements)
    for node in found:
        if not isinstance(node, scoped):
            found += ast.iter_child_nodes(node)
    return found


def _assigned(statements: list[ast.stmt]) -> list[str]:
    names = (node for node in _own_parts(statements) if isinstance(node, ast.Name))
    return [name.id for name in names if isinstance(name.ctx, ast.Store)]


def _may_return(statements: list[ast.stmt]) -> bool:
    return any(isinstance(node, ast.Return) for node in _own_parts(statements))


def _imports_mathematics(statement: ast.Import | ast.ImportFrom) -> bool:
    module = getattr(statement, "module", None)
    modules = {module} if module else {alias.name for alias in statement.names}
    return modules <= {"math", "numpy"}
