"""Skip ahead along an orbit whose turns differ only a little, by envelope following.

Near a Hopf point, or under weak damping, an orbit can need a million turns to settle. But if each
turn moves its crossing of a section by nearly the same small d(x), the crossings obey dx/dn = d(x),
where n counts the turns. That equation can be stepped by Euler's method over many turns at once.

A step is kept short enough that d changes by only half along it. Since a cycle is a zero of d, the
steps shrink as they near one, and do not carry the orbit across it. They only bring the orbit on:
the verdict still comes from the evidence of `steady_states` or `closed_loops`. What they cannot
keep is the phase, so an orbit that passes very near the border of a basin may change sides.
"""

from typing import Any

import numpy as np

from foodweb_kit.arrays import Array, Mask

from .closed_loops import VANISHING, allowance
from .history import RARE, History

# Three strides are needed: one for quick transients to die, and two to compare.
STRIDES = 3
# The share by which d may change in one step.
CHANGE_IN_STEP = 0.5
# A step may move a species by this share of the loop's size. Where d hardly changes, this is what
# keeps a step from passing over a pair of cycles.
SHARE_OF_LOOP = 0.15
# The size of a loop is its widest swing in e-folds, but no more than this, so that one species'
# deep trough gives no licence to the others.
LARGEST_LOOP = 3.0
# A step that is shorter than this share of its limit can go the whole way to the zero of d, which
# is Aitken's extrapolation.
NEARLY_THERE = 0.1
# A step over fewer strides than this saves no more than doubling the window would.
WORTHWHILE = 3
# The turns to run after a step: enough for three strides of three, and one to spare at each end.
TURNS_AFTER = 11


def skip_ahead(history: History, rows: Any, lags: Any, keep_totals: bool) -> Mask:
    """Move on those orbits that drift slowly and smoothly, and say which they were."""
    strides = lags * (history.intervals(rows) // (STRIDES * lags)).clip(0)
    followed = ~history.sunk(rows)
    latest = np.where(followed, history.moves(rows, strides), 0)
    before = np.where(followed, history.moves(rows, 2 * strides, strides), 0)
    here = history.crossing(rows, 0)

    counts = _strides_to_skip(history, rows, latest, before, here[:, :-1], keep_totals)
    moved = (strides > 0) & (counts >= WORTHWHILE) & np.isfinite(counts)
    changes = counts[moved, None] * latest[moved]
    if keep_totals:
        # A straight line in the densities keeps every total. Rare species add nothing to one.
        with np.errstate(all="ignore"):
            straight = np.log1p(-counts[moved, None] * np.expm1(-latest[moved]))
        changes = np.where(history.depths(rows[moved]) < VANISHING, straight, changes)

    chosen = rows[moved]
    history.batch.logs[chosen] = here[moved, :-1] + changes
    stride_times = history.time_between(chosen, strides[moved])
    history.time[chosen] += counts[moved] * stride_times
    turn_times = stride_times * lags[moved] / strides[moved]
    history.next_window[chosen] = history.batch.whole_periods(chosen, TURNS_AFTER * turn_times)
    return moved


def _strides_to_skip(
    history: History, rows: Any, latest: Array, before: Array, here: Array, keep_totals: bool
) -> Array:
    """How many strides like the `latest` each orbit can take in one step."""
    depths = history.depths(rows)
    common = (depths < RARE) & ~history.sunk(rows)
    swings = history.swings(rows)
    size = (swings * common).max(axis=1, keepdims=True).clip(max=LARGEST_LOOP)
    if history.batch.periods is not None:
        size = size.clip(1)  # The swing is then the seasons' doing, and no guide to other cycles.
    with np.errstate(all="ignore"):
        # A species can go further where it is rare, whether in a trough or throughout the turn.
        limits = SHARE_OF_LOOP * (size + np.nan_to_num(history.highs(rows) - here)) + depths / 2
        if keep_totals:
            limits = np.where(depths < VANISHING, limits.clip(max=CHANGE_IN_STEP), limits)
        within_limits = np.fmin.reduce(limits / np.abs(latest), axis=1)

        # The drift of a rare species is steady whatever the others do, so it is judged apart.
        to_zero = np.full(len(rows), np.inf)
        noise = allowance(history, rows)
        for part in (common, ~common):
            drift = np.linalg.norm(latest * part, axis=1)
            change = np.linalg.norm((latest - before) * part, axis=1)
            seen = (np.abs(latest * part) > noise).any(axis=1)
            to_zero = np.where(seen, np.minimum(to_zero, drift / change), to_zero)
    nearly_there = to_zero < NEARLY_THERE * within_limits
    counts = np.minimum(to_zero * np.where(nearly_there, 1, CHANGE_IN_STEP), within_limits)
    return np.where((np.abs(latest) > noise).any(axis=1), counts, 0)
