"""Ways to compare an answer with the right one. Each raises `Wrong` with something to go on.

`slips` pairs the answers that a common mistake leads to with a sentence about that mistake.
"""

import contextlib
import inspect
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import zip_longest
from typing import Any

import numpy as np
import sympy as sp
from sympy.logic.boolalg import BooleanAtom

from foodweb_kit.arguments import listed, shorten
from foodweb_kit.equations.model import Model, assignments, parameter_vector
from foodweb_kit.equations.system import System, rates

_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth")

Claim = tuple[bool, str]  # whether it holds, and a way to test it


class Wrong(Exception):
    """The answer is not right; the message says what is off."""


def _bare(answer: Any) -> Any:
    """The one value inside what `solve` returns: a list, a dict or an equation."""
    for _ in range(3):
        if isinstance(answer, list | tuple | set | sp.FiniteSet) and len(answer) == 1:
            (answer,) = answer
        elif isinstance(answer, dict) and [type(key) for key in answer] == [sp.Symbol]:
            (answer,) = answer.values()
        elif isinstance(answer, np.ndarray) and answer.size == 1:
            answer = answer.item()
    return answer.rhs if isinstance(answer, sp.Eq) and answer.lhs.is_Symbol else answer


def _real(answer: Any, what: str) -> float:
    try:
        value = math.nan if isinstance(answer, bool) else float(_bare(answer))
    except (TypeError, ValueError, OverflowError):
        value = math.nan
    if not math.isfinite(value):
        hint = " Put in the values with `.subs`." if getattr(answer, "free_symbols", ()) else ""
        raise Wrong(f"{what} should be a single number, not {shorten(repr(answer))}.{hint}")
    return value


def amount(
    answer: Any,
    expected: float,
    *,
    within: float | None = None,
    slips: Iterable[tuple[float, str]] = (),
    what: str = "Your answer",
) -> None:
    """A number, right to `within`, or by default to 1%."""
    value = _real(answer, what)
    tolerance = 0.01 * abs(expected) + 1e-12 if within is None else within
    if abs(value - expected) <= tolerance:
        return
    for slip, remark in slips:
        if abs(value - slip) <= (0.01 * abs(slip) if within is None else within):
            raise Wrong(remark)
    if abs(value + expected) <= tolerance < abs(expected) / 10:
        raise Wrong(f"{what} has the right size, but the wrong sign.")
    if 0 < expected < 1 and abs(value / 100 - expected) <= tolerance < expected / 5:
        raise Wrong(f"{what} looks like a percentage. Give it as a fraction of 1.")
    close = "close, but a little " if abs(value - expected) <= 3 * tolerance else ""
    raise Wrong(f"{what}, {value:g}, is {close}too {'high' if value > expected else 'low'}.")


def entries(answer: Any, names: Iterable[str]) -> list[Any]:
    """The values of a dict that should have these keys."""
    names = list(names)
    answer = answer[0] if isinstance(answer, list) and len(answer) == 1 else answer
    if not isinstance(answer, Mapping) or set(map(str, answer)) != set(names):
        raise Wrong(f"Give a dict with the keys {listed(map(repr, names))}.")
    given = {str(name): value for name, value in answer.items()}
    return [given[name] for name in names]


def amounts(answer: Any, expected: Mapping[str, float], within: float | None = None) -> None:
    """A dict of numbers."""
    for (name, right), value in zip(expected.items(), entries(answer, expected), strict=True):
        amount(value, right, within=within, what=f"Your value for {name}")


def in_order(answer: Any, expected: Iterable[float], within: float | None = None) -> None:
    """A list of numbers."""
    expected = list(expected)
    if not isinstance(answer, list | tuple | np.ndarray) or len(
        np.atleast_1d(np.array(answer, object))
    ) != len(expected):
        raise Wrong(f"Give a list of {len(expected)} numbers.")
    names = [f"Your {ordinal} number" for ordinal in _ORDINALS]
    names += [f"Your number {k + 1}" for k in range(len(names), len(expected))]
    values = list(map(_real, answer, names))
    margin: Any = {"rtol": 0.01 * (within is None), "atol": within or 1e-12}
    shuffled = np.allclose(sorted(values), sorted(expected), **margin)
    if shuffled and not np.allclose(values, expected, **margin):
        raise Wrong("Those are the right numbers, in the wrong order.")
    for value, right, name in zip(values, expected, names, strict=False):
        amount(value, right, within=within, what=name)


def choice(answer: Any, right: str, others: Mapping[str, str]) -> None:
    """One of a few options; each wrong one has its own remark."""
    picked = str(_bare(answer)).removesuffix(".0").strip(" ().").lower()
    if picked != right:
        options = ", ".join(f'"{option}"' for option in sorted([right, *others]))
        raise Wrong(others.get(picked, f"Answer with one of {options}."))


def verdicts(answer: Any, claims: Mapping[str, Claim] | Sequence[Claim]) -> None:
    """True or False for each claim, in a dict or a list."""
    if not isinstance(claims, Mapping):
        claims = {str(k): claim for k, claim in enumerate(claims, start=1)}
    if isinstance(answer, Mapping):
        answer = entries(answer, claims)
    elif not isinstance(answer, list | tuple) or len(answer) != len(claims):
        raise Wrong(f"Give True or False for each of the {len(claims)} claims, in order.")
    for (name, (right, advice)), given in zip(claims.items(), answer, strict=True):
        if not isinstance(given, int | np.bool_ | BooleanAtom) or given not in (True, False):
            raise Wrong(f"Mark claim {name} as True or False, without quotation marks.")
        if given != right:
            raise Wrong(f"Look again at claim {name}. {advice}")


