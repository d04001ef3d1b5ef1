"""What POST_RELEVE_T and MACR_LIGN_COUPE share: their input, and SamplePath under their names."""

from dataclasses import dataclass, field
from functools import partial
from typing import Any

from .. import _tables
from .call import Call
from .commands.methods_mesh import getDimension, getMesh
from .commands.methods_result import field_summary, getAccessParameters
from .concepts import Field, Result, Table
from .errors import AsterError
from .keywords import Code, Of, Real, Unsupported, Word, each
from .path_blocks import Block, Cells
from .rows import Row
from .rules import exactly_one
from .shared import STEPS, Message, step_filter, xyz
from .syntax import GIVEN, Keywords, Syntax, When

SOURCE = Syntax(
    exactly_one("CHAM_GD", "RESULTAT"),
    When({"RESULTAT": GIVEN}, STEPS, NOM_CHAM=Code(), LIST_ORDRE=Unsupported("Give NUME_ORDRE.")),
    CHAM_GD=Of(Field),
    RESULTAT=Of(Result),
)
VALUES = Syntax(
    NOM_CMP=Word(many=True),
    **each("INVARIANT ELEM_PRINCIPAUX", Word("OUI")),
    **each("TRAC_NOR TRAC_DIR", Unsupported("Read the tensor in a LOCAL or UTILISATEUR frame.")),
)
FRAME = Syntax(
    When({"REPERE": "UTILISATEUR"}, ANGL_NAUT=Real(size=(1, 2, 3), required=True)),
    When({"REPERE": "CYLINDRIQUE"}, **each("ORIGINE AXE_Z", Real(size=(2, 3)))),
    REPERE=Word("GLOBAL", "LOCAL", "POLAIRE", "UTILISATEUR", "CYLINDRIQUE", default="GLOBAL"),
)
POSITION = ("ABSC_CURV", "COOR_X", "COOR_Y", "COOR_Z")

# So many rows pass through Python in the time of one more call.
_FEW_ROWS = 64
_STEP_COLUMNS = ("NUME_ORDRE", "NUME_MODE", "INST", "FREQ", "NOM_CAS", "NOEUD_CMP")
_COLUMNS = {
    "DISTANCE": "ABSC_CURV",
    "DETERMINANT": "DETER",
    "QUANTITY": "QUANTITE",
    "COMPONENT": "CMP",
    "MEAN": "MOYENNE",
    "EXTREME": "EXTREMA",
    "VALUE": "VALE",
    **{axis: "COOR_" + axis for axis in "XYZ"},
    **{"VALUE_" + axis: axis for axis in "XYZ"},
}
_WORDS = {
    "QUANTITE": {
        "MEAN": "MOMENT_0",
        "RISE": "MOMENT_1",
        "FIT_START": "MOYE_INT",
        "FIT_END": "MOYE_EXT",
    },
    "EXTREMA": {
        "MAXIMUM": "MAX",
        "MINIMUM": "MIN",
        "MAXIMUM_MAGNITUDE": "MAXI_ABS",
        "MINIMUM_MAGNITUDE": "MINI_ABS",
    },
}


@dataclass
class Source:
    """The field of SOURCE, or the field of its result."""

    concept: Any
    field_name: str | None
    steps: Message | None
    location: str
    quantity: str
    components: list[str]
    dimension: int
    labels: dict[int, Row] = field(default_factory=dict)
    """The cells that name each step, by its index."""

    @property
    def request(self) -> Message:
        return {"source": self.concept.ref, "field_name": self.field_name, "steps": self.steps}

    @property
    def step_columns(self) -> list[str]:
        return list(next(iter(self.labels.values()), ()))


