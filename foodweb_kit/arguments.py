"""Check what a caller passed, and word the message when it will not do."""

import difflib
import math
from collections.abc import Iterable
from typing import Any

from .errors import ModelError

# How much of a caller's text a message quotes, and how much of a list of choices: most of a line,
# and about three lines.
QUOTED_WIDTH = 60
CHOICES_WIDTH = 300
# How alike two names must be for one to be suggested, as the share of their letters that match.
# One wrong letter in three scores 2/3 and passes; one in two scores 1/2 and does not.
LIKENESS = 0.65
# Comparing names takes time in the square of their length, so only this much of one is used.
COMPARED_LENGTH = 100


def shorten(text: object, width: int = QUOTED_WIDTH) -> str:
    """Cut text to a length that fits in a message."""
    shown = str(text)
    return shown if len(shown) <= width else shown[: width - len("...")] + "..."


def listed(words: Iterable[str]) -> str:
    """Join words as a sentence would: 'a, b and c'."""
    *others, last = list(words) or [""]
    return f"{', '.join(others)} and {last}" if others else last


def counted(count: int, noun: str) -> str:
    """A number of things: '1 row' or '3 rows'."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def closest(name: str, known: Iterable[str]) -> str | None:
    """The known name that `name` is most likely a misspelling of."""
    lowered = {other.lower(): other for other in known}
    matches = difflib.get_close_matches(
        name.lower()[:COMPARED_LENGTH], lowered, n=1, cutoff=LIKENESS
    )
    return lowered[matches[0]] if matches else None


def unknown(name: object, what: str, known: Iterable[str]) -> ModelError:
    """The error for a name that is not among `known`, with the nearest one suggested."""
    known = list(known)
    guess = closest(str(name), known)
    hint = f": did you mean `{guess}`?" if guess else "."
    names = shorten(", ".join(known), CHOICES_WIDTH)
    choices = f"Choose from {names}." if known else "There are none."
    return ModelError(f"`{shorten(name)}` is not {what}{hint} {choices}")


def number(value: Any, name: str) -> float:
    """`value` as a finite float."""
    try:
        result = math.nan if isinstance(value, str | bytes) else float(value)
    except (TypeError, ValueError):
        result = math.nan
    except OverflowError:
        result = value = math.inf  # The message says inf, not hundreds of digits.
    if not math.isfinite(result):
        raise ModelError(f"`{name}` is {shorten(repr(value))}: give a finite number, such as 0.5.")
    return result


def whole(value: Any, name: str, low: int, high: int) -> int:
    """`value` as a whole number within limits."""
    fractional = number(value, name) % 1 != 0
    if fractional or not low <= value <= high:
        raise ModelError(f"`{name}` is {value}: give a whole number from {low} to {high:,}.")
    return int(value)


def positive(value: Any, name: str) -> float:
    """`value` as a float above zero."""
    if number(value, name) <= 0:
        raise ModelError(f"`{name}` is {value}: give a number above 0.")
    return float(value)


def interval(value: Any, name: str) -> tuple[float, float]:
    """`value` as a pair of finite floats, the lower one first."""
    try:
        low, high = value
    except (TypeError, ValueError):
        raise ModelError(
            f"The range of `{name}` is {shorten(repr(value))}: give (low, high), such as (0.5, 5)."
        ) from None
    low = number(low, f"the low end of {name}")
    high = number(high, f"the high end of {name}")
    if low >= high:
        raise ModelError(f"The range of `{name}` is ({low:g}, {high:g}): put a lower number first.")
    return low, high
