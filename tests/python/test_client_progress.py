"""The bar of a long call. A call is made long by holding it until its bar has been seen."""

import os
import pty
import subprocess
import sys
import threading

import pytest

import fieldwright
import meshes
import outside
from fieldwright import _progress
from waiting import eventually

# An upload that goes on until `seen()`.
HELD = """
import time, fieldwright, fieldwright._progress as progress
progress.DELAY_SECONDS, progress.FRAME_SECONDS = 0, 0.01

def held(seen):
    while not seen():
        time.sleep(0.01)
    yield {"data": b"x"}

client = fieldwright.local()
"""


def in_a_terminal(code, **variables):
    """What a program writes to its terminal. `seen` is true once it has drawn a bar there."""
    ours, theirs = pty.openpty()
    seen = "import select, sys; seen = lambda: select.select([sys.stdin], [], [], 0)[0]\n"
    with subprocess.Popen(
        [sys.executable, "-c", seen + HELD + code],
        stdin=subprocess.PIPE,
        stdout=theirs,
        stderr=theirs,
        env=os.environ | {"TERM": "xterm"} | variables,
    ) as program:
        os.close(theirs)
        written = ""
        while "end" not in written:
            written += os.read(ours, 4096).decode()
            if "]" in written:
                program.stdin.close()
    os.close(ours)
    return written


def test_a_terminal_shows_a_bar_and_is_left_clean():
    written = in_a_terminal("client.upload_file('a', size=1, rest=held(seen)); print('end')")
    _, first, *_, blank, last = written.strip("\n").rstrip("\r").split("\r")
    assert first.startswith("upload_file [") and blank.isspace() and last == "end"


def test_it_is_off_by_a_variable_or_without_a_terminal(client):
    code = "print(client.progress, 'end')"
    assert in_a_terminal(code, FIELDWRIGHT_PROGRESS="0").split() == ["False", "end"]
    assert not client.progress


def test_a_notebook_shows_it_in_the_cell_that_waits():
    nbformat, nbclient = outside.module("nbformat"), outside.module("nbclient")
    first = HELD + "client.concepts(); progress.IDLE_FRAMES = 10**6"
    second = "seen = lambda: client._session.connection.progress._shown\n"
    second += "client.upload_file('a', size=1, rest=held(seen));"
    cells = [nbformat.v4.new_code_cell(code) for code in (first, second)]
    drawn = []

    class Reader(nbclient.NotebookClient):
        def process_message(self, message, cell, rank):
            drawn.append((rank, message["content"].get("data", {}).get("text/html", "")))
            return super().process_message(message, cell, rank)

    notebook = Reader(nbformat.v4.new_notebook(cells=cells), kernel_name="python3").execute()
    assert any(rank == 1 and "upload_file <progress" in page for rank, page in drawn)
    assert [output.data["text/html"] for output in notebook.cells[1].outputs] == [""]


@pytest.fixture
def drawn(client, monkeypatch):
    """The frames of the client's bars, with `None` where one was cleared."""
    frames = []
    monkeypatch.setattr(_progress.TerminalBar, "draw", lambda _, *frame: frames.append(frame))
    monkeypatch.setattr(_progress.TerminalBar, "clear", lambda _: frames.append(None))
    monkeypatch.setattr(_progress, "FRAME_SECONDS", 0.01)
    client.progress = True
    return frames


def test_it_shows_the_steps_that_the_server_has_done(client, drawn, monkeypatch):
    mesh = meshes.box(client)
    field = client.from_numpy({"A": range(12)}, mesh=mesh, quantity="FREE_R")
    rows = {"field_name": "A", "field": field, "instants": range(500)}
    result = client.assign_result("generic", assignments=rows)
    monkeypatch.setattr(_progress, "DELAY_SECONDS", 0)
    line = {"start": (0, 0, 0), "end": (1, 1, 1), "point_count": 50_000}
    # The server sends no faster than this reads.
    for _ in client.probe(result, line=line):
        if any(frame and frame[1] for frame in drawn):
            break
        threading.Event().wait(0.005)
    eventually(lambda: drawn[-1] is None)
    label, fraction, detail = [frame for frame in drawn if frame][-1]
    assert label == "probe" and 0 < fraction < 1 and "/500, " in detail


def test_quick_calls_failures_and_watchers_show_nothing(client, drawn, monkeypatch):
    monkeypatch.setattr(_progress, "DELAY_SECONDS", 1000)
    events = client.watch()
    next(events)
    meshes.box(client).to_numpy()
    with pytest.raises(fieldwright.NotFoundError):
        client.get("nothing")
    assert not drawn and not client._session.connection.progress._tasks
    client.using(timeout=5).progress = False
    assert not client.progress
