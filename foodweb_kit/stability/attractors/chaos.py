"""The evidence that an orbit is chaotic: it keeps its range, and its neighbours keep leaving it.

A twin is started a little way off, and the two are run side by side. Now and then the twin is drawn
back along the line between them, and the e-folds that they have parted are added up. This is
Benettin's method for the largest Lyapunov exponent. No run of finite length can tell lasting chaos
from a long chaotic transient.
"""

from typing import Any

import numpy as np

from foodweb_kit.arrays import Array, Mask
from foodweb_kit.solvers.runs import Batch

from .history import History

# The twin's distance in e-folds: a thousand times the tolerance of a sweep, yet small enough to
# grow a thousandfold in one stage and still follow the linearised flow.
NUDGE = 1e-5
STAGES = 8
# In each half of the test the two must part by this many e-folds, a thousandfold in all. On a
# regular orbit they part in proportion to the time at most, which adds 0.7 in the second half.
PARTING = 3.5
# A window needs this many crossings before the test is worth its cost.
ENOUGH_CROSSINGS = 32
# The range of a settled orbit varies by chance from window to window. One whose widest swing has
# changed by more than this factor, or in which a top has moved twice the same way by more than
# DRIFT e-folds, is still on its way somewhere.
SAME_RANGE = 1.5
DRIFT = 0.5


def stationary(history: History, rows: Any) -> Mask:
    """Whether the species that are not fading have swung many times within a settled range."""
    living = ~history.fading(rows)
    before = (history.swings(rows, -2) * living).max(axis=1)
    now = (history.swings(rows) * living).max(axis=1)
    falls = history.falls(rows)
    drifting = ((falls > DRIFT).all(axis=1) | (falls < -DRIFT).all(axis=1)) & living
    undecided = ~living & ~history.sunk(rows) & ~(falls > DRIFT).all(axis=1)
    same_range = (now < SAME_RANGE * before) & (before < SAME_RANGE * now)
    busy = history.counts[rows] >= ENOUGH_CROSSINGS
    return np.asarray(busy & same_range & ~(drifting | undecided).any(axis=1))


def sensitive(history: History, rows: Any) -> Mask:
    """Whether a small disturbance keeps growing, over half a window more or else a whole one."""
    batch, living = history.batch, ~history.fading(rows)
    durations = batch.whole_periods(rows, history.way * history.window[rows] / STAGES)
    pushes: Array = np.cos(np.arange(living.shape[1])) * living  # any uneven direction will do
    resume, steps = batch.logs[rows], batch.steps[rows]
    parting = np.zeros((STAGES + 1, len(rows)))
    parted = np.zeros(len(rows), dtype=bool)
    for stage in range(STAGES + 1):  # The first only lines the disturbance up.
        open_ = ~parted
        pushes[open_] = _follow_twins(batch, rows[open_], pushes[open_], durations[open_])
        pushes *= living
        parting[stage] = np.log(_lengths(pushes) / NUDGE)
        if stage in (STAGES // 2, STAGES):
            halves = parting[1 : stage + 1].reshape(2, -1, len(rows)).sum(axis=1)
            parted |= (halves > PARTING).all(axis=0)
    # The twin's steps are not the orbit's, and the history should go on from where it left off.
    batch.logs[rows], batch.steps[rows] = resume, steps
    return parted


def _follow_twins(batch: Batch, rows: Any, pushes: Array, durations: Array) -> Array:
    """Advance orbits, each with a twin that starts off in this direction, and give their gaps."""
    start = batch.logs[rows]
    batch.logs[rows] = start + NUDGE * pushes / _lengths(pushes)[:, None]
    batch.advance(rows, durations)
    twins = batch.logs[rows]
    batch.logs[rows] = start
    batch.advance(rows, durations)
    with np.errstate(invalid="ignore"):
        return np.asarray(np.nan_to_num(twins - batch.logs[rows], posinf=0, neginf=0))


def _lengths(pushes: Array) -> Array:
    """The length of each row, but no less than rounding error, below which twins are one."""
    return np.maximum(np.linalg.norm(pushes, axis=1), np.finfo(float).eps)
