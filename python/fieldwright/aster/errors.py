"""What a command file's author can get wrong, and how it is worded."""

from collections.abc import Iterable


class AsterError(Exception):
    """A user's mistake. A command file may catch it and go on.

    `keyword` lets the report point at that keyword's own line in a long command.
    """

    def __init__(self, message: str, keyword: str = "") -> None:
        super().__init__(message)
        self.message = message
        self.keyword = keyword
        self.command = ""
        self.id_message = "FIELDWRIGHT"

    def __str__(self) -> str:
        return f"{self.command}: {self.message}" if self.command else self.message


class UnknownKeyword(AsterError):
    """A keyword that this form of the command does not have."""


def nearest(word: str, known: Iterable[str]) -> str:
    """A sentence that suggests the known word closest to `word`, or nothing."""
    import difflib

    by_upper_case = {name.upper(): name for name in known}
    close = difflib.get_close_matches(word.upper(), by_upper_case, n=1, cutoff=0.6)
    return f" Did you mean {by_upper_case[close[0]]}?" if close else ""


def listed(words: Iterable[object], last: str = "or") -> str:
    """Joins words as in "A, B or C"."""
    *first, final = map(str, words)
    return f"{', '.join(first)} {last} {final}" if first else final
