"""The handles' chains, the choice of steps, and node groups as points."""

from collections.abc import Iterable

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from pandas.testing import assert_frame_equal

import fieldwright
import meshes
from ccx_models import MATERIAL, lines

NODES, CELLS = meshes.grid(2, 1, 1)
X, Y, Z = NODES.T
POINTS = {"A": [0], "B": [2], "TOP": [11]}
CASES = {"dead": 1.0, "wind": -3.0, "snow": 2.0}
STRESS = dict(SIXX=3, SIYY=0, SIZZ=0, SIXY=4, SIXZ=0, SIYZ=0)
LINE = {"start": "A", "end": "B"}
PLANE = {"origin": (0.3, 0, 0), "normal": (1, 0, 0), "method": "integral"}
ELASTIC = {"young_modulus": 200.0, "poisson_ratio": 0.0}


@pytest.fixture
def mesh(client):
    return meshes.box(client, node_groups=POINTS)


@pytest.fixture
def cases(client, mesh):
    """A uniform stress and a stretch, times each case's factor."""
    target = {"location": "gauss_points", "quantity": "SIEF_R", "model": meshes.model(client, mesh)}
    values = {"components": list(STRESS), "values": list(STRESS.values())}
    fields = {
        "SIEF_ELGA": client.assign_field(target, assignments=values),
        "DEPL": client.from_numpy(
            {"DX": X, "DY": 0 * X, "DZ": 0 * X}, mesh=mesh, quantity="DEPL_R"
        ),
    }
    rows = [
        {"field_name": name, "field": factor * field, "load_case": case}
        for case, factor in CASES.items()
        for name, field in fields.items()
    ]
    return client.assign_result("load_cases", assignments=rows)


@pytest.fixture
def heating(client, mesh):
    """TEMP is x t at 1, 2 and 3. OTHER is at 3 and 4."""
    x = client.from_numpy({"TEMP": X}, mesh=mesh, quantity="TEMP_R")
    rows = [{"field_name": "TEMP", "field": t * x, "instants": t} for t in (1, 2, 3)]
    rows.append({"field_name": "OTHER", "field": x, "instants": [3, 4]})
    return client.assign_result("generic", assignments=rows)


def test_a_chain_from_a_result_to_an_envelope(cases):
    worst = cases["SIEF_ELGA"].average().von_mises().envelope()
    assert (type(worst), worst.location) == (fieldwright.Field, "nodes")
    assert_allclose(worst.to_numpy()["VMIS"], 3 * np.sqrt(3**2 + 3 * 4**2))
    along = cases["DEPL"].pick("DX")
    assert_array_equal(along.envelope().to_numpy().values.T, [-3 * X])
    assert_array_equal(along.envelope(extreme="maximum").to_numpy()["DX"], 2 * X)
    assert_array_equal(along.envelope(case=["dead", "snow"]).to_numpy()["DX"], 2 * X)


def test_the_other_links(client, cases):
    stress, radius = cases.field("SIEF_ELGA", case="dead"), np.hypot(1.5, 4)
    assert_allclose(stress.tresca().to_numpy().values, 2 * radius)
    assert_allclose(stress.principal().to_numpy()["PRIN_1"], 1.5 - radius)
    assert_allclose(stress.in_frame(rotated={"angles": 90}).to_numpy()["SIYY"], 3)
    assert stress.pick(["SIXX", "SIXY"]).with_unit("MPa").units == {"SIXX": "MPa", "SIXY": "MPa"}
    assert_allclose(stress.section_forces(**PLANE)["NORMAL_FORCE"], 3)
    moved = cases["DEPL"].at(case="wind")
    assert_allclose(moved.norm().field().to_numpy()["NORM"], 3 * X)
    assert_allclose(moved.cut(origin=(0.25, 0, 0), normal=(1, 0, 0)).to_numpy()["DX"], -0.75)
    finer = moved.project(meshes.box(client, nx=4))
    assert_allclose(
        finer.to_numpy()["DX"], -3 * finer.mesh.to_numpy().coordinates[:, 0], atol=1e-14
    )


