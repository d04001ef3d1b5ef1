"""Conservative projections between plane meshes and between volumes."""

import json
import subprocess

import numpy as np
import pytest
from numpy.testing import assert_allclose

import fieldwright
import meshes
import outside
from distorted import linear
from overlapping import PLANE, SOLID, Body, cylinder, integral, one, swirl, values

pytestmark = pytest.mark.filterwarnings("error::fieldwright.FieldwrightWarning")

MIXED = ["TRIA3 QUAD4", "TRIA6 QUAD8"], ["HEXA8 PYRAM5", "HEXA20 PYRAM13"]
# Each type is a source once and a target once.
PAIRS = [
    (kinds[rank], kinds[(rank + 3) % len(kinds)], counts)
    for kinds, counts in (
        (PLANE + MIXED[0], [(5, 4), (3, 6)]),
        (SOLID + MIXED[1], [(2, 2, 3), (3, 2, 2)]),
    )
    for rank in range(len(kinds))
]


def conserve(field, onto, **options):
    return field.client.project_field(field, onto=onto, method="conservative", **options)


def pair(client, source, target, counts, move=None):
    seed = PAIRS.index((source, target, counts))
    return Body(client, source, counts[0], seed, move), Body(
        client, target, counts[1], 50 + seed, move
    )


@pytest.mark.parametrize("move", [None, swirl])
@pytest.mark.parametrize(("source", "target", "counts"), PAIRS)
def test_random_pairs_keep_the_integral(client, source, target, counts, move):
    source, target = pair(client, source, target, counts, move)
    for location in ("cells", "cell_nodes" if move else "nodes"):
        field = source.field(location, Q=source.noise)
        assert integral(conserve(field, target.mesh)) == pytest.approx(integral(field), rel=1e-12)


@pytest.mark.parametrize(("source", "target", "counts"), PAIRS[:8])
def test_a_linear_field_stays_in_the_plane(client, source, target, counts):
    source, target = pair(client, source, target, counts)
    for location in ("nodes", "cell_nodes"):
        mapped = conserve(source.field(location, Q=linear), target.mesh)
        assert_allclose(values(mapped, "Q"), linear(target.points(location)), atol=1e-11)
        assert integral(mapped) == pytest.approx(2 + 1.5 - 2.5, rel=1e-12)


@pytest.mark.parametrize("cell_type", ["TETRA10", "PENTA6", "HEXA20"])
def test_a_linear_field_stays_in_solids_with_flat_faces(client, cell_type):
    source, target = Body(client, "TETRA4", (2, 2, 2)), Body(client, cell_type, (2, 1, 3), shake=0)
    mapped = conserve(source.field("nodes", Q=linear), target.mesh)
    assert_allclose(values(mapped, "Q"), linear(target.nodes), atol=1e-10)


def test_a_constant_stays_between_warped_cells_far_from_the_origin(client):
    def far(points):
        return points + [300, -200, 100]

    source, target = (
        Body(client, "HEXA8", (3, 3, 3), 1, far),
        Body(client, "PENTA6", (2, 3, 4), 2, far),
    )
    assert_allclose(values(conserve(source.field("cells", Q=one), target.mesh), "Q"), 1, atol=1e-11)


@pytest.mark.parametrize("cell_type", ["TRIA6", "QUAD4", "TETRA4", "HEXA8 PYRAM5", "HEXA20"])
def test_values_stay_on_the_same_cells(client, cell_type):
    body = Body(client, cell_type, (4, 3) if cell_type in PLANE else (2, 2, 2), move=swirl)
    again = client.mesh_from_numpy(body.nodes, body.cells)
    for location, tolerance in (("cells", 0), ("cell_nodes", 0), ("nodes", 1e-10)):
        field = body.field(location, Q=body.noise)
        assert_allclose(values(conserve(field, again), "Q"), values(field, "Q"), rtol=tolerance)


def test_gauss_points_keep_the_integral_and_stay_on_the_same_cells(client):
    source, target = (
        Body(client, "HEXA20", (2, 2, 1), move=swirl),
        Body(client, "TETRA10", (1, 2, 2)),
    )
    model = meshes.model(client, source.mesh)
    given = source.random.uniform(1, 2, 4 * 27)
    field = client.from_numpy({"Q": given}, model=model, location="gauss_points")
    mapped = conserve(field, meshes.model(client, target.mesh))
    assert integral(mapped) == pytest.approx(integral(field), rel=1e-12)
    assert list(values(conserve(field, model), "Q")) == list(given)


