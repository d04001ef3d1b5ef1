"""Whether an output is the one that a page shows."""

import re
from decimal import Decimal

NUMBER = re.compile(r"(?<![\w.])-?\d+(?:\.\d+|\.(?![\w.]))?(?:[eE][-+]?\d+)?(?!\w)")
WORD = re.compile(rf"\.\.\.|{NUMBER.pattern}|\w+|\S")
ANYTHING = "..."
# The last digits of a double depend on the processor.
ROUND_OFF = Decimal("1e-13")


def same_word(shown, real):
    if not (NUMBER.fullmatch(shown) and NUMBER.fullmatch(real)):
        return shown == real
    expected = Decimal(shown)
    half_a_digit = Decimal("0.5").scaleb(expected.as_tuple().exponent)
    return abs(Decimal(real) - expected) <= half_a_digit + ROUND_OFF * abs(expected)


def agrees(shown, real):
    """Spacing does not count, `...` stands for anything, and a number has the digits shown."""
    words = WORD.findall(real)
    # How many of the real words the shown ones so far can stand for.
    reached = {0}
    for word in WORD.findall(shown):
        if word == ANYTHING and reached:
            reached = set(range(min(reached), len(words) + 1))
        else:
            reached = {at + 1 for at in reached if at < len(words) and same_word(word, words[at])}
    return len(words) in reached
