"""`regimes`: what becomes of the model, over a plane of two parameters."""

from concurrent.futures import Executor
from functools import partial

from foodweb_kit.equations.model import Model, parameter_index, system_for
from foodweb_kit.solvers.budgets import BUDGET
from foodweb_kit.stability.bifurcations.two_parameters import boundaries
from foodweb_kit.stability.equilibria.equilibria import quick
from foodweb_kit.stability.parameter_range import ParameterRange

from .outcome_map import Map, Ranges, grid, make_map, settle_grid, two_ranges
from .outcomes import describe, sweep_over


def regimes(
    model: Model,
    ranges: Ranges,
    *,
    points: int = BUDGET.map_points,
    curves: bool = True,
    executor: Executor | None = None,
    period: float | None = None,
) -> Map:
    """Map who survives, and how, over two parameters. Every run begins at the initial state.

    Args:
        model: A model with a starting density for every species.
        ranges: Two parameters with their ranges, such as `{"K": (0.5, 5), "m": (0.1, 0.8)}`.
        points: How many values of each to try.
        curves: Whether to follow the fold, transcritical and Hopf curves as well. They are
            found for models of up to four species, counting each switch as one, without seasons.
        executor: Any `concurrent.futures` executor, in place of this computer's threads.
        period: The period of any seasons, if it cannot be read from the sines and cosines.
    """
    system = system_for(model, "regimes")
    given = two_ranges(ranges, "parameters", '{"K": (0.5, 5), "m": (0.1, 0.8)}')
    varied = [ParameterRange(parameter_index(model, name), *pair) for name, pair in given.items()]
    ends = {system.parameters[x.index]: (x.low, x.high) for x in varied}
    axes = grid(ends, points)
    sweep = sweep_over(model, axes, "regimes", period)
    found = settle_grid(sweep, axes, executor)
    lines, remarks = boundaries(model, varied) if curves and quick(model) else ((), ())
    return make_map(
        model,
        axes,
        found,
        describe(model, found),
        curves=lines,
        again=partial(regimes, ranges=ends, points=points, curves=curves, period=period),
        notes=sweep.pinned.notes + remarks,
    )
