"""Python functions in formulas give what Python gives, or are refused with their line."""

import random
import textwrap

import pytest

from studies import FIRST_LINE, PLATE

pytest_plugins = ["studies"]

SAMPLE = """
xyz = CREA_CHAMP(OPERATION="EXTR", TYPE_CHAM="NOEU_GEOM_R", NOM_CHAM="GEOMETRIE", MAILLAGE=mesh)
def functions(formula):
    row = _F(TOUT="OUI", NOM_CMP="X1", VALE_F=formula)
    return CREA_CHAMP(OPERATION="AFFE", TYPE_CHAM="NOEU_NEUT_F", MAILLAGE=mesh, AFFE=row)
def evaluate(field):
    return CREA_CHAMP(OPERATION="EVAL", TYPE_CHAM="NOEU_NEUT_R", CHAM_F=field,
        CHAM_PARA=xyz).getValues()
def compare(f):
    got = evaluate(functions(FORMULE(NOM_PARA=("X", "Y"), VALE="f(X, Y)", f=f)))
    places = zip(*(xyz.getValuesWithDescription(name)[0] for name in "XY"))
    for value, (x, y) in zip(got, places, strict=True):
        assert isclose(value, f(x, y), rel_tol=1e-12, abs_tol=1e-12), (f, x, y, value, f(x, y))
"""

FUNCTIONS = {
    "early returns": """
        def f(x, y):
            if x < 2:
                if y > 1:
                    return 1
                x = -x
            elif x > 3.5:
                return sqrt(x - 3.5)
            y += x
            return x * y
    """,
    "swap and chained assignment": """
        def f(x, y):
            x, y = y, x + 1
            a = b = x * y
            (c, d), g = (a, 2), -b
            return c - d * g + x
    """,
    "a constant that a branch changes": """
        def f(x, y):
            k = 2
            if x > 2.5:
                k = 3
            return [1.0, 10.0, 100.0, 1000.0][k] + k
    """,
    "a local hides the file's and math's names": """
        e, gamma = 5.0, 6.0
        def f(x, y):
            gamma = x + e
            sin = 2
            return gamma * sin - (-2) ** 2
    """,
    "closures, and two lambdas on one line": """
        def scaled(k): return lambda x: k * x
        double, triple = scaled(2), scaled(3)
        g, h = (lambda x: x + 1), (lambda x: x * x)
        def f(x, y): return double(g(x)) - triple(h(y))
    """,
    "inner functions and functions as arguments": """
        def twice(g, x, *, shift=0.5): return g(g(x)) + shift
        def f(x, y):
            def near(t, k=2): return k * t + y
            y = y + 1
            return twice(near, x) + twice(lambda t: t * x, y, shift=x) + twice(cos, x)
    """,
    "globals set by a procedure": """
        def prepare(x):
            global scale
            scale = 2 * x
        def f(x, y):
            prepare(x)
            return scale + y
    """,
    "loops and tables": """
        import numpy
        TABLE = numpy.array([[0.0, 1.0], [2.5, 4.0], [9.0, -1.0]])
        def f(x, y):
            for i in range(1, len(TABLE)):
                if x <= TABLE[i, 0]:
                    (x0, v0), (x1, v1) = TABLE[i - 1], TABLE[i]
                    return v0 + (v1 - v0) * (x - x0) / (x1 - x0) + sum(c * y for c in TABLE[i])
            raise ValueError(x)
    """,
    "numpy's scalars": """
        import numpy as np
        class Steel: modulus = np.float32(0.5)
        def f(x, y, limit=None):
            from math import hypot as norm
            if limit is None:
                limit = np.inf
            v = np.array([x, y])
            return np.minimum(np.sign(y - 1) * norm(v[0], v[1]), limit) * Steel.modulus + np.pi
    """,
    "a long sum": "def f(x, y): return " + " + ".join(f"{k} * x" for k in range(800)) + "\n",
    "a branch that is not taken": """
        def f(x, y):
            if y > 1: t = log(y - 1)
            return t if y > 1 else 0 < x < 3 and not y > 0
    """,
}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_gives_what_python_gives(study, name):
    study(textwrap.dedent(FUNCTIONS[name]) + "compare(f)", start=PLATE + SAMPLE).ok()


