"""The one list of warnings."""

import re
import typing

import outside
from fieldwright import messages
from fieldwright._generated.warning_codes import WarningCode
from servers import ROOT

LISTED = set(typing.get_args(WarningCode))
RELEASED = """
    ABSENT_AS_ZERO AMBIGUOUS_CRACK_FRONT AMBIGUOUS_NUMBER ARGUMENT_IGNORED CELLS_IGNORED
    CELLS_INVERTED CELLS_SKIPPED COEFFICIENT_IGNORED COEFFICIENT_ROUNDED COINCIDENT_NODES
    COLUMN_RENAMED COMMAND COMPONENT_SKIPPED CONDITION_IGNORED EMPTY_GROUP EMPTY_TABLE
    FEWER_POINTS FIELDS_SKIPPED FIELD_REPLACED FILLED_ZEROS_AVERAGED FLAT_CELLS
    GAUSS_POINTS_DIFFER GROUP_KEPT INPUT_UNUSED INSTANT_REPEATED INVERTED_CELLS KEYWORD_UNUSED
    LEVEL_SET_SNAPPED LINE_CUT MESH_DIFFERS MESH_STEPS_SKIPPED MESH_VERSIONS_DIFFER
    MISPLACED_NODES MISSING_VALUES_ARE_ZERO MODEL_NOT_USED NAME_CHANGED NAME_CUT NAME_HIDDEN
    NAME_TAKEN_AS_POSITION NODES_DROPPED NON_FINITE_VALUES NOTHING_CHANGED NOT_REUSED NOT_TURNED
    NO_CRACK_FRONT NO_ELEMENT NO_END_MARK NO_INTEGRAL ON_THE_AXIS OPTION_IGNORED
    ORIENTATION_CONFLICT ORPHAN_NODES PARAMETER_RENAMED POINTS_FAR POINTS_OUTSIDE
    POSITIONS_IGNORED QUADRATIC_CRACK_CELLS REPEATED_ENTRY REPEATED_ROW SEVERAL_MESHES
    SEVERAL_NODES SEVERAL_STEPS_MATCH SEVERAL_TABLES SHARP_EDGE SHORT_LAST_STEP SINGLE_INSTANT
    SKIN_WITHOUT_SUPPORT STALE_ABSCISSA STEPS_RENUMBERED STEPS_SKIPPED SUB_POINTS_SPLIT
    TEXT_CHANGED UNEVEN_STEPS UNIT_NOT_KEPT UNKNOWN_FAMILY UNKNOWN_GROUP VALUES_ABSENT
    VALUES_DROPPED VARIABLE_LOST WAVE_KIND WEDGES_TURNED WRITTEN_AS_REALS ZEROS_FILLED
""".split()


def sources(*patterns):
    paths = [path for pattern in patterns for path in ROOT.glob(pattern)]
    return [path.read_text(encoding="utf-8") for path in paths if path.stem != "tests"]


def test_every_released_code_is_still_listed():
    assert not set(RELEASED) - LISTED


def test_every_listed_code_is_used():
    used = set()
    for text in sources("src/**/*.rs", "crates/*/src/**/*.rs"):
        product = re.split(r"#\[cfg\(test\)\]\s+mod \w+ \{", text)[0]
        for variant in re.findall(r"\bCode::(\w+)", product):
            used.add(re.sub(r"(?<!^)(?=[A-Z])", "_", variant).upper())
    for text in sources("python/fieldwright/aster/**/*.py"):
        used.update(
            re.findall(r'(?:\.warn\((?:\s*|[^\n]*\n?[^\n]*, )|WarningCode = )"(\w+)"', text)
        )
    assert not LISTED - used


def test_mypy_refuses_a_code_that_is_not_listed(tmp_path, monkeypatch):
    mypy = outside.module("mypy.api")
    script = tmp_path / "script.py"
    script.write_text(
        "from fieldwright.aster.call import Call\n"
        "def command(call: Call) -> None:\n"
        '    call.warn("listed", "NAME_HIDDEN")\n'
        '    call.warn("unlisted", "NAME_HIDEN")\n'
        '    call.session.warn("NAME_HIDEN", "unlisted")\n'
    )
    monkeypatch.chdir(ROOT)
    report, _, _ = mypy.run([str(script)])
    assert re.findall(r"script.py:(\d+): error: .*\[arg-type\]", report) == ["4", "5"], report


def test_an_rpc_that_takes_a_region_can_warn_of_its_names():
    def has_region(message, seen=()):
        inner = {field.message_type for field in message.fields} - {None, *seen}
        return message.name == "Region" or any(has_region(own, (*seen, own)) for own in inner)

    services = [service for file in messages.FILES for service in file.services_by_name.values()]
    rpcs = [rpc for service in services for rpc in service.methods if has_region(rpc.input_type)]
    assert rpcs
    assert [rpc.name for rpc in rpcs if "warnings" not in rpc.output_type.fields_by_name] == []
