"""`fieldwright run`."""

import re

import pytest

from command_line import answer, refusal, run
from fieldwright import messages
from pipelines import answers, on

CLEAN = """\
# Température
steps:
  - name: loi é
    create_formula:
      expression: >
        k *
        X
      parameters: X
      constants: {k: 1.5e3}

  - name: values
    call_function:
      function: loi é
      arguments: {X: [1, -2.5e-1]}
"""


SAVED = {
    "clean": CLEAN.encode(),
    "crlf": CLEAN.replace("\n", "\r\n").encode(),
    "cr": CLEAN.replace("\n", "\r").encode(),
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "latin-1": CLEAN.encode("latin-1"),
    "utf-16": CLEAN.encode("utf-16"),
    "d exponents": CLEAN.replace("e3", "D3").replace("e-1", "d-1").encode(),
    "capitals": re.sub(r"\w\w+:", lambda key: key[0].upper(), CLEAN).encode(),
    "camel case": CLEAN.replace("call_function", "CallFunction").encode(),
    "document marks": f"\n---\n{CLEAN}...\n\n".encode(),
    "trailing blanks": CLEAN.replace("\n", " \t\n").rstrip().encode(),
    "tab after a key": CLEAN.replace("parameters: ", "parameters:\t").encode(),
}


@pytest.mark.parametrize("way", SAVED)
def test_a_pipeline_reads_the_same_however_it_was_saved(pipeline, way):
    assert answers(pipeline(SAVED[way]))["values"] == {"values": [1500.0, -375.0]}


def test_text_stays_text_and_enums_take_any_spelling(pipeline):
    steps = ["{name: 007, import_mesh: {file: ground.mail}}"]
    for name, location in {"no": "nodes", "1.10": "NODES", "1e3": "LOCATION_NODES"}.items():
        target = f"{{location: {location}, quantity: TEMP_R, mesh: 007}}"
        keys = f"target: {target}, assignments: {{components: TEMP, values: 20}}"
        steps.append(f"{{name: {name}, assign_field: {{{keys}}}}}")
    listed = answers(pipeline([*steps, "list_concepts:"]))["list_concepts"]["handles"]
    assert [it["name"] for it in listed] == ["007", "1.10", "1e3", "no"]


def test_every_rpc_is_a_step(pipeline):
    services = [service for file in messages.FILES for service in file.services_by_name.values()]
    names = [rpc.name for service in services for rpc in service.methods if rpc.name != "Watch"]
    for start in range(0, len(names), 20):
        batch = names[start : start + 20]
        message = refusal("run", pipeline([f"{name}: {{zzz: 1}}" for name in batch]))
        assert message.count('has no key "zzz"') == len(batch)


MISTAKES = {
    "create_lsit: {values: 1}": 'no operation "create_lsit". Did you mean "create_list"?',
    "create_constant: {valeu: 1}": 'create_constant has no key "valeu". Did you mean "value"?',
    "create_constant: {value: 1, Value: 2}": 'has the key "value" twice',
    "create_constant: {value: '1,5'}": 'with a point for decimals; found "1,5"',
    "create_constant: {value: .nan}": "expected a finite number",
    "create_constant: {value: 1e999}": "expected a finite number",
    "create_constant: {value: [1, 2]}": "found a list",
    "create_constant: {value: }": "found nothing",
    "create_constant: 1": "expected keys among",
    "value: 1\n    create_constant:": "Indent an operation's keys",
    "create_list: {intervals: [{count: 1}, {count: -1}]}": "intervals[1].count: expected a whole",
    "create_list: {intervals: {count: 2, step: 1}}": 'takes "count" or "step", not both',
    "create_formula: {constants: {k: 1, k: 2}}": 'has the key "k" twice',
    "compute_envelope: {result: first, extreme: top}": "expected one of maximum, minimum,",
    "extract_geometry: {}": 'needs the key "mesh"',
    "extract_geometry: {mesh: frist}": 'no earlier step makes "frist"',
    "extract_geometry: {mesh: last}": '"last" is made only later, by step 3',
    "create_constant: {output: {name: first}}": 'step 1 makes "first" too',
    "import_mesh: {file: nowhere.med}": "nowhere.med: No such file",
    "import_mesh: {file: .}": "not a regular file",
    "export_file: {items: first}": 'needs the key "file_name"',
    "export_file: {file_name: ground.mail/a.med, items: first}": "ground.mail is not a folder",
    "watch: {}": 'no operation "watch"',
}


@pytest.mark.parametrize("mistake", MISTAKES)
def test_a_mistake_is_found_before_the_first_step_runs(pipeline, client, mistake):
    steps = ["{name: first, create_constant: }", f"name: second\n    {mistake}"]
    path = pipeline([*steps, "{name: last, create_constant: }"])
    message = refusal("run", path, *on(client))
    line = 4 + mistake.count("\n")
    assert re.match(rf"error: {re.escape(str(path))}:(3|{line}): step 2 \(second\): ", message)
    assert MISTAKES[mistake] in message and message.count("error:") == 1
    assert client.concepts() == []


