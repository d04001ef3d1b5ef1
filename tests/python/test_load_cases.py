"""Sums of whole results, named combinations, and the case that governs."""

import json
import runpy
import subprocess

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import fieldwright
import gallery
import meshes
import outside
from servers import ROOT

DECK = ROOT / "examples/deck"
STRESS = ["SIXX", "SIYY", "SIZZ", "SIXY", "SIXZ", "SIYZ"]
NAMES = ["dead", "live", "wind"]
RANDOM = np.random.default_rng(3)
MOTIONS = dict(zip(NAMES, RANDOM.normal(size=(3, 12, 3)), strict=True))
STRESSES = dict(zip(NAMES, RANDOM.normal(size=(3, 12, 6)), strict=True))


def codes(warned):
    return {warning.code for warning in warned}


@pytest.fixture
def mesh(client):
    return meshes.box(client)


def nodal(mesh, values, components=("DX", "DY", "DZ"), quantity="DEPL_R", **options):
    columns = dict(zip(components, np.transpose(values), strict=True))
    return mesh.client.from_numpy(columns, mesh=mesh, quantity=quantity, **options)


def result_of(mesh, kind, key, steps, order=slice(None)):
    """`steps` gives the load that each access value holds."""
    rows = []
    for access, load in steps.items():
        stress = nodal(mesh, STRESSES[load][order], STRESS, "SIEF_R")
        fields = {"DEPL": nodal(mesh, MOTIONS[load][order]), "SIGM_NOEU": stress}
        rows += [{"field_name": name, "field": own, key: access} for name, own in fields.items()]
    return mesh.client.assign_result(kind, assignments=rows)


@pytest.fixture
def cases(mesh):
    return result_of(mesh, "load_cases", "load_case", {name: name for name in NAMES})


def in_time(mesh, steps):
    return result_of(mesh, "elastic", "instants", steps)


def values(result, name, **step):
    arrays = result.to_numpy(name, **step)
    return np.column_stack([arrays[component] for component in arrays.components])


def with_von_mises(result):
    options = {"derived": "von_mises", "field_name": "SIGM_NOEU", "base": result}
    return result.client.derive_field(result, **options)


def test_whole_results_add_up_in_one_call(client, cases, warned):
    total = 1.35 * cases.case("dead") + 1.5 * cases.case("live")
    assert client.get_concept(total).concept.operation == "CombineResults"
    assert len(client.get_concept(total).concept.inputs) == 2
    assert_array_equal(values(total, "DEPL"), 1.35 * MOTIONS["dead"] + 1.5 * MOTIONS["live"])
    assert_array_equal(values(total, "SIGM_NOEU"), 1.35 * STRESSES["dead"] + 1.5 * STRESSES["live"])
    assert not total.steps()[0].HasField("load_case") and not warned
    less = sum([total, -cases.case("wind") / 2])
    assert_allclose(values(less, "DEPL"), values(total, "DEPL") - MOTIONS["wind"] / 2)
    with pytest.raises(TypeError):
        total + total.field("DEPL", index=1)


def test_steps_pair_up_by_instant_or_are_refused(client, mesh, warned):
    first = in_time(mesh, {1.0: "dead", 2.0: "live"})
    total = first + in_time(mesh, {2.0: "wind", 1.0: "live"})
    assert_array_equal(values(total, "DEPL", instant=2), MOTIONS["live"] + MOTIONS["wind"])
    with pytest.raises(fieldwright.Error, match=r"term 2.*no step like.*instant 2\)"):
        first + in_time(mesh, {1.0: "dead"})
    with pytest.raises(fieldwright.Error, match=r"term 2.*no step like.*instant 3\)"):
        first + in_time(mesh, {1.0: "dead", 2.0: "dead", 3.0: "dead"})
    still = {"result": in_time(mesh, {0.0: "wind"}), "step": {"index": 1}, "coefficient": 2}
    total = client.combine_results([still, {"result": first}])
    assert_array_equal(values(total, "DEPL", instant=2), 2 * MOTIONS["wind"] + MOTIONS["live"])
    assert not warned
    in_time(mesh, {0.0: "dead"}) + in_time(mesh, {1.0: "live"})
    assert codes(warned) == {"STEPS_DIFFER"}


def test_cases_pair_up_by_name(mesh, cases):
    other = result_of(mesh, "load_cases", "load_case", dict(zip(NAMES[::-1], NAMES, strict=True)))
    total = cases - other
    assert_array_equal(values(total, "DEPL", load_case="dead"), MOTIONS["dead"] - MOTIONS["wind"])
    with pytest.raises(fieldwright.Error, match='load case "live"'):
        cases + cases.case("dead")


