"""Keep the summaries and samples of orbits that are stepped `side_by_side`.

In most steps nothing happens but that a range widens, and NumPy notes that for all the orbits at
once. A step with a peak or a crossing goes to `peaks` or `sections`, as in the compiled loop.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from foodweb_kit.arrays import Array, Mask

from . import peaks
from .coordinates import to_logs
from .dense_output import value_and_slope
from .peaks import CANDIDATE, CANDIDATE_TIME, FLAT, HIGH, LOW, RISING, ROUNDING, Summary
from .sections import note_crossings
from .side_by_side import Stride

# A turn is found to this share of a step, and so its height to about the square of that, which is
# below the tolerance of any sweep. Each further digit would cost every orbit another attempt.
TURN_TOLERANCE = 1e-6


@dataclass
class StrideRecords:
    """Fills `summary` and `sampled`. The other fields are those of a request in `batch`."""

    times: Array
    watch: Any
    levels: Array
    skip: float
    logged: Mask
    summary: Summary
    sampled: Array

    def __post_init__(self) -> None:
        self._due = np.zeros(len(self.times), dtype=int)  # each orbit's next sample

    def add(self, stride: Stride) -> None:
        """Take in one step of each of some orbits."""
        self._sample(stride)
        self._cross(_only(stride, np.isfinite(self.levels[stride.rows])))
        stride = _only(stride, np.abs(stride.ends) > self.skip)
        if not len(stride.rows):
            return
        at_start, at_end = _end_slopes(stride.terms)
        turning = (at_start * at_end < 0).T
        ends = to_logs((stride.terms[0] + stride.terms[1]).T, self.logged[stride.rows])
        self._widen(stride, ends, turning)
        watched = (self.watch[stride.rows] >= 0) & np.isnan(self.levels[stride.rows])
        if watched.any():
            self._seek_peaks(_only(stride, watched), ends[watched], turning[watched])

    def _sample(self, stride: Stride) -> None:
        last = self.times.shape[1] - 1
        while True:
            due = self._due[stride.rows]
            times = self.times[stride.rows, np.minimum(due, last)]
            within = (due <= last) & (np.abs(times) <= np.abs(stride.ends))
            if not within.any():
                return
            stride = _only(stride, within)
            shares = (times[within] - stride.starts) / (stride.ends - stride.starts)
            self.sampled[stride.rows, due[within]] = _values_and_slopes(stride.terms, shares)[0].T
            self._due[stride.rows] += 1

    def _cross(self, stride: Stride) -> None:
        rows = stride.rows
        watch = self.watch[rows]
        levels = self.levels[rows]
        targets = np.where(self.logged[rows, watch], levels, np.exp(levels))
        start, change = stride.terms[:2, watch, np.arange(len(rows))]
        for k in np.flatnonzero((start < targets) & (targets <= start + change)).tolist():
            row = rows[k]
            note_crossings(
                *_one_step(stride, k), self.logged[row], watch[k], levels[k],
                self.summary.peaks[row], self.summary.memory[row],
            )  # fmt: skip

    def _widen(self, stride: Stride, ends: Array, turning: Mask) -> None:
        turns = ends.copy()
        if turning.any():
            heights = _turning_heights(stride.terms.transpose(0, 2, 1)[:, turning])
            turns[turning] = to_logs(heights, self.logged[stride.rows][turning])
        bounds = self.summary.bounds[stride.rows]
        bounds[:, LOW] = np.minimum(bounds[:, LOW], np.minimum(ends, turns))
        bounds[:, HIGH] = np.maximum(bounds[:, HIGH], np.maximum(ends, turns))
        self.summary.bounds[stride.rows] = bounds

    def _seek_peaks(self, stride: Stride, ends: Array, turning: Mask) -> None:
        rows = stride.rows
        memory = self.summary.memory
        watch = self.watch[rows]
        each = np.arange(len(rows))
        rise = ends[each, watch] - memory[rows, CANDIDATE + watch]
        beyond = np.where(memory[rows, RISING], rise, -rise)
        eventful = turning[each, watch] | (beyond < -FLAT)
        further = ~eventful & (beyond > ROUNDING)
        memory[rows[further], CANDIDATE:CANDIDATE_TIME] = ends[further]
        memory[rows[further], CANDIDATE_TIME] = stride.ends[further]
        for k in np.flatnonzero(eventful).tolist():
            row = rows[k]
            parts = (part[row] for part in self.summary)
            peaks.summarise(*_one_step(stride, k), self.logged[row], watch[k], self.skip, *parts)


def _only(stride: Stride, chosen: Mask) -> Stride:
    return stride if chosen.all() else Stride(*(part[..., chosen] for part in stride))


def _one_step(stride: Stride, k: int) -> tuple[Array, Array]:
    """The edges and the polynomial of one orbit's step, as a batch of one."""
    return np.array([stride.starts[k], stride.ends[k]]), stride.terms[None, :, :, k]


def _values_and_slopes(terms: Array, shares: Any) -> tuple[Any, Any]:
    """Without Numba `value_and_slope` is plain Python, so it can take every component at once."""
    every: Any = slice(None)
    return value_and_slope(terms, every, shares)


def _end_slopes(terms: Array) -> tuple[Array, Array]:
    return terms[1] + terms[2], terms[1] - terms[2] - terms[3]


def _turning_heights(terms: Array) -> Array:
    """The value at which each polynomial turns, by the Illinois method as in `peaks`."""
    a = np.zeros(terms.shape[1])
    b = np.ones(terms.shape[1])
    at_a, at_b = _end_slopes(terms)
    for _ in range(peaks.MAX_ATTEMPTS):
        s = np.where(at_b == 0, b, b - at_b * (b - a) / (at_b - at_a))
        heights, slopes = _values_and_slopes(terms, s)
        if (np.abs(s - b) < TURN_TOLERANCE).all():
            break
        crossed = slopes * at_b < 0
        a = np.where(crossed, b, a)
        at_a = np.where(crossed, at_b, at_a / 2)
        b = s
        at_b = slopes
    return heights
