"""The envelope of a stiffened deck over named combinations, with the case that governs."""

from pathlib import Path

import fieldwright

COMBINATIONS = {
    "cargo leads": {"dead": 1.35, "cargo": 1.5, "crane": 1.05},
    "crane leads": {"dead": 1.35, "cargo": 1.05, "crane": 1.5},
    "uplift": {"dead": 1.0, "wind": 1.5},
}
MEMBERS = ["STIFFENER_1", "STIFFENER_2", "STIFFENER_3", "GIRDER"]

with fieldwright.local() as client:
    solved = Path(__file__).with_name("deck.rmed")
    cases = client.import_result(solved, case_names=["dead", "cargo", "crane", "wind"])
    design = cases.combine(COMBINATIONS)
    beams = design.envelope_table("EFGE_ELNO", components="MFY", groups=MEMBERS)
    print(beams[["GROUP", "EXTREME", "NOM_CAS", "X", "Y", "MFY", "VZ", "MT"]].round(2))
    forces = {"field_name": "EFGE_ELNO", "region": "PLATE", "thickness": 0.012}
    top = client.extract_layer(design, level="top", **forces).von_mises()
    plate = top.hot_spots(count=3, spacing=1.0)
    print(plate[["VALUE", "NOM_CAS", "X", "Y", "GROUP"]].round(2))
    client.compute_governing_envelope(top).plot("GOVERNING", edges=True, screenshot="deck.png")
