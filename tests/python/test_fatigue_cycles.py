"""The cycles of one signal, and the damage of each."""

from collections import Counter

import numpy as np
import pytest
from numpy.testing import assert_allclose

import cycles
import fieldwright
from file_samples import warned

LOG = {"abscissa": "log", "ordinate": "log"}
RANDOM = np.random.default_rng(5)
SIGNALS = {
    "noise": RANDOM.normal(size=3000),
    "walk": RANDOM.normal(size=3000).cumsum(),
    "ties and plateaus": RANDOM.integers(-3, 4, 3000).astype(float),
    "growing, then dying": np.sin(np.arange(900) * 1.1) * np.hanning(900),
    "two values": np.array([1.0, 4.0]),
}


def totals(rows):
    found = Counter()
    for size, mean, count in rows:
        found[size, mean] += count
    return found


def rows_of(table):
    columns = table.to_dict()
    return list(zip(columns["RANGE"], columns["MEAN"], columns["COUNT"], strict=True))


def test_the_example_of_astm_e1049(client):
    by_range = Counter()
    for size, _, count in rows_of(client.count_cycles([-2, 1, -3, 5, -1, 3, -4, 4, -2])):
        by_range[size] += count
    assert by_range == {3: 0.5, 4: 1.5, 6: 0.5, 8: 1, 9: 0.5}


@pytest.mark.parametrize("repeating", [False, True])
@pytest.mark.parametrize("name", SIGNALS)
def test_the_counts_are_those_of_another_package(client, name, repeating):
    found = rows_of(client.count_cycles(SIGNALS[name], repeating=repeating))
    assert totals(found) == totals(cycles.counted(SIGNALS[name], repeating))
    assert not repeating or {count for _, _, count in found} == {1}


def test_a_signal_may_be_stored(client):
    values = [0.0, 3.0, 1.0, 2.0, -4.0]
    function = client.create_function("INST", abscissas=range(5), ordinates=values)
    column = {"source": client.table_from_dict({"S": values}), "column": "S"}
    for signal in (function, client.create_list(values), column):
        found = client.count_cycles(signal, factor=2)
        assert rows_of(found) == [(2, 3, 1), (6, 3, 0.5), (14, -1, 0.5)]
    assert rows_of(client.count_cycles([2, 2, 2])) == []


def test_a_gate_takes_out_small_swings_and_keeps_slow_ones(client):
    found = client.count_cycles([0, 3, 6, 9, 8, 12, 10, 8, 6, 4, 20], gate=5)
    assert rows_of(found) == [(8, 8, 1), (20, 10, 0.5)]


@pytest.mark.parametrize(
    ("signal", "repeating", "rows"),
    [
        ([0, -3, 10], False, [(13, 3.5, 0.5)]),
        ([0, -3, 10], True, [(13, 3.5, 1)]),
        ([0, -3, 4, -10], False, [(7, 0.5, 0.5), (14, -3, 0.5)]),
        ([0, 1, -3.5, 2, -10], False, [(5.5, -0.75, 0.5), (12, -4, 0.5)]),
        ([8, 20, 0, 10], True, [(20, 10, 1)]),
        ([0, 2, -3], False, []),
    ],
)
def test_a_gate_treats_the_ends_of_a_signal_as_its_middle(client, signal, repeating, rows):
    assert rows_of(client.count_cycles(signal, gate=5, repeating=repeating)) == rows


def test_the_range_that_code_aster_shortens_is_warned_of(client):
    with warned() as found:
        table = client.count_cycles([0, -3, 10], gate=5, as_code_aster=True)
    assert rows_of(table) == [(10, 5, 0.5)]
    assert "first turning point, -3" in found["VALUES_DROPPED"]


@pytest.mark.parametrize("repeating", [False, True])
def test_a_gate_leaves_just_the_ranges_that_are_larger(client, repeating):
    for signal in np.random.default_rng(7).integers(-6, 7, (60, 14)).astype(float):
        found = rows_of(client.count_cycles(signal, gate=5, repeating=repeating))
        larger = [row for row in cycles.counted(signal, repeating) if row[0] > 5]
        assert totals(found) == totals(larger), signal


