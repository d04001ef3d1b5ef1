"""Nodal forces, loads, reactions and resultants, against statics."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import bars
import distorted
import fieldwright
import meshes
from bars import vector
from fieldwright import FieldwrightWarning

pytest_plugins = ["studies"]

STRESS = ["SIXX", "SIYY", "SIZZ", "SIXY", "SIXZ", "SIYZ"]
ALL_NODES = {"node_groups": "EVERY"}
SKEW = np.array([[1.0, 0.2, 0.1], [-0.3, 0.9, 0.2], [0.1, -0.2, 1.4]])


def uniform(client, mesh, values, names=STRESS, location="regions", **target):
    target = {"location": location, "quantity": "SIEF_R", "mesh": mesh, **target}
    return client.assign_field(target, assignments={"components": names, "values": values})


def at_cell_nodes(client, mesh, modelisation="3D", **functions):
    nodal = distorted.nodal(client, mesh, "SIEF_R", **functions)
    model = meshes.model(client, mesh, modelisation)
    target = {"location": "cell_nodes", "model": model, "fill_with_zero": True}
    return client.convert_field(nodal, target=target)


def on_nodes(field):
    return field.to_numpy().values


@pytest.mark.filterwarnings("ignore:.*smoothed")
@pytest.mark.parametrize("location", ["gauss_points", "cell_nodes", "cells", "nodes"])
@pytest.mark.parametrize("cell_type", bars.SOLIDS)
def test_the_nodal_forces_of_any_stress_balance(client, cell_type, location):
    mesh, _ = bars.of_cubes(client, cell_type, bars.bend)
    target = {"location": location, "quantity": "FREE_R", "mesh": mesh}
    target |= {} if location == "nodes" else {"model": meshes.model(client, mesh)}
    blank = client.assign_field(target, assignments={"components": STRESS, "values": [0] * 6})
    arrays = blank.to_numpy()
    arrays.values[:] = np.random.default_rng(0).normal(size=arrays.values.shape)
    stress = client.from_numpy(arrays, like=blank)
    points = mesh.to_numpy().coordinates
    for region in (None, "REST"):
        forces = on_nodes(client.compute_nodal_forces(stress, region=region))
        assert abs(forces).max() > 0.1
        assert_allclose(forces.sum(axis=0), 0, atol=1e-12)
        assert_allclose(np.cross(points, forces).sum(axis=0), 0, atol=1e-11)


@pytest.mark.parametrize("mirror", [1, -1])
@pytest.mark.parametrize("cell_type", bars.SOLIDS)
def test_a_pressure_all_around_holds_a_hydrostatic_stress(client, cell_type, mirror):
    mesh, _ = bars.of_cubes(client, cell_type, lambda points: mirror * points @ SKEW)
    stress = uniform(client, mesh, [-7, -7, -7, 0, 0, 0])
    assert abs(on_nodes(client.compute_nodal_forces(stress))).max() > 0.1
    reactions = client.compute_reactions(stress, loads={"pressure": 7, "region": ALL_NODES})
    assert_allclose(on_nodes(reactions), 0, atol=1e-7)


# A model brings the solver's Gauss points, which are not exact on pyramids.
HANGING = [(cell_type, False) for cell_type in bars.SOLIDS]
HANGING += [(cell_type, True) for cell_type in bars.SOLIDS if "PYRAM" not in cell_type]


@pytest.mark.filterwarnings("ignore:.*smoothed")
@pytest.mark.parametrize(("cell_type", "has_model"), HANGING)
def test_a_hanging_bar_is_held_at_its_end_alone(client, cell_type, has_model):
    mesh, points = bars.of_cubes(client, cell_type)
    # Its weight is 2 * 5 for each unit of volume, and its free end is pulled by 3.
    parts = dict.fromkeys(STRESS, lambda at: 0 * at[:, 0])
    parts["SIXX"] = lambda at: 3 + 10 * (3 - at[:, 0])
    if has_model:
        stress = at_cell_nodes(client, mesh, **parts)
    else:
        stress = distorted.nodal(client, mesh, "SIEF_R", **parts)
    loads = [{"gravity": [5, 0, 0]}, {"traction": [3, 0, 0], "region": {"node_groups": "END"}}]
    reactions = client.compute_reactions(stress, loads=loads, matter={"density": 2})
    assert_allclose(on_nodes(reactions)[points[:, 0] > 0], 0, atol=1e-11)
    table = client.compute_resultant(reactions, about=[0, 0, 0])
    assert_allclose(vector(table, "FORCE_"), [-66, 0, 0], atol=1e-7)
    assert_allclose(vector(table, "MOMENT_"), np.cross([0, 1, 0.5], [-66, 0, 0]), atol=1e-7)


@pytest.mark.parametrize("cell_type", bars.FACES)
def test_plane_and_axisymmetric_bodies_take_their_thickness_or_their_turn(client, cell_type):
    mesh, _ = bars.of_cubes(client, cell_type, lambda points: points + [1, 0, 0])
    stress = uniform(client, mesh, [-7, -7, -7, 0], STRESS[:4])
    for body, area in (
        ({"thickness": 0.5}, 1.5),
        ({"idealization": "axisymmetric"}, 15 * np.pi),
        ({"idealization": "axisymmetric", "per_radian": True}, 7.5),
    ):
        around = {"pressure": 7, "region": ALL_NODES}
        assert_allclose(
            on_nodes(client.compute_reactions(stress, loads=around, body=body)), 0, atol=1e-11
        )
        top = {"pressure": 7, "region": {"node_groups": "TOP"}}
        forces = on_nodes(client.compute_load_forces(mesh, loads=top, body=body))
        assert_allclose(forces.sum(axis=0), [0, -7 * area], atol=1e-11)
    with pytest.warns(FieldwrightWarning, match="slice of thickness 1"):
        client.compute_nodal_forces(stress)
    with pytest.raises(fieldwright.Error, match="have no ZZ"):
        in_plane = uniform(client, mesh, [1, 1, 0], ["SIXX", "SIYY", "SIXY"])
        client.compute_nodal_forces(in_plane, body={"idealization": "axisymmetric"})


@pytest.fixture
def cube(client):
    """A unit cube with its skin first: its top, and its bottom turned inwards. A shell and a beam
    stand off it."""
    nodes = np.vstack([bars.CUBE[:8], [[2, 0, 1], [2, 1, 1], [0, 0, 3]]])
    cells = [
        ("QUAD4", [[4, 5, 6, 7], [0, 1, 2, 3]]),
        ("HEXA8", [range(8)]),
        ("QUAD4", [[5, 8, 9, 6]]),
        ("SEG2", [[4, 10]]),
    ]
    groups = {"TOP": [0], "BOTTOM": [1], "SOLID": [2], "SHELL": [3], "BEAM": [4], "CUBE": [0, 1, 2]}
    return client.mesh_from_numpy(nodes, cells, cell_groups=groups)


def total(client, forces, **options):
    table = client.compute_resultant(forces, **options)
    return np.concatenate([vector(table, "FORCE_"), vector(table, "MOMENT_")])


def test_a_pressure_pushes_into_the_body_however_its_skin_is_turned(client, cube):
    for group, push in (("TOP", -3), ("BOTTOM", 3), ("SHELL", -3)):
        forces = client.compute_load_forces(cube, loads={"pressure": 3, "region": group})
        assert_allclose(total(client, forces)[:3], [0, 0, push], atol=1e-14)
    model = meshes.model(client, cube)
    load = client.define_load(model, surface_forces={"region": "BOTTOM", "values": {"PRES": 3}})
    with pytest.warns(FieldwrightWarning, match="cells M2 point into the body"):
        forces = client.compute_load_forces(model, loads={"load": load})
    assert_allclose(total(client, forces)[:3], [0, 0, -3], atol=1e-14)


def test_loads_from_fields_and_results(client, cube):
    rising = distorted.nodal(client, cube, "PRES_R", PRES=lambda at: 6 * at[:, 0])
    history = distorted.history(client, "P", {1.0: rising, 2.0: 2 * rising}, kind="generic")
    square = client.create_formula("INST ** 2", parameters=["INST"])
    load = {"pressure_field": history, "region": "TOP", "multiplier": square}
    table = client.compute_load_forces(cube, loads=load).resultant()
    # A triangle of pressure has its centre at two thirds.
    assert_allclose(table[["INST", "FORCE_Z", "MOMENT_Y"]], [[1, -3, 2], [2, -24, 16]])

    traction = distorted.nodal(client, cube, "FORC_R", FX=lambda at: at[:, 1], FY=distorted.linear)
    load = {"traction_field": traction, "region": {"nodes": [0, 1, 2, 3]}}
    assert_allclose(total(client, client.compute_load_forces(cube, loads=load))[:3], [0.5, 1, 0])

    target = {"location": "regions", "quantity": "PRES_R", "mesh": cube}
    on_top = client.assign_field(
        target, assignments={"components": "PRES", "values": 4, "region": "TOP"}
    )
    forces = client.compute_load_forces(cube, loads={"pressure_field": on_top})
    assert_allclose(total(client, forces)[2], -4)
    twice = client.compute_load_forces(cube, loads=[{"nodal_forces": forces}] * 2)
    assert_allclose(on_nodes(twice), 2 * on_nodes(forces))
    with pytest.raises(fieldwright.Error, match="load 1: 1 cells have no PRES: M2"):
        client.compute_load_forces(cube, loads={"pressure_field": on_top, "region": "BOTTOM"})


def test_weight_and_centrifugal_force(client, cube):
    spin = {"rotation": {"speed": 3, "axis": [0, 0, 2], "centre": [-1, 0.5, 9]}, "region": "SOLID"}
    forces = client.compute_load_forces(cube, loads=spin, matter={"density": 2})
    assert_allclose(total(client, forces)[:3], [2 * 9 * 1.5, 0, 0], atol=1e-13)
    weight = {"gravity": [0, 0, -10], "region": {"cell_groups": ["CUBE", "SHELL"]}}
    options = {"loads": weight, "matter": {"density": 2}}
    forces = client.compute_load_forces(cube, body={"thickness": 0.1}, **options)
    assert_allclose(total(client, forces)[[2, 4]], [-22, 20 * 0.5 + 2 * 1.5])
    with pytest.raises(fieldwright.Error, match=r"\(M4\) are shells with no thickness"):
        client.compute_load_forces(cube, **options)
    with pytest.raises(fieldwright.Error, match=r"\(M5\) are beams"):
        options["loads"] = {"gravity": [0, 0, -10]}
        client.compute_load_forces(cube, body={"thickness": 0.1}, **options)


def test_nodes_whose_force_is_not_known_get_none(client, cube):
    stress = uniform(client, cube, [4, 0, 0, 0, 0, 0])
    with pytest.warns(FieldwrightWarning, match=r"2 cells \(M4, M5\) are shells, beams"):
        forces = client.compute_nodal_forces(stress)
    assert forces.to_numpy().ids.tolist() == [0, 1, 2, 3, 7]
    with pytest.warns(
        FieldwrightWarning, match="3 nodes have no force, and count as 0: N5, N6, N7"
    ):
        client.compute_resultant(forces, regions="TOP")
    alone = client.compute_nodal_forces(stress, region="SOLID")
    assert_allclose(on_nodes(alone)[:, 0], [-1, 1, 1, -1] * 2)
    with pytest.warns(FieldwrightWarning, match="loads on cells M1 do not count"):
        client.compute_reactions(stress, loads={"pressure": 1, "region": "TOP"}, region="SOLID")

    bar, points = bars.of_cubes(client, "HEXA8")
    target = {"location": "regions", "quantity": "SIEF_R", "mesh": bar}
    part = {"components": STRESS, "values": [1] * 6, "region": "REST"}
    with pytest.warns(FieldwrightWarning, match="2 cells .* have no stress"):
        forces = client.compute_nodal_forces(client.assign_field(target, assignments=part))
    assert (points[forces.to_numpy().ids, 0] > 1).all()


def test_a_full_tensor_under_other_names_gives_the_same_forces(client):
    mesh, _ = bars.of_cubes(client, "TETRA10", bars.bend)
    matrix = SKEW + SKEW.T
    names = [f"S{row}{column}" for row in "123" for column in "123"]
    full = uniform(client, mesh, matrix.ravel(), names, quantity="FREE_R")
    forces = on_nodes(client.compute_nodal_forces(full))
    # The virial of the forces is the integral of the stress.
    volume = client.compute_mass(mesh).to_dict()["VOLUME"][0]
    assert_allclose(forces.T @ mesh.to_numpy().coordinates, volume * matrix, atol=1e-12)


@pytest.mark.parametrize(
    ("load", "words"),
    [
        ({"pressure": 1}, "needs a region"),
        ({"pressure": 1, "region": "SOLID"}, "not on cells M3"),
        ({"pressure": 1, "region": {"nodes": [0, 1]}}, "no outer side .* N1, N2"),
        ({"gravity": [0, 0, 1], "region": "SOLID"}, "needs a density"),
        ({"body_force": [0, 0, 1], "region": "TOP"}, "only skin"),
        ({"rotation": {"speed": 1}}, "has no direction"),
        ({"region": "TOP"}, "say what it is"),
    ],
)
def test_a_load_that_cannot_act_is_refused(client, cube, load, words):
    with pytest.raises(fieldwright.Error, match=f"load 1: .*{words}"):
        client.compute_load_forces(cube, loads=load)


def test_what_is_no_stress_or_no_force_is_refused(client):
    mesh = meshes.box(client)
    names = [name.replace("SI", "EP") for name in STRESS]
    with pytest.raises(fieldwright.Error, match="are a strain"):
        client.compute_nodal_forces(uniform(client, mesh, [1] * 6, names, quantity="EPSI_R"))
    with pytest.raises(fieldwright.Error, match="have no XZ"):
        client.compute_nodal_forces(uniform(client, mesh, [1] * 4, STRESS[:4]))
    with pytest.raises(fieldwright.Error, match="take its nodal forces first"):
        client.compute_resultant(uniform(client, mesh, [1] * 6))
    with pytest.warns(FieldwrightWarning, match="no load is given or remembered"):
        client.compute_reactions(uniform(client, mesh, [1] * 6))


def test_a_resultant_adds_the_moments_that_nodes_hold(client):
    mesh, points = bars.of_cubes(client, "HEXA8")
    values = np.random.default_rng(0).normal(size=(len(points), 6))
    names = ["DX", "DY", "DZ", "DRX", "DRY", "DRZ"]
    field = client.from_numpy(dict(zip(names, values.T, strict=True)), mesh=mesh, quantity="DEPL_R")
    about, regions = [1, -2, 0.5], [{"node_groups": "END"}, "FIRST"]
    table = client.compute_resultant(field, regions=regions, about=about)
    assert table.to_dict()["REGION"] == ["END", "FIRST"]
    for row, held in enumerate([points[:, 0] == 3, points[:, 0] <= 1]):
        forces, moments = values[held, :3], values[held, 3:]
        moments = moments + np.cross(points[held] - about, forces)
        assert_allclose(vector(table, "FORCE_", row), forces.sum(axis=0))
        assert_allclose(vector(table, "MOMENT_", row), moments.sum(axis=0))

    ring = meshes.rectangle(client)
    field = distorted.nodal(
        client, ring, "DEPL_R", DX=lambda at: 1 + at[:, 1], DY=lambda at: at[:, 0]
    )
    found = total(client, field, axisymmetric=True, about=[2, 5])
    assert_allclose(found, [0, 3, 0, 0, 0, -6])


def test_loads_and_their_multipliers_outlive_the_server(start_server, tmp_path):
    server = start_server("--data", tmp_path)
    with server.connect() as client:
        mesh = meshes.box(client, name="mesh")
        model = meshes.model(client, mesh)
        steel = client.define_material({"young_modulus": 1, "poisson_ratio": 0, "density": 2})
        load = client.define_load(
            model,
            volume_forces={"values": {"FX": 5}},
            accelerations={"gravity": [0, 0, -2], "magnitude": 10},
        )
        step = {"field_name": "SIEF_ELGA", "instants": [1, 3], "model": model}
        step["field"] = uniform(client, mesh, [0] * 6, location="gauss_points", model=model)
        step["materials"] = client.assign_materials(mesh, assignments={"material": steel})
        ramp = client.create_formula("2 * INST", parameters=["INST"])
        excitation = {"load": load, "functions": {"FONC_MULT": ramp}}
        client.assign_result("elastic", assignments=step, excitations=excitation, name="run")
    server.stop()
    with start_server("--data", tmp_path).connect() as client:
        table = client.compute_reactions("run").resultant()
        assert_allclose(table[["FORCE_X", "FORCE_Z"]], [[-10, 40], [-30, 120]])


STUDY = """
    model = AFFE_MODELE(MAILLAGE=mesh, AFFE=_F(TOUT="OUI", PHENOMENE="MECANIQUE", MODELISATION="D_PLAN"))
    steel = DEFI_MATERIAU(ELAS=_F(E=1.0, NU=0.3, RHO=2.0))
    materials = AFFE_MATERIAU(MAILLAGE=mesh, AFFE=_F(TOUT="OUI", MATER=steel))
    row = _F(TOUT="OUI", NOM_CMP=("DX", "DY"), VALE=(0.0, 0.0))
    rest = CREA_CHAMP(OPERATION="AFFE", TYPE_CHAM="NOEU_DEPL_R", MAILLAGE=mesh, AFFE=row)
    step = _F(NOM_CHAM="DEPL", CHAM_GD=rest, INST=2.0, MODELE=model, CHAM_MATER=materials)
    load = AFFE_CHAR_MECA(MODELE=model, {load})
    run = CREA_RESU(OPERATION="AFFE", TYPE_RESU="EVOL_ELAS", AFFE=step, EXCIT=_F(CHARGE=load, {how}))
