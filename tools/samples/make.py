"""Remakes python/fieldwright/samples. It needs the module gmsh, `ccx` and code_aster.

python tools/samples/make.py --run-aster "$ASTER/bin/run_aster"
"""

import argparse
import shutil
import subprocess
import tempfile
from pathlib import Path

import gmsh

import fieldwright

HERE = Path(__file__).resolve().parent
SAMPLES = HERE.parents[1] / "python/fieldwright/samples"


def meshed(name: str, folder: Path) -> Path:
    path = folder / f"{name}.msh"
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.open(str(HERE / f"{name}.geo"))
    gmsh.model.mesh.generate(3)
    gmsh.write(str(path))
    gmsh.finalize()
    return path


def make_cylinder(folder: Path) -> None:
    deck = folder / "cylinder.inp"
    with fieldwright.local() as client:
        client.import_mesh(meshed("cylinder", folder)).export(deck, elements="C3D10")
    deck.write_text(deck.read_text() + (HERE / "cylinder_steps.inp").read_text())
    subprocess.run(["ccx", "-i", "cylinder"], cwd=folder, check=True)
    shutil.copy(deck, SAMPLES)
    shutil.copy(folder / "cylinder.frd", SAMPLES)


def make_bracket(folder: Path, run_aster: str) -> None:
    lines = [
        f"F comm {HERE / 'bracket.comm'} D 1",
        f"F libr {meshed('bracket', folder)} D 20",
        f"F libr {SAMPLES / 'bracket.rmed'} R 80",
    ]
    (folder / "bracket.export").write_text("\n".join(lines) + "\n")
    subprocess.run([run_aster, "bracket.export"], cwd=folder, check=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--run-aster", default="run_aster")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        make_cylinder(Path(folder))
        make_bracket(Path(folder), options.run_aster)


if __name__ == "__main__":
    main()
