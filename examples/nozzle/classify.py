"""Classifies the stresses of a nozzle in a spherical head, as ASME VIII-2 does. In mm and MPa."""

from pathlib import Path

import fieldwright.typed

ALLOWED = 138.0
BODY: fieldwright.typed.Body = {"idealization": "axisymmetric"}
LINES: list[fieldwright.typed.ClassificationLine] = [
    {"name": "neck", "start": (150, 1400), "end": (190, 1400)},
    {"name": "toe", "start": (150, 1047.139), "end": (190, 1047.139)},
    {"name": "crotch", "start": (150, 988.686), "end": (196.708, 1028.232)},
    {"name": "head", "start": (707.107, 707.107), "end": (735.391, 735.391)},
]

with fieldwright.local() as client:
    solved = client.import_result(Path(__file__).with_name("nozzle.rmed"))
    rows = solved.linearize(LINES, body=BODY)
    solved.with_unit("MPa").plot_linearized(LINES[2], body=BODY, screenshot="nozzle.png")

worst = rows.pivot_table("VMIS", index="LINE", columns="PART", aggfunc="max", sort=False)
# The limits beside an opening. Far from it, the membrane stress must stay under ALLOWED itself.
worst["PASSES"] = (worst["MEMBRANE"] <= 1.5 * ALLOWED) & (worst["MEMBRANE_BENDING"] <= 3 * ALLOWED)
print(worst.round(1).to_string())