def source_of(row: Keywords, usual_name: str | None = None) -> Source:
    """Reads SOURCE. `usual_name` stands for a NOM_CHAM that is left out."""
    concept, name, labels = row.get("CHAM_GD"), None, {}
    if concept is not None:
        summary = concept.handle.field
    else:
        concept, name = row["RESULTAT"], row.get("NOM_CHAM", usual_name)
        if name is None:
            raise AsterError("RESULTAT needs NOM_CHAM.", "RESULTAT")
        summary, access = field_summary(concept, name), getAccessParameters(concept)
        names = [column for column in _STEP_COLUMNS if column in access]
        for cells in zip(*(access[column] for column in names), strict=True):
            labels[cells[0]] = dict(zip(names, cells, strict=True))
    location = summary.field_type[:4]
    if location not in ("NOEU", "ELNO"):
        raise AsterError(
            f"a path takes a field on nodes or on the nodes of cells, not {summary.field_type}."
        )
    kind = (location, summary.quantity, list(summary.components))
    return Source(concept, name, step_filter(row), *kind, getDimension(getMesh(concept)), labels)


def frame_of(kind: str, row: Keywords) -> Message:
    """The frame of a `SamplePathRequest`, from FRAME."""
    if kind == "UTILISATEUR":
        return {"rotated": {"angles": row["ANGL_NAUT"]}}
    if kind == "CYLINDRIQUE":
        if "ORIGINE" not in row or "AXE_Z" not in row:
            raise AsterError("REPERE='CYLINDRIQUE' needs ORIGINE and AXE_Z.", "REPERE")
        axis = {"origin": xyz(row, "ORIGINE"), "axis": xyz(row, "AXE_Z")}
        return {"cylindrical": {**axis, "axial_second": True}}
    if kind == "LOCAL":
        return {"local": {"y_axis": xyz(row, "VECT_Y")}}
    return {"cylindrical": {"origin": {"x": 0.0}}} if kind == "POLAIRE" else {}


def values_of(row: Keywords) -> Message:
    """The part of a `SamplePathRequest` that VALUES give."""
    if "INVARIANT" in row:
        return {"measures": "PATH_MEASURES_INVARIANTS"}
    if "ELEM_PRINCIPAUX" in row:
        return {"measures": "PATH_MEASURES_PRINCIPAL"}
    return {"components": row.get("NOM_CMP")}


def sample(call: Call, source: Source, **request: Any) -> Block:
    """The columns are the values alone, and the rows also have their step and their place."""
    table = call.temporary("SamplePath", as_code_aster=True, **source.request, **request)
    start = call.ask("ReadTable", table=table.ref, row_limit=_FEW_ROWS)
    held = {_COLUMNS.get(column.name, column.name): column.name for column in start.columns}
    others = {*_STEP_COLUMNS, *POSITION, "NOEUD", "MAILLE", "ANGLE", "QUANTITE"}
    values = [name for name in held if name not in others]
    is_polar = "cylindrical" in request and "axial_second" not in request["cylindrical"]
    if is_polar and source.dimension == 3:
        call.warn("As in code_aster, REPERE='POLAIRE' gives no rows in 3D. Use 'CYLINDRIQUE'.")
        return Block.of_rows(values, [])
    # The server's table has other words than code_aster's, and no NOEUD_CMP.
    is_as_shown = not _WORDS.keys() & held and "NOEUD_CMP" not in source.step_columns
    stays = is_as_shown and start.next_row < start.row_count
    read = partial(_cells, source, table, start)
    return Block(values, held, start.row_count, read, table if stays else None)


def _cells(source: Source, table: Table, start: Any) -> Cells:
    """Under code_aster's names. `start` is the table's first page."""
    found = _tables.read_columns(
        lambda row: table.session.ask("ReadTable", table=table.ref, first_row=row) if row else start
    )
    cells = {_COLUMNS.get(name, name): own for name, own in found.items()}
    for name in _WORDS.keys() & cells:
        cells[name] = [_WORDS[name].get(word, word) for word in cells[name]]
    indices = cells.get("NUME_ORDRE", [])
    for name in source.step_columns:
        by_index = {index: labels[name] for index, labels in source.labels.items()}
        cells[name] = list(map(by_index.get, indices))
    return cells
