"""The mesh, the values and the clock that every engine's benchmark shares. It needs only numpy."""

import statistics
import time
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

WAVE = "0.5 * (-19620 * (1 - Z)) + 1e3 * sin(6 * X) * exp(-Y)"
STEPS = 20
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


def timed(work: Callable[[], Any], runs: int = 5) -> tuple[float, Any]:
    """The median time, and the last answer. Slow work is run fewer times."""
    samples: list[float] = []
    while True:
        start = time.perf_counter()
        answer = work()
        samples.append(time.perf_counter() - start)
        if len(samples) == runs or sum(samples) > 6:
            return statistics.median(samples), answer
        del answer


def checksum(values: Any) -> float:
    """It does not depend on the order of the values."""
    return float(np.square(np.asarray(values, dtype=float)).sum())
