"""Runs code_aster command files on fieldwright. Only `main` is public."""

from .cli import main

__all__ = ["main"]
