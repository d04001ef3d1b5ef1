"""The files behind a study's logical units."""

import gzip
import shutil
import sys
from collections.abc import Mapping
from pathlib import Path

from .errors import AsterError

_MESSAGES, _RESULTS = 6, 8


class Units:
    """Finds the file of each unit. A unit that nothing names is `fort.N` in the working folder.

    As in code_aster, a study that comes from an export file writes in its working folder, and
    `deliver` copies its results out, so that no input is overwritten.
    """

    def __init__(
        self,
        folder: Path,
        inputs: Mapping[int, Path],
        outputs: Mapping[int, Path],
        compressed: frozenset[Path] = frozenset(),
        staged: bool = False,
    ) -> None:
        self.folder = folder
        self._inputs = dict(inputs)
        self._outputs = dict(outputs)
        self._compressed = compressed
        self._staged = staged
        self._attached: dict[int, Path] = {}
        self._written: set[Path] = set()
        self._read: set[Path] = set()

    def input(self, unit: int) -> Path:
        """The existing file to read for this unit."""
        path = self._path(unit)
        if unit not in self._attached and not path.exists() and unit in self._inputs:
            path = (
                self._stage(unit) if self._inputs[unit] in self._compressed else self._inputs[unit]
            )
        if path.is_file():
            self._read.add(path)
            return path
        if unit in self._attached or unit in self._inputs:
            raise AsterError(f"unit {unit} is {path}, which is not a file.", "UNITE")
        advice = (
            f"`F libr FILE D {unit}` to the export file" if self._staged else f"--unit {unit}=FILE"
        )
        raise AsterError(f"no file is given for unit {unit}. Add {advice}.", "UNITE")

    def output(self, unit: int) -> Path:
        """The file to write for this unit."""
        path = self._path(unit)
        if path in self._read and path not in self._written and self._inputs.get(unit) == path:
            raise AsterError(f"unit {unit} is the input {path}. Write to another unit.", "UNITE")
        path.parent.mkdir(parents=True, exist_ok=True)
        self._written.add(path)
        return path

    def was_written(self, unit: int) -> bool:
        """Whether this run has already written to the unit's file."""
        return self._path(unit) in self._written

    def append(self, unit: int, data: bytes) -> None:
        """Adds to what this run has printed on a unit. Units 6 and 8 default to the screen."""
        if unit not in self._attached and (
            unit == _MESSAGES or (unit == _RESULTS and unit not in self._outputs)
        ):
            sys.stdout.write(data.decode(errors="replace"))
            return
        mode = "ab" if self.was_written(unit) else "wb"
        with self.output(unit).open(mode) as file:
            file.write(data)

    def attach(self, unit: int, file: str | None, append: bool = False) -> None:
        """Points a unit at a file, by default its usual one (DEFI_FICHIER)."""
        if file is not None:
            self._attached[unit] = self.folder / Path(file).expanduser()
        if append:
            self._written.add(self._path(unit))

    def detach(self, unit: int) -> None:
        """Gives a unit its usual file again."""
        self._attached.pop(unit, None)

    def restart(self, unit: int) -> None:
        """Makes the next write begin the unit's file anew."""
        self._written.discard(self._path(unit))

    def unit_of(self, file: str) -> int | None:
        """The unit that is attached to this file."""
        path = self.folder / Path(file).expanduser()
        return next((unit for unit, known in self._attached.items() if known == path), None)

    def free_unit(self) -> int:
        """A unit that nothing uses."""
        taken = {*self._inputs, *self._outputs, *self._attached}
        for unit in range(99, 18, -1):
            if unit not in taken and not self._path(unit).exists():
                return unit
        raise AsterError("units 19 to 99 are all taken. Free one with ACTION='LIBERER'.")

    def stage_inputs(self) -> None:
        """Copies the inputs to `fort.N`, for a study whose own Python opens them there."""
        for unit, source in self._inputs.items():
            if self._staged and source.is_file() and not (self.folder / f"fort.{unit}").exists():
                self._stage(unit)

    def deliver(self) -> list[int]:
        """Copies the results out. Returns the units that were written but lead nowhere."""
        if not self._staged:
            return []
        for unit, destination in self._outputs.items():
            source = self.folder / f"fort.{unit}"
            if source.is_file():
                destination.parent.mkdir(parents=True, exist_ok=True)
                opener = gzip.open if destination in self._compressed else open
                with source.open("rb") as read, opener(destination, "wb") as write:
                    shutil.copyfileobj(read, write)
        written = (path.name[5:] for path in self._written if path.name.startswith("fort."))
        numbers = {int(unit) for unit in written if unit.isdigit()}
        return sorted(numbers - self._outputs.keys())

    def _path(self, unit: int) -> Path:
        usual = self.folder / f"fort.{unit}"
        return self._attached.get(unit) or (
            usual if self._staged else self._outputs.get(unit, usual)
        )

    def _stage(self, unit: int) -> Path:
        source, copy = self._inputs[unit], self.folder / f"fort.{unit}"
        opener = gzip.open if source in self._compressed else open
        with opener(source, "rb") as read, copy.open("wb") as write:
            shutil.copyfileobj(read, write)
        return copy
