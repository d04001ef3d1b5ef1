"""Rules on which keywords may stand together. They look at what was written, not at defaults."""

from collections.abc import Callable, Collection
from dataclasses import dataclass

from .errors import AsterError, listed


@dataclass(frozen=True)
class Rule:
    """A condition on the keywords `names`, which `holds` judges from those that are given."""

    names: tuple[str, ...]
    text: str
    holds: Callable[[list[str]], bool]

    def check(self, written: Collection[str]) -> None:
        """Refuses the keywords `written` if they break the rule."""
        given = [name for name in self.names if name in written]
        if not self.holds(given):
            found = f"found {listed(given, 'and')}" if given else "found none"
            raise AsterError(f"{self.text} ({found}).", given[-1] if given else "")


def exactly_one(*names: str) -> Rule:
    """One of these keywords, and no more."""
    return Rule(names, f"give exactly one of {listed(names)}", lambda given: len(given) == 1)


def at_most_one(*names: str) -> Rule:
    """These keywords exclude each other."""
    return Rule(names, f"give at most one of {listed(names)}", lambda given: len(given) <= 1)


def at_least_one(*names: str) -> Rule:
    """One or more of these keywords."""
    return Rule(names, f"give at least one of {listed(names)}", bool)


def together(*names: str) -> Rule:
    """All of these keywords, or none."""
    text = f"{listed(names, 'and')} go together"
    return Rule(names, text, lambda given: len(given) in (0, len(names)))


def needs(name: str, *others: str) -> Rule:
    """`name` only beside one of the others."""
    return Rule((name, *others), f"{name} needs {listed(others)}", lambda given: given != [name])


def excludes(name: str, *others: str) -> Rule:
    """`name` beside none of the others."""
    text = f"{name} excludes {listed(others, 'and')}"
    return Rule((name, *others), text, lambda given: name not in given or len(given) == 1)
