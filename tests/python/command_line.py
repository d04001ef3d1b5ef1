"""Runs the `fieldwright` command as a user does."""

import json
import os
import subprocess

from servers import BINARY


def run(*words, env=None, cwd=None):
    return subprocess.run(
        [BINARY, *map(str, words)],
        env=os.environ | {name: str(value) for name, value in (env or {}).items()},
        cwd=cwd,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=200,
    )


def output(*words, **options):
    """Standard output of a command that must succeed."""
    done = run(*words, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def answer(*words, **options):
    return json.loads(output(*words, "--json", **options))


def refusal(*words, **options):
    """Standard error of a command that must fail cleanly."""
    done = run(*words, **options)
    assert done.returncode in (1, 2) and "panicked" not in done.stderr, done
    return done.stderr
