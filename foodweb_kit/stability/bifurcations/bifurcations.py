"""`bifurcations`: the whole diagram from one call.

For dx/dt = f(x, a) it follows the equilibria, f(x, a) = 0, and then the cycles, x(T) = x(0), as the
parameter a varies. The method is numerical continuation, as given in Kuznetsov, Elements of Applied
Bifurcation Theory, chapter 10, and in AUTO's manual. A model with switches is taken one smooth
piece at a time.

The limit: a branch is drawn only if a search or another branch leads to it. Chaos, and cycles that
cross a switch, are not drawn at all.
"""

from functools import partial

from foodweb_kit.arguments import interval
from foodweb_kit.equations.model import Model, parameter_index, system_for
from foodweb_kit.equations.smooth_pieces import smooth_pieces
from foodweb_kit.solvers.budgets import BUDGET
from foodweb_kit.stability.branch_ends import Stop
from foodweb_kit.stability.continuation import ParameterRange
from foodweb_kit.stability.equilibria.equilibria import MAX_SPECIES
from foodweb_kit.stability.subcommunity import require_small

from .cycle_branches import cycle_branches
from .diagram import Branch, Branches, Diagram, Point
from .equilibrium_branches import equilibrium_branches
from .same_point import same_point

# Points are sorted by their share of the range to this many decimals, one short of the corrector's
# precision, and then by state. Rounding error then does not order those that share a value.
SORTING_DECIMALS = 9


def bifurcations(
    model: Model, parameter: str, range: tuple[float, float], *, cycles: bool = True
) -> Diagram:
    """Follow every equilibrium and its cycles as one parameter varies, and find where they change.

    Args:
        model: The model. It needs no initial state.
        parameter: The name of the parameter to vary.
        range: Its lowest and highest values.
        cycles: Whether to follow cycles too. Leaving them out is quicker.

    Example:
        >>> harvested = Model("dN/dt = N*(1 - N) - H", {"H": 0.1})
        >>> for point in bifurcations(harvested, "H", (0, 1)).points:
        ...     print(f"{point.kind} at H = {point.value:g}, N = {point.state['N']:g}")
        fold at H = 0.25, N = 0.5
    """
    system = system_for(model, "bifurcations", autonomous=True)
    require_small(system, "bifurcations", MAX_SPECIES)
    varied = ParameterRange(parameter_index(model, parameter), *interval(range, parameter))
    with_cycles = cycles and len(model.species) > 1

    branches: list[Branch] = []
    points: list[Point] = []
    notes: list[str] = []
    for piece in smooth_pieces(system, "bifurcations").values():
        equilibria = equilibrium_branches(model, piece, varied)
        branches += equilibria.branches
        points += equilibria.points
        notes += equilibria.notes
        if with_cycles and not piece.sliding:
            periodic = cycle_branches(equilibria)
            branches += periodic.branches
            points += periodic.points
            notes += periodic.notes
    if system.switches:
        points += _switch_points(branches, varied)
        branches.sort(key=lambda branch: (branch.kind == "cycle", len(branch._present)))
        if with_cycles:
            notes.append("Cycles that touch a switch are not followed. `orbit_diagram` shows them.")
    if BUDGET.reduced:
        notes.append(_reduced_search_note(with_cycles))

    points.sort(key=lambda x: (round(x.value / varied.width, SORTING_DECIMALS), *x.state.values()))
    return Diagram(
        model,
        system.parameters[varied.index],
        (varied.low, varied.high),
        Branches(branches),
        tuple(points),
        tuple(dict.fromkeys(notes)),
        partial(bifurcations, parameter=parameter, range=range, cycles=cycles),
    )


def _switch_points(branches: list[Branch], parameter: ParameterRange) -> list[Point]:
    """Where branches of equilibria meet a switch. Those from its two sides share their points."""
    meetings = []
    for branch in sorted(branches, key=lambda branch: not branch.stable.any()):
        for k in (0, -1):
            if branch.kind == "equilibrium" and branch._ends[k].stop is Stop.SWITCH:
                meetings.append(branch._point(k, "switch"))

    points: list[Point] = []
    for point in meetings:
        twins = [k for k, other in enumerate(points) if same_point(parameter, point, other)]
        if not twins:
            points.append(point)
        elif point._visible:
            points[twins[0]] = point
    return points


def _reduced_search_note(with_cycles: bool) -> str:
    missed = "a short branch of equilibria that meets no other"
    if with_cycles:
        missed += ", or cycles that reach neither a Hopf point nor an end of the range"
    return (
        f"Without Numba the search was reduced. It may have missed {missed}. "
        "Try a narrower range, or install Numba."
    )
