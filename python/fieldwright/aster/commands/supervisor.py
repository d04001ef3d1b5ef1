"""The commands that steer a run and its names."""

from pathlib import Path

from ..api import (
    AsterError,
    Call,
    Concept,
    Either,
    Factor,
    Ignored,
    Integer,
    Of,
    Syntax,
    When,
    Word,
    at_least_one,
    command,
    each,
    exactly_one,
)
from ..saving import restore

_SOLVER_JOB = Ignored("it sets up code_aster's own process.")
_START = Syntax(
    IGNORE_ALARM=Word(many=True, note="Takes fieldwright's warning codes."),
    LANG=Ignored("messages are in English."),
    **each("BASE CATALOGUE CODE DEBUG ERREUR FORMAT_HDF IMPR_MACRO MEMOIRE", _SOLVER_JOB),
    **each("MESURE_TEMPS MODE PAR_LOT RESERVE_CPU", _SOLVER_JOB),
)


@command("DEBUT", _START)
def start(call: Call) -> None:
    """Starts a study. It may be left out."""
    call.session.muted.update(call.get("IGNORE_ALARM", ()))


@command("POURSUITE", _START, rpc="ListConcepts")
def resume(call: Call) -> None:
    """Goes on with an earlier study, whose concepts come back under their variables' names."""
    start(call)
    if not call.session.finished_files and not restore(call.session):
        raise AsterError(
            "there is no earlier study to go on with. Run both with the same --base DIR, with "
            "`R base` in their export files, or on the same FIELDWRIGHT_SERVER and workspace."
        )


@command(
    "FIN",
    Syntax(**each("FORMAT_HDF INFO_BASE INFO_RESU PROC0 RETASSAGE STATUT UNITE", _SOLVER_JOB)),
)
def finish(call: Call) -> None:
    """Ends the study. Python that follows still runs, up to the next command."""
    call.session.flush()
    call.session.after_fin = True


@command(
    "INCLUDE",
    Syntax(
        exactly_one("UNITE", "DONNEE"),
        UNITE=Integer(),
        DONNEE=Word(note="A path, from the working folder or else from the including file's."),
        ALARME=Ignored("it concerns code_aster's own alarm."),
    ),
)
def include(call: Call) -> None:
    """Runs another command file in this one's variables."""
    if "UNITE" in call:
        path = call.session.units.input(call["UNITE"])
    else:
        path = Path(call["DONNEE"])
        if not path.exists():
            path = Path(call.frame.f_code.co_filename).parent / path
    call.session.execute(path, call.frame.f_globals)


_DESTROYED = Either(Of(Concept), Word(), many=True)


@command(
    "DETRUIRE",
    Syntax(
        at_least_one("NOM", "CONCEPT", "OBJET"),
        NOM=_DESTROYED,
        CONCEPT=Factor(NOM=Either(*_DESTROYED.kinds, many=True, required=True)),
        OBJET=Ignored("there are no JEVEUX objects."),
        ALARME=Ignored("destroying a concept twice is harmless."),
    ),
    rpc="DeleteConcepts",
)
def destroy(call: Call) -> None:
    """Deletes concepts and their variables. What was built on them stays whole."""
    variables = call.frame.f_globals
    named = [
        *call.get("NOM", ()),
        *(item for row in call.get("CONCEPT", ()) for item in row["NOM"]),
    ]
    concepts = {variables.get(item) if isinstance(item, str) else item for item in named}
    if not all(isinstance(concept, Concept) for concept in concepts):
        raise AsterError("NOM holds a text that names no concept.", "NOM")
    living = [concept for concept in concepts if concept and not concept.destroyed]
    call.session.delete(concept.name for concept in living)
    for concept in living:
        concept.destroyed = True
        call.session.names.live.discard(concept.name)
    for name, value in list(variables.items()):
        if isinstance(value, Concept) and value in concepts:
            del variables[name]


@command("COPIER", Syntax(CONCEPT=Of(Concept, required=True)), rpc="CopyConcept")
def copy(call: Call) -> Concept:
    """Makes an independent copy of any concept."""
    made: Concept = call.publish("CopyConcept", source=call["CONCEPT"].ref)
    return made


@command(
    "DEFI_FICHIER",
    Syntax(
        at_least_one("UNITE", "FICHIER"),
        When(
            {"ACTION": ("ASSOCIER", "RESERVER")},
            ACCES=Word("NEW", "APPEND", "OLD", default="NEW"),
            TYPE=Ignored("each command knows its own format."),
        ),
        ACTION=Word("ASSOCIER", "LIBERER", "RESERVER", default="ASSOCIER"),
        UNITE=Integer(1),
        FICHIER=Word(),
    ),
)
def define_file(call: Call) -> int | None:
    """Points a unit at a file, or frees it. Without UNITE, it returns a free unit."""
    units, unit, file = call.session.units, call.get("UNITE"), call.get("FICHIER")
    if call["ACTION"] == "LIBERER":
        unit = unit or units.unit_of(file)
        if unit is None:
            raise AsterError(f"no unit is attached to {file}.", "FICHIER")
        units.detach(unit)
        return None
    unit = unit or units.free_unit()
    units.attach(unit, file, append=call["ACCES"] == "APPEND")
    if call["ACCES"] != "APPEND":
        units.restart(unit)
    return int(unit)