BOMB = "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(30))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", ":1: the file is empty"),
        ("steps: []", ':1: expected "steps:" and a list'),
        ("- create_constant:", ':1: expected "steps:" and a list'),
        ("\nstep:\n  - a", ':2: a pipeline has no key "step"'),
        ("steps:\n  - create_constant:", ":2: step 1 (create_constant): it makes a concept, so it"),
        ("steps:\n  - name: a\n\tcreate_constant:", ":3: YAML takes no tab here"),
        ("steps:\n\t- list_concepts:", ":2: YAML takes no tab here"),
        ("steps:\n  - {name: a", "not valid YAML"),
        (CLEAN + "---\n" + CLEAN, "a second document"),
        ("steps:\n  - <<: [a]", ':2: <<: expected keys, found "a"'),
        ("steps: &loop [*loop]", ":1: an alias stands inside its own anchor"),
        ("a0: &a0 x\n" + BOMB, "aliases make the pipeline too large"),
        ("steps:\n" + "- " * 100_000 + "a", "nested more than"),
    ],
    ids=lambda text: text[:24],
)
def test_a_file_that_is_no_pipeline_is_refused(pipeline, text, cause):
    assert cause in refusal("run", pipeline(text))


def test_all_mistakes_come_at_once_and_cause_no_others(pipeline):
    steps = ["{name: a, create_constant: {v: 1}}", "get_function: {function: a}", "list_concept:"]
    assert re.findall(r"yaml:(\d+): step", refusal("run", pipeline(steps))) == ["2", "4"]


def test_a_step_that_fails_names_its_line_and_leaves_no_file(pipeline, tmp_path):
    path = pipeline(
        [
            "{name: ground, import_mesh: {file: ground.mail}}",
            "{name: xyz, extract_geometry: {mesh: ground}}",
            "export_file: {file_name: kept.med, items: {concept: xyz, components: NOPE}}",
        ]
    )
    (tmp_path / "kept.med").write_text("earlier")
    done = run("run", path)
    assert done.returncode == 1 and "xyz" in done.stdout
    assert done.stderr.startswith(f"error: {path}:4: step 3 (export_file): INVALID_ARGUMENT")
    assert sorted(it.name for it in tmp_path.iterdir()) == ["ground.mail", "kept.med", "p.yaml"]
    assert (tmp_path / "kept.med").read_text() == "earlier"


def test_a_shared_server_gives_inputs_and_keeps_its_names_unless_told(pipeline, client):
    client.create_constant(2.0, name="given")
    path = pipeline(["{name: made, copy_concept: {source: given}}"])
    assert answer("run", path, "--check", *on(client)) == {"checked_steps": 1}
    assert answers(path, *on(client))["made"]["handle"]["version"] == 1
    assert "Run with --replace" in refusal("run", path, *on(client))
    assert answers(path, "--replace", *on(client))["made"]["handle"]["version"] == 2
    path = pipeline(["delete_concepts: {concepts: made}", "get_function: {function: made}"])
    assert 'step 1 deletes "made"' in refusal("run", path, *on(client))


def test_a_step_reads_the_series_that_an_earlier_one_wrote(pipeline, tmp_path):
    assignments = "{field_name: TEMP, field: t, instants: [0.5, 2]}"
    path = pipeline(
        [
            "{name: ground, import_mesh: {file: ground.mail}}",
            "name: t\n    assign_field:\n"
            "      target: {location: nodes, quantity: TEMP_R, mesh: ground}\n"
            "      assignments: {components: TEMP, values: 20}",
            f"{{name: r, assign_result: {{kind: thermal, assignments: {assignments}}}}}",
            "export_file: {file_name: a b/r&d.pvd, items: r}",
            "{name: back, import_result: {file: a b/r&d.pvd}}",
            "list_steps: {result: back}",
        ]
    )
    found = answers(path.name, cwd=tmp_path)
    assert [step["instant"] for step in found["list_steps"]["steps"]] == [0.5, 2.0]
    assert sorted(found["export_file"]["files"]) == sorted(
        f"a b/{it.name}" for it in (tmp_path / "a b").iterdir()
    )


def test_the_private_server_leaves_nothing_and_ignores_a_shared_ones_settings(pipeline, tmp_path):
    (tmp_path / "t").mkdir()
    variables = {"TMPDIR": tmp_path / "t", "FIELDWRIGHT_TOKENS": "none", "FIELDWRIGHT_LISTEN": "x"}
    done = run("run", pipeline(CLEAN), env=variables)
    assert (done.returncode, done.stderr) == (0, "") and "-375.0" in done.stdout
    assert list((tmp_path / "t").iterdir()) == []


def test_a_list_of_aliases_merges_as_yaml_says(pipeline):
    steps = [
        "{name: a, create_formula: {expression: k, constants: &a {k: 1, m: 10}}}",
        "{name: b, create_formula: {expression: k, constants: &b {k: 2, m: 20, n: 200}}}",
    ]
    merges = ["<<: [*a], n: 300", "<<: [*a, *b]", "<<: [*b, *a]", "m: 30, <<: [*a, *b]"]
    for at, merge in enumerate(merges):
        formula = f"expression: X * (k + m + n), parameters: X, constants: {{{merge}}}"
        steps.append(f"{{name: f{at}, create_formula: {{{formula}}}}}")
        steps.append(f"{{name: v{at}, call_function: {{function: f{at}, arguments: {{X: 1}}}}}}")
    found = answers(pipeline(steps))
    assert [found[f"v{at}"]["values"] for at in range(4)] == [[311], [211], [222], [231]]