def test_a_field_of_a_result_has_its_own_steps(heating, cases):
    assert (heating.instants, heating.cases, heating.frequencies) == ([1, 2, 3, 4], [], [])
    assert (heating["TEMP"].instants, heating["OTHER"].instants) == ([1, 2, 3], [3, 4])
    assert (cases.cases, cases.instants) == (list(CASES), [])
    assert_array_equal(heating["TEMP"].envelope().to_numpy()["TEMP"], 3 * X)
    with pytest.raises(fieldwright.NotFoundError, match="TEMP"):
        heating["TEMPP"]
    with pytest.raises(fieldwright.Error):
        heating[""]


def test_a_result_is_no_sequence(client, heating):
    assert "TEMP" in heating and "DEPL" not in heating and not isinstance(heating, Iterable)
    with pytest.raises(TypeError, match="not iterable"):
        list(heating)
    with pytest.raises(TypeError, match=r"at\(index=1\)"):
        heating[0]
    assert np.asarray([heating, heating]).shape == (2,)


def test_the_mesh_of_a_handle_is_its_latest_version(client, mesh, heating):
    assert heating.mesh == heating.field("TEMP", index=1).mesh == mesh.mesh == mesh
    assert (mesh.cell_groups, mesh.node_groups) == (["ALL", "LEFT", "RIGHT"], ["X0", "X1", *POINTS])
    later = heating.mesh.define_groups(node_groups={"name": "C", "region": {"nodes": 1}})
    assert heating.mesh == later and "C" in heating.node_groups and "C" not in mesh.node_groups
    with pytest.raises(fieldwright.InvalidArgumentError, match="no mesh"):
        client.create_list(values=[1]).mesh  # noqa: B018


@pytest.mark.parametrize("how", ["in a file", "deleted"])
def test_a_mesh_that_has_no_name_is_found_too(client, mesh, heating, tmp_path, how):
    if how == "deleted":
        mesh.delete()
    else:
        heating = client.import_result(heating.export(tmp_path / "heat.med")[0])
    found = heating.mesh
    assert (type(found), found.mesh_id, found.cell_count) == (fieldwright.Mesh, heating.mesh_id, 2)
    found.define_groups(node_groups={"name": "C", "region": {"nodes": 1}})
    # What is built on a deleted mesh keeps its last version for good.
    assert ("C" in heating.node_groups) == (how == "in a file")


TABLES = {
    "statistics": {},
    "integrals": {},
    "section_forces": PLANE,
    "probe": {"points": [(0.1, 0.2, 0.3)]},
    "history": {"point": "A"},
    "along": {"line": LINE | {"point_count": 2}},
    "linearize": {"lines": LINE},
    "hot_spots": {"component": "SIXX", "extreme": "maximum"},
    "envelope_table": {},
}


@pytest.mark.parametrize("method", TABLES)
def test_every_table_takes_a_step_in_the_same_way(cases, method):
    def table(source, **step):
        return getattr(source["SIEF_ELGA"], method)(**TABLES[method], **step)

    expected = table(cases.case("wind"))
    assert not expected.equals(table(cases))
    for step in (
        {"case": "wind"},
        {"load_case": ["wind"]},
        {"index": 2},
        {"steps": {"indices": 2}},
    ):
        assert_frame_equal(table(cases, **step), expected)


def test_every_other_method_does_too(client, cases, heating, tmp_path):
    moved, wind = cases["DEPL"], {"case": "wind"}
    made = [moved.norm(**wind), moved.pick("DX", **wind), moved.gradient(**wind), moved.at(**wind)]
    made += [moved.strain(**wind), moved.stress(material=ELASTIC, **wind)]
    made += [cases.average("SIEF_ELGA", **wind), cases.von_mises("SIEF_ELGA", **wind)]
    assert [each.cases for each in made] == [["wind"]] * len(made)
    assert [step.index for step in cases.steps(case=["snow", "wind"])] == [2, 3]
    assert_array_equal(moved.to_numpy(**wind)["DX"], -3 * X)
    assert_array_equal(moved.equations(**wind).values[::3], -3 * X)
    assert moved.surface().values(moved, **wind)["DX"].min() == -3
    assert moved.resultant(**wind)["FORCE_X"].tolist() == [-3 * X.sum()]
    assert moved.group_where("G", component="DX", above=0.9, case="dead").node_groups[-1] == "G"
    assert moved.resultant(regions="G", case="dead")["FORCE_X"].tolist() == [4]
    assert (
        not moved.compare(moved.at(**wind)).agree and moved.compare(moved.at(**wind), **wind).agree
    )
    written = heating["TEMP"].export(tmp_path / "two.med", instant=np.array([1.0, 3.0]))
    assert client.import_result(written[0]).instants == [1, 3]
    assert heating.at(instant=2.1, tolerance={"absolute": 0.2}).instants == [2]
    assert_allclose(
        heating.field("TEMP", instant=1.5, interpolate=True).to_numpy()["TEMP"], 1.5 * X
    )


