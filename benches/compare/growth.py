"""Time and memory a cell, on the curved part and on ten times its cells.

The large mesh is ten copies of the part in a row. Both are shuffled whole, since ten copies one
after another would each stay in the cache. Each call is the first of its kind on a new server.
"""

import time
from collections.abc import Callable
from functools import cached_property, partial
from typing import Any

import numpy as np

from . import part, server, work
from .figures import Figure, digits

COPIES = 10
COARSE_SIDE = 46
# From one copy to the next, along the pipe.
PITCH = 320.0
STEEL = {"young_modulus": 210e3, "poisson_ratio": 0.3}
WALL = {"start": (-75.5, 0, 0), "end": (-99.5, 0, 0)}
# This plane goes through all copies.
LENGTHWISE = {"origin": [3, 1, 0], "normal": [0.3, 0.9, 0]}


def row_of(side: int, copies: int) -> tuple[work.Array, work.Array]:
    nodes, cells = part.nozzle(side)
    random = np.random.default_rng(1)
    numbers = random.permutation(copies * len(nodes)).astype(np.int32).reshape(copies, -1)
    ranks = random.permutation(copies * len(cells)).reshape(copies, -1)
    all_nodes = np.empty((numbers.size, 3))
    all_cells = np.empty((ranks.size, cells.shape[1]), np.int32)
    for copy in range(copies):
        all_nodes[numbers[copy]] = nodes + [0, 0, copy * PITCH]
        all_cells[ranks[copy]] = numbers[copy][cells]
    return all_nodes, all_cells


class Arrays:
    def __init__(self, side: int, copies: int) -> None:
        self.nodes, self.cells = row_of(side, copies)
        self.coarse = row_of(min(side, COARSE_SIDE), copies)
        self.values = dict(zip(["DX", "DY", "DZ"], part.wave(self.nodes).T.copy(), strict=True))


class Inputs:
    """Each is made when an operation first asks for it."""

    def __init__(self, client: Any, arrays: Arrays) -> None:
        self.client, self.arrays = client, arrays
        self.mesh = client.mesh_from_numpy(arrays.nodes, {"TETRA10": arrays.cells})

    @cached_property
    def motion(self) -> Any:
        return self.client.from_numpy(self.arrays.values, mesh=self.mesh, quantity="DEPL_R")

    @cached_property
    def heat(self) -> Any:
        values = {"TEMP": self.arrays.values["DX"]}
        return self.client.from_numpy(values, mesh=self.mesh, quantity="TEMP_R")

    @cached_property
    def stress(self) -> Any:
        return self.motion.stress(material=STEEL, location="cells")

    @cached_property
    def coarse(self) -> Any:
        nodes, cells = self.arrays.coarse
        return self.client.mesh_from_numpy(nodes, {"TETRA10": cells})


# Each makes its inputs, and gives the call that is measured.
OPERATIONS: dict[str, Callable[[Inputs], Callable[[], Any]]] = {
    "projection": lambda has: partial(has.client.project_field, has.motion, onto=has.coarse),
    "smooth projection": lambda has: partial(
        has.client.project_field, has.heat, onto=has.coarse, method="smooth"
    ),
    "conservative projection": lambda has: partial(
        has.client.project_field, has.stress, onto=has.coarse, method="conservative"
    ),
    "gradient": lambda has: partial(has.heat.gradient, location="nodes"),
    "strain": lambda has: partial(has.motion.strain),
    "stress": lambda has: partial(has.motion.stress, material=STEEL),
    "heat flux": lambda has: partial(has.heat.heat_flux, material={"conductivity": 50}),
    "energy": lambda has: partial(has.client.compute_energy, has.stress, material=STEEL),
    "nodal forces": lambda has: partial(has.client.compute_nodal_forces, has.stress),
    "mass": lambda has: partial(has.client.compute_mass, has.mesh, matter={"density": 7850}),
    "integrals": lambda has: partial(has.heat.integrals),
    "linearisation": lambda has: partial(has.stress.linearize, WALL),
    "plane cut": lambda has: partial(has.client.cut_by_plane, has.motion, **LENGTHWISE),
    "isosurface": lambda has: partial(has.client.extract_isosurface, has.heat, value=0.3),
    "skin": lambda has: partial(has.client.extract_skin, has.motion),
    "section forces": lambda has: partial(
        has.client.compute_section_forces, has.stress, **LENGTHWISE
    ),
    "hot spots": lambda has: partial(has.heat.hot_spots, count=10, spacing=20),
    "comparison": lambda has: partial(has.motion.compare, has.motion, rtol=1e-9),
    "damage": lambda has: partial(
        has.client.compute_damage,
        unit_loads={"source": has.stress, "history": {"values": [0, 1, -1, 0.5, 0]}},
        curve={"basquin": {"coefficient": 1e-27, "exponent": 5}},
        equivalent="signed_von_mises",
    ),
}


def per_cell(arrays: Arrays, name: str) -> tuple[float, float]:
    """The call's seconds, and the server's peak of memory with the inputs."""
    with server.start() as fresh:
        fresh.client.on_warning = lambda warning: None
        ready = OPERATIONS[name](Inputs(fresh.client, arrays))
        start = time.perf_counter()
        peak, _ = fresh.peak(ready)
        seconds = time.perf_counter() - start
    return seconds / len(arrays.cells), peak / len(arrays.cells)


def run(side: int) -> list[Figure]:
    small, large = Arrays(side, 1), Arrays(side, COPIES)
    figures = []
    for name in OPERATIONS:
        time_1, bytes_1 = per_cell(small, name)
        time_10, bytes_10 = per_cell(large, name)
        times = [f"{digits(1e9 * seconds)} ns" for seconds in (time_10, time_1)]
        memories = [f"{digits(count)} B" for count in (bytes_10, bytes_1)]
        figures.append(Figure(f"{name}, time", times[0], times[1], time_10 / time_1, at_most=1.3))
        figures.append(
            Figure(f"{name}, memory", memories[0], memories[1], bytes_10 / bytes_1, at_most=1.3)
        )
    return figures
