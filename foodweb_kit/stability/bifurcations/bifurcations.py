"""`bifurcations`: the whole diagram from one call."""

from functools import partial

import numpy as np

from foodweb_kit.arguments import interval
from foodweb_kit.equations.model import Model, parameter_index, system_for
from foodweb_kit.equations.smooth_pieces import smooth_pieces
from foodweb_kit.stability.continuation import SWITCH, ParameterRange
from foodweb_kit.stability.equilibria.equilibria import MAX_SPECIES
from foodweb_kit.stability.subcommunity import require_small

from .cycle_seeds import AllCycles
from .diagram import Branch, Branches, Diagram, Point
from .equilibrium_branches import EquilibriumBranches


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
        >>> bifurcations(harvested, "H", (0, 1))
        H     bifurcation  at
        0.25  fold         N=0.5
    """
    system = system_for(model, "bifurcations", autonomous=True)
    require_small(system, "bifurcations", MAX_SPECIES)
    span = ParameterRange(parameter_index(model, parameter), *interval(range, parameter))
    branches, points, notes = list[Branch](), list[Point](), list[str]()
    for piece in smooth_pieces(system, "bifurcations").values():
        atlas = EquilibriumBranches(model, piece, span)
        branches += atlas.branches
        if cycles and len(model.species) > 1 and not piece.sliding:
            followed = AllCycles(atlas)
            branches, points = branches + followed.branches, points + followed.points
        else:
            points += [found.point for found in atlas.found]
        notes += atlas.notes
    if system.switches:
        points += _at_switches(branches, span)
        branches.sort(key=lambda branch: (branch.kind == "cycle", len(branch._present)))
        notes += ["Cycles that touch a switch are not followed. `orbit_diagram` shows them."] * (
            cycles and len(model.species) > 1
        )
    return Diagram(
        model,
        system.parameters[span.index],
        (span.low, span.high),
        Branches(branches),
        tuple(sorted(points, key=lambda x: (round(x.value / span.width, 9), *x.state.values()))),
        tuple(dict.fromkeys(notes)),
        partial(bifurcations, parameter=parameter, range=range, cycles=cycles),
    )


def _at_switches(branches: list[Branch], span: ParameterRange) -> list[Point]:
    """Where branches of equilibria meet a switch. Those from its two sides share their points."""
    points: list[Point] = []
    for branch in sorted(branches, key=lambda x: not x.stable.any()):
        for k in (k for k in (0, -1) if branch.ends[k] == SWITCH and branch.kind != "cycle"):
            value, state = float(branch.values[k]), {x: float(y[k]) for x, y in branch.max.items()}
            point = Point("switch", value, state, _visible=bool(branch.stable[k]))
            twins = [
                i
                for i, other in enumerate(points)
                if abs(other.value - value) < 1e-6 * span.scale(value)
                and np.allclose([*other.state.values()], [*state.values()], 1e-4, 0)
            ]
            if not twins:
                points.append(point)
            elif point._visible:
                points[twins[0]] = point
    return points
