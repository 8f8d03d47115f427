"""Names as they look in the typeset equations, written for Matplotlib.

Letters and digits are Unicode, which costs nothing to draw. Unicode lacks subscripts such as y
and z, so a subscript with letters goes through Matplotlib's slower mathtext.
"""

import re
from functools import lru_cache

from foodweb_kit.equations.typeset import name_text

_SUBSCRIPT = re.compile(r"(?<!\\)\$_\{\\mathregular\{([^{}]*)\}\}\$")
_NAME = re.compile(r"(?<![\w.])[^\W\d]\w*")  # but not the e of 1e5 or 1.e5

_NAMES_KEPT = 1024  # A margin: more names than a large landscape has.


@lru_cache(maxsize=_NAMES_KEPT)
def symbol(name: str) -> str:
    """One name: `delta` becomes δ, and `k_z` gets its subscript."""
    return name_text(name, r"$_{{\mathregular{{{}}}}}$")


def symbols_in(formula: str) -> str:
    """A formula or a phrase of our own, with a symbol for each name."""
    return _NAME.sub(lambda name: symbol(name[0]), formula)


def with_subscripts(text: str, template: str) -> str:
    """Text made for Matplotlib, with each subscript put into another template."""
    return _SUBSCRIPT.sub(lambda found: template.format(found[1]), text)


def width_in_letters(text: str) -> int:
    """How many characters of a text are seen."""
    return len(with_subscripts(text, "{}"))
