"""ECLA_PG: meshes with one piece a Gauss point, and results on them."""

from typing import Any

from ..api import (
    CO,
    GIVEN,
    AsterError,
    Call,
    Code,
    Concept,
    Factor,
    Ignored,
    Keywords,
    Mesh,
    Model,
    Of,
    Real,
    Result,
    Syntax,
    Word,
    command,
)
from ..shared import CELLS, RESULT_KINDS, STEPS, Message, enum_name, ref, region, step_filter

_CHOICE = Syntax(CELLS, NOM_CHAM=Code(many=True))
_PIECES = Syntax(SHRINK=Real(default=0.9), TAILLE_MIN=Real(default=0.0))
_SOURCE = Syntax(
    STEPS,
    RESU_INIT=Of(Result, required=True),
    MODELE_INIT=Of(Model, note="Without it, the result's own fields give the Gauss points."),
)


def _choice(row: Keywords) -> Message:
    return {"field_names": row.get("NOM_CHAM"), "region": region(row)}


def _mesh_request(row: Keywords, source: Concept) -> Message:
    sizes = {"shrink": row["SHRINK"], "minimum_size": row["TAILLE_MIN"]}
    return {"source": source.ref, **_choice(row), **sizes}


def _result_request(row: Keywords, mesh: Concept) -> Message:
    return {
        "result": row["RESU_INIT"].ref,
        "exploded_mesh": mesh.ref,
        "model": ref(row.get("MODELE_INIT")),
        "steps": step_filter(row),
        **_choice(row),
    }


@command(
    "CREA_MAILLAGE",
    Syntax(
        MAILLAGE=Ignored("the model names the mesh."),
        ECLA_PG=Factor(_CHOICE, _PIECES, many=False, MODELE=Of(Model, required=True)),
    ),
    when={"ECLA_PG": GIVEN},
    rpc="ExplodeMesh",
)
def explode_mesh(call: Call) -> Any:
    """Cuts each cell into one piece a Gauss point."""
    row = call["ECLA_PG"]
    return call.publish("ExplodeMesh", **_mesh_request(row, row["MODELE"]))


@command(
    "CREA_RESU",
    Syntax(
        TYPE_RESU=Word(*RESULT_KINDS, required=True, note="That of RESU_INIT."),
        ECLA_PG=Factor(
            _CHOICE, _SOURCE, required=True, many=False, MAILLAGE=Of(Mesh, required=True)
        ),
    ),
    when={"OPERATION": "ECLA_PG"},
    rpc="ExplodeResult",
)
def explode_result(call: Call) -> Any:
    """Shows fields at Gauss points as nodal fields of an exploded mesh."""
    row, asked = call["ECLA_PG"], call["TYPE_RESU"]
    if enum_name(row["RESU_INIT"].handle.result, "kind") != RESULT_KINDS[asked]:
        raise AsterError(f"TYPE_RESU is {asked}, but RESU_INIT is {row['RESU_INIT']}.", "TYPE_RESU")
    return call.publish("ExplodeResult", **_result_request(row, row["MAILLAGE"]))


@command(
    "MACR_ECLA_PG",
    Syntax(
        _CHOICE, _PIECES, _SOURCE, MAILLAGE=Of(CO, required=True), RESULTAT=Of(CO, required=True)
    ),
    rpc=("ExplodeMesh", "ExplodeResult"),
)
def explode(call: Call) -> None:
    """Makes the exploded mesh and the result on it."""
    source = call.get("MODELE_INIT") or call["RESU_INIT"]
    mesh = call.publish("ExplodeMesh", into=call["MAILLAGE"], **_mesh_request(call, source))
    call.publish("ExplodeResult", into=call["RESULTAT"], **_result_request(call, mesh))
