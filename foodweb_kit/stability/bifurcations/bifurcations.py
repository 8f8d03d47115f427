"""`bifurcations`: the whole diagram from one call.

For dx/dt = f(x, a) it follows the equilibria, f(x, a) = 0, and then the cycles, x(T) = x(0), as the
parameter a varies. The method is numerical continuation, as given in Kuznetsov, Elements of Applied
Bifurcation Theory, chapter 10, and in AUTO's manual. A model with switches is taken one smooth
piece at a time, and one that conserves a total is taken at the total that `initial` sets.

The limit: a branch is drawn only if a search or another branch leads to it. Chaos, and cycles that
cross a switch, are not drawn at all.
"""

from dataclasses import replace
from functools import cmp_to_key, partial
from typing import Any

from foodweb_kit.arguments import interval
from foodweb_kit.equations.model import Model, parameter_index, parameter_vector, system_for
from foodweb_kit.equations.smooth_pieces import smooth_pieces
from foodweb_kit.equations.totals import pin
from foodweb_kit.solvers.budgets import BUDGET
from foodweb_kit.stability.branch_ends import Stop
from foodweb_kit.stability.equilibria.equilibria import MAX_QUICK_SPECIES, MAX_SPECIES
from foodweb_kit.stability.parameter_range import ParameterRange
from foodweb_kit.stability.subcommunity import require_small
from foodweb_kit.workers import progress

from .cycle_branches import cycle_branches
from .diagram import Branch, Branches, Diagram, Point
from .diagram_notes import reduced_search_note, singular_notes, unfinished_notes
from .equilibrium_branches import equilibrium_branches
from .same_point import same_point

# Values within this share of the scale, ten times the corrector's precision, cannot be told apart.
# Such points are sorted by their states, and a value that near to 0 is given as 0.
SAME_VALUE = 1e-9
# The progress bar counts in thousandths. Cycles get this share of it, which is only a guess.
BAR_STEPS = 1000
CYCLES_SHARE = 0.3


def bifurcations(
    model: Model, parameter: str, range: tuple[float, float], *, cycles: bool = True
) -> Diagram:
    """Follow every equilibrium and its cycles as one parameter varies, and find where they change.

    Args:
        model: The model. It needs an initial state only to set a conserved total.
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
    pinned = pin(model, [varied.index])
    p = pinned.parameters(parameter_vector(model))
    varied = varied.suited_to(pinned.system, p)
    name = system.parameters[varied.index]
    with_cycles = cycles and len(model.species) - len(pinned.weights) > 1

    branches: list[Branch] = []
    points: list[Point] = []
    notes = list(pinned.notes)
    if len(model.species) > MAX_QUICK_SPECIES:
        notes.append(
            f"With over {MAX_QUICK_SPECIES} species the search is thinner, and may miss a branch "
            "that is joined to no other."
        )
    pieces = smooth_pieces(pinned.system, "bifurcations").values()
    split = 1 - CYCLES_SHARE if with_cycles else 1
    with progress(BAR_STEPS * len(pieces), "bifurcations") as bar:
        for done, piece in enumerate(pieces):
            report = partial(_advance, bar, done, done + split)
            equilibria = equilibrium_branches(model, piece, p, varied, report=report)
            branches += equilibria.branches
            points += equilibria.points
            notes += equilibria.notes
            if with_cycles and not piece.sliding:
                report = partial(_advance, bar, done + split, done + 1)
                periodic = cycle_branches(equilibria, report)
                branches += periodic.branches
                points += periodic.points
                notes += periodic.notes
    notes += unfinished_notes(name, branches) + singular_notes(model, varied, branches)
    if system.switches:
        points += _switch_points(branches, varied)
        branches.sort(key=lambda branch: (branch.kind == "cycle", len(branch._present)))
        if with_cycles:
            notes.append("Cycles that touch a switch are not followed. `orbit_diagram` shows them.")
    if BUDGET.reduced:
        notes.append(reduced_search_note(with_cycles))

    return Diagram(
        model,
        name,
        (varied.low, varied.high),
        Branches(branches),
        _in_order(points, varied),
        tuple(dict.fromkeys(notes)),
        partial(bifurcations, parameter=parameter, range=range, cycles=cycles),
    )


def _advance(bar: Any, start: float, end: float, share: float) -> None:
    """Move the bar to a share of the way through one stage, but never backwards."""
    bar.update(max(int(BAR_STEPS * (start + share * (end - start))) - bar.n, 0))


def _in_order(points: list[Point], parameter: ParameterRange) -> tuple[Point, ...]:
    """The points by value, with rounding error kept out of their order and out of a value of 0."""

    def compare(first: Point, second: Point) -> int:
        if abs(first.value - second.value) > SAME_VALUE * parameter.scale(first.value):
            return -1 if first.value < second.value else 1
        return -1 if list(first.state.values()) < list(second.state.values()) else 1

    zero = SAME_VALUE * parameter.floor
    cleaned = [replace(x, value=0.0) if abs(x.value) < zero else x for x in points]
    return tuple(sorted(cleaned, key=cmp_to_key(compare)))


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