def random_block(chance, depth):
    def term():
        return chance.choice(
            ["x", "y", "a", "b", "2", "-1.5", "a * 0.5 - y", "sin(b) + x", "abs(a)"]
        )

    for _ in range(chance.randint(1, 3)):
        kind = chance.randrange(7 if depth else 4)
        if kind < 3:
            yield f"{chance.choice('abxy')} {chance.choice(['=', '=', '+=', '*='])} {term()}"
        elif kind == 3:
            yield chance.choice([f"return {term()}", f"a, b = {term()}, {term()}"])
        else:
            test = f"if {term()} > {term()}:"
            for head in {4: [test], 5: [test, "else:"], 6: ["for b in (1, 3):"]}[kind]:
                yield head
                yield from ("    " + line for line in random_block(chance, depth - 1))


def test_generated_functions_give_what_python_gives(study):
    chance, text = random.Random(7), ""
    for number in range(150):
        body = ["a, b = 1, y", *random_block(chance, 2), "return a + 2 * b + 4 * x + 8 * y"]
        text += "\n    ".join([f"def f{number}(x, y):", *body]) + f"\ncompare(f{number})\n"
    study(text, start=PLATE + SAMPLE).ok()


@pytest.mark.parametrize(
    ("statement", "words"),
    [
        ("while x > 1: x /= 2", "while x > 1"),
        ("print(x)", "`print`"),
        ("return f(x - 1, y)", "is recursive"),
        ("return numpy.linalg.norm([x, y])", "numpy.linalg.norm"),
        ("return numpy.random.rand()", "numpy.random.rand"),
        ("return later * x", "`later` is not defined when FORMULE is called"),
        ("for i in range(int(x)): y += 1", "depends on no parameter"),
        ("for i in range(10**9): y += 1", "range"),
        ("v = [x, y]; v[0] = 1", "only plain names"),
        ("return 1j * x", "not a real number"),
        ("global count; count += 1", "from call to call"),
    ],
)
def test_what_cannot_be_translated_is_refused_with_its_line(study, statement, words):
    study(f"""
        import numpy; count = 0
        def f(x, y):
            {statement}
        FORMULE(NOM_PARA=("X", "Y"), VALE="f(X, Y)", f=f)
    """).refused(f"f (study.comm:{FIRST_LINE + 2})", words, "from_numpy")


@pytest.mark.parametrize("statement", ["assert x < 3; return x", "if x < 3: return x"])
def test_a_path_without_a_value_is_refused_where_it_is_reached(study, statement):
    study(f"def f(x, y):\n    {statement}\ncompare(f)", start=PLATE + SAMPLE).refused("CREA_CHAMP")


@pytest.mark.parametrize("change", ["k = 3.0", "table['a'][0] = 2", "Law.slope = 2.0", "grow()"])
def test_a_variable_that_changes_after_formule_is_refused(study, change):
    text = f"""
        k, table = 2.0, dict(a=[1])
        class Law: slope = 1.0
        def make(n=0):
            def grow():
                nonlocal n
                n += 1
            return grow, lambda x: k * x + table["a"][0] * Law.slope + n
        grow, f = make()
        field = functions(FORMULE(NOM_PARA="X", VALE="g(X)", g=FORMULE(NOM_PARA="X", VALE="f(X)")))
        values = CREA_CHAMP(OPERATION="EVAL", TYPE_CHAM="NOEU_NEUT_R", CHAM_F=field, CHAM_PARA=xyz)
        {change}
        print(COPIER(CONCEPT=values).getValues()[0])
        print(evaluate(functions(FORMULE(NOM_PARA="X", VALE="f(X)")))[0])
        evaluate(field)
    """
    outcome = study(text, start=PLATE + SAMPLE).refused("has changed since FORMULE")
    assert outcome.out.split() == ["3.0", "4.0"]
