"""Tabulated functions, families and lists, through the API."""

import numpy
import pytest

import fieldwright

ENDS = {"left": "constant", "right": "linear"}


def values(client, function, **arguments):
    return list(client.call_function(function, arguments=arguments).values)


def listed(client, reals):
    return [value for chunk in client.read_list(reals) for value in chunk.values]


@pytest.mark.parametrize("points", [2, 7, 500])
def test_interpolation_agrees_with_numpy(client, points):
    rng = numpy.random.default_rng(points)
    xs, ys = rng.uniform(-1, 1, (2, points))
    ends = {"left": "constant", "right": "constant"}
    function = client.create_function(
        "T", abscissas=xs, ordinates=ys, interpolation=ends, sort=True
    )
    at = numpy.concatenate([rng.uniform(-2, 2, 1000), numpy.linspace(-2, 2, 3000)])
    order = numpy.argsort(xs)
    assert values(client, function, T=at) == pytest.approx(numpy.interp(at, xs[order], ys[order]))
    assert values(client, function, T=xs) == list(ys)


def test_a_formula_extends_a_log_function_in_its_own_scale(client):
    rule = {"abscissa": "log", "ordinate": "log", **ENDS}
    f = client.create_function("X", abscissas=[1, 4], ordinates=[2, 16], interpolation=rule)
    caller = client.create_formula("f(X)", parameters="X", functions={"f": f})
    assert values(client, f, X=[0, 2, 6]) == pytest.approx([2, 2 * 2**1.5, 76 / 3])
    assert values(client, caller, X=6) == pytest.approx([2 * 6**1.5])
    called = client.call_function(f, arguments={"X": 6}, as_in_formula=True)
    assert list(called.values) == values(client, caller, X=6)


def test_an_excluded_end_names_the_range(client):
    f = client.create_function("X", abscissas=[1, 4], ordinates=[2, 16])
    with pytest.raises(fieldwright.Error, match=r"X = 4.5 is outside .* 1.0 to 4.0.*PROL_DROITE"):
        values(client, f, X=[2, 4.5])


def test_a_family_reads_back_sorted_and_names_its_failing_member(client):
    curve = {"abscissas": [0, 1], "ordinates": [0, 10]}
    members = [{"value": 2, "function": client.create_constant(4)}, {"value": 0, "curve": curve}]
    family = client.create_function_family("T", member_parameter="X", members=members, sort=True)
    assert values(client, family, T=[0, 0.5, 2], X=[1, 1, 9]) == [10, 8.5, 4]
    found = client.get_function(family)
    assert (found.parameters, [m.value for m in found.family.members]) == (["T", "X"], [0, 2])
    with pytest.raises(fieldwright.Error, match=r"member for T = 0.0, X = 9.0 is outside"):
        values(client, family, T=1, X=9)


def test_a_formula_keeps_its_callee_as_it_was(client):
    client.create_formula("A - B", parameters=["A", "B"], name="f")
    bindings = {"functions": {"f": "f"}, "constants": {"k": 10}, "lists": {"c": [1, 2]}}
    caller = client.create_formula("k * f(B, A) + c[-1]", parameters=["A", "B"], **bindings)
    client.create_constant(0, name="f", replace=True)
    assert values(client, caller, A=1, B=[3, 4]) == [22, 32]
    assert client.get_function(caller).formula.constants == {"k": 10}


def test_an_unused_argument_of_a_call_still_fails(client):
    one = client.create_constant(1)
    formula = client.create_formula("one(1 / X)", parameters="X", functions={"one": one})
    with pytest.raises(fieldwright.Error, match="division by zero"):
        values(client, formula, X=0)


def test_a_chain_of_calls_is_limited(client):
    function = client.create_formula("X", parameters="X")
    with pytest.raises(fieldwright.Error, match="is 65.*max-function-chain"):
        for _ in range(64):
            function = client.create_formula("f(X)", parameters="X", functions={"f": function})


def test_tabulating_two_variables_gives_a_family(client):
    formula = client.create_formula("10 * X + Y", parameters=["X", "Y"])
    second = {"values": [3, 5], "interpolation": ENDS}
    family = client.tabulate_function(formula, first={"values": [2, 1]}, second=second)
    assert values(client, family, X=1.5, Y=[0, 4, 7]) == [18, 19, 22]
    with pytest.raises(fieldwright.Error, match="values are given for 1"):
        client.tabulate_function(formula, first={"values": [2, 1]})


@pytest.mark.parametrize(
    ("request_fields", "message"),
    [
        ({"abscissas": [1, 2], "ordinates": [1]}, "2 abscissas but 1 ordinates"),
        ({"abscissas": [1, 3, 3], "ordinates": [1, 2, 3], "sort": True}, "must exceed"),
        ({"abscissas": [0, 1], "ordinates": [1, 2], "interpolation": {"abscissa": "log"}}, "log"),
        ({"abscissas": [1]}, "ordinates are required"),
    ],
)
def test_bad_points_are_refused(client, request_fields, message):
    with pytest.raises(fieldwright.InvalidArgumentError, match=message):
        client.create_function("X", **request_fields)


def test_bad_arguments_are_refused(client):
    formula = client.create_formula("X + INST", parameters=["X", "INST"])
    with pytest.raises(fieldwright.InvalidArgumentError, match='Did you mean "INST"'):
        values(client, formula, X=1, inst=2)
    with pytest.raises(fieldwright.InvalidArgumentError, match="X has 2 values"):
        values(client, formula, X=[1, 2], INST=[1, 2, 3])


def test_intervals_end_exactly_and_warn_of_a_short_step(client):
    intervals = [{"until": 0.3, "count": 3}, {"until": -0.7, "step": -0.4}]
    with pytest.warns(fieldwright.FieldwrightWarning, match="shorter"):
        found = listed(client, client.create_list(0, intervals=intervals))
    assert found == pytest.approx([0, 0.1, 0.2, 0.3, -0.1, -0.5, -0.7])
    assert (found[3], found[-1]) == (0.3, -0.7)


def test_a_list_is_read_whole_up_to_its_limit(client):
    longest = client.create_list(1, intervals={"until": 1e6, "step": 1})
    assert listed(client, longest) == list(range(1, 1_000_001))
    for spacing in ({"count": 2**64 - 1}, {"step": 1e-300}):
        with pytest.raises(fieldwright.Error, match="max-instants"):
            client.create_list(0, intervals={"until": 1, **spacing})
