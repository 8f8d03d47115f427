"""`Map`: the fate of a run at every point of a grid, which `regimes` and `basins` share.

Each point is the centre of a cell, and is judged by itself. So a region narrower than a cell can
be missed, and the borders are no sharper than the grid.
"""

from collections.abc import Callable, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from foodweb_kit.arguments import interval, whole
from foodweb_kit.arrays import Array
from foodweb_kit.equations.model import Model, as_dict
from foodweb_kit.errors import ModelError
from foodweb_kit.notebook_repr import Tabular
from foodweb_kit.solvers.budgets import BUDGET, FULL, grid_notes
from foodweb_kit.stability.attractors.fates import Fates, Patience
from foodweb_kit.stability.bifurcations.two_parameters import Boundary
from foodweb_kit.workers import share

from .outcomes import Sweep, behaviours, describe, notes_on

# 250,000 runs take about a minute, and are finer than a figure can show.
MAX_POINTS = 500
# Each run may take some tens of milliseconds. Five hundred crossings are enough to show chaos whose
# neighbouring orbits part by 3% in each.
PATIENCE = Patience(crossings=500, steps=1e5)
# The runs are shared out in parts. There are at least this many parts, for the cores and the
# progress bar, unless they would be too small to repay their overhead. None is so large that an
# interrupt has long to wait.
FEWEST_PARTS, SMALLEST_PART, LARGEST_PART = 8, 50, 800

Ranges = Mapping[str, tuple[float, float]]


@dataclass(frozen=True, repr=False, eq=False)
class Map(Tabular):
    """The result of `regimes` or `basins`. Entry `[j, i]` of a grid is at `x[i]` and `y[j]`.

    Attributes:
        model: The model.
        names: What varies across, and what varies up.
        x: The values across, at the centres of the cells.
        y: The values up.
        behaviour: A grid of "steady", "cycling", "chaotic" and "blow-up", with "unsettled"
            where there was evidence for none of these and "failed" where it could not be finished.
        survives: For each species, a grid that is true where it persists.
        outcome: A grid of descriptions, such as "coexistence, cycling". In `basins`, each
            attractor has its own.
        curves: In `regimes`, the curves on which an equilibrium bifurcates.
        notes: What else to know, such as what the unsettled runs did and what to try.
    """

    model: Model
    names: tuple[str, str]
    x: Array
    y: Array
    behaviour: Any
    survives: dict[str, Any]
    outcome: Any
    curves: tuple[Boundary, ...]
    _again: Callable[[Model], "Map"]
    notes: tuple[str, ...] = ()
    _apart: frozenset[str] = frozenset()  # outcomes that tell apart attractors of one kind

    def _table(self) -> tuple[list[list[str]], list[str]]:
        names, counts = np.unique(self.outcome, return_counts=True)
        rows = [[str(x), f"{k / counts.sum():.0%}"] for x, k in zip(names, counts, strict=True)]
        return [["outcome", "share of the map"], *rows], list(self.notes)


def two_ranges(ranges: Ranges, what: str, example: str) -> dict[str, tuple[float, float]]:
    """The `ranges` argument of a map, checked."""
    if not hasattr(ranges, "items") or len(ranges) != 2:
        raise ModelError(f"Give two {what} with their ranges, such as {example}.")
    return {name: interval(ends, name) for name, ends in as_dict(ranges, "ranges").items()}


def grid(ranges: Ranges, points: int) -> dict[str, Array]:
    """The centres of the cells along each axis."""
    centres = (np.arange(whole(points, "points", 2, MAX_POINTS)) + 0.5) / points
    return {name: low + (high - low) * centres for name, (low, high) in ranges.items()}


def settle_grid(sweep: Sweep, axes: dict[str, Array], executor: Executor | None) -> Fates:
    """The fate of the run from each point, row after row."""
    values = np.stack(np.meshgrid(*axes.values()), axis=-1).reshape(-1, 2)
    sweep.runs(values)  # A mistake in the request is reported once, and before any work.
    count = min(FEWEST_PARTS, len(values) // max(SMALLEST_PART, BUDGET.smallest_part))
    count = max(count, len(values) // LARGEST_PART, 1)
    # Each part takes points from all over the map, so that all take about as long.
    picks = [np.arange(k, len(values), count) for k in range(count)]
    job = partial(_settle_part, sweep)
    parts = share(
        job, [values[pick] for pick in picks], executor, sweep.verb.capitalize(), BUDGET.threads
    )
    order = np.argsort(np.concatenate(picks))
    return Fates(*(np.concatenate(field)[order] for field in zip(*parts, strict=True)))


def _settle_part(sweep: Sweep, values: Array) -> Fates:
    return sweep.settling(sweep.runs(values), PATIENCE).finish()


def make_map(
    model: Model,
    axes: dict[str, Array],
    found: Fates,
    outcomes: list[str],
    *,
    curves: tuple[Boundary, ...] = (),
    again: Callable[[Model], Map],
    notes: tuple[str, ...],
) -> Map:
    """Lay out the fates of a grid's runs, and their descriptions."""
    (across, x), (up, y) = axes.items()
    shape = len(y), len(x)
    notes += grid_notes(len(x), BUDGET.map_points, FULL.map_points)
    return Map(
        model=model,
        names=(across, up),
        x=x,
        y=y,
        behaviour=behaviours(found).reshape(shape),
        survives=dict(zip(model.species, found.living.T.reshape(-1, *shape), strict=True)),
        outcome=np.reshape(outcomes, shape),
        curves=curves,
        _again=again,
        notes=notes + notes_on(model, found.fate, found.held),
        _apart=frozenset(outcomes) - frozenset(describe(model, found)),
    )
