"""The numbers that docs/gallery.md shows. test_docs.py checks that its scripts print them."""

import re

from servers import ROOT

PAGE = (ROOT / "docs/gallery.md").read_text(encoding="utf-8")
JOBS = dict(section.split("\n", 1) for section in PAGE.split("\n## ")[1:])


def printed(job):
    return float(re.search(r"```text\n(\S+)", JOBS[job])[1])


def states(job, value):
    """Whether the job's number in bold is this value, to the digits that it has."""
    text = re.search(r"\*\*([-\d.]+)", JOBS[job])[1]
    return float(text) == round(value, len(text.partition(".")[2]))
