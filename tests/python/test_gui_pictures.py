"""What `plot` and `animate` draw, read back from the plotter and held against closed forms."""

import gc
import re
from types import SimpleNamespace

import numpy as np
import pytest
from numpy.testing import assert_allclose

import fieldwright
import meshes
import outside
from file_samples import warned
from servers import ROOT

pyvista = outside.module("pyvista")

SMALL = {"window_size": [320, 240]}
STEEL = {"young_modulus": 1000.0, "poisson_ratio": 0.0}


def drawn(handle, *arguments, **options):
    """The data of each kind of shape, the lines of text, the marks, and the legend's range."""
    seen = SimpleNamespace(shapes={}, texts=[], marks={}, range=None, categories=[])

    def look(plotter):
        for name, actor in plotter.actors.items():
            if name.startswith(("heading", "note")):
                seen.texts.append(actor.GetInput())
            elif name.startswith(("min", "max")):
                anchor = actor.GetPositionCoordinate().GetReferenceCoordinate()
                seen.marks[actor.GetInput().strip()] = anchor.GetValue()
            elif re.fullmatch(r"(faces|beams|edges|at rest) \d+", name):
                data = pyvista.wrap(actor.mapper.GetInputAlgorithm().GetOutputDataObject(0))
                seen.shapes.setdefault(name.rpartition(" ")[0], []).append(data.copy())
        for bar in plotter.scalar_bars.values():
            table = bar.GetLookupTable()
            seen.range = table.GetRange()
            count = table.GetNumberOfAnnotatedValues()
            seen.categories = [table.GetAnnotation(rank) for rank in range(count)]

    handle.plot(*arguments, off_screen=True, before_close_callback=look, **SMALL, **options)
    return seen


def length_of(shapes):
    return sum(data.compute_cell_sizes()["Length"].sum() for data in shapes)


def tip_of(seen):
    return seen.shapes["faces"][0].bounds[1]


def stretched(client, mesh, strains, kind="nonlinear", **steps):
    """DX is the strain times X. By default the instants are 1, 2, ..."""
    x = mesh.to_numpy().coordinates[:, 0]
    ((key, labels),) = (steps or {"instants": range(1, len(strains) + 1)}).items()
    assignments = []
    for strain, label in zip(strains, labels, strict=True):
        values = {"DX": strain * x, "DY": 0 * x, "DZ": 0 * x}
        field = client.from_numpy(values, mesh=mesh, quantity="DEPL_R")
        assignments.append({"field_name": "DEPL", "field": field, key: label})
    return client.assign_result(kind, assignments=assignments)


@pytest.fixture
def bar(client):
    return meshes.box(client, 4, 2, 2, size=[4, 1, 1])


@pytest.fixture
def pulled(client, bar):
    return stretched(client, bar, [0.01, 0.03, 0.02])


def mises_of(source):
    return source.stress(material=STEEL, location="nodes").von_mises()


def test_a_derived_result_is_deformed_at_its_own_step(pulled):
    seen = drawn(mises_of(pulled).with_unit("MPa"), instant=2, deformed=True, scale=10)
    assert tip_of(seen) == pytest.approx(4 * 1.3)
    assert seen.shapes["at rest"][0].bounds[1] == 4
    assert_allclose(seen.shapes["faces"][0]["values"], 30, rtol=1e-6)
    assert seen.texts == ["VMIS_NOEU [MPa]", "instant 2", "Deformed by DEPL, scale 10"]


@pytest.mark.parametrize(
    "derive",
    [
        lambda result: mises_of(result).field(index=2),
        lambda result: mises_of(result.field(instant=2)),
        lambda result: mises_of(result).field(instant=2.01, tolerance={"absolute": 0.1}) / 1e6,
    ],
)
def test_a_field_remembers_its_step(pulled, derive):
    seen = drawn(derive(pulled), deformed=True, scale=10)
    assert tip_of(seen) == pytest.approx(4 * 1.3) and "instant 2" in seen.texts


