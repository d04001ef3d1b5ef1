"""What a type checker makes of a user's program."""

import re
import subprocess
import sys

import outside
from servers import ROOT

PROGRAM = """
from typing import Any
import fieldwright
from fieldwright import typed

def use(client: fieldwright.Client, result: fieldwright.Result, loose: dict[str, Any]) -> None:
    target: typed.Target = {"location": "nodes", "quantity": "TEMP_R", "mesh": result.mesh}
    client.assign_field(target, assignments=[{"components": "T", "values": 1, "region": "A"}])
    client.assign_field(loose, assignments=[loose])
    field: fieldwright.Field = result["S"].average(case="a").von_mises().envelope() + 1
    result.resultant(regions=["A", {"node_groups": "B"}], about="C", instant=[1, 2])
    result.linearize({"start": "A", "end": (0, 0, 1)}, index=2)
    client.assign_field({"locaton": "nodes"})  # wrong
    client.assign_field({"location": "node"})  # wrong
    client.assign_field(target, assignments=[{"region": {"cell_group": "A"}}])  # wrong
    result.resultant(regions={"node_group": "B"})  # wrong
    result.linearize({"start": "A", "ned": "B"})  # wrong
    result.statistics(instnt=1)  # wrong
    result.envelope(extreme="max")  # wrong
    result["S"].von_mises().envelope().envelope()  # wrong
    field.von_mises().instants  # wrong
"""


def test_a_misspelt_key_is_found(tmp_path):
    outside.module("mypy")
    path = tmp_path / "program.py"
    path.write_text(PROGRAM)
    command = [sys.executable, "-m", "mypy", path]
    printed = subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout
    found = {int(number) for number in re.findall(r"program\.py:(\d+): error:", printed)}
    wrong = {n for n, line in enumerate(PROGRAM.splitlines(), 1) if line.endswith("# wrong")}
    assert found == wrong, printed


def test_the_types_and_what_else_is_slow_to_import_wait_for_their_use():
    code = """if True:
        import sys, fieldwright
        slow = ("typed", "_cards", "_progress", "dataclasses", "numpy")
        print([name for name in sys.modules if name.endswith(slow)])
        from fieldwright import typed
        print(typed.Region(cell_groups="A"))
    """
    printed = subprocess.check_output([sys.executable, "-c", code], text=True)
    assert printed.splitlines() == ["[]", "{'cell_groups': 'A'}"]