def test_two_quadratic_meshes_of_a_curved_wall_lose_nothing_at_its_faces(client):
    source = Body(client, "HEXA20", (3, 1, 1), move=cylinder(turn=1), shake=0)
    target = Body(client, "TETRA10", (4, 1, 1), move=cylinder(turn=1), shake=0)
    for location in ("cells", "nodes"):
        field = source.field(location, Q=one)
        mapped = conserve(field, target.mesh)
        assert integral(mapped) == pytest.approx(integral(field), rel=1e-12)
        assert_allclose(values(mapped, "Q"), 1, atol=1e-3)


def test_shells_beside_solids_are_named_and_can_go_by_themselves(client):
    nodes, cells = meshes.grid(1, 1, 1)
    nodes = np.vstack([nodes, [[2, 0, 0], [2, 1, 0]]])
    mesh = client.mesh_from_numpy(nodes, {"HEXA8": cells, "QUAD4": [[1, 8, 9, 3]]})
    field = client.from_numpy({"Q": [1.0, 5.0]}, mesh=mesh, location="cells")
    with pytest.warns(fieldwright.FieldwrightWarning, match="1 cells .* lower dimension"):
        assert list(values(conserve(field, mesh), "Q")) == [1]
    assert list(values(conserve(field, mesh, dimension=2), "Q")) == [5]


def test_only_the_overlap_is_kept_and_the_rest_is_told(client):
    source = Body(client, "TRIA3", (4, 4))
    target = Body(client, "QUAD4", (4, 2), move=lambda own: own * [2, 1, 1] + [0.25, 0, 0], shake=0)
    for location, fill in (("nodes", None), ("nodes", 0), ("cell_nodes", None), ("cell_nodes", 0)):
        field = source.field(location, Q=lambda own: own[:, 0])
        with pytest.warns(fieldwright.FieldwrightWarning, match="25% of the source.*62.5% of the"):
            mapped = conserve(field, target.mesh, fill_value=fill)
        assert integral(mapped) == pytest.approx((1 - 0.25**2) / 2, rel=1e-12)
        counts = {"nodes": (9, 15), "cell_nodes": (16, 32)}[location]
        assert len(values(mapped, "Q")) == counts[fill == 0]


def test_pairs_keep_each_part_to_itself(client):
    source, target = meshes.rectangle(client, 2, 1), meshes.rectangle(client, 3, 1)
    field = client.from_numpy({"Q": [1, 10 + 2j]}, mesh=source, location="cells")
    assert_allclose(values(conserve(field, target), "Q"), [1, 5.5 + 1j, 10 + 2j])
    pairs = [{"source": side, "target": side} for side in ("LEFT", "RIGHT")]
    with pytest.warns(fieldwright.FieldwrightWarning, match="16.67% of the source"):
        assert_allclose(values(conserve(field, target, pairs=pairs), "Q"), [1, 0.5, 10 + 2j])


@pytest.mark.parametrize("cell_type", ["HEXA8", "TETRA10"])
def test_values_on_cells_are_the_means_of_those_on_their_nodes(client, cell_type):
    """The two are cut into other pieces, and only those on cells take the short ways."""
    source = Body(client, "TETRA4", (5, 5, 5))
    target = Body(client, cell_type, (2, 2, 2), 1, swirl if cell_type == "TETRA10" else None)
    given = source.noise(source.rows)
    on_cells = client.from_numpy({"Q": given}, mesh=source.mesh, location="cells")
    on_nodes = client.from_numpy({"Q": given.repeat(4)}, mesh=source.mesh, location="cell_nodes")
    coarse, fine = (conserve(own, target.mesh) for own in (on_cells, on_nodes))
    for cell in range(0, len(target.rows), 5):
        means = [
            next(iter(client.compute_statistics(own, integrate=True, region={"cells": [cell]})))
            for own in (coarse, fine)
        ]
        wanted = pytest.approx(means[1].components[0].integral, rel=1e-11)
        assert means[0].components[0].integral == wanted


