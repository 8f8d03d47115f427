"""The moments that a solver must not step over.

An adaptive solver takes long strides while nothing happens, and can stride across a short
pulse without seeing it. So the run is cut wherever a switch flips, and wherever a formula in
`t` turns round or has its argument pass zero, which is where smooth pulses sit.

These breakpoints are the roots of g'(t) = 0 and g(t) = 0, for each such formula g. Turns are
bracketed on a grid, which is refined until it shows no more of them, and found by bisection.
Between two turns g has at most one zero. A pair of turns too close for the last grid is missed.
"""

from functools import lru_cache

import numpy as np

from foodweb_kit.arrays import Array
from foodweb_kit.compiler.calculus import derivative
from foodweb_kit.compiler.codegen import Formulas
from foodweb_kit.compiler.graph import Node, ordered
from foodweb_kit.equations.system import System
from foodweb_kit.errors import SolverError

# Each cut restarts the stepper from Python. This many, a choice, allows a daily cycle for decades.
MAX_STOPS = 50_000
# Formulas may share their zeros, so sign changes can outnumber stops. With more than this the run
# is as good as refused, and bisecting them all would only delay the message.
MAX_BRACKETS = 4 * MAX_STOPS

# The points of the first grid, and how many times more each later one has. Both are choices: a
# finer grid misses less, and delays every run that has `t` in its equations.
FIRST_GRID = 500
REFINEMENT = 4

# A float has 53 binary digits. The other halvings are for a zero very near t = 0, where floats
# lie closer together.
MAX_BISECTIONS = 90
# Cuts closer than this, as a share of t, are one. It is five times `problem.SHORTEST_STEP`.
SAME_TIME = 1e-14
# Bisection leaves a zero at t = 0 within 2^-90, or 1e-27, of the run's length from it. A cut
# within this share of the length is therefore the start itself.
AT_START = 1e-25

# A zero in an argument of these marks no pulse or corner.
_ARITHMETIC = ("add", "negative", "select")


def _watched(system: System, slopes: bool) -> list[Node]:
    """The formulas in `t` alone whose zeros matter, or their slopes."""
    leaves: dict[Node, set[str]] = {}  # the kinds of input on which each node depends

    def in_time_alone(node: Node) -> bool:
        return "t" in leaves[node] and "u" not in leaves[node]

    watched = [system.time]
    for node in ordered(system.rates):
        leaves[node] = set().union(*(leaves[arg] for arg in node.args)) if node.args else {node.op}
        if node.op == "less" and in_time_alone(node):
            watched.append(node.args[0] - node.args[1])
        elif node.op not in _ARITHMETIC:
            watched.extend(arg for arg in node.args if in_time_alone(arg))
    distinct = list(dict.fromkeys(watched))
    return derivative(distinct, {system.time: 1}) if slopes else distinct


@lru_cache(maxsize=32)
def timing_parameters(system: System) -> list[int]:
    """The places of the parameters that say when a season turns or a switch flips.

    An amplitude is not among them, so the runs of a sweep over one can share their cuts.
    """
    timed = {system.time}
    for node in ordered(system.rates):
        if timed.intersection(node.args):
            timed.add(node)
    clocks = [node for node in timed if node.op in ("sin", "cos", "less")]
    return [int(node.value) for node in ordered(clocks) if node.op == "p"]


def _conditions(system: System) -> list[Node]:
    return system.conditions


def stops(system: System, p: Array, until: float) -> Array:
    """The times from 0 to `until`, both included, at which to cut the run."""
    if system.autonomous:
        return np.array([0.0, until])
    grid, turns = _turns(system.formulas(_watched, True), p, until)
    zeros = _zeros(system.formulas(_watched, False), p, np.unique(np.r_[grid, turns]))

    length = abs(until)
    cuts = np.unique(np.abs(np.r_[turns, zeros]))
    distinct = np.diff(cuts, prepend=0) > SAME_TIME * cuts + AT_START * length
    before_end = cuts < length * (1 - SAME_TIME)
    return np.sign(until) * np.r_[0, cuts[distinct & before_end], length]


def middles(cuts: Array) -> Array:
    """The middle of each interval between `cuts`, where no switch in time is about to flip."""
    return (cuts[1:] + cuts[:-1]) / 2


def _turns(slopes: Formulas, p: Array, until: float) -> tuple[Array, Array]:
    """A grid fine enough to show the zeros of the `slopes`, and those zeros."""
    count = FIRST_GRID
    found_before = -1
    while True:
        # Uneven spacing, so that the grid cannot fall in step with a seasonal cycle.
        jitter = np.random.default_rng(0).uniform(size=count)
        grid = until * np.r_[0, (np.arange(count) + jitter) / count, 1]
        turns = _zeros(slopes, p, grid)
        if len(turns) > MAX_STOPS:
            raise SolverError(
                f"The equations switch or turn more than {MAX_STOPS:,} times by t = {until:g}. "
                "Ask for a shorter run."
            )
        if len(turns) <= found_before:
            return grid, turns
        found_before = len(turns)
        count *= REFINEMENT


def _zeros(formulas: Formulas, p: Array, grid: Array) -> Array:
    """Where any of the formulas changes sign between neighbours in `grid`, by bisection."""

    def signs(times: Array) -> Array:
        return np.nan_to_num(np.sign(formulas(np.zeros((len(times), 1)), p, times)))

    on_grid = signs(grid)
    row, column = np.nonzero(on_grid[1:] != on_grid[:-1])
    left, right = grid[row], grid[row + 1]
    if len(row) > MAX_BRACKETS:
        return np.unique(right)
    for _ in range(MAX_BISECTIONS):
        middle = (left + right) / 2
        if ((middle == left) | (middle == right)).all():
            break
        same = signs(middle)[np.arange(len(row)), column] == on_grid[row, column]
        left = np.where(same, middle, left)
        right = np.where(same, right, middle)
    return np.unique(right)


def switch_times(system: System, p: Array, cuts: Array) -> Array:
    """Those of the `cuts` at which a switch changes position."""
    if not system.conditions:
        return cuts[:0]
    times = middles(cuts)
    positions = system.formulas(_conditions)(np.zeros((len(times), 1)), p, times)
    changed = (positions[1:] != positions[:-1]).any(axis=1)
    return cuts[1:-1][changed]
