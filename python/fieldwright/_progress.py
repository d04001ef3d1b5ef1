"""Shows how far a long call has come.

A call only enters itself in a list. A thread looks at that list, and does all the rest.
"""

from __future__ import annotations

import contextlib
import contextvars
import re
import threading
import time
from collections.abc import Callable, Generator
from typing import Any

from . import messages
from ._bars import Bar, NotebookBar, TerminalBar
from ._rpc import Method, method

# A call that is over sooner shows nothing.
DELAY_SECONDS = 1.0
FRAME_SECONDS = 0.2
# The thread ends when it has seen no call for so many frames.
IDLE_FRAMES = 25


class Task:
    """A call under way, or a run of calls. It is listed while it is entered."""

    def __init__(self, progress: Progress, name: str, request: bytes = b"") -> None:
        self._progress, self.name, self.request = progress, name, request
        self.started = time.monotonic()
        # A notebook tells by this which cell an output belongs to.
        self.context = contextvars.copy_context()
        self.done = self.total = self.bytes = 0
        # Since when the caller has left a stream unread: it may be printing.
        self.paused: float | None = None

    def __enter__(self) -> Task:
        self._progress._begin(self)
        return self

    def __exit__(self, *_: object) -> None:
        self._progress._end(self)

    def over(self, answers: Generator[bytes]) -> Generator[bytes]:
        """The same stream, which is this task from its first read to its end."""
        self.started = time.monotonic()
        with self, contextlib.closing(answers):
            for answer in answers:
                self.bytes += len(answer)
                self.paused = paused = time.monotonic()
                yield answer
                # What the caller does between two reads is no part of the call.
                self.started += time.monotonic() - paused
                self.paused = None

    def is_due(self, now: float) -> bool:
        paused = self.paused
        if paused is not None and now - paused > FRAME_SECONDS:
            return False
        return (paused or now) - self.started >= DELAY_SECONDS

    def draw(self, bar: Bar, now: float) -> None:
        label = re.sub(r"(?<=[a-z0-9])(?=[A-Z])", "_", self.name).lower()
        details = [f"{self.done}/{self.total}"] if self.total else []
        details += [f"{self.bytes / 1e6:.0f} MB"] if self.bytes >= 1e6 else []
        details.append(f"{now - self.started:.0f} s")
        fraction = min(self.done / self.total, 1.0) if self.total else None
        self.context.run(bar.draw, label, fraction, ", ".join(details))


class Progress:
    """Shows a client's oldest long call. `subscribe` opens a stream that can be cancelled."""

    def __init__(self, subscribe: Callable[[Method, bytes], Any], in_notebook: bool) -> None:
        self._subscribe = subscribe
        self._new_bar: Callable[[], Bar] = NotebookBar if in_notebook else TerminalBar
        # The collector may end an abandoned stream while this is held.
        self._lock = threading.RLock()
        self._tasks: list[Task] = []
        self._is_awake = False
        self._shown: tuple[Task, Bar, Any] | None = None

    def task(self, name: str, request: bytes = b"") -> Task:
        """`request` is that of the RPC of this name, if the server may report on it."""
        return Task(self, name, request)

    def _begin(self, task: Task) -> None:
        with self._lock:
            if not self._is_awake:
                threading.Thread(target=self._run, name="fieldwright-progress", daemon=True).start()
                self._is_awake = True
            self._tasks.append(task)

    def _end(self, task: Task) -> None:
        with self._lock:
            self._tasks.remove(task)
            if self._shown and self._shown[0] is task:
                self._hide()

    def _run(self) -> None:
        idle = 0
        while True:
            time.sleep(FRAME_SECONDS)
            with self._lock:
                idle = 0 if self._tasks else idle + 1
                if idle >= IDLE_FRAMES:
                    self._is_awake = False
                    return
                # A bar that cannot be drawn is no reason to disturb the call.
                with contextlib.suppress(Exception):
                    self._frame(time.monotonic())

    def _frame(self, now: float) -> None:
        task = next((task for task in list(self._tasks) if task.is_due(now)), None)
        if self._shown and self._shown[0] is not task:
            self._hide()
        if task is None:
            return
        shown = self._shown or (task, self._new_bar(), self._follow(task))
        self._shown = shown
        task.draw(shown[1], now)

    def _hide(self) -> None:
        shown, self._shown = self._shown, None
        if shown is None:
            return
        _, bar, events = shown
        if events is not None:
            events.cancel()
        with contextlib.suppress(Exception):
            bar.clear()

    def _follow(self, task: Task) -> Any:
        """Asks the server to report on a task, and gives the stream of those reports."""
        if not task.request or not method(task.name).has_workspace:
            return None
        request = getattr(messages, method(task.name).request).FromString(task.request)
        watch = messages.WatchRequest(workspace=request.workspace, progress_only=True)
        events = self._subscribe(method("Watch"), watch.SerializeToString())
        output = request.output.name if hasattr(request, "output") else ""
        marks = (task.name, getattr(request, "request_id", ""), output)
        threading.Thread(target=_relay, args=(events, marks, task), daemon=True).start()
        return events


def _relay(events: Any, marks: tuple[str, str, str], task: Task) -> None:
    """Copies the server's count to the task, unless another operation could be taken for it."""
    running: dict[int, tuple[int, int]] = {}
    # The stream ends with an error when it is cancelled.
    with contextlib.suppress(Exception):
        for encoded in events:
            report = messages.WatchResponse.FromString(encoded).progress
            if (report.operation, report.request_id, report.output) != marks:
                continue
            running[report.operation_id] = report.done, report.total
            if report.finished:
                del running[report.operation_id]
            if len(running) == 1:
                [(task.done, task.total)] = running.values()
            elif running:
                task.done = task.total = 0