def test_cells_that_two_pairs_hold_meet_once(client):
    source = meshes.rectangle(client, 1, 1)
    target = Body(client, "QUAD4", (1, 1), move=lambda own: own + [0.75, 0, 0])
    field = client.from_numpy({"Q": [8.0]}, mesh=source, location="cells")
    with pytest.warns(fieldwright.FieldwrightWarning, match="75% of the source.*75% of the target"):
        mapped = conserve(field, target.mesh, pairs=[{"dimension": 2}] * 2)
    assert_allclose(values(mapped, "Q"), 2)


def test_threads_change_no_digit(start_server):
    found = []
    for threads in (1, 3):
        client = start_server("--threads", threads).connect()
        source, target = Body(client, "TRIA3", (40, 30)), Body(client, "QUAD4", (35, 45), 1)
        field = source.field("nodes", Q=source.noise)
        for method in ("conservative", "smooth"):
            found.append(
                list(values(client.project_field(field, onto=target.mesh, method=method), "Q"))
            )
    assert found[:2] == found[2:]


REMAP = """
import json, sys
import medcoupling as mc

def mesh(nodes, cells, dimension):
    made = mc.MEDCouplingUMesh("mesh", dimension)
    made.setCoords(mc.DataArrayDouble([node[:dimension] for node in nodes]))
    made.allocateCells()
    for name, rows in cells.items():
        for row in rows:
            made.insertNextCell(getattr(mc, "NORM_" + name.replace("TRIA", "TRI")), row)
    return made

answers = []
for source, target, values, dimension in json.load(sys.stdin):
    source, target = mesh(*source, dimension), mesh(*target, dimension)
    field = mc.MEDCouplingFieldDouble(mc.ON_CELLS)
    field.setMesh(source)
    field.setArray(mc.DataArrayDouble(values))
    field.setNature(mc.IntensiveConservation)
    remapper = mc.MEDCouplingRemapper()
    remapper.prepare(source, target, "P0P0")
    answers.append(remapper.transferField(field, 0.0).getArray().getValues())
print(json.dumps(answers))
"""


def test_cell_values_are_those_of_medcouplings_remapper(client):
    def askew(points):
        return points @ np.array([[0.9, 0.3, 0], [-0.3, 0.9, 0], [0, 0, 1.2]]) + [0.2, -0.1, 0]

    cases, ours = [], []
    client.on_warning = lambda warning: None
    for kinds, counts, shake in (
        (["TRIA3 QUAD4", "QUAD4"], [(7, 6), (5, 8)], 0.2),
        (["TETRA4", "TETRA4"], [(3, 3, 2), (2, 3, 3)], 0.2),
        (["HEXA8", "HEXA8"], [(4, 3, 3), (3, 5, 4)], 0),
        (["PENTA6", "TETRA4"], [(3, 2, 3), (2, 3, 2)], 0),
    ):
        source = Body(client, kinds[0], counts[0], 3, shake=shake)
        target = Body(client, kinds[1], counts[1], 4, askew, shake)
        field = source.field("cells", Q=source.noise)
        ours.append(values(conserve(field, target.mesh, fill_value=0), "Q"))
        listed = [
            (own.nodes.tolist(), {name: rows.tolist() for name, rows in own.cells.items()})
            for own in (source, target)
        ]
        cases.append([*listed, values(field, "Q").tolist(), len(counts[0])])
    command = [outside.aster("python"), "-c", REMAP]
    done = subprocess.run(command, input=json.dumps(cases), capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    for own, theirs in zip(ours, json.loads(done.stdout), strict=True):
        assert_allclose(own, theirs, rtol=0, atol=1e-11)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"source_translation": [5, 0]}, "do not overlap: the source reaches from .*source_scale"),
        ({"source_scale": -1}, "must be positive"),
        ({"fill_value": 3}, "only fills with 0"),
        ({"dimension": 1}, "no chosen cell"),
    ],
)
def test_what_has_no_integral_is_refused(client, options, message):
    body = Body(client, "QUAD4", (2, 2))
    with pytest.raises(fieldwright.Error, match=message):
        conserve(body.field("nodes", Q=one), body.mesh, **options)
