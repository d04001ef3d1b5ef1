"""CREA_RESU PERM_CHAM, PROL_RTZ, PREP_VRC1, PREP_VRC2 and PREP_VARC."""

from typing import Any

from ..api import (
    AsterError,
    Call,
    Characteristics,
    Factor,
    Field,
    Keywords,
    Mesh,
    Model,
    Of,
    Real,
    Result,
    Syntax,
    Table,
    Word,
    at_least_one,
    command,
    each,
    exactly_one,
)
from ..shared import CELLS, INSTANTS, TOLERANCE, Message, reals, region, tolerance
from .function import EXTRAPOLATIONS

_THERMAL = Syntax(TYPE_RESU=Word("EVOL_THER", required=True))


def check_type(row: Keywords, keyword: str, *kinds: str) -> Message:
    """The `Ref` of a result, which must be of one of these types."""
    result = row[keyword]
    if result.getType() not in kinds:
        raise AsterError(f"{keyword} takes {' or '.join(kinds)}, not {result!r}.", keyword)
    found: Message = result.ref
    return found


@command(
    "CREA_RESU",
    Syntax(
        TOLERANCE,
        TYPE_RESU=Word("EVOL_NOLI", required=True),
        NOM_CHAM=Word(
            *("DEPL", "SIEF_ELGA", "VARI_ELGA", "STRX_ELGA"),
            many=True,
            note="By default the first three. code_aster 18 takes all four.",
        ),
        INST_INIT=Real(),
        reuse=Of(Result),
        RESULTAT=Of(Result, note="RESU_FINAL again, like reuse."),
        PERM_CHAM=Factor(
            required=True,
            **each("GROUP_MA_INIT GROUP_MA_FINAL", Word(required=True)),
            TRAN=Real(size=3, required=True),
            PRECISION=Real(default=1e-3),
        ),
        **each("RESU_INIT RESU_FINAL", Of(Result, required=True)),
        **each("MAILLAGE_INIT MAILLAGE_FINAL", Of(Mesh, required=True)),
    ),
    when={"OPERATION": "PERM_CHAM"},
    rpc="PermuteFields",
)
def permute(call: Call) -> Any:
    """Copies fields onto translated groups of RESU_FINAL, which changes in place."""
    final, instant = call["RESU_FINAL"], call.get("INST_INIT")
    if call.get("reuse", final) is not final or call.get("RESULTAT", final) is not final:
        raise AsterError("reuse must be RESU_FINAL.", "reuse")
    moves = [
        {
            "source_group": row["GROUP_MA_INIT"],
            "target_group": row["GROUP_MA_FINAL"],
            "translation": row["TRAN"],
            "precision": row["PRECISION"],
        }
        for row in call["PERM_CHAM"]
    ]
    return call.publish(
        "PermuteFields",
        into=final,
        source=check_type(call, "RESU_INIT", call["TYPE_RESU"]),
        step=None if instant is None else {"instant": instant, "tolerance": tolerance(call)},
        target=check_type(call, "RESU_FINAL", call["TYPE_RESU"]),
        moves=moves,
        field_names=call.get("NOM_CHAM"),
        source_mesh=call["MAILLAGE_INIT"].ref,
        target_mesh=call["MAILLAGE_FINAL"].ref,
    )


@command(
    "CREA_RESU",
    Syntax(
        _THERMAL,
        PROL_RTZ=Factor(
            INSTANTS,
            TOLERANCE,
            required=True,
            many=False,
            MAILLAGE_FINAL=Of(Mesh, required=True),
            TABLE=Of(Table, required=True),
            REPERE=Word("CYLINDRIQUE", required=True),
            **each("ORIGINE AXE_Z", Real(size=3, required=True)),
            **each("PROL_GAUCHE PROL_DROITE", Word(*EXTRAPOLATIONS, default="EXCLU")),
        ),
    ),
    when={"OPERATION": "PROL_RTZ"},
    rpc="RevolveProfile",
)
def revolve(call: Call) -> Any:
    """Spreads a radial temperature transient around an axis through (0, 0, 0)."""
    row = call["PROL_RTZ"]
    call.get("TYPE_RESU"), row.get("REPERE")
    instants = reals(row)
    return call.publish(
        "RevolveProfile",
        mesh=row["MAILLAGE_FINAL"].ref,
        table=row["TABLE"].ref,
        axis=row["AXE_Z"],
        wall_start=row["ORIGINE"],
        instants=instants,
        tolerance=instants and tolerance(row),
        left=EXTRAPOLATIONS[row["PROL_GAUCHE"]],
        right=EXTRAPOLATIONS[row["PROL_DROITE"]],
    )


def layer_temperatures(call: Call) -> Any:
    """Gives the temperature at the sub-points of layered shells."""
    call.get("TYPE_RESU")
    row = call[call["OPERATION"]]
    functions, instants = row.get("CHAM_GD"), reals(row)
    return call.publish(
        "ComputeLayerTemperatures",
        source=functions.ref if functions else check_type(row, "EVOL_THER", "EVOL_THER"),
        characteristics=row["CARA_ELEM"].ref,
        model=row["MODELE"].ref,
        instants=instants,
        tolerance=tolerance(row) if instants and not functions else None,
        region=region(row),
    )


_LAYERS = Syntax(
    CELLS,
    INSTANTS,
    MODELE=Of(Model, required=True),
    CARA_ELEM=Of(Characteristics, required=True),
)
_SOURCES = {
    "PREP_VRC1": Syntax(at_least_one("INST", "LIST_INST"), CHAM_GD=Of(Field, required=True)),
    "PREP_VRC2": Syntax(TOLERANCE, EVOL_THER=Of(Result, required=True)),
    "PREP_VARC": Syntax(
        TOLERANCE, exactly_one("CHAM_GD", "EVOL_THER"), CHAM_GD=Of(Field), EVOL_THER=Of(Result)
    ),
}

for _operation, _source in _SOURCES.items():
    _factor = each([_operation], Factor(_LAYERS, _source, required=True, many=False))
    command(
        "CREA_RESU",
        Syntax(_THERMAL, **_factor),
        when={"OPERATION": _operation},
        rpc="ComputeLayerTemperatures",
    )(layer_temperatures)
