"""Find the cycle that an orbit is drawn to.

The orbit is followed until it nearly repeats, and the loop is then closed exactly by Newton's
method: by `shooting` where the equations are smooth and free of seasons, and otherwise by
`return_map`. If the orbit turns out to do something else, the error says what.
"""

from dataclasses import dataclass
from typing import NoReturn

import numpy as np

from foodweb_kit.arrays import Array, Mask
from foodweb_kit.equations.model import Model, assignments, parameter_vector, state_dict
from foodweb_kit.equations.scales import scales_of
from foodweb_kit.equations.smooth_pieces import smooth_piece
from foodweb_kit.equations.switches import SLIDING
from foodweb_kit.equations.totals import Pinned, pin
from foodweb_kit.errors import SolverError
from foodweb_kit.solvers.budgets import BUDGET
from foodweb_kit.solvers.coordinates import to_logs
from foodweb_kit.solvers.runs import Orbit, make_run, make_runs
from foodweb_kit.stability.attractors import chaos
from foodweb_kit.stability.attractors.closed_loops import allowance, misses_by_lag
from foodweb_kit.stability.attractors.fates import UNSETTLED, Fate, Patience, Settling
from foodweb_kit.stability.remarks import floor_notes
from foodweb_kit.stability.spectrum import NEUTRAL_ERROR, FloquetSpectrum

from .periodic_orbit import PeriodicOrbit
from .return_map import close_across_switches, close_seasonal
from .shooting import ShootingProblem

# `cycle` has one orbit to follow, and can wait out a long chaotic transient in about a second.
TOLERANCE = 1e-10
PATIENCE = Patience(crossings=4000, steps=1e7, chaos=False)
# A diagram tries dozens of orbits, of which most lead to nothing new. These only have to come near
# enough for Newton's method.
TRIAL_TOLERANCE = 1e-7
TRIAL_PATIENCE = Patience(crossings=100, steps=5e4, windows=20, chaos=False)

# Newton's method is tried once a turn misses by less than this share of the swing. From further off
# it often fails, or finds another cycle.
NEAR_REPEAT = 0.02
# A species that swings by less than this share of the widest swing is measured against that share.
QUIET = 0.01
# The shortest few near repeats are tried in each window, since each failure costs a few solves.
MAX_TRIES = 4
# A turn is cut into a segment for every few steps of the solver, between these many segments.
STEPS_PER_SEGMENT, FEWEST_SEGMENTS, MOST_SEGMENTS = 4, 8, 60
# The cycle that is found must have nearly the range of the turn that it was found from.
SAME_RANGE = 0.1
# A solution whose halves differ by less than this share of the swing, plus the error of a solve, is
# an equilibrium or a shorter cycle run twice.
LEAST_GAP, SOLVE_ERROR = 1e-5, 1e-7


@dataclass(frozen=True)
class FoundCycle:
    """A cycle among the species `present`, with its unknowns `z` if it was found by shooting."""

    present: Mask
    orbit: PeriodicOrbit
    z: Array | None = None
    notes: tuple[str, ...] = ()


def find_cycle(
    model: Model, after: float, way: int, patient: bool = True, period: float | None = None
) -> FoundCycle:
    """Run forward or backward until the orbit nearly repeats, and then close the loop."""
    tolerance = TOLERANCE if patient else TRIAL_TOLERANCE
    batch = make_runs(model, tolerance=tolerance, repeatedly_for="cycle", period=period)
    if not patient:
        batch.max_steps = BUDGET.trial_steps
    if after:
        batch.advance([0], batch.whole_periods([0], after))
    pinned = pin(model)
    scales = scales_of(batch.system, batch.p[0], batch.starts[0])
    settling = Settling(batch, pinned, scales, PATIENCE if patient else TRIAL_PATIENCE, way)
    found = None
    while len(settling.rows) and found is None:
        settling.run_window()
        if len(settling.rows) and batch.periods is None:
            found = _try_near_repeats(model, settling)
        if found is None:
            settling.judge()
    if found is None and settling.fates.fate[0] == Fate.CYCLING:
        found = _close_settled(model, settling, patient)
    if found is None:
        _explain(model, settling, patient)

    notes = pinned.notes + floor_notes(model, batch.held[0], " on the way")
    if batch.periods is not None:
        notes += (_season_note(found.orbit.period, batch.periods[0]),)
    return FoundCycle(found.present, found.orbit, found.z, notes)


def _season_note(period: float, season: float) -> str:
    count = round(period / season)
    repeats = "each of those periods" if count == 1 else f"every {count} of those periods"
    return f"The seasons have period {season:.6g}, and the cycle repeats in {repeats}."


def _try_near_repeats(model: Model, settling: Settling) -> FoundCycle | None:
    """Close any recent turn that nearly repeats, and does so better than the turn before."""
    history, rows = settling.history, settling.rows
    living = ~history.fading(rows)
    swings = history.swings(rows) * living
    allowed = allowance(history, rows)
    sizes = np.maximum(swings, QUIET * min(swings.max(), 1)) + allowed
    misses = misses_by_lag(history, rows, sizes, living)[0]
    promising = (misses < NEAR_REPEAT) & (misses <= np.minimum.accumulate(misses))
    latest = history.crossing(rows, 0)[0]
    for lag in 1 + np.flatnonzero(promising)[:MAX_TRIES]:
        before = (np.abs(history.moves(rows, 2 * lag, lag)) * living / sizes).max()
        if not misses[lag - 1] <= before:
            continue  # The orbit is leaving whatever cycle is near.
        period = latest[-1] - history.crossing(rows, lag)[0, -1]
        # An orbit that closes in from alternate sides repeats best after two turns of its cycle.
        for turns in (2, 1) if lag % 2 == 0 else (1,):
            found = _close(model, settling.pinned, latest[:-1], period / turns, living[0])
            if found is not None:
                return found
    return None


