"""Run orbits in windows of time that double in length, and remember what each window held.

Doubling finds the pace of any model in a few dozen windows, so no length of time is built in. Of
each window we keep every species' range, and the latest crossings of a Poincare section. The other
files of this folder read their evidence from these.

All densities here are natural logarithms, so a difference is a number of e-folds, free of units.
"""

from typing import Any

import numpy as np

from foodweb_kit.arrays import Array, Mask
from foodweb_kit.equations.scales import Scales
from foodweb_kit.solvers.coordinates import LOGGED, LOWEST_LOG
from foodweb_kit.solvers.peaks import FLAT, HIGH, LOW
from foodweb_kit.solvers.runs import Batch
from foodweb_kit.workers import checkpoint

# The first window, in the model's typical times: about two turns of a typical cycle.
FIRST_WINDOW = 25
# With seasons it holds at most this many periods, in case they are far quicker than the species.
FIRST_PERIODS = 16
# The longest cycle that can be recognised crosses the section this often in one turn.
MAX_LAG = 32
# Enough crossings to see such a cycle close twice.
KEPT = 2 * MAX_LAG + 1
# The section lies half way up a species' range, but no more than this far below its top. Deep in a
# trough, a density that is not followed as a logarithm is less accurate.
SECTION_DEPTH = 2.0
# A density that touches 0 has an absolute error there, which its logarithm would magnify without
# limit. So anything more than this far below its highest level counts as being at that depth.
TOUCHING_ZERO = 10.0
# A difference between a density and 0 is infinite in logarithms, and counts as this.
WIDEST_SWING = 1e6
# A species that is this far below its own highest level, 8,000 times, is rare.
RARE = 9.0
# Below this, a density that is not followed as a logarithm is about to underflow, and lies still.
# The margin allows for one that is fed, a little weakly, by a logarithm at its own floor.
SUNK = LOWEST_LOG + 40
# Such a density counts as rising again if it gains this much from one window to the next.
REVIVAL = 1.0


