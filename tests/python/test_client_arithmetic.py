import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import fieldwright
import meshes


@pytest.fixture
def make(client):
    mesh = meshes.box(client, name="box")
    return lambda values, **options: client.from_numpy({"A": values}, mesh=mesh, **options)


X, Y, Z = np.random.default_rng(5).normal(size=(3, 12))


def test_a_sum_of_multiples_is_one_call(client, make):
    a, b, c = make(X, name="a"), make(Y, name="b"), make(Z, name="c")
    total = (2 * a - b + c * np.float32(0.5)).save("total")
    made = client.get_concept(total).concept
    assert (made.operation, [ref.name for ref in made.inputs]) == ("CombineFields", ["a", "b", "c"])
    assert_array_equal(total.to_numpy()["A"], 2 * X - Y + Z * 0.5)
    assert len(client.concepts()) == 5


@pytest.mark.parametrize(
    "expression",
    [
        lambda a, b, c: 1e9 * (a - b) + c,
        lambda a, b, c: a - (b - 3 * c),
        lambda a, b, c: -(a + b) / 4 - -c,
        lambda a, b, c: np.float64(0.1) * (3 * a),
        lambda a, b, c: sum([a, b, c] * 7),
    ],
)
def test_expressions_round_as_they_are_written(make, expression):
    near = X * (1 + 1e-13)
    found = expression(make(X), make(near), make(Z))
    assert_array_equal(found.to_numpy()["A"], expression(X, near, Z))


def test_complex_factors(make):
    assert_allclose((1j * make(X + 1j * Y) - make(Z + 0j)).to_numpy()["A"], 1j * X - Y - Z)


def test_terms_that_do_not_fit_are_refused_on_the_spot(client, make):
    a = make(X)
    with pytest.raises(fieldwright.FailedPreconditionError, match="another mesh"):
        a + client.from_numpy({"A": X}, mesh=meshes.box(client))
    with pytest.raises(fieldwright.Error):
        a - make(X[:2], ids=[0, 1])
    with pytest.raises(fieldwright.Error, match="complex"):
        1j * a
    with pytest.raises(fieldwright.InvalidArgumentError, match="finite"):
        a * np.nan
    with pytest.raises(TypeError, match="calculate"):
        a * a
    with pytest.raises(TypeError):
        a + "1"


def test_a_sum_is_not_harmed_when_its_terms_are_replaced_or_deleted(client, make):
    client.update_workspace(versions_kept=1)
    total = make(0 * X)
    for k in range(1, 5):
        total = total + make(k + 0 * X, name="step", replace=True)
    client.delete_concepts("step")
    assert_array_equal(total.to_numpy()["A"], 10)


def test_a_sum_that_fails_late_fails_where_it_is_used_and_nowhere_else(client, make):
    overflowing = 1e308 * make(1e10 + 0 * X)
    make(X, name="unrelated")
    with pytest.raises(fieldwright.FailedPreconditionError, match="not finite"):
        overflowing.to_numpy()


def test_a_loop_of_sums_holds_few_fields(client, make):
    total, most = make(0 * X), 0
    for _ in range(100):
        total = total + make(1 + 0 * X)
        most = max(most, len(client.concepts(kind="field")))
    assert most <= 8
    assert_array_equal(total.to_numpy()["A"], 100)
