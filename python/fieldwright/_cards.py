"""A short summary of something, as plain text and as HTML."""

from __future__ import annotations

import html
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

T = TypeVar("T")

MOST_ROWS = 12
MOST_COLUMNS = 16
LONGEST_TEXT = 100
_LEFT = ' style="text-align:left"'


def clipped(text: str, length: int = LONGEST_TEXT) -> str:
    """On one line, with nothing that a terminal would obey."""
    short = text if len(text) <= length else text[: length - 3] + "..."
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in short)


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def few(items: Sequence[T], show: Callable[[T], str] = str) -> str:
    """As many as fit in a line, and how many more there are."""
    shown: list[str] = []
    for item in items:
        text = clipped(show(item), 50)
        if len(", ".join([*shown, text])) > LONGEST_TEXT - 20:
            return f"{', '.join(shown)} and {len(items) - len(shown)} more"
        shown.append(text)
    return ", ".join(shown)


def _text(cell: Any) -> str:
    if isinstance(cell, float | complex):
        return f"{cell:.7g}"
    return "" if cell is None else clipped(str(cell))


class Card:
    """A title, some facts and some tables. Whatever it is given, it stays short."""

    def __init__(self, title: str) -> None:
        self._title = clipped(title, 3 * LONGEST_TEXT)
        self._facts: list[list[str]] = []
        self._tables: list[list[list[str]]] = []

    def _fact(self, label: str, value: Any) -> Card:
        if text := _text(value):
            self._facts.append([label, text])
        return self

    def _table(
        self,
        headers: Sequence[str],
        items: Sequence[T],
        row_of: Callable[[T], Sequence[Any]],
        count: int | None = None,
    ) -> Card:
        """Of many items it shows both ends. With `count`, they are only the first of so many."""
        total = len(items) if count is None else count
        tail = 3 if total == len(items) > MOST_ROWS else 0
        head = len(items) if total <= MOST_ROWS else min(len(items), MOST_ROWS - 2 - tail)
        shown = [*items[:head], *items[len(items) - tail :]]
        rows = [[_text(cell) for cell in row_of(item)[: MOST_COLUMNS + 1]] for item in shown]
        if not rows:
            return self
        rows.insert(0, [_text(header) for header in headers[: MOST_COLUMNS + 1]])
        if len(headers) > MOST_COLUMNS:
            rows = [[*row[:MOST_COLUMNS], "..."] for row in rows]
        filled = [column for column in zip(*rows, strict=True) if any(column[1:])]
        rows = [list(row) for row in zip(*filled, strict=True)]
        if total > len(shown):
            rows.insert(1 + head, [f"... {total - len(shown)} more"])
        self._tables.append(rows)
        return self

    def __repr__(self) -> str:
        lines = [self._title]
        for rows in filter(None, [self._facts, *self._tables]):
            whole = [row for row in rows if len(row) == len(rows[0])]
            widths = [max(map(len, column)) for column in zip(*whole, strict=True)]
            lines += [""] * (len(lines) > 1)
            lines += ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        def cell(tag: str, text: str, span: int = 1) -> str:
            spanned = f' colspan="{span}"' if span > 1 else ""
            return f"<{tag}{spanned}{_LEFT}>{html.escape(text)}</{tag}>"

        def line(tag: str, row: list[str], width: int) -> str:
            return f"<tr>{''.join(cell(tag, text, width // len(row)) for text in row)}</tr>"

        parts = [f"<p><strong>{html.escape(self._title)}</strong></p>"]
        if self._facts:
            facts = (f"<tr>{cell('th', key)}{cell('td', text)}</tr>" for key, text in self._facts)
            parts.append(f'<table style="margin-left:0">{"".join(facts)}</table>')
        for headers, *rows in filter(None, self._tables):
            head = line("th", headers, len(headers))
            body = "".join(line("td", row, len(headers)) for row in rows)
            parts.append(
                f'<table style="margin-left:0"><thead>{head}</thead><tbody>{body}</tbody></table>'
            )
        # Without these classes, a notebook would typeset what stands between two dollar signs.
        return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'
