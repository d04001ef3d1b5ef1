"""Draws one progress bar, in a terminal or in a notebook."""

from __future__ import annotations

import html
import importlib
import os
import sys
from typing import Any, Protocol

WIDTH = 24


class Bar(Protocol):
    def draw(self, label: str, fraction: float | None, detail: str) -> None: ...

    def clear(self) -> None: ...


class TerminalBar:
    """One line of standard error, which is left empty."""

    def __init__(self) -> None:
        self._stream, self._length, self._frame = sys.stderr, 0, 0

    def _columns(self) -> int:
        try:
            return os.get_terminal_size(self._stream.fileno()).columns or 80
        except (OSError, ValueError):
            return 80

    def draw(self, label: str, fraction: float | None, detail: str) -> None:
        if fraction is None:
            self._frame += 1
            filled = " " * (self._frame % (WIDTH - 2)) + "<=>"
        else:
            filled = "#" * round(WIDTH * fraction)
        # A line that wraps could not be drawn over.
        line = f"{label} [{filled:{WIDTH}}] {detail}"[: self._columns() - 1]
        self._write(f"\r{line:{self._length}}")
        self._length = len(line)

    def clear(self) -> None:
        self._write(f"\r{' ' * self._length}\r")

    def _write(self, text: str) -> None:
        self._stream.write(text)
        self._stream.flush()


class NotebookBar:
    """An output of the running cell, which is left empty. It needs no widgets."""

    def __init__(self) -> None:
        self._output: Any = None

    def draw(self, label: str, fraction: float | None, detail: str) -> None:
        value = "" if fraction is None else f' value="{fraction:.3f}"'
        page = f"{html.escape(label)} <progress{value}></progress> {html.escape(detail)}"
        self._show({"text/html": page, "text/plain": f"{label} {detail}"})

    def clear(self) -> None:
        self._show({"text/plain": "", "text/html": ""})

    def _show(self, data: dict[str, str]) -> None:
        if self._output is None:
            display = importlib.import_module("IPython.display").display
            self._output = display(data, raw=True, display_id=True)
        else:
            self._output.update(data, raw=True)
