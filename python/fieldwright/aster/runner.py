"""Runs a study from start to end: its folder, its server, its files and its exit status."""

import os
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, redirect_stdout, suppress
from pathlib import Path
from typing import Any, TextIO

from .. import Client, Error, connect, local
from .errors import AsterError
from .namespace import ready_names
from .report import describe
from .saving import save
from .session import Finished, Session
from .study import Study
from .units import Units

STOPPED = 1
TESTS_FAILED = 3


def run_study(study: Study) -> int:
    """Runs the command files in order, and returns the exit status."""
    with ExitStack() as stack:
        folder = stack.enter_context(_working_folder(study))
        if study.messages:
            study.messages.parent.mkdir(parents=True, exist_ok=True)
            log = stack.enter_context(study.messages.open("w", encoding="utf-8"))
            stack.enter_context(redirect_stdout(_Both(sys.stdout, log)))
        client = stack.enter_context(_server(study, folder))
        compressed = frozenset(study.compressed)
        units = Units(folder, study.inputs, study.outputs, compressed, study.from_export)
        keeps = bool(os.environ.get("FIELDWRIGHT_SERVER") or study.base_out)
        session = Session(client, units, keeps, study.encoding)
        failure = _run_files(session, study, stack.enter_context(ready_names(session)))
        for unit in units.deliver():
            advice = f"Add `F libr FILE R {unit}` to the export file."
            session.warn("UNIT_NOT_KEPT", f"what was written on unit {unit} is not kept. {advice}")
        for destination, name in study.named_outputs:
            _copy(folder / name, destination)
        sys.stdout.flush()
        if failure:
            print(failure, file=sys.stderr)
            if study.messages:
                print(failure, file=log)
            return STOPPED
        if session.failed_tests:
            print(f"TEST_RESU: {session.failed_tests} NOOK")
            return TESTS_FAILED
    return 0


def _run_files(session: Session, study: Study, ready: dict[str, Any]) -> str | None:
    """Returns the message of what stopped the run, if anything did."""
    variables = session.variables
    variables.update(ready, __name__="__main__")
    session.ready = ready
    failure = None
    try:
        for path in study.command_files:
            variables["__file__"] = str(path)
            with suppress(Finished):
                session.execute(path, variables)
            session.finished_files += 1
            session.after_fin = False
    except SystemExit as stop:
        failure = f"the command file exited with {stop.code}" if stop.code else None
    except Exception as error:
        failure = describe(error, session.sources, variables)
    try:
        session.flush()
        if session.keeps_concepts:
            save(session)
    except Exception as error:
        failure = failure or describe(error, session.sources, variables)
    return failure


@contextmanager
def _working_folder(study: Study) -> Iterator[Path]:
    """The current folder; or, for an export file, a fresh one that is current meanwhile."""
    start, search_path = Path.cwd(), list(sys.path)
    with ExitStack() as stack:
        folder = start
        if study.from_export:
            folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="fieldwright-")))
            (folder / "REPE_OUT").mkdir()
            for source, name in study.named_inputs:
                _copy(source, folder / name)
            os.chdir(folder)
            stack.callback(os.chdir, start)
        sys.path[:0] = [str(folder), *(str(path.parent) for path in study.command_files)]
        try:
            yield folder
        finally:
            sys.path[:] = search_path


@contextmanager
def _server(study: Study, folder: Path) -> Iterator[Client]:
    """The server that the environment names, or else a private one, on the study's base if any."""
    data = study.base_out
    if study.base_in and study.base_in != study.base_out:
        data = data or folder / "base"
        if data.exists() and any(data.iterdir()):
            raise AsterError(f"{data} is not empty, so {study.base_in} cannot be copied into it.")
        _copy(study.base_in, data)
    address = os.environ.get("FIELDWRIGHT_SERVER")
    if address and data:
        raise AsterError("a base is for a private server. Remove it, or unset FIELDWRIGHT_SERVER.")
    try:
        client = connect() if address else local(*(["--data", str(data)] if data else []))
    except Error as error:
        raise AsterError(str(error)) from None
    with client:
        if not address:
            client.call("CreateWorkspace", versions_kept=1, allow_existing=True)
        yield client


def _copy(source: Path, destination: Path) -> None:
    if source.is_dir():
        shutil.copytree(source, destination, dirs_exist_ok=True)
    elif source.exists():
        destination.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, destination)


class _Both:
    """Prints on the screen and in the message file."""

    def __init__(self, screen: TextIO, log: TextIO) -> None:
        self._screen, self._log = screen, log

    def write(self, text: str) -> int:
        self._log.write(text)
        return self._screen.write(text)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._screen, name)