def test_results_of_two_listings_of_a_mesh_add_up(client, mesh):
    arrays, order = mesh.to_numpy(), RANDOM.permutation(12)
    cells = np.argsort(order)[[arrays.cell(1), arrays.cell(0)]]
    shuffled = client.mesh_from_numpy(arrays.coordinates[order], {"HEXA8": cells})
    dead = in_time(client.mesh_from_numpy(arrays), {0.0: "dead"})
    live = result_of(shuffled, "elastic", "instants", {0.0: "live"}, order)
    assert_array_equal(values(dead + live, "DEPL"), MOTIONS["dead"] + MOTIONS["live"])
    with pytest.raises(fieldwright.Error, match="term 2.*another mesh"):
        dead + in_time(meshes.box(client, size=(9, 9, 9)), {0.0: "live"})


def test_von_mises_is_never_summed_in_silence(client, cases, warned):
    dead, live = (with_von_mises(cases.case(name)) for name in ("dead", "live"))
    assert (dead + live).field_names == ["DEPL", "SIGM_NOEU"]
    terms = [{"result": dead}, {"result": live}]
    for work in (
        lambda: dead + live,
        lambda: with_von_mises(cases).combine({"both": {"dead": 1, "live": 1}}),
        lambda: client.combine_results(terms, field_names="VMIS_NOEU"),
        lambda: client.combine_fields([{"field": dead}, {"field": dead}], field_names="VMIS_NOEU"),
        lambda: (dead.field("VMIS_NOEU", index=1) + live.field("VMIS_NOEU", index=2)).to_numpy(),
    ):
        warned.clear()
        work()
        assert codes(warned) == {"NOT_LINEAR"} and "VMIS" in warned[0].message


@pytest.mark.parametrize(
    ("name", "components", "kept", "code"),
    [
        ("von Mises", ["X1"], [], "NOT_LINEAR"),
        ("U_Magnitude", ["X1"], [], "NOT_LINEAR"),
        ("S", ["S11", "S22", "S33", "S12", "Mises"], ["S11", "S22", "S33", "S12"], "NOT_LINEAR"),
        ("usage", ["VALUE"], ["VALUE"], "LINEARITY_ASSUMED"),
    ],
)
def test_other_solvers_names_are_understood(client, mesh, warned, name, components, kept, code):
    field = nodal(mesh, STRESSES["dead"][:, : len(components)], components, "FREE_R")
    motion = nodal(mesh, MOTIONS["dead"], ["U1", "U2", "U3"], "FREE_R")
    fields = {name: field, "U": motion}
    rows = [{"field_name": key, "field": own, "instants": 0} for key, own in fields.items()]
    result = client.assign_result("generic", assignments=rows)
    fields = (result + result).steps()[0].fields
    assert (list(fields[name].components) if name in fields else []) == kept and "U" in fields
    assert codes(warned) == {code}


def test_a_field_that_one_case_lacks_is_told(client, cases, warned):
    bare = client.filter_result(cases.case("live"), field_names="DEPL")
    assert (cases.case("dead") + bare).field_names == ["DEPL"]
    assert codes(warned) == {"FIELDS_SKIPPED"}
    with pytest.raises(fieldwright.Error, match="term 2.*SIGM_NOEU"):
        client.combine_results(
            [{"result": cases.case("dead")}, {"result": bare}], field_names="SIGM_NOEU"
        )


def test_named_combinations_and_srss(client, cases):
    long = "1.35 dead + 1.5 live, north"
    table = {
        long: {"dead": 1.35, "live": 1.5},
        long + "east": {"dead": 1.0},
        "quake": {"live": 1.0, "wind": -0.3},
        "accident": {"dead": 1.0, "quake": -1.0},
    }
    made = cases.combine(table, srss="quake")
    assert [step.load_case for step in made.steps()] == list(table)
    dead, live, wind = STRESSES.values()
    quake = np.hypot(live, 0.3 * wind)
    for name, expected in zip(
        table, [1.35 * dead + 1.5 * live, dead, quake, dead - quake], strict=True
    ):
        assert_allclose(values(made, "SIGM_NOEU", load_case=name), expected, rtol=1e-12)
    # Roots of squares form no tensor.
    with pytest.raises(fieldwright.Error, match="quake"):
        with_von_mises(made)
    assert made.envelope_table("SIGM_NOEU", components="SIXX")["VALUE"].size == 2
    client.compute_governing_envelope(made, field_name="SIGM_NOEU", component="SIXX")


