"""`regimes` and `basins`: what becomes of the model, over a plane of settings."""

from collections.abc import Callable, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

import numpy as np

from foodweb_kit.arguments import interval, unknown, whole
from foodweb_kit.arrays import Array
from foodweb_kit.equations.model import (
    Model,
    as_dict,
    assignments,
    initial_vector,
    parameter_index,
    state_dict,
    system_for,
)
from foodweb_kit.errors import ModelError
from foodweb_kit.notebook_repr import Tabular
from foodweb_kit.stability.bifurcations.two_parameters import Boundary, boundaries
from foodweb_kit.stability.continuation import ParameterRange
from foodweb_kit.stability.equilibria.equilibria import quick, survivors
from foodweb_kit.stability.equilibria.time_scale import time_scale
from foodweb_kit.workers import share

from .outcomes import Fates, fates

MAX_POINTS = 500
MAX_ATTRACTORS = 8
_SETTLED = ("steady", "cycling", "chaotic")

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
            where the run was still changing and "failed" where it could not be finished.
        survives: For each species, a grid that is true where it persists.
        outcome: A grid of descriptions, such as "coexistence, cycling". In `basins`, each
            attractor has its own.
        curves: In `regimes`, the curves on which an equilibrium bifurcates.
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

    def _table(self) -> tuple[list[list[str]], list[str]]:
        names, counts = np.unique(self.outcome, return_counts=True)
        rows = [[str(x), f"{k / counts.sum():.0%}"] for x, k in zip(names, counts, strict=True)]
        return [["outcome", "share of the map"], *rows], []


def regimes(
    model: Model,
    ranges: Ranges,
    *,
    points: int = 60,
    curves: bool = True,
    executor: Executor | None = None,
) -> Map:
    """Map who survives, and how, over two parameters. Every run begins at the initial state.

    Args:
        model: A model with a starting density for every species.
        ranges: Two parameters with their ranges, such as `{"K": (0.5, 5), "m": (0.1, 0.8)}`.
        points: How many values of each to try.
        curves: Whether to follow the fold, transcritical and Hopf curves as well. They are
            found for models of up to four species, counting each switch as one.
        executor: Any `concurrent.futures` executor, in place of this computer's threads.
    """
    system = system_for(model, "regimes", autonomous=True)
    ends = _two(ranges, "parameters", '{"K": (0.5, 5), "m": (0.1, 0.8)}')
    spans = [ParameterRange(parameter_index(model, name), *pair) for name, pair in ends.items()]
    ends = {system.parameters[span.index]: (span.low, span.high) for span in spans}
    axes, found = _sweep(model, ends, points, executor, "Regimes")
    outcome = _outcomes(model, found)
    traced = boundaries(model, spans) if curves and quick(model) else ()
    again = partial(regimes, ranges=ends, points=points, curves=curves)
    return _map(model, axes, found, outcome, traced, again)


def basins(
    model: Model, ranges: Ranges, *, points: int = 60, executor: Executor | None = None
) -> Map:
    """Map which attractor is reached, over the starting densities of two species.

    Args:
        model: A model with a starting density for any other species.
        ranges: Two species with their ranges, such as `{"N": (0, 5), "P": (0, 3)}`.
        points: How many values of each to try.
        executor: Any `concurrent.futures` executor, in place of this computer's threads.
    """
    system_for(model, "basins", autonomous=True)
    ends = _two(ranges, "species", '{"N": (0, 5), "P": (0, 3)}')
    for name, (low, _) in ends.items():
        if name not in model.species:
            raise unknown(name, "a species", model.species)
        model.at({name: low})
    axes, found = _sweep(model, ends, points, executor, "Basins")
    again = partial(basins, ranges=ends, points=points)
    return _map(model, axes, found, _attractors(model, found), (), again)


def _two(ranges: Ranges, what: str, example: str) -> dict[str, tuple[float, float]]:
    if not hasattr(ranges, "items") or len(ranges) != 2:
        raise ModelError(f"Give two {what} with their ranges, such as {example}.")
    return {name: interval(ends, name) for name, ends in as_dict(ranges, "ranges").items()}


def _sweep(
    model: Model, ranges: Ranges, points: int, executor: Executor | None, label: str
) -> tuple[dict[str, Array], Fates]:
    centres = (np.arange(whole(points, "points", 2, MAX_POINTS)) + 0.5) / points
    axes = {name: low + (high - low) * centres for name, (low, high) in ranges.items()}
    values = np.stack(np.meshgrid(*axes.values()), axis=-1).reshape(-1, 2)
    middle = model.at({name: np.median(axis) for name, axis in axes.items()})
    initial_vector(middle)
    job = partial(fates, model, tuple(axes), time_scale(middle))
    # Each part takes points from all over the map, so that all take about as long.
    count = max(min(12, len(values) // 50), len(values) // 800, 1)
    picks = [np.arange(k, len(values), count) for k in range(count)]
    parts = share(job, [values[pick] for pick in picks], executor, label)
    order = np.argsort(np.concatenate(picks))
    return axes, Fates(*(np.concatenate(x)[order] for x in zip(*parts, strict=True)))


def _map(
    model: Model, axes: dict[str, Array], found: Fates, outcome: list[str], curves: Any, again: Any
) -> Map:
    (across, x), (up, y) = axes.items()
    behaviour, words = (np.reshape(grid, (len(y), len(x))) for grid in (found.behaviour, outcome))
    survives = dict(zip(model.species, found.living.T.reshape(-1, len(y), len(x)), strict=True))
    return Map(model, (across, up), x, y, behaviour, survives, words, curves, again)


def _outcomes(model: Model, found: Fates) -> list[str]:
    describe = cache(partial(_outcome, model))
    return list(map(describe, found.behaviour.tolist(), map(tuple, found.living.tolist())))


def _outcome(model: Model, behaviour: str, living: Any) -> str:
    if behaviour not in _SETTLED:
        return str(behaviour)
    who = survivors((x for x, there in zip(model.species, living, strict=True) if there), model)
    return f"{who}, {behaviour}" if any(living) else who


def _attractors(model: Model, found: Fates) -> list[str]:
    """Name each run's attractor. Runs share one if they end in the same range of densities."""
    outcome = np.array(_outcomes(model, found), dtype=object)
    waiting, groups = np.isin(found.behaviour, _SETTLED), list[Any]()
    while waiting.any() and len(groups) < MAX_ATTRACTORS:
        k = np.flatnonzero(waiting)[waiting.sum() // 2]
        share = {"steady": 0.002, "cycling": 0.03, "chaotic": 0.3}[found.behaviour[k]]
        close = np.abs(found.bounds - found.bounds[k]) <= share * found.bounds[k, 1]
        members = waiting & (outcome == outcome[k]) & close.all(axis=(1, 2))
        members[k] = True
        groups.append((outcome[k], k, members))
        waiting &= ~members
    outcome[waiting] = "other attractors"
    for name, k, members in groups:
        if sum(name == other for other, *_ in groups) > 1:
            highest = {x: v for x, v in state_dict(model, found.bounds[k, 1]).items() if v}
            where = "at" if found.behaviour[k] == "steady" else "up to"
            outcome[members] = f"{name} {where} {assignments(highest, 3)}"
    return list(outcome)
