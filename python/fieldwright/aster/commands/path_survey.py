"""POST_RELEVE_T."""

from dataclasses import replace
from typing import Any

from ..api import (
    AsterError,
    Call,
    Factor,
    Keywords,
    Real,
    Syntax,
    Unsupported,
    When,
    Word,
    YesNo,
    at_least_one,
    at_most_one,
    command,
    each,
    exactly_one,
    needs,
    together,
)
from ..path_blocks import Block, publish
from ..path_tables import (
    FRAME,
    POSITION,
    SOURCE,
    VALUES,
    Source,
    frame_of,
    sample,
    source_of,
    values_of,
)
from ..rows import rows_of
from ..shared import PLACES, Message, region, xyz

_PARTS = {"MODULE": "MODULUS", "REEL": "REAL", "IMAG": "IMAGINARY"}
_ALONG_NODES = Syntax(
    FRAME,
    at_least_one("GROUP_NO", "NOEUD"),
    MOYE_NOEUD=YesNo(default="OUI"),
    VECT_Y=Unsupported("LOCAL is for plane paths. MACR_LIGN_COUPE takes VECT_Y in 3D."),
)
_ACTION = Factor(
    SOURCE,
    PLACES,
    When(
        {"OPERATION": "EXTRACTION"},
        _ALONG_NODES,
        VALUES,
        exactly_one("TOUT_CMP", "NOM_CMP", "INVARIANT", "ELEM_PRINCIPAUX", "RESULTANTE"),
        needs("MOMENT", "RESULTANTE"),
        together("MOMENT", "POINT"),
        RESULTANTE=Word(many=True),
        MOMENT=Word(size=(2, 3)),
        POINT=Real(size=(2, 3)),
    ),
    When({"OPERATION": "MOYENNE"}, _ALONG_NODES, exactly_one("TOUT_CMP", "NOM_CMP")),
    at_most_one("TOUT_CMP", "NOM_CMP"),
    required=True,
    INTITULE=Word(required=True),
    OPERATION=Word("EXTRACTION", "MOYENNE", "MOYENNE_ARITH", "EXTREMA", required=True),
    FORMAT_C=Word(*_PARTS, default="MODULE"),
    TOUT_CMP=Word("OUI"),
    NOM_CMP=Word(many=True),
    **each("DIRECTION SOMME", Unsupported("RESULTANTE sums components.")),
)


def _region(row: Keywords, *names: str) -> Message | None:
    return region({name: row[name] for name in names if name in row})


def _real(call: Call, row: Keywords, source: Source) -> Source:
    """The part of a complex field that FORMAT_C asks for."""
    if not source.quantity.endswith("_C"):
        return source
    if row["FORMAT_C"] == "MODULE" and row.get("REPERE", "GLOBAL") != "GLOBAL":
        raise AsterError("moduli cannot be turned: give FORMAT_C='REEL' or 'IMAG'.", "REPERE")
    part = call.temporary(
        "TakeComplexPart",
        field=source.concept.ref,
        field_name=source.field_name,
        steps=source.steps,
        part="COMPLEX_PART_" + _PARTS[row["FORMAT_C"]],
    )
    return replace(source, concept=part, quantity=source.quantity[:-1] + "R")


def _frame(row: Keywords, source: Source) -> Message:
    kind = row["REPERE"]
    if kind == "LOCAL" and source.dimension == 3:
        raise AsterError("REPERE='LOCAL' is for plane paths. Use MACR_LIGN_COUPE.", "REPERE")
    is_refused = source.location == "NOEU" and source.quantity != "DEPL_R"
    if kind in ("CYLINDRIQUE", "UTILISATEUR") and is_refused:
        raise AsterError(
            f"of nodal fields, REPERE={kind!r} takes only a DEPL_R, not {source.quantity}. Turn it "
            "with MODI_REPERE, or read the ELNO field.",
            "REPERE",
        )
    return frame_of(kind, row)


def _path(row: Keywords, source: Source) -> Message:
    cells = _region(row, "GROUP_MA", "MAILLE", "TOUT")
    return {"nodes": _region(row, "GROUP_NO", "NOEUD"), "region": cells, **_frame(row, source)}


def _held(call: Call, source: Source, names: tuple[str, ...], outcome: str) -> list[str]:
    """Those of `names` that the field has: at least one, or the server refuses them all."""
    held = [name for name in names if name in source.components]
    if held and len(held) < len(names):
        absent = ", ".join(name for name in names if name not in held)
        call.warn(f"the field has no {absent}: {outcome}.", "COMPONENT_SKIPPED")
    return held or list(names)


def _extraction(call: Call, row: Keywords, source: Source) -> Block:
    if "RESULTANTE" in row:
        return _resultant(call, row, source)
    values, names = values_of(row), row.get("NOM_CMP")
    if names and source.field_name is None:
        values["components"] = _held(call, source, names, "its column stays empty")
    by_cell = not row["MOYE_NOEUD"]
    each_cell = by_cell and source.location == "ELNO"
    block = sample(call, source, each_cell=each_cell, **values, **_path(row, source))
    return block.showing(*["MAILLE"] * by_cell, *POSITION, *(names or block.columns))


