"""AFFE_MODELE, and the operations of CREA_CHAMP that make a field from fields or from a mesh."""

from typing import Any

from ..api import (
    GIVEN,
    AsterError,
    Call,
    Code,
    Complex,
    Factor,
    Field,
    Function,
    Ignored,
    Integer,
    Keywords,
    Mesh,
    Model,
    Of,
    Real,
    Syntax,
    Unsupported,
    Word,
    YesNo,
    at_least_one,
    command,
    each,
    exactly_one,
    needs,
)
from ..shared import (
    FIELD_TYPE,
    NUMBERED,
    PHENOMENA,
    SOME_CELLS,
    SOME_PLACES,
    TARGET,
    Message,
    complex_number,
    publish_field,
    refs,
    region,
    target,
)

_SUPPORTED = Syntax(TARGET, exactly_one("MAILLAGE", "MODELE"))
_REUSED = Syntax(reuse=Of(Field), CHAM_GD=Of(Field, note="Repeats reuse."))
_SOURCE = Syntax(FIELD_TYPE, CHAM_GD=Of(Field, required=True))
_NO_LAYOUT = Syntax(
    NUMBERED, **each("MAILLAGE MODELE OPTION", Ignored("the inputs give the new field's layout."))
)
_PARTS = {
    "REEL": "COMPLEX_PART_REAL",
    "IMAG": "COMPLEX_PART_IMAGINARY",
    "MODULE": "COMPLEX_PART_MODULUS",
    "PHASE": "COMPLEX_PART_PHASE",
}


@command(
    "AFFE_MODELE",
    Syntax(
        MAILLAGE=Of(Mesh, required=True),
        AFFE=Factor(
            SOME_CELLS,
            required=True,
            PHENOMENE=Word(*PHENOMENA, required=True),
            MODELISATION=Code(required=True),
            FORMULATION=Ignored("the modelisation alone chooses the elements."),
        ),
        AFFE_SOUS_STRUC=Unsupported("there are no substructures."),
        **each(
            "DISTRIBUTION GRANDEUR_CARA PARTITION VERI_JACOBIEN VERI_NORM_IFS VERI_PLAN VERIF",
            Ignored("it concerns the solver."),
        ),
    ),
    rpc="CreateModel",
)
def create_model(call: Call) -> Any:
    """Gives finite elements to cells."""
    assignments = [
        {
            "region": region(row),
            "phenomenon": PHENOMENA[row["PHENOMENE"]],
            "modelisation": row["MODELISATION"],
        }
        for row in call["AFFE"]
    ]
    return call.publish("CreateModel", mesh=call["MAILLAGE"].ref, assignments=assignments)


@command(
    "CREA_CHAMP",
    Syntax(
        _SUPPORTED,
        AFFE=Factor(
            SOME_PLACES,
            exactly_one("VALE", "VALE_I", "VALE_C", "VALE_F"),
            required=True,
            NOM_CMP=Code(many=True, required=True),
            VALE=Real(many=True),
            VALE_I=Integer(many=True),
            VALE_C=Complex(many=True),
            VALE_F=Of(Function, many=True),
        ),
    ),
    when={"OPERATION": "AFFE"},
    rpc="AssignField",
)
def assign(call: Call) -> Any:
    """Builds a field from constants or functions."""
    assignments = [
        {
            "region": region(row),
            "components": row["NOM_CMP"],
            "values": row.get("VALE"),
            "integers": row.get("VALE_I"),
            "complexes": [complex_number(value) for value in row.get("VALE_C", ())],
            "functions": refs(row.get("VALE_F")),
        }
        for row in call["AFFE"]
    ]
    return call.publish("AssignField", target=target(call), assignments=assignments)


_COEFFICIENT = Syntax(
    CHAM_GD=Of(Field, required=True),
    COEF_R=Real(),
    COEF_C=Complex(note="It replaces COEF_R."),
)


def _term(row: Keywords) -> Message:
    factor = row.get("COEF_C")
    if factor is not None:
        return {"field": row["CHAM_GD"].ref, "complex_coefficient": complex_number(factor)}
    return {"field": row["CHAM_GD"].ref, "coefficient": row.get("COEF_R")}


def _check_reuse(call: Call) -> None:
    if "reuse" in call and call.get("CHAM_GD", call["reuse"]) is not call["reuse"]:
        raise AsterError("beside reuse, CHAM_GD must be the same field.", "CHAM_GD")


@command(
    "CREA_CHAMP",
    Syntax(
        _SUPPORTED,
        _REUSED,
        ASSE=Factor(
            SOME_PLACES,
            _COEFFICIENT,
            needs("NOM_CMP_RESU", "NOM_CMP"),
            required=True,
            NOM_CMP=Code(many=True),
            NOM_CMP_RESU=Code(many=True),
            CUMUL=YesNo(default="NON"),
        ),
    ),
    when={"OPERATION": "ASSE"},
    rpc="AssembleField",
)
def assemble(call: Call) -> Any:
    """Builds a field from pieces of other fields."""
    _check_reuse(call)
    pieces = [
        {
            **_term(row),
            "region": region(row),
            "components": row.get("NOM_CMP"),
            "rename_to": row.get("NOM_CMP_RESU"),
            "accumulate": row["CUMUL"],
        }
        for row in call["ASSE"]
    ]
    return call.publish("AssembleField", target=target(call), pieces=pieces)


