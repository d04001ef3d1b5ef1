"""A pipeline's `parameters` and `for_each`."""

import pytest

from command_line import answer, refusal
from pipelines import answers, on, report

LAW = [
    "{name: law, create_formula: {parameters: X, expression: k * X, constants: {k: $power}}}",
    "{name: values, call_function: {function: law, arguments: {X: $at}}}",
]


def titled(title):
    return f"{{name: c, create_constant: {{output: {{title: {title}}}}}}}"


def title_of(*words):
    return answers(*words)["c"]["handle"]["title"]


def test_a_parameter_has_its_default_unless_it_is_set(pipeline):
    path = pipeline(LAW, "{power: 500, at: [1, 2]}")
    assert answers(path)["values"]["values"] == [500, 1000]
    assert answers(path, "--set", "power=9D2")["values"]["values"] == [900, 1800]
    assert answers(path, "--set", "at=[3]", "--set", "power=-1")["values"]["values"] == [-3]


def test_a_parameter_may_be_keys_or_use_those_above_it_or_have_no_default(pipeline):
    steps = [LAW[0].replace("{k: $power}", "$constants"), LAW[1]]
    path = pipeline(steps, "{power: 2, constants: {k: $power}, at: }")
    assert answers(path, "--set", "at=5", "--set", "power=3")["values"]["values"] == [15]
    found = answers(path, "--set", "at=[1, 2]", "--set", "constants={k: 7}")
    assert found["values"]["values"] == [7, 14]


@pytest.mark.parametrize("text", ["007", "null", "", "a: [b, #c", "[1]", "x=$other", "é ${t} $$"])
def test_text_that_is_set_is_taken_as_it_is(pipeline, text):
    assert title_of(pipeline([titled("$t")], "{t: '1'}"), "--set", f"t={text}") == text


def test_a_parameter_may_be_a_part_of_text(pipeline):
    path = pipeline([titled("'$n.med ${n}_b $$n $n$n'")], "{n: 1.10}")
    assert title_of(path) == "1.10.med 1.10_b $n 1.101.10"


def test_a_negative_number_is_squared_with_its_sign(pipeline):
    law = "{name: law, create_formula: {parameters: X, expression: X * $a ** 2 - $a}}"
    assert answers(pipeline([law, LAW[1]], "{a: -3, at: 1}"))["values"]["values"] == [12]


def test_a_dollar_is_plain_text_where_nothing_is_declared(pipeline):
    text = "$5 ${power} $$ $n $"
    repeated = "{name: c$n, for_each: {n: [1]}, create_constant: }"
    assert title_of(pipeline([repeated, titled(repr(text))])) == text


def test_a_step_is_repeated_over_a_list_over_all_pairs_and_over_rows(pipeline):
    steps = [
        "{name: a$n, for_each: {n: $numbers}, create_list: {values: $n}}",
        "{name: b$x$y, for_each: {x: [1, 2], y: [3, 4]}, create_list: {values: [$x, $y]}}",
        "{name: $n, for_each: [{n: c, v: [7, 8]}, {n: d, v: 9}], create_list: {values: $v}}",
        "{name: read $n, for_each: {n: [a6, b23, c, d]}, read_list: {list: $n}}",
    ]
    lines = report(pipeline(steps, "{numbers: [1]}"), "--set", "numbers=[5, 6]")
    assert [it["name"] for it in lines[:8]] == "a5 a6 b13 b14 b23 b24 c d".split()
    assert [it["answer"]["values"] for it in lines[8:]] == [[6], [2, 3], [7, 8], [9]]
    assert [it["step"] for it in lines] == list(range(1, 13))
    assert [it["line"] for it in lines] == [3] * 2 + [4] * 4 + [5] * 2 + [6] * 4


