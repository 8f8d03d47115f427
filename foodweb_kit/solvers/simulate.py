"""`simulate`: from a model to a trajectory.

This file checks the request and collects the output. `orbit` solves the equations, or `textbook`
does if one of its methods is asked for.
"""

import numpy as np
from numpy.typing import ArrayLike

from foodweb_kit.arguments import number, unknown
from foodweb_kit.arrays import Array, Mask
from foodweb_kit.equations.model import Model, state_dict, system_for
from foodweb_kit.errors import BlowUpError, ModelError

from . import breakpoints, textbook
from .coordinates import to_densities, to_logs
from .orbit import Piece
from .runs import Orbit, make_run
from .trajectory import Switch, Trajectory, require_room

_METHODS = ("auto", "lsoda", *textbook.METHODS)

# By default a run is reported at these evenly spaced times as well as within each step, so that a
# plot stays smooth where the steps are long. It is about one for each pixel across a figure.
EVEN_TIMES = 501
# A time beyond `until` by less than this share is taken as `until`. It is a margin over the
# rounding in a list such as 0.1 * np.arange(4), which ends at 0.30000000000000004.
ROUNDING = 1e-12
# Full arrays of output grow by this factor. A choice: more wastes memory, and less copies oftener.
GROWTH = 1.2


def simulate(
    model: Model,
    until: float,
    times: ArrayLike | None = None,
    method: str = "auto",
    step: float | None = None,
) -> Trajectory:
    """Follow a model from its initial state at t = 0.

    Args:
        model: A model with a starting density for every species.
        until: When to stop. A negative time runs the model backward.
        times: When to report the densities. By default, often enough for a smooth plot.
        method: "auto" is a compiled eighth-order method that hands stiff stretches to SciPy's
            LSODA; "lsoda" uses LSODA throughout. "euler", "midpoint" and "rk4" are the
            textbook methods, with no safeguards, so that they can be seen to fail.
        step: The fixed step of a textbook method.

    Raises:
        BlowUpError: A density grew without bound. The error holds the run so far.
        SolverError: The equations became undefined, or the run needs over a million steps, or
            `times` was left out and the output would hold over 20 million densities.

    Example:
        >>> run = simulate(Model("dN/dt = N", initial={"N": 1}), 1)
        >>> round(run.final["N"], 8)
        2.71828183
    """
    system_for(model, "simulate")
    until = checked_until(until)
    if method not in _METHODS:
        raise unknown(method, "a method", _METHODS)
    wanted = None if times is None else _checked_times(times, until)
    if method in textbook.METHODS:
        return textbook.march(model, until, wanted, method, step)
    if step is not None:
        raise ModelError(
            f'The method "{method}" chooses its own steps. Leave `step` out, or add method="rk4".'
        )
    return record(make_run(model, until, lsoda=method == "lsoda", wanted=wanted))


def checked_until(until: float) -> float:
    """The length of a run, which may be negative but not zero."""
    if number(until, "until") == 0:
        raise ModelError("`until` is 0: give the time at which to stop, such as 100.")
    return float(until)


def _checked_times(times: ArrayLike, until: float) -> Array:
    remedy = f"such as np.linspace(0, {until:g}, 101)"
    try:
        wanted = np.array(times, dtype=float)
    except (TypeError, ValueError):
        wanted = np.empty(0)
    if wanted.ndim != 1 or not len(wanted):
        raise ModelError(f"`times` must be a list of numbers, {remedy}.")
    progress = wanted / until
    within = ((progress >= 0) & (progress <= 1 + ROUNDING)).all()
    if not within or (np.diff(progress) < 0).any():
        raise ModelError(f"`times` must run in order within 0 to {until:g}, {remedy}.")
    return np.where(progress > 1, until, wanted)


def record(orbit: Orbit) -> Trajectory:
    """Compute an orbit and keep its densities, at its `wanted` times or at smooth spacing."""
    direction = np.sign(orbit.until)
    grid = np.linspace(0, orbit.until, EVEN_TIMES) if orbit.wanted is None else orbit.wanted
    used = int((grid == 0).sum())
    start = np.array([list(orbit.model.initial.values())]).repeat(used, axis=0)
    output = _Output(len(grid), start.shape[1])
    output.add(grid[:used], start, np.zeros(start.shape, dtype=bool))
    try:
        for piece in orbit:
            reached = int(np.searchsorted(direction * grid, direction * orbit.t, side="right"))
            t = grid[used:reached]
            used = reached
            if orbit.wanted is None:
                t = _with_step_times(t, piece, direction)
                require_room(output.count + len(t), start.shape[1], orbit.until)
            output.add(t, piece.steps(t), piece.logged)
    except BlowUpError as error:
        error.trajectory = _trajectory(orbit, output)
        raise
    return _trajectory(orbit, output)


class _Output:
    """The rows of a trajectory so far. They grow in place: joining pieces would hold them twice."""

    def __init__(self, rows: int, species: int) -> None:
        self.count = 0
        self.t = np.empty(rows)
        self.densities = np.empty((rows, species))
        self.logs = np.empty((rows, species))

    def add(self, t: Array, u: Array, logged: Mask) -> None:
        rows = slice(self.count, self.count + len(t))
        if rows.stop > len(self.t):
            self.resize(int(GROWTH * rows.stop))
        self.t[rows] = t
        self.densities[rows] = to_densities(u, logged)
        self.logs[rows] = to_logs(u, logged)
        self.count = rows.stop

    def resize(self, rows: int) -> None:
        for array in (self.t, self.densities, self.logs):
            array.resize((rows, *array.shape[1:]), refcheck=False)  # No view of them is ever kept.


def _with_step_times(times: Array, piece: Piece, direction: float) -> Array:
    """Merge in a piece's own times, but for its start, which the piece before has reported."""
    forward = np.unique(direction * np.append(times, piece.times()))
    return direction * forward[forward > direction * piece.steps.edges[0]]


def _trajectory(orbit: Orbit, output: _Output) -> Trajectory:
    """The output of an orbit, as far as it has got."""
    output.resize(output.count)
    timed = breakpoints.switch_times(orbit.system, orbit.p, orbit.cuts)
    passed = [Switch(time) for time in timed.tolist() if abs(time) <= abs(orbit.t)]
    switches = sorted(passed + orbit.switches, key=lambda switch: abs(switch.time))
    return Trajectory(
        model=orbit.model,
        t=output.t,
        _densities=output.densities,
        _logs=output.logs,
        final=state_dict(orbit.model, orbit.densities),
        switches=tuple(switches),
        extinctions=orbit.extinctions,
        _first_positions=orbit.first_positions,
        _held=frozenset(orbit.held),
    )