@pytest.mark.parametrize(
    "step, words",
    [
        ({"instant": 1, "index": 1}, "one way"),
        ({"case": "a", "load_case": "a"}, "one way"),
        ({"instant": 1, "steps": {"indices": 1}}, "one way"),
        ({"instant": []}, "no step"),
        ({"tolerance": {"absolute": 1}}, "needs an instant"),
        ({"case": "dead"}, "no load cases"),
        ({"instant": 7}, "nearest are 3, 4"),
        ({"instant": 4}, "TEMP"),
    ],
)
def test_a_choice_that_is_not_clear_is_refused(heating, step, words):
    for method in (heating.statistics, heating.to_numpy_steps, heating.envelope):
        with pytest.raises(fieldwright.Error, match=words):
            method("TEMP", **step)


def test_no_choice_of_steps_is_ignored(heating):
    field = heating.field("TEMP", index=1)
    for method in (field.statistics, field.gradient, field.hot_spots):
        with pytest.raises(fieldwright.InvalidArgumentError, match="result"):
            method(instant=1)
    for method in (heating.steps, heating.at, heating["TEMP"].field):
        with pytest.raises(fieldwright.InvalidArgumentError, match="Did you mean 'instant'"):
            method(instnt=1)


def test_no_option_is_overwritten(heating):
    temperature = heating["TEMP"]
    assert temperature.probe(node_groups="B")["TEMP"].tolist() == pytest.approx([1, 2, 3])
    with pytest.raises(fieldwright.InvalidArgumentError, match="exactly one of"):
        temperature.probe((0, 0, 0), node_groups="B")
    with pytest.raises(fieldwright.InvalidArgumentError, match="name is set by this method"):
        temperature.group_where("HOT", above=1, name="other")


def test_a_node_group_stands_for_a_point(client, cases, heating):
    assert_allclose(heating.history("TOP", "TEMP")["TEMP"], [1, 2, 3])
    probed = heating.probe(["B", "A"], "TEMP", instant=2)
    assert probed["TEMP"].to_dict() == {(2, "B"): 2, (2, "A"): 0}
    assert_allclose(
        heating.along("TEMP", line=LINE | {"point_count": 3}, index=2)["TEMP"], [0, 1, 2]
    )
    by_name = cases.linearize(LINE, "SIEF_ELGA")
    assert_frame_equal(by_name, cases.linearize({"start": (0, 0), "end": (1, 0)}, "SIEF_ELGA"))
    about = client.compute_resultant(cases["DEPL"].case("dead"), about="TOP").to_dict()
    assert about["MOMENT_Y"] == [(X * (Z - 1)).sum()]


def test_a_group_that_is_no_point_is_refused(heating):
    heat = heating["TEMP"]
    for call in (heat.history, lambda end: heat.along(line={"end": end, "point_count": 2})):
        with pytest.raises(fieldwright.InvalidArgumentError, match="4 nodes, so it is no point"):
            call("X0")
        with pytest.raises(fieldwright.NotFoundError, match="group of cells"):
            call("LEFT")
        with pytest.raises(fieldwright.NotFoundError, match="Did you mean .TOP."):
            call("TOPP")
    with pytest.raises(fieldwright.InvalidArgumentError, match="all as node groups"):
        heat.probe(["A", (0, 0, 0)])
    with pytest.raises(fieldwright.InvalidArgumentError, match="one point"):
        heat.history(["A", "B"])
    with pytest.raises(fieldwright.InvalidArgumentError, match="normal: expected"):
        heat.cut(normal="A")


