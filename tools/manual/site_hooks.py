"""MkDocs hooks. A page's link to a file of the project, such as an example, gets a page too."""

import re
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files, InclusionLevel

ROOT = Path(__file__).resolve().parents[2]
OUTWARD_LINK = re.compile(r"\]\(\.\./([^)#]+?)/?\)")
CODE = re.compile(r"`[^`\n]+`")
LANGUAGES = {".py": "python", ".comm": "python", ".yaml": "yaml", ".json": "json"}


def page_name(path: str) -> str:
    return f"source/{path}.md"


def listing(path: str) -> str:
    """A page that shows a file, or each file of a folder."""
    target = ROOT / path
    parts = [f"---\nsearch:\n  exclude: true\n---\n# `{path}`"]
    for file in sorted(target.iterdir()) if target.is_dir() else [target]:
        if file.is_file():
            language = LANGUAGES.get(file.suffix, "text")
            text = file.read_text(encoding="utf-8")
            parts.append(f'````{language} title="{file.name}"\n{text}````')
    return "\n\n".join(parts)


def on_files(files: Files, config: MkDocsConfig) -> Files:
    pages = "".join(page.content_string for page in files.documentation_pages())
    for path in sorted(set(OUTWARD_LINK.findall(pages))):
        # A link to nothing gets no page, so the build reports it.
        if (ROOT / path).exists():
            unlisted = InclusionLevel.NOT_IN_NAV
            name = page_name(path)
            files.append(File.generated(config, name, content=listing(path), inclusion=unlisted))
    return files


def on_page_markdown(markdown: str, **_: object) -> str:
    # In a table, a forge wants the bars of code escaped. MkDocs would show the backslash.
    markdown = CODE.sub(lambda code: code[0].replace("\\|", "|"), markdown)
    return OUTWARD_LINK.sub(lambda link: f"]({page_name(link[1])})", markdown)
