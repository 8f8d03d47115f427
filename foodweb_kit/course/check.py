"""`check`: say at once whether the answer to an exercise is right, and what is off if not."""

import dis
import functools
import html
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from foodweb_kit.arguments import shorten
from foodweb_kit.errors import ModelError
from foodweb_kit.muting import muted_warnings

from .compare import Wrong
from .exercises import find_check

# The bar beside a verdict. The green and the vermilion are from Okabe and Ito's palette for
# colour-blind readers.
RIGHT_COLOUR = "#009E73"
WRONG_COLOUR = "#D55E00"
BLANK_COLOUR = "#8A8A8A"

# The most characters quoted from an error in a student's function. A choice: about three lines,
# enough for Python's own messages but not for one that prints a whole array.
LONGEST_ERROR = 300


@dataclass(frozen=True, repr=False)
class Verdict:
    """The outcome of a check. It is true if the answer is right."""

    passed: bool
    message: str
    _attempted: bool = True

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return self.message

    def _repr_html_(self) -> str:
        if self.passed:
            colour = RIGHT_COLOUR
        elif self._attempted:
            colour = WRONG_COLOUR
        else:
            colour = BLANK_COLOUR
        box = f"border-left:4px solid {colour};padding:4px 10px"
        return f'<div style="{box}">{html.escape(self.message)}</div>'


def check(exercise: str, answer: Any) -> Verdict:
    """Check the answer to one of the course's exercises, such as "1.2".

    A wrong answer raises no error, so Run All goes on. An answer of `...` is not yet attempted.
    """
    compare = find_check(str(exercise))
    is_formula = hasattr(answer, "free_symbols")  # Some SymPy objects can be called too.
    if callable(answer) and not is_formula:
        answer = _watched(answer)
    try:
        with muted_warnings():
            _require_attempt(answer)
            compare(answer)
    except _Blank:
        message = f"Exercise {exercise} awaits your answer: replace each ... above."
        return Verdict(False, message, _attempted=False)
    except (Wrong, ModelError) as error:
        return Verdict(False, f"Not yet. {error}")
    return Verdict(True, f"Exercise {exercise}: correct.")


class _Blank(Exception):
    """The answer still holds a `...`."""


def _require_attempt(answer: Any) -> None:
    if isinstance(answer, dict):
        parts = list(answer.values())
    elif isinstance(answer, list | tuple):
        parts = list(answer)
    else:
        parts = [answer]
    if any(part is ... for part in parts):
        raise _Blank


def _watched(function: Callable[..., Any]) -> Callable[..., Any]:
    """A student's function, with its failures turned into feedback."""

    @functools.wraps(function)
    def call(*arguments: Any) -> Any:
        try:
            result = function(*arguments)
        except Exception as error:
            reason = shorten(f"{type(error).__name__}: {error}", LONGEST_ERROR)
            if _stopped_at_a_caret(error):
                reason += ". In Python a power is written `**`, not `^`."
            raise Wrong(f"Your function stopped with {reason}") from error
        _require_attempt(result)
        if result is None:
            raise Wrong("Your function returns nothing. End it with a `return` line.")
        return result

    return call


def _stopped_at_a_caret(error: Exception) -> bool:
    """Whether the operation that failed was `^`, which Python takes for "exclusive or"."""
    level = error.__traceback__
    while level is not None:
        for instruction in dis.get_instructions(level.tb_frame.f_code):
            if instruction.offset == level.tb_lasti and instruction.argrepr in ("^", "^="):
                return True
        level = level.tb_next
    return False
