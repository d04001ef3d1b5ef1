"""New columns, joins and summaries of tables, and functions made from tables and functions."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import fieldwright

PARTS = {"ID": [3, 1, 2], "LOAD": [1.5, None, -4.0], "NAME": ["bolt", "nut", None]}


@pytest.fixture
def parts(client):
    return client.table_from_dict(PARTS)


def points(client, function):
    curve = client.get_function(function).curve
    return list(curve.abscissas.values), list(curve.ordinates.values)


def curve(client, abscissas, ordinates, parameter="INST", **rule):
    given = {"abscissas": abscissas, "ordinates": ordinates, "interpolation": rule}
    return client.create_function(parameter, **given)


def test_a_formula_reads_columns_by_name_or_by_position(client, parts):
    formula = client.create_formula("LOAD - 10 * ID", parameters=["LOAD", "ID"])
    by_name = client.add_column(parts, column="NEW", function=formula)
    assert by_name.to_dict() == PARTS | {"NEW": [-28.5, None, -24]}
    swapped = client.add_column(parts, column="NEW", function=formula, arguments=["ID", "LOAD"])
    assert swapped.to_dict()["NEW"] == [-12, None, 42]


def test_filters_match_rename_and_drop_what_is_empty(client, parts):
    nuts = {"column": "NAME", "test": "matches", "text": "^n.t$"}
    found = client.filter_table(
        parts, conditions=nuts, new_names={"ID": "NAME", "NAME": "ID"}, drop_empty=True
    )
    assert found.to_dict() == {"NAME": [1], "ID": ["nut"]}
    assert client.filter_table(parts, sort_by="LOAD", empty_first=True).to_dict()["ID"] == [1, 2, 3]


def test_a_join_pairs_whole_reals_with_integers_and_warns_of_what_it_cannot(
    client, parts, warned_of
):
    other = client.table_from_dict({"ID": [2.0, 1.0, 1.0, 3.0], "LOAD": [7, 8, 9, None]})
    assert client.join_tables(parts, other=other, keys="ID").to_dict() == {
        "ID": [3, 1, 2, 1, 1],
        "LOAD": [None, None, 7, 8, 9],
        "NAME": ["bolt", "nut", None, None, None],
    }
    assert (
        "rows 2, 3" in warned_of["REPEATED_ROW"] and "LOAD in rows 1" in warned_of["VALUES_DROPPED"]
    )


def test_the_summary_of_a_column(client, parts):
    found = client.summarize_column(parts, column="LOAD")
    sums = (found.count, found.sum, found.sum_of_magnitudes)
    assert (found.minimum, found.maximum, *sums) == (-4, 1.5, 2, -2.5, 5.5)


def test_sums_keep_to_where_all_terms_have_values(client, warned_of):
    early, late = curve(client, [0, 2, 4], [0, 4, 0]), curve(client, [1, 5], [10, 18], "X")
    total = client.combine_functions([early, {"function": late, "coefficient": -0.5}])
    assert points(client, total) == ([1, 2, 4], [-3, -2, -8])
    assert set(warned_of) == {"PARAMETER_RENAMED", "VALUES_DROPPED"}


def test_a_sampled_sine_has_the_integral_slope_and_means_of_a_sine(client):
    time = np.linspace(0, 2 * np.pi, 2001)
    sine = curve(client, time, 2 + np.sin(time))
    integral = points(client, client.transform_function(sine, integral_from=0))[1]
    assert_allclose(integral, 2 * time + 1 - np.cos(time), atol=2e-6)
    slopes = points(client, client.transform_function(sine, derivative=True))[1]
    assert_allclose(slopes, np.cos(time), atol=2e-6)
    found = client.summarize_function(sine)
    means = [found.mean, found.root_mean_square, found.standard_deviation]
    assert_allclose(means, [2, np.sqrt(4.5), np.sqrt(0.5)], rtol=1e-12)
    assert_allclose([*found.maximum_at, *found.minimum_at], [np.pi / 2, 3 * np.pi / 2])


def test_refusals(client, parts):
    inverse = client.create_formula("1 / (ID - 1)", parameters="ID")
    words, twins = client.table_from_dict({"ID": ["a"]}), client.table_from_dict({"X": [1, 1]})
    ramp, far = curve(client, [0, 1], [-1, 1]), curve(client, [2, 3], [1, 2], ordinate="log")
    bad_pattern = {"column": "NAME", "test": "matches", "text": "("}
    wrong = {
        "already has": lambda: client.add_column(parts, column="ID", function=inverse),
        "ID = 1": lambda: client.add_column(parts, column="NEW", function=inverse),
        "4 rows": lambda: client.add_column(parts, column={"name": "NEW", "reals": [0] * 4}),
        "text in one table": lambda: client.join_tables(parts, other=words),
        "the second table": lambda: client.join_tables(parts, other=words, keys="NAME"),
        "regular expression": lambda: client.filter_table(parts, conditions=bad_pattern),
        "two columns are named": lambda: client.filter_table(parts, new_names={"ID": "NAME"}),
        "holds text": lambda: client.summarize_column(parts, column="NAME"),
        "several rows have X = 1": lambda: client.table_to_function(
            twins, abscissa="X", ordinate="X"
        ),
        "no abscissa": lambda: client.combine_functions([ramp, far]),
        "term 2: .* no value at 0.5": lambda: client.combine_functions([ramp, far], abscissas=0.5),
        "two terms": lambda: client.combine_functions([ramp], combination="join_keeping_left"),
        "no finite value at 0": lambda: client.transform_function(ramp, power=0.5),
        "logarithmic": lambda: client.transform_function(far, integral_from=0),
        "tabulate": lambda: client.transform_function(inverse, derivative=True),
        "no value at 2": lambda: client.summarize_function(ramp, end=2),
    }
    for message, request in wrong.items():
        with pytest.raises(fieldwright.Error, match=message):
            request()


def test_constants_fill_every_row_and_stand_where_they_are_named(client, parts):
    constants = [{"name": "LOT", "texts": "A7"}, {"name": "GAP"}, {"name": "DAY", "integers": 4}]
    lot, gap, day = ["A7"] * 3, [None] * 3, [4] * 3
    last = client.filter_table(parts, constants=constants).to_dict()
    assert list(last.items()) == [*PARTS.items(), ("LOT", lot), ("GAP", gap), ("DAY", day)]
    order = ["DAY", "ID", "GAP", "LOT"]
    placed = client.filter_table(parts, constants=constants, columns=order, sort_by="ID").to_dict()
    assert list(placed.items()) == list(zip(order, [day, [1, 2, 3], gap, lot], strict=True))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"constants": {"name": "ID", "integers": 1}}, 'already has a column "ID"'),
        ({"constants": {"name": "LOT", "reals": [1, 2]}}, "one value or none"),
        ({"constants": {"name": "LOT", "reals": 1}, "columns": "ID"}, "LOT is not a kept column"),
    ],
)
def test_bad_constants_are_refused(client, parts, options, words):
    with pytest.raises(fieldwright.InvalidArgumentError, match=words):
        client.filter_table(parts, **options)
