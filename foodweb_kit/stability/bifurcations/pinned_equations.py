"""The equations that a diagram follows: the model's own, with any conserved totals pinned.

A weight that changes with the parameter, as in N + P/e, is a long formula in the parameters.
`magnitude` adds up the sizes of all its terms, which can come to 1e18 times the weight, and beside
that every eigenvalue would pass for rounding error. So each such formula is made to count as one
number.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from foodweb_kit.compiler.graph import Node, ordered, substitute
from foodweb_kit.equations.model import Model
from foodweb_kit.equations.system import System, building
from foodweb_kit.equations.totals import Pinned, pin
from foodweb_kit.stability.parameter_range import ParameterRange


def pin_for_diagram(model: Model, parameters: Sequence[ParameterRange]) -> Pinned:
    """Pin the totals that stay conserved while these parameters vary."""
    pinned = pin(model, [parameter.index for parameter in parameters])
    if not pinned.system.pulls:
        return pinned
    return replace(pinned, system=_with_whole_weights(pinned.system, model._system))


@lru_cache(maxsize=32)
def _with_whole_weights(pinned: System, own: System) -> System:
    """Raise each added formula in the parameters to the power 1, whose magnitude is its size."""
    with building:
        original = set(ordered([*own.rates, *own.growth]))
        varying: set[Node] = set()
        whole = {}
        for node in ordered([*pinned.rates, *pinned.growth]):
            if node.op == "u" or varying.intersection(node.args):
                varying.add(node)
                for part in node.args:
                    if part.args and part not in varying and part not in original:
                        whole[part] = part.apply("power", 1)
        return System.derived_from(
            pinned,
            rates=substitute(pinned.rates, whole),
            given_growth=substitute(pinned.growth, whole),
        )
