"""MODI_MAILLAGE, and the extraction of the distances that it measures."""

from typing import Any

from ..api import (
    Call,
    Factor,
    Field,
    Keywords,
    Mesh,
    Of,
    Real,
    Syntax,
    Unsupported,
    Word,
    at_least_one,
    at_most_one,
    command,
    exactly_one,
)
from ..shared import FIELD_TYPE, SOME_CELLS, Message, region
from .mesh_groups import IN_PLACE, edited_mesh, node, node_syntax

_VECTOR = Real(size=(2, 3))
_REQUIRED_VECTOR = Real(size=(2, 3), required=True)

# For each spelling of ORIE_PEAU, its keywords for the skin and for the inside.
_SKINS = {
    "ORIE_PEAU": ("GROUP_MA_PEAU", "GROUP_MA_INTERNE"),
    "ORIE_PEAU_2D": ("GROUP_MA", "GROUP_MA_SURF"),
    "ORIE_PEAU_3D": ("GROUP_MA", "GROUP_MA_VOLU"),
}
_FRONTS = {
    "GROUP_MA_FOND": "cell_groups",
    "MAILLE_FOND": "cell_names",
    "GROUP_NO_FOND": "node_groups",
    "NOEUD_FOND": "node_names",
}


def _factor(*parts: Any, many: bool = True, keywords: dict[str, Any]) -> Factor:
    return Factor(*parts, many=many, **keywords)


def _orientation(direction: str) -> Factor:
    groups = Word(many=True, required=True)
    return _factor(node_syntax(""), keywords={"GROUP_MA": groups, direction: _VECTOR})


_CHANGES: dict[str, Any] = {
    "MODI_MAILLE": _factor(
        exactly_one(*_FRONTS),
        many=False,
        keywords={"OPTION": Word("NOEUD_QUART", required=True)}
        | dict.fromkeys(_FRONTS, Word(many=True)),
    ),
    "DEFORME": Factor(
        many=False, OPTION=Word("TRAN", required=True), DEPL=Of(Field, required=True)
    ),
    "TRANSLATION": _VECTOR,
    "MODI_BASE": Factor(many=False, VECT_X=_REQUIRED_VECTOR, VECT_Y=_VECTOR),
    "ROTATION": Factor(
        at_most_one("DIR", "POIN_2"),
        POIN_1=_REQUIRED_VECTOR,
        POIN_2=_VECTOR,
        DIR=_VECTOR,
        ANGLE=Real(default=0.0, aliases=("ANGL",)),
    ),
    "SYMETRIE": Factor(POINT=_REQUIRED_VECTOR, AXE_1=_REQUIRED_VECTOR, AXE_2=Real(size=3)),
    "ECHELLE": Real(),
    **{
        name: _factor(keywords={skin: Word(many=True, required=True), inside: Word(many=True)})
        for name, (skin, inside) in _SKINS.items()
    },
    "ORIE_NORM_COQUE": _orientation("VECT_NORM"),
    "ORIE_LIGNE": _orientation("VECT_TANG"),
    "ABSC_CURV": Factor(
        SOME_CELLS, node_syntax("_ORIG"), at_least_one("GROUP_NO_ORIG", "NOEUD_ORIG"), many=False
    ),
}


def _front(row: Keywords) -> Message:
    row.get("OPTION")
    return {field: row.get(name) for name, field in _FRONTS.items()}


def _displacement(row: Keywords) -> Any:
    row.get("OPTION")
    return row["DEPL"].ref


def _rotation(row: Keywords) -> Message:
    axis = {"direction": row.get("DIR"), "second_point": row.get("POIN_2")}
    return {"point": row["POIN_1"], "angle": row["ANGLE"], **axis}


def _skins(call: Call) -> list[Message]:
    return [
        {
            "skin": {"cell_groups": row[skin]},
            "inside": {"cell_groups": row[inside]} if inside in row else None,
        }
        for name, (skin, inside) in _SKINS.items()
        for row in call.get(name, ())
    ]


def _orientations(call: Call, name: str, direction: str) -> list[Message]:
    """Each group is oriented apart."""
    return [
        {"cells": {"cell_groups": [group]}, "direction": row.get(direction), "node": node(row, "")}
        for row in call.get(name, ())
        for group in row["GROUP_MA"]
    ]


@command(
    "MODI_MAILLAGE",
    Syntax(
        IN_PLACE,
        at_least_one(*_CHANGES),
        ORIE_FISSURE=Unsupported("orient the joint cells in the mesher, or in code_aster."),
        **_CHANGES,
    ),
    rpc="ModifyMesh",
)
def modify_mesh(call: Call) -> Any:
    """Moves the nodes of a mesh, turns cells over and measures a line, in a fixed order."""
    mesh = edited_mesh(call)
    front, shift = call.get("MODI_MAILLE"), call.get("DEFORME")
    basis, line = call.get("MODI_BASE"), call.get("ABSC_CURV")
    return call.publish(
        "ModifyMesh",
        into=mesh,
        mesh=mesh.ref,
        quarter_points=front and _front(front),
        displacement=shift and _displacement(shift),
        translation=call.get("TRANSLATION"),
        basis=basis and {"x": basis["VECT_X"], "y": basis.get("VECT_Y")},
        rotations=[_rotation(row) for row in call.get("ROTATION", ())],
        mirrors=[
            {"point": row["POINT"], "first_axis": row["AXE_1"], "second_axis": row.get("AXE_2")}
            for row in call.get("SYMETRIE", ())
        ],
        scale=call.get("ECHELLE"),
        skins=_skins(call),
        shells=_orientations(call, "ORIE_NORM_COQUE", "VECT_NORM"),
        lines=_orientations(call, "ORIE_LIGNE", "VECT_TANG"),
        abscissa=line and {"segments": region(line), "origin": node(line, "_ORIG")},
    )


@command(
    "CREA_CHAMP",
    Syntax(FIELD_TYPE, MAILLAGE=Of(Mesh, required=True)),
    rpc="ExtractAbscissa",
    when={"OPERATION": "EXTR", "NOM_CHAM": "ABSC_CURV"},
)
def extract_abscissa(call: Call) -> Any:
    """Gives the distances along the line that MODI_MAILLAGE has measured."""
    return call.publish("ExtractAbscissa", field_type=call["TYPE_CHAM"], mesh=call["MAILLAGE"].ref)
