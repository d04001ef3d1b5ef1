"""CREA_MAILLAGE."""

from typing import Any

from ..api import (
    Call,
    Factor,
    Ignored,
    Mesh,
    Of,
    Syntax,
    Unsupported,
    Word,
    command,
    each,
    exactly_one,
)
from ..shared import SOME_CELLS, SOME_PLACES, region

ORDER_CHANGES = {
    "LINE_QUAD": "ORDER_CHANGE_QUADRATIC",
    "QUAD_LINE": "ORDER_CHANGE_LINEAR",
    "HEXA20_27": "ORDER_CHANGE_HEXA27",
    "PENTA15_18": "ORDER_CHANGE_PENTA18",
}
INNER_NODES = {"QUAD8_9": "QUAD9", "TRIA6_7": "TRIA7", "SEG3_4": "SEG4"}

_PREFIXES = Syntax(
    **each("PREF_NOEUD PREF_MAILLE PREF_NUME", Ignored("new nodes and cells go by their numbers."))
)
_OPERATIONS = {
    **each(ORDER_CHANGES, Factor(SOME_CELLS, _PREFIXES, many=False)),
    "MODI_MAILLE": Factor(SOME_CELLS, _PREFIXES, OPTION=Word(*INNER_NODES, required=True)),
    "CREA_POI1": Factor(SOME_PLACES, NOM_GROUP_MA=Word()),
    "CREA_MAILLE": Factor(SOME_CELLS, _PREFIXES, NOM=Word(required=True)),
}


@command(
    "CREA_MAILLAGE",
    Syntax(
        exactly_one(*_OPERATIONS),
        MAILLAGE=Of(Mesh, required=True),
        DECOUPE_LAC=Unsupported("cut the contact cells in code_aster, and read that mesh."),
        **_OPERATIONS,
    ),
    rpc=("ChangeCellOrder", "AddInnerNodes", "AddPointCells", "DuplicateCells"),
)
def derive_mesh(call: Call) -> Any:
    """Makes another mesh, with cells of another order or with more cells."""
    mesh = call["MAILLAGE"].ref
    for name, change in ORDER_CHANGES.items():
        if name in call:
            cells = region(call[name])
            return call.publish("ChangeCellOrder", mesh=mesh, change=change, region=cells)
    if "MODI_MAILLE" in call:
        additions = [
            {"region": region(row), "cell_type": INNER_NODES[row["OPTION"]]}
            for row in call["MODI_MAILLE"]
        ]
        return call.publish("AddInnerNodes", mesh=mesh, additions=additions)
    if "CREA_POI1" in call:
        rpc, rows, group = "AddPointCells", call["CREA_POI1"], "NOM_GROUP_MA"
    else:
        rpc, rows, group = "DuplicateCells", call["CREA_MAILLE"], "NOM"
    additions = [{"region": region(row), "group": row.get(group)} for row in rows]
    return call.publish(rpc, mesh=mesh, additions=additions)
