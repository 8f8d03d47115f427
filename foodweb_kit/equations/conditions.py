"""Sort the comparisons in a model's rates into those of time and those of densities.

The moment at which `t < 10` changes can be found before a run. `x < 5` makes a surface that the
orbit has to be watched for. Comparisons such as `x < 5`, `x >= 5` and `2*x > 10` share a surface.
The match is by form, so `x^2 < 25` gets a surface of its own.
"""

import sympy as sp

from foodweb_kit.compiler.graph import Node
from foodweb_kit.compiler.translation import Translator

from .parsing import ParsedText
from .switches import Surface, Switches


def sort_conditions(source: ParsedText, translate: Translator) -> tuple[list[Node], Switches]:
    """The comparisons that depend on no density, and the surfaces that the others make."""
    species = set(map(sp.Symbol, source.species))
    timed: list[Node] = []
    surfaces: dict[sp.Expr, Surface] = {}
    for test in _comparisons(source):
        gap = _gap(test)
        if not gap.free_symbols & species:
            timed.append(translate(test))
        elif -gap in surfaces:
            surfaces[-gap].tests[translate(test)] = False
        else:
            if gap not in surfaces:
                surfaces[gap] = Surface(source.comparisons.get(test) or str(test), translate(gap))
            surfaces[gap].tests[translate(test)] = True
    return list(dict.fromkeys(timed)), Switches(list(surfaces.values()))


def _comparisons(source: ParsedText) -> list[sp.Basic]:
    """The comparisons that bear on the rates: first as typed, then any that SymPy turned round."""
    used: set[sp.Basic] = set()
    for name in source.species:
        used |= source.expressions[name].atoms(sp.Rel)
    gaps = {_gap(test) for test in used}
    typed = [
        test
        for test in source.comparisons
        if test.is_Relational and (_gap(test) in gaps or -_gap(test) in gaps)
    ]
    return typed + sorted(used - set(typed), key=sp.default_sort_key)


def _gap(test: sp.Basic) -> sp.Expr:
    """What is positive where a comparison holds, without any common numerical factor."""
    _, gap = (test.gts - test.lts).as_content_primitive()
    return gap
