"""Match the names that a caller gave with those in the equations, and explain a mismatch."""

import unicodedata
from collections.abc import Collection, Iterable

from foodweb_kit.arguments import closest, listed, shorten, unknown
from foodweb_kit.errors import ModelError

from .parsing import ParsedText
from .syntax import RESERVED, mistake

# How many further missing names fit in the message about the first.
MAX_ALSO_MISSING = 5
# Reading a name as a product takes time in the square of its length. A choice: nobody runs this
# many letters together by leaving out `*`.
MAX_PRODUCT_LENGTH = 40


def resolve(name: str, known: Iterable[str], what: str) -> str:
    """`name` as the model spells it. Python folds look-alike letters in keyword arguments."""
    if name in known:
        return name
    for other in known:
        if unicodedata.normalize("NFKC", other) == unicodedata.normalize("NFKC", name):
            return other
    raise unknown(name, what, known)


def check_parameters(source: ParsedText, given: Collection[str]) -> None:
    """Check that `given` supplies every parameter and redefines nothing."""
    for name in given:
        if name in source.species:
            raise ModelError(f"`{name}` is a species: move its starting density to `initial`.")
        if name in source.terms:
            raise ModelError(f"`{name}` has both an equation and a value. Remove one of them.")
        if name in RESERVED:
            raise ModelError(f"`{name}` already has a meaning in equations. Choose another name.")
    missing = [name for name in source.parameters if name not in given]
    if missing:
        raise _undefined(source, given, missing)


def _undefined(source: ParsedText, given: Collection[str], missing: list[str]) -> ModelError:
    """The error for names that have no value, with a guess at what the first should have been."""
    name, *others = missing
    known = [*given, *source.species, *source.terms]
    unused = [other for other in given if other not in source.parameters]
    guess = _as_product(name, known) or closest(name, unused) or closest(name, known)
    remedy = f'give it a value, as in parameters={{"{shorten(name)}": 1}}.'
    if name == "e":
        remedy += " For the exponential function, write `exp(x)`."
    if others:
        quoted = (f"`{shorten(other)}`" for other in others[:MAX_ALSO_MISSING])
        remedy += f" A value is also missing for {listed(quoted)}."
    hint = f"did you mean `{guess}`? If not, " if guess else ""
    return mistake(source.first_use[name], f"`{shorten(name)}` is not defined: {hint}{remedy}")


def _as_product(name: str, known: list[str]) -> str | None:
    """`name` as known names multiplied together, if it can be read that way."""
    # For each length, the known names that spell the start of `name` up to there.
    readings: dict[int, list[str]] = {0: []}
    for end in range(1, min(len(name), MAX_PRODUCT_LENGTH) + 1):
        for start in list(readings):
            if name[start:end] in known:
                readings.setdefault(end, [*readings[start], name[start:end]])
    return "*".join(readings.get(len(name), [])) or None
