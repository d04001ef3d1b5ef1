"""ECLA_PG against mathematics, since code_aster 18 no longer has it."""

import subprocess

import numpy as np
import pytest

import fieldwright
import meshes
import outside

pytest_plugins = ["studies"]

# Outward faces of each linear solid.
FACES = {
    "TETRA4": "021 013 123 203",
    "PYRAM5": "0321 014 124 234 304",
    "PENTA6": "021 345 0143 1254 2035",
    "HEXA8": "0321 0154 1265 2376 3047 4567",
}
CORNERS = {"TRIA": 3, "QUAD": 4, "TETRA": 4, "PYRAM": 5, "PENTA": 6, "HEXA": 8}

# A cell type, an element on it, its Gauss points and its pieces.
PATTERNS = [
    ("TRIA3", "D_PLAN", "mechanics", 1, 1),
    ("TRIA6", "D_PLAN", "mechanics", 3, 3),
    ("TRIA6", "AXIS", "mechanics", 6, 6),
    ("QUAD4", "D_PLAN", "mechanics", 4, 4),
    ("QUAD8", "D_PLAN", "mechanics", 9, 9),
    ("QUAD9", "PLAN", "thermal", 9, 9),
    ("TETRA4", "3D", "mechanics", 1, 1),
    ("TETRA10", "3D_SI", "mechanics", 4, 4),
    ("TETRA10", "3D", "mechanics", 5, 6),
    ("TETRA10", "3D", "thermal", 15, 15),
    ("PENTA6", "3D", "mechanics", 6, 6),
    ("PENTA15", "3D", "mechanics", 21, 21),
    ("PENTA18", "3D", "mechanics", 21, 21),
    ("PYRAM5", "3D", "mechanics", 5, 8),
    ("HEXA8", "3D", "mechanics", 8, 8),
    ("HEXA8", "3D_SI", "mechanics", 1, 1),
    ("HEXA20", "3D", "mechanics", 27, 27),
    ("HEXA27", "3D", "mechanics", 27, 27),
]


def gauss_coordinates(client, mesh, model):
    target = {"location": "gauss_points", "model": model}
    return client.convert_field(client.extract_geometry(mesh), target=target)


def result_of(client, instants=1.0, **fields):
    rows = [{"field_name": name, "field": f, "instants": instants} for name, f in fields.items()]
    return client.assign_result(kind="generic", assignments=rows)


def pieces_of(mesh):
    arrays = mesh.to_numpy()
    return [(kind, arrays.coordinates[arrays.cell(i)]) for i, kind in enumerate(arrays.cell_types)]


def faces_of(kind):
    return [[int(corner) for corner in face] for face in FACES[kind].split()]


def measure(kind, corners):
    """The signed area or volume of a linear cell, exact for warped faces too."""
    if kind not in FACES:
        return np.cross(corners, np.roll(corners, -1, axis=0))[:, 2].sum() / 2
    rings = (corners[face] for face in faces_of(kind))
    return sum(np.cross(r, np.roll(r, -1, axis=0)).sum(axis=0) @ r.mean(axis=0) for r in rings) / 6


def corner_jacobians(kind, corners):
    if kind not in FACES:
        ahead, behind = (np.roll(corners, step, axis=0) - corners for step in (-1, 1))
        return np.cross(ahead, behind)[:, 2]
    faces, found = faces_of(kind), []
    edges = {pair for face in faces for pair in zip(face, face[1:] + face[:1], strict=True)}
    for face in faces:
        for behind, at, ahead in zip(np.roll(face, 1), face, np.roll(face, -1), strict=True):
            others = [end for start, end in edges if start == at and end not in (behind, ahead)]
            for other in others:
                found.append(np.linalg.det(corners[[behind, ahead, other]] - corners[at]))
    return np.array(found)


def one_cell(client, cell_type, transform):
    nodes = transform(meshes.reference_nodes(cell_type))
    return client.mesh_from_numpy(nodes, {cell_type: [range(len(nodes))]}), nodes


@pytest.mark.parametrize("mirrored", [False, True])
@pytest.mark.parametrize("cell_type, modelisation, phenomenon, _, count", PATTERNS)
def test_pieces_fill_a_distorted_cell(
    client, cell_type, modelisation, phenomenon, _, count, mirrored
):
    def distort(nodes):
        noise = np.random.default_rng(1).uniform(-0.1, 0.1, nodes.shape) * nodes.any(axis=0)
        return (nodes + noise + (3, 0, 0)) * (1, -1 if mirrored else 1, 1)

    mesh, nodes = one_cell(client, cell_type, distort)
    model = meshes.model(client, mesh, modelisation, phenomenon)
    shape = cell_type.rstrip("0123456789")
    parent = abs(measure(f"{shape}{CORNERS[shape]}", nodes[: CORNERS[shape]]))
    for shrink in (1.0, 0.7):
        exploded = client.explode_mesh(model, shrink=shrink)
        pieces = pieces_of(exploded)
        assert len(pieces) == count
        assert exploded.node_count == sum(len(corners) for _, corners in pieces)
        total = sum(measure(*piece) for piece in pieces)
        assert total == pytest.approx(parent * shrink**mesh.dimension, rel=1e-12)
        assert all((corner_jacobians(*piece) > 0).all() for piece in pieces)


