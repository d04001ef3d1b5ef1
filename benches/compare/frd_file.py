"""Writes a result file of TETRA10 cells in CalculiX's own layout, as text or in binary."""

from pathlib import Path
from typing import BinaryIO

import numpy as np

from .work import Array

TETRA10 = 6
HEADINGS = {
    "DISP": """\
 -4  DISP        4    1
 -5  D1          1    2    1    0
 -5  D2          1    2    2    0
 -5  D3          1    2    3    0
 -5  ALL         1    2    0    0    1ALL
""",
    "STRESS": """\
 -4  STRESS      6    1
 -5  SXX         1    4    1    1
 -5  SYY         1    4    2    2
 -5  SZZ         1    4    3    3
 -5  SXY         1    4    1    2
 -5  SYZ         1    4    2    3
 -5  SZX         1    4    3    1
""",
}


def write(path: Path, nodes: Array, cells: Array, fields: dict[str, Array], binary: bool) -> None:
    """`fields` are on the nodes, and have the names of `HEADINGS`."""
    coding = 2 if binary else 1
    with path.open("wb") as file:
        file.write(b"    1C\n    1UPGM               CalculiX\n    1UMAT    1STEEL\n")
        file.write(f"    2C{len(nodes):30}{3 if binary else 1:38}\n".encode())
        _reals(file, nodes, "<f8" if binary else None)
        file.write(f"    3C{len(cells):30}{coding:38}\n".encode())
        _cells(file, cells, binary)
        for rank, (name, values) in enumerate(fields.items(), 1):
            file.write(f"    1PSTEP{rank:26}{1:12}{1:12}          \n".encode())
            file.write(f"  100CL  101 1.000000000{len(nodes):12}{0:22}{1:5}{coding:12}\n".encode())
            file.write(HEADINGS[name].encode())
            _reals(file, values, "<f4" if binary else None)
        file.write(b" 9999\n")


def _reals(file: BinaryIO, values: Array, binary_type: str | None) -> None:
    count, width = values.shape
    numbers = np.arange(1, count + 1)
    if binary_type:
        records = np.empty(count, [("number", "<i4"), ("values", binary_type, width)])
        records["number"], records["values"] = numbers, values
        file.write(records.tobytes())
    else:
        np.savetxt(file, np.column_stack([numbers, values]), " -1%10d" + "%12.5E" * width)
        file.write(b" -3\n")


def _cells(file: BinaryIO, cells: Array, binary: bool) -> None:
    type_group_material = np.tile([TETRA10, 0, 1], (len(cells), 1))
    records = np.column_stack([np.arange(1, len(cells) + 1), type_group_material, cells + 1])
    if binary:
        file.write(records.astype("<i4").tobytes())
    else:
        np.savetxt(file, records, " -1%10d%5d%5d%5d\n -2" + "%10d" * 10)
        file.write(b" -3\n")
