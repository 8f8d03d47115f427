"""The moments that a solver must not step over.

An adaptive solver takes long strides while nothing happens, and can stride across a short
pulse without seeing it. So the run is cut wherever a switch flips, and wherever a formula in
`t` turns round or has its argument pass zero, which is where smooth pulses sit.
"""

import numpy as np

from foodweb_kit.arrays import Array
from foodweb_kit.compiler.calculus import derivative
from foodweb_kit.compiler.codegen import Formulas
from foodweb_kit.compiler.graph import Node, ordered
from foodweb_kit.equations.system import System
from foodweb_kit.errors import SolverError

MAX_STOPS = 50_000
_ARITHMETIC = ("add", "negative", "select")


def _watched(system: System, slopes: bool) -> list[Node]:
    """The formulas in `t` alone whose zeros matter, or their slopes."""
    leaves: dict[Node, set[str]] = {}
    watched = {system.time: None}
    for node in ordered(system.rates):
        leaves[node] = set().union(*(leaves[arg] for arg in node.args)) if node.args else {node.op}
        if node.op == "less" and "t" in leaves[node] and "u" not in leaves[node]:
            watched[node.args[0] - node.args[1]] = None
        elif node.op not in _ARITHMETIC:
            timed = [arg for arg in node.args if "t" in leaves[arg] and "u" not in leaves[arg]]
            watched.update(dict.fromkeys(timed))
    return derivative(list(watched), {system.time: 1}) if slopes else list(watched)


def _conditions(system: System) -> list[Node]:
    return system.conditions


def stops(system: System, p: Array, until: float) -> Array:
    """The times from 0 to `until`, both included, at which to cut the run."""
    if system.autonomous:
        return np.array([0.0, until])
    values, slopes = system.formulas(_watched, False), system.formulas(_watched, True)
    count, turns = 500, None
    while True:
        # Uneven spacing, so that the grid cannot fall in step with a seasonal cycle.
        jitter = np.random.default_rng(0).uniform(size=count)
        grid = until * np.r_[0, (np.arange(count) + jitter) / count, 1]
        previous, turns = turns, _zeros(slopes, p, grid)
        if len(turns) > MAX_STOPS:
            raise SolverError(
                f"The equations switch or turn more than {MAX_STOPS:,} times by t = {until:g}. "
                "Ask for a shorter run."
            )
        if previous is not None and len(turns) <= len(previous):
            break
        count *= 4
    marks = np.r_[turns, _zeros(values, p, np.unique(np.r_[grid, turns]))]
    inside = np.unique(np.abs(marks))
    inside = inside[np.diff(inside, prepend=0) > 1e-14 * inside + 1e-25 * abs(until)]
    return np.sign(until) * np.r_[0, inside[inside < abs(until) * (1 - 1e-14)], abs(until)]


def _zeros(formulas: Formulas, p: Array, grid: Array) -> Array:
    """Where any of the formulas changes sign between neighbours in `grid`, by bisection."""

    def signs(times: Array) -> Array:
        return np.nan_to_num(np.sign(formulas(np.zeros((len(times), 1)), p, times)))

    on_grid = signs(grid)
    row, column = np.nonzero(on_grid[1:] != on_grid[:-1])
    left, right = grid[row], grid[row + 1]
    for _ in range(90 if 0 < len(row) <= 4 * MAX_STOPS else 0):
        middle = (left + right) / 2
        if ((middle == left) | (middle == right)).all():
            break
        same = signs(middle)[np.arange(len(row)), column] == on_grid[row, column]
        left, right = np.where(same, middle, left), np.where(same, right, middle)
    return np.unique(right)


def switch_times(system: System, p: Array, cuts: Array) -> Array:
    """Those of the `cuts` at which a switch changes position."""
    if not system.conditions:
        return cuts[:0]
    middles = (cuts[1:] + cuts[:-1]) / 2
    positions = system.formulas(_conditions)(np.zeros((len(middles), 1)), p, middles)
    return cuts[1:-1][(positions[1:] != positions[:-1]).any(axis=1)]