@pytest.mark.parametrize("cell_type, modelisation, phenomenon, points, _", PATTERNS)
def test_each_piece_carries_the_point_that_it_holds(
    client, cell_type, modelisation, phenomenon, points, _
):
    mesh = meshes.reference(client, cell_type)
    gauss = gauss_coordinates(client, mesh, meshes.model(client, mesh, modelisation, phenomenon))
    result = result_of(client, WHERE_ELGA=gauss)
    exploded = client.explode_mesh(result, shrink=1.0)
    shown = client.explode_result(result, exploded_mesh=exploded).to_numpy("WHERE_ELGA", index=1)
    expected, arrays, held = gauss.to_numpy().values, exploded.to_numpy(), set()
    assert len(expected) == points
    for cell, (kind, corners) in enumerate(pieces_of(exploded)):
        distances = np.linalg.norm(expected - corners.mean(axis=0)[: mesh.dimension], axis=1)
        point = expected[distances.argmin()]
        assert (shown.values[arrays.cell(cell)] == point).all()
        if contains(kind, corners, np.resize(np.append(point, 0), 3)):
            held.add(distances.argmin())
    assert len(held) == points


def contains(kind, corners, point):
    if kind not in FACES:
        sides = np.cross(np.roll(corners, -1, axis=0) - corners, point - corners)[:, 2]
        return (sides >= -1e-12).all()
    rings = [corners[face] for face in faces_of(kind)]
    normals = [np.cross(ring, np.roll(ring, -1, axis=0)).sum(axis=0) for ring in rings]
    return all(
        n @ (point - ring.mean(axis=0)) <= 1e-12 for n, ring in zip(normals, rings, strict=True)
    )


def test_a_large_selection_keeps_its_steps_and_its_values(client):
    mesh = meshes.box(client, 12, 11, 10)
    model = meshes.model(client, mesh, "3D")
    gauss = gauss_coordinates(client, mesh, model)
    result = result_of(
        client, [1.0, 2.0, 3.0], UT01_ELGA=gauss, WHERE=client.extract_geometry(mesh)
    )
    region = {"cells": [cell for cell in range(12 * 11 * 10) if cell % 7]}
    exploded = client.explode_mesh(model, region=region)
    shown = client.explode_result(
        result, exploded_mesh=exploded, model=model, region=region, steps={"instants": [2.0, 3.0]}
    )
    assert [(step.index, step.instant) for step in shown.steps()] == [(2, 2.0), (3, 3.0)]
    assert shown.field_names == ["UT01_ELGA"]
    values = shown.to_numpy("UT01_ELGA", index=3).values.reshape(-1, 8, 3)
    expected = gauss.to_numpy(region=region).values
    assert sorted(map(tuple, values[:, 0])) == sorted(map(tuple, expected))
    corners = exploded.to_numpy().coordinates.reshape(-1, 8, 3)
    assert ((corners.min(axis=1)[:, None] < values) & (values < corners.max(axis=1)[:, None])).all()


def test_internal_variables_become_nodal_and_keep_their_holes(client):
    mesh = meshes.rectangle(client, 2, 1)
    model = meshes.model(client, mesh, "D_PLAN")
    rows = [
        {"region": {"cells": [0]}, "components": ["V1", "V2"], "values": [1, 2]},
        {"region": {"cells": [1]}, "components": "V1", "values": 3},
    ]
    target = {"location": "gauss_points", "quantity": "VARI_R", "model": model}
    result = result_of(client, VARI_ELGA=client.assign_field(target, assignments=rows))
    exploded = client.explode_mesh(model, field_names="VARI_ELGA")
    shown = client.explode_result(
        result, exploded_mesh=exploded, model=model, field_names="VARI_ELGA"
    )
    field = client.extract_field(shown, field_name="VARI_ELGA", step={"index": 1})
    assert field.field_type == "NOEU_VAR2_R"
    x = exploded.to_numpy().coordinates[:, 0]
    in_first = x < x.mean()
    np.testing.assert_array_equal(field.to_numpy()["V1"], np.where(in_first, 1, 3))
    np.testing.assert_array_equal(field.to_numpy()["V2"], np.where(in_first, 2, np.nan))


@pytest.mark.parametrize("thickness", [0.0, 0.01])
def test_a_thin_quadrangle_is_stretched_to_the_minimum_size(client, thickness):
    nodes = [(0, 0, 0), (4, 0, 0), (4, thickness, 0), (0, thickness, 0)]
    model = meshes.model(client, client.mesh_from_numpy(nodes, {"QUAD4": [range(4)]}), "D_PLAN")
    for kind, corners in pieces_of(client.explode_mesh(model, shrink=0.5, minimum_size=0.2)):
        assert np.ptp(corners, axis=0) == pytest.approx([1.0, 0.1, 0.0])
        assert measure(kind, corners) == pytest.approx(0.1)


