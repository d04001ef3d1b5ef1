"""Reads command files and export files as people save them."""

import codecs
import re
from pathlib import Path
from types import CodeType

from .errors import AsterError

_FORTRAN_REAL = re.compile(r"(?<![\w.])(?:\d+\.?\d*|\.\d+)([dD])[-+]?\d+\b")


def read_text(path: Path) -> str:
    """The text of a file in UTF-8, UTF-16 or Latin-1, with any line ends."""
    try:
        data = path.read_bytes()
    except OSError as error:
        raise AsterError(f"cannot read {path}: {error.strerror}.") from None
    try:
        wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        text = data.decode("utf-16" if wide else "utf-8-sig")
    except UnicodeDecodeError:
        text = data.removeprefix(codecs.BOM_UTF8).decode("latin-1")
    if "\0" in text:
        raise AsterError(f"{path} is not a text file.")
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