def damage(client, amplitude, curve, mean=0, **options):
    signal = [mean - amplitude, mean + amplitude]
    return client.count_cycles(signal, repeating=True, curve=curve, **options).to_dict()["DAMAGE"][
        0
    ]


def knee(client, **rule):
    """Slopes of 5 and 3, on logarithmic scales unless the rule says otherwise."""
    points = {"abscissas": [50, 100, 400], "ordinates": [32e6, 1e6, 15625]}
    return {"function": client.create_function("S", **points, interpolation=LOG | rule)}


def test_a_curve_is_read_between_and_beyond_its_points(client, warned_of):
    curve = knee(client, left="linear", right="linear")
    lives = {0: np.inf, 25: 1024e6, 50: 32e6, 80: 1e6 * 1.25**5, 200: 125e3, 400: 15625}
    found = [damage(client, amplitude, curve) for amplitude in lives]
    assert_allclose(found, 1 / np.array(list(lives.values())), rtol=1e-13)
    assert damage(client, 100, curve | {"by_range": True}) == pytest.approx(1 / 125e3, rel=1e-13)
    assert damage(client, 80, curve | {"endurance_limit": 81}) == 0
    half_log = knee(client, abscissa="linear")
    assert damage(client, 250, half_log) == pytest.approx(1 / 125e3, rel=1e-13)
    assert not warned_of
    assert damage(client, 800, curve) == pytest.approx(8 / 15625, rel=1e-13)
    assert "cycle 1: an amplitude of 8.000000e2" in warned_of.pop("ABOVE_CURVE")
    assert damage(client, 800, knee(client, right="constant")) == pytest.approx(1 / 15625)
    assert list(warned_of) == ["ABOVE_CURVE"]


def test_a_cycle_below_the_curve_is_harmless_with_a_warning(client, warned_of):
    assert damage(client, 49, knee(client) | {"endurance_limit": 50}) == 0 and not warned_of
    assert damage(client, 49, knee(client)) == 0
    assert "cycle 1" in warned_of["BELOW_CURVE"]


@pytest.mark.parametrize(
    ("rule", "tension_only", "mean", "divisor"),
    [
        ("goodman", False, 200, 0.75),
        ("goodman", False, -200, 1.25),
        ("goodman", True, -200, 1),
        ("gerber", True, 400, 0.75),
        ("gerber", False, -400, 0.75),
        ("gerber", True, -900, 1),
    ],
)
def test_mean_corrections(client, rule, tension_only, mean, divisor):
    correction = {"rule": rule, "strength": 800, "tension_only": tension_only}
    curve = {"basquin": {"coefficient": 1e-12, "exponent": 3.5}}
    found = damage(client, 90, curve, mean, mean_correction=correction)
    assert found == pytest.approx(1e-12 * (90 / divisor) ** 3.5, rel=1e-13, abs=0)


def test_refusals(client):
    rising = client.create_function("S", abscissas=[1, 2], ordinates=[10, 20])
    straight = knee(client, right="linear") | {"straight_extension": True}
    goodman = {"rule": "goodman", "strength": 800}
    holes = {"source": client.table_from_dict({"S": [1.0, None, 2.0]}), "column": "S"}
    wrong = {
        "above the S-N curve's last point, 400": {"signal": [-401, 401], "curve": knee(client)},
        "gives it no life": {"signal": [-500, 500], "curve": straight},
        "past the strength": {"signal": [700, 900], "curve": straight, "mean_correction": goodman},
        "more cycles at 2": {"signal": [0, 1], "curve": {"function": rising}},
        "exponent": {"signal": [0, 1], "curve": {"basquin": {"coefficient": 1, "exponent": -3}}},
        "give an S-N curve": {"signal": [0, 1], "mean_correction": goodman},
        "empty in row 2": {"signal": holes},
        "tabulate": {"signal": client.create_formula("INST", parameters="INST")},
        "factor": {"signal": [0, 1], "factor": 0},
        "not finite": {"signal": [-1e308, 1e308], "factor": 10},
        "give a signal": {},
    }
    for words, request in wrong.items():
        with pytest.raises(fieldwright.Error, match=words):
            client.count_cycles(**request)