def test_a_table_of_combinations_over_separate_results(client, mesh, tmp_path):
    (tmp_path / "table.csv").write_text("NAME,dead,live,RULE\nULS,1.35,1.5,\nSLS,1,,\nE,3,4,SRSS\n")
    given = {
        "dead": in_time(mesh, {0.0: "dead"}),
        "live": {"result": in_time(mesh, {0.0: "wind", 1.0: "live"}), "step": {"instant": 1}},
    }
    made = client.combine_cases(cases=given, table=client.import_table(tmp_path / "table.csv"))
    dead, live = MOTIONS["dead"], MOTIONS["live"]
    expected = {"ULS": 1.35 * dead + 1.5 * live, "SLS": dead, "E": np.hypot(3 * dead, 4 * live)}
    for name, wanted in expected.items():
        assert_allclose(values(made, "DEPL", load_case=name), wanted, rtol=1e-12)


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ({"ULS": {"dead": 1, "lve": 0}}, 'combination "ULS".*no load case "lve".*mean "live"'),
        ({"A": {"B": 1}, "B": {"dead": 1}}, 'combination "A".*no load case "B"'),
        ({"dead": {"dead": 2}, "B": {"dead": 1}}, "both a case and an earlier combination"),
        ({"ULS": {}}, 'combination "ULS".*no factor'),
        ({"": {"dead": 1}}, "no name"),
        ({}, "at least one combination"),
        ({"ULS": {"dead": 1.7e308, "live": 1.7e308}}, 'combination "ULS".*not finite'),
    ],
)
def test_a_bad_combination_is_refused_with_its_place(cases, table, words):
    with pytest.raises(fieldwright.Error, match=words):
        cases.combine(table)


@pytest.mark.parametrize(
    ("extreme", "pick"),
    [
        ("maximum", np.argmax),
        ("minimum", np.argmin),
        (None, lambda own, axis: abs(own).argmax(axis)),
    ],
)
def test_the_governing_case_brings_its_other_values(client, cases, extreme, pick):
    options = {"component": "SIYY", "extreme": extreme, "with_field_names": "DEPL"}
    made = client.compute_governing_envelope(cases, field_name="SIGM_NOEU", **options)
    stresses, motions = np.array(list(STRESSES.values())), np.array(list(MOTIONS.values()))
    governing, nodes = pick(stresses[..., 1], 0), np.arange(12)
    assert_array_equal(values(made, "GOVERNING").ravel(), governing + 1)
    assert_array_equal(values(made, "SIGM_NOEU"), stresses[governing, nodes])
    assert_array_equal(values(made, "DEPL"), motions[governing, nodes])

    extremes = extreme or "maximum_magnitude"
    rows = cases.envelope_table("SIGM_NOEU", components="SIYY", extremes=extremes, every_place=True)
    assert rows["NOM_CAS"].tolist() == [NAMES[rank] for rank in governing]
    assert_array_equal(rows[STRESS], stresses[governing, nodes])
    assert_array_equal(rows[["X", "Y", "Z"]], cases.mesh_to_numpy().coordinates)


def test_an_envelope_keeps_the_places_that_the_first_case_lacks(client, mesh, warned):
    fields = [nodal(mesh, [[5, 1, 0]], ids=[3]), nodal(mesh, [[-2, 7, 0], [-4, 8, 0]], ids=[3, 6])]
    rows = [
        {"field_name": "DEPL", "field": field, "load_case": name}
        for name, field in zip("ab", fields, strict=True)
    ]
    cases = client.assign_result("load_cases", assignments=rows)
    made = client.compute_governing_envelope(cases, component="DX", extreme="maximum")
    assert made.to_numpy("DEPL").ids.tolist() == [3, 6]
    assert values(made, "DEPL").tolist() == [[5, 1, 0], [-4, 8, 0]]
    assert codes(warned) == {"UNEVEN_STEPS"}


def test_case_names_survive_a_med_file(client, cases, tmp_path):
    names = ["poids propre é", "1.35 dead + 1.5 live / north side"]
    made = cases.combine({names[0]: {"dead": 1}, names[1]: {"dead": 1.35, "live": 1.5}})
    (path,) = with_von_mises(made).export(tmp_path / "cases.med")
    assert [step.load_case for step in client.inspect_file(path).fields[0].steps] == names
    back = client.import_result(path)
    assert back.result_kind == "load_cases" and len(back.field_names) == 3
    assert [step.load_case for step in back.steps()] == names
    expected = values(made, "DEPL", load_case=names[1])
    assert_array_equal(values(back, "DEPL", load_case=names[1]), expected)
    assert_array_equal(
        values(client.import_result(path, steps={"load_cases": names[1]}), "DEPL"), expected
    )
    field = client.import_field(path, field={"name": "DEPL"}, step={"load_case": names[1]})
    assert_array_equal(field.to_numpy()["DX"], expected[:, 0])
    assert client.import_result(path, kind="generic").steps()[1].instant == 2
    verdict = subprocess.check_output([outside.aster("medconforme"), path], text=True)
    assert verdict.count("] conforme ") == 2, verdict