def test_another_result_is_matched_by_instant_and_not_by_index(client, bar, pulled):
    other = stretched(client, bar, [0.05, 0.07], instants=[2, 3])
    mises = mises_of(pulled)
    assert tip_of(drawn(mises.field(index=2), deformed=other, scale=1)) == pytest.approx(4.2)
    with pytest.raises(fieldwright.NotFoundError, match="DEPL has no step that is instant 1"):
        mises.plot(instant=1, deformed=other)
    seen = drawn(mises, instant=1, deformed=other.field(instant=3), scale=1)
    assert "Deformed by DEPL at instant 3, scale 1" in seen.texts


def test_an_envelope_is_deformed_only_at_a_step_that_is_given(client, pulled):
    peak = client.compute_envelope(mises_of(pulled), field_name="VMIS_NOEU", extreme="maximum")
    with pytest.raises(fieldwright.FailedPreconditionError, match="envelope has no deformed"):
        peak.plot(deformed=True)
    with pytest.raises(fieldwright.InvalidArgumentError, match="say at which step"):
        peak.plot(deformed=pulled)
    seen = drawn(peak, deformed=pulled, instant=3)
    # A tenth of the diagonal is 5.3 times the tip's displacement.
    assert seen.texts[1:] == ["maximum over the steps", "Deformed by DEPL at instant 3, scale 5"]
    assert tip_of(seen) == pytest.approx(4.4)


def test_an_envelopes_components_have_no_norm(pulled):
    seen = drawn(pulled.envelope(report="instant"))
    assert (seen.texts[0], seen.range) == ("DEPL: DX", (1, 2))
    assert drawn(pulled.envelope(report="index")).texts[0] == "Governing step of DX"
    assert drawn(pulled.envelope(extreme="minimum")).texts[0] == "DEPL: DX"
    assert drawn(pulled.norm("DEPL").envelope()).range == pytest.approx((0, 0.12))


def test_a_multiple_and_a_turned_displacement_deform_rightly(client, pulled):
    assert tip_of(drawn(2 * pulled, instant=1, deformed=True, scale=1)) == pytest.approx(4.08)
    # Twice the stress has twice the displacement, which is gone.
    with pytest.raises(fieldwright.NotFoundError, match="comes from none at hand"):
        mises_of(2 * pulled).plot(deformed=True)
    turned = client.change_frame(pulled, field_name="DEPL", rotated={"angles": 90})
    seen = drawn(turned, component="DY", instant=1, deformed=True, scale=1)
    assert tip_of(seen) == pytest.approx(4.04) and seen.texts[0] == "DEPL: DY, rotated frame"
    with pytest.raises(fieldwright.FailedPreconditionError, match="in another frame"):
        pulled.plot(deformed=turned)


def test_the_frame_is_named_after_an_envelope_or_a_sum(pulled):
    turned = pulled.in_frame(rotated={"angles": 90})
    for source in (turned.envelope(), turned.field(index=2) - turned.field(index=1)):
        assert drawn(source, component="DY").texts[0].endswith("DY, rotated frame")


def test_to_derive_keeps_no_result_on_the_server(client, bar):
    mises = mises_of(stretched(client, bar, [0.01]))
    gc.collect()
    assert [each for each in client.concepts() if each.kind == "result"] == [mises]


def test_a_force_is_not_taken_for_a_displacement(client, pulled):
    steps = {"field_name": "FORC_NODA", "field": pulled.field(index=1), "instants": 1}
    forces = client.assign_result("nonlinear", assignments=steps)
    other = client.assign_result("nonlinear", assignments=steps).field(instant=1)
    first = forces.field(index=1)
    for source in (forces, first, 2 * first, first + other):
        with pytest.raises(fieldwright.NotFoundError, match="has no displacement"):
            source.plot(deformed=True)
    seen = drawn(forces, deformed="FORC_NODA", scale=1)
    assert "Deformed by FORC_NODA, scale 1" in seen.texts
    inner = client.compute_nodal_forces(pulled.field(index=1).stress(material=STEEL))
    assert tip_of(drawn(inner, deformed=True, scale=1)) == pytest.approx(4.04)


