"""Formulas against CPython: the same values, and refusals in the same places."""

import ast
import itertools
import math
import random

import numpy
import pytest

import fieldwright

POINTS = [(0.0, 0.0), (1.0, -1.0), (-2.5, 0.75), (0.1, 3.0), (7.0, 2.0), (-0.3, -1e-3)]
ARGUMENTS = [0.0, 0.5, -0.5, 1.0, -1.0, 2.0, -3.0, 2.675, 1e-9, 25.5, -720.0, 800.0, 1e22, 1e300]
OPERATORS = "+ - * / // % + - * / < <= > >= == != and or".split()


class RealPowers(ast.NodeTransformer):
    """Makes `**` raise where it would give a complex number."""

    def visit_BinOp(self, node):
        self.generic_visit(node)
        if not isinstance(node.op, ast.Pow):
            return node
        return ast.Call(ast.Name("pow", ast.Load()), [node.left, node.right], [])


def in_python(text, points):
    """The value at each point, or None where there is no finite one."""
    tree = ast.fix_missing_locations(RealPowers().visit(ast.parse(text, mode="eval")))
    code, values = compile(tree, "formula", "eval"), []
    for x, y in points:
        try:
            with numpy.errstate(all="ignore"):
                value = float(eval(code, {**vars(math), "numpy": numpy, "X": x, "Y": y}))
        except (ArithmeticError, ValueError, IndexError, NameError):
            value = math.nan
        values.append(value if math.isfinite(value) else None)
    return values


def check(client, text, points=POINTS, tolerance=0.0):
    formula = client.create_formula(text, parameters=["X", "Y"])
    expected = list(zip(points, in_python(text, points), strict=True))
    valid = [(*point, value) for point, value in expected if value is not None]
    if valid:
        x, y, values = zip(*valid, strict=True)
        found = client.call_function(formula, arguments={"X": x, "Y": y}).values
        assert list(found) == pytest.approx(values, rel=tolerance, abs=0), text
    for x, y in (point for point, value in expected if value is None):
        with pytest.raises(fieldwright.Error) as refusal:
            pytest.fail(f"{text} at {x}, {y}: {client.call_function(formula, arguments=at(x, y))}")
        assert refusal.value.reason == "EVALUATION_FAILED"


def at(x, y):
    return {"X": x, "Y": y}


def generate(rng, depth, names):
    """An expression with few brackets, of operations that round exactly as Python's do."""
    if depth == 0:
        return rng.choice([*names, *names, "0.", "1.", "2.", ".1", "2.5", "1e1", "pi", "True"])

    def inner(extra=()):
        return generate(rng, rng.randrange(depth), [*names, *extra])

    name = f"v{depth}"
    forms = [
        lambda: f"{inner()} {rng.choice(OPERATORS)} {inner()}",
        lambda: f"{inner()} {rng.choice(OPERATORS)} {inner()} {rng.choice(OPERATORS)} {inner()}",
        lambda: f"({inner()}) {rng.choice(OPERATORS)} ({inner()})",
        lambda: f"{rng.choice(['-', '+', 'not '])}{inner()}",
        lambda: f"{inner()} if ({inner()}) else {inner()}",
        lambda: f"{rng.choice(['abs', 'sqrt', 'floor', 'ceil', 'int', 'round'])}({inner()})",
        lambda: f"{rng.choice(['min', 'max', 'fmod'])}({inner()}, {inner()})",
        lambda: f"round({inner()}, {rng.randrange(-1, 4)})",
        lambda: f"[{inner()}, {inner()}, {inner()}][int({inner()})]",
        lambda: f"({name} := {inner()}, {inner([name])}, {inner([name])})[-1]",
        lambda: f"((X := {inner()}) if ({inner()}) else (Y := {inner()}), {inner()})[1]",
        lambda: f"(({inner()}) {rng.choice(['and', 'or', '< 1 <'])} (X := {inner()}), X)[1]",
    ]
    return rng.choice(forms)()


@pytest.mark.parametrize("seed", range(4))
def test_generated_expressions_give_python_s_bits_and_errors(client, seed):
    rng = random.Random(seed)
    for _ in range(300):
        text = generate(rng, 4, ["X", "Y"])
        try:
            ast.parse(text)
        except SyntaxError:
            with pytest.raises(fieldwright.InvalidArgumentError):
                client.create_formula(text, parameters=["X", "Y"])
        else:
            check(client, text)


