"""Redraws the pictures of the gallery and of gui.md, with the tests' build and their programs."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image

from fieldwright._private_server import find_binary

ROOT = Path(__file__).resolve().parents[1]
IMAGES = ROOT / "docs/images"
PAGES = ["docs/gallery.md", "docs/gui.md"]
COLOURS = 256


def shrink(path: Path) -> None:
    """Bands of colour need only a small palette."""
    with Image.open(path) as image:
        small = image.convert("RGB").quantize(COLOURS, Image.Quantize.MAXCOVERAGE)
    small.save(path, optimize=True)


def main() -> None:
    text = "".join((ROOT / page).read_text() for page in PAGES)
    variables = os.environ | {"FIELDWRIGHT_BINARY": str(find_binary())}
    runner = [sys.executable, str(ROOT / "tests/python/test_docs.py"), "--pictures", *PAGES]
    subprocess.run(runner, env=variables, check=True)
    with tempfile.TemporaryDirectory() as folder:
        for script in re.findall(r"\]\(\.\./(examples/\S+\.py)\)", text):
            subprocess.run([sys.executable, ROOT / script], cwd=folder, check=True)
        for picture in Path(folder).glob("*.png"):
            shutil.copy(picture, IMAGES)
    for name in re.findall(r"images/(\S+\.png)\)", text):
        shrink(IMAGES / name)


if __name__ == "__main__":
    main()
