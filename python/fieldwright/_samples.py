"""The solvers' files that come with the package. tools/samples remakes them."""

from pathlib import Path

from .errors import NotFoundError

FOLDER = Path(__file__).resolve().with_name("samples")


def sample(name: str) -> Path:
    """The path of a small solver's file that comes with the package. Units are mm, N and MPa.

    Args:
        name: `"cylinder.frd"` is CalculiX's result for a quarter of a thick cylinder under
            pressure, and `"cylinder.inp"` its deck. `"bracket.rmed"` is code_aster's result for
            a bracket that a pin loads.
    """
    names = sorted(path.name for path in FOLDER.iterdir())
    if name not in names:
        raise NotFoundError(f"there is no sample {name!r}: the samples are {', '.join(names)}")
    return FOLDER / name
