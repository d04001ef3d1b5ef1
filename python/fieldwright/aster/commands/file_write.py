"""IMPR_RESU in the MED format."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ... import _files
from ..api import (
    AsterError,
    Call,
    Code,
    Concept,
    Factor,
    Field,
    Ignored,
    Integer,
    Keywords,
    Mesh,
    Of,
    Result,
    Syntax,
    Word,
    at_least_one,
    at_most_one,
    command,
    each,
)
from ..shared import PLACES, STEPS, Message, region, step_filter

if TYPE_CHECKING:
    from ..session import Session

# Up to this size, a file is written again by each command that adds to it. A larger one waits
# until it is read or the run ends, so that printing at every step takes linear time.
_REWRITTEN_BYTES = 2 << 20

PARTS = {
    "REEL": "COMPLEX_PART_REAL",
    "IMAG": "COMPLEX_PART_IMAGINARY",
    "MODULE": "COMPLEX_PART_MODULUS",
    "PHASE": "COMPLEX_PART_PHASE",
}
SELECTION = Syntax(
    PLACES,
    STEPS,
    at_least_one("MAILLAGE", "RESULTAT", "CHAM_GD"),
    at_most_one("RESULTAT", "CHAM_GD"),
    at_most_one("TOUT_CHAM", "NOM_CHAM"),
    at_most_one("TOUT_CMP", "NOM_CMP"),
    MAILLAGE=Of(Mesh),
    RESULTAT=Of(Result),
    CHAM_GD=Of(Field),
    TOUT_CHAM=Word("OUI"),
    NOM_CHAM=Code(many=True),
    TOUT_CMP=Word("OUI"),
    NOM_CMP=Word(many=True),
    CARA_ELEM=Ignored("a field knows its sub-points."),
    **each("INFO_MAILLAGE SOUS_TITRE", Ignored("it is not printed.")),
)


@dataclass
class _Printed:
    """What a MED file holds so far."""

    version: str
    items: list[Message] = field(default_factory=list)
    # Copies, which share their data and outlive `reuse` and DETRUIRE.
    concepts: list[Concept] = field(default_factory=list)
    is_behind: bool = False


def download(
    session: "Session", path: Path, items: list[Message], keep: bool = True, **options: str
) -> None:
    """Exports to `path`. Without `keep`, it only finds out whether the server would refuse."""
    with session.direct() as client:
        fields = dict(file_name=path.name, items=items, **options)

        def reported(folder: str | None) -> Iterator[Any]:
            for answer in client.call("ExportFile", server_folder=folder, **fields):
                for warning in answer.warnings:
                    session.relay(warning)
                if keep:
                    yield answer

        _files.download(lambda folder: _files.chunks_of(reported(folder)), path.parent)


def complete(session: "Session", path: Path) -> None:
    """Writes what IMPR_RESU still owes to this file."""
    printed = session.state.get("MED files", {}).get(path)
    if printed is not None and printed.is_behind:
        download(session, path, printed.items, **_options(printed))
        printed.is_behind = False


def _options(printed: _Printed) -> dict[str, Any]:
    return {"format": "FILE_FORMAT_MED", "med_version": printed.version}


def _items(call: Call, row: Keywords, copies: list[Concept]) -> list[Message]:
    def copy(concept: Concept) -> Message:
        is_mesh = isinstance(concept, Mesh)
        copies.append(call.temporary("CopyConcept", source=concept.ref, same_mesh=is_mesh))
        name = call.session.names.repeatable(call.name_of(concept))
        return {"concept": copies[-1].ref, "name": name}

    items = [copy(row["MAILLAGE"])] if "MAILLAGE" in row else []
    if "RESULTAT" not in row and "CHAM_GD" not in row:
        return items
    row.get("TOUT_CMP")
    item = copy(row.get("RESULTAT") or row["CHAM_GD"])
    item.update(components=row.get("NOM_CMP"), region=region(row))
    item["part"] = PARTS.get(row.get("PARTIE"))
    names = row.get("NOM_CHAM_MED")
    if "RESULTAT" in row:
        row.get("TOUT_CHAM"), row.get("TOUT_ORDRE")
        item.update(field_names=row.get("NOM_CHAM"), names_in_file=names, steps=step_filter(row))
        item["name"] = row.get("NOM_RESU_MED", item["name"])
    elif names is not None:
        if len(names) > 1:
            raise AsterError("a CHAM_GD takes one NOM_CHAM_MED.", "NOM_CHAM_MED")
        item["name"] = names[0]
    return [*items, item]


@command(
    "IMPR_RESU",
    Syntax(
        FORMAT=Word("MED", default="MED"),
        UNITE=Integer(default=80),
        VERSION_MED=Word("3.3.1", "4.0.0", "4.1.0", "4.2.0", default="3.3.1"),
        RESU=Factor(
            SELECTION,
            at_most_one("NOM_CHAM_MED", "NOM_RESU_MED"),
            required=True,
            NOM_CHAM_MED=Word(many=True),
            NOM_RESU_MED=Word(),
            PARTIE=Word(*PARTS, note="Without it, both parts of a complex field are written."),
            IMPR_NOM_VARI=Ignored("internal variables keep the names V1, V2 and so on."),
        ),
        MODELE=Ignored("a field knows its model."),
        **each("PROC0 FICHIER_UNIQUE", Ignored("there is one process and one file.")),
    ),
    rpc="ExportFile",
)
def write_med(call: Call) -> None:
    """Writes meshes, fields and results to a MED file. Further commands add to the file."""
    session, unit = call.session, call["UNITE"]
    call.get("FORMAT")
    if "MED files" not in session.state:
        files = session.state["MED files"] = {}
        session.at_end.append(lambda: _complete_all(session, list(files)))
    goes_on = session.units.was_written(unit)
    path = session.units.output(unit)
    printed = session.state["MED files"].get(path) if goes_on else None
    if printed is None and goes_on and path.exists():
        raise AsterError(
            f"{path} holds data that IMPR_RESU cannot add to. Use another unit.", "UNITE"
        )
    printed = printed or _Printed(call["VERSION_MED"])
    copies: list[Concept] = []
    items = [item for row in call["RESU"] for item in _items(call, row, copies)]
    printed.is_behind = (
        bool(printed.items) and path.exists() and path.stat().st_size > _REWRITTEN_BYTES
    )
    if printed.is_behind:
        download(session, path, items, keep=False, **_options(printed))
    else:
        download(session, path, printed.items + items, **_options(printed))
    printed.items += items
    printed.concepts += copies
    session.state["MED files"][path] = printed


def _complete_all(session: "Session", paths: list[Path]) -> None:
    for path in paths:
        complete(session, path)