def test_nodes_without_a_displacement_are_counted(client, bar, warned):
    moves = client.from_numpy({"DX": [0.5]}, ids=[4], mesh=bar, quantity="DEPL_R")
    assert tip_of(drawn(bar, deformed=moves, scale=1)) == 4.5
    assert [(each.code, str(each)[:8]) for each in warned] == [("NOT_DISPLACED", "41 drawn")]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"scale": 2}, "add deformed=True"),
        ({"deformed": True, "scale": float("nan")}, "finite number"),
        ({"deformed": 20}, "deformed is True"),
        ({"cut": "w"}, "a cut is an axis"),
        ({"cut": {"normal": "x", "point": (0, 0, 0)}}, "a cut is an axis"),
        ({"extremes": "all"}, "extremes is True"),
        ({"instant": [1, 2]}, "several steps"),
        ({"instant": 7}, "7"),
        ({"component": "DW"}, "DW"),
        ({"clim": (3, 1)}, "lower first"),
        ({"log_scale": True, "clim": (0, 1)}, "cannot start at 0"),
        ({"component": ["DX", "DY"]}, "one component"),
    ],
)
def test_bad_wishes_are_refused(pulled, options, words):
    with pytest.raises(fieldwright.Error, match=words):
        pulled.plot(off_screen=True, **options)


def test_a_log_scale_of_values_that_reach_zero_says_where_it_starts(pulled):
    seen = drawn(pulled, log_scale=True)
    assert seen.range[0] == pytest.approx(seen.range[1] / 1e4)
    assert any("go beyond the legend, from 0 to" in text for text in seen.texts)


def test_a_colour_beside_values_is_not_ignored_in_silence(pulled):
    with warned() as found:
        drawn(pulled, color="red")
    assert "`color`" in found["ARGUMENT_IGNORED"]


def test_a_displacement_on_another_mesh_is_refused(client, pulled):
    other = stretched(client, meshes.box(client, 4, 2, 2), [0.1] * 3)
    with pytest.raises(fieldwright.FailedPreconditionError, match="another mesh"):
        pulled.plot(deformed=other)


def test_a_displacement_is_shown_as_its_norm(pulled):
    seen = drawn(pulled.field(index=1).with_unit("mm"))
    assert seen.texts == ["DEPL: norm of DX, DY, DZ [mm]", "instant 1"]
    assert seen.range == pytest.approx((0, 0.04))


def test_one_component_of_a_displacement_deforms_by_all(pulled):
    for source in (pulled.pick("DY"), pulled.field(instant=3).pick("DY")):
        assert tip_of(drawn(source, deformed=True, scale=1)) == pytest.approx(4.08)


def test_a_chain_keeps_the_displacement_of_a_result_that_is_gone(client):
    """Lamé gives the bore's displacement. CalculiX's second step is at 100 MPa."""
    solved = client.import_result(fieldwright.sample("cylinder.frd"))
    with pytest.raises(fieldwright.FailedPreconditionError, match="in another frame"):
        solved.plot("DISP", deformed=solved.field("DISP", instant=2).in_frame(cylindrical={}))
    mises = solved["STRESS"].von_mises()
    del solved
    gc.collect()
    points = drawn(mises, instant=2, deformed=True, scale=100).shapes["faces"][0].points
    moved = 100 * (500 / 3 + 0.3 * 100) / 210e3
    assert np.hypot(*points.T[:2]).min() - 100 == pytest.approx(100 * moved, rel=0.01)


@pytest.mark.parametrize(
    ("cell_type", "length"),
    [("HEXA20", 24), ("TETRA10", 3 + 3 * 2**0.5), ("PENTA6", 10 + 2 * 2**0.5), ("QUAD9", 8)],
)
def test_edges_are_the_cells_own(client, cell_type, length):
    seen = drawn(meshes.reference(client, cell_type))
    assert length_of(seen.shapes["edges"]) == pytest.approx(length)


