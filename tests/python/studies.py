"""Runs command files in the test's own process, on the shared server."""

import textwrap
from dataclasses import dataclass

import pytest

from fieldwright.aster import main
from servers import ROOT

MESHES = ROOT / "tests/conformance/meshes"
PLATE = """\
DEBUT()
mesh = LIRE_MAILLAGE(FORMAT="ASTER", UNITE=20)
def uniform(value, name="TEMP", kind="NOEU_TEMP_R"):
    row = _F(TOUT="OUI", NOM_CMP=name, VALE=value)
    return CREA_CHAMP(OPERATION="AFFE", TYPE_CHAM=kind, MAILLAGE=mesh, AFFE=row)
"""
FIRST_LINE = PLATE.count("\n") + 1


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    def ok(self):
        assert self.status == 0, self.out + self.err
        return self

    def refused(self, *words):
        """It stopped with one message, which holds these words and none of our code."""
        assert self.status == 1, self.out + self.err
        assert self.err.count(": error: ") == 1, self.err
        assert "Traceback" not in self.err and "(in fieldwright," not in self.err, self.err
        for word in words:
            assert word in self.err, self.err
        return self


@pytest.fixture
def aster(capsys, tmp_path, monkeypatch):
    """`aster(*arguments)` is the command line, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return Outcome(status, *capsys.readouterr())

    return run


@pytest.fixture
def study(aster, client, tmp_path, monkeypatch):
    """`study(text)` runs PLATE and then the text. Its concepts stay in `client`'s workspace."""
    monkeypatch.setenv("FIELDWRIGHT_SERVER", client.address)
    monkeypatch.setenv("FIELDWRIGHT_WORKSPACE", client.workspace)

    def run(text, *arguments, start=PLATE, mesh="plate1.mail"):
        content = (
            text
            if isinstance(text, bytes)
            else (start + textwrap.dedent(text).lstrip("\n")).encode()
        )
        (tmp_path / "study.comm").write_bytes(content)
        return aster("study.comm", "--unit", f"20={MESHES / mesh}", *arguments)

    return run
