"""`check`: say at once whether the answer to an exercise is right, and what is off if not."""

import functools
import html
import importlib
import pkgutil
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from foodweb_kit.arguments import shorten, unknown
from foodweb_kit.errors import ModelError

from . import exercises
from .compare import Wrong


@dataclass(frozen=True, repr=False)
class Verdict:
    """The outcome of a check. It is true if the answer is right."""

    passed: bool
    message: str

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return self.message

    def _repr_html_(self) -> str:
        wrong = self.message.startswith("Not yet")
        shade = "#009E73" if self.passed else "#D55E00" if wrong else "#8A8A8A"
        box = f"border-left:4px solid {shade};padding:4px 10px"
        return f'<div style="{box}">{html.escape(self.message)}</div>'


def all_checks() -> dict[str, Callable[[Any], None]]:
    """Every exercise's check, by its number. A check raises `Wrong` or returns nothing."""
    checks = {}
    for chapter in pkgutil.iter_modules(exercises.__path__):
        checks.update(importlib.import_module(f"{exercises.__name__}.{chapter.name}").CHECKS)
    return checks


def check(exercise: str, answer: Any) -> Verdict:
    """Check the answer to one of the course's exercises, such as "1.2".

    A wrong answer raises no error, so Run All goes on. An answer of `...` is not yet attempted.
    """
    checks = all_checks()
    if str(exercise) not in checks:
        raise unknown(exercise, "an exercise with a check", checks)
    try:
        with warnings.catch_warnings(action="ignore"):
            _require_attempt(answer)
            checks[str(exercise)](
                _watched(answer)
                if callable(answer) and not hasattr(answer, "free_symbols")
                else answer
            )
    except _Blank:
        return Verdict(False, f"Exercise {exercise} awaits your answer: replace each ... above.")
    except (Wrong, ModelError) as error:
        return Verdict(False, f"Not yet. {error}")
    return Verdict(True, f"Exercise {exercise}: correct.")


class _Blank(Exception):
    """The answer still holds a `...`."""


def _require_attempt(answer: Any) -> None:
    parts = answer.values() if isinstance(answer, dict) else answer
    if answer is ... or (isinstance(answer, dict | list | tuple) and any(x is ... for x in parts)):
        raise _Blank


def _watched(function: Callable[..., Any]) -> Callable[..., Any]:
    """A student's function, with its failures turned into feedback."""

    @functools.wraps(function)
    def call(*arguments: Any) -> Any:
        try:
            result = function(*arguments)
        except Exception as error:
            reason = shorten(f"{type(error).__name__}: {error}", 300)
            hint = ". In Python a power is written `**`, not `^`." if "for ^" in reason else ""
            raise Wrong(f"Your function stopped with {reason}{hint}") from error
        _require_attempt(result)
        if result is None:
            raise Wrong("Your function returns nothing. End it with a `return` line.")
        return result

    return call
