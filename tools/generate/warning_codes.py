"""docs/warnings.md, and the type of a warning's code in Python."""

import re
import sys
from pathlib import Path

from reference import table

SOURCE = "crates/engine/src/warning.rs"
HEADER = f"Written by `python tools/generate` from `{SOURCE}`. Do not edit."

INTRODUCTION = f"""<!-- {HEADER} -->

# Warnings

A warning is something to know about a request that succeeded. Its message says what happened and
where, and may be reworded. Its code stays the same from one release to the next.

| Client | Where a warning goes |
|---|---|
| gRPC | The `warnings` of the answer |
| [Python](python.md#errors-warnings-and-retries) | A `FieldwrightWarning`, or `client.on_warning` |
| [Pipelines](pipelines.md) and [commands](cli.md) | Standard error |
| [Command files](code-aster.md) | Standard output, unless `IGNORE_ALARM` of `DEBUT` has its code |

## Codes
"""


def read(source: Path) -> dict[str, str]:
    """What each variant of `enum Code` means, by the text that clients get for it."""
    body = source.read_text(encoding="utf-8").partition("pub enum Code {")[2].partition("\n}")[0]
    meanings: dict[str, str] = {}
    comment: list[str] = []
    for line in filter(None, map(str.strip, body.splitlines())):
        if line.startswith("///"):
            comment.append(line.removeprefix("///").strip())
        elif comment and re.fullmatch(r"([A-Z][a-z]+)+,", line):
            code = "_".join(re.findall("[A-Z][a-z]+", line)).upper()
            meanings[code] = " ".join(comment)
            comment = []
        else:
            sys.exit(f"{SOURCE}: expected a doc comment, then a name of whole words: {line}")
    return dict(sorted(meanings.items()))


def page(meanings: dict[str, str]) -> str:
    rows = [[f"`{code}`", meaning] for code, meaning in meanings.items()]
    return "\n".join([INTRODUCTION, table(["Code", "Meaning"], rows)])


def python(meanings: dict[str, str]) -> str:
    codes = "".join(f'    "{code}",\n' for code in meanings)
    return f'"""{HEADER}"""\n\nfrom typing import Literal\n\nWarningCode = Literal[\n{codes}]\n'
