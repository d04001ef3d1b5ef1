"""Measures rows of the element catalogue by running code_aster as a black box.

Name modelisations as MECANIQUE/3D_JOINT; they may be new. With no name, all are measured again.
"""

import argparse
import hashlib
import json
import math
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import catalogue

HERE = Path(__file__).resolve().parent

#: Options that are named after the result field that they make.
FIELD_OPTIONS = """
    SIEF_ELGA SIEF_ELNO SIGM_ELGA SIGM_ELNO EPSI_ELGA EPSI_ELNO EPSG_ELGA EPSG_ELNO EPME_ELGA
    EPME_ELNO EPSP_ELGA EPSP_ELNO SIEQ_ELGA SIEQ_ELNO EPEQ_ELGA EPEQ_ELNO EFGE_ELGA EFGE_ELNO
    DEGE_ELGA DEGE_ELNO VARI_ELNO TEMP_ELGA EPOT_ELEM ECIN_ELEM ENEL_ELGA ENEL_ELNO ENEL_ELEM
    ETOT_ELGA ETOT_ELNO ETOT_ELEM FLUX_ELGA FLUX_ELNO SOUR_ELGA HYDR_ELNO META_ELNO INTE_ELNO
    DEPL_ELGA DURT_ELNO ENDO_ELGA ENDO_ELNO ENTR_ELEM EPFD_ELGA EPFD_ELNO EPFP_ELGA EPFP_ELNO
    EPGQ_ELGA EPGQ_ELNO EPMG_ELGA EPMG_ELNO EPMQ_ELGA EPMQ_ELNO EPSL_ELGA EPSL_ELNO EPVC_ELGA
    EPVC_ELNO ERME_ELEM ERME_ELNO ERTH_ELEM ERTH_ELNO ETHE_ELEM FERR_ELEM GRAT_ELGA GRAT_ELNO
    HYDR_ELGA INDL_ELGA MARG_ELEM MATE_ELEM MATE_ELGA PDIL_ELGA QIRE_ELEM QIRE_ELNO SIMY_ELGA
    SIPM_ELNO SIPO_ELNO VARC_ELGA VARC_ELNO SIRO_ELEM
"""
OTHER_OPTIONS = {
    "RAPH_MECA": ["ELGA_SIEF_R", "ELGA_VARI_R"],
    "FULL_MECA": ["ELGA_SIEF_R", "ELGA_VARI_R"],
    "INI_SP_RIGI": ["ELGA_SIEF_R"],
    "NSPG_NBVA": ["ELEM_DCEL_I"],
}

#: Elements that between them accept every option. An element that refuses an option and one that
#: merely lacks it give the same error, unless another element of the model has the field.
WITNESSES = {
    "MECANIQUE": [
        ["3D", "HEXA8"],
        ["DKT", "QUAD4"],
        ["COQUE_3D", "QUAD9"],
        ["3D_FLUIDE", "HEXA8"],
        ["3D", "QUAD4"],
        ["POU_D_TGM", "SEG2"],
        ["D_PLAN_HMS", "QUAD8"],
    ],
    "THERMIQUE": [["3D", "HEXA8"]],
    "ACOUSTIQUE": [["3D", "HEXA8"]],
}

#: code_aster slows down as its concepts pile up, so a run measures only a few modelisations.
BATCH = 4


def mesh(cells: list[str]) -> str:
    """Only the connectivity matters: the nodes of each cell lie on a circle."""
    nodes: list[str] = []
    blocks = []
    for prefix in ("", "W"):
        for cell in cells:
            count = int(cell[len(catalogue.shape(cell)) :])
            names = [f"N{len(nodes) + n}" for n in range(count)]
            for n, name in enumerate(names):
                angle = 2 * math.pi * n / count
                height = n % 3 if catalogue.DIMENSIONS[catalogue.shape(cell)] == 3 else 0
                nodes.append(f"{name} {2 + math.cos(angle):.6f} {math.sin(angle):.6f} {height}")
            label = prefix + cell
            blocks += [cell, label, *names, "FINSF", "GROUP_MA", label, label, "FINSF"]
    return "\n".join(["COOR_3D", *nodes, "FINSF", *blocks, "FIN", ""])


