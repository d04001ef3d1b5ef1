"""Loads assembled over time, against what mechanics says of them."""

import shutil

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import fieldwright
import meshes
from command_line import output
from fieldwright import FieldwrightWarning
from servers import ROOT

MESHES = ROOT / "tests/conformance/meshes"
SOIL = {"young_modulus": 26.0, "poisson_ratio": 0.3, "density": 2.5}
SHEAR_SPEED, PRESSURE_SPEED = 2.0, 14**0.5


class Boundary:
    """A horizontal absorbing unit square or segment at height 0, whose normal points down."""

    def __init__(self, client, dimension, **soil):
        nodes = [(0, 0), (1, 0)] if dimension == 2 else [(0, 0), (0, 1), (1, 1), (1, 0)]
        cells = {"SEG2" if dimension == 2 else "QUAD4": [range(len(nodes))]}
        self.client, self.mesh = client, client.mesh_from_numpy(nodes, cells)
        self.model = meshes.model(client, self.mesh, "D_PLAN_ABSO" if dimension == 2 else "3D_ABSO")
        material = client.define_material(SOIL | soil)
        self.materials = client.assign_materials(self.mesh, assignments={"material": material})

    def forces(self, instants, signal="1 + sin(3 * INST)", **wave):
        velocity = self.client.create_formula(signal, parameters="INST")
        load = self.client.define_load(self.model, wave={"velocity": velocity, **wave})
        numbering = self.client.create_numbering(self.model)
        result = self.client.assemble_loads(
            load, numbering=numbering, materials=self.materials, instants=instants
        )
        return np.array([result.to_numpy(instant=instant).values for instant in instants])


@pytest.mark.parametrize(
    ("kind", "impedance"),
    [("p", [0, 0, PRESSURE_SPEED]), ("sv", [SHEAR_SPEED, 0, 0]), ("sh", [0, -SHEAR_SPEED, 0])],
)
def test_a_wave_comes_in_with_twice_the_impedance_and_leaves_without_a_force(
    client, kind, impedance
):
    base, instants = Boundary(client, 3), np.array([0.1, 2, 3.5])
    rising = {"kind": kind, "direction": [0, 0, 1], "source": [0, 0, -1]}
    time = instants - 1 / np.abs(impedance).max()
    expected = 2 * 2.5 * np.outer((1 + np.sin(3 * time)) * (time > 0), impedance)
    for surface in (None, [0, 0, 1]):
        found = base.forces(instants.tolist(), surface=surface, **rising)
        assert_allclose(found.sum(axis=1), expected, atol=1e-13)


@pytest.mark.parametrize(
    ("dimension", "kind"), [(2, "p"), (2, "s"), (3, "p"), (3, "sv"), (3, "sh")]
)
def test_the_reflected_waves_leave_the_surface_free_of_traction(client, dimension, kind):
    surface, draw = Boundary(client, dimension, damping_factor=0), np.random.default_rng(5)
    for _ in range(5):
        direction = [*draw.uniform(-0.4, 0.4, dimension - 1), 1.0]
        wave = {"kind": kind, "direction": direction, "source": [0.2] * (dimension - 1) + [-1]}
        alone = surface.forces([3.0], **wave)
        both = surface.forces([3.0], surface=[0] * dimension, **wave)
        assert np.abs(both).max() < 1e-12 * np.abs(alone).max()


def test_a_signal_is_not_evaluated_before_the_wave_arrives(client):
    wave = {"kind": "p", "direction": [1, 0], "source": [0, 0]}
    found = Boundary(client, 2).forces([0.5 / PRESSURE_SPEED], "sqrt(INST)", **wave)[0]
    # Only the first of the two Gauss points has been reached.
    assert_allclose(found[0] / found[1], [2 + 3**0.5] * 2)


RISING = {"kind": "s", "direction": [0, 1], "source": [0, 0]}


@pytest.mark.parametrize(
    ("soil", "change", "message"),
    [
        ({}, {"direction": [1, 1], "surface": [0, 1]}, "45.00 degrees .* critical angle of 32.31"),
        ({}, {"direction": [0, -1], "surface": [0, 1]}, "points down"),
        ({}, {"direction": [0, 0]}, "no direction"),
        ({}, {"source_distance": 1}, "not by both"),
        ({}, {"source": None, "mirror_distance": 1}, "needs a source"),
        ({}, {"kind": None}, "needs a kind"),
        ({}, {"signal": "sqrt(1 - INST)"}, "instant 2: load 1: cell M1: "),
        ({"density": None}, {}, "cell M1, .* needs an elasticity with a density"),
        ({"poisson_ratio": 0.5}, {}, "no wave travels"),
    ],
)
def test_a_bad_wave_is_refused(client, soil, change, message):
    with pytest.raises(fieldwright.Error, match=message):
        Boundary(client, 2, **soil).forces([0.5, 2, 3], **RISING | change)


