"""Leaves a run's concepts under their variables' names, and finds them again for POURSUITE."""

from .concepts import Concept
from .session import Session


def save(session: Session) -> None:
    """Deletes the concepts that no object stands for, and gives the others their plain names."""
    session.delete_dead()
    held = {
        name: value
        for name, value in session.variables.items()
        if isinstance(value, Concept) and not value.destroyed
    }
    for name, concept in held.items():
        if concept.name != name:
            output = {"name": name, "replace": True}
            session.ask("CopyConcept", output=output, source=concept.ref, same_mesh=True)


def restore(session: Session) -> int:
    """Binds each concept of the workspace to the variable of its name. Returns their number."""
    count, token = 0, ""
    while True:
        page = session.ask("ListConcepts", page_size=1000, page_token=token)
        for handle in page.handles:
            count += 1
            if handle.name.isidentifier() and handle.name not in session.names.live:
                session.variables[handle.name] = session.adopt(handle)
        token = page.next_page_token
        if not token:
            return count
