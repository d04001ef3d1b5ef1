"""What components form travels with a field, and decides how it is read."""

import numpy as np
import pytest

import distorted
import fieldwright
import meshes
from fieldwright import messages

SQUARE = np.array([[0, 3, 4], [3, 1, 5], [4, 5, 2]])
STRAIN = np.array([1.0, -0.3, 0.1, 0.2, 0.45, 0.7])
FORCES = ["NXX", "NYY", "NXY", "MXX", "MYY", "MXY", "QX", "QY"]


@pytest.fixture
def codes(client):
    seen = []
    client.on_warning = lambda warning: seen.append(warning.code)
    return seen


def declared_strain(client, mesh):
    """An engineering strain on cells, under names that tell nothing and out of order."""
    stored = dict(zip("dfbace", STRAIN * [1, 1, 1, 2, 2, 2], strict=True))
    values = {name: np.full(mesh.cell_count, stored[name]) for name in "abcdef"}
    field = client.from_numpy(values, mesh=mesh, location="cells")
    form = {"form": "symmetric_tensor", "nature": "engineering_strain", "unit": "mm/m"}
    return client.declare_components(field, declarations={"components": list("dfbace"), **form})


def assert_is_the_strain(client, field, factor=1):
    principal = client.derive_field(field, derived="principal_values")
    expected = np.linalg.eigvalsh(factor * STRAIN[SQUARE])
    assert np.abs(principal.to_numpy().values - expected).max() < 1e-12
    assert client.derive_field(field, derived="von_mises").components == ["INVA_2"]


def test_a_declaration_travels_through_every_operation_that_keeps_components(client, codes):
    mesh = meshes.box(client, 3, 2, 2)
    strain = declared_strain(client, mesh)
    nodal = client.average_field(strain)
    result = distorted.history(client, "E", {0.0: nodal, 2.0: nodal}, kind="generic")
    pieces = [{"field": nodal, "region": "LEFT"}, {"field": nodal, "region": "RIGHT"}]
    kept = [
        strain,
        nodal,
        client.average_field(strain, separate_groups=["LEFT"]),
        client.convert_field(strain, target={"location": "cell_nodes"}),
        client.project_field(nodal, onto=meshes.box(client, 2, 2, 3)),
        client.assemble_field({}, pieces=pieces),
        client.assemble_field({}, pieces=[{"field": nodal, "components": own} for own in "abcdef"]),
        client.extract_field(result, step={"instant": 0.5}, interpolate=True),
        client.compute_envelope(result, extreme="maximum"),
        client.take_complex_part(client.make_complex(nodal), part="real"),
        client.change_frame(nodal, rotated={"angles": [10, 20, 30]}),
        client.change_frame(nodal, cylindrical={"origin": (-1, -1, 0), "axial_second": True}),
    ]
    for field in kept:
        assert_is_the_strain(client, field)
        assert {own.unit for own in client.describe(field).components} == {"mm/m"}
    assert_is_the_strain(client, nodal + 2 * nodal, factor=3)
    assert codes == []


def test_a_declaration_is_described_and_stored(start_server, tmp_path):
    first = start_server("--data", tmp_path)
    client = first.connect()
    declared_strain(client, meshes.box(client)).save("strain")
    first.kill()
    client = start_server("--data", tmp_path).connect()
    (structure,) = client.describe("strain").structures
    assert list(structure.components) == list("dfbace")
    assert structure.nature == messages.NATURE_ENGINEERING_STRAIN
    assert_is_the_strain(client, "strain")


def test_a_multiple_may_be_another_unit_and_unlike_meanings_are_not_added(client, codes):
    strain = declared_strain(client, meshes.box(client))
    assert {own.unit for own in client.describe((1e-3 * strain).evaluate()).components} == {""}
    other_unit = client.declare_components(strain, declarations={"unit": "%"})
    (strain + other_unit).evaluate()
    assert set(codes) == {"UNITS_DIFFER"}
    other_shear = client.declare_components(strain, declarations={"nature": "strain"})
    with pytest.raises(fieldwright.InvalidArgumentError, match="engineering_strain"):
        (strain + other_shear).evaluate()


