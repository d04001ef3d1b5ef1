"""Programs, modules and files from outside the project that some tests need.

One that is missing skips the test by name. In CI, where all are installed, it fails the test.
"""

import importlib
import os
import shutil
from pathlib import Path

import pytest


def missing(what):
    if os.environ.get("CI"):
        pytest.fail(f"{what} is missing, and CI must have it", pytrace=False)
    pytest.skip(f"needs {what}", allow_module_level=True)


def program(*names):
    """The path of the first of these programs that is on PATH."""
    return next(filter(None, map(shutil.which, names)), None) or missing(f"{names[0]} on PATH")


def module(name):
    try:
        return importlib.import_module(name)
    except (ImportError, OSError):  # OSError: it lacks a shared library.
        return missing(f"the Python module {name}")


def named_by(variable, relative=""):
    """The file or folder that an environment variable names, or one inside it."""
    root = os.environ.get(variable)
    if not root or not Path(root, relative).exists():
        missing(f"{relative} under ${variable}" if relative else f"${variable}")
    return Path(root, relative).absolute()


def aster(name="run_aster"):
    """A program of code_aster's environment: also `python` with MEDCoupling, or `medconforme`."""
    return str(named_by("FIELDWRIGHT_ASTER", f"bin/{name}"))


def public_files(relative=""):
    """Files from other projects, which this one may not hold."""
    return named_by("FIELDWRIGHT_PUBLIC_FILES", relative)
