"""POST_FATIGUE and CALC_FATIGUE, for stresses and an S-N curve."""

from typing import Any

from ..api import (
    Call,
    Factor,
    Function,
    Material,
    Of,
    Real,
    Result,
    Syntax,
    Unsupported,
    Word,
    command,
    needs,
    together,
)
from ..rows import Row, publish_rows, rows_of
from ..shared import Message
from .fatigue_material import Strength

_COLUMNS = ("CYCLE", "VALE_MIN", "VALE_MAX", "DOMMAGE", "DOMM_CUMU")
_NEW_NAMES = {"MINIMUM": "VALE_MIN", "MAXIMUM": "VALE_MAX", "DAMAGE": "DOMMAGE"}
_SOURCES = {"DOMA_ELGA_SIGM": "SIEQ_ELGA", "DOMA_ELNO_SIGM": "SIEQ_ELNO"}


@command(
    "POST_FATIGUE",
    Syntax(
        together("DOMMAGE", "MATER"),
        needs("CUMUL", "DOMMAGE"),
        needs("CORR_SIGM_MOYE", "DOMMAGE"),
        CHARGEMENT=Word("UNIAXIAL", required=True),
        HISTOIRE=Factor(
            many=False,
            required=True,
            SIGM=Of(Function, required=True),
            EPSI=Unsupported("only stresses are counted."),
        ),
        COMPTAGE=Word("RAINFLOW", required=True),
        DELTA_OSCI=Real(),
        COEF_MULT=Factor(many=False, KT=Real(required=True)),
        DOMMAGE=Word("WOHLER"),
        MATER=Of(Material, note="It has FATIGUE, and for CORR_SIGM_MOYE, SU in RCCM."),
        CORR_SIGM_MOYE=Word("GOODMAN", "GERBER"),
        CUMUL=Word("LINEAIRE"),
        CORR_KE=Unsupported("there is no elastic-plastic correction."),
    ),
    rpc=("CountCycles", "SummarizeColumn"),
)
def count_cycles(call: Call) -> Any:
    """Counts the cycles of a stress that repeats, and gives their damage."""
    call.get("CHARGEMENT"), call.get("COMPTAGE")
    law: Message = {}
    if "DOMMAGE" in call:
        strength = Strength(call, call["MATER"])
        law["curve"] = strength.curve()
        if rule := call.get("CORR_SIGM_MOYE"):
            law["mean_correction"] = {"rule": f"MEAN_RULE_{rule}", "strength": strength.ultimate()}
    cycles = call.temporary(
        "CountCycles",
        signal={"source": call["HISTOIRE"]["SIGM"].ref},
        repeating=True,
        factor=call.get("COEF_MULT", {}).get("KT"),
        gate=call.get("DELTA_OSCI"),
        as_code_aster=True,
        **law,
    )
    rows: list[Row] = [
        {"CYCLE": number} | {new: row[old] for old, new in _NEW_NAMES.items() if old in row}
        for number, row in enumerate(rows_of(cycles), 1)
    ]
    if "CUMUL" in call:
        total = call.ask("SummarizeColumn", table=cycles.ref, column="DAMAGE").sum
        rows.append({"DOMM_CUMU": total})
    return publish_rows(call, rows, _COLUMNS)


@command(
    "CALC_FATIGUE",
    Syntax(
        TYPE_CALCUL=Word("CUMUL_DOMMAGE", required=True),
        OPTION=Word(*_SOURCES, required=True),
        HISTOIRE=Factor(
            many=False,
            required=True,
            RESULTAT=Of(Result, required=True, note="It holds SIEQ_ELGA or SIEQ_ELNO."),
            EQUI_GD=Word("VMIS_SG", default="VMIS_SG"),
        ),
        DOMMAGE=Word("WOHLER", required=True),
        MATER=Of(Material, required=True, note="It has FATIGUE."),
    ),
    rpc="ComputeDamage",
)
def compute_damage(call: Call) -> Any:
    """Gives Miner's sum at each point of a result whose history repeats."""
    call.get("TYPE_CALCUL"), call.get("DOMMAGE")
    history, strength = call["HISTOIRE"], Strength(call, call["MATER"])
    return call.publish(
        "ComputeDamage",
        source=history["RESULTAT"].ref,
        field_name=_SOURCES[call["OPTION"]],
        components=[history["EQUI_GD"]],
        curve=strength.curve(),
        repeating=True,
    )
