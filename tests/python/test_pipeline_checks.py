"""The step `check`, and what `fieldwright run --json` tells a workflow engine."""

import numpy as np
import pytest

import meshes
from command_line import refusal, run
from pipelines import on, report

CHECK_FAILED = 3
# The ground fills Z from -12 to 0, so that T goes from -12 t to 0.
GIVEN = """\
steps:
  - {name: ground, import_mesh: {file: ground.mail}}
  - {name: law, create_formula: {parameters: [Z, INST], expression: Z * INST}}
  - name: laws
    assign_field:
      target: {location: nodes, quantity: TEMP_F, mesh: ground}
      assignments: {components: TEMP, functions: law}
  - name: run
    assign_result:
      kind: thermal
      assignments: {field_name: TEMP, field: laws, instants: [1, 2, 3]}
  - {name: first, extract_field: {result: run, field_name: TEMP, step: {instant: 1}}}
  - name: patchy
    assign_field:
      target: {location: regions, quantity: DEPL_R, mesh: ground}
      assignments:
        - {components: DX, values: 1, region: SAND}
        - {components: DY, values: 2, region: CLAY}
  - name: both
    assign_field:
      target: {location: nodes, quantity: DEPL_R, mesh: ground}
      assignments: {components: [DX, DY], values: [1, -2]}
  - name: forces
    create_table:
      columns:
        - {name: GROUP, texts: [LEFT, "007", LEFT]}
        - {name: INST, reals: [0.1, 0.1, 0.30000000000000004]}
        - {name: DZ, reals: [10, -20, 30]}
        - {name: GAPS, reals: [5], rows: [1]}
        - {name: COUNT, integers: [1, 2, 2000001]}
  - {name: none, filter_table: {table: forces, conditions: {column: DZ, number: 99}}}
"""
DZ = "table: forces, column: DZ"
# Each check, whether it passes, and the value that it shows.
CHECKS = [
    (f"{DZ}, at_least: -20, at_most: 31", True, -20),
    (f"{DZ}, at_most: 9", False, 30),
    (f"{DZ}, at_least: -19.999", False, -20),
    (f"{DZ}, row: 1, equals: -20.00001", True, -20),
    (f"{DZ}, row: 1, equals: -20.0001", False, -20),
    (f"{DZ}, row: 1, equals: -21, tolerance: {{relative: 0.05}}", True, -20),
    (f"{DZ}, row: 1, equals: -21, tolerance: {{absolute: 0.5}}", False, -20),
    (f"{DZ}, where: {{GROUP: LEFT}}, at_least: 0", True, 10),
    (f"{DZ}, where: {{group: LEFT, INST: 0.3}}, equals: 30", True, 30),
    (f"{DZ}, where: {{GROUP: 007}}, equals: -20", True, -20),
    (f"{DZ}, where: {{GROUP: 7}}, at_most: 99", False, None),
    (f"{DZ}, row: 3, at_most: 99", False, None),
    ("table: none, column: DZ, at_most: 99", False, None),
    ("table: forces, column: GAPS, at_most: 99", False, None),
    ("table: forces, column: GAPS, row: 1, equals: 5", True, 5),
    ("table: forces, column: COUNT, row: 2, equals: 2000000", False, 2000001),
    ("table: forces, column: GROUP, row: 0, equals: LEFT", True, "LEFT"),
    ("table: forces, column: GROUP, equals: LEFT", False, "007"),
    ("table: forces, column: GROUP, row: 1, at_most: 99", False, "007"),
    ("source: first, at_least: -12, at_most: 1", True, -12),
    ("source: first, at_most: -1", False, 0),
    ("source: first, statistic: minimum, region: SAND, equals: -4", True, -4),
    ("source: first, statistic: weighted_mean, equals: -6", True, -6),
    ("source: run, statistic: minimum, equals: -36", True, -36),
    ("source: run, statistic: maximum_magnitude, at_most: 35", False, 36),
    ("source: run, statistic: minimum, steps: {instants: 2}, equals: -24", True, -24),
    ("source: run, field_name: TEMP, statistic: weighted_mean, at_least: -13", False, -18),
    ("source: both, statistic: mean, at_least: 0", False, -2),
    ("source: both, statistic: mean, components: DX, at_least: 0", True, 1),
    (
        "source: patchy, statistic: count, components: [DX, DY], at_least: 1, region: SAND",
        False,
        None,
    ),
    ("source: patchy, components: DY, region: SAND, at_most: 99", False, None),
]


@pytest.fixture
def given(pipeline, client):
    """The flags of a run in a workspace that holds what GIVEN makes."""
    report(pipeline(GIVEN), *on(client))
    return on(client)


