"""Reads command files and export files as people save them."""

import re
import sys
from pathlib import Path
from types import CodeType

from .. import Error, _text
from .errors import AsterError

_FORTRAN_REAL = re.compile(r"(?<![\w.])(?:\d+\.?\d*|\.\d+)([dD])[-+]?\d+\b")


def read_text(path: Path, encoding: str | None) -> str:
    """The text of a file with any line ends. Without an encoding, what is not UTF-8 is guessed."""
    try:
        text, warnings = _text.read(path, encoding)
    except OSError as error:
        raise AsterError(f"cannot read {path}: {error.strerror}.") from None
    except Error as error:
        raise AsterError(error.message) from None
    for code, message in warnings:
        print(f"{path}: warning: {message} [{code}]", file=sys.stderr)
    if "\0" in text:
        advice = "For UTF-16 with no byte-order mark, add --encoding utf-16le or utf-16be."
        raise AsterError(f"{path} is not a text file. {advice}")
    return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


def repair(text: str, path: Path) -> tuple[str, CodeType]:
    """Compiles a command file, mending the places where Python stops at a `D` exponent or a
    no-break space. Strings and comments never stop it, so they stay as they are.
    """
    while True:
        try:
            return text, compile(text, str(path), "exec", dont_inherit=True)
        except SyntaxError as error:
            lines = text.split("\n")
            row, column = (error.lineno or 0) - 1, (error.offset or 1) - 1
            if not 0 <= row < len(lines):
                raise
            mended = _mend(lines[row], column)
            if mended == lines[row]:
                error.text = mended
                raise
            lines[row] = mended
            text = "\n".join(lines)


def _mend(line: str, column: int) -> str:
    if line[column : column + 1] in ("\xa0", "\u202f"):
        return f"{line[:column]} {line[column + 1 :]}"
    for number in _FORTRAN_REAL.finditer(line):
        if number.start() <= column <= number.end():
            return f"{line[: number.start(1)]}e{line[number.end(1) :]}"
    return line
