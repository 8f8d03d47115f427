"""`cycle`: the periodic orbit that a model settles on."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from foodweb_kit.arguments import number
from foodweb_kit.arrays import Array, Complex, Mask
from foodweb_kit.compiler.jit import COMPILED
from foodweb_kit.equations.model import Model, assignments, parameter_vector, state_dict, system_for
from foodweb_kit.equations.switches import SLIDING
from foodweb_kit.errors import BlowUpError, SolverError
from foodweb_kit.notebook_repr import Tabular, rounded
from foodweb_kit.solvers.coordinates import to_logs
from foodweb_kit.solvers.long_runs import History
from foodweb_kit.solvers.runs import make_run, make_runs
from foodweb_kit.solvers.simulate import simulate
from foodweb_kit.solvers.trajectory import Trajectory
from foodweb_kit.stability.continuation import CurvePoint
from foodweb_kit.stability.equilibria.equilibria import eigenvalue_text
from foodweb_kit.stability.equilibria.time_scale import time_scale
from foodweb_kit.stability.subcommunity import require_small

from .return_map import close_across_switches
from .shooting import ShootingProblem, with_absent

_NEUTRAL = 1e-6


@dataclass(frozen=True, repr=False, eq=False)
class Cycle(Tabular):
    """The result of `cycle`. A species that dies out on the way to it has density 0.

    Attributes:
        period: The time for one turn.
        min: Each species' lowest density.
        max: Each species' highest density.
        mean: Each species' average over time.
        multipliers: The Floquet multipliers, largest first: the factors by which small
            disturbances grow in one turn. One is always 1, for a push along the cycle.
        stable: Whether all the others are smaller than 1 in size.
        run: One turn, as a run.
    """

    period: float
    min: dict[str, float]
    max: dict[str, float]
    mean: dict[str, float]
    multipliers: Complex
    stable: bool
    run: Trajectory

    def _table(self) -> tuple[list[list[str]], list[str]]:
        rows = [["species", "lowest", "mean", "highest"]]
        rows += [
            [x, *(rounded(y[x], 4) for y in (self.min, self.mean, self.max))] for x in self.min
        ]
        neutral = abs(self.multipliers[0]) < 1 + _NEUTRAL
        kind = "A stable" if self.stable else "A neutral" if neutral else "An unstable"
        shown = eigenvalue_text(np.where(np.abs(self.multipliers) < 1e-6, 0, self.multipliers))
        return rows, [f"{kind} cycle of period {self.period:.6g}, with multipliers {shown}."]


def cycle(model: Model, after: float | None = None) -> Cycle:
    """Find the cycle that is reached from the initial state, and measure it exactly.

    Args:
        model: A model with a starting density for every species.
        after: How long to run before starting to look. A negative time runs the model backward,
            which finds an unstable cycle of two species.

    Raises:
        SolverError: The orbit comes to rest, blows up or never repeats.

    Example:
        >>> from foodweb_kit import models
        >>> round(cycle(models.rosenzweig_macarthur("cycle")).period, 2)
        17.44
    """
    require_small(system_for(model, "cycle", autonomous=True), "cycle")
    wait = 0.0 if after is None else number(after, "after")
    present, station = find_cycle(model, wait, -1 if wait < 0 else 1)
    lap = station.data
    nodes, weights = np.polynomial.legendre.leggauss(8)
    widths = np.diff(lap.steps.edges)[:, None]
    inside = (lap.steps.edges[:-1, None] + widths * (nodes + 1) / 2).ravel()
    mean = (widths * weights).ravel() @ with_absent(lap.steps(inside), present) / (2 * lap.period)

    times = lap.steps.times(8)
    logs = np.full((len(times), len(model.species)), -np.inf)
    logs[:, present] = lap.steps(times)
    start = state_dict(model, np.exp(logs[0]))
    run = Trajectory(model.at(start), times, np.exp(logs), logs, start)
    if model._system.switches:
        run = simulate(run.model, lap.period)
    low, high, average = (state_dict(model, x) for x in (*with_absent(lap.bounds, present), mean))
    return Cycle(lap.period, low, high, average, lap.multipliers, lap.largest < 1 - _NEUTRAL, run)


def find_cycle(
    model: Model, after: float, way: int, patient: bool = True
) -> tuple[Mask, CurvePoint]:
    """Run forward or backward until the orbit nearly repeats, then close the loop by shooting."""
    batch = make_runs(model, tolerance=1e-10 if patient else 1e-7)
    if not patient:
        batch.max_steps = 5_000 if COMPILED else 40_000
    max_peaks, max_rounds = (4000, 22) if patient else (100, 7)
    history = History(batch, way * time_scale(model))
    if after:
        batch.advance([0], after)
    rows = np.zeros(1, dtype=int)
    while not batch.errors[0] and history.peaks[0] < max_peaks and history.rounds < max_rounds:
        history.advance(rows)
        if batch.errors[0] or history.rounds < 2:
            continue
        living = history.living(rows)[0]
        if history.resting(rows)[0]:
            state = state_dict(model, np.where(living, np.exp(batch.logs[0]), 0))
            raise SolverError(
                f"There is no cycle from this start: the orbit comes to rest at "
                f"{assignments(state, 4)}. Try other values, or a negative `after` to look for "
                "an unstable cycle."
            )
        misses, peaks = history.misses(rows)[0], history.latest[0]
        best_so_far = misses <= np.minimum.accumulate(misses)
        for k in np.flatnonzero((misses < 0.02) & best_so_far)[:4]:
            period = abs(peaks[-1, -1] - peaks[-2 - k, -1])
            for turns in (2, 1) if k % 2 else (1,):
                if found := _close(model, peaks[-1, :-1], way * period / turns, living):
                    return living, found
    if isinstance(error := batch.errors[0], BlowUpError):
        raise SolverError("There is no cycle from this start: the orbit grows without bound.")
    raise error or SolverError(
        f"No cycle was found: the orbit has not repeated by t = {after + history.time:.3g}. It may "
        "be chaotic (try `lyapunov`), or still settling (give a larger `after`)."
    )


def _close(model: Model, logs: Array, period: float, present: Mask) -> CurvePoint | None:
    """The cycle near one turn of an orbit, if there is one and the orbit is drawn to it."""
    if present.sum() < 2:
        return None
    orbit = make_run(model, period, logs=np.where(present, logs, -np.inf))
    parts: Any = [
        (t := piece.steps.edges[:-1], to_logs(piece.steps(t), piece.logged)) for piece in orbit
    ]
    if orbit.switches or SLIDING in orbit.positions:
        return close_across_switches(orbit, present, bool(np.isfinite(logs[~present]).any()))
    times, nodes = (np.concatenate(column) for column in zip(*parts, strict=True))
    every = max(1, min(len(times) // 8, 4), len(times) // 60)
    times, nodes = times[::every], nodes[::every, present]
    durations = np.abs(np.diff(times, append=period))
    if not (np.isfinite(nodes).all() and durations.all()):
        return None  # A species runs out on the way round.
    if period < 0:
        nodes, durations = np.roll(nodes[::-1], 1, axis=0), durations[::-1]

    loop = ShootingProblem(orbit.smooth_piece, parameter_vector(model), present)
    guess = loop.pack(nodes, durations)
    fixed = np.append(0 * guess[1:], 1)
    found = loop.linearise(guess)
    if found is None:
        return None
    size = np.ptp(found[2].bounds, axis=0).max()
    # One of a family of neutral cycles is closed already, and Newton's method would stray.
    if np.abs(found[0]).max() < 1e-7 * size and np.abs(found[2].floquet - 1).min() < 10 * _NEUTRAL:
        return CurvePoint(guess, fixed, found[2])
    station = loop.settle(guess, fixed)
    if station is None or station.data.gap < 1e-5 * size + 1e-7:
        return None
    lap = station.data
    # Invaders matter only if there are some left to invade.
    largest = lap.largest if np.isfinite(logs[~present]).any() else np.abs(lap.floquet).max()
    attracts = largest < 1 + _NEUTRAL if period > 0 else np.abs(lap.floquet).min() > 1 - _NEUTRAL
    # Twin patches that start alike stay on their common cycle even if it is unstable.
    attracts |= np.abs(found[0]).max() < 1e-8 * size
    near = np.abs(lap.bounds - found[2].bounds).max() < 0.1 * size
    return station if attracts and near else None