def test_each_check_judges_its_value(pipeline, given):
    path = pipeline([f"check: {{{keys}}}" for keys, _, _ in CHECKS])
    lines = report(path, *given, status=CHECK_FAILED)
    for (keys, passes, value), line in zip(CHECKS, lines, strict=True):
        (check,) = line["checks"]
        assert check["passed"] == passes == (line["error"] is None), keys
        assert check["value"] == (
            pytest.approx(value, rel=1e-12) if isinstance(value, int) else value
        ), keys
    report(pipeline([f"check: {{{keys}}}" for keys, passes, _ in CHECKS if passes]), *given)


def verdict(pipeline, client, keys, passes):
    path = pipeline([f"check: {{{keys}}}"])
    (line,) = report(path, *on(client), status=0 if passes else CHECK_FAILED)
    return line


def test_a_listed_step_that_the_result_lacks_fails_a_check(pipeline, given, client):
    line = verdict(pipeline, client, "source: run, steps: {instants: [1, 9]}, at_most: 5", False)
    assert "no step at instant 9" in line["checks"][0]["message"]


def test_a_component_in_another_case_does_not_stand_for_a_missing_one(pipeline, client):
    values = {"t": np.ones(8), "T": np.ma.array(np.ones(8), mask=np.arange(8) == 0)}
    client.from_numpy(values, mesh=meshes.box(client, 1), name="f")
    keys = "source: f, components: [t, T], region: {nodes: 0}, at_most: 5"
    assert verdict(pipeline, client, keys, False)["checks"][0]["value"] is None


def test_a_warning_does_not_make_a_listed_component_missing(pipeline, client):
    """Two unit squares at a right angle."""
    nodes = [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [1, 0, 1], [1, 1, 1]]
    mesh = client.mesh_from_numpy(nodes, [("QUAD4", [[0, 1, 2, 3], [1, 4, 5, 2]])])
    forces = {name: np.full((2, 4), 3.0) for name in ("NXX", "NYY", "NXY")}
    client.from_numpy(forces, mesh=mesh, location="cell_nodes", quantity="SIEF_R", name="f")
    keys = "source: f, components: NXX, statistic: integral, equals: 6"
    assert [it["code"] for it in verdict(pipeline, client, keys, True)["warnings"]] == ["FOLDS"]


@pytest.mark.parametrize(
    ("keys", "value"),
    [
        ("source: f", -2_000_001),
        ("source: f, statistic: minimum", -2_000_001),
        ("source: f, statistic: maximum_magnitude", 2_000_001),
        ("source: f, statistic: sum", -8 * 2_000_001),
        ("table: t, column: I", 2**53 + 1),
    ],
)
def test_integers_must_be_the_same(pipeline, client, keys, value):
    target = {"location": "nodes", "quantity": "FREE_I", "mesh": meshes.box(client, 1)}
    client.assign_field(target, assignments={"components": "N", "integers": -2_000_001}, name="f")
    client.create_table(columns=[{"name": "I", "integers": [2**53 + 1]}], name="t")
    assert verdict(pipeline, client, f"{keys}, equals: {value}", True)["answer"]["value"] == value
    verdict(pipeline, client, f"{keys}, equals: {value - 1}", False)


def test_sums_and_counts_are_those_of_the_mesh(pipeline, given, client):
    points = client.extract_geometry("ground").to_numpy().values.reshape(-1, 3)
    volume = np.ptp(points, axis=0).prod()
    expected = {"count": len(points), "sum": points[:, 2].sum(), "integral": -6 * volume}
    steps = [f"check: {{source: first, statistic: {k}, equals: {v}}}" for k, v in expected.items()]
    report(pipeline(steps), *given)


def test_a_cell_beyond_the_first_page_is_checked(pipeline, client):
    values = np.zeros(200_000)
    values[-1] = 7
    client.create_table(columns=[{"name": "A", "reals": values}], name="long")
    path = pipeline(["check: {table: long, column: A, at_most: 1}"])
    (line,) = report(path, *on(client), status=CHECK_FAILED)
    assert "in row 199999 is 7," in line["checks"][0]["message"]


def test_a_failed_check_gives_its_value_and_line_and_stops_the_run(pipeline, given, tmp_path):
    steps = [
        f"{{name: strength, check: {{{DZ}, at_most: 25}}}}",
        "{name: cold, check: {source: run, at_least: -30}}",
        "export_table: {table: forces, file_name: forces.csv}",
    ]
    done = run("run", pipeline(steps).name, *given, cwd=tmp_path)
    assert done.returncode == CHECK_FAILED and not (tmp_path / "forces.csv").exists()
    first, second = done.stderr.splitlines()
    assert first == (
        "error: p.yaml:2: step 1 (strength): the check failed: "
        'DZ of "forces" in row 2 is 30, but must be at most 25'
    )
    assert second.startswith("error: p.yaml:3: step 2 (cold)") and "instant 3" in second
    assert second.endswith("is -36, but must be at least -30")


