"""Writes pipe.med: two lengths of DN 150 pipe, in mm, joined by a girth weld at Z = 0."""

from pathlib import Path

import numpy as np

import fieldwright

OUTER_RADIUS, WALL, HALF_LENGTH = 84.15, 7.1, 150.0
CAP_HEIGHT, CAP_HALF_WIDTH = 2.0, 6.0
AROUND, ALONG, THROUGH = 180, 60, 4


def main() -> None:
    # Cells are about 1 mm long at the weld, and grow towards the ends.
    z = HALF_LENGTH * np.sinh(3.6 * np.linspace(-1, 1, ALONG + 1)) / np.sinh(3.6)
    angle = 2 * np.pi * (np.arange(AROUND) + 0.5) / AROUND
    z, angle, depth = np.meshgrid(z, angle, np.linspace(0, 1, THROUGH + 1), indexing="ij")
    cap = CAP_HEIGHT * np.maximum(0, 1 - (z / CAP_HALF_WIDTH) ** 2)
    radius = OUTER_RADIUS - WALL + depth * (WALL + cap)
    points = np.stack([radius * np.cos(angle), radius * np.sin(angle), z], axis=-1)
    points = points.reshape(-1, 3).round(4)

    node = np.arange(len(points)).reshape(z.shape)
    beside = np.roll(node, -1, axis=1)
    ring = np.stack([node[..., :-1], node[..., 1:], beside[..., 1:], beside[..., :-1]], axis=-1)
    cells = np.concatenate([ring[:-1], ring[1:]], axis=-1).reshape(-1, 8)
    in_weld = np.abs(points[cells, 2].mean(axis=1)) < CAP_HALF_WIDTH

    with fieldwright.local() as client:
        pipe = client.mesh_from_numpy(
            points,
            {"HEXA8": cells},
            cell_groups={"WELD": np.flatnonzero(in_weld), "PIPE": np.flatnonzero(~in_weld)},
            node_groups={"ENDS": node[[0, -1]].ravel()},
            name="pipe",
        )
        client.export(Path(__file__).with_name("pipe.med"), pipe)


if __name__ == "__main__":
    main()