@pytest.mark.parametrize(
    "cell_type, modelisation",
    [("TRIA3", "3D_ABSO"), ("TRIA7", "COQUE_3D"), ("QUAD9", "COQUE_3D"), ("PYRAM13", "3D"),
     ("TRIA6", "D_PLAN_HMS"), ("PENTA15", "3D_INTERFACE")],
)  # fmt: skip
def test_a_family_without_a_pattern_is_refused(client, cell_type, modelisation):
    model = meshes.model(client, meshes.reference(client, cell_type), modelisation)
    with pytest.raises(fieldwright.Error, match="cell M1: no pieces are defined"):
        client.explode_mesh(model)


def test_bad_requests_name_their_cause(client):
    mesh = meshes.box(client, 2, 1, 1)
    model, reduced = (meshes.model(client, mesh, name) for name in ("3D", "3D_SI"))
    gauss, centres = (gauss_coordinates(client, mesh, each) for each in (model, reduced))
    result = result_of(client, A_ELGA=gauss, B_ELGA=centres, WHERE=client.extract_geometry(mesh))
    first = client.explode_mesh(model, region={"cells": [0]})
    before = client.concepts()

    def explode(**request):
        defaults = {"exploded_mesh": first, "model": model, "field_names": "A_ELGA"}
        return client.explode_result(result, **defaults | {"region": {"cells": [0]}} | request)

    for cause, request in [
        ("SHRINK", lambda: client.explode_mesh(model, shrink=0.0)),
        ("SHRINK", lambda: client.explode_mesh(model, shrink=1.5)),
        ("TAILLE_MIN", lambda: client.explode_mesh(model, minimum_size=-1.0)),
        ("not a model or a result", lambda: client.explode_mesh(mesh)),
        ("Gauss points, as SIEF_ELGA", lambda: client.explode_mesh(model, field_names="DEPL")),
        ("different Gauss points", lambda: client.explode_mesh(result)),
        ("WHERE is NOEU_GEOM_R", lambda: explode(field_names="WHERE", model=None)),
        ('no field "C_ELGA"', lambda: explode(field_names="C_ELGA")),
        ("not those of the pieces", lambda: explode(field_names="B_ELGA")),
        ("has 64 nodes, but these cells give 128", lambda: explode(region={"cells": [0, 1]})),
        ("pieces of cell M2", lambda: explode(region={"cells": [1]})),
    ]:
        with pytest.raises(fieldwright.Error, match=cause):
            request()
    assert client.concepts() == before


MACRO = """
row = _F(GROUP_MA="BODY", PHENOMENE="MECANIQUE", MODELISATION="3D")
model = AFFE_MODELE(MAILLAGE=mesh, AFFE=row)
row = _F(TOUT="OUI", NOM_CMP="SIXX", VALE=7.0)
stress = CREA_CHAMP(
    OPERATION="AFFE", TYPE_CHAM="ELGA_SIEF_R", MODELE=model, PROL_ZERO="OUI", AFFE=row
)
row = _F(CHAM_GD=stress, INST=(1.0, 2.0))
run = CREA_RESU(OPERATION="AFFE", TYPE_RESU="EVOL_NOLI", NOM_CHAM="SIEF_ELGA", AFFE=row)
MACR_ECLA_PG(
    RESU_INIT=run, MODELE_INIT=model, NOM_CHAM="SIEF_ELGA", GROUP_MA="PENTAS", INST=2.0,
    SHRINK=0.8, TAILLE_MIN=0.0, MAILLAGE=CO("pieces"), RESULTAT=CO("shown"),
)
assert shown.getIndexes() == [2]
values, _ = shown.getField("SIEF_ELGA", 2).getValuesWithDescription("SIXX")
assert list(values) == [7.0] * pieces.getNumberOfNodes()
assert pieces.getNumberOfCells() == 21 * len(mesh.getCells("PENTAS"))
IMPR_RESU(FORMAT="MED", UNITE=80, RESU=_F(RESULTAT=shown))
FIN()
"""


def test_the_macro_makes_both_concepts_and_they_go_to_med(study, tmp_path):
    study(MACRO, "--unit", "80=shown.med", mesh="block2.mail").ok()
    subprocess.run([outside.aster("medconforme"), tmp_path / "shown.med"], check=True)


def test_vtk_finds_the_volume_and_the_values_of_an_export(client, tmp_path):
    mesh = meshes.reference(client, "TETRA10")
    gauss = gauss_coordinates(client, mesh, meshes.model(client, mesh, "3D", "thermal"))
    result = result_of(client, WHERE_ELGA=gauss)
    exploded = client.explode_mesh(result, shrink=1.0)
    client.explode_result(result, exploded_mesh=exploded).export(tmp_path / "shown.pvd")
    (path,) = tmp_path.rglob("*.vtu")
    grid = outside.module("pyvista").read(path)
    volumes = grid.compute_cell_sizes()["Volume"]
    assert (volumes > 0).all() and volumes.sum() == pytest.approx(1 / 6)
    found = np.unique(grid.point_data["WHERE_ELGA"], axis=0)
    np.testing.assert_array_equal(found, np.unique(gauss.to_numpy().values, axis=0))