MISTAKES = {
    "at_most: 1": 'needs the key "table" or "source"',
    "source: first": 'needs "at_least", "at_most" or "equals"',
    "source: frist, at_most: 1": 'no earlier step makes "frist"',
    "source: first, atmots: 1": 'no key "atmots". Did you mean "at_most"?',
    "source: first, at_most: 1, AtMost: 2": 'the key "at_most" twice',
    "source: first, at_most: .nan": "check.at_most: expected a finite number",
    "source: first, equals: big": "check.equals: expected a finite number",
    "source: first, equals: 1, at_most: 1": '"equals" or limits, not both',
    "source: first, at_least: 2, at_most: 1": "at_least above at_most",
    "source: first, at_most: 1, tolerance: {relative: 1}": 'only with "equals"',
    "source: first, equals: 1, tolerance: 0.1": '"relative" or "absolute"',
    "source: first, equals: 1, tolerance: {absolute: -1}": "a number from 0 up",
    "source: first, equals: 1, statistic: median": "expected one of minimum, maximum,",
    "source: first, equals: 1, row: 1": '"source" or "row", not both',
    "table: forces, equals: 1": 'needs the key "column"',
    f"{DZ}, equals: 1, statistic: sum": '"table" or "statistic", not both',
    f"{DZ}, equals: 1, row: 1, where: {{A: 1}}": '"row" or "where", not both',
    f"{DZ}, equals: 1, where: LEFT": "expected columns with their values",
}


def test_a_wrong_check_is_found_before_the_first_step_runs(pipeline, given):
    path = pipeline(["list_concepts:", *(f"check: {{{keys}}}" for keys in MISTAKES)])
    lines = report(path, *given, status=1)
    for number, (cause, line) in enumerate(zip(MISTAKES.values(), lines, strict=True), 2):
        assert cause in line["error"]["message"]
        assert (line["step"], line["line"], line["operation"]) == (number, number + 1, "check")


def test_an_unknown_column_or_component_is_an_error(pipeline, given):
    path = pipeline(["check: {table: forces, column: GAP, at_most: 1}"])
    assert 'no column "GAP". Did you mean "GAPS"?' in refusal("run", path, *given)
    path = pipeline(["check: {source: first, components: DX, at_most: 1}"])
    assert "UNKNOWN_COMPONENT" in refusal("run", path, *given)


def test_json_gives_what_was_made_before_a_failure(pipeline, tmp_path):
    steps = [
        "{name: groundé, import_mesh: {file: ground.mail}}",
        "{name: xyz, extract_geometry: {mesh: groundé}}",
        "describe: {concept: xyz}",
        "export_file: {file_name: out/xyz.vtu, items: xyz}",
        "compute_statistics: {source: xyz, region: ROCK}",
        "list_concepts:",
    ]
    path = pipeline(pipeline(steps).read_text().encode("latin-1"))
    lines = report(path, status=1)
    assert len({frozenset(line) for line in lines}) == 1
    made = [[(it["name"], it["kind"]) for it in line["concepts"]] for line in lines]
    assert made == [[("groundé", "KIND_MESH")], [("xyz", "KIND_FIELD")], [], [], []]
    assert [file for line in lines for file in line["files"]] == [str(tmp_path / "out/xyz.vtu")]
    assert [it["code"] for it in lines[0]["warnings"]] == ["ENCODING_GUESSED"]
    assert [line["error"] for line in lines[:-1]] == [None] * 4
    assert (lines[-1]["step"], lines[-1]["line"]) == (5, 6)
    assert lines[-1]["error"]["reason"] == "UNKNOWN_GROUP"
    assert lines[-1]["error"]["code"] in lines[-1]["error"]["message"]


def test_json_gives_a_steps_warnings(pipeline, given):
    path = pipeline(
        [f"export_file: {{file_name: a.{end}, items: patchy}}" for end in ("med", "vtu")]
    )
    codes = [[it["code"] for it in line["warnings"]] for line in report(path, *given)]
    assert codes == [["ZEROS_FILLED"], []]


def test_json_tells_of_a_file_that_is_no_pipeline(pipeline, tmp_path):
    (line,) = report(pipeline("\nstep: []"), status=1)
    assert (line["step"], line["line"]) == (None, 2) and "no key" in line["error"]["message"]
    (line,) = report(tmp_path / "none.yaml", status=1)
    assert line["line"] is None and "cannot read" in line["error"]["message"]