def ask(run_aster: str, answers: Path, phenomenon: str, **question: Any) -> Any:
    """Runs the probe once, unless `answers` already has its answer to this question."""
    cells = list(catalogue.read("families"))
    request = json.dumps(
        {
            "phenomenon": phenomenon,
            "cells": cells,
            "quantities": catalogue.quantities(),
            "witnesses": WITNESSES[phenomenon],
            **question,
        }
    )
    answer = answers.resolve() / f"{hashlib.sha256(request.encode()).hexdigest()}.json"
    if not answer.exists():
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            (folder / "request.json").write_text(request)
            (folder / "cells.mail").write_text(mesh(cells))
            (folder / "probe.comm").write_text(
                f"import sys\nsys.dont_write_bytecode = True\nsys.path.insert(0, {str(HERE)!r})\n"
                "DEBUT()\nimport probe\n"
                f"probe.main({str(folder / 'request.json')!r}, {str(answer)!r})\n"
                "import os\nos._exit(0)  # FIN would spend long saving the concepts.\n"
            )
            (folder / "probe.export").write_text(
                "P time_limit 3600\nP memory_limit 4000\n"
                f"F comm {folder}/probe.comm D 1\nF libr {folder}/cells.mail D 20\n"
            )
            with (folder / "log").open("w") as log:
                command = [run_aster, str(folder / "probe.export")]
                subprocess.run(command, cwd=folder, stdout=log, stderr=log, check=False)
            if not answer.exists():
                output = (folder / "log").read_text(errors="replace")
                sys.exit(output[max(output.rfind("Traceback"), 0) :][:6000])
    return json.loads(answer.read_text())


def named_options() -> dict[str, list[str]]:
    """The field types to ask of each option: its usual one, and the complex twin of that."""
    usual, quantities = catalogue.read("field_names"), catalogue.quantities()
    twins = {option: [usual[option], usual[option][:-1] + "C"] for option in FIELD_OPTIONS.split()}
    return {
        option: [field_type for field_type in field_types if field_type[5:] in quantities]
        for option, field_types in (twins | OTHER_OPTIONS).items()
    }


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("names", nargs="*", metavar="PHENOMENE/MODELISATION")
    parser.add_argument("--run-aster", default="run_aster", help="code_aster's launcher")
    parser.add_argument("--check", action="store_true", help="fail if a row would change")
    parser.add_argument("--answers", type=Path, help="keep the answers here, to resume later")
    arguments = parser.parse_args()

    tables = catalogue.Catalogue()
    wanted: dict[str, list[str]] = {}
    for phenomenon, _, name in (text.partition("/") for text in arguments.names):
        if phenomenon not in WITNESSES or not name:
            parser.error(f"write each name like MECANIQUE/3D, with one of {', '.join(WITNESSES)}")
        wanted.setdefault(phenomenon, []).append(name)
    wanted = wanted or {phenomenon: list(rows) for phenomenon, rows in tables.modelisations.items()}

    changed = []
    with tempfile.TemporaryDirectory() as scratch:
        place = (arguments.run_aster, arguments.answers or Path(scratch))
        place[1].mkdir(parents=True, exist_ok=True)
        options = ask(*place, "MECANIQUE") | named_options()
        for phenomenon, names in wanted.items():
            for start in range(0, len(names), BATCH):
                batch = names[start : start + BATCH]
                answer = ask(*place, phenomenon, options=options, modelisations=batch)
                for name, measured in answer.items():
                    before = tables.modelisations[phenomenon].get(name)
                    row = tables.modelisation_row(measured, before)
                    same = row == before
                    print(f"{phenomenon}/{name}: {'same' if same else 'differs'}", flush=True)
                    changed += [] if same else [name]
                    tables.modelisations[phenomenon][name] = row
    if not arguments.check:
        tables.save()
    return int(arguments.check and bool(changed))


if __name__ == "__main__":
    sys.exit(main())