class History:
    """The last three windows of each orbit in a batch.

    Attributes:
        way: 1 if time runs forward, and -1 if backward.
        time: How long each orbit has run.
        window: The length of its latest window.
        next_window: That of its next one, which may be changed.
        bounds: Its lowest and highest levels in each window: (orbit, window, low or high, species).
        top: The highest level of each species so far.
        crossings: The state and then the time at its latest crossings, newest last; NaN for none.
        counts: How many crossings the latest window had.
    """

    def __init__(self, batch: Batch, scales: Scales, way: int = 1) -> None:
        self.batch = batch
        self.scales = scales
        self.way = way
        rows, n = batch.logs.shape
        first = np.full(rows, FIRST_WINDOW * scales.time)
        if batch.periods is not None:
            first = np.minimum(first, FIRST_PERIODS * batch.periods)
        self.next_window = batch.whole_periods(np.arange(rows), first)
        self.window = np.zeros(rows)
        self.time = np.zeros(rows)
        self.rounds = 0
        self.bounds = np.tile(batch.logs[:, None, None], (1, 3, 2, 1))
        self.top = batch.logs.copy()
        self.crossings = np.full((rows, KEPT, n + 1), np.nan)
        self.counts = np.zeros(rows, dtype=int)

    def advance(self, rows: Any) -> None:
        """Run the next window."""
        checkpoint()
        self.window[rows] = self.next_window[rows]
        durations = self.way * self.window[rows]
        summary = self.batch.survey(rows, durations, *self._section(rows), KEPT)
        low, high = summary.bounds[:, LOW], summary.bounds[:, HIGH]
        floor = np.where(low == -np.inf, high - TOUCHING_ZERO, -np.inf)
        np.maximum(low, floor, out=low)
        np.maximum(summary.peaks[..., :-1], floor[:, None], out=summary.peaks[..., :-1])
        self.bounds[rows] = np.concatenate([self.bounds[rows, 1:], summary.bounds[:, None]], axis=1)
        self.top[rows] = np.maximum(self.top[rows], summary.bounds[:, HIGH])
        self.crossings[rows] = summary.peaks
        self.counts[rows] = summary.counts
        self.time[rows] += self.window[rows]
        self.rounds += 1
        # The first two windows only find a section, so they are kept short.
        if self.rounds > 1:
            self.next_window[rows] *= 2

    def _section(self, rows: Any) -> tuple[Any, Array]:
        """The species that swings most, and a level that it passed in both of the last windows."""
        low = self.bounds[rows, -2:, LOW].max(axis=1)
        high = self.bounds[rows, -2:, HIGH].min(axis=1)
        overlap = _difference(high, low).clip(0)
        # One that is sinking as it swings will soon stop reaching any level, so it comes last.
        sinking = self.falls(rows)[:, -1] > overlap / 2
        merit = np.where(self.sunk(rows), 0, overlap / np.where(sinking, WIDEST_SWING, 1))
        watch = merit.argmax(axis=1)
        chosen = np.arange(len(watch)), watch
        levels = high[chosen] - np.minimum(overlap[chosen] / 2, SECTION_DEPTH)
        return watch, np.where(overlap[chosen] > FLAT, levels, np.nan)

    def highs(self, rows: Any) -> Array:
        """Each species' highest level in the latest window."""
        return np.asarray(self.bounds[rows, -1, HIGH])

    def swings(self, rows: Any, window: int = -1) -> Array:
        """The range of each species in one window."""
        return _difference(self.bounds[rows, window, HIGH], self.bounds[rows, window, LOW])

    def falls(self, rows: Any) -> Array:
        """How far each species' highest level fell from each window to the next: twice."""
        return _difference(self.bounds[rows, :-1, HIGH], self.bounds[rows, 1:, HIGH])

    def depths(self, rows: Any) -> Array:
        """How far each species has stayed below its top throughout the latest window."""
        return _difference(self.top[rows], self.highs(rows))

    def run_out(self, rows: Any, highs: Array) -> Mask:
        """Which of these highest levels are 0, within the solver's error for one held there."""
        least = np.log(self.scales.densities * self.batch.tolerance)
        return np.asarray((highs == -np.inf) | (self.batch.held[rows] & (highs < least)))

    def sunk(self, rows: Any) -> Mask:
        """Which species are at 0, or so near that their fall can no longer be followed."""
        highs = self.highs(rows)
        underflowing = (self.batch.modes[rows] != LOGGED) & (highs < SUNK)
        reviving = self.falls(rows)[:, -1] < -REVIVAL
        return np.asarray(
            self.run_out(rows, highs) | self.batch.gone[rows] | (underflowing & ~reviving)
        )

    def fading(self, rows: Any) -> Mask:
        """Which species may be on their way out: those that are sunk, or rare and still falling."""
        falling = self.falls(rows)[:, -1] > FLAT
        return np.asarray(self.sunk(rows) | (falling & (self.depths(rows) > RARE)))

    def crossing(self, rows: Any, back: Any) -> Array:
        """The state and time `back` crossings before the latest, or NaN if that was not kept."""
        back = np.broadcast_to(back, np.shape(rows))
        found = self.crossings[rows, KEPT - 1 - np.minimum(back, KEPT - 1)]
        return np.where((back < KEPT)[:, None], found, np.nan)

    def moves(self, rows: Any, earlier: Any, later: Any = 0) -> Array:
        """How the state changed between two crossings, each counted back from the latest."""
        first, second = self.crossing(rows, earlier), self.crossing(rows, later)
        return np.where(np.isnan(first), np.nan, _difference(second, first))[:, :-1]

    def time_between(self, rows: Any, back: Any) -> Array:
        """The time from the crossing that is `back` before the latest, to the latest."""
        return np.asarray(np.abs(self.crossing(rows, 0)[:, -1] - self.crossing(rows, back)[:, -1]))

    def intervals(self, rows: Any) -> Any:
        """How many intervals there are between the crossings that were kept."""
        return np.minimum(self.counts[rows], KEPT) - 1


def _difference(first: Array, second: Array) -> Array:
    """The difference of two logarithms: finite, and 0 if both densities are 0."""
    with np.errstate(invalid="ignore"):
        difference = first - second
    difference[np.isnan(difference)] = 0
    return np.asarray(difference.clip(-WIDEST_SWING, WIDEST_SWING))
