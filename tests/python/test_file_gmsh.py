"""Partitions and interpolation schemes, as Gmsh itself writes them."""

import numpy as np
import pytest

import outside
from file_samples import warned

gmsh = outside.module("gmsh")


@pytest.fixture(autouse=True)
def session():
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    gmsh.option.setNumber("General.Terminal", 0)
    yield
    gmsh.finalize()


@pytest.mark.parametrize("binary", [0, 1])
@pytest.mark.parametrize(("version", "old_style"), [(2.2, 0), (2.2, 1), (4.1, 1)])
def test_the_partitions_hold_each_cell_once(client, tmp_path, version, old_style, binary):
    settings = {"MshFileVersion": version, "Binary": binary, "PartitionOldStyleMsh2": old_style}
    settings |= {"PartitionCreateGhostCells": 1, "PartitionSplitMeshFiles": 1, "MeshSizeMax": 0.4}
    for key, value in settings.items():
        gmsh.option.setNumber(f"Mesh.{key}", value)
    gmsh.model.occ.addBox(0, 0, 0, 1, 1, 1)
    gmsh.model.occ.synchronize()
    gmsh.model.addPhysicalGroup(3, [1], name="BODY")
    gmsh.model.addPhysicalGroup(2, [1], name="LEFT")
    gmsh.model.mesh.generate(3)
    solids, faces = (len(gmsh.model.mesh.getElements(dimension, 1)[1][0]) for dimension in (3, 2))
    gmsh.model.mesh.partition(3)
    gmsh.write(str(tmp_path / "box.msh"))
    with warned():
        parts = [client.import_mesh(path).to_numpy() for path in tmp_path.glob("box_*.msh")]
    assert sum(np.sum(part.cell_types == "TETRA4") for part in parts) == solids
    for name, count in (("BODY", solids), ("LEFT", faces)):
        assert sum(len(part.cell_groups.get(name, ())) for part in parts) == count


def one_cell(number):
    """Gmsh's reference element of a type, and the positions of its nodes."""
    _, dimension, _, count, local, _ = gmsh.model.mesh.getElementProperties(number)
    points = np.pad(local.reshape(count, dimension), [(0, 0), (0, 3 - dimension)])
    entity = gmsh.model.addDiscreteEntity(dimension)
    gmsh.model.mesh.addNodes(dimension, entity, range(1, count + 1), points.ravel())
    gmsh.model.mesh.addElementsByType(entity, number, [1], range(1, count + 1))
    return points


def read_back(client, view, path):
    """The values at a cell's nodes, and where those are."""
    gmsh.view.write(view, str(path))
    with warned():
        field = client.import_field(path)
    mesh = field.mesh_to_numpy()
    return field.to_numpy()["X1"], mesh.coordinates[mesh.cell(0)]


@pytest.mark.parametrize("number", [*range(1, 15), *range(16, 20), 26])
def test_gmshs_own_schemes_are_values_at_the_nodes(client, tmp_path, number):
    values = np.exp(one_cell(number) @ [0.3, 0.7, 1.1])
    view = gmsh.view.add("p")
    gmsh.view.addHomogeneousModelData(view, 0, "", "ElementNodeData", [1], values, 0.0, 1)
    read, points = read_back(client, view, tmp_path / "a.msh")
    np.testing.assert_allclose(read, np.exp(points @ [0.3, 0.7, 1.1][: points.shape[1]]))


@pytest.mark.parametrize(("number", "family"), [(4, 5), (11, 5), (5, 8), (6, 7), (18, 7), (7, 6)])
def test_coefficients_of_monomials_are_evaluated(client, tmp_path, number, family):
    one_cell(number)
    path = tmp_path / "a.msh"
    gmsh.write(str(path))
    scheme = (
        f'"s"\n1\n{family}\n2\n4 4\n1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1\n4 3\n0 0 0 1 0 0 0 1 0 0 0 1'
    )
    view = '2\n"p"\n"s"\n1\n0\n3\n0\n1\n1\n1 4 100 1 2 3'
    with path.open("a") as file:
        for name, text in (("InterpolationScheme", scheme), ("ElementNodeData", view)):
            file.write(f"${name}\n{text}\n$End{name}\n")
    field = client.import_field(path)
    mesh = field.mesh_to_numpy()
    np.testing.assert_allclose(
        field.to_numpy()["X1"], 100 + mesh.coordinates[mesh.cell(0)] @ [1, 2, 3]
    )