def test_a_cut_shows_the_inside_and_moves_with_the_body(client, bar, pulled):
    x, y, z = bar.to_numpy().coordinates.T
    core = client.from_numpy({"A": x * (y == 0.5) * (z == 0.5)}, mesh=bar)
    moves = pulled.field(instant=2)
    cut = {"normal": "x", "origin": (2.5, 0, 0)}
    seen = drawn(core, cut=cut, edges=True, deformed=moves, scale=10, extremes="skin")
    skin, section = seen.shapes["faces"]
    assert skin.bounds[1] == pytest.approx(2.5 * 1.3) and section.area == pytest.approx(1)
    assert_allclose(section.points[:, 0], 2.5 * 1.3, rtol=1e-6)
    assert seen.range == (0, 2.5)
    assert_allclose(seen.marks["max 2.5"], [3.25, 0.5, 0.5], rtol=1e-6)
    # The section is a grid of two by two cells.
    assert length_of(seen.shapes["edges"][1:]) == pytest.approx(6)
    assert "Cut through (2.5, 0, 0), normal (1, 0, 0)" in seen.texts


@pytest.mark.parametrize(("cut", "kept"), [("x", 1), ("-x", 2)])
@pytest.mark.parametrize("location", ["regions", "cell_nodes"])
def test_a_cut_between_cells_shows_those_that_stay(client, bar, cut, kept, location):
    layers = np.arange(16.0) % 4
    values = layers if location == "regions" else np.repeat(layers[:, None], 8, axis=1)
    field = client.from_numpy({"A": values}, mesh=bar, location=location)
    _, section = drawn(field, cut=cut).shapes["faces"]
    assert_allclose(section["values"], kept)


def test_the_plane_of_a_cut_through_faces(client):
    mesh = meshes.rectangle(client, 4, 1, node_groups={"A": [1]})
    assert tip_of(drawn(mesh, cut={"normal": "x", "origin": "A"})) == 0.25
    for normal in ((0, 0, 0), (np.nan, 0, 0)):
        with pytest.raises(fieldwright.InvalidArgumentError, match="a normal other than 0"):
            mesh.plot(cut=normal, off_screen=True)


def test_an_iterator_serves_for_every_request(pulled):
    left = drawn(pulled, region={"cell_groups": iter(["LEFT"])}, extremes=True)
    assert left.range == pytest.approx((0, 0.04)) and "max 0.04" in left.marks
    surface = pulled.surface({"cell_groups": iter(["LEFT"])})
    assert len(surface.values(pulled, index=1)["DX"]) == len(surface.nodes)
    # The name of a node group takes a second request.
    rows = pulled.statistics(region="X1", components=iter(["DY"]), steps={"indices": iter([2])})
    assert list(rows["component"].items()) == [(2, "DY")]
    assert pulled.to_numpy(components=iter(["DY"]), region="X1", index=1).components == ["DY"]


def test_the_fields_extremes_may_lie_within_the_body(client, bar, pulled):
    points = bar.to_numpy().coordinates
    hot = client.from_numpy({"T": 9 - np.abs(points - [1, 0.5, 0.5]).sum(axis=1)}, mesh=bar)
    seen = drawn(hot, extremes=True, deformed=pulled, instant=2, scale=10)
    assert_allclose(seen.marks["max 9 (hidden)"], [1.3, 0.5, 0.5])
    assert seen.range == (5, 8.5) and "Marks: extremes of the whole field, at nodes" in seen.texts
    seen = drawn(hot, extremes="skin", cpos=(0, -1, -1))
    assert set(seen.marks) == {"min 5", "max 8.5"} and "of the drawn skin" in seen.texts[-1]
    assert "max 9 (cut away)" in drawn(hot, extremes=True, cut="-x").marks


def test_an_extreme_in_a_cell_moves_with_it(client, bar, pulled):
    values = np.arange(16.0) == 2
    field = client.from_numpy({"A": 1.0 * values}, mesh=bar, location="regions")
    seen = drawn(field, extremes=True, deformed=pulled.field(instant=2), scale=10)
    assert_allclose(seen.marks["max 1 (hidden)"], [2.5 * 1.3, 0.25, 0.25])


@pytest.fixture
def deck(client):
    names = ["dead", "cargo", "crane", "wind"]
    return client.import_result(ROOT / "examples/deck/deck.rmed", case_names=names)


