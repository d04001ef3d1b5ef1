"""Every fenced block of README.md and docs/*.md runs, and prints what its page shows.

The blocks of a page run in order, in a fresh folder. It holds a copy of each `examples/NAME`, and
of `tests/files`, if a block names it. `FIELDWRIGHT_SERVER`, `SERVER` and the text
`127.0.0.1:50051` stand for a fresh server on loopback.

| Block | What happens |
|---|---|
| `python` | Runs, with the names of the page's earlier blocks. Its output is what it prints, and the server's warnings |
| `sh` | Runs under `bash -e`. `fieldwright serve` starts and ends at once |
| `console` | Each `$ command` runs, and must print what follows it |
| `yaml` with `steps:` | Runs as a pipeline |
| Any, with `title="NAME"` | Is written to that file. A pipeline, a `.comm` or a `.py` then runs, unless a later block names it |
| `text`, right under a block | Is that block's output. Elsewhere it is only read |
| `json` | Must parse |

In an output, spacing does not count, `...` stands for anything, and numbers must be right to the
digits shown. A command may fail only if its output is shown and says so. Any other block is in
`NOT_RUN`, with the test that runs it or the reason.

    pytest tests/python/test_docs.py -k tutorial
    python tests/python/test_docs.py docs/tutorial.md    # rewrites the outputs that are wrong

To add an output, put an empty `text` block under the snippet, and rewrite. `--pictures` also
copies the pictures that a page makes and shows into docs/images. `--python`, or the variable
`FIELDWRIGHT_DOCS_PYTHON`, names the Python of an installed wheel to use in place of the checkout.
"""  # noqa: E501

import argparse
import os
import re
import shutil
import tempfile
from pathlib import Path

import pytest

import outside
import pictures
from servers import ROOT
from snippets.blocks import blocks_of
from snippets.outputs import agrees
from snippets.reader import Reader

PAGES = ["README.md", *sorted(f"docs/{path.name}" for path in ROOT.glob("docs/*.md"))]

# For each page: some words of a block, and the test that runs it or the reason why none does.
NOT_RUN = {
    "README.md": {
        "tests/run": "It is what runs these tests; test_examples.py runs the pipeline",
    },
    "docs/architecture.md": {
        "buf build": "It rewrites the baseline, which test_stock_tools.py reads",
        "cargo test": "It builds and runs these tests",
    },
    "docs/deployment.md": {
        "docker build": "It needs a container engine; test_deploy.py checks the file",
        "docker compose": "It needs a container engine; test_deploy.py checks the file",
        "kubectl": "It needs a cluster; test_deploy.py validates the manifests",
        "temporal server": "test_temporal.py",
    },
    "docs/elements.md": {
        "measure.py": "It rewrites the catalogue, which test_catalogue.py checks",
    },
    "docs/files.md": {
        "cargo fuzz": "It runs for ten minutes; CI compiles the targets",
    },
    "docs/gui.md": {
        "pip install": "test_install.py",
        "npm ci": "test_gui_programs.py",
    },
    "docs/install.md": {
        "pip install": "test_install.py installs the wheel; from source, it compiles for minutes",
        "maturin build": "tests/run builds the wheel so, and test_install.py reads its tag",
    },
    "docs/performance.md": {
        "benches/run": "The benchmarks need a quiet machine",
    },
    "docs/security.md": {
        "--listen 0.0.0.0": "It listens beyond loopback; test_security.py uses those flags",
    },
    "docs/store-format.md": {
        "stores/make.py": "It writes the fixture that test_store_format.py reads",
    },
    "docs/store.md": {
        "s3://": "test_store_bucket.py",
        "FIELDWRIGHT_SOAK": "The same tests run, with smaller counts",
    },
}

FIRST_PICTURES = {
    "README.md": "peak.png",
    "docs/index.md": "bracket.png",
    "docs/tutorial.md": "cylinder.png",
}

# What a block needs from outside, by some of its words.
PROGRAMS = {"grpcurl": "grpcurl", r"\bccx\b": "ccx"}
MODULES = {r"plot\(|pyvista": "pyvista"}


def blocks_to_run(page, text):
    blocks = blocks_of(text)
    listed = NOT_RUN.get(page, {})
    for words in listed:
        assert any(words in block.code for block in blocks), f"{page} has no block with {words!r}"
    return [block for block in blocks if not any(words in block.code for words in listed)]


