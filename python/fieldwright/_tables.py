"""Tables as dicts of lists."""

from __future__ import annotations

import numbers
from collections.abc import Callable, Iterable
from typing import Any

from .errors import InvalidArgumentError

_PLAIN_KEYS: dict[type, str] = {int: "integers", float: "reals", str: "texts"}


def read_columns(page_from: Callable[[int], Any]) -> dict[str, list[Any]]:
    """All cells by column. `page_from` gives the `ReadTableResponse` that starts at a row."""
    columns: dict[str, list[Any]] = {}
    first = 0
    while True:
        page = page_from(first)
        for name, cells in of_page(page, first).items():
            columns.setdefault(name, []).extend(cells)
        first = page.next_row
        if first == page.row_count:
            return columns


def of_page(page: Any, first: int) -> dict[str, list[Any]]:
    """The cells of a `ReadTableResponse` that starts at a row."""
    columns = {}
    for column in page.columns:
        values = column.integers or column.reals or column.texts
        cells: list[Any] = [None] * (page.next_row - first)
        if column.rows:
            for row, value in zip(column.rows, values, strict=True):
                cells[row] = value
        else:
            cells[: len(values)] = values[:]
        columns[column.name] = cells
    return columns


def column(name: str, cells: Iterable[Any]) -> dict[str, Any]:
    """The fields of a `TableColumn`."""
    if isinstance(cells, (str, bytes)) or not isinstance(cells, Iterable):
        raise InvalidArgumentError(f"the column {name!r} must be a list of cells")
    cells = list(cells)
    types = set(map(type, cells))
    if len(types) == 1 and (plain := _PLAIN_KEYS.get(types.pop())):
        return {"name": name, "rows": None, plain: cells}
    filled = {row: cell for row, cell in enumerate(cells) if cell is not None}
    rows = list(filled) if filled and max(filled) >= len(filled) else None
    kinds: list[tuple[str, type, Callable[[Any], Any]]] = [
        ("integers", numbers.Integral, int),
        ("reals", numbers.Real, float),
        ("texts", str, str),
    ]
    for key, kind, convert in kinds:
        if all(isinstance(cell, kind) for cell in filled.values()):
            return {"name": name, "rows": rows, key: list(map(convert, filled.values()))}
    raise InvalidArgumentError(f"the column {name!r} must hold numbers or texts, and not both")
