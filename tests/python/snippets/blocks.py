"""The fenced blocks of a page, and the outputs that it shows under them."""

import re
import textwrap
from dataclasses import dataclass

FENCE = re.compile(r"^( *)```(\w*)([^\n]*)\n(.*?)^\1```$", re.M | re.S)
PROMPT = re.compile(r"^\$ ", re.M)
# A command goes on through quotes, and through backslashes at the ends of its lines.
COMMAND = re.compile(r"""(?:'[^']*'|"[^"]*"|\\\n|[^\n])*\n""")


@dataclass
class Shown:
    """An output, and where it stands in the page's text."""

    text: str
    start: int
    end: int


@dataclass
class Block:
    language: str
    code: str
    line: int
    file_name: str | None = None
    shown: Shown | None = None

    @property
    def is_input(self):
        """Whether it is a pipeline or a command file."""
        is_pipeline = self.language == "yaml" and re.search("^steps:", self.code, re.M)
        return bool(is_pipeline) or (self.file_name or "").endswith(".comm")


def blocks_of(text):
    """A page's blocks. A console session gives one for each of its commands."""
    blocks = []
    last_end = None
    for fence in FENCE.finditer(text):
        language, body = fence[2], fence[4]
        line = text.count("\n", 0, fence.start()) + 1
        title = re.search(r'title="([^"]+)"', fence[3])
        follows_code = last_end is not None and not text[last_end : fence.start()].strip()
        last_end = None
        if language == "text" and follows_code and not title:
            blocks[-1].shown = Shown(body, *fence.span(4))
        elif language == "console":
            blocks += commands_of(body, fence.start(4), line)
        else:
            blocks.append(Block(language, textwrap.dedent(body), line, title and title[1]))
            last_end = None if language in ("text", "json") else fence.end()
    return blocks


def commands_of(session, offset, line):
    assert session.startswith("$ "), f"the console block of line {line} must start with `$ `"
    position = 0
    while position < len(session):
        command = COMMAND.match(session, position + len("$ "))
        following = PROMPT.search(session, command.end())
        position = following.start() if following else len(session)
        shown = Shown(session[command.end() : position], offset + command.end(), offset + position)
        own_line = line + 1 + session.count("\n", 0, command.start())
        yield Block("console", command[0], own_line, shown=shown)