def formula(
    answer: Any,
    expected: sp.Expr,
    *,
    slips: Iterable[tuple[sp.Expr, str]] = (),
    what: str = "Your formula",
) -> None:
    """A SymPy expression, in any equivalent form. Symbols are matched by name."""
    answer = _bare(answer)
    answer = sp.Float(answer) if isinstance(answer, int | float) else answer
    if isinstance(answer, list | tuple) and answer:
        raise Wrong(f"{what} is a list of {len(answer)}. Pick the one you mean, as in `roots[0]`.")
    if isinstance(answer, sp.Rel):
        raise Wrong(f"{what} is a comparison. Give only the expression for the boundary.")
    if isinstance(answer, str):
        answer = System(f"_answer' = {answer}").expressions["_answer"]
    if not isinstance(answer, sp.Expr):
        raise Wrong(f"{what} should be built from SymPy symbols, not {shorten(repr(answer))}.")

    def agrees(other: sp.Expr) -> bool:
        symbols = answer.free_symbols | other.free_symbols
        names = sorted(set(map(str, symbols)))
        for row in np.random.default_rng(0).uniform(0.3, 0.9, (4, len(names))):
            point = {symbol: row[names.index(str(symbol))] for symbol in symbols}
            try:
                values = [complex(x.subs(point).doit()) for x in (answer, other)]
            except TypeError:
                return False
            if not np.isclose(values[0], values[1], rtol=1e-8, atol=1e-12):
                return False
        return True

    if agrees(expected):
        return
    for slip, remark in [*slips, (-expected, f"{what} has the wrong sign.")]:
        if agrees(slip):
            raise Wrong(remark)
    given, needed = (set(map(str, x.free_symbols)) for x in (answer, expected))
    if needed and not given:
        raise Wrong(f"{what} is a plain number. It should depend on {listed(sorted(needed))}.")
    if given - needed:
        raise Wrong(f"{what} contains {listed(sorted(given - needed))}, and it should not.")
    if needed - given:
        raise Wrong(f"{what} should also depend on {listed(sorted(needed - given))}.")
    raise Wrong(f"{what} has the right symbols, but put together wrongly. Check each step.")


def function(
    answer: Any,
    expected: Callable[..., Any],
    cases: Sequence[tuple[Any, ...]],
    rtol: float = 1e-6,
    *,
    slips: Iterable[tuple[Callable[..., Any], str]] = (),
) -> None:
    """A Python function that should agree with `expected` on each case."""
    if not callable(answer):
        raise Wrong("Pass the function itself, by its name and without brackets.")

    def agrees(got: Any, right: Any) -> bool:
        try:
            alike = np.shape(got) == np.shape(right)
            return alike and np.allclose(np.asarray(got, float), right, rtol, 1e-12)
        except (TypeError, ValueError):
            return False

    for case in cases:
        if not agrees(got := answer(*case), right := expected(*case)):
            for slip, remark in slips:
                if all(agrees(answer(*x), slip(*x)) for x in cases):
                    raise Wrong(remark)
            names: list[str] = []
            with contextlib.suppress(TypeError, ValueError):
                names = [f"{name}=" for name in inspect.signature(answer).bind(*case).arguments]
            pairs = zip_longest(names[: len(case)], map(_brief, case), fillvalue="")
            raise Wrong(
                f"For {', '.join(map(''.join, pairs))} your function gives {_brief(got)}; "
                f"it should give {_brief(right)}."
            )


def _brief(value: Any) -> str:
    """A value as a message should show it, with numbers to seven figures."""
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return shorten(f"[{', '.join(map(_brief, value))}]")
    return (
        f"{value:.7g}" if isinstance(value, float) else getattr(value, "__name__", shorten(value))
    )


def same_model(answer: Any, expected: Model, slips: Iterable[tuple[Model, str]] = ()) -> None:
    """A model with the same rates, however its parameters are named or its terms arranged."""
    if not isinstance(answer, Model):
        raise Wrong("Give a model, made with fw.Model(...).")
    if set(answer.species) != set(expected.species):
        raise Wrong(f"The species should be called {listed(expected.species)}.")
    states = np.random.default_rng(0).integers(1, 40, (8, len(expected.species))).astype(float)

    def slopes(model: Model) -> Any:
        order = [expected.species.index(name) for name in model.species]
        values = model._system.formulas(rates)(states[:, order], parameter_vector(model))
        return values[:, np.argsort(order)]

    got, right = slopes(answer), slopes(expected)
    if np.allclose(got, right, rtol=1e-6):
        return
    for slip, remark in slips:
        if np.allclose(got, slopes(slip), rtol=1e-6):
            raise Wrong(remark)
    row, column = np.argwhere(~np.isclose(got, right, rtol=1e-6))[0]
    state = assignments(dict(zip(expected.species, states[row], strict=True)))
    raise Wrong(
        f"At {state} your d{expected.species[column]}/dt is {got[row, column]:.4g}, and it "
        f"should be {right[row, column]:.4g}. Check that equation and its parameter values."
    )