def test_the_steps_of_a_solvers_file_are_named_as_they_are_read(client):
    with pytest.raises(fieldwright.Error, match="no names.*case_names"):
        client.import_result(DECK / "deck.rmed").combine({"ULS": {"dead": 1}})
    with pytest.raises(fieldwright.Error, match="3 case_names are given to 4 steps"):
        client.import_result(DECK / "deck.rmed", case_names=NAMES)
    with pytest.raises(fieldwright.Error, match='two load cases would be named "dead"'):
        client.import_result(DECK / "deck.rmed", case_names=[*NAMES, "dead"])


SOLVE_COMBINATIONS = """
found = {}
for name, factors in COMBINATIONS.items():
    scaled = [_F(CHARGE=loads[load], FONC_MULT=DEFI_CONSTANTE(VALE=factor))
              for load, factor in factors.items()]
    run = MECA_STATIQUE(
        MODELE=model, CHAM_MATER=material, CARA_ELEM=sections, EXCIT=[_F(CHARGE=held), *scaled])
    run = CALC_CHAMP(reuse=run, RESULTAT=run, CONTRAINTE="EFGE_ELNO")
    forces = run.getField("EFGE_ELNO", 1)
    found[name] = {
        group: {each: list(forces.getValuesWithDescription(each, [group])[0])
                for each in ("MFY", "VZ")} for group in MEMBERS}
    found[name]["plate"] = [list(forces.getValuesWithDescription(each, ["PLATE"])[0])
                            for each in ("NXX", "NYY", "NXY", "MXX", "MYY", "MXY")]
with open(OUTPUT, "w") as file:
    json.dump(found, file)
FIN()
"""


def test_the_decks_envelope_is_what_code_aster_finds_under_combined_loads(tmp_path, monkeypatch):
    outside.module("pyvista")
    monkeypatch.chdir(tmp_path)
    assert len((DECK / "envelope.py").read_text().splitlines()) < 25
    example = runpy.run_path(str(DECK / "envelope.py"))
    model = (DECK / "solve.comm").read_text().partition("cases = ")[0]
    unit = f"DEFI_FICHIER(UNITE=20, FICHIER='{DECK}/deck.med', TYPE='LIBRE', ACCES='OLD')"
    given = {name: example[name] for name in ("COMBINATIONS", "MEMBERS")}
    given["OUTPUT"] = str(tmp_path / "found.json")
    start = "import json\n" + "".join(f"{name} = {value!r}\n" for name, value in given.items())
    job = start + model.replace("mesh = ", f"{unit}\nmesh = ", 1) + SOLVE_COMBINATIONS
    (tmp_path / "job.comm").write_text(job)
    done = subprocess.run(
        [outside.aster(), "job.comm"], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout[-3000:]
    solved = json.loads((tmp_path / "found.json").read_text())

    assert len(example["beams"]) == 8 and example["beams"]["NOM_CAS"].nunique() == 3
    for row in example["beams"].itertuples():
        moments = {name: own[row.GROUP]["MFY"] for name, own in solved.items()}
        extreme = max if row.EXTREME == "maximum" else min
        assert row.NOM_CAS == extreme(moments, key=lambda name: extreme(moments[name]))
        assert row.MFY == pytest.approx(extreme(moments[row.NOM_CAS]), rel=1e-8)
        forces = solved[row.NOM_CAS][row.GROUP]
        together = np.column_stack([forces["MFY"], forces["VZ"]])
        assert np.isclose(together, [row.MFY, row.VZ], rtol=1e-8).all(axis=1).any()

    def von_mises(name):
        membrane, bending = np.reshape(solved[name]["plate"], (2, 3, -1))
        xx, yy, xy = membrane / 0.012 + 6 * bending / 0.012**2
        return np.sqrt(xx**2 - xx * yy + yy**2 + 3 * xy**2).max()

    worst = example["plate"].iloc[0]
    assert worst["NOM_CAS"] == max(solved, key=von_mises)
    assert worst["VALUE"] == pytest.approx(von_mises(worst["NOM_CAS"]), rel=1e-8)
    assert gallery.states("The governing load case", worst["VALUE"] / 1e6)
