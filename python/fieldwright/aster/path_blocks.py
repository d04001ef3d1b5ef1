"""The parts of the table of a POST_RELEVE_T or a MACR_LIGN_COUPE, and the table that they make."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from .. import _tables
from .call import Call
from .concepts import Table
from .rows import Row, publish_columns

Cells = dict[str, list[Any]]
"""By column, with None for an empty one."""


@dataclass
class Block:
    """Some rows of a table."""

    columns: list[str]
    """Those that it shows, in order."""
    held: dict[str, str]
    """The columns that it has cells for, each with its name in `table`."""
    height: int
    read: Callable[[], Cells]
    table: Table | None = None
    """A long table on the server that has just these cells."""
    labels: Row = field(default_factory=dict)
    """For other columns, the cell of every row."""

    @classmethod
    def of_rows(cls, columns: list[str], rows: list[Row]) -> "Block":
        held = {name: name for row in rows for name in row}
        cells = {name: [row.get(name) for row in rows] for name in held}
        return cls(columns, held, len(rows), lambda: cells)

    def showing(self, *columns: str, labels: Row | None = None) -> "Block":
        """The same cells under these columns."""
        return replace(self, columns=list(columns), labels=labels or self.labels)


def publish(call: Call, blocks: list[Block]) -> Any:
    """One block after another. Each gives only the cells of the columns that it shows."""
    columns: Cells = {name: [] for block in blocks for name in block.columns}
    if len(blocks) == 1 and blocks[0].table is not None:
        return _rearranged(call, blocks[0].table, blocks[0], list(columns))
    for block in blocks:
        own, shown = block.read(), set(block.columns)
        for name, cells in columns.items():
            if name not in shown:
                cells += [None] * block.height
            else:
                cells += own.get(name) or [block.labels.get(name)] * block.height
    return publish_columns(call, columns)


def _rearranged(call: Call, table: Table, block: Block, names: list[str]) -> Any:
    """The cells stay on the server."""
    stored = {block.held[name]: name for name in names if name in block.held}
    others = [name for name in names if name not in block.held]
    return call.publish(
        "FilterTable",
        table=table.ref,
        columns=[block.held.get(name, name) for name in names],
        new_names={old: new for old, new in stored.items() if old != new},
        constants=[_tables.column(name, [block.labels.get(name)]) for name in others],
    )
