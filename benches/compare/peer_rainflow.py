"""Rainflow counting and Miner's sum by the packages on PyPI, one node at a time."""

import time
from collections.abc import Callable

import numpy as np
import typhoon
from pylife.stress.rainflow import FourPointDetector, LoopValueRecorder

from .work import Array

# The damage of a cycle is its amplitude to this power.
EXPONENT = 5


def by_pylife(stress: Array) -> float:
    def damage(ranges: Array) -> float:
        squares = ranges * ranges
        return float(np.abs(ranges) @ (squares * squares) / 2**EXPONENT)

    detector = FourPointDetector(recorder=LoopValueRecorder()).process(stress)
    whole = detector.recorder.values_from - detector.recorder.values_to
    return damage(whole) + damage(np.diff(detector.residuals)) / 2


def by_typhoon(stress: Array) -> float:
    counter = typhoon.RainflowContext(bin_size=0.0)
    counter.process(stress)
    mode = typhoon.MinerDamageMode.ElementarMiner
    return float(
        counter.fkm_miner_damage(0.0, 1.0, 1.0, EXPONENT, include_half_cycles=True, mode=mode)
    )


# Each with the type of real that it takes.
PEERS: dict[str, tuple[Callable[[Array], float], type]] = {
    "pyLife": (by_pylife, np.float64),
    "typhoon": (by_typhoon, np.float32),
}


def signed_von_mises(tensors: Array) -> Array:
    xx, yy, zz = tensors[:3]
    shear = np.einsum("ij,ij->j", tensors[3:], tensors[3:])
    size = np.sqrt(((xx - yy) ** 2 + (yy - zz) ** 2 + (zz - xx) ** 2) / 2 + 3 * shear)
    return np.asarray(np.copysign(size, xx + yy + zz))


def of_stored(peer: str, units: Array, loads: Array) -> tuple[float, list[float]]:
    """The seconds and the damages. Each node's history lies ready, in one piece."""
    count, real = PEERS[peer]
    histories: Array = (units @ loads).astype(real)
    start = time.perf_counter()
    damages = [count(history) for history in histories]
    return time.perf_counter() - start, damages


def of_unit_loads(peer: str, units: Array, loads: Array) -> tuple[float, list[float]]:
    """Likewise, where numpy first makes each node's history from its tensors."""
    count, real = PEERS[peer]
    start = time.perf_counter()
    damages = [count(signed_von_mises(own @ loads).astype(real, copy=False)) for own in units]
    return time.perf_counter() - start, damages
