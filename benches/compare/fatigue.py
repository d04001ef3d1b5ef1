"""Rainflow and damage at many nodes, beside the fastest package on PyPI."""

import multiprocessing
from collections.abc import Callable
from concurrent.futures import Executor, ProcessPoolExecutor
from typing import Any

import numpy as np

from . import peer_rainflow, server, work
from .figures import Figure, speed_up
from .work import Array

STEPS, LOADS = 2000, 3
# The peers count one node in so many.
SHARE = 10
TENSOR = ["SIXX", "SIYY", "SIZZ", "SIXY", "SIXZ", "SIYZ"]
CURVE = {"basquin": {"coefficient": 1, "exponent": peer_rainflow.EXPONENT}}


def compare(
    name: str, ours: work.Call, pool: Executor, theirs: Callable[..., Any], *inputs: Array
) -> Figure:
    """Each peer has a process for each of our threads."""
    (seconds,) = work.in_turns([ours.run], 2)
    damages = np.ravel(ours.values(ours.answer))[::SHARE]
    units, loads = inputs
    parts = np.array_split(units[::SHARE], server.THREADS)
    times: dict[str, float] = {}
    for peer in peer_rainflow.PEERS:
        for _ in range(2):
            tasks = [pool.submit(theirs, peer, part, loads) for part in parts]
            spans, found = zip(*(task.result() for task in tasks), strict=True)
            times[peer] = min(times.get(peer, np.inf), SHARE * max(spans))
        np.testing.assert_allclose(np.concatenate(found), damages, rtol=1e-5, err_msg=peer)
    fastest = min(times, key=times.__getitem__)
    peer = f"{fastest}, from 1 node in {SHARE},"
    return speed_up(f"{name}, {len(units):,} nodes by {STEPS:,}", seconds, peer, times[fastest], 5)


def run(side: int) -> list[Figure]:
    count = side**3 // 10
    loads = np.random.default_rng(0).normal(size=(LOADS, STEPS))
    units = 100 * (work.noise(1, count, len(TENSOR), LOADS) - 0.3)
    first = np.ascontiguousarray(units[:, 0])
    context = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(server.THREADS, context) as pool, server.start() as fresh:
        client = fresh.client
        client.on_warning = lambda warning: None
        mesh = client.mesh_from_numpy(work.noise(2, count, 3), {"POI1": np.arange(count)[:, None]})
        steps = [client.from_numpy({"S": first @ own}, mesh=mesh) for own in loads.T]
        rows = [{"field_name": "S", "field": own, "instants": at} for at, own in enumerate(steps)]
        result = client.assign_result("generic", assignments=rows)
        stored = server.making(lambda: client.compute_damage(source=result, curve=CURVE))
        stress = {"components": TENSOR, "mesh": mesh, "quantity": "SIEF_R"}
        unit_loads = [
            {"source": client.from_numpy(units[..., rank], **stress), "history": own.tolist()}
            for rank, own in enumerate(loads)
        ]
        added = server.making(
            lambda: client.compute_damage(
                unit_loads=unit_loads, equivalent="signed_von_mises", curve=CURVE
            )
        )
        return [
            compare("damage of stored steps", stored, pool, peer_rainflow.of_stored, first, loads),
            compare("damage of unit loads", added, pool, peer_rainflow.of_unit_loads, units, loads),
        ]