def _close_settled(model: Model, settling: Settling, patient: bool) -> FoundCycle | None:
    """The cycle of an orbit that is known to repeat: seasonal, neutral, or beyond shooting."""
    batch, present = settling.batch, settling.fates.living[0]
    period, logs = settling.history.way * settling.fates.periods[0], batch.logs[0]
    if not settling.fates.bounds[0, 0][present].all() and batch.held[0].any():
        return None
    if batch.periods is not None:
        orbit = close_seasonal(model, settling.pinned, logs, period, batch.periods[0], present)
        return None if orbit is None else FoundCycle(present, orbit)
    found = _close(model, settling.pinned, logs, period, present, settled=True)
    if found is None and patient:
        turn = make_run(model, period, logs=np.where(present, logs, -np.inf))
        _segments(turn, present)
        orbit = close_across_switches(turn, settling.pinned, present, invadable=False)
        return None if orbit is None else FoundCycle(present, orbit)
    return found


def _segments(turn: Orbit, present: Mask) -> tuple[Array, Array]:
    """Run one turn, and cut it into nodes and durations, in the order of forward time."""
    pieces = list(turn)
    times = np.concatenate([piece.steps.edges[:-1] for piece in pieces])
    nodes = np.concatenate([to_logs(x.steps(x.steps.edges[:-1]), x.logged) for x in pieces])
    every = min(len(times) // FEWEST_SEGMENTS, STEPS_PER_SEGMENT)
    every = max(every, len(times) // MOST_SEGMENTS, 1)
    nodes = nodes[::every, present]
    durations = np.abs(np.diff(times[::every], append=turn.until))
    if turn.until < 0:
        return np.roll(nodes[::-1], 1, axis=0), durations[::-1]
    return nodes, durations


def _close(
    model: Model, pinned: Pinned, logs: Array, period: float, present: Mask, settled: bool = False
) -> FoundCycle | None:
    """The cycle near one turn of an orbit, if there is one and the orbit is drawn to it.

    An orbit that has `settled` is on its cycle already, which may then be neutral or even unstable,
    as the common cycle of exactly equal twins can be.
    """
    if present.sum() - len(pinned.weights) < 2:
        return None
    # Invaders matter only if there are some left to invade.
    invadable = bool(np.isfinite(logs[~present]).any())
    turn = make_run(model, period, logs=np.where(present, logs, -np.inf))
    nodes, durations = _segments(turn, present)
    if turn.extinctions or not (np.isfinite(nodes).all() and durations.all()):
        return None
    if turn.switches or SLIDING in turn.positions:
        orbit = close_across_switches(turn, pinned, present, invadable, must_attract=not settled)
        return None if orbit is None else FoundCycle(present, orbit)

    piece = smooth_piece(pinned.system, tuple(turn.positions.astype(int).tolist()))
    problem = ShootingProblem(piece, pinned.parameters(parameter_vector(model)), present)
    guess = problem.pack(nodes, durations)
    linearised = problem.linearise(guess)
    if linearised is None:
        return None
    first = linearised[2]
    # Among a family of neutral cycles Newton's method would stray from the orbit's own.
    if settled and FloquetSpectrum(first.floquet, NEUTRAL_ERROR).has_unit_multiplier:
        return FoundCycle(present, first, guess)
    point = problem.settle(guess, np.append(0 * guess[1:], 1))
    size = np.ptp(first.bounds, axis=0).max()
    if point is None or point.data.gap < LEAST_GAP * size + SOLVE_ERROR:
        return None
    if np.abs(point.data.bounds - first.bounds).max() > SAME_RANGE * size:
        return None
    spectrum = FloquetSpectrum(point.data.nontrivial if invadable else point.data.floquet)
    attracts = spectrum.stable if period > 0 else FloquetSpectrum(point.data.floquet).repelling
    return FoundCycle(present, point.data, point.z) if attracts or settled else None


def _explain(model: Model, settling: Settling, patient: bool) -> NoReturn:
    """Raise the error that says what the orbit does instead."""
    fate, rows = settling.fates.fate[0], np.zeros(1, dtype=int)
    held = floor_notes(model, settling.fates.held[0])
    none = "There is no cycle from this start: the orbit"
    if fate == Fate.STEADY:
        state = assignments(state_dict(model, settling.fates.bounds[0, 0]), 4)
        message = f"{none} comes to rest at {state}."
        if not held:
            message += " Try other values, or a negative `after` to look for an unstable cycle."
    elif fate == Fate.BLOW_UP:
        message = f"{none} grows without bound."
    elif fate == Fate.FAILED:
        message = (
            f"No cycle was found, because the orbit cannot be followed. {settling.batch.errors[0]}"
        )
    elif fate == Fate.CYCLING:
        message = "The orbit repeats, but its cycle cannot be measured exactly. Use `simulate`."
    elif fate == Fate.IRREGULAR and patient and chaos.sensitive(settling.history, rows)[0]:
        message = (
            "No cycle was found: the orbit appears to be chaotic, which `lyapunov` can confirm. If "
            "that is only a long transient, give a larger `after`."
        )
    else:
        message = f"No cycle was found: the orbit {UNSETTLED[fate]}"
    raise SolverError(" ".join([message, *held]))
