"""Declares the keywords of a command, and checks what a command file wrote against them."""

from collections.abc import Iterator, Mapping
from typing import Any

from .errors import AsterError, UnknownKeyword, listed, nearest
from .keywords import Ignored, Keyword, Unsupported
from .rules import Rule

GIVEN = ("any value",)
"""In a condition: the keyword is there."""
ABSENT = ("no value",)
"""In a condition: the keyword is not there."""

Conditions = Mapping[str, str | tuple[str, ...]]


class Keywords(Mapping[str, Any]):
    """The checked keywords of a command or of one `_F`, with their defaults.

    It notes which of those that the user wrote have been looked at, so that the run can warn of
    any that a command left unused.
    """

    __slots__ = ("_values", "_written", "syntax", "unread")

    def __init__(self, values: dict[str, Any], written: frozenset[str], syntax: "Syntax") -> None:
        self._values = values
        self._written = written
        self.syntax = syntax
        self.unread = set(written)

    def __getitem__(self, name: str) -> Any:
        self.unread.discard(name)
        return self._values[name]

    def get(self, name: str, default: Any = None) -> Any:
        if name not in self._values:
            return default
        self.unread.discard(name)
        return self._values[name]

    def __contains__(self, name: Any) -> bool:
        self.unread.discard(name)
        return name in self._values

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def wrote(self, name: str) -> bool:
        """Whether the user wrote this keyword, as opposed to its having a default."""
        return name in self._written

    def unused(self) -> list[tuple[str, str]]:
        """The written keywords that nothing looked at, each with the reason if it is declared."""
        found = []
        for name in self.unread:
            keyword = self.syntax.keywords.get(name)
            found.append((name, keyword.note if isinstance(keyword, Ignored) else ""))
        for name in self.syntax.factors:
            if name in self._written and name not in self.unread:
                rows = self._values[name]
                for row in rows if type(rows) is tuple else (rows,):
                    found += [(f"{name}/{inner}", why) for inner, why in row.unused()]
        return found


class Syntax:
    """A set of keywords. Its parts are rules, `When` blocks and other syntaxes to take in.

    With `others`, any undeclared keyword is taken too, as that kind.
    """

    def __init__(
        self, *parts: "Rule | Syntax", others: Keyword | None = None, **keywords: Keyword
    ) -> None:
        self.keywords: dict[str, Keyword] = {}
        self.rules: list[Rule] = []
        self.blocks: list[When] = []
        self.others = others
        for part in parts:
            if isinstance(part, Rule):
                self.rules.append(part)
            elif isinstance(part, When):
                self.blocks.append(part)
            else:
                self.keywords.update(part.keywords)
                self.rules += part.rules
                self.blocks += part.blocks
                self.others = self.others or part.others
        self.keywords.update(keywords)
        declared = self.keywords.items()
        self.factors = [name for name, kind in declared if isinstance(kind, Factor)]
        self._defaults = {name: kind.default for name, kind in declared if kind.default is not None}
        self._opened: dict[tuple[bool, ...], Syntax] = {}
        self._spellings: dict[tuple[str, ...], tuple[list[Any], frozenset[str]]] = {}
        self._shut: list[When] = []
        self._selectors: set[str] = set()

    def check(self, written: Mapping[str, Any], into: type[Keywords] = Keywords) -> Any:
        """Checks what the user wrote. A keyword set to None is left out."""
        given = {name: value for name, value in written.items() if value is not None}
        syntax = self.opened(given) if self.blocks else self
        for name in syntax.factors:
            if type(given.get(name)) in (tuple, list) and not given[name]:
                del given[name]
        spelling = tuple(given)
        plan = syntax._spellings.get(spelling)
        if plan is None:
            plan = syntax._spellings[spelling] = syntax._plan(spelling)
        values = syntax._defaults.copy()
        for (name, read), value in zip(plan[0], given.values(), strict=True):
            values[name] = read(value, name)
        checked = into(values, plan[1], syntax)
        if syntax._selectors:
            checked.unread -= syntax._selectors
        return checked

    def opened(self, given: Mapping[str, Any]) -> "Syntax":
        """This syntax with the blocks that these keywords open."""
        is_open = tuple([block.applies(given, self._defaults) for block in self.blocks])
        syntax = self._opened.get(is_open)
        if syntax is None:
            chosen = [block for block, yes in zip(self.blocks, is_open, strict=True) if yes]
            base = Syntax(*self.rules, others=self.others, **self.keywords)
            syntax = self._opened[is_open] = Syntax(base, *(block.body for block in chosen))
            syntax._shut = self._shut + [block for block in self.blocks if block not in chosen]
            syntax._selectors = self._selectors | {
                name
                for block in self.blocks
                for name, wanted in block.conditions.items()
                if wanted is not GIVEN and wanted is not ABSENT
            }
        return syntax.opened(given) if syntax.blocks else syntax

    def walk(self, condition: str = "") -> Iterator[tuple[str, Keyword, str]]:
        """Every keyword, those of blocks too, with the condition under which it exists."""
        for name, keyword in self.keywords.items():
            yield name, keyword, condition
        for block in self.blocks:
            yield from block.body.walk(" and ".join(filter(None, (condition, block.text))))

    def _plan(self, spelling: tuple[str, ...]) -> tuple[list[Any], frozenset[str]]:
        """Does all the checks that depend only on the names written."""
        names = [self._declared_name(name) for name in spelling]
        for position, name in enumerate(names):
            if name in names[:position]:
                first = spelling[names.index(name)]
                raise AsterError(f"{first} and {spelling[position]} are the same keyword.", name)
        kinds: list[Any] = [self.keywords.get(name, self.others) for name in names]
        for name, kind in zip(names, kinds, strict=True):
            if isinstance(kind, Unsupported):
                kind.read(None, name)
        for name, keyword in self.keywords.items():
            if keyword.required and name not in names:
                raise AsterError(f"{name} is required.")
        for rule in self.rules:
            rule.check(names)
        readers = [(name, kind.read) for name, kind in zip(names, kinds, strict=True)]
        return readers, frozenset(names)

    def _declared_name(self, written: str) -> str:
        if written in self.keywords:
            return written
        upper = written if self.others else str(written).upper()
        for name, keyword in self.keywords.items():
            if upper == name or upper in keyword.aliases:
                return name
        conditions = [
            condition
            for block in self._shut
            for name, _, condition in block.body.walk(block.text)
            if name == upper
        ]
        if conditions:
            only = listed(dict.fromkeys(conditions))
            raise AsterError(f"{upper} applies only with {only}.", written)
        if self.others:
            return written
        hint = nearest(upper, self.keywords) or f" The keywords are {', '.join(self.keywords)}."
        raise UnknownKeyword(f"unknown keyword {written}.{hint}", written)