"""  # noqa: E501
REACTIONS = '    run = CALC_CHAMP(reuse=run, RESULTAT=run, FORCE="REAC_NODA")\n'
WEIGHT = "PESANTEUR=_F(GRAVITE=10.0, DIRECTION=(0.0, -1.0, 0.0))"


@pytest.mark.parametrize(
    ("load", "how", "word"),
    [
        ('PRE_EPSI=_F(TOUT="OUI", EPXX=1.0)', "", "PRE_EPSI"),
        ('PRES_REP=_F(FISSURE="crack", PRES=1.0)', "", "PRES_REP"),
        ('FORCE_NODALE=_F(GROUP_NO="NLEFT", FX=1.0, ANGL_NAUT=30.0)', "", "FORCE_NODALE"),
        (WEIGHT, 'TYPE_CHARGE="SUIV"', "SUIV"),
    ],
)
def test_a_load_that_is_not_understood_stops_a_reaction(study, load, how, word):
    study(STUDY.format(load=load, how=how) + REACTIONS).refused(word, '"load"')


def test_a_result_that_is_read_remembers_its_loads_and_materials(study, client):
    again = """\
    IMPR_RESU(FORMAT="MED", UNITE=80, RESU=_F(RESULTAT=run, NOM_CHAM="DEPL", NOM_CHAM_MED="u"))
    ramp = DEFI_FONCTION(NOM_PARA="INST", VALE=(0.0, 0.0, 4.0, 6.0))
    run = LIRE_RESU(
        FORMAT="MED", UNITE=80, TYPE_RESU="EVOL_ELAS", MODELE=model, TOUT_ORDRE="OUI",
        FORMAT_MED=_F(NOM_CHAM="DEPL", NOM_CHAM_MED="u"),
        CHAM_MATER=materials, EXCIT=_F(CHARGE=load, FONC_MULT=ramp))
"""
    check = """\
    mass = POST_ELEM(RESULTAT=run, MASS_INER=_F(TOUT="OUI")).EXTR_TABLE().values()["MASSE"][0]
    held = sum(run.getField("REAC_NODA", 1).getValuesWithDescription("DY")[0])
    assert mass > 1 and abs(held - 3 * 10 * mass) < 1e-10
"""
    text = STUDY.format(load=WEIGHT, how="") + again + REACTIONS + check
    study(text, "--unit", "80=run.med").ok()