def _resultant(call: Call, row: Keywords, source: Source) -> Block:
    if source.location != "NOEU":
        raise AsterError("RESULTANTE takes a nodal field.", "RESULTANTE")
    if row["REPERE"] not in ("GLOBAL", "UTILISATEUR"):
        raise AsterError("RESULTANTE takes REPERE='GLOBAL' or 'UTILISATEUR'.", "REPERE")
    nodes, names = _region(row, "GROUP_NO", "NOEUD"), row["RESULTANTE"]
    frame, held = _frame(row, source), _held(call, source, names, "its sum is 0")
    if "MOMENT" in row:
        return _moment(call, row, source, held, regions=[nodes], **frame)
    if frame:
        turned = call.temporary("ChangeFrame", **source.request, **frame)
        source = replace(source, concept=turned)
    with call.session.direct() as client:
        request = {**source.request, "region": nodes, "components": held}
        answers = list(client.call("ComputeStatistics", **request))
    rows = []
    for answer in answers:
        for warning in answer.warnings:
            call.session.relay(warning)
        if answer.components:
            sums = dict.fromkeys(names, 0.0) | {own.name: own.sum for own in answer.components}
            rows.append(source.labels.get(answer.step.index, {}) | sums)
    return Block.of_rows(list(names), rows)


def _moment(call: Call, row: Keywords, source: Source, held: list[str], **request: Any) -> Block:
    if len(row["MOMENT"]) != len(row["RESULTANTE"]):
        raise AsterError("RESULTANTE and MOMENT take lists of one length.", "MOMENT")
    moments = [name if name in source.components else "" for name in row["MOMENT"]]
    table = call.temporary(
        "ComputeResultant",
        about=xyz(row, "POINT"),
        components=held if len(held) == 2 == source.dimension else row["RESULTANTE"],
        moment_components=[*moments, ""][:3],
        **source.request,
        **request,
    )
    columns = {f"RESULT_{axis}": f"FORCE_{axis}" for axis in "XYZ"}
    columns |= {f"MOMENT_{axis}": f"MOMENT_{axis}" for axis in "XYZ"}
    rows = [
        source.labels.get(found.get("NUME_ORDRE", -1), {})
        | {name: found[own] for name, own in columns.items()}
        for found in rows_of(table)
    ]
    return Block.of_rows(list(columns), rows)


def _mean_along(call: Call, row: Keywords, source: Source) -> Block:
    request = {"components": row.get("NOM_CMP"), **_path(row, source)}
    block = sample(call, source, summary="PATH_SUMMARY_LINEAR_FIT", **request)
    return block.showing(*block.columns, "QUANTITE")


def _mean_of_nodes(call: Call, row: Keywords, source: Source) -> Block:
    if source.location != "NOEU":
        raise AsterError("MOYENNE_ARITH takes a nodal field.", "OPERATION")
    request = {"nodes": region(row) or {"all": True}, "components": row.get("NOM_CMP")}
    return sample(call, source, summary="PATH_SUMMARY_MEAN", **request)


def _extremes(call: Call, row: Keywords, source: Source) -> Block:
    request = {"nodes": region(row) or {"all": True}, "components": row.get("NOM_CMP")}
    if source.location == "ELNO":
        if "GROUP_NO" in row or "NOEUD" in row:
            raise AsterError("EXTREMA of an ELNO field takes cells, not nodes.", "OPERATION")
        request |= {"region": region(row), "each_cell": True}
    block = sample(call, source, summary="PATH_SUMMARY_EXTREMES", **request)
    return block.showing("EXTREMA", "MAILLE", "NOEUD", "CMP", "VALE")


_OPERATIONS = {
    "EXTRACTION": _extraction,
    "MOYENNE": _mean_along,
    "MOYENNE_ARITH": _mean_of_nodes,
    "EXTREMA": _extremes,
}


def _action(call: Call, row: Keywords) -> Block:
    source = source_of(row)
    name = call.name_of(source.concept)
    origin = {"RESU": name, "NOM_CHAM": source.field_name} if source.labels else {"CHAM_GD": name}
    row.get("TOUT_CMP")
    block = _OPERATIONS[row["OPERATION"]](call, row, _real(call, row, source))
    node = ["NOEUD"] if "ABSC_CURV" in block.columns else []
    columns = ["INTITULE", *node, *origin, *source.step_columns, *block.columns]
    return block.showing(*columns, labels={"INTITULE": row["INTITULE"], **origin})


@command(
    "POST_RELEVE_T",
    Syntax(ACTION=_ACTION),
    rpc=("SamplePath", "ComputeResultant", "ComputeStatistics"),
)
def survey(call: Call) -> Any:
    """Tabulates values at nodes: one by one, summed, averaged, or their extremes."""
    return publish(call, [_action(call, row) for row in call["ACTION"]])