@command(
    "CREA_CHAMP",
    Syntax(
        FIELD_TYPE,
        _NO_LAYOUT,
        _REUSED,
        COMB=Factor(_COEFFICIENT, at_least_one("COEF_R", "COEF_C"), required=True),
    ),
    when={"OPERATION": "COMB"},
    rpc="CombineFields",
)
def combine(call: Call) -> Any:
    """Sums multiples of nodal fields, with their Lagrange terms. `reuse` is not in place."""
    _check_reuse(call)
    if not call["TYPE_CHAM"].startswith("NOEU"):
        raise AsterError(
            "COMB takes nodal fields. For others, use ASSE with CUMUL='OUI'.", "TYPE_CHAM"
        )
    terms = [_term(row) for row in call["COMB"]]
    if "reuse" in call:
        variable = call.session.names.variable(call.frame).rstrip("~")
        if call.variables.get(variable) is not call["reuse"]:
            advice = "Assign the command to the reused variable."
            call.warn(
                f"as in code_aster, COMB leaves the old field as it is. {advice}", "NOT_REUSED"
            )
    return publish_field(call, "CombineFields", in_place=False, terms=terms)


@command(
    "CREA_CHAMP",
    Syntax(
        FIELD_TYPE,
        _NO_LAYOUT,
        CHAM_F=Of(Field, required=True),
        CHAM_PARA=Of(Field, many=True, required=True),
    ),
    when={"OPERATION": "EVAL"},
    rpc="EvaluateField",
)
def evaluate(call: Call) -> Any:
    """Evaluates a field of functions."""
    functions = call["CHAM_F"]
    if functions.handle.field.quantity != "NEUT_F":
        found = functions.handle.field.field_type
        raise AsterError(f"CHAM_F must be a field of NEUT_F, not {found}.", "CHAM_F")
    return publish_field(
        call,
        "EvaluateField",
        functions=functions.ref,
        parameters=refs(call["CHAM_PARA"]),
    )


@command("CREA_CHAMP", Syntax(TARGET, _SOURCE), when={"OPERATION": "DISC"}, rpc="ConvertField")
def convert(call: Call) -> Any:
    """Carries a field to another location."""
    if call["TYPE_CHAM"].startswith("EL") and "MODELE" not in call:
        raise AsterError(f"a field of type {call['TYPE_CHAM']} needs MODELE.", "TYPE_CHAM")
    return call.publish(
        "ConvertField", source=call["CHAM_GD"].ref, target=target(call), across_folds=True
    )


@command(
    "CREA_CHAMP",
    Syntax(FIELD_TYPE, NUMBERED, SOME_CELLS, MODELE=Of(Model, required=True)),
    when={"OPERATION": "NORMALE"},
    rpc="ComputeNormals",
)
def normals(call: Call) -> Any:
    """Gives the unit normals at the nodes of faces, or of segments on a plane mesh."""
    return publish_field(call, "ComputeNormals", mesh=call["MODELE"].ref, region=region(call))


@command("CREA_CHAMP", Syntax(_SOURCE, _NO_LAYOUT), when={"OPERATION": "R2C"}, rpc="MakeComplex")
def make_complex(call: Call) -> Any:
    """Turns a real field into a complex one."""
    return publish_field(call, "MakeComplex", field=call["CHAM_GD"].ref)


@command(
    "CREA_CHAMP",
    Syntax(_SOURCE, _NO_LAYOUT, PARTIE=Word(*_PARTS, required=True)),
    when={"OPERATION": "C2R"},
    rpc="TakeComplexPart",
)
def take_part(call: Call) -> Any:
    """Takes one real part of a complex field."""
    return publish_field(
        call,
        "TakeComplexPart",
        field=call["CHAM_GD"].ref,
        part=_PARTS[call["PARTIE"]],
    )


@command(
    "CREA_CHAMP",
    Syntax(FIELD_TYPE, NUMBERED, MAILLAGE=Of(Mesh, required=True)),
    when={"OPERATION": "EXTR", "NOM_CHAM": "GEOMETRIE", "MAILLAGE": GIVEN},
    rpc="ExtractGeometry",
)
def extract_geometry(call: Call) -> Any:
    """Gives the coordinates of the nodes."""
    return publish_field(call, "ExtractGeometry", mesh=call["MAILLAGE"].ref)


@command("CREA_CHAMP", Syntax(TARGET, _SOURCE), when={"OPERATION": "ASSE_DEPL"})
def assemble_enriched(call: Call) -> None:
    """Always refused: it serves X-FEM models only."""
    raise AsterError(
        "ASSE_DEPL serves X-FEM models, which fieldwright lacks. On other models, use DISC.",
        "OPERATION",
    )
