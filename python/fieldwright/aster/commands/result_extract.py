"""CREA_CHAMP EXTR from a result."""

from typing import Any

from ..api import (
    GIVEN,
    AsterError,
    Call,
    Code,
    Concept,
    Either,
    Ignored,
    Keyword,
    Of,
    Result,
    Syntax,
    Word,
    command,
    each,
)
from ..shared import (
    FIELD_TYPE,
    NUMBERED,
    ONE_STEP,
    STEPS,
    Message,
    imposed,
    publish_field,
    ref,
    step_filter,
    step_selector,
)

_EXTREMES = {
    "MAXI": "EXTREME_MAXIMUM",
    "MINI": "EXTREME_MINIMUM",
    "MAXI_ABS": "EXTREME_MAXIMUM_MAGNITUDE",
    "MINI_ABS": "EXTREME_MINIMUM_MAGNITUDE",
    "NORM_TRAN": "EXTREME_MAXIMUM_TRANSLATION",
}
_REPORTS = {
    "VALE": "ENVELOPE_REPORT_VALUE",
    "VALE_ABS": "ENVELOPE_REPORT_MAGNITUDE",
    "INST": "ENVELOPE_REPORT_INSTANT",
    "NUME_ORDRE": "ENVELOPE_REPORT_INDEX",
}
_STORED_FIELD = Syntax(
    FIELD_TYPE,
    RESULTAT=Of(Result, required=True),
    NOM_CHAM=Code(required=True),
    SENSIBILITE=Either(Word(), Of(Concept), note="A concept stands for its name."),
    **each("MAILLAGE MODELE OPTION", Ignored("a stored field keeps its own layout.")),
)


def _source(call: Call) -> Message:
    parameter = call.get("SENSIBILITE")
    return {
        "result": call["RESULTAT"].ref,
        "field_name": call["NOM_CHAM"],
        "sensitivity": getattr(parameter, "name", parameter),
    }


@command(
    "CREA_CHAMP",
    Syntax(_STORED_FIELD, NUMBERED, ONE_STEP, INTERPOL=Word("NON", "LIN", default="NON")),
    when={"OPERATION": "EXTR", "RESULTAT": GIVEN},
    rpc="ExtractField",
)
def extract(call: Call) -> Any:
    """Takes the field of one step out of a result."""
    like = imposed(call)
    return call.publish(
        "ExtractField",
        field_type=call["TYPE_CHAM"],
        **_source(call),
        step=step_selector(call),
        interpolate=call["INTERPOL"] == "LIN",
        like=ref(like),
        fill_with_zero=like is not None and call["PROL_ZERO"],
    )


@command(
    "CREA_CHAMP",
    Syntax(
        _STORED_FIELD,
        STEPS,
        NUMBERED,
        INTERPOL=Word("NON"),
        TYPE_MAXI=Word(*_EXTREMES, required=True),
        TYPE_RESU=Word(*_REPORTS, default="VALE"),
    ),
    when={"OPERATION": "EXTR", "RESULTAT": GIVEN, "TYPE_MAXI": GIVEN},
    rpc="ComputeEnvelope",
)
def envelope(call: Call) -> Any:
    """Finds the extreme of a field over the steps of a result."""
    return publish_field(
        call,
        "ComputeEnvelope",
        **_source(call),
        extreme=_EXTREMES[call["TYPE_MAXI"]],
        report=_REPORTS[call["TYPE_RESU"]],
        steps=step_filter(call),
    )


def _refuse_internal_field(call: Call) -> None:
    """Always refused: characteristics and loads hold no field here."""
    raise AsterError("characteristics and loads hold no field here. Build it with AFFE.")


for _source_keyword in ("CARA_ELEM", "CHARGE"):
    _when = {"OPERATION": ("EXTR",), _source_keyword: GIVEN}
    command("CREA_CHAMP", Syntax(others=Keyword()), when=_when)(_refuse_internal_field)
