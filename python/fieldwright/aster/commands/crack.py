"""DEFI_FISS_XFEM, and the extraction of a crack's fields."""

from typing import Any

from ..api import (
    GIVEN,
    Call,
    Crack,
    Factor,
    Function,
    Ignored,
    Integer,
    Keywords,
    Mesh,
    Of,
    Real,
    Syntax,
    Unsupported,
    When,
    Word,
    at_most_one,
    command,
    each,
    exactly_one,
)
from ..shared import FIELD_TYPE, Message, ref

_FIELDS = {
    "LNNO": "CRACK_FIELD_NORMAL",
    "LTNO": "CRACK_FIELD_TANGENT",
    "GRLNNO": "CRACK_FIELD_NORMAL_GRADIENT",
    "GRLTNO": "CRACK_FIELD_TANGENT_GRADIENT",
    "STNO": "CRACK_FIELD_STATUS",
    "STNOR": "CRACK_FIELD_REAL_STATUS",
    "BASLOC": "CRACK_FIELD_FRONT_BASIS",
}

#: For each FORM_FISS: the request's field, and the message's field for each of its vectors.
_SHAPES = {
    "DEMI_DROITE": ("half_line", {"PFON": "point", "DTAN": "direction"}),
    "SEGMENT": ("segment", {"PFON_ORIG": "start", "PFON_EXTR": "end"}),
    "DROITE": ("line", {"POINT": "point", "DTAN": "direction"}),
    "DEMI_PLAN": ("half_plane", {"PFON": "point", "NORMALE": "normal", "DTAN": "direction"}),
    "ELLIPSE": ("ellipse", {"CENTRE": "centre", "VECT_X": "x_axis", "VECT_Y": "y_axis"}),
}
_USE_FUNCTIONS = Unsupported("describe the crack with FONC_LN and FONC_LT, or with FORM_FISS.")

_GEOMETRY = Factor(
    exactly_one("FONC_LN", "FORM_FISS"),
    When({"FONC_LN": GIVEN}, FONC_LT=Of(Function)),
    *(
        When({"FORM_FISS": shape}, **each(vectors, Real(size=(2, 3), required=True)))
        for shape, (_, vectors) in _SHAPES.items()
    ),
    When(
        {"FORM_FISS": "ELLIPSE"},
        COTE_FISS=Word("IN", "OUT", default="IN"),
        **each("DEMI_GRAND_AXE DEMI_PETIT_AXE", Real(required=True)),
    ),
    required=True,
    many=False,
    FONC_LN=Of(Function),
    FORM_FISS=Word(*_SHAPES),
    **each("GROUP_MA_FISS GROUP_MA_FOND CHAM_NO_LSN CHAM_NO_LST", _USE_FUNCTIONS),
)


@command(
    "DEFI_FISS_XFEM",
    Syntax(
        When(
            {"TYPE_DISCONTINUITE": "FISSURE"},
            When(
                {"TYPE_ENRI_FOND": "GEOMETRIQUE"},
                at_most_one("RAYON_ENRI", "NB_COUCHES"),
                RAYON_ENRI=Real(),
                NB_COUCHES=Integer(1, 2**32 - 1, note="The default is 2."),
            ),
            TYPE_ENRI_FOND=Word("GEOMETRIQUE", "TOPOLOGIQUE", default="GEOMETRIQUE"),
        ),
        MAILLAGE=Of(Mesh, required=True),
        TYPE_DISCONTINUITE=Word("FISSURE", "INTERFACE", default="FISSURE"),
        DEFI_FISS=_GEOMETRY,
        GROUP_MA_ENRI=Word(many=True),
        CHAM_DISCONTINUITE=Ignored("it concerns the solver."),
        JONCTION=Unsupported("cracks do not branch."),
        **each("MAILLAGE_GRILLE FISS_GRILLE", Unsupported("cracks do not propagate.")),
    ),
    rpc="DefineCrack",
)
def define_crack(call: Call) -> Any:
    """Lays a crack or an interface over a mesh."""
    zone = call.get("GROUP_MA_ENRI")
    return call.publish(
        "DefineCrack",
        mesh=call["MAILLAGE"].ref,
        is_interface=call["TYPE_DISCONTINUITE"] == "INTERFACE",
        zone=zone and {"cell_groups": zone},
        tip_radius=call.get("RAYON_ENRI"),
        tip_layers=0 if call.get("TYPE_ENRI_FOND") == "TOPOLOGIQUE" else call.get("NB_COUCHES"),
        **_shape(call, call["DEFI_FISS"]),
    )


def _shape(call: Call, row: Keywords) -> Message:
    if "FONC_LN" in row:
        # On an interface, code_aster takes FONC_LT and leaves it unused.
        tangent = row.get("FONC_LT") if call["TYPE_DISCONTINUITE"] == "FISSURE" else None
        return {"level_sets": {"normal": row["FONC_LN"].ref, "tangent": ref(tangent)}}
    name, vectors = _SHAPES[row["FORM_FISS"]]
    shape = {field: row[keyword] for keyword, field in vectors.items()}
    if name == "ellipse":
        shape |= {"x_radius": row["DEMI_GRAND_AXE"], "y_radius": row["DEMI_PETIT_AXE"]}
        if call["TYPE_DISCONTINUITE"] == "FISSURE":
            shape["outside"] = row["COTE_FISS"] == "OUT"
    return {name: shape}


@command(
    "CREA_CHAMP",
    Syntax(FIELD_TYPE, FISSURE=Of(Crack, required=True), NOM_CHAM=Word(*_FIELDS, required=True)),
    when={"OPERATION": "EXTR", "FISSURE": GIVEN},
    rpc="ExtractCrackField",
)
def extract_crack_field(call: Call) -> Any:
    """Gives a crack's level sets, their gradients, its statuses or the basis of its front."""
    return call.publish(
        "ExtractCrackField",
        field_type=call["TYPE_CHAM"],
        crack=call["FISSURE"].ref,
        field=_FIELDS[call["NOM_CHAM"]],
    )
