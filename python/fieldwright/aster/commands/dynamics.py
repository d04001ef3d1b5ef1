"""Numberings and matrices, and CREA_RESU KUCV, CONV_RESU and CONV_CHAR."""

from typing import Any

from ..api import (
    Call,
    Code,
    Factor,
    Ignored,
    Integer,
    Keywords,
    Load,
    MaterialField,
    Matrix,
    Mesh,
    Model,
    Numbering,
    Of,
    Real,
    Result,
    Syntax,
    Unsupported,
    Word,
    at_least_one,
    command,
    each,
    exactly_one,
)
from ..shared import INSTANTS, RESULT_KINDS, TOLERANCE, Message, reals, ref, refs, tolerance
from .transfer import check_type

_IMPORT = "fieldwright assembles nothing. Read the numbering with LIRE_NUME_DDL."
_WHEN = Syntax(INSTANTS, at_least_one("INST", "LIST_INST"))
_SOURCE = Syntax(_WHEN, TOLERANCE, RESU_INIT=Of(Result, required=True))
_TRANSIENT = Syntax(TYPE_RESU=Word("DYNA_TRANS", "EVOL_CHAR", required=True))


@command(
    "NUME_DDL",
    Syntax(MODELE=Of(Model, required=True), **each("MATR_RIGI CHARGE", Unsupported(_IMPORT))),
    rpc="CreateNumbering",
)
def number_model(call: Call) -> Any:
    """Numbers the unknowns of a model, node by node."""
    return call.publish("CreateNumbering", model=call["MODELE"].ref)


@command(
    "LIRE_NUME_DDL",
    Syntax(
        exactly_one("MODELE", "MAILLAGE"),
        UNITE=Integer(required=True),
        MODELE=Of(Model),
        MAILLAGE=Of(Mesh, note="For displacements."),
    ),
    rpc="ImportNumbering",
)
def read_numbering(call: Call) -> Any:
    """Ours. Reads a numbering from a text file of one equation a line."""
    file, support = call.session.units.input(call["UNITE"]), call.get("MODELE") or call["MAILLAGE"]
    return call.publish("ImportNumbering", file=file, mesh=support.ref)


@command(
    "LIRE_MATR_ASSE",
    Syntax(
        UNITE=Integer(required=True),
        NUME_DDL=Of(Numbering, required=True),
        CHAM_MATER=Of(MaterialField, note="Remembered for CONV_CHAR."),
    ),
    rpc="ImportMatrix",
)
def read_matrix(call: Call) -> Any:
    """Ours. Reads a matrix from a Matrix Market file, in the order of a numbering."""
    return call.publish(
        "ImportMatrix",
        file=call.session.units.input(call["UNITE"]),
        numbering=call["NUME_DDL"].ref,
        materials=ref(call.get("CHAM_MATER")),
    )


def _steps(call: Call, row: Keywords) -> Message:
    return {"kind": RESULT_KINDS[call["TYPE_RESU"]], "instants": reals(row)}


def _source(row: Keywords) -> Message:
    return check_type(row, "RESU_INIT", "DYNA_TRANS", "EVOL_CHAR", "EVOL_NOLI")


@command(
    "CREA_RESU",
    Syntax(
        _TRANSIENT,
        KUCV=Factor(
            _SOURCE,
            required=True,
            many=False,
            MATR_AMOR=Of(Matrix, required=True),
            MATR_RIGI=Of(Matrix),
        ),
    ),
    when={"OPERATION": "KUCV"},
    rpc="ComputeMotionForces",
)
def motion_forces(call: Call) -> Any:
    """Gives damping times velocity, plus stiffness times displacement."""
    row = call["KUCV"]
    return call.publish(
        "ComputeMotionForces",
        motion=_source(row),
        damping=row["MATR_AMOR"].ref,
        stiffness=ref(row.get("MATR_RIGI")),
        tolerance=tolerance(row),
        **_steps(call, row),
    )


@command(
    "CREA_RESU",
    Syntax(
        _TRANSIENT,
        CONV_RESU=Factor(
            _SOURCE,
            exactly_one("NUME_DDL", "MATR_RIGI"),
            required=True,
            many=False,
            NOM_CHAM_INIT=Word("DEPL", "ACCE", "FORC_NODA", "REAC_NODA", required=True),
            NUME_DDL=Of(Numbering),
            MATR_RIGI=Of(Matrix),
            COEF=Real(default=1.0),
            DDL_EXCLUS=Code(many=True),
        ),
    ),
    when={"OPERATION": "CONV_RESU"},
    rpc="ConvertTransient",
)
def convert_transient(call: Call) -> Any:
    """Gives a multiple of a result's field, in a numbering."""
    row = call["CONV_RESU"]
    return call.publish(
        "ConvertTransient",
        source=_source(row),
        field_name=row["NOM_CHAM_INIT"],
        numbering=(row.get("NUME_DDL") or row["MATR_RIGI"]).ref,
        tolerance=tolerance(row),
        coefficient=row["COEF"],
        zeroed_components=row.get("DDL_EXCLUS"),
        **_steps(call, row),
    )


@command(
    "CREA_RESU",
    Syntax(
        _TRANSIENT,
        CONV_CHAR=Factor(
            _WHEN,
            exactly_one("MATR_RIGI", "NUME_DDL"),
            required=True,
            many=False,
            CHARGE=Of(Load, required=True, many=True),
            MATR_RIGI=Of(Matrix),
            NUME_DDL=Of(Numbering, note="Ours: in place of the matrix."),
            CHAM_MATER=Of(MaterialField, note="By default, that of LIRE_MATR_ASSE."),
            **each("CRITERE PRECISION", Ignored("no instant is looked up.")),
        ),
    ),
    when={"OPERATION": "CONV_CHAR"},
    rpc="AssembleLoads",
)
def assemble_loads(call: Call) -> Any:
    """Sums nodal forces, edge forces and plane waves at each instant."""
    row = call["CONV_CHAR"]
    return call.publish(
        "AssembleLoads",
        loads=refs(row["CHARGE"]),
        numbering=(row.get("MATR_RIGI") or row["NUME_DDL"]).ref,
        materials=ref(row.get("CHAM_MATER")),
        **_steps(call, row),
    )