def test_functions_of_one_argument(client):
    names = """sqrt exp expm1 log log2 log10 log1p sin cos tan asin acos atan sinh cosh tanh asinh
        acosh atanh erf erfc gamma lgamma fabs floor ceil trunc degrees radians ulp isnan isinf
        isfinite bool numpy.sign numpy.square numpy.rint numpy.cbrt numpy.exp2 numpy.arctan"""
    powers = [f"X ** {n}" for n in (*range(-3, 10), 0.5, 1.5)]
    for text in [f"{name}(X)" for name in names.split()] + powers:
        check(client, text, [(x, 0.0) for x in ARGUMENTS], 1e-14)


def test_functions_of_two_arguments(client):
    names = """pow atan2 hypot copysign fmod remainder log nextafter isclose numpy.remainder
        numpy.heaviside numpy.minimum numpy.isclose"""
    for name in names.split():
        check(client, f"{name}(X, Y)", list(itertools.product(ARGUMENTS, repeat=2)), 1e-14)


@pytest.mark.parametrize(
    "text",
    [
        "-X**2 + 2**-Y**2 + 2**3**Y",
        "min(1, 1 / X) + (sqrt(Y) > 0) + 0 * log(X)",
        "exp(-1 / X) + 1 / (1 / Y)",
        "(1 / X) ** 0 + 1 ** (1 / Y)",
        "atan(X * 1e308 * 1e308) + min(Y, inf) + 1 / (1e308 * 10)",
        "min(1, exp(200 * X))",
        "(X > 0) & (Y > 0) | (X < -1) ^ (Y < 0)",
        "sum(Y * X**i for i in range(3))",
        "max([abs(v) for v in (X, Y, -1.5)]) + len([1 / X]) + prod((X, 3)) + sum([X], Y)",
        "fsum([1e20, X, -1e20]) + dist((X, 1), (2, Y)) + hypot(X, Y, 2) + any([X, Y]) + all([X])",
        "divmod(X, Y)[0] + modf(X)[0] + ldexp(X, 3) + round(1250 * X, -2)",
        "comb(9, int(X)) + perm(8, int(X)) + factorial(int(X)) + gcd(12, int(X)) + isqrt(int(X))",
        "((a := 2) if X > 0 else 0, a)[1]",
        "(p := (X, Y) if X > Y else (Y, X), p[0] - 2 * p[1])[1]",
        "[[1, 2], [3, X]][X > 0][Y > 0]",
        "numpy.clip(X, -1, 1) + numpy.where(X > 0, Y, 2) + numpy.round(2.675 * X, 2)",
        "1 if X else 1_0.5e-1_0  # a comment",
    ],
)
def test_corners_of_the_language(client, text):
    check(client, text, tolerance=1e-14)


def test_long_flat_formulas_are_not_deep(client):
    pieces = " else ".join(f"{i} if X < {i}" for i in range(5000)) + " else -1"
    formula = client.create_formula(f"({pieces})" + " + X" * 50_000, parameters="X")
    assert client.call_function(formula, arguments={"X": 4320.5}).values == [4321 + 216_025_000]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("X +* 2", "at character 4 .* expected a value"),
        ("2X", "write 2\\*X"),
        ("(X", 'expected "\\)"'),
        ("sine(X)", 'Did you mean "sin"'),
        ("1 if True else nowhere", 'unknown name "nowhere"'),
        ("sin", "call it"),
        ("sin(X, 2)", "does not take"),
        ("X(2)", "not a function"),
        ("X, 2", "expected an operator"),
        ("[X] * 2", "found a list"),
        ("2j * X", "complex"),
        ("__import__('os')", "no meaning"),
        ("os.getpid()", "only math and numpy"),
        ("numpy.max(X, 0)", "does not take"),
        ("X # first\n + 1", "comment"),
        ("(" * 300 + "X" + ")" * 300, "max-formula-depth"),
        ("X" + " " * 2**20, "max-formula-length"),
        ("sum(X for i in range(10**15))", "operations"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_formula_is_refused_when_it_is_defined(client, text, message):
    with pytest.raises(fieldwright.Error, match=message):
        client.create_formula(text, parameters="X")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("2 + 1 / (X - 3)", "at X = 3.0: division by zero"),
        ("sqrt(-X) if X > 2 else 1 / (X - 3)", r"sqrt\(-3.0\) is outside the function's domain"),
        ("(2.5 - X) ** 0.3", "complex"),
        ("exp(300 * X)", r"overflow in exp\(900.0\)"),
        ("1e308 * X - 1e308 * X", "overflow"),
        ("X if X < 2 else Y", "the variable Y is missing"),
        ("[1, 2][int(X)]", "no item"),
    ],
)
def test_a_failure_names_its_cause(client, text, message):
    formula = client.create_formula(text, parameters=["X", "Y"])
    with pytest.raises(fieldwright.Error, match=message):
        client.call_function(formula, arguments={"X": [1, 3]})
