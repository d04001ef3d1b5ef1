"""Numberings, matrices, and the transients that multiply or convert a result."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import fieldwright
import meshes
from fieldwright import FieldwrightWarning

DOFS = "% in order\nN2 DY\n- LAGR:MPC\nN1 DX\n"
GENERAL = "%%MatrixMarket matrix coordinate real general\n"
SYMMETRIC = GENERAL.replace("general", "symmetric")


def file(text):
    return {"data": text.encode(), "name": "given.txt"}


def motion_of(client, numbering, instants=1.0, **vectors):
    rows = [
        {
            "field_name": name,
            "field": client.from_equations(values, numbering),
            "instants": instants,
        }
        for name, values in vectors.items()
    ]
    return client.assign_result(kind="transient", assignments=rows)


def vector(result, instant=1.0):
    return result.field(result.field_names[0], instant=instant).equations().values


@pytest.fixture
def numbering(client):
    return client.import_numbering(file(DOFS), mesh=meshes.rectangle(client))


def test_streamed_matrices_multiply_as_numpy_does(client):
    draw, mesh = np.random.default_rng(3), meshes.rectangle(client, 40, 30)
    equations = [(node, name) for node in range(5, mesh.node_count) for name in ("DX", "DY")]
    equations += [(-1, "LAGR:MPC")] * 3 + [(7, "LAGR:DX")] * 2
    nodes, names = zip(*[equations[at] for at in draw.permutation(len(equations))], strict=True)
    numbering = client.numbering_from_numpy(mesh, nodes, names)
    back = numbering.equations()
    assert (tuple(back.nodes), tuple(back.components)) == (nodes, names)

    size = len(nodes)
    damping, stiffness = draw.normal(size=(2, size, size)) * (draw.random((2, size, size)) < 0.004)
    speed, shift = draw.normal(size=(2, size))
    forces = client.compute_motion_forces(
        motion_of(client, numbering, VITE=speed, DEPL=shift),
        damping=client.matrix_from_numpy(damping, numbering),
        stiffness=client.matrix_from_numpy(stiffness, numbering),
        instants=1,
    )
    physical = np.array([not name.startswith("LAGR") for name in names])
    expected = damping @ (speed * physical) + stiffness @ (shift * physical)
    assert_allclose(vector(forces), expected, atol=1e-13)


@pytest.mark.parametrize(
    "text",
    [
        GENERAL + "3 3 5\n1 1 2\n3 1 -0.5\n1 3 -0.5\n2 3 4\n3 2 4\n",
        SYMMETRIC + "% lower\n\n3 3 3\n1 1 2.0D0\n3\t1\t-0,5\r\n 3 2 +4e0 \n\n",
        SYMMETRIC.upper() + "3 3 3\n1 1 2\n1 3 -.5\n2 3 4",
        SYMMETRIC.replace("coordinate", "array") + "3 3\n2\n0\n-0.5\n0\n4\n0\n",
        GENERAL.replace("coordinate", "array")
        + "3 3\n"
        + "\n".join("2 0 -.5 0 0 4 -.5 4 0".split()),
    ],
)
def test_every_form_of_a_matrix_file_gives_the_same_product(client, numbering, text):
    matrix = client.import_matrix(file(text), numbering=numbering)
    motion = motion_of(client, numbering, VITE=[1, 1000, 10])
    forces = client.compute_motion_forces(motion, damping=matrix, instants=1)
    assert_array_equal(vector(forces), [-3, 40, -0.5])


def test_an_array_goes_column_by_column_and_repeated_entries_add_up(client, numbering):
    motion = motion_of(client, numbering, VITE=[1, 0, 10])

    def product(text):
        matrix = client.import_matrix(file(text), numbering=numbering)
        return vector(client.compute_motion_forces(motion, damping=matrix, instants=1))

    array = GENERAL.replace("coordinate", "array") + "3 3\n" + "\n".join("123456789")
    assert_array_equal(product(array), [71, 82, 93])
    assert_array_equal(
        product(GENERAL.replace("general", "skew-symmetric") + "3 3 1\n3 1 2"), [-20, 0, 2]
    )
    with pytest.warns(FieldwrightWarning, match="add up, first for DY of node N2"):
        assert_array_equal(product(GENERAL + "3 3 2\n1 1 2\n1 1 3\n"), [5, 0, 0])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (GENERAL + "4 4 0\n", "4 rows and 4 columns, but its numbering has 3 equations"),
        (GENERAL + "3 2 0\n", "3 rows and 2 columns"),
        (GENERAL + "3 3 999999999999\n", "limit"),
        (GENERAL + "3 3 2\n1 1 1\n", "ends after 1 of the 2 entries"),
        (GENERAL + "3 3 1\n1 1 1\n2 2 1\n", "line 4: it goes on"),
        (GENERAL + "3 3 1\n0 1 1\n", 'line 3: "0" is not a row or a column from 1 to 3'),
        (GENERAL + "3 3 1\n1 1 nan\n", "line 3: .* not a finite number"),
        (SYMMETRIC + "3 3 2\n2 1 1\n1 2 1\n", "entries 1 and 2 are on both sides"),
        (GENERAL.replace("real", "complex") + "3 3 0\n", "only real"),
        ("3 3 0\n", "not with a line like"),
        ("", "not with a line like"),
    ],
)
def test_a_bad_matrix_file_is_refused(client, numbering, text, message):
    with pytest.raises(fieldwright.Error, match=f'given.txt": .*{message}'):
        client.import_matrix(file(text), numbering=numbering, name="made")
    with pytest.raises(fieldwright.NotFoundError):
        client.get("made")


def test_a_bad_stream_is_refused(client, numbering):
    with pytest.raises(fieldwright.Error, match="but its numbering has 3 equations"):
        client.matrix_from_numpy(np.eye(4), numbering)
    with pytest.raises(fieldwright.Error, match="entry 2 is inf"):
        client.matrix_from_numpy(np.diag([1, np.inf, 1]), numbering)
    entry = np.array([3, 0, 0, 0], "<u4").tobytes()
    with pytest.raises(fieldwright.Error, match="entry 1 is at row 3"):
        client.upload_matrix(numbering, size=3, entry_count=1, data=entry, rest=[])
    with pytest.raises(fieldwright.Error, match="ends after 16 of the 32 bytes"):
        client.upload_matrix(numbering, size=3, entry_count=2, data=entry, rest=[])
    with pytest.raises(fieldwright.Error, match="equation 2: no node 99"):
        client.numbering_from_numpy(meshes.rectangle(client), [0, 99], ["DX", "DX"])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("N1 DX\nN99 DX\n", 'line 2: .* no node named "N99"'),
        ("N1 VMIS\n", 'line 1: .* no component "VMIS"'),
        ("N1 LAGR:DW\n", 'no component "DW"'),
        ("N1 DX\nN2 DX\nn1 dx\n", "equation 3 repeats DX of node N1"),
        ("N1 DX\n- DY\n", "equation 2: DY needs a node"),
        ("N1 DX\nN1 LAGR:MPC\n", "LAGR:MPC takes no node"),
        ("N1 DX 3\n", "not a node and a component"),
        ("% nothing\n", "at least one component"),
    ],
)
def test_a_bad_numbering_file_is_refused(client, text, message):
    with pytest.raises(fieldwright.Error, match=message):
        client.import_numbering(file(text), mesh=meshes.rectangle(client))


def test_a_missing_velocity_is_refused_with_its_instant(client, numbering):
    motion = motion_of(client, numbering, DEPL=[1, 0, 1], instants=[1, 2])
    first = {"field_name": "VITE", "field": motion.field("DEPL", index=1), "instants": 1}
    matrix = client.matrix_from_numpy(np.eye(3), numbering)
    with pytest.raises(fieldwright.Error, match='instant 1: the result has no field "VITE"'):
        client.compute_motion_forces(motion, damping=matrix, instants=[1, 2])
    motion = client.assign_result(base=motion, assignments=first)
    with pytest.raises(fieldwright.Error, match="instant 2: the result has no VITE at index 2"):
        client.compute_motion_forces(motion, damping=matrix, instants=[1, 2], name="made")
    with pytest.raises(fieldwright.NotFoundError):
        client.get("made")


def test_the_two_matrices_need_the_same_equations(client):
    mesh = meshes.rectangle(client)
    first, same, other = (
        client.numbering_from_numpy(mesh, [0, 0], names.split())
        for names in ("DX DY", "DX DY", "DY DX")
    )
    motion = motion_of(client, first, VITE=[1, 2], DEPL=[10, 20])
    request = {"damping": client.matrix_from_numpy(np.eye(2), first), "instants": 1}
    stiffness = client.matrix_from_numpy(np.eye(2), same)
    assert_array_equal(
        vector(client.compute_motion_forces(motion, stiffness=stiffness, **request)), [11, 22]
    )
    with pytest.raises(fieldwright.Error, match="different numberings"):
        client.compute_motion_forces(
            motion, stiffness=client.matrix_from_numpy(np.eye(2), other), **request
        )


def test_surprising_conversions_warn(client):
    mesh = meshes.rectangle(client)
    small, large = (client.numbering_from_numpy(mesh, range(n), ["DX"] * n) for n in (1, 2))
    source = motion_of(client, small, DEPL=[3], instants=[1, 1.01])
    request = {"field_name": "DEPL", "numbering": large, "instants": 1.01, "coefficient": 2}
    with pytest.warns(FieldwrightWarning) as caught:
        made = client.convert_transient(source, tolerance={"absolute": 0.1}, **request)
    assert [warning.message.code for warning in caught] == [
        "SEVERAL_STEPS_MATCH",
        "MISSING_VALUES_ARE_ZERO",
    ]
    assert_array_equal(vector(made, 1.01), [6, 0])


def test_an_overflow_is_refused(client, numbering):
    source = motion_of(client, numbering, VITE=[1, 0, 1e200])
    with pytest.raises(fieldwright.Error, match="instant 1: DX is not finite .* node N1"):
        client.convert_transient(
            source, field_name="VITE", numbering=numbering, instants=1, coefficient=1e200
        )
    matrix = client.matrix_from_numpy(1e200 * np.eye(3), numbering)
    with pytest.raises(fieldwright.Error, match="DX is not finite"):
        client.compute_motion_forces(source, damping=matrix, instants=1)
