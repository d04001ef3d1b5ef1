"""Every operation on a field takes a result too, and complex values where they mean something."""

import numpy as np
import pytest

import distorted
import fieldwright
import meshes
import outside

FREQUENCIES = [10.0, 20.0, 30.0]


@pytest.fixture
def mesh(client):
    return meshes.box(client, 3, 2, 2)


@pytest.fixture
def motion(mesh):
    """[frequency][node][axis]"""
    real, imaginary = np.random.default_rng(2).normal(size=(2, 3, mesh.node_count, 3))
    return real + 1j * imaginary


@pytest.fixture
def harmonic(client, mesh, motion):
    where = {"mesh": mesh, "quantity": "DEPL_C", "components": ["DX", "DY", "DZ"]}
    rows = [
        {"field_name": "DEPL", "field": client.from_numpy(values, **where), "frequencies": at}
        for at, values in zip(FREQUENCIES, motion, strict=True)
    ]
    return client.assign_result("harmonic", assignments=rows)


def stack(result):
    return np.array([result.to_numpy(index=step.index).values for step in result.steps()])


def test_the_parts_of_a_harmonic_result(client, harmonic, motion):
    for part, expected in [
        ("real", motion.real),
        ("imaginary", motion.imag),
        ("modulus", np.abs(motion)),
        ("phase", np.angle(motion, deg=True)),
    ]:
        taken = client.take_complex_part(harmonic, part=part)
        assert [step.frequency for step in taken.steps()] == FREQUENCIES
        np.testing.assert_allclose(stack(taken), expected)
    again = client.make_complex(client.take_complex_part(harmonic, part="real"))
    np.testing.assert_array_equal(stack(again), motion.real + 0j)
    both = client.take_complex_part(harmonic, part="modulus", new_field_name="M", base=harmonic)
    assert both.field_names == ["DEPL", "M"]


def test_complex_norms_envelopes_and_probes(client, mesh, harmonic, motion):
    norms = stack(client.derive_field(harmonic, derived="norm"))
    np.testing.assert_allclose(norms[..., 0], np.linalg.norm(motion, axis=2))
    peak = client.compute_envelope(harmonic, extreme="maximum_magnitude")
    np.testing.assert_allclose(peak.to_numpy().values, np.abs(motion).max(axis=0))
    when = client.compute_envelope(harmonic, extreme="maximum_magnitude", report="index")
    np.testing.assert_array_equal(when.to_numpy().values, np.abs(motion).argmax(axis=0) + 1)
    answers = client.probe(harmonic, points=[mesh.to_numpy().coordinates[5]])
    probed = [np.array(own.values) + 1j * np.array(own.imaginary) for own in answers]
    np.testing.assert_allclose(probed, motion[:, 5])
    outside.module("pandas")
    np.testing.assert_allclose(
        harmonic.history(mesh.to_numpy().coordinates[5])["DY"], motion[:, 5, 1]
    )
    with pytest.raises(fieldwright.InvalidArgumentError, match="Take its modulus"):
        client.compute_envelope(harmonic, extreme="maximum")


def test_a_complex_stress_has_a_trace_but_no_von_mises(client, mesh):
    values = np.tile([1 + 2j, 3 - 1j, 5j, 7 + 7j], (mesh.node_count, 1))
    names = ["SIXX", "SIYY", "SIZZ", "SIXY"]
    stress = client.from_numpy(values, mesh=mesh, quantity="SIEF_C", components=names)
    assert set(
        client.derive_field(stress, derived="trace", components=names).to_numpy()["TRSIG"]
    ) == {4 + 6j}
    with pytest.raises(fieldwright.InvalidArgumentError, match="needs real values"):
        client.derive_field(stress, derived="von_mises")


