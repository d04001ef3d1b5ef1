"""Writes the manual's Python reference, its drawing of the cells and the tutorial's notebook.

It needs the package, and a server to start. With `--check`, it only lists the files that are stale,
and fails if there is one.
"""

import sys
from pathlib import Path

import cell_drawing
import handle_reference
import tutorial_notebook

import fieldwright

DOCS = Path(__file__).resolve().parents[2] / "docs"


def main(arguments: list[str]) -> int:
    if arguments not in ([], ["--check"]):
        sys.exit(__doc__)
    with fieldwright.local() as client:
        drawing = cell_drawing.drawing(client)
    tutorial = (DOCS / "tutorial.md").read_text(encoding="utf-8")
    contents = {
        DOCS / "handles.md": handle_reference.page(),
        DOCS / "images/cells.svg": drawing,
        DOCS / "tutorial.ipynb": tutorial_notebook.notebook(tutorial),
    }
    stale = [
        path
        for path, text in contents.items()
        if not path.exists() or path.read_text(encoding="utf-8") != text
    ]
    for path in stale:
        if arguments:
            print(f"{path.name} is stale: run `python tools/manual/write.py`")
        else:
            path.write_text(contents[path], encoding="utf-8")
    return 1 if arguments and stale else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
