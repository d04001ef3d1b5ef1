"""The mesh, the values and the clock that every engine's benchmark shares. It needs only numpy."""

import statistics
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

WAVE = "0.5 * (-19620 * (1 - Z)) + 1e3 * sin(6 * X) * exp(-Y)"
STEPS = 20
LONGEST_SECONDS = 8
CORNERS = np.array([[x, y, z] for z in (0, 1) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))])


def distort(points: Array) -> Array:
    x, y, z = points.T
    return np.column_stack([x + 0.05 * np.sin(3 * y), y + 0.05 * x * z, z + 0.05 * x * x])


def cube(side: int, margin: float = 0.0) -> tuple[Array, Array]:
    """The nodes and the HEXA8 cells of a distorted cube."""
    line = side + 1
    grid = np.indices((line,) * 3).reshape(3, -1)[::-1].T / side
    first = np.arange(line**3, dtype=np.int32).reshape((line,) * 3)[:-1, :-1, :-1].reshape(-1, 1)
    cells = first + (CORNERS @ [1, line, line * line]).astype(np.int32)
    return distort(margin + (1 - 2 * margin) * grid), cells


def noise(seed: int, *shape: int) -> Array:
    return np.random.default_rng(seed).random(shape)


class Trial(Protocol):
    """One engine's way of doing one piece of work."""

    def run(self) -> float:
        """The seconds that it takes once."""

    def checksum(self) -> float:
        """Of the last run's answer."""


@dataclass
class Call:
    """A trial in this process. Only `work` is timed, once the last answer has been discarded."""

    work: Callable[[], Any]
    values: Callable[[Any], Any] = lambda answer: answer
    discard: Callable[[Any], Any] = lambda answer: None
    answer: Any = None

    def run(self) -> float:
        if self.answer is not None:
            self.discard(self.answer)
        self.answer, start = None, time.perf_counter()
        self.answer = self.work()
        return time.perf_counter() - start

    def checksum(self) -> float:
        return checksum(self.values(self.answer))


def in_turns(runs: Sequence[Callable[[], float]], rounds: int = 5, row: int = 3) -> list[float]:
    """The median of the seconds that each of `runs` gives. Slow ones are run fewer times.

    They take turns, so that a change in the machine's speed meets them all. Each has several runs
    in a row, so that most find the caches as their own work leaves them.
    """
    samples: list[list[float]] = [[] for _ in runs]
    for _ in range(rounds):
        for run, own in zip(runs, samples, strict=True):
            for _ in range(row):
                if sum(own) < LONGEST_SECONDS:
                    own.append(run())
    return [statistics.median(own) for own in samples]


class FirstUse:
    """Times the first use of something that is made anew for each run."""

    def __init__(self, prepare: Callable[[], Any], use: Callable[[Any], Any]) -> None:
        self.prepare, self.use = prepare, use
        self.answer: Any = None

    def run(self) -> float:
        made = self.prepare()
        call = Call(lambda: self.use(made))
        seconds, self.answer = call.run(), call.answer
        return seconds


def beside(ours: FirstUse | Call, theirs: FirstUse | Call) -> list[Any]:
    """Both times, then both answers."""
    return [*in_turns([ours.run, theirs.run], 3), ours.answer, theirs.answer]


def checksum(values: Any) -> float:
    """It does not depend on the order of the values."""
    return float(np.square(np.asarray(values, dtype=float)).sum())
