"""Reads the tables that the server makes, and lays rows out as a command's own table."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from .. import _tables, messages
from .call import Call
from .concepts import Table

Row = dict[str, Any]
"""Cells by column. A hole is left out."""


def columns_of(table: Table) -> dict[str, list[Any]]:
    """Its cells by column, with None for an empty one."""
    if "columns" not in table.cache:
        table.cache["columns"] = _tables.read_columns(
            lambda row: table.session.ask("ReadTable", table=table.ref, first_row=row)
        )
    columns: dict[str, list[Any]] = table.cache["columns"]
    return columns


def rows_of(table: Table) -> list[Row]:
    """Its rows, in order."""
    columns = columns_of(table)
    return [
        {name: cell for name, cell in zip(columns, cells, strict=True) if cell is not None}
        for cells in zip(*columns.values(), strict=True)
    ]


def publish_rows(call: Call, rows: Sequence[Row], first: Iterable[str] = ()) -> Any:
    """The command's table. It has the columns `first`, then the others as the rows bring them."""
    names = dict.fromkeys([*first, *(name for row in rows for name in row)])
    return publish_columns(call, {name: [row.get(name) for row in rows] for name in names})


def publish_columns(call: Call, columns: Mapping[str, list[Any]]) -> Any:
    """The command's table, from its cells by column."""
    # As messages, since the client would check the cells of a dict one by one.
    sent = [messages.TableColumn(**_tables.column(name, own)) for name, own in columns.items()]
    return call.publish("CreateTable", columns=sent)
