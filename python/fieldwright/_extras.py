"""Libraries that only some methods need."""

import importlib
from typing import Any


def require(name: str) -> Any:
    try:
        return importlib.import_module(name)
    except ModuleNotFoundError as cause:
        library = name.partition(".")[0]
        if cause.name != library:
            raise
        advice = f"this needs {library}: pip install {library}"
        raise ModuleNotFoundError(advice, name=library) from None