def test_two_nodes_at_one_place_keep_their_own_values(client):
    square = np.array([[0, 0], [1, 0], [1, 1], [0, 1]])
    lips = {"UPPER": [4], "LOWER": [3]}
    cells = {"QUAD4": [[0, 1, 2, 3], [4, 5, 6, 7]]}
    cracked = client.mesh_from_numpy(np.vstack([square, square + [0, 1]]), cells, node_groups=lips)
    field = client.from_numpy({"U": np.arange(8) * (1 + 1j)}, mesh=cracked)
    assert field.probe(lips.keys())["U"].to_dict() == {"UPPER": 4 + 4j, "LOWER": 3 + 3j}


def test_a_name_is_a_node_group_only_if_no_cell_group_has_it(client):
    mesh = meshes.box(client, node_groups={"LEFT": [0]})
    ones = client.from_numpy({"DX": 1 + 0 * X, "DY": 0 * X, "DZ": 0 * X}, mesh=mesh)
    sums = ones.resultant(regions=iter(["LEFT", "X1"])).set_index("REGION")["FORCE_X"]
    assert sums.to_dict() == {"LEFT": 8, "X1": 4}
    assert ones.to_numpy(region="X0").ids.tolist() == [0, 3, 6, 9]
    with pytest.raises(fieldwright.NotFoundError, match="X2"):
        ones.resultant(regions=["X1", "X2"])


def test_statistics_name_the_case_and_place_the_extremes(client, mesh, cases):
    table = cases.statistics("DEPL", components="DX")
    released = ["component", "minimum", "maximum", "mean", "count", "minimum_at", "maximum_at"]
    assert (table.index.name, list(table.columns[:7])) == ("index", released)
    assert table["case"].tolist() == list(CASES)
    assert table["sum"].tolist() == [factor * X.sum() for factor in CASES.values()]
    row = client.from_numpy({"T": X - Y + Z}, mesh=mesh).statistics(bins=3).loc["T"]
    assert [row[f"minimum_{axis}"] for axis in "xyz"] == [0, 1, 0]
    assert [row[f"maximum_{axis}"] for axis in "xyz"] == [1, 0, 1]
    assert row["histogram"] == np.histogram(X - Y + Z, 3)[0].tolist()


def test_all_steps_as_one_array(client, mesh, heating):
    arrays = heating.to_numpy_steps("TEMP")
    assert_array_equal(np.asarray(arrays), np.outer([1, 2, 3], X)[:, :, None])
    some = heating["TEMP"].to_numpy_steps(instant=[3, 1], region="X1")
    assert ([step.instant for step in some.steps], some.ids.tolist()) == ([1, 3], [2, 5, 8, 11])
    assert some["TEMP"].tolist() == [[1] * 4, [3] * 4]

    def at_two_steps(*fields):
        rows = [{"field_name": "F", "field": own, "instants": t} for t, own in enumerate(fields)]
        return client.assign_result("generic", assignments=rows).to_numpy_steps()

    with pytest.raises(fieldwright.FailedPreconditionError, match="other places"):
        at_two_steps(*(client.from_numpy({"A": [1.0]}, ids=[n], mesh=mesh) for n in (0, 1)))
    whole = np.arange(12)
    columns = [{"A": whole, "B": own} for own in (whole, np.ma.masked_less(whole, 11))]
    counts = at_two_steps(*(client.from_numpy(c, mesh=mesh, quantity="FREE_I") for c in columns))
    assert counts["B"].tolist() == [whole.tolist(), [None] * 11 + [11]]


def test_a_server_that_would_pass_over_the_number_is_refused(heating, monkeypatch):
    def lacking(*_, **__):
        error = fieldwright.Error("no such method")
        error.code = "UNIMPLEMENTED"
        raise error

    monkeypatch.setattr(fieldwright.Client, "reach_file", lacking)
    with pytest.raises(fieldwright.FailedPreconditionError, match="cannot add a number"):
        heating["TEMP"] + 273.15