def wrong_outputs(page, blocks, folder, python):
    """Runs the blocks, and gives each whose output is not the one shown, with the real one."""
    wrong = []
    with Reader(page, blocks, folder, python) as reader:
        for block in blocks:
            printed = reader.run(block)
            if block.shown and not agrees(block.shown.text, printed or ""):
                wrong.append((block, printed or ""))
    return wrong


@pytest.mark.parametrize("page", [page for page in PAGES if "```" in (ROOT / page).read_text()])
def test_a_page_runs_and_prints_what_it_shows(page, tmp_path):
    blocks = blocks_to_run(page, (ROOT / page).read_text())
    code = "".join(block.code for block in blocks)
    for needs, find in ((PROGRAMS, outside.program), (MODULES, outside.module)):
        for words, name in needs.items():
            if re.search(words, code):
                find(name)
    wrong = wrong_outputs(page, blocks, tmp_path, os.environ.get("FIELDWRIGHT_DOCS_PYTHON"))
    reports = [
        f"{page}:{block.line} shows\n{block.shown.text}but prints\n{printed}"
        for block, printed in wrong
    ]
    assert not reports, "\n".join(reports)
    if page in FIRST_PICTURES:
        assert pictures.coloured_share(tmp_path / FIRST_PICTURES[page]) > 0.05


def test_the_list_names_only_pages_and_tests_that_exist():
    assert set(NOT_RUN) <= set(PAGES)
    for name in re.findall(r"test_\w+\.py", str(NOT_RUN)):
        assert (ROOT / "tests/python" / name).exists()


@pytest.mark.parametrize(
    ("shown", "real", "expected"),
    [
        ("peak 233.9 MPa", "peak   233.94 MPa\n", True),
        ("peak 233.9 MPa", "peak 233.96 MPa", False),
        ("1.2e-05", "0.0000123", True),
        ("1.2e-05", "1.3e-05", False),
        ("0.0", "-0.0", True),
        ("5.0", "-5.0", False),
        ("12 nodes", "13 nodes", False),
        ("N12", "N13", False),
        ("a\n...\n7 z", "a 6 z\n7 z", True),
        ("a\n...\n7 z", "a 7 z\n6 z", False),
        ("", "a warning", False),
    ],
)
def test_outputs_are_compared_to_the_digits_shown(shown, real, expected):
    assert agrees(shown, real) == expected


def test_a_wrong_output_is_found_and_rewritten(tmp_path):
    def page(first, second):
        return (
            f"```python\nx = 6\n```\n\n```python\nprint(x * 7)\n```\n\n```text\n{first}\n```\n\n"
            f"```console\n$ echo 'a\nb'\n{second}\n$ echo c\nc\n```\n"
        )

    stale = page("41", "a")
    wrong = wrong_outputs("page.md", blocks_of(stale), tmp_path, None)
    assert rewritten(stale, wrong) == page("42", "a\nb")


@pytest.mark.parametrize(
    "block", ["python\nundefined", "sh\nfalse\ntrue", "yaml\nsteps: [{nothing: {}}]", "rust\n1"]
)
def test_a_block_that_does_not_run_fails(block, tmp_path):
    with pytest.raises(AssertionError, match="page.md:1"):
        wrong_outputs("page.md", blocks_of(f"```{block}\n```\n"), tmp_path, None)


def rewritten(text, wrong):
    for block, printed in reversed(wrong):
        lines = "".join(line.rstrip() + "\n" for line in printed.splitlines())
        text = text[: block.shown.start] + lines + text[block.shown.end :]
    return text


def main():
    parser = argparse.ArgumentParser(description="Rewrites the outputs that pages show.")
    parser.add_argument("pages", nargs="*", default=PAGES)
    parser.add_argument("--python", default=os.environ.get("FIELDWRIGHT_DOCS_PYTHON"))
    parser.add_argument("--pictures", action="store_true")
    options = parser.parse_args()
    for page in options.pages:
        text = (ROOT / page).read_text()
        with tempfile.TemporaryDirectory() as folder:
            wrong = wrong_outputs(page, blocks_to_run(page, text), Path(folder), options.python)
            for name in re.findall(r"images/([\w.-]+)\)", text) if options.pictures else ():
                if Path(folder, name).exists():
                    shutil.copy(Path(folder, name), ROOT / "docs/images")
        (ROOT / page).write_text(rewritten(text, wrong))
        print(f"{page}: {len(wrong)} outputs rewritten")


if __name__ == "__main__":
    main()