def test_beams_on_a_plate_are_drawn_with_their_own_forces(deck, warned):
    seen = drawn(deck, "EFGE_ELNO", component="MFY", case="crane")
    moments = deck.to_numpy("EFGE_ELNO", components="MFY", case="crane").values
    (beams,) = seen.shapes["beams"]
    assert_allclose(np.unique(beams["values"]), np.unique(moments.astype(np.float32)))
    assert "case crane" in seen.texts and "Grey: no value" in seen.texts and not warned
    (girder,) = drawn(deck, "DEPL", region={"cell_groups": ["PLATE", "GIRDER"]}).shapes["beams"]
    assert_allclose(girder.bounds[:4], [3, 3, 0, 4], atol=0.05)
    assert "beams" not in drawn(deck, "DEPL", beams=False).shapes


def test_beams_are_found_by_their_names(client):
    nodes, cells = meshes.grid(2, 1)
    mesh = client.mesh_from_numpy(nodes, {"QUAD4": cells, "SEG2": [[0, 1], [1, 2]]})
    (beam,) = drawn(mesh, region={"cell_names": ["M1", "M2", "M4"]}, beams=True).shapes["beams"]
    assert_allclose(beam.bounds[:2], [0.5, 1], atol=1e-6)


def test_the_governing_case_has_a_name_and_is_never_blended(client):
    mesh = meshes.rectangle(client, 4, 1, size=[4, 1])
    x = mesh.to_numpy().coordinates[:, 0]
    loads = {"dead": 3.0 - x, "snow": 0 * x, "wind": x}
    fields = [client.from_numpy({"DX": v}, mesh=mesh, quantity="DEPL_R") for v in loads.values()]
    cases = [
        {"field_name": "DEPL", "load_case": name, "field": field}
        for name, field in zip(loads, fields, strict=True)
    ]
    result = client.assign_result("load_cases", assignments=cases)
    governing = client.compute_governing_envelope(result, extreme="maximum")
    indices = client.compute_envelope(result, field_name="DEPL", extreme="maximum", report="index")
    del result
    for seen in (drawn(governing, "GOVERNING"), drawn(indices)):
        assert seen.categories == ["dead", "wind"]
        (faces,) = seen.shapes["faces"]
        areas = faces.compute_cell_sizes()["Area"]
        assert_allclose([areas[faces["values"] == rank].sum() for rank in (0, 1)], [1.5, 2.5])


def test_cases_on_cells_stay_on_them_where_there_are_as_many_nodes(client):
    """The skin has twelve nodes and twelve triangles."""
    mesh = meshes.rectangle(client, 2, 3)
    steps = client.from_numpy({"NUME_ORDRE": np.arange(6.0)}, mesh=mesh, location="regions")
    (faces,) = drawn(steps).shapes["faces"]
    assert "values" not in faces.point_data
    assert_allclose(faces["values"], faces["cell"])


def test_categories_are_the_same_in_every_piece(client, bar):
    values = np.tile([0.5, 1, 70, 99], 4)
    parts = client.from_numpy({"PART": values}, mesh=bar, location="regions")
    seen = drawn(parts, categories=True, cut={"normal": "x", "origin": (2.5, 0, 0)})
    assert (seen.categories, seen.range) == (["0.5", "1", "70"], (-0.5, 2.5))
    assert_allclose(seen.shapes["faces"][1]["values"], 2)


def test_the_governing_case_of_each_cell_node_is_its_own(client, deck):
    governing = client.compute_governing_envelope(deck, field_name="EFGE_ELNO", component="MXX")
    indices = governing.to_numpy("GOVERNING").values[:, 0]
    (faces,) = drawn(governing, "GOVERNING").shapes["faces"]
    # Each is a quarter of a square of 1/3 m.
    shares = np.bincount(faces["values"].astype(int), faces.compute_cell_sizes()["Area"] * 36)
    assert_allclose(shares, np.unique(indices, return_counts=True)[1], rtol=1e-4)


