"""The tutorial as a notebook, in which objects and pictures show themselves."""

import json
import re
from typing import Any

PYTHON_BLOCK = re.compile(r"^```python\n(.*?)^```\n(?:\n```text\n.*?^```\n)?", re.M | re.S)
PICTURE = re.compile(r"^!\[.*\n", re.M)
LINK = re.compile(r"\[([^\]]+)\]\([^)]+\)")
LAST_PRINT = re.compile(r"^print\((?!f?\")(.*?)(?:\.summary\(\))?\)\Z", re.M)
SCREENSHOT = re.compile(r',\s*screenshot="[^"]+"')


def cell(number: int, text: str) -> dict[str, Any]:
    """Prose and code take turns. The notebook travels alone, so it has no links."""
    made: dict[str, Any] = {"id": f"cell-{number}", "metadata": {}}
    if number % 2:
        source = SCREENSHOT.sub("", LAST_PRINT.sub(r"\1", text.strip()))
        made |= {"cell_type": "code", "execution_count": None, "outputs": []}
    else:
        source = LINK.sub(r"\1", PICTURE.sub("", text)).strip()
        made |= {"cell_type": "markdown"}
    return made | {"source": source.splitlines(keepends=True)}


def notebook(page: str) -> str:
    cells = [cell(number, text) for number, text in enumerate(PYTHON_BLOCK.split(page))]
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    content = {
        "cells": [each for each in cells if each["source"]],
        "metadata": {"kernelspec": kernel},
        "nbformat": 4,
        "nbformat_minor": 5,
    }
    return json.dumps(content, indent=1, ensure_ascii=False) + "\n"