def test_a_wave_with_no_absorbing_boundary_is_refused_with_its_cells(client):
    model = meshes.model(client, client.import_mesh(MESHES / "plate1.mail"), "D_PLAN")
    wave = RISING | {"region": "RIGHT", "velocity": client.create_constant(1)}
    with pytest.raises(fieldwright.Error, match=r"no absorbing boundary.*\(M10, M14\)"):
        client.define_load(model, wave=wave, name="made")
    with pytest.raises(fieldwright.NotFoundError):
        client.get("made")


def test_forces_beside_a_wave_are_kept(client):
    base = Boundary(client, 2)
    wave = RISING | {"velocity": client.create_constant(1)}
    load = client.define_load(base.model, wave=wave, nodal_forces={"values": {"FY": 7}})
    request = {"numbering": client.create_numbering(base.model), "instants": 1}
    found = client.assemble_loads(load, materials=base.materials, **request).to_numpy().values
    assert_allclose(found, [[-2.5 * SHEAR_SPEED, 7]] * 2)
    with pytest.raises(fieldwright.Error, match="load 1: the wave: it needs materials"):
        client.assemble_loads(load, **request)


def test_no_part_of_a_load_is_lost_in_silence(client):
    mesh = meshes.rectangle(client)
    model = meshes.model(client, mesh, "D_PLAN")
    request = {"numbering": client.create_numbering(model), "instants": 0}
    push = {"region": {"nodes": 5}, "values": {"FX": 2}}

    def load(name):
        return client.define_load(model, nodal_forces=push, properties={"name": name})

    with pytest.raises(fieldwright.Error, match="load 2: its PRES_REP cannot be assembled"):
        client.assemble_loads([load("DDL_IMPO"), load("PRES_REP")], **request)
    with pytest.warns(FieldwrightWarning, match="DDL_IMPO is no force"):
        found = client.assemble_loads(load("DDL_IMPO"), **request)
    assert_array_equal(found.to_numpy()["DX"], [0, 0, 0, 0, 0, 2])
    partial = client.numbering_from_numpy(mesh, [0], ["DX"])
    with pytest.raises(fieldwright.Error, match="no equation for DX at the loaded nodes N6"):
        client.assemble_loads(load("DDL_IMPO"), numbering=partial, instants=0)


def test_the_seismic_example(client, tmp_path):
    shutil.copytree(ROOT / "examples/seismic", tmp_path, dirs_exist_ok=True)
    output(
        "run",
        tmp_path / "pipeline.yaml",
        "--server",
        client.address,
        "--workspace",
        client.workspace,
    )
    assert (tmp_path / "out/seismic.med").exists()
    forces, instants = client.get("forces"), np.arange(151) / 100
    at_base = [
        forces.to_numpy(index=step + 1, region={"nodes": 4})["DX"][0] for step in range(1, 151)
    ]
    phase = (2 * np.pi * (instants[1:] - 0.5)) ** 2
    # 20 m of the base, under twice the impedance times the velocity.
    expected = -20 * 2 * 2000 * 400 * 0.2 * (1 - 2 * phase) * np.exp(-phase)
    assert_allclose(at_base, expected, atol=1e-5)


def test_loads_and_matrices_work_the_same_after_a_restart(start_server, tmp_path):
    def assembled(client):
        return client.assemble_loads("load", numbering="matrix", instants=2).to_numpy().values

    first = start_server("--data", tmp_path)
    with first.connect() as client:
        base = Boundary(client, 3, characteristic_length=2)
        signal = client.create_formula("sin(INST)", parameters="INST")
        wave = {
            "kind": "sv",
            "direction": [0.2, 0.1, 1],
            "source": [0, 0, -1],
            "surface": [0, 0, 1],
        }
        wave |= {"velocity": signal, "displacement": signal}
        client.define_load(base.model, wave=wave, nodal_forces={"values": {"FY": 7}}, name="load")
        numbering = client.create_numbering(base.model)
        client.matrix_from_numpy(np.eye(12), numbering, materials=base.materials, name="matrix")
        before = assembled(client)
    first.stop()
    with start_server("--data", tmp_path).connect() as client:
        assert_array_equal(assembled(client), before)