@pytest.mark.parametrize(
    ("declaration", "message"),
    [
        ({}, "says nothing"),
        ({"form": "vector"}, "2 or 3 components, not 6"),
        ({"form": "vector", "components": ["a", "a"]}, "named twice"),
        ({"form": "vector", "components": ["a", "z"]}, "holds no"),
        ({"form": "vector", "components": ["a", "b"], "nature": "stress"}, "form no tensor"),
        ({"form": "scalars", "axes": "element"}, "no direction"),
    ],
)
def test_a_wrong_declaration_is_refused(client, declaration, message):
    strain = declared_strain(client, meshes.box(client))
    with pytest.raises(fieldwright.InvalidArgumentError, match=message):
        client.declare_components(strain, declarations=[declaration])


@pytest.mark.parametrize("ending", ["med", "pvd"])
def test_steps_of_two_meanings_do_not_become_one_in_silence(client, codes, tmp_path, ending):
    strain = declared_strain(client, meshes.box(client))
    other = client.declare_components(strain, declarations={"nature": "strain"})
    steps = [
        {"field_name": "e", "field": field, "instants": at}
        for at, field in enumerate((strain, other))
    ]
    client.assign_result("generic", assignments=steps).export(tmp_path / f"a.{ending}")
    client.import_result(tmp_path / f"a.{ending}")
    assert "STRUCTURES_DIFFER" in codes


def test_a_declared_vector_takes_in_a_component_that_joins_it(client):
    mesh = meshes.box(client)
    plane = distorted.nodal(
        client, mesh, "FREE_R", ux=lambda p: 2 + 0 * p[:, 0], uy=lambda p: 3 + 0 * p[:, 0]
    )
    rest = distorted.nodal(client, mesh, "FREE_R", uz=lambda p: 6 + 0 * p[:, 0])
    plane = client.declare_components(plane, declarations={"unit": "m"})
    whole = client.assemble_field({}, pieces=[{"field": plane}, {"field": rest}])
    assert set(client.derive_field(whole, derived="norm").to_numpy()["NORM"]) == {7}


def test_engineering_shears_are_not_renamed_in_silence(client, codes):
    mesh, names = meshes.box(client), ["LE11", "LE22", "LE33", "LE12"]
    field = client.from_numpy(np.ones((mesh.node_count, 4)), components=names, mesh=mesh)
    piece = {"field": field, "components": names, "rename_to": ["EPXX", "EPYY", "EPZZ", "EPXY"]}
    client.assemble_field({"quantity": "EPSI_R"}, pieces=[piece | {"coefficient": 100}])
    assert codes == ["TENSOR_ASSUMED"]


def test_a_list_that_contradicts_the_field_is_followed_with_a_warning(client, codes):
    names = ["SXX", "SYY", "SZZ", "SXY", "SYZ", "SZX"]
    mesh = meshes.box(client)
    field = client.from_numpy(np.tile(STRAIN, (mesh.node_count, 1)), components=names, mesh=mesh)
    found = client.derive_field(field, derived="principal_values", components=names).to_numpy()
    np.testing.assert_allclose(found.values[0], np.linalg.eigvalsh(STRAIN[SQUARE]))
    assert codes == ["LIST_DIFFERS"]


@pytest.fixture
def corner(client):
    """A deck and a web of DKT shells that share the nodes 1 and 4, with 10 and 30 on them."""
    nodes = [[0, 0, 0], [1, 0, 0], [1, 0, 1], [0, 1, 0], [1, 1, 0], [1, 1, 1]]
    cells = {"QUAD4": [[0, 1, 4, 3], [1, 2, 5, 4]]}
    mesh = client.mesh_from_numpy(nodes, cells, cell_groups={"DECK": [0], "WEB": [1]})
    model = meshes.model(client, mesh, "DKT")

    def field(option, names):
        target = {"location": "cell_nodes", "quantity": "SIEF_R", "model": model, "option": option}
        rows = [
            {"region": group, "components": names, "values": [value] * len(names)}
            for group, value in (("DECK", 10), ("WEB", 30))
        ]
        return client.assign_field(target, assignments=rows)

    stress = ["SIXX", "SIYY", "SIZZ", "SIXY", "SIXZ", "SIYZ"]
    return field("EFGE_ELNO", FORCES), field("SIGM_ELNO", stress)


