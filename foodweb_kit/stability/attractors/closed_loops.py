"""The evidence that an orbit is cycling: a loop that closes, and then closes again.

With P for the map from one crossing of a Poincare section to the next, a cycle that crosses L times
in a turn has P^L(x) = x. We ask that this hold, to within the solver's error, over at least two
turns. A chaotic orbit may pass near its own track once, but not twice and that closely.

A spiral that loses a millionth of its size in a turn would close just as well. So a loop is not
accepted around an equilibrium whose eigenvalues predict so faint a change.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from foodweb_kit.arrays import Array, Mask
from foodweb_kit.equations.totals import Pinned
from foodweb_kit.solvers.coordinates import from_logs
from foodweb_kit.solvers.peaks import FLAT
from foodweb_kit.stability.linearisation import spectra

from .history import KEPT, MAX_LAG, History
from .steady_states import equations_for, groups, polish

# What a loop may miss by in one turn, in multiples of the solver's tolerance: a part for the dozens
# of steps in any turn, and a part for each e-fold of swing, which takes more steps.
MISS = 30
MISS_PER_SWING = 100
# Some cycles magnify the solver's error, so that their crossings jitter without drifting. Over many
# turns they may scatter by the allowance for each, but by no more than this many allowances.
MAX_JITTER = 30
# A closed loop means something only if the damping of the equilibrium inside it would have made
# the loop miss by this many allowances.
CLEAR_DAMPING = 10
# How far, in e-folds, that equilibrium is sought from the highest densities of the loop.
FOCUS_REACH = 20.0
# A species is dying out along a cycle if it is this far below both its own top and its typical
# density, a millionth, so that it no longer affects the others or itself,
VANISHING = 14.0
# and if it loses in its latest turn at least this share of what it lost in the earliest. One that
# is levelling off at a low density loses ever less.
STEADY_LOSS = 0.99


@dataclass
class Loops:
    """The best repeat of each of some orbits.

    Attributes:
        lags: The number of crossings in one turn.
        misses: How far recent turns are from closing, in allowances; infinite if there are none.
        living: The species that are not dying out.
        closed: Whether the loop has closed, twice or more.
    """

    lags: Any
    misses: Array
    living: Mask
    closed: Mask


def allowance(history: History, rows: Any) -> Array:
    """For each species, the miss in one turn that the solver's error could explain."""
    return history.batch.tolerance * (MISS + MISS_PER_SWING * history.swings(rows))


def misses_by_lag(history: History, rows: Any, scale: Array, living: Mask) -> Array:
    """How far the latest crossing is from those 1, 2, ... before it, measured against `scale`."""
    longest = int(np.clip(history.intervals(rows).max(initial=1), 1, MAX_LAG))
    earlier = history.crossings[rows, -2 : -2 - longest : -1]
    with np.errstate(invalid="ignore"):
        gaps = np.abs(earlier[..., :-1] - history.crossings[rows, -1:, :-1]) / scale[:, None]
    gaps = np.where(living[:, None] & ~np.isnan(gaps), gaps, 0).max(axis=2)
    return np.where(np.isnan(earlier[..., -1]), np.inf, gaps)


def find_loops(history: History, pinned: Pinned, rows: Any) -> Loops:
    """Find the shortest turn over which each orbit repeats, or else the best, and test it."""
    allowed = allowance(history, rows)
    by_lag = misses_by_lag(history, rows, allowed, ~history.fading(rows))
    good = by_lag <= MAX_JITTER
    lags = 1 + np.where(good.any(axis=1), good.argmax(axis=1), by_lag.argmin(axis=1))
    misses = by_lag[np.arange(len(rows)), lags - 1]
    turns = history.intervals(rows) // lags
    living = ~_dying(history, rows, lags, turns)

    closed = (misses <= MAX_JITTER) & (turns >= 2)
    closed[closed] = _stay_closed(history, rows[closed], lags[closed], living[closed])
    if history.batch.periods is None:
        swinging = (history.swings(rows) * living).max(axis=1) > FLAT
        closed &= swinging
        closed[closed] = ~faintly_damped(
            history, pinned, rows[closed], lags[closed], living[closed]
        )
    else:
        # Seasons can be so quick that slow species hardly change in two of them.
        closed &= history.time[rows] > history.scales.times.max()
    # A chaotic orbit's best repeat is a matter of luck, which an earlier turn will not have shared.
    back = (history.intervals(rows) - lags).clip(0) // 2
    earlier = (np.abs(history.moves(rows, back + lags, back)) * living / allowed).max(axis=1)
    return Loops(lags, np.fmax(misses, earlier), living, closed)


def _dying(history: History, rows: Any, lags: Any, turns: Any) -> Mask:
    """Which species lose the same factor in every turn, and are too rare for that to change."""
    span = lags * turns.clip(1)
    latest, earliest = history.moves(rows, lags), history.moves(rows, span, span - lags)
    reference = np.minimum(history.top[rows], np.log(history.scales.densities))
    vanishing = history.highs(rows) < reference - VANISHING
    losing = (latest < -MISS * history.batch.tolerance) & (latest <= STEADY_LOSS * earliest)
    return np.asarray(history.sunk(rows) | (vanishing & losing))


def _stay_closed(history: History, rows: Any, lags: Any, living: Mask) -> Mask:
    """Whether, over some number of turns from two up, no miss is beyond that many allowances."""
    allowed = allowance(history, rows)
    worst = np.zeros(len(rows))
    closed = np.zeros(len(rows), dtype=bool)
    for turns in range(1, min(MAX_JITTER, KEPT) + 1):
        misses = np.where(living, np.abs(history.moves(rows, turns * lags)) / allowed, 0)
        worst = np.maximum(worst, misses.max(axis=1))
        worst[turns * lags > history.intervals(rows)] = np.inf
        closed |= (worst <= turns) & (turns >= 2)
        if (closed | (worst > MAX_JITTER)).all():
            break
    return closed


def faintly_damped(history: History, pinned: Pinned, rows: Any, lags: Any, living: Mask) -> Mask:
    """Which loops go round a focus that changes a spiral too slowly for the change to be seen."""
    faint = np.zeros(len(rows), dtype=bool)
    periods = history.time_between(rows, lags)
    for group in groups(history.batch.positions[rows], living):
        piece, p = equations_for(history, pinned, rows[group])
        present = living[group[0]]
        if piece.sliding or not present.any():
            continue
        swings = history.swings(rows[group]) * present
        # The middle of a small loop is the middle of its range; that of a deep one is near the top.
        middles = from_logs(history.highs(rows[group]) - np.minimum(swings / 2, 1)) * present
        states, solved = polish(piece, p, middles, FOCUS_REACH)
        if not solved.any():
            continue
        spectrum = spectra(piece, p[solved], states[solved], free=present)
        change = spectrum.weakest_damping * periods[group[solved]]
        visible = (swings / allowance(history, rows[group])).max(axis=1)[solved] * change
        faint[group[solved]] = (visible > 0) & (visible < CLEAR_DAMPING)
    return faint