class When(Syntax):
    """Keywords and rules that exist only if other keywords have these values, or defaults.

    `When({"FORMAT": ("MED", "GMSH")}, NOM_MED=Word())`, `When({"RESULTAT": GIVEN}, ...)`.
    """

    def __init__(
        self,
        conditions: Conditions,
        *parts: Rule | Syntax,
        others: Keyword | None = None,
        **keywords: Keyword,
    ) -> None:
        super().__init__()
        self.body = Syntax(*parts, others=others, **keywords)
        self.conditions = {
            name: (wanted,) if isinstance(wanted, str) else wanted
            for name, wanted in conditions.items()
        }
        self.text = " and ".join(map(_condition_text, self.conditions.items()))

    def applies(self, given: Mapping[str, Any], defaults: Mapping[str, Any]) -> bool:
        """Whether all the conditions hold."""
        for name, wanted in self.conditions.items():
            value = given.get(name)
            if value is None:
                value = given.get(name.lower())
            if wanted is GIVEN or wanted is ABSENT:
                if (value is None) is (wanted is GIVEN):
                    return False
            elif as_word(defaults.get(name) if value is None else value) not in wanted:
                return False
        return True


def as_word(value: Any) -> str | None:
    """The choice that an unchecked value stands for, if any."""
    if isinstance(value, str):
        return value.strip().upper()
    if isinstance(value, bool):
        return "OUI" if value else "NON"
    return as_word(value[0]) if isinstance(value, (tuple, list)) and len(value) == 1 else None


def _condition_text(condition: tuple[str, tuple[str, ...]]) -> str:
    name, wanted = condition
    if wanted is GIVEN or wanted is ABSENT:
        return name if wanted is GIVEN else f"no {name}"
    return f"{name}={listed(map(repr, wanted))}"


class Factor(Keyword):
    """A keyword that takes `_F(...)`. It reads as a tuple of `Keywords`, or one if not `many`."""

    def __init__(
        self,
        *parts: Rule | Syntax,
        required: bool = False,
        many: bool = True,
        aliases: tuple[str, ...] = (),
        note: str = "",
        others: Keyword | None = None,
        **keywords: Keyword,
    ) -> None:
        super().__init__(required=required, many=many, aliases=aliases, note=note)
        self.syntax = Syntax(*parts, others=others, **keywords)

    def describe(self) -> str:
        return "_F(...)"

    def read(self, value: Any, name: str) -> Any:
        rows = (value,) if isinstance(value, dict) or not hasattr(value, "__iter__") else value
        checked = []
        for row in (rows,) if isinstance(rows, str) else rows:
            if not isinstance(row, (dict, Mapping)):
                raise self.refusal(row, name)
            try:
                checked.append(self.syntax.check(row))
            except AsterError as error:
                place = name if row is value else f"{name}, occurrence {len(checked) + 1}"
                raise AsterError(f"in {place}: {error.message}", error.keyword or name) from None
        if self.many and checked:
            return tuple(checked)
        if len(checked) != 1:
            raise AsterError(f"{name} takes one _F(...), not {len(checked)}.", name)
        return checked[0]
