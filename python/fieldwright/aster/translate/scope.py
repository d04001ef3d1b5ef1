"""What the names in a Python function stand for while it is translated."""

import ast
import builtins
import functools
import linecache
import math
import numbers
import sys
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from types import CellType, CodeType, FunctionType
from typing import Any

MISSING: Any = object()

_BUILTINS = "abs all any bool divmod float int len max min pow range round sum".split()
_NUMPY = """
    abs absolute arccos arccosh arcsin arcsinh arctan arctan2 arctanh around array asarray cbrt ceil
    clip copysign cos cosh deg2rad degrees exp exp2 expm1 fabs float64 floor fmax fmin fmod
    heaviside hypot isclose isfinite isinf isnan log log10 log1p log2 max maximum min minimum mod
    negative power prod rad2deg radians remainder rint round sign sin sinh sqrt square sum tan tanh
    trunc where
""".split()


@dataclass(frozen=True)
class Known:
    """A value that depends on no parameter: a number, a text, a module, a function..."""

    value: Any


class Cells(Mapping[str, Any]):
    """The present values of the variables that a closure shares with its enclosing function."""

    def __init__(self, cells: Iterable[tuple[str, CellType]]) -> None:
        self._cells = dict(cells)

    def __getitem__(self, name: str) -> Any:
        try:
            return self._cells[name].cell_contents
        except ValueError:
            raise KeyError(name) from None

    def __iter__(self) -> Iterator[str]:
        return (name for name in self._cells if name in self)

    def __len__(self) -> int:
        return sum(1 for _ in self)


@dataclass
class Scope:
    """The names of one inlined call, or of the formula itself.

    Each local has a `variable` in the translated expression. It is also `known` for as long as
    it holds the same parameter-free value on every path.
    """

    outer: Mapping[str, Any]
    variables: dict[str, str] = field(default_factory=dict)
    known: dict[str, Known] = field(default_factory=dict)
    parent: "Scope | None" = None
    cells: Mapping[str, Any] = field(default_factory=dict)
    globals: set[str] = field(default_factory=set)
    file: str = ""
    function: str = ""


@dataclass(frozen=True)
class Inner:
    """A `def` or a lambda written inside the function that is being translated."""

    node: ast.FunctionDef | ast.Lambda
    scope: Scope
    defaults: Mapping[str, Known]


def as_number(value: Any) -> float | None:
    """The real that a Python or numpy scalar is."""
    is_number = isinstance(value, numbers.Real) or type(value).__name__ in ("bool", "bool_")
    return float(value) if is_number else None


def as_numbers(value: Any) -> tuple[float, ...] | None:
    """The reals of a flat list or array."""
    if not isinstance(value, (list, tuple, range)) and getattr(value, "ndim", 0) != 1:
        return None
    items = [number for number in map(as_number, value) if number is not None]
    return tuple(items) if len(items) == len(value) else None


def builtin_name(value: Any) -> str | None:
    """The server's name for one of Python's, `math`'s or numpy's own functions."""
    if not callable(value):
        return None
    name = getattr(value, "__name__", "")
    if name in _BUILTINS and value is getattr(builtins, name):
        return name
    if getattr(math, name, None) is value:
        return f"math.{name}"
    numpy = sys.modules.get("numpy")
    found = (name for name in _NUMPY if getattr(numpy, name, None) is value)
    return next((f"numpy.{name}" for name in found), None)


@functools.lru_cache(maxsize=16)
def _functions_by_line(text: str) -> dict[int, list[ast.FunctionDef | ast.Lambda]]:
    """A file's functions, outer ones first, by the line that their code objects give."""
    found: dict[int, list[ast.FunctionDef | ast.Lambda]] = {}
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, (ast.FunctionDef, ast.Lambda)):
            line = min(part.lineno for part in (node, *getattr(node, "decorator_list", ())))
            found.setdefault(line, []).append(node)
    return found


def definition(
    function: FunctionType, sources: Mapping[str, str]
) -> ast.FunctionDef | ast.Lambda | None:
    """The syntax tree of a function, if its source can be found without doubt."""
    code = function.__code__
    text = sources.get(code.co_filename) or "".join(linecache.getlines(code.co_filename))
    found = [
        node
        for node in _functions_by_line(text).get(code.co_firstlineno, ())
        if getattr(node, "name", "<lambda>") == code.co_name
        and parameter_names(node) == list(code.co_varnames[: len(parameter_names(node))])
    ]
    if len(found) > 1 and hasattr(code, "co_positions"):
        found = [node for node in found if _encloses(node, code)][-1:]
    elif len(found) > 1:
        found = [node for node in found if _compiles_to(node, code)]
    return found[0] if len(found) == 1 else None


def parameter_names(node: ast.FunctionDef | ast.Lambda) -> list[str]:
    """Those that take a position, then those that only take a keyword."""
    return [one.arg for one in (*node.args.posonlyargs, *node.args.args, *node.args.kwonlyargs)]


def _encloses(node: Any, code: CodeType) -> bool:
    """Whether the body of a lambda holds the places of the code's instructions."""
    body: Any = node.body
    start, end = (body.lineno, body.col_offset), (body.end_lineno, body.end_col_offset)
    positions: Any = getattr(code, "co_positions")()  # noqa: B009
    spans = [((line, left), (last, right)) for line, last, left, right in positions if right]
    whole = ((node.lineno, node.col_offset), (node.end_lineno, node.end_col_offset))
    return bool(spans) and all(
        start <= first and last <= end for first, last in spans if (first, last) != whole
    )


def _compiles_to(node: ast.AST, code: CodeType) -> bool:
    """Tells lambdas apart on Python 3.10, whose instructions have no columns."""
    enclosing = eval(f"lambda {', '.join(code.co_freevars)}: {ast.unparse(node)}").__code__
    rebuilt = next(item for item in enclosing.co_consts if isinstance(item, CodeType))
    parts = ("co_code", "co_names", "co_freevars")
    numbers = [[n for n in one.co_consts if as_number(n) is not None] for one in (rebuilt, code)]
    return numbers[0] == numbers[1] and all(getattr(rebuilt, p) == getattr(code, p) for p in parts)
