"""What to run: the command files, and the files around them."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from .errors import AsterError
from .source import read_text

_FILE_LINE = re.compile(r"([FR])\s+(\S+)\s+(.+?)\s+([DRC]+)(?:\s+(\d+))?", re.IGNORECASE)


@dataclass
class Study:
    """The content of an export file, or its equivalent from the command line."""

    command_files: list[Path] = field(default_factory=list)
    inputs: dict[int, Path] = field(default_factory=dict)
    outputs: dict[int, Path] = field(default_factory=dict)
    compressed: set[Path] = field(default_factory=set)
    from_export: bool = False
    named_inputs: list[tuple[Path, str]] = field(default_factory=list)
    """Files and folders to copy into the working folder, with their names there."""
    named_outputs: list[tuple[Path, str]] = field(default_factory=list)
    messages: Path | None = None
    base_in: Path | None = None
    base_out: Path | None = None
    encoding: str | None = None
    """That of all its text files, if the user has named one."""


def read_export(path: Path, encoding: str | None = None) -> Study:
    """Reads the `F` and `R` lines. `P` and `A` lines size a solver's job, and mean nothing here."""
    study = Study(from_export=True)
    for number, line in enumerate(read_text(path, encoding).split("\n"), 1):
        line = re.sub(r"(^|\s)#.*", "", line).strip()
        if not line or line.split()[0].upper() in ("P", "A", "N"):
            continue
        entry = _FILE_LINE.fullmatch(line)
        if entry is None:
            expected = "`F TYPE PATH D|R UNIT` or `P NAME VALUE`"
            raise AsterError(f"{path}:{number}: expected {expected}, not `{line:.80}`.")
        _, kind, name, flags, unit = entry.groups()
        file = (path.parent / Path(name.strip("\"'")).expanduser()).absolute()
        try:
            _add(study, kind.lower(), file, flags.upper(), int(unit or 0))
        except AsterError as error:
            raise AsterError(f"{path}:{number}: {error}") from None
    if not study.command_files:
        raise AsterError(f"{path} names no command file. Add `F comm STUDY.comm D 1`.")
    return study


def _add(study: Study, kind: str, file: Path, flags: str, unit: int) -> None:
    reads, writes = "D" in flags, "R" in flags
    if reads and not writes and not file.exists():
        raise AsterError(f"{file} does not exist.")
    if "C" in flags:
        study.compressed.add(file)
    if kind == "comm":
        study.command_files.append(file)
    elif kind == "mess":
        study.messages = file
    elif kind in ("base", "bhdf"):
        study.base_in = file if reads else study.base_in
        study.base_out = file if writes else study.base_out
    elif kind in ("nom", "repe") or unit == 0:
        if reads and file.exists():
            study.named_inputs.append((file, "REPE_IN" if kind == "repe" else file.name))
        if writes:
            study.named_outputs.append((file, "REPE_OUT" if kind == "repe" else file.name))
    else:
        for wanted, files in ((reads, study.inputs), (writes, study.outputs)):
            if wanted and files.setdefault(unit, file) != file:
                raise AsterError(f"unit {unit} is already {files[unit]}.")
