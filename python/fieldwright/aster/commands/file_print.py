"""IMPR_RESU in the text formats."""

from collections.abc import Iterator
from typing import Any

from ..api import (
    AsterError,
    Call,
    Factor,
    Ignored,
    Integer,
    Keywords,
    Mesh,
    Of,
    Syntax,
    command,
    each,
)
from ..shared import region, step_filter
from .file_write import SELECTION, download

_LAYOUT = Ignored("a listing has one layout, with every value in full.")
_ACCESS = {"instant": "INST", "frequency": "FREQ", "mode": "NUME_MODE", "load_case": "NOM_CAS"}


def _rows(title: str, data: Any) -> Iterator[str]:
    """One line for each place. Nodes, cells and points count from 1."""
    labels = {"NOEUD" if data.location == "nodes" else "MAILLE": data.ids}
    if data.location in ("gauss_points", "cell_nodes"):
        labels["POINT"] = data.points
    if data.sub_points.any():
        labels["SOUS_POINT"] = data.sub_points
    yield f"\n{title}: {data.quantity} on {data.location.replace('_', ' ')}"
    yield "".join(f"{name:>11}" for name in labels) + "".join(f" {n:>24}" for n in data.components)
    places = zip(*(numbers.tolist() for numbers in labels.values()), strict=True)
    for place, values, held in zip(places, data.values.tolist(), data.present, strict=True):
        if data.functions:
            values = [h and data.functions[int(v)] for v, h in zip(values, held, strict=True)]
        cells = (f" {v if h else '-'!s:>24}" for v, h in zip(values, held, strict=True))
        yield "".join(f"{number + 1:>11}" for number in place) + "".join(cells)


def _listing(client: Any, row: Keywords) -> Iterator[str]:
    row.get("TOUT_CMP"), row.get("TOUT_CHAM"), row.get("TOUT_ORDRE")
    concept = row.get("CHAM_GD") or row.get("RESULTAT") or row["MAILLAGE"]
    stored = client.get(concept.ref["name"], concept.ref["version"])
    yield f"\n{concept.name}: {stored.description}"
    if "CHAM_GD" in row:
        yield from _rows(concept.name, stored.to_numpy(row.get("NOM_CMP"), region(row)))
    elif "RESULTAT" in row:
        names = row.get("NOM_CHAM", stored.field_names)
        if lacking := [name for name in names if name not in stored.field_names]:
            raise AsterError(f"{concept.name} has no field {lacking[0]}.", "NOM_CHAM")
        chosen, token = {"components": row.get("NOM_CMP"), "region": region(row)}, None
        while token != "":
            page = client.list_steps(stored, steps=step_filter(row), page_token=token)
            token = page.next_page_token
            for step, name in ((s, n) for s in page.steps for n in names if n in s.fields):
                access = [f"{k} {getattr(step, f)}" for f, k in _ACCESS.items() if step.HasField(f)]
                title = ", ".join([name, f"NUME_ORDRE {step.index}", *access])
                yield from _rows(title, stored.to_numpy(name, index=step.index, **chosen))


@command(
    "IMPR_RESU",
    Syntax(
        UNITE=Integer(default=8),
        RESU=Factor(
            SELECTION,
            required=True,
            **each("FORM_TABL FORMAT_R IMPR_COOR NOM_PARA TOUT_PARA", _LAYOUT),
            **each("VALE_MAX VALE_MIN BORNE_INF BORNE_SUP", _LAYOUT),
        ),
        MODELE=Ignored("a field knows its model."),
    ),
    when={"FORMAT": "RESULTAT"},
    rpc="DownloadField",
)
def print_values(call: Call) -> None:
    """Lists the values of fields and results as text."""
    with call.session.direct() as client:
        lines = [line for row in call["RESU"] for line in _listing(client, row)]
    call.session.units.append(call["UNITE"], "\n".join([*lines, ""]).encode())


@command(
    "IMPR_RESU",
    Syntax(
        UNITE=Integer(default=26),
        RESU=Factor(many=False, required=True, MAILLAGE=Of(Mesh, required=True)),
    ),
    when={"FORMAT": "ASTER"},
    rpc="ExportFile",
)
def write_mail(call: Call) -> None:
    """Writes a mesh as a `.mail` file."""
    items = [{"concept": call["RESU"]["MAILLAGE"].ref}]
    path = call.session.units.output(call["UNITE"])
    download(call.session, path, items, format="FILE_FORMAT_MAIL")