def test_a_shells_values_are_not_averaged_across_a_fold(client, codes, corner):
    for field in corner:
        for average in (
            client.average_field,
            lambda field, **more: client.convert_field(field, target={"location": "nodes"}, **more),
        ):
            assert list(average(field).to_numpy().ids) == [0, 2, 3, 5]
            assert (
                list(average(field, across_folds=True).to_numpy().values[:, 0]) == [10, 20, 30] * 2
            )
            assert codes == ["FOLDS"] * 2
            codes.clear()
        apart = client.average_field(field, separate_groups=["DECK"]).to_numpy()
        assert list(apart.values[:, 0]) == [10] * 4 + [30] * 4
        as_global = client.declare_components(field, declarations={"axes": "global"})
        assert len(client.average_field(as_global).to_numpy().ids) == 6
        assert codes == []


def test_a_shells_values_turn_only_where_its_axes_are_known(client, codes, corner):
    for field in corner:
        with pytest.raises(fieldwright.FailedPreconditionError, match="own axes on cells M2"):
            client.change_frame(field, rotated={"angles": [45]})
        turned = client.change_frame(field, rotated={"angles": [45]}, region="DECK").to_numpy()
        np.testing.assert_allclose(turned.values[:, :2], [[20, 0]] * 4 + [[30, 30]] * 4, atol=1e-14)
    assert codes == ["AXES_ASSUMED"] * 2


def test_a_calculated_component_is_wherever_its_inputs_are_whatever_their_names(client):
    mesh = meshes.box(client, 4, 1, 1)

    def stress(cells):
        assignment = {"region": {"cells": cells}, "phenomenon": "mechanics", "modelisation": "3D"}
        model = client.create_model(mesh, assignments=assignment)
        target = {"location": "gauss_points", "quantity": "FREE_R", "model": model}
        return {"source": client.assign_field(target, assignments={"components": "S", "values": 2})}

    for low, high in ("ab", "ba"):
        formulas = {"LOW": low, "HIGH": f"{high} + X", "BOTH": f"{low} * {high}"}
        rows = [{"component": name, "expression": text} for name, text in formulas.items()]
        made = client.calculate({low: stress([0, 1]), high: stress([1, 3])}, formulas=rows)
        for name, cells in (("LOW", [0, 1]), ("HIGH", [1, 3]), ("BOTH", [1])):
            assert list(made.to_numpy(name).ids) == list(np.repeat(cells, 8))


def test_a_refusal_names_its_concept_entity_and_component(client):
    mesh = meshes.box(client)
    model = meshes.model(client, mesh)
    field = distorted.nodal(client, mesh).save("warm")

    def metadata(call, *arguments, **options):
        with pytest.raises(fieldwright.Error) as refusal:
            call(*arguments, **options)
        return refusal.value.metadata

    assert metadata(client.describe, "nothing") == {"concept": "nothing"}
    unknown = metadata(client.derive_field, field, derived="norm", components=["DX"])
    assert unknown == {"concept": "warm", "component": "DX"}
    infinite = metadata(
        client.calculate, {"t": {"source": field}}, formulas={"expression": "t / X"}
    )
    assert infinite == {"concept": "warm", "entity": "N1", "component": "VALUE"}
    target = {"location": "gauss_points", "quantity": "SIEF_R", "model": model}
    left = {"region": "LEFT", "components": "SIXX", "values": 1}
    incomplete = metadata(client.assign_field, target, assignments=left, name="sigma0")
    assert incomplete == {"concept": "sigma0", "entity": "M2", "component": "SIXX"}
    other = distorted.nodal(client, meshes.box(client)).save("other")
    assert (
        metadata(client.combine_fields, [{"field": field}, {"field": other}])["concept"] == "other"
    )