@pytest.mark.parametrize(
    ("parameters", "settings", "cause"),
    [
        ("{power: 1, at: 1}", ["powr=2"], 'no such parameter. Did you mean "power"?'),
        ("{power: 1, at: 1}", ["power=2", "power=3"], "--set power is given twice"),
        ("{power: 1, at: 1}", ["power"], "expected NAME=VALUE"),
        ("{power: 1, at: 1}", ["power=1,5"], ":1: --set power: expected a finite number"),
        ("{power: 1, at: [1]}", ["at=1,2"], ":1: --set at: expected a list"),
        ("{power: 1, at: [1]}", ["at=[1"], ":1: --set at: this is not valid YAML"),
        ("{power: 1, at: [1]}", ["at=[x]"], ":4: step 2 (values): call_function.arguments.X"),
        ("{power: , at: 1}", [], ':1: "power" has no default: give --set power=VALUE'),
        ("{power: 1, at: 1, idle: 1}", [], ':1: nothing uses "idle"'),
        ("{power: 1, at: 1, at: 2}", [], ':1: there is a parameter or a variable "at" already'),
        ("{power: 1, at: 1, a-b: 2}", [], ':1: "a-b" cannot follow a $'),
        ("{powers: 1, at: 1}", [], ':3: there is no parameter or variable "power". Did you'),
        ("{at: [1], power: 1$at}", [], ":1: $at is a list, which cannot be a part of text"),
        ("{at: 1, power: 5$}", [], ":1: expected $name, ${name}, or $$"),
        ("[power, at]", [], ":1: parameters: expected names with their defaults"),
        (None, ["power=2"], "--set power: the pipeline has no such parameter"),
    ],
)
def test_a_wrong_parameter_is_refused(pipeline, client, parameters, settings, cause):
    flags = [f"--set={setting}" for setting in settings]
    assert cause in refusal("run", pipeline(LAW, parameters), *flags, *on(client))
    assert client.concepts() == []


HUNDRED = list(range(100))
REPEATS = {
    "[]": ":3: for_each is empty",
    "{n: []}": ":3: for_each.n is empty",
    "{n: 1}": ":3: for_each.n: expected a list",
    "[1, 2]": ":3: for_each: expected a variable with its list",
    "{n: [1], m: [2]}": ':3: nothing uses "m"',
    "[{n: 1}, {m: 2}]": ':3: there is no parameter or variable "n"',
    "{n: [1, x]}": ':3: step 3 (cx, with n = "x"): create_constant.value: expected a finite',
    "{n: [1, 1]}": 'step 2 makes "c1" too',
}


@pytest.mark.parametrize("over", REPEATS)
def test_a_wrong_repeat_is_refused(pipeline, client, over):
    step = f"{{name: c$n, for_each: {over}, create_constant: {{value: $n}}}}"
    path = pipeline(["{name: first, create_constant: }", step])
    assert REPEATS[over] in refusal("run", path, *on(client))
    assert client.concepts() == []


def test_a_pipeline_cannot_grow_without_bound(pipeline):
    lists = ", ".join(f"{name}: {HUNDRED}" for name in "abcdefgh")
    step = f"{{name: $a$b$c$d$e$f$g$h, for_each: {{{lists}}}, list_concepts: }}"
    assert ":2: for_each makes more than 10000 steps" in refusal("run", pipeline([step]))
    for twice in ("$p{0}$p{0}", "[$p{0}, $p{0}]"):
        chain = ", ".join(f"p{n + 1}: {twice.format(n)}" for n in range(60))
        assert "too large" in refusal("run", pipeline([titled("$p60")], f"{{p0: x, {chain}}}"))
    chain = ", ".join(f"p{n + 1}: [$p{n}]" for n in range(5000))
    assert "nested more" in refusal("run", pipeline([titled("$p5000")], f"{{p0: x, {chain}}}"))


def test_repeated_steps_are_counted_and_checked(pipeline):
    step = f"{{name: a$a, for_each: {{a: {HUNDRED}}}, copy_concept: {{source: SOURCE}}}}"
    steps = ["{name: c, create_constant: }", step.replace("SOURCE", "c")]
    assert answer("run", pipeline(steps), "--check") == {"checked_steps": 101}
    message = refusal("run", pipeline([step]))
    assert message.count("error:") == 20 and "100 steps have mistakes" in message
