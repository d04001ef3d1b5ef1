"""The summaries of a handle and of a client. What the server does not tell in time is left out."""

from __future__ import annotations

import contextlib
import time
from collections.abc import Iterator
from typing import Any

from . import _tables
from ._cards import MOST_ROWS, Card, few
from ._message_cards import add_steps
from ._names import short_name
from .errors import DeadlineExceededError

# For all the calls of one summary: looking at a handle must not hold up a notebook.
PATIENCE_SECONDS = 3.0


class _Server:
    def __init__(self, client: Any) -> None:
        self._client, self._end = client, time.monotonic() + PATIENCE_SECONDS

    def ask(self, rpc: str, **fields: Any) -> Any:
        left = self._end - time.monotonic()
        if left <= 0:
            raise DeadlineExceededError("the server took too long")
        return self._client.using(timeout=left).call(rpc, **fields)


@contextlib.contextmanager
def _failing_into(card: Card) -> Iterator[None]:
    try:
        yield
    except Exception as error:
        card._fact("not shown", str(error) or type(error).__name__)


def of_client(client: Any) -> Card:
    def row(handle: Any) -> list[Any]:
        return [handle.name, handle.version, short_name(handle, "kind"), handle.description]

    card = Card(repr(client)[1:-1])
    with _failing_into(card):
        client._session.releaser.flush()
        page = _Server(client).ask("ListConcepts", page_size=1000)
        claims = client._session.releaser.claims
        named = [own for own in page.handles if (own.workspace, own.name) not in claims]
        card._fact("unnamed concepts", len(page.handles) - len(named) or None)
        card._fact("listed", "only the first 1000" if page.next_page_token else None)
        card._table(["name", "version", "kind", "description"], named, row)
    return card


def of_handle(handle: Any) -> Card:
    card = Card(repr(handle)[1:-1])
    with _failing_into(card):
        card._fact("title", handle.title)
        server = _Server(handle.client)
        if handle.kind == "table":
            _add_rows(card, server.ask("ReadTable", table=handle, row_limit=MOST_ROWS))
            return card
        found = server.ask("Describe", concept=handle)
        card._fact("modelisations", few(found.modelisations))
        if handle.kind == "mesh":
            _add_mesh(card, found.mesh)
        elif found.HasField("mesh"):
            _add_outline(card, found.mesh)
        if handle.kind == "field":
            _add_components(card, found)
        if handle.kind == "result":
            _add_fields(card, server, handle, found.steps)
            add_steps(card, found.steps, handle.message.result.step_count)
    return card


def _add_rows(card: Card, page: Any) -> None:
    columns = _tables.of_page(page, 0)
    rows = list(zip(*columns.values(), strict=True))
    card._table(list(columns), rows, list, page.row_count)


def _add_mesh(card: Card, mesh: Any) -> None:
    for axis in "xyz"[: mesh.summary.dimension]:
        low, high = getattr(mesh.lowest, axis), getattr(mesh.highest, axis)
        card._fact(axis.upper(), f"{low:.7g} to {high:.7g}")
    of_cells = ["cell group", "cells", "dimension"]
    card._table(of_cells, mesh.cell_groups, lambda own: [own.name, own.size, own.dimension])
    card._table(["node group", "nodes"], mesh.node_groups, lambda own: [own.name, own.size])


def _add_outline(card: Card, mesh: Any) -> None:
    cells = few(sorted(mesh.cell_counts.items()), lambda pair: f"{pair[1]} {pair[0]}")
    card._fact("mesh", f"{mesh.summary.dimension}D, {mesh.summary.node_count} nodes, {cells}")
    card._fact("cell groups", few(mesh.cell_groups, lambda own: own.name))
    card._fact("node groups", few(mesh.node_groups, lambda own: own.name))


def _add_components(card: Card, field: Any) -> None:
    forms = {
        name: short_name(structure, "form").replace("_", " ")
        for structure in field.structures
        for name in structure.components
    }

    def row(own: Any) -> list[Any]:
        return [own.name, own.unit, forms.get(own.name), own.entity_count]

    on_nodes = short_name(field.concept.handle.field, "location") == "nodes"
    headers = ["component", "unit", "part of", "nodes" if on_nodes else "cells"]
    card._table(headers, field.components, row)


def _add_fields(card: Card, server: _Server, result: Any, steps: Any) -> None:
    def row(name: str) -> list[Any]:
        last = next((step.fields[name] for step in reversed(steps) if name in step.fields), None)
        location = last and short_name(last, "location").replace("_", " ")
        try:
            described = server.ask("Describe", concept=result, field_name=name).components
        except DeadlineExceededError:
            return [name, location, few(last.components if last else []), "?"]
        units = list(dict.fromkeys(own.unit for own in described if own.unit))
        return [name, location, few(described, lambda own: own.name), few(units)]

    headers = ["field", "on", "components", "unit"]
    card._table(headers, result.message.result.field_names, row)