def test_results_are_combined_assembled_and_evaluated_step_by_step(client, mesh):
    field = distorted.nodal(client, mesh)
    values = field.to_numpy().values
    result = distorted.history(client, "TEMP", {1.0: field, 4.0: -2 * field}, kind="thermal")
    terms = [{"field": result, "coefficient": 1.5}, {"field": field, "coefficient": -1}]
    np.testing.assert_allclose(stack(client.combine_fields(terms)), [0.5 * values, -4 * values])
    pieces = [{"field": field}, {"field": result, "accumulate": True}]
    late = client.assemble_field(
        {}, pieces=pieces, field_names="TEMP", steps={"instants": [4.0]}, new_field_name="SUM"
    )
    np.testing.assert_allclose(late.to_numpy("SUM", index=2).values, -values)
    rate = client.create_formula("TEMP / INST", parameters=["TEMP", "INST"])
    target = {"location": "nodes", "quantity": "NEUT_F", "mesh": mesh}
    functions = client.assign_field(target, assignments={"components": "X1", "functions": [rate]})
    rates = client.evaluate_field(functions, parameters=[result])
    np.testing.assert_allclose(stack(rates), [values, -0.5 * values])
    with pytest.raises(fieldwright.InvalidArgumentError, match="for a result, and this is a field"):
        client.combine_fields([{"field": field}], new_field_name="SUM")


def test_load_cases_pair_up_by_name(client, mesh):
    field = distorted.nodal(client, mesh, "DEPL_R", DX=distorted.linear)

    def cases(**factors):
        rows = [
            {"field_name": "DEPL", "field": factor * field, "load_case": name}
            for name, factor in factors.items()
        ]
        return {"field": client.assign_result("load_cases", assignments=rows)}

    total = client.combine_fields([cases(dead=1, live=2), cases(live=20, dead=10)])
    np.testing.assert_allclose(stack(total), np.multiply.outer([11, 22], field.to_numpy().values))


def test_a_result_is_listed_step_after_step(client, mesh):
    field = distorted.nodal(client, mesh)
    result = distorted.history(client, "TEMP", {1.0: field, 4.0: 2 * field}, kind="thermal")
    table = client.field_to_table(result, region={"nodes": [0, 2]}).to_dict()
    first, third = field.to_numpy()["TEMP"][[0, 2]]
    assert table == {
        "NUME_ORDRE": [1, 1, 2, 2],
        "INST": [1.0, 1.0, 4.0, 4.0],
        "NOEUD": ["N1", "N3"] * 2,
        "TEMP": [first, third, 2 * first, 2 * third],
    }


def test_one_field_at_many_instants_stays_one_field(start_server):
    """Each of these would take 400 times half a megabyte if it made a field a step."""
    client = start_server("--memory", "64MiB").connect()
    mesh = meshes.box(client, 27, 27, 27)
    field = distorted.nodal(
        client, mesh, "DEPL_R", DX=distorted.linear, DY=distorted.linear, DZ=distorted.linear
    )
    instants = list(range(400))
    result = client.assign_result(
        "transient", assignments={"field_name": "DEPL", "field": field, "instants": instants}
    )
    numbering = client.create_numbering(meshes.model(client, mesh))
    doubled = {"field": result, "coefficient": 2}
    formulas = [{"component": name, "expression": f"2 * u.{name}"} for name in field.components]
    for made in (
        client.project_field(client.combine_fields([doubled]), onto=meshes.box(client, 27, 27, 27)),
        client.calculate({"u": {"source": result}}, formulas=formulas),
        client.assemble_field({}, pieces=[doubled]),
        client.take_complex_part(
            client.make_complex(client.combine_fields([doubled])), part="real"
        ),
        client.convert_transient(
            result,
            field_name="DEPL",
            numbering=numbering,
            instants=instants,
            coefficient=2,
            kind="transient",
        ),
    ):
        assert made.step_count == 400
        np.testing.assert_allclose(
            made.to_numpy(instant=399).values, 2 * field.to_numpy().values, atol=1e-12
        )
