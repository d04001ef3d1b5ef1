"""Deletes unnamed concepts once no Python object stands for them."""

from __future__ import annotations

import collections
import contextlib
import queue
import threading
import weakref
from collections.abc import Callable

from .errors import Error

# Small concepts wait for each other, so that a loop of quick calls pays for few deletions.
WAIT_SECONDS = 0.25
BATCH = 1000
# With this much waiting, the next call deletes first, so that the server can reuse the memory.
URGENT_BYTES = 4 << 20

Key = tuple[str, str]


class Claim:
    """Shared by all handles to one made-up name. The name goes when the claim does."""

    __slots__ = ("__weakref__", "_key", "_releaser", "_size")

    def __init__(self, releaser: Releaser, key: Key, size: int) -> None:
        self._releaser, self._key, self._size = releaser, key, size

    def __del__(self) -> None:
        self._releaser.release(self._key, self._size)


class Releaser:
    """`delete` takes a workspace and names in it."""

    def __init__(self, delete: Callable[[str, list[str]], None]) -> None:
        self._delete = delete
        self.claims: weakref.WeakValueDictionary[Key, Claim] = weakref.WeakValueDictionary()
        self.waiting_bytes = 0
        # A finalizer may run while any lock is held, so `release` uses only these two queues.
        self._waiting: collections.deque[Key] = collections.deque()
        self._signals: queue.SimpleQueue[None] = queue.SimpleQueue()
        self._signalled = False
        self._flushing = threading.Lock()
        self._stopped = threading.Event()
        self._thread: threading.Thread | None = None

    def claim(self, key: Key, size: int) -> Claim:
        if self._thread is None:
            self._thread = threading.Thread(target=self._run, name="fieldwright", daemon=True)
            self._thread.start()
        claim = self.claims[key] = Claim(self, key, size)
        return claim

    def release(self, key: Key, size: int) -> None:
        self._waiting.append(key)
        self.waiting_bytes += size
        if not self._signalled:
            self._signalled = True
            self._signals.put(None)

    def flush(self) -> None:
        """Deletes what waits. What cannot be deleted now is tried again with the next batch."""
        with self._flushing:
            self.waiting_bytes, self._signalled = 0, False
            by_workspace = collections.defaultdict(list)
            for _ in range(len(self._waiting)):
                workspace, name = self._waiting.popleft()
                by_workspace[workspace].append(name)
            for workspace, names in by_workspace.items():
                for start in range(0, len(names), BATCH):
                    self._try(workspace, names[start : start + BATCH])

    def _try(self, workspace: str, names: list[str]) -> None:
        try:
            self._delete(workspace, names)
        except Error as error:
            if error.code in ("UNAVAILABLE", "DEADLINE_EXCEEDED", "RESOURCE_EXHAUSTED"):
                self._waiting.extend((workspace, name) for name in names)

    def stop(self, *, delete_all: bool) -> None:
        self._stopped.set()
        self._signals.put(None)
        if delete_all:
            self._waiting.extend(list(self.claims))
            self.flush()

    def _run(self) -> None:
        while True:
            self._signals.get()
            if self._stopped.wait(WAIT_SECONDS):
                return
            # grpcio raises this if the channel closes meanwhile.
            with contextlib.suppress(ValueError):
                self.flush()
