"""Results: envelopes against numpy, lookups, and derivatives."""

import numpy as np
import pytest

import fieldwright
import meshes
from distorted import history, linear, nodal

SCORES = {
    "maximum": lambda values: values,
    "minimum": lambda values: -values,
    "maximum_magnitude": abs,
    "minimum_magnitude": lambda values: -abs(values),
    "maximum_translation": lambda values: (values[..., :3] ** 2).sum(axis=2, keepdims=True),
}


@pytest.mark.parametrize("extreme", SCORES)
def test_an_envelope_agrees_with_numpy_and_the_first_wins_a_tie(client, extreme):
    mesh = meshes.box(client, 14, 12, 10)
    values = np.random.default_rng(9).integers(-4, 5, (7, mesh.node_count, 4)).astype(float)
    instants = np.array([3.0, 1.0, 4.0, 1.5, 9.0, 2.0, 6.0])
    options = {"components": ["DX", "DY", "DZ", "DRX"], "mesh": mesh, "quantity": "DEPL_R"}
    fields = [client.from_numpy(step, **options) for step in values]
    result = history(client, "DEPL", dict(zip(instants.tolist(), fields, strict=True)))
    winners = np.broadcast_to(SCORES[extreme](values).argmax(axis=0), values.shape[1:])
    for report, expected in [
        ("value", np.take_along_axis(values, winners[None], 0)[0]),
        ("instant", instants[winners]),
        ("index", winners + 1),
    ]:
        found = client.compute_envelope(result, extreme=extreme, report=report)
        np.testing.assert_array_equal(found.to_numpy().values, expected)


def test_an_envelope_takes_stored_constant_and_partial_steps_together(client):
    mesh = meshes.box(client, 24, 22, 20)
    values = np.random.default_rng(10).normal(size=(9, mesh.node_count))
    values[2], values[5, :5000] = 1.5, np.nan
    fields = [
        client.from_numpy({"TEMP": np.ma.masked_invalid(step)}, mesh=mesh, quantity="TEMP_R")
        for step in values
    ]
    target = {"location": "nodes", "quantity": "TEMP_R", "mesh": mesh}
    fields[2] = client.assign_field(target, assignments={"components": "TEMP", "values": 1.5})
    result = history(client, "TEMP", dict(enumerate(fields)), "thermal")
    for extreme, expected in [("maximum", np.nanmax), ("minimum", np.nanmin)]:
        with pytest.warns(fieldwright.FieldwrightWarning, match="do not hold values on the same"):
            found = client.compute_envelope(result, extreme=extreme)
        np.testing.assert_array_equal(found.to_numpy()["TEMP"], expected(values, axis=0))


def test_a_transient_of_several_functions_agrees_with_numpy_at_every_step(client):
    mesh = meshes.box(client, 22, 20, 18)
    x, y, _ = mesh.to_numpy().coordinates.T
    some = np.random.default_rng(11).random(len(x)) < 0.5
    some[:5000] = False

    def row(component, text, **more):
        function = client.create_formula(text, parameters=["X", "Y", "INST"])
        return {"components": component, "functions": function, **more}

    rows = [
        row("DX", "atan2(Y, X + 1) * INST + X * Y"),
        row("DX", "X - INST", region={"nodes": np.flatnonzero(some).tolist()}),
        row("DY", "X * Y"),
        row("DZ", "sqrt(INST + Y) / (30 - INST - X)"),
    ]
    target = {"location": "nodes", "quantity": "DEPL_F", "mesh": mesh}
    steps = {"field_name": "DEPL", "field": client.assign_field(target, assignments=rows)}
    result = client.assign_result("elastic", assignments=steps | {"instants": list(range(21))})
    for t in range(21):
        first = np.where(some, x - t, np.arctan2(y, x + 1) * t + x * y)
        expected = np.column_stack([first, x * y, np.sqrt(t + y) / (30 - t - x)])
        np.testing.assert_allclose(result.to_numpy(instant=t).values, expected, rtol=1e-14)
    # At 30 it fails at the first node, but 29 comes before.
    with pytest.raises(fieldwright.Error, match="instant 29: DZ at node N23: .*division by zero"):
        client.assign_result("elastic", assignments=steps | {"instants": [28, 29, 30]})


def test_a_long_transient_is_listed_in_pages_and_enveloped_in_batches(client):
    mesh = meshes.box(client)
    peak = client.create_formula("-(INST - 700 - 1000 * X)**2", parameters=["INST", "X"])
    target = {"location": "nodes", "quantity": "TEMP_F", "mesh": mesh}
    field = client.assign_field(target, assignments={"components": "TEMP", "functions": peak})
    row = {"field_name": "TEMP", "field": field, "instants": list(range(2500))}
    result = client.assign_result("thermal", assignments=row)
    assert [step.instant for step in result.steps()] == list(range(2500))
    found = client.compute_envelope(result, extreme="maximum", report="instant").to_numpy()
    np.testing.assert_array_equal(found["TEMP"], 700 + 1000 * mesh.to_numpy().coordinates[:, 0])


def test_an_instant_that_is_not_stored_lists_the_nearest(client):
    field = nodal(client, meshes.box(client))
    result = history(
        client, "TEMP", dict.fromkeys([0.0, 1.0, 2.0, 3.0, 4.0, 5.0], field), "thermal"
    )
    with pytest.raises(fieldwright.NotFoundError, match="instant 2.4. The nearest are 1, 2, 3, 4"):
        client.extract_field(result, step={"instant": 2.4})
    with pytest.raises(fieldwright.NotFoundError, match="go from 0 to 5"):
        client.extract_field(result, step={"instant": 7}, interpolate=True)


def test_a_step_is_found_by_its_angle(client):
    field = nodal(client, meshes.box(client), "DEPL_R", DX=linear)
    rows = [
        {"field_name": "DEPL", "field": scale * field, "mode": 1, "angle": 30.0 * scale}
        for scale in (1, 2)
    ]
    result = client.assign_result("fourier_elastic", assignments=rows)
    found = client.extract_field(result, step={"angle": 60}).to_numpy()
    np.testing.assert_array_equal(found["DX"], 2 * field.to_numpy()["DX"])


def test_a_derivative_is_read_instead_of_the_result_and_never_made_up(client):
    field = nodal(client, meshes.box(client))
    nominal = history(client, "TEMP", {1.0: field, 2.0: 2 * field}, "thermal")
    slope = history(client, "TEMP", {1.0: -5 * field}, "thermal")
    result = client.attach_derivative(nominal, parameter="conductivity", derivative=slope)
    assert list(result.message.result.sensitivity_parameters) == ["conductivity"]
    found = client.extract_field(result, step={"instant": 1}, sensitivity="conductivity")
    np.testing.assert_array_equal(found.to_numpy()["TEMP"], -5 * field.to_numpy()["TEMP"])
    with pytest.raises(fieldwright.NotFoundError, match="no step at instant 2"):
        client.extract_field(result, step={"instant": 2}, sensitivity="conductivity")
    with pytest.raises(fieldwright.NotFoundError, match="conductivity"):
        client.extract_field(result, step={"instant": 1}, sensitivity="density")
    assert not client.filter_result(result).message.result.sensitivity_parameters
    with pytest.raises(fieldwright.InvalidArgumentError, match="EVOL_ELAS"):
        other = history(client, "DEPL", {1.0: field})
        client.attach_derivative(nominal, parameter="k", derivative=other)
