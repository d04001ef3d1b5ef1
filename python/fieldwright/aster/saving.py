"""Leaves a run's concepts under their variables' names, and finds them again for POURSUITE.

The variables themselves go into a table, as JSON: numbers, texts, and the lists and dicts that
hold them or concepts. It is no pickle, so that reading a shared workspace runs no code.
"""

import json
from collections.abc import Mapping
from typing import Any

from .concepts import Concept, Mesh
from .session import Session

VARIABLES_TABLE = "POURSUITE~variables"

_CONTAINERS = {"list": list, "tuple": tuple, "set": set}


def save(session: Session) -> None:
    """Deletes the concepts that no object stands for, and gives the others their plain names."""
    own = {
        name: value
        for name, value in session.variables.items()
        if not name.startswith("__") and session.ready.get(name, session) is not value
    }
    held = {n: v for n, v in own.items() if isinstance(v, Concept) and not v.destroyed}
    for concept in list(session.concepts):
        if not concept.destroyed and held.get(concept.name, concept) is not concept:
            _rename(session, concept, session.names.choose(concept.name))
    for name, concept in held.items():
        if held.get(concept.name) is not concept:
            _rename(session, concept, name)
    session.delete_dead()

    texts = {}
    for name, value in own.items():
        try:
            texts[name] = json.dumps(_encoded(value))
        except (TypeError, RecursionError):
            continue
    if not texts:
        session.delete([VARIABLES_TABLE])
        return
    columns = [
        {"name": "NAME", "texts": list(texts)},
        {"name": "VALUE", "texts": list(texts.values())},
    ]
    session.ask("CreateTable", output={"name": VARIABLES_TABLE, "replace": True}, columns=columns)


def restore(session: Session) -> bool:
    """Brings back the workspace's concepts and the saved variables. Tells whether there are any."""
    handles, token = {}, None
    while token != "":
        page = session.ask("ListConcepts", page_size=1000, page_token=token)
        handles.update({handle.name: handle for handle in page.handles})
        token = page.next_page_token
    concepts = _Adopted(session, handles)
    for name in filter(str.isidentifier, handles):
        if not name.isupper() or name not in session.ready:
            session.variables[name] = concepts[name]
    for name, text in _saved_texts(session) if VARIABLES_TABLE in handles else ():
        try:
            if name not in handles:
                session.variables[name] = _decoded(json.loads(text), concepts)
        except (LookupError, TypeError, ValueError):
            session.warn("VARIABLE_LOST", f"{name} held a concept that is no longer there.")
    for concept in concepts.values():
        session.link_to_mesh(concept)
    return bool(handles)


class _Adopted(dict[str, Concept]):
    """Makes one object for each name that is asked for."""

    def __init__(self, session: Session, handles: Mapping[str, Any]) -> None:
        super().__init__({concept.name: concept for concept in session.concepts})
        self._session, self._handles = session, handles

    def __missing__(self, name: str) -> Concept:
        self[name] = self._session.adopt(self._handles[name])
        return self[name]


def _rename(session: Session, concept: Concept, name: str) -> None:
    output, old = {"name": name, "replace": True}, concept.handle
    copy = session.ask(
        "CopyConcept", output=output, source=concept.ref, same_mesh=isinstance(concept, Mesh)
    )
    session.names.hold(name)
    session.names.release(old.name, old.size_bytes)
    concept.update(copy.handle)


def _saved_texts(session: Session) -> list[tuple[str, str]]:
    rows: list[tuple[str, str]] = []
    while True:
        page = session.ask("ReadTable", table={"name": VARIABLES_TABLE}, first_row=len(rows))
        rows += zip(*(column.texts for column in page.columns), strict=True)
        if page.next_row == page.row_count:
            return rows


def _encoded(value: Any) -> Any:
    if value is None or isinstance(value, (str, int, float)):
        return value
    if isinstance(value, Concept) and not value.destroyed:
        return {"concept": value.name}
    if isinstance(value, complex):
        return {"complex": [value.real, value.imag]}
    if isinstance(value, dict):
        return {"dict": [[_encoded(key), _encoded(item)] for key, item in value.items()]}
    if type(value) in _CONTAINERS.values():
        return {type(value).__name__: [_encoded(item) for item in value]}
    if type(value).__module__ == "numpy" and hasattr(value, "tolist"):
        return {"array": _encoded(value.tolist())} if value.ndim else _encoded(value.tolist())
    raise TypeError(type(value))


def _decoded(value: Any, concepts: Mapping[str, Concept]) -> Any:
    if not isinstance(value, dict):
        return value
    ((kind, content),) = value.items()
    if kind == "concept":
        return concepts[content]
    if kind == "complex":
        return complex(*content)
    if kind == "dict":
        return {_decoded(key, concepts): _decoded(item, concepts) for key, item in content}
    if kind == "array":
        import numpy

        return numpy.array(_decoded(content, concepts))
    return _CONTAINERS[kind](_decoded(item, concepts) for item in content)
