"""The flow among some of the species, in logarithms, and how the absent ones would invade it."""

from foodweb_kit.compiler.calculus import jacobian
from foodweb_kit.compiler.graph import Matrix, Node, in_rows, substitute
from foodweb_kit.equations.system import System
from foodweb_kit.errors import ModelError

MAX_SPECIES = 30


class Subcommunity:
    """Formulas in which `u` begins with the logarithms of the species that are `present`.

    Attributes:
        flow: The rate of each logarithm.
        slopes: The Jacobian of `flow`.
        lone: The rate per head of each absent species that would invade by itself.
        coupled: The Jacobian among the absent species that would invade together.
    """

    def __init__(self, system: System, present: tuple[bool, ...]) -> None:
        inside = [i for i, there in enumerate(present) if there]
        outside = [i for i, there in enumerate(present) if not there]
        self.logs = system.graph.states(0, len(inside))
        values: dict[Node, Node | float] = dict.fromkeys(system.densities, 0.0)
        for i, log in zip(inside, self.logs, strict=True):
            values[system.densities[i]] = (log < -600).where(-600, log).apply("exp")
        self.flow = substitute([system.growth[i] for i in inside], values)
        self.slopes = in_rows(jacobian(self.flow, self.logs), len(inside))

        entries = jacobian(*([x[i] for i in outside] for x in (system.rates, system.densities)))
        across = in_rows(substitute(entries, values), len(outside))
        places = range(len(outside))
        linked = [
            i
            for i in places
            if any(not (across[i][j] + across[j][i]).equals(0) for j in places if j != i)
        ]
        self.lone = [across[i][i] for i in places if i not in linked]
        self.coupled: Matrix = [[across[i][j] for j in linked] for i in linked]


def require_small(system: System, verb: str, limit: int = MAX_SPECIES) -> None:
    """Refuse a model whose linearised equations would take too long to compile."""
    if len(system.species) > limit:
        raise ModelError(
            f"`{verb}` takes models of up to {limit} species, and this one has "
            f"{len(system.species)}. Use `simulate` to see what it does."
        )