def test_a_reader_can_plot(start_server, tmp_path):
    owner, reader = "owner-7f3a9c51e2d84b06", "reader-5d1c8e7b30a9f642"
    (tmp_path / "tokens").write_text(f"owner {owner} write:*\nreader {reader} read:*\n")
    server = start_server("--tokens", tmp_path / "tokens")
    writing, reading = (server.connect(workspace="w", token=token) for token in (owner, reader))
    stretched(writing, meshes.box(writing, name="bar"), [0.1]).with_unit("mm").save("pulled")
    with pytest.warns(fieldwright.FieldwrightWarning, match="edges within one solid"):
        seen = drawn(reading.get("pulled"), deformed=True, scale=1, edges=True)
    assert tip_of(seen) == pytest.approx(1.1) and seen.texts[0].endswith("[mm]")


def frames_of(path):
    with outside.module("PIL.Image").open(path) as film:
        frames = outside.module("PIL.ImageSequence").Iterator(film)
        return [np.asarray(frame.convert("RGB"), int) for frame in frames]


def coloured_width(frame):
    return np.ptp(np.flatnonzero((np.ptp(frame, axis=-1) > 40).any(axis=0))) + 1


BARE = {"cpos": "xy", "show_scalar_bar": False, "show_axes": False, "cmap": "coolwarm", **SMALL}


def test_an_animation_has_one_range_and_one_scale(pulled, tmp_path):
    frames = frames_of(pulled.animate(tmp_path / "a.gif", deformed=True, scale=10, **BARE))
    first, second, third = ((frame[..., 0] > frame[..., 2] + 40).sum() for frame in frames)
    assert first == 0 and second > 2 * third > 0
    # The first frame's tip is still blue, and the second's red.
    widths = [coloured_width(frame) for frame in frames[:2]]
    assert widths[0] / widths[1] == pytest.approx(1.1 / 1.3, abs=0.015)
    with pytest.raises(fieldwright.InvalidArgumentError, match="does not move"):
        pulled.animate(tmp_path / "b.gif", instant=1)
    with pytest.raises(fieldwright.InvalidArgumentError, match="ends with .gif"):
        pulled.animate(tmp_path / "b.mp4")
    assert [path.name for path in tmp_path.iterdir()] == ["a.gif"]


def test_none_is_the_default_of_a_keyword(pulled, tmp_path):
    nothing = dict.fromkeys(["clim", "n_colors", "scalars"])
    assert drawn(pulled, **nothing).texts == drawn(pulled).texts
    plain = frames_of(pulled.animate(tmp_path / "a.gif", **BARE))
    assert np.array_equal(frames_of(pulled.animate(tmp_path / "b.gif", **BARE, **nothing)), plain)


def test_an_animation_takes_its_place_whole(pulled, tmp_path):
    path = pulled.animate(tmp_path / "new" / "a.gif", instant=[1, 2], **BARE)
    earlier = path.read_bytes()
    with path.open("rb") as reader:
        pulled.animate(path, **BARE)
        assert reader.read() == earlier != path.read_bytes()


def test_a_mode_swings_both_ways(client, bar, tmp_path):
    modes = stretched(client, bar, [0.1, 0.2], "modes", mode=[1, 2])
    frames = frames_of(modes.animate(tmp_path / "a.gif", mode=2, deformed=True, scale=1, **BARE))
    widths = np.array([coloured_width(frame) for frame in frames])
    assert_allclose(widths / widths[0], (1 + 0.2 * np.cos(np.arange(20) * np.pi / 10)) / 1.2, 0.03)


def test_the_keywords_of_pyvistas_plot_still_work(pulled):
    options = {"background": "black", "text": "Run 7", "zoom": 0.8, "show_grid": True}
    options |= {"clim": (0, 1), "scalar_bar_args": {"title": "Mine", "n_labels": 3}}
    options |= {"show_edges": True, "edge_color": "red", "cpos": [(9, 9, 9), (2, 0, 0), (0, 0, 1)]}
    seen = drawn(pulled, **options)
    assert (seen.range, seen.texts, len(seen.shapes["edges"])) == ((0, 1), ["Mine"], 1)
    image = pulled.plot(screenshot=True, return_img=True, scalars="node", **SMALL)
    assert image.shape == (240, 320, 3)
