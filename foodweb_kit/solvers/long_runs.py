"""Run orbits in windows of doubling length, and compare each window with those before it."""

from typing import Any

import numpy as np

from foodweb_kit.arrays import Array, Mask
from foodweb_kit.workers import checkpoint

from .batch import Batch
from .peaks import FLAT

_KEPT = 34  # peaks, enough to recognise a cycle with 32


class History:
    """The last three windows of each orbit in a batch. Densities are logarithms."""

    def __init__(self, batch: Batch, first: float) -> None:
        self.batch, self.window, self.time, self.rounds = batch, first / 2, 0.0, 0
        rows, n = batch.logs.shape
        self.bounds = np.tile(batch.logs[:, None, None], (1, 3, 2, 1))
        self.top, self.peaks = batch.logs.copy(), np.zeros(rows)
        self.latest = np.full((rows, _KEPT, n + 1), np.nan)
        self._falls, self._swings = np.zeros((rows, 2, n)), np.zeros((rows, 3, n))
        self._living = batch.logs > -np.inf

    def advance(self, rows: Any) -> None:
        """Run the next window, watching the peaks of whichever survivor swings most."""
        checkpoint()
        self.window *= 2 if self.rounds != 1 else 1
        swings = self.swings(rows) * np.where(self.falls(rows).min(axis=1) > 0.5, 1e-6, 1)
        summary = self.batch.advance(rows, self.window, swings.argmax(axis=1), _KEPT)
        self.bounds[rows] = np.concatenate([self.bounds[rows, 1:], summary.bounds[:, None]], axis=1)
        self.top[rows] = np.maximum(self.top[rows], summary.bounds[:, 1])
        self.latest[rows] = summary.peaks
        self.peaks[rows] += summary.counts
        self.time, self.rounds = self.time + self.window, self.rounds + 1
        self._judge(rows)

    def _judge(self, rows: Any) -> None:
        """A species is lost once it is rare and its logarithm keeps falling at a steady rate."""
        low, high = self.bounds[rows].transpose(2, 1, 0, 3)
        with np.errstate(invalid="ignore"):
            falls, ranges = high[:-1] - high[1:], np.fmin(high - low, 1e300)
            falls[np.isnan(falls)] = 0
            sinking = (falls[0] > 0.5) & (falls[1] > 0.8 * falls[0])
            sinking &= self.batch.logs[rows] - low[-1] < 0.5 * ranges[-1]
        # A plain density has a floor, hundreds of e-folds down, and lies still on it.
        sunk = (high[-1] == -np.inf) | ((np.abs(high[-1] + 680) < 70) & (np.abs(falls[1]) < 30))
        living = ~(sunk | (sinking & (high[-1] < self.top[rows] - 14)))
        self._falls[rows], self._living[rows] = falls.swapaxes(0, 1), living
        self._swings[rows] = np.where(living, ranges, 0).swapaxes(0, 1)

    def falls(self, rows: Any) -> Array:
        """How far each species' highest level fell, from each window to the next."""
        return np.asarray(self._falls[rows])

    def living(self, rows: Any) -> Mask:
        """Which species are not lost."""
        return np.asarray(self._living[rows])

    def swings(self, rows: Any, window: int = -1) -> Array:
        """The range of each species in a window, or 0 if it is lost."""
        return np.asarray(self._swings[rows, window])

    def resting(self, rows: Any) -> Mask:
        """Whether the survivors have stopped changing."""
        return np.asarray(self.swings(rows).max(axis=1) < FLAT)

    def misses(self, rows: Any) -> Array:
        """How far the latest peak is from the one 1, 2, ... before it, as a share of the swing."""
        states, swings = self.latest[rows, :, :-1], self.swings(rows)
        size = np.maximum(swings, 1e-2 * np.minimum(swings.max(axis=1, keepdims=True), 1)) + 1e-300
        with np.errstate(all="ignore"):
            gaps = np.abs(states[:, -2::-1] - states[:, -1:]) / size[:, None]
        gaps = np.where(self.living(rows)[:, None], np.fmin(gaps, np.inf), 0).max(axis=2)
        return np.where(np.isnan(self.latest[rows, -2::-1, -1]), np.inf, gaps)

    def separation(self, rows: Any, stages: int = 8) -> Array:
        """How many e-folds a tiny disturbance grows by in another window."""
        batch, living = self.batch, self.living(rows)
        push, growth = living * np.cos(np.arange(living.shape[1])), np.zeros(len(rows))
        for stage in range(stages + 1):
            push *= 1e-5 / (np.linalg.norm(push, axis=1, keepdims=True) + 1e-300)
            start = batch.logs[rows]
            batch.logs[rows] = start + push
            batch.advance(rows, self.window / stages)
            pushed, batch.logs[rows] = batch.logs[rows], start
            batch.advance(rows, self.window / stages)
            with np.errstate(invalid="ignore"):
                push = np.nan_to_num(
                    np.where(living, pushed - batch.logs[rows], 0), posinf=0, neginf=0
                )
            growth += np.log(np.linalg.norm(push, axis=1) / 1e-5 + 1e-9) if stage else 0
        return growth
