"""MACR_LIGN_COUPE."""

import itertools
from typing import Any

from ..api import (
    AsterError,
    Call,
    Factor,
    Ignored,
    Integer,
    Keywords,
    Real,
    Syntax,
    When,
    Word,
    at_least_one,
    at_most_one,
    command,
    each,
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
from ..shared import Message, region, xyz

_POINT = Real(size=(2, 3), required=True)
_LINE = Factor(
    FRAME,
    VALUES,
    at_most_one("NOM_CMP", "INVARIANT", "ELEM_PRINCIPAUX"),
    When({"TYPE": ("SEGMENT", "ARC")}, NB_POINTS=Integer(2, 2**32 - 1, required=True)),
    When({"TYPE": "SEGMENT"}, COOR_ORIG=_POINT, COOR_EXTR=_POINT),
    When(
        {"TYPE": "ARC"},
        COOR_ORIG=_POINT,
        CENTRE=_POINT,
        ANGLE=Real(required=True),
        DNOR=Real(size=(2, 3)),
    ),
    When({"TYPE": "GROUP_NO"}, GROUP_NO=Word(required=True)),
    When(
        {"TYPE": "GROUP_MA"},
        GROUP_MA=Word(required=True),
        MAILLAGE=Ignored("the group is that of the field's mesh."),
    ),
    When({"REPERE": "LOCAL"}, VECT_Y=Real(size=(2, 3))),
    required=True,
    TYPE=Word("SEGMENT", "ARC", "GROUP_NO", "GROUP_MA", default="SEGMENT"),
    INTITULE=Word(),
    OPERATION=Word("EXTRACTION", "MOYENNE", default="EXTRACTION"),
    DISTANCE_MAX=Real(note="A line without it takes the largest of the other lines."),
    DISTANCE_ALARME=Ignored("points that are left out are always warned of."),
)


def _point(row: Keywords, name: str, source: Source) -> Message | None:
    if len(row[name]) < source.dimension:
        raise AsterError(f"{name} needs 3 coordinates, as the mesh is not plane.", name)
    return xyz(row, name)


def _path(row: Keywords, source: Source, reach: float) -> Message:
    if row["TYPE"] == "GROUP_NO":
        return {"nodes": {"node_groups": [row["GROUP_NO"]]}}
    if row["TYPE"] == "GROUP_MA":
        return {"along": {"segments": {"cell_groups": [row["GROUP_MA"]]}, "any_origin": True}}
    path = {"start": _point(row, "COOR_ORIG", source), "point_count": row["NB_POINTS"]}
    reach = row.get("DISTANCE_MAX", reach)
    if row["TYPE"] == "SEGMENT":
        return {"line": {**path, "end": _point(row, "COOR_EXTR", source)}, "reach": reach}
    if source.dimension == 3 and "DNOR" not in row:
        raise AsterError("an ARC needs DNOR in 3D.", "LIGN_COUPE")
    turn = {"centre": _point(row, "CENTRE", source), "axis": xyz(row, "DNOR")}
    return {"arc": {**path, **turn, "angle": row["ANGLE"]}, "reach": reach}


def _common_frame(call: Call, lines: tuple[Keywords, ...]) -> str:
    """code_aster gives all lines the last one's kind of frame."""
    kind: str = lines[-1]["REPERE"]
    if any(line["REPERE"] != kind for line in lines):
        advice = "Give each kind of frame a call of its own."
        if kind not in ("GLOBAL", "POLAIRE"):
            raise AsterError(f"the lines have different values of REPERE. {advice}", "LIGN_COUPE")
        call.warn(f"As in code_aster, all lines get the last one's REPERE, {kind}. {advice}")
    return kind


def _frame(kind: str, row: Keywords, source: Source) -> Message:
    if kind == "LOCAL" and row["TYPE"] != "SEGMENT":
        raise AsterError("REPERE='LOCAL' is for a SEGMENT.", "REPERE")
    if kind == "LOCAL" and source.dimension == 3 and "VECT_Y" not in row:
        raise AsterError("REPERE='LOCAL' needs VECT_Y in 3D.", "REPERE")
    if kind == "LOCAL" and source.dimension == 2:
        return {"local": {"y_axis": None}}
    if kind == "CYLINDRIQUE" and row["TYPE"] == "ARC":
        axis = {"origin": xyz(row, "CENTRE"), "axis": xyz(row, "DNOR")}
        return {"cylindrical": {**axis, "axial_second": True}}
    return frame_of(kind, row)


def _cut(call: Call, row: Keywords, source: Source, request: Message) -> Block:
    if row["OPERATION"] == "MOYENNE":
        block = sample(call, source, summary="PATH_SUMMARY_LINEAR_FIT", **request)
        return block.showing(*block.columns, "QUANTITE")
    block = sample(call, source, **request)
    angle = ["ANGLE"] if "ANGLE" in block.held else []
    return block.showing(*POSITION, *block.columns, *angle)


def _origin(source: Source) -> Message:
    """A field counts as the one step of a result."""
    if source.field_name is not None:
        return {"NOM_CHAM": source.field_name}
    stem = source.quantity.rpartition("_")[0]
    return {"NOM_CHAM": "DEPL" if stem == "SIEF" else stem, "NUME_ORDRE": 1, "INST": 0.0}


@command(
    "MACR_LIGN_COUPE",
    Syntax(
        SOURCE,
        LIGN_COUPE=_LINE,
        VIS_A_VIS=Factor(
            at_least_one("GROUP_MA_1", "MAILLE_1"), **each("GROUP_MA_1 MAILLE_1", Word(many=True))
        ),
        MODELE=Ignored("the cells that hold the field are searched."),
        UNITE_MAILLAGE=Ignored("no mesh of the lines is written."),
    ),
    rpc="SamplePath",
)
def cut_lines(call: Call) -> Any:
    """Tabulates values along segments, arcs and groups."""
    source, lines = source_of(call, "SIGM_NOEU"), call["LIGN_COUPE"]
    if {"ARC", "SEGMENT"} <= {line["TYPE"] for line in lines}:
        raise AsterError("arcs and segments cannot share a call.", "LIGN_COUPE")
    kind, origin = _common_frame(call, lines), _origin(source)
    reach = max(line.get("DISTANCE_MAX", 0.0) for line in lines)
    cells = {
        name: [own for row in call.get("VIS_A_VIS", ()) for own in row.get(f"{name}_1", ())]
        for name in ("GROUP_MA", "MAILLE")
    }
    searched = region(cells) if "VIS_A_VIS" in call else None
    blocks, numbers = [], itertools.count(1)
    for line in lines:
        is_group = line["TYPE"].startswith("GROUP")
        usual = line[line["TYPE"]] if is_group else f"l.coupe{next(numbers)}"
        request = {**_path(line, source, reach), **_frame(kind, line, source), **values_of(line)}
        block = _cut(call, line, source, {**request, "region": searched})
        labels = {"INTITULE": line.get("INTITULE", usual), **origin}
        blocks.append(block.showing(*labels, *source.step_columns, *block.columns, labels=labels))
    return publish(call, blocks)
