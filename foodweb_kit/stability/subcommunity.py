"""The flow among some of the species, in logarithms, and how the absent ones would invade it.

With u = ln x for the species present, dx/dt = x g(x) becomes du/dt = g(exp u), and no density can
turn negative. A few individuals y of the absent species obey dy/dt = B y, where B is the Jacobian
of their rates at y = 0. This is invasion analysis. Its limit is that it is linear in y: it says
whether rare invaders increase, and nothing of what many would do.
"""

from foodweb_kit.compiler.calculus import jacobian
from foodweb_kit.compiler.graph import Matrix, Node, in_rows, substitute
from foodweb_kit.equations.system import System
from foodweb_kit.errors import ModelError

# The linearised equations of n species have about n^2 unknowns, each with a formula to compile.
# Stopping near a thousand is a choice about how long a user should wait.
MAX_SPECIES = 30
# exp(-600) is 1e-261: negligible in any sum, but far enough from underflow, at about exp(-708),
# that a rate per head can still be divided by it.
MIN_LOG_DENSITY = -600
# exp overflows just above 709, so the logarithm of a density is capped a little below that.
MAX_LOG_DENSITY = 700


class Subcommunity:
    """Formulas in which `u` begins with the logarithms of the species that are `present`.

    Attributes:
        logs: Those logarithms.
        flow: The rate of each.
        slopes: The Jacobian of `flow`.
        lone: The rate per head of each absent species that would invade by itself.
        coupled: The Jacobian among the absent species that would invade together, such as the
            stages or patches of one population.
        linked: The places of those among all the species.
    """

    def __init__(self, system: System, present: tuple[bool, ...]) -> None:
        residents = [i for i, there in enumerate(present) if there]
        absent = [i for i, there in enumerate(present) if not there]
        self.logs = system.graph.states(0, len(residents))
        densities: dict[Node, Node | float] = dict.fromkeys(system.densities, 0.0)
        for i, log in zip(residents, self.logs, strict=True):
            floored = (log < MIN_LOG_DENSITY).where(MIN_LOG_DENSITY, log)
            densities[system.densities[i]] = floored.apply("exp")
        self.flow = substitute([system.growth[i] for i in residents], densities)
        self.slopes = in_rows(jacobian(self.flow, self.logs), len(residents))

        entries = jacobian([system.rates[i] for i in absent], [system.densities[i] for i in absent])
        invasion = in_rows(substitute(entries, densities), len(absent))
        linked = [i for i in range(len(absent)) if _is_linked(invasion, i)]
        self.linked = [absent[i] for i in linked]
        self.lone = [invasion[i][i] for i in range(len(absent)) if i not in linked]
        self.coupled: Matrix = [[invasion[i][j] for j in linked] for i in linked]


def _is_linked(invasion: Matrix, i: int) -> bool:
    """Whether invader `i` gives rise to another invader, or arises from one."""
    others = (j for j in range(len(invasion)) if j != i)
    return any(not (invasion[i][j] + invasion[j][i]).equals(0) for j in others)


def require_small(system: System, verb: str, limit: int = MAX_SPECIES) -> None:
    """Refuse a model whose linearised equations would take too long to compile."""
    if len(system.species) > limit:
        raise ModelError(
            f"`{verb}` takes models of up to {limit} species, and this one has "
            f"{len(system.species)}. Use `simulate` to see what it does."
        )
