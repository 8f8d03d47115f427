"""Names as they look in the typeset equations, written for Matplotlib.

Letters and digits are Unicode, which costs nothing to draw. Unicode lacks subscripts such as y
and z, so a subscript with letters goes through Matplotlib's slower mathtext.
"""

import re
from collections.abc import Container, Sequence
from functools import lru_cache

from foodweb_kit.equations.typeset import name_text

_SUBSCRIPT = re.compile(r"(?<!\\)\$_\{\\mathregular\{([^{}]*)\}\}\$")
_NAME = re.compile(r"(?<![\w.])[^\W\d]\w*")  # but not the e of 1e5 or 1.e5

_WHOLE_WORD = 6  # letters. A choice: a longer word would hide too much of its curve.
_FEWEST_LETTERS = 3  # of a word that is cut short. A choice: fewer would look like a symbol.

_NAMES_KEPT = 1024  # A margin: more names than a large landscape has.


@lru_cache(maxsize=_NAMES_KEPT)
def symbol(name: str) -> str:
    """One name: `delta` becomes δ, and `k_z` gets its subscript."""
    return name_text(name, r"$_{{\mathregular{{{}}}}}$")


def symbols_in(text: str, names: Container[str] | None = None) -> str:
    """A formula with a symbol for each name, or a phrase with one for each of these names."""

    def replaced(word: re.Match[str]) -> str:
        return symbol(word[0]) if names is None or word[0] in names else word[0]

    return _NAME.sub(replaced, text)


def short_symbols(names: Sequence[str], whole: int = _WHOLE_WORD) -> dict[str, str]:
    """Each name's symbol, or for a word of over `whole` letters, enough of it to know it by."""
    short = {}
    for name in names:
        short[name] = symbol(name)
        if short[name] == name and len(name) > whole:
            others = [other for other in names if other != name]
            beginnings = (name[:length] for length in range(_FEWEST_LETTERS, len(name)))
            unique = (x for x in beginnings if not any(other.startswith(x) for other in others))
            short[name] = next(unique, name)
    return short


def with_subscripts(text: str, template: str) -> str:
    """Text made for Matplotlib, with each subscript put into another template."""
    return _SUBSCRIPT.sub(lambda found: template.format(found[1]), text)


def width_in_letters(text: str) -> int:
    """How many characters of a text are seen."""
    return len(with_subscripts(text, "{}"))
