"""Writes the Python client's generated files and the reference pages of the manual.

Run `python tools/generate` after changing proto/ or the list of warnings.
It needs grpcio-tools.
With `--check`, it only lists the files that are stale, and fails if there is one.
"""

import sys
from pathlib import Path

import methods
import pipeline_schema
import reference
import schema
import shorthands
import stubs
import typed
import warning_codes

ROOT = Path(__file__).resolve().parents[2]


def main(arguments: list[str]) -> int:
    if arguments not in ([], ["--check"]):
        sys.exit(__doc__)
    api = schema.read(ROOT / "proto")
    warnings = warning_codes.read(ROOT / warning_codes.SOURCE)
    short_forms = shorthands.python(schema.HEADER, api.shorthands, typed.POINTS)
    contents = {
        "python/fieldwright/_generated/descriptors.bin": api.descriptors,
        "python/fieldwright/_generated/methods.py": methods.render(api).encode(),
        "python/fieldwright/_generated/shorthands.py": short_forms.encode(),
        "python/fieldwright/_generated/typed.py": typed.render(api).encode(),
        "python/fieldwright/_generated/pipeline.schema.json": pipeline_schema.render(api).encode(),
        "python/fieldwright/messages.pyi": stubs.render(api).encode(),
        "docs/api.md": reference.render(api).encode(),
        "python/fieldwright/_generated/warning_codes.py": warning_codes.python(warnings).encode(),
        "docs/warnings.md": warning_codes.page(warnings).encode(),
    }
    stale = [
        name
        for name, content in contents.items()
        if not (ROOT / name).exists() or (ROOT / name).read_bytes() != content
    ]
    for name in stale:
        if arguments:
            print(f"{name} is stale: run `python tools/generate`")
        else:
            (ROOT / name).parent.mkdir(parents=True, exist_ok=True)
            (ROOT / name).write_bytes(contents[name])
    return 1 if arguments and stale else 0


sys.exit(main(sys.argv[1:]))