def test_a_number_is_added_to_scalars(client, mesh, heating):
    heat = heating.field("TEMP", index=1)
    for expression in (lambda t: t + 273.15, lambda t: 5 - t, lambda t: (t - 32) * 0.5 + t + 1):
        assert_array_equal(expression(heat).to_numpy()["TEMP"], expression(X))
    kelvins = np.float64(273.15) + heating["TEMP"].with_unit("C") * 2
    assert (kelvins.field_names, kelvins.field(index=1).field_type) == (["TEMP"], heat.field_type)
    assert_array_equal(kelvins.to_numpy_steps()["TEMP"], np.outer([2, 4, 6], X) + 273.15)
    assert (heat.with_unit("C") + 273.15).units == {}
    partial = client.from_numpy({"A": X + 1j, "B": np.ma.masked_less(X + 0j, 1)}, mesh=mesh) + 2
    assert_array_equal(partial.to_numpy()["A"], X + 2 + 1j)
    assert_array_equal(partial.to_numpy().present[:, 1], X == 1)


def test_a_number_is_refused_where_it_would_mean_nothing(client, mesh, cases, heating, warned):
    stress = cases.field("SIEF_ELGA", case="dead")
    assert_allclose((stress.pick("SIXX") + 1).to_numpy().values, 4)
    assert_allclose((10 - stress.von_mises()).to_numpy().values, 10 - np.sqrt(57))
    assert_allclose(sum([stress, stress]).to_numpy()["SIXY"], 8)
    assert not warned
    units = [{"components": "P", "unit": "Pa"}, {"components": "T", "unit": "K"}]
    mixed = client.declare_components(
        client.from_numpy({"P": X, "T": X}, mesh=mesh), declarations=units
    )
    refused = {
        "depend on the axes": lambda: stress + 1,
        "DX, DY, DZ": lambda: cases["DEPL"] - 1,
        "one field of a result": lambda: heating + 1,
        "different units": lambda: 2 * mixed + 1,
        "integers": lambda: client.from_numpy({"N": range(12)}, mesh=mesh, quantity="FREE_I") + 0.5,
        "must be finite": lambda: stress + np.inf,
        "not finite": lambda: 1e308 * heating.field("TEMP", index=1) + 1e308,
    }
    for words, expression in refused.items():
        with pytest.raises(fieldwright.Error, match=words):
            expression()


def test_a_cantilever_of_calculix_against_beam_theory(client, ccx):
    length, height, load = 10.0, 1.0, 6.0
    nodes, cells = meshes.grid(20, 1, 4, size=(length, 1, height))
    x, y, z = nodes.T
    mid = (x == length / 2) & (y == 0)
    sets = {
        "FIXED": x == 0,
        "TIP": x == length,
        "BOTTOM": mid & (z == 0),
        "TOP": mid & (z == height),
    }
    deck = "*NODE, NSET=NALL\n" + lines([n, *at] for n, at in enumerate(nodes.tolist(), 1))
    deck += "*ELEMENT, TYPE=C3D8I, ELSET=BEAM\n"
    deck += lines([n, *own] for n, own in enumerate(cells + 1, 1))
    for name, held in sets.items():
        deck += f"*NSET, NSET={name}\n" + lines(np.flatnonzero(held)[:, None] + 1)
    deck += MATERIAL + "*SOLID SECTION, ELSET=BEAM, MATERIAL=M\n*BOUNDARY\nFIXED, 1, 3\n"
    deck += f"*STEP\n*STATIC\n*CLOAD\nTIP, 3, {-load / sets['TIP'].sum()}\n"
    job = ccx(deck + "*NODE FILE\nU, RF\n*EL FILE\nS\n*END STEP\n")

    result = client.import_result(job.with_suffix(".frd"), mesh=client.import_mesh(job))
    reactions = result["FORC"].resultant(regions="FIXED", about="BOTTOM").iloc[0]
    wall = result["STRESS"].linearize({"start": "BOTTOM", "end": "TOP"})

    moment = load * length / 2
    assert_allclose(reactions[["FORCE_Z", "MOMENT_Y"]].tolist(), [load, -moment], rtol=1e-4)
    bending = wall[wall["PART"] == "BENDING"]["VMIS"]
    assert_allclose(bending, 6 * moment / height**2, rtol=0.01)
