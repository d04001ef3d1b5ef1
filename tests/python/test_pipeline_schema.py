"""The JSON Schema of pipelines takes what `fieldwright run` takes, and refuses its mistakes."""

import json
import re
import subprocess
import sys

import jsonschema
import pytest
import yaml

from command_line import refusal
from fieldwright import messages
from servers import ROOT
from test_pipeline_checks import CHECKS, GIVEN
from test_shorthands import REFUSED, REQUESTS, TAKEN


@pytest.fixture(scope="module")
def schema():
    return json.loads(
        subprocess.check_output([sys.executable, "-m", "fieldwright.pipeline_schema"])
    )


@pytest.fixture(scope="module")
def validator(schema):
    return jsonschema.Draft7Validator(schema)


def test_it_is_a_schema_with_every_operation_described(schema):
    jsonschema.Draft7Validator.check_schema(schema)
    references = set(re.findall(r"#/definitions/(\w+)", json.dumps(schema)))
    assert references <= set(schema["definitions"])
    services = [service for file in messages.FILES for service in file.services_by_name.values()]
    rpcs = {rpc.name.lower() for service in services for rpc in service.methods} - {"watch"}
    keys = schema["definitions"]["step"]["properties"]
    assert {key.replace("_", "") for key in keys} == rpcs | {"name", "foreach", "check"}
    assert all(key["description"] for key in keys.values())


@pytest.mark.parametrize(
    "path", sorted(ROOT.glob("examples/*/pipeline.yaml")), ids=lambda it: it.parent.name
)
def test_it_takes_the_examples(validator, path):
    validator.validate(yaml.safe_load(path.read_text()))


def test_it_takes_the_manuals_pipelines(validator):
    text = (ROOT / "docs/pipelines.md").read_text()
    blocks = re.findall(r"^```yaml.*?\n(.*?)^```", text, re.DOTALL | re.MULTILINE)
    assert blocks
    for block in blocks:
        validator.validate(yaml.safe_load(block))


def test_it_takes_checks_and_parameters(validator):
    steps = [f"check: {{{keys}}}" for keys, _, _ in CHECKS] + [
        "{name: a$n, for_each: {n: $all}, create_list: {values: $n, intervals: $more}}",
        "{name: a, for_each: $rows, compute_envelope: {result: $r, extreme: $e}}",
        "{name: a, create_formula: {constants: {a: 1.5D3, b: '${n}e3'}, functions: $f}}",
        "create_constant: {output: {name: a}}",
        "list_concepts:",
    ]
    validator.validate(yaml.safe_load(GIVEN + "".join(f"  - {step}\n" for step in steps)))


def test_it_has_the_shorthands(validator):
    def takes(name, value):
        rpc, around = REQUESTS[name]
        key = re.sub(r"(?<=.)(?=[A-Z])", "_", rpc).lower()
        text = json.dumps(around(value), default=lambda number: str(number).strip("()"))
        return validator.is_valid({"steps": [{"name": "a", key: json.loads(text)}]})

    assert [row for row in TAKEN if row[1] and not takes(row[0], row[2])] == []
    assert [row for row in REFUSED if takes(row[0], row[1])] == []


WRONG = [
    "{name: a}",
    "{create_constant: {value: 1}}",
    "{name: a, create_lsit: {values: 1}}",
    "{name: a, create_constant: , create_list: }",
    "{name: a, create_constant: {valeu: 1}}",
    "{name: a, create_constant: {value: '1,5'}}",
    "{name: a, create_constant: {value: [1, 2]}}",
    "{name: a, create_list: {intervals: [{count: -1}]}}",
    "{name: a, create_list: {intervals: {count: 1.5}}}",
    "{name: a, create_list: {intervals: {count: 2, step: 1}}}",
    "{name: a, create_formula: {constants: [1]}}",
    "{name: a, compute_envelope: {result: c, extreme: top}}",
    "{name: a, extract_geometry: }",
    "{name: a, extract_geometry: {mesh: {version: 1}}}",
    "{name: a, import_mesh: {}}",
    "{export_file: {items: c}}",
    "{probe: {source: c, points: [1, 0]}}",
    "{watch: {}}",
    "{for_each: [1, 2], list_concepts: }",
    "{for_each: {n: 1}, list_concepts: {prefix: $n}}",
    "{check: {source: c}}",
    "{check: {table: c, at_most: 1}}",
    "{check: {source: c, row: 1, at_most: 1}}",
    "{check: {source: c, equals: 1, at_most: 1}}",
    "{check: {source: c, at_most: 1, tolerance: {relative: 1}}}",
]


@pytest.mark.parametrize("step", WRONG)
def test_it_refuses_what_a_run_refuses(validator, pipeline, step):
    path = pipeline(["{name: c, create_constant: }", step])
    assert not validator.is_valid(yaml.safe_load(path.read_text()))
    assert "p.yaml:3: " in refusal("run", path, "--check")


def test_a_check_has_the_same_keys_in_both(schema, pipeline):
    keys = schema["definitions"]["check"]["anyOf"][0]["properties"]
    message = refusal("run", pipeline(["check: 1", "check: {source: a, equals: 1, statistic: x}"]))
    known, statistics = re.findall(r"expected (?:keys among|one of) (.*?);", message)
    assert set(known.split(", ")) == set(keys)
    assert statistics.split(", ") == keys["statistic"]["anyOf"][0]["enum"]
